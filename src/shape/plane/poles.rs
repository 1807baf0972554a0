//! The points of plane curves at which their equations have no value.

use zeroset_traits::{Context, Result, Sign};

use crate::algebra::algebraic::RealAlgebraic;
use crate::data::region::Side;
use crate::problem::system::System;
use crate::real::RealSolver;
use crate::shape::input::Equations;
use crate::shape::space::points::real_solutions;

pub(super) type Pole = [RealAlgebraic; 2];

/// The points within `sides` at which each equation that vanishes has a denominator that vanishes too.
pub(super) fn poles(equations: &Equations, sides: &[Side], context: &Context) -> Result<Vec<Pole>> {
    let (system, context) = (&equations.system, &context.muted());
    let curves = || system.equations().iter().zip(&equations.denominators);
    let mut poles = Vec::new();
    for (f, g) in curves().flat_map(|(f, denominators)| denominators.iter().map(move |g| (f, g))) {
        let pair = System::new(system.ring().clone(), vec![f.clone(), g.clone()])?;
        for point in real_solutions(&RealSolver::coverings(), &pair, sides, context)?.points {
            let pole: Pole = point.coordinates(context)?.try_into().expect("there are two variables");
            let vanishes = |h| RealAlgebraic::sign_at_pair(h, &pole[0], &pole[1], context).map(|it| it == Sign::Zero);
            let mut is_covered = poles.contains(&pole);
            for (other, denominators) in curves().filter(|(other, _)| !std::ptr::eq(*other, f)) {
                let values: Vec<_> = denominators.iter().map(vanishes).collect::<Result<_>>()?;
                is_covered |= !values.contains(&true) && vanishes(other)?;
            }
            poles.extend((!is_covered).then_some(pole));
        }
    }
    Ok(poles)
}
