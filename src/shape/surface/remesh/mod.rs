//! Gives a mesh well-shaped triangles that face the right way and stay near the surface. Its topology stays as it is.
//!
//! 1. A slender or tilted triangle is mended by the first step that lowers the sum of the defects around it: an edge
//!    collapses or flips, or a corner moves to the middle of its neighbours (`editable`).
//! 2. The longest edge of a triangle is halved if that is too large, too far from the surface, or could not be mended.
//!
//! The two take turns. New vertices are put on the surface by Newton's method in doubles (`implicit`).
//!
//! References: Botsch and Kobbelt, *A remeshing approach to multiresolution modeling* (2004); for the collapses, Dey,
//! Edelsbrunner, Guha and Nekhayev, *Topology preserving edge contraction* (1999).

mod editable;
mod implicit;

use zeroset_traits::{Context, Error, Result};

use self::editable::{Change, EditableMesh, ShortList, Triangle, Vertex};
use self::implicit::ImplicitSurface;
use super::Mesh;
use crate::data::decimal::counted;
use crate::shape::lifting::Fineness;
use crate::shape::space::cell::{Point, centroid};
use crate::shape::space::locus::Equation;
use crate::shape::vector::{area, bulge, distance, dot, mix, norm, normalized, step};

/// The sine of 20°. A triangle whose least angle is greater is left alone.
const WELL_SHAPED_SINE: f64 = 0.34;

/// The sine of 11°. A triangle that stays below this is split, to give the other steps room.
const SLIVER_SINE: f64 = 0.19;

/// The sine of 0.3°. Below it the shape itself is so thin that no affordable number of splits would help.
const THIN_SHAPE_SINE: f64 = 0.005;

/// A triangle counts as well-shaped only while its normal is within 57° of those at its corners.
const TILT_ALLOWANCE: f64 = 0.2;

/// A step must lower the defects by this much, so that the steps end.
const LEAST_GAIN: f64 = 1e-4;

/// A triangle may span so many steps of the resolution, as a cell of the subdivision may.
const MAX_SPAN: f64 = 1.5;

/// On a quadric, no point of a triangle is further away than 4/3 of the worst middle of a side.
const SAMPLED_SHARE: f64 = 0.7;

/// A vertex on a singular curve or on the rim of a hole may go if it is within this share of the new edge's length from that edge.
const MAX_CORNER: f64 = 0.02;

/// The sweeps of mending between two rounds of splits. Later ones find next to nothing.
const SWEEPS: usize = 6;

/// The rounds in which triangles are split for their shape, and by how many times that may multiply the vertices.
const SHAPE_ROUNDS: usize = 10;
const SHAPE_GROWTH: usize = 3;

/// Two rounds halve a triangle, and doubles hold no more than so many halvings.
const MAX_ROUNDS: usize = 80;

/// The most vertices that are ever made, which take about two gigabytes.
const MAX_VERTICES: usize = 5_000_000;

impl Mesh {
    /// Improves the mesh of the surface of `f`.
    pub(super) fn remesh(&mut self, f: &Equation, fineness: Fineness, context: &Context) -> Result<()> {
        let surface = ImplicitSurface::new(f, &self.region);
        let (span, gap) = (MAX_SPAN / f64::from(fineness.resolution), SAMPLED_SHARE * fineness.deviation);
        let mut work = Remesher {
            editable: EditableMesh::new(self, &surface),
            surface: &surface,
            span,
            gap,
            is_early: true,
            context,
        };
        let (mut checked, mut stuck, mut spare) = (0, Vec::new(), SHAPE_GROWTH * self.vertices.len());
        for round in 0..MAX_ROUNDS {
            context.report("triangles", round as u64, None)?;
            work.is_early = round < SHAPE_ROUNDS;
            work.mend()?;
            let (count, before) = (work.editable.triangles.len(), work.editable.vertices.len());
            let coarse = std::mem::take(&mut stuck).into_iter().chain(std::mem::replace(&mut checked, count)..count);
            for triangle in coarse {
                let is_coarse = work.editable.triangles[triangle].is_some_and(|corners| work.is_coarse(corners));
                stuck.extend((is_coarse && !work.split(triangle)?).then_some(triangle));
            }
            for triangle in 0..count {
                if work.is_early && spare > 0 && work.is_worth_splitting(triangle) {
                    spare -= usize::from(work.split(triangle)?);
                }
            }
            if work.editable.vertices.len() == before {
                break;
            }
        }
        let unchecked = stuck.into_iter().chain(checked..work.editable.triangles.len());
        let far = unchecked.filter_map(|triangle| work.editable.triangles[triangle]);
        let far = far.filter(|&corners| work.gap(corners) > fineness.deviation).count();
        if far > 0 {
            context.warn(&format!("{} may exceed the deviation: doubles cannot refine them", counted(far, "triangle")));
        }
        work.editable.finish(self, &surface);
        Ok(())
    }
}

