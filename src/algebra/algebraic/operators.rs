//! The operators on owned numbers, sums, products and hashes.
//!
//! A borrowed left side takes only a borrowed right side. With a second choice, Rust would no longer coerce that side,
//! and `&a + &b` would stop compiling where `b` is itself a reference.

use std::hash::{Hash, Hasher};
use std::iter::{Product, Sum};
use std::ops::{Add, AddAssign, Div, DivAssign, Mul, MulAssign, Neg, Sub, SubAssign};

use zeroset_impls::Integer;

use super::RealAlgebraic;

macro_rules! operator {
    ($operator:ident, $method:ident, $assigning:ident, $assign:ident) => {
        operator!($operator, $method, $assigning, $assign, &RealAlgebraic, |other| other);
        operator!($operator, $method, $assigning, $assign, RealAlgebraic, |other| &other);
        operator!($operator, $method, $assigning, $assign, i64, |other| &other.into());

        impl $operator<&RealAlgebraic> for i64 {
            type Output = RealAlgebraic;

            fn $method(self, other: &RealAlgebraic) -> RealAlgebraic {
                $operator::$method(&RealAlgebraic::from(self), other)
            }
        }

        impl $operator<RealAlgebraic> for i64 {
            type Output = RealAlgebraic;

            fn $method(self, other: RealAlgebraic) -> RealAlgebraic {
                $operator::$method(&RealAlgebraic::from(self), &other)
            }
        }
    };
    ($operator:ident, $method:ident, $assigning:ident, $assign:ident, $right:ty, |$other:ident| $borrowed:expr) => {
        impl $operator<$right> for RealAlgebraic {
            type Output = Self;

            fn $method(self, $other: $right) -> Self {
                $operator::$method(&self, $borrowed)
            }
        }

        impl $assigning<$right> for RealAlgebraic {
            fn $assign(&mut self, $other: $right) {
                *self = $operator::$method(&*self, $borrowed);
            }
        }
    };
}

operator!(Add, add, AddAssign, add_assign);
operator!(Sub, sub, SubAssign, sub_assign);
operator!(Mul, mul, MulAssign, mul_assign);
operator!(Div, div, DivAssign, div_assign);

impl Neg for RealAlgebraic {
    type Output = Self;

    fn neg(self) -> Self {
        -&self
    }
}

macro_rules! fold {
    ($fold:ident, $method:ident, $start:literal, $sign:tt) => {
        impl $fold for RealAlgebraic {
            fn $method<I: Iterator<Item = Self>>(operands: I) -> Self {
                operands.fold(Self::from($start), |a, b| a $sign b)
            }
        }

        impl<'a> $fold<&'a Self> for RealAlgebraic {
            fn $method<I: Iterator<Item = &'a Self>>(operands: I) -> Self {
                operands.cloned().$method()
            }
        }
    };
}

fold!(Sum, sum, 0, +);
fold!(Product, product, 1, *);

/// Equal numbers may have different polynomials and intervals, so the hash is that of `⌊2^64 · self⌋`.
impl Hash for RealAlgebraic {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.floor_times(&(Integer::from(1) << 64)).hash(state);
    }
}
