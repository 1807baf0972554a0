//! Operators for single elements.

use std::fmt;
use std::ops::{Add, Mul, Neg, Sub};

use crate::Ring;

/// An element together with its borrowed ring, so that formulas read as formulas.
///
/// # Panics
/// An operator panics if its operands belong to different rings.
///
/// ```
/// use zeroset_traits::{Numbers, RingExt};
///
/// let ring = Numbers::<i64>::new();
/// let (a, b) = (ring.scalar(3), ring.scalar(4));
/// assert_eq!((a * a + b * b).to_string(), "25");
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct Scalar<'r, R: Ring> {
    ring: &'r R,
    value: R::Element,
}

impl<R: Ring<Element: Copy>> Copy for Scalar<'_, R> {}

impl<'r, R: Ring> Scalar<'r, R> {
    pub(crate) fn new(ring: &'r R, value: R::Element) -> Self {
        Self { ring, value: ring.to_canonical(&value).unwrap_or(value) }
    }

    /// The bare element.
    pub fn into_element(self) -> R::Element {
        self.value
    }
}

macro_rules! operator {
    ($name:ident, $method:ident) => {
        impl<R: Ring> $name for Scalar<'_, R> {
            type Output = Self;

            fn $method(self, other: Self) -> Self {
                assert!(self.ring == other.ring, "elements of different rings: {:?} and {:?}", self.ring, other.ring);
                Self::new(self.ring, self.ring.$method(&self.value, &other.value))
            }
        }
    };
}

operator!(Add, add);
operator!(Sub, sub);
operator!(Mul, mul);

impl<R: Ring> Neg for Scalar<'_, R> {
    type Output = Self;

    fn neg(self) -> Self {
        Self::new(self.ring, self.ring.neg(&self.value))
    }
}

impl<R: Ring> fmt::Display for Scalar<'_, R> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.ring.format(&self.value, out)
    }
}
