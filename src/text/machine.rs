//! What the parser drives, and the limits of the language.

use zeroset_impls::{Monomial, Rational};

use super::fault::{Cause, Parsed};
use super::functions::Function;
use crate::problem::semialgebraic::Relation;

pub(super) const MAX_NESTING: usize = 1000;
pub(super) const MAX_VARIABLES: usize = 10_000;
pub(crate) const MAX_DEGREE: u64 = 1 << 24;
pub(super) const MAX_TERMS: f64 = 1e8;
pub(super) const MAX_BYTES: f64 = (1_u64 << 32) as f64;
/// The most bits of a number that is computed and not written out.
pub(super) const MAX_NUMBER_BITS: f64 = (1 << 28) as f64;
/// Beyond this, the test of primality alone takes minutes.
pub(super) const MAX_CHARACTERISTIC_BITS: u32 = 1 << 15;
/// Each different denominator, root, absolute value, cosine and sine takes one helper.
pub(super) const MAX_HELPERS: usize = 1000;
/// Enough for an exponent with three decimals. The index multiplies the number of complex solutions.
pub(super) const MAX_ROOT_INDEX: u32 = 1000;
/// The most that the coefficients of an angle add up to. That is the degree of its sine.
pub(super) const MAX_ANGLE_MULTIPLE: u64 = 1000;
/// Enough for quarters of a degree, whose cosines have degree 192.
pub(super) const MAX_PI_DENOMINATOR: u32 = 720;

/// What becomes of a whole expression.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Purpose {
    /// It is compared with zero.
    Condition(Relation),
    /// It is the value of the next defined name.
    Definition,
    /// It is the result: a constant, a single polynomial or an objective.
    Value,
}

/// A value that the machine knows by name.
#[derive(Clone, Copy)]
pub(super) enum Named {
    Pi,
    /// The definition of this number, which is finished.
    Definition(usize),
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

    /// Replaces the top by the value of `function`, which is written at `at`.
    fn apply(&mut self, function: Function, at: usize) -> Parsed<()>;

    /// Pushes a value.
    fn recall(&mut self, name: Named) -> Result<(), Cause>;

    /// Takes the top, which is written at `at`, off the stack.
    fn finish(&mut self, purpose: Purpose, at: usize) -> Parsed<()>;

    /// Hears that the text at `at` is probably a mistake.
    fn doubt(&mut self, _at: usize, _cause: &dyn Fn() -> String) {}
}

pub(super) fn excessive_degree() -> Cause {
    Cause::Limit("the degree exceeds the limit of 2^24".to_owned())
}

/// The digits of `exponent` in the base of the characteristic, each with its weight. In characteristic `p`, the
/// `p`-th power only stretches monomials, so that a power is the product of one small power for each digit.
pub(super) fn frobenius_digits(exponent: u64, characteristic: Option<u64>) -> impl Iterator<Item = (u64, u64)> {
    let base = characteristic.filter(|&p| p > 0);
    let weights = std::iter::successors(Some(1_u64), move |weight| weight.checked_mul(base?));
    let digit = move |weight: u64| (base.map_or(exponent, |p| exponent / weight % p), weight);
    weights.take_while(move |&weight| weight <= exponent).map(digit).filter(|&(digit, _)| digit > 0)
}
