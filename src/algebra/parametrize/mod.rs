//! Finitely many solutions as functions of the roots of one polynomial.

mod algebra;
mod bivariate;
mod boxes;
mod certify;
mod discs;
mod finite;
mod leading_poles;
mod lift;
mod points;
mod rational;
#[cfg(test)]
mod rational_tests;
mod search;
mod signs;

pub use finite::FiniteParametrization;
pub(crate) use lift::{Variety, variety};
pub use points::{FiniteFieldSolutions, FiniteFieldSolver};
pub use rational::RationalParametrization;
pub(crate) use signs::signs_on_box;
