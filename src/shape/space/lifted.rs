//! A space curve by the exact method.

use zeroset_traits::{Context, Guarantee, Result};

use super::SpaceCurveSolver;
use super::cone::Apex;
use super::frame::Frame;
use super::locus::{Equation, Locus};
use crate::data::region::{Region, Side};
use crate::shape::lifting::{Effort, Fineness, lift};
use crate::shape::vector::distance;
use crate::shape::{CurveGraph, VertexKind};

impl SpaceCurveSolver {
    /// The curve of some equations without the zeros of some denominators; `None` if it takes more than the `effort`.
    /// `locus` has its special points.
    pub(super) fn lifted(
        &self,
        polynomials: [&[Equation]; 2],
        locus: &Locus,
        (region, guarantee): (&Region, Guarantee),
        effort: Effort,
        context: &Context,
    ) -> Result<Option<CurveGraph>> {
        let fineness = Fineness { resolution: self.limits.resolution, deviation: f64::INFINITY };
        let Some(complex) = lift(polynomials, region, fineness, (&self.limits, effort), context)? else {
            return Ok(None);
        };
        let mut graph = CurveGraph::new(polynomials[0][0].ring().variables(), region.bounds(), guarantee);
        for (&point, faces) in complex.vertices.iter().zip(&complex.faces) {
            let end = |(side, faces): (&Side, &[bool])| match faces {
                [true, _] => Some(side.lower.clone().into()),
                [_, true] => Some(side.upper.clone().into()),
                _ => None,
            };
            let kind = if faces.contains(&true) { VertexKind::Boundary } else { VertexKind::Regular };
            graph.push_exact(point, region.sides().iter().zip(faces.chunks(2)).map(end).collect(), kind);
        }
        // Each arc has a vertex inside, so an edge between two excluded vertices is excluded too.
        graph.edges =
            complex.edges.into_iter().filter(|edge| !edge.iter().all(|&end| complex.is_excluded[end])).collect();
        // A singular point of the curve lies above one of its projection, so it is a vertex.
        for apex in Apex::within(&Frame::new(region.sides()), &[&locus.singular[..], &locus.isolated].concat(), &[])? {
            let gap = |vertex: usize| distance(complex.vertices[vertex], apex.point);
            if let Some(nearest) = (0..complex.vertices.len()).min_by(|&a, &b| gap(a).total_cmp(&gap(b))) {
                graph.vertices[nearest].kind = VertexKind::Singular;
            }
        }
        for (vertex, _) in graph.vertices.iter_mut().zip(complex.is_excluded).filter(|(_, is_excluded)| *is_excluded) {
            vertex.kind = VertexKind::Excluded;
        }
        graph.part_at_excluded();
        Ok(Some(graph))
    }
}
