//! The columns of a matrix: the monomials of its rows, numbered as they turn up.
//!
//! Nearly every product of a multiplier with a monomial has its column already. So the products of many rows are first
//! looked up, on all threads and without a lock. One thread then adds the few that are new, in the order of the rows, so
//! the numbers do not depend on the threads.

use std::ops::Range;
use std::sync::atomic::{AtomicU32, Ordering::Relaxed};

use smallvec::SmallVec;
use zeroset_impls::parallel;

use super::bits;
use super::skeleton::Skeleton;
use super::table::{ABSENT, Table};

/// The products that are worth waking a thread for.
const TASK_PRODUCTS: usize = 4096;

/// The multiples of one family by one monomial, which share their columns.
pub(super) struct Group {
    pub(super) family: u32,
    /// Where the columns of the support are in the list of all targets.
    pub(super) targets: Range<usize>,
}

/// Products that still lack their columns.
struct Job {
    group: u32,
    /// Where its multiplier is in `words`. The bits of its places in the support follow.
    start: usize,
    /// The products of the jobs before it.
    before: usize,
}

/// The lists of one task, which are kept for their memory.
#[derive(Default)]
struct Scratch {
    /// The job and the place of each product that has no column.
    missing: Vec<[u32; 2]>,
    places: Vec<u32>,
}

pub(super) struct Columns<'a> {
    skeleton: &'a Skeleton,
    pub(super) table: Table,
    pub(super) groups: Vec<Group>,
    /// `ABSENT` at a place where no row of the group has a term.
    pub(super) targets: Vec<AtomicU32>,
    /// The multiplier and the family of each group that may have several rows; its number and its start in `known`.
    shared_keys: Table,
    shared_groups: Vec<(u32, usize)>,
    /// For each such group, the places in the support where some row has a term, as bits. Only those become columns.
    known: Vec<u64>,
    jobs: Vec<Job>,
    words: Vec<u64>,
    products: usize,
    scratch: Vec<Scratch>,
}

impl<'a> Columns<'a> {
    pub(super) fn new(skeleton: &'a Skeleton) -> Self {
        let (table, shared_keys) = (Table::new(skeleton.packing.words()), Table::new(skeleton.packing.words() + 1));
        let (groups, targets, shared_groups, known, jobs, words, scratch) = Default::default();
        Self { skeleton, table, groups, targets, shared_keys, shared_groups, known, jobs, words, products: 0, scratch }
    }

    /// The group of the multiple of `element` that leads in column `lead`. Its other monomials become columns with the
    /// next [`flush`](Self::flush).
    pub(super) fn add_row(&mut self, element: u32, lead: u32) -> u32 {
        let (skeleton, start) = (self.skeleton, self.words.len());
        let member = skeleton.element(element);
        let (mut group, length) = (self.groups.len() as u32, skeleton.support_length(member.family));
        self.words
            .extend(self.table.key(lead).iter().zip(skeleton.lead(element)).map(|(multiple, own)| multiple - own));
        let places = self.words.len();
        if let Some(pattern) = skeleton.pattern(member) {
            self.words.push(member.family.into());
            let shared = self.shared_keys.insert(&self.words[start..]) as usize;
            self.words.pop();
            if shared == self.shared_groups.len() {
                self.shared_groups.push((group, self.known.len()));
                self.known.resize(self.known.len() + pattern.len(), 0);
            }
            group = self.shared_groups[shared].0;
            let known = self.known[self.shared_groups[shared].1..].iter_mut().zip(pattern);
            self.words.extend(known.map(|(known, pattern)| pattern & !std::mem::replace(known, *known | pattern)));
        } else {
            self.words.extend(bits::all(length));
        }
        if group as usize == self.groups.len() {
            self.groups.push(Group { family: member.family, targets: self.targets.len()..self.targets.len() + length });
            self.targets.resize_with(self.targets.len() + length, || ABSENT.into());
        }
        match self.words[places..].iter().filter(|&&word| word != 0).map(|word| word.count_ones() as usize).sum() {
            0 => self.words.truncate(start),
            count => {
                self.jobs.push(Job { group, start, before: self.products });
                self.products += count;
            }
        }
        group
    }

    /// The multiplier, the places as bits, the support and the targets of a job.
    #[inline]
    fn parts(&self, job: &Job) -> (&[u64], &[u64], &'a [u64], &[AtomicU32]) {
        let Group { family, targets } = &self.groups[job.group as usize];
        let (multiplier, rest) = self.words[job.start..].split_at(self.skeleton.packing.words());
        (
            multiplier,
            &rest[..targets.len().div_ceil(64)],
            self.skeleton.support(*family),
            &self.targets[targets.clone()],
        )
    }

    /// Sets the targets of the products that have a column, and lists the others.
    fn look_up(&self, jobs: Range<usize>, Scratch { missing, places }: &mut Scratch) {
        missing.clear();
        for number in jobs {
            let (multiplier, bits, support, targets) = self.parts(&self.jobs[number]);
            bits::list_members(bits, places);
            self.table
                .find_products(multiplier, support, places, targets, |place| missing.push([number as u32, place]));
        }
    }

    /// Gives every monomial of the rows so far its column.
    pub(super) fn flush(&mut self) {
        let tasks = (self.products / TASK_PRODUCTS).max(1);
        let tasks = if tasks > 1 { tasks.min(2 * rayon::current_num_threads() - 1) } else { 1 };
        let first = |task: usize| self.jobs.partition_point(|job| job.before < self.products * task / tasks);
        let mut scratch = std::mem::take(&mut self.scratch);
        scratch.resize_with(scratch.len().max(tasks), Scratch::default);
        match &mut scratch[..tasks] {
            [only] => self.look_up(0..self.jobs.len(), only),
            all => {
                _ = parallel::map(all.iter_mut().zip(0..), |(own, task)| {
                    self.look_up(first(task)..first(task + 1), own)
                })
            }
        }
        let (words, mut product) = (self.skeleton.packing.words(), SmallVec::<[u64; 16]>::new());
        for [number, place] in scratch[..tasks].iter().flat_map(|own| &own.missing).map(|pair| pair.map(|k| k as usize))
        {
            let (multiplier, _, support, _) = self.parts(&self.jobs[number]);
            product.clear();
            product.extend(multiplier.iter().zip(&support[place * words..]).map(|(a, b)| a + b));
            let column = self.table.insert(&product);
            self.targets[self.groups[self.jobs[number].group as usize].targets.start + place].store(column, Relaxed);
        }
        self.jobs.clear();
        self.words.clear();
        (self.products, self.scratch) = (0, scratch);
    }

    /// The products that wait for the next flush.
    pub(super) fn waiting(&self) -> usize {
        self.products
    }
}
