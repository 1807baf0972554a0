//! From the expanded polynomials to a problem, with the checks that need all of them.

use zeroset_impls::{Polynomial, PolynomialRing, Rationals};
use zeroset_traits::SyntaxError;

use super::definitions::Role;
use super::expand::{Expander, MAX_DOUBTS};
use super::fault::{Doubt, Parsed, refuse};
use super::lexer::Lexer;
use super::names::outside_angles;
use super::parser::Scope;
use crate::problem::semialgebraic::{Condition, Relation};
use crate::problem::statement::{Helper, Problem, Warning, helper_name};

/// Fails at the first place that needs a helper or is an inequality.
pub(super) fn check_polynomial(read: &Expander<'_>) -> Parsed<()> {
    let is_inverse = |helper: &&(Helper, usize)| matches!(helper.0, Helper::Inverse(_));
    let divisor =
        read.used_helpers().iter().find(is_inverse).map(|helper| {
            (helper.1, "in a polynomial, only a constant may divide or have a negative exponent".to_owned())
        });
    divisor.into_iter().chain(real_part(read)).min().map_or(Ok(()), |(at, cause)| refuse(at, cause))
}

/// The first place that has a meaning only for real numbers, and why no system of equations can hold it.
fn real_part(read: &Expander<'_>) -> Option<Doubt> {
    let helpers = read.used_helpers().iter().filter_map(|(helper, at)| {
        let what = match helper {
            Helper::Inverse(_) => return None,
            Helper::Root { .. } => "a root or a power that is no integer; elsewhere, name it r and add r^n = its base",
            Helper::Absolute(_) => "an absolute value",
            Helper::Cosine(_) | Helper::Sine(_) => {
                "the function of an angle; elsewhere, name its cosine c and its sine s, and add c^2 + s^2 = 1"
            }
        };
        Some((*at, what))
    });
    let is_inequality = |read: &&(Condition, usize)| !matches!(read.0.relation, Relation::Equal | Relation::NotEqual);
    let inequality = read.conditions.iter().find(is_inequality).map(|read| (read.1, "inequalities"));
    let (at, what) = helpers.chain(inequality).min()?;
    Some((at, format!("only `solve`, `minimize` and `maximize` take {what}")))
}

/// Fails if an angle is a parameter, or occurs outside its cosines and sines.
pub(super) fn check_angles(
    read: &Expander<'_>,
    names: &[String],
    unknown_count: usize,
    texts: &[(Role<'_>, Lexer<'_>)],
) -> Parsed<()> {
    let angles = read.used_helpers().iter().filter_map(|(helper, at)| Some((helper.angle()?, *at)));
    let mut angles =
        angles.flat_map(|(angle, at)| angle.multiples.iter().map(move |multiple| (multiple.0, at))).peekable();
    if angles.peek().is_none() {
        return Ok(());
    }
    let operands = read.used_helpers().iter().filter_map(|helper| helper.0.operand());
    let mut is_bare = vec![false; names.len()];
    for polynomial in read.conditions.iter().map(|read| &read.0.polynomial).chain(operands).chain(&read.value) {
        polynomial.degrees().powers().filter(|power| power.0 < names.len()).for_each(|power| is_bare[power.0] = true);
    }
    let Some((variable, at)) = angles.find(|&(variable, _)| variable >= unknown_count || is_bare[variable]) else {
        return Ok(());
    };
    let name = &names[variable];
    if variable >= unknown_count {
        return refuse(
            at,
            format!("the angle `{name}` is a parameter: give its cosine and its sine names, and make those parameters"),
        );
    }
    let bare = texts.iter().flat_map(|text| outside_angles(text.1)).find(|token| token.name() == name.as_str());
    refuse(
        bare.map_or(at, |token| token.start),
        format!(
            "the angle `{name}` may occur only inside sin, cos and tan. To bound it, write sin({name}) > 0 for \
             0 < {name} < pi, and cos({name}) > 0 for -pi/2 < {name} < pi/2. An equation in both {name} and its sine is \
             not algebraic, and needs a numerical solver"
        ),
    )
}

/// The equations that can never hold, which are more often stray numbers than questions.
pub(super) fn constant_equations<'a>(read: &'a Expander<'_>) -> impl Iterator<Item = Doubt> + 'a {
    let is_false = |c: &Condition| c.relation == Relation::Equal && c.polynomial.as_constant().is_some_and(|c| c != 0);
    let cause = "this equation has no unknown and is false, so that there is no solution";
    read.conditions.iter().filter(move |read| is_false(&read.0)).take(MAX_DOUBTS).map(|read| (read.1, cause.to_owned()))
}

/// The problem that was read. `show` finds a place in the text.
pub(super) fn problem(
    read: Expander<'_>,
    scope: Scope<'_>,
    unknown_count: usize,
    warnings: Vec<Warning>,
    show: &dyn Fn(usize, String) -> SyntaxError,
) -> Problem {
    let real_part = real_part(&read).map(|(at, cause)| show(at, cause).into());
    let helper_names = (0..read.used_helpers().len()).map(helper_name);
    let ring = match read.used_helpers() {
        [] => scope.ring.clone(),
        _ => PolynomialRing::new(Rationals, scope.ring.variables().iter().cloned().chain(helper_names)),
    };
    // The polynomials were expanded in a ring with room for more helpers, if any could be needed.
    let narrowed = |f: Polynomial<Rationals>| if *f.ring() == ring { f } else { ring.polynomial(f.into_terms()) };
    let helpers = read.helpers.into_iter().flat_map(|helpers| helpers.list).map(|(helper, _)| match helper {
        Helper::Inverse(operand) => Helper::Inverse(narrowed(operand)),
        Helper::Root { base, index, is_signed } => Helper::Root { base: narrowed(base), index, is_signed },
        Helper::Absolute(operand) => Helper::Absolute(narrowed(operand)),
        circular => circular,
    });
    Problem {
        unknown_count,
        helpers: helpers.collect(),
        characteristic: scope.characteristic.clone(),
        conditions: read
            .conditions
            .into_iter()
            .map(|(c, _)| Condition::new(narrowed(c.polynomial), c.relation))
            .collect(),
        objective: read.value.map(narrowed),
        real_part,
        warnings,
        ring,
    }
}
