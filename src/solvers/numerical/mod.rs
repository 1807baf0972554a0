//! What the numerical methods share: equations at any precision, Newton's method and proofs.

mod boxes;
mod census;
mod certificate;
mod equations;
mod evaluator;
mod harvest;
mod krawczyk;
mod multiple;
mod newton;
mod precision;
#[cfg(test)]
mod tests;

pub(crate) use boxes::{clusters, sides_of, simplest};
pub(crate) use census::{Census, primes_for};
pub(crate) use certificate::{Certificate, distinct};
pub(crate) use equations::Equations;
pub(crate) use evaluator::{Evaluator, pseudo_inverse};
pub(crate) use harvest::Harvest;
pub(crate) use krawczyk::Prover;
pub(crate) use multiple::multiple_solutions;
pub(crate) use newton::{Guess, log2_norm};
pub(crate) use precision::{Float, MAX_WORK, Precision, eigenvalue_work, precisions};
