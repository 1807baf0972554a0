//! The section of a surface with a rectangle, as segments between points on lines.
//!
//! A point is named by its line and its rank there, so all rectangles that touch it agree on it.

use zeroset_impls::Sorting;
use zeroset_traits::{Context, Result};

use super::lines::Lines;
use crate::shape::space::cell::{Cell, Cuboid, Cutter, Point, ROUNDING, across, centroid};
use crate::shape::space::locus::Equation;
use crate::shape::space::patches::{CellPatch, is_monotone};
use crate::shape::space::tree::{Limits, Subdivision, Verdict};

/// Half the side of the square on which the branches at a singular point are counted.
const TINY_RADIUS: f64 = 1.0 / (1u64 << 38) as f64;

/// A point of the surface.
#[derive(Clone, Copy, Debug)]
pub(super) struct SurfacePoint {
    pub point: Point,
    /// Tells apart the roots on a line that round alike; zero for a point inside a rectangle.
    pub rank: usize,
}

/// The section with a rectangle.
#[derive(Default)]
pub(super) struct Trace {
    /// Each has the positive side of the equation on its left, for one who looks down the normal axis.
    pub segments: Vec<[SurfacePoint; 2]>,
    /// The points of the singular curve.
    pub singular: Vec<SurfacePoint>,
    pub is_doubtful: bool,
}

/// A change of sign on the way around a rectangle, counterclockwise.
struct SignChange {
    zero: SurfacePoint,
    side: usize,
    /// From positive to negative: a segment starts here.
    starts: bool,
}

pub(super) struct Tracer<'a> {
    pub equation: &'a [Equation],
    pub lines: Lines<'a>,
    pub context: &'a Context,
}

enum Piece {
    /// The equation is monotone along this axis.
    Monotone(usize),
    /// All branches end in this singular point.
    Star(Point),
}

/// The criteria for the pieces of a rectangle across `normal`, on which `singular` are the singular points.
struct Pieces<'a> {
    tracer: &'a Tracer<'a>,
    normal: usize,
    singular: &'a [Point],
}

impl Pieces<'_> {
    fn classify(&self, piece: &Cell, patches: &[CellPatch]) -> Result<Verdict<Piece>> {
        if let Some(axis) = across(self.normal).into_iter().find(|&axis| is_monotone(&patches[0], axis)) {
            return Ok(Verdict::Known(Piece::Monotone(axis)));
        }
        let inside: Vec<_> = self.singular.iter().filter(|point| piece.contains(point)).collect();
        let [&point] = inside[..] else { return Ok(Verdict::Unknown) };
        let tiny_square =
            Cell(point.map(|x| [x - TINY_RADIUS, x + TINY_RADIUS])).with_side(self.normal, piece.0[self.normal]);
        let count = |face| self.tracer.crossings_of_sides(self.normal, face);
        Ok(if count(piece)? == count(&tiny_square)? { Verdict::Known(Piece::Star(point)) } else { Verdict::Unknown })
    }
}

