//! The real roots of a square-free polynomial that is known through narrow intervals.
//!
//! Each function answers `None` where the intervals are too wide, and succeeds from some precision on.

use zeroset_impls::{Bernstein, BigInterval, BigIntervals, Enclosures, Rational, Univariate};
use zeroset_traits::{BernsteinPoly, DensePoly, Inexact, IntervalRing, OrderedRing, Poly, Ring, RingExt, Sign};

pub(crate) type Enclosed = Univariate<BigIntervals>;

pub(crate) fn is_strict(sign: Sign) -> bool {
    matches!(sign, Sign::Negative | Sign::Positive)
}

/// Increasing intervals, as narrow as the coefficients allow, each of which holds exactly one real root of `f`.
pub(super) fn real_roots(f: &Enclosed) -> Option<Vec<BigInterval>> {
    let (ring, bits) = (*f.ring(), f.ring().precision());
    let bound = root_bound(f)?;
    // Only so many points are roots, so one of ever more tries is none.
    let nudges = || (0..(bits / 32).min(1024)).map(|k| f64::from(k) / 4096.0);
    let has_clear_ends = |piece: &Bernstein<BigIntervals>| {
        let values = [piece.control().first(), piece.control().last()];
        values.into_iter().flatten().all(|value| is_strict(ring.sign(value)))
            && piece.domain().iter().all(|end| end.lower() == end.upper())
    };
    // On either side of zero the powers keep their signs, so little cancels.
    let halves = nudges().find_map(|origin| {
        let sides = [[ring.double(origin), bound.clone()], [ring.neg(&bound), ring.double(origin)]];
        sides.into_iter().map(|side| Bernstein::from_dense(f, side).ok().filter(has_clear_ends)).collect()
    });
    let halves: Vec<_> = halves?;
    let (mut pieces, mut roots) = (halves.into_iter().map(|half| (half, 0)).collect::<Vec<_>>(), Vec::new());
    let slope = f.derivative();
    while let Some((piece, depth)) = pieces.pop() {
        match piece.sign_variations().most {
            0 => {}
            1 => {
                let [lower, upper] = piece.domain();
                roots.push(narrowed(f, &slope, ring.hull(lower, upper), ring.sign(&piece.control()[0]))?);
            }
            _ if depth > bits => return None,
            _ => {
                let mut splits = nudges().filter_map(|nudge| piece.split(&ring.double(0.5 + nudge)).ok());
                let (lower, upper) = splits.find(|(lower, _)| has_clear_ends(lower))?;
                pieces.extend([(upper, depth + 1), (lower, depth + 1)]);
            }
        }
    }
    Some(roots)
}

/// A power of two, at least 2, above every root (Fujiwara).
fn root_bound(f: &Enclosed) -> Option<BigInterval> {
    let (ring, (leading, lower)) = (f.ring(), f.coefficients().split_last()?);
    let (inverse, mut exponent) = (ring.invert(leading).ok()?, 0);
    for (c, gap) in lower.iter().rev().zip(1..) {
        let ratio = ring.finite(ring.abs(&ring.mul(c, &inverse))).ok()?;
        exponent = exponent.max((ratio.upper().get_exp().unwrap_or(0) + gap - 1) / gap);
    }
    Some(ring.times_power_of_two(&ring.one(), exponent + 1))
}

/// Narrows an interval around one root, below which `f` has the sign `start`, by bisection and Newton's method.
fn narrowed(f: &Enclosed, slope: &Enclosed, mut root: BigInterval, start: Sign) -> Option<BigInterval> {
    let ring = f.ring();
    let width = |a: &BigInterval| a.upper().clone() - a.lower();
    for _ in 0..ring.precision() {
        let ([lower, upper], before) = (ring.ends(&root)?, width(&root));
        let center = ring.midpoint(&root);
        // The center may be the root itself.
        let aside = || ring.midpoint(&ring.hull(&lower, &center));
        let probes = std::iter::once(center.clone()).chain(std::iter::once_with(aside));
        let clear = probes.map(|point| (f.evaluate(&point), point)).find(|(value, _)| is_strict(ring.sign(value)));
        let Some((value, point)) = clear else { break };
        let newton = ring.div(&value, &slope.evaluate(&root)).map(|step| ring.sub(&point, &step));
        root = ring.hull(&point, if ring.sign(&value) == start { &upper } else { &lower });
        if let Ok(newton) = newton {
            root = ring.intersection(&root, &newton)?;
        }
        if width(&root) >= before || width(&root).is_zero() {
            break;
        }
    }
    Some(root)
}

/// The one integer in `value`.
pub(super) fn only_integer(ring: &BigIntervals, value: &BigInterval) -> Option<usize> {
    let [lower, upper]: [Rational; 2] = ring.rational_bounds(value)?;
    let least = lower.ceil();
    (least == upper.floor()).then(|| least.numer().to_usize())?
}
