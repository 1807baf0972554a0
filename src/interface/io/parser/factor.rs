//! Numerals, variables and exponents.

use zeroset_impls::{Integer, Monomial, Rational};

use super::Parser;
use super::sum::Term;
use crate::interface::io::expand::check_divisor;
use crate::interface::io::fault::{Parsed, brief, exceed, refuse};
use crate::interface::io::lexer::Kind;
use crate::interface::io::machine::{MAX_DEGREE, excessive_degree, variable_divisor};
use crate::interface::io::number::{self, Numeral};

/// Exponents within exponents are read by recursion, and up to three times each.
const MAX_EXPONENT_DEPTH: usize = 6;
/// A longer coefficient goes on the machine before the next numeral, which keeps long products from being quadratic.
const RUNNING_PRODUCT_BITS: u32 = 1 << 12;

#[derive(Clone, Copy, PartialEq)]
pub(super) struct Exponent {
    is_negative: bool,
    magnitude: u64,
}

impl Exponent {
    const ONE: Self = Self { is_negative: false, magnitude: 1 };
}

impl Parser<'_, '_> {
    /// Reads a numeral or a variable, with its exponent, into `term`.
    pub(super) fn atom(&mut self, term: &mut Term) -> Parsed<()> {
        match self.cursor.kind {
            Kind::Name => self.variable(term),
            Kind::Integer | Kind::Decimal => self.numeral(term),
            _ => self.cursor.unexpected("a number, a variable or a parenthesis"),
        }
    }

    fn variable(&mut self, term: &mut Term) -> Parsed<()> {
        let (start, index) = (self.cursor.start, self.scope.variables.index(&self.cursor)?);
        self.cursor.advance();
        let exponent = self.exponent()?;
        if exponent.is_negative != term.is_dividing && exponent.magnitude > 0 {
            return Err(variable_divisor().at(start));
        }
        term.degree = term.degree.saturating_add(exponent.magnitude);
        if term.degree > MAX_DEGREE {
            return Err(excessive_degree().at(start));
        }
        self.powers.push((index, exponent.magnitude as u32));
        Ok(())
    }

    fn numeral(&mut self, term: &mut Term) -> Parsed<()> {
        let (start, characteristic) = (self.cursor.start, self.scope.characteristic);
        let Numeral { value, scale } = self.numeral_value()?;
        check_divisor(value.denom(), characteristic).map_err(|cause| cause.at(start))?;
        let exponent = self.exponent()?;
        let is_long =
            |c: &Rational| c.numer().significant_bits().max(c.denom().significant_bits()) > RUNNING_PRODUCT_BITS;
        if scale != 0 || exponent != Exponent::ONE {
            self.push_number(value);
            if scale != 0 {
                self.push_number(10.into());
                self.raise(Exponent { is_negative: scale < 0, magnitude: scale.unsigned_abs() }, start)?;
                self.machine.multiply(2).map_err(|cause| cause.at(start))?;
            }
            return self.compound_factor(term, exponent, start);
        }
        if term.is_dividing {
            check_divisor(value.numer(), characteristic).map_err(|cause| cause.at(start))?;
        }
        let value = if term.is_dividing { value.recip() } else { value };
        term.coefficient = Some(match term.coefficient.take() {
            None => value,
            Some(long) if is_long(&long) && !term.is_dividing => {
                self.push_number(long);
                term.factors += 1;
                value
            }
            Some(short) => short * value,
        });
        Ok(())
    }

