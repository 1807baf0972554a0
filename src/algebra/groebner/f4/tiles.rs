//! Cuts the rows of a matrix into *tiles*, and lists those in the order in which they run.
//!
//! The rows of a group have the same columns, but each begins at its own place. A tile is a rectangle in that staircase,
//! so it is one small matrix product.

use zeroset_impls::parallel;
use zeroset_traits::{Substitution, UpdateRow};

use super::columns::{Group, Multiple, REDUCER, Share};
use super::skeleton::{Element, Skeleton};

/// The entries of the vector whose tiles are listed by one task. Their list stays in the cache.
const PART_ENTRIES: usize = 1 << 10;

#[derive(Clone, Copy)]
struct Row {
    group: Group,
    is_reducer: bool,
    element: Element,
    source: u32,
}

#[derive(Clone, Copy, Default)]
struct Tile<'a> {
    rows: &'a [Row],
    /// The columns, from the place where the last row begins.
    targets: &'a [u32],
    /// That of the last row. The tile runs when it is final, which is before any of its targets is read. No other tile
    /// has the same.
    source: u32,
}

/// The plan of the rows in `shares`, for a vector of this `length`. `entries` gives the entry of each column. The weights
/// of the rows to reduce follow the `outputs`.
pub(super) fn plan(
    skeleton: &Skeleton,
    shares: &[Share],
    entries: &[u32],
    outputs: usize,
    length: usize,
) -> Substitution {
    let (is_shared, parts) = (shares.len() > 1, (length - outputs).div_ceil(PART_ENTRIES));
    let rows = parallel::map_if(is_shared, shares, |share| {
        let row = |&(group, Multiple { element, lead, place }): &(Group, Multiple)| Row {
            group,
            is_reducer: place == REDUCER,
            element: skeleton.element(element),
            source: if place == REDUCER { entries[lead as usize] } else { outputs as u32 + place },
        };
        by_group(share.rows.iter().map(row).collect())
    });
    let tiles = parallel::map_if(is_shared, shares.iter().zip(&rows), |(share, rows)| {
        let mut by_part = vec![Vec::new(); parts];
        for rows in rows.chunk_by(|a, b| (a.group, a.is_reducer) == (b.group, b.is_reducer)) {
            let targets = share.targets(rows[0].group, skeleton.support_length(rows[0].element.family));
            cover(rows, targets, &mut |tile| by_part[(tile.source as usize - outputs) / PART_ENTRIES].push(tile));
        }
        by_part
    });
    let parts = parallel::map_if(is_shared, 0..parts, |part| {
        let first = outputs + part * PART_ENTRIES;
        let mut ordered = vec![Tile::default(); PART_ENTRIES.min(length - first)];
        tiles.iter().flat_map(|by_part| &by_part[part]).for_each(|tile| ordered[tile.source as usize - first] = *tile);
        ordered.retain(|tile| !tile.targets.is_empty());
        listed(&ordered, entries, outputs, length)
    });
    let mut plan = Substitution::new(length, outputs, Vec::new());
    parts.into_iter().for_each(|part| plan.append(part));
    plan
}

/// The plan that runs `tiles` in their order. It has their targets in that order too, so that a pass streams through them.
fn listed(tiles: &[Tile<'_>], entries: &[u32], outputs: usize, length: usize) -> Substitution {
    // The tiles lie all over the memory. Read in a short loop first, their cache misses overlap.
    let read = |tile: &Tile<'_>| {
        tile.rows[0].source
            ^ tile.targets[0]
            ^ tile.targets[tile.targets.len() - 1]
            ^ tile.targets[tile.targets.len() / 2]
    };
    std::hint::black_box(tiles.iter().map(read).fold(0, |all, word| all ^ word));
    let mut targets = Vec::with_capacity(tiles.iter().map(|tile| tile.targets.len()).sum());
    tiles.iter().for_each(|tile| targets.extend(tile.targets.iter().map(|&column| entries[column as usize])));
    let (mut plan, mut end) = (Substitution::new(length, outputs, targets), 0);
    for Tile { rows, targets, .. } in tiles {
        let Element { family, start, .. } = rows[rows.len() - 1].element;
        let rows = rows.iter().map(|row| UpdateRow { source: row.source, index: row.element.index });
        plan.push(family, start, rows, end..end + targets.len());
        end += targets.len();
    }
    plan
}

/// Brings the rows of each group together: those to reduce and then the reducers, each in the order of their family.
fn by_group(mut rows: Vec<Row>) -> Vec<Row> {
    rows.sort_unstable_by_key(|row| u64::from(row.group.list) << 32 | u64::from(row.group.start));
    for group in rows.chunk_by_mut(|a, b| a.group == b.group) {
        group.sort_unstable_by_key(|row| u64::from(row.is_reducer) << 32 | u64::from(row.element.index));
    }
    rows
}

/// Covers the staircase of `rows`, whose starts increase, up to the end of `targets` with tiles.
fn cover<'a>(rows: &'a [Row], targets: &'a [u32], add: &mut impl FnMut(Tile<'a>)) {
    let Some(last) = rows.last() else { return };
    let (before, own) = targets.split_at(last.element.start as usize);
    add(Tile { rows, targets: own, source: last.source });
    let longer = &rows[..rows.partition_point(|row| row.element.start < last.element.start)];
    if !longer.is_empty() {
        let (upper, lower) = longer.split_at(longer.len() / 2);
        cover(upper, before, add);
        cover(lower, before, add);
    }
}
