//! Symbolic preprocessing: from the rows to reduce to the plan of their reduction.
//!
//! 1. Each monomial of a row becomes a column.
//! 2. A column that a leading monomial divides gets a *reducer*, that multiple of a basis element, whose monomials
//!    become columns in turn.
//! 3. Columns are sorted. Multiples of one family by one monomial share their columns, so they are cut into rectangular
//!    *tiles*, each of which is one small matrix product.

use std::cmp::Reverse;
use std::ops::Range;

use zeroset_traits::{Context, Error, Substitution, UpdateRow};

use super::pairs::Multiples;
use super::skeleton::Skeleton;
use super::table::Table;
use super::{Fault, bits};

/// The most columns of a matrix, and the most entries of its column lists.
const LIMIT: usize = 1 << 30;

/// The column of a place in a support where no row of the group has a term.
const UNUSED: u32 = u32::MAX;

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

/// The multiples of one family by one monomial.
struct Group {
    family: u32,
    /// Where the columns of the support are in the list of all targets.
    targets: Range<usize>,
}

#[derive(Clone, Copy)]
struct Row {
    group: u32,
    /// At first the number of a column or of a row to reduce, later an entry of the vector.
    source: u32,
    index: u32,
    start: u32,
}

struct Builder<'a> {
    skeleton: &'a Skeleton,
    columns: Table,
    /// The multiplier and the family of each group that may have several rows; its number and its start in `known`.
    shared_keys: Table,
    shared_groups: Vec<(u32, usize)>,
    /// For each such group, the places in the support where some row has a term, as bits. Only those become columns.
    known: Vec<u64>,
    groups: Vec<Group>,
    targets: Vec<u32>,
    key: Vec<u64>,
    places: Vec<u32>,
}

impl Macaulay {
    /// The matrix that reduces `rows`, and any combination of the packed `monomials`, modulo the minimal basis.
    pub(super) fn new(
        skeleton: &Skeleton,
        rows: &Multiples,
        monomials: &[u64],
        context: &Context,
    ) -> Result<Self, Fault> {
        let words = skeleton.packing.words();
        let (columns, shared_keys) = (Table::new(words), Table::new(words + 1));
        let mut builder = Builder {
            skeleton,
            columns,
            shared_keys,
            shared_groups: Vec::new(),
            groups: Vec::new(),
            targets: Vec::new(),
            key: Vec::new(),
            known: Vec::new(),
            places: Vec::new(),
        };
        let asked = rows.iter().map(|row| &row.1[..]).chain(monomials.chunks_exact(words));
        let asked: Vec<_> = asked.map(|monomial| builder.columns.insert(monomial)).collect();
        let rows =
            (0..).zip(rows.iter().zip(&asked)).map(|(source, (row, &lead))| Row { source, ..builder.row(row.0, lead) });
        let rows = rows.collect();

        let (mut reducers, mut column) = (Vec::new(), 0);
        while (column as usize) < builder.columns.len() {
            skeleton.packing.check(builder.columns.key(column))?;
            if let Some(element) = skeleton.reducer(builder.columns.key(column)) {
                reducers.push(builder.row(element, column));
            }
            column += 1;
            if builder.targets.len() >= LIMIT {
                return Err(Error::limit("a matrix of F4 has more than 2^30 column indices").into());
            }
            if column % 1024 == 0 {
                context.proceed()?;
            }
        }
        Ok(builder.finish(rows, reducers, asked))
    }

    /// The work of reducing so many rows, in the units of a budget.
    pub(super) fn work(&self, rows: usize) -> u64 {
        let echelon = (rows.min(self.plan.outputs()) * self.plan.outputs()) as u64;
        let passes = (rows as u64).div_ceil(ROWS_PER_UNIT);
        SETUP_WORK + COLUMN_WORK * self.plan.length() as u64 + passes * (self.plan.work() + echelon)
    }
}

