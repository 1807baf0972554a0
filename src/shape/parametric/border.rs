//! What a part of a curve has on a face of its box.

use zeroset_impls::Rational;

use crate::algebra::algebraic::RealAlgebraic;
use crate::data::region::Side;
use crate::shape::space::Part;

/// A vertex on the face.
pub(super) struct BorderPoint<'a> {
    pub vertex: usize,
    point: Vec<f64>,
    errors: &'a [f64],
    /// The coordinates that are known exactly.
    pub exact: Vec<Option<RealAlgebraic>>,
    /// False if the face is smaller than that of the box, and rounding hides whether the vertex is within it.
    pub is_certain: bool,
    pub valence: usize,
    pub valence_in_face: usize,
}

impl BorderPoint<'_> {
    pub fn is_exact(&self) -> bool {
        self.exact.iter().all(Option::is_some)
    }

    pub fn may_equal(&self, other: &BorderPoint) -> bool {
        (0..self.point.len()).all(|axis| match (&self.exact[axis], &other.exact[axis]) {
            (Some(a), Some(b)) => a == b,
            _ => (self.point[axis] - other.point[axis]).abs() <= self.errors[axis] + other.errors[axis],
        })
    }

    /// The vertex of the nearest of `others`.
    pub fn nearest<'a>(&self, others: impl IntoIterator<Item = &'a BorderPoint<'a>>) -> Option<usize> {
        let gap = |other: &BorderPoint| self.point.iter().zip(&other.point).map(|(a, b)| (a - b).abs()).sum::<f64>();
        others.into_iter().min_by(|a, b| gap(a).total_cmp(&gap(b))).map(|nearest| nearest.vertex)
    }
}

/// The vertices and edges of a part that lie in a closed face.
pub(super) struct Border<'a> {
    pub points: Vec<BorderPoint<'a>>,
    /// Each edge, with its ends as places in `points`.
    pub edges: Vec<(usize, [usize; 2])>,
    /// Whether an arc runs in the plane of a face that is smaller than that of the box. It may leave the face unseen.
    pub has_cut_arc: bool,
}

impl<'a> Border<'a> {
    /// The border on `face`, which is then moved to `image`. Vertices and edges are numbered from the two `offsets` on.
    pub fn new(part: &'a Part, offsets: [usize; 2], face: &[Side], image: &[Side]) -> Self {
        let (graph, valences) = (&part.graph, part.graph.valences());
        let (flat, free): (Vec<_>, Vec<_>) = (0..face.len()).partition(|&axis| face[axis].lower == face[axis].upper);
        let shortened: Vec<_> = free.into_iter().filter(|&axis| face[axis] != part.sides[axis]).collect();
        let is_in_plane =
            |index: usize| flat.iter().all(|&axis| graph.vertices[index].lies_at(axis, &face[axis].lower));
        let (mut points, mut places) = (Vec::new(), vec![None; valences.len()]);
        for (index, vertex) in graph.vertices.iter().enumerate().filter(|&(index, _)| is_in_plane(index)) {
            let (mut point, mut exact) = (vertex.point.clone(), vertex.exact.clone());
            exact.resize(face.len(), None);
            let range = |axis: usize| match &exact[axis] {
                Some(x) => [x.clone(), x.clone()],
                None => [-1.0, 1.0].map(|sign| {
                    let end = Rational::from_f64(point[axis] + sign * part.errors[axis]).unwrap_or_default();
                    end.clamp(&part.sides[axis].lower, &part.sides[axis].upper).into()
                }),
            };
            let (mut is_possible, mut is_certain) = (true, true);
            for &axis in &shortened {
                let [least, most] = range(axis);
                let [lower, upper] = [&face[axis].lower, &face[axis].upper].map(|end| RealAlgebraic::from(end.clone()));
                is_possible &= least <= upper && lower <= most;
                is_certain &= lower <= least && most <= upper;
            }
            for &axis in &flat {
                (point[axis], exact[axis]) = (image[axis].lower.to_f64(), Some(image[axis].lower.clone().into()));
            }
            if is_possible {
                places[index] = Some(points.len());
                let (vertex, errors, valence) = (index + offsets[0], &part.errors[..], valences[index]);
                points.push(BorderPoint { vertex, point, errors, exact, is_certain, valence, valence_in_face: 0 });
            }
        }
        let edges = graph.edges.iter().zip(offsets[1]..);
        let edges: Vec<_> = edges.filter_map(|(&[a, b], edge)| Some((edge, [places[a]?, places[b]?]))).collect();
        edges.iter().flat_map(|edge| edge.1).for_each(|end| points[end].valence_in_face += 1);
        let has_cut_arc = !shortened.is_empty() && graph.edges.iter().any(|&[a, b]| is_in_plane(a) && is_in_plane(b));
        Self { points, edges, has_cut_arc }
    }

    /// The points that are not inside an arc in the face. Every graph of the curve has a vertex at each.
    pub fn ends(&self) -> impl Iterator<Item = &BorderPoint<'a>> {
        self.points.iter().filter(|point| point.valence_in_face != 2)
    }
}
