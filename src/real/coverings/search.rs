//! The search through cylindrical cells.
//!
//! The variables get values from the last to the first. On the line above a point:
//!
//! 1. Mark the intervals in which a constraint fails.
//! 2. Take a number that no interval covers, and examine the line above that. Widen the number to an interval on
//!    which the same reason holds.
//! 3. When the intervals cover the line, project their polynomials: that is the reason for the point below.
//!
//! Only the polynomials of a reason are projected, so the cells are far fewer than those of a decomposition. If the
//! search goes on after a solution, the cells that it meets are connected and cover all solutions.

use std::collections::BTreeSet;
use std::ops::Range;
use std::sync::Arc;

use rustc_hash::FxHashMap;
use zeroset_impls::{Integers, PolynomialRing, Sorting};
use zeroset_traits::{Context, Result, Sign};

use super::line::{Cut, Interval, Line, Reason, Sample, between};
use super::order::order;
use super::projection::{Derived, Id, Projection, is_worth_sharing};
use super::scope::Scope;
use crate::algebra::algebraic::RealAlgebraic;
use crate::algebra::algebraic::field::Coordinate;
use crate::algebra::algebraic::point::Point;
use crate::data::ahead::side_by_side;
use crate::real::constraint::{Conjunction, Constraint, Signs};
use crate::real::tarski::Atom;

/// The search goes one level deeper for each variable. With less stack than this left, it goes on in a new segment.
const STACK_RESERVE: usize = 1 << 20;
const STACK_SEGMENT: usize = 8 << 20;

/// What a search does when it meets a solution.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Goal {
    /// It stops.
    Witness,
    /// It stops, and gives the reason why there are solutions above a whole cell.
    Existence,
    /// It goes on, until it has met infinitely many.
    Count,
    /// It goes on.
    Everything,
}

/// A solution in a connected set of solutions.
pub(crate) struct Cell {
    pub sample: Point,
    /// Whether the set is the sample alone.
    pub is_point: bool,
}

/// Conditions whose solutions a covering can search.
pub(crate) trait Subject {
    /// The search in the order of the variables that a `rule` gives. Those from `last` on are projected away last.
    fn covering(&self, rule: u64, seed: u64, last: Option<usize>) -> Covering;
}

/// No constraint may be constant.
impl Subject for Conjunction {
    fn covering(&self, rule: u64, seed: u64, last: Option<usize>) -> Covering {
        let polynomials: Vec<_> = self.constraints.iter().flat_map(|c| &c.factors).map(|factor| &factor.0).collect();
        let mut order = order(&polynomials, self.dimension(), rule, seed);
        order.order_by_key(|&variable| last.is_some_and(|last| variable >= last));
        let Self { ring, mut constraints } = self.in_order(&order);
        let size = |c: &Constraint| c.factors.iter().map(|(f, _)| (f.main_degree(), f.terms().len())).max();
        constraints.order_by_key(|c| (!c.is_equation(), size(c)));
        let (mut projection, mut root) = (Projection::default(), Scope::new(0..order.len()));
        constraints.iter().for_each(|constraint| root.add(projection.atom(constraint), &projection));
        Covering::of_scope(root, ring, projection, order, Vec::new())
    }
}

/// The search for the solutions of a formula. One that ran out of work can be begun again, and keeps its projections.
pub(crate) struct Covering {
    /// The caller's number of each free variable. Points are handed in and out in the caller's numbering.
    pub order: Vec<usize>,
    /// The order of the other variables, which only tells one covering from another.
    bound_order: Vec<usize>,
    pub ring: PolynomialRing<Integers>,
    pub projection: Projection,
    /// The numbers of the formula's own polynomials.
    pub stated: Range<Id>,
    pub(super) root: Arc<Scope>,
    /// For each variable, its latest value, and the signs that are known there of polynomials of that main variable.
    pub values: Vec<RealAlgebraic>,
    pub(super) signs: Vec<FxHashMap<Id, Sign>>,
    pub(super) found: Vec<Cell>,
}

impl Covering {
    pub(super) fn of_scope(
        root: Scope,
        ring: PolynomialRing<Integers>,
        projection: Projection,
        order: Vec<usize>,
        bound_order: Vec<usize>,
    ) -> Self {
        let (dimension, stated) = (root.variables.end, 0..projection.count());
        let (values, signs) = (vec![0.into(); dimension], vec![FxHashMap::default(); dimension]);
        Self { order, bound_order, ring, projection, stated, root: Arc::new(root), values, signs, found: Vec::new() }
    }

    pub fn has_order_of(&self, other: &Self) -> bool {
        self.order == other.order && self.bound_order == other.bound_order
    }

    /// The covering's own numbers of the free variables.
    pub fn free(&self) -> Range<usize> {
        self.root.variables.clone()
    }

