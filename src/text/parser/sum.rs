//! Sums of products. Parentheses go on a stack of their own, so that nesting costs no call stack.

use zeroset_impls::{Monomial, Rational};

use super::factor::Exponent;
use super::{Parser, Term};
use crate::text::fault::{Parsed, exceed, refuse};
use crate::text::functions::{Function, UNREAD_INDEX, refusal};
use crate::text::lexer::Kind;
use crate::text::machine::{MAX_NESTING, MAX_ROOT_INDEX};

/// An open parenthesis.
struct Group {
    /// Where it starts, or its function does.
    start: usize,
    closing: Kind,
    /// The function of which it is the argument, with an exponent as in `sin^2(t)`.
    call: Option<(Function, Exponent)>,
    /// The term that it interrupts.
    outer: Term,
}

impl Parser<'_, '_> {
    /// Reads a sum and adds it, or subtracts it, to the top of the machine.
    pub(super) fn sum(&mut self, is_subtracted: bool) -> Parsed<()> {
        let mut open: Vec<Group> = Vec::new();
        let mut term = self.new_term(is_subtracted);
        loop {
            term.is_negative ^= self.signs();
            let start = self.cursor.start;
            let call = if self.cursor.kind.is_opening() { None } else { self.atom(&mut term)? };
            if call.is_some() || self.cursor.start == start {
                if open.len() == MAX_NESTING {
                    return exceed(start, "the limit is 1,000 nested parentheses");
                }
                let outer = std::mem::replace(&mut term, self.new_term(false));
                open.push(self.open_group(start, call, outer)?);
                continue;
            }
            while !self.continues_product(&mut term, !open.is_empty())? {
                self.finish_term(term)?;
                if matches!(self.cursor.kind, Kind::Plus | Kind::Minus) {
                    term = self.new_term(is_subtracted && open.is_empty());
                    break;
                }
                let Some(group) = open.pop() else { return Ok(()) };
                term = self.close_group(group)?;
            }
        }
    }

    /// Reads an opening parenthesis, or the name of `function` and the parenthesis after it.
    fn open_group(&mut self, start: usize, function: Option<Function>, outer: Term) -> Parsed<Group> {
        let mut call = None;
        if let Some(function) = function {
            let name = self.cursor.text();
            self.cursor.advance();
            let exponent = self.exponent()?;
            if exponent.is_negative {
                return refuse(
                    start,
                    format!("this power of `{name}` is ambiguous: write 1/{name}(…) for the quotient"),
                );
            }
            if !self.cursor.kind.is_opening() {
                return refuse(start, refusal(name));
            }
            self.angle_depth += usize::from(matches!(function, Function::Ratio(..)));
            call = Some((function, exponent));
        }
        let closing = if self.cursor.kind == Kind::Open { Kind::Close } else { Kind::CloseList };
        self.machine.open();
        self.cursor.advance();
        Ok(Group { start, closing, call, outer })
    }

    /// Makes the sum that has just ended, or its function, a factor of the term that it interrupted.
    fn close_group(&mut self, group: Group) -> Parsed<Term> {
        let Group { start, closing, mut call, mut outer } = group;
        if let Some((Function::Root(index @ UNREAD_INDEX), _)) = &mut call {
            *index = self.root_index()?;
        }
        self.close(start, closing)?;
        if let Some((function, exponent)) = call {
            self.angle_depth -= usize::from(matches!(function, Function::Ratio(..)));
            self.machine.apply(function, start)?;
            self.raise(exponent, start)?;
        }
        let exponent = self.exponent()?;
        self.compound_factor(&mut outer, exponent, start)?;
        outer.ends_in_number = false;
        Ok(outer)
    }

    /// Reads the second argument of `root(x, 5)`.
    fn root_index(&mut self) -> Parsed<u32> {
        if !self.cursor.take(Kind::Comma) || self.cursor.kind != Kind::Integer {
            return self.cursor.unexpected("the index of the root, as in root(x, 5)");
        }
        let (at, index) = (self.cursor.start, self.cursor.text().parse().unwrap_or(u32::MAX));
        self.cursor.advance();
        match index {
            ..2 => refuse(at, "the index of a root is at least 2"),
            2..=MAX_ROOT_INDEX => Ok(index),
            _ => exceed(at, "the limit on the index of a root is 1,000"),
        }
    }

