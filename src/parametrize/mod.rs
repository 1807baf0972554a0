//! Finitely many solutions as functions of the roots of one polynomial.

mod boxes;
mod certify;
mod rational;
#[cfg(test)]
mod rational_tests;

pub use rational::RationalParametrization;
