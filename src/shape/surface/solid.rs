//! The boundary of the solid in which the equation is negative: the surface, and a cap on each face of the box.
//!
//! The rim of a cap consists of the open edges of the mesh on that face, and of the parts of the face's own sides
//! between them. A line that sweeps the face then cuts the cap into triangles (de Berg et al., *Computational Geometry*,
//! chapter 3), with no new vertex but the corners of the box.

use std::cmp::Ordering;
use std::collections::BTreeMap;

use zeroset_impls::{Rational, Sorting};
use zeroset_traits::{Error, Result};

use super::Mesh;
use crate::shape::space::cell::across;
use crate::shape::space::locus::Equation;
use crate::shape::space::patches::exact;

/// The ends of an edge, which has its triangle or its cap on the left.
type Edge = [usize; 2];

impl Mesh {
    /// Adds the caps for the equation `f`, whose surface crosses the boundary of the box cleanly.
    pub(super) fn close(&mut self, f: &Equation) -> Result<()> {
        // A lone curve or point bounds nothing.
        let (edges, mut is_used) = (self.edges(), vec![false; self.vertices.len()]);
        self.triangles.iter().flatten().for_each(|&vertex| is_used[vertex] = true);
        self.singular_edges.retain(|&[a, b]| edges[&[a.min(b), a.max(b)]] > 0);
        self.retain(&is_used);
        let (bounds, missing) = (self.region.bounds(), self.missing_edges());
        // The corner with number k is at the upper end of each axis whose bit is set.
        let corners = [0, 1, 2, 3, 4, 5, 6, 7].map(|k: usize| {
            let end =
                |(axis, side): (usize, &crate::data::region::Side)| [&side.lower, &side.upper][k >> axis & 1].clone();
            let corner: Vec<Rational> = self.region.sides().iter().enumerate().map(end).collect();
            f.evaluate(&corner).is_negative().then(|| {
                self.vertices.push([0, 1, 2].map(|axis| bounds[axis][k >> axis & 1]));
                self.vertices.len() - 1
            })
        });
        for (normal, end) in (0..3).flat_map(|normal| [(normal, 0), (normal, 1)]) {
            // Seen from outside, these axes are counterclockwise.
            let (u, v) = (across(normal)[1 - end], across(normal)[end]);
            let place = |vertex: usize| [self.vertices[vertex][u] + 0.0, self.vertices[vertex][v] + 0.0];
            let is_on_face =
                |edge: &&Edge| edge.iter().all(|&vertex| self.vertices[vertex][normal] == bounds[normal][end]);
            let mut rim: Vec<_> = missing.iter().filter(is_on_face).copied().collect();
            let around =
                [[0, 0], [1, 0], [1, 1], [0, 1]].map(|[a, b]: [usize; 2]| corners[end << normal | a << u | b << v]);
            rim.extend(along_sides(&rim, around, [bounds[u], bounds[v]], &place));
            let triangles = triangulated(&rim, &place);
            self.triangles.extend(triangles);
        }
        if self.missing_edges().is_empty() {
            return Ok(());
        }
        Err(Error::undecided(
            "the mesh cannot be closed, as its edges cross on a face of the box; raise the resolution",
        ))
    }

    /// The reverse of each side of a triangle that no other triangle has.
    fn missing_edges(&self) -> Vec<Edge> {
        let mut surplus = BTreeMap::<Edge, i32>::new();
        for [a, b] in self.triangles.iter().flat_map(|&[a, b, c]| [[a, b], [b, c], [c, a]]) {
            *surplus.entry([a.min(b), a.max(b)]).or_default() += if a < b { 1 } else { -1 };
        }
        let open = surplus.into_iter().filter(|&(_, count)| count != 0);
        open.map(|([a, b], count)| if count > 0 { [b, a] } else { [a, b] }).collect()
    }
}

/// The edges along the sides of a face that join the open ends of `rim`, counterclockwise. `corners` are the vertices at
/// the corners that lie in the solid, from the lower left one on.
fn along_sides(
    rim: &[Edge],
    corners: [Option<usize>; 4],
    bounds: [[f64; 2]; 2],
    place: &dyn Fn(usize) -> [f64; 2],
) -> Vec<Edge> {
    let mut edges = Vec::new();
    for (side, (along, level)) in
        [(0, bounds[1][0]), (1, bounds[0][1]), (0, bounds[1][1]), (1, bounds[0][0])].into_iter().enumerate()
    {
        let mut stops: Vec<_> =
            rim.iter().flatten().copied().filter(|&vertex| place(vertex)[1 - along] == level).collect();
        stops.order_by(|&a, &b| place(a)[along].total_cmp(&place(b)[along]));
        if side >= 2 {
            stops.reverse();
        }
        // The side enters or leaves the solid at each stop.
        let ends: Vec<_> = corners[side].into_iter().chain(stops).chain(corners[(side + 1) % 4]).collect();
        edges.extend(ends.as_chunks::<2>().0);
    }
    edges
}

