//! Symbolic preprocessing: the monomials of the rows become columns, and each column that a leading monomial divides gets
//! a *reducer*, that multiple of a basis element, whose monomials become columns in turn.
//!
//! The multiples of one family by one monomial form a *group*, and have the same columns. A hash deals the groups to
//! *shares*, which have only the table of monomials in common. They work in rounds, side by side: each adds the rows that
//! were posted to it, and then posts the reducers of the columns that it was the first to meet.
//!
//! Unless the polynomials are homogeneous, a matrix has most of the columns of the one before it. So it can start from those.

use smallvec::SmallVec;
use zeroset_impls::parallel;
use zeroset_traits::{Context, Error};

use super::pairs::Multiples;
use super::skeleton::Skeleton;
use super::table::{ABSENT, Numbers, Table, hash};
use super::{Fault, bits};

/// The most entries in the column lists of a matrix.
const LIMIT: usize = 1 << 30;

/// From so many columns on, a matrix is worth a share for each thread, and worth keeping.
const MANY_COLUMNS: usize = 2048;

/// Each round has some work for each pair of shares, which would outweigh the gain from more.
const MOST_SHARES: usize = 64;

/// Kept columns may be useless. So they are dropped when they have grown by this factor, or served so many matrices.
const KEPT_GROWTH: usize = 4;
const KEPT_MATRICES: usize = 10;

/// The rows and columns of a round that are worth waking the threads for.
const PARALLEL_ROUND: usize = 64;

/// The numbers that a share reserves beyond its need, so that shares seldom meet at the counter or in one cache line.
const SPARE_NUMBERS: usize = 128;

/// The targets of one list. Lists of one size are never moved, and the next matrix gets the same memory.
const LIST_LENGTH: usize = 1 << 19;

/// The rows between two polls of the context.
const ROWS_PER_POLL: usize = 1024;

/// A row: the multiple of an element that leads in a column.
#[derive(Clone, Copy)]
pub(super) struct Multiple {
    pub(super) element: u32,
    pub(super) lead: u32,
    /// Its place among the rows to reduce, or `REDUCER`.
    pub(super) place: u32,
}

pub(super) const REDUCER: u32 = u32::MAX;

/// Where the targets of a group begin in the lists of its share.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(super) struct Group {
    pub(super) list: u32,
    pub(super) start: u32,
}

/// A column after the first word by which it is sorted.
pub(super) type Keyed = (u64, u32);

/// The columns and rows of a matrix. Their order depends on timing.
pub(super) struct Columns {
    pub(super) table: Table,
    pub(super) shares: Vec<Share>,
    is_large: bool,
    /// The number of columns in each matrix so far.
    sizes: Vec<usize>,
}

impl Columns {
    /// None yet. The number that is `expected` matters only for speed.
    pub(super) fn new(skeleton: &Skeleton, expected: usize) -> Self {
        let (words, is_large) = (skeleton.packing.words(), expected >= MANY_COLUMNS);
        let shares = if is_large { rayon::current_num_threads().min(MOST_SHARES) } else { 1 };
        let shares = (0..shares).map(|_| Share::new(words, shares)).collect();
        Self { table: Table::new(words, expected), shares, is_large, sizes: Vec::new() }
    }

    /// Whether the next matrix should start from these columns.
    pub(super) fn are_worth_keeping(&self) -> bool {
        self.is_large
            && self.sizes.len() < KEPT_MATRICES
            && self.sizes[self.sizes.len() - 1] < KEPT_GROWTH * self.sizes[0]
    }

