//! Generalized normal forms: border bases with pivoting, and all complex solutions from their multiplication matrices.
//!
//! `builder` finds a basis of the quotient algebra and the matrix of multiplication by each variable in it. The
//! solutions are the common eigenvalues of those matrices, which `eigen` reads from one Schur form. What counts as a
//! zero pivot is decided by a residue for exact equations (`shadow`), and by sensitivity for measured ones (`tolerance`).
//!
//! Reference: Mourrain and Trébuchet, *Generalized normal forms and polynomial system solving* (2005).

mod basis;
mod builder;
mod eigen;
mod elimination;
mod perturbed;
mod shadow;
mod solver;
mod tolerance;

pub use basis::BorderBasis;
pub use solver::BorderSolver;