/// `Greater` if the way from `a` over `b` to `c` turns left. Only a close call is computed exactly.
fn turn([a, b, c]: [[f64; 2]; 3]) -> Ordering {
    let (left, right) = ((b[0] - a[0]) * (c[1] - a[1]), (b[1] - a[1]) * (c[0] - a[0]));
    if (left - right).abs() > 8.0 * f64::EPSILON * (left.abs() + right.abs()) {
        return left.total_cmp(&right);
    }
    let from_a = |p: [f64; 2], axis: usize| exact(p[axis]) - exact(a[axis]);
    (from_a(b, 0) * from_a(c, 1)).cmp(&(from_a(b, 1) * from_a(c, 0)))
}

/// An edge that the sweep line crosses, from its left to its right end.
struct Crossed {
    ends: Edge,
    /// If the cap lies above it: the vertices behind the line that still lack triangles, from this edge to the next.
    chain: Option<Vec<usize>>,
}

/// Counterclockwise triangles that fill what lies on the left of the closed paths in `rim`.
fn triangulated(rim: &[Edge], place: &dyn Fn(usize) -> [f64; 2]) -> Vec<[usize; 3]> {
    let order = |a: usize, b: usize| place(a).partial_cmp(&place(b)).unwrap_or(Ordering::Equal).then(a.cmp(&b));
    let turn = |a: usize, b: usize, c: usize| turn([a, b, c].map(place));
    let mut starting = BTreeMap::<usize, Vec<(usize, bool)>>::new();
    for &[a, b] in rim {
        let (left, right) = if order(a, b).is_lt() { (a, b) } else { (b, a) };
        starting.entry(left).or_default().push((right, left == a));
        starting.entry(right).or_default();
    }
    let mut events: Vec<_> = starting.into_iter().collect();
    events.order_by(|a, b| order(a.0, b.0));

    let (mut crossed, mut triangles) = (Vec::<Crossed>::new(), Vec::new());
    // Adds `vertex` to the upper end of a chain, or to the lower end of a reversed one, and cuts off the ears that it sees.
    let mut extend = |chain: &mut Vec<usize>, vertex: usize, is_upper: bool| {
        while let [.., a, b] = chain[..]
            && turn(a, b, vertex) == if is_upper { Ordering::Less } else { Ordering::Greater }
        {
            triangles.push(if is_upper { [a, vertex, b] } else { [a, b, vertex] });
            chain.pop();
        }
        chain.push(vertex);
    };
    for (vertex, mut edges) in events {
        let first =
            crossed.partition_point(|edge| edge.ends[1] != vertex && turn(edge.ends[0], edge.ends[1], vertex).is_gt());
        let count = crossed[first..].iter().take_while(|edge| edge.ends[1] == vertex).count();
        let mut chains: Vec<_> = crossed.drain(first..first + count).map(|edge| edge.chain).collect();
        let mut below = first.checked_sub(1).and_then(|index| crossed[index].chain.as_mut());
        // A vertex amid the cap parts the chain at its rightmost vertex.
        let mut above = chains.pop().unwrap_or_else(|| {
            let chain = below.as_mut()?;
            let rightmost = (0..chain.len()).max_by(|&i, &j| order(chain[i], chain[j]))?;
            let upper = chain[rightmost..].to_vec();
            chain.truncate(rightmost + 1);
            Some(upper)
        });
        chains.iter_mut().flatten().chain(below.as_deref_mut()).for_each(|chain| extend(chain, vertex, true));
        if let Some(chain) = &mut above {
            chain.reverse();
            extend(chain, vertex, false);
            chain.reverse();
        }
        if let (true, Some(below), Some(above)) = (edges.is_empty(), below, &above) {
            below.extend(&above[1..]);
        }
        edges.order_by(|a, b| turn(vertex, b.0, a.0));
        let last = edges.len().saturating_sub(1);
        let new = edges.iter().enumerate().map(|(index, &(right, has_cap_above))| Crossed {
            ends: [vertex, right],
            chain: if index == last { above.take() } else { has_cap_above.then(|| vec![vertex]) },
        });
        crossed.splice(first..first, new.collect::<Vec<_>>());
    }
    triangles
}
