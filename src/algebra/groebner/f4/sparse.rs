//! Reduction of one row at a time, which wins where each row meets few reducers.
//!
//! How many it meets cannot be foreseen. So each row earns what it would cost on the dense path, the reducer spends from
//! that credit, and it gives up when the credit runs out.

use zeroset_impls::parallel;
use zeroset_traits::{Field, Guarantee, MatrixView, Result, SparseVector, Substitution};

use super::row_space::RowSpace;

/// A dense vector that knows which entries were touched.
struct Scatter<'a, F: Field> {
    field: &'a F,
    values: Vec<F::Element>,
    /// A bit for each entry, and one for each word of those that may have any.
    touched: Vec<u64>,
    summary: Vec<u64>,
}

impl<F: Field> Scatter<'_, F> {
    #[inline]
    fn entry(&mut self, position: u32) -> &mut F::Element {
        self.touched[position as usize / 64] |= 1 << (position % 64);
        self.summary[position as usize / 4096] |= 1 << (position / 64 % 64);
        &mut self.values[position as usize]
    }

    /// The first word of `touched` from `word` on that may have a bit.
    fn next_word(&self, mut word: usize) -> Option<usize> {
        loop {
            match self.summary.get(word / 64)? >> (word % 64) {
                0 => word = (word / 64 + 1) * 64,
                pending => return Some(word + pending.trailing_zeros() as usize),
            }
        }
    }

    /// Removes the first nonzero entry from `start` on.
    fn take(&mut self, mut start: usize) -> Option<(usize, F::Element)> {
        loop {
            let pending = self.touched.get(start / 64)? >> (start % 64);
            if pending == 0 {
                if self.touched[start / 64] == 0 {
                    self.summary[start / 4096] &= !(1 << (start / 64 % 64));
                }
                start = 64 * self.next_word(start / 64 + 1)?;
                continue;
            }
            start += pending.trailing_zeros() as usize;
            self.touched[start / 64] ^= 1 << (start % 64);
            if !self.field.is_zero(&self.values[start]) {
                return Some((start, std::mem::replace(&mut self.values[start], self.field.zero())));
            }
        }
    }
}

const NONE: u32 = u32::MAX;

/// The multiplications that setting up the dense path is worth.
const FREE_CREDIT: u64 = 1000;

/// The mean length of a reducer above which the dense path wins.
const LONG_ROW: u64 = 100;

/// The rows that one pass of the dense path reduces.
const ROWS_PER_PASS: u64 = 32;

/// What a dense pass spends on each entry of its vector, to clear, reduce and read it, in sparse multiplications.
const ENTRY_COST: u64 = 12;

/// Where reducers have fewer than this many terms for each free column, the dense path would mostly scan zeros.
const TERMS_PER_COLUMN: u64 = 8;

/// The first rows may cost more than the mean, so the credit starts with the allowance of this many.
const ROWS_IN_ADVANCE: u64 = 8;

/// The multiplications that finding a reducer is worth.
const LOOKUP_COST: u64 = 4;

/// The terms of a reducer, on average.
pub(super) fn mean_length(plan: &Substitution) -> u64 {
    plan.work() / (plan.length() - plan.outputs()).max(1) as u64
}

/// Whether this path has a chance, where the dense one would reduce `share` rows.
pub(super) fn is_worth_trying(plan: &Substitution, share: usize) -> bool {
    let is_wide = TERMS_PER_COLUMN * plan.outputs() as u64 > plan.work();
    let takes_one_pass = (share as u64) < ROWS_PER_PASS && plan.length() as u64 > FREE_CREDIT;
    plan.work() <= FREE_CREDIT || is_wide || !(mean_length(plan) > LONG_ROW || takes_one_pass)
}

/// The multiplications that each of so many `rows` costs on the dense path, which reduces `share` of them.
pub(super) fn allowance(plan: &Substitution, rows: usize, share: usize) -> u64 {
    let (length, echelon) = (plan.length() as u64, (share.min(plan.outputs()) * plan.outputs()) as u64);
    // Vector instructions make a term of a whole pass cost half a sparse multiplication, and an entry of the echelon
    // form a quarter.
    let pass = plan.work() / 2 + ENTRY_COST * length + echelon / 4;
    pass * share as u64 / (ROWS_PER_PASS * rows.max(1) as u64)
}

/// The rows of a plan by their sources.
pub(super) struct Reducers<'a, E> {
    plan: &'a Substitution,
    /// For each source, the first of its uses; each use is some targets, their coefficients, and the next use.
    first_use: Vec<u32>,
    uses: Vec<(&'a [u32], &'a [E], u32)>,
}

