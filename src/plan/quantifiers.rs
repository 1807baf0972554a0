//! Questions with quantifiers. Those are eliminated, and the question is asked of the formula that is left.

use zeroset_traits::{Context, Error, Guarantee, Result};

use super::logic::{FIRST_ALLOWANCE, RIVAL_FACTOR, WholeFormula, if_possible, real_answer};
use super::opaque::{Opaque, on_arcs};
use super::question::{Goal, Question};
use super::union::into_listing;
use super::{UNASKED_UNKNOWNS, UNASKED_WORK};
use crate::algebra::modular::is_long_run;
use crate::answer::{Answer, Content};
use crate::data::strategy::{Method, Rival, Turn, first, first_turn, in_turns, race};
use crate::problem::expr::Expr;
use crate::problem::formula::Formula;
use crate::problem::logic::Logic;
use crate::problem::statement::Problem;
use crate::real::sets::RealSet;
use crate::real::{Extent, Listing};

impl Question {
    pub(super) fn with_quantifiers(&self, problem: &Problem, context: &Context) -> Result<Answer> {
        // The box is among the conditions already, and the unknowns may change.
        let question = &Self { region: None, ..self.clone() };
        let normal = problem.formula().normal()?;
        if self.goal == Goal::Any {
            let mut names = problem.variables().to_vec();
            let matrix = without_outer_existentials(&normal, &mut names)?;
            if names.len() > problem.variables().len() {
                let wider = problem.clone().with_formula(matrix).with_unknowns(names);
                return question.respond(&wider, context).map(|answer| projected(answer, problem.variables()));
            }
        }
        let by_formula = |context: &Context| {
            let (mut formula, guarantee) = eliminated(&normal, context)?;
            let answer = question.of_formula(&problem.clone().with_formula(formula.clone()), context)?;
            if answer.extent() == Some(Extent::Empty) || problem.variables().is_empty() && answer.extent().is_some() {
                formula = (answer.extent() != Some(Extent::Empty)).into();
            }
            let formula = Some(formula).filter(|_| matches!(self.goal, Goal::All | Goal::Roots));
            Ok(Answer { formula, shows_samples: self.real, ..answer.at_most(guarantee) })
        };
        let needs_formula = matches!(self.goal, Goal::All | Goal::Roots);
        let whole = if needs_formula { None } else { WholeFormula::new(question, problem, context)? };
        let Some(mut whole) = whole else { return by_formula(context) };
        // Without free variables, the steps against quantifiers go much further.
        let (sentence, mut may_be_empty) = (normal.clone().exists(problem.variables()), self.goal == Goal::Any);
        in_turns(context, FIRST_ALLOWANCE, |round| {
            let mut by_elimination = |context: &Context| {
                let applies = may_be_empty;
                let refute = |context: &Context| {
                    let (truth, guarantee) = eliminated(&sentence, &context.muted())?;
                    may_be_empty = truth.as_truth() == Some(false);
                    Ok(may_be_empty.then(|| constant(false, problem.variables()).at_most(guarantee)))
                };
                let methods = [
                    Rival::new("the closed formula", "it may show that there is no solution", refute).when(applies),
                    Rival::new("quantifier elimination", "all methods take its result", |context| {
                        by_formula(&context.muted()).map(Some)
                    }),
                ];
                race(context, round, methods.map(|method| method.within(RIVAL_FACTOR * round.allowance)))
            };
            let mut by_coverings = |context: &Context| whole.turn(round, context);
            let turns = [&mut by_coverings as Turn<_>, &mut by_elimination];
            first_turn(context, round.is_long() && !is_long_run(context), turns)
        })
    }

    /// The answer for the result of an elimination. Samples of a set in several variables get only a little work.
    fn of_formula(&self, problem: &Problem, context: &Context) -> Result<Answer> {
        let (names, question) = (problem.variables(), Self { real: true, ..self.clone() });
        let points = |context: &Context| question.without_quantifiers(problem, context).map(into_listing);
        match problem.formula().as_truth() {
            _ if matches!(self.goal, Goal::Least | Goal::Greatest) => {}
            Some(truth) if !truth || names.is_empty() => return Ok(constant(truth, names)),
            _ => {}
        }
        if self.real || self.goal != Goal::All || names.len() <= 1 {
            return points(context);
        }
        let method = Method::new("the real solutions", "the formula is small", |context| {
            if_possible(points(&context.muted()), context)
        });
        let found = first(context, [method.when(names.len() <= UNASKED_UNKNOWNS).within(UNASKED_WORK)])?;
        let unlisted = || real_answer(Content::Unlisted { variables: names.to_vec(), guarantee: Guarantee::Proved });
        Ok(found
            .filter(|answer| matches!(answer.extent(), Some(extent) if extent != Extent::Nonempty))
            .unwrap_or_else(unlisted))
    }
}

