//! The machine that computes the polynomials.

use rug::ops::{Pow, RemRoundingAssign};
use zeroset_impls::{Integer, Monomial, Polynomial, PolynomialRing, Rational, Rationals};
use zeroset_traits::Ring;

use super::fault::{Cause, Doubt, Parsed, refuse};
use super::functions::Function;
use super::helpers::Helpers;
use super::machine::{Machine, Named, Purpose, frobenius_digits};
use crate::problem::reduction::monomial_count;
use crate::problem::semialgebraic::Condition;
use crate::problem::statement::Helper;

/// More warnings than this only bury the first.
pub(super) const MAX_DOUBTS: usize = 8;
/// Like terms of a sum are first combined when it has this many, and then whenever it has quadrupled.
const FIRST_COMBINATION: usize = 1 << 16;

type Expanded = Polynomial<Rationals>;

struct Sum {
    terms: Vec<(Monomial, Rational)>,
    /// How many terms were left when like terms were last combined.
    combined: usize,
}

/// In positive characteristic, every result has residues as coefficients.
pub(super) struct Expander<'a> {
    ring: PolynomialRing<Rationals>,
    characteristic: &'a Integer,
    /// Until the limits are known to hold, products and powers are declined.
    is_estimated: bool,
    stack: Vec<Sum>,
    definitions: Vec<Expanded>,
    /// There are none unless the estimate says that they may be needed.
    pub(super) helpers: Option<Helpers>,
    /// Each condition, with the place where it starts.
    pub(super) conditions: Vec<(Condition, usize)>,
    pub(super) value: Option<Expanded>,
    pub(super) doubts: Vec<Doubt>,
}

/// Fails if `divisor` is zero in this characteristic.
pub(super) fn check_divisor(divisor: &Integer, characteristic: &Integer) -> Result<(), Cause> {
    match divisor.is_divisible(characteristic) {
        false => Ok(()),
        true if characteristic.is_zero() => Err(Cause::Syntax("division by zero".to_owned())),
        true => Err(Cause::Syntax(format!("the characteristic {characteristic} divides this denominator"))),
    }
}

impl<'a> Expander<'a> {
    /// The machine for a text that is already expanded.
    pub(super) fn new(ring: &PolynomialRing<Rationals>, characteristic: &'a Integer) -> Self {
        Self {
            ring: ring.clone(),
            characteristic,
            is_estimated: false,
            stack: Vec::new(),
            definitions: Vec::new(),
            helpers: None,
            conditions: Vec::new(),
            value: None,
            doubts: Vec::new(),
        }
    }

    /// The machine for a text that is known to keep the limits.
    pub(super) fn estimated(
        ring: &PolynomialRing<Rationals>,
        characteristic: &'a Integer,
        needs_helpers: bool,
    ) -> Self {
        let helpers = needs_helpers.then(|| Helpers::new(ring));
        let machine = Self::new(helpers.as_ref().map_or(ring, |helpers| &helpers.ring), characteristic);
        Self { is_estimated: true, helpers, ..machine }
    }

    /// Each helper, with the place of its first use.
    pub(super) fn used_helpers(&self) -> &[(Helper, usize)] {
        self.helpers.as_ref().map_or(&[], |helpers| &helpers.list)
    }

    fn pop(&mut self) -> Expanded {
        let mut terms = self.stack.pop().expect("the parser opens a sum first").terms;
        terms.shrink_to_fit();
        self.reduced(self.ring.polynomial(terms))
    }

    fn push(&mut self, polynomial: Expanded) {
        let terms = polynomial.into_terms();
        self.stack.push(Sum { combined: terms.len(), terms });
    }

    fn extend(&mut self, terms: impl IntoIterator<Item = (Monomial, Rational)>) {
        let sum = self.stack.last_mut().expect("the parser opens a sum first");
        sum.terms.extend(terms);
        if sum.terms.len() >= FIRST_COMBINATION.max(4 * sum.combined) {
            sum.terms = self.ring.polynomial(std::mem::take(&mut sum.terms)).into_terms();
            sum.combined = sum.terms.len();
        }
    }

    fn is_residue(&self, value: &Rational) -> bool {
        value.is_integer() && !value.is_negative() && value.numer() < self.characteristic
    }

    fn residue(&self, mut value: Rational) -> Rational {
        let p = self.characteristic;
        if !p.is_zero() && !self.is_residue(&value) {
            value.mutate_numer_denom(|numerator, denominator| {
                if *denominator != 1 {
                    denominator.invert_mut(p).expect("divisors are checked as they are read");
                    *numerator *= std::mem::replace(denominator, Integer::from(1));
                }
                numerator.rem_euc_assign(p);
            });
        }
        value
    }

