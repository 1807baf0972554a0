//! The linear algebra of one matrix: the remainders of its rows, and their echelon form.
//!
//! Rows go one at a time through the `sparse` path as long as that is cheap. Otherwise they are reduced in dense batches,
//! one row in each vector lane. Most rows reduce to zero, so the dense path stops early: when it has reached a known rank,
//! or when the rows so far span the `probes`, a few random combinations of all rows.

use zeroset_impls::{Echelon, parallel};
use zeroset_traits::{Context, Field, Guarantee, MatrixView, Result, SparseVector, Substitution};

use super::matrix::Macaulay;
use super::probes::Pool;
use super::row_space::{Rank, RowSpace, Strategy};
use super::slice::slice;
use super::sparse::SparseReducer;
use crate::data::random::generator;

/// The rows that the widest kernel reduces in one pass.
pub(super) const LANES: usize = 32;

/// The multiplications for one row from which rows are shared between threads.
const PARALLEL_WORK: u64 = 1 << 14;

/// The multiplications below which every row is reduced, whatever the strategy.
const SMALL_WORK: u64 = 1 << 18;

/// The rows that the narrowest kernel reduces in one pass. Fewer cost as much.
pub(super) const FEWEST_LANES: usize = 8;

/// From inputs to dense rows, one after another.
type Reduce<'a, E> = &'a dyn Fn(&[SparseVector<E>]) -> Vec<E>;

/// A matrix with its coefficients.
pub(super) struct Elimination<'a, F: Field> {
    pub(super) field: &'a F,
    pub(super) matrix: &'a Macaulay,
    pub(super) blocks: &'a [MatrixView<'a, F::Element>],
    pub(super) context: &'a Context,
    /// Whether other threads are free to help.
    pub(super) parallel: bool,
}

