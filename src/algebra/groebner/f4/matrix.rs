//! Symbolic preprocessing: from the rows to reduce to the plan of their reduction.
//!
//! 1. Each monomial of a row becomes a column.
//! 2. A column that a leading monomial divides gets a *reducer*, that multiple of a basis element, whose monomials
//!    become columns in turn.
//! 3. Columns are sorted. Multiples of one family by one monomial share their columns, so they are cut into rectangular
//!    *tiles*, each of which is one small matrix product.

use std::ops::Range;
use std::sync::atomic::AtomicU32;

use zeroset_impls::parallel;
use zeroset_traits::{Context, Error, Substitution, UpdateRow};

use super::Fault;
use super::columns::{Columns, Group};
use super::packing::{Overflow, Packing};
use super::pairs::Multiples;
use super::skeleton::{Element, Skeleton};
use super::table::Table;

/// The most columns of a matrix, and the most entries of its column lists.
const LIMIT: usize = 1 << 30;

/// For each thread, the columns whose reducers are sought together. More would leave the cache.
const BATCH_COLUMNS: usize = 512;

/// For each further thread, the products that are looked up together. Those whose columns the same batch adds are looked
/// up twice, so a single thread takes one row at a time.
const BATCH_PRODUCTS: usize = 1 << 15;

/// The columns or targets that are worth a task of their own, to be sorted or numbered anew.
const TASK_ENTRIES: usize = 1 << 15;

/// The counted work of a matrix, however small.
const SETUP_WORK: u64 = 1500;

/// The counted work of a column. A term of a reducer costs one unit for each `ROWS_PER_UNIT` rows, in vector lanes.
const COLUMN_WORK: u64 = 20;
const ROWS_PER_UNIT: u64 = 4;

/// The sparsity of a Macaulay matrix.
///
/// The entries of the plan's vector are the *free* columns, which no leading monomial divides; then a weight for each
/// row to reduce; then the columns that have a reducer. Columns of each kind decrease. A last entry takes the
/// zeros of unused places.
#[derive(Debug)]
pub(super) struct Macaulay {
    pub(super) plan: Substitution,
    /// The packed monomials of the free columns.
    pub(super) free: Vec<u64>,
    /// The entry of each row's leading monomial, then that of each further monomial asked for.
    pub(super) entries: Vec<u32>,
}

#[derive(Clone, Copy)]
struct Row {
    group: u32,
    /// At first the number of a column or of a row to reduce, later an entry of the vector.
    source: u32,
    index: u32,
    start: u32,
}

impl Macaulay {
    /// The matrix that reduces `rows`, and any combination of the packed `monomials`, modulo the minimal basis.
    pub(super) fn new(
        skeleton: &Skeleton,
        rows: &Multiples,
        monomials: &[u64],
        context: &Context,
    ) -> Result<Self, Fault> {
        let (mut columns, threads) = (Columns::new(skeleton), rayon::current_num_threads());
        let asked = rows.iter().map(|row| &row.1[..]).chain(monomials.chunks_exact(skeleton.packing.words()));
        let asked: Vec<_> = asked.map(|monomial| columns.table.insert(monomial)).collect();
        let row = |columns: &mut Columns, element: u32, source: u32| {
            if columns.waiting() > BATCH_PRODUCTS * (threads - 1) {
                columns.flush();
            }
            let Element { index, start, .. } = skeleton.element(element);
            Row { group: columns.add_row(element, source), source, index, start }
        };
        let rows = (0..).zip(rows.iter().zip(&asked));
        let rows = rows.map(|(source, (own, &lead))| Row { source, ..row(&mut columns, own.0, lead) }).collect();

        let (mut reducers, mut done) = (Vec::new(), 0);
        while done < columns.table.len() || columns.waiting() > 0 {
            // The number of batches depends on the threads, so they are not counted.
            context.charge(0)?;
            if done == columns.table.len() {
                columns.flush();
            }
            let batch = done..columns.table.len().min(done + BATCH_COLUMNS * threads);
            done = batch.end;
            for (element, column) in reducers_of(skeleton, &columns.table, batch)? {
                reducers.push(row(&mut columns, element, column));
            }
            if columns.targets.len() >= LIMIT {
                return Err(Error::limit("a matrix of F4 has more than 2^30 column indices").into());
            }
        }
        Ok(Self::assemble(&skeleton.packing, columns, [rows, reducers], asked))
    }

    /// The work of reducing so many rows, in the units of a budget.
    pub(super) fn work(&self, rows: usize) -> u64 {
        let echelon = (rows.min(self.plan.outputs()) * self.plan.outputs()) as u64;
        let passes = (rows as u64).div_ceil(ROWS_PER_UNIT);
        SETUP_WORK + COLUMN_WORK * self.plan.length() as u64 + passes * (self.plan.work() + echelon)
    }

