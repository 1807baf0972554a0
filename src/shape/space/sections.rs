//! The points in which a curve meets the planes of a subdivision.
//!
//! Cuts are generic, so doubles tell on which side of one a point lies. The faces of the unit cube are the user's, and a
//! curve may pass them arbitrarily closely, touch them or run in them. A point is placed against those exactly.

use std::sync::Arc;

use zeroset_impls::{PolynomialRing, Rational, Rationals};
use zeroset_traits::{Context, Error, Guarantee, Result, Solver};

use super::cell::{Cuboid, Point};
use super::locus::{Equation, pairs};
use super::patches::exact;
use super::points::{MAX_BOXES, POINT_BITS, real_solutions};
use crate::algebra::exact::ExactSolver;
use crate::algebra::solutions::Solutions;
use crate::data::memo::Memo;
use crate::data::region::{Region, Side, meet};
use crate::numeric::subdivision::SubdivisionSolver;
use crate::problem::system::System;
use crate::real::{Extent, RealSolver};

/// A plane is searched on a box a little wider than the unit cube, whose ends lie on no cut.
const SEARCHED_SIDE: [(i32, i32); 2] = [(-1, 61), (68, 67)];

/// Points that are this close to a face or to each other are found again with [`FINE_BITS`]. It leaves a few bits of a
/// double for their order along the curve.
const CLOSE: f64 = 1.0 / (1u64 << 44) as f64;

/// Enough for distances that come from rounding a model to doubles several times over.
const FINE_BITS: u32 = 256;

/// The work that the exact real points of one plane may take: a few seconds.
const EXACT_WORK: u64 = 4_000_000_000;

/// A point of a curve on a plane.
#[derive(Debug)]
pub(crate) struct Crossing {
    /// Rounded.
    pub point: Vec<f64>,
    /// A box around it. A side without width gives a coordinate exactly.
    pub sides: Vec<Side>,
    /// The axis across the plane.
    normal: usize,
    /// Whether the curve is known to pass from one side of the plane to the other.
    is_transversal: bool,
}

/// How a point lies to a closed range of one coordinate.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Position {
    Inside,
    /// Exactly at an end that is a face of the unit cube.
    OnFace,
    Unknown,
    Outside,
}

impl Crossing {
    fn new(mut sides: Vec<Side>, normal: usize, at: &Rational, is_transversal: bool) -> Self {
        sides.insert(normal, Side { lower: at.clone(), upper: at.clone() });
        Self { point: sides.iter().map(|side| side.lower.to_f64()).collect(), sides, normal, is_transversal }
    }

    /// Whether the point lies exactly in a face of the unit cube across `axis`.
    pub fn is_on_face(&self, axis: usize) -> bool {
        let Side { lower, upper } = &self.sides[axis];
        lower == upper && (*lower == 0 || *lower == 1)
    }

    fn position(&self, cell: &impl Cuboid, axis: usize) -> Position {
        let ([start, end], Side { lower, upper }) = (cell.sides()[axis], &self.sides[axis]);
        if !cell.is_near_end(&self.point, axis) {
            return if (start..end).contains(&self.point[axis]) { Position::Inside } else { Position::Outside };
        }
        if *upper < start || *lower > end {
            Position::Outside
        } else if *lower > start && *upper < end {
            Position::Inside
        } else if self.is_on_face(axis) {
            Position::OnFace
        } else {
            Position::Unknown
        }
    }

    /// How the point lies to `cell`, which its plane meets.
    fn position_in(&self, cell: &impl Cuboid) -> Position {
        self.free_axes().map(|axis| self.position(cell, axis)).max().unwrap_or(Position::Inside)
    }

    /// The axes along its plane.
    fn free_axes(&self) -> impl Iterator<Item = usize> {
        (0..self.point.len()).filter(|&axis| axis != self.normal)
    }
}

/// The points of a curve on one or more closed rectangles. Where an arc runs in a face of the unit cube, only its ends
/// on the other rectangles are among them.
#[derive(Clone, Debug)]
pub(crate) struct Crossings {
    /// A point of a plane is the same allocation for every cell that has it.
    pub points: Vec<Arc<Crossing>>,
    /// What it rests on that each point is there just once.
    pub guarantee: Guarantee,
    /// Whether the curve crosses each rectangle at its points, and misses its edges.
    pub is_transversal: bool,
}

impl Crossings {
    fn none() -> Self {
        Self { points: Vec::new(), guarantee: Guarantee::Proved, is_transversal: true }
    }

    /// Whether the curve is known to enter or leave a cell at each of the points on its faces.
    pub fn are_clean(&self) -> bool {
        self.is_transversal && self.guarantee > Guarantee::Numerical
    }

    /// The points of a curve in space.
    pub fn in_space(&self) -> Vec<Point> {
        self.points.iter().map(|crossing| [0, 1, 2].map(|axis| crossing.point[axis])).collect()
    }
}

/// A curve in the unit cube.
pub(crate) struct Sections<'a> {
    equations: Vec<Equation>,
    /// For each plane, its points in and near the unit cube.
    planes: Memo<(usize, u64), Crossings>,
    context: &'a Context,
}

impl<'a> Sections<'a> {
    /// The curve of `equations`, which is empty if there are none.
    pub fn new(equations: Vec<Equation>, context: &'a Context) -> Self {
        Self { equations, planes: Memo::new(), context }
    }

    pub fn equations(&self) -> &[Equation] {
        &self.equations
    }

