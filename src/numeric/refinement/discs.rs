//! Discs around proved solutions.

use zeroset_impls::{Rational, Sorting};
use zeroset_traits::{Context, Result};

use super::RelativeRefiner;
use crate::algebra::roots::straddles_zero;
use crate::data::points::{ComplexSolution, Disc};
use crate::data::region::{Side, meet};
use crate::numeric::equations::Equations;
use crate::numeric::proof::Certificate;

/// The middle of `side`, and the distance from it to the farther end. Only a side that is exactly zero has zero there,
/// since a disc that is centered on an axis says that its coordinate lies on it.
fn middle_and_reach(side: &Side) -> (Rational, Rational) {
    let middle = (side.lower.clone() + &side.upper) >> 1u32;
    let middle = if middle.is_zero() && straddles_zero(side) { side.upper.clone() >> 8u32 } else { middle };
    let reach = middle.clone() - &side.lower;
    (middle, reach)
}

/// Disjoint products of discs around distinct solutions, in lexicographic order and with the real ones first.
pub(crate) fn discs(
    mut certificates: Vec<Certificate>,
    equations: &Equations,
    bits: u32,
    context: &Context,
) -> Result<Vec<ComplexSolution>> {
    let unknowns = equations.variables.len();
    let around = |Certificate { enclosure, .. }: &Certificate| {
        let disc = |k: usize| {
            let (real, across) = middle_and_reach(&enclosure[k]);
            let (imaginary, up) = enclosure.get(unknowns + k).map(middle_and_reach).unwrap_or_default();
            Disc { real, imaginary, radius: across + up }
        };
        ComplexSolution {
            discs: (0..unknowns).map(disc).collect(),
            is_real: enclosure.len() == unknowns,
            multiplicity: 1,
        }
    };
    let (mut goal, mut refiner) = (bits.saturating_add(2), RelativeRefiner::new(equations, context));
    loop {
        let refined = certificates.into_iter().filter_map(|certificate| refiner.refined(certificate, goal).transpose());
        certificates = refined.collect::<Result<_>>()?;
        let mut solutions: Vec<_> = certificates.iter().map(around).collect();
        let sides = |solution: &ComplexSolution| {
            solution.discs.iter().flat_map(|disc| [disc.real_side(), disc.imaginary_side()]).collect()
        };
        let boxes: Vec<Vec<_>> = solutions.iter().map(sides).collect();
        if (0..boxes.len()).all(|j| (0..j).all(|i| !meet(&boxes[i], &boxes[j]))) {
            let key = |solution: &ComplexSolution| -> Vec<_> {
                solution.discs.iter().map(|disc| (disc.real.clone(), disc.imaginary.clone())).collect()
            };
            solutions.order_by_key(|solution| (!solution.is_real, key(solution)));
            return Ok(solutions);
        }
        goal *= 2;
    }
}
