//! The cells of a space curve, and the graph that they give.

use rayon::prelude::*;
use rustc_hash::{FxHashMap, FxHashSet};
use zeroset_impls::{DoubleIntervals, Patch};
use zeroset_traits::{Guarantee, Inexact, Result};

use super::cell::{Cell, Point, ROUNDING, across, centroid};
use super::cone::Apex;
use super::frame::Frame;
use super::locus::pairs;
use super::patches::{CellPatch, determinant, has_no_zero, least, slope};
use super::sections::Sections;
use super::tree::{CONE_SIZE, Judge, Tree, Verdict};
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

impl Judge for Arcs<'_> {
    type Label = Label;

    fn judge(&self, cell: &Cell, patches: &[CellPatch]) -> Result<Verdict<Label>> {
        let inside: Vec<_> = (0..self.apexes.len()).filter(|&k| cell.contains(&self.apexes[k].unit)).collect();
        if let [apex] = inside[..] {
            let is_proved = self.apexes[apex].is_cone(cell)?;
            if is_proved || (!self.apexes[apex].is_provable() && cell.size() <= CONE_SIZE) {
                return Ok(Verdict::Known(Label::Cone { apex, is_proved }));
            }
        }
        for [f, g] in pairs(patches).filter(|_| inside.is_empty()) {
            match judge_pair(f, g)? {
                Verdict::Unknown => {}
                verdict => return Ok(verdict),
            }
        }
        Ok(Verdict::Unknown)
    }
}

/// Tests the combinations of `f` and `g` that are each nearly free of one coordinate. Any weights are sound.
fn judge_pair(f: &CellPatch, g: &CellPatch) -> Result<Verdict<Label>> {
    let [a, b] = [f, g].map(|patch| [0, 1, 2].map(|axis| slope(patch, axis).midpoint()));
    let tangent = [0, 1, 2].map(across).map(|[i, j]| (a[i] * b[j] - a[j] * b[i]).abs());
    let axis = (0..3).max_by(|&i, &j| tangent[i].total_cmp(&tangent[j])).unwrap_or(0);
    let (both, mut rows) = ([f.clone(), g.clone()], Vec::new());
    for free in across(axis) {
        let scale = a[free].abs().max(b[free].abs()).max(f64::MIN_POSITIVE);
        let combined = Patch::combination(&both, &[b[free], -a[free]].map(|w| DoubleIntervals.double(w / scale)))?;
        if has_no_zero(&combined) {
            return Ok(Verdict::Empty);
        }
        rows.push(across(axis).map(|along| slope(&combined, along)));
    }
    // By the mean value theorem, a map is injective on a rectangle if all mixtures of its Jacobians are regular.
    Ok(if least(determinant(rows[0], rows[1])) > 0.0 {
        Verdict::Known(Label::Monotone(axis))
    } else {
        Verdict::Unknown
    })
}

impl Arcs<'_> {
    /// Joins the points on the boundary of each cell, and adds the result to `graph`.
    pub fn connect(&self, tree: &Tree<Label>, graph: &mut CurveGraph) -> Result<()> {
        let leaves = tree.leaves();
        let crossings: Result<Vec<_>> = leaves.par_iter().map(|(cell, _)| self.sections.around(cell)).collect();
        let (mut indices, mut joined) = (FxHashMap::default(), FxHashSet::default());
        for ((cell, label), crossings) in leaves.into_iter().zip(crossings?) {
            let (mut points, mut guarantee) = (crossings.points, crossings.guarantee);
            if let Some(&Label::Monotone(axis)) = label {
                points.sort_by(|p, q| p[axis].total_cmp(&q[axis]));
                let is_tied = |pair: &[Point]| pair[1][axis] - pair[0][axis] <= 2.0 * ROUNDING;
                if points.len() % 2 == 1 || (points.len() > 2 && points.windows(2).any(is_tied)) {
                    guarantee = Guarantee::Numerical;
                }
            }
            let mut index = |point: &Point| {
                let is_outer = point.iter().any(|&x| x == 0.0 || x == 1.0);
                let kind = if is_outer { VertexKind::Boundary } else { VertexKind::Regular };
                *indices.entry(point.map(f64::to_bits)).or_insert_with(|| graph.push(self.frame.point(*point), kind))
            };
            let ends: Vec<_> = points.iter().map(&mut index).collect();
            let star = |graph: &mut CurveGraph, point: Point, kind| {
                let center = graph.push(point, kind);
                graph.edges.extend(ends.iter().map(|&end| [center, end]));
            };
            match label {
                Some(Label::Monotone(_)) if ends.len() % 2 == 0 => {
                    for (&[a, b], pair) in ends.as_chunks().0.iter().zip(points.chunks(2)) {
                        if joined.insert([a.min(b), a.max(b)]) {
                            graph.edges.push([a, b]);
                        } else {
                            // The second half of a loop in two cells.
                            let middle = graph.push(self.frame.point(centroid(pair)), VertexKind::Regular);
                            graph.edges.extend([[a, middle], [middle, b]]);
                        }
                    }
                }
                Some(&Label::Cone { apex, .. }) => star(graph, self.apexes[apex].point, VertexKind::Singular),
                _ => match self.apexes.iter().find(|apex| cell.contains(&apex.unit)) {
                    Some(apex) => star(graph, apex.point, VertexKind::Singular),
                    None if ends.is_empty() => {}
                    None => star(graph, self.frame.point(centroid(&points)), VertexKind::Regular),
                },
            }
            if matches!(label, None | Some(Label::Cone { is_proved: false, .. })) {
                guarantee = Guarantee::Numerical;
            }
            graph.undecided.extend((guarantee == Guarantee::Numerical).then(|| self.frame.sides(cell)));
            graph.guarantee = graph.guarantee.min(guarantee);
        }
        Ok(())
    }
}
