//! The equation in doubles, in coordinates in which the box is the cube from -1/2 to 1/2.

use zeroset_impls::{Doubles, Program, Rational};

use crate::data::region::{Region, Side};
use crate::shape::space::cell::Point;
use crate::shape::space::frame::Frame;
use crate::shape::space::locus::Equation;
use crate::shape::vector::{difference, distance, dot, norm, normalized, step};

/// A value within this share of the sum of the sizes of its terms may be all rounding.
const NOISE: f64 = 8.0 * f64::EPSILON;

/// Rounding may move a new vertex by this share of its reach, and turn a normal by about as much.
const MAX_ERROR: f64 = 1e-3;

/// Newton's method needs a handful of steps from a chord, and more beside a singular point.
const MAX_STEPS: usize = 24;

/// A step goes at most this share of the reach. Where a high degree makes the equation flat, it would go far beyond.
const MAX_STEP_SHARE: f64 = 0.25;

/// The least cosine between the gradient at a new vertex and the normal that it should have. The next sheet has the
/// opposite gradient, so this keeps a vertex on its own.
const MIN_AGREEMENT: f64 = 0.3;

/// The faces of the box that a point lies in: bit `2·axis` for the lower one, and the next for the upper.
pub(super) type Faces = u8;

pub(super) struct ImplicitSurface {
    equation: Program<Doubles>,
    /// The same with the absolute values of its coefficients.
    sizes: Program<Doubles>,
    bounds: Vec<[f64; 2]>,
}

struct Value {
    value: f64,
    gradient: Point,
    noise: f64,
}

impl ImplicitSurface {
    pub fn new(f: &Equation, region: &Region) -> Self {
        let from_middle = |Side { lower, upper }: &Side| {
            let middle = Rational::from(lower + upper) >> 1u32;
            Side { upper: Rational::from(upper - lower) + &middle, lower: middle }
        };
        let f = Frame::new(&region.sides().iter().map(from_middle).collect::<Vec<_>>()).pull_back(f);
        let terms: Vec<_> = f.terms().iter().map(|(monomial, c)| (monomial.clone(), c.to_f64())).collect();
        let equation = Program::<Doubles>::from_terms(3, &[terms]);
        Self { sizes: equation.map(|c| c.abs()), equation, bounds: region.bounds() }
    }

    /// A point of the user's in these coordinates, and its faces.
    pub fn locate(&self, point: Point) -> (Point, Faces) {
        let faces = (0..6).filter(|&face| point[face / 2] == self.bounds[face / 2][face % 2]);
        let at = [0, 1, 2].map(|axis| (point[axis] - self.bounds[axis][0]) / self.width(axis) - 0.5);
        (at, faces.map(|face| 1 << face).sum())
    }

    /// The inverse of [`locate`](Self::locate).
    pub fn place(&self, at: Point, faces: Faces) -> Point {
        [0, 1, 2].map(|axis| match (faces >> (2 * axis) & 3, self.bounds[axis]) {
            (0, [lower, upper]) => lower.midpoint(upper) + at[axis] * (upper - lower),
            (1, [end, _]) | (_, [_, end]) => end,
        })
    }

    fn width(&self, axis: usize) -> f64 {
        self.bounds[axis][1] - self.bounds[axis][0]
    }

    /// The distance of two points in the user's units.
    pub fn true_distance(&self, a: Point, b: Point) -> f64 {
        let gap = difference(a, b);
        norm([0, 1, 2].map(|axis| gap[axis] * self.width(axis)))
    }

    fn at(&self, point: Point) -> Value {
        let row = self.equation.linearize(&Doubles, &point);
        let noise = NOISE * self.sizes.evaluate(&Doubles, &point.map(f64::abs))[0];
        Value { value: row[3], gradient: [row[0], row[1], row[2]], noise }
    }

    /// The unit normal to the positive side; zero where rounding hides it.
    pub fn normal(&self, point: Point) -> Point {
        let Value { gradient, noise, .. } = self.at(point);
        if norm(gradient) * MAX_ERROR > noise { normalized(gradient) } else { [0.0; 3] }
    }

    /// A point of the surface within `reach` of `start` and in the same `faces`, by Newton's method.
    pub fn foot(&self, start: Point, faces: Faces, reach: f64) -> Option<Point> {
        let mut point = start;
        for _ in 0..MAX_STEPS {
            let Value { value, gradient, noise } = self.at(point);
            if value.abs() <= noise.max(NOISE * norm(gradient)) {
                return (noise <= MAX_ERROR * reach * norm(gradient)).then_some(point);
            }
            let free = [0, 1, 2].map(|axis| if faces >> (2 * axis) & 3 == 0 { gradient[axis] } else { 0.0 });
            let longest = MAX_STEP_SHARE * reach / norm(free);
            let next = step(point, (-value / dot(free, free)).max(-longest).min(longest), free);
            point = Some(next).filter(|&next| distance(next, start) <= reach)?;
        }
        None
    }

    /// Such a point with its normal, if it lies in the box and on a sheet that faces about as `expected`.
    pub fn vertex_near(&self, start: Point, faces: Faces, reach: f64, expected: Point) -> Option<(Point, Point)> {
        let point = self.foot(start, faces, reach)?;
        let is_inside = (0..3).all(|axis| faces >> (2 * axis) & 3 != 0 || point[axis].abs() < 0.5);
        Some((point, self.normal(point))).filter(|&(_, normal)| is_inside && dot(normal, expected) > MIN_AGREEMENT)
    }
}
