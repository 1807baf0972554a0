//! The tests of a box, at one precision: exclude, prove, precondition, reduce, split.

use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use zeroset_impls::{DoubleInterval, Polynomial, PolynomialRing};
use zeroset_traits::{Context, Error, Result};

use super::cell::Cell;
use super::form::{Basis, Form};
use super::{Direction, Preconditioner, Reduction, SubdivisionSolver, preconditioner};
use crate::data::region::Side;
use crate::numeric::boxes::sides_of;
use crate::numeric::equations::Equations;
use crate::numeric::map::PolynomialMap;
use crate::numeric::precision::Precision;
use crate::numeric::proof::{Certificate, Prover};
use crate::numeric::reduction::Span;
use crate::numeric::search::{Pace, Search, Step};

/// Enough boxes side by side for the threads of a desktop, each for long enough to be worth a task.
const PACE: Pace = Pace { tasks: 16, steps: 48 };
/// A long search has a task for so many boxes that it has examined, up to the threads of a workstation. Each task keeps
/// boxes open, which takes memory.
const BOXES_PER_TASK: usize = 512;
const MOST_TASKS: usize = 64;

/// The work on a box in doubles for each of its coefficients and variables.
const COEFFICIENT_WORK: u64 = 20;

/// A box with more bits than doubles have costs about as much as so many in doubles.
pub(super) const BIG_FLOAT_COST: u64 = 64;

/// The sizes of boxes are compared as doubles, which must hold `2^-MAX_RESOLUTION` with room to spare.
const MAX_RESOLUTION: u32 = 600;

/// One in so many of the boxes of a budget may stay undecided. More mean a curve of solutions.
const UNDECIDED_SHARE_INVERSE: u64 = 64;

/// Krawczyk's test costs several reductions, so a cell gets it again only when it has shrunk by this factor.
const RETEST_SHRINKAGE: f64 = 4.0;

/// A larger cell is never given up for the errors of its equations: Newton's step says little about it.
const MAX_UNDECIDED_SIZE: f64 = 1.0 / 64.0;

/// A side is cut down only if less than this share of it remains, since that costs as much as halving it.
const WORTHWHILE_SHARE: f64 = 0.9;

/// A reduction keeps at least this share of a side, which is well above the grid of parameters.
const LEAST_SHARE: f64 = 1e-9;

/// A cell is reduced again, and not halved, if its size or its volume has fallen below these shares.
const GOOD_SIZE_SHARE: f64 = 0.6;
const GOOD_VOLUME_SHARE: f64 = 0.7;

/// No side is halved that is already so many times shorter than the longest.
const MAX_ASPECT: f64 = 16.0;

/// Every solution of the searched box lies in the region of a certificate or in an undecided box.
#[derive(Default)]
pub(super) struct Found {
    pub proved: Vec<Certificate>,
    pub undecided: Vec<Vec<Side>>,
}

/// A box that needs no more work.
enum Leaf {
    Proved(Certificate),
    Undecided(Vec<Side>),
}

pub(super) struct Subdivision<'a, P: Precision> {
    settings: &'a SubdivisionSolver,
    ring: P,
    polynomials: Vec<(Polynomial<P>, Basis)>,
    rounded: PolynomialMap<P::Floats>,
    prover: Prover<P>,
    /// The widths of the first box, in which the size of a side is measured.
    units: Vec<f64>,
    resolution: f64,
}

impl<'a, P: Precision> Subdivision<'a, P> {
    pub fn new(settings: &'a SubdivisionSolver, equations: &Equations, ring: P, region: &[Side]) -> Result<Self> {
        let (prover, parent) = (Prover::new(equations, ring), PolynomialRing::new(ring, &equations.variables));
        let polynomials: Vec<_> =
            prover.equations().terms().iter().map(|terms| parent.polynomial(terms.iter().cloned())).collect();
        let bases = Basis::choose(&polynomials, settings.preconditioner != Preconditioner::None)?;
        Ok(Self {
            settings,
            ring,
            polynomials: polynomials.into_iter().zip(bases).collect(),
            rounded: equations.rounded(ring.floats()),
            units: region.iter().map(|side| (side.upper.clone() - &side.lower).to_f64()).collect(),
            resolution: (-f64::from(resolution_at(ring.precision()))).exp2(),
            prover,
        })
    }

