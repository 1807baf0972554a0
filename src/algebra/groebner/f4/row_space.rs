//! What the linear algebra of one matrix is asked, and what it answers.

use zeroset_traits::{Guarantee, SparseVector};

/// How the row space of a matrix is found.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Strategy {
    /// Every row is reduced.
    Exact,
    /// Random combinations of the rows are reduced, until they span some further ones.
    Probabilistic,
    /// The same, and the rows that a replay needs are found too.
    Learning,
}

/// The dimension of a row space, before it is computed.
#[derive(Clone, Copy, Debug)]
pub(super) enum Rank {
    /// A guess, which matters only for speed.
    About(usize),
    /// A bound from a Hilbert function, which is mostly reached. The rows that are left then need no reduction.
    AtMost(usize),
}

impl Rank {
    pub(super) fn expected(self) -> usize {
        let (Self::About(rank) | Self::AtMost(rank)) = self;
        rank
    }

    pub(super) fn most(self) -> usize {
        if let Self::AtMost(bound) = self { bound } else { usize::MAX }
    }
}

/// The reduced echelon form of the remainders, on the free columns.
pub(super) struct RowSpace<E> {
    /// Monic, by increasing first column.
    pub(super) rows: Vec<SparseVector<E>>,
    /// The places of rows that span the space; meaningless after the probabilistic strategy.
    pub(super) needed: Vec<usize>,
    pub(super) guarantee: Guarantee,
    /// Whether the rows were too long for the sparse path.
    pub(super) dense: bool,
}
