//! Equations as they are written on paper: with fractions, roots, angles and inequalities.
//!
//! A [`Problem`] is read from text, and [`ProblemSolver`] solves it. Its [`Reduction`] is a system of polynomials,
//! which any other method can take.

pub(crate) mod expr;
pub(crate) mod flat;
pub(crate) mod formula;
pub(crate) mod logic;
pub(crate) mod lower;
mod over;
pub(crate) mod place;
pub(crate) mod reduction;
pub(crate) mod residues;
pub(crate) mod semialgebraic;
pub(crate) mod statement;
pub(crate) mod system;

pub use self::expr::Expr;
pub use self::expr::enclosure::Enclosure;
pub use self::formula::Formula;
pub use self::reduction::{Coordinate, Reduction};
pub use self::statement::{Problem, Warning};
pub use crate::answer::forms::{ExactForms, ExactValue};
pub use crate::plan::ProblemSolver;
