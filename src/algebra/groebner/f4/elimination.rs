//! The linear algebra of one matrix: the remainders of its rows, and their echelon form.
//!
//! Rows go one at a time through the `sparse` path as long as that is cheap, and the `top` of the matrix may show which
//! of them matter. Otherwise they are reduced in dense passes, one row in each vector lane. Most rows reduce to zero, so the
//! dense path stops early: when it has reached a bound on the rank, or when the rows so far span the `probes`, a few random
//! combinations of all rows.

use zeroset_impls::{Echelon, parallel};
use zeroset_traits::{Context, Field, Guarantee, MatrixView, Result, SparseVector, Substitution};

use super::matrix::Macaulay;
use super::row_space::{Rank, RowSpace, Strategy};
use super::slice::slice;
use super::sparse::{self, Reducers};

/// The rows that the widest kernel reduces in one pass.
pub(super) const LANES: usize = 32;

/// The multiplications for one row from which rows are shared between threads.
const PARALLEL_WORK: u64 = 1 << 14;

/// The multiplications below which every row is reduced, whatever the strategy.
const SMALL_WORK: u64 = 1 << 18;

/// The rows that the narrowest kernel reduces in one pass. Fewer cost as much.
pub(super) const FEWEST_LANES: usize = 4;

/// So few rows take less than a whole pass of most kernels, and no choice among them saves much.
pub(super) const FEW_ROWS: usize = 8;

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

    /// Threads take different inputs. Those that are left when each has the fewest lanes join in teams.
    fn run(&self, plan: &Substitution, inputs: &[SparseVector<F::Element>]) -> Vec<F::Element> {
        let threads = self.threads();
        if threads == 1 {
            return self.field.reduce_rows(plan, self.blocks, inputs);
        }
        let share =
            inputs.len().div_ceil(threads).next_power_of_two().max(FEWEST_LANES).min(self.field.rows_per_pass());
        let team = (threads / inputs.len().div_ceil(share).max(1)).max(1);
        let reduce = |inputs| self.field.reduce_rows_together(plan, self.blocks, inputs, team);
        parallel::map(inputs.chunks(share), reduce).concat()
    }

    /// The outputs for `inputs`.
    pub(super) fn remainders(&self, inputs: &[SparseVector<F::Element>]) -> Result<Vec<SparseVector<F::Element>>> {
        let allowance = sparse::allowance(self.plan(), inputs.len(), inputs.len());
        let reducers =
            sparse::is_worth_trying(self.plan(), inputs.len()).then(|| Reducers::new(self.plan(), self.blocks));
        self.remainders_with(reducers.as_ref(), allowance, inputs)
    }

    /// The same, by `reducers` where that takes no more than the `allowance` for each input.
    pub(super) fn remainders_with(
        &self,
        reducers: Option<&Reducers<'_, F::Element>>,
        allowance: u64,
        inputs: &[SparseVector<F::Element>],
    ) -> Result<Vec<SparseVector<F::Element>>> {
        let mut rows = match reducers {
            Some(reducers) => reducers.remainders(self.field, allowance, inputs, self.threads(), self.threads() > 1),
            None => vec![None; inputs.len()],
        };
        let (left, width) =
            ((0..rows.len()).filter(|&place| rows[place].is_none()).collect::<Vec<_>>(), self.plan().outputs());
        for places in left.chunks(2 * LANES * self.threads()) {
            self.context.charge(0)?;
            let dense = self.dense_remainders(&places.iter().map(|&place| inputs[place].clone()).collect::<Vec<_>>());
            let sparse = parallel::map_if(self.threads() > 1, 0..places.len(), |row| {
                self.sparse(&dense[row * width..][..width])
            });
            places.iter().zip(sparse).for_each(|(&place, row)| rows[place] = Some(row));
        }
        Ok(rows.into_iter().flatten().collect())
    }

    /// The row space, by whichever path is cheaper.
    pub(super) fn row_space(&self, strategy: Strategy, rank: Rank) -> Result<RowSpace<F::Element>> {
        let count = self.matrix.entries.len();
        // The dense path is the cheaper the fewer of the rows it has to reduce.
        let share = if strategy == Strategy::Exact { count } else { count.min(rank.expected() + LANES / 2) };
        if sparse::is_worth_trying(self.plan(), share) {
            let (reducers, rows) = (Reducers::new(self.plan(), self.blocks), (0..count).map(|place| self.row(place)));
            let reducer = reducers.reducer(self.field, sparse::allowance(self.plan(), count, share));
            if let Some(space) = reducer.echelon(rows, rank.most())? {
                return Ok(space);
            }
        }
        self.dense_row_space(strategy, rank)
    }

    /// The row space, by blocks of dense rows.
    pub(super) fn dense_row_space(&self, strategy: Strategy, rank: Rank) -> Result<RowSpace<F::Element>> {
        let count = self.matrix.entries.len();
        let is_small = count <= (rank.expected() + self.probe_count()).next_multiple_of(FEW_ROWS)
            || count as u64 * self.plan().work() < SMALL_WORK;
        let mut echelon = Echelon::new(self.field.clone(), self.plan().outputs());
        let (mut needed, mut certain) = (Vec::new(), true);
        if strategy == Strategy::Exact || is_small {
            needed = self.insert_rows(&mut echelon, rank.most(), &|rows| self.dense_remainders(rows))?;
        } else {
            self.span_by_combinations(&mut echelon, rank)?;
            certain = echelon.pivots().len() == count.min(rank.most());
            if strategy == Strategy::Learning {
                needed = self.spanning_rows(echelon.pivots())?;
            }
        }
        let mut rows =
            parallel::map_if(self.threads() > 1, 0..echelon.pivots().len(), |row| self.sparse(echelon.row(row)));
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
            let batch = (rank - echelon.pivots().len()).max(first).min(widest).next_multiple_of(FEW_ROWS);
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

    pub(super) fn row(&self, place: usize) -> SparseVector<F::Element> {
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
