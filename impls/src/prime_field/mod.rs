//! Prime fields whose modulus is below 2^31.

mod fourier;
mod linear;
mod montgomery;
mod polynomial;
mod primality;

use std::fmt;
use std::ops::Range;

use zeroset_traits::{
    ColumnTerm, Error, Field, FiniteField, MatrixView, MatrixViewMut, Natural, NotInvertible, Result, Ring,
    SparseVector, Substitution, generic::Remainders,
};

use crate::{InstructionSet, Integer};

/// The field of integers modulo a prime below 2^31. Elements are the residues `0..p`.
///
/// ```
/// use zeroset_impls::PrimeField;
/// use zeroset_traits::Ring;
///
/// let field = PrimeField::new(7)?;
/// assert_eq!(field.invert(&3), Ok(5));
/// assert!(PrimeField::new(8).is_err());
/// # Ok::<(), zeroset_traits::Error>(())
/// ```
#[derive(Clone, Copy)]
pub struct PrimeField {
    modulus: u32,
    /// `⌊(2^64 - 1) / p⌋`, for Barrett reduction.
    reciprocal: u64,
    instructions: InstructionSet,
}

impl PrimeField {
    /// The field with `modulus` elements. Fails unless that is a prime below 2^31.
    pub fn new(modulus: u32) -> Result<Self> {
        if modulus >= 1 << 31 {
            return Err(Error::invalid(format!("the modulus {modulus} is not below 2^31")));
        }
        Self::if_prime(modulus).ok_or_else(|| Error::invalid(format!("the modulus {modulus} is not a prime")))
    }

    /// As [`new`](Self::new), without the cost of a message: for searches among many candidates.
    #[doc(hidden)]
    pub fn if_prime(modulus: u32) -> Option<Self> {
        let reciprocal = (2..1 << 31).contains(&modulus).then(|| u64::MAX / u64::from(modulus))?;
        Some(Self { modulus, reciprocal, instructions: InstructionSet::current() }).filter(primality::is_field)
    }

    /// The same field, with kernels held to `instructions`.
    #[cfg(test)]
    pub(crate) fn with_instructions(self, instructions: InstructionSet) -> Self {
        Self { instructions: instructions.min(InstructionSet::current()), ..self }
    }

    /// The prime.
    pub fn modulus(&self) -> u32 {
        self.modulus
    }

    /// The fields of all primes between 2^20 and 2^30, those with the most roots of unity of even order first.
    #[doc(hidden)]
    pub fn fourier_primes() -> impl Iterator<Item = Self> {
        // c · 2^k + 1 for every c at the first k, and for odd c at the others.
        let of_order = |k: u32| {
            (1 << 20 >> k..1 << 30 >> k).rev().filter(move |c| k == 20 || c % 2 == 1).map(move |c| (c << k) + 1)
        };
        (1..=20).rev().flat_map(of_order).filter_map(Self::if_prime)
    }

    /// `value` modulo the prime.
    pub fn residue(&self, value: &Integer) -> u32 {
        value.mod_u(self.modulus)
    }

    /// `value` modulo the prime.
    #[inline]
    pub fn reduce(&self, value: u64) -> u32 {
        // The quotient is short by at most one, so the remainder is below 2p.
        let quotient = ((u128::from(value) * u128::from(self.reciprocal)) >> 64) as u64;
        self.reduce_once((value - quotient * u64::from(self.modulus)) as u32)
    }

    #[inline]
    fn reduce_once(&self, value: u32) -> u32 {
        value.min(value.wrapping_sub(self.modulus))
    }
}

impl PartialEq for PrimeField {
    fn eq(&self, other: &Self) -> bool {
        self.modulus == other.modulus
    }
}

impl Eq for PrimeField {}

impl fmt::Debug for PrimeField {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "GF({})", self.modulus)
    }
}

impl Ring for PrimeField {
    type Element = u32;

    #[inline]
    fn integer(&self, value: i64) -> u32 {
        let magnitude = self.reduce(value.unsigned_abs());
        if value < 0 { self.neg(&magnitude) } else { magnitude }
    }

    fn natural(&self, value: &Natural) -> u32 {
        let shift_in = |high: u32, low: u64| self.reduce(u64::from(high) << 32 | low);
        value.limbs().iter().rev().fold(0, |high, limb| shift_in(shift_in(high, limb >> 32), limb & 0xffff_ffff))
    }

    #[inline]
    fn to_canonical(&self, a: &u32) -> Option<u32> {
        (*a >= self.modulus).then(|| a % self.modulus)
    }

    crate::maps::prime_ring_hooks!(|_, a, target| Some(target.integer((*a).into())));

