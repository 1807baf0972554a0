//! Problems from text. Every statement is understood completely, or the text is refused.
//!
//! 1. A `draft` clears away what is no mathematics, and tells the `dialect`.
//! 2. `header` or `names` finds the variables, so that the parser can build polynomials directly.
//! 3. The `parser` reads the tokens of the `lexer` into a formula, and keeps what it learns of names in a `scope`.
//!
//! SMT-LIB has a reader of its own, in `smt`.

mod characters;
mod comments;
mod dialect;
mod draft;
mod fault;
mod field;
mod header;
mod labels;
mod latex;
mod lexer;
mod names;
mod number;
mod parse;
mod parser;
mod scope;
mod smt;

use std::borrow::Cow;
use std::io::Write;
use std::str::FromStr;

use rustc_hash::FxHashSet;
use zeroset_impls::{Integer, Polynomial, PolynomialRing, Rational, Rationals};
use zeroset_traits::{Error, Result};

use self::dialect::Dialect;
use self::draft::Draft;
use self::header::Header;
use self::lexer::{Kind, Lexer};
use self::names::{Names, check_declarations};
pub use self::parse::Parse;
use self::parser::Parser;
use self::scope::Scope;
use crate::problem::expr::Expr;
use crate::problem::formula::Formula;
use crate::problem::place::count_line_ends;
use crate::problem::statement::{Problem, Warning};
use crate::problem::system::System;

/// More warnings than this only bury the first.
const MAX_WARNINGS: usize = 8;
/// Beyond this, the test of primality alone takes minutes.
const MAX_CHARACTERISTIC_BITS: u32 = 1 << 15;

