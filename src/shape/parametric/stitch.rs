//! One graph from the parts of a curve in closed boxes that share faces.
//!
//! Two parts have the same points on their common face, and each knows exactly which of its vertices lie there. So a
//! vertex on the face has a twin in the other part, within the rounding errors of both. If just one vertex is that near,
//! it is the twin. An arc that runs in the face is kept once. Where anything else is met, the face is left undecided.

use std::cmp::Ordering;
use std::collections::BTreeMap;

use zeroset_impls::Sorting;
use zeroset_traits::Guarantee;

use super::border::{Border, BorderPoint};
use crate::algebra::algebraic::RealAlgebraic;
use crate::data::components::component_labels;
use crate::data::region::Side;
use crate::shape::space::Part;
use crate::shape::{CurveGraph, Vertex, VertexKind};

/// The box that the parts lie in, and which of its points count as one.
pub(super) struct Domain<'a> {
    pub variables: &'a [&'a str],
    pub sides: Vec<Side>,
    /// The axes whose two ends are the same place.
    pub closed_axes: Vec<usize>,
    /// Whether exchanging the two halves of the coordinates gives the same point.
    pub is_unordered: bool,
}

impl Domain<'_> {
    /// The faces in which two boxes touch, each as its sides in the first box and in the second.
    fn contacts(&self, first: &[Side], second: &[Side]) -> Vec<[Vec<Side>; 2]> {
        let mut contacts = vec![[Vec::new(), Vec::new()]];
        for (axis, ((a, b), whole)) in first.iter().zip(second).zip(&self.sides).enumerate() {
            let common = Side { lower: (&a.lower).max(&b.lower).clone(), upper: (&a.upper).min(&b.upper).clone() };
            let mut ways = Vec::from_iter((common.lower <= common.upper).then(|| [common.clone(), common]));
            if self.closed_axes.contains(&axis) {
                let [start, end] = [&whole.lower, &whole.upper].map(|x| Side { lower: x.clone(), upper: x.clone() });
                ways.extend((a.lower == whole.lower && b.upper == whole.upper).then(|| [start.clone(), end.clone()]));
                ways.extend((a.upper == whole.upper && b.lower == whole.lower).then_some([end, start]));
            }
            let extended = |contact: &[Vec<Side>; 2], way: &[Side; 2]| {
                [0, 1].map(|k| contact[k].iter().chain([&way[k]]).cloned().collect::<Vec<_>>())
            };
            contacts = contacts.iter().flat_map(|contact| ways.iter().map(|way| extended(contact, way))).collect();
        }
        contacts
    }

    fn is_on_boundary(&self, vertex: &Vertex) -> bool {
        let mut open = self.sides.iter().enumerate().filter(|(axis, _)| !self.closed_axes.contains(axis));
        open.any(|(axis, side)| vertex.lies_at(axis, &side.lower) || vertex.lies_at(axis, &side.upper))
    }

    /// The whole curve.
    pub fn stitched(&self, parts: &[Part]) -> CurveGraph {
        let variables: Vec<_> = self.variables.iter().map(|&name| name.to_owned()).collect();
        let mut graph = CurveGraph::new(&variables, self.sides.iter().map(Side::to_f64).collect(), Guarantee::Proved);
        // Each part that has a point, with the number of the vertices and of the edges before it.
        let mut placed = Vec::new();
        for part in parts {
            let offsets = [graph.vertices.len(), graph.edges.len()];
            placed.extend((!part.graph.vertices.is_empty()).then_some((part, offsets)));
            graph.vertices.extend(part.graph.vertices.iter().cloned());
            graph.edges.extend(part.graph.edges.iter().map(|edge| edge.map(|vertex| vertex + offsets[0])));
            graph.undecided.extend(part.graph.undecided.iter().cloned());
            graph.guarantee = graph.guarantee.min(part.graph.guarantee);
        }
        let mut joins = Joins { is_copy: vec![false; graph.edges.len()], ..Joins::default() };
        for (later, &(part, offsets)) in placed.iter().enumerate() {
            let twin = self.is_unordered.then(|| swapped_part(part));
            for (earlier, &(other, other_offsets)) in placed[..=later].iter().enumerate() {
                for part in [part].into_iter().chain(&twin) {
                    for [here, there] in self.contacts(&other.sides, &part.sides) {
                        // A part meets itself where the domain closes, and each such face comes in both orders.
                        if earlier == later && here.iter().map(|s| &s.lower).ge(there.iter().map(|s| &s.lower)) {
                            continue;
                        }
                        let kept = Border::new(other, other_offsets, &here, &here);
                        if !joins.add(&kept, &Border::new(part, offsets, &there, &here)) {
                            graph.leave_undecided(here);
                        }
                    }
                }
            }
        }
        self.apply(joins, &mut graph);
        if self.is_unordered {
            order_alike(&mut graph);
        }
        graph
    }

    /// Makes one vertex of each set of twins, and gives it the kind that it has in the whole curve.
    fn apply(&self, Joins { mut twins, is_copy, junctions }: Joins, graph: &mut CurveGraph) {
        let (had_edges, mut edges) = (graph.valences(), Vec::new());
        for (index, &[start, end]) in graph.edges.iter().enumerate().filter(|&(index, _)| !is_copy[index]) {
            let mut stops = junctions.get(&index).cloned().unwrap_or_default();
            stops.order();
            twins.extend(stops.windows(2).filter(|pair| pair[0].0 == pair[1].0).map(|pair| [pair[0].1, pair[1].1]));
            stops.dedup_by(|a, b| a.0 == b.0);
            let is_rising = stops.is_empty() || graph.vertices[start].exact < graph.vertices[end].exact;
            let [first, last] = if is_rising { [start, end] } else { [end, start] };
            let path: Vec<_> = [first].into_iter().chain(stops.iter().map(|stop| stop.1)).chain([last]).collect();
            edges.extend(path.windows(2).map(|pair| [pair[0], pair[1]]));
        }
        let labels = component_labels(graph.vertices.len(), twins);
        graph.edges = edges.into_iter().map(|edge| edge.map(|vertex| labels[vertex])).collect();

        // A point that is alone in its own part says nothing of the arcs through it.
        let mut kinds = vec![None::<VertexKind>; labels.len()];
        for (vertex, &label) in labels.iter().enumerate().filter(|&(vertex, _)| had_edges[vertex] > 0) {
            let kind = graph.vertices[vertex].kind;
            kinds[label] = Some(kinds[label].map_or(kind, |known| known.min(kind)));
        }
        let valences = graph.valences();
        for ((vertex, &valence), &kind) in graph.vertices.iter_mut().zip(&valences).zip(&kinds) {
            let is_outer = self.is_on_boundary(vertex);
            vertex.kind = match (valence, kind.unwrap_or(vertex.kind)) {
                (_, VertexKind::Singular) if valence != 1 => VertexKind::Singular,
                (0..=2, _) if is_outer => VertexKind::Boundary,
                (2, VertexKind::Boundary) => VertexKind::Regular,
                (2, kind) => kind,
                _ => VertexKind::Singular,
            };
        }
        let is_kept = |vertex: usize| labels[vertex] == vertex && (valences[vertex] > 0 || kinds[vertex].is_none());
        graph.retain(&(0..labels.len()).map(is_kept).collect::<Vec<_>>());
    }
}

