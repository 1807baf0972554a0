//! Monomials as keys that multiply by one addition, and sums indexed by them.

use std::collections::BinaryHeap;
use std::hash::Hash;

use rustc_hash::FxHashMap;
use zeroset_traits::Ring;

use super::Monomial;

/// An encoding of the monomials within some bounds. It keeps their lexicographic order.
pub(super) trait Packing {
    type Key: Clone + Ord + Hash;

    fn pack(&self, monomial: &Monomial) -> Self::Key;

    fn unpack(&self, key: &Self::Key) -> Monomial;

    /// The key of a product that stays within the bounds.
    fn product(a: &Self::Key, b: &Self::Key) -> Self::Key;
}

/// Kronecker's substitution: the exponents are the digits of one word, each in its own base.
pub(super) struct Radix {
    /// Each variable that may occur and the weight of its digit, greatest first.
    weights: Vec<(usize, u64)>,
    size: u64,
}

impl Radix {
    /// The packing of the divisors of `bound`, if they number less than 2^64.
    pub(super) fn new(bound: &Monomial) -> Option<Self> {
        let (mut weights, mut size) = (Vec::new(), 1_u64);
        for (variable, exponent) in bound.powers().rev() {
            weights.push((variable, size));
            size = size.checked_mul(u64::from(exponent) + 1)?;
        }
        weights.reverse();
        Some(Self { weights, size })
    }

    /// The number of keys.
    pub(super) fn size(&self) -> u64 {
        self.size
    }
}

impl Packing for Radix {
    type Key = u64;

    fn pack(&self, monomial: &Monomial) -> u64 {
        let mut weights = self.weights.iter();
        let mut weight = |variable| weights.find(|weight| weight.0 == variable).expect("within the bounds").1;
        monomial.powers().map(|(variable, exponent)| weight(variable) * u64::from(exponent)).sum()
    }

    fn unpack(&self, key: &u64) -> Monomial {
        let mut rest = *key;
        Monomial::from_sorted_powers(self.weights.iter().map(|&(variable, weight)| {
            let digit = rest / weight;
            rest %= weight;
            (variable, digit as u32)
        }))
    }

    #[inline]
    fn product(a: &u64, b: &u64) -> u64 {
        a + b
    }
}

/// Monomials as their own keys, where no word holds them.
pub(super) struct Unpacked;

impl Packing for Unpacked {
    type Key = Monomial;

    fn pack(&self, monomial: &Monomial) -> Monomial {
        monomial.clone()
    }

    fn unpack(&self, key: &Monomial) -> Monomial {
        key.clone()
    }

    fn product(a: &Monomial, b: &Monomial) -> Monomial {
        a * b
    }
}

/// Coefficients that are added to in any order and taken out by decreasing key.
pub(super) trait Sums<K, R: Ring> {
    /// The coefficient of `key`, which is below every key taken out so far.
    fn at(&mut self, ring: &R, key: K) -> &mut R::Element;

    /// Takes out the greatest key whose coefficient is not zero.
    fn pop(&mut self, ring: &R) -> Option<(K, R::Element)>;
}

/// One slot for every key.
pub(super) struct DenseSums<E>(pub(super) Vec<E>);

impl<R: Ring> Sums<u64, R> for DenseSums<R::Element> {
    #[inline]
    fn at(&mut self, _: &R, key: u64) -> &mut R::Element {
        &mut self.0[key as usize]
    }

    fn pop(&mut self, ring: &R) -> Option<(u64, R::Element)> {
        let value = std::iter::from_fn(|| self.0.pop()).find(|value| !ring.is_zero(value))?;
        Some((self.0.len() as u64, value))
    }
}

/// A slot for each key that was met.
pub(super) struct SparseSums<K, E> {
    values: FxHashMap<K, E>,
    keys: BinaryHeap<K>,
}

impl<K: Ord, E> SparseSums<K, E> {
    pub(super) fn new() -> Self {
        Self { values: FxHashMap::default(), keys: BinaryHeap::new() }
    }
}

impl<K: Clone + Ord + Hash, R: Ring> Sums<K, R> for SparseSums<K, R::Element> {
    #[inline]
    fn at(&mut self, ring: &R, key: K) -> &mut R::Element {
        self.values.entry(key).or_insert_with_key(|key| {
            self.keys.push(key.clone());
            ring.zero()
        })
    }

    fn pop(&mut self, ring: &R) -> Option<(K, R::Element)> {
        std::iter::from_fn(|| self.values.remove_entry(&self.keys.pop()?)).find(|(_, value)| !ring.is_zero(value))
    }
}
