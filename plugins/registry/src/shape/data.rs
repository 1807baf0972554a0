//! What shapes are made from, and what they answer. All of it crosses as JSON, with the names of these fields.

use serde::{Deserialize, Serialize};
use zeroset_traits::Guarantee;

use super::Interface;
use crate::Number;
use crate::answer::guarantee;

/// What a factory makes a shape from. Each interface reads the fields that concern it.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct Definition {
    /// The parameters, or the coordinates of an implicit shape.
    pub variables: Vec<String>,
    /// In zeroset's input language: the numerator of each coordinate, or the equations of an implicit shape.
    pub formulas: Vec<String>,
    /// The common denominator of the coordinates; by default 1.
    pub denominator: Option<String>,
    /// The ends of the range of each variable.
    pub region: Vec<[Number; 2]>,
    /// The knots of a spline; by default those of a Bézier curve.
    pub knots: Vec<Number>,
    /// The control points of a spline; those of a surface, row after row.
    pub points: Vec<Vec<Number>>,
    /// Their weights; by default 1.
    pub weights: Vec<Number>,
    /// The number of points in each row of the control net of a surface; by default the net is square.
    pub columns: Option<usize>,
    /// The knots along a row of that net. `knots` are those from row to row.
    pub row_knots: Vec<Number>,
}

impl Definition {
    /// The number of coordinates of a shape of `interface` that is defined so.
    pub fn dimension(&self, interface: Interface) -> usize {
        match interface {
            Interface::ImplicitCurve | Interface::ImplicitSurface => self.variables.len(),
            _ => self.points.first().map_or(self.formulas.len(), Vec::len),
        }
    }
}

/// One piece of a rational curve. Polynomials are their coefficients from the constant up.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Piece {
    /// The ends of the range of the parameter.
    pub domain: [Number; 2],
    /// One for each coordinate.
    pub numerators: Vec<Vec<Number>>,
    /// The common denominator.
    pub denominator: Vec<Number>,
}

/// What controls a spline.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Control {
    /// They do not decrease.
    pub knots: Vec<Number>,
    /// The curve lies in their convex hull.
    pub points: Vec<Vec<Number>>,
}

/// The common points of two shapes.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Intersections {
    /// What their number rests on.
    #[serde(with = "guarantee")]
    pub guarantee: Guarantee,
    /// By increasing parameters.
    pub points: Vec<Intersection>,
}

/// A common point of two shapes, rounded.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Intersection {
    /// The parameter on each parametric curve, then the two on a surface.
    pub parameters: Vec<f64>,
    /// The coordinates.
    pub point: Vec<f64>,
}

/// A graph with the topology of a curve.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Graph {
    /// What the topology rests on.
    #[serde(with = "guarantee")]
    pub guarantee: Guarantee,
    /// Rounded points.
    pub vertices: Vec<Vec<f64>>,
    /// Smooth arcs, as the indices of their ends.
    pub edges: Vec<[usize; 2]>,
    /// The vertices that are singular points.
    pub singular_points: Vec<usize>,
}

/// The curve in which two surfaces meet, or one meets itself.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Seam {
    /// In space.
    pub graph: Graph,
    /// For each vertex, its two parameters on the first surface, then those on the second.
    pub parameters: Vec<[f64; 4]>,
}

/// Triangles with the topology of a surface.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Mesh {
    /// What the topology rests on.
    #[serde(with = "guarantee")]
    pub guarantee: Guarantee,
    /// Rounded points.
    pub vertices: Vec<[f64; 3]>,
    /// Indices of vertices.
    pub triangles: Vec<[usize; 3]>,
    /// The singular curves, as the ends of their edges.
    pub singular_edges: Vec<[usize; 2]>,
    /// The vertices that are isolated singular points.
    pub singular_points: Vec<usize>,
}
