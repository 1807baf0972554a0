//! One graph from the parts of a curve in closed boxes that share their faces.

use zeroset_traits::Guarantee;

use crate::shape::graph::component_labels;
use crate::shape::{CurveGraph, Vertex, VertexKind};

/// Two boxes give their common point to within this share of the domain, if both are proved: far above rounding.
const SAME_POINT: f64 = 1e-11;

/// The same where a box was widened, which moves its faces by up to a millionth.
const SAME_GUESS: f64 = 1e-5;

/// The greatest difference of two coordinates, as a share of the side in `bounds`.
fn gap(a: &[f64], b: &[f64], bounds: &[[f64; 2]]) -> f64 {
    let share = |((a, b), [lower, upper]): ((&f64, &f64), &[f64; 2])| (a - b).abs() / (upper - lower);
    a.iter().zip(b).zip(bounds).map(share).fold(0.0, f64::max)
}

/// The second half of the coordinates before the first.
fn swapped(point: &[f64]) -> Vec<f64> {
    [&point[point.len() / 2..], &point[..point.len() / 2]].concat()
}

/// Joins `parts`, whose boxes lie in `bounds`. If the curve `is_unordered`, a point and its [`swapped`] twin are one.
pub(super) fn stitched(
    variables: &[String],
    bounds: &[[f64; 2]],
    parts: Vec<CurveGraph>,
    is_unordered: bool,
) -> CurveGraph {
    let guarantee = parts.iter().map(|part| part.guarantee).min().unwrap_or(Guarantee::Proved);
    let tolerance = if guarantee > Guarantee::Numerical { SAME_POINT } else { SAME_GUESS };
    let mut all = CurveGraph::new(variables, bounds.to_vec(), guarantee);
    // The vertices on the faces of their boxes, each with its part, and the edges that lie in an inner face.
    let (mut outer, mut doubled, mut in_faces) = (Vec::new(), Vec::new(), Vec::new());
    for (number, part) in parts.into_iter().enumerate() {
        let offset = all.vertices.len();
        let lies_in = |vertex: usize, axis: usize, end: usize| {
            (part.vertices[vertex].point[axis] - part.bounds[axis][end]).abs()
                <= tolerance * (bounds[axis][1] - bounds[axis][0])
        };
        let is_outer =
            |&vertex: &usize| (0..bounds.len()).any(|axis| lies_in(vertex, axis, 0) || lies_in(vertex, axis, 1));
        outer.extend((0..part.vertices.len()).filter(is_outer).map(|vertex| (vertex + offset, number)));
        for edge in &part.edges {
            let is_in_face = |end: usize| {
                let is_inner = |axis: usize| {
                    (part.bounds[axis][end] - bounds[axis][end]).abs()
                        > SAME_GUESS * (bounds[axis][1] - bounds[axis][0])
                };
                (0..bounds.len()).any(|axis| is_inner(axis) && edge.iter().all(|&vertex| lies_in(vertex, axis, end)))
            };
            // An arc in a face is in both boxes. The box below the face keeps it.
            let list = if is_in_face(0) {
                &mut doubled
            } else if is_in_face(1) {
                &mut in_faces
            } else {
                &mut all.edges
            };
            list.push(edge.map(|vertex| vertex + offset));
        }
        all.vertices.extend(part.vertices);
        all.undecided.extend(part.undecided);
    }

    let is_same = |a: usize, b: usize| {
        let [a, b] = [a, b].map(|vertex| &all.vertices[vertex].point);
        gap(a, b, bounds) <= tolerance || (is_unordered && gap(a, &swapped(b), bounds) <= tolerance)
    };
    let pairs = (0..outer.len()).flat_map(|j| (0..j).map(move |i| (i, j))).map(|(i, j)| (outer[i], outer[j]));
    let (same, confused): (Vec<_>, Vec<_>) = pairs.filter(|(a, b)| is_same(a.0, b.0)).partition(|(a, b)| a.1 != b.1);
    let labels = component_labels(all.vertices.len(), same.iter().map(|(a, b)| [a.0, b.0]));
    if confused.iter().any(|(a, b)| labels[a.0] == labels[b.0]) {
        all.guarantee = Guarantee::Numerical;
    }
    for edges in [&mut all.edges, &mut doubled, &mut in_faces] {
        edges.iter_mut().flatten().for_each(|vertex| *vertex = labels[*vertex]);
    }
    attach(&mut all, &doubled, in_faces);

    let (valences, mut is_dropped) = (all.valences(), vec![false; labels.len()]);
    doubled.iter().flatten().for_each(|&vertex| is_dropped[vertex] = valences[vertex] == 0);
    for (vertex, &label) in labels.iter().enumerate() {
        is_dropped[vertex] |= vertex != label;
        all.vertices[label].kind = all.vertices[label].kind.min(all.vertices[vertex].kind);
    }
    for &(vertex, _) in &outer {
        settle(&mut all.vertices[vertex], valences[vertex], bounds, tolerance);
    }
    all.retain(&is_dropped.iter().map(|is_dropped| !is_dropped).collect::<Vec<_>>());
    if is_unordered {
        order_alike(&mut all);
    }
    all
}

/// Adds the edges `in_faces`, cut where a branch ends that came from the other side, on one of the `doubled` edges.
fn attach(graph: &mut CurveGraph, doubled: &[[usize; 2]], mut in_faces: Vec<[usize; 2]>) {
    let valences = graph.valences();
    for &vertex in doubled.iter().flatten().filter(|&&vertex| valences[vertex] > 0) {
        let length = |a: usize, b: usize| gap(&graph.vertices[a].point, &graph.vertices[b].point, &graph.bounds);
        let detour = |&[a, b]: &[usize; 2]| length(a, vertex) + length(vertex, b) - length(a, b);
        let nearest = (0..in_faces.len()).min_by(|&i, &j| detour(&in_faces[i]).total_cmp(&detour(&in_faces[j])));
        let Some(place) = nearest.filter(|_| !in_faces.as_flattened().contains(&vertex)) else { continue };
        // Only on a straight edge is the place certain.
        if detour(&in_faces[place]) > SAME_POINT {
            graph.guarantee = Guarantee::Numerical;
        }
        let end = std::mem::replace(&mut in_faces[place][1], vertex);
        in_faces.push([vertex, end]);
    }
    graph.edges.extend(in_faces);
}

/// Gives a vertex on a face of its part the kind that it has in the whole.
fn settle(vertex: &mut Vertex, valence: usize, bounds: &[[f64; 2]], tolerance: f64) {
    let mut is_outer = false;
    for (x, &[lower, upper]) in vertex.point.iter_mut().zip(bounds) {
        *x = x.clamp(lower, upper);
        is_outer |= (*x - lower).min(upper - *x) <= tolerance * (upper - lower);
    }
    vertex.kind = match (valence, vertex.kind) {
        (1, _) if is_outer => VertexKind::Boundary,
        (2, VertexKind::Boundary) if !is_outer => VertexKind::Regular,
        (_, kind) if valence == 2 || (valence == 0 && is_outer) => kind,
        _ => VertexKind::Singular,
    };
}

/// Swaps the halves of points, so that each half runs on along every arc.
fn order_alike(graph: &mut CurveGraph) {
    for arc in graph.arcs() {
        for pair in arc.windows(2).filter(|pair| pair[1] != arc[0]) {
            let [last, next] = [pair[0], pair[1]].map(|vertex| &graph.vertices[vertex].point);
            let twin = swapped(next);
            if gap(last, &twin, &graph.bounds) < gap(last, next, &graph.bounds) {
                graph.vertices[pair[1]].point = twin;
            }
        }
    }
}
