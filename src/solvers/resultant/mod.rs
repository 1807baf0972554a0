//! Resultant matrices, solving by a hidden variable, and implicit equations.

mod bezoutian;
mod implicit;
mod krylov;
mod matrices;
mod pencil;
mod polyhedral;
mod prepared;
mod solver;
#[cfg(test)]
mod tests;

pub use bezoutian::Bezoutian;
pub use implicit::implicit_equation;
pub use matrices::{ResultantMatrix, bezout, mixed_volume, sylvester};
pub use prepared::PreparedResultant;
pub use solver::{Construction, ResultantSolver};
