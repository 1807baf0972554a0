//! Generalized normal forms: border bases with pivoting, and all complex solutions from their multiplication matrices.

mod basis;
mod builder;
mod eigen;
mod elimination;
mod shadow;
mod solver;

pub use basis::BorderBasis;
pub use solver::BorderSolver;
