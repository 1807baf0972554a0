//! What a name is: a variable, a constant, or the start of something longer.

use super::Parser;
use super::arithmetic::Atom;
use crate::problem::expr::Expr;
use crate::problem::place::brief;
use crate::text::read::dialect::{Constant, Dialect, is_reserved};
use crate::text::read::fault::{Parsed, refuse};
use crate::text::read::lexer::{Kind, Lexer};
use crate::text::read::names::{ambiguity, looks_called, product};

/// The usual prefixes of names in Python and Julia. A script's own imports add to them.
const MODULES: [&str; 9] = ["sp", "sy", "sym", "smp", "sympy", "np", "numpy", "math", "Symbolics"];

impl<'t> Parser<'t, '_, '_> {
    /// The cursor on the name after a prefix such as `sp.`, or else `token` itself.
    pub(super) fn past_module(&self, token: Lexer<'t>) -> Lexer<'t> {
        let is_module =
            |name| (MODULES.contains(&name) || self.scope.modules.contains(name)) && !self.scope.is_taken(name);
        let has_prefix = token.rest().starts_with('.') && is_module(token.text()) && token.following().text() == ".";
        if has_prefix { token.following().following() } else { token }
    }

    /// Reads the name at the cursor if it has been a variable of the ring before, and nothing around it can make it
    /// anything else. That is nearly every name of a large input.
    pub(super) fn known_variable(&mut self) -> Option<usize> {
        let name = self.cursor.text();
        let is_alone = matches!(self.cursor.rest().as_bytes().first(), Some(b'*' | b'+' | b'-' | b'^')) && name != "e";
        let index = self.scope.variables.get(name).filter(|variable| is_alone && variable.is_asked)?.index?;
        self.cursor.advance();
        self.names_read += 1;
        Some(index)
    }

    pub(super) fn name(&mut self) -> Parsed<Atom> {
        let (prefix, token) = (self.cursor, self.past_module(self.cursor));
        let (name, has_prefix) = (token.name(), prefix.start != token.start);
        self.cursor = token.following();
        self.names_read += 1;
        if !has_prefix && self.bound.iter().any(|bound| *bound == name) {
            let index = self.scope.variables.get(&*name).and_then(|variable| variable.index);
            return Ok(index.map_or_else(|| Expr::unknown(name).into(), Atom::Variable));
        } else if !has_prefix && self.scope.definitions.contains_key(&*name) {
            return self.recall(&token);
        }
        let known = self.scope.variables.get(&*name).copied();
        if has_prefix || !known.is_some_and(|variable| variable.is_declared) {
            let may_be_reserved = known.is_none();
            if let Some(atom) = self.built_in(&prefix, &token, may_be_reserved)? {
                return Ok(atom);
            }
        }
        if self.cursor.kind == Kind::OpenList && self.cursor.is_attached() && !looks_called(&token, &self.cursor) {
            return refuse(
                self.cursor.start,
                "an index consists of numbers; write * before this bracket for a product",
            );
        }
        self.variable(&token, &name)
    }

    /// Notes the use of a variable. Fails if the name cannot be one.
    pub(super) fn variable(&mut self, token: &Lexer<'t>, name: &str) -> Parsed<Atom> {
        let is_closed = self.scope.listed.is_some() || self.scope.has_symbols;
        let stem = if name.ends_with(']') { name.split('[').next() } else { None };
        if stem.is_some_and(|stem| self.scope.definitions.contains_key(stem))
            || (self.scope.has_symbols && self.scope.arrays.contains(name))
        {
            return refuse(token.start, "arrays and their elements are not read here");
        }
        let is_element = stem.is_some_and(|stem| self.scope.arrays.contains(stem));
        let variable = match self.scope.variables.get_mut(name) {
            Some(variable) if variable.is_declared || !is_closed || is_element => variable,
            None if self.scope.listed.is_none() && (!is_closed || is_element) => {
                self.scope.variables.entry(name.to_owned()).or_default()
            }
            _ => return self.undeclared(token, name),
        };
        (variable.is_seen, variable.is_asked) = (true, variable.is_asked || !self.frame.is_defining);
        Ok(variable.index.map_or_else(|| Expr::unknown(name).into(), Atom::Variable))
    }

    fn undeclared(&mut self, token: &Lexer<'t>, name: &str) -> Parsed<Atom> {
        if self.dialect == Dialect::Singular
            && let Some(monomial) = self.short_monomial(token)?
        {
            return Ok(monomial.into());
        }
        let (shown, is_declared) = (brief(name), |part: &str| self.scope.is_declared(part));
        let cause = match (product(name, &is_declared), self.scope.ring.variables()) {
            (Some(product), _) => ambiguity(&shown, &product),
            _ if self.scope.listed.is_none() => format!("`{shown}` is no symbol of this script, and has no value"),
            (None, []) => format!("expected a number, found `{shown}`"),
            (None, names) => format!("`{shown}` is not among the variables {}", brief(&names.join(", "))),
        };
        refuse(token.start, cause)
    }

    /// In a ring of Singular, `x2y3` is `x^2*y^3`.
    fn short_monomial(&mut self, token: &Lexer<'t>) -> Parsed<Option<Expr>> {
        let (mut rest, mut factors) = (token.text(), Vec::new());
        while let Some((letter, after)) = rest.split_at_checked(1) {
            let (digits, after) = after.split_at(after.bytes().take_while(u8::is_ascii_digit).count());
            let exponent = if digits.is_empty() { Ok(1) } else { digits.parse::<u32>() };
            let (true, Ok(exponent)) = (self.scope.is_declared(letter), exponent) else { return Ok(None) };
            let variable = self.variable(token, letter)?;
            factors.push(self.operand(variable, token.start)?.pow(exponent));
            rest = after;
        }
        if self.cursor.kind == Kind::Caret {
            return refuse(self.cursor.start, "Singular raises the whole monomial: write it in parentheses, or with *");
        }
        Ok(rest.is_empty().then(|| Expr::product(factors)))
    }

    /// What the notation means by a name that the text has not declared, if it is no variable.
    fn built_in(&mut self, prefix: &Lexer<'t>, token: &Lexer<'t>, may_be_reserved: bool) -> Parsed<Option<Atom>> {
        let (name, has_prefix) = (token.text(), prefix.start != token.start);
        let dialect = if has_prefix { Dialect::Python } else { self.dialect };
        let value = match dialect.constant(name, self.scope.is_script || has_prefix) {
            Some(Constant::Pi) => Expr::pi(),
            Some(Constant::Degree) => Expr::pi() / 180,
            Some(Constant::Euler) => Expr::from(1).exp(),
            Some(Constant::ImaginaryUnit) => {
                Expr::unknown(self.scope.imaginary_unit.get_or_insert_with(|| name.to_owned()).as_str())
            }
            Some(Constant::Unsupported) => {
                return refuse(
                    token.start,
                    format!("the constant `{name}` is not supported; leave it out, or declare it as a variable"),
                );
            }
            None if self.cursor.kind.is_opening() || (may_be_reserved && is_reserved(name)) => {
                return self.call(prefix, token);
            }
            None if has_prefix => {
                return refuse(prefix.start, format!("`{}` is not supported", brief(prefix.text_before(&self.cursor))));
            }
            None if name == "e" && self.cursor.kind == Kind::Caret => return self.exponential(token),
            None => return Ok(None),
        };
        Ok(Some(self.placed(value, token.start).into()))
    }

    /// `e^x` is `exp(x)`, and `e^2` is the square of a variable.
    fn exponential(&mut self, token: &Lexer<'t>) -> Parsed<Option<Atom>> {
        let names_before = self.names_read;
        let exponent = Expr::from(self.exponent()?);
        let value = if self.names_read == names_before && exponent.as_number().is_some_and(|number| number.is_integer())
        {
            let variable = self.variable(token, "e")?;
            self.operand(variable, token.start)?.pow(exponent)
        } else {
            self.scope.exponential.get_or_insert_with(|| self.draft.place(token.start));
            exponent.exp()
        };
        if self.cursor.kind == Kind::Caret {
            return refuse(self.cursor.start, "this power is ambiguous: write (a^b)^c or a^(b^c)");
        }
        Ok(Some(self.placed(value, token.start).into()))
    }
}
