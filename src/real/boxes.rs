//! Interval propagation, and bisection on top of it. Either can only prove that a box holds no solution.
//!
//! Each term of a constraint is bounded by the other terms, and each of its variables by the other variables.

use zeroset_impls::{DoubleInterval, DoubleIntervals};
use zeroset_traits::{Context, Inexact, IntervalRing, OrderedRing, Result, Ring, RingExt, Sign};

use crate::algebra::cylindrical::constraint::{Conjunction, Signs};
use crate::algebra::cylindrical::point::enclose;

/// The most passes over the constraints for one box. Later passes gain little.
const PASSES: usize = 6;
/// A pass is repeated if it leaves of some side less than this share.
const PROGRESS: f64 = 0.8;
/// Bisection gives up at a box this narrow beside its distance from zero, or this far out: a solution is likely there.
const NARROWEST: f64 = 1e-7;

/// A coefficient with the variables and exponents of its monomial.
type Term = (DoubleInterval, Vec<(usize, u32)>);

/// The search through boxes, which can be continued.
pub(super) struct Boxes {
    constraints: Vec<(Vec<Term>, Signs)>,
    /// The variables that occur.
    used: Vec<usize>,
    /// The work of one pass.
    cost: u64,
    /// The boxes that may hold a solution.
    open: Vec<Vec<DoubleInterval>>,
    is_stuck: bool,
}

fn power(x: DoubleInterval, exponent: u32) -> DoubleInterval {
    let x = if exponent.is_multiple_of(2) { DoubleIntervals.abs(&x) } else { x };
    DoubleIntervals.pow(&x, u64::from(exponent))
}

/// Doubles around the real root of `y` of this `order`, with the sign of `y`.
fn root(y: f64, order: u32) -> DoubleInterval {
    if order == 1 || y == 0.0 || !y.is_finite() {
        return DoubleInterval::new(y, y);
    }
    let guess = y.abs().powf(f64::from(order).recip());
    let raised = |x: f64| power(DoubleIntervals.double(x), order);
    let lower = [guess, guess * (1.0 - 1e-12)].into_iter().find(|&x| raised(x).upper() <= y.abs()).unwrap_or(0.0);
    let upper = [guess, guess * (1.0 + 1e-12)].into_iter().find(|&x| raised(x).lower() >= y.abs());
    DoubleInterval::new(lower.copysign(y), upper.unwrap_or(f64::INFINITY).copysign(y))
}

/// The members of `x` whose power lies in `range`.
fn with_power_in(x: DoubleInterval, exponent: u32, range: DoubleInterval) -> Option<DoubleInterval> {
    let ring = DoubleIntervals;
    let range = ring.intersection(&range, &power(x, exponent))?;
    let roots = root(range.lower(), exponent).hull(root(range.upper(), exponent));
    let mirrored = exponent.is_multiple_of(2).then(|| ring.neg(&roots));
    [roots].into_iter().chain(mirrored).filter_map(|part| ring.intersection(&x, &part)).reduce(DoubleInterval::hull)
}

/// The `y` with `y · divisor` in `product`, as far as one interval can tell.
fn quotient(product: DoubleInterval, divisor: DoubleInterval) -> DoubleInterval {
    let ring = DoubleIntervals;
    let inverse = ring.invert(&divisor).ok().or_else(|| {
        // A divisor that only ends at zero still bounds the quotient on one side, if the product is not zero.
        let end = [divisor.lower(), divisor.upper()].into_iter().find(|&end| end != 0.0)?;
        let is_one_sided = divisor.lower() == 0.0 || divisor.upper() == 0.0;
        let nearest = ring.invert(&ring.double(end)).ok()?;
        let is_nonzero = matches!(ring.sign(&product), Sign::Positive | Sign::Negative);
        (is_one_sided && is_nonzero).then(|| nearest.hull(ring.double(f64::INFINITY.copysign(end))))
    });
    inverse.map_or(DoubleInterval::WHOLE, |inverse| ring.mul(&product, &inverse))
}

/// The signs of the members of `x`.
pub(super) fn signs(x: DoubleInterval) -> Signs {
    let present = [
        (x.lower() < 0.0, Signs::NEGATIVE),
        (x.lower() <= 0.0 && x.upper() >= 0.0, Signs::ZERO),
        (x.upper() > 0.0, Signs::POSITIVE),
    ];
    present.into_iter().filter(|part| part.0).fold(Signs::NONE, |all, part| all | part.1)
}

