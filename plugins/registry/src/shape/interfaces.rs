//! The interfaces, each with its parent as a supertrait.
//!
//! Every method can fail, since the object may live in a plugin.

use zeroset_traits::{Context, Result};

use super::{Control, Definition, Graph, Intersections, Mesh, Piece};

/// A continuous map from an interval to the plane or to space.
pub trait ParametricCurve {
    /// The ends of the range of the parameter.
    fn domain(&self) -> Result<[f64; 2]>;

    /// The point at each parameter.
    fn points(&self, parameters: &[f64]) -> Result<Vec<Vec<f64>>>;

    /// The arc length.
    fn length(&self) -> Result<f64>;

    /// The ends of each side of a box around the curve.
    fn bounding_box(&self) -> Result<Vec<[f64; 2]>>;

    /// Where the curve meets the zeros of the one equation of an implicit shape, inside that shape's box or not.
    fn intersect_implicit(&self, implicit: &Definition, context: &Context) -> Result<Intersections>;
}

/// A curve whose coordinates are quotients of polynomials on each of its pieces.
pub trait RationalCurve: ParametricCurve {
    /// The pieces, exactly.
    fn pieces(&self) -> Result<Vec<Piece>>;

    /// In the plane, the common points with the curve of some [`pieces`](Self::pieces), from any plugin.
    fn intersect(&self, other: &[Piece], context: &Context) -> Result<Intersections>;
}

/// A rational curve that lies in the convex hull of its control points.
pub trait SplineCurve: RationalCurve {
    /// The knots and the control points.
    fn control(&self) -> Result<Control>;
}

/// A continuous map from a rectangle to space.
pub trait ParametricSurface {
    /// The ends of the range of each parameter.
    fn domain(&self) -> Result<[[f64; 2]; 2]>;

    /// The point at each pair of parameters.
    fn points(&self, parameters: &[[f64; 2]]) -> Result<Vec<[f64; 3]>>;

    /// The ends of each side of a box around the surface.
    fn bounding_box(&self) -> Result<[[f64; 2]; 3]>;
}

/// A surface whose coordinates are quotients of polynomials.
pub trait RationalSurface: ParametricSurface {
    /// The curve in space where the surface meets the zeros of the one equation of an implicit shape. No edge spans
    /// more than `1 / resolution` of the parameters' ranges.
    fn intersect_implicit(&self, implicit: &Definition, resolution: u32, context: &Context) -> Result<Graph>;
}

/// The real zeros of equations.
pub trait ImplicitShape {
    /// The variables, the equations and the box.
    fn definition(&self) -> Result<Definition>;
}

/// An implicit curve in the plane or in space.
pub trait ImplicitCurve: ImplicitShape {
    /// Its topology. No edge spans more than about `1 / resolution` of the box.
    fn graph(&self, resolution: u32, context: &Context) -> Result<Graph>;
}

/// An implicit surface.
pub trait ImplicitSurface: ImplicitShape {
    /// Its topology. No triangle spans more than about `1 / resolution` of the box.
    fn mesh(&self, resolution: u32, context: &Context) -> Result<Mesh>;
}
