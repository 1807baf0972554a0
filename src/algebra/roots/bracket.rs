//! An isolated root, and its quadratic refinement (Abbott) from approximate values.

use zeroset_impls::{Integer, Integers, Rational, Univariate};
use zeroset_traits::{Context, DensePoly, Error, Result};

use super::dyadic::{Dyadic, size};
use super::evaluation::{Ball, first_noise, sign_at, signed_value};
use crate::data::region::Side;

/// An interval around one simple root, and no other, of a polynomial that the caller keeps and that has no rational
/// root.
#[derive(Clone, Debug)]
pub(crate) struct Bracket {
    /// The lower and the upper end.
    ends: [Dyadic; 2],
    /// Whether the polynomial is negative at the lower end.
    rising: bool,
    /// The values at the ends, where they have been computed.
    values: [Option<Ball>; 2],
    /// The bits that the next secant step is expected to gain.
    speed: i64,
    /// About the size of the values at the ends.
    level: Option<i64>,
}

impl Bracket {
    pub fn new(lower: Dyadic, upper: Dyadic, rising: bool) -> Self {
        Self { ends: [lower, upper], rising, values: [None, None], speed: 2, level: None }
    }

    /// A bracket inside `side`, which holds one root of `f`. Fails if `f` does not change sign there.
    pub fn inside(f: &Univariate<Integers>, side: &Side) -> Result<Self> {
        let [start, end] = [&side.lower, &side.upper].map(|x| f.homogeneous_value(x.numer(), x.denom()).cmp0());
        if side.lower >= side.upper || start == end {
            return Err(Error::invalid(format!("{f} does not change sign from {} to {}", side.lower, side.upper)));
        }
        let width = side.upper.clone() - &side.lower;
        let (top, mut depth) = (size(width.numer()) - size(width.denom()), 4);
        loop {
            let scaled = |end: &Rational| end.clone() << (depth - top) as isize;
            let ends = [scaled(&side.lower).ceil(), scaled(&side.upper).floor()];
            let [lower, upper] = ends.map(|end| Dyadic::new(end.into_numer_denom().0, top - depth));
            if sign_at(f.coefficients(), &lower) == start && sign_at(f.coefficients(), &upper) == end {
                return Ok(Self::new(lower, upper, start.is_lt()));
            }
            depth *= 2;
        }
    }

    /// Records guesses that spare the first steps: the gain of a secant step, and the size of the values.
    pub fn with_hints(self, speed: i64, level: i64) -> Self {
        Self { speed: speed.max(2), level: Some(level), ..self }
    }

    pub fn lower(&self) -> &Dyadic {
        &self.ends[0]
    }

    pub fn upper(&self) -> &Dyadic {
        &self.ends[1]
    }

    /// Whether the root is one of `divisor`, which divides the polynomial.
    pub fn is_root_of(&self, divisor: &[Integer]) -> bool {
        sign_at(divisor, self.lower()) != sign_at(divisor, self.upper())
    }

    /// The end of the greater absolute value.
    pub fn outer_end(&self) -> &Dyadic {
        &self.ends[usize::from((self.lower() + self.upper()).mantissa().is_positive())]
    }

    /// The least `k` such that the width is at most `2^k`.
    pub fn width(&self) -> i64 {
        (self.upper() - self.lower()).log2_ceil()
    }

    pub fn side(&self) -> Side {
        Side { lower: self.lower().to_rational(), upper: self.upper().to_rational() }
    }

    /// Narrows the interval to at most `2^-bits` times the absolute value of each of its points.
    pub fn refine_relative(&mut self, f: &[Integer], bits: i64, context: &Context) -> Result<()> {
        loop {
            let [lower, upper] = self.ends.each_ref().map(Dyadic::size);
            if self.width() < lower.min(upper) - bits.max(1) {
                return Ok(());
            }
            self.refine(f, lower.max(upper) - bits.max(1) - 1, context)?;
            if self.lower().size() != self.upper().size() {
                self.refine(f, self.width() - 1, context)?;
            }
        }
    }

    /// Narrows the interval to a width of at most `2^goal`.
    pub fn refine(&mut self, f: &[Integer], goal: i64, context: &Context) -> Result<()> {
        loop {
            let width = self.width();
            if width <= goal {
                return Ok(());
            }
            context.proceed()?;
            if self.speed < 2 {
                let middle = Dyadic::new((self.lower() + self.upper()).round(width - 1), width - 2);
                let noise = self.level.map_or_else(|| first_noise(f, &middle), |level| level - 16);
                self.cut(f, middle, noise);
                self.speed = 2;
            } else {
                self.secant_step(f, width, width - goal);
            }
        }
    }

    /// Tries the cell of a finer grid in which the secant meets zero.
    fn secant_step(&mut self, f: &[Integer], width: i64, remaining: i64) {
        let gain = self.speed.min(remaining);
        let ([left, right], level) = self.end_values(f, gain + 4);
        let cell = width - gain;
        let offset = (self.upper() - self.lower()).floor(cell - 4) * &left / (left + right);
        let index = (self.lower() + &Dyadic::new(offset, cell - 4)).round(cell);
        // The new ends are evaluated well enough for the next step too.
        let noise = level - gain - (2 * gain).min(remaining - gain) - 12;
        let guess = Dyadic::new(&index, cell);
        self.cut(f, guess.clone(), noise);
        let toward_root = if guess <= *self.lower() { 1 } else { -1 };
        self.cut(f, Dyadic::new(index + toward_root, cell), noise);
        self.speed = if self.width() <= cell { self.speed + gain } else { gain / 2 };
    }

    /// The absolute values at the ends in a common unit, the greater with `bits` right bits, and its size.
    fn end_values(&mut self, f: &[Integer], bits: i64) -> ([Integer; 2], i64) {
        loop {
            let known = self.values.iter().flatten().map(|value| value.center.size()).max();
            let level = known.or(self.level).unwrap_or_else(|| first_noise(f, self.outer_end()) + 48);
            let enough = |value: &Option<Ball>| value.as_ref().is_some_and(|value| value.noise <= level - bits);
            if let ([Some(left), Some(right)], true) = (&self.values, self.values.iter().all(enough)) {
                self.level = Some(level);
                return ([left, right].map(|value| value.center.floor(level - bits).abs()), level);
            }
            for (end, value) in self.ends.iter().zip(&mut self.values).filter(|(_, value)| !enough(value)) {
                *value = Some(signed_value(f, end, level - bits - 8));
            }
        }
    }

    /// Keeps the side of `point` that holds the root.
    fn cut(&mut self, f: &[Integer], point: Dyadic, noise: i64) {
        if point <= *self.lower() || point >= *self.upper() {
            return;
        }
        let value = signed_value(f, &point, noise);
        let end = usize::from(value.center.mantissa().is_positive() == self.rising);
        (self.ends[end], self.values[end]) = (point, Some(value));
    }
}
