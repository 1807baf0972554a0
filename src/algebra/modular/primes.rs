//! The supply of primes.

use std::collections::HashSet;
use std::hash::{DefaultHasher, Hash, Hasher};

use rand::{Rng, RngExt};
use zeroset_impls::PrimeField;

use crate::data::random::{Generator, generator};

/// Random primes just below 2^30, where eight products fit a delayed sum. None comes twice.
pub(crate) struct Primes {
    random: Generator,
    used: HashSet<u32>,
    /// Passed over when they come up, so that the others come as they would without them.
    reserved: HashSet<u32>,
    /// The greatest power of two whose primes are not nearly used up.
    twos: u32,
}

impl Primes {
    /// The primes of `seed` for the problem `subject`.
    pub(crate) fn new(seed: u64, subject: &impl Hash) -> Self {
        let mut hasher = DefaultHasher::new();
        subject.hash(&mut hasher);
        Self { random: generator(seed, hasher.finish()), used: HashSet::new(), reserved: HashSet::new(), twos: 18 }
    }

    /// A supply without the primes used so far. How many it gives does not change what this one gives later.
    pub(super) fn fork(&mut self) -> Self {
        let random = generator(self.random.next_u64(), 0);
        Self { random, used: self.used.clone(), reserved: HashSet::new(), twos: self.twos }
    }

    /// Keeps a prime from coming. False if it has come, or is reserved already.
    pub(super) fn reserve(&mut self, field: PrimeField) -> bool {
        !self.used.contains(&field.modulus()) && self.reserved.insert(field.modulus())
    }

    /// Any of some 13 million primes.
    pub(crate) fn next(&mut self) -> PrimeField {
        self.next_fourier(0)
    }

    /// A prime with roots of unity for transforms of `size`, as long as there are such primes.
    pub(crate) fn next_fourier(&mut self, size: usize) -> PrimeField {
        let mut repeats = 0;
        loop {
            let twos = size.next_power_of_two().ilog2().clamp(1, self.twos);
            let candidate = self.random.random_range(3 << 28..1 << 30) >> twos << twos | 1;
            let Some(field) = PrimeField::if_prime(candidate) else { continue };
            if !self.used.insert(candidate) {
                repeats += 1;
                if repeats % 16 == 0 {
                    self.twos = (twos - 1).max(1);
                }
            } else if self.reserved.contains(&candidate) {
                repeats = 0;
            } else {
                return field;
            }
        }
    }
}
