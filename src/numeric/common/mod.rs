//! What the numerical methods share: floats guess, intervals prove, and a prime counts.
//!
//! 1. `units` rescales the variables and the [`Equations`] so that their terms are of like size.
//! 2. A method makes guesses in floats of some [`Precision`], which `newton` polishes.
//! 3. `krawczyk` turns a guess or a box into a [`Certificate`] that it holds exactly one solution.
//! 4. For the eigenvalue methods, a [`Collector`] gathers these until they match the [`SolutionCount`]. `multiple`
//!    reads the multiple solutions, which have no such proof, from clusters of eigenvalues.
//! 5. `relative` refines each certificate to the precision that was asked for.
//!
//! Reference: Rump, *Verification methods: rigorous results using floating-point arithmetic* (2010), section 13.

mod boxes;
mod certificate;
mod collector;
mod count;
mod discs;
mod equations;
mod evaluator;
mod krawczyk;
mod multiple;
mod newton;
mod precision;
mod relative;
#[cfg(test)]
mod tests;
mod units;

pub(crate) use boxes::{clusters, sides_of, simplest};
pub(crate) use certificate::{Certificate, distinct};
pub(crate) use collector::{Collector, EigenvalueSettings};
pub(crate) use count::{SolutionCount, primes_for};
pub(crate) use equations::Equations;
pub(crate) use evaluator::{Evaluator, pseudo_inverse};
pub(crate) use krawczyk::Prover;
pub(crate) use multiple::multiple_solutions;
pub(crate) use newton::{Guess, log2_norm};
pub(crate) use precision::{Float, MAX_WORK, Precision, eigenvalue_work, precisions};
pub(crate) use relative::RelativeRefiner;
pub(crate) use units::Units;