    pub fn origin(&self) -> Point {
        Point::origin(self.root.variables.end)
    }

    /// A solution, if there is one.
    pub fn witness(&mut self, context: &Context) -> Result<Option<Point>> {
        Ok(self.cells_above(self.free().end, self.origin(), Goal::Witness, context)?.pop().map(|cell| cell.sample))
    }

    /// Cells of solutions that meet every connected component. If all are points, they are all the solutions.
    pub fn cells(&mut self, context: &Context) -> Result<Vec<Cell>> {
        self.cells_above(self.free().end, self.origin(), Goal::Everything, context)
    }

    /// The cells above a point whose coordinates from `level` on are given.
    pub(super) fn cells_above(
        &mut self,
        level: usize,
        mut point: Point,
        goal: Goal,
        context: &Context,
    ) -> Result<Vec<Cell>> {
        self.found.clear();
        self.examine_above(&Arc::clone(&self.root), level, &mut point, goal, false, context)?;
        let (found, first) = (std::mem::take(&mut self.found), self.free().start);
        let restored = |Cell { mut sample, is_point }| Cell {
            sample: Point(sample.0.split_off(first)).spread(&self.order, self.order.len()),
            is_point,
        };
        Ok(found.into_iter().map(restored).collect())
    }

    /// Searches above a point whose coordinates from `level` on are given and meet their constraints.
    pub(super) fn examine_above(
        &mut self,
        scope: &Scope,
        level: usize,
        point: &mut Point,
        goal: Goal,
        needs_reason: bool,
        context: &Context,
    ) -> Result<Reason> {
        match self.evaluate_all(true, &scope.rest, level, point, context)? {
            Some(reason) if !reason.is_feasible => return Ok(reason),
            Some(reason) if level == scope.variables.start => {
                self.found.extend((goal != Goal::Existence).then(|| Cell { sample: point.clone(), is_point: true }));
                return Ok(Reason { is_closed: goal == Goal::Everything && scope.is_open(), ..reason });
            }
            _ => {}
        }
        let variable = level - 1;
        let mut line = self.excluded(scope, variable, point, context)?;
        loop {
            context.charge(2_000 + 500 * line.intervals.len() as u64)?;
            let sample = match line.cover() {
                Ok(_) if !needs_reason => return Ok(Reason::default()),
                Ok(chain) => return self.project(&chain, &line, variable, point, context),
                Err(sample) => sample,
            };
            let known = self.found.len();
            let interval = self.examine(scope, &sample, (&mut line, variable), point, goal, context)?;
            let is_enough = match goal {
                Goal::Witness if interval.reason.is_feasible => return Ok(interval.reason),
                Goal::Existence => interval.reason.is_feasible,
                Goal::Count => self.found[known..].iter().any(|cell| !cell.is_point),
                Goal::Witness | Goal::Everything => false,
            };
            if is_enough {
                return self.project(&[&interval], &line, variable, point, context);
            }
            line.insert(interval);
        }
    }

    /// Searches above a `sample` on the line of `variable` that no constraint excludes, and widens it to an interval.
    pub(super) fn examine(
        &mut self,
        scope: &Scope,
        sample: &Sample,
        (line, variable): (&mut Line, usize),
        point: &mut Point,
        goal: Goal,
        context: &Context,
    ) -> Result<Interval> {
        let (mut lifted, known) = (self.lift(sample, line, variable, point, context)?, self.found.len());
        let above = || self.examine_above(scope, variable, &mut lifted, goal, true, context);
        let mut reason = stacker::maybe_grow(STACK_RESERVE, STACK_SEGMENT, above)?;
        match goal {
            _ if !reason.is_feasible => {}
            Goal::Witness => reason.polynomials.clear(),
            _ => reason.polynomials.extend(scope.constraints(variable).iter().flat_map(Atom::ids)),
        }
        let interval = self.widen(&sample.0, reason, line, variable, point, context)?;
        if !interval.is_point() {
            self.found[known..].iter_mut().for_each(|cell| cell.is_point = false);
        }
        Ok(interval)
    }

    /// `point` with the `sample` as its coordinate of `variable`.
    pub(super) fn lift(
        &mut self,
        (x, root_of): &Sample,
        line: &Line,
        variable: usize,
        point: &Point,
        context: &Context,
    ) -> Result<Point> {
        let mut lifted = point.clone();
        lifted.set(variable, x, root_of.map(|id| &line.roots[&id]), context)?;
        self.values[variable] = x.clone();
        self.signs[variable].clear();
        self.signs[variable].extend(root_of.map(|id| (id, Sign::Zero)));
        Ok(lifted)
    }

