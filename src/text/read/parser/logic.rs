//! Comparisons, and the words of logic between them.

use super::{LineEnds, Parser};
use crate::problem::expr::Expr;
use crate::problem::formula::Formula;
use crate::problem::semialgebraic::Relation;
use crate::text::read::fault::{Parsed, refuse};
use crate::text::read::lexer::{Kind, Lexer};
use crate::text::read::names::check_declarations;
use crate::text::read::scope::Value;

impl<'t> Parser<'t, '_, '_> {
    /// Reads one item of a list: a formula, or an expression alone.
    pub(super) fn formula(&mut self) -> Parsed<Value> {
        let start = self.cursor.start;
        let premise = self.junction(false)?;
        let word = self.cursor;
        if !self.is_word(&word, "implies") {
            return Ok(premise);
        }
        self.cursor = word.following();
        let implication = condition(premise, start)?.implies(self.inner(Self::formula)?);
        Ok(self.placed_formula(implication, word.start))
    }

    fn placed_formula(&self, formula: Formula, at: usize) -> Value {
        Value::Formula(Formula(self.placed(formula.0, at)))
    }

    /// Reads the operand of a word of logic.
    fn inner(&mut self, read: fn(&mut Self) -> Parsed<Value>) -> Parsed<Formula> {
        self.cursor.skip_line_ends();
        let start = self.cursor.start;
        condition(self.nested(|_| {}, read)?, start)
    }

    /// Reads parts that `and` joins, or else parts that `or` joins.
    fn junction(&mut self, is_and: bool) -> Parsed<Value> {
        let (mut parts, mut first_word) = (Vec::new(), None);
        loop {
            self.cursor.skip_line_ends();
            let start = self.cursor.start;
            let part = if is_and { self.negation()? } else { self.junction(true)? };
            self.join_lines();
            let word = self.cursor;
            if (is_and && word.kind == Kind::And) || self.is_word(&word, if is_and { "and" } else { "or" }) {
                self.cursor = word.following();
            } else if !is_and && word.text() == "|" && word.rest().starts_with('|') {
                self.cursor = word.following().following();
            } else if let Some(at) = first_word {
                parts.push(condition(part, start)?);
                return Ok(if is_and {
                    Value::Formula(Formula::all(parts))
                } else {
                    self.placed_formula(Formula::any(parts), at)
                });
            } else {
                return Ok(part);
            }
            first_word.get_or_insert(word.start);
            parts.push(condition(part, start)?);
        }
    }

    fn negation(&mut self) -> Parsed<Value> {
        let word = self.cursor;
        let is_universal = self.is_word(&word, "forall");
        let formula = if self.is_word(&word, "not") {
            self.cursor.advance();
            !self.inner(Self::negation)?
        } else if is_universal || self.is_word(&word, "exists") {
            self.cursor.advance();
            let names = check_declarations(self.names_between_commas()?)?;
            self.cursor.expect(":")?;
            let scope = self.binding(&names, |parser| parser.inner(Self::formula))?;
            self.open_scopes.extend_from_slice(&names);
            scope.quantified(is_universal, names)
        } else if matches!(word.text(), "true" | "false") && !self.scope.is_taken(word.text()) {
            self.cursor.advance();
            Formula::from(word.text() == "true")
        } else {
            return self.comparison();
        };
        Ok(self.placed_formula(formula, word.start))
    }

    pub(super) fn names_between_commas(&mut self) -> Parsed<Vec<Lexer<'t>>> {
        let mut names = Vec::new();
        while names.is_empty() || self.cursor.take(Kind::Comma) {
            self.cursor.skip_line_ends();
            names.push(self.cursor);
            if !self.cursor.take(Kind::Name) {
                return self.cursor.unexpected("the name of a variable");
            }
        }
        Ok(names)
    }

    /// Reads a sum and any comparisons of it, such as the chain `0 < x <= 2`.
    fn comparison(&mut self) -> Parsed<Value> {
        let first = self.cursor;
        let mut left = match self.sum()? {
            Value::Expression(left) if self.is_word(&self.cursor, "in") => return self.interval(&left),
            Value::Expression(left) if self.cursor.kind.relation().is_some() => left,
            value => return Ok(value),
        };
        let mut links = Vec::new();
        loop {
            let sign = self.cursor;
            self.cursor = sign.following().past(|kind| kind == Kind::LineEnd);
            let second = self.cursor;
            let right = self.sum()?;
            let is_named = self.frame.depth == 0
                && first.kind == Kind::Name
                && first.end == sign.previous_end
                && sign.text() == "=";
            let has_equation = matches!(self.cursor.text(), "==" | "~" | "~=");
            self.scope.is_script |= is_named && (has_equation || !matches!(right, Value::Expression(_)));
            let Value::Expression(right) = right else {
                return refuse(second.start, "this stands for equations, so it cannot be a side of one");
            };
            let relation = sign.kind.relation().expect("the loop is entered at a relation");
            links.push(self.compare(&left, relation, &right, sign.start)?);
            if self.cursor.kind.relation().is_none() {
                return Ok(Value::Formula(Formula::all(links)));
            } else if sign.kind.rises().is_none() || sign.kind.rises() != self.cursor.kind.rises() {
                return refuse(self.cursor.start, "an equation has two sides; separate equations by commas");
            }
            let third = second.following();
            if first.kind == Kind::Name && second.kind.is_number() && third.kind == Kind::Name && !third.is_attached() {
                return refuse(second.end, "a comma or * is missing here");
            }
            left = right;
        }
    }

    pub(super) fn compare(&self, left: &Expr, relation: Relation, right: &Expr, at: usize) -> Parsed<Formula> {
        let comparison = left.compare(relation, right);
        match relation {
            Relation::Equal | Relation::NotEqual => Ok(comparison),
            _ if self.characteristic().is_zero() => Ok(Formula(self.placed(comparison.0, at))),
            _ => refuse(at, "inequalities need characteristic 0"),
        }
    }

    /// Reads `in [a, b]`. A parenthesis leaves its end out.
    fn interval(&mut self, member: &Expr) -> Parsed<Value> {
        let (word, opening) = (self.cursor, self.cursor.following());
        if !matches!(opening.text(), "[" | "(") {
            return opening.unexpected("an interval such as [0, 1]");
        }
        self.cursor = opening.following();
        let ends = |parser: &mut Self| Ok((parser.expression()?, parser.cursor.expect(",")?, parser.expression()?));
        let (lower, (), upper) =
            self.nested(|frame| (frame.is_code, frame.line_ends) = (true, LineEnds::Continue), ends)?;
        let closing = self.cursor;
        if !matches!(closing.text(), "]" | ")") {
            return closing.unexpected("the end of the interval");
        }
        self.cursor.advance();
        let relation = |end: Lexer<'_>| if "[]".contains(end.text()) { Relation::LessOrEqual } else { Relation::Less };
        let above = self.compare(&lower, relation(opening), member, word.start)?;
        Ok(Value::Formula(above.and(self.compare(member, relation(closing), &upper, word.start)?)))
    }
}

/// In `x = 1 or 2`, the `2` does not mean `2 = 0`.
pub(super) fn condition(value: Value, at: usize) -> Parsed<Formula> {
    match value {
        Value::Expression(_) => refuse(at, "beside a word of logic, write a whole comparison, such as `… = 0`"),
        conditions => Ok(conditions.into_condition()),
    }
}