    /// Reads a numeral, unless it has a second reading.
    fn numeral_value(&mut self) -> Parsed<Numeral> {
        let token = self.cursor;
        let (text, is_integer) = (token.text(), token.kind == Kind::Integer);
        self.cursor.advance();
        if is_integer {
            if self.scope.is_plain && matches!(token.rest().as_bytes(), [b',', b'0'..=b'9', ..]) {
                let fraction = token.following().following();
                let (whole, fraction) = (brief(text), brief(fraction.text()));
                let spellings =
                    format!("{whole}.{fraction} for one number, or `{whole}, {fraction}` for two equations");
                return refuse(token.end, format!("this comma is ambiguous: write {spellings}"));
            }
            return Ok(Numeral { value: number::integer(text).into(), scale: 0 });
        }
        if let Some((factor, rest)) = text.find(['e', 'E']).map(|mark| text.split_at(mark)) {
            let name = rest.split(['+', '-', '−']).next().unwrap_or(rest);
            if factor != "1" && !factor.contains('.') && self.scope.variables.contains(name) {
                let (factor, rest) = (brief(factor), brief(rest));
                let spellings = format!("{factor}*{rest} for the variable, or {factor}.0{rest} for the number");
                return refuse(token.start, format!("`{factor}{rest}` is ambiguous: write {spellings}"));
            }
        }
        Ok(number::decimal(text))
    }

    fn push_number(&mut self, value: Rational) {
        self.machine.open();
        self.machine.add_term(Monomial::one(), value);
    }

    /// Makes a power of the top of the machine a factor of `term`.
    pub(super) fn compound_factor(&mut self, term: &mut Term, exponent: Exponent, start: usize) -> Parsed<()> {
        term.factors += 1;
        self.raise(exponent, start)?;
        if term.is_dividing { self.machine.invert().map_err(|cause| cause.at(start)) } else { Ok(()) }
    }

    fn raise(&mut self, exponent: Exponent, start: usize) -> Parsed<()> {
        if exponent.is_negative && exponent.magnitude > 0 {
            self.machine.invert().map_err(|cause| cause.at(start))?;
        }
        if exponent.magnitude == 1 { Ok(()) } else { self.machine.power(exponent.magnitude).map_err(|c| c.at(start)) }
    }

    /// Reads an exponent, which is one if none is written.
    pub(super) fn exponent(&mut self) -> Parsed<Exponent> {
        if self.cursor.kind == Kind::LineEnd && !self.scope.is_plain {
            let mut next = self.cursor;
            next.skip_line_ends();
            if next.kind == Kind::Caret {
                self.cursor = next;
            }
        }
        let is_negative = match self.cursor.kind {
            Kind::Superscript => false,
            Kind::Caret => {
                self.cursor.advance();
                let is_negative = self.signs();
                if let (Kind::Integer, Ok(magnitude)) = (self.cursor.kind, self.cursor.text().parse()) {
                    self.cursor.advance();
                    return Ok(Exponent { is_negative, magnitude });
                }
                is_negative
            }
            _ => return Ok(Exponent::ONE),
        };
        let start = self.cursor.start;
        let Some(value) = self.exponent_value()? else { return refuse(start, "an exponent must be an integer") };
        match value.as_abs().to_u64() {
            Some(magnitude) => Ok(Exponent { is_negative: is_negative != value.is_negative(), magnitude }),
            None => exceed(start, "this exponent is beyond every limit on degrees and numbers"),
        }
    }

    /// The exponent at the cursor, if it is an integer. It is not reduced by the characteristic.
    fn exponent_value(&mut self) -> Parsed<Option<Integer>> {
        let token = self.cursor;
        self.cursor.advance();
        let value = match token.kind {
            Kind::Superscript => return Ok(Some(number::superscript(token.text()))),
            Kind::Name => None,
            Kind::Integer | Kind::Decimal => {
                Some(number::decimal(token.text())).filter(|n| n.scale == 0).map(|n| n.value)
            }
            Kind::Open | Kind::OpenList if self.exponent_depth == MAX_EXPONENT_DEPTH => {
                return exceed(token.start, "the limit is 6 exponents within one another");
            }
            Kind::Open | Kind::OpenList => {
                let value = self.scope.constant(&mut self.cursor, self.exponent_depth + 1)?;
                self.close(token.start, if token.kind == Kind::Open { Kind::Close } else { Kind::CloseList })?;
                value
            }
            _ => return token.unexpected("an exponent"),
        };
        Ok(value.filter(Rational::is_integer).map(|value| value.into_numer_denom().0))
    }
}
