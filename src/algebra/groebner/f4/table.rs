//! A hash table that numbers packed monomials.

/// Keys of a fixed number of words, numbered in the order of their arrival. Open addressing, linear probing.
#[derive(Debug)]
pub(super) struct Table {
    words: usize,
    length: usize,
    keys: Vec<u64>,
    /// The number of a key, or `EMPTY`. At most a quarter are taken.
    slots: Vec<u32>,
}

const EMPTY: u32 = u32::MAX;

impl Table {
    pub(super) fn new(words: usize) -> Self {
        Self { words, length: 0, keys: Vec::with_capacity(16 * words), slots: vec![EMPTY; 64] }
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
        let slot = self.find(key);
        if self.slots[slot] == EMPTY { self.add(slot, key) } else { self.slots[slot] }
    }

    /// Numbers the product of `multiplier` with the monomial at each of `places`, at that place of `numbers`.
    pub(super) fn insert_products(
        &mut self,
        multiplier: &[u64],
        monomials: &[u64],
        places: &[u32],
        numbers: &mut [u32],
    ) {
        match *multiplier {
            [a] => self.insert_products_in([0], &[a], monomials, places, numbers),
            [a, b] => self.insert_products_in([0; 2], &[a, b], monomials, places, numbers),
            [a, b, c] => self.insert_products_in([0; 3], &[a, b, c], monomials, places, numbers),
            _ => self.insert_products_in(multiplier.to_vec(), multiplier, monomials, places, numbers),
        }
    }

    /// With an array as `product`, the loops over words unroll.
    #[inline(always)]
    fn insert_products_in(
        &mut self,
        mut product: impl AsMut<[u64]>,
        multiplier: &[u64],
        monomials: &[u64],
        places: &[u32],
        numbers: &mut [u32],
    ) {
        let product = product.as_mut();
        let multiply = |product: &mut [u64], place: u32| {
            let monomial = &monomials[place as usize * product.len()..][..product.len()];
            product.iter_mut().zip(multiplier.iter().zip(monomial)).for_each(|(word, (a, b))| *word = a + b);
        };
        // The first loop has no branch to mispredict, so its cache misses overlap.
        for &place in places {
            multiply(product, place);
            numbers[place as usize] = self.slots[self.home(product)];
        }
        for &place in places {
            multiply(product, place);
            let number = &mut numbers[place as usize];
            if *number == EMPTY || !self.holds(*number, product) {
                *number = self.insert(product);
            }
        }
    }

    /// The first slot that is tried for `key`.
    #[inline(always)]
    fn home(&self, key: &[u64]) -> usize {
        let hash = key
            .iter()
            .fold(0, |hash: u64, word| (hash.rotate_left(23) ^ word ^ word >> 29).wrapping_mul(0x9e37_79b9_7f4a_7c15));
        (hash >> (64 - self.slots.len().trailing_zeros())) as usize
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
        while self.slots[slot] != EMPTY && !self.holds(self.slots[slot], key) {
            slot = (slot + 1) & (self.slots.len() - 1);
        }
        slot
    }

    #[cold]
    fn add(&mut self, slot: usize, key: &[u64]) -> u32 {
        let number = self.length as u32;
        self.keys.extend_from_slice(key);
        self.slots[slot] = number;
        self.length += 1;
        if 4 * self.length > self.slots.len() {
            self.slots = vec![EMPTY; self.slots.len() * if self.length < 1 << 14 { 4 } else { 2 }];
            for number in 0..self.length as u32 {
                let slot = self.find(self.key(number));
                self.slots[slot] = number;
            }
        }
        number
    }
}
