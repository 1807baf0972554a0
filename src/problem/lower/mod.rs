//! From the formula of a problem to polynomials.
//!
//! Each part that is not a polynomial, such as `sqrt(x + 1)`, is named by a *helper* variable, so that every condition
//! is a polynomial in the unknowns, the parameters and the helpers. `estimate` bounds the sizes, so that the limits hold
//! before memory is spent. Then `expand` computes the polynomials, and `helpers` hands out the variables.

mod estimate;
mod expand;
mod helpers;
mod operation;

use zeroset_impls::{Integer, Polynomial, PolynomialRing, Rational, Rationals};
use zeroset_traits::{Error, Result};

use self::expand::Expander;
use self::operation::Program;
pub(crate) use self::operation::{is_fraction, real_reason};
use super::expr::Expr;
use super::expr::node::Kind;
use super::formula::Formula;
use super::logic::Logic;
use super::place::located;
use super::semialgebraic::{Condition, Relation};
use super::statement::Problem;

pub(crate) const MAX_DEGREE: u64 = 1 << 24;
/// Enough for an exponent with three decimals. The index multiplies the number of complex solutions.
pub(crate) const MAX_ROOT_INDEX: u32 = 1000;

pub(crate) fn excessive_degree() -> Error {
    Error::limit("the degree exceeds the limit of 2^24")
}

/// A problem whose conditions are polynomials, all of which must hold.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Lowered {
    /// Its variables are the unknowns, then the parameters, then the helpers.
    pub(crate) ring: PolynomialRing<Rationals>,
    pub(crate) unknown_count: usize,
    /// Each is defined by variables before it.
    pub(crate) helpers: Vec<Helper>,
    /// One for each unknown and parameter.
    pub(crate) angle_units: Vec<AngleUnit>,
    pub(crate) characteristic: Integer,
    pub(crate) conditions: Vec<Condition>,
    pub(crate) objective: Option<Polynomial<Rationals>>,
    /// The refusal of the first root, absolute value, angle, π or inequality, for a caller who needs a system.
    pub(crate) real_part: Option<Error>,
    /// Whether the equation `0 = 0` keeps its place.
    pub(crate) keeps_zeros: bool,
}

/// In every [`Angle`], a variable stands for `factor` times itself, and times π if it `has_pi`. So the unit is 1/2 for
/// `sin(t/2) + cos(t)`, and π/180 for an unknown in degrees. Outside angles, the variable stands for itself.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct AngleUnit {
    /// It is positive.
    pub(crate) factor: Rational,
    pub(crate) has_pi: bool,
}

impl Default for AngleUnit {
    fn default() -> Self {
        Self { factor: 1.into(), has_pi: false }
    }
}

impl AngleUnit {
    /// Whether the variable is itself the angle.
    pub(crate) fn is_radian(&self) -> bool {
        !self.has_pi && self.factor == 1
    }
}

/// What a helper variable stands for.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Helper {
    /// `1/f`, where `f` is not zero.
    Inverse(Polynomial<Rationals>),
    /// The real root of an odd index if it `is_signed`; else the root that is not negative, of a base that is not.
    Root {
        base: Polynomial<Rationals>,
        index: u32,
        is_signed: bool,
    },
    Absolute(Polynomial<Rationals>),
    Cosine(Angle),
    Sine(Angle),
    /// The number π, outside an angle.
    Pi,
}

/// An integer combination of unknowns and parameters, each in its [`AngleUnit`], plus a rational multiple of π.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Angle {
    /// Variables in increasing order, each with a coefficient that is not zero.
    pub(crate) multiples: Vec<(usize, i32)>,
    /// The multiple of π.
    pub(crate) half_turns: Rational,
}

impl Helper {
    /// The polynomial that it is a function of, unless it is π or the function of an angle.
    pub(crate) fn operand(&self) -> Option<&Polynomial<Rationals>> {
        match self {
            Self::Inverse(operand) | Self::Root { base: operand, .. } | Self::Absolute(operand) => Some(operand),
            Self::Cosine(_) | Self::Sine(_) | Self::Pi => None,
        }
    }

    pub(crate) fn angle(&self) -> Option<&Angle> {
        match self {
            Self::Cosine(angle) | Self::Sine(angle) => Some(angle),
            _ => None,
        }
    }
}

/// The name of a helper variable, which no text can spell.
pub(crate) fn helper_name(number: usize) -> String {
    format!("@{}", number + 1)
}

impl Lowered {
    /// The names of the unknowns.
    pub(crate) fn variables(&self) -> &[String] {
        &self.ring.variables()[..self.unknown_count]
    }

    pub(crate) fn parameters(&self) -> &[String] {
        &self.ring.variables()[self.unknown_count..self.first_helper()]
    }

    /// Whether it has a meaning only for real numbers.
    pub(crate) fn is_real(&self) -> bool {
        self.real_part.is_some()
    }

    pub(crate) fn first_helper(&self) -> usize {
        self.ring.variables().len() - self.helpers.len()
    }
}

/// The most equations that may stand for alternatives.
const MOST_PRODUCTS: usize = 1000;

