//! Sums of products. Parentheses go on a stack of their own, so that nesting costs no call stack.

use zeroset_impls::{Monomial, Rational};

use super::Parser;
use crate::interface::io::fault::{Parsed, exceed, refuse};
use crate::interface::io::lexer::Kind;
use crate::interface::io::machine::MAX_NESTING;

/// The product that is being read.
#[derive(Default)]
pub(super) struct Term {
    pub(super) start: usize,
    pub(super) is_negative: bool,
    /// The product of the numerals so far.
    pub(super) coefficient: Option<Rational>,
    /// Where its variables start among the parser's.
    pub(super) first_power: usize,
    pub(super) degree: u64,
    /// How many of its factors are on the machine.
    pub(super) factors: usize,
    /// Whether the next factor divides.
    pub(super) is_dividing: bool,
}

impl Parser<'_, '_> {
    /// Reads a sum and adds it, or subtracts it, to the top of the machine.
    pub(super) fn sum(&mut self, is_subtracted: bool) -> Parsed<()> {
        // Each open parenthesis, with the term that it interrupts.
        let mut open: Vec<(usize, Term)> = Vec::new();
        let mut term = self.new_term(is_subtracted);
        loop {
            term.is_negative ^= self.signs();
            if self.cursor.kind == Kind::Open {
                if open.len() == MAX_NESTING {
                    return exceed(self.cursor.start, "the limit is 1,000 nested parentheses");
                }
                open.push((self.cursor.start, std::mem::replace(&mut term, self.new_term(false))));
                self.machine.open();
                self.cursor.advance();
                continue;
            }
            self.atom(&mut term)?;
            while !self.continues_product(&mut term, !open.is_empty())? {
                self.finish_term(term)?;
                if matches!(self.cursor.kind, Kind::Plus | Kind::Minus) {
                    term = self.new_term(is_subtracted && open.is_empty());
                    break;
                }
                let Some((start, outer)) = open.pop() else { return Ok(()) };
                self.close(start, Kind::Close)?;
                term = outer;
                let exponent = self.exponent()?;
                self.compound_factor(&mut term, exponent, start)?;
            }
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
        let crosses_line = self.cursor.kind == Kind::LineEnd && (is_enclosed || !self.scope.is_plain);
        if crosses_line {
            self.cursor.skip_line_ends();
        }
        term.is_dividing = self.cursor.kind == Kind::Over;
        match self.cursor.kind {
            Kind::Times | Kind::Over => self.cursor.advance(),
            Kind::Name | Kind::Open | Kind::Integer | Kind::Decimal if crosses_line => {
                let missing =
                    if is_enclosed { "an operator or a closing parenthesis" } else { "a comma or an operator" };
                return refuse(self.cursor.previous_end, format!("{missing} is missing at the end of this line"));
            }
            Kind::Name | Kind::Open => {}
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
