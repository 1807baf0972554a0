//! Numbers of 106 bits, each the sum of a double and a far smaller one.
//!
//! Reference: Dekker, *A floating-point technique for extending the available precision* (1971).

use super::portable::Portable;
use super::{Lanes, MOST_LANES};
use crate::{Doubles, Rational, RealFloats};

/// Double-doubles in four lanes. A sum errs by a share of its operands, which is enough for tracking.
#[derive(Clone, Copy)]
pub struct DoubleDoubles {
    #[cfg(any(target_arch = "x86_64", target_arch = "aarch64"))]
    pub(super) vectors: Option<super::vectors::FourLanes>,
}

/// The high parts and the low parts.
type Real = [[f64; 4]; 2];

#[cfg_attr(
    not(any(target_arch = "x86_64", target_arch = "aarch64")),
    expect(clippy::derivable_impls, reason = "there is no field")
)]
impl Default for DoubleDoubles {
    fn default() -> Self {
        Self {
            #[cfg(any(target_arch = "x86_64", target_arch = "aarch64"))]
            vectors: super::vectors::FourLanes::detect(crate::InstructionSet::current()),
        }
    }
}

#[inline(always)]
fn read<L: Lanes>(l: &L, &[[a, b, c, d], [e, f, g, h]]: &Real) -> [L::Real; 2] {
    [l.load(&[a, b, c, d, 0.0, 0.0, 0.0, 0.0]), l.load(&[e, f, g, h, 0.0, 0.0, 0.0, 0.0])]
}

/// The pair with the same sum whose low part is below the last bit of the high one.
#[inline(always)]
fn written<L: Lanes>(l: &L, [high, low]: [L::Real; 2]) -> Real {
    let sum = l.add(&high, &low);
    let ([a, b, c, d, ..], [e, f, g, h, ..]) = (l.store(&sum), l.store(&l.sub(&low, &l.sub(&sum, &high))));
    [[a, b, c, d], [e, f, g, h]]
}

#[inline(always)]
fn sum<L: Lanes>(l: &L, [a, a_low]: [L::Real; 2], [b, b_low]: [L::Real; 2]) -> [L::Real; 2] {
    let high = l.add(&a, &b);
    let share = l.sub(&high, &a);
    let error = l.add(&l.sub(&a, &l.sub(&high, &share)), &l.sub(&b, &share));
    [high, l.add(&error, &l.add(&a_low, &b_low))]
}

#[inline(always)]
fn product<L: Lanes>(l: &L, [a, a_low]: [L::Real; 2], [b, b_low]: [L::Real; 2]) -> [L::Real; 2] {
    let high = l.mul(&a, &b);
    let low = l.sub(&l.mul_add(&a, &b_low, &l.mul(&a_low, &b)), &l.mul_sub(&a, &b, &high));
    [high, low]
}

#[inline(always)]
fn negative<L: Lanes>(l: &L, [high, low]: [L::Real; 2]) -> [L::Real; 2] {
    [l.sub(&l.splat(0.0), &high), l.sub(&l.splat(0.0), &low)]
}

#[inline(always)]
fn quotient<L: Lanes>(l: &L, a: [L::Real; 2], b: [L::Real; 2]) -> [L::Real; 2] {
    let (first, divisor) = (l.div(&a[0], &b[0]), b[0].clone());
    let [high, low] = sum(l, a, negative(l, product(l, [first.clone(), l.splat(0.0)], b)));
    [first, l.div(&l.add(&high, &low), &divisor)]
}

/// Defines operations by formulas in the doubles `l`. They are long, so they are called and not inlined.
macro_rules! operations {
    ($l:ident; $($name:ident($($argument:ident),+) = $formula:expr;)+) => {$(
        #[inline(never)]
        fn $name(&self, $($argument: &Real),+) -> Real {
            #[inline(always)]
            fn formula<L: Lanes>($l: &L, $($argument: &Real),+) -> Real {
                $(let $argument = read($l, $argument);)+
                written($l, $formula)
            }
            #[cfg(any(target_arch = "x86_64", target_arch = "aarch64"))]
            if let Some(lanes) = &self.vectors {
                return lanes.run(#[inline(always)] || formula(lanes, $($argument),+));
            }
            formula(&Portable, $($argument),+)
        }
    )+};
}

impl Lanes for DoubleDoubles {
    type Real = Real;
    const COUNT: usize = 4;

    fn precision(&self) -> u32 {
        2 * f64::MANTISSA_DIGITS
    }

    fn rational(&self, value: &Rational) -> Real {
        let high = Doubles.nearest(value);
        [[high; 4], [Rational::from_f64(high).map_or(0.0, |high| Doubles.nearest(&(value - high))); 4]]
    }

    fn to_rational(&self, [high, low]: &Real, lane: usize) -> Option<Rational> {
        Some(Rational::from_f64(high[lane])? + Rational::from_f64(low[lane])?)
    }

    fn load(&self, values: &[f64; MOST_LANES]) -> Real {
        [Portable.load(values), [0.0; 4]]
    }

    fn store(&self, a: &Real) -> [f64; MOST_LANES] {
        Portable.store(&a[0])
    }

    operations! {
        l;
        add(a, b) = sum(l, a, b);
        sub(a, b) = sum(l, a, negative(l, b));
        mul(a, b) = product(l, a, b);
        div(a, b) = quotient(l, a, b);
        mul_add(a, b, c) = sum(l, c, product(l, a, b));
        mul_sub(a, b, c) = sum(l, c, negative(l, product(l, a, b)));
    }

    fn greater(&self, a: &Real, b: &Real) -> u8 {
        (0..Self::COUNT).map(|k| u8::from((a[0][k], a[1][k]) > (b[0][k], b[1][k])) << k).sum()
    }

    fn select(&self, mask: u8, yes: &Real, no: &Real) -> Real {
        [Portable.select(mask, &yes[0], &no[0]), Portable.select(mask, &yes[1], &no[1])]
    }
}
