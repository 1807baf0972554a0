//! Dense linear algebra over floats. The decompositions are hooks, whose defaults work at any precision.

#[cfg(feature = "lapack")]
mod lapack;
#[cfg(not(feature = "lapack"))]
mod nalgebra;
mod pencil;
mod schur;
mod solve;
mod svd;
#[cfg(test)]
mod tests;

pub use pencil::Eigenpair;
pub use schur::Schur;
pub use svd::Svd;
use zeroset_traits::Result;

use crate::{BigFloats, Complex, Matrix, RealFloats};

/// The decompositions of real matrices. [`Doubles`](crate::Doubles) overrides them with nalgebra, or with LAPACK
/// under the feature `lapack`.
///
/// Each fails on entries that are not finite or if its iteration does not converge, and panics on a wrong shape.
///
/// ```
/// use zeroset_impls::{Decompositions, Doubles, Matrix};
///
/// let rotation = Matrix::new(Doubles, 2, 2, vec![0.0, -2.0, 2.0, 0.0]);
/// assert!(Doubles.eigenvalues(&rotation)?.iter().all(|z| (z.im.abs() - 2.0).abs() < 1e-14));
/// # Ok::<(), zeroset_traits::Error>(())
/// ```
pub trait Decompositions: RealFloats {
    /// Hook: the complex Schur form of a square matrix.
    fn schur(&self, matrix: &Matrix<Self>) -> Result<Schur<Self>> {
        Schur::by_rotations(matrix)
    }

    /// Hook: the eigenvalues of a square matrix, with multiplicity.
    fn eigenvalues(&self, matrix: &Matrix<Self>) -> Result<Vec<Complex<Self::Element>>> {
        Ok(self.schur(matrix)?.eigenvalues())
    }

    /// Hook: the finite solutions of `a · v = λ · b · v`, for a pencil that is not singular at every `λ`.
    /// Rounding may turn an infinite eigenvalue into a large one.
    fn generalized_eigenpairs(&self, a: &Matrix<Self>, b: &Matrix<Self>) -> Result<Vec<Eigenpair<Self>>> {
        Eigenpair::by_shift_and_inversion(a, b)
    }

    /// Hook: the singular values and the right singular vectors of a matrix that is at least as tall as wide.
    fn svd(&self, matrix: &Matrix<Self>) -> Result<Svd<Self>> {
        Svd::by_rotations(matrix)
    }
}

impl Decompositions for BigFloats {}
