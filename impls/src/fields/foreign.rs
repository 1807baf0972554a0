//! Fields of number types from other crates.

use std::fmt::{self, Display};
use std::ops::Div;

use zeroset_traits::{Field, Natural, NotInvertible, Numbers, OrderedRing, Ring, Sign};

use crate::GcdCoefficients;

/// The field of a `num-traits` number type of characteristic zero, whose `/` is the division of a field.
///
/// It needs no marker trait on the type, so it serves the types of any crate. Say whether the type is
/// [`exact`](Self::exact) or [`rounded`](Self::rounded): what is computed over the second is only numerical.
///
/// ```
/// use zeroset_impls::{Complex64, FieldOf, Univariate};
///
/// let field = FieldOf::<Complex64>::rounded();
/// let f = Univariate::from_integers(field, &[1, 0, 1]);
/// let g = Univariate::new(field, vec![Complex64::I * 2.0, 2.0.into()]);
/// assert_eq!(f.gcd(&g).coefficient(0), Complex64::I);
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct FieldOf<T, const EXACT: bool = true>(Numbers<T>);

impl<T: Copy, const EXACT: bool> Copy for FieldOf<T, EXACT> {}

impl<T> FieldOf<T> {
    /// The field of a type that neither rounds nor overflows, such as `BigRational`.
    pub const fn exact() -> Self {
        Self(Numbers::new())
    }

    /// The field of a type that rounds, such as `Complex64`.
    pub const fn rounded() -> FieldOf<T, false> {
        FieldOf(Numbers::new())
    }
}

impl<T, const EXACT: bool> Ring for FieldOf<T, EXACT>
where
    T: Clone + PartialEq + fmt::Debug + Display + Div<Output = T> + Send + Sync,
    Numbers<T>: Ring<Element = T>,
{
    type Element = T;

    fn integer(&self, value: i64) -> T {
        self.0.integer(value)
    }

    fn characteristic(&self) -> Natural {
        Natural::ZERO
    }

    fn is_zero(&self, a: &T) -> bool {
        self.0.is_zero(a)
    }

    fn add(&self, a: &T, b: &T) -> T {
        self.0.add(a, b)
    }

    fn sub(&self, a: &T, b: &T) -> T {
        self.0.sub(a, b)
    }

    fn neg(&self, a: &T) -> T {
        self.0.neg(a)
    }

    fn mul(&self, a: &T, b: &T) -> T {
        self.0.mul(a, b)
    }

    fn invert(&self, a: &T) -> Result<T, NotInvertible<T>> {
        self.0.invert(a)
    }

    fn format(&self, a: &T, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        Display::fmt(a, out)
    }
}

impl<T: Clone + Div<Output = T>, const EXACT: bool> Field for FieldOf<T, EXACT>
where
    Self: Ring<Element = T>,
{
    fn divide_in_field(&self, a: &T, b: &T) -> Option<T> {
        (!self.is_zero(b)).then(|| a.clone() / b.clone())
    }
}

impl<T, const EXACT: bool> OrderedRing for FieldOf<T, EXACT>
where
    Self: Ring<Element = T>,
    Numbers<T>: OrderedRing<Element = T>,
{
    fn sign(&self, a: &T) -> Sign {
        self.0.sign(a)
    }
}

impl<T> GcdCoefficients for FieldOf<T> where Self: Field {}
