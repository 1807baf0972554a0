//! A mesh that can be changed locally, by steps that each keep it homeomorphic.
//!
//! A *crease* is an edge on a singular curve or without exactly two triangles. Around a *movable* vertex, the triangles
//! form one disc, or half-discs that all run from one of its two creases to the other. Each step triangulates such discs
//! anew, with edges and triangles that the mesh does not have yet.

use rustc_hash::FxHashSet;
use smallvec::SmallVec;
use zeroset_impls::Sorting;

use super::implicit::{Faces, ImplicitSurface};
use crate::shape::Mesh;
use crate::shape::space::cell::Point;

pub(super) type Triangle = [usize; 3];
pub(super) type ShortList<T> = SmallVec<[T; 10]>;

#[derive(Clone, Default)]
pub(super) struct Vertex {
    /// In the coordinates of the [`ImplicitSurface`].
    pub at: Point,
    /// Zero at a singular point.
    pub normal: Point,
    pub faces: Faces,
    /// The other ends of its creases.
    pub creases: SmallVec<[usize; 2]>,
    pub is_movable: bool,
    /// Its triangles.
    star: ShortList<usize>,
    is_removed: bool,
}

impl Vertex {
    pub fn movable(at: Point, normal: Point, faces: Faces) -> Self {
        Self { at, normal, faces, is_movable: true, ..Self::default() }
    }
}

/// Triangles that go, and those that take their place.
pub(super) struct Change {
    pub old: ShortList<usize>,
    pub new: ShortList<Triangle>,
}

pub(super) struct EditableMesh {
    /// The first ones are those of the given mesh, unmoved.
    pub vertices: Vec<Vertex>,
    /// One that changes gets a new place at the end.
    pub triangles: Vec<Option<Triangle>>,
    singular: FxHashSet<[usize; 2]>,
}

fn sorted([a, b]: [usize; 2]) -> [usize; 2] {
    [a.min(b), a.max(b)]
}

/// The other corners of `triangle`, in their order after `vertex`.
fn opposite(triangle: Triangle, vertex: usize) -> [usize; 2] {
    let place = triangle.iter().position(|&corner| corner == vertex).expect("it is a corner");
    [triangle[(place + 1) % 3], triangle[(place + 2) % 3]]
}

fn renamed(triangle: Triangle, from: usize, to: usize) -> Triangle {
    triangle.map(|corner| if corner == from { to } else { corner })
}

impl EditableMesh {
    pub fn new(mesh: &Mesh, surface: &ImplicitSurface) -> Self {
        let vertex = |&point: &Point| {
            let (at, faces) = surface.locate(point);
            Vertex::movable(at, surface.normal(at), faces)
        };
        let singular = mesh.singular_edges.iter().copied().map(sorted).collect();
        let mut editable =
            Self { vertices: mesh.vertices.iter().map(vertex).collect(), triangles: Vec::new(), singular };
        editable.apply(Change { old: ShortList::new(), new: mesh.triangles.iter().copied().collect() });
        for (edge @ [a, b], count) in mesh.edges() {
            if count != 2 || editable.is_singular(edge) {
                editable.vertices[a].creases.push(b);
                editable.vertices[b].creases.push(a);
            }
        }
        for &vertex in mesh.singular_edges.iter().flatten().chain(&mesh.singular_points) {
            editable.vertices[vertex].normal = [0.0; 3];
        }
        (0..mesh.vertices.len())
            .for_each(|vertex| editable.vertices[vertex].is_movable = editable.has_plain_link(vertex));
        for &vertex in mesh.touching_edges.iter().flatten().chain(&mesh.singular_points) {
            editable.vertices[vertex].is_movable = false;
        }
        editable
    }

    /// Puts the result into the `mesh` from which it was made.
    pub fn finish(self, mesh: &mut Mesh, surface: &ImplicitSurface) {
        let (mut places, mut points) = (Vec::new(), Vec::new());
        for (index, vertex) in self.vertices.iter().enumerate() {
            places.push(points.len());
            let point = || mesh.vertices.get(index).copied().unwrap_or_else(|| surface.place(vertex.at, vertex.faces));
            points.extend((!vertex.is_removed).then(point));
        }
        mesh.vertices = points;
        mesh.triangles = self.triangles.into_iter().flatten().map(|corners| corners.map(|v| places[v])).collect();
        mesh.singular_edges = self.singular.into_iter().map(|ends| ends.map(|v| places[v])).collect();
        mesh.singular_edges.order();
        mesh.touching_edges.iter_mut().flatten().chain(&mut mesh.singular_points).for_each(|v| *v = places[*v]);
    }

    pub fn is_singular(&self, edge: [usize; 2]) -> bool {
        self.singular.contains(&sorted(edge))
    }

    pub fn corners(&self, triangle: usize) -> Triangle {
        self.triangles[triangle].expect("a star holds only present triangles")
    }

    /// The far sides of the triangles at `vertex`.
    pub fn link(&self, vertex: usize) -> impl Iterator<Item = [usize; 2]> {
        self.vertices[vertex].star.iter().map(move |&triangle| opposite(self.corners(triangle), vertex))
    }

    fn are_joined(&self, a: usize, b: usize) -> bool {
        self.vertices[a].creases.contains(&b) || self.link(a).any(|side| side.contains(&b))
    }