    /// The interval around `x` on which `reason` holds.
    pub(super) fn widen(
        &self,
        x: &RealAlgebraic,
        reason: Reason,
        line: &mut Line,
        variable: usize,
        point: &mut Point,
        context: &Context,
    ) -> Result<Interval> {
        let main = self.isolate(&reason.polynomials, line, variable, point, context)?;
        Ok(line.around(x, &main, reason))
    }

    /// Those of `polynomials` whose main variable is `variable`, lowest degree first. The line gets their roots.
    fn isolate(
        &self,
        polynomials: &BTreeSet<Id>,
        line: &mut Line,
        variable: usize,
        at: &mut Point,
        context: &Context,
    ) -> Result<Vec<Id>> {
        let mut main: Vec<_> =
            polynomials.iter().copied().filter(|&id| self.projection.level(id) == variable).collect();
        main.order_by_key(|&id| self.projection.polynomial(id).main_degree());
        let new: Vec<_> = main.iter().copied().filter(|id| !line.roots.contains_key(id)).collect();
        let projection = &self.projection;
        // Joining the fields of a point changes it for the next polynomial.
        if is_worth_sharing(&new, |&id| at.work_of_roots(&projection.polynomial(id))) && at.has_one_field() {
            let roots = |&id: &Id, context: &Context| at.clone().roots(&projection.polynomial(id), variable, context);
            for (&id, roots) in new.iter().zip(side_by_side(context, true, &new, roots, |_| false)) {
                line.roots.insert(id, roots?);
            }
        } else {
            for id in new {
                line.roots.insert(id, at.roots(&projection.polynomial(id), variable, context)?);
            }
        }
        Ok(main)
    }

    /// The line of `variable`, with the intervals in which one of its constraints fails.
    pub(super) fn excluded(
        &mut self,
        scope: &Scope,
        variable: usize,
        point: &mut Point,
        context: &Context,
    ) -> Result<Line> {
        let mut line = Line::default();
        for constraint in scope.constraints(variable) {
            let known = line.intervals.len();
            self.exclude(constraint, &mut line, variable, point, context)?;
            if line.intervals.len() > known && line.cover().is_ok() {
                break;
            }
        }
        Ok(line)
    }

    fn exclude(
        &mut self,
        constraint: &Atom,
        line: &mut Line,
        variable: usize,
        point: &mut Point,
        context: &Context,
    ) -> Result<()> {
        let is_strict = constraint.signs.is_strict();
        let reason = |polynomials| Reason { is_feasible: false, is_closed: is_strict, polynomials };
        let all: BTreeSet<_> = constraint.ids().collect();
        let main = self.isolate(&all, line, variable, point, context)?;
        for &id in &all {
            // A factor may vanish on the whole line, and the reason for that is simple.
            let mut vanishing = BTreeSet::new();
            if !main.contains(&id) && point.sign(&self.projection.polynomial(id), context)? == Sign::Zero {
                vanishing.insert(id);
            } else if main.contains(&id) && line.roots[&id].is_nullified {
                for exponent in self.projection.exponents(id) {
                    vanishing.extend(self.projection.factors(Derived::Coefficient(id, exponent), context)?);
                }
            } else {
                continue;
            }
            if is_strict {
                line.insert(Interval {
                    lower: Cut::Bottom,
                    upper: Cut::Top,
                    ends: [None; 2],
                    reason: reason(vanishing),
                });
            }
            return Ok(());
        }
        let mut roots: Vec<(RealAlgebraic, Id)> =
            main.iter().flat_map(|&id| line.roots[&id].values.iter().map(move |root| (root.clone(), id))).collect();
        roots.order();
        roots.dedup_by(|a, b| a.0 == b.0);
        for place in 0..=roots.len() {
            let [lower, upper] = [roots[..place].last(), roots.get(place)];
            if let Some((root, id)) = upper.filter(|_| is_strict) {
                line.insert(line.around(root, &[*id], reason([*id].into())));
            }
            let x = between(lower.map(|root| &root.0), upper.map(|root| &root.0));
            point.0[variable] = Coordinate::Rational(x.clone());
            // Between the roots no factor vanishes, and that is all that matters to an equation.
            let mut sign =
                if constraint.signs == constraint.signs.negated() { Signs::NONZERO } else { Signs::POSITIVE };
            for &(id, exponent) in &constraint.factors {
                if sign != Signs::NONZERO && exponent == 1 {
                    sign = sign * point.sign(&self.projection.polynomial(id), context)?.into();
                }
            }
            if !constraint.signs.includes(sign) {
                line.insert(line.around(&x.into(), &main, reason(all.clone())));
            }
        }
        Ok(())
    }

