//! From the sections on the walls of each cell to triangles.

use rustc_hash::{FxHashMap, FxHashSet};
use zeroset_impls::parallel;
use zeroset_traits::{Guarantee, Result};

use super::Mesh;
use super::cells::{Label, Singularities};
use super::faces::{SurfacePoint, Tracer};
use super::walls::walls;
use crate::shape::space::cell::{Cell, Point, centroid};
use crate::shape::space::frame::Frame;
use crate::shape::space::tree::Tree;

/// So many walls are traced side by side, between two reports of progress.
const BATCH: usize = 4096;

/// The section of the surface with the boundary of a cell, as vertices of the mesh.
#[derive(Default)]
struct Link {
    /// Counterclockwise around the surface in the cell, as seen from its positive side.
    segments: Vec<[usize; 2]>,
    /// The points of the singular curve.
    singular: Vec<usize>,
    is_doubtful: bool,
}

pub(super) struct Triangulation<'a> {
    tracer: &'a Tracer<'a>,
    singularities: &'a Singularities<'a>,
    frame: &'a Frame,
    /// The vertices of the mesh in the unit cube.
    units: Vec<Point>,
    mesh: Mesh,
}

impl<'a> Triangulation<'a> {
    /// The mesh of the surface in the cells of `tree`.
    pub fn of(
        tree: &Tree<Label>,
        tracer: &'a Tracer<'a>,
        singularities: &'a Singularities<'a>,
        frame: &'a Frame,
    ) -> Result<Mesh> {
        let mesh = Mesh::empty(tracer.equation[0].ring().variables(), frame.region()?);
        Self { tracer, singularities, frame, units: Vec::new(), mesh }.run(tree)
    }

    fn run(mut self, tree: &Tree<Label>) -> Result<Mesh> {
        let key = |cell: &Cell| cell.0.map(|[lower, _]| lower.to_bits());
        let (mut indices, mut links) = (FxHashMap::default(), FxHashMap::<_, Link>::default());
        let (walls, tracer, curve) = (walls(tree), self.tracer, &self.singularities.curve);
        for (batch, done) in walls.chunks(BATCH).zip((0..).step_by(BATCH)) {
            tracer.context.report("faces", done, Some(walls.len() as u64))?;
            let traces: Result<Vec<_>> = parallel::try_map(batch.iter(), |wall| wall.trace(tracer, curve));
            for (wall, trace) in batch.iter().zip(traces?) {
                let mut index = |SurfacePoint { point, rank }| {
                    *indices.entry((point.map(f64::to_bits), rank)).or_insert_with(|| self.push(point))
                };
                let segments: Vec<_> = trace.segments.iter().map(|ends| ends.map(&mut index)).collect();
                let singular: Vec<_> = trace.singular.iter().copied().map(&mut index).collect();
                for (leaf, is_above) in wall.sides.iter().zip([false, true]) {
                    let Some((cell, _)) = leaf else { continue };
                    let link = links.entry(key(cell)).or_default();
                    link.segments.extend(segments.iter().map(|&[a, b]| if is_above { [b, a] } else { [a, b] }));
                    link.singular.extend(&singular);
                    link.is_doubtful |= trace.is_doubtful;
                }
            }
        }
        for (cell, label) in tree.leaves() {
            if !self.fill(cell, label, &links.remove(&key(cell)).unwrap_or_default())? {
                self.mesh.undecided.push(self.frame.sides(cell));
                self.mesh.guarantee = Guarantee::Numerical;
            }
        }
        Ok(self.mesh)
    }

    fn push(&mut self, unit: Point) -> usize {
        self.units.push(unit);
        self.mesh.vertices.push(self.frame.point(unit));
        self.units.len() - 1
    }

    fn center(&self, vertices: impl Iterator<Item = usize>) -> Point {
        centroid(&vertices.map(|vertex| self.units[vertex]).collect::<Vec<_>>())
    }

