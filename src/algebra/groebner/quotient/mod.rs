//! The polynomials modulo an ideal with finitely many solutions, as a vector space.
//!
//! The *standard monomials*, which no leading monomial divides, are a basis of that space. Multiplication by a linear
//! form `t` is a linear map on it, whose eigenvalues are the values of `t` at the solutions (Stickelberger's theorem).
//!
//! 1. [`operator`] reads the matrix of that map from normal forms.
//! 2. [`compression`] changes the basis until few of its rows are dense.
//! 3. [`krylov`] finds the minimal polynomial of `t`, and each variable as a function of `t`.
//! 4. [`annihilator`] gives proved minimal and characteristic polynomials where the powers of `t` do not span the space.
//!
//! References: Cox, Little and O'Shea, *Using Algebraic Geometry*, chapter 2; Faugère and Mou, *Sparse FGLM algorithms*.

mod annihilator;
mod compression;
mod krylov;
mod operator;
mod relay;

pub(crate) use krylov::Sequences;
pub(crate) use operator::{Multiplication, Operator};
use zeroset_impls::Monomial;
use zeroset_traits::{Error, Result};

use super::MonomialIdeal;

/// The most standard monomials that are listed. Each takes memory, as does each solution.
const MAX_DIMENSION: usize = 1 << 20;

/// The standard monomials of a zero-dimensional ideal.
#[derive(Debug)]
pub(crate) struct Quotient {
    variables: usize,
    standard: Vec<Monomial>,
}

impl Quotient {
    /// Fails if there are too many to list.
    pub(crate) fn new(leading: &MonomialIdeal) -> Result<Self> {
        Self::within(leading, MAX_DIMENSION).ok_or_else(|| {
            Error::limit(format!(
                "the system has {} solutions; at most 2^20 can be listed",
                leading.dimension_and_degree().1
            ))
        })
    }

    /// `None` if there are more than `limit`.
    pub(super) fn within(leading: &MonomialIdeal, limit: usize) -> Option<Self> {
        Some(Self { variables: leading.variables(), standard: leading.standard_monomials(limit)? })
    }

    pub(crate) fn variables(&self) -> usize {
        self.variables
    }

    /// The last variable that is not a constant in the quotient.
    pub(crate) fn last_standard_variable(&self) -> Option<usize> {
        let linear = self.standard.iter().filter(|monomial| monomial.degree() == 1);
        linear.filter_map(|monomial| Some(monomial.powers().next()?.0)).max()
    }

    /// The dimension as a vector space: the number of solutions with multiplicity.
    pub(crate) fn dimension(&self) -> usize {
        self.standard.len()
    }
}
