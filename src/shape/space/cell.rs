//! Cells of the unit cube, and where to cut them. The ends of a side are doubles, which count as exact.

use rand::RngExt;
use zeroset_impls::typenum::U3;
use zeroset_impls::{Dimension, Dynamic};

use crate::data::random::generator;

pub(crate) type Point = [f64; 3];

/// A bound on the rounding error of a computed coordinate in the unit cube.
pub(crate) const ROUNDING: f64 = 2.0 * f64::EPSILON;

/// The two other axes, such that they and `axis` are right-handed.
pub(crate) fn across(axis: usize) -> [usize; 2] {
    [(axis + 1) % 3, (axis + 2) % 3]
}

/// The mean of one or more points.
pub(crate) fn centroid(points: &[Point]) -> Point {
    [0, 1, 2].map(|axis| points.iter().map(|point| point[axis]).sum::<f64>() / points.len() as f64)
}

/// A closed box in any dimension. It is a face if the ends of one side are equal.
pub(crate) trait Cuboid: Clone + Send + Sync + AsRef<[[f64; 2]]> + AsMut<[[f64; 2]]> {
    type Dimension: Dimension;

    fn sides(&self) -> &[[f64; 2]] {
        self.as_ref()
    }

    fn width(&self, axis: usize) -> f64 {
        self.sides()[axis][1] - self.sides()[axis][0]
    }

    /// The longest side.
    fn size(&self) -> f64 {
        self.sides().iter().map(|[lower, upper]| upper - lower).fold(0.0, f64::max)
    }

    fn holds(&self, point: &[f64]) -> bool {
        self.sides().iter().zip(point).all(|(&[lower, upper], x)| (lower..=upper).contains(x))
    }

    /// Whether rounding may have moved `point` across an end of the side `axis`.
    fn is_near_end(&self, point: &[f64], axis: usize) -> bool {
        self.sides()[axis].iter().any(|end| (point[axis] - end).abs() <= ROUNDING)
    }

    /// The cell with `ends` for the side `axis`.
    fn with_side(&self, axis: usize, ends: [f64; 2]) -> Self {
        let mut cell = self.clone();
        cell.as_mut()[axis] = ends;
        cell
    }

    /// The parts below and above a plane.
    fn halves(&self, axis: usize, at: f64) -> [Self; 2] {
        let [lower, upper] = self.sides()[axis];
        [self.with_side(axis, [lower, at]), self.with_side(axis, [at, upper])]
    }

    /// The faces, each after its normal axis.
    fn faces(&self) -> Vec<(usize, Self)> {
        let ends = self.sides().iter().enumerate();
        ends.flat_map(|(axis, ends)| ends.map(|end| (axis, self.with_side(axis, [end; 2])))).collect()
    }
}

impl Cuboid for Vec<[f64; 2]> {
    type Dimension = Dynamic;
}

/// A closed box in space.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Cell(pub [[f64; 2]; 3]);

impl Cell {
    pub const UNIT: Self = Self([[0.0, 1.0]; 3]);

    pub fn center(&self) -> Point {
        self.0.map(|[lower, upper]| 0.5 * (lower + upper))
    }

    pub fn contains(&self, point: &Point) -> bool {
        self.holds(point)
    }
}

impl AsRef<[[f64; 2]]> for Cell {
    fn as_ref(&self) -> &[[f64; 2]] {
        &self.0
    }
}

impl AsMut<[[f64; 2]]> for Cell {
    fn as_mut(&mut self) -> &mut [[f64; 2]] {
        &mut self.0
    }
}

impl Cuboid for Cell {
    type Dimension = U3;
}

/// A cut lies within this share of a cell's width from the middle. That is generic enough, and keeps the cells alike.
const JITTER: f64 = 0.02;

/// The places at which a cut is tried, as shares of the width from the middle, until one is `CLEARANCE` from each
/// avoided point.
const OFFSETS: [f64; 5] = [0.0, 0.1, -0.1, 0.2, -0.2];
const CLEARANCE: f64 = 0.15;

/// The place of a cut has so many bits below the width. Short coordinates keep the exact work on planes and lines cheap.
const CUT_BITS: i32 = 30;

/// Chooses cutting planes. They are random, hence in general position with any shape, and depend only on the side
/// that is cut, so that neighbouring cells share them.
#[derive(Clone, Debug)]
pub(crate) struct Cutter {
    resolution: f64,
    seed: u64,
    avoided: Vec<Point>,
}

impl Cutter {
    /// Cuts that lead to about `resolution` equal parts of each side.
    pub fn new(resolution: u32, seed: u64) -> Self {
        Self { resolution: resolution.into(), seed, avoided: Vec::new() }
    }

    /// The cutter whose planes also keep away from `points`.
    pub fn avoiding(&self, points: impl IntoIterator<Item = Point>) -> Self {
        Self { avoided: self.avoided.iter().copied().chain(points).collect(), ..*self }
    }

    /// Whether `cell` is as small as the resolution asks.
    pub fn is_fine(&self, cell: &impl Cuboid) -> bool {
        cell.size() * self.resolution < 1.5
    }

    /// The longest axis of `cell`, and the place of the plane.
    pub fn cut(&self, cell: &impl Cuboid) -> (usize, f64) {
        let axis = (0..cell.sides().len()).find(|&axis| cell.width(axis) == cell.size()).unwrap_or(0);
        let ([lower, upper], width) = (cell.sides()[axis], cell.size());
        let parts = (width * self.resolution).round().max(2.0);
        let (middle, play) = (lower + width * (parts / 2.0).floor() / parts, 2.0 * width / parts);
        let stream = (lower.to_bits().rotate_left(23) ^ upper.to_bits()).wrapping_mul(3).wrapping_add(axis as u64);
        let jitter = generator(self.seed, stream).random_range(-JITTER..JITTER);
        let grain = 2f64.powi((width.log2().floor() as i32 - CUT_BITS).max(-52));
        let place = |offset: f64| ((middle + play * (offset + jitter)) / grain).round() * grain;
        let clearance = |at: f64| self.avoided.iter().map(|p| (p[axis] - at).abs()).fold(CLEARANCE * play, f64::min);
        let places = OFFSETS.map(place);
        (axis, places.into_iter().fold(places[0], |best, at| if clearance(at) > clearance(best) { at } else { best }))
    }
}
