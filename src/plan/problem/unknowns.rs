//! From points of a reduction back to boxes in the unknowns of its problem.

use rug::Float;
use rug::float::{Constant, Round};

use zeroset_impls::Sorting;

use crate::algebra::algebraic::RealAlgebraic;
use crate::algebra::roots::{holds_zero, missing_bits};
use crate::data::points::RealSolution;
use crate::data::region::{Side, meet};
use crate::problem::reduction::{Coordinate, Reduction};

/// Arctangents are rounded so many bits below the width that is asked for.
const ROUNDING_BITS: u32 = 16;

impl Reduction {
    /// A box in the unknowns of the problem around `point`, which solves the [`system`](Self::system). No side
    /// exceeds `2^-bits · |x|`.
    ///
    /// # Panics
    /// If `point` lacks a coordinate for some variable of the system.
    pub fn enclose(&self, point: &[RealAlgebraic], bits: u32) -> Vec<Side> {
        let side = |coordinate: &Coordinate| {
            let mut working = bits.saturating_add(ROUNDING_BITS);
            loop {
                let found = match *coordinate {
                    Coordinate::Variable(variable) => Some(point[variable].enclosure(working)),
                    Coordinate::Angle { cosine, sine } => {
                        angle(&point[cosine].enclosure(working), &point[sine].enclosure(working), working)
                    }
                };
                match found.filter(|side| is_narrow(side, bits)) {
                    Some(side) => return side,
                    None => working = working.saturating_mul(2),
                }
            }
        };
        self.coordinates().iter().map(side).collect()
    }

    /// Each solution in the unknowns of the problem, beside itself, in lexicographic order. `None` if the boxes are too
    /// wide for the images to be disjoint and to have `bits` right bits.
    pub(super) fn in_unknowns(
        &self,
        solutions: Vec<RealSolution>,
        bits: u32,
    ) -> Option<Vec<(RealSolution, RealSolution)>> {
        let image = |solution: RealSolution| {
            let sides = &solution.sides;
            let side = |coordinate: &Coordinate| match *coordinate {
                Coordinate::Variable(variable) => Some(sides[variable].clone()),
                Coordinate::Angle { cosine, sine } => angle(&sides[cosine], &sides[sine], bits),
            };
            let own = self.coordinates().iter().map(|c| side(c).filter(|side| is_narrow(side, bits)));
            // Where a root or an absolute value is zero, the multiplicity belongs to the reduction alone.
            let is_kink = self.branches.iter().any(|&variable| holds_zero(&sides[variable]));
            let multiplicity = if is_kink { 1 } else { solution.multiplicity };
            Some((RealSolution { sides: own.collect::<Option<_>>()?, multiplicity }, solution))
        };
        let mut pairs = solutions.into_iter().map(image).collect::<Option<Vec<_>>>()?;
        sort_apart(&mut pairs, 0).then_some(pairs)
    }
}

/// Sorts by the coordinates from `first` on, where sides that overlap count as equal. Tells whether the boxes are
/// disjoint.
fn sort_apart(pairs: &mut [(RealSolution, RealSolution)], first: usize) -> bool {
    if pairs.len() < 2 {
        return true;
    }
    if first == pairs[0].0.sides.len() {
        return (0..pairs.len()).all(|i| pairs[..i].iter().all(|other| !meet(&other.0.sides, &pairs[i].0.sides)));
    }
    pairs.order_by(|a, b| a.0.sides[first].lower.cmp(&b.0.sides[first].lower));
    let mut start = 0;
    while start < pairs.len() {
        let (mut end, mut reach) = (start + 1, &pairs[start].0.sides[first].upper);
        while end < pairs.len() && pairs[end].0.sides[first].lower <= *reach {
            reach = reach.max(&pairs[end].0.sides[first].upper);
            end += 1;
        }
        if !sort_apart(&mut pairs[start..end], first + 1) {
            return false;
        }
        start = end;
    }
    true
}

fn is_narrow(side: &Side, bits: u32) -> bool {
    missing_bits(side, bits.into()) == Some(0)
}

/// The angle in (−π, π] of a point of the unit circle. `None` while the sign of its sine is unknown.
fn angle(cosine: &Side, sine: &Side, bits: u32) -> Option<Side> {
    let precision = bits.saturating_add(ROUNDING_BITS);
    let exact = |value: Float| value.to_rational().expect("an angle is finite");
    if holds_zero(sine) {
        let pi = |round| exact(Float::with_val_round(precision, Constant::Pi, round).0);
        return match () {
            _ if sine.lower != sine.upper || holds_zero(cosine) => None,
            _ if cosine.lower.is_positive() => Some(sine.clone()),
            _ => Some(Side { lower: pi(Round::Down), upper: pi(Round::Up) }),
        };
    }
    // Off the axis of the cosines, the angle is monotone in each coordinate, so its extremes lie at corners.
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
