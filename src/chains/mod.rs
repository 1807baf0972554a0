//! Triangular decomposition into regular chains, in any dimension.

pub(crate) mod dense;

pub use dense::{BivariateSolver, NormalizedChain, TwoEquationSolver};
