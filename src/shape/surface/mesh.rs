//! A surface as triangles.

use std::fmt;

use rustc_hash::FxHashMap;
use zeroset_traits::Guarantee;

use crate::data::components::{component_labels, count_components};
use crate::data::decimal::counted;
use crate::data::region::{Region, Side, meet};
use crate::shape::graph::{caveat, kept_within, retained, short};

/// The most singular points that the summary lists.
const LISTED: usize = 100;

/// A simplicial complex with the topology of a real surface in a box.
///
/// It displays as a summary: components, Euler characteristic and singular points.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Mesh {
    /// The names of the coordinates.
    pub variables: Vec<String>,
    /// `Proved` if the complex is homeomorphic to the surface in `region`; `Numerical` if any cell is `undecided`.
    pub guarantee: Guarantee,
    /// The box: the one that was asked for, unless `is_widened`.
    pub region: Region,
    /// Whether each face was moved out by less than a millionth of the side; unless the margins are `undecided`, by too
    /// little to add anything. That happens if the surface does not cross the boundary cleanly, and is a solid or
    /// beyond the exact method.
    pub is_widened: bool,
    /// Rounded points. Distinct vertices may round alike.
    pub vertices: Vec<[f64; 3]>,
    /// Indices of vertices, counterclockwise as seen from where the equation is positive.
    pub triangles: Vec<[usize; 3]>,
    /// The vertices that are isolated singular points.
    pub singular_points: Vec<usize>,
    /// The singular curves, as the ends of their edges. Those that bound no triangle are one-dimensional parts.
    pub singular_edges: Vec<[usize; 2]>,
    /// The curves along which the surface touches the box from outside. They bound no triangle.
    pub touching_edges: Vec<[usize; 2]>,
    /// The cells in which the topology is not proved.
    pub undecided: Vec<Vec<Side>>,
}

impl Mesh {
    pub(super) fn empty(variables: &[String], region: Region) -> Self {
        let (vertices, triangles, singular_points, singular_edges, undecided) = Default::default();
        let (variables, guarantee) = (variables.to_vec(), Guarantee::Proved);
        Self {
            variables,
            guarantee,
            region,
            is_widened: false,
            vertices,
            triangles,
            singular_points,
            singular_edges,
            touching_edges: Vec::new(),
            undecided,
        }
    }

    /// The components that lie in `region`, whose boundary none meets.
    pub(super) fn within(mut self, region: Region) -> Self {
        let (kept, is_clear) =
            kept_within(&self.component_labels(), &|vertex| &self.vertices[vertex], &region.bounds());
        self.retain(&kept);
        self.undecided.retain(|cell| meet(cell, region.sides()));
        self.undecided.extend((!is_clear).then(|| region.sides().to_vec()));
        let guarantee = if self.undecided.is_empty() { Guarantee::Proved } else { Guarantee::Numerical };
        Self { guarantee, region, ..self }
    }

    /// Drops the vertices that are not `kept`, and all that has one of them.
    pub(super) fn retain(&mut self, kept: &[bool]) {
        let places = retained(&mut self.vertices, kept);
        self.triangles =
            self.triangles.iter().filter_map(|&[a, b, c]| Some([places[a]?, places[b]?, places[c]?])).collect();
        self.singular_points = self.singular_points.iter().filter_map(|&vertex| places[vertex]).collect();
        for edges in [&mut self.singular_edges, &mut self.touching_edges] {
            *edges = edges.iter().filter_map(|&[a, b]| Some([places[a]?, places[b]?])).collect();
        }
    }

    /// The edges that need not bound a triangle.
    pub(super) fn curves(&self) -> impl Iterator<Item = &[usize; 2]> + Clone {
        self.singular_edges.iter().chain(&self.touching_edges)
    }

    /// For each vertex, the least one of its component.
    pub(super) fn component_labels(&self) -> Vec<usize> {
        let sides = self.triangles.iter().flat_map(|&[a, b, c]| [[a, b], [b, c]]);
        component_labels(self.vertices.len(), sides.chain(self.curves().copied()))
    }

    /// Each edge, lower index first, with the number of its triangles.
    pub(super) fn edges(&self) -> FxHashMap<[usize; 2], usize> {
        let sorted = |[a, b]: [usize; 2]| [a.min(b), a.max(b)];
        let mut edges: FxHashMap<_, _> = self.curves().map(|&edge| (sorted(edge), 0)).collect();
        for edge in self.triangles.iter().flat_map(|&[a, b, c]| [[a, b], [b, c], [c, a]]) {
            *edges.entry(sorted(edge)).or_default() += 1;
        }
        edges
    }

    /// The number of connected components, lone curves and points included.
    pub fn components(&self) -> usize {
        count_components(&self.component_labels())
    }

    /// Vertices less edges plus triangles: `2 - 2g` for a closed smooth surface of genus `g`.
    pub fn euler_characteristic(&self) -> i64 {
        (self.vertices.len() + self.triangles.len()) as i64 - self.edges().len() as i64
    }

    /// Whether there are triangles, and each edge has exactly two.
    pub fn is_watertight(&self) -> bool {
        !self.triangles.is_empty() && self.edges().values().all(|&triangles| triangles == 2)
    }
}

impl fmt::Display for Mesh {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.vertices.is_empty() {
            let place = if self.undecided.is_empty() { "in the box" } else { "found" };
            write!(out, "no real point {place} ({})", self.guarantee)?;
        } else {
            let curves = if self.singular_edges.is_empty() { "" } else { ", singular along curves" };
            let (components, euler) = (counted(self.components(), "component"), self.euler_characteristic());
            let points = counted(self.singular_points.len(), "isolated singular point");
            let caveat = caveat(&self.undecided);
            writeln!(out, "{caveat}{components}, Euler characteristic {euler}, {points}{curves} ({})", self.guarantee)?;
            let closed = if self.is_watertight() { ", watertight" } else { "" };
            write!(out, "the mesh has {}{closed}", counted(self.triangles.len(), "triangle"))?;
        }
        if self.is_widened {
            write!(
                out,
                "\nthe box was widened by under a millionth, since the surface does not cross its boundary cleanly"
            )?;
        }
        if !self.undecided.is_empty() {
            let cells = counted(self.undecided.len(), "cell");
            write!(out, "\nthe topology is not proved in {cells}, which the JSON format lists")?;
        }
        if self.singular_points.is_empty() {
            return Ok(());
        }
        let points = self.singular_points.iter().take(LISTED).map(|&vertex| self.vertices[vertex].map(short).into());
        let rows: Vec<Vec<_>> = std::iter::once(self.variables.clone()).chain(points).collect();
        let width = rows.iter().flatten().map(|cell| cell.chars().count()).max().unwrap_or(0);
        writeln!(out)?;
        for row in &rows {
            write!(out, "\n{}", row.iter().map(|cell| format!("  {cell:>width$}")).collect::<String>())?;
        }
        let more = self.singular_points.len().saturating_sub(LISTED);
        if more > 0 { write!(out, "\n  and {more} more") } else { Ok(()) }
    }
}
