//! Questions that need only a part of a line: whether a solution is isolated, and the least value of a coordinate.

use zeroset_impls::Rational;
use zeroset_traits::{Context, Result};

use super::line::{Beside, Cut, Interval, Line, Sample, between};
use super::search::{Cell, Covering, Goal};
use crate::algebra::algebraic::RealAlgebraic;
use crate::algebra::algebraic::point::Point;
use crate::real::constraint::{Constraint, Signs};

impl Covering {
    /// Whether no other solution is near `solution`. Every constraint must vanish there, so the set is closed.
    ///
    /// One variable after another is set free. Suppose that a box holds no other solution while the later variables
    /// keep their values. If there are solutions in the box for all values of the next variable on one side of its
    /// own, they have a limit, which can only be `solution`. Otherwise the box gains a side for that variable.
    pub fn is_isolated(&mut self, solution: &Point, context: &Context) -> Result<bool> {
        self.reset();
        let (mut point, ring) = (solution.select(&self.order), self.conjunction.ring.clone());
        for variable in 0..self.order.len() {
            let center = point.0[variable].to_algebraic(context)?;
            let mut line = self.excluded(variable, &mut point, context)?;
            let mut sides = Vec::new();
            for (side, signs) in [(Beside::Below, Signs::NONNEGATIVE), (Beside::Above, Signs::NONPOSITIVE)] {
                let Some(end) = self.clearance(&center, side, &mut line, variable, &mut point, context)? else {
                    return Ok(false);
                };
                let distance = ring.variable(variable).scaled(end.denom()) - ring.constant(end.numer().clone());
                sides.push(Constraint::of_product([(distance, 1)], signs));
            }
            sides.iter().for_each(|side| self.add(side));
        }
        Ok(true)
    }

    /// A number on one `side` of `center` up to which there is no solution; `None` if there are some right beside it.
    fn clearance(
        &mut self,
        center: &RealAlgebraic,
        side: Beside,
        line: &mut Line,
        variable: usize,
        point: &mut Point,
        context: &Context,
    ) -> Result<Option<Rational>> {
        let mut limit = None;
        loop {
            let x = match side {
                Beside::Below => between(limit.as_ref(), Some(center)),
                Beside::Above => between(Some(center), limit.as_ref()),
            };
            let sample: Sample = (x.clone().into(), None);
            let interval = match line.intervals.iter().find(|interval| interval.contains(&sample.0)) {
                Some(excluded) => excluded.clone(),
                None => self.examine(&sample, line, variable, point, Goal::Existence, context)?,
            };
            limit = match side {
                Beside::Below => interval.upper.value().filter(|&end| end < center).cloned(),
                Beside::Above => interval.lower.value().filter(|&end| end > center).cloned(),
            };
            if limit.is_none() {
                return Ok((!interval.reason.is_feasible).then_some(x));
            }
        }
    }

    /// The greatest lower bound of the variable that is projected away last.
    pub fn infimum(&mut self, context: &Context) -> Result<Infimum> {
        self.reset();
        let (variable, mut point) = (self.order.len() - 1, Point::origin(self.order.len()));
        let (mut line, mut least) = (self.excluded(variable, &mut point, context)?, Cut::Top);
        while let Err(sample) = line.cover() {
            let interval = self.examine(&sample, &mut line, variable, &mut point, Goal::Existence, context)?;
            if interval.reason.is_feasible {
                // Nothing to the right of a solution matters.
                least = interval.lower.clone();
                line.insert(Interval { upper: Cut::Top, ..interval });
            } else {
                line.insert(interval);
            }
        }
        Ok(match least {
            Cut::Top => Infimum::Infeasible,
            Cut::Bottom => Infimum::Unbounded,
            Cut::At(value, Beside::Above) => Infimum::Approached(value),
            Cut::At(value, Beside::Below) => {
                point.set(variable, &value, None, context)?;
                Infimum::Attained(value, self.cells_above(variable, point, Goal::Everything, context)?)
            }
        })
    }
}

/// The greatest lower bound of a function on a set.
pub(crate) enum Infimum {
    Infeasible,
    Unbounded,
    Approached(RealAlgebraic),
    /// With the cells of the points that reach it.
    Attained(RealAlgebraic, Vec<Cell>),
}
