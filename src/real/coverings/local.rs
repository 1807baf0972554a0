//! Questions that need only a part of a line: whether a solution is isolated, and the least value of a coordinate.

use std::sync::Arc;

use zeroset_impls::Rational;
use zeroset_traits::{Context, Result};

use super::line::{Beside, Cut, Interval, Line, Sample, between};
use super::scope::Scope;
use super::search::{Cell, Covering, Goal};
use crate::algebra::algebraic::RealAlgebraic;
use crate::algebra::algebraic::point::Point;
use crate::real::constraint::{Constraint, Signs};

/// Where the set may not be closed, a solution is examined within so many bits of its coordinates.
const NEIGHBOURHOOD_BITS: u32 = 48;

impl Covering {
    /// Whether no other solution is near `solution`, where the last `fixed` variables keep their values.
    ///
    /// One variable after another is set free. Suppose that a box holds no other solution while the later variables
    /// keep their values. If there are solutions in the box for all values of the next variable on one side of its
    /// own, they have a limit, which in a closed set can only be `solution`. Otherwise the box gains a side for that
    /// variable.
    ///
    /// So a yes is always right, and a no if the set is closed. Of a formula with alternatives, a no only says that
    /// the closure of the set has another point within [`NEIGHBOURHOOD_BITS`].
    pub fn is_isolated(&mut self, solution: &Point, fixed: usize, context: &Context) -> Result<bool> {
        let (free, mut scope) = (self.free(), Scope::clone(&self.root));
        let mut point = solution.select(&self.order).spread(&free.clone().collect::<Vec<_>>(), free.end);
        self.signs.iter_mut().for_each(|signs| signs.clear());
        for variable in free.clone().filter(|_| !self.root.rest.is_empty()).collect::<Vec<_>>() {
            self.values[variable] = point.0[variable].to_algebraic(context)?;
            let (side, margin) =
                (self.values[variable].enclosure(NEIGHBOURHOOD_BITS), Rational::from(1) >> NEIGHBOURHOOD_BITS);
            self.confine(&mut scope, variable, [side.lower - &margin, side.upper + margin]);
        }
        for variable in free.start..free.end - fixed {
            let center = point.0[variable].to_algebraic(context)?;
            let (mut line, mut ends) = (self.excluded(&scope, variable, &mut point, context)?, [0.into(), 0.into()]);
            for (side, end) in [Beside::Below, Beside::Above].into_iter().zip(&mut ends) {
                match self.clearance(&scope, &center, side, (&mut line, variable), &mut point, context)? {
                    Some(found) => *end = found,
                    None => return Ok(false),
                }
            }
            self.confine(&mut scope, variable, ends);
        }
        Ok(true)
    }

    /// Keeps a variable within a closed interval.
    fn confine(&mut self, scope: &mut Scope, variable: usize, ends: [Rational; 2]) {
        for (end, signs) in ends.into_iter().zip([Signs::NONNEGATIVE, Signs::NONPOSITIVE]) {
            let distance = self.ring.variable(variable).scaled(end.denom()) - self.ring.constant(end.numer().clone());
            scope.add(self.projection.atom(&Constraint::of_product([(distance, 1)], signs)), &self.projection);
        }
    }

    /// A number on one `side` of `center` up to which there is no solution; `None` if there are some right beside it.
    fn clearance(
        &mut self,
        scope: &Scope,
        center: &RealAlgebraic,
        side: Beside,
        (line, variable): (&mut Line, usize),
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
                None => self.examine(scope, &sample, (line, variable), point, Goal::Existence, context)?,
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
        let (root, variable, mut point) = (Arc::clone(&self.root), self.free().end - 1, self.origin());
        let (mut line, mut least) = (self.excluded(&root, variable, &mut point, context)?, Cut::Top);
        while let Err(sample) = line.cover() {
            let interval = self.examine(&root, &sample, (&mut line, variable), &mut point, Goal::Existence, context)?;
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
                let point = self.lift(&(value.clone(), None), &line, variable, &point, context)?;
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
