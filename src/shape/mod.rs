//! Curves and surfaces with the right topology.

mod graph;
mod parametric;
mod plane;
mod region;
mod svg;

pub use graph::{CurveGraph, Vertex, VertexKind};
pub use parametric::*;
pub use plane::{PlaneSubdivisionSolver, SweepSolver};
pub use region::Region;
