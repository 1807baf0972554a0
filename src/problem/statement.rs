//! Questions as people ask them: a formula, with the roles of its names.

use std::fmt;

use rustc_hash::FxHashSet;
use zeroset_impls::{Integer, Polynomial, PolynomialRing, Rationals};
use zeroset_traits::{Error, Result, SyntaxError};

use super::expr::Expr;
use super::expr::node::{Kind, Step, walk};
use super::formula::Formula;
use super::lower::{is_fraction, real_reason};
use super::reduction::Reduction;
use super::semialgebraic::SemialgebraicSystem;
use super::system::System;

/// What is asked: a formula in unknowns and parameters, which need not be polynomial.
///
/// A [`Reader`](crate::Reader) makes one, and so do `text.parse()` and [`new`](Self::new).
/// [`reduce`](Self::reduce) turns it into polynomials for any method.
///
/// ```
/// use zeroset::Expr;
/// use zeroset::problem::Problem;
///
/// let problem: Problem = "1/u + 1/v = 1/5, v = 3u".parse()?;
/// assert_eq!(problem.variables(), ["u", "v"]);
/// assert_eq!(problem.into_system()?.inequations().len(), 2);
///
/// let [x, a] = Expr::unknowns(["x", "a"]);
/// let problem = Problem::new(x.pow(2).equals(a)).with_parameters(["a"]);
/// assert_eq!(problem.with_values(&[("a", 2.into())]).into_system()?, "x^2 = 2".parse()?);
/// # Ok::<(), zeroset::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct Problem {
    /// Its variables are the unknowns and then the parameters. All names of the formula and the objective are there.
    pub(crate) ring: PolynomialRing<Rationals>,
    pub(crate) unknown_count: usize,
    pub(crate) imaginary_unit: Option<String>,
    pub(crate) characteristic: Integer,
    pub(crate) extension: Option<Polynomial<Rationals>>,
    pub(crate) formula: Formula,
    pub(crate) objective: Option<Expr>,
    /// Whether the equations `0 = 0` stay among the polynomials.
    pub(crate) keeps_zeros: bool,
    pub(crate) warnings: Vec<Warning>,
}

impl Problem {
    /// The problem in characteristic zero whose unknowns are the names of `formula`, in natural order.
    pub fn new(formula: Formula) -> Self {
        Self::in_ring(PolynomialRing::new(Rationals, formula.names()), formula)
    }

    /// The problem whose unknowns are the variables of `ring`, which has all names of `formula`.
    pub(crate) fn in_ring(ring: PolynomialRing<Rationals>, formula: Formula) -> Self {
        Self {
            unknown_count: ring.variables().len(),
            ring,
            imaginary_unit: None,
            characteristic: Integer::new(),
            extension: None,
            formula,
            objective: None,
            keeps_zeros: false,
            warnings: Vec::new(),
        }
    }

    /// Makes these the unknowns, greatest first, and all other names parameters.
    pub fn with_unknowns(self, names: impl IntoIterator<Item = impl Into<String>>) -> Self {
        let others = self.ring.variables().to_vec();
        self.with_names(names.into_iter().map(Into::into).collect(), others)
    }

    /// Makes these names parameters, after those that there are.
    pub fn with_parameters(self, names: impl IntoIterator<Item = impl Into<String>>) -> Self {
        let parameters: Vec<_> = self.parameters().iter().cloned().chain(names.into_iter().map(Into::into)).collect();
        let unknowns = self.variables().iter().filter(|name| !parameters.contains(name)).cloned().collect();
        self.with_names(unknowns, parameters)
    }

    /// Lets `name` be the imaginary unit. It counts among the parameters.
    pub fn with_imaginary_unit(self, name: impl Into<String>) -> Self {
        let name = name.into();
        Self { imaginary_unit: Some(name.clone()), ..self }.with_parameters([name])
    }

    /// The problem in another characteristic. Fails unless that is zero or a prime.
    pub fn with_characteristic(self, characteristic: Integer) -> Result<Self> {
        System::check_characteristic(&characteristic)?;
        Ok(Self { characteristic, ..self })
    }

    /// Gives it an expression to optimise. New names in that become the last unknowns.
    pub fn with_objective(self, objective: Expr) -> Self {
        let problem = self.adopting(&objective);
        Self { objective: Some(objective), ..problem }
    }

    /// Replaces the formula. New names in it become the last unknowns.
    pub(crate) fn with_formula(self, formula: Formula) -> Self {
        let problem = self.adopting(&formula.0);
        Self { formula, ..problem }
    }

    /// Adds conditions, such as those of a box. New names in them become the last unknowns.
    pub fn and(self, conditions: Formula) -> Self {
        let problem = self.adopting(&conditions.0);
        Self { formula: problem.formula.and(conditions), ..problem }
    }

    /// The problem in which each of these names is replaced by its value, and is no unknown or parameter any more.
    pub fn with_values(&self, values: &[(impl AsRef<str>, Expr)]) -> Self {
        let inserted: Vec<_> = values.iter().flat_map(|(_, value)| value.names()).collect();
        let stays = |name: &&String| inserted.contains(name) || values.iter().all(|given| given.0.as_ref() != *name);
        let kept = |names: &[String]| names.iter().filter(stays).cloned().collect();
        let problem = Self {
            formula: self.formula.substitute(values),
            objective: self.objective.as_ref().map(|objective| objective.substitute(values)),
            ..self.clone()
        };
        let problem = problem.with_names(kept(self.variables()), kept(self.parameters()));
        values.iter().fold(problem, |problem, (_, value)| problem.adopting(value))
    }

