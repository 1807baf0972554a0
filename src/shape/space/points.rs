//! The solutions in a closed box, where they are finitely many.

use zeroset_traits::{Context, Error, Guarantee, Result, Solver};

use crate::data::region::{Region, Side};
use crate::numeric::subdivision::SubdivisionSolver;
use crate::problem::semialgebraic::{Condition, Relation, SemialgebraicSystem};
use crate::problem::system::System;
use crate::real::{Extent, RealSolutions, RealSolver};

/// A few bits more than a double has.
pub(super) const POINT_BITS: u32 = 56;

/// With more boxes than this, the exact solver is the faster.
pub(super) const MAX_BOXES: u64 = 20_000;

/// Small boxes around the solutions of `system` with these `sides`, and what their number rests on; `None` if they are
/// infinitely many. A coordinate at an end of its side is given exactly.
pub(crate) fn points_in(
    system: &System,
    sides: &[Side],
    context: &Context,
) -> Result<Option<(Vec<Vec<Side>>, Guarantee)>> {
    let context = context.muted();
    let is_wide = !sides.is_empty() && sides.iter().all(|side| side.lower < side.upper);
    if is_wide && system.equations().len() == sides.len() && system.equations().iter().all(|f| !f.is_zero()) {
        let solver = SubdivisionSolver::default().with_box(Region::new(sides.to_vec())?);
        let is_inner = |(inner, outer): (&Side, &Side)| outer.lower < inner.lower && inner.upper < outer.upper;
        match solver.with_precision(POINT_BITS).with_max_boxes(MAX_BOXES).solve(system, &context) {
            Ok(found)
                if found.undecided.is_empty()
                    && found.real.iter().all(|it| it.sides.iter().zip(sides).all(is_inner)) =>
            {
                return Ok(Some((found.real.into_iter().map(|it| it.sides).collect(), found.guarantee)));
            }
            Ok(_) | Err(Error::Limit(_) | Error::Undecided(_)) => context.proceed()?,
            Err(error) => return Err(error),
        }
    }
    let found = real_solutions(&RealSolver::default(), system, sides, &context)?;
    let points = found.points.iter().map(|point| point.sides(2 * POINT_BITS)).collect();
    Ok((found.extent != Extent::Infinite).then_some((points, found.guarantee)))
}

/// The exact real solutions of the equations of `system` with these `sides`. Without sides, all of them.
pub(crate) fn real_solutions(
    solver: &RealSolver,
    system: &System,
    sides: &[Side],
    context: &Context,
) -> Result<RealSolutions> {
    let ring = system.ring();
    let bounds = sides.iter().enumerate().flat_map(|(axis, Side { lower, upper })| {
        [(lower, Relation::GreaterOrEqual), (upper, Relation::LessOrEqual)]
            .map(|(end, relation)| Condition::new(ring.variable(axis) - ring.constant(end.clone()), relation))
    });
    let equations = system.equations().iter().map(|f| Condition::new(f.clone(), Relation::Equal));
    solver.solve(&SemialgebraicSystem::new(ring.clone(), equations.chain(bounds).collect())?, context)
}
