//! Curves and surfaces with the right topology.

mod graph;
mod input;
mod parametric;
mod plane;
mod space;
mod surface;
mod svg;

pub use graph::{CurveGraph, Vertex, VertexKind};
pub use parametric::*;
pub use plane::{PlaneSubdivisionSolver, SweepSolver};
pub use space::SpaceCurveSolver;
pub use surface::{Mesh, SurfaceSolver};
