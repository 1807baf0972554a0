//! The fast form of Krawczyk's test, for a ball around a point in doubles, and any number of digits of its solution.
//!
//! Let `C` be nearly the inverse of the Jacobian matrix at the centre `z`, and measure each coordinate in a *scale*
//! `s_j ≥ |z_j|`. If `x ↦ x - C F(x)` moves `z` by at most `η` and contracts the ball of radius `r ≥ 4η` by `κ ≤ 1/4`,
//! it has exactly one fixed point there, within `2η` of `z` (Banach). With a real centre, that is real.
//!
//! One number bounds both the rounding and the change of the matrix in the ball: `K`, the norm of `|C| · |F|(s)`, where
//! `|F|` has the sizes of the coefficients. In degree `d`, with the rounding `γ`, `κ ≤ ‖1 - C F'(z)‖ + (2dr + γ) d K`.

use zeroset_impls::{Complex, Complex64, Complexes, Doubles, Float, Integer, Matrix, Polynomial, Rational, Rationals};

use super::Certificate;
use super::scaled::{GridPoint, ScaledSystem, integer_terms, rounding};
use crate::algebra::roots::{Dyadic, scaled_float};
use crate::data::region::Side;

/// A point whose imaginary parts are below this share of its size is first taken to be real.
const NEARLY_REAL: f64 = 1e-9;

/// What is added to the sizes of the coordinates to give their scales, as shares of the largest. They are tried in turn.
const FLOORS: [f64; 3] = [0.125, 1e-4, 1e-9];

/// The attempts at a proof. All but the first take exact values, and the later ones start from Newton's step.
const ATTEMPTS: usize = 4;

/// The monomials at the scales must lie between this and its inverse. Underflow then errs by less than `LEAST_ERROR`.
const LEAST_MONOMIAL: f64 = 1e-80;
const LEAST_ERROR: f64 = 1e-30;

/// Every ball has at least this radius, which is far above the grid of `GRID_BITS` below the least scale.
const LEAST_RADIUS: f64 = 1e-15;
const GRID_BITS: i64 = 64;

/// Covers the rounding in the bounds themselves, which are short sums of positive terms.
const SAFETY: f64 = 1.001;

/// Rectangles overestimate a contraction. Up to this factor, they are sure to refine what a ball has proved.
const MAX_BOX_FACTOR: f64 = 1e-4;

/// A little less than half the side of a square in the unit circle.
const INSCRIBED_SQUARE: f64 = 0.7;

/// A step of the contraction gains some forty bits. Beyond this accuracy, Newton's method is the quicker way to most of them.
const NEWTON_BITS: i64 = 1024;

/// A simple solution, within `error` times the `scales` of the `center`.
#[derive(Clone)]
pub(crate) struct Ball {
    pub center: Vec<Complex64>,
    scales: Vec<f64>,
    error: f64,
    /// A step, with its rounding, leaves at most this share of the error: `2κ`.
    factor: f64,
    /// No other solution lies within this many times the scales of the centre, since the map contracts that far.
    reach: f64,
    /// Either answer is proved.
    is_real: bool,
}

/// Coordinates, each within `2^-accuracy` of its Gaussian integer times `2^-bits`.
#[derive(Clone)]
pub(crate) struct Approximation {
    pub integers: Vec<GridPoint>,
    pub bits: i64,
    pub accuracy: i64,
}

/// The greatest of some bounds. A NaN counts as infinite.
pub(crate) fn greatest(bounds: impl Iterator<Item = f64>) -> f64 {
    bounds.fold(0.0, |most, bound| if bound.is_nan() { f64::INFINITY } else { most.max(bound) })
}

fn dot(a: &[Complex64], b: &[Complex64]) -> Complex64 {
    a.iter().zip(b).map(|(a, b)| a * b).sum()
}

/// The norm of `|inverse| · sizes` in the `scales`.
fn amplified(inverse: &Matrix<Complexes<Doubles>>, sizes: &[f64], scales: &[f64]) -> f64 {
    let row = |i: usize| inverse.row(i).iter().zip(sizes).map(|(c, size)| c.l1_norm() * size).sum::<f64>() / scales[i];
    greatest((0..scales.len()).map(row))
}