    /// The reason why a `chain` of intervals keeps its shape above a whole cell around `point`.
    pub(super) fn project(
        &mut self,
        chain: &[&Interval],
        line: &Line,
        variable: usize,
        point: &mut Point,
        context: &Context,
    ) -> Result<Reason> {
        let (mut polynomials, mut main, mut wanted) = (BTreeSet::new(), BTreeSet::new(), Vec::new());
        let meeting = |a: Option<Id>, b: Option<Id>| Some(Derived::Resultant(a?, b?));
        let mut ends: Vec<[Option<Id>; 2]> = Vec::new();
        let mut section = None;
        for (place, &Interval { lower, upper, ends: own, reason }) in chain.iter().enumerate() {
            let (upper_level, lower_level): (Vec<_>, Vec<_>) =
                reason.polynomials.iter().partition(|&&id| self.projection.level(id) == variable);
            polynomials.extend(lower_level);
            // An interval that only has to cover one root shrinks to it, unless its neighbour has just done so.
            section = root_between(chain, place).filter(|_| section.is_none());
            if let Some(root_of) = section {
                if let Some(resultants) = self.avoided(root_of, &upper_level, point, context)? {
                    polynomials.extend(resultants);
                    main.insert(root_of);
                    ends.push([section; 2]);
                    continue;
                }
                section = None;
            }
            ends.push(*own);
            // No root may enter the interval, and its ends may not cross.
            wanted.extend(meeting(own[0], own[1]));
            for id in upper_level {
                if chain[place].is_point()
                    && let Some(resultants) = self.avoided(own[0].expect("a point is a root"), &[id], point, context)?
                {
                    polynomials.extend(resultants);
                    continue;
                }
                main.insert(id);
                let roots = &line.roots[&id].values;
                let is_below = roots.first().zip(lower.value()).is_some_and(|(root, end)| root <= end);
                let is_above = roots.last().zip(upper.value()).is_some_and(|(root, end)| root >= end);
                wanted.extend(meeting(own[0], is_below.then_some(id)));
                wanted.extend(meeting(own[1], is_above.then_some(id)));
            }
        }
        // No gap may open between neighbours.
        wanted.extend(ends.windows(2).filter_map(|pair| meeting(pair[0][1], pair[1][0])));
        let is_nullified = main.iter().any(|id| line.roots[id].is_nullified);
        for &id in &main {
            let exponents = self.projection.exponents(id);
            wanted.extend([Derived::Discriminant(id), Derived::Coefficient(id, exponents[exponents.len() - 1])]);
            // Any coefficient that stays away from zero can stand in for Lazard's trailing one, where no polynomial
            // vanishes on the whole line (Brown and McCallum, 2020).
            let guard =
                if is_nullified { exponents[0] } else { self.nonzero_coefficient(id, &exponents, point, context)? };
            wanted.push(Derived::Coefficient(id, guard));
        }
        polynomials.extend(self.projection.all_factors(&wanted, context)?);
        let is_feasible = chain.iter().any(|interval| interval.reason.is_feasible);
        Ok(Reason { is_feasible, is_closed: chain.iter().all(|interval| interval.reason.is_closed), polynomials })
    }

    /// The factors of the resultants of `section` with `others`, if none vanishes at `point`. While they keep their
    /// signs, no other vanishes at a root of `section`, and the roots of the others need not be followed at all.
    fn avoided(&mut self, section: Id, others: &[Id], point: &mut Point, context: &Context) -> Result<Option<Vec<Id>>> {
        let mut all = Vec::new();
        for &other in others {
            if other == section {
                return Ok(None);
            }
            for id in self.projection.factors(Derived::Resultant(section, other), context)? {
                if point.sign(&self.projection.polynomial(id), context)? == Sign::Zero {
                    return Ok(None);
                }
                all.push(id);
            }
            if !self.projection.are_coprime(section, other) {
                return Ok(None);
            }
        }
        Ok(Some(all))
    }

    /// The exponent of a coefficient that is not zero at `point`: the leading one if possible, or else a short one.
    fn nonzero_coefficient(&self, id: Id, exponents: &[u32], point: &mut Point, context: &Context) -> Result<u32> {
        let f = self.projection.polynomial(id);
        let f = f.in_variable(self.projection.level(id));
        let mut coefficients: Vec<_> = exponents.iter().rev().map(|&k| (f.coefficient(k), k)).collect();
        coefficients[1..].order_by_key(|(c, _)| (c.degree(), c.terms().len()));
        for (coefficient, exponent) in coefficients {
            if point.sign(&coefficient, context)? != Sign::Zero {
                return Ok(exponent);
            }
        }
        unreachable!("the polynomial is not nullified")
    }
}

/// The polynomial whose root is all that the neighbours in `chain` leave to the infeasible interval at `place`.
fn root_between(chain: &[&Interval], place: usize) -> Option<Id> {
    let (before, after) = (chain[..place].last()?, chain.get(place + 1)?);
    let is_one_root = before.upper.value() == after.lower.value() && !chain[place].reason.is_feasible;
    before.ends[1].filter(|_| is_one_root)
}
