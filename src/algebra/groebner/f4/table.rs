//! A hash table that numbers packed monomials. Several threads can add to it at once.

use std::ops::Range;
use std::sync::atomic::Ordering::{Acquire, Relaxed, Release};
use std::sync::atomic::{AtomicU32, AtomicU64, AtomicUsize};

use smallvec::SmallVec;
use zeroset_impls::parallel;

use super::bits;

/// In place of a number. Its key has every bit set, and so equals no monomial.
pub(super) const ABSENT: u32 = 0;

/// With so many slots for each key, at least seven keys in eight lie in the first slot that is tried.
const SLOTS_PER_KEY: usize = 4;

/// Up to this capacity a table grows fourfold, because its memory matters less than the time to fill it again.
const SMALL_CAPACITY: usize = 1 << 14;

/// The slots that one task moves when the table grows.
const TASK_SLOTS: usize = 1 << 14;

/// Keys of a fixed number of words. Open addressing, linear probing.
///
/// A thread first [reserves](Self::reserve) numbers. It writes a new key at one of them, and then claims an empty slot
/// for that number. Which key gets which number therefore depends on timing, and some numbers stay unused.
#[derive(Debug)]
pub(super) struct Table {
    words: usize,
    keys: Vec<AtomicU64>,
    slots: Vec<AtomicU32>,
    /// The numbers that have been given out.
    issued: AtomicUsize,
}

/// The numbers that one thread holds, and the keys that it has added.
#[derive(Default)]
pub(super) struct Numbers {
    pub(super) spare: Vec<u32>,
    pub(super) added: Vec<u32>,
}

impl Table {
    /// A table with room for about so many `keys`.
    pub(super) fn new(words: usize, keys: usize) -> Self {
        let absent = (0..words).map(|_| u64::MAX.into()).collect();
        let mut table = Self { words, keys: absent, slots: Vec::new(), issued: 1.into() };
        table.resize((keys + 1).next_power_of_two().max(16));
        table
    }

    /// A bound on the numbers.
    pub(super) fn end(&self) -> usize {
        self.issued.load(Relaxed)
    }

    fn capacity(&self) -> usize {
        self.slots.len() / SLOTS_PER_KEY
    }

    #[inline]
    pub(super) fn key(&self, number: u32) -> impl ExactSizeIterator<Item = u64> + Clone {
        self.keys[number as usize * self.words..][..self.words].iter().map(|word| word.load(Relaxed))
    }

    /// So many unused numbers; `None` if the table has to [grow](Self::grow) first.
    pub(super) fn reserve(&self, count: usize) -> Option<Range<u32>> {
        let more = |issued| Some(issued + count).filter(|&end| end <= self.capacity());
        self.issued.fetch_update(Relaxed, Relaxed, more).ok().map(|first| first as u32..(first + count) as u32)
    }

    /// Makes room for more keys. All keep their numbers.
    #[cold]
    pub(super) fn grow(&mut self) {
        self.resize(self.capacity() * if self.capacity() < SMALL_CAPACITY { 4 } else { 2 });
    }

    fn resize(&mut self, capacity: usize) {
        self.keys.resize_with(capacity * self.words, AtomicU64::default);
        let empty = (0..SLOTS_PER_KEY * capacity).map(|_| ABSENT.into()).collect();
        let (old, view) = (std::mem::replace(&mut self.slots, empty), self.view());
        parallel::map_if(old.len() > TASK_SLOTS, old.chunks(TASK_SLOTS), |slots| {
            let numbers = slots.iter().map(|slot| slot.load(Relaxed)).filter(|&number| number != ABSENT);
            // With the numbers in a list, the cache misses at their keys overlap.
            let homes: Vec<_> =
                numbers.collect::<Vec<_>>().into_iter().map(|number| (view.home(self.key(number)), number)).collect();
            for (mut slot, number) in homes {
                while view.slots[slot].compare_exchange(ABSENT, number, Relaxed, Relaxed).is_err() {
                    slot = view.next(slot);
                }
            }
        });
    }

    /// The number of `key`, and whether it is new. A table that is filled in this way alone counts from 1, without gaps.
    #[inline]
    pub(super) fn insert(&mut self, key: &[u64]) -> (u32, bool) {
        if self.end() == self.capacity() {
            self.grow();
        }
        let spare = self.end() as u32;
        let number = self.view().insert(key, spare);
        *self.issued.get_mut() += usize::from(number == spare);
        (number, number == spare)
    }

    /// Writes to `targets` the numbers of the products of `multiplier` with `monomials`, at the `places` that are given
    /// as bits. There must be a spare number for each.
    pub(super) fn number_products(
        &self,
        multiplier: &[u64],
        monomials: &[u64],
        places: &[u64],
        targets: &mut [u32],
        numbers: &mut Numbers,
    ) {
        let view = self.view();
        match *multiplier {
            [a] => view.number_products([a], monomials, places, targets, numbers),
            [a, b] => view.number_products([a, b], monomials, places, targets, numbers),
            [a, b, c] => view.number_products([a, b, c], monomials, places, targets, numbers),
            _ => view.number_products(SmallVec::<[_; 16]>::from(multiplier), monomials, places, targets, numbers),
        }
    }

