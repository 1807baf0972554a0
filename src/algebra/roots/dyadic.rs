//! Exact binary fractions.

use std::cmp::Ordering;
use std::ops::{Add, Sub};

use rug::{Assign, Complete};
use zeroset_impls::{Integer, Rational};

/// `mantissa · 2^exponent`, with an odd mantissa unless it is zero.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Dyadic {
    mantissa: Integer,
    exponent: i64,
}

/// The least `k` with `|value| < 2^k`.
#[inline]
pub(crate) fn size(value: &Integer) -> i64 {
    // Reading the limbs spares a call into GMP, which would cost more than the step of Horner's rule that asks.
    let limbs = value.as_limbs();
    limbs.last().map_or(0, |top| 8 * size_of_val(limbs) as i64 - i64::from(top.leading_zeros()))
}

/// The least `k` with `count < 2^k`.
pub(crate) fn count_size(count: usize) -> i64 {
    (usize::BITS - count.leading_zeros()).into()
}

/// `target = ⌊value · 2^shift⌋`.
pub(crate) fn assign_shifted(target: &mut Integer, value: &Integer, shift: i64) {
    target.assign(value << shift as isize);
}

/// `⌊value · 2^shift⌋`.
pub(crate) fn shifted(value: &Integer, shift: i64) -> Integer {
    (value << shift as isize).complete()
}

/// `value · 2^shift`, or zero far below the range of `f64`. The result must not overflow.
pub(crate) fn scaled_float(value: &Integer, shift: i64) -> f64 {
    let (fraction, exponent) = value.to_f64_exp();
    let exponent = i64::from(exponent) + shift;
    if exponent < -1000 || value.is_zero() { 0.0 } else { fraction * power_of_two(exponent) }
}

/// `2^exponent`, for an exponent in the normal range of `f64`.
pub(crate) fn power_of_two(exponent: i64) -> f64 {
    debug_assert!((-1022..1024).contains(&exponent));
    f64::from_bits(((exponent + 1023) as u64) << 52)
}

impl Dyadic {
    pub fn new(mantissa: impl Into<Integer>, exponent: i64) -> Self {
        let mantissa = mantissa.into();
        match mantissa.find_one(0) {
            Some(zeros) => Self { mantissa: mantissa >> zeros, exponent: exponent + i64::from(zeros) },
            None => Self { mantissa, exponent: 0 },
        }
    }

    /// `value · 2^exponent` exactly, for a value that is zero or normal.
    pub fn from_float(value: f64, exponent: i64) -> Self {
        if value == 0.0 {
            return Self::default();
        }
        let bits = value.to_bits() as i64;
        let magnitude = bits & ((1 << 52) - 1) | 1 << 52;
        Self::new(if bits < 0 { -magnitude } else { magnitude }, exponent + (bits >> 52 & 0x7ff) - 1075)
    }

    pub fn mantissa(&self) -> &Integer {
        &self.mantissa
    }

    pub fn exponent(&self) -> i64 {
        self.exponent
    }

    pub fn is_zero(&self) -> bool {
        self.mantissa.is_zero()
    }

    /// The least `k` with `|self| < 2^k`; far below every other size for zero.
    pub fn size(&self) -> i64 {
        if self.is_zero() { i64::MIN / 4 } else { size(&self.mantissa) + self.exponent }
    }

    /// The least `k` with `|self| ≤ 2^k`.
    pub fn log2_ceil(&self) -> i64 {
        self.size() - i64::from(size(&self.mantissa) == 1)
    }

    /// `⌊self / 2^unit⌋`.
    pub fn floor(&self, unit: i64) -> Integer {
        shifted(&self.mantissa, self.exponent - unit)
    }

    /// The integer nearest to `self / 2^unit`.
    pub fn round(&self, unit: i64) -> Integer {
        (self.floor(unit - 1) + 1u8) >> 1u32
    }

    /// `self / 2^unit`, truncated to 53 bits.
    pub fn to_float(&self, unit: i64) -> f64 {
        scaled_float(&self.mantissa, self.exponent - unit)
    }

    pub fn to_rational(&self) -> Rational {
        Rational::from(&self.mantissa) << self.exponent as isize
    }
}

impl Add for &Dyadic {
    type Output = Dyadic;

    fn add(self, other: Self) -> Dyadic {
        let (fine, coarse) = if self.exponent <= other.exponent { (self, other) } else { (other, self) };
        Dyadic::new(coarse.floor(fine.exponent) + &fine.mantissa, fine.exponent)
    }
}

impl Sub for &Dyadic {
    type Output = Dyadic;

    fn sub(self, other: Self) -> Dyadic {
        if self.exponent <= other.exponent {
            Dyadic::new(&self.mantissa - other.floor(self.exponent), self.exponent)
        } else {
            Dyadic::new(self.floor(other.exponent) - &other.mantissa, other.exponent)
        }
    }
}

impl Ord for Dyadic {
    fn cmp(&self, other: &Self) -> Ordering {
        self.mantissa.cmp0().cmp(&other.mantissa.cmp0()).then_with(|| (self - other).mantissa.cmp0())
    }
}

impl PartialOrd for Dyadic {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}
