//! Inequalities in which an angle or π stands bare, such as `0 < t < 2*pi`.
//!
//! They are no polynomials in the cosines and sines, so they stay out of the system, and select among its solutions.

use zeroset_impls::{Monomial, Polynomial, Rational, Rationals};
use zeroset_traits::{Error, Result};

use crate::problem::lower::{Helper, Lowered};
use crate::problem::semialgebraic::{Condition, Relation};

/// The condition that `Σ k·θ + half_turns·π + rest` stands in the relation to zero, which is no equality.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Bound {
    /// Unknowns that are angles, each with the factor `k` of its angle `θ` in radians.
    pub multiples: Vec<(usize, Rational)>,
    pub half_turns: Rational,
    /// A polynomial in the other variables.
    pub rest: Polynomial<Rationals>,
    pub relation: Relation,
}

/// Takes the bounds out of the conditions of `problem`. Also tells of each variable whether it is a bare angle, π, or a
/// helper that depends on those. Fails if such a variable occurs in any other way.
pub(super) fn split_off(problem: &mut Lowered) -> Result<(Vec<Bound>, Vec<bool>)> {
    let mut is_transcendental = vec![false; problem.first_helper()];
    let angles = problem.helpers.iter().filter_map(Helper::angle).flat_map(|angle| &angle.multiples);
    angles.for_each(|&(variable, _)| is_transcendental[variable] = true);
    let first_in =
        |f: &Polynomial<Rationals>, flags: &[bool]| f.degrees().powers().map(|power| power.0).find(|&v| flags[v]);
    for helper in &problem.helpers {
        let depends = helper.operand().is_some_and(|f| first_in(f, &is_transcendental).is_some());
        is_transcendental.push(depends || *helper == Helper::Pi);
    }
    if !is_transcendental.contains(&true) {
        return Ok((Vec::new(), is_transcendental));
    }
    let (flags, mut bounds) = (&is_transcendental, Vec::new());
    // A root or a denominator confines its operand, even where it cancels.
    let confining =
        problem.helpers.iter().filter(|helper| !matches!(helper, Helper::Absolute(_))).filter_map(Helper::operand);
    if let Some(variable) = confining.chain(&problem.objective).find_map(|f| first_in(f, flags)) {
        return Err(refusal(problem, variable, flags));
    }
    let (mut open, kept): (Vec<_>, _) =
        std::mem::take(&mut problem.conditions).into_iter().partition(|c| first_in(&c.polynomial, flags).is_some());
    problem.conditions = kept;
    while let Some(condition) = open.pop() {
        match (first_in(&condition.polynomial, flags), without_absolute(problem, &condition, flags)) {
            (None, _) => problem.conditions.push(condition),
            (_, Some(both)) => open.extend(both),
            (Some(variable), None) => {
                bounds.push(bound(problem, &condition, flags).ok_or_else(|| refusal(problem, variable, flags))?)
            }
        }
    }
    Ok((bounds, is_transcendental))
}

/// `|f| < g` as `f < g` and `−f < g`.
fn without_absolute(problem: &Lowered, condition: &Condition, is_transcendental: &[bool]) -> Option<[Condition; 2]> {
    let (f, first) = (&condition.polynomial, problem.first_helper());
    let is_below = matches!(condition.relation, Relation::Less | Relation::LessOrEqual);
    let is_above = matches!(condition.relation, Relation::Greater | Relation::GreaterOrEqual);
    problem.helpers.iter().zip(first..is_transcendental.len()).rev().find_map(|(helper, variable)| {
        let (Helper::Absolute(operand), true) = (helper, is_transcendental[variable]) else { return None };
        let slope = f.derivative(variable).as_constant()?;
        let with = |value: Polynomial<Rationals>| {
            Condition::new(f.substitute_polynomial(variable, &value), condition.relation)
        };
        (is_below && slope > 0 || is_above && slope < 0).then(|| [with(operand.clone()), with(-operand)])
    })
}

/// The condition as a bound, if it is linear in the angles and π, with rational coefficients.
fn bound(problem: &Lowered, condition: &Condition, is_transcendental: &[bool]) -> Option<Bound> {
    let Condition { polynomial, relation } = condition;
    let is_bare = |term: &&(Monomial, Rational)| term.0.powers().any(|(variable, _)| is_transcendental[variable]);
    let rest = polynomial.ring().polynomial(polynomial.terms().iter().filter(|term| !is_bare(term)).cloned());
    let (mut multiples, mut half_turns, mut have_pi) = (Vec::new(), Rational::new(), Vec::new());
    for (monomial, c) in polynomial.terms().iter().filter(is_bare) {
        let variable = monomial.powers().next().filter(|_| monomial.degree() == 1)?.0;
        if variable < problem.unknown_count {
            let unit = &problem.angle_units[variable];
            multiples.push((variable, c.clone() / &unit.factor));
            have_pi.push(unit.has_pi);
        } else if problem.helpers.get(variable.checked_sub(problem.first_helper())?) == Some(&Helper::Pi) {
            half_turns.clone_from(c);
        } else {
            return None;
        }
    }
    let bound = Bound { multiples, half_turns, rest, relation: Some(*relation).filter(|it| *it != Relation::Equal)? };
    if !have_pi.contains(&true) {
        return Some(bound);
    }
    // An unknown in degrees is its angle over a multiple of π, so the condition is multiplied by π.
    let half_turns = bound.rest.as_constant().filter(|_| !have_pi.contains(&false) && bound.half_turns.is_zero())?;
    Some(Bound { half_turns, rest: polynomial.ring().polynomial([]), ..bound })
}

/// The error for a transcendental `variable` that occurs in something other than a bound.
fn refusal(problem: &Lowered, mut variable: usize, is_transcendental: &[bool]) -> Error {
    while let Some(operand) = variable.checked_sub(problem.first_helper()).and_then(|k| problem.helpers[k].operand()) {
        variable =
            operand.degrees().powers().map(|power| power.0).find(|&v| is_transcendental[v]).expect("it depends on one");
    }
    Error::invalid(match problem.ring.variables()[..problem.first_helper()].get(variable) {
        Some(name) => format!(
            "the angle `{name}` may occur only inside sin, cos and tan, and in linear bounds such as 0 < {name} < 2*pi. \
             Anything else in both {name} and its sine is not algebraic"
        ),
        None => {
            "`pi` is the number, which is not algebraic: it may occur only in an angle or a linear bound. Give it the \
            digits that you need with --let pi=3.14159265358979, or declare it with --variables"
                .to_owned()
        }
    })
}
