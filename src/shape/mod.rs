//! Curves and surfaces with the right topology.

mod graph;
mod region;
mod svg;

pub use graph::{CurveGraph, Vertex, VertexKind};
pub use region::Region;
