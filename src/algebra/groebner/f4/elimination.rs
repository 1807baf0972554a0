//! The linear algebra of one matrix: exact, probabilistic, or learning which rows matter.

use rand::Rng;
use rand::seq::index;
use rayon::prelude::*;
use zeroset_impls::Echelon;
use zeroset_traits::{Context, Field, Guarantee, MatrixView, Result, SparseVector, Substitution};

use super::matrix::Macaulay;
use super::sparse::SparseReducer;
use crate::data::random::{Generator, generator};

/// The rows that the widest kernel reduces in one pass.
const LANES: usize = 32;

/// A probabilistic elimination misses a row with probability about `2^-SAFETY_BITS` at most, in any field.
const SAFETY_BITS: usize = 48;

/// The multiplications for one row from which rows are shared between threads.
const PARALLEL_WORK: u64 = 1 << 14;

/// The multiplications below which every row is reduced, whatever the strategy.
const SMALL_WORK: u64 = 1 << 18;

/// How the row space of a matrix is found.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Strategy {
    /// Every row is reduced.
    Exact,
    /// Random combinations of the rows are reduced, until they span some further ones.
    Probabilistic,
    /// Rows are reduced until they span some random combinations, which tells the rows that a replay needs.
    Learning,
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
    fn plan(&self) -> &Substitution {
        &self.matrix.plan
    }

    /// The outputs for `inputs`, one dense row after another.
    pub(super) fn dense_remainders(&self, inputs: &[SparseVector<F::Element>]) -> Vec<F::Element> {
        let reduce = |inputs| self.field.reduce_rows(self.plan(), self.blocks, inputs);
        if self.threads() == 1 || inputs.len() <= LANES / 4 {
            return reduce(inputs);
        }
        let share = inputs.len().div_ceil(self.threads()).next_power_of_two().clamp(LANES / 4, LANES);
        inputs.par_chunks(share).map(reduce).collect::<Vec<_>>().concat()
    }

    /// The outputs for `inputs`.
    pub(super) fn remainders(&self, inputs: &[SparseVector<F::Element>]) -> Result<Vec<SparseVector<F::Element>>> {
        let mut reducer = SparseReducer::new(self.field, self.plan(), self.blocks, inputs.len(), inputs.len());
        let mut rows: Vec<_> = inputs.iter().map_while(|input| reducer.as_mut()?.reduce(input, |_| None)).collect();
        let width = self.plan().outputs();
        for inputs in inputs[rows.len()..].chunks(2 * LANES * self.threads()) {
            self.context.proceed()?;
            let dense = self.dense_remainders(inputs);
            rows.extend((0..inputs.len()).map(|row| self.sparse(&dense[row * width..][..width])));
        }
        Ok(rows)
    }

    /// The row space. `expected` is a guess at its dimension.
    pub(super) fn row_space(&self, strategy: Strategy, expected: usize) -> Result<RowSpace<F::Element>> {
        let count = self.matrix.entries.len();
        // The dense path is the cheaper the fewer of the rows it has to reduce.
        let share = if strategy == Strategy::Exact { count } else { count.min(expected + LANES / 2) };
        if let Some(reducer) = SparseReducer::new(self.field, self.plan(), self.blocks, count, share)
            && let Some(space) = reducer.echelon((0..count).map(|place| self.row(place)))?
        {
            return Ok(space);
        }
        self.dense_row_space(strategy, expected)
    }

    /// The row space, by blocks of dense rows.
    pub(super) fn dense_row_space(&self, strategy: Strategy, expected: usize) -> Result<RowSpace<F::Element>> {
        let count = self.matrix.entries.len();
        // A combination with weights in the prime field falls into a given proper subspace with probability 1/p.
        let witnesses = SAFETY_BITS.div_ceil((self.field.characteristic().bits().max(2) - 1).min(60));
        let is_small = count <= (expected + witnesses).next_multiple_of(LANES / 4)
            || count as u64 * self.plan().work() < SMALL_WORK;
        let strategy = if is_small { Strategy::Exact } else { strategy };
        let mut echelon = Echelon::new(self.field.clone(), self.plan().outputs());
        let mut needed = Vec::new();
        if strategy == Strategy::Exact {
            let batch = 4 * LANES * self.threads();
            for first in (0..count).step_by(batch) {
                self.context.proceed()?;
                let inputs: Vec<_> = (first..count.min(first + batch)).map(|place| self.row(place)).collect();
                needed.extend(echelon.insert(self.dense_remainders(&inputs))?.into_iter().map(|place| first + place));
            }
        } else {
            needed = self.span_probes(&mut echelon, strategy, witnesses, expected)?;
        }
        let mut rows: Vec<_> = (0..echelon.pivots().len()).map(|row| self.sparse(echelon.row(row))).collect();
        rows.sort_unstable_by_key(|row| row[0].0);
        let certain = strategy == Strategy::Exact || rows.len() == count;
        Ok(RowSpace {
            rows,
            needed,
            guarantee: if certain { Guarantee::Proved } else { Guarantee::Probable },
            dense: true,
        })
    }

    /// Grows `echelon` until it holds the probes: `witnesses` random combinations of all rows, which never enter it.
    ///
    /// What is inserted then matters only for speed. Learning takes the rows in their order and returns the places of
    /// the independent ones. Otherwise combinations of a sample of the rows serve, as long as all are independent.
    fn span_probes(
        &self,
        echelon: &mut Echelon<F>,
        strategy: Strategy,
        witnesses: usize,
        expected: usize,
    ) -> Result<Vec<usize>> {
        let (count, widest) = (self.matrix.entries.len(), LANES * self.threads());
        let mut random = generator(self.context.seed(), self.plan().work());
        let (mut inputs, mut probes) = (self.combinations(witnesses, count, &mut random), Vec::new());
        let (mut needed, mut inserted) = (Vec::new(), 0);
        loop {
            self.context.proceed()?;
            let (new_probes, rank) = (inputs.len(), needed.len());
            let wanted = match strategy {
                Strategy::Learning => (2 * expected).max(inserted),
                _ => expected.saturating_sub(rank).max(rank / 2),
            };
            let lanes = (wanted + new_probes).next_power_of_two().clamp(LANES / 4, widest).saturating_sub(new_probes);
            if strategy == Strategy::Learning {
                inputs.extend((inserted..count.min(inserted + lanes)).map(|place| self.row(place)));
            } else {
                let sample = if rank > 0 && rank == inserted { 3 * lanes } else { count };
                inputs.append(&mut self.combinations(lanes, sample, &mut random));
            }
            let mut remainders = self.dense_remainders(&std::mem::take(&mut inputs));
            probes.extend(remainders.drain(..new_probes * self.plan().outputs()));
            needed.extend(echelon.insert(remainders)?.into_iter().map(|place| inserted + place));
            inserted += lanes;
            echelon.reduce(&mut probes);
            if probes.iter().all(|entry| self.field.is_zero(entry)) {
                return Ok(needed);
            }
        }
    }

    fn threads(&self) -> usize {
        if self.parallel && self.plan().work() >= PARALLEL_WORK { rayon::current_num_threads() } else { 1 }
    }

    /// The input that stands for `weight` times the row at `place`: its leading term, and the factor of its tail.
    fn weighted(&self, place: usize, weight: F::Element) -> [(u32, F::Element); 2] {
        [((self.plan().outputs() + place) as u32, self.field.neg(&weight)), (self.matrix.entries[place], weight)]
    }

    fn row(&self, place: usize) -> SparseVector<F::Element> {
        self.weighted(place, self.field.one()).into()
    }

    /// `count` random combinations of the same `sample` rows, which are drawn at random unless they are all.
    fn combinations(&self, count: usize, sample: usize, random: &mut Generator) -> Vec<SparseVector<F::Element>> {
        let rows = self.matrix.entries.len();
        let places: Vec<_> =
            if sample < rows { index::sample(random, rows, sample).into_vec() } else { (0..rows).collect() };
        let mut combination = || {
            let mut input = Vec::with_capacity(2 * places.len());
            for &place in &places {
                input.extend(self.weighted(place, self.field.integer((random.next_u64() >> 1) as i64)));
            }
            input
        };
        (0..count).map(|_| combination()).collect()
    }

    fn sparse(&self, row: &[F::Element]) -> SparseVector<F::Element> {
        let mut sparse = Vec::with_capacity(row.iter().filter(|value| !self.field.is_zero(value)).count());
        sparse.extend(
            (0..).zip(row).filter(|(_, value)| !self.field.is_zero(value)).map(|(k, value)| (k, value.clone())),
        );
        sparse
    }
}