    fn triangles_on(&self, [a, b]: [usize; 2]) -> ShortList<usize> {
        self.vertices[a].star.iter().copied().filter(|&triangle| self.corners(triangle).contains(&b)).collect()
    }

    /// Whether the link is one circle, or paths that all join the ends of two creases of one kind.
    fn has_plain_link(&self, vertex: usize) -> bool {
        let mut sides: ShortList<_> = self.link(vertex).collect();
        let (start, end) = match (&self.vertices[vertex].creases[..], sides.first()) {
            ([], Some(&[start, _])) => (start, start),
            (&[a, b], Some(_)) if self.is_singular([vertex, a]) == self.is_singular([vertex, b]) => (a, b),
            _ => return false,
        };
        while !sides.is_empty() {
            let mut here = start;
            loop {
                let Some(place) = sides.iter().position(|side| side.contains(&here)) else { return false };
                let [a, b] = sides.swap_remove(place);
                here = a + b - here;
                if here == end || here == start {
                    break;
                }
            }
            if here != end {
                return false;
            }
        }
        true
    }

    /// The other diagonal in place of an edge.
    pub fn flip(&self, edge @ [a, b]: [usize; 2]) -> Option<Change> {
        let c = self.link(a).find(|side| side[0] == b)?[1];
        let d = self.link(a).find(|side| side[1] == b)?[0];
        // A diagonal in a face of the box could also be an edge of a cap.
        let is_in_face = self.vertices[c].faces & self.vertices[d].faces & !self.shared_faces(edge) != 0;
        let is_allowed = !self.vertices[a].creases.contains(&b) && c != d && !self.are_joined(c, d) && !is_in_face;
        is_allowed.then(|| Change { old: self.triangles_on(edge), new: ShortList::from_slice(&[[a, d, c], [b, c, d]]) })
    }

    pub fn shared_faces(&self, [a, b]: [usize; 2]) -> Faces {
        self.vertices[a].faces & self.vertices[b].faces
    }

    /// Whether `a` may merge into its neighbour `b`.
    pub fn may_collapse(&self, a: usize, b: usize) -> bool {
        let (vertex, target) = (&self.vertices[a], &self.vertices[b]);
        let is_along = vertex.creases.is_empty() || vertex.creases.contains(&b);
        let is_beside = |v: usize| self.link(a).any(|side| side.contains(&b) && side.contains(&v));
        // An edge in a further face of the box could also be an edge of a cap.
        let gets_new_edge = |v: usize| !self.are_joined(b, v) && self.shared_faces([b, v]) & !vertex.faces == 0;
        let is_fresh = |side: [usize; 2]| self.link(b).all(|other| sorted(other) != sorted(side));
        vertex.is_movable
            && is_along
            && vertex.faces & !target.faces == 0
            && vertex.creases.iter().all(|&end| end == b || !self.are_joined(b, end))
            && self
                .link(a)
                .all(|side| is_fresh(side) && side.iter().all(|&v| v == b || is_beside(v) || gets_new_edge(v)))
    }

    /// The triangles at `a` with `b` in its place, which is a neighbour or a vertex without triangles.
    pub fn contraction(&self, a: usize, b: usize) -> Change {
        let old = self.vertices[a].star.clone();
        let kept = old.iter().map(|&triangle| self.corners(triangle)).filter(|corners| !corners.contains(&b));
        Change { new: kept.map(|corners| renamed(corners, a, b)).collect(), old }
    }

    /// Carries out a [`contraction`](Self::contraction).
    pub fn merge(&mut self, a: usize, b: usize) {
        self.apply(self.contraction(a, b));
        for end in self.vertices[a].creases.clone() {
            let is_singular = self.remove_crease([a, end]);
            if end != b {
                self.add_crease([b, end], is_singular);
            }
        }
        self.vertices[a].is_removed = true;
    }

    /// Puts a new vertex on an edge.
    pub fn split(&mut self, edge @ [a, b]: [usize; 2], vertex: Vertex) {
        let (old, middle) = (self.triangles_on(edge), self.vertices.len());
        self.vertices.push(vertex);
        let new =
            old.iter().flat_map(|&triangle| edge.map(|end| renamed(self.corners(triangle), end, middle))).collect();
        self.apply(Change { old, new });
        if self.vertices[a].creases.contains(&b) {
            let is_singular = self.remove_crease(edge);
            edge.into_iter().for_each(|end| self.add_crease([end, middle], is_singular));
        }
    }

    /// Removes a crease, and tells whether it was singular.
    fn remove_crease(&mut self, edge @ [a, b]: [usize; 2]) -> bool {
        self.vertices[a].creases.retain(|end| *end != b);
        self.vertices[b].creases.retain(|end| *end != a);
        self.singular.remove(&sorted(edge))
    }

    fn add_crease(&mut self, edge @ [a, b]: [usize; 2], is_singular: bool) {
        self.vertices[a].creases.push(b);
        self.vertices[b].creases.push(a);
        self.singular.extend(is_singular.then(|| sorted(edge)));
    }

    pub fn apply(&mut self, Change { old, new }: Change) {
        for triangle in old {
            for corner in self.triangles[triangle].take().into_iter().flatten() {
                self.vertices[corner].star.retain(|other| *other != triangle);
            }
        }
        for corners in new {
            corners.iter().for_each(|&corner| self.vertices[corner].star.push(self.triangles.len()));
            self.triangles.push(Some(corners));
        }
    }
}
