//! The routes for formulas that are more than a list of conditions, and for answers that are sets.
//!
//! | The problem has | Its route |
//! |---|---|
//! | Parameters | `regions`, or the formulas of regular chains |
//! | Quantifiers | `quantifiers`, and then one of the rows below |
//! | One unknown | `intervals`, unless the solutions are finitely many |
//! | Alternatives | `cases`, in turns with a covering of the whole formula |

use zeroset_impls::Integer;
use zeroset_traits::{Context, Error, Result};

use super::Plan;
use super::cases::Cases;
use super::question::{Goal, Question};
use crate::algebra::modular::is_long_run;
use crate::answer::{Answer, Content};
use crate::data::strategy::{Method, Round, Turn, first, first_turn, in_turns};
use crate::problem::expr::Expr;
use crate::problem::statement::Problem;
use crate::real::sets::{RealSet, SetAnswer, SetSearch, Wanted};
use crate::real::{Extent, RealSolver};

/// The allowance of the first round, in which most small formulas are answered.
pub(super) const FIRST_ALLOWANCE: u64 = 4_000_000;
/// A method that takes turns with the coverings gets so many allowances. It has methods of its own that take turns.
pub(super) const RIVAL_FACTOR: u64 = 8;

/// The outcome of a step that may not apply. Only a spent budget or an observer makes it fail.
pub(super) fn if_possible<T>(outcome: Result<T>, context: &Context) -> Result<Option<T>> {
    outcome.map(Some).or_else(|error| match error {
        Error::Cancelled => Err(error),
        _ => context.charge(0).map(|()| None),
    })
}

/// The covering of a whole formula, as a method for one question.
pub(super) struct WholeFormula<'a> {
    question: &'a Question,
    /// The problem without conditions, in whose unknowns the points are listed.
    space: Problem,
    search: SetSearch,
}

impl<'a> WholeFormula<'a> {
    /// `None` if the flags rule it out, or no polynomials in the unknowns describe the problem.
    pub fn new(question: &'a Question, problem: &Problem, context: &Context) -> Result<Option<Self>> {
        if !question.is_about_reals(problem)
            || question.real_solver.as_ref().is_some_and(|it| *it != RealSolver::coverings())
        {
            return Ok(None);
        }
        let (mut names, mut formula) = (problem.variables().to_vec(), problem.formula().clone());
        let wanted = match (question.goal, problem.objective()) {
            (Goal::Least | Goal::Greatest, Some(objective)) => {
                names.push("#value".to_owned());
                let signed = if question.goal == Goal::Least { objective.clone() } else { -objective };
                formula = formula.and(Expr::unknown("#value").equals(signed));
                Wanted::Least
            }
            (Goal::Least | Goal::Greatest, None) => return Err(Error::invalid("the objective is empty")),
            (Goal::Any, _) => Wanted::Witness,
            _ => Wanted::Samples,
        };
        let space = Problem::in_ring(problem.ring.clone(), true.into());
        let set = if_possible(RealSet::new(&formula, &names, context), context)?;
        Ok(set.map(|set| Self { question, space, search: SetSearch::new(set, wanted) }))
    }

    pub fn turn(&mut self, round: Round, context: &Context) -> Result<Option<Answer>> {
        let Some(found) = self.search.turn(round, context)? else { return Ok(None) };
        let plan = Plan::new(self.question, &self.space)?;
        match found {
            SetAnswer::Solutions(found) => plan.answer_of_points(&plan.reduction, &found, true, context),
            SetAnswer::Optimum(mut best) => {
                best.value = best.value.map(|value| if self.question.goal == Goal::Greatest { -&value } else { value });
                plan.answer_of_optimum(&plan.reduction, best, true, context)
            }
        }
    }
}

impl Question {
    /// Chooses the route by the words of logic and by the roles of the names.
    pub(super) fn respond(&self, problem: &Problem, context: &Context) -> Result<Answer> {
        let has_parameters = problem.parameters().len() > self.constants().count();
        if problem.formula().has_quantifier() && (!has_parameters || problem.variables().is_empty()) {
            let names = problem.ring.variables().to_vec();
            return self.with_quantifiers(&problem.clone().with_unknowns(names), context);
        }
        if !has_parameters {
            return self.without_quantifiers(problem, context);
        }
        if self.asks_for_regions(problem) {
            return self.regions(problem, context);
        }
        Ok(Answer::new(Content::Formulas(self.formulas(problem, context)?), problem.characteristic()))
    }

    /// Whether only real solutions matter, and the choice of the method is free.
    pub(super) fn is_about_reals(&self, problem: &Problem) -> bool {
        let is_rational = problem.characteristic().is_zero() && self.constants().next().is_none();
        is_rational && !(self.complex || self.parametrization || self.prescribes_method())
    }

    pub(super) fn without_quantifiers(&self, problem: &Problem, context: &Context) -> Result<Answer> {
        let is_conjunction = problem.formula().is_conjunction();
        let points =
            || if is_conjunction { self.numbers(problem, context) } else { self.alternatives(problem, context) };
        if problem.variables().len() != 1
            || !matches!(self.goal, Goal::All | Goal::Roots)
            || !self.is_about_reals(problem)
        {
            return points();
        }
        // The methods for points tell more of finitely many, such as their multiplicities.
        let is_algebraic = || Plan::new(self, problem).is_ok_and(|plan| plan.reduction.bounds.is_empty());
        let is_likely_finite = problem.formula().equation_count() > 0 || is_conjunction && is_algebraic();
        let is_open = |answer: &Answer| matches!(answer.extent(), Some(Extent::Infinite | Extent::Nonempty));
        let known = match is_likely_finite.then(points).transpose()? {
            Some(answer) if !is_open(&answer) => return Ok(answer),
            known => known,
        };
        context.explain(|| "intervals: there is one unknown".to_owned());
        match (self.intervals(problem, context), known) {
            (Ok(found), Some(known)) if known.extent() == Some(Extent::Infinite) => {
                Ok(Answer { intervals: found.intervals, ..known })
            }
            (Ok(found), _) => Ok(found),
            (Err(error), known) => {
                let warning = format!("the intervals were not found: {error}");
                if_possible::<()>(Err(error), context)?;
                let mut answer = known.map_or_else(points, Ok)?;
                answer.warnings.extend(is_open(&answer).then_some(warning));
                Ok(answer)
            }
        }
    }

    fn alternatives(&self, problem: &Problem, context: &Context) -> Result<Answer> {
        let mut whole = WholeFormula::new(self, problem, context)?;
        let mut cases = Cases::new(self, problem, whole.is_some())?;
        let (name, reason) = ("cases", "each alternative may suit another method");
        let Some(whole) = &mut whole else {
            return first(context, [Method::new(name, reason, |context| cases.run(context))])
                .map(|it| it.expect("it has no rival"));
        };
        let mut is_possible = true;
        in_turns(context, FIRST_ALLOWANCE, |round| {
            let mut by_cases = |context: &Context| {
                let applies = is_possible;
                let run = |context: &Context| {
                    let outcome = if_possible(cases.run(context), context)?.flatten();
                    is_possible = outcome.is_some();
                    Ok(outcome)
                };
                first(context, [Method::new(name, reason, run).when(applies).within(RIVAL_FACTOR * round.allowance)])
            };
            let turns = [&mut by_cases as Turn<_>, &mut |context: &Context| whole.turn(round, context)];
            first_turn(context, round.is_long() && !is_long_run(context), turns)
        })
    }
}

/// The answer of a problem over the rationals.
pub(super) fn real_answer(content: Content) -> Answer {
    Answer::new(content, &Integer::new())
}
