//! A curve as a graph of points.

use std::fmt;

use zeroset_impls::Rational;
use zeroset_traits::Guarantee;

use super::plane::shading::Shading;
use crate::algebra::algebraic::RealAlgebraic;
use crate::data::components::{component_labels, count_components};
use crate::data::decimal::counted;
use crate::data::region::{Region, Side, meet};

/// The most singular points that the summary lists.
const LISTED: usize = 50;

/// What a vertex is on its curve. Where several kinds apply, it has the first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum VertexKind {
    /// An open end: the arc comes up to this point, at which a denominator vanishes or a condition fails, and lacks it. Each arc that does so
    /// has an end of its own.
    Excluded,
    /// A singular point of the square-free part: a crossing, a cusp, an isolated point.
    Singular,
    /// A point where the curve meets the boundary of the box, or the end of an unbounded branch.
    Boundary,
    /// A smooth point at which the method stopped because the tangent is orthogonal to an axis.
    Critical,
    /// Any other point.
    Regular,
}

/// A point of a curve.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Vertex {
    /// One rounded coordinate for each variable. Distinct vertices may round alike.
    pub point: Vec<f64>,
    /// What the point is on the curve.
    pub kind: VertexKind,
    /// The coordinates that are known exactly; it may be empty if none is. One at an end of the box always is, and an
    /// edge lies in a face of the box just if its ends do. An edge between two wholly exact points is straight.
    pub(crate) exact: Vec<Option<RealAlgebraic>>,
}

impl Vertex {
    /// Whether the coordinate `axis` is known to be `value`.
    pub(crate) fn lies_at(&self, axis: usize, value: &Rational) -> bool {
        self.exact.get(axis).and_then(|x| x.as_ref()?.as_rational()) == Some(value)
    }
}

/// A graph with the topology of a real curve, in any number of coordinates.
///
/// It displays as a summary: components, loops and singular points.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct CurveGraph {
    /// The names of the coordinates.
    pub variables: Vec<String>,
    /// What the topology rests on.
    pub guarantee: Guarantee,
    /// The ends of each side of the box; without one, of a box that shows every feature of the curve.
    pub bounds: Vec<[f64; 2]>,
    /// Points of the curve.
    pub vertices: Vec<Vertex>,
    /// Smooth arcs, as the indices of their ends.
    pub edges: Vec<[usize; 2]>,
    /// The cells in which the size limit ended a subdivision without a proof.
    pub undecided: Vec<Vec<Side>>,
    /// What a picture shows in the place of the graph, if there are inequalities.
    pub(crate) shading: Option<Shading>,
}

impl CurveGraph {
    pub(crate) fn new(variables: &[String], bounds: Vec<[f64; 2]>, guarantee: Guarantee) -> Self {
        let (vertices, edges, undecided) = Default::default();
        Self { variables: variables.to_vec(), guarantee, bounds, vertices, edges, undecided, shading: None }
    }

    /// Adds a vertex and returns its index.
    pub(crate) fn push(&mut self, point: impl Into<Vec<f64>>, kind: VertexKind) -> usize {
        self.push_exact(point, Vec::new(), kind)
    }

    /// The same for a vertex with some `exact` coordinates.
    pub(crate) fn push_exact(
        &mut self,
        point: impl Into<Vec<f64>>,
        exact: Vec<Option<RealAlgebraic>>,
        kind: VertexKind,
    ) -> usize {
        self.vertices.push(Vertex { point: point.into(), kind, exact });
        self.vertices.len() - 1
    }

    /// Drops the components that lie outside `region`. That none meets its boundary has the guarantee `apart`.
    pub(crate) fn keep_within(&mut self, region: &Region, apart: Guarantee) {
        self.bounds = region.bounds();
        let (kept, is_clear) =
            kept_within(&self.component_labels(), &|vertex| &self.vertices[vertex].point, &self.bounds);
        self.retain(&kept);
        let was_decided = self.undecided.is_empty();
        self.undecided.retain(|cell| meet(cell, region.sides()));
        // The cells outside may have hidden a weaker guarantee than a proof of those inside.
        let own = if !was_decided && self.undecided.is_empty() { Guarantee::Probable } else { self.guarantee };
        self.guarantee = own.min(apart);
        if !is_clear {
            self.leave_undecided(region.sides().to_vec());
        }
    }