    /// Searches `sides`; `None` if that takes more than `budget` boxes or leaves too many undecided.
    pub fn run(&self, sides: &[Side], budget: u64, context: &Context) -> Result<Option<Found>> {
        self.run_within(sides, [budget, (budget / UNDECIDED_SHARE_INVERSE).max(UNDECIDED_SHARE_INVERSE)], context)
    }

    /// Whether `budget` boxes show that `sides` holds no solution.
    pub fn excludes(&self, sides: &[Side], budget: u64, context: &Context) -> Result<bool> {
        Ok(self.run_within(sides, [budget, 0], context)?.is_some_and(|found| found.proved.is_empty()))
    }

    fn run_within(
        &self,
        sides: &[Side],
        [budget, max_undecided]: [u64; 2],
        context: &Context,
    ) -> Result<Option<Found>> {
        let sides: Vec<_> = sides.iter().map(|side| self.ring.between(&side.lower, &side.upper)).collect();
        let whole = Cell::new(&self.polynomials, &sides, f64::INFINITY)?;
        let coefficients = whole.forms.iter().map(|form| form.coefficients.len()).sum::<usize>();
        let factor = if self.ring.precision() > f64::MANTISSA_DIGITS { BIG_FLOAT_COST } else { 1 };
        let work = factor * COEFFICIENT_WORK * (coefficients * sides.len()) as u64;
        let (mut search, mut found, examined) = (Search::new(whole), Found::default(), AtomicU64::new(0));
        let tests = |cell| {
            examined.fetch_add(1, Relaxed);
            self.examine(cell)
        };
        while !search.is_finished() {
            let before = examined.load(Relaxed);
            let tasks = (before as usize / BOXES_PER_TASK).clamp(PACE.tasks, MOST_TASKS);
            search.round(Pace { tasks, ..PACE }, &tests, context)?;
            for leaf in search.leaves.drain(..) {
                match leaf {
                    Leaf::Proved(certificate) => found.proved.push(certificate),
                    Leaf::Undecided(sides) => found.undecided.push(sides),
                }
            }
            let examined = examined.load(Relaxed);
            context.charge(work * (examined - before))?;
            context.report("boxes", examined, None)?;
            if examined > budget || found.undecided.len() as u64 > max_undecided {
                return Ok(None);
            }
        }
        Ok(Some(found))
    }

    /// The size of each side, and the size at which it is resolved.
    fn sizes(&self, cell: &Cell<P>) -> Vec<(f64, f64)> {
        let size = |(side, unit): (&P::Element, &f64)| {
            (self.ring.width(side) / unit, self.resolution * self.ring.magnitude(side).max(unit.min(1.0)) / unit)
        };
        cell.sides().iter().zip(&self.units).map(size).collect()
    }

    fn examine(&self, mut cell: Cell<P>) -> Result<Step<Cell<P>, Leaf>> {
        if cell.is_excluded() {
            return Ok(Step::Discard);
        }
        let size = largest(&self.sizes(&cell));
        if size > cell.tested_at / RETEST_SHRINKAGE {
            return Ok(self.advance(cell));
        }
        let sides = cell.sides();
        if let Some(certificate) = self.settings.proofs.then(|| self.prover.prove(&sides)).flatten() {
            return Ok(Step::Keep(Leaf::Proved(certificate)));
        }
        if cell.has_lost_precision() {
            cell = Cell::new(&self.polynomials, &sides, size)?;
            if cell.is_excluded() {
                return Ok(Step::Discard);
            }
        }
        cell.tested_at = size;
        if size > 0.0 && !self.is_within_errors(&cell, size) {
            return Ok(self.advance(cell));
        }
        Ok(Step::Keep(Leaf::Undecided(sides_of(&self.ring, &sides).ok_or_else(|| Error::limit("a box overflowed"))?)))
    }

    /// Whether the errors in the equations move their solutions by as much as the cell is large.
    fn is_within_errors(&self, cell: &Cell<P>, size: f64) -> bool {
        let is_within_errors = |variant| {
            let Some(step) = self.prover.step(&cell.sample(variant)) else { return false };
            let axes = || step.iter().zip(&self.units).map(|(step, unit)| (self.ring.width(step), step, size * unit));
            // A step that clearly leaves the cell promises that the cell can be excluded.
            axes().any(|(error, _, width)| error > width / 2.0)
                && axes().all(|(error, step, width)| self.ring.magnitude(step) <= 4.0 * (error + width))
        };
        let overflowed = || cell.forms.iter().any(|form| form.range().width().is_infinite());
        size < MAX_UNDECIDED_SIZE && (overflowed() || (0..2).all(is_within_errors))
    }

