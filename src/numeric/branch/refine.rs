//! From the leaves of a search to solutions: distinct, of the precision that is asked for, and within the inequalities.

use zeroset_impls::{BigInterval, BigIntervals, DoubleInterval as Interval, Enclosures, Rational};
use zeroset_traits::{Context, Inexact, Result};

use super::model::Model;
use super::newton::{Isolation, Square};
use super::precise::{GUARD_BITS, Preconditioned, Proved, Residuals, SecondSearch};
use super::prune::Leaf;
use crate::data::ahead::side_by_side;
use crate::data::points::RealSolution;
use crate::data::region::Side;
use crate::numeric::boxes::{sides_of, simplest};
use crate::numeric::search::LEAST_PARALLEL_TASKS;
use crate::problem::expr::Expr;
use crate::problem::expr::elementary::Endpoints;
use crate::problem::expr::enclosure::BoxTest;
use crate::problem::formula::Formula;
use crate::problem::semialgebraic::Relation;

/// More undecided boxes than this are hardly solutions that lie close together, and are not searched again.
const MOST_SECOND_SEARCHES: usize = 32;
/// An inequality that this many further bits do not decide is taken to be tight.
const DECIDING_BITS: u32 = 512;
/// A fraction with a greater denominator is not worth guessing.
const LARGEST_DENOMINATOR: u32 = 10_000;
/// The continued fraction of one within that limit has at most this many terms.
const LONGEST_FRACTION: u32 = 20;

fn holds(outer: &[Interval], inner: &[Interval]) -> bool {
    outer.iter().zip(inner).all(|(outer, inner)| outer.meet(*inner) == Some(*inner))
}

fn meet(a: &[Interval], b: &[Interval]) -> bool {
    a.iter().zip(b).all(|(a, b)| a.meet(*b).is_some())
}

/// The solutions that meet all conditions, and the boxes that may hold more.
pub(super) fn solutions(
    model: &Model,
    leaves: Vec<Leaf>,
    bits: u32,
    context: &Context,
) -> Result<(Vec<RealSolution>, Vec<Vec<Interval>>)> {
    let (mut distinct, mut undecided): (Vec<Isolation>, Vec<Vec<Interval>>) = (Vec::new(), Vec::new());
    for leaf in leaves {
        match leaf {
            Leaf::Undecided(sides) => undecided.push(sides),
            // A solution on a cut is found from both sides.
            Leaf::Solution(new) => match distinct.iter().find(|old| meet(&old.enclosure, &new.enclosure)) {
                Some(old) if holds(&old.unique_in, &new.enclosure) || holds(&new.unique_in, &old.enclosure) => {}
                Some(old) if is_one_solution(model, old, &new) => {}
                Some(_) => undecided.push(new.enclosure),
                None => distinct.push(new),
            },
        }
    }
    undecided.retain(|sides| !distinct.iter().any(|known| holds(&known.unique_in, sides)));
    let (residuals, mut undecided, mut apart) = (Residuals::new(model), merged(undecided), Vec::new());
    // A rational problem has the exact methods for that, which also settle multiple solutions.
    if !model.is_rational && (1..=MOST_SECOND_SEARCHES).contains(&undecided.len()) {
        let search = SecondSearch::new(model, &residuals)?;
        for sides in std::mem::take(&mut undecided) {
            match search.run(&sides, context)?.and_then(|found| new_ones(found, &distinct)) {
                Some(found) => apart.extend(found),
                None => undecided.push(sides),
            }
        }
    }
    let others =
        model.conditions.iter().filter(|it| it.as_comparison().is_some_and(|parts| parts.1 != Relation::Equal));
    let judge = Judge { model, residuals, others: Formula::all(others.cloned()).prepare(&model.names), bits };
    let (ring, mut solutions) = (in_doubles(), Vec::new());
    let mut record = |enclosure: &[BigInterval], verdict: Option<(bool, Vec<Side>)>| match verdict {
        Some((is_kept, sides)) => solutions.extend(is_kept.then(|| RealSolution::new(sides, 1))),
        None => undecided.push(enclosure.iter().map(|side| ring.double_bounds(side)).collect()),
    };
    let judged = |Isolation { enclosure, .. }, context: &Context| {
        let linear = Square::whole(model).and_then(|square| square.linearize(&enclosure));
        let entries = linear.as_ref().map(|linear| {
            |ring: &BigIntervals, k: usize, j: usize| {
                [ring.double(linear.preconditioner[k][j]), ring.widened(linear.matrix[k][j])]
            }
        });
        let enclosure: Vec<_> = enclosure.iter().map(|side| ring.widened(*side)).collect();
        let verdict = judge.verdict(&enclosure, entries.as_ref().map(|entries| entries as &Preconditioned), context)?;
        context.proceed().map(|()| (enclosure, verdict))
    };
    for outcome in side_by_side(context, distinct.len() >= LEAST_PARALLEL_TASKS, distinct, judged, |_| false) {
        let (enclosure, verdict) = outcome?;
        record(&enclosure, verdict);
    }
    for found in &apart {
        record(&found.enclosure, judge.verdict(&found.enclosure, Some(&|_, k, j| found.entries(k, j)), context)?);
    }
    Ok((solutions, merged(undecided)))
}

