//! One graph from the parts of a curve in several cells.

use std::collections::BTreeMap;

use zeroset_impls::Rational;
use zeroset_traits::{Error, Guarantee, Result};

use super::lifter::Point;
use super::sweep::{Decomposition, End, Event, Strip};
use crate::algebra::algebraic::RealAlgebraic;
use crate::data::region::Side;
use crate::shape::{CurveGraph, VertexKind};

pub(super) struct Builder<'a> {
    pub graph: CurveGraph,
    region: Option<&'a [Side; 2]>,
    /// The vertices that another cell may have too.
    shared: BTreeMap<[RealAlgebraic; 2], usize>,
}

impl<'a> Builder<'a> {
    pub fn new(variables: &[String], bounds: Vec<[f64; 2]>, region: Option<&'a [Side; 2]>) -> Self {
        Self { graph: CurveGraph::new(variables, bounds, Guarantee::Proved), region, shared: BTreeMap::new() }
    }

    /// The vertex at `point`, which is made if there is none.
    pub fn shared(&mut self, point: [RealAlgebraic; 2], kind: VertexKind) -> usize {
        let is_end =
            |(side, x): (&Side, &RealAlgebraic)| x.as_rational().is_some_and(|x| *x == side.lower || *x == side.upper);
        let is_boundary = self.region.is_some_and(|region| region.iter().zip(&point).any(is_end));
        let (graph, kind) = (&mut self.graph, if is_boundary { kind.min(VertexKind::Boundary) } else { kind });
        let fresh = |point: &[RealAlgebraic; 2]| {
            graph.push_exact(point.each_ref().map(RealAlgebraic::to_f64), point.clone().map(Some).into(), kind)
        };
        let index = *self.shared.entry(point).or_insert_with_key(fresh);
        graph.vertices[index].kind = kind.min(graph.vertices[index].kind);
        index
    }

    pub fn join(&mut self, path: &[usize]) {
        self.graph.edges.extend(path.windows(2).filter(|pair| pair[0] != pair[1]).map(|pair| [pair[0], pair[1]]));
    }

    /// Adds the decomposition of the part in `cell`, or of the whole curve.
    pub fn add(&mut self, decomposition: &Decomposition, cell: Option<&[Side; 2]>) {
        let levels = cell.map(|[_, side]| [&side.lower, &side.upper]);
        let columns = decomposition.columns.iter().map(|(event, fiber)| self.add_column(event, &fiber.points, levels));
        let columns: Vec<_> = columns.collect();
        decomposition.strips.iter().for_each(|strip| self.add_strip(strip, &columns));
    }

    /// The vertex of each point that lies between the levels.
    fn add_column(&mut self, event: &Event, points: &[Point], levels: Option<[&Rational; 2]>) -> Vec<Option<usize>> {
        let x = event.x.to_f64();
        // A number that compares with the levels and the poles as the point does.
        let place =
            |point: &Point| point.root.as_exact().cloned().unwrap_or_else(|| point.root.interval.lower.clone().into());
        let vertex = |point: &Point| {
            let kind = if event.is_line { VertexKind::Singular } else { point.kind };
            let kind = if point.is_excluded { VertexKind::Excluded } else { kind };
            match (levels, point.root.as_exact()) {
                (Some([lower, upper]), _)
                    if place(point) < lower.clone().into() || place(point) > upper.clone().into() =>
                {
                    None
                }
                (Some(_), Some(y)) => Some(self.shared([event.x.clone(), y.clone()], kind)),
                _ => Some(self.graph.push([x, point.height], kind)),
            }
        };
        let vertices: Vec<_> = points.iter().map(vertex).collect();
        if event.is_line {
            let [bottom, top] = match levels {
                Some(levels) => levels.map(|y| self.shared([event.x.clone(), y.clone().into()], VertexKind::Regular)),
                None => self.graph.bounds[1].map(|y| self.graph.push([x, y], VertexKind::Boundary)),
            };
            let mut along = vertices.clone();
            for y in event.poles.iter().rev() {
                let pole = self.shared([event.x.clone(), y.clone()], VertexKind::Excluded);
                along.insert(points.partition_point(|point| place(point) < *y), Some(pole));
            }
            self.join(&[bottom].into_iter().chain(along.into_iter().flatten()).chain([top]).collect::<Vec<_>>());
        }
        vertices
    }

    fn add_strip(&mut self, strip: &Strip, columns: &[Vec<Option<usize>>]) {
        for arc in 0..strip.arcs.len() {
            let points = strip.samples.iter().map(|sample| [sample.x.to_f64(), sample.heights[arc]]);
            let inner: Vec<_> = points.map(|point| self.graph.push(point, VertexKind::Regular)).collect();
            for (level, _) in strip.levels.iter().filter(|level| level.1 == arc) {
                for (&vertex, sample) in inner.iter().zip(&strip.samples) {
                    self.graph.vertices[vertex].exact = [&sample.x, level].map(|x| Some(x.clone().into())).into();
                }
            }
            let [first, last] = [(0, inner[0]), (1, inner[inner.len() - 1])].map(|(side, outermost)| {
                if let Some(border) = &strip.borders[side]
                    && let End::Point(index) = border.ends[arc]
                {
                    return columns[border.column][index].expect("an arc in a closed box ends in it");
                }
                self.graph.vertices[outermost].kind = VertexKind::Boundary;
                outermost
            });
            self.join(&[&[first], &inner[..], &[last]].concat());
        }
    }

    pub fn finish(mut self) -> Result<CurveGraph> {
        self.graph.part_at_excluded();
        if self.graph.vertices.iter().flat_map(|vertex| &vertex.point).all(|x| x.is_finite()) {
            return Ok(self.graph);
        }
        Err(beyond_doubles())
    }
}

pub(super) fn beyond_doubles() -> Error {
    Error::limit("a point of the curve lies beyond the range of doubles; give a box")
}