    /// Notes that the topology in `cell` is a guess.
    pub(crate) fn leave_undecided(&mut self, cell: Vec<Side>) {
        self.undecided.push(cell);
        self.guarantee = Guarantee::Numerical;
    }

    /// Gives each edge at an excluded vertex its own copy of it, and drops the original.
    pub(crate) fn part_at_excluded(&mut self) {
        let mut kept: Vec<_> = self.vertices.iter().map(|vertex| vertex.kind != VertexKind::Excluded).collect();
        for end in self.edges.iter_mut().flatten().filter(|end| !kept[**end]) {
            self.vertices.push(self.vertices[*end].clone());
            *end = self.vertices.len() - 1;
        }
        kept.resize(self.vertices.len(), true);
        self.retain(&kept);
    }

    /// Drops the vertices that are not `kept`, and their edges.
    pub(crate) fn retain(&mut self, kept: &[bool]) {
        let places = retained(&mut self.vertices, kept);
        self.edges = self.edges.iter().filter_map(|&[a, b]| Some([places[a]?, places[b]?])).collect();
    }

    /// The number of edges at each vertex: at a singular point, its half-branches.
    pub fn valences(&self) -> Vec<usize> {
        let mut valences = vec![0; self.vertices.len()];
        self.edges.iter().flatten().for_each(|&end| valences[end] += 1);
        valences
    }

    /// The number of connected components, isolated points included.
    pub fn components(&self) -> usize {
        count_components(&self.component_labels())
    }

    pub(crate) fn component_labels(&self) -> Vec<usize> {
        component_labels(self.vertices.len(), self.edges.iter().copied())
    }

    /// The number of independent cycles: in the plane, of bounded regions.
    pub fn loops(&self) -> usize {
        self.edges.len() + self.components() - self.vertices.len()
    }

    /// The singular points, each with its number of half-branches.
    pub fn singular_points(&self) -> Vec<(&Vertex, usize)> {
        self.vertices.iter().zip(self.valences()).filter(|(vertex, _)| vertex.kind == VertexKind::Singular).collect()
    }

    /// The longest paths that pass through smooth points only, as indices of vertices. Each edge is in one of them,
    /// and a closed one ends with its first vertex.
    pub fn arcs(&self) -> Vec<Vec<usize>> {
        let mut around = vec![Vec::new(); self.vertices.len()];
        for (edge, &[a, b]) in self.edges.iter().enumerate() {
            around[a].push((edge, b));
            around[b].push((edge, a));
        }
        let passes = |&vertex: &usize| around[vertex].len() == 2 && self.vertices[vertex].kind != VertexKind::Singular;
        let (inner, ends): (Vec<_>, Vec<_>) = (0..around.len()).partition(passes);
        let (mut used, mut arcs) = (vec![false; self.edges.len()], Vec::new());
        for start in ends.into_iter().chain(inner) {
            for &first in &around[start] {
                let (mut arc, mut step) = (vec![start], Some(first).filter(|&(edge, _)| !used[edge]));
                while let Some((edge, vertex)) = step {
                    used[edge] = true;
                    arc.push(vertex);
                    step = around[vertex].iter().copied().find(|&(edge, _)| !used[edge] && passes(&vertex));
                }
                arcs.extend((arc.len() > 1).then_some(arc));
            }
        }
        arcs
    }
}

/// Drops the `vertices` that are not `kept`, and gives the new index of each.
pub(crate) fn retained<T>(vertices: &mut Vec<T>, kept: &[bool]) -> Vec<Option<usize>> {
    let (mut flags, mut next) = (kept.iter(), 0..);
    vertices.retain(|_| flags.next() == Some(&true));
    kept.iter().map(|is_kept| is_kept.then(|| next.next()).flatten()).collect()
}

