//! The helper variables that name the parts of a formula that are not polynomials.
//!
//! Equal parts share one helper, and a part with a rational value needs none.

use rug::ops::Pow;
use zeroset_impls::{Integer, Monomial, Polynomial, PolynomialRing, Rational, Rationals};
use zeroset_traits::{Error, Result, Ring};

use super::operation::Algebraic;
use super::{Angle, AngleUnit, Helper, MAX_DEGREE, MAX_ROOT_INDEX, helper_name, narrowed};
use crate::problem::expr::exact_root;

/// Each different denominator, root, absolute value, cosine and sine takes one helper.
const MAX_HELPERS: usize = 1000;
/// The most that the coefficients of an angle add up to. That is the degree of its sine.
const MAX_ANGLE_MULTIPLE: u64 = 1000;
/// Enough for quarters of a degree, whose cosines have degree 192.
const MAX_PI_DENOMINATOR: u32 = 720;

type Expanded = Polynomial<Rationals>;

pub(super) struct Helpers {
    /// The unknowns and parameters, then room for every helper, then π while it may still be part of an angle.
    pub(super) ring: PolynomialRing<Rationals>,
    first: usize,
    list: Vec<Helper>,
    /// The unit of each variable that has occurred in an angle.
    units: Vec<Option<AngleUnit>>,
    /// The factor by which the roots and absolute values multiply the number of complex solutions.
    degree: u64,
}

/// `multiple` as an integer, or else a number beyond the limit.
fn small(multiple: Rational) -> i32 {
    multiple.numer().to_i32().unwrap_or(i32::MAX)
}

impl Helpers {
    pub(super) fn new(own: &PolynomialRing<Rationals>) -> Self {
        let names = own.variables().iter().cloned().chain((0..=MAX_HELPERS).map(helper_name));
        let (ring, first) = (PolynomialRing::new(Rationals, names), own.variables().len());
        Self { ring, first, list: Vec::new(), units: vec![None; first], degree: 1 }
    }

    /// The ring without the spare room, the helpers in it, and the units.
    pub(super) fn finish(mut self) -> (PolynomialRing<Rationals>, Vec<Helper>, Vec<AngleUnit>) {
        let ring = PolynomialRing::new(Rationals, &self.ring.variables()[..self.first + self.list.len()]);
        for helper in &mut self.list {
            if let Helper::Inverse(operand) | Helper::Root { base: operand, .. } | Helper::Absolute(operand) = helper {
                *operand = narrowed(std::mem::replace(operand, ring.zero()), &ring);
            }
        }
        (ring, self.list, self.units.into_iter().map(Option::unwrap_or_default).collect())
    }

    fn pi_variable(&self) -> usize {
        self.first + MAX_HELPERS
    }

    pub(super) fn pi(&self) -> Expanded {
        self.ring.variable(self.pi_variable())
    }

    /// `polynomial` with a helper for π, which it needs now that it is known to be no part of an angle.
    pub(super) fn outside_angle(&mut self, polynomial: Expanded) -> Result<Expanded> {
        let pi = self.pi_variable();
        if polynomial.degree_in(pi) == 0 {
            return Ok(polynomial);
        }
        self.power_of(Helper::Pi, 1)?;
        let helper = self.first + self.list.iter().position(|known| *known == Helper::Pi).expect("it was just named");
        let renamed = |m: Monomial| &m.without(pi) * &Monomial::power(helper, m.exponent(pi));
        Ok(self.ring.polynomial(polynomial.into_terms().into_iter().map(|(m, c)| (renamed(m), c))))
    }