    fn characteristic(&self) -> Natural {
        u64::from(self.modulus).into()
    }

    #[inline]
    fn zero(&self) -> u32 {
        0
    }

    #[inline]
    fn one(&self) -> u32 {
        1
    }

    #[inline]
    fn add(&self, a: &u32, b: &u32) -> u32 {
        self.reduce_once(a + b)
    }

    #[inline]
    fn sub(&self, a: &u32, b: &u32) -> u32 {
        self.reduce_once(a + self.modulus - b)
    }

    #[inline]
    fn neg(&self, a: &u32) -> u32 {
        self.reduce_once(self.modulus - a)
    }

    #[inline]
    fn mul(&self, a: &u32, b: &u32) -> u32 {
        self.reduce(u64::from(*a) * u64::from(*b))
    }

    #[inline]
    fn add_product(&self, target: &mut u32, a: &u32, b: &u32) {
        *target = self.reduce(u64::from(*target) + u64::from(*a) * u64::from(*b));
    }

    #[inline]
    fn mul_add_assign(&self, target: &mut u32, a: &u32, b: &u32) {
        *target = self.reduce(u64::from(*target) * u64::from(*a) + u64::from(*b));
    }

    fn invert(&self, a: &u32) -> Result<u32, NotInvertible<u32>> {
        // Invariant: cofactor · a ≡ remainder, in both pairs.
        let (mut previous, mut current) = ((self.modulus, 0), (*a, 1));
        while current.0 > 1 {
            let quotient = previous.0 / current.0;
            (previous, current) = (current, (previous.0 % current.0, previous.1 - i64::from(quotient) * current.1));
        }
        if current.0 == 0 { Err(NotInvertible::Zero) } else { Ok(self.integer(current.1)) }
    }

    fn dot(&self, a: &[u32], b: &[u32]) -> u32 {
        linear::dot(self, a, b)
    }

    fn add_scaled(&self, target: &mut [u32], factor: &u32, source: &[u32]) {
        linear::add_scaled(self, target, factor, source);
    }

    fn scale(&self, target: &mut [u32], factor: &u32) {
        linear::scale(self, target, factor);
    }

    fn combine_columns(&self, target: &mut [u32], scales: &[u32], terms: &[ColumnTerm<u32>]) {
        polynomial::combine_columns(self, target, scales, terms);
    }

    fn polynomial_product(&self, a: &[u32], b: &[u32]) -> Vec<u32> {
        if a.is_empty() || b.is_empty() {
            Vec::new()
        } else {
            polynomial::product_part(self, a, b, 0..a.len() + b.len() - 1)
        }
    }

    fn polynomial_product_part(&self, a: &[u32], b: &[u32], part: Range<usize>) -> Vec<u32> {
        polynomial::product_part(self, a, b, part)
    }

    fn polynomial_matrix_product(&self, left: &[&[u32]], right: &[&[u32]], inner: usize) -> Vec<Vec<u32>> {
        polynomial::matrix_product(self, left, right, inner)
    }

    fn polynomial_remainders(
        &self,
        a: &[u32],
        b: &[u32],
        length: usize,
    ) -> Result<Remainders<u32>, NotInvertible<u32>> {
        polynomial::remainders(self, a, b, length)
    }

    fn fast_product_length(&self) -> usize {
        polynomial::FAST_LENGTH
    }

    fn taylor_shift(&self, coefficients: &mut [u32], shift: &u32) {
        polynomial::taylor_shift(self, coefficients, shift);
    }

    fn add_matrix_product(&self, target: MatrixViewMut<u32>, left: MatrixView<u32>, right: MatrixView<u32>) {
        linear::add_matrix_product(self, target, left, right);
    }

    fn reduce_rows(&self, plan: &Substitution, blocks: &[MatrixView<u32>], inputs: &[SparseVector<u32>]) -> Vec<u32> {
        linear::reduce_rows(self, plan, blocks, inputs, 1)
    }

    fn rows_per_pass(&self) -> usize {
        linear::rows_per_pass(self)
    }

    fn reduce_rows_together(
        &self,
        plan: &Substitution,
        blocks: &[MatrixView<u32>],
        inputs: &[SparseVector<u32>],
        threads: usize,
    ) -> Vec<u32> {
        linear::reduce_rows(self, plan, blocks, inputs, threads)
    }
}

impl Field for PrimeField {
    fn monic_gcd(&self, a: &[u32], b: &[u32]) -> Vec<u32> {
        polynomial::monic_gcd(self, a, b).expect("the nonzero elements of a field are units")
    }
}

impl FiniteField for PrimeField {
    fn random(&self, words: &mut dyn FnMut() -> u64) -> u32 {
        self.reduce(words())
    }
}
