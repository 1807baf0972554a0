//! What the parser drives, and the limits of the language.

use zeroset_impls::{Monomial, Rational};

use super::fault::Cause;

pub(super) const MAX_NESTING: usize = 1000;
pub(super) const MAX_VARIABLES: usize = 10_000;
pub(crate) const MAX_DEGREE: u64 = 1 << 24;
pub(super) const MAX_TERMS: f64 = 1e8;
pub(super) const MAX_BYTES: f64 = (1_u64 << 32) as f64;
/// The most bits of a number that is computed and not written out.
pub(super) const MAX_NUMBER_BITS: f64 = (1 << 28) as f64;
/// Beyond this, the test of primality alone takes minutes.
pub(super) const MAX_CHARACTERISTIC_BITS: u32 = 1 << 15;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Relation {
    Equal,
    Unequal,
}

/// A stack of polynomials, or of what is known about them.
pub(super) trait Machine {
    /// Pushes zero.
    fn open(&mut self);

    /// Adds a term to the top.
    fn add_term(&mut self, monomial: Monomial, coefficient: Rational);

    /// Replaces the two on top by their sum.
    fn add(&mut self);

    /// Replaces the `count` on top by their product.
    fn multiply(&mut self, count: usize) -> Result<(), Cause>;

    /// Replaces the top by its power.
    fn power(&mut self, exponent: u64) -> Result<(), Cause>;

    /// Replaces the top by its inverse.
    fn invert(&mut self) -> Result<(), Cause>;

    /// Moves the top into the system.
    fn finish(&mut self, relation: Relation) -> Result<(), Cause>;
}

pub(super) fn excessive_degree() -> Cause {
    Cause::Limit("the degree exceeds the limit of 2^24".to_owned())
}

pub(super) fn variable_divisor() -> Cause {
    Cause::Syntax("only a constant may divide or have a negative exponent; multiply through by the denominator".into())
}

/// The digits of `exponent` in the base of the characteristic, each with its weight. In characteristic `p`, the
/// `p`-th power only stretches monomials, so that a power is the product of one small power for each digit.
pub(super) fn frobenius_digits(exponent: u64, characteristic: Option<u64>) -> impl Iterator<Item = (u64, u64)> {
    let base = characteristic.filter(|&p| p > 0);
    let weights = std::iter::successors(Some(1_u64), move |weight| weight.checked_mul(base?));
    let digit = move |weight: u64| (base.map_or(exponent, |p| exponent / weight % p), weight);
    weights.take_while(move |&weight| weight <= exponent).map(digit).filter(|&(digit, _)| digit > 0)
}