/// The text of a file in UTF-8, or in UTF-16 with a byte-order mark. What cannot be decoded becomes U+FFFD.
pub(crate) fn decode(bytes: &[u8]) -> Cow<'_, str> {
    encoding_rs::UTF_8.decode(bytes).0
}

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
    /// The degree of a finite field that is given by its size.
    field_degree: Option<u32>,
    extension: Option<Polynomial<Rationals>>,
    zeros: bool,
    values: Vec<(String, String)>,
    parameters: Vec<String>,
    objective: Option<String>,
    operands: Vec<Option<String>>,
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

    /// Tells of further texts that will be read with the same values; `None` stands for one that is not yet at hand. A
    /// value that one of them may use draws no warning.
    #[doc(hidden)]
    pub fn with_operands(self, operands: Vec<Option<String>>) -> Self {
        Self { operands, ..self }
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

    /// Reads polynomial equations and inequations from a text, or from the bytes of a file in UTF-8 or UTF-16.
    ///
    /// A system has no place for warnings, so they are written to standard error.
    /// [`read_problem`](Self::read_problem) keeps them in its result instead, and reads more than polynomials.
    pub fn read(&self, bytes: impl AsRef<[u8]>) -> Result<System> {
        self.read_all([decode(bytes.as_ref())])
    }

    /// Reads one system from several texts, each complete in itself. Errors count them as consecutive lines.
    pub fn read_all(&self, texts: impl IntoIterator<Item = impl AsRef<str>>) -> Result<System> {
        let problem = self.read_problem_all(texts)?;
        problem.check_no_fraction()?;
        report(problem.warnings());
        problem.into_system()
    }

    /// As [`read`](Self::read), for a text that may have fractions, functions, inequalities and logic.
    ///
    /// ```
    /// use zeroset::Reader;
    ///
    /// let problem = Reader::default().with_value("g", "9.81").read_problem("g*t2/2 = 5, t > 0")?;
    /// assert_eq!(problem.variables(), ["t", "t2"]);
    /// assert_eq!(problem.warnings()[0].cause(), "`t2` is read as a variable; write t^2 for a power");
    /// # Ok::<(), zeroset::Error>(())
    /// ```
    pub fn read_problem(&self, bytes: impl AsRef<[u8]>) -> Result<Problem> {
        self.read_problem_all([decode(bytes.as_ref())])
    }

    /// As [`read_all`](Self::read_all), for a problem.
    pub fn read_problem_all(&self, texts: impl IntoIterator<Item = impl AsRef<str>>) -> Result<Problem> {
        let texts: Vec<_> = texts.into_iter().collect();
        self.read_in_field(&texts.iter().map(AsRef::as_ref).collect::<Vec<_>>())
    }

    /// The exact value of a text without variables, such as `-1.5`, `1/3` or `2^61-1`.
    pub fn number(text: &str) -> Result<Rational> {
        if (1..20).contains(&text.len()) && text.bytes().all(|byte| byte.is_ascii_digit()) {
            return Ok(number::integer(text).into());
        }
        let (expression, _) = Self::expression(text, Some(&[]), &Integer::ZERO)?;
        let mut value = expression.expand(&PolynomialRing::new(Rationals, [""; 0]), &Integer::ZERO);
        if let Err(Error::Syntax(error)) = &mut value {
            error.cause = "expected a rational number".to_owned();
        }
        Ok(value?.as_constant().expect("the ring has no variable"))
    }

    /// The value of a text such as `0` or `2^61-1`. Fails unless it is zero or a prime.
    pub fn characteristic(text: &str) -> Result<Integer> {
        let (value, denominator) = Self::number(text)?.into_numer_denom();
        if denominator != 1 {
            return Err(Error::invalid("the characteristic is not an integer"));
        }
        if value.significant_bits() > MAX_CHARACTERISTIC_BITS {
            return Err(Error::limit("the characteristic exceeds the limit of 2^15 bits"));
        }
        System::check_characteristic(&value).map(|()| value)
    }

    /// The one expression of `text`, in the given `variables` or in any.
    fn expression(text: &str, variables: Option<&[String]>, characteristic: &Integer) -> Result<(Expr, Vec<Warning>)> {
        let mut draft = Draft::new(text, 0, String::new());
        let is_declared = |name: &str| variables.is_some_and(|all| all.iter().any(|known| known == name));
        draft.rewrite(false, &is_declared).map_err(|fault| draft.locate(*fault))?;
        let names = Names::of(variables.is_none().then_some(&draft))?;
        let mut scope = Scope::new(&names, variables, &[], Some(characteristic));
        let expression =
            Parser::new(&draft, draft.cursor(), &mut scope).whole().map_err(|fault| draft.locate(*fault))?;
        Ok((expression, [draft.warnings.clone(), scope.warnings].concat()))
    }

    fn read_texts(&self, texts: &[&str]) -> Result<Problem> {
        if let Some(text) = texts.iter().find(|text| text.contains('\0')) {
            let cause = "this is neither UTF-8 nor UTF-16 with a byte-order mark; save it as UTF-8";
            return Err(Draft::new(text, 0, String::new()).place(0).show(cause).into());
        }
        if texts.is_empty() && self.objective.is_none() {
            return Err(Error::invalid("there is no equation"));
        }
        if let [only] = texts
            && smt::is_script(only)
        {
            return self.read_smt_lib(only);
        }
        self.characteristic.iter().try_for_each(System::check_characteristic)?;
        let mut variables = self.variables.as_deref().map(declare).transpose()?;
        let given = declare(self.values.iter().map(|(name, _)| name).chain(&self.parameters))?;
        let (named, parameters) = given.split_at(self.values.len());
        let drafts = self.drafts(texts, &variables.iter().flatten().chain(&given).map(String::as_str).collect())?;
        let (values, rest) = drafts.split_at(named.len());
        let (lists, objective) = rest.split_at(texts.len());

        let (mut cursors, mut characteristic) =
            (Vec::from_iter(lists.iter().map(Draft::cursor)), self.characteristic.clone());
        if let [only] = lists
            && !only.is_script
            && let Some(header) = Header::find(only.cursor()).map_err(|fault| only.locate(*fault))?
        {
            let (start, text) = header.characteristic;
            let own = || header::characteristic(start.start, text).map_err(|fault| only.locate(*fault));
            characteristic = Some(characteristic.map_or_else(own, Ok)?);
            (variables, cursors[0]) = (variables.or(Some(header.variables)), header.body);
        }
        let names = Names::of(drafts.iter().filter(|_| variables.is_none()))?;

        let read = |scope: &mut Scope<'_>| -> Result<_> {
            for (name, draft) in named.iter().zip(values) {
                let is_used = self.operands.iter().any(|text| text.as_ref().is_none_or(|text| text.contains(name)));
                let value = Parser::new(draft, draft.cursor(), scope).given_value(name, is_used);
                value.map_err(|fault| draft.locate(*fault))?;
            }
            for (draft, &cursor) in lists.iter().zip(&cursors) {
                Parser::new(draft, cursor, scope).statements().map_err(|fault| draft.locate(*fault))?;
            }
            let objective = objective
                .first()
                .map(|draft| Parser::new(draft, draft.cursor(), scope).whole().map_err(|fault| draft.locate(*fault)));
            objective.transpose()
        };
        let mut is_script = lists.iter().any(|draft| draft.is_script);
        loop {
            let mut scope = Scope::new(&names, variables.as_deref(), parameters, characteristic.as_ref());
            scope.is_script = is_script;
            scope.expects_constants = self.zeros;
            scope.warnings.extend(drafts.iter().flat_map(|draft| draft.warnings.clone()));
            match read(&mut scope) {
                // A statement such as `eq1 = a == b` has shown that each `=` before it gave a name too.
                Err(_) if scope.is_script && !is_script => is_script = true,
                objective => return Ok(Problem { keeps_zeros: self.zeros, ..scope.problem(objective?)? }),
            }
        }
    }

    fn read_smt_lib(&self, text: &str) -> Result<Problem> {
        if self.characteristic.as_ref().is_some_and(|it| !it.is_zero()) {
            return Err(Error::invalid("a script in SMT-LIB is about real numbers, and needs characteristic 0"));
        }
        let draft = Draft::new(text, 0, String::new());
        let smt::Script { mut names, assertions, warnings } =
            smt::read(&draft).map_err(|fault| draft.locate(*fault))?;
        let mut formula = Formula::all(assertions);
        for (name, value) in self.values.iter().rev() {
            formula = formula.substitute(&[(name.trim(), Self::expression(value, None, &Integer::ZERO)?.0)]);
        }
        // The plain reader settles the roles of the names, and reads the objective.
        let given = declare(self.values.iter().map(|(name, _)| name).chain(&self.parameters))?;
        names.retain(|name| !given.contains(name));
        let reader = Self { variables: self.variables.clone().or(Some(names)), ..self.clone() };
        let frame = reader.read_texts(&["0 = 0"])?;
        if let Some(name) = formula.names().into_iter().find(|name| !frame.ring.variables().contains(name)) {
            return Err(Error::invalid(format!("`{name}` is not among the variables")));
        }
        Ok(Problem { formula, warnings, ..frame })
    }

    /// The values, then the lists of conditions, then the objective.
    fn drafts<'a>(&'a self, lists: &[&'a str], declared: &FxHashSet<&str>) -> Result<Vec<Draft<'a>>> {
        let mut drafts = Vec::new();
        let mut add = |mut draft: Draft<'a>, is_list| {
            draft.rewrite(is_list, &|name| declared.contains(name)).map_err(|fault| draft.locate(*fault))?;
            if draft.dialect == Dialect::Msolve && lists.len() > 1 {
                draft.dialect = Dialect::Plain;
            }
            drafts.push(draft);
            Ok::<_, Error>(())
        };
        for (name, value) in &self.values {
            add(Draft::new(value, 0, format!("in the value of {}: ", name.trim())), false)?;
        }
        let mut lines_before = 0;
        for (number, text) in lists.iter().enumerate() {
            lines_before += if number == 0 { 0 } else { 1 + count_line_ends(lists[number - 1]) };
            add(Draft::new(text, lines_before, String::new()), true)?;
        }
        self.objective.iter().try_for_each(|text| add(Draft::new(text, 0, "in the objective: ".to_owned()), false))?;
        Ok(drafts)
    }
}

