//! How far the errors of the coefficients can move a solution of a square system.

use zeroset_impls::{Complex64, Complexes, Doubles, Matrix, Monomial};

/// The errors may change the determinant of the Jacobian by at most this fraction, so that it is far from singular.
const MAX_DETERMINANT_CHANGE: f64 = 1e-2;

/// One term of an equation, whose true coefficient lies within `error` of the given one.
pub(super) struct Term<'a> {
    pub equation: usize,
    pub monomial: &'a Monomial,
    pub coefficient: f64,
    pub error: f64,
}

impl Term<'_> {
    /// The error of the coefficient, with what evaluating the term adds to it.
    fn uncertainty(&self) -> f64 {
        self.error + self.coefficient.abs() * (self.monomial.degree() + 1) as f64 * f64::EPSILON
    }

    /// The exponents of the derivative by `variable`.
    fn lowered(&self, variable: usize) -> impl Iterator<Item = (usize, u32)> {
        self.monomial.powers().map(move |(other, exponent)| (other, exponent - u32::from(other == variable)))
    }
}

/// For each coordinate, a bound of first order on the distance from `point` to a simple solution of the true system:
/// `|J⁻¹| (|f| + δf)`. `None` if the Jacobian `J` may be singular within that distance.
pub(super) fn displacement(terms: &[Term<'_>], point: &[Complex64]) -> Option<Vec<f64>> {
    let (field, n) = (Complexes::new(Doubles), point.len());
    let sizes: Vec<_> = point.iter().map(|z| z.l1_norm()).collect();
    let (mut jacobian, mut values, mut errors) = (Matrix::zero(field, n, n), vec![Complex64::ZERO; n], vec![0.0; n]);
    for term in terms {
        values[term.equation] += term.coefficient * value(term.monomial.powers(), point);
        errors[term.equation] += term.uncertainty() * size(term.monomial.powers(), &sizes);
        for (variable, exponent) in term.monomial.powers() {
            let slope = term.coefficient * f64::from(exponent) * value(term.lowered(variable), point);
            jacobian[(term.equation, variable)] += slope;
        }
    }
    let inverse = jacobian.solve_pivoted(&Matrix::identity(field, n)).ok()?;
    let distance = |k: usize| (0..n).map(|i| inverse[(k, i)].l1_norm() * (values[i].l1_norm() + errors[i])).sum();
    let distances: Vec<f64> = (0..n).map(distance).collect();

    // The relative change of the determinant is the trace of `J⁻¹ δJ`, whatever the units are.
    let widened: Vec<_> = sizes.iter().zip(&distances).map(|(size, distance)| size + distance).collect();
    let mut change = 0.0;
    for term in terms {
        for (variable, exponent) in term.monomial.powers() {
            let [near, far] = [&sizes, &widened].map(|sizes| size(term.lowered(variable), sizes));
            let error = f64::from(exponent) * (term.uncertainty() * far + term.coefficient.abs() * (far - near));
            change += inverse[(variable, term.equation)].l1_norm() * error;
        }
    }
    (change <= MAX_DETERMINANT_CHANGE).then_some(distances)
}

fn value(powers: impl Iterator<Item = (usize, u32)>, point: &[Complex64]) -> Complex64 {
    powers.map(|(variable, exponent)| point[variable].powu(exponent)).product()
}

fn size(powers: impl Iterator<Item = (usize, u32)>, sizes: &[f64]) -> f64 {
    powers.map(|(variable, exponent)| sizes[variable].powi(exponent as i32)).product()
}
