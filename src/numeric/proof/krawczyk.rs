//! Krawczyk's test: a proof that a box holds exactly one solution.
//!
//! Reference: Krawczyk, *Newton-Algorithmen zur Bestimmung von Nullstellen mit Fehlerschranken* (1969).

use zeroset_impls::{Complex, Complex64, Complexes, Matrix};
use zeroset_traits::{FloatField, Sign};

use super::{Ball, Certificate, ScaledSystem};
use crate::data::region::Side;
use crate::numeric::boxes::sides_of;
use crate::numeric::equations::Equations;
use crate::numeric::map::PolynomialMap;
use crate::numeric::newton::{log2_norm, pseudo_inverse};
use crate::numeric::precision::{Float, Precision};

/// A test that fails is repeated on a larger box. One that can succeed does so within three rounds, as a rule.
const MAX_INFLATIONS: i32 = 6;

/// Narrowing is quadratic in the end. This bounds its slow start on a box that was barely proved.
const MAX_NARROWINGS: usize = 200;

/// A narrowing that gains less has reached the rounding errors, or the uncertainty of the coefficients.
const LEAST_GAIN_BITS: f64 = 0.02;

/// A point may be real if its imaginary parts vanish in this share of the bits.
const REAL_SHARE: f64 = 0.25;

/// Proofs about boxes. One with twice as many sides as there are variables is complex: its real parts come first,
/// then its imaginary parts.
pub(crate) struct Prover<P: Precision> {
    real: PolynomialMap<P>,
    complex: PolynomialMap<Complexes<P>>,
    /// The equations for the fast form of the test, if that is to be tried.
    scaled: Option<ScaledSystem>,
}

/// `K(X) = z - C f(z) + (1 - C f'(X)) (X - z)` for the centre `z` of `X` and `C ≈ 1 / f'(z)`.
///
/// It holds every solution that `X` holds. If it lies inside `X`, then `C f` has exactly one zero there, a simple one.
struct Image<E> {
    sides: Vec<E>,
    /// Whether the last summand is narrower than `X`.
    contracts: bool,
}

impl<P: Precision> Prover<P> {
    pub fn new(equations: &Equations, ring: P) -> Self {
        let real = equations.enclosed(ring);
        Self { complex: real.complex(), real, scaled: None }
    }

    /// A prover that is quick at [`prove_near`](Self::prove_near) in doubles.
    pub fn for_points(equations: &Equations, ring: P) -> Self {
        let is_suitable = ring.precision() == f64::MANTISSA_DIGITS && equations.is_exact() && equations.is_square();
        let scaled = is_suitable.then(|| ScaledSystem::new(equations.system().equations())).flatten();
        Self { scaled, ..Self::new(equations, ring) }
    }

    /// Certificates of the solutions at a polished `point`. Very near the reals, there may be both a real one and one
    /// that is proved not to be real.
    pub fn prove_near(&self, point: &[Complex<Float<P>>]) -> Vec<Certificate> {
        let (ring, floats, unknowns) = (self.real.ring(), self.real.ring().floats(), point.len());
        let parts: Vec<_> = point.iter().map(|z| z.re.clone()).chain(point.iter().map(|z| z.im.clone())).collect();
        let is_nonzero = |side: &Side| side.lower > 0 || side.upper < 0;
        let is_nonreal = |certificate: &Certificate| certificate.enclosure[unknowns..].iter().any(is_nonzero);
        let (size, height) = (log2_norm(&floats, &parts), log2_norm(&floats, &parts[unknowns..]));
        let bits = f64::from(ring.precision());
        let (may_be_real, may_be_nonreal) = (height < size.max(0.0) - REAL_SHARE * bits, height > size + 4.0 - bits);
        // Where both are possible, the two tests below tell them apart.
        if may_be_real != may_be_nonreal
            && let Some(certificate) = self.by_contraction(point)
            && (if may_be_real { certificate.enclosure.len() == unknowns } else { is_nonreal(&certificate) })
        {
            return vec![certificate];
        }
        let start: Vec<_> = parts.iter().map(|x| ring.point(x)).collect();
        let real = may_be_real.then(|| self.prove(&start[..unknowns])).flatten();
        real.into_iter().chain(may_be_nonreal.then(|| self.prove(&start)).flatten().filter(is_nonreal)).collect()
    }

    fn by_contraction(&self, point: &[Complex<Float<P>>]) -> Option<Certificate> {
        let (system, floats) = (self.scaled.as_ref()?, self.real.ring().floats());
        let double = |z: &Complex<_>| Complex64::new(floats.to_doubles(&z.re)[0], floats.to_doubles(&z.im)[0]);
        Ball::new(system, &point.iter().map(double).collect::<Vec<_>>())?.certificate()
    }

    pub fn equations(&self) -> &PolynomialMap<P> {
        &self.real
    }

    /// A certificate whose region holds `start`.
    pub fn prove(&self, start: &[P::Element]) -> Option<Certificate> {
        let (ring, mut guess) = (self.real.ring(), start.to_vec());
        // Around a point, the first round only finds the proportions of the box.
        let is_point = start.iter().all(|side| ring.width(side) == 0.0);
        for round in 0..MAX_INFLATIONS {
            let region: Vec<_> = guess.iter().map(|side| self.inflated(side, round)).collect();
            let Image { sides, contracts } = self.image(&region)?;
            if region.iter().zip(&sides).all(|(outer, inner)| self.surrounds(outer, inner)) {
                let exists = self.real.terms().len() == self.real.unknowns();
                return Some(Certificate {
                    region: sides_of(ring, &region)?,
                    enclosure: sides_of(ring, &sides)?,
                    exists,
                });
            }
            if !contracts && (round > 0 || !is_point) {
                break;
            }
            guess = start.iter().zip(&sides).map(|(start, side)| ring.hull(start, side)).collect();
        }
        None
    }