fn in_doubles() -> BigIntervals {
    BigIntervals::new(f64::MANTISSA_DIGITS).expect("the precision is in range")
}

/// Those of the solutions that are not `known`. `None` if that cannot be told.
fn new_ones(found: Vec<Proved>, known: &[Isolation]) -> Option<Vec<Proved>> {
    let mut new = Vec::new();
    for solution in found {
        let sides: Vec<_> = solution.enclosure.iter().map(|side| in_doubles().double_bounds(side)).collect();
        if !known.iter().any(|old| holds(&old.unique_in, &sides)) {
            new.push(known.iter().all(|old| !meet(&old.enclosure, &sides)).then_some(solution)?);
        }
    }
    Some(new)
}

/// The test of the solutions of the equations against the other conditions.
struct Judge<'a> {
    model: &'a Model,
    residuals: Residuals,
    others: BoxTest,
    bits: u32,
}

impl Judge<'_> {
    /// Whether the solution in `enclosure` meets them, and its box. `None` if that is not decided.
    fn verdict(
        &self,
        enclosure: &[BigInterval],
        entries: Option<&Preconditioned>,
        context: &Context,
    ) -> Result<Option<(bool, Vec<Side>)>> {
        let guess = sides_of(&in_doubles(), enclosure).and_then(|all| all.iter().map(nearby_fraction).collect());
        if let Some(point) = guess.filter(|point: &Vec<_>| solves_exactly(self.model, point)) {
            let sides = point.iter().map(|x| Side { lower: x.clone(), upper: x.clone() }).collect();
            return Ok(exact_truth(self.model, &point, false).map(|is_kept| (is_kept, sides)));
        }
        let Some(entries) = entries else { return Ok(None) };
        for bits in [self.bits, self.bits.saturating_add(DECIDING_BITS)] {
            if let Some(sides) = self.residuals.refined(enclosure, entries, bits, context)?
                && let Some(is_kept) = self.others.truth_on(&sides, bits.saturating_add(GUARD_BITS))
            {
                return Ok(Some((is_kept, sides)));
            }
        }
        Ok(None)
    }
}

fn is_one_solution(model: &Model, a: &Isolation, b: &Isolation) -> bool {
    let both: Vec<_> = a.enclosure.iter().zip(&b.enclosure).map(|(a, b)| a.hull(*b)).collect();
    Square::whole(model).is_some_and(|square| square.isolate(&both).is_some())
}

/// Joins boxes that are nearer to each other than they are wide.
fn merged(mut boxes: Vec<Vec<Interval>>) -> Vec<Vec<Interval>> {
    let mut joined: Vec<Vec<Interval>> = Vec::new();
    while let Some(mut sides) = boxes.pop() {
        let is_near = |(a, b): (&Interval, &Interval)| {
            a.hull(*b).width() <= 2.0 * (a.width() + b.width()) + 1e-6 * a.magnitude().max(1.0)
        };
        while let Some(place) = joined.iter().position(|other| other.iter().zip(&sides).all(is_near)) {
            sides = joined.swap_remove(place).iter().zip(&sides).map(|(a, b)| a.hull(*b)).collect();
        }
        joined.push(sides);
    }
    joined
}

/// The fraction of least denominator in `side`, if that is small.
pub(super) fn nearby_fraction(side: &Side) -> Option<Rational> {
    simplest(side, LONGEST_FRACTION).filter(|fraction| *fraction.denom() <= LARGEST_DENOMINATOR)
}

/// The truth at `point` of the equations, or of the other conditions. `None` if exact arithmetic does not tell.
fn exact_truth(model: &Model, point: &[Rational], of_equations: bool) -> Option<bool> {
    let values: Vec<_> = model.names.iter().zip(point).map(|(name, x)| (name, Expr::from(x.clone()))).collect();
    let mut truths = model
        .conditions
        .iter()
        .filter_map(Formula::as_comparison)
        .filter(|it| (it.1 == Relation::Equal) == of_equations)
        .map(|(left, relation, right)| {
            (left - right).substitute(&values).compare(relation, 0).truth_on(&[""; 0], &[], GUARD_BITS)
        });
    truths.try_fold(true, |all, truth| if all { truth } else { Some(false) })
}

fn solves_exactly(model: &Model, point: &[Rational]) -> bool {
    exact_truth(model, point, true) == Some(true)
}

/// Whether exact arithmetic shows that `point` meets every condition.
pub(super) fn holds_exactly(model: &Model, point: &[Rational]) -> bool {
    solves_exactly(model, point) && exact_truth(model, point, false) == Some(true)
}
