//! Tabulated extensions of small prime fields, which lend them enough points to evaluate at.
//!
//! [`GaloisField`](crate::GaloisField) lets the caller choose the modulus, and so keeps the coefficients of an element.
//! Here only the size matters, so even a sum is one look-up. In odd characteristic a product and a sum were measured to
//! take from 1.4 times (7^5 elements) to 100 times (3^9) less than there.

use std::sync::OnceLock;

use zeroset_traits::{Field, FiniteField, Natural, NotInvertible, Ring};

use crate::PrimeField;

/// Primes from here on have enough points of their own.
const PRIME_LIMIT: usize = 1 << 10;
/// The size at which a field stops growing, and the most that it may have.
const SIZES: (u32, u32) = (1 << 14, 1 << 20);
/// The logarithm that stands for zero.
const ZERO: u32 = u32::MAX;

/// A field whose elements are their logarithms to a primitive element `g`.
#[derive(Clone, Copy)]
pub struct ZechField(&'static Tables);

struct Tables {
    prime: u32,
    /// The logarithm of `1 + g^k`, for each `k` below the order of `g`.
    successors: Vec<u32>,
    /// The logarithm of each element of the prime field.
    residues: Vec<u32>,
}

impl ZechField {
    /// An extension with 2^10 to 2^20 elements of the field of `prime` elements; `None` unless that is a prime below 2^10.
    pub fn above(prime: u64) -> Option<Self> {
        PrimeField::if_prime(prime.try_into().ok()?)?;
        static TABLES: [OnceLock<Tables>; PRIME_LIMIT] = [const { OnceLock::new() }; PRIME_LIMIT];
        Some(Self(TABLES.get(usize::try_from(prime).ok()?)?.get_or_init(|| Tables::new(prime as u32))))
    }

    /// The residue that `element` is, if it lies in the prime field.
    pub(crate) fn residue(&self, element: u32) -> Option<usize> {
        self.0.residues.iter().position(|&logarithm| logarithm == element)
    }

    fn order(&self) -> u32 {
        self.0.successors.len() as u32
    }

    #[inline]
    fn wrap(&self, logarithm: u32) -> u32 {
        logarithm.min(logarithm.wrapping_sub(self.order()))
    }
}

impl Tables {
    fn new(prime: u32) -> Self {
        let (mut degree, mut size) = (1, prime);
        while size < SIZES.0 && size * prime <= SIZES.1 {
            (degree, size) = (degree + 1, size * prime);
        }
        let powers = (1..size)
            .filter(|tail| tail % prime != 0)
            .find_map(|tail| primitive_powers(prime, degree, tail))
            .expect("a primitive polynomial");
        let mut logarithms = vec![ZERO; size as usize];
        powers.iter().zip(0..).for_each(|(&power, logarithm)| logarithms[power as usize] = logarithm);
        let successors = powers.iter().map(|power| logarithms[(power - power % prime + (power + 1) % prime) as usize]);
        Self { prime, successors: successors.collect(), residues: logarithms[..prime as usize].to_vec() }
    }
}

/// The powers of `x` where `x^degree = tail`, if they are all the nonzero elements. Coefficients are digits;
/// the last of `tail` is not zero, so that the powers come back to one.
fn primitive_powers(prime: u32, degree: u32, tail: u32) -> Option<Vec<u32>> {
    let tail: Vec<_> = (0..degree).map(|k| tail / prime.pow(k) % prime).collect();
    let order = prime.pow(degree) as usize - 1;
    let (mut digits, mut powers) = (vec![0; tail.len()], vec![1]);
    digits[0] = 1;
    loop {
        let carry = digits.pop()?;
        digits.insert(0, 0);
        digits.iter_mut().zip(&tail).for_each(|(digit, t)| *digit = (*digit + carry * t) % prime);
        match digits.iter().rev().fold(0, |high, digit| high * prime + digit) {
            1 => break,
            power => powers.push(power),
        }
    }
    (powers.len() == order).then_some(powers)
}

impl std::fmt::Debug for ZechField {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(out, "GF({})", self.order() + 1)
    }
}

impl PartialEq for ZechField {
    fn eq(&self, other: &Self) -> bool {
        self.0.prime == other.0.prime
    }
}

impl Ring for ZechField {
    type Element = u32;

    fn integer(&self, value: i64) -> u32 {
        self.0.residues[value.rem_euclid(self.0.prime.into()) as usize]
    }

    fn characteristic(&self) -> Natural {
        u64::from(self.0.prime).into()
    }

    #[inline]
    fn zero(&self) -> u32 {
        ZERO
    }

    #[inline]
    fn add(&self, a: &u32, b: &u32) -> u32 {
        let (low, high) = (*a.min(b), *a.max(b));
        if high == ZERO { low } else { self.mul(&low, &self.0.successors[(high - low) as usize]) }
    }

    #[inline]
    fn neg(&self, a: &u32) -> u32 {
        self.mul(a, &self.0.residues[self.0.prime as usize - 1])
    }

    #[inline]
    fn mul(&self, a: &u32, b: &u32) -> u32 {
        if *a == ZERO || *b == ZERO { ZERO } else { self.wrap(a + b) }
    }

    fn invert(&self, a: &u32) -> Result<u32, NotInvertible<u32>> {
        if *a == ZERO { Err(NotInvertible::Zero) } else { Ok(self.wrap(self.order() - a)) }
    }
}

impl Field for ZechField {}

impl FiniteField for ZechField {
    fn cardinality(&self) -> Natural {
        (u64::from(self.order()) + 1).into()
    }

    fn random(&self, words: &mut dyn FnMut() -> u64) -> u32 {
        (words() % u64::from(self.order())) as u32
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn is_a_finite_field() {
        for prime in [2, 7, 131] {
            let field = ZechField::above(prime).unwrap();
            zeroset_traits::laws::finite_field(&field, &[ZERO, 0, 1, 77, 9000, field.order() - 1]).unwrap();
        }
    }
}
