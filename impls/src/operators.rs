//! The operators that polynomials and matrices share, all derived from those between two references.

/// The operators with an owned left side, and the assigning ones, of a type generic in its ring.
macro_rules! owned_operators {
    ($type:ident) => {
        $crate::operators::owned_operators!($type, Add, add, AddAssign, add_assign);
        $crate::operators::owned_operators!($type, Sub, sub, SubAssign, sub_assign);
        $crate::operators::owned_operators!($type, Mul, mul, MulAssign, mul_assign);

        impl<R: zeroset_traits::Ring> std::ops::Neg for $type<R> {
            type Output = Self;

            fn neg(self) -> Self {
                -&self
            }
        }
    };
    ($type:ident, $operator:ident, $method:ident, $assigning:ident, $assign:ident) => {
        impl<R: zeroset_traits::Ring, Other: std::borrow::Borrow<$type<R>>> std::ops::$operator<Other> for $type<R> {
            type Output = Self;

            fn $method(self, other: Other) -> Self {
                <&Self as std::ops::$operator>::$method(&self, other.borrow())
            }
        }

        impl<R: zeroset_traits::Ring, Other: std::borrow::Borrow<$type<R>>> std::ops::$assigning<Other> for $type<R> {
            fn $assign(&mut self, other: Other) {
                *self = <&Self as std::ops::$operator>::$method(self, other.borrow());
            }
        }
    };
}

/// All operators of a polynomial type, whose method `constant` makes an integer a polynomial of the same ring.
///
/// Integers are `i64` alone, so that the type of a literal is inferred at once and `(2 * &x).pow(3)` compiles.
macro_rules! polynomial_operators {
    ($type:ident) => {
        $crate::operators::owned_operators!($type);
        $crate::operators::polynomial_operators!($type, Add, add, AddAssign, add_assign);
        $crate::operators::polynomial_operators!($type, Sub, sub, SubAssign, sub_assign);
        $crate::operators::polynomial_operators!($type, Mul, mul, MulAssign, mul_assign);
        $crate::operators::polynomial_operators!($type, Sum, sum, +);
        $crate::operators::polynomial_operators!($type, Product, product, *);
    };
    ($type:ident, $operator:ident, $method:ident, $assigning:ident, $assign:ident) => {
        $crate::operators::polynomial_operators!(@ $type, $operator, $method, &$type<R>, $type<R>, |a, b| (a, &b));
        $crate::operators::polynomial_operators!(@ $type, $operator, $method, &$type<R>, i64, |a, b| (a, &a.constant(b)));
        $crate::operators::polynomial_operators!(@ $type, $operator, $method, $type<R>, i64, |a, b| (&a, &a.constant(b)));
        $crate::operators::polynomial_operators!(@ $type, $operator, $method, i64, &$type<R>, |a, b| (&b.constant(a), b));
        $crate::operators::polynomial_operators!(@ $type, $operator, $method, i64, $type<R>, |a, b| (&b.constant(a), &b));

        // Rust coerces a right side only where an operator takes a single type, so these two do what coercion would.
        $crate::operators::polynomial_operators!(@ $type, $operator, $method, &$type<R>, &mut $type<R>, |a, b| (a, b));

        impl<R, Pointer> std::ops::$operator<&Pointer> for &$type<R>
        where
            R: zeroset_traits::Ring,
            Pointer: std::ops::Deref<Target: std::borrow::Borrow<$type<R>>>,
        {
            type Output = $type<R>;

            fn $method(self, other: &Pointer) -> $type<R> {
                <&$type<R> as std::ops::$operator>::$method(self, std::borrow::Borrow::borrow(&**other))
            }
        }

        impl<R: zeroset_traits::Ring> std::ops::$assigning<i64> for $type<R> {
            fn $assign(&mut self, other: i64) {
                *self = <&Self as std::ops::$operator>::$method(self, &self.constant(other));
            }
        }
    };
    (@ $type:ident, $operator:ident, $method:ident, $left:ty, $right:ty, |$a:ident, $b:ident| ($x:expr, $y:expr)) => {
        impl<R: zeroset_traits::Ring> std::ops::$operator<$right> for $left {
            type Output = $type<R>;

            fn $method(self, $b: $right) -> $type<R> {
                let $a = self;
                <&$type<R> as std::ops::$operator>::$method($x, $y)
            }
        }
    };
    ($type:ident, $fold:ident, $method:ident, $sign:tt) => {
        impl<R: zeroset_traits::Ring> std::iter::$fold<$type<R>> for Option<$type<R>> {
            fn $method<I: Iterator<Item = $type<R>>>(operands: I) -> Self {
                $crate::operators::balanced(operands.collect(), |a, b| a $sign b)
            }
        }

        impl<R: zeroset_traits::Ring> std::iter::$fold for $type<R> {
            fn $method<I: Iterator<Item = Self>>(operands: I) -> Self {
                operands.$method::<Option<Self>>().expect("an empty iterator does not tell the ring of its polynomials")
            }
        }

        impl<'a, R: zeroset_traits::Ring> std::iter::$fold<&'a $type<R>> for $type<R> {
            fn $method<I: Iterator<Item = &'a Self>>(operands: I) -> Self {
                operands.cloned().$method()
            }
        }
    };
}

pub(crate) use {owned_operators, polynomial_operators};

/// Combines `operands` over a balanced tree, so that a long partial result is not copied once for each of them.
pub(crate) fn balanced<T>(mut operands: Vec<T>, operation: fn(T, T) -> T) -> Option<T> {
    if operands.len() <= 1 {
        return operands.pop();
    }
    let later = operands.split_off(operands.len() / 2);
    Some(operation(balanced(operands, operation)?, balanced(later, operation)?))
}
