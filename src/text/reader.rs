//! The public door to the input language.

use std::str::FromStr;

use zeroset_impls::{Integer, Polynomial, PolynomialRing, Rational, Rationals, Sorting};
use zeroset_traits::{Error, Result};

use super::assemble::{self, check_angles, check_polynomial, constant_equations};
use super::definitions::{Definitions, Role};
use super::encoding::decode;
use super::expand::MAX_DOUBTS;
use super::fault::{Parsed, refuse};
use super::header::{self, Header};
use super::lexer::{Kind, Lexer};
use super::names::Names;
use super::parser::{Scope, constant};
use super::source::Source;
use super::variables::Variables;
use crate::problem::semialgebraic::Relation;
use crate::problem::statement::{Problem, Warning};
use crate::problem::system::System;

/// Reads systems and problems, in any notation that the manual lists. Without options, `text.parse()` does the same.
///
/// ```
/// use zeroset::Reader;
///
/// let reader = Reader::default().with_variables(["y", "x"]).with_characteristic(7.into());
/// let system = reader.read("(x + y)^7 = 1; x != 0")?;
/// assert_eq!(system.equations()[0].to_string(), "y^7+x^7+6");
/// assert_eq!(system.inequations()[0].to_string(), "x");
/// # Ok::<(), zeroset::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct Reader {
    variables: Option<Vec<String>>,
    characteristic: Option<Integer>,
    zeros: bool,
    values: Vec<(String, String)>,
    parameters: Vec<String>,
    objective: Option<String>,
}

/// What a caller can take.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Wanted {
    Polynomials,
    Anything,
}

impl Reader {
    /// Declares the variables, greatest first, in place of those that the text lists or uses.
    pub fn with_variables(self, variables: impl IntoIterator<Item = impl Into<String>>) -> Self {
        Self { variables: Some(variables.into_iter().map(Into::into).collect()), ..self }
    }

    /// Sets the characteristic, in place of the text's own.
    pub fn with_characteristic(self, characteristic: Integer) -> Self {
        Self { characteristic: Some(characteristic), ..self }
    }

    /// Whether to keep the equations `0 = 0`, for a caller to whom the place of each polynomial matters.
    pub fn with_zeros(self, zeros: bool) -> Self {
        Self { zeros, ..self }
    }

    /// Lets `name` stand for the expression `value`, such as `9.81` or `sqrt(2)/2`, which may use earlier ones.
    pub fn with_value(mut self, name: impl Into<String>, value: impl Into<String>) -> Self {
        self.values.push((name.into(), value.into()));
        self
    }

    /// Declares more names that are data, and no unknowns. In a system they are the last variables, in this order.
    pub fn with_parameters(mut self, names: impl IntoIterator<Item = impl Into<String>>) -> Self {
        self.parameters.extend(names.into_iter().map(Into::into));
        self
    }

    /// Gives each problem an expression to optimise. It may then have no condition at all.
    pub fn with_objective(self, expression: impl Into<String>) -> Self {
        Self { objective: Some(expression.into()), ..self }
    }

    /// Reads polynomial equations and inequations from a text, or from the bytes of a file in UTF-8, UTF-16 or UTF-32.
    ///
    /// [`read_problem`](Self::read_problem) reads more than polynomials, and keeps the warnings.
    pub fn read(&self, bytes: impl AsRef<[u8]>) -> Result<System> {
        self.read_all([decode(bytes.as_ref())])
    }

    /// Reads one system from several texts, each complete in itself. Errors count them as consecutive lines.
    pub fn read_all(&self, texts: impl IntoIterator<Item = impl AsRef<str>>) -> Result<System> {
        let texts: Vec<_> = texts.into_iter().collect();
        self.read_texts(texts.iter().map(AsRef::as_ref).collect(), Wanted::Polynomials)?.into_system()
    }

