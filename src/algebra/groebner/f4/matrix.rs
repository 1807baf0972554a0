//! From the rows to reduce to the plan of their reduction: [`Columns`] finds all rows and columns, the columns are sorted
//! here, and `tiles` lists the rows. The plan is the same on any number of threads.

use smallvec::SmallVec;
use zeroset_impls::parallel;
use zeroset_traits::{Context, Substitution};

use super::columns::{Columns, Keyed};
use super::packing::Packing;
use super::pairs::Multiples;
use super::skeleton::Skeleton;
use super::table::Table;
use super::{Fault, tiles};

/// The columns that are worth a thread of their own, to be sorted.
const SORTED_COLUMNS: usize = 1 << 11;

/// The keys whose median splits the columns between threads.
const PIVOT_SAMPLE: usize = 127;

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
    /// How many of the free columns, and how many of the others, have the degree of the last row. In an order by degree
    /// they are the first.
    pub(super) top: [usize; 2],
}

impl Macaulay {
    /// The matrix that reduces `rows`, and any combination of the packed `monomials`, modulo the minimal basis. They are
    /// added to `columns`.
    pub(super) fn new(
        skeleton: &Skeleton,
        rows: &Multiples,
        monomials: &[u64],
        columns: &mut Columns,
        context: &Context,
    ) -> Result<Self, Fault> {
        let mut asked = columns.add(skeleton, rows, monomials, context)?;
        let (Columns { table, shares, .. }, packing) = (&*columns, &skeleton.packing);
        let sorted = parallel::map_if(shares.len() > 1, [0, 1], |kind| {
            let mut columns = shares.iter().map(|share| &share.columns[kind][..]).collect::<Vec<_>>().concat();
            sort_in_parts(&mut columns, 2 * shares.len() - 1, packing, table);
            columns
        });
        let (free, reducible) = (&sorted[0], &sorted[1]);
        let sink = free.len() + rows.len() + reducible.len();
        let mut entries = vec![sink as u32; table.end()];
        for (first, columns) in [(0, free), (free.len() + rows.len(), reducible)] {
            (first as u32..).zip(columns).for_each(|(entry, &(_, column))| entries[column as usize] = entry);
        }
        asked.iter_mut().for_each(|column| *column = entries[*column as usize]);
        let mut monomials = Vec::with_capacity(free.len() * skeleton.packing.words());
        free.iter().for_each(|&(_, column)| monomials.extend(table.key(column)));
        let degree = rows.last().map(|row| packing.pair_degree(&row.1));
        let is_top = |&(_, column): &Keyed| {
            degree
                .is_some_and(|degree| packing.pair_degree(&table.key(column).collect::<SmallVec<[_; 16]>>()) == degree)
        };
        let top = [free, reducible].map(|columns| columns.partition_point(is_top));
        let plan = tiles::plan(skeleton, shares, &entries, free.len(), sink + 1);
        Ok(Self { plan, free: monomials, entries: asked, top })
    }

    /// The work of reducing so many rows, in the units of a budget.
    pub(super) fn work(&self, rows: usize) -> u64 {
        let echelon = (rows.min(self.plan.outputs()) * self.plan.outputs()) as u64;
        let passes = (rows as u64).div_ceil(ROWS_PER_UNIT);
        SETUP_WORK + COLUMN_WORK * self.plan.length() as u64 + passes * (self.plan.work() + echelon)
    }
}

/// Sorts `columns` from the greatest monomial on, in so many ranges of keys side by side.
fn sort_in_parts(columns: &mut [Keyed], parts: usize, packing: &Packing, table: &Table) {
    if parts < 2 || columns.len() < 2 * SORTED_COLUMNS {
        return sort_from_word(0, columns, packing, table);
    }
    let mut sample: [u64; PIVOT_SAMPLE] = std::array::from_fn(|k| columns[k * columns.len() / PIVOT_SAMPLE].0);
    sample.sort_unstable();
    let (pivot, mut below) = (sample[PIVOT_SAMPLE / 2], 0);
    for place in 0..columns.len() {
        let is_below = columns[place].0 < pivot;
        columns.swap(below, place);
        below += usize::from(is_below);
    }
    let (lower, upper) = columns.split_at_mut(below);
    let sort = |half: &mut [Keyed]| sort_in_parts(half, parts.div_ceil(2), packing, table);
    parallel::join(|| sort(lower), || sort(upper));
}

/// Sorts columns whose monomials agree before this `word`. Each has that word beside it, so no comparison leaves the list.
fn sort_from_word(word: usize, columns: &mut [Keyed], packing: &Packing, table: &Table) {
    columns.sort_unstable_by_key(|entry| entry.0);
    for ties in columns.chunk_by_mut(|a, b| a.0 == b.0).filter(|ties| ties.len() > 1) {
        for (key, column) in ties.iter_mut() {
            *key = packing.falling_key(word + 1, table.key(*column).nth(word + 1).expect("columns differ"));
        }
        sort_from_word(word + 1, ties, packing, table);
    }
}
