//! Sums, products, powers and numerals. The terms that are products of numerals and variables become one polynomial.

use zeroset_impls::{Integer, Monomial, Rational};

use super::{LineEnds, Parser};
use crate::problem::expr::{Expr, SHORT_BITS, bits};
use crate::problem::lower::{MAX_DEGREE, excessive_degree};
use crate::problem::place::brief;
use crate::problem::residues::check_divisor;
use crate::text::read::dialect::Dialect;
use crate::text::read::fault::{Parsed, fault, refuse};
use crate::text::read::lexer::{Kind, Lexer};
use crate::text::read::number;
use crate::text::read::scope::Value;

/// What stands before an exponent. The first two are the common cases, and need no node.
pub(super) enum Atom {
    Number(Rational),
    /// A variable of the ring.
    Variable(usize),
    Value(Value),
}

impl From<Expr> for Atom {
    fn from(expression: Expr) -> Self {
        Self::Value(Value::Expression(expression))
    }
}

pub(super) enum Exponent {
    Natural(u32),
    Other(Expr),
}

impl From<Exponent> for Expr {
    fn from(exponent: Exponent) -> Self {
        match exponent {
            Exponent::Natural(exponent) => exponent.into(),
            Exponent::Other(exponent) => exponent,
        }
    }
}

/// The product that is being read.
#[derive(Default)]
struct Term {
    is_negative: bool,
    /// The product of the numerals so far.
    coefficient: Option<Rational>,
    /// The degree of the variables so far, which are among the parser's powers.
    degree: u64,
    others: Vec<Expr>,
}

/// What decides whether another factor may follow without a sign.
struct Factor<'t> {
    token: Lexer<'t>,
    is_divisor: bool,
    has_names: bool,
}

const NO_EXPRESSION: &str = "this stands for equations, so it cannot be part of an expression; is a comma missing?";

impl<'t> Parser<'t, '_, '_> {
    pub(super) fn expression(&mut self) -> Parsed<Expr> {
        let start = self.cursor.start;
        match self.sum()? {
            Value::Expression(expression) => Ok(expression),
            _ => refuse(start, NO_EXPRESSION),
        }
    }

    /// Reads a sum, or conditions that stand alone in its place.
    pub(super) fn sum(&mut self) -> Parsed<Value> {
        let (start, first_power) = (self.cursor.start, self.powers.len());
        let (mut terms, mut others, mut position) = (Vec::new(), Vec::new(), 0);
        loop {
            let (mut term, at) = (Term::default(), self.cursor.start);
            if let Some(conditions) = self.product(&mut term, at == start)? {
                return Ok(conditions);
            }
            let powers = &mut self.powers[first_power..];
            powers.sort_unstable();
            let runs = powers.chunk_by(|a, b| a.0 == b.0);
            let monomial = Monomial::from_powers(runs.map(|run| (run[0].0, run.iter().map(|power| power.1).sum())));
            self.powers.truncate(first_power);
            let coefficient = term.coefficient.unwrap_or_else(|| Rational::from(1));
            let coefficient = if term.is_negative { -coefficient } else { coefficient };
            if term.others.is_empty() {
                position = if terms.is_empty() { others.len() } else { position };
                terms.push((monomial, coefficient));
            } else {
                if !monomial.is_one() || coefficient != 1 {
                    term.others.insert(0, self.scope.ring.polynomial([(monomial, coefficient)]).into());
                }
                let product = if term.others.len() == 1 { term.others.remove(0) } else { Expr::product(term.others) };
                others.push(self.placed(product, at));
            }
            if !self.cursor.kind.is_sign() {
                break;
            }
            if self.frame.is_row && !self.cursor.is_attached() && self.cursor.following().is_attached() {
                return refuse(
                    self.cursor.start,
                    "this sign may start a new element: write a comma before it, or a space after",
                );
            }
        }
        if !terms.is_empty() {
            terms.shrink_to_fit();
            others.insert(position, self.scope.ring.polynomial(terms).into());
        }
        let sum = if others.len() == 1 { others.remove(0) } else { Expr::sum(others) };
        Ok(Value::Expression(self.placed(sum, start)))
    }

