//! Newton's method, and the residuals of approximate solutions.

use zeroset_impls::{Complex, Complex64, Complexes, Matrix, RealFloats, Sorting};
use zeroset_traits::{FloatField, Inexact, Result, Ring};

use super::map::PolynomialMap;
use crate::data::points::ApproximateSolution;

/// A point with complex coordinates.
pub(crate) type Guess<F> = Vec<Complex<<F as Ring>::Element>>;

/// `log2` of the largest entry.
pub(crate) fn log2_norm<R: Inexact>(ring: &R, vector: &[R::Element]) -> f64 {
    vector.iter().map(|entry| ring.log2_magnitude(entry)).fold(f64::NEG_INFINITY, f64::max)
}

/// From a guess that leads to a simple solution, far fewer steps reach any precision.
const MAX_STEPS: usize = 30;

/// Convergence is quadratic, so a step below this share of the bits leaves an error below all of them.
const LAST_STEP_SHARE: f64 = 0.55;

/// Steps that stop shrinking are rounding errors if they are below `2^-STALLED_BITS`, and else a failure.
const STALLED_BITS: f64 = 10.0;

/// A part of a coordinate may be a rounding error if it lies below this share of the bits.
const NOISE_SHARE: f64 = 2.0 / 3.0;

impl<F: RealFloats> PolynomialMap<Complexes<F>> {
    /// The simple solution to which Newton's method goes from `point`, as exact as the precision allows.
    pub fn polish(&self, mut point: Guess<F>) -> Option<Guess<F>> {
        let (c, bits) = (self.ring(), f64::from(self.ring().precision()));
        let mut previous = f64::INFINITY;
        for iteration in 0..MAX_STEPS {
            let (values, jacobian) = self.linearize(&point);
            let step = solve(&jacobian, &Matrix::new(c.clone(), values.len(), 1, values)).ok()?;
            point.iter_mut().zip(step.entries()).for_each(|(x, step)| *x = c.sub(x, step));
            let (size, norm) = (log2_norm(c, step.entries()), log2_norm(c, &point));
            // The second bound ends the approach to the origin.
            if size <= (norm - LAST_STEP_SHARE * bits).max(-4.0 * bits) {
                return Some(point);
            }
            if size >= previous && iteration > 3 {
                return (size < norm.max(0.0) - STALLED_BITS).then_some(point);
            }
            previous = size;
        }
        None
    }

    /// The largest `|f(point)|` as a share of the largest term of `f`, where no coordinate counts as less than one.
    pub fn residual(&self, point: &[Complex<F::Element>]) -> f64 {
        self.largest_share(point, 0.0)
    }

    /// About the fraction of themselves by which the coefficients must change for `point` to be a solution.
    fn backward_error(&self, point: &[Complex<F::Element>]) -> f64 {
        self.largest_share(point, f64::NEG_INFINITY)
    }

    /// The largest `|f(point)|` as a share of the largest term of `f`, with no coordinate taken below `2^least_size`.
    fn largest_share(&self, point: &[Complex<F::Element>], least_size: f64) -> f64 {
        let c = self.ring();
        let sizes: Vec<_> = point.iter().map(|x| c.log2_magnitude(x).max(least_size)).collect();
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

    /// `point` with zeros in the place of its rounding errors, if its backward error is then at most `max_error`.
    ///
    /// Only the equations tell a tiny coordinate from an inexact zero. So the smallest parts are set to zero: first
    /// all that may be rounding errors, then fewer, and at last those up to `max_error`.
    pub fn cleaned(&self, mut point: Guess<F>, max_error: f64) -> Option<Guess<F>> {
        let (c, floats) = (self.ring(), self.ring().reals());
        let noise = -NOISE_SHARE * f64::from(c.precision());
        let (scale, mut parts) = (log2_norm(c, &point).max(0.0), Vec::new());
        for (index, z) in point.iter_mut().enumerate() {
            let modulus = c.log2_magnitude(z);
            for (is_real, part) in [(true, &mut z.re), (false, &mut z.im)] {
                match floats.log2_magnitude(part) {
                    size if size <= modulus + noise => *part = floats.zero(),
                    size => parts.push((size - scale, index, is_real)),
                }
            }
        }
        parts.order_by(|a, b| a.0.total_cmp(&b.0));
        let [rounding, small] = [noise, max_error.log2()].map(|level| parts.partition_point(|part| part.0 <= level));
        let without = |count: usize| {
            let mut point = point.clone();
            for &(_, index, is_real) in &parts[..count] {
                *if is_real { &mut point[index].re } else { &mut point[index].im } = floats.zero();
            }
            point
        };
        (0..=rounding)
            .rev()
            .chain(rounding + 1..=small)
            .map(without)
            .find(|point| self.backward_error(point) <= max_error)
    }

    /// `point` for the user. It counts as real if its imaginary parts are below `2^-bits · max(1, |x|)`, and a part
    /// counts as zero if it is below `2^(-2 · bits)` times its own coordinate.
    pub fn approximation(&self, point: &[Complex<F::Element>], multiplicity: usize, bits: f64) -> ApproximateSolution {
        let mut coordinates: Vec<_> =
            point.iter().map(|x| self.ring().to_doubles(x)).map(|[re, im]| Complex64::new(re, im)).collect();
        let noise = (log2_norm(self.ring(), point).max(0.0) - bits).exp2();
        let (is_real, share) = (coordinates.iter().all(|z| z.im.abs() <= noise), (-2.0 * bits).exp2());
        for z in &mut coordinates {
            let cleaned = |part: f64| if part.abs() <= share * z.l1_norm() { 0.0 } else { part };
            *z = Complex64::new(cleaned(z.re), if is_real { 0.0 } else { cleaned(z.im) });
        }
        ApproximateSolution { coordinates, multiplicity, residual: self.residual(point) }
    }
}

/// A left inverse of a matrix that is at least as tall as wide.
pub(crate) fn pseudo_inverse<F: FloatField>(matrix: &Matrix<F>) -> Result<Matrix<F>> {
    solve(matrix, &Matrix::identity(matrix.ring().clone(), matrix.rows()))
}

/// Solves a square system, or a tall one by least squares, after scaling its rows to like size.
fn solve<F: FloatField>(matrix: &Matrix<F>, right: &Matrix<F>) -> Result<Matrix<F>> {
    let (field, mut matrix, mut right) = (matrix.ring(), matrix.clone(), right.clone());
    for row in 0..matrix.rows() {
        let size = matrix.row(row).iter().map(|entry| field.log2_magnitude(entry)).fold(f64::NEG_INFINITY, f64::max);
        // In a tall system a row may vanish at the solution, and must not be blown up.
        if size.is_finite() && (size > 0.0 || matrix.rows() == matrix.columns()) {
            let factor = field.times_power_of_two(&field.one(), -size as i32);
            [&mut matrix, &mut right].into_iter().for_each(|side| field.scale(side.row_mut(row), &factor));
        }
    }
    if matrix.rows() == matrix.columns() { matrix.solve_pivoted(&right) } else { matrix.least_squares(&right) }
}