    /// As [`read`](Self::read), for a text that may have fractions, roots, angles and inequalities.
    ///
    /// ```
    /// use zeroset::Reader;
    ///
    /// let problem = Reader::default().with_value("g", "9.81").read_problem("g*t^2/2 = pi, t > 0")?;
    /// assert_eq!(problem.variables(), ["pi", "t"]);
    /// assert!(problem.warnings()[0].cause().starts_with("`pi` is read as a variable"));
    /// # Ok::<(), zeroset::Error>(())
    /// ```
    pub fn read_problem(&self, bytes: impl AsRef<[u8]>) -> Result<Problem> {
        self.read_problem_all([decode(bytes.as_ref())])
    }

    /// As [`read_all`](Self::read_all), for a problem.
    pub fn read_problem_all(&self, texts: impl IntoIterator<Item = impl AsRef<str>>) -> Result<Problem> {
        let texts: Vec<_> = texts.into_iter().collect();
        self.read_texts(texts.iter().map(AsRef::as_ref).collect(), Wanted::Anything)
    }

    /// The exact value of a text without variables, such as `-1.5`, `1/3` or `2^61-1`.
    pub fn number(text: &str) -> Result<Rational> {
        constant(Lexer::new(text, 0..text.len())).map_err(|fault| fault.locate(text))
    }

    /// The value of a text such as `0` or `2^61-1`. Fails unless it is zero or a prime.
    pub fn characteristic(text: &str) -> Result<Integer> {
        header::characteristic(Lexer::new(text, 0..text.len())).map_err(|fault| fault.locate(text))
    }

    fn read_texts(&self, relations: Vec<&str>, wanted: Wanted) -> Result<Problem> {
        if relations.is_empty() && self.objective.is_none() {
            return Err(Error::invalid("there is no equation"));
        }
        self.characteristic.iter().try_for_each(System::check_characteristic)?;
        let declared = self.variables.as_deref().map(declare).transpose()?;
        let given: Vec<_> = self.values.iter().map(|(name, _)| name.clone()).chain(self.parameters.clone()).collect();
        let given = declare(&given)?;

        let values = self.values.iter().map(|(name, value)| (Role::Value(name.trim()), value.as_str()));
        let relations = relations.into_iter().map(|text| (Role::Relations, text));
        let texts: Vec<_> =
            values.chain(relations).chain(self.objective.as_deref().map(|f| (Role::Objective, f))).collect();
        let source = Source::new(&texts, &|name| {
            given.contains(name) || declared.as_ref().is_some_and(|all| all.contains(name))
        })?;

        // What a script or a file declares counts as a header does.
        let drafts = || source.drafts.iter().map(|(_, draft)| draft);
        let listed = drafts().find_map(|draft| draft.variables.as_deref()).map(declare).transpose()?;
        let characteristic =
            self.characteristic.as_ref().or_else(|| drafts().find_map(|draft| draft.characteristic.as_ref()));
        let settings = Settings {
            variables: declared.or(listed),
            parameters: declare(&self.parameters)?,
            characteristic: characteristic.cloned(),
            zeros: self.zeros,
            wanted,
        };
        settings.read(&source).map_err(|fault| fault.locate_by(&|at, cause| source.show(at, cause)))
    }
}

/// The options of a reader, checked and joined with what the text declares.
struct Settings<'a> {
    variables: Option<Variables<'a>>,
    parameters: Variables<'a>,
    characteristic: Option<Integer>,
    zeros: bool,
    wanted: Wanted,
}

