//! The size of an expansion, found without expanding.

use std::collections::BTreeMap;

use zeroset_impls::{Integer, Monomial, Rational};

use super::fault::{Cause, Parsed};
use super::functions::Function;
use super::machine::{
    MAX_BYTES, MAX_DEGREE, MAX_NUMBER_BITS, MAX_TERMS, Machine, Named, Purpose, excessive_degree, frobenius_digits,
};
use crate::problem::reduction::monomial_count;

/// The memory of a term with a short coefficient.
const TERM_BYTES: f64 = 128.0;

/// Bounds on a polynomial.
#[derive(Clone)]
struct Size {
    terms: f64,
    /// The least and the greatest total degree.
    lowest: f64,
    highest: f64,
    /// The greatest exponent of each variable that occurs.
    degrees: BTreeMap<usize, f64>,
    /// The bits of a coefficient.
    bits: f64,
}

impl Size {
    fn zero() -> Self {
        Self { terms: 0.0, lowest: f64::from(u32::MAX), highest: 0.0, degrees: BTreeMap::new(), bits: 0.0 }
    }

    fn constant(bits: f64) -> Self {
        Self { terms: 1.0, lowest: 0.0, bits, ..Self::zero() }
    }

    fn raise(&mut self, variable: usize, exponent: f64) {
        let degree = self.degrees.entry(variable).or_default();
        *degree = degree.max(exponent);
    }

    /// Bounds the terms by the monomials that the degrees leave room for.
    fn tightened(self) -> Self {
        let variables = self.degrees.len() as f64;
        let in_box: f64 = self.degrees.values().map(|degree| degree + 1.0).product();
        let in_simplex = monomial_count(variables + 1.0, self.highest);
        let in_layers = monomial_count(variables, self.highest) * (self.highest - self.lowest + 1.0).max(1.0);
        Self { terms: self.terms.min(in_box).min(in_simplex).min(in_layers), ..self }
    }
}

/// The machine that holds the limits.
pub(super) struct Estimator<'a> {
    characteristic: &'a Integer,
    stack: Vec<Size>,
    finished_terms: f64,
    finished_bytes: f64,
    definitions: Vec<Size>,
    /// How many values may need a helper. Each counts as a new variable, numbered down from the greatest number.
    pub(super) helpers: usize,
}

impl<'a> Estimator<'a> {
    pub(super) fn new(characteristic: &'a Integer) -> Self {
        Self {
            characteristic,
            stack: Vec::new(),
            finished_terms: 0.0,
            finished_bytes: 0.0,
            definitions: Vec::new(),
            helpers: 0,
        }
    }

    fn top(&mut self) -> &mut Size {
        self.stack.last_mut().expect("the parser opens a sum first")
    }

    fn pop(&mut self) -> Size {
        self.stack.pop().expect("the parser opens a sum first").tightened()
    }

    fn bits(&self, size: &Size) -> f64 {
        if self.characteristic.is_zero() { size.bits } else { self.characteristic.significant_bits().into() }
    }

    /// The terms and the bytes of the system with `size` added.
    fn totals(&self, size: &Size) -> Result<(f64, f64), Cause> {
        let powers = size.highest.min(size.degrees.len() as f64);
        let terms = self.finished_terms + size.terms;
        let bytes = self.finished_bytes + size.terms * (TERM_BYTES + 8.0 * powers + self.bits(size) / 8.0);
        if size.highest > MAX_DEGREE as f64 {
            Err(excessive_degree())
        } else if terms > MAX_TERMS {
            Err(Cause::Limit("the expansion may exceed the limit of 10^8 terms".to_owned()))
        } else if bytes > MAX_BYTES {
            Err(Cause::Limit("the expansion may exceed the limit of 4 GiB".to_owned()))
        } else {
            Ok((terms, bytes))
        }
    }

    /// A power of a new variable. It keeps the `bits` of the constant that it may turn out to be.
    fn helper(&mut self, degree: f64, bits: f64) -> Size {
        self.helpers += 1;
        let degrees = BTreeMap::from([(usize::MAX - self.helpers, degree)]);
        Size { terms: 1.0, lowest: degree, highest: degree, degrees, bits }
    }

