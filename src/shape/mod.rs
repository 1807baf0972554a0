//! Curves and surfaces with the right topology.
//!
//! | For | Use | It gives |
//! |---|---|---|
//! | A plane curve | [`SweepSolver`], [`PlaneSubdivisionSolver`] | a [`CurveGraph`] |
//! | A curve in three or more variables | [`SpaceCurveSolver`] | a [`CurveGraph`] |
//! | A surface | [`SurfaceSolver`] | a [`Mesh`] |
//! | A shape that is given by parameters | [`ParametricCurve`], [`ParametricSurface`] | lengths, boxes and intersections |
//! | Bézier, B-spline and NURBS patches | [`NurbsSurface`], [`SurfacePatches`] | points, or a [`Seam`] |

mod graph;
mod input;
mod lifting;
mod memo;
mod parametric;
mod plane;
mod space;
mod surface;
mod svg;
mod vector;

pub use graph::{CurveGraph, Vertex, VertexKind};
pub use parametric::*;
pub use plane::{PlaneSubdivisionSolver, SweepSolver};
pub use space::SpaceCurveSolver;
pub use space::camera::Viewpoint;
pub use surface::{Mesh, SurfaceSolver};
