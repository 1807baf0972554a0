//! From the leaves of a search to solutions: distinct, of the precision that is asked for, and within the inequalities.

use zeroset_impls::{
    BigInterval, BigIntervals, DoubleInterval as Interval, DoubleIntervals, Enclosures, Integer, Rational,
};
use zeroset_traits::{Context, Inexact, IntervalRing, Result, Ring};

use super::model::Model;
use super::newton::{Isolation, Square};
use super::prune::Leaf;
use crate::data::points::RealSolution;
use crate::data::region::Side;
use crate::problem::expr::Expr;
use crate::problem::expr::enclosure::BoxTest;
use crate::problem::formula::Formula;
use crate::problem::semialgebraic::Relation;

/// Intervals are rounded so many bits below the width that is asked for, which allows for a poor condition.
const GUARD_BITS: u32 = 128;
/// An inequality that this many further bits do not decide is taken to be tight.
const DECIDING_BITS: u32 = 512;
/// A fraction with a greater denominator is not worth guessing.
const LARGEST_DENOMINATOR: u32 = 10_000;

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
    let others =
        model.conditions.iter().filter(|it| it.as_comparison().is_some_and(|parts| parts.1 != Relation::Equal));
    let residuals = model.rows[..model.equations].iter().map(|row| {
        let (left, _, right) = model.conditions[row.condition].as_comparison().expect("a row is a comparison");
        BoxTest::new(&((left - right) * Expr::from(row.scale.clone())), &model.names)
    });
    let (residuals, others): (Vec<_>, _) = (residuals.collect(), Formula::all(others.cloned()).prepare(&model.names));
    let mut solutions = Vec::new();
    for Isolation { enclosure, .. } in distinct {
        context.proceed()?;
        let guess: Option<Vec<_>> = enclosure.iter().map(|side| nearby_fraction(*side)).collect();
        if let Some(point) = guess.filter(|point| solves_exactly(model, point)) {
            let sides: Vec<_> = point.iter().map(|x| Side { lower: x.clone(), upper: x.clone() }).collect();
            match exact_truth(model, &point, false) {
                Some(is_kept) => solutions.extend(is_kept.then(|| RealSolution::new(sides, 1))),
                None => undecided.push(enclosure),
            }
            continue;
        }
        let mut verdict = None;
        for bits in [bits, bits.saturating_add(DECIDING_BITS)] {
            let sides = refined(model, &residuals, &enclosure, bits, context)?;
            verdict = sides.and_then(|sides| Some((others.truth_on(&sides, bits.saturating_add(GUARD_BITS))?, sides)));
            if verdict.is_some() {
                break;
            }
        }
        match verdict {
            Some((is_kept, sides)) => solutions.extend(is_kept.then(|| RealSolution::new(sides, 1))),
            None => undecided.push(enclosure),
        }
    }
    Ok((solutions, merged(undecided)))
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

/// A box of `bits` bits around the solution in `enclosure`, by Krawczyk's steps. The Jacobian matrix stays in doubles,
/// so each step gains about as many bits as a double has. A side around zero ends up far narrower than `2^-bits`.
fn refined(
    model: &Model,
    residuals: &[BoxTest],
    enclosure: &[Interval],
    bits: u32,
    context: &Context,
) -> Result<Option<Vec<Side>>> {
    let Some(linear) = Square::whole(model).and_then(|square| square.linearize(enclosure)) else { return Ok(None) };
    let smallest = enclosure.iter().filter(|side| !side.holds(0.0)).map(|side| side.magnitude()).fold(1.0, f64::min);
    let precision = bits.saturating_add(GUARD_BITS + (-smallest.log2()) as u32);
    let ring = BigIntervals::new(precision)?;
    let big = |x: Interval| ring.hull(&ring.double(x.lower()), &ring.double(x.upper()));
    let exact = |all: &[BigInterval]| {
        all.iter()
            .map(|x| ring.rational_bounds(x).map(|[lower, upper]| Side { lower, upper }))
            .collect::<Option<Vec<_>>>()
    };
    let width = |x: &BigInterval| ring.log2_magnitude(&ring.sub(x, &ring.midpoint(x)));
    let mut sides: Vec<_> = enclosure.iter().copied().map(big).collect();
    loop {
        context.proceed()?;
        let is_narrow = |x: &BigInterval| width(x) + f64::from(bits) + 3.0 <= ring.log2_magnitude(x) || ring.is_zero(x);
        if sides.iter().all(is_narrow) {
            break;
        }
        let center: Vec<_> = sides.iter().map(|x| ring.midpoint(x)).collect();
        let Some(point) = exact(&center) else { return Ok(None) };
        let Some(values) = residuals.iter().map(|f| f.range_on(&point, precision)).collect::<Option<Vec<_>>>() else {
            return Ok(None);
        };
        let offsets: Vec<_> = sides.iter().zip(&center).map(|(x, c)| ring.sub(x, c)).collect();
        let mut gains = false;
        for (k, (side, mut image)) in sides.iter_mut().zip(center).enumerate() {
            for (j, (value, offset)) in values.iter().zip(&offsets).enumerate() {
                let entry = Interval::point(if j == k { 1.0 } else { 0.0 }) - linear.matrix[k][j];
                image = ring.add(
                    &image,
                    &ring.sub(
                        &ring.mul(&big(entry), offset),
                        &ring.mul(&ring.double(linear.preconditioner[k][j]), value),
                    ),
                );
            }
            let Some(narrower) = ring.intersection(side, &image) else { return Ok(None) };
            gains |= width(&narrower) < width(side) - 1.0 && width(side) > -f64::from(precision);
            *side = narrower;
        }
        if !gains {
            break;
        }
    }
    Ok(exact(&sides))
}

/// The fraction of least denominator in `side`, if that is small.
pub(super) fn nearby_fraction(side: Interval) -> Option<Rational> {
    let [lower, upper] = DoubleIntervals.rational_bounds(&side)?;
    let mut rest = (lower.clone() + &upper) / 2_u8;
    // The convergents of the middle's continued fraction.
    let (mut previous, mut current) = ([Integer::new(), Integer::from(1)], [Integer::from(1), Integer::new()]);
    if side.holds(0.0) {
        return Some(Rational::new());
    }
    loop {
        let (fraction, whole) = rest.fract_floor(Integer::new());
        let next = [0, 1].map(|k| whole.clone() * &current[k] + &previous[k]);
        (previous, current) = (current, next);
        let convergent = Some(Rational::from((current[0].clone(), current[1].clone())))
            .filter(|_| current[1] <= LARGEST_DENOMINATOR)?;
        if lower <= convergent && convergent <= upper {
            return Some(convergent);
        }
        rest = fraction.recip();
    }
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
