//! The complex solutions of a problem whose roots and angles are all constants, as in `x^2 + sqrt(2)*x + 1 = 0`.
//!
//! They are those of the reduced system at which each constant has its own value, and not that of a conjugate.

use zeroset_impls::{Rational, Sorting};
use zeroset_traits::{Context, Error, Result, Solver};

use super::constants::value_of;
use crate::algebra::exact::ExactSolver;
use crate::algebra::solutions::Solutions;
use crate::data::points::{ComplexSolution, Disc};
use crate::data::region::{Side, meet};
use crate::problem::reduction::{Coordinate, Reduction};

/// Within the limits on roots and angles, conjugates differ by 2^-20 of their size. Discs this narrow tell them apart.
const LEAST_BITS: u32 = 64;

/// All solutions, in discs of `bits` bits. `None` if the reduced system has infinitely many.
pub(super) fn solve(
    reduction: &Reduction,
    solver: ExactSolver,
    bits: u32,
    context: &Context,
) -> Result<Option<Solutions>> {
    if !reduction.has_complex_meaning {
        return Err(Error::invalid(
            "only real solutions have a meaning with an inequality, or with a root, absolute value or angle of an unknown",
        ));
    }
    let value = |(variable, f): &(usize, _)| Ok((*variable, value_of(*variable, f, context)?.enclosure(LEAST_BITS)));
    let values: Vec<(usize, Side)> = reduction.constants.iter().map(value).collect::<Result<_>>()?;
    let zero = Side { lower: Rational::new(), upper: Rational::new() };
    let is_own = |solution: &ComplexSolution| {
        values.iter().all(|(variable, value)| meet(&parts(&solution.discs[*variable]), &[value.clone(), zero.clone()]))
    };
    let in_unknowns = |solution: ComplexSolution| {
        let disc = |coordinate: &Coordinate| match *coordinate {
            Coordinate::Variable(variable) => solution.discs[variable].clone(),
            Coordinate::Angle { .. } => unreachable!("an unknown angle has no complex meaning"),
        };
        ComplexSolution { discs: reduction.coordinates().iter().map(disc).collect(), ..solution }
    };
    let mut bits = bits.max(LEAST_BITS);
    loop {
        let mut found =
            solver.clone().with_complex(true).with_precision(bits).solve(&reduction.equations(), context)?;
        found.variables = reduction.variables().to_vec();
        let Some(all) = found.complex.take() else { return Ok(Some(found).filter(|_| values.is_empty())) };
        let mut own: Vec<_> = all.into_iter().filter(is_own).map(in_unknowns).collect();
        let corners = |solution: &ComplexSolution| solution.discs.iter().flat_map(parts).collect::<Vec<_>>();
        own.order_by_key(|solution| corners(solution).into_iter().map(|side| side.lower).collect::<Vec<_>>());
        let boxes: Vec<_> = own.iter().map(corners).collect();
        if (0..boxes.len()).all(|last| !boxes[..last].iter().any(|other| meet(other, &boxes[last]))) {
            found.degree = own.iter().map(|solution| solution.multiplicity).sum::<usize>().into();
            (found.dimension, found.distinct) = (own.first().map(|_| 0), own.first().map(|_| own.len()));
            found.set_complex(own);
            return Ok(Some(found));
        }
        bits = bits.saturating_mul(2);
    }
}

fn parts(disc: &Disc) -> [Side; 2] {
    [disc.real_side(), disc.imaginary_side()]
}