/// The names as the lexer spells them, if each is one and none is repeated.
fn declare<'a>(names: impl IntoIterator<Item = &'a String>) -> Result<Vec<String>> {
    let tokens = names.into_iter().map(|name| match Lexer::new(name, 0..name.len()) {
        token if token.kind == Kind::Name && token.following().kind == Kind::End => Ok(token),
        _ => Err(Error::invalid(format!("{name:?} is not the name of a variable"))),
    });
    check_declarations(tokens.collect::<Result<Vec<_>>>()?).map_err(|fault| fault.error)
}

/// Shows warnings that the result of a call cannot hold.
fn report(warnings: &[Warning]) {
    for warning in warnings {
        // A closed standard error is no reason to fail.
        let _ = writeln!(std::io::stderr(), "zeroset: warning: {warning}");
    }
}

impl FromStr for Problem {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        Reader::default().read_problem_all([text])
    }
}

/// As [`Reader::read`], which writes warnings to standard error.
impl FromStr for System {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        Reader::default().read_all([text])
    }
}

/// The formula of the text's [`Problem`]. Warnings are written to standard error.
impl FromStr for Formula {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        text.parse::<Problem>().inspect(|problem| report(problem.warnings())).map(|problem| problem.formula)
    }
}

/// One expression, after any definitions. Warnings are written to standard error.
impl FromStr for Expr {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        Reader::expression(text, None, &Integer::ZERO).inspect(|(_, warnings)| report(warnings)).map(|read| read.0)
    }
}
