//! Questions as people ask them: with fractions, roots, absolute values, angles and inequalities.
//!
//! A problem holds no expression trees. Each part that is not a polynomial, such as `sqrt(x + 1)`, is named by a
//! *helper* variable, so that every condition is a polynomial in the unknowns, the parameters and the helpers.

use std::fmt;

use zeroset_impls::{Integer, Polynomial, PolynomialRing, Rational, Rationals};
use zeroset_traits::{Error, SyntaxError};

use crate::problem::semialgebraic::Condition;

/// What a text asks: conditions on its unknowns, which need not be polynomial.
///
/// A [`Reader`](crate::Reader) makes one, and so does `text.parse()`. [`ProblemSolver`](crate::problem::ProblemSolver) solves
/// it, and [`reduce`](Self::reduce) turns it into polynomials for any other method.
///
/// ```
/// use zeroset::problem::Problem;
///
/// let problem: Problem = "1/u + 1/v = 1/5, v = 3u".parse()?;
/// assert_eq!(problem.variables(), ["u", "v"]);
/// assert_eq!(problem.into_system()?.inequations().len(), 2);
/// # Ok::<(), zeroset::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct Problem {
    /// Its variables are the unknowns, then the parameters, then the helpers.
    pub(crate) ring: PolynomialRing<Rationals>,
    pub(crate) unknown_count: usize,
    /// Each is defined by variables before it.
    pub(crate) helpers: Vec<Helper>,
    pub(crate) characteristic: Integer,
    pub(crate) conditions: Vec<Condition>,
    pub(crate) objective: Option<Polynomial<Rationals>>,
    /// The refusal of the first root, absolute value, angle or inequality, for a caller who needs a system.
    pub(crate) real_part: Option<Error>,
    pub(crate) warnings: Vec<Warning>,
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
}

/// An integer combination of unknowns, plus a rational multiple of π.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Angle {
    /// Unknowns in increasing order, each with a coefficient that is not zero.
    pub(crate) multiples: Vec<(usize, i32)>,
    /// The multiple of π.
    pub(crate) half_turns: Rational,
}

impl Helper {
    /// The polynomial that it is a function of, unless that is an angle.
    pub(crate) fn operand(&self) -> Option<&Polynomial<Rationals>> {
        match self {
            Self::Inverse(operand) | Self::Root { base: operand, .. } | Self::Absolute(operand) => Some(operand),
            Self::Cosine(_) | Self::Sine(_) => None,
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

impl Problem {
    /// The names of the unknowns.
    pub fn variables(&self) -> &[String] {
        &self.ring.variables()[..self.unknown_count]
    }

    /// The names that were declared to be data.
    pub fn parameters(&self) -> &[String] {
        &self.ring.variables()[self.unknown_count..self.first_helper()]
    }

    /// Zero or a prime.
    pub fn characteristic(&self) -> &Integer {
        &self.characteristic
    }

    /// The places where the text is valid but probably not what its writer meant.
    pub fn warnings(&self) -> &[Warning] {
        &self.warnings
    }

    /// Whether a root, an absolute value, an angle or an inequality confines the problem to the real numbers.
    pub fn is_real(&self) -> bool {
        self.real_part.is_some()
    }

    /// Whether it consists of polynomial equations and inequations alone.
    pub fn is_polynomial(&self) -> bool {
        self.helpers.is_empty() && !self.is_real()
    }

    pub(crate) fn first_helper(&self) -> usize {
        self.ring.variables().len() - self.helpers.len()
    }
}

/// A place where a text is valid but probably a mistake. It displays with the text and a caret.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Warning(pub(crate) SyntaxError);

impl Warning {
    /// The line, from 1.
    pub fn line(&self) -> usize {
        self.0.line
    }

    /// The column in characters, from 1.
    pub fn column(&self) -> usize {
        self.0.column
    }

    /// How the text was read, and how to write what was probably meant.
    pub fn cause(&self) -> &str {
        &self.0.cause
    }
}

impl fmt::Display for Warning {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(out)
    }
}
