//! The quotient by an ideal with finitely many solutions, as a vector space with multiplication operators.

mod compression;
mod krylov;
mod operator;

pub(crate) use krylov::Sequences;
pub(crate) use operator::{Multiplication, Operator};
use zeroset_impls::Monomial;
use zeroset_traits::{Error, Result};

use super::MonomialIdeal;

/// The standard monomials of a zero-dimensional ideal.
#[derive(Debug)]
pub(crate) struct Quotient {
    variables: usize,
    standard: Vec<Monomial>,
}

impl Quotient {
    pub(crate) fn new(leading: &MonomialIdeal) -> Result<Self> {
        Self::within(leading, 1 << 20).ok_or_else(|| {
            Error::limit(format!(
                "the system has {} solutions; at most 2^20 can be listed",
                leading.dimension_and_degree().1
            ))
        })
    }

    pub(super) fn within(leading: &MonomialIdeal, limit: usize) -> Option<Self> {
        Some(Self { variables: leading.variables(), standard: leading.standard_monomials(limit)? })
    }

    pub(crate) fn variables(&self) -> usize {
        self.variables
    }

    /// The dimension as a vector space: the number of solutions with multiplicity.
    pub(crate) fn dimension(&self) -> usize {
        self.standard.len()
    }
}
