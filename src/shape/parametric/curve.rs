//! The concept of a parametric curve, and what can be done with its points alone.

use zeroset_impls::{DoubleInterval, Doubles, Polynomial, Rational, Rationals};
use zeroset_traits::{Context, FloatEnvironment, Guarantee, Result};

use super::{check_variables, grid, hull};
use crate::data::region::Side;

/// The steps in which the root view samples a curve.
const STEPS: u32 = 1024;

/// A continuous map from an interval to `N` coordinates.
///
/// The provided methods go to [`ParametricCurve::View`]; a type may override them.
///
/// ```
/// use zeroset::Side;
/// use zeroset::shape::{AsParametric, ParametricCurve};
///
/// struct Helix;
///
/// impl ParametricCurve<3> for Helix {
///     type View = AsParametric;
///
///     fn domain(&self) -> Side {
///         Side { lower: 0.into(), upper: 2.into() }
///     }
///
///     fn point(&self, t: f64) -> [f64; 3] {
///         [3.0 * t.cos(), 3.0 * t.sin(), 4.0 * t]
///     }
/// }
/// assert!((Helix.length() - 10.0).abs() < 1e-9);
/// ```
pub trait ParametricCurve<const N: usize>: Sized {
    /// The most special concept as which the type can be seen.
    type View: CurveView<Self, N>;

    /// The closed interval of the parameter.
    fn domain(&self) -> Side;

    /// The point at a parameter of the domain.
    fn point(&self, t: f64) -> [f64; N];

    /// The arc length, by adaptive quadrature.
    fn length(&self) -> f64 {
        Self::View::length(self)
    }

    /// The ends of each side of a box around the curve. Each view says how close it is.
    fn bounding_box(&self) -> [[f64; 2]; N] {
        Self::View::bounding_box(self)
    }

    /// Where the curve meets the implicit shape `f = 0`, by increasing parameter. Fails unless `f` has `N` variables.
    fn intersect_implicit(&self, f: &Polynomial<Rationals>, context: &Context) -> Result<Intersections<N>> {
        let _floats = FloatEnvironment::standard();
        Self::View::intersect_implicit(self, f, context)
    }
}

/// The common points of two shapes.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Intersections<const N: usize> {
    /// What their number rests on.
    pub guarantee: Guarantee,
    /// By increasing parameters. A point through which a curve passes twice comes twice.
    pub points: Vec<Intersection<N>>,
}

/// A common point of two shapes, rounded.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Intersection<const N: usize> {
    /// The parameter on each parametric curve.
    pub parameters: Vec<f64>,
    /// The coordinates.
    pub point: [f64; N],
}

impl<const N: usize> Intersections<N> {
    /// The points of `curve` at the first of each list of `parameters`.
    pub fn new(curve: &impl ParametricCurve<N>, parameters: Vec<Vec<f64>>, guarantee: Guarantee) -> Self {
        let at = |parameters: Vec<f64>| Some(Intersection { point: curve.point(*parameters.first()?), parameters });
        Self { guarantee, points: parameters.into_iter().filter_map(at).collect() }
    }
}

/// A concept's implementations of the methods of [`ParametricCurve`]. What a view leaves out goes to its parent.
pub trait CurveView<C: ParametricCurve<N>, const N: usize> {
    /// The view of the parent concept.
    type Parent: CurveView<C, N>;

    /// See [`ParametricCurve::length`].
    fn length(curve: &C) -> f64 {
        Self::Parent::length(curve)
    }

    /// See [`ParametricCurve::bounding_box`].
    fn bounding_box(curve: &C) -> [[f64; 2]; N] {
        Self::Parent::bounding_box(curve)
    }

    /// See [`ParametricCurve::intersect_implicit`].
    fn intersect_implicit(curve: &C, f: &Polynomial<Rationals>, context: &Context) -> Result<Intersections<N>> {
        Self::Parent::intersect_implicit(curve, f, context)
    }
}

/// The root view, which samples a shape: its box holds the samples, and it finds only where a sign changes.
#[derive(Clone, Copy, Debug)]
pub struct AsParametric;

impl<C: ParametricCurve<N>, const N: usize> CurveView<C, N> for AsParametric {
    type Parent = Self;

    fn length(curve: &C) -> f64 {
        length_through(curve, &grid(&curve.domain(), STEPS))
    }

    fn bounding_box(curve: &C) -> [[f64; 2]; N] {
        hull(grid(&curve.domain(), STEPS).into_iter().map(|t| curve.point(t).map(|x| DoubleInterval::new(x, x))))
    }

    fn intersect_implicit(curve: &C, f: &Polynomial<Rationals>, context: &Context) -> Result<Intersections<N>> {
        check_variables(f, N)?;
        let value = |t: f64| f.evaluate_in(&Doubles, Rational::to_f64, &curve.point(t));
        let samples: Vec<_> = grid(&curve.domain(), STEPS).into_iter().map(|t| (t, value(t))).collect();
        let mut found = Vec::new();
        for (index, &(mut lower, start)) in samples.iter().enumerate() {
            context.proceed()?;
            if start == 0.0 {
                found.push(vec![lower]);
            } else if let Some(&(mut upper, _)) = samples.get(index + 1).filter(|next| next.1 * start.signum() < 0.0) {
                for _ in 0..f64::MANTISSA_DIGITS {
                    let middle = lower.midpoint(upper);
                    *if value(middle) * start.signum() > 0.0 { &mut lower } else { &mut upper } = middle;
                }
                found.push(vec![upper]);
            }
        }
        Ok(Intersections::new(curve, found, Guarantee::Numerical))
    }
}

/// The length from the first of the increasing `breaks` to the last. The curve is smooth between two of them.
pub(super) fn length_through<const N: usize>(curve: &impl ParametricCurve<N>, breaks: &[f64]) -> f64 {
    let distance = |a: [f64; N], b: [f64; N]| (0..N).fold(0.0, |sum: f64, axis| sum.hypot(a[axis] - b[axis]));
    let at = |t: f64| (t, curve.point(t));
    let mut pieces: Vec<_> = breaks.windows(2).map(|pair| (at(pair[0]), at(pair[1]), 0)).collect();
    let mut length = 0.0;
    while let Some((start, end, depth)) = pieces.pop() {
        let middle = at(start.0.midpoint(end.0));
        let (chord, halves) = (distance(start.1, end.1), distance(start.1, middle.1) + distance(middle.1, end.1));
        // One halving alone would miss an arc that crosses its chord in the middle.
        if depth < 2 || (depth < 16 && halves - chord > 1e-7 * halves) {
            pieces.extend([(start, middle, depth + 1), (middle, end, depth + 1)]);
        } else {
            // Halving leaves a quarter of the defect of a chord.
            length += halves + (halves - chord) / 3.0;
        }
    }
    length
}
