//! Values of integer polynomials at dyadic points, from no more bits than the accuracy needs.
//!
//! An error in the coefficient of `x^i` reaches the value multiplied by `|x|^i`. So each term is cut at its own
//! place, and the cost follows the cancellation in the sum, whatever the length of the coefficients.

use std::cmp::Ordering;

use rug::Assign;
use zeroset_impls::{Integer, interruption};

use super::dyadic::{Dyadic, assign_shifted, count_size, size};

/// Bits that may pile up below the useful ones before they are cut: a cut costs as much as a step.
pub(super) const SLACK: i64 = 64;

/// An upper bound on the powers of a positive number.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Growth {
    /// At least the binary logarithm of the number, in units of `2^-FRACTION`.
    logarithm: i128,
}

impl Growth {
    const FRACTION: u32 = 24;

    /// The growth of `|mantissa| · 2^exponent`, which is not zero.
    pub fn of(mantissa: &Integer, exponent: i64) -> Self {
        let (fraction, bits) = mantissa.to_f64_exp();
        // One more unit covers the rounding of the fraction and of its logarithm.
        let fraction = (fraction.abs().log2() * f64::from(1 << Self::FRACTION)).ceil() as i64 + 1;
        Self { logarithm: (i128::from(exponent + i64::from(bits)) << Self::FRACTION) + i128::from(fraction) }
    }

    /// An integer `k` with `number^power ≤ 2^k`.
    pub fn power(self, power: usize) -> i64 {
        -((-self.logarithm * power as i128) >> Self::FRACTION) as i64
    }

    /// An integer `k` with `2^k ≤ number^power`.
    pub fn least_power(self, power: usize) -> i64 {
        (((self.logarithm - 3) * power as i128) >> Self::FRACTION) as i64
    }

    /// An integer `k` such that every term of `f` is below `2^k`.
    pub fn largest_term(self, f: &[Integer]) -> i64 {
        let terms = f.iter().enumerate().filter(|(_, c)| !c.is_zero());
        terms.map(|(power, c)| size(c) + self.power(power)).max().unwrap_or(0)
    }
}

/// A real number within `2^noise` of `center`.
#[derive(Clone, Debug)]
pub(crate) struct Ball {
    pub center: Dyadic,
    pub noise: i64,
}

impl Ball {
    /// The noise of an exact value.
    pub const EXACT: i64 = i64::MIN / 2;

    /// The sign, if the number is within half of the center.
    pub fn sign(&self) -> Option<Ordering> {
        (self.center.size() > self.noise + 1).then(|| self.center.mantissa().cmp0())
    }
}

/// `f(point)` with an error of at most `2^noise`.
pub(crate) fn evaluate(f: &[Integer], point: &Dyadic, noise: i64) -> Ball {
    if point.is_zero() {
        return Ball { center: Dyadic::new(f.first().cloned().unwrap_or_default(), 0), noise: Ball::EXACT };
    }
    let growth = Growth::of(point.mantissa(), point.exponent());
    // Each step makes two errors, each of which reaches the value below `2^target`.
    let target = noise - count_size(2 * f.len());
    let divides = |value: &Integer, bits: i64| bits <= 0 || value.find_one(0).is_none_or(|low| i64::from(low) >= bits);
    let (mut sum, mut next, mut exact) = (Integer::new(), Integer::new(), true);
    let mut unit = target - growth.power(f.len());
    for (power, coefficient) in f.iter().enumerate().rev() {
        interruption::point();
        unit += point.exponent();
        exact = exact && divides(coefficient, unit);
        assign_shifted(&mut next, coefficient, -unit);
        next += &sum * point.mantissa();
        std::mem::swap(&mut sum, &mut next);
        let excess = target - growth.power(power) - unit;
        if excess >= SLACK {
            exact = exact && divides(&sum, excess);
            sum >>= excess as usize;
            unit += excess;
        }
    }
    Ball { center: Dyadic::new(sum, unit), noise: if exact { Ball::EXACT } else { noise } }
}

