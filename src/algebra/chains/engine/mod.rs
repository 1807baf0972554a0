//! Triangular decomposition in any dimension, by subresultants and lazy splitting.
//!
//! Tasks run in rounds of rising codimension. Within a round they are independent, so the result does not depend on
//! the number of threads; between rounds, what the chains found so far already cover is removed.

mod chain;
mod domain;
mod elimination;
mod points;
mod probe;
mod regularity;
mod step;
mod task;

use rayon::prelude::*;
use zeroset_impls::{Polynomial, PolynomialRing};
use zeroset_traits::{Context, Guarantee, Result};

use self::chain::Chain;
pub(crate) use self::domain::Domain;
pub(crate) use self::points::{Fibre, Fibred, PointSolver};
use self::regularity::{Judge, PROOF_BUDGET};
use self::step::Step;
use self::task::{Standing, Task};
use super::Sense;
use crate::data::random::generator;

/// The members of a regular chain, least main variable first.
pub(crate) type Members<R> = Vec<Polynomial<R>>;

/// What to decompose, and how.
pub(crate) struct Problem<'a, R: Domain> {
    pub(crate) ring: &'a PolynomialRing<R>,
    pub(crate) equations: &'a [Polynomial<R>],
    pub(crate) inequations: &'a [Polynomial<R>],
    pub(crate) sense: Sense,
    pub(crate) certification: bool,
    pub(crate) points: PointSolver<R>,
}

impl<R: Domain> Problem<'_, R> {
    /// Regular chains, by rising height, whose quasi-components cover the solutions and lie in their closure.
    pub(crate) fn decompose(&self, context: &Context) -> Result<(Vec<Members<R>>, Guarantee)> {
        let judge = Judge::new(self.certification, context);
        let mut whole = Task::new(Chain::new(R::probe(self.ring, &mut generator(context.seed(), 0))));
        for inequation in self.inequations {
            judge.factors(inequation)?.into_iter().for_each(|factor| whole.exclude(factor, Standing::Untested));
        }
        let whole = self.equations.iter().try_fold(whole, |task, equation| task.with_equation(equation.clone(), false));
        let whole = whole.filter(|_| !self.inequations.iter().any(Polynomial::is_zero));
        let (mut waiting, mut found): (Vec<_>, _) = (whole.into_iter().collect(), Vec::new());
        // By Krull's theorem, no component has a codimension above the number of equations.
        let last = match self.sense {
            Sense::Lazard => self.ring.variables().len(),
            Sense::Kalkbrener => self.ring.variables().len().min(self.equations.len()),
        };
        while let Some(height) = waiting.iter().map(Task::codimension).min().filter(|&height| height <= last) {
            context.report("codimension", height as u64, Some(last as u64))?;
            let outcome =
                Round { judge: &judge, sense: self.sense, points: self.points, height, found: &found }.run(waiting)?;
            waiting = outcome.deferred;
            found.extend(outcome.solved);
        }
        Ok((found, judge.guarantee()))
    }
}

/// Whether every polynomial reduces to zero by `members`; `None` if that takes too long to tell without `patience`.
pub(crate) fn all_vanish<R: Domain>(
    members: &[Polynomial<R>],
    polynomials: &[Polynomial<R>],
    patience: bool,
    context: &Context,
) -> Result<Option<bool>> {
    let Some(first) = polynomials.first() else { return Ok(Some(true)) };
    let mut chain = Chain::new(R::probe(first.ring(), &mut generator(context.seed(), 0)));
    members.iter().try_for_each(|member| chain.push(member.clone(), None, Vec::new(), context))?;
    for polynomial in polynomials {
        match chain.reduce(polynomial, if patience { u64::MAX } else { PROOF_BUDGET }, context)? {
            Some(remainder) if remainder.is_zero() => {}
            other => return Ok(other.map(|_| false)),
        }
    }
    Ok(Some(true))
}

struct Round<'a, R: Domain> {
    judge: &'a Judge<'a>,
    sense: Sense,
    points: PointSolver<R>,
    height: usize,
    found: &'a [Members<R>],
}

struct Outcome<R: Domain> {
    solved: Vec<Members<R>>,
    deferred: Vec<Task<R>>,
}

impl<R: Domain> Round<'_, R> {
    fn run(&self, mut tasks: Vec<Task<R>>) -> Result<Outcome<R>> {
        let mut outcome = Outcome { solved: Vec::new(), deferred: Vec::new() };
        loop {
            outcome.deferred.extend(tasks.extract_if(.., |task| task.codimension() > self.height));
            if tasks.len() > 1 {
                break;
            }
            let Some(task) = tasks.pop() else { return Ok(outcome) };
            if let Some(solved) = self.judge.points(&task, self.points)? {
                tasks = solved;
                continue;
            }
            match self.judge.step(task)? {
                Step::Replaced(parts) => tasks = parts,
                Step::Solved(task) => match self.uncovered(task)? {
                    Step::Replaced(parts) => tasks = parts,
                    Step::Solved(task) => {
                        let members = task.chain.members().iter();
                        outcome.solved.push(members.map(|member| member.polynomial.clone()).collect());
                    }
                },
            }
        }
        let parts = tasks.into_par_iter().with_max_len(1).map(|task| self.run(vec![task]));
        for part in parts.collect::<Result<Vec<_>>>()? {
            outcome.solved.extend(part.solved);
            outcome.deferred.extend(part.deferred);
        }
        Ok(outcome)
    }

    /// What remains of a solved task without the chains of greater dimension that hold its generic points.
    fn uncovered(&self, task: Task<R>) -> Result<Step<R>> {
        for members in self.found {
            if let Some(parts) = self.judge.subtract(&task, members, self.sense)? {
                return Ok(Step::Replaced(parts));
            }
        }
        Ok(Step::Solved(task))
    }
}
