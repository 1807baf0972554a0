//! The helper variables that name the parts of a text that are not polynomials.
//!
//! Equal parts share one helper, and a part with a rational value needs none.

use rug::ops::Pow;
use zeroset_impls::{Integer, Monomial, Polynomial, PolynomialRing, Rational, Rationals};
use zeroset_traits::Ring;

use super::fault::{Parsed, exceed, refuse};
use super::functions::{Circular, Function};
use super::machine::{MAX_ANGLE_MULTIPLE, MAX_DEGREE, MAX_HELPERS, MAX_PI_DENOMINATOR, MAX_ROOT_INDEX};
use crate::problem::statement::{Angle, Helper, helper_name};

type Expanded = Polynomial<Rationals>;

pub(super) struct Helpers {
    /// The variables of the text, then room for every helper, then π.
    pub(super) ring: PolynomialRing<Rationals>,
    first: usize,
    /// Each helper, with the place of its first use.
    pub(super) list: Vec<(Helper, usize)>,
    /// The factor by which the roots and absolute values multiply the number of complex solutions.
    degree: u64,
}

impl Helpers {
    pub(super) fn new(own: &PolynomialRing<Rationals>) -> Self {
        let names = own.variables().iter().cloned().chain((0..=MAX_HELPERS).map(helper_name));
        Self { ring: PolynomialRing::new(Rationals, names), first: own.variables().len(), list: Vec::new(), degree: 1 }
    }

    pub(super) fn pi(&self) -> usize {
        self.first + MAX_HELPERS
    }

    /// Fails if π is left in a polynomial.
    pub(super) fn check_algebraic(&self, polynomial: &Expanded, at: usize) -> Parsed<()> {
        if polynomial.degree_in(self.pi()) == 0 {
            return Ok(());
        }
        refuse(at, "π is exact only as part of an angle; elsewhere, write its digits, as in --let pi=3.14159265358979")
    }

    /// The value of `function` at `operand`, written at `at`. An inverse needs a monic operand that is not constant.
    pub(super) fn apply(&mut self, function: Function, operand: Expanded, at: usize) -> Parsed<Expanded> {
        if !matches!(function, Function::Ratio(..)) {
            self.check_algebraic(&operand, at)?;
        }
        match (function, operand.as_constant()) {
            (Function::Inverse, _) => self.inverse(operand, at),
            (Function::Root(index), Some(value)) if index % 2 == 1 && value.is_negative() => {
                Ok(-self.constant_power(-value, 1, index, at)?)
            }
            (Function::Root(index), Some(value)) => self.constant_power(value, 1, index, at),
            (Function::Root(index), None) => self.root(operand, index, index % 2 == 1, 1, at),
            (Function::Power { numerator, index }, Some(value)) => self.constant_power(value, numerator, index, at),
            (Function::Power { numerator, index }, None) => {
                let power = self.root(operand, index, false, numerator.unsigned_abs() as u32, at)?;
                if numerator < 0 { self.inverse(power, at) } else { Ok(power) }
            }
            (Function::Absolute, Some(value)) => Ok(self.ring.constant(value.abs())),
            (Function::Absolute, None) => {
                let scale = operand.terms()[0].1.clone().abs();
                Ok(self.power_of(Helper::Absolute(operand.canonical()), 1, at)?.scaled(&scale))
            }
            (Function::Ratio(above, below), _) => {
                let angle = self.angle(&operand, at)?;
                let mut coordinate = |which| match which {
                    Circular::One => Ok(self.ring.one()),
                    Circular::Cosine => self.power_of(Helper::Cosine(angle.clone()), 1, at),
                    Circular::Sine => self.power_of(Helper::Sine(angle.clone()), 1, at),
                };
                let (above, below) = (coordinate(above)?, coordinate(below)?);
                Ok(above * self.inverse(below, at)?)
            }
        }
    }

    /// A power of the variable of `helper`.
    fn power_of(&mut self, helper: Helper, exponent: u32, at: usize) -> Parsed<Expanded> {
        let number = self.list.iter().position(|known| known.0 == helper).unwrap_or(self.list.len());
        if number == self.list.len() {
            self.degree = self.degree.saturating_mul(self.added_degree(&helper));
            if number == MAX_HELPERS {
                return exceed(at, "the limit is 1,000 different denominators, roots and angles");
            }
            if self.degree > MAX_DEGREE {
                return exceed(at, "the roots and absolute values raise the degree beyond the limit of 2^24");
            }
            self.list.push((helper, at));
        }
        Ok(self.ring.polynomial([(Monomial::power(self.first + number, exponent), 1.into())]))
    }

