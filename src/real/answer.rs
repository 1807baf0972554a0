//! The answers about real solutions.

use zeroset_impls::Sorting;
use zeroset_traits::{Context, Guarantee, Result};

use super::boxed::BoxedPoint;
use super::samples::Sample;
use crate::algebra::algebraic::RealAlgebraic;
use crate::algebra::algebraic::point::Point;
use crate::data::region::Side;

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
    location: Location,
    is_isolated: bool,
}

/// A point, in the form in which its method gives it.
#[derive(Clone, Debug)]
pub(super) enum Location {
    Algebraic(Point),
    Boxed(BoxedPoint),
}

impl RealPoint {
    /// Whether the point is known to have no other solution near it. A search for just one solution does not ask.
    pub fn is_isolated(&self) -> bool {
        self.is_isolated
    }

    /// A box around the point with no side above `2^-bits · |x|`. A simple fraction has equal ends.
    pub fn sides(&self, bits: u32) -> Vec<Side> {
        match &self.location {
            Location::Algebraic(point) => point.0.iter().map(|coordinate| coordinate.enclosure(bits)).collect(),
            Location::Boxed(point) => point.sides(bits),
        }
    }

    /// The coordinates, exactly. They cost far more than [`sides`](Self::sides) does.
    pub fn coordinates(&self, context: &Context) -> Result<Vec<RealAlgebraic>> {
        match &self.location {
            Location::Algebraic(point) => point.0.iter().map(|coordinate| coordinate.to_algebraic(context)).collect(),
            Location::Boxed(point) => point.coordinates(context),
        }
    }
}

impl RealSolutions {
    pub(super) fn none(guarantee: Guarantee) -> Self {
        Self { variables: Vec::new(), extent: Extent::Empty, points: Vec::new(), guarantee }
    }

    pub(super) fn witness(location: Location) -> Self {
        let points = vec![RealPoint { location, is_isolated: false }];
        Self { variables: Vec::new(), extent: Extent::Nonempty, points, guarantee: Guarantee::Proved }
    }

    /// The answer from samples that meet every component. A component with an isolated point is that point.
    pub(super) fn of_samples(samples: Vec<Sample>, guarantee: Guarantee) -> Self {
        let point = |Sample { point, is_isolated }| RealPoint { location: Location::Algebraic(point), is_isolated };
        Self::of_points(samples.into_iter().map(point).collect(), guarantee)
    }

    /// The answer that these are all the solutions, once each is proved.
    pub(super) fn of_boxed(points: Vec<BoxedPoint>, mut guarantee: Guarantee, context: &Context) -> Result<Self> {
        let mut proved = Vec::new();
        for mut point in points {
            point.prove(context)?;
            guarantee = guarantee.min(point.guarantee);
            proved.push(RealPoint { location: Location::Boxed(point), is_isolated: true });
        }
        Ok(Self::of_points(proved, guarantee))
    }

    fn of_points(mut points: Vec<RealPoint>, guarantee: Guarantee) -> Self {
        if points.is_empty() {
            return Self::none(guarantee);
        }
        let extent = if points.iter().all(RealPoint::is_isolated) { Extent::Finite } else { Extent::Infinite };
        points.order_by_key(|point| {
            let rounded = |side: &Side| (side.lower.clone() << (ORDER_BITS / 2)).round();
            (!point.is_isolated, point.sides(ORDER_BITS).iter().map(rounded).collect::<Vec<_>>())
        });
        Self { variables: Vec::new(), extent, points, guarantee: guarantee.max(Guarantee::Verified) }
    }
}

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
