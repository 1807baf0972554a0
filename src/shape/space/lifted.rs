//! A space curve by the exact method.

use zeroset_traits::{Context, Guarantee, Result};

use super::SpaceCurveSolver;
use super::cone::Apex;
use super::frame::Frame;
use super::locus::{Equation, Locus};
use crate::data::region::Region;
use crate::shape::lifting::{Effort, Fineness, lift};
use crate::shape::vector::distance;
use crate::shape::{CurveGraph, VertexKind};

impl SpaceCurveSolver {
    /// The curve of `equations`, whose special points `locus` has; `None` if it takes more than the `effort`.
    pub(super) fn lifted(
        &self,
        (equations, locus): (&[Equation], &Locus),
        (region, guarantee): (&Region, Guarantee),
        effort: Effort,
        context: &Context,
    ) -> Result<Option<CurveGraph>> {
        let fineness = Fineness { resolution: self.limits.resolution, deviation: f64::INFINITY };
        let Some(complex) = lift(equations, region, fineness, (&self.limits, effort), context)? else {
            return Ok(None);
        };
        let mut graph = CurveGraph::new(equations[0].ring().variables(), region.bounds(), guarantee);
        for (&point, &is_outer) in complex.vertices.iter().zip(&complex.is_outer) {
            graph.push(point, if is_outer { VertexKind::Boundary } else { VertexKind::Regular });
        }
        graph.edges = complex.edges;
        // A singular point of the curve lies above one of its projection, so it is a vertex.
        for apex in Apex::within(&Frame::new(region.sides()), &[&locus.singular[..], &locus.isolated].concat(), &[])? {
            let gap = |vertex: usize| distance(complex.vertices[vertex], apex.point);
            if let Some(nearest) = (0..complex.vertices.len()).min_by(|&a, &b| gap(a).total_cmp(&gap(b))) {
                graph.vertices[nearest].kind = VertexKind::Singular;
            }
        }
        Ok(Some(graph))
    }
}