    /// The value of `function` at `operand`.
    pub(super) fn apply(&mut self, function: Algebraic, operand: Expanded) -> Result<Expanded> {
        let is_angle = matches!(function, Algebraic::Cosine | Algebraic::Sine);
        let operand = if is_angle { operand } else { self.outside_angle(operand)? };
        match (function, operand.as_constant()) {
            (Algebraic::OddRoot(index), Some(value)) if value.is_negative() => {
                Ok(-self.constant_power(-value, 1, index)?)
            }
            (Algebraic::OddRoot(index), Some(value)) => self.constant_power(value, 1, index),
            (Algebraic::OddRoot(index), None) => self.root(operand, index, true, 1),
            (Algebraic::Power { numerator, index }, Some(value)) => self.constant_power(value, numerator, index),
            (Algebraic::Power { numerator, index }, None) => {
                let power = self.root(operand, index, false, numerator.unsigned_abs() as u32)?;
                if numerator < 0 { self.inverse(power) } else { Ok(power) }
            }
            (Algebraic::Absolute, Some(value)) => Ok(self.ring.constant(value.abs())),
            (Algebraic::Absolute, None) => {
                let scale = operand.terms()[0].1.clone().abs();
                Ok(self.power_of(Helper::Absolute(operand.canonical()), 1)?.scaled(&scale))
            }
            (Algebraic::Cosine, _) => self.angle(&operand).and_then(|angle| self.power_of(Helper::Cosine(angle), 1)),
            (Algebraic::Sine, _) => self.angle(&operand).and_then(|angle| self.power_of(Helper::Sine(angle), 1)),
        }
    }

    /// A power of the variable of `helper`.
    fn power_of(&mut self, helper: Helper, exponent: u32) -> Result<Expanded> {
        let number = self.list.iter().position(|known| *known == helper).unwrap_or(self.list.len());
        if number == self.list.len() {
            self.degree = self.degree.saturating_mul(self.added_degree(&helper));
            if number == MAX_HELPERS {
                return Err(Error::limit("the limit is 1,000 different denominators, roots and angles"));
            }
            if self.degree > MAX_DEGREE {
                return Err(Error::limit("the roots and absolute values raise the degree beyond the limit of 2^24"));
            }
            self.list.push(helper);
        }
        Ok(self.ring.polynomial([(Monomial::power(self.first + number, exponent), 1.into())]))
    }

    /// The reduction makes the roots of one base powers of a single root, so that only their least common index counts.
    fn added_degree(&self, helper: &Helper) -> u64 {
        match helper {
            Helper::Root { base, index, is_signed } => {
                let common = self.list.iter().fold(Integer::from(1), |common, known| match known {
                    Helper::Root { base: other, index, is_signed: false } if other == base && !is_signed => {
                        common.lcm_u(*index)
                    }
                    _ => common,
                });
                u64::from(*index) / common.gcd_u(*index).to_u64_wrapping()
            }
            Helper::Absolute(_) => 2,
            _ => 1,
        }
    }

    /// Each variable that divides the monic `operand` gets an inverse of its own, which `1/x` and `1/(x²y)` then share.
    pub(super) fn inverse(&mut self, operand: Expanded) -> Result<Expanded> {
        let operand = self.outside_angle(operand)?;
        let monomials = operand.terms().iter().map(|term| term.0.clone());
        let common = monomials.reduce(|common, monomial| common.gcd(&monomial)).unwrap_or_default();
        let terms = operand.into_terms().into_iter().map(|(m, c)| (m.divide(&common).expect("a common divisor"), c));
        let (rest, mut product) = (self.ring.polynomial(terms), self.ring.one());
        for (variable, exponent) in common.powers() {
            product = self.power_of(Helper::Inverse(self.ring.variable(variable)), exponent)? * product;
        }
        if rest.as_constant().is_some() { Ok(product) } else { Ok(self.power_of(Helper::Inverse(rest), 1)? * product) }
    }

    fn root(&mut self, base: Expanded, index: u32, is_signed: bool, exponent: u32) -> Result<Expanded> {
        self.power_of(Helper::Root { base, index, is_signed }, exponent)
    }