    fn reduced(&self, polynomial: Expanded) -> Expanded {
        if self.characteristic.is_zero() || polynomial.terms().iter().all(|(_, c)| self.is_residue(c)) {
            return polynomial;
        }
        self.ring.polynomial(polynomial.into_terms().into_iter().map(|(monomial, c)| (monomial, self.residue(c))))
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
                rest_power.terms().iter().map(|(other, c)| (&shift * other, self.residue(&factor * c.clone()))),
            );
            if k == n || rest.is_zero() {
                break;
            }
            factor = self.residue(factor * Rational::from((n - k, k + 1)) / coefficient);
            rest_power = self.reduced(rest_power * &rest);
        }
        self.reduced(self.ring.polynomial(terms))
    }

    fn require_estimate(&self) -> Result<(), Cause> {
        if self.is_estimated { Ok(()) } else { Err(Cause::Unestimated) }
    }
}

/// A power of a monomial, within the limit on degrees.
fn stretched(monomial: &Monomial, exponent: u64) -> Monomial {
    Monomial::from_powers(monomial.powers().map(|(variable, power)| (variable, power * exponent as u32)))
}

impl Machine for Expander<'_> {
    fn open(&mut self) {
        self.stack.push(Sum { terms: Vec::new(), combined: 0 });
    }

    fn add_term(&mut self, monomial: Monomial, coefficient: Rational) {
        self.extend([(monomial, coefficient)]);
    }

    fn add(&mut self) {
        let other = self.stack.pop().expect("the parser opens a sum first");
        self.extend(other.terms);
    }

    fn multiply(&mut self, count: usize) -> Result<(), Cause> {
        self.require_estimate()?;
        let factors: Vec<_> = (0..count).map(|_| self.pop()).collect();
        // Products of equal halves pay only where they are dense.
        let is_balanced = self.ring.variables().len() <= 2 || factors.iter().all(|factor| factor.terms().len() <= 1);
        let is_zero = factors.iter().any(Polynomial::is_zero);
        self.push(if is_zero { self.ring.zero() } else { self.product(&factors, is_balanced) });
        Ok(())
    }

    fn power(&mut self, exponent: u64) -> Result<(), Cause> {
        self.require_estimate()?;
        let base = self.pop();
        let factor = |(digit, weight)| {
            let terms = self.small_power(&base, digit).into_terms().into_iter();
            self.ring.polynomial(terms.map(|(monomial, c)| (stretched(&monomial, weight), c)))
        };
        let factors = frobenius_digits(exponent, self.characteristic.to_u64()).map(factor);
        self.push(factors.reduce(|product, factor| self.reduced(product * factor)).unwrap_or_else(|| self.ring.one()));
        Ok(())
    }

    fn apply(&mut self, function: Function, at: usize) -> Parsed<()> {
        let (mut operand, mut factor) = (self.pop(), Rational::from(1));
        if function == Function::Inverse {
            // Multiples of one denominator share the inverse of the monic one.
            let leading = operand.terms().first().map(|term| term.1.clone()).unwrap_or_default();
            check_divisor(leading.numer(), self.characteristic).map_err(|cause| cause.at(at))?;
            factor = leading.recip();
            if operand.as_constant().is_some() {
                self.push(self.ring.constant(factor));
                return Ok(());
            }
            operand = self.reduced(operand.scaled(&factor));
        } else if !self.characteristic.is_zero() {
            return refuse(at, "roots, absolute values and angles need characteristic 0");
        }
        let helpers = self.helpers.as_mut().ok_or_else(|| Cause::Unestimated.at(at))?;
        let value = helpers.apply(function, operand, at)?;
        self.push(value.scaled(&factor));
        Ok(())
    }

    fn recall(&mut self, name: Named) -> Result<(), Cause> {
        self.require_estimate()?;
        self.push(match name {
            Named::Pi => self.ring.variable(self.helpers.as_ref().expect("the estimate has seen π").pi()),
            Named::Definition(number) => self.definitions[number].clone(),
        });
        Ok(())
    }

    fn finish(&mut self, purpose: Purpose, at: usize) -> Parsed<()> {
        let polynomial = self.pop();
        if let Some(helpers) = self.helpers.as_ref().filter(|_| purpose != Purpose::Definition) {
            helpers.check_algebraic(&polynomial, at)?;
        }
        match purpose {
            Purpose::Condition(relation) => self.conditions.push((Condition::new(polynomial, relation), at)),
            Purpose::Definition => self.definitions.push(polynomial),
            Purpose::Value => self.value = Some(polynomial),
        }
        Ok(())
    }

    fn doubt(&mut self, at: usize, cause: &dyn Fn() -> String) {
        if self.doubts.len() < MAX_DOUBTS {
            self.doubts.push((at, cause()));
        }
    }
}
