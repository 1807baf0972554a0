//! The work on one matrix: from rows to the new polynomials. It leaves the basis as it is, so that several matrices
//! can be reduced at once.

use zeroset_traits::{Context, Field, Guarantee, MatrixView};

use super::Fault;
use super::columns::Columns;
use super::elimination::Elimination;
use super::matrix::Macaulay;
use super::new_polynomials::{NewPolynomials, NewRows};
use super::pairs::Multiples;
use super::row_space::{Rank, RowSpace, Strategy};
use super::skeleton::Skeleton;

/// The share of independent rows tends to fall from one matrix to the next, to about this fraction.
const DECLINE: f64 = 0.6;

/// Building a matrix and finding its independent rows costs about as much as so many replays of it.
const LEARNING_COST: u64 = 4;

/// From so many terms on, trying the sparse path in vain takes a millisecond.
const COSTLY_ATTEMPT: u64 = 1 << 18;

/// The sizes of the matrices of one degree. Those of the next degree tend to be alike, which matters only for speed.
#[derive(Clone, Copy, Default)]
pub(super) struct Sizes {
    pub(super) rows: usize,
    pub(super) columns: usize,
    /// Those of the highest degree.
    top_columns: usize,
    rank: usize,
    /// The rows and the terms of a large matrix that took the dense path.
    dense: Option<(usize, u64)>,
}

impl Sizes {
    pub(super) fn add(&mut self, other: Self) {
        self.rows += other.rows;
        self.columns += other.columns;
        self.top_columns += other.top_columns;
        self.rank += other.rank;
        self.dense = self.dense.or(other.dense);
    }

    pub(super) fn is_dense(&self) -> bool {
        self.dense.is_some()
    }

    pub(super) fn top_share(&self) -> f64 {
        self.top_columns as f64 / self.columns.max(1) as f64
    }

    /// Matrices tend to grow, and room to spare costs less than a larger table halfway.
    pub(super) fn expected_columns(&self) -> usize {
        self.columns * 3 / 2
    }

    fn expected_rank(&self, rows: usize) -> usize {
        let share = if self.rows == 0 { 1.0 } else { self.rank as f64 / self.rows as f64 };
        (DECLINE * share * rows as f64) as usize
    }
}

/// What one matrix gives.
pub(super) struct Outcome<F: Field> {
    pub(super) new: NewPolynomials<F>,
    pub(super) guarantee: Guarantee,
    pub(super) sizes: Sizes,
    pub(super) replay_work: u64,
    /// After the learning strategy, the matrix that a replay needs, and whether it took the dense path.
    pub(super) learnt: Option<(Macaulay, bool)>,
}

/// The basis so far, and how to reduce by it.
pub(super) struct Reduction<'a, F: Field> {
    pub(super) field: &'a F,
    pub(super) skeleton: &'a Skeleton,
    pub(super) blocks: &'a [MatrixView<'a, F::Element>],
    pub(super) strategy: Strategy,
    pub(super) last: Sizes,
    pub(super) context: &'a Context,
}

impl<F: Field> Reduction<'_, F> {
    /// Reduces `rows` together, of which at most so many are independent if a `bound` is given.
    pub(super) fn run(
        &self,
        rows: &Multiples,
        bound: Option<usize>,
        columns: &mut Columns,
    ) -> Result<Outcome<F>, Fault> {
        let Self { field, skeleton, blocks, strategy, last, context } = *self;
        let mut matrix = Macaulay::new(skeleton, rows, &[], columns, context)?;
        context.charge(LEARNING_COST * matrix.work(rows.len()))?;
        let elimination = Elimination { field, matrix: &matrix, blocks, context, parallel: true };
        let rank =
            bound.map_or(Rank::About(last.expected_rank(rows.len())), |bound| Rank::AtMost(bound.min(rows.len())));
        let terms = matrix.plan.work();
        // A matrix with about the rows and the terms of the last dense one would fail on the sparse path too.
        let is_dense = last.dense.is_some_and(|dense| rows.len() <= 2 * dense.0 && 2 * terms >= dense.1);
        let mut space = match elimination.row_space_from_top(rank)? {
            Some(space) => space,
            None if is_dense => elimination.dense_row_space(strategy, rank)?,
            None => elimination.row_space(strategy, rank)?,
        };
        let dense = (space.dense && terms >= COSTLY_ATTEMPT).then_some((rows.len(), terms));
        let sizes = Sizes {
            rows: rows.len(),
            columns: matrix.plan.length(),
            top_columns: matrix.top[0] + matrix.top[1],
            rank: space.rows.len(),
            dense,
        };
        let replay_work = if space.rows.is_empty() { 0 } else { matrix.work(space.rows.len()) };
        let is_learnt = strategy == Strategy::Learning && !space.rows.is_empty();
        if is_learnt && space.needed.len() < rows.len() {
            matrix = self.pruned(&matrix, rows, &mut space)?;
        }
        // A replay needs no monomials.
        let (monomials, words) = (std::mem::take(&mut matrix.free), skeleton.packing.words());
        let new = NewPolynomials::Rows(NewRows { rows: space.rows, monomials, words });
        let learnt = is_learnt.then_some((matrix, space.dense));
        Ok(Outcome { new, guarantee: space.guarantee, sizes, replay_work, learnt })
    }

    /// The matrix of the rows that `space` needs. Its rows are rewritten in the new columns.
    fn pruned(&self, matrix: &Macaulay, rows: &Multiples, space: &mut RowSpace<F::Element>) -> Result<Macaulay, Fault> {
        let needed = space.needed.iter().map(|&place| rows[place].clone()).collect();
        let (words, mut columns) = (self.skeleton.packing.words(), Columns::new(self.skeleton, matrix.plan.length()));
        let pruned = Macaulay::new(self.skeleton, &needed, &[], &mut columns, self.context)?;
        // The free columns of the pruned matrix are a subsequence, which holds every nonzero entry.
        let mut kept = pruned.free.chunks_exact(words).zip(0..).peekable();
        let renumber = |monomial| kept.next_if(|&(next, _)| next == monomial).map_or(u32::MAX, |(_, column)| column);
        let columns: Vec<_> = matrix.free.chunks_exact(words).map(renumber).collect();
        space.rows.iter_mut().flatten().for_each(|term| term.0 = columns[term.0 as usize]);
        Ok(pruned)
    }
}