impl<'a> Settings<'a> {
    fn read(self, source: &'a Source<'a>) -> Parsed<Problem> {
        let mut texts = source.cursors();
        let mut relations = texts.iter_mut().filter(|text| text.0 == Role::Relations);
        let (mut characteristic, mut declared, mut is_plain) = (self.characteristic, self.variables, true);
        if let (Some((_, only)), None) = (relations.next(), relations.next())
            && let Some(header) = Header::find(*only)?
        {
            characteristic = Some(characteristic.map_or_else(|| header::characteristic(header.characteristic), Ok)?);
            (declared, *only, is_plain) = (declared.or(Some(header.variables)), header.body, false);
        }
        let (characteristic, definitions) = (&characteristic.unwrap_or_default(), &Definitions::find(&texts)?);
        let is_defined = |name: &str| definitions.get(name).is_some();
        let is_settled = |name: &str| is_defined(name) || self.parameters.contains(name);
        let names = if declared.is_none() { Some(Names::of(&texts, &is_settled)?) } else { None };
        let variables = declared.or_else(|| names.as_ref().map(Names::variables)).unwrap_or_default();
        let variables = &variables.arranged(&is_defined, &self.parameters);
        let ring = &variables.ring();
        let unknown_count = ring.variables().len() - self.parameters.len();
        let scope = Scope { variables, definitions, ring, characteristic, is_plain };

        let mut read = scope.read(&texts)?;
        if read.conditions.is_empty() && read.value.is_none() {
            return refuse(texts.last().map_or(0, |text| text.1.start), "there are only definitions, and no equation");
        }
        if self.wanted == Wanted::Polynomials {
            check_polynomial(&read)?;
        }
        check_angles(&read, ring.variables(), unknown_count, &texts)?;
        read.conditions.retain(|(c, _)| self.zeros || c.relation != Relation::Equal || !c.polynomial.is_zero());

        let mut doubts = std::mem::take(&mut read.doubts);
        if is_plain {
            doubts.extend(constant_equations(&read));
        }
        if let Some(names) = &names {
            let equations = read.conditions.iter().filter(|(c, _)| c.relation == Relation::Equal).count();
            doubts.extend(names.doubts(unknown_count, equations)?);
            doubts.extend(texts.iter().filter_map(|(role, value)| match role {
                Role::Value(name) if !names.contains(name) => Some((value.start, "the name occurs nowhere".to_owned())),
                _ => None,
            }));
        }
        doubts.order();
        doubts.dedup();
        let of_notation = source.drafts.iter().enumerate().flat_map(|(number, (_, draft))| {
            draft.doubts.iter().map(move |(at, cause)| source.show_in(number, *at, cause.clone()))
        });
        let warnings = of_notation.chain(doubts.into_iter().map(|(at, cause)| source.show(at, cause)));
        let warnings =
            warnings.take(if self.wanted == Wanted::Anything { MAX_DOUBTS } else { 0 }).map(Warning).collect();
        Ok(assemble::problem(read, scope, unknown_count, warnings, &|at, cause| source.show(at, cause)))
    }
}

/// The one polynomial that `text` denotes, in these variables.
pub(super) fn polynomial(variables: &[String], characteristic: &Integer, text: &str) -> Result<Polynomial<Rationals>> {
    let ring = &PolynomialRing::new(Rationals, variables);
    let (variables, definitions) = (&Variables::of_ring(variables), &Definitions::default());
    let scope = Scope { variables, definitions, ring, characteristic, is_plain: false };
    let read = scope.read(&[(Role::Objective, Lexer::new(text, 0..text.len()))]);
    let read = read.and_then(|read| check_polynomial(&read).map(|()| read)).map_err(|fault| fault.locate(text))?;
    Ok(scope.ring.polynomial(read.value.expect("an objective is a value").into_terms()))
}

fn declare(names: &[String]) -> Result<Variables<'_>> {
    let mut variables = Variables::default();
    for name in names {
        let cursor = Lexer::new(name, 0..name.len());
        if cursor.kind != Kind::Name || cursor.following().kind != Kind::End {
            return Err(Error::invalid(format!("{name:?} is not the name of a variable")));
        }
        variables.declare(&cursor).map_err(|fault| match fault.locate(name) {
            Error::Syntax(error) => Error::invalid(error.cause),
            other => other,
        })?;
    }
    Ok(variables)
}

impl FromStr for Problem {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        Reader::default().read_problem_all([text])
    }
}

impl FromStr for System {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        Reader::default().read_all([text])
    }
}