    /// Adds the surface in one cell, and tells whether its topology is proved.
    fn fill(&mut self, cell: &Cell, label: Option<&Label>, link: &Link) -> Result<bool> {
        let (loops, rest) = plain_loops(link);
        match label {
            Some(&Label::Regular { axis, .. }) => {
                loops.into_iter().try_for_each(|ring| self.disc(ring, cell, axis))?;
                self.cone_from_center(&rest);
                return Ok(rest.is_empty() && !link.is_doubtful);
            }
            Some(&Label::Cone { apex, .. }) => self.cone_from_apex(apex, link),
            Some(&Label::SingularArc(point)) => {
                // A loop that misses the singular curve belongs to another sheet.
                loops.iter().for_each(|ring| self.cone_from_center(&edges(ring)));
                let center = self.push(point);
                self.cone(center, &rest, &link.singular);
            }
            None => match self.singularities.apexes.iter().position(|apex| cell.contains(&apex.unit)) {
                Some(apex) => self.cone_from_apex(apex, link),
                None if link.singular.is_empty() => self.cone_from_center(&link.segments),
                None => {
                    let center = self.push(self.center(link.singular.iter().copied()));
                    self.cone(center, &link.segments, &link.singular);
                }
            },
        }
        Ok(matches!(label, Some(Label::Cone { is_proved: true, .. })) && !link.is_doubtful)
    }

    fn cone(&mut self, center: usize, segments: &[[usize; 2]], singular: &[usize]) {
        self.mesh.triangles.extend(segments.iter().map(|&[a, b]| [center, a, b]));
        self.mesh.singular_edges.extend(singular.iter().map(|&end| [center, end]));
    }

    fn cone_from_center(&mut self, segments: &[[usize; 2]]) {
        if !segments.is_empty() {
            let center = self.push(self.center(segments.iter().flatten().copied()));
            self.cone(center, segments, &[]);
        }
    }

    fn cone_from_apex(&mut self, apex: usize, link: &Link) {
        let apex = &self.singularities.apexes[apex];
        let center = self.push(apex.unit);
        self.mesh.vertices[center] = apex.point;
        self.mesh.singular_points.extend(link.singular.is_empty().then_some(center));
        self.cone(center, &link.segments, &link.singular);
    }

    /// Cuts ears off a loop, the shortest diagonal first. A diagonal within a face could also be the neighbour's, so
    /// what has no other is joined to a new vertex.
    fn disc(&mut self, mut ring: Vec<usize>, cell: &Cell, axis: usize) -> Result<()> {
        while ring.len() > 3 {
            let ear = |k: usize| [k, k + 1, k + 2].map(|i| ring[i % ring.len()]);
            let diagonal = |k: usize| {
                let [p, _, q] = ear(k).map(|vertex| self.units[vertex]);
                let is_inner = (0..3).all(|i| p[i] != q[i] || !cell.0[i].contains(&p[i]));
                is_inner.then(|| (k, (0..3).map(|i| (p[i] - q[i]).powi(2)).sum::<f64>()))
            };
            let Some((k, _)) = (0..ring.len()).filter_map(diagonal).min_by(|a, b| a.1.total_cmp(&b.1)) else {
                let center = self.push(self.tracer.lifted(self.center(ring.iter().copied()), axis, cell)?);
                self.cone(center, &edges(&ring), &[]);
                return Ok(());
            };
            self.mesh.triangles.push(ear(k));
            ring.remove((k + 1) % ring.len());
        }
        self.mesh.triangles.extend(<[usize; 3]>::try_from(ring));
        Ok(())
    }
}

fn edges(ring: &[usize]) -> Vec<[usize; 2]> {
    (0..ring.len()).map(|k| [ring[k], ring[(k + 1) % ring.len()]]).collect()
}

/// The components of a link that are circles without a singular point, and the other segments.
fn plain_loops(link: &Link) -> (Vec<Vec<usize>>, Vec<[usize; 2]>) {
    let (mut next, mut forks) = (FxHashMap::default(), FxHashSet::from_iter(link.singular.iter().copied()));
    forks.extend(link.segments.iter().filter(|&&[a, b]| next.insert(a, b).is_some()).map(|&[a, _]| a));
    next.retain(|vertex, _| !forks.contains(vertex));
    let (mut loops, mut in_loop) = (Vec::new(), FxHashSet::default());
    for &[start, _] in &link.segments {
        let mut ring: Vec<_> = std::iter::successors(Some(start), |vertex| next.remove(vertex)).collect();
        if ring.len() > 3 && ring.pop() == Some(start) {
            in_loop.extend(ring.iter().copied());
            loops.push(ring);
        }
    }
    (loops, link.segments.iter().copied().filter(|[a, _]| !in_loop.contains(a)).collect())
}
