//! The cells of a space curve, and the graph that they give.

use rustc_hash::{FxHashMap, FxHashSet};
use zeroset_impls::{Sorting, parallel};
use zeroset_traits::{Guarantee, Result};

use super::cell::{Cell, Cuboid, ROUNDING};
use super::cone::Apex;
use super::frame::Frame;
use super::locus::pairs;
use super::patches::CellPatch;
use super::regularity::in_space;
use super::sections::Sections;
use super::tree::{CONE_SIZE, Tree, Verdict};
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

impl Arcs<'_> {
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
        let (mut indices, mut joined) = (FxHashMap::default(), FxHashSet::default());
        for ((cell, label), crossings) in leaves.into_iter().zip(crossings?) {
            let (mut points, mut guarantee) = (crossings.points, crossings.guarantee);
            if let Some(&Label::Monotone(axis)) = label {
                points.order_by(|p, q| p[axis].total_cmp(&q[axis]));
                let is_tied = |pair: &[Vec<f64>]| pair[1][axis] - pair[0][axis] <= 2.0 * ROUNDING;
                if points.len() % 2 == 1 || (points.len() > 2 && points.windows(2).any(is_tied)) {
                    guarantee = Guarantee::Numerical;
                }
            }
            let mut index = |point: &Vec<f64>| {
                let is_outer = point.iter().any(|&x| x == 0.0 || x == 1.0);
                let kind = if is_outer { VertexKind::Boundary } else { VertexKind::Regular };
                let key: Vec<_> = point.iter().map(|x| x.to_bits()).collect();
                *indices.entry(key).or_insert_with(|| graph.push(self.frame.coordinates(point), kind))
            };
            let ends: Vec<_> = points.iter().map(&mut index).collect();
            let star = |graph: &mut CurveGraph, point: Vec<f64>, kind| {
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
                            let middle = graph.push(self.mean(pair), VertexKind::Regular);
                            graph.edges.extend([[a, middle], [middle, b]]);
                        }
                    }
                }
                Some(&Label::Cone { apex, .. }) => star(graph, self.apexes[apex].point.into(), VertexKind::Singular),
                _ => match self.apexes.iter().find(|apex| cell.holds(&apex.unit)) {
                    Some(apex) => star(graph, apex.point.into(), VertexKind::Singular),
                    None if ends.is_empty() => {}
                    None => star(graph, self.mean(&points), VertexKind::Regular),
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

    /// The mean of points of the unit cube, in the user's coordinates.
    fn mean(&self, points: &[Vec<f64>]) -> Vec<f64> {
        let mean = |axis: usize| points.iter().map(|point| point[axis]).sum::<f64>() / points.len() as f64;
        self.frame.coordinates(&(0..self.frame.dimension()).map(mean).collect::<Vec<_>>())
    }
}
