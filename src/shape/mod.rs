//! Curves and surfaces with the right topology.

mod graph;
mod parametric;
mod plane;
mod region;
mod space;
mod surface;
mod svg;

pub use graph::{CurveGraph, Vertex, VertexKind};
pub use parametric::*;
pub use plane::{PlaneSubdivisionSolver, SweepSolver};
pub use region::Region;
pub use space::SpaceCurveSolver;
pub use surface::{Mesh, SurfaceSolver};
