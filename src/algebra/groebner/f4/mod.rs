//! Faugère's F4, generic in its field: from generators to a minimal Gröbner basis.
//!
//! Until no critical pair is left, the `engine` repeats these steps.
//!
//! 1. `pairs` selects the pairs of the lowest degree. The two halves of each S-polynomial become rows, and `rank_bound`
//!    may know how many are independent. A `grading` may cut them into independent parts. `reduction` takes each part
//!    through the other steps.
//! 2. `matrix`, with `columns` and `tiles`, adds a multiple of a basis element for each monomial that can be reduced
//!    (symbolic preprocessing).
//! 3. `elimination` reduces the rows by those multiples, and brings the remainders to echelon form. Random
//!    combinations (`probes`) or the terms of the highest degree (`top`) spare it the rows that vanish.
//! 4. `families` gathers the `new_polynomials` into dense blocks, while their pairs are found. Then they join the basis.
//!
//! Threads share each step, and none changes its result.
//!
//! Monomials ([`Skeleton`], `Macaulay`) are kept apart from coefficients (one dense block for each family), so what one
//! prime has learnt about the former ([`Trace`]) serves every other.
//!
//! References: Faugère, *A new efficient algorithm for computing Gröbner bases (F4)*, 1999; for traces, Berthomieu, Eder
//! and Safey El Din, *msolve: a library for solving polynomial systems*, sections 4.1 to 4.3.

mod bits;
mod columns;
mod divisors;
mod elimination;
mod engine;
mod families;
mod grading;
mod input;
mod matrix;
mod new_polynomials;
mod normal_form;
mod packing;
mod pairs;
mod probes;
mod rank_bound;
mod reduction;
mod row_space;
mod skeleton;
mod slice;
mod sparse;
mod table;
mod tiles;
mod top;
mod top_forms;
mod trace;

use std::sync::Arc;

pub(super) use input::Advice;
pub(crate) use input::Input;
pub(crate) use normal_form::NormalForms;
pub(super) use packing::divisor_mask;
pub(super) use pairs::critical_pairs;
pub(crate) use row_space::Strategy;
pub(crate) use skeleton::Skeleton;
pub(crate) use trace::Trace;
use zeroset_impls::{Matrix, PolynomialRing};
use zeroset_traits::{Error, Field, Guarantee};

/// A minimal Gröbner basis, whose tails need not be reduced.
#[derive(Debug)]
pub(crate) struct Basis<F: Field> {
    pub(crate) field: F,
    pub(crate) skeleton: Arc<Skeleton>,
    /// The coefficients of each family.
    blocks: Vec<Matrix<F>>,
    pub(crate) guarantee: Guarantee,
    /// About the work of a replay of the run that found it, in the units of a budget.
    pub(crate) replay_work: u64,
}

impl<F: Field> Basis<F> {
    /// A polynomial ring over the field, whose variables need no names.
    pub(crate) fn ring(&self, variables: usize) -> PolynomialRing<F> {
        PolynomialRing::new(self.field.clone(), vec![""; variables])
    }
}

/// Why a run with one width of exponents ended.
#[derive(Debug)]
enum Fault {
    Overflow,
    Error(Error),
}

impl From<packing::Overflow> for Fault {
    fn from(_: packing::Overflow) -> Self {
        Self::Overflow
    }
}

impl From<Error> for Fault {
    fn from(error: Error) -> Self {
        Self::Error(error)
    }
}

/// Runs `attempt` with ever wider exponent fields, from `narrowest` on, until none overflows.
fn widening<T>(narrowest: u32, mut attempt: impl FnMut(u32) -> Result<T, Fault>) -> Result<T, Error> {
    for bits in packing::Packing::WIDTHS.into_iter().filter(|&bits| bits >= narrowest) {
        match attempt(bits) {
            Ok(value) => return Ok(value),
            Err(Fault::Error(error)) => return Err(error),
            Err(Fault::Overflow) => {}
        }
    }
    Err(Error::limit("an exponent has reached 2^31"))
}
