//! The generalized eigenproblem as an ordinary one.

use zeroset_traits::{Inexact, Result, Ring};

use super::Decompositions;
use crate::{Complex, Complexes, Matrix};

/// A solution of `a · vector = value · b · vector`.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Eigenpair<F: Ring> {
    /// The eigenvalue.
    pub value: Complex<F::Element>,
    /// The eigenvector, at any scale.
    pub vector: Vec<Complex<F::Element>>,
}

impl<F: Decompositions> Eigenpair<F> {
    /// The default of [`Decompositions::generalized_eigenpairs`]: `(a - σ b)⁻¹ b` has the same eigenvectors, with
    /// the eigenvalues `1 / (λ - σ)`.
    pub fn by_shift_and_inversion(a: &Matrix<F>, b: &Matrix<F>) -> Result<Vec<Self>> {
        let (field, c) = (a.ring(), Complexes::new(a.ring().clone()));
        let (shift, inverted) = a.shift_and_invert(b)?;
        let exponents = inverted.balancing();
        let schur = field.schur(&inverted.balanced(&exponents))?;
        let pair = |(index, inverse): (usize, &Complex<F::Element>)| {
            let value = c.add(&c.real(shift.clone()), &c.invert(inverse).ok()?);
            let vector =
                schur.eigenvector(index).iter().zip(&exponents).map(|(z, &e)| c.times_power_of_two(z, e)).collect();
            Some(Self { value, vector })
        };
        Ok(schur.eigenvalues().iter().enumerate().filter_map(pair).collect())
    }
}

impl<F: Decompositions> Matrix<F> {
    /// A shift `σ` and `(self - σ b)⁻¹ b`. Fails if the pencil is singular.
    #[doc(hidden)]
    pub fn shift_and_invert(&self, b: &Self) -> Result<(F::Element, Self)> {
        let field = self.ring();
        let attempt = |shift: f64| {
            let shift = field.double(shift);
            let inverted = (self - &b.map(field.clone(), |entry| field.mul(entry, &shift))).solve_pivoted(b)?;
            Ok((shift, inverted))
        };
        // Any shift serves that is no eigenvalue; these are near no simple fraction.
        attempt(0.371_294_816_5).or_else(|_: zeroset_traits::Error| attempt(-1.618_033_988_7))
    }
}