    /// Reads factors into `term`. If the product `is_first` in its sum, it may be conditions instead.
    fn product(&mut self, term: &mut Term, is_first: bool) -> Parsed<Option<Value>> {
        let (start, mut is_divisor) = (self.cursor.start, false);
        loop {
            term.is_negative ^= self.signs();
            let (token, names_before) = (self.cursor, self.names_read);
            let known = if token.kind == Kind::Name { self.known_variable() } else { None };
            let atom = match known.map_or_else(|| self.atom(), |index| Ok(Atom::Variable(index)))? {
                Atom::Value(conditions @ (Value::Formula(_) | Value::List(_))) => {
                    let goes_on =
                        matches!(self.cursor.kind, Kind::Plus | Kind::Minus | Kind::Times | Kind::Over | Kind::Caret);
                    let is_alone = is_first && token.start == start && !goes_on;
                    return if is_alone { Ok(Some(conditions)) } else { refuse(token.start, NO_EXPRESSION) };
                }
                atom => atom,
            };
            let exponent = self.exponent()?;
            self.multiply(term, atom, exponent, is_divisor, token.start)?;
            if self.cursor.take(Kind::Times) {
                is_divisor = false;
                continue;
            }
            let factor = Factor { token, is_divisor, has_names: self.names_read > names_before };
            let crosses_line = self.join_lines();
            is_divisor = self.cursor.kind == Kind::Over;
            match self.cursor.kind {
                Kind::Over if self.cursor.text() == "//" => self.rational_bar(&factor)?,
                Kind::Times | Kind::Over => self.cursor.advance(),
                Kind::Caret | Kind::Superscript => {
                    return refuse(self.cursor.start, "this power is ambiguous: write (a^b)^c or a^(b^c)");
                }
                _ if self.starts_factor() => self.check_juxtaposition(term, &factor, crosses_line)?,
                _ => return Ok(None),
            }
        }
    }

    fn multiply(&mut self, term: &mut Term, atom: Atom, exponent: Exponent, is_divisor: bool, at: usize) -> Parsed<()> {
        match (atom, exponent) {
            (Atom::Variable(index), Exponent::Natural(exponent)) if !is_divisor => {
                term.degree += u64::from(exponent);
                if term.degree > MAX_DEGREE {
                    return Err(fault(at, excessive_degree()));
                }
                self.powers.push((index, exponent));
            }
            (Atom::Number(value), Exponent::Natural(1))
                if term.coefficient.as_ref().is_none_or(|c| bits(c) <= SHORT_BITS) =>
            {
                let value =
                    if is_divisor { self.check_divisor(value.numer(), at).map(|()| value.recip())? } else { value };
                term.coefficient = Some(match term.coefficient.take() {
                    Some(coefficient) => coefficient * value,
                    None => value,
                });
            }
            (atom, exponent) => {
                let (base, exponent) = (self.operand(atom, at)?, Expr::from(exponent));
                let divides = exponent.as_number().is_some_and(|e| !e.is_zero() && (is_divisor || e.is_negative()));
                if let Some(number) = base.as_number().filter(|_| divides) {
                    self.check_divisor(number.numer(), at)?;
                }
                let power = base.pow(exponent);
                drop(base);
                let factor = if is_divisor { self.placed(power, at).recip() } else { power };
                term.others.push(self.placed(factor, at));
            }
        }
        Ok(())
    }

    pub(super) fn operand(&self, atom: Atom, at: usize) -> Parsed<Expr> {
        match atom {
            Atom::Number(value) => Ok(value.into()),
            Atom::Variable(index) => Ok(self.scope.ring.variable(index).into()),
            Atom::Value(Value::Expression(expression)) => Ok(expression),
            Atom::Value(_) => refuse(at, NO_EXPRESSION),
        }
    }

