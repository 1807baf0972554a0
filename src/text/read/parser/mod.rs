//! The grammar, by recursive descent. From the loosest level to the tightest:
//!
//! | File | Reads |
//! |---|---|
//! | `script` | Declarations, assignments and the call of a solver |
//! | `list`, `bounds`, `definitions` | Items between commas and line ends |
//! | `logic` | `implies`, `or`, `and`, `not`, quantifiers and comparisons |
//! | `arithmetic` | Sums, products, powers and numerals |
//! | `variables`, `calls` | Names, constants and functions |

mod arithmetic;
mod bounds;
mod calls;
mod definitions;
mod list;
mod logic;
mod script;
mod variables;

use zeroset_impls::Integer;

use super::MAX_WARNINGS;
use super::dialect::Dialect;
use super::draft::Draft;
use super::fault::{Parsed, exceed, refuse};
use super::lexer::{Kind, Lexer};
use super::scope::{Scope, Value};
use crate::problem::expr::Expr;
use crate::problem::expr::node::deep;

const MAX_NESTING: usize = 1000;
/// So many levels fit on any stack, and spare a short text the call that asks for the stack's size.
const SHALLOW: usize = 4;

pub(super) struct Parser<'t, 's, 'n> {
    draft: &'t Draft<'t>,
    dialect: Dialect,
    cursor: Lexer<'t>,
    scope: &'s mut Scope<'n>,
    frame: Frame<'t>,
    /// The names that a quantifier, a sum or a function binds here.
    bound: Vec<String>,
    /// The names of the quantifiers in the present item that no bracket encloses.
    open_scopes: Vec<String>,
    /// The variables of the terms that are being read, innermost last.
    powers: Vec<(usize, u32)>,
    /// How many names have been read, which tells whether a part of the text has any.
    names_read: usize,
    /// Whether any line ends in a comma or a semicolon, once that has mattered.
    has_terminators: Option<bool>,
}

/// What the enclosing brackets say about the text inside them.
#[derive(Clone, Copy)]
struct Frame<'t> {
    depth: usize,
    line_ends: LineEnds<'t>,
    /// The first token of the present item of a list.
    item: Option<Lexer<'t>>,
    /// Whether it is in MATLAB's or Julia's square brackets, where a blank separates.
    is_row: bool,
    /// Whether it is in a call or a definition, where a comma is never a decimal one.
    is_code: bool,
    is_defining: bool,
    is_exponent: bool,
    is_angle: bool,
    open_bars: usize,
}

/// What a line end after a whole expression means.
#[derive(Clone, Copy)]
enum LineEnds<'t> {
    Separate,
    Continue,
    /// They continue if the list that starts here has commas, which is found out when it first matters.
    DependOnList(Lexer<'t>),
}

impl<'t, 's, 'n> Parser<'t, 's, 'n> {
    pub(super) fn new(draft: &'t Draft<'t>, cursor: Lexer<'t>, scope: &'s mut Scope<'n>) -> Self {
        let dialect = draft.dialect;
        let frame = Frame {
            depth: 0,
            line_ends: if dialect.ignores_line_ends() { LineEnds::Continue } else { LineEnds::Separate },
            item: None,
            is_row: false,
            is_code: scope.is_script || !dialect.is_prose(),
            is_defining: false,
            is_exponent: false,
            is_angle: false,
            open_bars: 0,
        };
        let (bound, powers) = (Vec::new(), Vec::new());
        Self {
            draft,
            dialect,
            cursor,
            scope,
            frame,
            bound,
            open_scopes: Vec::new(),
            powers,
            names_read: 0,
            has_terminators: None,
        }
    }

    /// Reads a text that is one expression, after any definitions.
    pub(super) fn whole(&mut self) -> Parsed<Expr> {
        self.frame.line_ends = LineEnds::Continue;
        while self.definition()? {
            self.cursor = self.cursor.past(|kind| kind.is_separator() || kind == Kind::LineEnd);
        }
        let expression = self.expression()?;
        if self.cursor.kind == Kind::End { Ok(expression) } else { self.cursor.unexpected("an operator") }
    }

    /// Reads a text that is the value which the caller gives `name`, and which perhaps `is_used` elsewhere.
    pub(super) fn given_value(&mut self, name: &str, is_used: bool) -> Parsed<()> {
        self.frame.is_defining = true;
        let (start, value) = (self.cursor.start, self.whole()?);
        self.define(name, start, Value::Expression(value), Vec::new())?;
        let definition = self.scope.definitions.get_mut(name).expect("it was just defined");
        (definition.is_given, definition.is_used) = (true, is_used);
        Ok(())
    }

    /// Reads something one level deeper, in a frame that `enter` adjusts.
    fn nested<T>(
        &mut self,
        enter: impl FnOnce(&mut Frame<'t>),
        read: impl FnOnce(&mut Self) -> Parsed<T>,
    ) -> Parsed<T> {
        let outer = self.frame;
        if outer.depth == MAX_NESTING {
            return exceed(self.cursor.start, "the limit is 1,000 nested parentheses");
        }
        self.frame.depth += 1;
        enter(&mut self.frame);
        let outcome = if outer.depth < SHALLOW { read(self) } else { deep(|| read(self)) };
        self.frame = outer;
        outcome
    }

    /// Reads something in which `names` are bound.
    fn binding<T>(&mut self, names: &[String], read: impl FnOnce(&mut Self) -> Parsed<T>) -> Parsed<T> {
        self.bound.extend_from_slice(names);
        let outcome = read(self);
        self.bound.truncate(self.bound.len() - names.len());
        outcome
    }

    /// Reads the token that closes the bracket `opening`.
    fn close(&mut self, opening: &Lexer<'_>) -> Parsed<()> {
        self.cursor.skip_line_ends();
        match (opening.kind, self.cursor.kind) {
            (Kind::Open, Kind::Close) | (Kind::OpenList, Kind::CloseList) => self.cursor.advance(),
            (Kind::Open, Kind::End) => return refuse(opening.start, "this parenthesis is never closed"),
            (_, Kind::End) => return refuse(opening.start, "this bracket is never closed"),
            _ => return self.cursor.unexpected("an operator or a closing parenthesis"),
        }
        Ok(())
    }

    /// Whether the token is this word of the language, and no name of the user's.
    fn is_word(&self, token: &Lexer<'_>, word: &str) -> bool {
        token.kind == Kind::Name && token.text().eq_ignore_ascii_case(word) && !self.scope.is_taken(token.text())
    }

    /// Whether the token is a word that stands between two operands.
    fn is_infix(&self, token: &Lexer<'_>) -> bool {
        ["and", "or", "implies", "in"].iter().any(|word| self.is_word(token, word))
    }

    /// The characteristic that holds for the numbers here. Exponents are never reduced.
    fn characteristic(&self) -> &Integer {
        static ZERO: Integer = Integer::ZERO;
        self.scope.characteristic.as_ref().filter(|_| !self.frame.is_exponent).unwrap_or(&ZERO)
    }

    fn placed(&self, expression: Expr, at: usize) -> Expr {
        expression.at(|| Some(self.draft.place(at)))
    }

    /// Notes that the text at `at` is valid, but probably a mistake.
    fn doubt(&mut self, at: usize, cause: &str) {
        if self.scope.warnings.len() < MAX_WARNINGS {
            self.scope.warnings.push(self.draft.warning(at, cause));
        }
    }
}
