//! The machine that computes the polynomials.

use rug::ops::Pow;
use rustc_hash::FxHashMap;
use zeroset_impls::{Integer, Monomial, Polynomial, PolynomialRing, Rational, Rationals};
use zeroset_traits::{Error, Result, Ring};

use super::helpers::Helpers;
use super::operation::{Machine, Operation, frobenius_digits};
use super::{AngleUnit, Helper, narrowed};
use crate::problem::reduction::monomial_count;
use crate::problem::residues::{check_divisor, has_residues, residue, with_residues};

/// Like terms of a sum are first combined when it has this many, and then whenever it has quadrupled.
const FIRST_COMBINATION: usize = 1 << 16;

type Expanded = Polynomial<Rationals>;

/// Terms in any order, so that adding to them is cheap.
#[derive(Clone)]
pub(super) struct Sum {
    terms: Vec<(Monomial, Rational)>,
    /// How many terms were left when like terms were last combined.
    combined: usize,
}

impl From<Expanded> for Sum {
    fn from(polynomial: Expanded) -> Self {
        let terms = polynomial.into_terms();
        Self { combined: terms.len(), terms }
    }
}

/// In positive characteristic, every result has residues as coefficients.
pub(super) struct Expander<'a> {
    /// The ring of the unknowns and the parameters.
    own: &'a PolynomialRing<Rationals>,
    /// That ring, with room for the helpers if there may be any.
    ring: PolynomialRing<Rationals>,
    /// The number of each name, once a polynomial of another ring has needed it.
    numbers: FxHashMap<&'a str, usize>,
    characteristic: &'a Integer,
    helpers: Option<Helpers>,
}

impl<'a> Expander<'a> {
    pub(super) fn new(own: &'a PolynomialRing<Rationals>, characteristic: &'a Integer, needs_helpers: bool) -> Self {
        let helpers = needs_helpers.then(|| Helpers::new(own));
        let ring = helpers.as_ref().map_or(own, |helpers| &helpers.ring).clone();
        Self { own, ring, numbers: FxHashMap::default(), characteristic, helpers }
    }

    /// The ring with just the helpers that were needed, those helpers, and the units of their angles.
    pub(super) fn helpers(&mut self) -> (PolynomialRing<Rationals>, Vec<Helper>, Vec<AngleUnit>) {
        let none = || (self.own.clone(), Vec::new(), vec![AngleUnit::default(); self.own.variables().len()]);
        self.helpers.take().map_or_else(none, Helpers::finish)
    }

    /// A polynomial of any ring as one of the expander's, with its variables matched by name.
    pub(super) fn adopt(&mut self, polynomial: Expanded) -> Result<Expanded> {
        let is_reduced = has_residues(&polynomial, self.characteristic);
        if is_reduced && *polynomial.ring() == self.ring {
            return Ok(polynomial);
        } else if !is_reduced {
            polynomial.terms().iter().try_for_each(|term| check_divisor(term.1.denom(), self.characteristic))?;
        }
        let source = polynomial.ring().clone();
        if source == *self.own || source.variables().is_empty() {
            return Ok(self.reduced(narrowed(polynomial, &self.ring)));
        }
        if self.numbers.is_empty() {
            self.numbers = self.own.variables().iter().map(String::as_str).zip(0..).collect();
        }
        let moved = |(variable, power): (usize, u32)| (self.numbers[source.variables()[variable].as_str()], power);
        let terms = polynomial.into_terms().into_iter().map(|(m, c)| (Monomial::from_powers(m.powers().map(moved)), c));
        Ok(self.reduced(self.ring.polynomial(terms)))
    }

    fn combined(&self, mut sum: Sum) -> Expanded {
        sum.terms.shrink_to_fit();
        self.reduced(self.ring.polynomial(sum.terms))
    }

    fn plus(&self, first: Sum, second: Sum) -> Sum {
        let (mut sum, other) = if first.terms.len() < second.terms.len() { (second, first) } else { (first, second) };
        sum.terms.extend(other.terms);
        if sum.terms.len() >= FIRST_COMBINATION.max(4 * sum.combined) { self.combined(sum).into() } else { sum }
    }

    /// `left - right`, with no copy of a term.
    pub(super) fn difference(&self, left: Expanded, right: Expanded) -> Expanded {
        if right.is_zero() {
            return left;
        }
        let mut terms = left.into_terms();
        terms.reserve_exact(right.terms().len());
        terms.extend(right.into_terms().into_iter().map(|(monomial, c)| (monomial, -c)));
        self.reduced(self.ring.polynomial(terms))
    }

    fn reduced(&self, polynomial: Expanded) -> Expanded {
        with_residues(polynomial, self.characteristic)
    }

    fn product(&self, factors: &[Expanded], is_balanced: bool) -> Expanded {
        match factors {
            [] => self.ring.one(),
            [only] => only.clone(),
            [first, second] => self.reduced(first * second),
            _ if is_balanced => {
                let (left, right) = factors.split_at(factors.len() / 2);
                self.reduced(self.product(left, true) * self.product(right, true))
            }
            [first, rest @ ..] => rest.iter().fold(first.clone(), |product, factor| self.reduced(product * factor)),
        }
    }

