//! The points in which a curve meets the planes of a subdivision.

use std::sync::{Arc, Mutex};

use rustc_hash::FxHashMap;
use zeroset_impls::{Monomial, PolynomialRing, Rational, Rationals};
use zeroset_traits::{Context, Error, Guarantee, Result, Solver};

use super::cell::{Cell, Point, ROUNDING, across};
use super::locus::Equation;
use super::patches::exact;
use crate::data::region::{Region, Side};
use crate::data::system::System;
use crate::solvers::exact::ExactSolver;
use crate::solvers::solutions::Solutions;
use crate::solvers::subdivision::SubdivisionSolver;

/// Values that are computed on demand. No lock is held meanwhile, so the computation may itself be parallel.
pub(crate) struct Memo<K, V>(Mutex<FxHashMap<K, Arc<V>>>);

impl<K: Eq + std::hash::Hash, V> Memo<K, V> {
    pub fn new() -> Self {
        Self(Mutex::default())
    }

    pub fn get(&self, key: K, compute: impl FnOnce() -> Result<V>) -> Result<Arc<V>> {
        let table = || self.0.lock().unwrap_or_else(std::sync::PoisonError::into_inner);
        let known = table().get(&key).cloned();
        if let Some(value) = known {
            return Ok(value);
        }
        let value = Arc::new(compute()?);
        Ok(Arc::clone(table().entry(key).or_insert(value)))
    }
}

/// Points of a curve on one or more rectangles.
#[derive(Clone, Debug)]
pub(crate) struct Crossings {
    pub points: Vec<Point>,
    /// `Numerical` unless the curve crosses each rectangle at its points, and misses its edges.
    pub guarantee: Guarantee,
}

/// A curve's real points on one plane, each with whether the curve crosses there.
struct Section {
    points: Vec<(Point, bool)>,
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

    /// The points on the six faces of `cell`.
    pub fn around(&self, cell: &Cell) -> Result<Crossings> {
        let mut all = Crossings { points: Vec::new(), guarantee: Guarantee::Proved };
        for (normal, face) in cell.faces() {
            let found = self.on(normal, &face)?;
            all.points.extend(found.points);
            all.guarantee = all.guarantee.min(found.guarantee);
        }
        Ok(all)
    }

    /// The points on a rectangle across the axis `normal`.
    pub fn on(&self, normal: usize, face: &Cell) -> Result<Crossings> {
        if self.equations.is_empty() {
            return Ok(Crossings { points: Vec::new(), guarantee: Guarantee::Proved });
        }
        let at = face.0[normal][0];
        let section = self.planes.get((normal, at.to_bits()), || self.section(normal, at))?;
        let padded = Cell(face.0.map(|[lower, upper]| [lower - ROUNDING, upper + ROUNDING]));
        let near = || section.points.iter().filter(|(point, _)| padded.contains(point));
        let is_clean = near().all(|(p, crosses)| *crosses && across(normal).iter().all(|&axis| !face.grazes(p, axis)));
        let points = near().map(|&(point, _)| point).filter(|point| face.contains(point)).collect();
        Ok(Crossings { points, guarantee: if is_clean { section.guarantee } else { Guarantee::Numerical } })
    }

    fn section(&self, normal: usize, at: f64) -> Result<Section> {
        let (ring, [u, v]) = (PolynomialRing::new(Rationals, ["u", "v"]), across(normal));
        let restricted = |f: &Equation| {
            let terms = f.substitute(normal, &exact(at)).into_terms().into_iter();
            ring.polynomial(terms.map(|(m, c)| (Monomial::from_exponents(&[m.exponent(u), m.exponent(v)]), c)))
        };
        let equations = self.equations.iter().map(restricted).filter(|f| !f.is_zero()).collect();
        let found = self.solve(&System::new(ring.clone(), equations)?)?;
        let mut points: Vec<_> = Vec::new();
        for solution in &found.real {
            let mut point = [at; 3];
            [point[u], point[v]] = [0, 1].map(|i| solution.sides[i].lower.to_f64());
            let is_new = points.iter().all(|&(other, _)| other != point);
            points.push((point, solution.multiplicity == 1 && is_new));
        }
        Ok(Section {
            points,
            guarantee: if found.dimension > Some(0) { Guarantee::Numerical } else { found.guarantee },
        })
    }

    /// Subdivision is the faster for two equations, and gives a proof; the exact solver takes what it leaves.
    fn solve(&self, system: &System) -> Result<Solutions> {
        let context = self.context.muted();
        if system.equations().len() == 2 {
            let side = Side { lower: Rational::from((-1, 61)), upper: Rational::from((68, 67)) };
            let solver = SubdivisionSolver::default()
                .with_box(Region::new(vec![side; 2])?)
                .with_precision(56)
                .with_max_boxes(20_000);
            match solver.solve(system, &context) {
                Ok(found) if found.undecided.is_empty() => return Ok(found),
                Ok(_) | Err(Error::Limit(_) | Error::Undecided(_)) => {}
                Err(error) => return Err(error),
            }
        }
        ExactSolver::default().solve(system, &context)
    }
}