    fn check_divisor(&self, divisor: &Integer, at: usize) -> Parsed<()> {
        check_divisor(divisor, self.characteristic()).map_err(|error| fault(at, error))
    }

    /// Reads any number of signs, and tells whether they negate.
    fn signs(&mut self) -> bool {
        let mut is_negative = false;
        while matches!(self.cursor.kind, Kind::Plus | Kind::Minus | Kind::LineEnd) {
            is_negative ^= self.cursor.kind == Kind::Minus;
            self.cursor.advance();
        }
        is_negative
    }

    /// Passes the line ends at the cursor if the item goes on after them, and tells whether it did.
    pub(super) fn join_lines(&mut self) -> bool {
        if self.cursor.kind != Kind::LineEnd {
            return false;
        }
        if let LineEnds::DependOnList(start) = self.frame.line_ends {
            let has_commas = start.outermost().any(|token| token.kind.is_separator());
            self.frame.line_ends = if has_commas { LineEnds::Continue } else { LineEnds::Separate };
        }
        let next = self.cursor.past(|kind| kind == Kind::LineEnd);
        let goes_on = matches!(self.frame.line_ends, LineEnds::Continue)
            || matches!(next.kind, Kind::Times | Kind::Over | Kind::Caret | Kind::And)
            || next.kind.relation().is_some()
            || (next.kind.is_sign() && (self.dialect == Dialect::Maple || self.is_hanging(&next)))
            || ["or", "implies"].iter().any(|word| self.is_word(&next, word));
        if goes_on {
            self.cursor = next;
        }
        goes_on
    }

    /// Whether a line that starts with `sign` is the rest of an equation: it is indented, its sign stands apart as one
    /// between two terms does, and it has no relation if the item has one already.
    fn is_hanging(&self, sign: &Lexer<'t>) -> bool {
        let is_relation = |token: Lexer<'_>| token.kind.relation().is_some();
        let mut line = sign.tokens().take_while(|token| token.kind != Kind::LineEnd && !token.kind.is_separator());
        self.dialect.is_prose()
            && !sign.following().is_attached()
            && sign.indent() > self.frame.item.map_or(usize::MAX, |item| item.indent())
            && !(line.any(is_relation)
                && self.frame.item.is_some_and(|item| item.until(sign.start).tokens().any(is_relation)))
    }

    /// Reads the bar of Julia's `1//2`. Python rounds such a quotient down, and other programs start a comment with it.
    fn rational_bar(&mut self, numerator: &Factor<'_>) -> Parsed<()> {
        let (bar, denominator) = (self.cursor, self.cursor.following());
        let after = denominator.following();
        let is_fraction = !numerator.has_names
            && denominator.kind == Kind::Integer
            && !(after.kind == Kind::Name && after.is_attached());
        let is_read =
            self.dialect == Dialect::Julia || (self.dialect == Dialect::Plain && is_fraction && !self.draft.is_script);
        if !is_read || numerator.is_divisor {
            return refuse(bar.start, "`//` is ambiguous here: write / for a quotient, or # for a comment");
        }
        self.cursor = denominator;
        Ok(())
    }

    /// Whether the token is a further factor, with no sign before it.
    fn starts_factor(&self) -> bool {
        let token = &self.cursor;
        match token.kind {
            _ if self.frame.is_row && self.dialect == Dialect::Matlab && !token.is_attached() => false,
            Kind::Name => !self.is_infix(token),
            Kind::Stray => token.text() == "|" && self.frame.open_bars == 0 && !token.rest().starts_with('|'),
            kind => kind.is_opening() || kind.is_number(),
        }
    }

