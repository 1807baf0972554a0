//! What the fields of large primes share.

use rug::Integer;
use rug::integer::IsPrime;
use zeroset_traits::{Error, NotInvertible, Result};

use super::delayed::Delayed;

/// GMP runs the Baillie-PSW test, and Miller-Rabin rounds for each of these beyond 24.
const PRIMALITY_ROUNDS: u32 = 30;

/// A prime field whose elements are stored as a fixed number of words, and multiply as natural numbers.
pub(super) trait FixedWidth: Delayed<Element: Copy> {
    /// The length from which a product of polynomials is faster by transforms than by the schoolbook.
    const TRANSFORM_LENGTH: usize;

    /// The number that `element` is stored as, least significant word first.
    fn words(element: &Self::Element) -> &[u64];

    /// The prime, in as many words.
    fn modulus_words(&self) -> &[u64];

    /// [`settle`](Delayed::settle) for a sum with these words, which is below 2^63 times the greatest product.
    fn settle_words(&self, sum: &[u64]) -> Self::Element;
}

pub(super) fn check_prime(modulus: &Integer) -> Result<()> {
    if modulus.is_positive() && modulus.is_probably_prime(PRIMALITY_ROUNDS) != IsPrime::No {
        return Ok(());
    }
    Err(Error::invalid(format!("the modulus {modulus} is not a prime")))
}

pub(super) fn inverse<E>(value: Integer, prime: &Integer) -> Result<Integer, NotInvertible<E>> {
    value.invert(prime).map_err(|_| NotInvertible::Zero)
}

/// Overrides the dot product and the polynomial hooks, inside an `impl Ring` of a [`FixedWidth`] type.
macro_rules! fixed_width_hooks {
    () => {
        fn dot(&self, a: &[Self::Element], b: &[Self::Element]) -> Self::Element {
            super::delayed::sum_of_products(self, a.iter().zip(b))
        }

        fn polynomial_product(&self, a: &[Self::Element], b: &[Self::Element]) -> Vec<Self::Element> {
            let length = if a.is_empty() || b.is_empty() { 0 } else { a.len() + b.len() - 1 };
            self.polynomial_product_part(a, b, 0..length)
        }

        fn polynomial_product_part(
            &self,
            a: &[Self::Element],
            b: &[Self::Element],
            part: std::ops::Range<usize>,
        ) -> Vec<Self::Element> {
            super::transforms::product_part(self, a, b, part)
        }

        fn polynomial_matrix_product(
            &self,
            left: &[&[Self::Element]],
            right: &[&[Self::Element]],
            inner: usize,
        ) -> Vec<Vec<Self::Element>> {
            super::transforms::matrix_product(self, left, right, inner)
        }

        /// Even the schoolbook product reduces once for each coefficient, where long division does for each term.
        fn fast_product_length(&self) -> usize {
            16
        }
    };
}

pub(super) use fixed_width_hooks;
