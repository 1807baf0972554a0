//! From points of a reduction back to boxes in the unknowns of its problem.

use rug::Float;
use rug::float::{Constant, Round};
use zeroset_impls::{Polynomial, Rationals, Sorting};
use zeroset_traits::Result;

use crate::algebra::roots::{holds_zero, missing_bits};
use crate::data::points::RealSolution;
use crate::data::region::{Side, meet};
use crate::problem::reduction::{Coordinate, Reduction};

/// Arctangents are rounded so many bits below the width that is asked for.
pub(super) const ROUNDING_BITS: u32 = 16;

/// Tells exactly whether a polynomial vanishes at one point; `None` if it cannot.
pub(super) type ZeroTest<'a> = dyn Fn(&Polynomial<Rationals>) -> Result<Option<bool>> + 'a;
/// The same for any of several points.
pub(super) type ZeroTests<'a> = dyn Fn(&RealSolution, &Polynomial<Rationals>) -> Result<Option<bool>> + 'a;

impl Reduction {
    /// The solutions of the problem that `solutions` stand for, in lexicographic order. `None` if the boxes are too
    /// wide for those to be told, to be disjoint and to have `bits` right bits.
    pub(super) fn in_unknowns(
        &self,
        solutions: Vec<RealSolution>,
        bits: u32,
        vanishes: &ZeroTests,
    ) -> Result<Option<Vec<RealSolution>>> {
        let mut all = Vec::new();
        for solution in &solutions {
            let Some(images) = self.images(solution, bits, &|f| vanishes(solution, f))? else { return Ok(None) };
            all.extend(images);
        }
        Ok((all.iter().all(|image| is_narrow(&image.sides, bits)) && sort_apart(&mut all, 0)).then_some(all))
    }

    /// The solutions of the problem that one solution of the reduction stands for: one for each turn of its angles
    /// within their bounds. `None` if its box is too wide to tell.
    pub(super) fn images(
        &self,
        solution: &RealSolution,
        bits: u32,
        vanishes: &ZeroTest,
    ) -> Result<Option<Vec<RealSolution>>> {
        let sides = &solution.sides;
        // The angles are to be as narrow as the box allows, since their bounds may be decided only then.
        let known = sides.iter().map(|side| side.lower.denom().significant_bits()).max().unwrap_or(0);
        let bits = if self.bounds.is_empty() { bits } else { bits.max(known) };
        let side = |coordinate: &Coordinate| match *coordinate {
            Coordinate::Variable(variable) => Some(sides[variable].clone()),
            Coordinate::Angle { cosine, sine } => angle(&sides[cosine], &sides[sine], bits),
        };
        let Some(principal) = self.coordinates().iter().map(side).collect() else { return Ok(None) };
        // Where a root or an absolute value is zero, the problem has no derivative, and so no multiplicity.
        let is_kink = self.branches.iter().any(|&variable| holds_zero(&sides[variable]));
        let multiplicity = if is_kink { 0 } else { solution.multiplicity };
        let turns = self.in_all_turns(principal, sides, bits, vanishes)?;
        Ok(turns.map(|all| all.into_iter().map(|sides| RealSolution { sides, multiplicity }).collect()))
    }

    /// Of one value for each variable, those of the unknowns. `None` if one of them is an angle.
    pub(super) fn projected<T: Clone>(&self, values: &[T]) -> Option<Vec<T>> {
        let value = |coordinate: &Coordinate| match *coordinate {
            Coordinate::Variable(variable) => Some(values[variable].clone()),
            Coordinate::Angle { .. } => None,
        };
        self.coordinates().iter().map(value).collect()
    }
}

/// Sorts by the coordinates from `first` on, where sides that overlap count as equal. Tells whether the boxes are
/// disjoint.
pub(super) fn sort_apart(solutions: &mut [RealSolution], first: usize) -> bool {
    if solutions.len() < 2 {
        return true;
    }
    if first == solutions[0].sides.len() {
        return (0..solutions.len())
            .all(|i| solutions[..i].iter().all(|other| !meet(&other.sides, &solutions[i].sides)));
    }
    solutions.order_by(|a, b| a.sides[first].lower.cmp(&b.sides[first].lower));
    let mut start = 0;
    while start < solutions.len() {
        let (mut end, mut reach) = (start + 1, &solutions[start].sides[first].upper);
        while end < solutions.len() && solutions[end].sides[first].lower <= *reach {
            reach = reach.max(&solutions[end].sides[first].upper);
            end += 1;
        }
        if !sort_apart(&mut solutions[start..end], first + 1) {
            return false;
        }
        start = end;
    }
    true
}

/// Whether no side exceeds `2^-bits · |x|`.
pub(super) fn is_narrow(sides: &[Side], bits: u32) -> bool {
    sides.iter().all(|side| missing_bits(side, bits.into()) == Some(0))
}

/// The angle in (−π, π] of a point of the unit circle. `None` while it may lie on either side of π.
fn angle(cosine: &Side, sine: &Side, bits: u32) -> Option<Side> {
    let precision = bits.saturating_add(ROUNDING_BITS);
    let exact = |value: Float| value.to_rational().expect("an angle is finite");
    if holds_zero(sine) && !cosine.lower.is_positive() {
        let pi = |round| exact(Float::with_val_round(precision, Constant::Pi, round).0);
        return (sine.lower == sine.upper && !holds_zero(cosine))
            .then(|| Side { lower: pi(Round::Down), upper: pi(Round::Up) });
    }
    // Off the negative axis of the cosines, the extremes of the angle on a box lie at its corners.
    let ends = |side: &Side| {
        [(&side.lower, Round::Down), (&side.upper, Round::Up)]
            .map(|(end, round)| Float::with_val_round(precision, end, round).0)
    };
    let (xs, ys) = (ends(cosine), ends(sine));
    let corners = |round: Round| {
        let points = ys.iter().flat_map(|y| xs.iter().map(move |x| (y, x)));
        points.map(move |(y, x)| exact(Float::with_val_round(precision, y.atan2_ref(x), round).0))
    };
    Some(Side { lower: corners(Round::Down).min()?, upper: corners(Round::Up).max()? })
}