    /// Fails unless the factor at the cursor clearly multiplies the one before it.
    fn check_juxtaposition(&mut self, term: &Term, last: &Factor<'_>, crosses_line: bool) -> Parsed<()> {
        let token = self.cursor;
        let is_program = match self.dialect {
            Dialect::Latex | Dialect::Mathematica | Dialect::Msolve | Dialect::Phcpack => false,
            Dialect::Plain => self.scope.is_script,
            _ => true,
        };
        // In Julia, `1/2x` is `1/(2x)` and `x^2y` is `x^(2y)`. In Singular, `2x^3` is `(2x)^3`.
        let has_numerator = term.degree > 0 || !term.others.is_empty();
        let is_fraction = self.dialect == Dialect::Singular && !has_numerator;
        let is_coefficient =
            last.token.kind.is_number() && last.token.end == token.start && (!last.is_divisor || is_fraction);
        let is_imaginary = self.dialect == Dialect::Plain && matches!(token.text(), "i" | "j" | "im");
        let is_raised = self.dialect == Dialect::Singular && token.following().kind == Kind::Caret;
        let cause = if crosses_line {
            return refuse(token.previous_end, "a comma or an operator is missing at the end of this line");
        } else if token.kind.is_number() {
            "an operator is missing before this number"
        } else if is_program && (!is_coefficient || is_raised || is_imaginary) {
            "programs differ on a product without a sign: write * and any parentheses, or a comma between two equations"
        } else if last.is_divisor && last.has_names {
            "a product after a divisor is ambiguous: write a/(b*c) or (a/b)*c"
        } else if self.dialect == Dialect::Plain && (token.gap().contains('\t') || token.gap().contains("   ")) {
            "this gap is ambiguous: write * for a product, or a comma between two equations"
        } else {
            if last.is_divisor && last.token.kind.is_number() && token.is_attached() && has_numerator {
                self.doubt(token.start, "this factor multiplies: a/2b is read as (a/2)*b; write a/(2*b) to divide");
            }
            return Ok(());
        };
        refuse(token.start, cause)
    }

    /// Reads an exponent, which is one if none is written.
    pub(super) fn exponent(&mut self) -> Parsed<Exponent> {
        if self.cursor.kind == Kind::LineEnd && self.cursor.past(|kind| kind == Kind::LineEnd).kind == Kind::Caret {
            self.cursor.skip_line_ends();
        }
        let token = self.cursor;
        if self.cursor.take(Kind::Superscript) {
            let value = number::superscript(token.text());
            return Ok(value.to_u32().map_or_else(|| Exponent::Other(value.into()), Exponent::Natural));
        } else if !self.cursor.take(Kind::Caret) {
            return Ok(Exponent::Natural(1));
        }
        let (is_negative, first) = (self.signs(), self.cursor);
        if let (Kind::Integer, Ok(exponent), false) = (first.kind, first.text().parse(), is_negative) {
            self.cursor.advance();
            if exponent == 1 && self.cursor.kind == Kind::Over && self.dialect != Dialect::Msolve {
                self.doubt(self.cursor.start, "the power ends before this sign; write x^(1/2) for a root");
            }
            return Ok(Exponent::Natural(exponent));
        }
        let atom = self.nested(|frame| (frame.is_exponent, frame.is_code) = (true, true), Self::atom)?;
        let value = self.operand(atom, first.start)?;
        Ok(Exponent::Other(if is_negative { -value } else { value }))
    }

    pub(super) fn atom(&mut self) -> Parsed<Atom> {
        let token = self.cursor;
        let atom = match (token.kind, token.text()) {
            (Kind::Integer | Kind::Decimal, _) => self.numeral()?,
            (Kind::Name, _) => self.name()?,
            (Kind::Open | Kind::OpenList, _) => Atom::Value(self.group()?),
            (Kind::Stray, "|") => self.bars()?.into(),
            (Kind::Stray, quote @ ("\"" | "'" | "`")) => {
                self.cursor.advance();
                let value = self.nested(|frame| frame.line_ends = LineEnds::Continue, Self::formula)?;
                self.cursor.expect(quote)?;
                Atom::Value(value)
            }
            _ => return token.unexpected("a number, a variable or a parenthesis"),
        };
        if self.is_degree_sign(&self.cursor, token.kind.is_number()) {
            self.cursor.advance();
            let degrees =
                Expr::product([self.operand(atom, token.start)?, Expr::pi(), Rational::from((1, 180)).into()]);
            return Ok(self.placed(degrees, token.start).into());
        }
        Ok(atom)
    }