impl Tracer<'_> {
    /// Whether the surface is proved to cross the faces and the edges of the unit cube, and to miss its corners.
    pub fn crosses_boundary(&self) -> Result<bool> {
        let (mut trace, cutter) = (Trace::default(), Cutter::new(1, self.context.seed()));
        for (normal, face) in Cell::UNIT.faces() {
            self.sign_changes(normal, &face, &mut trace)?;
            let pieces = Pieces { tracer: self, normal, singular: &[] };
            let classify = &|piece: &Cell, patches: &[_]| pieces.classify(piece, patches);
            let subdivision =
                Subdivision { equations: self.equation, cutter: &cutter, classify, context: self.context };
            if trace.is_doubtful || subdivision.probe(face, &Limits::new(1))?.is_none() {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// How often the surface crosses the sides of a rectangle.
    pub fn crossings_of_sides(&self, normal: usize, face: &Cell) -> Result<usize> {
        Ok(self.sign_changes(normal, face, &mut Trace::default())?.len())
    }

    /// The section with any rectangle, by a subdivision down to the size `smallest`.
    pub fn general(&self, normal: usize, face: Cell, singular: &[Point], smallest: f64) -> Result<Trace> {
        let cutter = &Cutter::new(1, self.context.seed()).avoiding(singular.iter().copied());
        let pieces = Pieces { tracer: self, normal, singular };
        let classify = &|piece: &Cell, patches: &[_]| pieces.classify(piece, patches);
        let subdivision = Subdivision { equations: self.equation, cutter, classify, context: self.context };
        let mut trace = Trace::default();
        for (piece, label) in subdivision.down_to(face, smallest)?.leaves() {
            let center = match label {
                Some(&Piece::Monotone(axis)) => {
                    self.monotone(normal, piece, axis, &mut trace)?;
                    continue;
                }
                Some(&Piece::Star(point)) => Some(point),
                None => singular.iter().copied().find(|point| piece.contains(point)),
            };
            trace.is_doubtful = true;
            trace.singular.extend(center.map(|point| SurfacePoint { point, rank: 0 }));
            star(center.unwrap_or(piece.center()), &self.sign_changes(normal, piece, &mut trace)?, &mut trace);
        }
        Ok(trace)
    }

    /// Adds the section with a rectangle on which the equation is monotone along `axis`. It is a graph over the other
    /// axis, so its arcs follow one another.
    pub fn monotone(&self, normal: usize, face: &Cell, axis: usize, trace: &mut Trace) -> Result<()> {
        let (mut sign_changes, base) = (self.sign_changes(normal, face, trace)?, 3 - normal - axis);
        sign_changes.order_by(|a, b| a.zero.point[base].total_cmp(&b.zero.point[base]));
        let is_tied = |pair: &[SignChange]| pair[1].zero.point[base] - pair[0].zero.point[base] <= 2.0 * ROUNDING;
        trace.is_doubtful |= sign_changes.len() > 2 && sign_changes.windows(2).any(is_tied);
        let (arcs, rest) = sign_changes.as_chunks();
        if !rest.is_empty() || arcs.iter().any(|[a, b]| a.starts == b.starts) {
            trace.is_doubtful = true;
            star(face.center(), &sign_changes, trace);
            return Ok(());
        }
        for [a, b] in arcs {
            let [from, to] = if a.starts { [a.zero, b.zero] } else { [b.zero, a.zero] };
            if a.side != b.side {
                trace.segments.push([from, to]);
                continue;
            }
            // Another rectangle on this side may join the same two points.
            let mut middle = centroid(&[from.point, to.point]);
            middle[axis] = face.center()[axis];
            let middle = SurfacePoint { point: self.lifted(middle, axis, face)?, rank: 0 };
            trace.segments.extend([[from, middle], [middle, to]]);
        }
        Ok(())
    }

    /// `point` moved along `axis` onto the surface, if that is possible within `cell`.
    pub fn lifted(&self, mut point: Point, axis: usize, cell: &Cell) -> Result<Point> {
        let (line, [lower, upper]) = (self.lines.through(point, axis)?, cell.0[axis]);
        let root = line.iter().flatten().find(|root| lower < root.at && root.at < upper);
        point[axis] = root.map_or(point[axis], |root| root.at);
        Ok(point)
    }

    fn sign_changes(&self, normal: usize, face: &Cell, trace: &mut Trace) -> Result<Vec<SignChange>> {
        let (mut sign_changes, [u, v]) = (Vec::new(), across(normal));
        for (side, (along, fixed, end)) in [(u, v, 0), (v, u, 1), (u, v, 1), (v, u, 0)].into_iter().enumerate() {
            let mut point = face.center();
            point[fixed] = face.0[fixed][end];
            let (line, [lower, upper]) = (self.lines.through(point, along)?, face.0[along]);
            trace.is_doubtful |= line.is_none();
            for (root, rank) in line.iter().flatten().zip(1..) {
                point[along] = root.at;
                let is_inside = (lower..upper).contains(&root.at);
                trace.is_doubtful |= face.is_near_end(&point, along) || (is_inside && !root.is_simple);
                if is_inside && root.signs[0] != root.signs[1] {
                    sign_changes.push(SignChange {
                        zero: SurfacePoint { point, rank },
                        side,
                        starts: root.signs[side / 2],
                    });
                }
            }
        }
        Ok(sign_changes)
    }
}

fn star(point: Point, sign_changes: &[SignChange], trace: &mut Trace) {
    let center = SurfacePoint { point, rank: 0 };
    trace.segments.extend(sign_changes.iter().map(|p| if p.starts { [p.zero, center] } else { [center, p.zero] }));
}
