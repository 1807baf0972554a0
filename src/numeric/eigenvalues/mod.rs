//! What the eigenvalue methods share.
//!
//! A [`Collector`] gathers proved solutions until they match the [`SolutionCount`]. `multiple` reads the multiple
//! solutions, which have no such proof, from clusters of eigenvalues.

mod collector;
mod count;
mod multiple;

pub(crate) use collector::{Collector, EigenvalueSettings};
pub(crate) use count::{SolutionCount, primes_for};
pub(crate) use multiple::multiple_solutions;
