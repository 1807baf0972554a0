//! The answers about real solutions.

use zeroset_impls::Sorting;
use zeroset_traits::{Context, Guarantee, Result};

use super::samples::Sample;
use crate::algebra::algebraic::RealAlgebraic;
use crate::algebra::algebraic::point::Point;
use crate::data::region::{Side, meet};

/// The accuracy at which the coordinates of points are compared when they are put in order.
const ORDER_BITS: u32 = 64;

/// How many real solutions there are.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Extent {
    /// There is none.
    Empty,
    /// There are finitely many, and all are listed.
    Finite,
    /// There are infinitely many. Every connected component holds a listed one, and every isolated one is listed.
    Infinite,
    /// There is the one listed, and no more was asked.
    Nonempty,
}

/// The real solutions of a system, or samples of them.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct RealSolutions {
    /// The names of the unknowns, in the order of the coordinates.
    pub variables: Vec<String>,
    /// How many there are, which tells what `points` are.
    pub extent: Extent,
    /// Distinct points, each proved to be a solution. The isolated ones come first.
    pub points: Vec<RealPoint>,
    /// What it rests on that nothing is missing.
    pub guarantee: Guarantee,
}

/// A point whose coordinates are real algebraic numbers.
#[derive(Clone, Debug)]
pub struct RealPoint {
    point: Point,
    is_isolated: bool,
}

impl RealPoint {
    /// Whether the point is known to have no other solution near it. A search for just one solution does not ask.
    pub fn is_isolated(&self) -> bool {
        self.is_isolated
    }

    /// A box around the point with no side above `2^-bits · |x|`. A rational coordinate has equal ends.
    pub fn sides(&self, bits: u32) -> Vec<Side> {
        self.point.0.iter().map(|coordinate| coordinate.enclosure(bits)).collect()
    }

    /// The coordinates, exactly. Each costs a resultant, which is far more than [`sides`](Self::sides) does.
    pub fn coordinates(&self, context: &Context) -> Result<Vec<RealAlgebraic>> {
        self.point.0.iter().map(|coordinate| coordinate.to_algebraic(context)).collect()
    }
}

impl RealSolutions {
    pub(super) fn none(guarantee: Guarantee) -> Self {
        Self { variables: Vec::new(), extent: Extent::Empty, points: Vec::new(), guarantee }
    }

    pub(super) fn witness(point: Point) -> Self {
        let points = vec![RealPoint { point, is_isolated: false }];
        Self { variables: Vec::new(), extent: Extent::Nonempty, points, guarantee: Guarantee::Proved }
    }

    /// The answer from samples that meet every component. A component with an isolated point is that point.
    pub(super) fn of_samples(samples: Vec<Sample>, guarantee: Guarantee) -> Self {
        if samples.is_empty() {
            return Self::none(guarantee);
        }
        let extent = if samples.iter().all(|sample| sample.is_isolated) { Extent::Finite } else { Extent::Infinite };
        let mut points: Vec<_> =
            samples.into_iter().map(|Sample { point, is_isolated }| RealPoint { point, is_isolated }).collect();
        points.order_by_key(|point| {
            let rounded = |side: &Side| (side.lower.clone() << (ORDER_BITS / 2)).round();
            (!point.is_isolated, point.sides(ORDER_BITS).iter().map(rounded).collect::<Vec<_>>())
        });
        Self { variables: Vec::new(), extent, points, guarantee: guarantee.max(Guarantee::Verified) }
    }

    /// The answer with its points in disjoint boxes, of which no side exceeds `2^-bits · |x|`.
    pub fn listing(&self, bits: u32) -> Listing {
        self.listing_by(&self.variables, bits, &Some)
    }

    /// The listing of the points under a map that is one to one. `image` fails on a box that is too wide.
    pub(crate) fn listing_by(&self, variables: &[String], mut bits: u32, image: &BoxMap) -> Listing {
        let are_apart =
            |boxes: &Vec<Vec<Side>>| (0..boxes.len()).all(|k| boxes[..k].iter().all(|b| !meet(b, &boxes[k])));
        let mut isolated = loop {
            let boxes: Option<Vec<_>> = self.points.iter().map(|point| image(point.sides(bits))).collect();
            match boxes.filter(are_apart) {
                Some(boxes) => break boxes,
                None => bits += bits / 2 + 8,
            }
        };
        let samples = isolated.split_off(self.points.iter().take_while(|point| point.is_isolated).count());
        Listing { variables: variables.to_vec(), extent: self.extent, isolated, samples, guarantee: self.guarantee }
    }
}

type BoxMap<'a> = dyn Fn(Vec<Side>) -> Option<Vec<Side>> + 'a;

/// [`RealSolutions`] with a box for each point, ready to be shown.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Listing {
    /// The names of the unknowns, in the order of the sides.
    pub variables: Vec<String>,
    /// How many real solutions there are.
    pub extent: Extent,
    /// The isolated solutions. Of finitely many, these are all.
    pub isolated: Vec<Vec<Side>>,
    /// The other points.
    pub samples: Vec<Vec<Side>>,
    /// What it rests on that nothing is missing.
    pub guarantee: Guarantee,
}