    fn number_power(&self, base: &Rational, exponent: u64) -> Rational {
        if !self.characteristic.is_zero() {
            return base.numer().clone().pow_mod(&exponent.into(), self.characteristic).expect("not negative").into();
        }
        // The limits leave a larger exponent to 0, 1 and -1 alone.
        base.clone().pow(u32::try_from(exponent).unwrap_or(2 + (exponent % 2) as u32))
    }

    /// A power whose exponent is positive, and below the characteristic unless that is zero.
    fn small_power(&self, base: &Expanded, exponent: u64) -> Expanded {
        let n = exponent as f64;
        let room: f64 = base.degrees().powers().map(|(_, degree)| n * f64::from(degree) + 1.0).product();
        if exponent == 1 {
            base.clone()
        } else if monomial_count(base.terms().len() as f64, n) <= 16.0 * room {
            self.binomial_power(base, exponent)
        } else {
            let half = self.small_power(base, exponent / 2);
            let square = self.reduced(&half * &half);
            if exponent % 2 == 1 { self.reduced(square * base) } else { square }
        }
    }

    /// `(first + rest)^n = Σ C(n, k) · first^(n-k) · rest^k`, which wastes little where few terms coincide.
    fn binomial_power(&self, base: &Expanded, n: u64) -> Expanded {
        let Some(((monomial, coefficient), rest)) = base.terms().split_first() else { return base.clone() };
        let rest = self.ring.polynomial(rest.iter().cloned());
        let (mut terms, mut rest_power) = (Vec::new(), self.ring.one());
        let mut factor = self.number_power(coefficient, n);
        for k in 0..=n {
            let shift = stretched(monomial, n - k);
            terms.extend(
                rest_power
                    .terms()
                    .iter()
                    .map(|(other, c)| (&shift * other, residue(&factor * c.clone(), self.characteristic))),
            );
            if k == n || rest.is_zero() {
                break;
            }
            factor = residue(factor * Rational::from((n - k, k + 1)) / coefficient, self.characteristic);
            rest_power = self.reduced(rest_power * &rest);
        }
        self.reduced(self.ring.polynomial(terms))
    }

    fn power(&self, base: &Expanded, exponent: u64) -> Expanded {
        let factor = |(digit, weight)| {
            let terms = self.small_power(base, digit).into_terms().into_iter();
            self.ring.polynomial(terms.map(|(monomial, c)| (stretched(&monomial, weight), c)))
        };
        let factors = frobenius_digits(exponent, self.characteristic.to_u64()).map(factor);
        factors.reduce(|product, factor| self.reduced(product * factor)).unwrap_or_else(|| self.ring.one())
    }

    /// Multiples of one denominator share the inverse of the monic one.
    fn inverse(&mut self, operand: Expanded) -> Result<Expanded> {
        let leading = operand.terms().first().map(|term| term.1.clone()).unwrap_or_default();
        check_divisor(leading.numer(), self.characteristic)?;
        let factor = leading.recip();
        let monic = self.reduced(operand.scaled(&factor));
        let inverse = if monic.as_constant().is_some() { monic } else { self.helpers_mut().inverse(monic)? };
        Ok(self.reduced(inverse.scaled(&factor)))
    }

    fn helpers_mut(&mut self) -> &mut Helpers {
        self.helpers.as_mut().expect("the estimate tells whether helpers are needed")
    }
}

/// A power of a monomial, within the limit on degrees.
fn stretched(monomial: &Monomial, exponent: u64) -> Monomial {
    Monomial::from_powers(monomial.powers().map(|(variable, power)| (variable, power * exponent as u32)))
}

impl Machine for Expander<'_> {
    type Value = Sum;
    type Output = Expanded;

    fn apply(&mut self, operation: Operation<'_>, operands: Vec<Sum>) -> Result<Sum> {
        if matches!(operation, Operation::Sum) {
            return Ok(operands.into_iter().fold(self.ring.zero().into(), |sum, term| self.plus(sum, term)));
        }
        let mut operands: Vec<_> = operands.into_iter().map(|operand| self.combined(operand)).collect();
        let value = match operation {
            Operation::Polynomial(polynomial) => self.adopt(polynomial.clone())?,
            Operation::Product if operands.iter().any(Polynomial::is_zero) => self.ring.zero(),
            Operation::Product | Operation::Sum => {
                // Products of equal halves pay only where they are dense.
                let is_balanced = self.ring.variables().len() <= 2 || operands.iter().all(|f| f.terms().len() <= 1);
                self.product(&operands, is_balanced)
            }
            Operation::Power { is_inverted, exponent } => {
                let base = if is_inverted { self.inverse(operands.remove(0))? } else { operands.remove(0) };
                self.power(&base, exponent)
            }
            _ if !self.characteristic.is_zero() => {
                return Err(Error::invalid("roots, absolute values, angles and π need characteristic 0"));
            }
            Operation::Pi => self.helpers_mut().pi(),
            Operation::Apply(function) => self.helpers_mut().apply(function, operands.remove(0))?,
        };
        Ok(value.into())
    }

    fn share(&mut self, sum: Sum) -> Result<Sum> {
        Ok(self.combined(sum).into())
    }

    fn finish(&mut self, sum: Sum) -> Result<Expanded> {
        let polynomial = self.combined(sum);
        match &mut self.helpers {
            Some(helpers) => helpers.outside_angle(polynomial),
            None => Ok(polynomial),
        }
    }
}