struct Remesher<'a> {
    editable: EditableMesh,
    surface: &'a ImplicitSurface,
    /// The greatest extent of a triangle along an axis.
    span: f64,
    /// The greatest distance of a sample from the surface, in the user's units. It may be infinite.
    gap: f64,
    /// Whether coarse triangles may still be mended. That can undo a split, so it has to end.
    is_early: bool,
    context: &'a Context,
}

impl Remesher<'_> {
    fn points(&self, corners: Triangle) -> [Point; 3] {
        corners.map(|corner| self.editable.vertices[corner].at)
    }

    fn length(&self, [a, b]: [usize; 2]) -> f64 {
        distance(self.editable.vertices[a].at, self.editable.vertices[b].at)
    }

    /// From the shortest to the longest.
    fn sides(&self, [a, b, c]: Triangle) -> [[usize; 2]; 3] {
        let mut sides = [[a, b], [b, c], [c, a]];
        for place in [0, 1, 0] {
            if self.length(sides[place]) > self.length(sides[place + 1]) {
                sides.swap(place, place + 1);
            }
        }
        sides
    }

    /// The sine of the least angle, and the least cosine between the normal and those at the corners.
    fn shape(&self, corners: Triangle) -> (f64, f64) {
        let points @ [a, b, c] = self.points(corners);
        let (area, [x, y, z]) = (area(points), [distance(a, b), distance(b, c), distance(c, a)]);
        let size = norm(area).max(f64::MIN_POSITIVE);
        let normals =
            corners.map(|corner| self.editable.vertices[corner].normal).into_iter().filter(|n| *n != [0.0; 3]);
        let facing = normals.map(|normal| dot(normal, area) / size).fold(1.0, f64::min);
        (norm(area) / (x * y).max(y * z).max(z * x).max(f64::MIN_POSITIVE), facing)
    }

    /// Zero for a well-shaped triangle, a little for a sliver, and much for one that faces the wrong way.
    fn defect(&self, corners: Triangle) -> f64 {
        let (sine, facing) = self.shape(corners);
        (WELL_SHAPED_SINE - sine.min(facing - TILT_ALLOWANCE)).max(0.0).powi(2)
    }

    fn extent(&self, corners: Triangle) -> f64 {
        let [a, b, c] = self.points(corners);
        (0..3).map(|i| a[i].max(b[i]).max(c[i]) - a[i].min(b[i]).min(c[i])).fold(0.0, f64::max)
    }

    /// The greatest distance from the surface at the middles of the triangle and of its sides, if a deviation is asked.
    fn gap(&self, corners: Triangle) -> f64 {
        if self.gap.is_infinite() {
            return 0.0;
        }
        let points @ [a, b, c] = self.points(corners);
        let reach = distance(a, b).max(distance(b, c));
        let gap = |sample: Point| {
            let on_surface = points.into_iter().chain(self.surface.foot(sample, 0, reach));
            on_surface.map(|point| self.surface.true_distance(sample, point)).fold(f64::INFINITY, f64::min)
        };
        [centroid(&points), mix(a, b, 0.5), mix(b, c, 0.5), mix(c, a, 0.5)].map(gap).into_iter().fold(0.0, f64::max)
    }

    fn is_coarse(&self, corners: Triangle) -> bool {
        self.extent(corners) > self.span || self.gap(corners) > self.gap
    }

    /// Whether `change` lowers the defects, and makes nothing coarser than is allowed or than it was.
    fn is_better(&self, Change { old, new }: &Change) -> bool {
        let old: ShortList<_> = old.iter().map(|&triangle| self.editable.corners(triangle)).collect();
        let defects = |all: &[Triangle]| all.iter().map(|&corners| self.defect(corners)).sum::<f64>();
        let keeps = |measure: fn(&Self, Triangle) -> f64, limit: f64| {
            let most = |all: &[Triangle]| all.iter().map(|&corners| measure(self, corners)).fold(0.0, f64::max);
            let after = most(new);
            after <= limit || (self.is_early && after <= most(&old))
        };
        defects(new) + LEAST_GAIN < defects(&old) && keeps(Self::extent, self.span) && keeps(Self::gap, self.gap)
    }

    fn mend(&mut self) -> Result<()> {
        for _ in 0..SWEEPS {
            let count = self.editable.triangles.len();
            for triangle in 0..count {
                let Some(corners) = self.editable.triangles[triangle].filter(|&it| self.defect(it) > LEAST_GAIN) else {
                    continue;
                };
                self.context.proceed()?;
                let [[a, b], _, longest] = self.sides(corners);
                let _ = self.collapse(a, b)
                    || self.collapse(b, a)
                    || self.flip(longest)
                    || corners.into_iter().any(|corner| self.relax(corner))
                    || [[a, b], self.sides(corners)[1]].into_iter().any(|side| self.flip(side))
                    || longest
                        .into_iter()
                        .any(|end| self.collapse(corners.iter().sum::<usize>() - longest[0] - longest[1], end));
            }
            if self.editable.triangles.len() == count {
                break;
            }
        }
        Ok(())
    }

    fn flip(&mut self, edge: [usize; 2]) -> bool {
        self.editable
            .flip(edge)
            .filter(|change| self.is_better(change))
            .map(|change| self.editable.apply(change))
            .is_some()
    }

    fn collapse(&mut self, a: usize, b: usize) -> bool {
        let is_straight = match self.editable.vertices[a].creases[..] {
            [start, end] if self.editable.is_singular([a, start]) || self.editable.vertices[a].faces == 0 => {
                let points = self.points([start, a, end]);
                bulge(points) <= MAX_CORNER * self.length([start, end]) && self.gap([start, end, end]) <= self.gap / 2.0
            }
            _ => true,
        };
        let is_done =
            is_straight && self.is_better(&self.editable.contraction(a, b)) && self.editable.may_collapse(a, b);
        is_done.then(|| self.editable.merge(a, b)).is_some()
    }

    /// Moves a smooth vertex to the middle of its neighbours; one on the boundary, along that.
    fn relax(&mut self, vertex: usize) -> bool {
        let Vertex { at, normal, faces, ref creases, is_movable, .. } = self.editable.vertices[vertex];
        if !is_movable || normal == [0.0; 3] || (faces == 0) != creases.is_empty() {
            return false;
        }
        let around: ShortList<_> = match creases.is_empty() {
            true => self.editable.link(vertex).map(|side| side[0]).collect(),
            false => creases.iter().copied().collect(),
        };
        let middle = centroid(&around.iter().map(|&other| self.editable.vertices[other].at).collect::<ShortList<_>>());
        let reach = around.iter().map(|&other| self.length([vertex, other])).fold(0.0, f64::max);
        let is_in_faces = around.iter().all(|&other| faces & !self.editable.vertices[other].faces == 0);
        let found = self.surface.vertex_near(mix(at, middle, 0.8), faces, reach / 2.0, normal).filter(|_| is_in_faces);
        let Some((at, normal)) = found else { return false };
        let moved = self.editable.vertices.len();
        self.editable.vertices.push(Vertex::movable(at, normal, faces));
        let is_done = self.is_better(&self.editable.contraction(vertex, moved));
        if is_done {
            self.editable.merge(vertex, moved)
        } else {
            self.editable.vertices.truncate(moved)
        }
        is_done
    }

    /// Whether a triangle away from singularities is slender or tilted.
    fn is_worth_splitting(&self, triangle: usize) -> bool {
        self.editable.triangles[triangle].is_some_and(|corners| {
            let (sine, facing) = self.shape(corners);
            let is_smooth = corners.iter().all(|&corner| self.editable.vertices[corner].normal != [0.0; 3]);
            is_smooth && sine > THIN_SHAPE_SINE && sine.min(facing) < SLIVER_SINE
        })
    }

    /// Halves the longest side that can be halved, unless that is far shorter than the longest.
    fn split(&mut self, triangle: usize) -> Result<bool> {
        self.context.proceed()?;
        if self.editable.vertices.len() > MAX_VERTICES {
            return Err(Error::limit(format!(
                "the mesh needs over {MAX_VERTICES} vertices; allow a greater deviation"
            )));
        }
        let corners = self.editable.corners(triangle);
        let sides = self.sides(corners);
        let mut long = sides.into_iter().rev().filter(|&side| 2.0 * self.length(side) > self.length(sides[2]));
        let found = long.find_map(|side| Some((side, self.middle(side, corners)?)));
        Ok(found.map(|(side, vertex)| self.editable.split(side, vertex)).is_some())
    }

    /// A vertex for the middle of a side of the triangle with these `corners`.
    fn middle(&self, edge: [usize; 2], corners: Triangle) -> Option<Vertex> {
        let ([a, b], faces) = (edge.map(|end| &self.editable.vertices[end]), self.editable.shared_faces(edge));
        let middle = mix(a.at, b.at, 0.5);
        if self.editable.is_singular(edge) {
            // Newton's method fails there. With a deviation, the chord is near enough to the curve.
            return self.gap.is_finite().then(|| Vertex::movable(middle, [0.0; 3], faces));
        }
        let expected = normalized(step(step(a.normal, 1.0, b.normal), 0.1, normalized(area(self.points(corners)))));
        let (at, normal) = self.surface.vertex_near(middle, faces, self.length(edge) / 2.0, expected)?;
        Some(Vertex::movable(at, normal, faces))
    }
}
