//! The search over boxes as a method of the plan: alone, or in turns with the exact methods.
//!
//! It needs no reduction to polynomials, so it takes any function. It proves simple solutions and encloses optima, and
//! its cost does not depend on the number of complex solutions. The exact methods have the opposite strengths.

use std::sync::{Mutex, PoisonError};

use zeroset_impls::{Integer, PolynomialRing, Rationals};
use zeroset_traits::{Context, Error, Guarantee, Result};

use super::question::{Goal, Question};
use super::unknowns::sort_apart;
use crate::algebra::modular::is_long_run;
use crate::algebra::solutions::Solutions;
use crate::answer::{Answer, Content, Extremum, OptimalValue};
use crate::data::region::Side;
use crate::data::strategy::{Method, Turn, first, first_turn, in_turns};
use crate::numeric::branch::{Best, Found, Minimizing, Solving};
use crate::problem::expr::Expr;
use crate::problem::statement::Problem;
use crate::problem::system::System;
use crate::real::{Extent, Listing, Outcome};

/// The work between two notes of the best point: about a fifth of a second.
const SLICE: u64 = 200_000_000;

const ONE_OF_MANY: &str = "there are fewer equations than unknowns, and a search over boxes gives just one solution";

/// A service that hears of the best point so far, for a caller who may stop the run.
#[derive(Default)]
pub(crate) struct Incumbent(Mutex<Option<Answer>>);

impl Incumbent {
    #[cfg(feature = "cli")]
    pub fn answer(&self) -> Option<Answer> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner).clone()
    }
}

/// The search for one question, which goes on with each allowance of work.
pub(super) struct BoxSearch<'a> {
    question: &'a Question,
    /// With the box among its conditions.
    problem: &'a Problem,
    state: State,
}

/// How the search and the exact methods share the work.
pub(super) struct Turns {
    /// The work of the search's first turn.
    pub first_allowance: u64,
    /// The exact methods get this many times as much.
    pub share: u64,
    /// After so many turns they go on alone.
    pub count: u64,
    /// The work that they get to settle boxes that stay undecided.
    pub patience: u64,
}

/// The exact methods, on the same question.
type Exact<'a> = dyn Fn(&Context) -> Result<Answer> + Sync + 'a;

/// Who has ended the turns. The search may do so by dropping out.
enum End {
    Exact(Answer),
    Boxes(Option<Answer>),
}

enum State {
    Solutions(Solving),
    /// One feasible point, as the optimum of a constant.
    Witness(Minimizing),
    Optimum(Minimizing),
}

impl<'a> BoxSearch<'a> {
    pub fn new(question: &'a Question, problem: &'a Problem) -> Result<Self> {
        let (names, formula) = (problem.variables(), problem.formula());
        let minimizing = |objective| Minimizing::new(names, formula, objective, question.gap);
        let objective = || problem.objective().cloned().ok_or_else(|| Error::invalid("the objective is empty"));
        let state = match question.goal {
            Goal::Least => State::Optimum(minimizing(objective()?)?),
            Goal::Greatest => State::Optimum(minimizing(-objective()?)?),
            _ => match Solving::new(names, formula)? {
                search if search.is_determined() => State::Solutions(search),
                _ => State::Witness(minimizing(Expr::from(0))?),
            },
        };
        Ok(Self { question, problem, state })
    }

    /// Whether its answer says as much as that of the exact methods would.
    pub fn is_complete(&self) -> bool {
        !matches!(self.state, State::Witness(_))
    }

    /// The answer, however long it takes.
    pub fn finish(mut self, context: &Context) -> Result<Answer> {
        Ok(self.run(u64::MAX, context)?.expect("no search takes that much work"))
    }

    /// The answer, or `None` if it takes more than `allowance` of further work.
    pub fn run(&mut self, allowance: u64, context: &Context) -> Result<Option<Answer>> {
        for _ in 0..allowance.div_ceil(SLICE) {
            let slice = allowance.min(SLICE);
            let is_done = match &mut self.state {
                State::Solutions(search) => match search.run(slice, self.question.precision, context)? {
                    Some(found) => return self.listing(found).map(Some),
                    None => continue,
                },
                State::Witness(search) | State::Optimum(search) => search.run(slice, context)?,
            };
            if is_done {
                return self.best().map(Some);
            }
            if let Some(incumbent) = context.service::<Incumbent>() {
                let answer = self.best().ok().filter(|answer| !answer.boxes().is_empty());
                *incumbent.0.lock().unwrap_or_else(PoisonError::into_inner) = answer;
            }
        }
        Ok(None)
    }

