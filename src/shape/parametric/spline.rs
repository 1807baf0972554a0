//! B-spline curves, with or without weights.

use zeroset_impls::{BSpline, DoubleIntervals, Enclosures, Rational, Rationals};
use zeroset_traits::{BernsteinPoly, Error, Result};

use super::{AsRational, CurveView, ParametricCurve, RationalArc, RationalCurve, clamped, hull};
use crate::data::region::Side;

/// A rational curve that lies in the convex hull of its control points.
///
/// ```
/// use zeroset::shape::SplineCurve;
///
/// fn degree(curve: &impl SplineCurve<2>) -> usize {
///     curve.knots().len() - curve.control_points().len() - 1
/// }
/// ```
pub trait SplineCurve<const N: usize>: RationalCurve<N> {
    /// The knots, which do not decrease.
    fn knots(&self) -> &[Rational];

    /// The control points.
    fn control_points(&self) -> &[[Rational; N]];
}

/// The view of a [`SplineCurve`] or a spline surface, whose box is that of the control points and needs no root.
#[derive(Clone, Copy, Debug)]
pub struct AsSpline;

impl<C: SplineCurve<N>, const N: usize> CurveView<C, N> for AsSpline {
    type Parent = AsRational;

    fn bounding_box(curve: &C) -> [[f64; 2]; N] {
        hull(curve.control_points().iter().map(|point| point.each_ref().map(|x| DoubleIntervals.enclose(x))))
    }
}

/// The knots with which `count` control points give a Bézier curve on the parameters from 0 to 1.
pub(crate) fn bezier_knots(count: usize) -> Vec<Rational> {
    [0, 1].map(|end| vec![Rational::from(end); count]).concat()
}

/// A B-spline curve with positive weights. With `n` control points and degree `d` it has `n + d + 1` knots.
///
/// ```
/// use zeroset::shape::{Nurbs, ParametricCurve, RationalCurveExt};
/// use zeroset::{Context, Rational};
///
/// let points = |list: &[[i32; 2]]| list.iter().map(|point| point.map(Rational::from)).collect();
/// let arch = Nurbs::bezier(points(&[[0, 0], [1, 2], [2, 0]]))?;
/// let roof = Nurbs::bezier(points(&[[0, 1], [4, 1]]))?;
/// assert_eq!(arch.point(0.5), [1.0, 1.0]);
/// assert_eq!(arch.intersect(&roof, &Context::default())?.points[0].parameters, [0.5, 0.25]);
/// # Ok::<(), zeroset::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct Nurbs<const N: usize> {
    knots: Vec<Rational>,
    points: Vec<[Rational; N]>,
    pieces: Vec<RationalArc<N>>,
}

impl<const N: usize> Nurbs<N> {
    /// Fails unless the knots fit the points, each point has a positive weight, and the curve has no jump.
    pub fn new(knots: Vec<Rational>, points: Vec<[Rational; N]>, weights: Vec<Rational>) -> Result<Self> {
        if weights.len() != points.len() || !weights.iter().all(Rational::is_positive) {
            return Err(Error::invalid("each control point needs a positive weight"));
        }
        let spline = |control| BSpline::new(Rationals, knots.clone(), control)?.pieces();
        let weighted = |axis: usize| points.iter().zip(&weights).map(|(point, w)| point[axis].clone() * w).collect();
        let numerators = (0..N).map(|axis| spline(weighted(axis))).collect::<Result<Vec<_>>>()?;
        let denominators = spline(weights.clone())?;
        let mut pieces = Vec::new();
        for (index, denominator) in denominators.iter().enumerate() {
            let [lower, upper] = denominator.domain().map(Rational::clone);
            let end = |piece: usize, last: bool, axis: usize| {
                let place = usize::from(last) * (denominator.control().len() - 1);
                numerators[axis][piece].control()[place].clone() / &denominators[piece].control()[place]
            };
            if index > 0 && (0..N).any(|axis| end(index - 1, true, axis) != end(index, false, axis)) {
                return Err(Error::invalid(format!("the curve jumps at the knot {lower}")));
            }
            let numerators = std::array::from_fn(|axis| numerators[axis][index].to_dense());
            pieces.push(RationalArc { numerators, denominator: denominator.to_dense(), domain: Side { lower, upper } });
        }
        Ok(Self { knots, points, pieces })
    }

    /// The curve whose weights are all one.
    pub fn polynomial(knots: Vec<Rational>, points: Vec<[Rational; N]>) -> Result<Self> {
        let weights = vec![1.into(); points.len()];
        Self::new(knots, points, weights)
    }

    /// The Bézier curve of `points` on the parameters from 0 to 1.
    pub fn bezier(points: Vec<[Rational; N]>) -> Result<Self> {
        Self::polynomial(bezier_knots(points.len()), points)
    }
}

impl<const N: usize> ParametricCurve<N> for Nurbs<N> {
    type View = AsSpline;

    fn domain(&self) -> Side {
        let last = &self.pieces[self.pieces.len() - 1];
        Side { lower: self.pieces[0].domain.lower.clone(), upper: last.domain.upper.clone() }
    }

    fn point(&self, t: f64) -> [f64; N] {
        let exact = clamped(t, &self.domain());
        self.pieces[self.pieces.partition_point(|piece| piece.domain.upper < exact)].point(t)
    }
}

impl<const N: usize> RationalCurve<N> for Nurbs<N> {
    fn pieces(&self) -> &[RationalArc<N>] {
        &self.pieces
    }
}

impl<const N: usize> SplineCurve<N> for Nurbs<N> {
    fn knots(&self) -> &[Rational] {
        &self.knots
    }

    fn control_points(&self) -> &[[Rational; N]] {
        &self.points
    }
}
