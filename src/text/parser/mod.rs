//! The grammar: `list` reads lists of relations, `sum` their sides, and `factor` numerals, names and exponents.

mod factor;
mod list;
mod sum;

use zeroset_impls::{Integer, Polynomial, PolynomialRing, Rational, Rationals};

use super::definitions::{Definitions, Role};
use super::estimate::Estimator;
use super::expand::Expander;
use super::fault::{Cause, Parsed, refuse};
use super::lexer::{Kind, Lexer};
use super::machine::{Machine, Purpose};
use super::variables::Variables;

/// What the meaning of a text depends on.
#[derive(Clone, Copy)]
pub(super) struct Scope<'a> {
    pub(super) variables: &'a Variables<'a>,
    pub(super) definitions: &'a Definitions<'a>,
    pub(super) ring: &'a PolynomialRing<Rationals>,
    pub(super) characteristic: &'a Integer,
    /// Whether the text is in the plain form, and not in msolve's.
    pub(super) is_plain: bool,
}

struct Parser<'a, 'm> {
    cursor: Lexer<'a>,
    scope: Scope<'a>,
    machine: &'m mut dyn Machine,
    /// How many exponents in parentheses enclose the text.
    exponent_depth: usize,
    /// The variables of the terms that are being read, innermost last.
    powers: Vec<(usize, u32)>,
    line_ends: LineEnds,
    /// How many cosines, sines and the like enclose the text.
    angle_depth: usize,
    is_defining: bool,
    /// How many names have been read, which tells whether a part of the text has any.
    names_read: usize,
}

/// The product that is being read.
#[derive(Default)]
struct Term {
    start: usize,
    is_negative: bool,
    /// The product of the numerals so far.
    coefficient: Option<Rational>,
    /// Where its variables start among the parser's.
    first_power: usize,
    degree: u64,
    /// How many of its factors are on the machine.
    factors: usize,
    /// Whether the next factor divides.
    is_dividing: bool,
    /// How many names the parser had read when the last divisor began.
    names_before_divisor: usize,
    /// Whether the last factor is a numeral.
    ends_in_number: bool,
}

/// What a line end after a whole expression means.
#[derive(Clone, Copy, PartialEq, Eq)]
enum LineEnds {
    Separate,
    Continue,
    /// They continue if the enclosing list has commas, which is found out when it first matters.
    DependOnList,
}

impl<'a> Scope<'a> {
    /// All that `texts` say.
    pub(super) fn read(self, texts: &[(Role<'a>, Lexer<'a>)]) -> Parsed<Expander<'a>> {
        self.expand(&mut |machine| {
            texts.iter().try_for_each(|&(role, cursor)| match role {
                Role::Relations => self.parser(cursor, machine).list(),
                Role::Value(_) => self.parser(cursor, machine).whole(Purpose::Definition),
                Role::Objective => self.parser(cursor, machine).whole(Purpose::Value),
            })
        })
    }

    fn parser<'m>(self, cursor: Lexer<'a>, machine: &'m mut dyn Machine) -> Parser<'a, 'm> {
        let line_ends = if self.is_plain { LineEnds::Separate } else { LineEnds::Continue };
        let powers = Vec::new();
        Parser {
            cursor,
            scope: self,
            machine,
            exponent_depth: 0,
            powers,
            line_ends,
            angle_depth: 0,
            is_defining: false,
            names_read: 0,
        }
    }

    /// Expands what `parse` reads. A text that is already expanded takes one pass and no estimate.
    fn expand(self, parse: &mut dyn FnMut(&mut dyn Machine) -> Parsed<()>) -> Parsed<Expander<'a>> {
        let mut expander = Expander::new(self.ring, self.characteristic);
        match parse(&mut expander) {
            Err(fault) if matches!(fault.cause, Cause::Unestimated) => {
                let mut estimator = Estimator::new(self.characteristic);
                parse(&mut estimator)?;
                expander = Expander::estimated(self.ring, self.characteristic, estimator.helpers > 0);
                parse(&mut expander)?;
            }
            outcome => outcome?,
        }
        Ok(expander)
    }

    /// The value of the sum at the cursor, which moves past it. `None` unless it is a rational number.
    fn constant(self, cursor: &mut Lexer<'a>, exponent_depth: usize, line_ends: LineEnds) -> Parsed<Option<Rational>> {
        static ZERO: Integer = Integer::ZERO;
        let (scope, start) = (Self { characteristic: &ZERO, is_plain: false, ..self }, *cursor);
        let expander = scope.expand(&mut |machine| {
            let mut parser = Parser { exponent_depth, line_ends, ..scope.parser(start, machine) };
            parser.expression(Purpose::Value)?;
            *cursor = parser.cursor;
            Ok(())
        })?;
        Ok(expander.value.as_ref().and_then(Polynomial::as_constant).filter(|_| expander.used_helpers().is_empty()))
    }
}

/// The value of a whole text without variables.
pub(super) fn constant(cursor: Lexer<'_>) -> Parsed<Rational> {
    let (variables, definitions, mut end) = (&Variables::default(), &Definitions::default(), cursor);
    let (ring, characteristic) = (&variables.ring(), &Integer::ZERO);
    let scope = Scope { variables, definitions, ring, characteristic, is_plain: false };
    match scope.constant(&mut end, 0, LineEnds::Continue)? {
        _ if end.kind != Kind::End => end.unexpected("an operator"),
        Some(value) => Ok(value),
        None => refuse(cursor.start, "expected a rational number"),
    }
}

impl Parser<'_, '_> {
    fn expression(&mut self, purpose: Purpose) -> Parsed<()> {
        let start = self.cursor.start;
        self.is_defining = purpose == Purpose::Definition;
        self.machine.open();
        self.sum(false)?;
        self.is_defining = false;
        self.machine.finish(purpose, start)
    }

    /// Reads a text that is one expression.
    fn whole(&mut self, purpose: Purpose) -> Parsed<()> {
        self.line_ends = LineEnds::Continue;
        self.expression(purpose)?;
        if self.cursor.kind == Kind::End { Ok(()) } else { self.cursor.unexpected("an operator") }
    }

    /// Whether the expression goes on after the line end at the cursor.
    fn crosses_line(&mut self) -> bool {
        if self.line_ends == LineEnds::DependOnList {
            let mut depth = 0;
            let mut rest = self.cursor.tokens().take_while(|token| {
                depth += i64::from(token.kind.is_opening()) - i64::from(token.kind.is_closing());
                depth >= 0
            });
            let has_commas = rest.any(|token| token.kind.is_separator());
            self.line_ends = if has_commas { LineEnds::Continue } else { LineEnds::Separate };
        }
        self.line_ends == LineEnds::Continue
    }
}
