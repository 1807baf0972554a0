//! The adapter from `num-traits` number types to rings.

use std::fmt::{self, Debug};
use std::marker::PhantomData;

use num_traits::{FromPrimitive, Num};

use crate::{Field, Natural, NotInvertible, OrderedRing, Ring, Sign};

/// The ring of a `num-traits` number type of characteristic zero. Rounding and overflow are the type's own.
///
/// It is a field for `f32` and `f64`. `FieldOf` makes a field of any type that divides.
///
/// ```
/// use zeroset_traits::{Numbers, Ring};
///
/// assert_eq!(Numbers::<i32>::new().polynomial_product(&[1, 1], &[-1, 1]), [-1, 0, 1]);
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Numbers<T>(PhantomData<T>);

impl<T> Numbers<T> {
    /// The ring of `T`.
    pub const fn new() -> Self {
        Self(PhantomData)
    }
}

impl<T> Default for Numbers<T> {
    fn default() -> Self {
        Self::new()
    }
}

impl<T: Num + FromPrimitive + Clone + Debug + Send + Sync> Ring for Numbers<T> {
    type Element = T;

    fn integer(&self, value: i64) -> T {
        T::from_i64(value).unwrap_or_else(|| panic!("{value} does not fit {}", std::any::type_name::<T>()))
    }

    fn characteristic(&self) -> Natural {
        Natural::ZERO
    }

    fn add(&self, a: &T, b: &T) -> T {
        a.clone() + b.clone()
    }

    fn sub(&self, a: &T, b: &T) -> T {
        a.clone() - b.clone()
    }

    fn neg(&self, a: &T) -> T {
        T::zero() - a.clone()
    }

    fn mul(&self, a: &T, b: &T) -> T {
        a.clone() * b.clone()
    }

    fn invert(&self, a: &T) -> Result<T, NotInvertible<T>> {
        if a.is_zero() {
            return Err(NotInvertible::Zero);
        }
        // An integer type truncates the inverse of a non-unit to zero. An infinite float, which equals its half, has
        // the inverse zero by the type's own rules.
        let is_inverse = |inverse: &T| !inverse.is_zero() || a.clone() / (T::one() + T::one()) == *a;
        Some(T::one() / a.clone()).filter(is_inverse).ok_or(NotInvertible::NotUnit)
    }

    fn is_zero(&self, a: &T) -> bool {
        a.is_zero()
    }

    fn format(&self, a: &T, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        a.fmt(out)
    }
}

impl Field for Numbers<f32> {}
impl Field for Numbers<f64> {}

impl<T: PartialOrd> OrderedRing for Numbers<T>
where
    Self: Ring<Element = T>,
{
    fn sign(&self, a: &T) -> Sign {
        a.partial_cmp(&self.zero()).map_or(Sign::Unknown, Sign::from)
    }
}
