//! The row space from the *top* of a matrix, the columns of the highest degree.
//!
//! In a sparse system most terms have lower degrees, so the top of all rows costs less than the whole of a few. If the tops
//! reach the bound on the rank, they show which combinations of rows are the new elements. Only those are reduced in
//! full, each on its own, and they stay as sparse as they are.

use zeroset_impls::parallel;
use zeroset_traits::{Field, Result, Substitution, Update};

use super::elimination::{Elimination, FEW_ROWS};
use super::row_space::{Rank, RowSpace};
use super::slice::from_updates;
use super::sparse::{self, Reducers};

/// The mean length of a reducer above which dense passes win all the same.
const LONG_ROW: u64 = 200;

/// The tops of so many rows make a task, up to the most tasks. Each may give up, so their number does not follow the
/// threads.
const TASK_ROWS: usize = 256;
const MOST_TASKS: usize = 16;

impl<F: Field> Elimination<'_, F> {
    /// `None` if the top does not decide the row space, or another path is cheaper.
    pub(super) fn row_space_from_top(&self, rank: Rank) -> Result<Option<RowSpace<F::Element>>> {
        let (count, plan, top) = (self.matrix.entries.len(), self.plan(), self.matrix.top[0]);
        let Rank::AtMost(rank) = rank else { return Ok(None) };
        let saves_half = 2 * rank <= count && 2 * top <= plan.outputs();
        if !saves_half || !(FEW_ROWS..=top).contains(&rank) || sparse::mean_length(plan) > LONG_ROW {
            return Ok(None);
        }
        let (found, reducers) = parallel::join_if(
            self.threads() > 1,
            || self.combinations_from_top(rank),
            || Reducers::new(plan, self.blocks),
        );
        let Some(mut space) = found? else { return Ok(None) };
        space.rows = self.remainders_with(Some(&reducers), sparse::allowance(plan, rank, rank), &space.rows)?;
        Ok(Some(space))
    }

    /// A row space that has, in place of each row, the input whose remainder it is. `None` unless the top has this `rank`.
    fn combinations_from_top(&self, rank: usize) -> Result<Option<RowSpace<F::Element>>> {
        let (count, top, plan) = (self.matrix.entries.len(), self.matrix.top[0], self.top_plan());
        let (allowance, rows) = (sparse::allowance(self.plan(), count, rank), (0..count).map(|place| self.row(place)));
        let tasks = (count / TASK_ROWS).clamp(1, MOST_TASKS);
        let tops = Reducers::new(&plan, self.blocks).remainders(
            self.field,
            allowance,
            &rows.collect::<Vec<_>>(),
            tasks,
            self.threads() > 1,
        );
        let Some(tops) = tops.into_iter().collect::<Option<Vec<_>>>() else { return Ok(None) };

        let wide = Substitution::new(top + rank, top + rank, Vec::new());
        let none = Reducers::new(&wide, self.blocks);
        let needed = none.reducer(self.field, allowance).independent(tops.iter().cloned(), rank)?;
        let Some(needed) = needed.filter(|needed| needed.len() == rank) else { return Ok(None) };

        // Beside an identity matrix, the echelon form of the tops shows how each of its rows is combined.
        let augmented = (top as u32..)
            .zip(&needed)
            .map(|(column, &place)| [&tops[place][..], &[(column, self.field.one())]].concat());
        let space = none.reducer(self.field, sparse::allowance(self.plan(), rank, rank)).echelon(augmented, rank)?;
        let Some(mut space) = space else { return Ok(None) };
        for row in &mut space.rows {
            let weights =
                row.iter().filter_map(|(column, weight)| Some(((*column as usize).checked_sub(top)?, weight)));
            *row = weights.flat_map(|(k, weight)| self.weighted(needed[k], weight.clone())).collect();
        }
        Ok(Some(RowSpace { needed, ..space }))
    }

    /// The plan whose outputs are the free columns of the top.
    fn top_plan(&self) -> Substitution {
        let (plan, [free, reducible]) = (self.plan(), self.matrix.top);
        let (end, sink) = (plan.outputs() + self.matrix.entries.len() + reducible, plan.length() - 1);
        let is_lower =
            |&target: &u32| [free..plan.outputs(), end..sink].iter().any(|lower| lower.contains(&(target as usize)));
        let is_top = |update: &Update<'_>| update.rows.iter().all(|row| (row.source as usize) < end);
        let mut updates: Vec<_> = plan.updates().take_while(is_top).collect();
        for Update { targets, .. } in &mut updates {
            *targets = &targets[..targets.iter().position(is_lower).unwrap_or(targets.len())];
        }
        from_updates(end + 1, free, &updates)
    }
}
