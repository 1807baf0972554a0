//! Cutting a box until Bernstein coefficients show that the curves are simple in each cell.

use zeroset_impls::typenum::U2;
use zeroset_impls::{DoubleInterval, DoubleIntervals, Enclosures, Integer, Integers, Patch, Rational};
use zeroset_traits::{Context, DensePoly, OrderedRing, Poly, Result, Ring};

use super::equation::Equation;
use super::poles::Pole;
use crate::algebra::algebraic::bivariate::Dense;
use crate::algebra::algebraic::filter::is_strict;
use crate::algebra::roots::size;
use crate::data::region::Side;
use crate::numeric::search::{Pace, Search, Step};

/// A box at the local depth is a search of its own, so a task takes few.
const PACE: Pace = Pace { tasks: 64, steps: 12 };

/// The cuts after which a cell is either settled by subdivision or handed to the sweep as a whole.
const LOCAL_DEPTH: u32 = 10;
/// The irregular cells that a first try may cut below that depth.
const FIRST_BUDGET: u64 = 128;
/// The cuts after which subdivision gives up.
const MAX_DEPTH: u32 = 128;

/// A patch is computed anew once its domain is narrower than this share of the first, or once its errors exceed this
/// share of its range. Either way it has lost most of the bits of a double.
const LEAST_WIDTH: f64 = 1e-9;
const MAX_NOISE: f64 = 1.0 / 4096.0;

/// What is known of the curves in a closed cell.
pub(super) enum Content {
    /// It meets one curve, or two that have at most one common point, where they cross. Each is given by its index and
    /// the coordinate of which it is the graph of a function.
    Regular(Vec<(usize, usize)>),
    /// Only these curves meet it. There may be singular points.
    Irregular(Vec<usize>),
}

pub(super) type Leaf = ([Side; 2], Content);

#[derive(Clone)]
struct Cell {
    sides: [Side; 2],
    depth: u32,
    /// The curves that may meet the cell, each by its index and up to a positive factor.
    patches: Vec<(usize, Patch<DoubleIntervals, U2>)>,
}

pub(super) struct Cutter<'a> {
    pub curves: &'a [Equation],
    /// A cell with one of these is never regular.
    pub poles: &'a [Pole],
    /// The cuts that every cell with a curve in it gets.
    pub least_depth: u32,
    pub context: &'a Context,
}

