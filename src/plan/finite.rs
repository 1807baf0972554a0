//! The exact route: solve the equations, and keep the solutions that meet the inequalities.

use std::cell::RefCell;

use zeroset_traits::{Context, Guarantee, Result, Solver};

use super::{Plan, check, constants};
use crate::algebra::exact::ExactSolver;
use crate::algebra::solutions::Solutions;
use crate::data::points::RealSolution;
use crate::data::precision::until_precise;
use crate::problem::reduction::Reduction;
use crate::problem::semialgebraic::Relation;
use crate::problem::system::System;
use crate::real::boxed::BoxedSolutions;

/// An angle is known a little less well than its cosine and its sine.
pub(super) const GUARD_BITS: u32 = 8;

impl Plan<'_> {
    /// The solutions by the exact solver. `None` if the problem is real and its equations are too few or have
    /// infinitely many complex solutions, which says nothing about the real ones.
    pub(super) fn exactly(&self, bits: u32, context: &Context) -> Result<Option<Solutions>> {
        let solver = ExactSolver::default()
            .with_certification(self.question.certification)
            .with_parametrization(self.question.parametrization);
        if self.reduction.is_plain() {
            let found =
                solver.with_precision(bits).with_complex(self.question.complex).solve(self.system(), context)?;
            return check::other_points(self.system(), &found).map(|()| Some(found));
        }
        let found = solve(&self.reduction, solver, bits, context)?;
        Ok(found.map(|found| self.labelled(found)))
    }

    /// The solutions by way of close fractions for the constants. `None` if that proves nothing.
    pub(super) fn by_close_fractions(&self, bits: u32, context: &Context) -> Result<Option<Solutions>> {
        let Some(found) = constants::solve(&self.reduction, bits, context)? else { return Ok(None) };
        let real = self.reduction.in_unknowns(found, bits, &|_, _| Ok(None))?;
        Ok(real.map(|real| self.labelled(Solutions { real, ..Solutions::none(self.system(), Guarantee::Verified) })))
    }

    /// `found`, whose points are in the asker's unknowns, with the names, the box and the counts that go with those.
    pub(super) fn labelled(&self, mut found: Solutions) -> Solutions {
        found.variables = self.reduction.variables().to_vec();
        found.parametrization = found.parametrization.filter(|_| self.question.parametrization);
        if let Some(region) = self.region.as_ref().filter(|_| !self.question.real) {
            found.region = Some(region.sides().to_vec());
        }
        if self.reduction.is_real() { found.uncounted() } else { found }
    }
}

/// The solutions of the reduced equations, with those of the problem as the real ones.
pub(super) fn solve(
    reduction: &Reduction,
    solver: ExactSolver,
    bits: u32,
    context: &Context,
) -> Result<Option<Solutions>> {
    let first_bits = bits.saturating_add(GUARD_BITS);
    let solver = solver.with_precision(first_bits);
    let Some((system, candidates)) = candidates(reduction, &solver, context)? else { return Ok(None) };
    let inequalities: Vec<_> = reduction.inequalities().into_iter().cloned().collect();
    let kept =
        BoxedSolutions::new(system, &solver, &candidates, first_bits, context).meeting(&inequalities, context)?;
    let kept = RefCell::new(kept);
    let vanishes = |solution: &RealSolution, f: &_| kept.borrow_mut().vanishes(solution, f, context).map(Some);
    let real = until_precise(first_bits, |working| {
        let boxes = kept.borrow_mut().boxes(working, context)?;
        reduction.in_unknowns(boxes, bits, &vanishes)
    })?;
    Ok(Some(Solutions { real, guarantee: kept.into_inner().guarantee, ..candidates }))
}

/// A system whose solutions include those of the problem, and its solutions.
fn candidates(reduction: &Reduction, solver: &ExactSolver, context: &Context) -> Result<Option<(System, Solutions)>> {
    let system = reduction.polynomial_system();
    if reduction.is_real() && system.equations().len() < system.variables().len() {
        return Ok(None);
    }
    let solutions = solver.solve(system, context)?;
    if solutions.dimension <= Some(0) || !reduction.is_real() {
        return Ok(Some((system.clone(), solutions)));
    }
    // A strict inequality removes the components on its boundary, as `x > 0` does with the plane `x = 0`.
    let strict =
        reduction.inequalities().into_iter().filter(|c| matches!(c.relation, Relation::Less | Relation::Greater));
    let inequations: Vec<_> = system.inequations().iter().chain(strict.map(|c| &c.polynomial)).cloned().collect();
    if inequations.len() == system.inequations().len() {
        return Ok(None);
    }
    let system = system.clone().with_inequations(inequations)?;
    let solutions = solver.solve(&system, context)?;
    Ok((solutions.dimension <= Some(0)).then_some((system, solutions)))
}