    fn push(&mut self, size: Size) -> Result<(), Cause> {
        let size = size.tightened();
        self.totals(&size)?;
        if self.bits(&size) > MAX_NUMBER_BITS {
            return Err(Cause::Limit("a number exceeds the limit of 2^28 bits".to_owned()));
        }
        self.stack.push(size);
        Ok(())
    }
}

impl Machine for Estimator<'_> {
    fn open(&mut self) {
        self.stack.push(Size::zero());
    }

    fn add_term(&mut self, monomial: Monomial, coefficient: Rational) {
        let bits = |part: &Integer| part.to_f64().abs().max(1.0).log2().min(part.significant_bits().into());
        let (sum, degree) = (self.top(), monomial.degree() as f64);
        sum.terms += 1.0;
        (sum.lowest, sum.highest) = (sum.lowest.min(degree), sum.highest.max(degree));
        sum.bits = sum.bits.max(bits(coefficient.numer()) + bits(coefficient.denom()));
        monomial.powers().for_each(|(variable, exponent)| sum.raise(variable, exponent.into()));
    }

    fn add(&mut self) {
        let (other, sum) = (self.pop(), self.top());
        sum.terms += other.terms;
        (sum.lowest, sum.highest) = (sum.lowest.min(other.lowest), sum.highest.max(other.highest));
        sum.bits = sum.bits.max(other.bits);
        other.degrees.into_iter().for_each(|(variable, exponent)| sum.raise(variable, exponent));
    }

    fn multiply(&mut self, count: usize) -> Result<(), Cause> {
        let mut product = self.pop();
        for _ in 1..count {
            let factor = self.pop();
            product.bits += factor.bits + product.terms.min(factor.terms).max(1.0).log2();
            product.terms *= factor.terms;
            product.lowest += factor.lowest;
            product.highest += factor.highest;
            for (variable, exponent) in factor.degrees {
                *product.degrees.entry(variable).or_default() += exponent;
            }
        }
        self.push(product)
    }

    fn power(&mut self, exponent: u64) -> Result<(), Cause> {
        let base = self.pop();
        let raised = |exponent: u64, terms: f64| {
            let n = exponent as f64;
            let degrees = base.degrees.iter().map(|(&variable, degree)| (variable, n * degree)).collect();
            let bits = n * (base.bits + base.terms.max(1.0).log2());
            Size { terms, lowest: n * base.lowest, highest: n * base.highest, degrees, bits }
        };
        let terms = |(digit, _)| raised(digit, monomial_count(base.terms, digit as f64)).tightened().terms;
        self.push(raised(exponent, frobenius_digits(exponent, self.characteristic.to_u64()).map(terms).product()))
    }

    fn apply(&mut self, function: Function, at: usize) -> Parsed<()> {
        let operand = self.pop();
        self.totals(&operand).map_err(|cause| cause.at(at))?;
        let value = match function {
            Function::Inverse if operand.degrees.is_empty() => Size::constant(operand.bits),
            Function::Inverse => self.helper(operand.highest.max(1.0), operand.bits),
            Function::Power { numerator, index } => {
                let degree = numerator.unsigned_abs() as f64;
                self.helper(degree, operand.bits * (1.0 + degree / f64::from(index)))
            }
            _ => self.helper(1.0, operand.bits),
        };
        self.push(value).map_err(|cause| cause.at(at))
    }

    fn recall(&mut self, name: Named) -> Result<(), Cause> {
        let size = match name {
            Named::Pi => self.helper(1.0, 0.0),
            Named::Definition(number) => self.definitions.get(number).ok_or_else(premature_use)?.clone(),
        };
        self.push(size)
    }

    fn finish(&mut self, purpose: Purpose, at: usize) -> Parsed<()> {
        let size = self.pop();
        (self.finished_terms, self.finished_bytes) = self.totals(&size).map_err(|cause| cause.at(at))?;
        self.definitions.extend((purpose == Purpose::Definition).then_some(size));
        Ok(())
    }
}

fn premature_use() -> Cause {
    Cause::Syntax("this name is used before it has its value".to_owned())
}