    pub(super) fn is_degree_sign(&self, token: &Lexer<'_>, follows_number: bool) -> bool {
        match token.kind {
            Kind::Stray => token.text() == "°",
            Kind::Name => follows_number && ["deg", "degree", "degrees"].iter().any(|word| self.is_word(token, word)),
            _ => false,
        }
    }

    fn bars(&mut self) -> Parsed<Expr> {
        let start = self.cursor.start;
        self.cursor.advance();
        let inner = self.nested(|frame| frame.open_bars += 1, Self::expression)?;
        self.cursor.expect("|")?;
        let next = &self.cursor;
        if self.frame.open_bars == 0 && next.is_attached() && (next.kind == Kind::Name || next.kind.is_number()) {
            return refuse(next.previous_end - 1, "these bars are ambiguous: write abs(…)");
        }
        Ok(self.placed(inner.abs(), start))
    }

    /// Reads a numeral, unless it has a second reading.
    fn numeral(&mut self) -> Parsed<Atom> {
        let token = self.cursor;
        self.cursor.advance();
        if token.kind == Kind::Integer {
            if !self.frame.is_code && matches!(token.rest().as_bytes(), [b',', b'0'..=b'9', ..]) {
                let (whole, fraction) = (brief(token.text()), brief(self.cursor.following().text()));
                let spellings =
                    format!("{whole}.{fraction} for one number, or `{whole}, {fraction}` for two equations");
                return refuse(token.end, format!("this comma is ambiguous: write {spellings}"));
            }
            return Ok(Atom::Number(number::integer(token.text()).into()));
        }
        if let Some((factor, rest)) = token.text().find(char::is_alphabetic).map(|mark| token.text().split_at(mark)) {
            self.check_power_of_ten(token.start, factor, rest)?;
        }
        let (value, scale) = number::decimal(token.text());
        self.check_divisor(value.denom(), token.start)?;
        Ok(if scale == 0 { Atom::Number(value) } else { (Expr::from(value) * Expr::from(10).pow(scale)).into() })
    }

    /// In `2e-1` and `0.5d0`, the letter may be a variable.
    fn check_power_of_ten(&mut self, at: usize, factor: &str, rest: &str) -> Parsed<()> {
        let name = rest.split(['+', '-', '−']).next().unwrap_or(rest);
        let is_variable = |name: &str| self.scope.variables.contains_key(name);
        let is_fortran = name.starts_with(['d', 'D']);
        if !is_fortran && (factor == "1" || factor.contains('.')) {
            return Ok(());
        }
        let (factor, rest) = (brief(factor), brief(rest));
        if is_variable(name) || (is_fortran && is_variable(&name.replace('0', "1"))) {
            let number = if is_fortran { format!("{factor}e{}", &rest[1..]) } else { format!("{factor}.0{rest}") };
            let spellings = format!("{factor}*{rest} for the variable, or {number} for the number");
            return refuse(at, format!("`{factor}{rest}` is ambiguous: write {spellings}"));
        }
        // In `4d+5e-1`, the unknown that comes after `d` may be meant.
        if name == "e" && is_variable("c") && is_variable("d") && !self.scope.is_declared("d") {
            self.doubt(
                at,
                &format!("`{factor}{rest}` is read as one number; write {factor}*{rest} if e is a variable"),
            );
        }
        Ok(())
    }
}
