//! The points in which a curve meets the planes of a subdivision.

use zeroset_impls::{Monomial, PolynomialRing, Rational, Rationals};
use zeroset_traits::{Context, Error, Guarantee, Result, Solver};

use super::cell::{Cuboid, Point, ROUNDING};
use super::locus::Equation;
use super::patches::exact;
use super::points::{MAX_BOXES, POINT_BITS};
use crate::algebra::exact::ExactSolver;
use crate::algebra::solutions::Solutions;
use crate::data::region::{Region, Side};
use crate::numeric::subdivision::SubdivisionSolver;
use crate::problem::system::System;
use crate::shape::memo::Memo;

/// Points of a curve on one or more rectangles.
#[derive(Clone, Debug)]
pub(crate) struct Crossings {
    pub points: Vec<Vec<f64>>,
    /// `Numerical` unless the curve crosses each rectangle at its points, and misses its edges.
    pub guarantee: Guarantee,
}

impl Crossings {
    /// The points of a curve in space.
    pub fn in_space(&self) -> Vec<Point> {
        self.points.iter().map(|point| [point[0], point[1], point[2]]).collect()
    }
}

/// A plane is searched on a box a little wider than the unit cube, whose ends lie on no cut.
const SEARCHED_SIDE: [(i32, i32); 2] = [(-1, 61), (68, 67)];

/// A curve's real points on one plane, each with whether the curve crosses there.
struct Section {
    points: Vec<(Vec<f64>, bool)>,
    guarantee: Guarantee,
}

/// A curve in the unit cube.
pub(crate) struct Sections<'a> {
    equations: Vec<Equation>,
    planes: Memo<(usize, u64), Section>,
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
        let mut all = Crossings { points: Vec::new(), guarantee: Guarantee::Proved };
        for (normal, face) in cell.faces() {
            let found = self.on(normal, &face)?;
            all.points.extend(found.points);
            all.guarantee = all.guarantee.min(found.guarantee);
        }
        Ok(all)
    }

    /// The points on a rectangle across the axis `normal`.
    pub fn on(&self, normal: usize, face: &impl Cuboid) -> Result<Crossings> {
        if self.equations.is_empty() {
            return Ok(Crossings { points: Vec::new(), guarantee: Guarantee::Proved });
        }
        let at = face.sides()[normal][0];
        let section = self.planes.get((normal, at.to_bits()), || self.section(normal, at))?;
        let padded: Vec<_> = face.sides().iter().map(|[lower, upper]| [lower - ROUNDING, upper + ROUNDING]).collect();
        let near = || section.points.iter().filter(|(point, _)| padded.holds(point));
        let is_clean =
            near().all(|(p, crosses)| *crosses && (0..p.len()).all(|axis| axis == normal || !face.grazes(p, axis)));
        let points = near().map(|(point, _)| point.clone()).filter(|point| face.holds(point)).collect();
        Ok(Crossings { points, guarantee: if is_clean { section.guarantee } else { Guarantee::Numerical } })
    }

    fn section(&self, normal: usize, at: f64) -> Result<Section> {
        let found = self.solve(&on_plane(&self.equations, normal, &exact(at))?)?;
        let mut points: Vec<(Vec<f64>, bool)> = Vec::new();
        for solution in &found.real {
            let mut point: Vec<_> = solution.sides.iter().map(|side| side.lower.to_f64()).collect();
            point.insert(normal, at);
            let is_new = points.iter().all(|(other, _)| *other != point);
            points.push((point, solution.multiplicity == 1 && is_new));
        }
        Ok(Section {
            points,
            guarantee: if found.dimension > Some(0) { Guarantee::Numerical } else { found.guarantee },
        })
    }

    /// Subdivision is the faster for as many equations as unknowns, and gives a proof; the exact solver takes what it leaves.
    fn solve(&self, system: &System) -> Result<Solutions> {
        let context = self.context.muted();
        if system.equations().len() == system.variables().len() {
            let [lower, upper] = SEARCHED_SIDE.map(Rational::from);
            let solver = SubdivisionSolver::default()
                .with_box(Region::new(vec![Side { lower, upper }; system.variables().len()])?)
                .with_precision(POINT_BITS)
                .with_max_boxes(MAX_BOXES);
            match solver.solve(system, &context) {
                Ok(found) if found.undecided.is_empty() => return Ok(found),
                Ok(_) | Err(Error::Limit(_) | Error::Undecided(_)) => {}
                Err(error) => return Err(error),
            }
        }
        ExactSolver::default().solve(system, &context)
    }
}

/// The equations that do not vanish where the variable `normal` is `value`, in the other variables.
pub(super) fn on_plane(equations: &[Equation], normal: usize, value: &Rational) -> Result<System> {
    let mut names = equations[0].ring().variables().to_vec();
    names.remove(normal);
    let ring = PolynomialRing::new(Rationals, names);
    let renamed =
        |m: &Monomial| Monomial::from_powers(m.powers().map(|(v, exponent)| (v - usize::from(v > normal), exponent)));
    let restricted = |f: &Equation| {
        ring.polynomial(f.substitute(normal, value).into_terms().into_iter().map(|(m, c)| (renamed(&m), c)))
    };
    System::new(ring.clone(), equations.iter().map(restricted).filter(|f| !f.is_zero()).collect())
}
