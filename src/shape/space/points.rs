//! The solutions in a closed box, where they are finitely many.

use zeroset_traits::{Context, Error, Guarantee, Result, Solver};

use crate::algebra::algebraic::RealAlgebraic;
use crate::data::region::{Region, Side};
use crate::numeric::subdivision::SubdivisionSolver;
use crate::problem::semialgebraic::{Condition, Relation, SemialgebraicSystem};
use crate::problem::system::System;
use crate::real::{Extent, RealSolver};

/// A few bits more than a double has.
pub(super) const POINT_BITS: u32 = 56;

/// With more boxes than this, the exact solver is the faster.
pub(super) const MAX_BOXES: u64 = 20_000;

/// The rounded solutions of `system` with these `sides`, and what their number rests on; `None` if they are infinitely
/// many. A solution on the boundary, or a multiple one, is found exactly, so it rounds alike in every box that has it.
pub(crate) fn points_in(
    system: &System,
    sides: &[Side],
    context: &Context,
) -> Result<Option<(Vec<Vec<f64>>, Guarantee)>> {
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
                return Ok(Some((found.real.iter().map(|it| it.to_f64()).collect(), found.guarantee)));
            }
            Ok(_) | Err(Error::Limit(_) | Error::Undecided(_)) => context.proceed()?,
            Err(error) => return Err(error),
        }
    }
    let ring = system.ring();
    let bounds = sides.iter().enumerate().flat_map(|(axis, Side { lower, upper })| {
        [(lower, Relation::GreaterOrEqual), (upper, Relation::LessOrEqual)]
            .map(|(end, relation)| Condition::new(ring.variable(axis) - ring.constant(end.clone()), relation))
    });
    let equations = system.equations().iter().map(|f| Condition::new(f.clone(), Relation::Equal));
    let found = RealSolver::default()
        .solve(&SemialgebraicSystem::new(ring.clone(), equations.chain(bounds).collect())?, &context)?;
    if found.extent == Extent::Infinite {
        return Ok(None);
    }
    let rounded = |side: &Side| RealAlgebraic::from(side.lower.clone()).to_f64();
    let points = found.points.iter().map(|point| point.sides(2 * POINT_BITS).iter().map(rounded).collect());
    Ok(Some((points.collect(), found.guarantee)))
}
