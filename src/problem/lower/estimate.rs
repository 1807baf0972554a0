//! The size of an expansion, found without expanding.

use std::collections::BTreeMap;

use rustc_hash::FxHashMap;
use zeroset_impls::{Integer, Polynomial, Rationals};
use zeroset_traits::{Error, Result};

use super::operation::{Algebraic, Machine, Operation, Program, frobenius_digits};
use super::{MAX_DEGREE, excessive_degree};
use crate::problem::reduction::monomial_count;

const MAX_TERMS: f64 = 1e8;
const MAX_BYTES: f64 = (1_u64 << 32) as f64;
/// The most bits of a number that is computed and not written out.
const MAX_NUMBER_BITS: f64 = (1 << 28) as f64;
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

    fn plus(mut self, other: Self) -> Self {
        self.terms += other.terms;
        (self.lowest, self.highest) = (self.lowest.min(other.lowest), self.highest.max(other.highest));
        // The denominators of two numbers may multiply.
        let are_numbers = self.degrees.is_empty() && other.degrees.is_empty();
        self.bits = if are_numbers { self.bits + other.bits } else { self.bits.max(other.bits) };
        other.degrees.into_iter().for_each(|(variable, exponent)| self.raise(variable, exponent));
        self
    }

    fn times(mut self, factor: Self) -> Self {
        self.bits += factor.bits + self.terms.min(factor.terms).max(1.0).log2();
        self.terms *= factor.terms;
        self.lowest += factor.lowest;
        self.highest += factor.highest;
        for (variable, exponent) in factor.degrees {
            *self.degrees.entry(variable).or_default() += exponent;
        }
        self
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

/// Fails if the expansion may exceed a limit. Tells whether it may need helpers.
pub(super) fn check(program: &Program<'_>, characteristic: &Integer) -> Result<bool> {
    let variables = FxHashMap::default();
    let mut estimator = Estimator { characteristic, variables, finished_terms: 0.0, finished_bytes: 0.0, helpers: 0 };
    program.run(&mut estimator)?;
    Ok(estimator.helpers > 0)
}

struct Estimator<'a> {
    characteristic: &'a Integer,
    /// A number for each name that has been met.
    variables: FxHashMap<String, usize>,
    finished_terms: f64,
    finished_bytes: f64,
    /// How many values may need a helper. Each counts as a new variable, numbered down from the greatest number.
    helpers: usize,
}

impl Estimator<'_> {
    fn bits(&self, size: &Size) -> f64 {
        if self.characteristic.is_zero() { size.bits } else { self.characteristic.significant_bits().into() }
    }

    /// The terms and the bytes of the system with `size` added.
    fn totals(&self, size: &Size) -> Result<(f64, f64)> {
        let powers = size.highest.min(size.degrees.len() as f64);
        let terms = self.finished_terms + size.terms;
        let bytes = self.finished_bytes + size.terms * (TERM_BYTES + 8.0 * powers + self.bits(size) / 8.0);
        if size.highest > MAX_DEGREE as f64 {
            Err(excessive_degree())
        } else if terms > MAX_TERMS {
            Err(Error::limit("the expansion may exceed the limit of 10^8 terms"))
        } else if bytes > MAX_BYTES {
            Err(Error::limit("the expansion may exceed the limit of 4 GiB"))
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

    fn polynomial(&mut self, polynomial: &Polynomial<Rationals>) -> Size {
        let bits = |part: &Integer| part.to_f64().abs().max(1.0).log2().min(part.significant_bits().into());
        let mut size = Size { terms: polynomial.terms().len() as f64, ..Size::zero() };
        for (monomial, coefficient) in polynomial.terms() {
            let degree = monomial.degree() as f64;
            (size.lowest, size.highest) = (size.lowest.min(degree), size.highest.max(degree));
            size.bits = size.bits.max(bits(coefficient.numer()) + bits(coefficient.denom()));
        }
        for (variable, exponent) in polynomial.degrees().powers() {
            let (name, next) = (&polynomial.ring().variables()[variable], self.variables.len());
            size.raise(*self.variables.entry(name.clone()).or_insert(next), exponent.into());
        }
        size
    }

    fn power(&self, base: &Size, exponent: u64) -> Size {
        let raised = |exponent: u64, terms: f64| {
            let n = exponent as f64;
            let degrees = base.degrees.iter().map(|(&variable, degree)| (variable, n * degree)).collect();
            let bits = n * (base.bits + base.terms.max(1.0).log2());
            Size { terms, lowest: n * base.lowest, highest: n * base.highest, degrees, bits }
        };
        let terms = |(digit, _)| raised(digit, monomial_count(base.terms, digit as f64)).tightened().terms;
        raised(exponent, frobenius_digits(exponent, self.characteristic.to_u64()).map(terms).product())
    }
}

impl Machine for Estimator<'_> {
    type Value = Size;
    type Output = ();

    fn apply(&mut self, operation: Operation<'_>, operands: Vec<Size>) -> Result<Size> {
        let size = match (operation, &operands[..]) {
            (Operation::Polynomial(polynomial), _) => self.polynomial(polynomial),
            (Operation::Pi, _) => self.helper(1.0, 0.0),
            (Operation::Sum, _) => operands.into_iter().reduce(Size::plus).unwrap_or_else(Size::zero),
            (Operation::Product, _) => operands.into_iter().fold(Size::constant(0.0), Size::times),
            (Operation::Power { is_inverted: false, exponent }, all) => self.power(&all[0], exponent),
            (Operation::Power { exponent, .. }, all) => {
                let Size { highest, bits, ref degrees, .. } = all[0];
                let inverse =
                    if degrees.is_empty() { Size::constant(bits) } else { self.helper(highest.max(1.0), bits) };
                self.power(&inverse, exponent)
            }
            (Operation::Apply(Algebraic::Power { numerator, index }), all) => {
                let degree = numerator.unsigned_abs() as f64;
                self.helper(degree, all[0].bits * (1.0 + degree / f64::from(index)))
            }
            (Operation::Apply(_), all) => self.helper(1.0, all[0].bits),
        };
        let size = size.tightened();
        self.totals(&size)?;
        if self.bits(&size) > MAX_NUMBER_BITS {
            return Err(Error::limit("a number exceeds the limit of 2^28 bits"));
        }
        Ok(size)
    }

    fn share(&mut self, size: Size) -> Result<Size> {
        self.finish(size.clone()).map(|()| size)
    }

    fn finish(&mut self, size: Size) -> Result<()> {
        (self.finished_terms, self.finished_bytes) = self.totals(&size)?;
        Ok(())
    }
}