impl<F: Field> Elimination<'_, F> {
    pub(super) fn plan(&self) -> &Substitution {
        &self.matrix.plan
    }

    /// The outputs for `inputs`, one dense row after another.
    pub(super) fn dense_remainders(&self, inputs: &[SparseVector<F::Element>]) -> Vec<F::Element> {
        self.run(self.plan(), inputs)
    }

    fn run(&self, plan: &Substitution, inputs: &[SparseVector<F::Element>]) -> Vec<F::Element> {
        let reduce = |inputs| self.field.reduce_rows(plan, self.blocks, inputs);
        if self.threads() == 1 || inputs.len() <= FEWEST_LANES {
            return reduce(inputs);
        }
        let share = inputs.len().div_ceil(self.threads()).next_power_of_two().clamp(FEWEST_LANES, LANES);
        parallel::map(inputs.chunks(share), reduce).concat()
    }

    /// The outputs for `inputs`.
    pub(super) fn remainders(&self, inputs: &[SparseVector<F::Element>]) -> Result<Vec<SparseVector<F::Element>>> {
        let mut reducer = SparseReducer::new(self.field, self.plan(), self.blocks, inputs.len(), inputs.len());
        let mut rows: Vec<_> = inputs.iter().map_while(|input| reducer.as_mut()?.reduce(input, |_| None)).collect();
        let width = self.plan().outputs();
        for inputs in inputs[rows.len()..].chunks(2 * LANES * self.threads()) {
            self.context.charge(0)?;
            let dense = self.dense_remainders(inputs);
            rows.extend((0..inputs.len()).map(|row| self.sparse(&dense[row * width..][..width])));
        }
        Ok(rows)
    }

    /// The row space, by whichever path is cheaper.
    pub(super) fn row_space(&self, strategy: Strategy, rank: Rank) -> Result<RowSpace<F::Element>> {
        let count = self.matrix.entries.len();
        let (expected, most) = match rank {
            Rank::About(expected) => (expected, usize::MAX),
            Rank::Known(rank) => (rank, rank),
        };
        // The dense path is the cheaper the fewer of the rows it has to reduce.
        let share = if strategy == Strategy::Exact { count } else { count.min(expected + LANES / 2) };
        if let Some(reducer) = SparseReducer::new(self.field, self.plan(), self.blocks, count, share)
            && let Some(space) = reducer.echelon((0..count).map(|place| self.row(place)), most)?
        {
            return Ok(space);
        }
        self.dense_row_space(strategy, rank)
    }

    /// The row space, by blocks of dense rows.
    pub(super) fn dense_row_space(&self, strategy: Strategy, rank: Rank) -> Result<RowSpace<F::Element>> {
        let count = self.matrix.entries.len();
        let is_small = |expected: usize| {
            count <= (expected + self.probe_count()).next_multiple_of(FEWEST_LANES)
                || count as u64 * self.plan().work() < SMALL_WORK
        };
        let mut echelon = Echelon::new(self.field.clone(), self.plan().outputs());
        let (mut random, mut certain) = (generator(self.context.seed(), self.plan().work()), true);
        let combines = |expected| strategy != Strategy::Exact && !is_small(expected);
        let (most, has_combined) = match rank {
            Rank::Known(rank) if combines(rank) => {
                echelon.insert(self.dense_remainders(&self.combinations(rank, &mut Pool::All, &mut random)))?;
                (rank, true)
            }
            Rank::About(expected) if combines(expected) => {
                self.span_probes(&mut echelon, expected, &mut random)?;
                certain = echelon.pivots().len() == count;
                (echelon.pivots().len(), true)
            }
            Rank::Known(rank) => (rank, false),
            Rank::About(_) => (usize::MAX, false),
        };
        let mut needed = self.insert_rows(&mut echelon, most, &|rows| self.dense_remainders(rows))?;
        if has_combined && strategy == Strategy::Learning {
            needed = self.spanning_rows(echelon.pivots())?;
        }
        let (places, sparse) = (0..echelon.pivots().len(), |row| self.sparse(echelon.row(row)));
        let mut rows = if self.threads() > 1 { parallel::map(places, sparse) } else { places.map(sparse).collect() };
        rows.sort_unstable_by_key(|row| row[0].0);
        Ok(RowSpace {
            rows,
            needed,
            guarantee: if certain { Guarantee::Proved } else { Guarantee::Probable },
            dense: true,
        })
    }

    /// Grows `echelon` by the rows in their order, until it has this `rank`. Returns the places of the independent ones.
    fn insert_rows(&self, echelon: &mut Echelon<F>, rank: usize, reduce: Reduce<F::Element>) -> Result<Vec<usize>> {
        let (count, widest) = (self.matrix.entries.len(), 4 * LANES * self.threads());
        let (mut needed, mut first) = (Vec::new(), 0);
        while first < count && echelon.pivots().len() < rank {
            self.context.charge(0)?;
            let batch = (rank - echelon.pivots().len()).max(first).min(widest).next_multiple_of(FEWEST_LANES);
            let inputs: Vec<_> = (first..count.min(first + batch)).map(|place| self.row(place)).collect();
            needed.extend(echelon.insert(reduce(&inputs))?.into_iter().map(|place| first + place));
            first += batch;
        }
        Ok(needed)
    }

    /// The places of the first rows that span a row space with these `pivots`.
    ///
    /// A vector of that space is determined by its entries at the pivots, which cost far less than all its entries.
    fn spanning_rows(&self, pivots: &[usize]) -> Result<Vec<usize>> {
        let plan = slice(self.plan(), pivots);
        let at_pivots = |inputs: &[SparseVector<F::Element>]| {
            let rows = self.run(&plan, inputs);
            rows.chunks(plan.outputs()).flat_map(|row| pivots.iter().map(|&pivot| row[pivot].clone())).collect()
        };
        self.insert_rows(&mut Echelon::new(self.field.clone(), pivots.len()), pivots.len(), &at_pivots)
    }

    pub(super) fn threads(&self) -> usize {
        if self.parallel && self.plan().work() >= PARALLEL_WORK { rayon::current_num_threads() } else { 1 }
    }

    /// The input that stands for `weight` times the row at `place`: its leading term, and the factor of its tail.
    pub(super) fn weighted(&self, place: usize, weight: F::Element) -> [(u32, F::Element); 2] {
        [((self.plan().outputs() + place) as u32, self.field.neg(&weight)), (self.matrix.entries[place], weight)]
    }

    fn row(&self, place: usize) -> SparseVector<F::Element> {
        self.weighted(place, self.field.one()).into()
    }

    fn sparse(&self, row: &[F::Element]) -> SparseVector<F::Element> {
        let (start, is_term) =
            (row.iter().take_while(|value| self.field.is_zero(value)).count(), |value| !self.field.is_zero(value));
        // A dense row mostly ends in a run of terms, which is copied without a test.
        let run = row.len() - row[start..].iter().rev().take_while(|value| is_term(value)).count();
        let mut sparse =
            Vec::with_capacity(row[start..run].iter().filter(|value| is_term(value)).count() + row.len() - run);
        sparse.extend((start..run).filter(|&k| is_term(&row[k])).map(|k| (k as u32, row[k].clone())));
        sparse.extend((run..row.len()).map(|k| (k as u32, row[k].clone())));
        sparse
    }
}
