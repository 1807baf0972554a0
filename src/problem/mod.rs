//! Equations as they are written on paper: with fractions, roots, angles and inequalities.
//!
//! A [`Problem`] is read from text, and [`ProblemSolver`] solves it. Its [`Reduction`] is a system of polynomials,
//! which any other method can take.

pub(crate) mod reduction;
pub(crate) mod semialgebraic;
pub(crate) mod statement;
pub(crate) mod system;

pub use self::reduction::{Coordinate, Reduction};
pub use self::statement::{Problem, Warning};
pub use crate::plan::problem::{ExactForms, ExactValue, ProblemSolver};
