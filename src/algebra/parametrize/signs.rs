//! The signs of polynomials at the real solutions of a parametrization.
//!
//! Interval arithmetic on a solution's box decides nearly every sign. What it leaves open is decided exactly: the
//! polynomial becomes a fraction in the parameter, and its sign is taken at the eliminant's root as an algebraic number.

use zeroset_impls::{BigInterval, BigIntervals, Enclosures, Rational, Rationals};
use zeroset_traits::{Context, IntervalRing, OrderedRing, Result, Sign};

use super::RationalParametrization;
use crate::algebra::algebraic::RealAlgebraic;
use crate::data::points::RealSolution;
use crate::data::region::Side;
use crate::problem::semialgebraic::Condition;

/// Intervals are rounded so many bits below the widths of the boxes.
const ROUNDING_BITS: u32 = 32;

/// The sign of the polynomial of each condition all over a box, which may be unknown.
fn signs_on_box(conditions: &[&Condition], sides: &[Side], intervals: &BigIntervals) -> Vec<Sign> {
    let enclose = |side: &Side| intervals.hull(&intervals.enclose(&side.lower), &intervals.enclose(&side.upper));
    let point: Vec<BigInterval> = sides.iter().map(enclose).collect();
    let value = |c: &Condition| c.polynomial.evaluate_in(intervals, |value| intervals.enclose(value), &point);
    // No interval shows that `x - 1/3` is zero, but a box may give its variables exactly.
    let exact = |c: &Condition| {
        let is_exact =
            c.polynomial.degrees().powers().all(|(variable, _)| sides[variable].lower == sides[variable].upper);
        let corner = || sides.iter().map(|side| side.lower.clone()).collect::<Vec<_>>();
        if is_exact { Rationals.sign(&c.polynomial.evaluate(&corner())) } else { Sign::Unknown }
    };
    let sign = |condition: &&Condition| match intervals.sign(&value(condition)) {
        Sign::Unknown => exact(condition),
        sign => sign,
    };
    conditions.iter().map(sign).collect()
}

/// Whether one of the `signs` that are known breaks its condition.
fn fails(conditions: &[&Condition], signs: &[Sign]) -> bool {
    signs.iter().zip(conditions).any(|(&sign, c)| sign != Sign::Unknown && !c.relation.holds(sign))
}

/// Those of the `solutions`, boxed to about `bits` bits, that meet all `conditions`; `None` if a box does not tell.
pub(crate) fn meeting_by_boxes(
    conditions: &[&Condition],
    solutions: Vec<RealSolution>,
    bits: u32,
    context: &Context,
) -> Result<Option<Vec<RealSolution>>> {
    let (intervals, mut kept) = (BigIntervals::new(bits.saturating_add(ROUNDING_BITS))?, Vec::new());
    for solution in solutions {
        context.proceed()?;
        let signs = signs_on_box(conditions, &solution.sides, &intervals);
        if !fails(conditions, &signs) {
            if signs.contains(&Sign::Unknown) {
                return Ok(None);
            }
            kept.push(solution);
        }
    }
    Ok(Some(kept))
}

impl RationalParametrization {
    /// Those of its real `solutions`, boxed to about `bits` bits, that meet all `conditions`. `None` if a box is too
    /// wide to tell which root of the eliminant it belongs to.
    pub(crate) fn meeting(
        &self,
        conditions: &[&Condition],
        solutions: Vec<RealSolution>,
        bits: u32,
        context: &Context,
    ) -> Result<Option<Vec<RealSolution>>> {
        let intervals = BigIntervals::new(bits.saturating_add(ROUNDING_BITS))?;
        let (mut roots, mut fractions, mut kept) = (Vec::new(), vec![None; conditions.len()], Vec::new());
        for solution in solutions {
            context.proceed()?;
            let mut signs = signs_on_box(conditions, &solution.sides, &intervals);
            while let Some(open) =
                signs.iter().position(|&sign| sign == Sign::Unknown).filter(|_| !fails(conditions, &signs))
            {
                if roots.is_empty() {
                    roots = RealAlgebraic::roots(self.eliminant(), context)?;
                }
                let Some(root) = self.root_of(&solution, &roots) else { return Ok(None) };
                if fractions[open].is_none() {
                    fractions[open] = Some(self.substituted(&conditions[open].polynomial, context)?);
                }
                let (numerator, power) = fractions[open].as_ref().expect("it was just computed");
                let slope = if power % 2 == 1 { root.sign_of(&self.eliminant().derivative()) } else { Sign::Positive };
                signs[open] = root.sign_of(numerator) * slope;
            }
            if !fails(conditions, &signs) {
                kept.push(solution);
            }
        }
        Ok(Some(kept))
    }

    /// The only one of `roots` that the linear form can take on the box of `solution`.
    fn root_of<'a>(&self, solution: &RealSolution, roots: &'a [(RealAlgebraic, usize)]) -> Option<&'a RealAlgebraic> {
        let (mut lower, mut upper) = (Rational::new(), Rational::new());
        for (side, weight) in solution.sides.iter().zip(self.form()) {
            let (low, high) =
                if weight.is_negative() { (&side.upper, &side.lower) } else { (&side.lower, &side.upper) };
            lower += low.clone() * weight;
            upper += high.clone() * weight;
        }
        let (lower, upper) = (RealAlgebraic::from(lower), RealAlgebraic::from(upper));
        match &roots[roots.partition_point(|root| root.0 < lower)..roots.partition_point(|root| root.0 <= upper)] {
            [(only, _)] => Some(only),
            _ => None,
        }
    }
}
