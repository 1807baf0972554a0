//! A box around all real solutions.

use zeroset_impls::{DoubleIntervals, Monomial, Rational};
use zeroset_traits::{Context, Error, Result};

use super::{Subdivision, SubdivisionSolver};
use crate::data::region::Side;
use crate::numeric::equations::Equations;

/// The binary logarithms of the bounds that are tried in turn, up to the range of doubles.
const EXPONENTS: [i32; 8] = [1, 2, 4, 8, 16, 32, 128, 512];

/// One slab gets one in so many of the boxes of the budget.
const SLAB_SHARE_INVERSE: u64 = 32;

/// A cube outside which there is provably no real solution.
///
/// A point whose largest coordinate `x_i` exceeds `2^k` lies in the projective chart `x_i = 1`, with the homogenising
/// coordinate below `2^-k` and the others below one. A search shows that each such slab is empty.
pub(super) fn enclosing_box(solver: &SubdivisionSolver, equations: &Equations, context: &Context) -> Result<Vec<Side>> {
    let symmetric =
        |exponent: i32| Side { lower: Rational::from(-1) << exponent, upper: Rational::from(1) << exponent };
    let (solver, unknowns) = (SubdivisionSolver { proofs: false, ..solver.clone() }, equations.variables.len());
    let mut exponents = EXPONENTS.into_iter().peekable();
    for axis in 0..unknowns {
        let chart = chart(equations, axis);
        loop {
            let Some(&exponent) = exponents.peek() else {
                return Err(Error::undecided("no bound on the real solutions was found; give a box to search"));
            };
            let slab: Vec<_> = (0..unknowns).map(|k| symmetric(if k == axis { -exponent } else { 0 })).collect();
            let search = Subdivision::new(&solver, &chart, DoubleIntervals, &slab)?;
            if search.excludes(&slab, solver.max_boxes / SLAB_SHARE_INVERSE, context)? {
                break;
            }
            exponents.next();
        }
    }
    Ok(vec![symmetric(exponents.next().unwrap_or_default()); unknowns])
}

/// The equations in the chart `x_axis = 1`, with the homogenising coordinate in the place of `x_axis`.
fn chart(equations: &Equations, axis: usize) -> Equations {
    let mut chart = equations.clone();
    for terms in &mut chart.terms {
        let degree = terms.iter().map(|(monomial, _)| monomial.degree()).max().unwrap_or(0);
        for (monomial, _) in terms {
            *monomial = &monomial.without(axis) * &Monomial::power(axis, (degree - monomial.degree()) as u32);
        }
    }
    chart
}