/// `inverse · values`, and a bound on its norm in the `scales` if the values err by `errors` at most.
fn newton_step(
    inverse: &Matrix<Complexes<Doubles>>,
    values: &[Complex64],
    errors: &[f64],
    scales: &[f64],
) -> (Vec<Complex64>, f64) {
    let step: Vec<_> = (0..values.len()).map(|i| dot(inverse.row(i), values)).collect();
    let length = greatest(step.iter().zip(scales).map(|(z, scale)| z.l1_norm() / scale));
    (step, SAFETY * (length + amplified(inverse, errors, scales)) + LEAST_ERROR)
}

/// The rounding of exact `values`, and of their products with a matrix.
fn errors_of(values: &[Complex64], equations: &ScaledSystem) -> Vec<f64> {
    values.iter().map(|value| equations.rounding * value.l1_norm()).collect()
}

fn on_grid(point: &[Complex64], bits: i64) -> Vec<GridPoint> {
    point.iter().map(|z| [z.re, z.im].map(|x| Dyadic::from_float(x, bits).round(0))).collect()
}

/// The equations near a point.
struct Linearization<'a> {
    equations: &'a ScaledSystem,
    inverse: Matrix<Complexes<Doubles>>,
    /// The sizes of the entries of `1 - C F'(z)`, by rows.
    defects: Vec<f64>,
    values: Vec<Complex64>,
    are_values_exact: bool,
}

impl<'a> Linearization<'a> {
    fn new(equations: &'a ScaledSystem, point: &[Complex64], exact_values: Option<Vec<Complex64>>) -> Option<Self> {
        let ((values, jacobian), size, field) =
            (equations.complex.linearize(point), point.len(), Complexes::new(Doubles));
        let inverse = jacobian.solve_pivoted(&Matrix::identity(field, size)).ok()?;
        let columns = jacobian.transpose();
        let defect =
            |(i, j): (usize, usize)| (dot(inverse.row(i), columns.row(j)) - f64::from(u8::from(i == j))).l1_norm();
        let defects = (0..size * size).map(|k| defect((k / size, k % size))).collect();
        let are_values_exact = exact_values.is_some();
        let values = exact_values.unwrap_or(values);
        Some(Self { equations, inverse, defects, values, are_values_exact })
    }

    /// The factor `κ` on the ball of this `radius`, given the `sizes` of the equations at the `scales`. The second number
    /// is how much it grows with the radius.
    fn contraction(&self, scales: &[f64], sizes: &[f64], radius: f64) -> [f64; 2] {
        let degree = f64::from(self.equations.degree);
        let row = |(row, own): (&[f64], &f64)| row.iter().zip(scales).map(|(defect, s)| defect * s).sum::<f64>() / own;
        let defect = greatest(self.defects.chunks(scales.len()).zip(scales).map(row));
        let sensitivity = degree * amplified(&self.inverse, sizes, scales);
        let change = (2.0 * degree * radius + self.equations.rounding) * sensitivity;
        [SAFETY * (defect + change), SAFETY * 2.0 * degree * sensitivity]
    }

    /// The bound `2η` on the error, the factor `κ` and the reach, if the proof succeeds in these `scales`.
    fn bounds(&self, scales: &[f64]) -> Option<[f64; 3]> {
        let (equations, inverse) = (self.equations, &self.inverse);
        let monomials = equations.monomials.values(&Doubles, scales);
        monomials.iter().all(|m| (LEAST_MONOMIAL..1.0 / LEAST_MONOMIAL).contains(m)).then_some(())?;
        let sizes = equations.sizes.evaluate(&Doubles, scales);
        let errors = match self.are_values_exact {
            true => errors_of(&self.values, equations),
            false => sizes.iter().map(|size| equations.rounding * size).collect(),
        };
        let (length, degree) = (newton_step(inverse, &self.values, &errors, scales).1, f64::from(equations.degree));
        let radius = 4.0 * length + LEAST_RADIUS;
        let [factor, growth] = self.contraction(scales, &sizes, radius);
        let reach = (radius + 0.5 / growth).min(1.0 / degree);
        (2.0 * degree * radius <= 1.0 && factor <= 0.25).then_some([2.0 * length, factor, reach])
    }
}

impl Ball {
    /// The solution near `guess`, if it can be proved, and also whether it is real.
    pub fn new(equations: &ScaledSystem, guess: &[Complex64]) -> Option<Self> {
        let size = greatest(guess.iter().map(|z| z.l1_norm()));
        let is_real = guess.iter().all(|z| z.im.abs() <= NEARLY_REAL * size) || size < LEAST_RADIUS;
        let real = || Self::near(equations, guess.iter().map(|z| z.re.into()).collect(), true);
        is_real.then(real).flatten().or_else(|| Self::near(equations, guess.to_vec(), false))
    }