    /// Takes in `rows`, in place of the last rows to reduce, and the packed `monomials`. Returns the column of each row's
    /// leading monomial, and then those of the `monomials`. A column that has a reducer keeps it.
    pub(super) fn add(
        &mut self,
        skeleton: &Skeleton,
        rows: &Multiples,
        monomials: &[u64],
        context: &Context,
    ) -> Result<Vec<u32>, Fault> {
        let (Self { table, shares, sizes, .. }, words) = (self, skeleton.packing.words());
        for share in shares.iter_mut() {
            share.rows.retain(|(_, row)| row.place == REDUCER);
            // The basis has grown, so these may have a reducer now.
            share.numbers.added.extend(share.columns[0].drain(..).map(|(_, column)| column));
        }
        let mut asked = Vec::with_capacity(rows.len() + monomials.len() / words);
        for monomial in rows.iter().map(|row| &row.1[..]).chain(monomials.chunks_exact(words)) {
            let ((column, is_new), share) = (table.insert(monomial), asked.len() % shares.len());
            shares[share].numbers.added.extend(is_new.then_some(column));
            asked.push(column);
        }
        for (place, (row, &lead)) in (0..).zip(rows.iter().zip(&asked)) {
            shares[0].post(skeleton, &row.1, Multiple { element: row.0, lead, place });
        }
        loop {
            // The number of rounds depends on the threads, so they are not counted.
            context.charge(0)?;
            deliver(shares);
            let waiting: usize = shares.iter().map(Share::waiting).sum();
            if waiting == 0 {
                sizes.push(shares.iter().flat_map(|share| &share.columns).map(Vec::len).sum());
                return Ok(asked);
            }
            let (is_large, mut is_full) = (waiting >= PARALLEL_ROUND && shares.len() > 1, false);
            for outcome in parallel::map_if(is_large, &mut *shares, |share| share.work(skeleton, table, context)) {
                is_full |= outcome?;
            }
            check_size(shares.iter().map(|share| share.targets).sum())?;
            if is_full {
                table.grow();
            }
        }
    }
}

fn check_size(targets: usize) -> Result<(), Error> {
    if targets < LIMIT { Ok(()) } else { Err(Error::limit("a matrix of F4 has more than 2^30 column indices")) }
}

/// Moves the posted rows to their shares.
fn deliver(shares: &mut [Share]) {
    for sender in 0..shares.len() {
        if std::mem::take(&mut shares[sender].has_posted) {
            for receiver in 0..shares.len() {
                let rows = std::mem::take(&mut shares[sender].outboxes[receiver]);
                shares[receiver].inbox.extend((!rows.is_empty()).then_some(rows));
            }
        }
    }
}

/// Some groups of a matrix. It fills its own cache lines, since each thread writes to one.
#[repr(align(128))]
pub(super) struct Share {
    pub(super) rows: Vec<(Group, Multiple)>,
    /// For each group, the column of each place in its support; `ABSENT` where none of its rows has a term.
    lists: Vec<Vec<u32>>,
    targets: usize,
    /// The columns that this share has added: those without a reducer, and those with one.
    pub(super) columns: [Vec<Keyed>; 2],
    /// The multiplier and the family of each group that may have several rows, its targets and its start in `known`.
    group_keys: Table,
    group_starts: Vec<(Group, usize)>,
    /// For each such group, the places in the support where some row has a term, as bits.
    known: Vec<u64>,
    numbers: Numbers,
    inbox: Vec<Vec<Multiple>>,
    outboxes: Vec<Vec<Multiple>>,
    has_posted: bool,
}

impl Share {
    fn new(words: usize, shares: usize) -> Self {
        let (rows, targets, columns, group_starts, known, numbers, inbox, has_posted) = Default::default();
        let (group_keys, outboxes) = (Table::new(words + 1, 0), vec![Vec::new(); shares]);
        Self {
            rows,
            lists: vec![Vec::new()],
            targets,
            columns,
            group_keys,
            group_starts,
            known,
            numbers,
            inbox,
            outboxes,
            has_posted,
        }
    }

    /// The columns of a `group` whose support has this `length`.
    pub(super) fn targets(&self, group: Group, length: usize) -> &[u32] {
        &self.lists[group.list as usize][group.start as usize..][..length]
    }

    /// The rows and columns that wait for the next round.
    fn waiting(&self) -> usize {
        self.inbox.iter().map(Vec::len).sum::<usize>() + self.numbers.added.len()
    }

