//! Newton's method, and the residuals of approximate solutions.

use zeroset_impls::{Complex, Complex64, Complexes, Matrix, RealFloats};
use zeroset_traits::{FloatField, Inexact, Ring};

use super::Evaluator;
use super::evaluator::solve;
use crate::data::points::ApproximateSolution;

/// A point with complex coordinates.
pub(crate) type Guess<F> = Vec<Complex<<F as Ring>::Element>>;

/// `log2` of the largest entry.
pub(crate) fn log2_norm<R: Inexact>(ring: &R, vector: &[R::Element]) -> f64 {
    vector.iter().map(|entry| ring.log2_magnitude(entry)).fold(f64::NEG_INFINITY, f64::max)
}

impl<F: RealFloats> Evaluator<Complexes<F>> {
    /// The simple solution to which Newton's method goes from `point`, as exact as the precision allows.
    pub fn polish(&self, mut point: Guess<F>) -> Option<Guess<F>> {
        let (c, bits) = (self.ring(), f64::from(self.ring().precision()));
        let mut previous = f64::INFINITY;
        for iteration in 0..30 {
            let values = Matrix::new(c.clone(), self.terms().len(), 1, self.values(&point));
            let step = solve(&self.jacobian(&point), &values).ok()?;
            point.iter_mut().zip(step.entries()).for_each(|(x, step)| *x = c.sub(x, step));
            let (size, norm) = (log2_norm(c, step.entries()), log2_norm(c, &point));
            if size <= (norm - 0.55 * bits).max(-4.0 * bits) {
                return Some(point);
            }
            if size >= previous && iteration > 3 {
                return (size < norm.max(0.0) - 10.0).then_some(point);
            }
            previous = size;
        }
        None
    }

    /// The largest `|f(point)|` as a share of the largest term of `f`, where no coordinate counts as less than one.
    pub fn residual(&self, point: &[Complex<F::Element>]) -> f64 {
        let c = self.ring();
        let sizes: Vec<_> = point.iter().map(|x| c.log2_magnitude(x).max(0.0)).collect();
        let shares = self.terms().iter().zip(self.values(point)).map(|(terms, value)| {
            let terms = terms
                .iter()
                .map(|(m, a)| c.log2_magnitude(a) + m.powers().map(|(v, e)| sizes[v] * f64::from(e)).sum::<f64>());
            let share = c.log2_magnitude(&value) - terms.fold(f64::NEG_INFINITY, f64::max);
            if c.is_zero(&value) {
                0.0
            } else if share.is_nan() {
                f64::INFINITY
            } else {
                share.exp2()
            }
        });
        shares.fold(0.0, f64::max)
    }

    /// `point` for the user. It counts as real if its imaginary parts are below `2^-bits · max(1, |x|)`.
    pub fn approximation(&self, point: &[Complex<F::Element>], multiplicity: usize, bits: f64) -> ApproximateSolution {
        let mut coordinates: Vec<_> =
            point.iter().map(|x| self.ring().to_doubles(x)).map(|[re, im]| Complex64::new(re, im)).collect();
        let noise = (log2_norm(self.ring(), point).max(0.0) - bits).exp2();
        if coordinates.iter().all(|z| z.im.abs() <= noise) {
            coordinates.iter_mut().for_each(|z| z.im = 0.0);
        }
        ApproximateSolution { coordinates, multiplicity, residual: self.residual(point) }
    }
}