/// For each vertex, whether its component, given by its `labels`, lies within `bounds`, whose boundary it misses.
/// The flag is false if rounding has put a whole component on that boundary, so that its side is a guess.
pub(crate) fn kept_within<'a>(
    labels: &[usize],
    point: &dyn Fn(usize) -> &'a [f64],
    bounds: &[[f64; 2]],
) -> (Vec<bool>, bool) {
    let (mut is_inside, mut is_outside) = (vec![false; labels.len()], vec![false; labels.len()]);
    for (vertex, &label) in labels.iter().enumerate() {
        // Each rounding may have gone either way.
        let axes = || point(vertex).iter().zip(bounds);
        is_inside[label] |= axes().all(|(&x, [lower, upper])| lower.next_up() < x && x < upper.next_down());
        is_outside[label] |= axes().any(|(&x, [lower, upper])| x < lower.next_down() || upper.next_up() < x);
    }
    let kept = labels.iter().map(|&label| is_inside[label] || !is_outside[label]).collect();
    (kept, labels.iter().all(|&label| is_inside[label] != is_outside[label]))
}

/// How a summary begins whose counts rest on the guesses in `undecided` cells.
pub(crate) fn caveat(undecided: &[Vec<Side>]) -> &'static str {
    if undecided.is_empty() { "" } else { "a guess: " }
}

/// `value` to ten significant digits, without trailing zeros.
pub(crate) fn short(value: f64) -> String {
    let rounded = format!("{value:.9e}").parse().unwrap_or(value) + 0.0;
    if rounded == 0.0 || (1e-5..1e10).contains(&rounded.abs()) { rounded.to_string() } else { format!("{rounded:e}") }
}

impl fmt::Display for VertexKind {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(match self {
            Self::Excluded => "excluded",
            Self::Singular => "singular",
            Self::Boundary => "boundary",
            Self::Critical => "critical",
            Self::Regular => "regular",
        })
    }
}

impl fmt::Display for CurveGraph {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let singular = self.singular_points();
        if self.vertices.is_empty() {
            write!(out, "{}no real point ({})", caveat(&self.undecided), self.guarantee)?;
        } else {
            let counts = [(self.components(), "component"), (self.loops(), "loop"), (singular.len(), "singular point")];
            write!(
                out,
                "{}{} ({})",
                caveat(&self.undecided),
                counts.map(|(count, noun)| counted(count, noun)).join(", "),
                self.guarantee
            )?;
        }
        let open_ends = self.vertices.iter().filter(|vertex| vertex.kind == VertexKind::Excluded).count();
        if open_ends > 0 {
            write!(
                out,
                "\nthe curve has {} where a denominator vanishes or a condition fails",
                counted(open_ends, "open end")
            )?;
        }
        if !self.undecided.is_empty() {
            write!(out, "\nthe topology is not proved in {}", counted(self.undecided.len(), "cell"))?;
        }
        if singular.is_empty() {
            return Ok(());
        }
        let row = |&(vertex, branches): &(&Vertex, usize)| -> Vec<_> {
            vertex.point.iter().map(|&x| short(x)).chain([branches.to_string()]).collect()
        };
        let head = self.variables.iter().cloned().chain(["half-branches".to_owned()]).collect();
        let rows: Vec<Vec<_>> = std::iter::once(head).chain(singular.iter().take(LISTED).map(row)).collect();
        let width = |column: usize| rows.iter().map(|row| row[column].chars().count()).max().unwrap_or(0);
        writeln!(out)?;
        for row in &rows {
            writeln!(out)?;
            row.iter().enumerate().try_for_each(|(column, cell)| write!(out, "  {cell:>0$}", width(column)))?;
        }
        if singular.len() > LISTED { write!(out, "\n  and {} more", singular.len() - LISTED) } else { Ok(()) }
    }
}
