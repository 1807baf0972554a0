//! Systems of equations and inequalities, whose solutions are real.

use std::fmt;

use zeroset_impls::{Polynomial, PolynomialRing, Rationals};
use zeroset_traits::{Error, Result, Sign};

use crate::problem::system::System;

/// How a polynomial compares with zero.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Relation {
    /// `=`
    Equal,
    /// `!=`
    NotEqual,
    /// `<`
    Less,
    /// `<=`
    LessOrEqual,
    /// `>`
    Greater,
    /// `>=`
    GreaterOrEqual,
}

impl Relation {
    /// The relation that holds once both sides have changed their signs.
    pub(crate) fn mirrored(self) -> Self {
        match self {
            Self::Less => Self::Greater,
            Self::LessOrEqual => Self::GreaterOrEqual,
            Self::Greater => Self::Less,
            Self::GreaterOrEqual => Self::LessOrEqual,
            symmetric => symmetric,
        }
    }

    /// Whether a value of this sign stands in the relation to zero. No relation holds for [`Sign::Unknown`].
    pub fn holds(self, sign: Sign) -> bool {
        match sign {
            Sign::Negative => matches!(self, Self::NotEqual | Self::Less | Self::LessOrEqual),
            Sign::Zero => matches!(self, Self::Equal | Self::LessOrEqual | Self::GreaterOrEqual),
            Sign::Positive => matches!(self, Self::NotEqual | Self::Greater | Self::GreaterOrEqual),
            Sign::Unknown => false,
        }
    }
}

impl fmt::Display for Relation {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(match self {
            Self::Equal => "=",
            Self::NotEqual => "!=",
            Self::Less => "<",
            Self::LessOrEqual => "<=",
            Self::Greater => ">",
            Self::GreaterOrEqual => ">=",
        })
    }
}

/// The statement that a polynomial stands in a [`Relation`] to zero.
#[derive(Clone, Debug, PartialEq)]
pub struct Condition {
    /// The left side.
    pub polynomial: Polynomial<Rationals>,
    /// How it compares with zero.
    pub relation: Relation,
}

impl Condition {
    /// The condition `polynomial relation 0`.
    pub fn new(polynomial: Polynomial<Rationals>, relation: Relation) -> Self {
        Self { polynomial, relation }
    }

    /// Whether it is the equation `0 = 0`.
    pub(super) fn is_identity(&self) -> bool {
        self.relation == Relation::Equal && self.polynomial.is_zero()
    }
}

impl fmt::Display for Condition {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "{} {} 0", self.polynomial, self.relation)
    }
}

/// [`Condition`]s with rational coefficients, all of which a real point must meet.
///
/// It is a type apart from [`System`], so that no solver is handed an inequality that it would ignore.
///
/// ```
/// use zeroset::{Condition, PolynomialRing, Rationals, Relation, SemialgebraicSystem};
///
/// let ring = PolynomialRing::new(Rationals, ["x", "y"]);
/// let quadrants = Condition::new(ring.variable(0) * ring.variable(1), Relation::Greater);
/// assert_eq!(SemialgebraicSystem::new(ring, vec![quadrants])?.to_string(), "x*y > 0");
/// # Ok::<(), zeroset::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct SemialgebraicSystem {
    ring: PolynomialRing<Rationals>,
    conditions: Vec<Condition>,
}

impl SemialgebraicSystem {
    /// The system of `conditions`. Fails if a polynomial is not of `ring`.
    pub fn new(ring: PolynomialRing<Rationals>, conditions: Vec<Condition>) -> Result<Self> {
        match conditions.iter().find(|condition| *condition.polynomial.ring() != ring) {
            Some(condition) => Err(Error::invalid(format!("{condition} has other variables than the system"))),
            None => Ok(Self { ring, conditions }),
        }
    }

    /// The ring of the polynomials.
    pub fn ring(&self) -> &PolynomialRing<Rationals> {
        &self.ring
    }

    /// The names of the unknowns.
    pub fn variables(&self) -> &[String] {
        self.ring.variables()
    }

    /// The conditions, in the order given.
    pub fn conditions(&self) -> &[Condition] {
        &self.conditions
    }
}

/// The equations and inequations of a system, over the real numbers. Fails unless its characteristic is zero.
impl TryFrom<&System> for SemialgebraicSystem {
    type Error = Error;

    fn try_from(system: &System) -> Result<Self> {
        if !system.characteristic().is_zero() {
            return Err(Error::invalid("real solutions need characteristic 0"));
        }
        let equations = system.equations().iter().map(|f| Condition::new(f.clone(), Relation::Equal));
        let inequations = system.inequations().iter().map(|g| Condition::new(g.clone(), Relation::NotEqual));
        Ok(Self { ring: system.ring().clone(), conditions: equations.chain(inequations).collect() })
    }
}

/// One condition a line.
impl fmt::Display for SemialgebraicSystem {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(&self.conditions.iter().map(Condition::to_string).collect::<Vec<_>>().join("\n"))
    }
}