/// `f(point)` with a known sign and an error of at most `2^noise`, which is also the first accuracy tried.
pub(crate) fn signed_value(f: &[Integer], point: &Dyadic, mut noise: i64) -> Ball {
    let mut step = 64;
    loop {
        let value = evaluate(f, point, noise);
        if value.sign().is_some() {
            return value;
        }
        noise -= step;
        step *= 2;
    }
}

/// The accuracy to try first at `point` when nothing is known of the value of `f`.
pub(crate) fn first_noise(f: &[Integer], point: &Dyadic) -> i64 {
    if point.is_zero() { 0 } else { Growth::of(point.mantissa(), point.exponent()).largest_term(f) - 64 }
}

/// The sign of `f(point)`.
pub(crate) fn sign_at(f: &[Integer], point: &Dyadic) -> Ordering {
    signed_value(f, point, first_noise(f, point)).center.mantissa().cmp0()
}

/// Several polynomials on one short interval, whose powers they share.
pub(crate) struct SharedPowers<'a> {
    polynomials: &'a [&'a [Integer]],
    growth: Growth,
    largest_terms: Vec<i64>,
}

impl<'a> SharedPowers<'a> {
    /// Prepares for points that are at most `|bound|` in absolute value. The bound is not zero.
    pub fn new(polynomials: &'a [&'a [Integer]], bound: &Dyadic) -> Self {
        let growth = Growth::of(bound.mantissa(), bound.exponent());
        Self { polynomials, growth, largest_terms: polynomials.iter().map(|f| growth.largest_term(f)).collect() }
    }

    fn length(&self) -> usize {
        self.polynomials.iter().map(|f| f.len()).max().unwrap_or(0)
    }

    /// The noise in the value of the polynomial at `index` when the working precision is `bits`.
    pub fn noise(&self, index: usize, bits: i64) -> i64 {
        // In units of `2^(largest term - bits)`, the power `j` is off by `2j` from rounding and by `j` from the width
        // of the interval, and the cuts of the power, the coefficient and the product add less than 5.
        self.largest_terms[index] - bits + count_size(2 * (self.length() + 2).pow(2))
    }

    /// Balls that hold the values at every admitted point within `|bound| · 2^-bits` of the admitted `point`.
    pub fn values(&self, point: &Dyadic, bits: i64) -> Vec<Ball> {
        let mut sums = vec![Integer::new(); self.polynomials.len()];
        // The power `j` is `power · 2^(growth.power(j) - bits)`.
        let mut power = Integer::from(1) << bits as usize;
        let [mut short_power, mut short_coefficient, mut product] = [const { Integer::new() }; 3];
        for j in 0..self.length() {
            let scale = self.growth.power(j);
            let terms = || {
                let all = self.polynomials.iter().zip(&self.largest_terms).enumerate();
                all.filter_map(|(index, (f, &largest))| Some((index, f.get(j).filter(|c| !c.is_zero())?, largest)))
            };
            let spare = terms().map(|(_, c, largest)| largest - size(c) - scale).min().unwrap_or(bits);
            if spare < bits {
                assign_shifted(&mut short_power, &power, -spare);
                for (index, coefficient, largest) in terms() {
                    assign_shifted(&mut short_coefficient, coefficient, bits + scale - largest);
                    product.assign(&short_coefficient * &short_power);
                    product >>= (bits - spare) as usize;
                    sums[index] += &product;
                }
            }
            product.assign(&power * point.mantissa());
            assign_shifted(&mut power, &product, point.exponent() + scale - self.growth.power(j + 1));
        }
        let ball = |(index, sum): (usize, Integer)| Ball {
            center: Dyadic::new(sum, self.largest_terms[index] - bits),
            noise: self.noise(index, bits),
        };
        sums.into_iter().enumerate().map(ball).collect()
    }
}
