//! Subdivision of one expansion in `f64`, with Descartes' rule on Bernstein coefficients and a priori error bounds.
//!
//! Every operation is a sum with positive weights. Run on the absolute values too, it gives the magnitude to which
//! the rounding error of each result is proportional.

use std::cmp::Ordering;
use std::ops::Range;

use zeroset_impls::Integer;
use zeroset_traits::{Context, Result};

use super::expansion::Expansion;
use crate::algebra::roots::bracket::Bracket;
use crate::algebra::roots::dyadic::{power_of_two, scaled_float, size};
use crate::algebra::roots::evaluation::signed_value;

/// A value, and the same sum over absolute values.
type Term = [f64; 2];

/// The size of the greatest coefficient; minus it, that of the least noise, which covers underflow.
const RANGE: i64 = 950;

/// The narrowest piece. It leaves room in an `f64` for the coordinates of its ends in a later expansion.
const NARROWEST: f64 = 1.0 / (1u64 << 32) as f64;

/// A piece is split only if more than one in so many of its coefficients have a certain sign.
const CERTAIN_SHARE_INVERSE: usize = 8;

/// Newton's method needs six steps in doubles. The rest allow for bisections where it leaves the bracket.
const MAX_NEWTON_STEPS: usize = 24;

/// What a search has settled and what it leaves.
#[derive(Default)]
pub(super) struct Findings {
    pub roots: Vec<Bracket>,
    /// In local coordinates, increasing and not adjacent.
    pub undecided: Vec<Range<f64>>,
}

/// The Bernstein coefficients on an interval, each after at most `roundings` roundings.
struct Piece {
    span: Range<f64>,
    terms: Vec<Term>,
    roundings: usize,
}

struct Search<'a> {
    f: &'a [Integer],
    expansion: &'a Expansion,
    /// The expansion with the sign of `f`, in units of `2^unit`, within `noise`.
    coefficients: Vec<f64>,
    unit: i64,
    noise: f64,
}

/// Isolates the roots of `f` in `range` as far as `f64` can tell them from `expansion`.
pub(super) fn search(f: &[Integer], expansion: &Expansion, range: Range<f64>, context: &Context) -> Result<Findings> {
    let largest = expansion.coefficients.iter().map(size).max().unwrap_or(0) + expansion.unit;
    let unit = largest.max(expansion.noise) - RANGE;
    let sign = if expansion.is_negated() { -1.0 } else { 1.0 };
    let coefficients = expansion.coefficients.iter().map(|c| sign * scaled_float(c, expansion.unit - unit)).collect();
    let noise = power_of_two((expansion.noise - unit).max(-RANGE) + 1);
    let search = Search { f, expansion, coefficients, unit, noise };

    let mut findings = Findings::default();
    let halves = [(1.0, range.end > 0.0), (-1.0, range.start < 0.0)];
    let pieces = halves.iter().filter(|half| half.1).map(|half| search.half(half.0, context));
    let mut pieces = pieces.collect::<Result<Vec<_>>>()?;
    while let Some(piece) = pieces.pop() {
        context.proceed()?;
        let span = piece.span.start.max(range.start)..piece.span.end.min(range.end);
        if span.is_empty() || search.has_no_root(&piece) {
            continue;
        }
        if search.is_monotone(&piece) {
            findings.roots.extend(search.root_in(span));
        } else if search.is_worth_splitting(&piece) {
            let (left, right) = piece.split(context)?;
            pieces.extend([right, left]);
        } else if let Some(last) = findings.undecided.last_mut().filter(|last| last.end == span.start) {
            last.end = span.end;
        } else {
            findings.undecided.push(span);
        }
    }
    Ok(findings)
}

/// Polls once in so many rows of a triangular scheme, which take at most some hundredths of a second.
fn poll(row: usize, context: &Context) -> Result<()> {
    const ROWS_PER_POLL: usize = 256;
    if (row + 1).is_multiple_of(ROWS_PER_POLL) { context.proceed() } else { Ok(()) }
}

impl Piece {
    /// De Casteljau's algorithm at the middle.
    fn split(self, context: &Context) -> Result<(Self, Self)> {
        let Self { span, terms: mut right, roundings } = self;
        let mut left = Vec::with_capacity(right.len());
        for length in (1..=right.len()).rev() {
            poll(length, context)?;
            left.push(right[0]);
            let row = right[..length].as_flattened_mut();
            for index in 2..row.len() {
                row[index - 2] = 0.5 * (row[index - 2] + row[index]);
            }
        }
        let (middle, roundings) = (span.start.midpoint(span.end), roundings + left.len());
        Ok((
            Self { span: span.start..middle, terms: left, roundings },
            Self { span: middle..span.end, terms: right, roundings },
        ))
    }

    fn rounding_error(&self, term: &Term) -> f64 {
        self.roundings as f64 * f64::EPSILON * term[1]
    }
}

