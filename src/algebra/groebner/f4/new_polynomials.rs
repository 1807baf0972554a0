//! The polynomials that a matrix has given, on their way into the basis.

use zeroset_impls::{Matrix, parallel};
use zeroset_traits::{Field, SparseVector};

use super::families::{Family, PARALLEL_TERMS};

/// At first the rows of a reduced echelon form, with the packed monomials of its columns. Then their families.
pub(super) struct NewPolynomials<F: Field> {
    rows: Vec<SparseVector<F::Element>>,
    monomials: Vec<u64>,
    words: usize,
    /// The families in terms of columns, for a trace.
    pub(super) shapes: Vec<Family>,
    pub(super) families: Vec<NewFamily<F>>,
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
        Self { rows, monomials, words, shapes: Vec::new(), families: Vec::new() }
    }

    /// Whether it is worth several threads to [gather](Self::gather) the rows that are left.
    pub(super) fn is_large(&self) -> bool {
        self.rows.iter().map(Vec::len).sum::<usize>() >= PARALLEL_TERMS
    }

    pub(super) fn leads(&self) -> impl Iterator<Item = &[u64]> {
        let members = self.families.iter().flat_map(|family| &family.members);
        self.rows.iter().map(|row| self.monomial(row[0].0)).chain(members.map(|member| &member.0[..]))
    }

    fn monomial(&self, column: u32) -> &[u64] {
        &self.monomials[column as usize * self.words..][..self.words]
    }

    /// Puts the rows that are left into families, which take far less memory.
    pub(super) fn gather(&mut self, field: &F) {
        let is_large = self.is_large();
        let mut shapes = Family::gather(&self.rows, self.monomials.len() / self.words, is_large);
        let mut families = parallel::map_if(is_large, &shapes, |family| {
            let start = |lead: u32| family.support.partition_point(|&column| column < lead);
            NewFamily {
                support: family.support.iter().flat_map(|&column| self.monomial(column)).copied().collect(),
                patterns: family.patterns.clone(),
                members: family.members.iter().map(|&(_, lead)| (self.monomial(lead).to_vec(), start(lead))).collect(),
                block: family.block(field, &self.rows).expect("rows fit the families made from them"),
            }
        });
        self.shapes.append(&mut shapes);
        self.families.append(&mut families);
        (self.rows, self.monomials) = Default::default();
    }
}