impl Boxes {
    pub fn new(conjunction: &Conjunction) -> Self {
        let constraints = conjunction.constraints.iter().filter(|c| c.signs != Signs::NONZERO).map(|constraint| {
            let terms = constraint.polynomial(&conjunction.ring).into_terms().into_iter();
            (terms.map(|(monomial, c)| (enclose(&c), monomial.powers().collect())).collect(), constraint.signs)
        });
        let constraints: Vec<(Vec<Term>, _)> = constraints.collect();
        let cost = constraints.iter().flat_map(|c| &c.0).map(|term| 40 + 100 * term.1.len() as u64).sum();
        let mut used: Vec<_> = constraints.iter().flat_map(|c| &c.0).flat_map(|term| &term.1).map(|p| p.0).collect();
        used.sort_unstable();
        used.dedup();
        Self {
            constraints,
            used,
            cost,
            open: vec![vec![DoubleInterval::WHOLE; conjunction.dimension()]],
            is_stuck: false,
        }
    }

    /// A box around all solutions; `None` if there is none.
    pub fn bounds(&self, context: &Context) -> Result<Option<Vec<DoubleInterval>>> {
        self.open.first().map_or(Ok(None), |whole| self.contract(whole.clone(), context))
    }

    /// Whether bisection proves that there is no solution.
    pub fn refute(&mut self, context: &Context) -> Result<bool> {
        while let Some(last) = self.open.last().filter(|_| !self.is_stuck) {
            let contracted = self.contract(last.clone(), context)?;
            self.open.pop();
            let Some(sides) = contracted else { continue };
            let width = |x: DoubleInterval| x.width() / x.lower().abs().min(x.upper().abs()).max(1.0);
            let widest = self.used.iter().copied().max_by(|&a, &b| width(sides[a]).total_cmp(&width(sides[b])));
            let Some((variable, middle)) = widest.and_then(|v| Some((v, middle(sides[v])?))) else {
                self.is_stuck = true;
                break;
            };
            for end in [sides[variable].lower(), sides[variable].upper()] {
                let mut half = sides.clone();
                half[variable] = DoubleInterval::new(middle, end);
                self.open.push(half);
            }
        }
        Ok(!self.is_stuck)
    }

    fn contract(&self, mut sides: Vec<DoubleInterval>, context: &Context) -> Result<Option<Vec<DoubleInterval>>> {
        for _ in 0..PASSES {
            context.charge(self.cost + 500)?;
            let before = sides.clone();
            if self.constraints.iter().any(|(terms, signs)| narrow(terms, *signs, &mut sides).is_none()) {
                return Ok(None);
            }
            let has_shrunk = |(new, old): (&DoubleInterval, &DoubleInterval)| {
                new != old && (old.width().is_infinite() || new.width() < PROGRESS * old.width())
            };
            if !sides.iter().zip(&before).any(has_shrunk) {
                break;
            }
        }
        Ok(Some(sides))
    }
}

/// Where to cut a side, unless it is too narrow or too far out.
fn middle(x: DoubleInterval) -> Option<f64> {
    let (lower, upper) = (x.lower(), x.upper());
    let middle = match (lower.is_finite(), upper.is_finite()) {
        (true, true) => x.midpoint(),
        _ if lower < 0.0 && upper > 0.0 => 0.0,
        (true, _) => 4.0 * lower + 1.0,
        _ => 4.0 * upper - 1.0,
    };
    (x.width() > NARROWEST * middle.abs().max(1.0) && middle.abs() * NARROWEST < 1e3).then_some(middle)
}

/// Narrows `sides` to where the sum of `terms` can have one of the `allowed` signs; `None` if that is nowhere.
fn narrow(terms: &[Term], allowed: Signs, sides: &mut [DoubleInterval]) -> Option<()> {
    let ring = DoubleIntervals;
    let product = |(c, powers): &Term, sides: &[DoubleInterval], omitted: usize| {
        powers.iter().filter(|p| p.0 != omitted).fold(*c, |product, &(v, e)| ring.mul(&product, &power(sides[v], e)))
    };
    let values: Vec<_> = terms.iter().map(|term| product(term, sides, usize::MAX)).collect();
    let mut tails = vec![ring.zero(); values.len() + 1];
    (0..values.len()).rev().for_each(|k| tails[k] = ring.add(&tails[k + 1], &values[k]));
    (signs(tails[0]) & allowed != Signs::NONE).then_some(())?;
    let end = |sign: Signs, far: f64| if allowed.includes(sign) { far } else { 0.0 };
    let mut target = DoubleInterval::new(end(Signs::NEGATIVE, f64::NEG_INFINITY), end(Signs::POSITIVE, f64::INFINITY));
    for ((term, value), tail) in terms.iter().zip(&values).zip(&tails[1..]) {
        let range = ring.intersection(&ring.sub(&target, tail), value)?;
        for &(variable, exponent) in term.1.iter().filter(|_| range != *value) {
            sides[variable] =
                with_power_in(sides[variable], exponent, quotient(range, product(term, sides, variable)))?;
        }
        target = ring.sub(&target, value);
    }
    Some(())
}
