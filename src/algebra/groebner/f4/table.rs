//! A hash table that numbers packed monomials.

use std::sync::atomic::{AtomicU32, Ordering::Relaxed};

use smallvec::SmallVec;

/// Keys of a fixed number of words, numbered in the order of their arrival. Open addressing, linear probing.
#[derive(Debug)]
pub(super) struct Table {
    words: usize,
    length: usize,
    keys: Vec<u64>,
    /// The number of a key, or `ABSENT`. At most a quarter are taken.
    slots: Vec<u32>,
}

/// In place of a number.
pub(super) const ABSENT: u32 = u32::MAX;

impl Table {
    pub(super) fn new(words: usize) -> Self {
        Self { words, length: 0, keys: Vec::with_capacity(16 * words), slots: vec![ABSENT; 64] }
    }

    pub(super) fn len(&self) -> usize {
        self.length
    }

    #[inline]
    pub(super) fn key(&self, number: u32) -> &[u64] {
        &self.keys[number as usize * self.words..][..self.words]
    }

    /// The number of `key`, which is added if it is new.
    #[inline(always)]
    pub(super) fn insert(&mut self, key: &[u64]) -> u32 {
        let slot = self.view().find(key);
        if self.slots[slot] == ABSENT { self.add(slot, key) } else { self.slots[slot] }
    }

    /// Stores the number of the product of `multiplier` with the monomial at each of `places`, at that place of
    /// `numbers`. The places of the products that have none go to `missing`.
    pub(super) fn find_products(
        &self,
        multiplier: &[u64],
        monomials: &[u64],
        places: &[u32],
        numbers: &[AtomicU32],
        missing: impl FnMut(u32),
    ) {
        match *multiplier {
            [a] => self.find_products_in([0], &[a], monomials, places, numbers, missing),
            [a, b] => self.find_products_in([0; 2], &[a, b], monomials, places, numbers, missing),
            [a, b, c] => self.find_products_in([0; 3], &[a, b, c], monomials, places, numbers, missing),
            _ => self.find_products_in(
                SmallVec::<[_; 16]>::from(multiplier),
                multiplier,
                monomials,
                places,
                numbers,
                missing,
            ),
        }
    }

    /// With an array as `product`, the loops over words unroll.
    #[inline(always)]
    fn find_products_in(
        &self,
        mut product: impl AsMut<[u64]>,
        multiplier: &[u64],
        monomials: &[u64],
        places: &[u32],
        numbers: &[AtomicU32],
        mut missing: impl FnMut(u32),
    ) {
        let (product, view) = (product.as_mut(), self.view());
        let multiply = |product: &mut [u64], place: u32| {
            let monomial = &monomials[place as usize * product.len()..][..product.len()];
            product.iter_mut().zip(multiplier.iter().zip(monomial)).for_each(|(word, (a, b))| *word = a + b);
        };
        // The first loop has no branch to mispredict, so its cache misses overlap.
        for &place in places {
            multiply(product, place);
            numbers[place as usize].store(view.slots[view.home(product)], Relaxed);
        }
        for &place in places {
            multiply(product, place);
            let number = numbers[place as usize].load(Relaxed);
            if number == ABSENT || !view.holds(number, product) {
                match view.slots[view.find(product)] {
                    ABSENT => missing(place),
                    number => numbers[place as usize].store(number, Relaxed),
                }
            }
        }
    }

    #[inline(always)]
    fn view(&self) -> View<'_> {
        View { keys: &self.keys, slots: &self.slots, shift: 64 - self.slots.len().trailing_zeros() }
    }

    #[cold]
    fn add(&mut self, slot: usize, key: &[u64]) -> u32 {
        let number = self.length as u32;
        self.keys.extend_from_slice(key);
        self.slots[slot] = number;
        self.length += 1;
        if 4 * self.length > self.slots.len() {
            self.slots = vec![ABSENT; self.slots.len() * if self.length < 1 << 14 { 4 } else { 2 }];
            for number in 0..self.length as u32 {
                let slot = self.view().find(self.key(number));
                self.slots[slot] = number;
            }
        }
        number
    }
}

/// What a search needs, in registers.
#[derive(Clone, Copy)]
struct View<'a> {
    keys: &'a [u64],
    slots: &'a [u32],
    shift: u32,
}

impl View<'_> {
    /// The first slot that is tried for `key`.
    #[inline(always)]
    fn home(&self, key: &[u64]) -> usize {
        let hash =
            key.iter().fold(0, |hash: u64, word| (hash.rotate_left(23) ^ word).wrapping_mul(0x9e37_79b9_7f4a_7c15));
        (hash >> self.shift) as usize
    }

    #[inline(always)]
    fn holds(&self, number: u32, key: &[u64]) -> bool {
        let stored = &self.keys[number as usize * key.len()..][..key.len()];
        stored.iter().zip(key).fold(0, |differ, (a, b)| differ | a ^ b) == 0
    }

    /// The slot that holds `key`, or the empty one where it belongs.
    #[inline(always)]
    fn find(&self, key: &[u64]) -> usize {
        let mut slot = self.home(key);
        while self.slots[slot] != ABSENT && !self.holds(self.slots[slot], key) {
            slot = (slot + 1) & (self.slots.len() - 1);
        }
        slot
    }
}
