//! Proofs that a solution exists, and its digits.
//!
//! The test is Krawczyk's, by a [`Prover`], in intervals of any precision. Around a point in doubles, `contraction`
//! checks the same condition far faster, by norms. Either gives a [`Certificate`]. A [`SimpleSolution`] is the result of
//! whichever of the two its conditioning allows.
//!
//! Reference: Rump, *Verification methods: rigorous results using floating-point arithmetic* (2010), section 13.

mod certificate;
mod contraction;
mod krawczyk;
mod scaled;
mod solution;

pub(crate) use certificate::{Certificate, distinct};
pub(super) use contraction::{Approximation, Ball, greatest};
pub(crate) use krawczyk::Prover;
pub(super) use scaled::ScaledSystem;
pub(super) use solution::{SimpleSolution, SquareSystem};