    /// Sorts the columns, and cuts the `rows` to reduce and the `reducers` into tiles.
    fn assemble(
        packing: &Packing,
        columns: Columns,
        [mut rows, mut reducers]: [Vec<Row>; 2],
        mut asked: Vec<u32>,
    ) -> Self {
        let Columns { table, groups, targets, .. } = columns;
        let mut reducible = vec![false; table.len()];
        reducers.iter().for_each(|row| reducible[row.source as usize] = true);
        let outputs = table.len() - reducers.len();
        let (mut entries, mut free) = (vec![0; table.len()], Vec::new());
        let mut next = [0, (outputs + rows.len()) as u32];
        for column in decreasing(packing, &table) {
            let kind = usize::from(reducible[column as usize]);
            entries[column as usize] = next[kind];
            next[kind] += 1;
            if kind == 0 {
                free.extend_from_slice(table.key(column));
            }
        }
        let sink = (table.len() + rows.len()) as u32;
        let renumber = |column: &mut u32| *column = entries.get(*column as usize).copied().unwrap_or(sink);
        asked.iter_mut().chain(reducers.iter_mut().map(|row| &mut row.source)).for_each(renumber);
        let mut targets: Vec<_> = targets.into_iter().map(AtomicU32::into_inner).collect();
        parallel::map(targets.chunks_mut(TASK_ENTRIES), |targets| targets.iter_mut().for_each(renumber));
        rows.iter_mut().for_each(|row| row.source += outputs as u32);

        let mut plan = Substitution::new(sink as usize + 1, outputs, targets);
        for rows in [&mut rows, &mut reducers] {
            rows.sort_unstable_by_key(|row| (row.group, row.index));
            let mut tiles = Vec::with_capacity(rows.len());
            for group in rows.chunk_by(|a, b| a.group == b.group) {
                tile(group, groups[group[0].group as usize].targets.len(), &mut tiles);
            }
            // A tile runs when its last source is final, which is before any of its targets is read.
            tiles.sort_unstable_by_key(|(rows, _)| rows[rows.len() - 1].source);
            for (rows, part) in tiles {
                let Group { family, targets: Range { start: base, .. } } = groups[rows[0].group as usize];
                let rows = rows.iter().map(|row| UpdateRow { source: row.source, index: row.index });
                plan.push(family, part.start as u32, rows, base + part.start..base + part.end);
            }
        }
        Macaulay { plan, free, entries: asked }
    }
}

/// The reducer of each of these `columns` that has one, with the column.
fn reducers_of(skeleton: &Skeleton, table: &Table, columns: Range<usize>) -> Result<Vec<(u32, u32)>, Overflow> {
    let search = |first: usize| {
        let mut found = Vec::new();
        for column in (first..columns.end).take(BATCH_COLUMNS).map(|column| column as u32) {
            skeleton.packing.check(table.key(column))?;
            found.extend(skeleton.reducer(table.key(column)).map(|element| (element, column)));
        }
        Ok(found)
    };
    if columns.len() <= BATCH_COLUMNS {
        return search(columns.start);
    }
    Ok(parallel::map(columns.clone().step_by(BATCH_COLUMNS), search)
        .into_iter()
        .collect::<Result<Vec<_>, _>>()?
        .concat())
}

/// The numbers of the monomials in `table`, from the greatest on.
fn decreasing(packing: &Packing, table: &Table) -> impl Iterator<Item = u32> + use<> {
    let mut sorted: Vec<_> = (0..table.len() as u32).map(|column| (0, column)).collect();
    sort_from_word(0, &mut sorted, packing, table);
    sorted.into_iter().map(|(_, column)| column)
}

/// A column after the word by which it is sorted.
type Keyed = (u64, u32);

/// Sorts columns whose monomials agree before this `word`. Each gets that word beside it, so no comparison leaves the list.
fn sort_from_word(word: usize, columns: &mut [Keyed], packing: &Packing, table: &Table) {
    for (key, column) in columns.iter_mut() {
        *key = !packing.key(table.key(*column)).nth(word).unwrap_or(0);
    }
    let sort = |part: &mut [Keyed]| {
        part.sort_unstable_by_key(|entry| entry.0);
        let ties = part.chunk_by_mut(|a, b| a.0 == b.0).filter(|ties| ties.len() > 1);
        ties.for_each(|ties| sort_from_word(word + 1, ties, packing, table));
    };
    in_parts(columns, rayon::current_num_threads(), &sort);
}

/// Runs `sort` on ranges of the keys, one for each of so many `threads`.
fn in_parts(columns: &mut [Keyed], threads: usize, sort: &(dyn Fn(&mut [Keyed]) + Sync)) {
    if threads < 2 || columns.len() < TASK_ENTRIES / 4 {
        return sort(columns);
    }
    let (pivot, mut below) = (columns[columns.len() / 2].0, 0);
    for place in 0..columns.len() {
        columns.swap(below, place);
        below += usize::from(columns[below].0 < pivot);
    }
    let (lower, upper) = columns.split_at_mut(below);
    parallel::join(|| in_parts(lower, threads - 1, sort), || in_parts(upper, threads - 1, sort));
}

/// Covers the staircase of `rows`, whose starts increase, up to place `end` of the support with rectangles.
fn tile<'a>(rows: &'a [Row], end: usize, tiles: &mut Vec<(&'a [Row], Range<usize>)>) {
    let Some(last) = rows.last() else { return };
    tiles.push((rows, last.start as usize..end));
    let longer = &rows[..rows.partition_point(|row| row.start < last.start)];
    let (upper, lower) = longer.split_at(longer.len() / 2);
    tile(upper, last.start as usize, tiles);
    tile(lower, last.start as usize, tiles);
}
