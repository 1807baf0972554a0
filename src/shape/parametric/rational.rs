//! Curves that are rational piece by piece, on which algebra replaces sampling.

use zeroset_impls::{Polynomial, PolynomialRing, Rationals, Sorting, UnivariateRing};
use zeroset_traits::{Context, Error, FloatEnvironment, Guarantee, PolyExt, Result, Ring, Solver};

use super::arc::roots_in;
use super::curve::length_through;
use super::{
    AsParametric, CurveView, Intersection, Intersections, ParametricCurve, RationalArc, check_variables, hull,
    pulled_back,
};
use crate::algebra::algebraic::RealAlgebraic;
use crate::data::region::Region;
use crate::problem::system::System;
use crate::shape::{SweepSolver, Vertex};

/// A parametric curve whose coordinates are quotients of polynomials on each of its pieces.
///
/// ```
/// use zeroset::shape::{ParametricCurve, RationalCurve};
///
/// fn corners(curve: &impl RationalCurve<2>) -> Vec<[f64; 2]> {
///     curve.pieces().iter().map(|piece| piece.point(piece.domain().lower.to_f64())).collect()
/// }
/// ```
pub trait RationalCurve<const N: usize>: ParametricCurve<N> {
    /// The pieces, each of which starts at the parameter and the point where the last one ends.
    fn pieces(&self) -> &[RationalArc<N>];
}

/// The view of a [`RationalCurve`]. Its box is the least one, rounded outward. Its intersections are proved, tangencies
/// included, and fail if a whole piece lies on the implicit shape.
#[derive(Clone, Copy, Debug)]
pub struct AsRational;

impl<C: RationalCurve<N>, const N: usize> CurveView<C, N> for AsRational {
    type Parent = AsParametric;

    fn length(curve: &C) -> f64 {
        let breaks = |piece: &RationalArc<N>| piece.breaks().iter().map(RealAlgebraic::to_f64).collect::<Vec<_>>();
        curve.pieces().iter().map(|piece| length_through(piece, &breaks(piece))).sum()
    }

    fn bounding_box(curve: &C) -> [[f64; 2]; N] {
        hull(curve.pieces().iter().flat_map(|piece| piece.breaks().into_iter().map(|t| piece.enclose(&t))))
    }

    fn intersect_implicit(curve: &C, f: &Polynomial<Rationals>, context: &Context) -> Result<Intersections<N>> {
        check_variables(f, N)?;
        let (ring, mut roots) = (UnivariateRing::new(Rationals), Vec::new());
        for RationalArc { numerators, denominator, domain } in curve.pieces() {
            let on_piece = pulled_back(f, &ring, |c| ring.constant(c), numerators, denominator);
            if on_piece.is_zero() {
                return Err(Error::invalid(format!(
                    "the curve lies on {f} = 0 from {} to {}",
                    domain.lower, domain.upper
                )));
            }
            roots.extend(roots_in(&on_piece, domain, context)?);
        }
        roots.dedup();
        Ok(Intersections::new(curve, roots.iter().map(|t| vec![t.to_f64()]).collect(), Guarantee::Proved))
    }
}

/// Algorithms that every rational plane curve has and none overrides.
pub trait RationalCurveExt: RationalCurve<2> {
    /// The common points of two curves, with the parameter on each. Their number is proved, tangencies and end points
    /// included. Fails if there are infinitely many.
    fn intersect(&self, other: &impl RationalCurve<2>, context: &Context) -> Result<Intersections<2>> {
        let _floats = FloatEnvironment::standard();
        intersect_pieces(self.pieces(), other.pieces(), context)
    }
}

impl<C: RationalCurve<2>> RationalCurveExt for C {}

/// The same for rational curves in space.
pub trait SpaceCurveExt: RationalCurve<3> {
    /// As [`RationalCurveExt::intersect`]. The test is exact, so curves that only pass near each other do not meet.
    fn intersect(&self, other: &impl RationalCurve<3>, context: &Context) -> Result<Intersections<3>> {
        let _floats = FloatEnvironment::standard();
        intersect_pieces(self.pieces(), other.pieces(), context)
    }
}

impl<C: RationalCurve<3>> SpaceCurveExt for C {}

pub(crate) fn intersect_pieces<const N: usize>(
    own: &[RationalArc<N>],
    others: &[RationalArc<N>],
    context: &Context,
) -> Result<Intersections<N>> {
    let boxes: Vec<_> = others.iter().map(RationalArc::bounding_box).collect();
    let mut points: Vec<Intersection<N>> = Vec::new();
    for (piece, around) in own.iter().map(|piece| (piece, piece.bounding_box())) {
        let is_near = |b: &[[f64; 2]; N]| around.iter().zip(b).all(|(a, b)| a[0] <= b[1] && b[0] <= a[1]);
        for (second, _) in others.iter().zip(&boxes).filter(|(_, bounds)| is_near(bounds)) {
            // A point on a knot belongs to the piece that ends there.
            let is_repeated = |vertex: &Vertex| {
                [(piece, own), (second, others)].iter().enumerate().any(|(axis, (piece, all))| {
                    let start = &piece.domain.lower;
                    vertex.lies_at(axis, start) && all.iter().any(|other| other.domain.upper == *start)
                })
            };
            let fresh = common_parameters([piece, second], context)?.into_iter().filter(|it| !is_repeated(it));
            points.extend(Intersections::new(piece, fresh.map(|it| it.point).collect(), Guarantee::Proved).points);
        }
    }
    points
        .order_by(|a, b| a.parameters[0].total_cmp(&b.parameters[0]).then(a.parameters[1].total_cmp(&b.parameters[1])));
    Ok(Intersections { guarantee: Guarantee::Proved, points })
}

/// The pairs of parameters with equal points: the real curve on which the squared distance vanishes.
fn common_parameters<const N: usize>(pieces: [&RationalArc<N>; 2], context: &Context) -> Result<Vec<Vertex>> {
    let ring = PolynomialRing::new(Rationals, ["s", "t"]);
    let cross = |own: usize, axis: usize| {
        ring.from_univariate(&pieces[own].numerators[axis], own)
            * ring.from_univariate(&pieces[1 - own].denominator, 1 - own)
    };
    let gaps: Vec<_> = (0..N).map(|axis| cross(0, axis) - cross(1, axis)).collect();
    let distance = gaps.iter().fold(ring.zero(), |sum, gap| sum + gap * gap);
    let overlap = || Error::invalid("the curves overlap, so their common points are not isolated");
    if distance.is_zero() {
        return Err(overlap());
    }
    let solver = SweepSolver::default().with_box(Region::new(pieces.map(|piece| piece.domain.clone()).into())?);
    let graph = solver.solve(&System::new(ring, vec![distance])?, &context.muted())?;
    graph.edges.is_empty().then_some(graph.vertices).ok_or_else(overlap)
}