    #[inline(always)]
    fn view(&self) -> View<'_> {
        View { keys: &self.keys, slots: &self.slots, shift: 64 - self.slots.len().trailing_zeros() }
    }
}

/// A hash of `key`. Its high bits are the good ones.
#[inline(always)]
pub(super) fn hash(key: impl Iterator<Item = u64>) -> u64 {
    key.fold(0, |hash: u64, word| (hash.rotate_left(23) ^ word).wrapping_mul(0x9e37_79b9_7f4a_7c15))
}

#[inline(always)]
fn multiply<'a>(product: &'a mut [u64], a: &[u64], b: &[u64]) -> &'a [u64] {
    product.iter_mut().zip(a.iter().zip(b)).for_each(|(word, (a, b))| *word = a + b);
    product
}

/// What a search needs, in registers.
#[derive(Clone, Copy)]
struct View<'a> {
    keys: &'a [AtomicU64],
    slots: &'a [AtomicU32],
    shift: u32,
}

impl View<'_> {
    /// The first slot that is tried for `key`.
    #[inline(always)]
    fn home(&self, key: impl Iterator<Item = u64>) -> usize {
        (hash(key) >> self.shift) as usize
    }

    #[inline(always)]
    fn next(&self, slot: usize) -> usize {
        (slot + 1) & (self.slots.len() - 1)
    }

    #[inline(always)]
    fn holds(&self, number: u32, key: &[u64]) -> bool {
        let stored = &self.keys[number as usize * key.len()..(number as usize + 1) * key.len()];
        stored.iter().zip(key).fold(0, |differ, (a, b)| differ | a.load(Relaxed) ^ b) == 0
    }

    /// Writes the number in the first slot for `key`, and tells whether it is that of `key`.
    #[inline(always)]
    fn try_home(&self, key: &[u64], number: &mut u32) -> bool {
        *number = self.slots[self.home(key.iter().copied())].load(Acquire);
        self.holds(*number, key)
    }

    /// The number of `key`, which is `spare` if it is new.
    #[inline(always)]
    fn insert(&self, key: &[u64], spare: u32) -> u32 {
        let mut slot = self.home(key.iter().copied());
        loop {
            let mut number = self.slots[slot].load(Acquire);
            if number == ABSENT {
                let stored = &self.keys[spare as usize * key.len()..][..key.len()];
                stored.iter().zip(key).for_each(|(stored, &word)| stored.store(word, Relaxed));
                match self.slots[slot].compare_exchange(ABSENT, spare, Release, Acquire) {
                    Ok(_) => return spare,
                    Err(rival) => number = rival,
                }
            }
            if self.holds(number, key) {
                return number;
            }
            slot = self.next(slot);
        }
    }

    /// With an array as `multiplier`, the loops over words unroll.
    #[inline(never)]
    fn number_products(
        self,
        multiplier: impl AsRef<[u64]> + AsMut<[u64]> + Clone,
        monomials: &[u64],
        places: &[u64],
        targets: &mut [u32],
        Numbers { spare, added }: &mut Numbers,
    ) {
        let mut product = multiplier.clone();
        let product = product.as_mut();
        let (words, multiplier) = (product.len(), multiplier.as_ref());
        for ((&places, monomials), targets) in
            places.iter().zip(monomials.chunks(64 * words)).zip(targets.chunks_mut(64))
        {
            // At first only one slot is tried. These loops have no branch to mispredict, so their cache misses overlap.
            let mut missed = 0;
            if let Some(run) = bits::run_of(places) {
                let monomials = monomials[run.start * words..run.end * words].chunks_exact(words);
                for (monomial, target) in monomials.zip(&mut targets[run.clone()]).rev() {
                    missed = 2 * missed + u64::from(!self.try_home(multiply(product, multiplier, monomial), target));
                }
                missed <<= run.start;
            } else {
                for place in bits::members_of(places).map(|place| place as usize) {
                    let product = multiply(product, multiplier, &monomials[place * words..][..words]);
                    missed |= u64::from(!self.try_home(product, &mut targets[place])) << place;
                }
            }
            for place in bits::members_of(missed).map(|place| place as usize) {
                let (product, unused) =
                    (multiply(product, multiplier, &monomials[place * words..][..words]), spare[spare.len() - 1]);
                targets[place] = self.insert(product, unused);
                if targets[place] == unused {
                    added.extend(spare.pop());
                }
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn threads_that_add_the_same_keys_agree_on_their_numbers() {
        let (mut table, monomials) = (Table::new(1, 20_000), (0..3000).collect::<Vec<u64>>());
        let places: Vec<_> = bits::all(monomials.len()).collect();
        let found = parallel::map(0..6, |task| {
            let mut numbers = Numbers { spare: table.reserve(3000).unwrap().collect(), ..Numbers::default() };
            let mut targets = vec![ABSENT; 3000];
            table.number_products(&[task / 2], &monomials, &places, &mut targets, &mut numbers);
            (targets, numbers.added.len())
        });
        assert_eq!(found.iter().map(|own| own.1).sum::<usize>(), 3002);
        table.grow();
        for (task, (targets, _)) in (0..).zip(found) {
            assert!((task / 2..).zip(targets).all(|(key, number)| table.insert(&[key]) == (number, false)));
        }
    }
}