    fn listing(&self, Found { mut solutions, undecided }: Found) -> Result<Answer> {
        sort_apart(&mut solutions, 0);
        let system = System::new(PolynomialRing::new(Rationals, self.problem.variables()), Vec::new())?;
        let region = self.question.region_for(system.variables().len())?.map(|region| region.sides().to_vec());
        let found = Solutions { real: solutions, undecided, region, ..Solutions::none(&system, Guarantee::Proved) };
        Ok(Answer::new(self.question.content_of(found.uncounted()), &Integer::new()))
    }

    /// The best point so far, and the bounds on the optimum.
    fn best(&self) -> Result<Answer> {
        let (State::Witness(search) | State::Optimum(search)) = &self.state else {
            unreachable!("it has no objective")
        };
        let best = if search.is_bottomless { None } else { search.best()? };
        let (guarantee, is_maximum) = (Guarantee::Proved, self.question.goal == Goal::Greatest);
        let listing = Listing {
            variables: self.problem.variables().to_vec(),
            extent: if best.is_some() { Extent::Nonempty } else { Extent::Empty },
            isolated: Vec::new(),
            samples: best.iter().map(|best| best.sides.clone()).collect(),
            guarantee,
        };
        if !self.is_complete() {
            let warning = (best.is_some() && self.question.goal != Goal::Any).then(|| ONE_OF_MANY.to_owned());
            let answer = Answer::new(Content::Real { listing, complex: None }, &Integer::new());
            return Ok(Answer { warnings: warning.into_iter().collect(), ..answer });
        }
        let outcome = match best {
            Some(_) => Outcome::Enclosed,
            None if search.is_bottomless => Outcome::Unbounded,
            None => Outcome::Infeasible,
        };
        let value = best.map(|Best { value: Side { lower, upper }, .. }| OptimalValue {
            side: if is_maximum { Side { lower: -upper, upper: -lower } } else { Side { lower, upper } },
            minimal_polynomial: None,
        });
        let extremum =
            Extremum { is_maximum, outcome, value, listing, guarantee, may_be_approached: !search.is_attained() };
        Ok(Answer::new(Content::Optimum(extremum), &Integer::new()))
    }

    /// Whether the conditions leave an unknown of a search for solutions without a bound.
    pub fn lacks_bounds(&self) -> bool {
        matches!(&self.state, State::Solutions(search) if !search.is_bounded())
    }

    /// Takes turns with `exact`, which starts again each time, until one of them answers or the search drops out.
    pub fn in_turns_with(mut self, exact: &Exact, turns: Turns, context: &Context) -> Result<Answer> {
        let by_exact = |allowance, context: &Context| {
            let method = |context: &Context| exact(context).map(Some);
            match first(
                context,
                [Method::new("the exact methods", "their answer says the most", method).within(allowance)],
            ) {
                Err(error @ (Error::Limit(_) | Error::Undecided(_))) => context.proceed().map(|()| Some(Err(error))),
                found => found.map(|found| found.map(Ok)),
            }
        };
        let mut failure = None;
        let end = in_turns(context, turns.first_allowance, |round| {
            let share = if round.number < turns.count { turns.share.saturating_mul(round.allowance) } else { u64::MAX };
            let reason =
                if failure.is_none() { "its cost is of another kind" } else { "the exact methods cannot decide" };
            let mut exactly = |context: &Context| {
                let outcome = if failure.is_none() { by_exact(share, context)? } else { None };
                Ok(outcome.and_then(|outcome| outcome.map_err(|error| failure = Some(error)).ok()).map(End::Exact))
            };
            let mut by_boxes = |context: &Context| match first(
                context,
                [Method::new(super::BOXES, reason, |context| self.run(round.allowance, context))],
            ) {
                Err(Error::Undecided(_)) => Ok(Some(End::Boxes(None))),
                found => found.map(|found| found.map(|answer| End::Boxes(Some(answer)))),
            };
            // Only the calling thread may talk to other ranks.
            first_turn(context, !is_long_run(context), [&mut exactly as Turn<_>, &mut by_boxes])
        })?;
        match (end, failure) {
            (End::Exact(answer), _) => Ok(answer),
            (End::Boxes(found), Some(failure)) => found.ok_or(failure),
            (End::Boxes(Some(answer)), None) if !answer.has_undecided() => Ok(answer),
            (End::Boxes(Some(partial)), None) => {
                Ok(by_exact(turns.patience, context)?.and_then(Result::ok).unwrap_or(partial))
            }
            (End::Boxes(None), None) => exact(context),
        }
    }
}
