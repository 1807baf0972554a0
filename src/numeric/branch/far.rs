//! Boxes that reach far out, where intervals give `∞ − ∞`.
//!
//! A function keeps its sign along a half line if it has that sign at the start, and its derivative has it all along.
//! The derivative is examined in the same way. So `2^x − x^2` is positive far out, by its second derivative.

use zeroset_impls::{DoubleInterval as Interval, DoubleIntervals, Enclosures, Rational};
use zeroset_traits::{OrderedRing, Sign};

use super::model::Model;
use crate::data::region::Side;
use crate::problem::expr::Expr;

/// Each derivative may double the size of an expression. This many outlast a polynomial of usual degree.
const MOST_DERIVATIVES: usize = 8;
/// Half lines start here. MPFR still holds an exponential at the first two.
const STARTS: [f64; 3] = [1e4, 1e8, 1e100];
/// The start of a half line is evaluated with so many bits.
const BITS: u32 = 64;

/// Whether just one side of the box lies far out, and a condition fails on a half line that holds it. That the
/// objective is at most `cutoff` counts as a condition.
pub(super) fn is_excluded(model: &Model, sides: &[Interval], cutoff: f64) -> bool {
    let mut far = sides.iter().enumerate().filter(|(_, side)| side.magnitude() > STARTS[2]);
    let (Some((variable, side)), None) = (far.next(), far.next()) else { return false };
    let direction = side.upper().signum();
    let is_held = |start: &f64| (*side * Interval::point(direction)).lower() >= *start;
    let bound = model.expression.iter().zip(Rational::from_f64(cutoff)).map(|(f, cutoff)| f.at_most(cutoff)).next();
    STARTS.into_iter().filter(is_held).any(|start| {
        let with = |side: Interval| [&sides[..variable], &[side], &sides[variable + 1..]].concat();
        let exact = |side: &Interval| DoubleIntervals.rational_bounds(side).map(|[lower, upper]| Side { lower, upper });
        let ray = Ray {
            names: &model.names,
            variable,
            face: with(Interval::point(start * direction)).iter().filter_map(exact).collect(),
            sides: with(Interval::new(start * direction, f64::INFINITY * direction)),
        };
        model.conditions.iter().chain(&bound).filter_map(|condition| condition.as_comparison()).any(
            |(left, relation, right)| {
                let sign = ray.sign(&(left - right), MOST_DERIVATIVES);
                sign != Sign::Unknown && !relation.holds(sign)
            },
        )
    })
}

/// The half lines along one variable that start on a face of a box.
struct Ray<'a> {
    names: &'a [String],
    variable: usize,
    face: Vec<Side>,
    /// The box that they fill.
    sides: Vec<Interval>,
}

impl Ray<'_> {
    /// The sign that `f` has all along, if it is defined all along and that is shown.
    fn sign(&self, f: &Expr, derivatives: usize) -> Sign {
        let range = Model::new(self.names, &true.into(), Some(f)).ok().and_then(|model| {
            let (values, is_total) = model.graph.evaluate(&self.sides)?;
            is_total.then_some(values[model.objective?])
        });
        match range.map(|range| DoubleIntervals.sign(&range)) {
            Some(Sign::Unknown) if derivatives > 0 => {}
            sign => return sign.unwrap_or(Sign::Unknown),
        }
        let first = match f.enclose(self.names, &self.face, BITS).range {
            Some(range) if *range.lower() > 0 => Sign::Positive,
            Some(range) if *range.upper() < 0 => Sign::Negative,
            _ => return Sign::Unknown,
        };
        let slope = self.sign(&f.derivative(&self.names[self.variable]), derivatives - 1);
        if slope * DoubleIntervals.sign(&self.sides[self.variable]) == first { first } else { Sign::Unknown }
    }
}