impl<'a, E: Clone + Send + Sync> Reducers<'a, E> {
    pub(super) fn new(plan: &'a Substitution, blocks: &[MatrixView<'a, E>]) -> Self {
        let (mut first_use, mut uses) = (vec![NONE; plan.length()], Vec::new());
        plan.updates().for_each(|update| {
            for row in update.rows {
                let next = std::mem::replace(&mut first_use[row.source as usize], uses.len() as u32);
                uses.push((update.targets, &blocks[update.block].row(row.index as usize)[update.offset..], next));
            }
        });
        Self { plan, first_use, uses }
    }

    /// A reducer that may spend this `allowance` on each row.
    pub(super) fn reducer<F: Field<Element = E>>(&'a self, field: &'a F, allowance: u64) -> SparseReducer<'a, F> {
        let [touched, summary] = [64, 4096].map(|entries| vec![0; self.plan.length().div_ceil(entries)]);
        let x = Scatter { field, values: vec![field.zero(); self.plan.length()], touched, summary };
        SparseReducer { reducers: self, x, allowance, credit: ROWS_IN_ADVANCE * allowance + FREE_CREDIT }
    }

    /// The outputs for `inputs`, but for those at which the `allowance` of one of the `tasks` has run out.
    pub(super) fn remainders<F: Field<Element = E>>(
        &self,
        field: &F,
        allowance: u64,
        inputs: &[SparseVector<E>],
        tasks: usize,
        is_parallel: bool,
    ) -> Vec<Option<SparseVector<E>>> {
        // Neighbours are alike in cost, so they are dealt to the tasks like cards.
        let tasks = tasks.min(inputs.len()).max(1);
        let mut parts = parallel::map_if(is_parallel, 0..tasks, |task| {
            let (mut reducer, own) = (self.reducer(field, allowance), inputs.iter().skip(task).step_by(tasks));
            own.map_while(|input| reducer.reduce(input, |_| None)).collect::<Vec<_>>().into_iter()
        });
        (0..inputs.len()).map(|place| parts[place % tasks].next()).collect()
    }
}

/// Runs a plan on sparse vectors, and gives up as soon as blocks of dense rows would be faster.
pub(super) struct SparseReducer<'a, F: Field> {
    reducers: &'a Reducers<'a, F::Element>,
    x: Scatter<'a, F>,
    /// The multiplications that a row costs on the dense path, and those that may still be spent.
    allowance: u64,
    credit: u64,
}

/// An echelon form that is not reduced yet.
struct Triangle<E> {
    /// For each column, the monic row that begins there.
    pivots: Vec<Option<SparseVector<E>>>,
    /// The places of the independent inputs.
    needed: Vec<usize>,
}

impl<F: Field> SparseReducer<'_, F> {
    /// The outputs of the plan for `input`, reduced by the monic rows that `pivot` gives for their first columns.
    fn reduce<'p>(
        &mut self,
        input: &[(u32, F::Element)],
        pivot: impl Fn(usize) -> Option<&'p SparseVector<F::Element>>,
    ) -> Option<SparseVector<F::Element>>
    where
        F::Element: 'p,
    {
        let field = self.x.field;
        self.credit += self.allowance;
        input.iter().for_each(|(position, value)| field.add_assign(self.x.entry(*position), value));
        let mut start = self.reducers.plan.outputs();
        while let Some((source, value)) = self.x.take(start) {
            let (factor, mut next) = (field.neg(&value), self.reducers.first_use[source]);
            while let Some(&(targets, coefficients, after)) = self.reducers.uses.get(next as usize) {
                self.credit = self.credit.checked_sub(targets.len() as u64 + LOOKUP_COST)?;
                for (&target, c) in targets.iter().zip(coefficients) {
                    field.add_product(self.x.entry(target), &factor, c);
                }
                next = after;
            }
            start = source;
        }
        let mut remainder = SparseVector::new();
        start = 0;
        while let Some((column, value)) = self.x.take(start) {
            if let Some(row) = pivot(column) {
                self.credit = self.credit.checked_sub(row.len() as u64)?;
                let factor = field.neg(&value);
                row[1..].iter().for_each(|(target, c)| field.add_product(self.x.entry(*target), &factor, c));
            } else {
                remainder.push((column as u32, value));
            }
            start = column;
        }
        Some(remainder)
    }

    /// That of the outputs for `inputs`, which has at most `rank` rows; `None` if the dense path should take over.
    fn triangulate(
        &mut self,
        inputs: &mut dyn Iterator<Item = SparseVector<F::Element>>,
        rank: usize,
    ) -> Result<Option<Triangle<F::Element>>> {
        let field = self.x.field;
        let (mut pivots, mut needed) = (vec![None; self.reducers.plan.outputs()], Vec::new());
        for (place, input) in inputs.enumerate() {
            let Some(mut row) = self.reduce(&input, |column| pivots[column].as_ref()) else { return Ok(None) };
            let Some((lead, leading)) = row.first() else { continue };
            let (lead, inverse) = (*lead as usize, field.invert(leading)?);
            row.iter_mut().for_each(|(_, value)| *value = field.mul(value, &inverse));
            pivots[lead] = Some(row);
            needed.push(place);
            if needed.len() == rank {
                break;
            }
        }
        Ok(Some(Triangle { pivots, needed }))
    }

    /// The places of the independent `inputs`, up to this `rank`.
    pub(super) fn independent(
        mut self,
        mut inputs: impl Iterator<Item = SparseVector<F::Element>>,
        rank: usize,
    ) -> Result<Option<Vec<usize>>> {
        Ok(self.triangulate(&mut inputs, rank)?.map(|triangle| triangle.needed))
    }

    /// The reduced echelon form of the outputs for `inputs`, up to this `rank`.
    pub(super) fn echelon(
        mut self,
        mut inputs: impl Iterator<Item = SparseVector<F::Element>>,
        rank: usize,
    ) -> Result<Option<RowSpace<F::Element>>> {
        let Some(Triangle { mut pivots, needed }) = self.triangulate(&mut inputs, rank)? else { return Ok(None) };
        for lead in (0..pivots.len()).rev() {
            let Some(mut row) = pivots[lead].take() else { continue };
            if row.iter().any(|(column, _)| pivots[*column as usize].is_some()) {
                let Some(reduced) = self.reduce(&row, |column| pivots[column].as_ref()) else { return Ok(None) };
                row = reduced;
            }
            pivots[lead] = Some(row);
        }
        Ok(Some(RowSpace {
            rows: pivots.into_iter().flatten().collect(),
            needed,
            guarantee: Guarantee::Proved,
            dense: false,
        }))
    }
}