    /// Reads any number of signs, and tells whether they negate.
    pub(super) fn signs(&mut self) -> bool {
        let mut is_negative = false;
        while matches!(self.cursor.kind, Kind::Plus | Kind::Minus | Kind::LineEnd) {
            is_negative ^= self.cursor.kind == Kind::Minus;
            self.cursor.advance();
        }
        is_negative
    }

    /// Reads the token that closes the parenthesis at `start`.
    pub(super) fn close(&mut self, start: usize, closing: Kind) -> Parsed<()> {
        if self.cursor.take(closing) {
            return Ok(());
        }
        match self.cursor.kind {
            Kind::End => refuse(start, "this parenthesis is never closed"),
            _ => self.cursor.unexpected("an operator or a closing parenthesis"),
        }
    }

    fn new_term(&self, is_negative: bool) -> Term {
        Term { start: self.cursor.start, is_negative, first_power: self.powers.len(), ..Term::default() }
    }

    /// Reads what stands between two factors, if another follows.
    fn continues_product(&mut self, term: &mut Term, is_enclosed: bool) -> Parsed<bool> {
        let crosses_line = self.cursor.kind == Kind::LineEnd && (is_enclosed || self.crosses_line());
        if crosses_line {
            self.cursor.skip_line_ends();
        }
        let follows_divisor = std::mem::replace(&mut term.is_dividing, self.cursor.kind == Kind::Over);
        match self.cursor.kind {
            Kind::Times | Kind::Over => {
                term.names_before_divisor = self.names_read;
                self.cursor.advance();
            }
            Kind::Name | Kind::Open | Kind::OpenList | Kind::Integer | Kind::Decimal if crosses_line => {
                let missing =
                    if is_enclosed { "an operator or a closing parenthesis" } else { "a comma or an operator" };
                return refuse(self.cursor.previous_end, format!("{missing} is missing at the end of this line"));
            }
            Kind::Name | Kind::Open | Kind::OpenList if follows_divisor => self.check_product_after_divisor(term)?,
            Kind::Name | Kind::Open | Kind::OpenList => {}
            Kind::Integer | Kind::Decimal => {
                return refuse(self.cursor.start, "an operator is missing before this number");
            }
            Kind::Caret | Kind::Superscript => {
                return refuse(self.cursor.start, "this power is ambiguous: write (a^b)^c or a^(b^c)");
            }
            _ => return Ok(false),
        }
        Ok(true)
    }

    /// `1/2x` is `x/2`, as `x/2y` is `xy/2`, though that may be a mistake. `1/x y` has no reading that most would expect.
    fn check_product_after_divisor(&mut self, term: &Term) -> Parsed<()> {
        let at = self.cursor.start;
        if self.names_read > term.names_before_divisor {
            return refuse(at, "a product after a divisor is ambiguous: write a/(b*c) or (a/b)*c");
        }
        if self.cursor.is_attached() && (term.degree > 0 || term.factors > 0) && term.ends_in_number {
            self.machine
                .doubt(at, &|| "this factor multiplies: a/2b is read as (a/2)*b; write a/(2*b) to divide".into());
        }
        Ok(())
    }

    fn finish_term(&mut self, term: Term) -> Parsed<()> {
        let powers = &mut self.powers[term.first_power..];
        powers.sort_unstable();
        let runs = powers.chunk_by(|a, b| a.0 == b.0);
        let monomial = Monomial::from_powers(runs.map(|run| (run[0].0, run.iter().map(|power| power.1).sum())));
        self.powers.truncate(term.first_power);
        let is_one = term.coefficient.is_none() && !term.is_negative && monomial.is_one();
        let coefficient = term.coefficient.unwrap_or_else(|| Rational::from(1));
        let coefficient = if term.is_negative { -coefficient } else { coefficient };
        if term.factors == 0 {
            self.machine.add_term(monomial, coefficient);
            return Ok(());
        }
        if !is_one {
            self.machine.open();
            self.machine.add_term(monomial, coefficient);
        }
        let count = term.factors + usize::from(!is_one);
        if count > 1 {
            self.machine.multiply(count).map_err(|cause| cause.at(term.start))?;
        }
        self.machine.add();
        Ok(())
    }
}
