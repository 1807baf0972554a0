//! Cells of the unit cube, and where to cut them. The ends of a side are doubles, which count as exact.

use rand::RngExt;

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

/// A closed box. It is a rectangle if the ends of one side are equal.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Cell(pub [[f64; 2]; 3]);

impl Cell {
    pub const UNIT: Self = Self([[0.0, 1.0]; 3]);

    pub fn width(&self, axis: usize) -> f64 {
        self.0[axis][1] - self.0[axis][0]
    }

    /// The longest side.
    pub fn size(&self) -> f64 {
        self.width(0).max(self.width(1)).max(self.width(2))
    }

    pub fn center(&self) -> Point {
        self.0.map(|[lower, upper]| 0.5 * (lower + upper))
    }

    pub fn contains(&self, point: &Point) -> bool {
        self.0.iter().zip(point).all(|(&[lower, upper], x)| (lower..=upper).contains(x))
    }

    /// Whether rounding may have moved `point` across an end of the side `axis`.
    pub fn grazes(&self, point: &Point, axis: usize) -> bool {
        self.0[axis].iter().any(|end| (point[axis] - end).abs() <= ROUNDING)
    }

    /// The cell with `ends` for the side `axis`.
    pub fn with_side(mut self, axis: usize, ends: [f64; 2]) -> Self {
        self.0[axis] = ends;
        self
    }

    /// The parts below and above a plane.
    pub fn split(self, axis: usize, at: f64) -> [Self; 2] {
        let [lower, upper] = self.0[axis];
        [self.with_side(axis, [lower, at]), self.with_side(axis, [at, upper])]
    }

    /// The six faces, each after its normal axis.
    pub fn faces(self) -> impl Iterator<Item = (usize, Self)> {
        (0..3).flat_map(move |axis| self.0[axis].map(|end| (axis, self.with_side(axis, [end; 2]))))
    }
}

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
    pub fn is_fine(&self, cell: &Cell) -> bool {
        cell.size() * self.resolution < 1.5
    }

    /// The longest axis of `cell`, and the place of the plane.
    pub fn cut(&self, cell: &Cell) -> (usize, f64) {
        let axis = (0..3).find(|&axis| cell.width(axis) == cell.size()).unwrap_or(0);
        let ([lower, upper], width) = (cell.0[axis], cell.size());
        let parts = (width * self.resolution).round().max(2.0);
        let (middle, play) = (lower + width * (parts / 2.0).floor() / parts, 2.0 * width / parts);
        let stream = (lower.to_bits().rotate_left(23) ^ upper.to_bits()).wrapping_mul(3).wrapping_add(axis as u64);
        let jitter = generator(self.seed, stream).random_range(-0.02..0.02);
        // Short coordinates keep the exact computations on planes and lines cheap.
        let grain = 2f64.powi((width.log2().floor() as i32 - 30).max(-52));
        let place = |offset: f64| ((middle + play * (offset + jitter)) / grain).round() * grain;
        let clearance = |at: f64| self.avoided.iter().map(|p| (p[axis] - at).abs()).fold(0.15 * play, f64::min);
        let places = [0.0, 0.1, -0.1, 0.2, -0.2].map(place);
        (axis, places.into_iter().fold(places[0], |best, at| if clearance(at) > clearance(best) { at } else { best }))
    }
}