    /// The reduction makes the roots of one base powers of a single root, so that only their least common index counts.
    fn added_degree(&self, helper: &Helper) -> u64 {
        match helper {
            Helper::Root { base, index, is_signed } => {
                let common = self.list.iter().fold(Integer::from(1), |common, known| match &known.0 {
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
    fn inverse(&mut self, operand: Expanded, at: usize) -> Parsed<Expanded> {
        let monomials = operand.terms().iter().map(|term| term.0.clone());
        let common = monomials.reduce(|common, monomial| common.gcd(&monomial)).unwrap_or_default();
        let terms = operand.into_terms().into_iter().map(|(m, c)| (m.divide(&common).expect("a common divisor"), c));
        let (rest, mut product) = (self.ring.polynomial(terms), self.ring.one());
        for (variable, exponent) in common.powers() {
            product = self.power_of(Helper::Inverse(self.ring.variable(variable)), exponent, at)? * product;
        }
        if rest.as_constant().is_some() {
            Ok(product)
        } else {
            Ok(self.power_of(Helper::Inverse(rest), 1, at)? * product)
        }
    }

    fn root(&mut self, base: Expanded, index: u32, is_signed: bool, exponent: u32, at: usize) -> Parsed<Expanded> {
        self.power_of(Helper::Root { base, index, is_signed }, exponent, at)
    }

    /// `base^(numerator/index)`, as a rational multiple of a power of the simplest root.
    fn constant_power(
        &mut self,
        mut base: Rational,
        mut numerator: i64,
        mut index: u32,
        at: usize,
    ) -> Parsed<Expanded> {
        if base.is_negative() {
            let remedy = match index % 2 {
                0 => "for the imaginary unit, write I and add --imaginary I".to_owned(),
                _ => format!("for the real root, write root(…, {index})"),
            };
            return refuse(at, format!("the base of this root or fractional power is negative; {remedy}"));
        }
        if base.is_zero() {
            return if numerator < 0 { refuse(at, "division by zero") } else { Ok(self.ring.zero()) };
        }
        if base < 1 {
            (base, numerator) = (base.recip(), -numerator);
        }
        for divisor in 2..=MAX_ROOT_INDEX {
            while index.is_multiple_of(divisor) {
                let root = |part: &Integer| Some(part.clone().root_rem(Integer::new(), divisor)).filter(|r| r.1 == 0);
                let (Some(above), Some(below)) = (root(base.numer()), root(base.denom())) else { break };
                (base, index) = (Rational::from((above.0, below.0)), index / divisor);
            }
        }
        let (whole, rest) = (numerator.div_euclid(index.into()), numerator.rem_euclid(index.into()));
        let factor = base.clone().pow(i32::try_from(whole).expect("the estimate limits the exponent"));
        if rest == 0 {
            return Ok(self.ring.constant(factor));
        }
        Ok(self.root(self.ring.constant(base), index, false, rest as u32, at)?.scaled(&factor))
    }

    fn angle(&self, operand: &Expanded, at: usize) -> Parsed<Angle> {
        let mut angle = Angle::default();
        for (monomial, coefficient) in operand.terms() {
            match monomial.powers().collect::<Vec<_>>()[..] {
                [(variable, 1)] if variable == self.pi() => angle.half_turns = coefficient.clone(),
                [(variable, 1)] if variable < self.first && coefficient.is_integer() => {
                    angle.multiples.push((variable, coefficient.numer().to_i32().unwrap_or(i32::MAX)));
                }
                [(variable, 1)] if variable < self.first => {
                    let (name, parts) = (&self.ring.variables()[variable], coefficient.denom());
                    let remedy = format!("write {parts}*u for {name} everywhere, and multiply the answer by {parts}");
                    return refuse(at, format!("an angle takes only integer multiples of its unknowns: {remedy}"));
                }
                [] => {
                    let remedy =
                        "write degrees as 30° or 30*pi/180, or expand by the addition formula with decimal values";
                    return refuse(at, format!("a constant in an angle must be a rational multiple of pi: {remedy}"));
                }
                _ => {
                    let remedy =
                        "if this argument's unknowns can be found from it afterwards, name it as a new unknown";
                    return refuse(at, format!("an angle must be an integer combination of unknowns: {remedy}"));
                }
            }
        }
        if angle.multiples.iter().map(|(_, k)| u64::from(k.unsigned_abs())).sum::<u64>() > MAX_ANGLE_MULTIPLE {
            return exceed(at, "the coefficients of an angle add up to more than the limit of 1,000");
        }
        let known = self.list.iter().filter_map(|known| known.0.angle());
        let steps = known.fold(angle.half_turns.denom().clone(), |steps, other| steps.lcm(other.half_turns.denom()));
        if steps > MAX_PI_DENOMINATOR {
            return exceed(
                at,
                "the limit on the common denominator of the multiples of pi is 720; write decimal values",
            );
        }
        Ok(angle)
    }
}
