//! One pass through a plan on several threads.
//!
//! The *level* of an update is one more than the highest level of the updates that change its sources. Updates of one
//! level are independent, and even a matrix of 100,000 rows tends to have fewer than a hundred levels. So the members of a
//! team share each level. Each adds into a vector of its own, and `x` is the sum of those. That sum is formed only for the
//! sources of the next level, and at the end for the outputs.

use std::ops::Range;

use zeroset_traits::{MatrixView, Ring, Substitution, Update};

use super::sums::Sums;
use crate::{PrimeField, parallel};

/// What a target costs beside its multiplications, to load, fold and store it; and what a row costs, to find its factor.
const TARGET_COST: usize = 2;
const ROW_COST: usize = 24;

/// Each member clears a vector and reads all sources. That is small beside so many multiplications for each entry. A pass
/// with shorter rows waits for memory, of which a team needs more.
const WORK_PER_ENTRY: u64 = 64;

/// Finding the levels costs about as much for each target as so many multiplications.
const WORK_PER_TARGET: u64 = 6;

/// The multiplications of a level, for each member, that outweigh the meeting at its end.
const WORK_PER_LEVEL: u64 = 4000;

/// A guess at the number of levels, which spares small plans the search for them.
const USUAL_LEVELS: u64 = 64;

#[derive(Default)]
struct Level<'a> {
    /// Each update, after the cost and the number of rows of those before it.
    updates: Vec<(usize, usize, Update<'a>)>,
    cost: usize,
    /// The source of each row.
    sources: Vec<u32>,
}

/// The updates of a plan by their levels, and the size of the team that shares them.
pub(super) struct Levels<'a> {
    /// A last one has no updates, and the outputs as its sources.
    levels: Vec<Level<'a>>,
    members: usize,
}

impl<'a> Levels<'a> {
    /// For a team of at most so many `threads`; `None` if one thread is about as fast.
    pub(super) fn new(plan: &'a Substitution, threads: usize) -> Option<Self> {
        let members = |levels: u64| {
            let least_work = (WORK_PER_ENTRY * plan.length() as u64).max(WORK_PER_LEVEL * levels);
            Some(threads.min((plan.work() / least_work) as usize)).filter(|&members| members > 1)
        };
        members(USUAL_LEVELS)?;
        if plan.work() < WORK_PER_TARGET * plan.updates().map(|update| update.targets.len() as u64).sum::<u64>() {
            return None;
        }
        let levels = Self::of(plan)?;
        Some(Self { members: members(levels.len() as u64)?, levels })
    }

    /// `None` if there are 2^16 levels.
    fn of(plan: &'a Substitution) -> Option<Vec<Level<'a>>> {
        // For each entry, the first level at which it is final.
        let (mut ready, mut levels) = (vec![0u16; plan.length()], Vec::<Level>::new());
        for update in plan.updates() {
            let own = update.rows.iter().map(|row| ready[row.source as usize]).max().unwrap_or(0);
            let next = own.checked_add(1)?;
            update.targets.iter().for_each(|&target| ready[target as usize] = ready[target as usize].max(next));
            levels.resize_with(levels.len().max(next.into()), Level::default);
            let level = &mut levels[usize::from(own)];
            level.updates.push((level.cost, level.sources.len(), update));
            level.cost += cost(&update);
            level.sources.extend(update.rows.iter().map(|row| row.source));
        }
        levels.push(Level { sources: (0..plan.outputs() as u32).collect(), ..Level::default() });
        Some(levels)
    }

    /// The outputs for the inputs in `first`, with all lanes of one entry after another.
    pub(super) fn run(&self, first: &mut Sums<'_>, blocks: &[MatrixView<'_, u32>]) -> Vec<u32> {
        let (field, width, blank) = (first.field(), first.width(), first.blank());
        let mut others: Vec<_> = (1..self.members).map(|_| None).collect();
        let mut parts = vec![first.residues(&self.levels[0].sources)];
        for pair in self.levels.windows(2) {
            let team = [Ok(&mut *first)].into_iter().chain(others.iter_mut().map(Err)).enumerate();
            parts = parallel::map_if(pair[0].cost as u64 >= WORK_PER_LEVEL, team, |(member, sums)| {
                let sums = sums.unwrap_or_else(|other| other.get_or_insert_with(&blank));
                let (updates, rows) = pair[0].share(member, self.members);
                sums.apply(&updates, blocks, Some(&total(field, &parts, rows.start * width..rows.end * width)));
                sums.residues(&pair[1].sources)
            });
        }
        total(field, &parts, 0..parts[0].len())
    }
}

impl<'a> Level<'a> {
    /// What one of so many `members` does, and the places of its rows. An update at a boundary is cut between targets.
    fn share(&self, member: usize, members: usize) -> (Vec<Update<'a>>, Range<usize>) {
        let [start, end] = [member, member + 1].map(|member| self.cost * member / members);
        let first = self.updates.partition_point(|(before, _, update)| before + cost(update) <= start);
        let last = self.updates.partition_point(|&(before, ..)| before < end).max(first);
        let cut = |&(before, _, mut update): &(usize, usize, Update<'a>)| {
            let whole = cost(&update);
            if before < start || before + whole > end {
                let [from, to] =
                    [start, end].map(|at| at.saturating_sub(before).min(whole) * update.targets.len() / whole);
                (update.targets, update.offset) = (&update.targets[from..to], update.offset + from);
            }
            update
        };
        let [from, to] = [first, last].map(|place| self.updates.get(place).map_or(self.sources.len(), |entry| entry.1));
        (self.updates[first..last].iter().map(cut).collect(), from..to)
    }
}

fn cost(update: &Update<'_>) -> usize {
    (update.rows.len() + TARGET_COST) * update.targets.len() + ROW_COST * update.rows.len()
}

/// The sum of the members' `parts` in a `range`.
fn total(field: &PrimeField, parts: &[Vec<u32>], range: Range<usize>) -> Vec<u32> {
    let mut total = parts[0][range.clone()].to_vec();
    parts[1..].iter().for_each(|part| field.add_scaled(&mut total, &1, &part[range.clone()]));
    total
}
