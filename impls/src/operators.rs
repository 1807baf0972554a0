//! The operators that polynomials and matrices share.

/// Derives the by-value operators of a type generic in its ring from those on references.
macro_rules! owned_operators {
    ($type:ident) => {
        $crate::operators::owned_operators!($type, Add, add);
        $crate::operators::owned_operators!($type, Sub, sub);
        $crate::operators::owned_operators!($type, Mul, mul);

        impl<R: zeroset_traits::Ring> std::ops::Neg for $type<R> {
            type Output = Self;

            fn neg(self) -> Self {
                -&self
            }
        }
    };
    ($type:ident, $operator:ident, $method:ident) => {
        impl<R: zeroset_traits::Ring, Other: std::borrow::Borrow<$type<R>>> std::ops::$operator<Other> for $type<R> {
            type Output = Self;

            fn $method(self, other: Other) -> Self {
                std::ops::$operator::$method(&self, other.borrow())
            }
        }
    };
}

pub(crate) use owned_operators;