    /// `base^(numerator/index)`, as a rational multiple of a power of the simplest root.
    fn constant_power(&mut self, mut base: Rational, mut numerator: i64, mut index: u32) -> Result<Expanded> {
        if base.is_negative() {
            let remedy = match index % 2 {
                0 => "for the imaginary unit, write I and add --imaginary I".to_owned(),
                _ => format!("for the real root, write root(…, {index})"),
            };
            return Err(Error::invalid(format!("the base of this root or fractional power is negative; {remedy}")));
        }
        if base.is_zero() {
            return if numerator < 0 { Err(Error::invalid("division by zero")) } else { Ok(self.ring.zero()) };
        }
        if base < 1 {
            (base, numerator) = (base.recip(), -numerator);
        }
        for divisor in 2..=MAX_ROOT_INDEX {
            while index.is_multiple_of(divisor) {
                let Some(root) = exact_root(&base, divisor) else { break };
                (base, index) = (root, index / divisor);
            }
        }
        let (whole, rest) = (numerator.div_euclid(index.into()), numerator.rem_euclid(index.into()));
        let factor = base.clone().pow(i32::try_from(whole).expect("the estimate limits the exponent"));
        if rest == 0 {
            return Ok(self.ring.constant(factor));
        }
        Ok(self.root(self.ring.constant(base), index, false, rest as u32)?.scaled(&factor))
    }

    fn angle(&mut self, operand: &Expanded) -> Result<Angle> {
        let (mut angle, pi) = (Angle::default(), self.pi_variable());
        for (monomial, coefficient) in operand.terms() {
            match (&monomial.without(pi).powers().collect::<Vec<_>>()[..], monomial.exponent(pi)) {
                ([], 1) => angle.half_turns = coefficient.clone(),
                (&[(variable, 1)], power @ 0..=1) if variable < self.first => {
                    angle.multiples.push((variable, self.multiple(variable, coefficient, power == 1)?));
                }
                ([], _) => {
                    return Err(Error::invalid(
                        "a constant in an angle must be a rational multiple of pi: write degrees as 30° or 30*pi/180, \
                         or expand by the addition formula with decimal values",
                    ));
                }
                _ => {
                    return Err(Error::invalid(
                        "an angle must be a linear combination of unknowns: if this argument's unknowns can be found \
                         from it afterwards, name it as a new unknown",
                    ));
                }
            }
        }
        let angles = || self.list.iter().filter_map(Helper::angle).chain([&angle]);
        let size = |angle: &Angle| angle.multiples.iter().map(|(_, k)| u64::from(k.unsigned_abs())).sum::<u64>();
        if angles().any(|angle| size(angle) > MAX_ANGLE_MULTIPLE) {
            return Err(Error::limit("the coefficients of an angle add up to more than the limit of 1,000"));
        }
        if angles().fold(Integer::from(1), |steps, angle| steps.lcm(angle.half_turns.denom())) > MAX_PI_DENOMINATOR {
            let cause = "the limit on the common denominator of the multiples of pi is 720; write decimal values";
            return Err(Error::limit(cause));
        }
        Ok(angle)
    }

    /// How many units of `variable` its `coefficient` is. If need be, the unit is made finer in all angles.
    fn multiple(&mut self, variable: usize, coefficient: &Rational, has_pi: bool) -> Result<i32> {
        let first = || AngleUnit { factor: if has_pi { coefficient.clone().abs() } else { 1.into() }, has_pi };
        let unit = self.units[variable].get_or_insert_with(first);
        if unit.has_pi != has_pi {
            let name = &self.ring.variables()[variable];
            return Err(Error::invalid(format!("`{name}` stands in angles both with and without a factor of pi")));
        }
        let refinement = Rational::from((coefficient.clone() / &unit.factor).denom());
        unit.factor /= &refinement;
        for helper in &mut self.list {
            if let Helper::Cosine(angle) | Helper::Sine(angle) = helper {
                let own = angle.multiples.iter_mut().filter(|multiple| multiple.0 == variable);
                own.for_each(|(_, k)| *k = small(refinement.clone() * *k));
            }
        }
        Ok(small(coefficient.clone() / &unit.factor))
    }
}
