//! Numerals, names and exponents.

use zeroset_impls::{Monomial, Rational};

use super::{LineEnds, Parser, Term};
use crate::text::definitions::Definition;
use crate::text::expand::check_divisor;
use crate::text::fault::{Parsed, brief, exceed, refuse};
use crate::text::functions::{Function, function, is_pi};
use crate::text::lexer::Kind;
use crate::text::machine::{MAX_DEGREE, MAX_ROOT_INDEX, Named, excessive_degree};
use crate::text::number::{self, Numeral};

/// Exponents within exponents are read by recursion, and up to three times each.
const MAX_EXPONENT_DEPTH: usize = 6;
/// A longer coefficient goes on the machine before the next numeral, which keeps long products from being quadratic.
const RUNNING_PRODUCT_BITS: u32 = 1 << 12;

const IRRATIONAL_EXPONENT: &str = "an exponent must be a rational number: give its names values with --let, or, if x \
                                   occurs only in a power such as 2^x, solve for that power as a new unknown";

/// The fraction `±magnitude/index`, in lowest terms.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct Exponent {
    pub(super) is_negative: bool,
    magnitude: u64,
    index: u32,
}

impl Exponent {
    const ONE: Self = Self { is_negative: false, magnitude: 1, index: 1 };
}

impl<'a> Parser<'a, '_> {
    /// Reads a numeral or a name, with its exponent, into `term`. The name of a function is returned, and not read.
    pub(super) fn atom(&mut self, term: &mut Term) -> Parsed<Option<Function>> {
        term.ends_in_number = self.cursor.kind.is_number();
        match self.cursor.kind {
            Kind::Name => self.name(term),
            Kind::Integer | Kind::Decimal => self.numeral(term).map(|()| None),
            _ => self.cursor.unexpected("a number, a variable or a parenthesis"),
        }
    }

    fn name(&mut self, term: &mut Term) -> Parsed<Option<Function>> {
        let (token, name, variables) = (self.cursor, self.cursor.name(), self.scope.variables);
        self.names_read += 1;
        let means_pi = (self.angle_depth > 0 || (self.is_defining && self.scope.definitions.get(&name).is_none()))
            && is_pi(&name)
            && !(variables.is_declared && variables.contains(&name));
        if means_pi {
            self.machine.recall(Named::Pi).map_err(|cause| cause.at(token.start))?;
        } else if let Some(index) = variables.index(&name) {
            return self.variable(term, index).map(|()| None);
        } else if let Some(definition) = self.scope.definitions.get(&name) {
            self.recall(definition)?;
        } else {
            return function(&name).map_or_else(|| variables.unknown_name(&token), |function| Ok(Some(function)));
        }
        self.cursor.advance();
        let exponent = self.exponent()?;
        self.compound_factor(term, exponent, token.start).map(|()| None)
    }

    /// Pushes the value of a defined name. An exponent has a machine of its own, which knows no definition.
    fn recall(&mut self, definition: &Definition<'a>) -> Parsed<()> {
        let at = self.cursor.start;
        if self.exponent_depth == 0 {
            return self.machine.recall(Named::Definition(definition.number)).map_err(|cause| cause.at(at));
        }
        let Some(value) = self.defined_constant(definition)? else { return refuse(at, IRRATIONAL_EXPONENT) };
        self.push_number(value);
        Ok(())
    }

    fn defined_constant(&self, definition: &Definition<'a>) -> Parsed<Option<Rational>> {
        if let Some(known) = definition.constant.get() {
            return Ok(known.clone());
        }
        if self.exponent_depth >= MAX_EXPONENT_DEPTH {
            return exceed(self.cursor.start, "the limit is 6 exponents or definitions within one another");
        }
        let value = self.scope.constant(&mut { definition.cursor }, self.exponent_depth + 1, LineEnds::Separate)?;
        Ok(definition.constant.get_or_init(|| value).clone())
    }

    fn variable(&mut self, term: &mut Term, index: usize) -> Parsed<()> {
        let start = self.cursor.start;
        self.cursor.advance();
        if self.cursor.kind == Kind::OpenList && self.cursor.is_attached() {
            return refuse(
                self.cursor.start,
                "an index consists of numbers; write * before this bracket for a product",
            );
        }
        let exponent = self.exponent()?;
        if exponent.index > 1 || ((exponent.is_negative || term.is_dividing) && exponent.magnitude > 0) {
            self.machine.open();
            self.machine.add_term(Monomial::power(index, 1), 1.into());
            return self.compound_factor(term, exponent, start);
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
                self.raise(Exponent { is_negative: scale < 0, magnitude: scale.unsigned_abs(), index: 1 }, start)?;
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
            // In `4d+5e-1`, the unknown that comes after `d` may be meant.
            let variables = self.scope.variables;
            let follows_alphabet = name == "e" && ["c", "d"].iter().all(|letter| variables.contains(letter));
            if follows_alphabet && factor != "1" && !factor.contains('.') && !variables.is_declared {
                let (text, factor, rest) = (brief(text), brief(factor), brief(rest));
                let cause = || format!("`{text}` is read as one number; write {factor}*{rest} if e is a variable");
                self.machine.doubt(token.start, &cause);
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
        if !term.is_dividing {
            return self.raise(exponent, start);
        }
        if exponent.is_negative {
            // The two inverses of `1/x^-2` would cancel, and `x = 0` must stay ruled out.
            self.raise(exponent, start)?;
            return self.machine.apply(Function::Inverse, start);
        }
        self.raise(Exponent { is_negative: true, ..exponent }, start)
    }

    /// A negative power is a power of the inverse, so that a denominator is named before it is expanded.
    pub(super) fn raise(&mut self, exponent: Exponent, start: usize) -> Parsed<()> {
        let Exponent { is_negative, magnitude, index } = exponent;
        if index > 1 {
            let size = i64::try_from(magnitude).unwrap_or(i64::MAX);
            return self
                .machine
                .apply(Function::Power { numerator: if is_negative { -size } else { size }, index }, start);
        }
        if is_negative && magnitude > 0 {
            self.machine.apply(Function::Inverse, start)?;
        }
        if magnitude == 1 { Ok(()) } else { self.machine.power(magnitude).map_err(|cause| cause.at(start)) }
    }

    /// Reads an exponent, which is one if none is written.
    pub(super) fn exponent(&mut self) -> Parsed<Exponent> {
        if self.cursor.kind == Kind::LineEnd && self.crosses_line() {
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
                    if magnitude == 1 && self.cursor.kind == Kind::Over && self.scope.is_plain && !is_negative {
                        let cause = || "the power ends before this sign; write x^(1/2) for a root".to_owned();
                        self.machine.doubt(self.cursor.start, &cause);
                    }
                    return Ok(Exponent { is_negative, magnitude, index: 1 });
                }
                is_negative
            }
            _ => return Ok(Exponent::ONE),
        };
        let start = self.cursor.start;
        let Some(value) = self.exponent_value()? else { return refuse(start, IRRATIONAL_EXPONENT) };
        match (value.numer().as_abs().to_u64(), value.denom().to_u32()) {
            (Some(magnitude), Some(index @ ..=MAX_ROOT_INDEX)) => {
                Ok(Exponent { is_negative: is_negative != value.is_negative(), magnitude, index })
            }
            _ if value.is_integer() => exceed(start, "this exponent is beyond every limit on degrees and numbers"),
            _ => {
                exceed(start, "the limit on the denominator of an exponent is 1,000; write 1/3 for 0.3333, or round it")
            }
        }
    }

    /// The exponent at the cursor, if it is rational. It is not reduced by the characteristic.
    fn exponent_value(&mut self) -> Parsed<Option<Rational>> {
        let token = self.cursor;
        self.cursor.advance();
        match token.kind {
            Kind::Superscript => Ok(Some(number::superscript(token.text()).into())),
            Kind::Name => {
                self.scope.definitions.get(&token.name()).map_or(Ok(None), |name| self.defined_constant(name))
            }
            Kind::Integer | Kind::Decimal => match number::decimal(token.text()) {
                Numeral { value, scale: 0 } => Ok(Some(value)),
                _ => exceed(token.start, "this exponent is beyond every limit on degrees and numbers"),
            },
            Kind::Open | Kind::OpenList if self.exponent_depth >= MAX_EXPONENT_DEPTH => {
                exceed(token.start, "the limit is 6 exponents within one another")
            }
            Kind::Open | Kind::OpenList => {
                let value = self.scope.constant(&mut self.cursor, self.exponent_depth + 1, LineEnds::Continue)?;
                self.close(token.start, if token.kind == Kind::Open { Kind::Close } else { Kind::CloseList })?;
                Ok(value)
            }
            _ => token.unexpected("an exponent"),
        }
    }
}
