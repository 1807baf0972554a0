//! The polynomials that a matrix has given, on their way into the basis.

use zeroset_impls::{Matrix, parallel};
use zeroset_traits::{Field, SparseVector};

use super::families::{Family, PARALLEL_TERMS};

/// The new polynomials of one matrix, in either of their forms.
pub(super) enum NewPolynomials<F: Field> {
    Rows(NewRows<F>),
    /// They take far less memory than the rows.
    Families(Vec<NewFamily<F>>),
}

/// The rows of a reduced echelon form.
pub(super) struct NewRows<F: Field> {
    pub(super) rows: Vec<SparseVector<F::Element>>,
    /// The packed monomials of the columns, each of so many `words`.
    pub(super) monomials: Vec<u64>,
    pub(super) words: usize,
}

/// A family of new elements, in terms of monomials.
pub(super) struct NewFamily<F: Field> {
    /// The same in terms of columns, for a trace.
    pub(super) shape: Family,
    pub(super) support: Vec<u64>,
    /// The leading monomial of each member, and the first place in the support below it.
    pub(super) members: Vec<(Vec<u64>, usize)>,
    pub(super) block: Matrix<F>,
}

impl<F: Field> NewPolynomials<F> {
    /// Whether it is worth several threads to make [families](Self::into_families) of them.
    pub(super) fn is_large(&self) -> bool {
        matches!(self, Self::Rows(rows) if rows.is_large())
    }

    pub(super) fn leads(&self) -> Vec<&[u64]> {
        match self {
            Self::Rows(new) => new.rows.iter().map(|row| new.monomial(row[0].0)).collect(),
            Self::Families(families) => {
                families.iter().flat_map(|family| &family.members).map(|member| &member.0[..]).collect()
            }
        }
    }

    pub(super) fn into_families(self, field: &F) -> Vec<NewFamily<F>> {
        match self {
            Self::Rows(rows) => rows.gather(field),
            Self::Families(families) => families,
        }
    }
}

impl<F: Field> NewRows<F> {
    fn is_large(&self) -> bool {
        self.rows.iter().map(Vec::len).sum::<usize>() >= PARALLEL_TERMS
    }

    fn monomial(&self, column: u32) -> &[u64] {
        &self.monomials[column as usize * self.words..][..self.words]
    }

    fn gather(&self, field: &F) -> Vec<NewFamily<F>> {
        let is_large = self.is_large();
        let shapes = Family::gather(&self.rows, self.monomials.len() / self.words, is_large);
        parallel::map_if(is_large, shapes, |shape| {
            let start = |lead: u32| shape.support.partition_point(|&column| column < lead);
            NewFamily {
                support: shape.support.iter().flat_map(|&column| self.monomial(column)).copied().collect(),
                members: shape.members.iter().map(|&(_, lead)| (self.monomial(lead).to_vec(), start(lead))).collect(),
                block: shape.block(field, &self.rows).expect("rows fit the families made from them"),
                shape,
            }
        })
    }
}