impl Cutter<'_> {
    /// Cells that cover the curves in `region`. No side of one lies on a curve, except on the boundary of the region.
    pub fn leaves(&self, region: &[Side; 2]) -> Result<Vec<Leaf>> {
        let (mut leaves, mut swept) = (Vec::new(), Vec::new());
        let search = Search::new(self.cell(region, 0, 0..self.curves.len())?);
        for (sides, content) in search.finish(PACE, &|cell| self.examine(cell), self.context)?.into_iter().flatten() {
            // A sweep grows dearer with the degree far faster than a cell does, but only the first one of its curves.
            if let Content::Irregular(present) = &content
                && !swept.contains(present)
            {
                let cell = self.cell(&sides, LOCAL_DEPTH, present.iter().copied())?;
                let cuts = 2 * cell.patches.iter().map(|(_, patch)| patch.control().len() as u64).sum::<u64>();
                if let Some(found) = (cuts > FIRST_BUDGET).then(|| self.settle(cell, cuts)).transpose()?.flatten() {
                    leaves.extend(found);
                    continue;
                }
                swept.push(present.clone());
            }
            leaves.push((sides, content));
        }
        Ok(leaves)
    }

    fn cell(&self, sides: &[Side; 2], depth: u32, curves: impl Iterator<Item = usize>) -> Result<Cell> {
        let patches = curves.map(|curve| Ok((curve, patch(&self.curves[curve], sides)?))).collect::<Result<_>>()?;
        Ok(Cell { sides: sides.clone(), depth, patches })
    }

    /// The tests down to the local depth, at which a cell either falls into regular ones or stays whole.
    fn examine(&self, mut cell: Cell) -> Result<Step<Cell, Vec<Leaf>>> {
        if cell.depth < LOCAL_DEPTH {
            return self.step(cell, &|| Ok(()));
        }
        self.prune(&mut cell)?;
        let whole = (cell.sides.clone(), Content::Irregular(cell.patches.iter().map(|patch| patch.0).collect()));
        Ok(Step::Keep(self.settle(cell, FIRST_BUDGET)?.unwrap_or_else(|| vec![whole])))
    }

    /// The regular cells into which `cell` falls, unless that takes more than so many `cuts` of others.
    fn settle(&self, cell: Cell, cuts: u64) -> Result<Option<Vec<Leaf>>> {
        self.context.within(cuts, |budget| {
            let tests = |cell: Cell| {
                let cost = if cell.depth < MAX_DEPTH { 1 } else { cuts + 1 };
                self.step(cell, &|| budget.charge(cost))
            };
            Ok(Search::new(cell).finish(Pace::SERIAL, &tests, budget)?.into_iter().flatten().collect())
        })
    }

    /// Drops an empty cell, keeps a finished one and halves any other. `charge` is called if that is not regular.
    fn step(&self, mut cell: Cell, charge: &dyn Fn() -> Result<()>) -> Result<Step<Cell, Vec<Leaf>>> {
        self.prune(&mut cell)?;
        let is_simple = match &cell.patches[..] {
            [] => return Ok(Step::Discard),
            _ if self.poles.iter().any(|pole| pole.iter().zip(&cell.sides).all(|(x, side)| x.lies_in(side))) => false,
            [_] => true,
            [(_, f), (_, g)] => are_transversal([f, g]) && !self.has_side_on_a_curve(&cell),
            _ => false,
        };
        let graphs = || cell.patches.iter().map(|(curve, patch)| Some((*curve, free_axis(patch)?))).collect();
        match is_simple.then(graphs).flatten().map(Content::Regular) {
            Some(content) if cell.depth >= self.least_depth => return Ok(Step::Keep(vec![(cell.sides, content)])),
            Some(_) => {}
            None => charge()?,
        }
        Ok(Step::Split(self.halves(cell)))
    }

    fn has_side_on_a_curve(&self, cell: &Cell) -> bool {
        let mut lines = (0..2).flat_map(|axis| [(axis, &cell.sides[axis].lower), (axis, &cell.sides[axis].upper)]);
        lines.any(|(axis, value)| cell.patches.iter().any(|(curve, _)| self.curves[*curve].has_line(axis, value)))
    }

    /// Forgets the curves that miss the cell, after renewing each patch that has lost its precision.
    fn prune(&self, cell: &mut Cell) -> Result<()> {
        for (curve, known) in cell.patches.iter_mut().filter(|(_, patch)| !is_strict(patch.sign())) {
            let noise = known.control().iter().map(|b| b.width()).fold(0.0, f64::max);
            let is_narrow = known.domain().iter().any(|[start, end]| end.lower() - start.upper() < LEAST_WIDTH);
            if is_narrow || noise > known.range().width() * MAX_NOISE {
                *known = patch(&self.curves[*curve], &cell.sides)?;
            }
        }
        cell.patches.retain(|(_, patch)| !is_strict(patch.sign()));
        Ok(())
    }

    fn halves(&self, Cell { sides, depth, patches }: Cell) -> [Cell; 2] {
        let axis = depth as usize % 2;
        let Side { lower, upper } = &sides[axis];
        let place = |t: &Rational| Rational::from(upper - lower) * t + lower;
        // Two cells would both claim a side that lies on a curve.
        let is_free = |t: &Rational| patches.iter().all(|(curve, _)| !self.curves[*curve].has_line(axis, &place(t)));
        let t = (0..)
            .map(|k: u32| Rational::from((32 + k, 64 + k)))
            .find(is_free)
            .expect("a curve holds finitely many lines");
        let mut halves = [(); 2].map(|()| Cell { sides: sides.clone(), depth: depth + 1, patches: Vec::new() });
        (halves[0].sides[axis].upper, halves[1].sides[axis].lower) = (place(&t), place(&t));
        for (curve, patch) in patches {
            let (lower, upper) = patch.split(axis, &DoubleIntervals.enclose(&t));
            halves[0].patches.push((curve, lower));
            halves[1].patches.push((curve, upper));
        }
        halves
    }
}