/// The coordinates of a vertex, all of which are known.
type ExactPoint = Vec<Option<RealAlgebraic>>;

/// What the common faces have shown. Vertices and edges are numbered through all parts.
#[derive(Default)]
struct Joins {
    twins: Vec<[usize; 2]>,
    /// For each edge, whether it lies on an arc that an earlier part has too.
    is_copy: Vec<bool>,
    /// For a straight edge, the vertices inside it at which branches of other parts end, each after its place.
    junctions: BTreeMap<usize, Vec<(ExactPoint, usize)>>,
}

impl Joins {
    /// Joins two parts along a face, and tells whether that is proved to be right.
    fn add(&mut self, kept: &Border, other: &Border) -> bool {
        let is_empty = |border: &Border| border.points.is_empty() && !border.has_cut_arc;
        let mut is_proved = is_empty(kept) || is_empty(other) || !(kept.has_cut_arc || other.has_cut_arc);
        // The two parts have their own vertices along an arc in the face. They share its ends and the lone points.
        for (own, others) in [(kept, other), (other, kept)] {
            for point in own.ends() {
                let near: Vec<_> = others.ends().filter(|twin| twin.may_equal(point)).collect();
                is_proved &= match near[..] {
                    [] => !point.is_certain,
                    [twin] => point.is_certain || twin.is_certain,
                    _ => false,
                };
                self.twins.extend(point.nearest(near).map(|twin| [point.vertex, twin]));
            }
        }
        if kept.edges.is_empty() || other.edges.is_empty() {
            return is_proved && kept.edges.len() == other.edges.len();
        }
        other.edges.iter().for_each(|&(edge, _)| self.is_copy[edge] = true);
        for point in other.points.iter().filter(|point| point.valence_in_face == 2 && point.valence > 2) {
            is_proved &= self.attach(point, kept);
        }
        is_proved
    }

