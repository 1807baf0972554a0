//! The cells of a space curve, and the graph that they give.

use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};
use zeroset_impls::{Sorting, parallel};
use zeroset_traits::{Context, Guarantee, Result};

use super::cell::{Cell, Cuboid};
use super::cone::Apex;
use super::frame::Frame;
use super::locus::{Equation, pairs};
use super::patches::CellPatch;
use super::regularity::in_space;
use super::sections::{Crossing, Crossings, Sections};
use super::tree::{CONE_SIZE, Tree, Verdict};
use crate::shape::plane::equation::middle;
use crate::shape::{CurveGraph, VertexKind};

pub(super) enum Label {
    /// Each plane across this axis has at most one point of the curve in the cell, and the curve crosses it.
    Monotone(usize),
    /// The cone from a singular point, by its index.
    Cone { apex: usize, is_proved: bool },
}

/// A curve in the unit cube.
pub(super) struct Arcs<'a> {
    pub frame: Frame,
    pub sections: Sections<'a>,
    pub apexes: Vec<Apex>,
}

impl<'a> Arcs<'a> {
    /// The curve of `equations` in `frame`, of which no singular point is known yet.
    pub fn new(frame: Frame, equations: &[Equation], context: &'a Context) -> Self {
        let sections = Sections::new(equations.iter().map(|f| frame.pull_back(f)).collect(), context);
        Self { frame, sections, apexes: Vec::new() }
    }

    /// The criterion for a cell in space.
    pub fn classify(&self, cell: &Cell, patches: &[CellPatch]) -> Result<Verdict<Label>> {
        let inside: Vec<_> = (0..self.apexes.len()).filter(|&k| cell.contains(&self.apexes[k].unit)).collect();
        if let [apex] = inside[..] {
            let is_proved = self.apexes[apex].is_cone(cell)?;
            if is_proved || (!self.apexes[apex].is_provable() && cell.size() <= CONE_SIZE) {
                return Ok(Verdict::Known(Label::Cone { apex, is_proved }));
            }
        }
        for [f, g] in pairs(patches).filter(|_| inside.is_empty()) {
            match in_space(f, g)? {
                Verdict::Unknown => {}
                verdict => return Ok(verdict.map(Label::Monotone)),
            }
        }
        Ok(Verdict::Unknown)
    }

    /// Joins the points on the boundary of each cell, and adds the result to `graph`.
    pub fn connect<C: Cuboid>(&self, tree: &Tree<Label, C>, graph: &mut CurveGraph) -> Result<()> {
        let leaves = tree.leaves();
        let crossings: Result<Vec<_>> = parallel::try_map(leaves.iter(), |&(cell, _)| self.sections.around(cell));
        // The crossings stay alive, so their addresses name them.
        let (mut all, mut indices, mut joined) = (crossings?, FxHashMap::default(), FxHashSet::default());
        for ((cell, label), crossings) in leaves.into_iter().zip(&mut all) {
            if let Some(&Label::Monotone(axis)) = label {
                crossings.points.order_by(|p, q| p.sides[axis].lower.cmp(&q.sides[axis].lower));
            }
            let mut index = |p: &Arc<Crossing>| *indices.entry(Arc::as_ptr(p)).or_insert_with(|| self.add(p, graph));
            let ends: Vec<_> = crossings.points.iter().map(&mut index).collect();
            let star = |graph: &mut CurveGraph, point: Vec<f64>, kind| {
                let center = graph.push(point, kind);
                graph.edges.extend(ends.iter().map(|&end| [center, end]));
            };
            let guarantee = match label {
                Some(&Label::Monotone(axis)) => self.follow(cell, axis, (crossings, &ends), &mut joined, graph)?,
                Some(&Label::Cone { apex, is_proved }) => {
                    star(graph, self.apexes[apex].point.into(), VertexKind::Singular);
                    if is_proved { crossings.guarantee } else { Guarantee::Numerical }
                }
                None => {
                    match self.apexes.iter().find(|apex| cell.holds(&apex.unit)) {
                        Some(apex) => star(graph, apex.point.into(), VertexKind::Singular),
                        None if ends.is_empty() => {}
                        None => star(graph, self.mean(&crossings.points), VertexKind::Regular),
                    }
                    Guarantee::Numerical
                }
            };
            graph.undecided.extend((guarantee == Guarantee::Numerical).then(|| self.frame.sides(cell)));
            graph.guarantee = graph.guarantee.min(guarantee);
        }
        Ok(())
    }

    /// Adds the arcs in a cell that is monotone along `axis`, and tells what they rest on. `ends` are the vertices of
    /// the crossings, which are in order along the axis. `joined` has the pairs of vertices that have an edge so far.
    ///
    /// Between two neighbours, the curve is in the cell all the way or not at all. If it crosses the boundary at every
    /// point, the two alternate. Otherwise a plane halfway tells.
    fn follow(
        &self,
        cell: &impl Cuboid,
        axis: usize,
        (crossings, ends): (&Crossings, &[usize]),
        joined: &mut FxHashSet<[usize; 2]>,
        graph: &mut CurveGraph,
    ) -> Result<Guarantee> {
        let (alternates, mut guarantee) = (crossings.is_transversal && ends.len() % 2 == 0, crossings.guarantee);
        for (place, (points, ends)) in crossings.points.windows(2).zip(ends.windows(2)).enumerate() {
            let ([p, q], [a, b]) = ([&points[0], &points[1]], [ends[0], ends[1]]);
            let (start, end) = (&p.sides[axis].upper, &q.sides[axis].lower);
            if start >= end && !(alternates && crossings.points.len() == 2) {
                guarantee = Guarantee::Numerical;
            }
            if alternates && place % 2 == 1 {
                continue;
            }
            // An arc needs a vertex inside if it returns to a face of the box, or is the second half of a loop.
            let returns = (0..p.sides.len()).any(|k| p.is_on_face(k) && p.sides[k] == q.sides[k]);
            if alternates && !returns && joined.insert([a.min(b), a.max(b)]) {
                graph.edges.push([a, b]);
                continue;
            }
            let halfway = (start < end).then(|| self.sections.across(cell, axis, &middle(start, end))).transpose()?;
            guarantee = halfway.iter().fold(guarantee, |weakest, found| weakest.min(found.guarantee));
            let inner = match halfway.as_ref().map(|found| found.points.first()) {
                Some(Some(point)) => self.add(point, graph),
                Some(None) if !alternates => continue,
                _ => graph.push(self.mean(points), VertexKind::Regular),
            };
            graph.edges.extend([[a, inner], [inner, b]]);
        }
        Ok(guarantee)
    }

    /// Adds the vertex of a crossing.
    fn add(&self, crossing: &Crossing, graph: &mut CurveGraph) -> usize {
        let point = self.frame.coordinates(&crossing.point);
        if !(0..point.len()).any(|axis| crossing.is_on_face(axis)) {
            return graph.push(point, VertexKind::Regular);
        }
        let sides = self.frame.enclose(&crossing.sides).into_iter().enumerate();
        let exact = sides.map(|(axis, side)| crossing.is_on_face(axis).then(|| side.lower.into()));
        graph.push_exact(point, exact.collect(), VertexKind::Boundary)
    }

    /// The mean of some crossings, in the user's coordinates.
    fn mean(&self, points: &[Arc<Crossing>]) -> Vec<f64> {
        let mean = |axis: usize| points.iter().map(|p| p.point[axis]).sum::<f64>() / points.len() as f64;
        self.frame.coordinates(&(0..self.frame.dimension()).map(mean).collect::<Vec<_>>())
    }
}
