//! A few values of a polynomial in a range. They choose the precision, and no proof rests on them.

use std::ops::Range;

use zeroset_impls::Integer;

use super::expansion::Disc;
use crate::algebra::roots::evaluation::{Growth, signed_value};

/// Where the range is sampled: away from round numbers, near which roots gather.
const FRACTIONS: [f64; 4] = [0.0313, 0.3571, 0.6423, 0.9689];

/// A value is first tried with so many bits beyond the cancellation seen so far.
const FIRST_BITS: i64 = 96;

pub(super) struct Samples {
    /// The powers of each point, and the size of the value there.
    samples: [(Growth, i64); FRACTIONS.len()],
    /// The most bits by which a value falls short of its largest term.
    pub cancellation: i64,
}

impl Samples {
    /// Samples `f` in a local `range` of `disc`.
    pub fn new(f: &[Integer], disc: &Disc, range: &Range<f64>) -> Self {
        let mut cancellation = 0;
        let samples = FRACTIONS.map(|fraction| {
            let sample = disc.point(range.start + fraction * (range.end - range.start));
            let point = if sample.is_zero() { disc.point(range.end) } else { sample };
            let growth = Growth::of(point.mantissa(), point.exponent());
            let largest = growth.largest_term(f);
            let size = signed_value(f, &point, largest - cancellation - FIRST_BITS).center.size();
            cancellation = cancellation.max(largest - size);
            (growth, size)
        });
        Self { samples, cancellation }
    }

    fn sizes(&self, power: usize) -> impl Iterator<Item = i64> {
        self.samples.iter().map(move |(growth, size)| size - growth.power(power))
    }

    /// The least size of `f(x) / x^power`.
    pub fn least(&self, power: usize) -> i64 {
        self.sizes(power).fold(i64::MAX, i64::min)
    }

    /// The bits from that to the greatest.
    pub fn spread(&self, power: usize) -> i64 {
        self.sizes(power).fold(i64::MIN, i64::max) - self.least(power)
    }
}