    /// Sends `row`, whose leading monomial is `lead`, to the share that has its group.
    #[inline]
    fn post(&mut self, skeleton: &Skeleton, lead: &[u64], row: Multiple) {
        let multiplier = lead.iter().zip(skeleton.lead(row.element)).map(|(multiple, own)| multiple - own);
        let group = hash([skeleton.element(row.element).family.into()].into_iter().chain(multiplier));
        let owner = ((group >> 32) * self.outboxes.len() as u64) >> 32;
        self.outboxes[owner as usize].push(row);
        self.has_posted = true;
    }

    /// One round. Tells whether the table was too full to finish it.
    fn work(&mut self, skeleton: &Skeleton, table: &Table, context: &Context) -> Result<bool, Fault> {
        let (mut words, mut done) = (SmallVec::<[u64; 32]>::new(), 0);
        while let Some(rows) = self.inbox.last_mut() {
            let Some(&row) = rows.last() else {
                self.inbox.pop();
                continue;
            };
            let (length, spare) =
                (skeleton.support_length(skeleton.element(row.element).family), &mut self.numbers.spare);
            if spare.len() < length {
                let more = if self.outboxes.len() > 1 { SPARE_NUMBERS } else { 0 };
                let Some(numbers) = table.reserve(length - spare.len() + more) else { return Ok(true) };
                spare.extend(numbers.rev());
            }
            rows.pop();
            self.add_row(skeleton, table, row, &mut words);
            done += 1;
            if done % ROWS_PER_POLL == 0 {
                context.charge(0)?;
            }
            check_size(self.targets)?;
        }
        let mut added = std::mem::take(&mut self.numbers.added);
        for column in added.drain(..) {
            words.clear();
            words.extend(table.key(column));
            skeleton.packing.check(&words)?;
            let reducer = skeleton.reducer(&words);
            self.columns[usize::from(reducer.is_some())].push((skeleton.packing.falling_key(0, words[0]), column));
            if let Some(element) = reducer {
                self.post(skeleton, &words, Multiple { element, lead: column, place: REDUCER });
            }
        }
        self.numbers.added = added;
        Ok(false)
    }

    /// Puts `row` into its group, and finds the columns that no earlier row of the group has. `words` is working space.
    fn add_row(&mut self, skeleton: &Skeleton, table: &Table, row: Multiple, words: &mut SmallVec<[u64; 32]>) {
        let element = skeleton.element(row.element);
        let length = skeleton.support_length(element.family);
        // A row without a tail changes nothing.
        if element.start as usize == length {
            return;
        }
        words.clear();
        words.extend(table.key(row.lead).zip(skeleton.lead(row.element)).map(|(multiple, own)| multiple - own));
        let multiplier = words.len();
        let group = if let Some(pattern) = skeleton.pattern(element) {
            words.push(element.family.into());
            let (number, is_new) = self.group_keys.insert(words);
            words.pop();
            if is_new {
                let group = self.add_group(length);
                self.group_starts.push((group, self.known.len()));
                self.known.resize(self.known.len() + pattern.len(), 0);
            }
            let (group, known) = self.group_starts[number as usize - 1];
            let known = self.known[known..].iter_mut().zip(pattern);
            words.extend(known.map(|(known, pattern)| pattern & !std::mem::replace(known, *known | pattern)));
            group
        } else {
            words.extend(bits::all(length));
            self.add_group(length)
        };
        self.rows.push((group, row));
        let (multiplier, places) = words.split_at(multiplier);
        if places.iter().any(|&word| word != 0) {
            let (support, targets) = (
                skeleton.support(element.family),
                &mut self.lists[group.list as usize][group.start as usize..][..length],
            );
            table.number_products(multiplier, support, places, targets, &mut self.numbers);
        }
    }

    /// Makes room for the targets of a group whose support has this `length`.
    #[inline]
    fn add_group(&mut self, length: usize) -> Group {
        if self.lists[self.lists.len() - 1].len() + length > LIST_LENGTH {
            self.lists.push(Vec::with_capacity(LIST_LENGTH));
        }
        let (list, start) = (self.lists.len() - 1, self.lists[self.lists.len() - 1].len());
        self.lists[list].resize(start + length, ABSENT);
        self.targets += length;
        Group { list: list as u32, start: start as u32 }
    }
}