/// The answer that nothing is a solution, or that the one point of a space without variables is.
fn constant(truth: bool, names: &[String]) -> Answer {
    let (extent, isolated) = if truth { (Extent::Finite, vec![Vec::new()]) } else { (Extent::Empty, Vec::new()) };
    let listing =
        Listing { variables: names.to_vec(), extent, isolated, samples: Vec::new(), guarantee: Guarantee::Proved };
    real_answer(Content::Real { listing, complex: None })
}

/// The normal `formula` with further free `names` in the place of those that only `exists` stands around.
fn without_outer_existentials(formula: &Formula, names: &mut Vec<String>) -> Result<Formula> {
    formula.map_leaves(&mut |leaf| {
        let Logic::Quantified { is_universal: false, bound, body } = leaf.logic() else { return Ok(leaf.clone()) };
        let mut values = Vec::new();
        for name in bound {
            names.push(format!("{name}#{}", names.len()));
            values.push((name, Expr::unknown(&names[names.len() - 1])));
        }
        without_outer_existentials(&body.substitute(&values), names)
    })
}

/// An answer with at most one point, in the first of its variables.
fn projected(answer: Answer, names: &[String]) -> Answer {
    let mut answer = into_listing(answer);
    answer.exact.real.iter_mut().for_each(|row| row.truncate(names.len()));
    match &mut answer.content {
        Content::Real { listing, .. } => {
            listing.variables = names.to_vec();
            listing.isolated.iter_mut().chain(&mut listing.samples).for_each(|sides| sides.truncate(names.len()));
        }
        Content::Points(found) => {
            found.variables = names.to_vec();
            found.undecided.iter_mut().for_each(|sides| sides.truncate(names.len()));
        }
        _ => {}
    }
    answer
}

/// A formula without quantifiers that says the same as a normal one, and what that rests on.
pub(super) fn eliminated(formula: &Formula, context: &Context) -> Result<(Formula, Guarantee)> {
    if let Some(set) = if_possible(RealSet::new(formula, &formula.names(), context), context)? {
        return set.eliminated(context);
    }
    let mut guarantee = Guarantee::Proved;
    let found = formula.map_leaves(&mut |leaf| {
        let Logic::Quantified { .. } = leaf.logic() else { return Ok(leaf.clone()) };
        let (found, own) = with_functions(leaf, context)?;
        guarantee = guarantee.min(own);
        Ok(found)
    })?;
    Ok((found, guarantee))
}

/// As [`eliminated`], for one quantifier whose scope has angles, or functions that no polynomials describe.
fn with_functions(formula: &Formula, context: &Context) -> Result<(Formula, Guarantee)> {
    let mut opaque = Opaque::default();
    let algebraic = opaque.hide(&with_arcs(formula)?, &[])?;
    let refusal = match RealSet::new(&algebraic, &algebraic.names(), context) {
        Ok(set) => return set.eliminated(context).and_then(|(found, guarantee)| Ok((opaque.show(&found)?, guarantee))),
        Err(refusal) => context.charge(0).map(|()| refusal)?,
    };
    // One quantifier without free variables asks whether there is a solution, or a counterexample.
    let (Logic::Quantified { is_universal, bound, body }, true) = (formula.logic(), formula.names().is_empty()) else {
        return Err(refusal);
    };
    if is_universal && body.has_quantifier() {
        return Err(refusal);
    }
    let problem = Problem::new(if is_universal { body.complement() } else { body });
    // The intervals of one unknown also settle where two curves only touch.
    let question = if bound.len() == 1 { Question::solve(problem.clone()) } else { Question::any(problem.clone()) };
    let answer = question.with_real(true).respond(&problem, &context.muted())?;
    let has_solution = match answer.extent() {
        _ if !answer.boxes().is_empty() => true,
        Some(Extent::Empty) => false,
        _ => {
            return Err(Error::undecided(
                "no point was found at which the quantified conditions hold, and none is ruled out",
            ));
        }
    };
    Ok(((has_solution != is_universal).into(), answer.guarantee()))
}

/// The normal formula with the bounds on quantified angles as conditions on their cosines and sines.
fn with_arcs(formula: &Formula) -> Result<Formula> {
    formula.map_leaves(&mut |leaf| {
        let Logic::Quantified { is_universal, bound, body } = leaf.logic() else { return Ok(leaf.clone()) };
        let signed = |it: Formula| if is_universal { (!it).normal() } else { Ok(it) };
        Ok(signed(on_arcs(&signed(with_arcs(&body)?)?, bound, false))?.quantified(is_universal, bound.to_vec()))
    })
}
