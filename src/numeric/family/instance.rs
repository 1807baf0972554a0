//! One system of a family, and the simple solutions that it is shown to have.
//!
//! The test is that of [`proof`](crate::numeric::proof) by norms, for coefficients that are known only within their
//! rounding. With `C` the inverse of the Jacobian matrix and each coordinate measured in a scale `s`, let `K` be the norm
//! of `|C| · |F|(s)`. In degree `d`, with the rounding `γ`, Newton's map contracts a ball of radius `r` by
//! `(2dr + γ) d K`. Where doubles leave too much doubt, the values are computed in double-doubles from the exact data.

use std::cell::OnceCell;
use std::sync::LazyLock;

use smallvec::{SmallVec, smallvec};
use zeroset_impls::{Complex, Complex64, Complexes, Doubles, Program, Rationals};
use zeroset_traits::{Natural, NotInvertible, Ring};

use super::parametric::{Parametric, Rounded, Sizes, Values, is_in_range};
use crate::numeric::proof::greatest;
use crate::numeric::tracker::{ComplexLanes, DoubleDoubles, Lanes, Number};

/// The largest error that a coordinate may have, relative to its size: nine digits are right.
pub(crate) const MAX_RELATIVE_ERROR: f64 = 1e-9;

/// A guess whose imaginary parts are below this share of its size is first taken to be real.
const NEARLY_REAL: f64 = 1e-7;

/// A good guess needs one step of Newton's method in doubles, and two more if it needs double-doubles.
const MAX_STEPS: usize = 7;

/// The weakest contraction that counts.
const MAX_CONTRACTION: f64 = 0.25;

/// The second choice of scales adds this share of the largest coordinate to each, for those that are zero.
const FLOOR: f64 = 0.125;

/// A coordinate that cannot be told from zero is given as zero if its error is below this share of its scale.
const ZERO_ERROR: f64 = 1e-20;

/// The only solution within the `radii` of the `point`. It is simple, and it is within the `errors`.
#[derive(Clone, Debug)]
pub(crate) struct Root {
    pub point: Vec<Complex64>,
    pub errors: Sizes,
    radii: Sizes,
}

impl Root {
    /// A point that is known by other means.
    pub fn given(point: Vec<Complex64>) -> Self {
        Self { errors: smallvec![0.0; point.len()], radii: smallvec![0.0; point.len()], point }
    }

    fn conjugate(&self) -> Option<Self> {
        (!self.is_real()).then(|| Self { point: self.point.iter().map(Complex64::conj).collect(), ..self.clone() })
    }

    pub fn is_real(&self) -> bool {
        self.point.iter().all(|z| z.im == 0.0)
    }

    fn meets(&self, other: &Self) -> bool {
        let is_near = |k: usize| (self.point[k] - other.point[k]).l1_norm() <= 2.0 * (self.radii[k] + other.radii[k]);
        (0..self.point.len()).all(is_near)
    }
}

pub(super) struct Instance<'a> {
    equations: &'a Parametric,
    pub values: &'a Values,
    pub rounded: Rounded,
    precise: OnceCell<Program<Precise>>,
    /// They are distinct, and with each comes its conjugate.
    pub roots: Vec<Root>,
}

impl<'a> Instance<'a> {
    /// `None` if the `values` are out of the range of doubles.
    pub fn new(equations: &'a Parametric, values: &'a Values) -> Option<Self> {
        let rounded = equations.at(&values.doubles)?;
        Some(Self { equations, values, rounded, precise: OnceCell::new(), roots: Vec::new() })
    }

