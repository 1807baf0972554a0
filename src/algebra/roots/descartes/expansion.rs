//! Local models of a polynomial: Taylor expansions with truncated coefficients and an error bound.

use zeroset_impls::{Integer, interruption};

use crate::algebra::roots::dyadic::{Dyadic, count_size, shifted, size};
use crate::algebra::roots::evaluation::{Ball, Growth, SLACK};

/// The search scales its doubles to lie between `2^-950` and `2^950`, so it can use no term further below the largest.
const DOUBLE_SPAN_BITS: i64 = 1900;

/// An expansion around zero is exact for the search once its noise is so many bits below its least possible term.
const EXACTNESS_BITS: i64 = 128;

/// The points within `2^scale` of `center`.
#[derive(Clone, Debug)]
pub(super) struct Disc {
    pub center: Dyadic,
    pub scale: i64,
}

impl Disc {
    /// The point whose local coordinate is `y`.
    pub fn point(&self, y: f64) -> Dyadic {
        &self.center + &Dyadic::from_float(y, self.scale)
    }

    /// The local coordinate of `point`, which must fit an `f64`.
    pub fn coordinate(&self, point: &Dyadic) -> f64 {
        let offset = point - &self.center;
        assert!(size(offset.mantissa()) <= i64::from(f64::MANTISSA_DIGITS), "a range ends on the grid of its disc");
        offset.to_float(self.scale)
    }

    pub fn contains(&self, other: &Self) -> bool {
        self.point(-1.0) <= other.point(-1.0) && other.point(1.0) <= self.point(1.0)
    }

    /// The number `k` of low terms of `f` that are `bits` below the largest all over the disc, and a bound on the size
    /// of their sum divided by `x^k`.
    pub fn negligible_terms(&self, f: &[Integer], bits: i64) -> (usize, i64) {
        // From two radii on, the derivative of that quotient in the local coordinate is at most `k` times the bound.
        if self.center.size() < self.scale + 2 {
            return (0, Ball::EXACT);
        }
        let inner = self.point(if self.center.mantissa().is_negative() { 1.0 } else { -1.0 });
        let growth = Growth::of(inner.mantissa(), inner.exponent());
        let threshold = growth.largest_term(f) - bits - count_size(f.len());
        let count =
            f.iter().enumerate().take_while(|(i, c)| c.is_zero() || size(c) + growth.power(*i) < threshold).count();
        (count, if count == 0 { Ball::EXACT } else { threshold + count_size(count) - growth.least_power(count) })
    }
}

/// `f(x) / x^power = 2^unit · Σ coefficients[j] · y^j + h(y)` at `x = center + 2^scale · y`, where on the unit disc
/// `|h| ≤ 2^noise` and `|h'| ≤ deg f · 2^noise`.
///
/// Terms below the noise are dropped, so the degree falls as the disc shrinks.
#[derive(Debug)]
pub(super) struct Expansion {
    pub disc: Disc,
    pub coefficients: Vec<Integer>,
    pub unit: i64,
    pub noise: i64,
    pub power: usize,
}

impl Expansion {
    /// The expansion of `f` on `disc` with at most this noise.
    pub fn new(f: &[Integer], disc: Disc, noise: i64) -> Self {
        let unit = noise - rounding_bits(f);
        Self { coefficients: substitute(f, &disc, unit), disc, unit, noise, power: 0 }
    }

    /// This expansion of the terms from `x^power` on, as one of the whole polynomial: see [`Disc::negligible_terms`].
    pub fn after(self, power: usize, neglected: i64) -> Self {
        Self { noise: self.noise.max(neglected) + 1, power, ..self }
    }

    /// About the size of `x^power` at the local coordinate `y`.
    pub fn divisor_size(&self, y: f64) -> i64 {
        let point = (self.power > 0).then(|| self.disc.point(y));
        point.map_or(0, |x| Growth::of(x.mantissa(), x.exponent()).power(self.power))
    }

    /// Whether `x^power` is negative on the disc.
    pub fn is_negated(&self) -> bool {
        self.power % 2 == 1 && self.disc.center.mantissa().is_negative()
    }

    /// The expansion around zero, which takes no arithmetic, over the whole range of `f64`.
    pub fn at_origin(f: &[Integer], scale: i64) -> Self {
        let below_every_term = (scale * f.len() as i64).min(0) - EXACTNESS_BITS;
        let noise = (Growth::of(Integer::ONE, scale).largest_term(f) - DOUBLE_SPAN_BITS).max(below_every_term);
        Self::new(f, Disc { center: Dyadic::default(), scale }, noise)
    }

    /// The expansion on a `disc` inside this one. Its noise is twice the greater of `noise` and the present one.
    pub fn restricted(&self, disc: Disc, noise: i64) -> Self {
        debug_assert!(self.disc.contains(&disc));
        let offset = &disc.center - &self.disc.center;
        let center = Dyadic::new(offset.mantissa(), offset.exponent() - self.disc.scale);
        let local = Disc { center, scale: disc.scale - self.disc.scale };
        let noise = noise.max(self.noise);
        let unit = noise - rounding_bits(&self.coefficients);
        Self {
            coefficients: substitute(&self.coefficients, &local, unit - self.unit),
            disc,
            unit,
            noise: noise + 1,
            power: self.power,
        }
    }
}

/// The size of the error of [`substitute`], in its units: each step errs by at most 2 in each coefficient and 1 more.
fn rounding_bits(f: &[Integer]) -> i64 {
    count_size(2 * (f.len() + 1).pow(2))
}

/// The coefficients of `f(center + 2^scale · y) / 2^target`, by Horner's rule on polynomials in `y`.
fn substitute(f: &[Integer], disc: &Disc, target: i64) -> Vec<Integer> {
    let negligible = |c: &Integer| size(c) <= 1;
    if disc.center.is_zero() {
        let mut scaled: Vec<_> = f.iter().zip(0..).map(|(c, power)| shifted(c, power * disc.scale - target)).collect();
        scaled.truncate(scaled.iter().rposition(|c| !negligible(c)).map_or(0, |last| last + 1));
        return scaled;
    }
    // x = (offset + 2^stretch · y) · 2^step
    let step = disc.center.exponent().min(disc.scale);
    let (offset, stretch) = (disc.center.floor(step), (disc.scale - step) as usize);
    let growth = Growth::of(&((Integer::from(1) << stretch) + &*offset.as_abs()), step);
    // Highest power first, in units of `2^unit`.
    let mut sum: Vec<Integer> = Vec::new();
    let mut unit = target - growth.power(f.len());
    for (power, coefficient) in f.iter().enumerate().rev() {
        interruption::point();
        unit += step;
        let mut constant = shifted(coefficient, -unit);
        let mut lower = &mut constant;
        for entry in sum.iter_mut().rev() {
            *lower += &*entry * &offset;
            if stretch > 0 {
                *entry <<= stretch;
            }
            lower = entry;
        }
        sum.push(constant);
        let excess = target - growth.power(power) - unit;
        if excess >= SLACK || power == 0 {
            sum.iter_mut().for_each(|entry| *entry >>= excess as usize);
            sum.drain(..sum.iter().take_while(|entry| negligible(entry)).count());
            unit += excess;
        }
    }
    sum.reverse();
    sum
}