impl Search<'_> {
    /// The piece between 0 and `end`, which is 1 or -1, by Horner's rule in the Bernstein basis.
    fn half(&self, end: f64, context: &Context) -> Result<Piece> {
        let mut terms: Vec<Term> = Vec::with_capacity(self.coefficients.len());
        for (power, &coefficient) in self.coefficients.iter().enumerate().rev() {
            poll(terms.len(), context)?;
            let constant = [if power % 2 == 1 { end * coefficient } else { coefficient }, coefficient.abs()];
            let mut index = terms.len() as f64;
            let inverse = index.recip();
            for term in &mut terms {
                let weight = index * inverse;
                *term = [constant[0] + weight * term[0], constant[1] + weight * term[1]];
                index -= 1.0;
            }
            terms.push(constant);
        }
        if end > 0.0 {
            terms.reverse();
        }
        Ok(Piece { span: end.min(0.0)..end.max(0.0), roundings: 3 * terms.len() + 2, terms })
    }

    fn is_certain(&self, piece: &Piece, term: &Term) -> bool {
        term[0].abs() > piece.rounding_error(term) + self.noise
    }

    fn has_no_root(&self, piece: &Piece) -> bool {
        let Some(first) = piece.terms.first() else { return false };
        piece.terms.iter().all(|term| (term[0] > 0.0) == (first[0] > 0.0) && self.is_certain(piece, term))
    }

    /// Whether the derivative has no root. That of the neglected part is at most the degree times the noise.
    fn is_monotone(&self, piece: &Piece) -> bool {
        let [first, second, ..] = piece.terms[..] else { return false };
        let (direction, noise) = ((second[0] - first[0]).signum(), self.f.len() as f64 * self.noise);
        piece.terms.windows(2).all(|pair| {
            direction * (pair[1][0] - pair[0][0])
                > piece.rounding_error(&pair[0]) + piece.rounding_error(&pair[1]) + noise
        })
    }

    /// Coefficients that are merely too small beside the others leave the large end to be settled; cancelled ones do not.
    fn is_worth_splitting(&self, piece: &Piece) -> bool {
        let uncertain = || piece.terms.iter().filter(|term| !self.is_certain(piece, term));
        let cancelled = uncertain().filter(|term| piece.rounding_error(term) > self.noise).count();
        let certain = piece.terms.len() - uncertain().count();
        certain > cancelled
            && CERTAIN_SHARE_INVERSE * certain > piece.terms.len()
            && piece.span.end - piece.span.start > NARROWEST
    }

    /// The value at `y`, its error bound, and about the derivative.
    fn horner(&self, y: f64) -> (f64, f64, f64) {
        let (mut value, mut magnitude, mut slope) = (0.0, 0.0, 0.0);
        for coefficient in self.coefficients.iter().rev() {
            slope = slope * y + value;
            value = value * y + coefficient;
            magnitude = magnitude * y.abs() + coefficient.abs();
        }
        (value, (self.coefficients.len() + 2) as f64 * f64::EPSILON * magnitude + self.noise, slope)
    }

    fn sign(&self, y: f64) -> Ordering {
        let (value, error, _) = self.horner(y);
        if value.abs() > error {
            return value.total_cmp(&0.0);
        }
        let noise = self.unit + self.expansion.divisor_size(y) + error.log2() as i64 - 32;
        signed_value(self.f, &self.expansion.disc.point(y), noise).center.mantissa().cmp0()
    }

    /// The root in a range on which the polynomial is strictly monotone.
    fn root_in(&self, span: Range<f64>) -> Option<Bracket> {
        let (start, end) = (self.sign(span.start), self.sign(span.end));
        (start != end).then(|| self.tightened(span, end.is_gt()))
    }

    /// Takes from `f64` all the bits of a root that it can prove, by Newton's method inside a bracket.
    fn tightened(&self, span: Range<f64>, rising: bool) -> Bracket {
        let (mut ends, mut y) = ([span.start, span.end], span.start.midpoint(span.end));
        let mut probe = |y: f64| {
            let (value, error, slope) = self.horner(y);
            if ends[0] < y && y < ends[1] && value.abs() > error {
                ends[usize::from((value > 0.0) == rising)] = y;
            }
            (value, error, slope, ends)
        };
        let mut slope_at_root = 0.0;
        for _ in 0..MAX_NEWTON_STEPS {
            let (value, error, slope, [lower, upper]) = probe(y);
            slope_at_root = slope.abs();
            if value.abs() <= error {
                let cell = power_of_two((error / slope_at_root).log2().clamp(-200.0, 0.0) as i64 + 1);
                let near = (y / cell).round();
                probe((near - 2.0) * cell);
                probe((near + 2.0) * cell);
                break;
            }
            let newton = y - value / slope;
            y = if lower < newton && newton < upper && newton.is_normal() { newton } else { lower.midpoint(upper) };
        }
        let width = ends[1] - ends[0];
        let speed = ((span.end - span.start) / width).log2() as i64 - 2;
        let level = self.unit + self.expansion.divisor_size(y) + (slope_at_root * width).max(self.noise).log2() as i64;
        let [lower, upper] = ends.map(|end| self.expansion.disc.point(end));
        Bracket::new(lower, upper, rising).with_hints(speed, level)
    }
}