    /// Narrows `sides` around their solutions until `done` or until progress ends; `None` if they hold none.
    pub fn narrow(&self, mut sides: Vec<P::Element>, done: impl Fn(&[P::Element]) -> bool) -> Option<Vec<P::Element>> {
        let ring = self.real.ring();
        let size = |sides: &[P::Element]| {
            sides.iter().map(|side| ring.log2_magnitude(&ring.sub(side, side))).fold(f64::NEG_INFINITY, f64::max)
        };
        for _ in 0..MAX_NARROWINGS {
            let Some(image) = Some(&sides).filter(|sides| !done(sides)).and_then(|sides| self.image(sides)) else {
                break;
            };
            let before = size(&sides);
            sides = sides.iter().zip(&image.sides).map(|(a, b)| ring.intersection(a, b)).collect::<Option<_>>()?;
            if size(&sides) >= before - LEAST_GAIN_BITS {
                break;
            }
        }
        let may_vanish = |value: &P::Element| matches!(ring.sign(value), Sign::Zero | Sign::Unknown);
        (self.real.terms().len() == self.real.unknowns() || self.values(&sides).iter().all(may_vanish)).then_some(sides)
    }

    /// Newton's step from `point`, as wide as rounding and uncertain coefficients make it.
    pub fn step(&self, point: &[P::Element]) -> Option<Vec<P::Element>> {
        let (inverse, values) = (self.inverse(&self.jacobian(point))?, self.values(point));
        Some((0..point.len()).map(|row| self.real.ring().dot(inverse.row(row), &values)).collect())
    }

    fn inverse(&self, jacobian: &Matrix<P>) -> Option<Matrix<P>> {
        let ring = *self.real.ring();
        let middle =
            (jacobian.rows() >= jacobian.columns()).then(|| jacobian.map(ring.floats(), |x| ring.middle(x)))?;
        Some(pseudo_inverse(&middle).ok()?.map(ring, |x| ring.point(x)))
    }

    fn image(&self, sides: &[P::Element]) -> Option<Image<P::Element>> {
        let (ring, jacobian) = (self.real.ring(), self.jacobian(sides));
        let (inverse, columns) = (self.inverse(&jacobian)?, jacobian.transpose());
        let centre: Vec<_> = sides.iter().map(|side| ring.midpoint(side)).collect();
        let offsets: Vec<_> = sides.iter().zip(&centre).map(|(side, z)| ring.sub(side, z)).collect();
        let (values, widest) = (self.values(&centre), sides.iter().map(|side| ring.width(side)).fold(0.0, f64::max));
        let mut image = Image { sides: Vec::new(), contracts: true };
        for (row, z) in centre.iter().enumerate() {
            let defect = |k| ring.sub(&ring.integer(i64::from(k == row)), &ring.dot(inverse.row(row), columns.row(k)));
            let spread = ring.dot(&(0..sides.len()).map(defect).collect::<Vec<_>>(), &offsets);
            image.contracts &= ring.width(&spread) <= widest;
            image.sides.push(ring.add(z, &ring.sub(&spread, &ring.dot(inverse.row(row), &values))));
        }
        Some(image)
    }

    /// The margin grows with `round`, since rounding errors move each image by as much as its width.
    fn inflated(&self, side: &P::Element, round: i32) -> P::Element {
        let (ring, bits) = (self.real.ring(), self.real.ring().precision() as i32);
        let rounding = ring.add(&ring.abs(side), &ring.times_power_of_two(&ring.one(), -4 * bits));
        let margin = ring.add(
            &ring.times_power_of_two(&ring.sub(side, side), round - 3),
            &ring.times_power_of_two(&rounding, 3 - bits),
        );
        ring.add(side, &ring.hull(&margin, &ring.neg(&margin)))
    }

    fn surrounds(&self, outer: &P::Element, inner: &P::Element) -> bool {
        let ring = self.real.ring();
        let clear = |end: &P::Element| ring.intersection(end, inner).is_none();
        ring.contains(outer, inner) && ring.ends(outer).is_some_and(|ends| ends.iter().all(clear))
    }

    fn as_complex(&self, sides: &[P::Element]) -> Option<Vec<Complex<P::Element>>> {
        let (re, im) = sides.split_at(self.real.unknowns());
        (!im.is_empty()).then(|| re.iter().zip(im).map(|(re, im)| Complex::new(re.clone(), im.clone())).collect())
    }

    fn values(&self, sides: &[P::Element]) -> Vec<P::Element> {
        let Some(point) = self.as_complex(sides) else { return self.real.values(sides) };
        let (re, im): (Vec<_>, Vec<_>) = self.complex.values(&point).into_iter().map(|z| (z.re, z.im)).unzip();
        [re, im].concat()
    }

    fn jacobian(&self, sides: &[P::Element]) -> Matrix<P> {
        let Some(point) = self.as_complex(sides) else { return self.real.jacobian(sides) };
        let (ring, complex) = (*self.real.ring(), self.complex.jacobian(&point));
        let (rows, columns) = (complex.rows(), complex.columns());
        Matrix::from_fn(ring, 2 * rows, 2 * columns, |i, j| {
            let z = &complex[(i % rows, j % columns)];
            match (i < rows, j < columns) {
                (true, false) => ring.neg(&z.im),
                (false, true) => z.im.clone(),
                _ => z.re.clone(),
            }
        })
    }
}
