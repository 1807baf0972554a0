//! A slightly wider box, for a surface that touches the boundary without crossing it.
//!
//! Let each face move out by `ε` times a random margin. The part of the shape in the box changes its topology only at
//! critical values of `ε`: where it is tangent to a face or an edge, is singular there, or passes a corner (Thom's
//! isotopy lemma). Below the least positive one, that part shrinks onto the part in the closed box itself. So the two
//! have the same components, loops and Euler characteristic.

use rand::RngExt;
use zeroset_impls::{PolynomialRing, Rational, Rationals};
use zeroset_traits::{Context, Result, Solver};

use super::frame::Frame;
use super::locus::Equation;
use crate::algebra::exact::ExactSolver;
use crate::algebra::groebner::{F4, Ideal};
use crate::algebra::roots::RootSolver;
use crate::data::random::generator;
use crate::data::region::{Region, Side};
use crate::problem::system::System;

/// A margin is at most `2^-MARGIN_BITS` of its side.
const MARGIN_BITS: u32 = 20;

/// Margins are halved at most so often. Cells that are much smaller have no generic cuts in doubles.
const MAX_HALVINGS: u32 = 14;

/// For each axis, how far its lower and its upper face move out at most, as shares of the side.
fn margins(dimension: usize, context: &Context) -> Vec<[Rational; 2]> {
    let mut random = generator(context.seed(), 0x7769_6465);
    let mut margin = |()| Rational::from(random.random_range(1u32 << 15..1 << 16)) >> (16 + MARGIN_BITS);
    (0..dimension).map(|_| [(); 2].map(&mut margin)).collect()
}

/// `frame` with each face moved out by its margin, halved so many times.
pub(crate) fn widened(frame: &Frame, halvings: u32, context: &Context) -> Frame {
    let side = |[below, above]: [Rational; 2]| Side { lower: -(below >> halvings), upper: (above >> halvings) + 1u32 };
    frame.around(&Frame::new(&margins(frame.dimension(), context).into_iter().map(side).collect::<Vec<_>>()))
}

/// A wider frame in space, and whether it is proved within so much `work` to add nothing to any of `surfaces`.
pub(crate) fn widened_for(frame: &Frame, surfaces: &[Equation], work: u64, context: &Context) -> Result<(Frame, bool)> {
    let (margins, mut halvings) = (margins(3, context), 0);
    let is_harmless = context.muted().within(work, |context| {
        let mut is_harmless = true;
        for f in surfaces.iter().map(|f| frame.pull_back(f)) {
            // Each axis is free, or at its lower or its upper end: that gives the faces, the edges and the corners.
            for ends in (1..27).map(|code: usize| [1, 3, 9].map(|weight| (code / weight % 3).checked_sub(1))) {
                for value in critical_values(&f, ends, &margins, context)?.into_iter().filter(Rational::is_positive) {
                    let needed = (0..=MAX_HALVINGS).find(|&halvings| value.clone() << halvings > 2);
                    halvings = halvings.max(needed.unwrap_or(MAX_HALVINGS));
                    is_harmless &= needed.is_some();
                }
            }
        }
        Ok(is_harmless)
    })?;
    Ok((widened(frame, halvings, context), is_harmless == Some(true)))
}

/// The six boxes between the faces of `given` and those of the `wider` box.
pub(crate) fn slabs(given: &Region, wider: &Region) -> Vec<Vec<Side>> {
    let slab = |axis: usize, lower: &Rational, upper: &Rational| {
        let mut sides = wider.sides().to_vec();
        sides[axis] = Side { lower: lower.clone(), upper: upper.clone() };
        sides
    };
    let axes = given.sides().iter().zip(wider.sides()).enumerate();
    axes.flat_map(|(k, (inner, outer))| [slab(k, &outer.lower, &inner.lower), slab(k, &inner.upper, &outer.upper)])
        .collect()
}

/// Lower bounds on the critical values for one face, edge or corner. Where every `ε` is critical, there are none.
fn critical_values(
    f: &Equation,
    ends: [Option<usize>; 3],
    margins: &[[Rational; 2]],
    context: &Context,
) -> Result<Vec<Rational>> {
    let free = ends.iter().filter(|end| end.is_none()).count();
    let ring = PolynomialRing::new(Rationals, ["u", "v"][..free].iter().copied().chain(["e"]));
    let (epsilon, mut unknowns) = (ring.variable(free), (0..free).map(|k| ring.variable(k)));
    let point = [0, 1, 2].map(|axis| match ends[axis] {
        None => unknowns.next().expect("one for each free axis"),
        Some(0) => -epsilon.scaled(&margins[axis][0]),
        Some(_) => epsilon.scaled(&margins[axis][1]) + ring.constant(1.into()),
    });
    let restricted = f.evaluate_in(&ring, |c| ring.constant(c.clone()), &point);
    let tangency = (0..free).map(|k| restricted.derivative(k));
    let generators: Vec<_> = [restricted.clone()].into_iter().chain(tangency).filter(|f| !f.is_zero()).collect();
    let found =
        ExactSolver::default().with_precision(8).solve(&System::new(ring.clone(), generators.clone())?, context)?;
    if found.dimension <= Some(0) {
        let is_near = |side: &Side| side.upper > -0.01 && side.lower < 1.01;
        let near = found.real.iter().filter(|solution| solution.sides[..free].iter().all(is_near));
        return Ok(near.map(|solution| solution.sides[free].lower.clone()).collect());
    }
    if free == 0 || generators.is_empty() {
        return Ok(Vec::new());
    }
    let values = Ideal::new(ring, generators)?.eliminate(free, &F4::default(), context)?;
    let Some(f) = values.generators().iter().find(|f| !f.is_zero()) else { return Ok(Vec::new()) };
    let f = f.to_univariate(0).expect("one variable is left").integer_multiple();
    Ok(RootSolver::default()
        .with_precision(8)
        .solve(&f, context)?
        .iter()
        .map(|root| root.interval().lower.clone())
        .collect())
}
