//! The exact route: solve the equations, and keep the solutions that meet the inequalities.

use zeroset_traits::{Context, Error, Guarantee, Result, Solver};

use super::{Plan, check, constants};
use crate::algebra::exact::ExactSolver;
use crate::algebra::groebner::bezout_bound;
use crate::algebra::parametrize::meeting_by_boxes;
use crate::algebra::solutions::{Parametrization, Solutions};
use crate::data::points::RealSolution;
use crate::numeric::monodromy::LEAST_SOLUTIONS;
use crate::problem::reduction::Reduction;
use crate::problem::semialgebraic::{Condition, Relation};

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
    let solver = solver.with_precision(bits.saturating_add(GUARD_BITS)).keeping_found_parametrization();
    // Many solutions are found far sooner without a parametrization, and their boxes decide nearly every sign.
    let has_many = bezout_bound(reduction.polynomial_system().equations()) >= LEAST_SOLUTIONS as u64;
    for solver in has_many.then(|| solver.clone()).into_iter().chain([solver.with_parametrization(true)]) {
        let Some(candidates) = candidates(reduction, &solver, context)? else { return Ok(None) };
        if let Some(real) = admitted(reduction, &candidates, bits, context)? {
            return Ok(Some(Solutions { real, ..candidates }));
        }
    }
    Err(Error::undecided("the solutions have no parametrization to decide their signs by"))
}

/// The solutions of the reduced equations, among which those of the problem are.
fn candidates(reduction: &Reduction, solver: &ExactSolver, context: &Context) -> Result<Option<Solutions>> {
    let system = reduction.polynomial_system();
    if reduction.is_real() && system.equations().len() < system.variables().len() {
        return Ok(None);
    }
    let solutions = solver.solve(system, context)?;
    if solutions.dimension <= Some(0) || !reduction.is_real() {
        return Ok(Some(solutions));
    }
    // A strict inequality removes the components on its boundary, as `x > 0` does with the plane `x = 0`.
    let strict =
        reduction.inequalities().into_iter().filter(|c| matches!(c.relation, Relation::Less | Relation::Greater));
    let inequations: Vec<_> = system.inequations().iter().chain(strict.map(|c| &c.polynomial)).cloned().collect();
    if inequations.len() == system.inequations().len() {
        return Ok(None);
    }
    let solutions = solver.solve(&system.clone().with_inequations(inequations)?, context)?;
    Ok(Some(solutions).filter(|solutions| solutions.dimension <= Some(0)))
}

/// The `candidates` that meet all conditions, in the unknowns of the problem. `None` if it takes a parametrization to
/// tell, and they have none.
fn admitted(
    reduction: &Reduction,
    candidates: &Solutions,
    bits: u32,
    context: &Context,
) -> Result<Option<Vec<RealSolution>>> {
    let inequalities = reduction.inequalities();
    let (mut boxes, mut working) = (candidates.real.clone(), bits.saturating_add(GUARD_BITS));
    let Some(Parametrization::Rational(found)) = &candidates.parametrization else {
        let Some(kept) = meeting_by_boxes(&inequalities, boxes, working, context)? else { return Ok(None) };
        return reduction.in_unknowns(kept, bits, &|_, _| Ok(None));
    };
    loop {
        let vanishes = |solution: &RealSolution, f: &_| {
            let zero = Condition::new(Clone::clone(f), Relation::Equal);
            Ok(found.meeting(&[&zero], vec![solution.clone()], working, context)?.map(|kept| !kept.is_empty()))
        };
        if let Some(kept) = found.meeting(&inequalities, boxes, working, context)?
            && let Some(solutions) = reduction.in_unknowns(kept, bits, &vanishes)?
        {
            return Ok(Some(solutions));
        }
        working = working.saturating_mul(2);
        boxes = found.real_solutions(working, context)?;
    }
}