    /// The reduced cell, or its halves if reduction gains too little, or nothing if it holds no solution.
    fn advance(&self, mut cell: Cell<P>) -> Step<Cell<P>, Leaf> {
        let Some(spans) = self.spans(&cell) else { return Step::Discard };
        let mut sizes = self.sizes(&cell);
        let (before, sides) = (largest(&sizes), cell.sides());
        let mut volume = 1.0;
        for (axis, (span, (size, resolved))) in spans.iter().zip(&mut sizes).enumerate() {
            // Near zero a side may go below the resolution, which badly scaled variables need.
            let thinnest = self.resolution * (self.ring.magnitude(&sides[axis]) / self.units[axis]).max(before);
            let span = span.at_least(thinnest.min(*resolved) / 2.0 / *size).at_least(LEAST_SHARE);
            if span.length() < WORTHWHILE_SHARE {
                cell.restrict(axis, span);
                (*size, volume) = (*size * span.length(), volume * span.length());
            }
        }
        let after = largest(&sizes);
        if after < GOOD_SIZE_SHARE * before || volume < GOOD_VOLUME_SHARE {
            return Step::Narrow(cell);
        }
        let merits: Vec<_> = match self.settings.direction {
            Direction::Widest => sizes.iter().map(|&(size, _)| size).collect(),
            Direction::Variation => variations(&cell),
        };
        let eligible =
            (0..sizes.len()).rev().filter(|&axis| sizes[axis].0 > sizes[axis].1 && sizes[axis].0 >= after / MAX_ASPECT);
        let axis = eligible.max_by(|&a, &b| merits[a].total_cmp(&merits[b])).unwrap_or(0);
        let [lower, upper] = cell.halves(axis);
        Step::Split([upper, lower])
    }

    /// The part of each side that may hold a solution; `None` if the cell holds none.
    fn spans(&self, cell: &Cell<P>) -> Option<Vec<Span>> {
        let mut spans = vec![Span::WHOLE; self.units.len()];
        let mut survives = |form: &Form<P>| match self.settings.reduction {
            Reduction::None => !form.has_no_zero(),
            reduction => form.all_projections(|axis, control| {
                spans[axis]
                    .reduced(control, reduction != Reduction::ConvexHull)
                    .map(|reduced| spans[axis] = reduced)
                    .is_some()
            }),
        };
        if !cell.forms.iter().all(&mut survives) {
            return None;
        }
        let weights = match self.settings.preconditioner {
            Preconditioner::None => None,
            Preconditioner::Global => preconditioner::global(cell),
            Preconditioner::Jacobian => {
                preconditioner::jacobian(cell, &self.rounded).or_else(|| preconditioner::global(cell))
            }
        };
        if let Some(weights) = weights {
            let mut sum = cell.forms[0].clone();
            for row in 0..weights.rows() {
                cell.combine(weights.row(row), &mut sum);
                survives(&sum).then_some(())?;
            }
        }
        Some(spans)
    }
}

/// A box is left undecided once its sides are below about `2^-resolution · max(1, |x|)`: at three quarters of the bits.
pub(super) fn resolution_at(working_bits: u32) -> u32 {
    (working_bits.div_ceil(4) * 3 - 2).min(MAX_RESOLUTION)
}

/// The greatest size of a side that is not resolved; zero if all are.
fn largest(sizes: &[(f64, f64)]) -> f64 {
    sizes.iter().filter(|(size, resolved)| size > resolved).map(|&(size, _)| size).fold(0.0, f64::max)
}

/// For each axis, how much the projected bounds rise and fall along it, as a share of each equation's range.
fn variations<P: Precision>(cell: &Cell<P>) -> Vec<f64> {
    let mut sums = vec![0.0; cell.domain.len()];
    for form in &cell.forms {
        let range = form.range().width();
        form.all_projections(|axis, control| {
            let step = |b: &[DoubleInterval]| (b[1].lower() - b[0].lower()).abs() + (b[1].upper() - b[0].upper()).abs();
            sums[axis] += (control.windows(2).map(step).sum::<f64>() / range).max(0.0);
            true
        });
    }
    sums
}
