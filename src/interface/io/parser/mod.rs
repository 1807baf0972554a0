//! The grammar: lists of relations here, then sums and factors.

mod factor;
mod sum;

use zeroset_impls::{Integer, PolynomialRing, Rational, Rationals};

use super::estimate::Estimator;
use super::expand::Expander;
use super::fault::{Cause, Parsed, refuse};
use super::lexer::{Kind, Lexer};
use super::machine::{Machine, Relation};
use super::variables::Variables;

/// What the meaning of a text depends on.
#[derive(Clone, Copy)]
pub(super) struct Scope<'a> {
    pub(super) variables: &'a Variables<'a>,
    pub(super) ring: &'a PolynomialRing<Rationals>,
    pub(super) characteristic: &'a Integer,
    /// Whether a line end separates equations.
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
}

impl<'a> Scope<'a> {
    /// The relations of `texts`.
    pub(super) fn relations(self, texts: &[Lexer<'a>]) -> Parsed<Expander<'a>> {
        self.expand(|machine| texts.iter().try_for_each(|&cursor| self.parser(cursor, machine).list()))
    }

    fn parser<'m>(self, cursor: Lexer<'a>, machine: &'m mut dyn Machine) -> Parser<'a, 'm> {
        Parser { cursor, scope: self, machine, exponent_depth: 0, powers: Vec::new() }
    }

    /// Expands what `parse` reads. A text that is already expanded takes one pass and no estimate.
    fn expand(self, mut parse: impl FnMut(&mut dyn Machine) -> Parsed<()>) -> Parsed<Expander<'a>> {
        let mut expander = Expander::new(self.ring, self.characteristic, false);
        match parse(&mut expander) {
            Err(fault) if matches!(fault.cause, Cause::Unestimated) => {
                expander = Expander::new(self.ring, self.characteristic, true);
                parse(&mut Estimator::new(self.characteristic))?;
                parse(&mut expander)?;
            }
            outcome => outcome?,
        }
        Ok(expander)
    }

    /// The rational value of the sum at the cursor, which moves past it. `None` if a variable occurs.
    fn constant(self, cursor: &mut Lexer<'a>, exponent_depth: usize) -> Parsed<Option<Rational>> {
        static ZERO: Integer = Integer::ZERO;
        let (scope, start) = (Self { characteristic: &ZERO, is_plain: false, ..self }, *cursor);
        let expander = scope.expand(|machine| {
            let mut parser = Parser { exponent_depth, ..scope.parser(start, machine) };
            parser.machine.open();
            parser.sum(false)?;
            *cursor = parser.cursor;
            parser.machine.finish(Relation::Unequal).map_err(|cause| cause.at(start.start))
        })?;
        Ok(expander.inequations[0].as_constant())
    }
}

/// The value of a whole text without variables.
pub(super) fn constant(cursor: Lexer<'_>) -> Parsed<Rational> {
    let (variables, mut end) = (Variables::default(), cursor);
    let (ring, characteristic) = (&variables.ring(), &Integer::ZERO);
    let value = Scope { variables: &variables, ring, characteristic, is_plain: false }.constant(&mut end, 0)?;
    value.filter(|_| end.kind == Kind::End).map_or_else(|| end.unexpected("an operator"), Ok)
}

impl Parser<'_, '_> {
    fn list(&mut self) -> Parsed<()> {
        self.cursor.skip_line_ends();
        let bracket = self.cursor;
        let is_bracketed = self.cursor.take(Kind::OpenList);
        self.cursor.skip_line_ends();
        if matches!(self.cursor.kind, Kind::End | Kind::CloseList) {
            return refuse(self.cursor.previous_end, "there is no equation");
        }
        while !matches!(self.cursor.kind, Kind::End | Kind::CloseList) {
            self.relation()?;
            let ends_line = self.cursor.kind == Kind::LineEnd;
            self.cursor.skip_line_ends();
            match self.cursor.kind {
                Kind::Comma | Kind::Semicolon => self.cursor.advance(),
                Kind::End | Kind::CloseList => {}
                _ if ends_line => {}
                Kind::Close => return refuse(self.cursor.start, "this parenthesis closes nothing"),
                Kind::Equal | Kind::Unequal => {
                    return refuse(self.cursor.start, "an equation has two sides; separate equations by commas");
                }
                _ => return self.cursor.unexpected("an operator or a comma"),
            }
            self.cursor.skip_line_ends();
        }
        if is_bracketed {
            if !self.cursor.take(Kind::CloseList) {
                return refuse(bracket.start, "this bracket is never closed");
            }
            while [Kind::Colon, Kind::Semicolon, Kind::LineEnd].into_iter().any(|kind| self.cursor.take(kind)) {}
        }
        if self.cursor.kind == Kind::End { Ok(()) } else { self.cursor.unexpected("the end of the list") }
    }

    fn relation(&mut self) -> Parsed<()> {
        let start = self.cursor.start;
        self.machine.open();
        self.sum(false)?;
        let relation = if self.cursor.kind == Kind::Unequal { Relation::Unequal } else { Relation::Equal };
        if self.cursor.take(Kind::Equal) || self.cursor.take(Kind::Unequal) {
            self.sum(true)?;
        }
        self.machine.finish(relation).map_err(|cause| cause.at(start))
    }
}
