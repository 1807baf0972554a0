//! The polynomials that a matrix has given, on their way into the basis.

use zeroset_impls::{Matrix, parallel};
use zeroset_traits::{Field, SparseVector};

use super::families::{Family, PARALLEL_TERMS};

/// The rows of a reduced echelon form, and the packed monomials of its columns.
pub(super) struct NewPolynomials<F: Field> {
    rows: Vec<SparseVector<F::Element>>,
    monomials: Vec<u64>,
    words: usize,
}

/// A family of new elements, in terms of monomials.
pub(super) struct NewFamily<F: Field> {
    pub(super) support: Vec<u64>,
    pub(super) patterns: Vec<u64>,
    /// The leading monomial of each member, and the first place in the support below it.
    pub(super) members: Vec<(Vec<u64>, usize)>,
    pub(super) block: Matrix<F>,
}

impl<F: Field> NewPolynomials<F> {
    /// Each of the `monomials` has so many `words`.
    pub(super) fn new(rows: Vec<SparseVector<F::Element>>, monomials: Vec<u64>, words: usize) -> Self {
        Self { rows, monomials, words }
    }

    pub(super) fn terms(&self) -> usize {
        self.rows.iter().map(Vec::len).sum()
    }

    pub(super) fn leads(&self) -> impl Iterator<Item = &[u64]> {
        self.rows.iter().map(|row| self.monomial(row[0].0))
    }

    fn monomial(&self, column: u32) -> &[u64] {
        &self.monomials[column as usize * self.words..][..self.words]
    }

    /// The families, in terms of columns for a trace, and in terms of monomials for the basis.
    pub(super) fn gather(self, field: &F) -> (Vec<Family>, Vec<NewFamily<F>>) {
        let is_large = self.terms() >= PARALLEL_TERMS;
        let families = Family::gather(&self.rows, self.monomials.len() / self.words, is_large);
        let new = parallel::map_if(is_large, &families, |family| {
            let start = |lead: u32| family.support.partition_point(|&column| column < lead);
            NewFamily {
                support: family.support.iter().flat_map(|&column| self.monomial(column)).copied().collect(),
                patterns: family.patterns.clone(),
                members: family.members.iter().map(|&(_, lead)| (self.monomial(lead).to_vec(), start(lead))).collect(),
                block: family.block(field, &self.rows).expect("rows fit the families made from them"),
            }
        });
        (families, new)
    }
}