    /// Puts a `point` at which a branch leaves an arc in the face on the `kept` copy of that arc. Only on a straight
    /// arc is its place certain.
    fn attach(&mut self, point: &BorderPoint, kept: &Border) -> bool {
        if point.is_exact() && kept.edges.iter().flat_map(|edge| edge.1).all(|end| kept.points[end].is_exact()) {
            if let Some(twin) = kept.points.iter().find(|twin| twin.exact == point.exact) {
                self.twins.push([point.vertex, twin.vertex]);
                return true;
            }
            let spans = |&&(_, [a, b]): &&(usize, [usize; 2])| {
                let mut axes = point.exact.iter().zip(&kept.points[a].exact).zip(&kept.points[b].exact);
                axes.all(|((x, a), b)| x.cmp(a) != x.cmp(b) || x.cmp(a) == Ordering::Equal)
            };
            if let [&(edge, _)] = kept.edges.iter().filter(spans).collect::<Vec<_>>()[..] {
                // Along an edge in the face, the order of places in the kept part is that of the coordinates.
                self.junctions.entry(edge).or_default().push((point.exact.clone(), point.vertex));
                return true;
            }
        }
        self.twins.extend(point.nearest(&kept.points).map(|twin| [point.vertex, twin]));
        false
    }
}

/// The second half of `values` before the first.
fn swapped<T: Clone>(values: &[T]) -> Vec<T> {
    [&values[values.len() / 2..], &values[..values.len() / 2]].concat()
}

fn swapped_vertex(vertex: &Vertex) -> Vertex {
    Vertex { point: swapped(&vertex.point), kind: vertex.kind, exact: swapped(&vertex.exact) }
}

fn swapped_part(part: &Part) -> Part {
    let graph = CurveGraph { vertices: part.graph.vertices.iter().map(swapped_vertex).collect(), ..part.graph.clone() };
    Part { graph, sides: swapped(&part.sides), errors: swapped(&part.errors) }
}

/// Swaps the halves of points, so that each half runs on along every arc.
fn order_alike(graph: &mut CurveGraph) {
    for arc in graph.arcs() {
        for pair in arc.windows(2).filter(|pair| pair[1] != arc[0]) {
            let [last, next] = [pair[0], pair[1]].map(|vertex| &graph.vertices[vertex]);
            let gap = |vertex: &Vertex| {
                let axes = last.point.iter().zip(&vertex.point).zip(&graph.bounds);
                axes.map(|((a, b), [lower, upper])| (a - b).abs() / (upper - lower)).fold(0.0, f64::max)
            };
            let twin = swapped_vertex(next);
            if gap(&twin) < gap(next) {
                graph.vertices[pair[1]] = twin;
            }
        }
    }
}
