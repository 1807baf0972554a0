//! Exact complex binary fractions, and values of integer polynomials at them.

use std::ops::Sub;

use rug::Complete;
use zeroset_impls::{Complex64, Integer};

use super::short;
use crate::algebra::roots::dyadic::{Dyadic, assign_shifted, count_size, scaled_float, shifted, size};
use crate::algebra::roots::evaluation::{Growth, SLACK};
use crate::data::region::Side;

/// `(real + i · imaginary) · 2^unit`.
#[derive(Clone, Debug)]
pub(crate) struct Gaussian {
    pub real: Integer,
    pub imaginary: Integer,
    pub unit: i64,
}

impl Gaussian {
    /// `value · 2^exponent` to about 60 bits. The value is finite.
    pub fn from_float(value: Complex64, exponent: i64) -> Self {
        let parts = [value.re, value.im].map(|x| Dyadic::from_float(if x.is_normal() { x } else { 0.0 }, exponent));
        let unit = parts.iter().filter(|part| !part.is_zero()).map(Dyadic::size).max().unwrap_or(exponent) - 60;
        let [real, imaginary] = parts.map(|part| part.floor(unit));
        Self { real, imaginary, unit }
    }

    pub fn from_real(value: &Dyadic) -> Self {
        Self { real: value.mantissa().clone(), imaginary: Integer::new(), unit: value.exponent() }
    }

    pub fn is_zero(&self) -> bool {
        self.real.is_zero() && self.imaginary.is_zero()
    }

    /// An integer `k` with `|self| < 2^(k+1)` and, unless the number is zero, `2^(k-1) ≤ |self|`.
    pub fn size(&self) -> i64 {
        size(&self.real).max(size(&self.imaginary)) + self.unit
    }

    /// `self / 2^unit`, which must not overflow.
    pub fn to_float(&self, unit: i64) -> Complex64 {
        Complex64::new(scaled_float(&self.real, self.unit - unit), scaled_float(&self.imaginary, self.unit - unit))
    }

    /// The number rounded down to multiples of `2^unit`.
    pub fn on_grid(&self, unit: i64) -> Self {
        Self {
            real: shifted(&self.real, self.unit - unit),
            imaginary: shifted(&self.imaginary, self.unit - unit),
            unit,
        }
    }

    pub fn conjugate(&self) -> Self {
        Self { imaginary: (-&self.imaginary).complete(), ..self.clone() }
    }

    pub fn scaled(&self, factor: &Integer) -> Self {
        Self {
            real: (&self.real * factor).complete(),
            imaginary: (&self.imaginary * factor).complete(),
            unit: self.unit,
        }
    }

    fn norm(&self) -> Integer {
        self.real.square_ref().complete() + &self.imaginary * &self.imaginary
    }

    /// `self / divisor`, within `2^unit` in each part.
    pub fn quotient(&self, divisor: &Self, unit: i64) -> Self {
        let shift = self.unit - divisor.unit - unit;
        let norm = shifted(&divisor.norm(), (-shift).max(0));
        let real = (&self.real * &divisor.real).complete() + &self.imaginary * &divisor.imaginary;
        let imaginary = (&self.imaginary * &divisor.real).complete() - &self.real * &divisor.imaginary;
        let [real, imaginary] = [real, imaginary].map(|part| shifted(&part, shift.max(0)) / &norm);
        Self { real, imaginary, unit }
    }

    /// The real and the imaginary side of the square around the disc of radius `2^radius`.
    pub fn square(&self, radius: i64) -> [Side; 2] {
        let radius = Dyadic::new(1, radius);
        [&self.real, &self.imaginary].map(|part| {
            let center = Dyadic::new(part, self.unit);
            Side { lower: (&center - &radius).to_rational(), upper: (&center + &radius).to_rational() }
        })
    }

    /// A bound on the powers of every number within `2^-24 · |self|` of this one, which is not zero.
    pub fn growth(&self) -> Growth {
        let short = self.on_grid(self.size() - 40);
        Growth::of(&(short.norm().sqrt() + (1 << 18)), short.unit)
    }

    /// `f(self)` within `2^noise`.
    pub fn value_of(&self, f: &[Integer], noise: i64) -> Self {
        match short::value(f, ([&self.real, &self.imaginary], self.unit, self.size()), self.growth(), noise) {
            Some(([real, imaginary], unit)) => Self { real: real.into(), imaginary: imaginary.into(), unit },
            None => self.long_value_of(f, noise),
        }
    }

    /// The same at any precision, by division by the real quadratic `(x - z)(x - z̄)`: two products a step, not four.
    pub(super) fn long_value_of(&self, f: &[Integer], noise: i64) -> Self {
        let (growth, trace, norm) = (self.growth(), shifted(&self.real, 1), self.norm());
        // Horner's sum is `(first - conj(real + i · imaginary) · second) · 2^unit`, so a cut of `second` counts more.
        let target = noise - count_size(3 * f.len()) - (self.size() - self.unit + 1);
        let [mut first, mut second, mut next] = [const { Integer::new() }; 3];
        let mut unit = target - growth.power(f.len());
        for (power, coefficient) in f.iter().enumerate().rev() {
            unit += self.unit;
            assign_shifted(&mut next, coefficient, -unit);
            next += &first * &trace;
            next -= &second * &norm;
            std::mem::swap(&mut second, &mut first);
            std::mem::swap(&mut first, &mut next);
            let excess = target - growth.power(power) - unit;
            if excess >= SLACK {
                first >>= excess as usize;
                second >>= excess as usize;
                unit += excess;
            }
        }
        Self { real: first - &self.real * &second, imaginary: second * &self.imaginary, unit }
    }

    /// `f(self)` with `bits` right bits; `None` if it is zero. A guess of its size spares the first attempts.
    pub fn significant_value(&self, f: &[Integer], bits: i64, expected_size: Option<i64>) -> Option<Self> {
        let mut noise = expected_size.unwrap_or_else(|| self.growth().largest_term(f)) - bits - 8;
        // A value that is not zero is at least this.
        let least = self.unit.min(0) * f.len() as i64;
        let mut step = 64;
        loop {
            let value = self.value_of(f, noise);
            if !value.is_zero() && value.size() > noise + bits {
                return Some(value);
            }
            if noise < least - bits - 2 {
                return None;
            }
            (noise, step) = (noise - step, 2 * step);
        }
    }
}

impl Sub for &Gaussian {
    type Output = Gaussian;

    fn sub(self, other: Self) -> Gaussian {
        let unit = self.unit.min(other.unit);
        let (a, b) = (self.on_grid(unit), other.on_grid(unit));
        Gaussian { real: a.real - b.real, imaginary: a.imaginary - b.imaginary, unit }
    }
}
