//! Reduction of one row at a time, which wins where each row meets few reducers.
//!
//! How many it meets cannot be foreseen. So each row earns what it would cost on the dense path, the reducer spends from
//! that credit, and it gives up when the credit runs out.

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

/// Runs a plan on sparse vectors, and gives up as soon as blocks of dense rows would be faster.
pub(super) struct SparseReducer<'a, F: Field> {
    plan: &'a Substitution,
    blocks: &'a [MatrixView<'a, F::Element>],
    /// For each source, the first of its uses; each use is an update, a row of its block, and the next use.
    first_use: Vec<u32>,
    uses: Vec<[u32; 3]>,
    x: Scatter<'a, F>,
    /// The multiplications that a row costs on the dense path, and those that may still be spent.
    allowance: u64,
    credit: u64,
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

impl<'a, F: Field> SparseReducer<'a, F> {
    /// For `rows` inputs, of which the dense path would reduce `share`. `None` where even trying would not pay.
    pub(super) fn new(
        field: &'a F,
        plan: &'a Substitution,
        blocks: &'a [MatrixView<'a, F::Element>],
        rows: usize,
        share: usize,
    ) -> Option<Self> {
        let (length, echelon) = (plan.length() as u64, (share.min(plan.outputs()) * plan.outputs()) as u64);
        // Vector instructions make a term of a whole pass cost half a sparse multiplication, and an entry of the
        // echelon form a quarter.
        let pass = plan.work() / 2 + ENTRY_COST * length + echelon / 4;
        let has_long_rows = plan.work() > LONG_ROW * (plan.length() - plan.outputs()) as u64;
        let is_wide = TERMS_PER_COLUMN * plan.outputs() as u64 > plan.work();
        let takes_one_pass = (share as u64) < ROWS_PER_PASS && length > FREE_CREDIT;
        if plan.work() > FREE_CREDIT && !is_wide && (has_long_rows || takes_one_pass) {
            return None;
        }
        let (mut first_use, mut uses) = (vec![NONE; plan.length()], Vec::new());
        for (number, update) in (0..).zip(plan.updates()) {
            for row in update.rows {
                let next = std::mem::replace(&mut first_use[row.source as usize], uses.len() as u32);
                uses.push([number, row.index, next]);
            }
        }
        let allowance = pass * share as u64 / (ROWS_PER_PASS * rows.max(1) as u64);
        let [touched, summary] = [64, 4096].map(|entries| vec![0; plan.length().div_ceil(entries)]);
        let x = Scatter { field, values: vec![field.zero(); plan.length()], touched, summary };
        Some(Self { plan, blocks, first_use, uses, x, allowance, credit: ROWS_IN_ADVANCE * allowance + FREE_CREDIT })
    }

    /// The outputs of the plan for `input`, reduced by the monic rows that `pivot` gives for their first columns.
    pub(super) fn reduce<'p>(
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
        let mut start = self.plan.outputs();
        while let Some((source, value)) = self.x.take(start) {
            let (factor, mut next) = (field.neg(&value), self.first_use[source]);
            while let Some(&[update, index, after]) = self.uses.get(next as usize) {
                let update = self.plan.update(update as usize);
                self.credit = self.credit.checked_sub(update.targets.len() as u64 + LOOKUP_COST)?;
                for (&target, c) in
                    update.targets.iter().zip(&self.blocks[update.block].row(index as usize)[update.offset..])
                {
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

    /// The reduced echelon form of the outputs for `inputs`, which has at most `rank` rows; `None` if the dense path
    /// should take over.
    pub(super) fn echelon(
        mut self,
        inputs: impl Iterator<Item = SparseVector<F::Element>>,
        rank: usize,
    ) -> Result<Option<RowSpace<F::Element>>> {
        let field = self.x.field;
        let (mut pivots, mut needed) = (vec![None; self.plan.outputs()], Vec::new());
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