    fn near(equations: &ScaledSystem, mut center: Vec<Complex64>, is_real: bool) -> Option<Self> {
        for attempt in 0..ATTEMPTS {
            let size = greatest(center.iter().map(|z| z.l1_norm()));
            (size.powi(equations.degree as i32) < 1.0 / LEAST_MONOMIAL).then_some(())?;
            let exact = (attempt > 0).then(|| {
                // Rounding to a grid leaves a double a double.
                let bits = (2 * GRID_BITS - size.max(LEAST_RADIUS).log2() as i64).max(0);
                let grid = on_grid(&center, bits);
                center = grid
                    .iter()
                    .map(|[re, im]| Complex64::new(scaled_float(re, -bits), scaled_float(im, -bits)))
                    .collect();
                equations.exact_values(&grid, bits, 0)
            });
            let here = Linearization::new(equations, &center, exact)?;
            // The last choice serves a solution at the origin.
            for floor in FLOORS.map(|share| share * size).into_iter().chain([1.0]) {
                let scales: Vec<_> = center.iter().map(|z| z.norm() + floor).collect();
                let Some([error, factor, reach]) = here.bounds(&scales) else { continue };
                if is_real || center.iter().zip(&scales).any(|(z, scale)| z.im.abs() > error * scale) {
                    return Some(Self { center, scales, error, factor: 2.0 * factor, reach, is_real });
                }
            }
            for (i, z) in center.iter_mut().enumerate().filter(|_| attempt > 0) {
                *z -= dot(here.inverse.row(i), &here.values);
            }
        }
        None
    }

    pub fn is_real(&self) -> bool {
        self.is_real
    }

    /// Whether no other solution can lie within `radius` of `value` in the coordinate `variable`, if none can in the others.
    pub fn isolates(&self, variable: usize, value: Complex64, radius: f64) -> bool {
        let gap = (value - self.center[variable]).norm() + f64::EPSILON * value.norm();
        SAFETY * (gap + radius) <= self.reach * self.scales[variable]
    }

    /// The numbers that [`from_words`](Self::from_words) reads.
    pub fn to_words(&self) -> Vec<f64> {
        let coordinates = self.center.iter().zip(&self.scales).flat_map(|(z, &scale)| [z.re, z.im, scale]);
        [self.error, self.factor, self.reach, u8::from(self.is_real).into()].into_iter().chain(coordinates).collect()
    }

    pub fn from_words(words: &[f64]) -> Option<Self> {
        let (&[error, factor, reach, is_real], rest) = words.split_first_chunk()?;
        let (center, scales) =
            rest.as_chunks().0.iter().map(|&[re, im, scale]| (Complex64::new(re, im), scale)).unzip();
        Some(Self { center, scales, error, factor, reach, is_real: is_real == 1.0 })
    }

    /// The same in boxes, unless the contraction is too weak for them.
    pub(super) fn certificate(&self) -> Option<Certificate> {
        let real = self.center.iter().map(|z| z.re).zip(&self.scales);
        let imaginary = self.center.iter().map(|z| z.im).zip(&self.scales).filter(|_| !self.is_real());
        let parts = real.chain(imaginary);
        let around = |share: f64| -> Option<Vec<Side>> {
            let side = |(middle, scale): (f64, &f64)| {
                let (middle, reach) = (Rational::from_f64(middle)?, Rational::from_f64(SAFETY * share * scale)?);
                Some(Side { lower: middle.clone() - &reach, upper: middle + reach })
            };
            parts.clone().map(side).collect()
        };
        (self.factor <= MAX_BOX_FACTOR).then_some(())?;
        let region = around(INSCRIBED_SQUARE * (2.0 * self.error + LEAST_RADIUS))?;
        Some(Certificate { region, enclosure: around(self.error)?, exists: true })
    }

    /// The conjugate solution, if that is another.
    pub fn conjugate(&self) -> Option<Self> {
        (!self.is_real()).then(|| Self { center: self.center.iter().map(Complex64::conj).collect(), ..self.clone() })
    }

    /// The radius of a disc around each coordinate of the centre that holds that of the solution.
    pub fn radii(&self) -> impl Iterator<Item = f64> {
        self.scales.iter().map(|scale| SAFETY * (self.error + LEAST_RADIUS) * scale)
    }