    fn adopting(self, expression: &Expr) -> Self {
        let new: Vec<_> = expression.names().into_iter().filter(|name| !self.ring.variables().contains(name)).collect();
        if new.is_empty() {
            return self;
        }
        let (unknowns, parameters) = ([self.variables(), &new].concat(), self.parameters().to_vec());
        self.with_names(unknowns, parameters)
    }

    /// A name that is repeated keeps its first place.
    fn with_names(self, mut unknowns: Vec<String>, mut parameters: Vec<String>) -> Self {
        let mut met = FxHashSet::default();
        unknowns.retain(|name| met.insert(name.clone()));
        parameters.retain(|name| met.insert(name.clone()));
        let imaginary_unit = self.imaginary_unit.filter(|unit| parameters.contains(unit));
        let (unknown_count, ring) = (unknowns.len(), PolynomialRing::new(Rationals, [unknowns, parameters].concat()));
        Self { ring, unknown_count, imaginary_unit, ..self }
    }

    /// The names of the unknowns.
    pub fn variables(&self) -> &[String] {
        &self.ring.variables()[..self.unknown_count]
    }

    /// The names that are data.
    pub fn parameters(&self) -> &[String] {
        &self.ring.variables()[self.unknown_count..]
    }

    /// The parameter that stands for the imaginary unit, such as `i` in a file of PHCpack.
    pub fn imaginary_unit(&self) -> Option<&str> {
        self.imaginary_unit.as_deref()
    }

    /// Zero or a prime.
    pub fn characteristic(&self) -> &Integer {
        &self.characteristic
    }

    /// The polynomial whose root generates the field, if the problem was read in an extension. That root is a parameter.
    pub fn extension(&self) -> Option<&Polynomial<Rationals>> {
        self.extension.as_ref()
    }

    /// The conditions, as they were typed.
    pub fn formula(&self) -> &Formula {
        &self.formula
    }

    /// The expression to optimise, if there is one.
    pub fn objective(&self) -> Option<&Expr> {
        self.objective.as_ref()
    }

    /// The places where the text is valid but probably not what its writer meant.
    pub fn warnings(&self) -> &[Warning] {
        &self.warnings
    }

    /// Whether a function, π, an inequality or a quantifier confines the problem to the real numbers.
    pub fn is_real(&self) -> bool {
        self.steps().iter().any(|step| real_reason(step.node).is_some())
    }

    /// Whether it consists of polynomial equations and inequations alone, all of which must hold.
    pub fn is_polynomial(&self) -> bool {
        let is_condition =
            |part: &Formula| matches!(part.0.kind(), Kind::Comparison(_)) || part.0.operands().is_empty();
        self.steps().iter().all(|step| real_reason(step.node).is_none() && !is_fraction(step.node))
            && self.formula.conjuncts().iter().all(is_condition)
    }

    fn steps(&self) -> Vec<Step<'_>> {
        walk([&self.formula.0].into_iter().chain(&self.objective), Expr::inputs).0
    }

    /// The problem as one polynomial system with sign conditions. Fails, and names the place, if there is none.
    ///
    /// Large denominators stay as helpers, unless there are parameters or the characteristic is positive.
    pub fn reduce(&self) -> Result<Reduction> {
        let reduction = self.lower()?.reduce()?;
        if !reduction.bounds.is_empty() {
            return Err(Error::invalid("a bound on an angle, or by π, is no polynomial; a `Question` takes it"));
        }
        Ok(reduction)
    }

    /// The system in the unknowns and parameters alone: equations without their denominators, which become
    /// inequations. Fails, and names the place, if the problem [`is_real`](Self::is_real).
    pub fn into_system(self) -> Result<System> {
        if let Some(unit) = &self.imaginary_unit {
            return Err(Error::invalid(format!(
                "`{unit}` is the imaginary unit here, which only `solve` takes; elsewhere, declare it as a variable and \
                 add {unit}^2 + 1"
            )));
        }
        if let Some(modulus) = &self.extension {
            return Err(Error::invalid(format!("this takes only a prime field, and not the extension by {modulus}")));
        }
        self.into_lowered()?.into_system()
    }
}

/// The formula, the objective, and the roles of the names.
impl fmt::Display for Problem {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "{}; unknowns: {}", self.formula, self.variables().join(", "))?;
        if !self.parameters().is_empty() {
            write!(out, "; parameters: {}", self.parameters().join(", "))?;
        }
        if !self.characteristic.is_zero() {
            write!(out, "; modulo {}", self.characteristic)?;
        }
        self.objective.iter().try_for_each(|objective| write!(out, "; objective: {objective}"))
    }
}

impl From<Formula> for Problem {
    fn from(formula: Formula) -> Self {
        Self::new(formula)
    }
}

impl From<&System> for Problem {
    fn from(system: &System) -> Self {
        Self { characteristic: system.characteristic().clone(), ..Self::in_ring(system.ring().clone(), system.into()) }
    }
}

impl From<&SemialgebraicSystem> for Problem {
    fn from(system: &SemialgebraicSystem) -> Self {
        Self::in_ring(system.ring().clone(), system.into())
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
