//! What the fields of large primes share.

use rug::Integer;
use rug::integer::IsPrime;
use zeroset_traits::{Error, NotInvertible, Result, Ring};

use super::delayed::{self, Delayed};
use crate::Integers;

/// GMP runs the Baillie-PSW test, and Miller-Rabin rounds for each of these beyond 24.
const PRIMALITY_ROUNDS: u32 = 30;

/// A prime field whose elements and sums are stored as natural numbers, and multiply as such.
pub(super) trait Residues: Delayed {
    /// The length from which a product of polynomials is faster as a product of integers.
    const PACKED_LENGTH: usize;

    /// The number that `element` is stored as.
    fn stored(&self, element: &Self::Element) -> Integer;

    /// The sum that is stored as `value`.
    fn sum(&self, value: Integer) -> Self::Sum;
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

pub(super) fn polynomial_product<R: Residues>(field: &R, a: &[R::Element], b: &[R::Element]) -> Vec<R::Element> {
    if a.len().min(b.len()) < R::PACKED_LENGTH {
        return delayed::polynomial_product(field, a, b);
    }
    let lift = |f: &[R::Element]| f.iter().map(|c| field.stored(c)).collect::<Vec<_>>();
    let (first, second) = (lift(a), (!std::ptr::eq(a, b)).then(|| lift(b)));
    let product = Integers.polynomial_product(&first, second.as_ref().unwrap_or(&first));
    product.into_iter().map(|c| field.settle(&field.sum(c))).collect()
}

/// Overrides the linear and polynomial hooks, inside an `impl Ring` of a [`Residues`] type.
macro_rules! residue_hooks {
    () => {
        super::delayed::delayed_hooks!();

        fn polynomial_product(&self, a: &[Self::Element], b: &[Self::Element]) -> Vec<Self::Element> {
            super::residues::polynomial_product(self, a, b)
        }

        fn fast_product_length(&self) -> usize {
            <Self as Residues>::PACKED_LENGTH.min(48)
        }
    };
}

pub(super) use residue_hooks;
