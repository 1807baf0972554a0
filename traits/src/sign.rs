//! Signs, which an enclosure may leave unknown.

use std::cmp::Ordering;
use std::ops::{Mul, Neg};

use crate::Ring;

/// The sign of a real quantity.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Sign {
    /// Certainly below zero.
    Negative,
    /// Certainly zero.
    Zero,
    /// Certainly above zero.
    Positive,
    /// An enclosure that holds zero and other values.
    Unknown,
}

impl From<Ordering> for Sign {
    fn from(against_zero: Ordering) -> Self {
        match against_zero {
            Ordering::Less => Self::Negative,
            Ordering::Equal => Self::Zero,
            Ordering::Greater => Self::Positive,
        }
    }
}

impl Neg for Sign {
    type Output = Self;

    fn neg(self) -> Self {
        self * Self::Negative
    }
}

impl Mul for Sign {
    type Output = Self;

    fn mul(self, other: Self) -> Self {
        match (self, other) {
            (Self::Zero, _) | (_, Self::Zero) => Self::Zero,
            (Self::Unknown, _) | (_, Self::Unknown) => Self::Unknown,
            _ if self == other => Self::Positive,
            _ => Self::Negative,
        }
    }
}

/// A ring of real numbers, or of enclosures of them.
///
/// ```
/// use zeroset_traits::{OrderedRing, Sign};
///
/// fn is_certainly_below<R: OrderedRing>(ring: &R, a: &R::Element, b: &R::Element) -> bool {
///     ring.sign(&ring.sub(a, b)) == Sign::Negative
/// }
/// ```
pub trait OrderedRing: Ring {
    /// The sign of `a`; never [`Sign::Unknown`] in an exact ring.
    fn sign(&self, a: &Self::Element) -> Sign;
}