impl Builder<'_> {
    /// The multiple of `element` that leads in column `lead`. Its other monomials become columns.
    fn row(&mut self, element: u32, lead: u32) -> Row {
        let (skeleton, words) = (self.skeleton, self.skeleton.packing.words());
        let member = skeleton.element(element);
        let support = skeleton.support(member.family);
        self.key.clear();
        self.key
            .extend(self.columns.key(lead).iter().zip(skeleton.lead(element)).map(|(multiple, own)| multiple - own));
        self.key.push(member.family.into());
        let (mut number, length) = (self.groups.len() as u32, support.len() / words);
        self.places.clear();
        if let Some(pattern) = skeleton.pattern(member) {
            let shared = self.shared_keys.insert(&self.key) as usize;
            if shared == self.shared_groups.len() {
                self.shared_groups.push((number, self.known.len()));
                self.known.resize(self.known.len() + pattern.len(), 0);
            }
            number = self.shared_groups[shared].0;
            let known = self.known[self.shared_groups[shared].1..].iter_mut().zip(pattern);
            let new = known.map(|(known, pattern)| pattern & !std::mem::replace(known, *known | pattern));
            bits::members(new).for_each(|place| self.places.push(place));
        } else {
            self.places.extend(0..length as u32);
        }
        if number as usize == self.groups.len() {
            self.groups.push(Group { family: member.family, targets: self.targets.len()..self.targets.len() + length });
            self.targets.resize(self.targets.len() + length, UNUSED);
        }
        let targets = &mut self.targets[self.groups[number as usize].targets.clone()];
        self.columns.insert_products(&self.key[..words], support, &self.places, targets);
        Row { group: number, source: lead, index: member.index, start: member.start }
    }

    fn finish(mut self, mut rows: Vec<Row>, mut reducers: Vec<Row>, mut asked: Vec<u32>) -> Macaulay {
        let mut reducible = vec![false; self.columns.len()];
        reducers.iter().for_each(|row| reducible[row.source as usize] = true);
        let outputs = self.columns.len() - reducers.len();
        let (mut entries, mut free) = (vec![0; self.columns.len()], Vec::new());
        let mut next = [0, (outputs + rows.len()) as u32];
        for column in self.decreasing_columns() {
            let kind = usize::from(reducible[column as usize]);
            entries[column as usize] = next[kind];
            next[kind] += 1;
            if kind == 0 {
                free.extend_from_slice(self.columns.key(column));
            }
        }
        let columns = self.targets.iter_mut().chain(&mut asked).chain(reducers.iter_mut().map(|row| &mut row.source));
        let sink = (self.columns.len() + rows.len()) as u32;
        columns.for_each(|column| *column = entries.get(*column as usize).copied().unwrap_or(sink));
        rows.iter_mut().for_each(|row| row.source += outputs as u32);

        let mut plan = Substitution::new(sink as usize + 1, outputs, self.targets);
        for rows in [&mut rows, &mut reducers] {
            rows.sort_unstable_by_key(|row| (row.group, row.index));
            let mut tiles = Vec::with_capacity(rows.len());
            for group in rows.chunk_by(|a, b| a.group == b.group) {
                tile(group, self.groups[group[0].group as usize].targets.len(), &mut tiles);
            }
            // A tile runs when its last source is final, which is before any of its targets is read.
            tiles.sort_unstable_by_key(|(rows, _)| rows[rows.len() - 1].source);
            for (rows, part) in tiles {
                let Group { family, targets: Range { start: base, .. } } = self.groups[rows[0].group as usize];
                let rows = rows.iter().map(|row| UpdateRow { source: row.source, index: row.index });
                plan.push(family, part.start as u32, rows, base + part.start..base + part.end);
            }
        }
        Macaulay { plan, free, entries: asked }
    }

    fn decreasing_columns(&self) -> impl Iterator<Item = u32> + use<> {
        let (packing, columns) = (&self.skeleton.packing, &self.columns);
        let prefix =
            |column| packing.key(columns.key(column)).take(2).fold(0, |high, word| high << 64 | u128::from(word));
        let mut sorted: Vec<_> = (0..columns.len() as u32).map(|column| (prefix(column), column)).collect();
        sorted.sort_unstable_by_key(|&(prefix, _)| Reverse(prefix));
        for ties in sorted.chunk_by_mut(|a, b| a.0 == b.0) {
            ties.sort_unstable_by(|a, b| packing.compare(columns.key(b.1), columns.key(a.1)));
        }
        sorted.into_iter().map(|(_, column)| column)
    }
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