    /// The points on the faces of `cell`.
    pub fn around(&self, cell: &impl Cuboid) -> Result<Crossings> {
        let mut all = Crossings::none();
        for (normal, face) in cell.faces() {
            let mut found = self.on(normal, &face)?;
            // A point on an edge of the unit cube lies on two of its faces.
            found.points.retain(|new| {
                !all.points.iter().any(|known| new.is_on_face(known.normal) && meet(&known.sides, &new.sides))
            });
            all.points.extend(found.points);
            all.guarantee = all.guarantee.min(found.guarantee);
            all.is_transversal &= found.is_transversal;
        }
        Ok(all)
    }

    /// The points on a rectangle across the axis `normal`.
    pub fn on(&self, normal: usize, face: &impl Cuboid) -> Result<Crossings> {
        if self.equations.is_empty() {
            return Ok(Crossings::none());
        }
        let at = face.sides()[normal][0];
        Ok(within(&*self.planes.get((normal, at.to_bits()), || self.section(normal, &exact(at)))?, face))
    }

    /// The points in `cell` whose coordinate `axis` is `value`.
    pub fn across(&self, cell: &impl Cuboid, axis: usize, value: &Rational) -> Result<Crossings> {
        Ok(within(&self.section(axis, value)?, cell))
    }

    fn section(&self, normal: usize, at: &Rational) -> Result<Crossings> {
        let system = on_plane(&self.equations, normal, at)?;
        let mut section = Crossings::none();
        for bits in [POINT_BITS, FINE_BITS] {
            let found = self.solve(&system, bits)?;
            let crossings = found.real.into_iter().map(|it| Crossing::new(it.sides, normal, at, it.multiplicity == 1));
            let is_near = |crossing: &Crossing| crossing.point.iter().all(|x| (-CLOSE..=1.0 + CLOSE).contains(x));
            section.points = crossings.filter(is_near).map(Arc::new).collect();
            section.guarantee = found.guarantee;
            if found.dimension > Some(0) {
                break;
            }
            let is_enough = if bits == FINE_BITS { are_placed } else { are_far_apart };
            if is_enough(&section.points) {
                return Ok(section);
            }
        }
        let unit = vec![Side { lower: 0.into(), upper: 1.into() }; system.variables().len()];
        let Some(found) = self
            .context
            .muted()
            .within(EXACT_WORK, |context| real_solutions(&RealSolver::default(), &system, &unit, context))?
        else {
            return Ok(Crossings { guarantee: Guarantee::Numerical, ..section });
        };
        let isolated = found.points.iter().filter(|point| point.is_isolated());
        let points = isolated.map(|point| Arc::new(Crossing::new(point.sides(FINE_BITS), normal, at, false)));
        // An arc in a cut would belong to two cells.
        let is_shared = found.extent == Extent::Infinite && *at != 0 && *at != 1;
        Ok(Crossings {
            points: points.collect(),
            guarantee: if is_shared { Guarantee::Numerical } else { found.guarantee },
            is_transversal: found.extent != Extent::Infinite,
        })
    }

    /// Subdivision is the faster for as many equations as unknowns, and gives a proof; the exact solver takes what it leaves.
    fn solve(&self, system: &System, bits: u32) -> Result<Solutions> {
        let context = self.context.muted();
        if system.equations().len() == system.variables().len() {
            let [lower, upper] = SEARCHED_SIDE.map(Rational::from);
            let solver = SubdivisionSolver::default()
                .with_box(Region::new(vec![Side { lower, upper }; system.variables().len()])?)
                .with_precision(bits)
                .with_max_boxes(MAX_BOXES);
            match solver.solve(system, &context) {
                Ok(found) if found.undecided.is_empty() => return Ok(found),
                Ok(_) | Err(Error::Limit(_) | Error::Undecided(_)) => context.proceed()?,
                Err(error) => return Err(error),
            }
        }
        ExactSolver::default().with_precision(bits).solve(system, &context)
    }
}

/// The points of a `section` that lie in `cell`.
fn within(section: &Crossings, cell: &impl Cuboid) -> Crossings {
    let mut found = Crossings { points: Vec::new(), ..*section };
    for crossing in &section.points {
        let position = crossing.position_in(cell);
        if position == Position::Unknown {
            found.guarantee = Guarantee::Numerical;
        }
        if position < Position::Unknown || (position == Position::Unknown && cell.holds(&crossing.point)) {
            found.is_transversal &= position == Position::Inside && crossing.is_transversal;
            found.points.push(Arc::clone(crossing));
        }
    }
    found
}

/// Whether doubles tell the points from each other, and from the faces on which they do not lie.
fn are_far_apart(points: &[Arc<Crossing>]) -> bool {
    let is_clear = |p: &Crossing, axis: usize| p.is_on_face(axis) || p.point[axis].min(1.0 - p.point[axis]) > CLOSE;
    points.iter().all(|p| p.free_axes().all(|axis| is_clear(p, axis)))
        && pairs(points).all(|[p, q]| p.free_axes().any(|axis| (p.point[axis] - q.point[axis]).abs() > CLOSE))
}

/// Whether the box of each point lies in or beside each face.
fn are_placed(points: &[Arc<Crossing>]) -> bool {
    let is_clear = |Side { lower, upper }: &Side| lower == upper || [0, 1].iter().all(|end| lower > end || upper < end);
    points.iter().all(|crossing| crossing.sides.iter().all(is_clear))
}

/// The equations that do not vanish where the variable `normal` is `value`, in the other variables.
pub(super) fn on_plane(equations: &[Equation], normal: usize, value: &Rational) -> Result<System> {
    let mut names = equations[0].ring().variables().to_vec();
    names.remove(normal);
    let ring = PolynomialRing::new(Rationals, names);
    let restricted = |f: &Equation| f.substitute(normal, value).renumbered(&ring, &|v| v - usize::from(v > normal));
    System::new(ring.clone(), equations.iter().map(restricted).filter(|f| !f.is_zero()).collect())
}