    /// Adds the solution near `guess` and its conjugate, if it is new, can be shown and `is_wanted`.
    pub fn offer(&mut self, guess: &[Complex64], is_wanted: &dyn Fn(&Root) -> bool) {
        let is_same = |(a, b): (&Complex64, &Complex64)| (a - b).l1_norm() <= MAX_RELATIVE_ERROR * a.l1_norm();
        if self.roots.iter().any(|root| root.point.iter().zip(guess).all(is_same)) {
            return;
        }
        let largest = greatest(guess.iter().map(|z| z.l1_norm()));
        let is_nearly_real = guess.iter().all(|z| z.im.abs() <= NEARLY_REAL * largest.max(NEARLY_REAL));
        let real_near = |point: &[Complex64]| self.root_near(point.iter().map(|z| z.re.into()).collect());
        let other = || {
            let root = self.root_near(guess.to_vec())?;
            if root.conjugate().is_some_and(|mirror| mirror.meets(&root)) { real_near(&root.point) } else { Some(root) }
        };
        let Some(root) = is_nearly_real.then(|| real_near(guess)).flatten().or_else(other) else { return };
        if !self.roots.iter().any(|other| other.meets(&root)) && is_wanted(&root) {
            self.roots.extend(root.conjugate().into_iter().chain([root]));
        }
    }

    /// Newton's method, until the test succeeds with nine digits. From a real point, the solution is real.
    fn root_near(&self, mut point: Vec<Complex64>) -> Option<Root> {
        let Parametric { degree, rounding, .. } = *self.equations;
        let (n, d, mut is_precise) = (point.len(), degree as f64, false);
        for _ in 0..MAX_STEPS {
            let mut rows = self.rounded.program.linearize(&Complexes::new(Doubles), &point);
            if is_precise {
                rows.chunks_exact_mut(n + 1).zip(self.precise_values(&point)).for_each(|(row, value)| row[n] = value);
            }
            invert(&mut rows, n);
            let (noise, rows) =
                (if is_precise { 4.0 * rounding * f64::EPSILON } else { rounding }, rows.chunks_exact(n + 1));
            let sizes: Sizes = point.iter().map(|z| z.l1_norm()).collect();
            point.iter_mut().zip(rows.clone()).for_each(|(z, row)| *z -= row[n]);
            let mut is_noise = false;
            // The last choice serves a solution at the origin.
            for floor in [0.0, FLOOR * greatest(sizes.iter().copied()), 1.0] {
                let scales: Sizes = sizes.iter().map(|size| size + floor).collect();
                if scales.contains(&0.0) || !is_in_range(&scales, degree) {
                    continue;
                }
                let terms = self.rounded.sizes.evaluate(&Doubles, &scales);
                let amplified =
                    |row: &[Complex64]| row.iter().zip(&terms).map(|(c, size)| c.l1_norm() * size).sum::<f64>();
                let condition = greatest(rows.clone().zip(&scales).map(|(row, scale)| amplified(row) / scale));
                let step = greatest(rows.clone().zip(&scales).map(|(row, scale)| row[n].l1_norm() / scale));
                let radius = 2.0 * (step + noise * condition);
                let contraction = (2.0 * d * radius + rounding) * d * condition;
                is_noise |= step <= MAX_RELATIVE_ERROR.max(noise * condition);
                if !(contraction <= MAX_CONTRACTION && d * radius <= 1.0) {
                    continue;
                }
                let error = noise * condition + contraction * radius;
                let is_zero = |k: usize| point[k].l1_norm() <= error * scales[k] && error <= ZERO_ERROR;
                let is_accurate = |k: usize| error * scales[k] <= MAX_RELATIVE_ERROR * point[k].l1_norm();
                if (0..n).all(|k| is_accurate(k) || is_zero(k)) {
                    let has_zeros = (0..n).any(is_zero);
                    if has_zeros {
                        point = (0..n).map(|k| if is_zero(k) { Complex64::ZERO } else { point[k] }).collect();
                    }
                    if has_zeros && !self.may_solve(&point) {
                        break;
                    }
                    let errors =
                        scales.iter().zip(&sizes).map(|(scale, size)| 2.0 * error * scale + f64::EPSILON * size);
                    let radii = scales.iter().map(|scale| (2.0 * radius + f64::EPSILON) * scale);
                    return Some(Root { point, errors: errors.collect(), radii: radii.collect() });
                }
                break;
            }
            is_precise |= is_noise;
        }
        None
    }