/// The comparisons that say the same as a conjunct of a formula. Fails if there are none.
fn comparisons(part: Formula, characteristic: &Integer) -> Result<Vec<Formula>> {
    let cause = match (part.0.kind(), part.0.operands()) {
        (Kind::Comparison(_), _) if characteristic.is_zero() || real_reason(&part.0).is_none() => {
            return Ok(vec![part]);
        }
        (Kind::Comparison(_), _) => "inequalities need characteristic 0",
        _ if part.has_quantifier() => "only `solve`, `minimize` and `maximize` take quantifiers, over the real numbers",
        _ => match products(&part.normal()?) {
            Some(all) => return Ok(all.into_iter().map(|product| product.equals(0)).collect()),
            None => {
                "here, alternatives may only hold polynomial equations; `solve` for numbers, `minimize` and `maximize` \
                 take any"
            }
        },
    };
    Err(located(Error::invalid(cause), part.0.place()))
}

/// Polynomials that all vanish just where a normal formula holds, if it has only polynomial equations.
fn products(formula: &Formula) -> Option<Vec<Expr>> {
    match formula.logic() {
        Logic::Comparison(left, Relation::Equal, right) if formula.0.gaps().is_empty() => Some(vec![left - right]),
        Logic::Junction { is_and: true, parts } => {
            Some(parts.iter().map(products).collect::<Option<Vec<_>>>()?.concat())
        }
        Logic::Junction { parts, .. } => parts.iter().try_fold(vec![Expr::from(1)], |all, part| {
            let own = products(part).filter(|own| own.len() * all.len() <= MOST_PRODUCTS)?;
            Some(all.iter().flat_map(|f| own.iter().map(move |g| f * g)).collect())
        }),
        _ => None,
    }
}

impl Problem {
    /// Fails, and names the place, if no polynomials describe the problem or they would be too large.
    pub(crate) fn lower(&self) -> Result<Lowered> {
        self.clone().into_lowered()
    }

    /// As [`lower`](Self::lower). A polynomial that needs no expanding is moved, and not copied.
    pub(crate) fn into_lowered(self) -> Result<Lowered> {
        let Self { ring, unknown_count, characteristic, formula, objective, keeps_zeros, .. } = self;
        let parts = formula.conjuncts().into_iter().map(|part| comparisons(part, &characteristic));
        let parts: Vec<_> = parts.collect::<Result<Vec<_>>>()?.into_iter().flatten().collect();
        drop(formula);

        let program = Program::new(parts.iter().map(|part| &part.0), objective.as_ref())?;
        let real_part = program.real_part();
        let needs_helpers = estimate::check(&program, &characteristic)?;
        let mut expander = Expander::new(&ring, &characteristic, needs_helpers);
        let mut expanded = program.run(&mut expander)?.into_iter();
        let mut value = |side: Expr| match side.into_polynomial() {
            Some(polynomial) => expander.adopt(polynomial),
            None => Ok(expanded.next().expect("each side that is no polynomial is expanded")),
        };

        let mut sides = Vec::with_capacity(parts.len());
        for part in parts {
            let (left, relation, right) = part.as_comparison().expect("the parts are comparisons");
            let (left, right) = (left.clone(), right.clone());
            drop(part);
            sides.push((value(left)?, relation, value(right)?));
        }
        let objective = objective.map(value).transpose()?;

        let (final_ring, helpers, angle_units) = expander.helpers();
        let narrowed = |f: Polynomial<Rationals>| narrowed(f, &final_ring);
        let conditions = sides
            .into_iter()
            .map(|(left, relation, right)| Condition::new(narrowed(expander.difference(left, right)), relation));
        let conditions = conditions.filter(|condition| keeps_zeros || !condition.is_identity()).collect();
        let (objective, ring) = (objective.map(narrowed), final_ring);
        Ok(Lowered {
            ring,
            unknown_count,
            helpers,
            angle_units,
            characteristic,
            conditions,
            objective,
            real_part,
            keeps_zeros,
        })
    }
}

/// `f` in a ring that has the same first variables.
fn narrowed(f: Polynomial<Rationals>, ring: &PolynomialRing<Rationals>) -> Polynomial<Rationals> {
    if f.ring() == ring { f } else { ring.polynomial(f.into_terms()) }
}

impl Expr {
    /// The expression as a polynomial of `ring`, which has all its names. Fails if it is none.
    pub(crate) fn expand(
        self,
        ring: &PolynomialRing<Rationals>,
        characteristic: &Integer,
    ) -> Result<Polynomial<Rationals>> {
        Program::new([], Some(&self))?.check_polynomial()?;
        let problem = Problem::in_ring(ring.clone(), true.into());
        let problem = Problem { objective: Some(self), characteristic: characteristic.clone(), ..problem };
        Ok(problem.into_lowered()?.objective.expect("the objective is lowered too"))
    }
}

impl Problem {
    /// Fails, and names the place, at a denominator that is not constant.
    pub(crate) fn check_no_fraction(&self) -> Result<()> {
        Program::new(self.formula.conjuncts().iter().map(|part| &part.0), None)?.check_polynomial()
    }
}