    /// A test of whether `g` may vanish at a solution; `None` if doubles do not suit `g`.
    pub fn vanishing_test(g: &Polynomial<Rationals>) -> Option<impl Fn(&Self) -> bool + use<>> {
        let (g, bits) = integer_terms(g)?;
        let terms: Vec<_> = g.terms().iter().map(|(m, c)| (m.clone(), scaled_float(c, -bits))).collect();
        let degree = g.degree()? as u32;
        Some(move |solution: &Self| {
            let (mut value, mut size) = (Complex64::default(), 0.0);
            for (monomial, c) in &terms {
                let factors = || monomial.powers().flat_map(|(variable, e)| std::iter::repeat_n(variable, e as usize));
                value += factors().fold(Complex64::from(*c), |product, k| product * solution.center[k]);
                size += factors().fold(c.abs(), |product, k| product * solution.scales[k]);
            }
            let change = f64::from(degree) * solution.error;
            let is_in_range =
                solution.scales.iter().all(|s| s.log2().abs() * f64::from(degree) < -LEAST_MONOMIAL.log2());
            !(is_in_range
                && change <= 1.0
                && value.norm() > SAFETY * (2.0 * change + rounding(degree, terms.len())) * size)
        })
    }

    /// The coordinates to within `2^-accuracy`, by steps of the contraction with exact values.
    pub fn approximation(&self, equations: &ScaledSystem, accuracy: i64) -> Approximation {
        // The matrix is found again, since it would take more memory than all else.
        let here = Linearization::new(equations, &self.center, None).expect("the proof has inverted it");
        let (inverse, sizes) = (&here.inverse, equations.sizes.evaluate(&Doubles, &self.scales));
        // Twice the radius of the proof holds the steps from any start within the error, and at most doubles `κ`.
        let factor = 2.0 * here.contraction(&self.scales, &sizes, 4.0 * self.error + 2.0 * LEAST_RADIUS)[0];
        let exponents = || self.scales.iter().map(|scale| scale.log2().ceil() as i64);
        let (least, most) = (exponents().min().unwrap_or(0) - 1, exponents().max().unwrap_or(0));
        // In the scales, an error below `2^-goal` is enough, and the grid is far finer.
        let goal = accuracy + most + 1;
        let bits = ((goal + 8).max(GRID_BITS) - least).max(accuracy + 1).max(0);
        let (mut point, mut gain) = (on_grid(&self.center, bits), 0);
        if let Some(polished) =
            (accuracy > NEWTON_BITS).then(|| self.polished(equations, bits + most.max(0), bits)).flatten()
        {
            (gain, point) = ((-equations.residual_size(&polished, bits) - NEWTON_BITS / 4).clamp(0, bits), polished);
        }
        loop {
            let values = equations.exact_values(&point, bits, gain);
            let (step, length) = newton_step(inverse, &values, &errors_of(&values, equations), &self.scales);
            for ([re, im], step) in point.iter_mut().zip(step) {
                *re -= Dyadic::from_float(step.re, bits - gain).round(0);
                if !self.is_real {
                    *im -= Dyadic::from_float(step.im, bits - gain).round(0);
                }
            }
            // The error was below twice the length of the step, which was scaled by `2^gain`.
            if (2.0 * length * factor).log2() + 1.0 < (gain - goal) as f64 {
                return Approximation { integers: point, bits, accuracy };
            }
            gain -= length.log2().ceil() as i64;
        }
    }

    /// The centre after Newton's method in precisions that double up to `precision`, on the grid of `bits`. `None` if it
    /// has left the error bound.
    fn polished(&self, equations: &ScaledSystem, precision: i64, bits: i64) -> Option<Vec<GridPoint>> {
        let big = |z: &Complex64| Complex::new(Float::with_val(64, z.re), Float::with_val(64, z.im));
        let mut point: Vec<_> = self.center.iter().map(big).collect();
        for halvings in (0..=(precision / GRID_BITS).ilog2()).rev() {
            point = equations.in_big_floats(u32::try_from((precision >> halvings) + GRID_BITS).ok()?)?.polish(point)?;
        }
        let is_near = |((x, z), scale): ((&Complex<Float>, &Complex64), &f64)| {
            let gap = (x.re.clone() - z.re).to_f64().hypot((x.im.clone() - z.im).to_f64());
            gap <= (self.error + LEAST_RADIUS / 2.0) * scale
        };
        point.iter().zip(&self.center).zip(&self.scales).all(is_near).then_some(())?;
        let integer = |x: Float| (x << bits as isize).to_integer();
        point
            .into_iter()
            .map(|z| Some([integer(z.re)?, if self.is_real { Integer::new() } else { integer(z.im)? }]))
            .collect()
    }
}