/// A coordinate for each value of which there is at most one zero, as the other partial derivative has one sign.
fn free_axis(patch: &Patch<DoubleIntervals, U2>) -> Option<usize> {
    (0..2).find(|axis| patch.derivative(1 - axis).is_ok_and(|slope| is_strict(slope.sign())))
}

/// Whether no gradient of one is parallel to any of the other. Between two common zeros some would be (Rolle).
fn are_transversal(patches: [&Patch<DoubleIntervals, U2>; 2]) -> bool {
    let ring = DoubleIntervals;
    // Each patch has its own coordinates, so slopes are taken per width of the cell.
    let [[a, b], [c, d]] = patches.map(|patch| {
        [0, 1].map(|axis| {
            let [start, end] = &patch.domain()[axis];
            ring.mul(
                &patch.derivative(axis).map_or(DoubleInterval::WHOLE, |slope| slope.range()),
                &ring.sub(end, start),
            )
        })
    });
    is_strict(ring.sign(&ring.sub(&ring.mul(&a, &d), &ring.mul(&b, &c))))
}

/// The equation on a cell, as on the unit square and scaled to about one. It is exact but for a last rounding.
fn patch(equation: &Equation, sides: &[Side; 2]) -> Result<Patch<DoubleIntervals, U2>> {
    let degrees = equation.0.each_ref().map(|f| f.degree().unwrap_or(0));
    let padded = |row: &Dense| (0..=degrees[0]).map(|power| row.coefficient(power)).collect();
    let rows: Vec<_> = equation.0[1].coefficients().iter().map(|row| weighted(padded(row), &sides[0])).collect();
    let binomial = |axis: usize, k: usize| Integer::from(degrees[axis]).binomial(k as u32);
    let mut control = Vec::new();
    for i in 0..=degrees[0] {
        let column = weighted(rows.iter().map(|row| row[i].clone()).collect(), &sides[1]);
        control
            .extend(column.into_iter().enumerate().map(|(j, b)| Rational::from((b, binomial(0, i) * binomial(1, j)))));
    }
    let scale = control.iter().map(|b| size(b.numer()) - size(b.denom())).max().unwrap_or(0);
    let control = control.into_iter().map(|b| DoubleIntervals.enclose(&(b >> scale as isize))).collect();
    let unit = [0.0, 1.0].map(|end| DoubleInterval::new(end, end));
    Patch::new(DoubleIntervals, &degrees, &[unit; 2], control)
}

/// The control coefficients on `side`, each times its binomial and a positive factor that depends on the degree alone.
fn weighted(mut f: Vec<Integer>, side: &Side) -> Vec<Integer> {
    let common = side.lower.denom().clone().lcm(side.upper.denom());
    let [lower, upper] = [&side.lower, &side.upper].map(|end| (end.clone() * &common).into_numer_denom().0);
    let dilate = |f: &mut [Integer], factor: &Integer| {
        let mut power = Integer::from(1);
        for c in f {
            *c *= &power;
            power *= factor;
        }
    };
    // With x = (lower + (upper - lower) t) / common, and then t = 1 / (1 + s).
    f.reverse();
    dilate(&mut f, &common);
    f.reverse();
    Integers.taylor_shift(&mut f, &lower);
    dilate(&mut f, &(upper - lower));
    f.reverse();
    Integers.taylor_shift(&mut f, &Integer::from(1));
    f.reverse();
    f
}