    /// Whether each equation is small beside its own terms. That tells a zero coordinate from a tiny one.
    fn may_solve(&self, point: &[Complex64]) -> bool {
        let errors: Vec<_> = point.iter().map(|z| MAX_RELATIVE_ERROR * z.l1_norm()).collect();
        self.equations.may_vanish(&self.rounded, point, &errors)
    }

    fn precise_values(&self, point: &[Complex64]) -> impl Iterator<Item = Complex64> + use<> {
        let numbers = Precise::numbers();
        let program = self.precise.get_or_init(|| {
            let exact = self.equations.coefficients.evaluate(&Rationals, self.values.exact());
            self.equations.program(exact.iter().map(|c| Complex::new(numbers.0.rational(c), numbers.0.splat(0.0))))
        });
        let point: Vec<_> = point.iter().map(|&z| numbers.splat(z)).collect();
        program.evaluate(&Precise, &point).into_iter().map(|value| numbers.get(&value, 0))
    }
}

/// Complex double-doubles, as far as a [`Program`] needs them.
#[derive(Clone, Debug, PartialEq)]
struct Precise;

impl Precise {
    fn numbers() -> &'static ComplexLanes<DoubleDoubles> {
        static NUMBERS: LazyLock<ComplexLanes<DoubleDoubles>> =
            LazyLock::new(|| ComplexLanes(DoubleDoubles::default()));
        &NUMBERS
    }
}

impl Ring for Precise {
    type Element = Number<DoubleDoubles>;

    fn integer(&self, value: i64) -> Self::Element {
        Self::numbers().splat((value as f64).into())
    }

    fn characteristic(&self) -> Natural {
        0_u64.into()
    }

    fn add(&self, a: &Self::Element, b: &Self::Element) -> Self::Element {
        Self::numbers().add(a, b)
    }

    fn neg(&self, a: &Self::Element) -> Self::Element {
        Self::numbers().sub(&self.zero(), a)
    }

    fn mul(&self, a: &Self::Element, b: &Self::Element) -> Self::Element {
        Self::numbers().mul(a, b)
    }

    fn invert(&self, _: &Self::Element) -> Result<Self::Element, NotInvertible<Self::Element>> {
        Err(NotInvertible::Undecided)
    }

    fn add_product(&self, sum: &mut Self::Element, a: &Self::Element, b: &Self::Element) {
        *sum = Self::numbers().mul_add(a, b, sum);
    }
}

/// Turns the `n` rows of `[J | f]` into `[J⁻¹ | J⁻¹ f]` in place, by Gauss and Jordan. A singular matrix gives NaN.
///
/// For three unknowns a general [`Matrix`](zeroset_impls::Matrix) would cost more than all the rest of an instance.
fn invert(rows: &mut [Complex64], n: usize) {
    let (width, mut swaps) = (n + 1, SmallVec::<[usize; 16]>::new());
    for k in 0..n {
        // The pivot is the entry that is largest beside the rest of its own row.
        let share =
            |i: usize| rows[i * width + k].l1_norm() / greatest(rows[i * width..][k..n].iter().map(|z| z.l1_norm()));
        let best = (k..n).map(|i| (share(i), i)).fold((0.0, k), |best, row| if row.0 > best.0 { row } else { best }).1;
        (0..width).for_each(|j| rows.swap(k * width + j, best * width + j));
        swaps.push(best);
        let (above, rest) = rows.split_at_mut(k * width);
        let (pivot, below) = rest.split_at_mut(width);
        let inverse = std::mem::replace(&mut pivot[k], Complex64::ONE).inv();
        pivot.iter_mut().for_each(|entry| *entry *= inverse);
        for row in above.chunks_exact_mut(width).chain(below.chunks_exact_mut(width)) {
            let factor = std::mem::take(&mut row[k]);
            row.iter_mut().zip(&*pivot).for_each(|(entry, above)| *entry -= factor * above);
        }
    }
    for (k, &best) in swaps.iter().enumerate().rev() {
        rows.chunks_exact_mut(width).for_each(|row| row.swap(k, best));
    }
}
