//! Proof by exact substitution that a parametrization gives solutions.

use rug::Complete;
use zeroset_impls::{Integer, Integers, Rational, Sorting, Univariate, UnivariateRing};
use zeroset_traits::{Context, DensePoly, Poly, PolyExt, Result, RingExt};

use super::RationalParametrization;
use crate::algebra::roots::try_map;
use crate::problem::system::System;

/// `numerator(t) / (constant · w'(t)^power)`.
#[derive(Clone)]
struct Fraction {
    numerator: Univariate<Integers>,
    constant: Integer,
    power: u64,
}

/// A coefficient, and the variables and exponents that are still to be substituted.
type Term<'a> = (&'a [(usize, u32)], &'a Rational);

struct Substitution<'a> {
    coordinates: Vec<Fraction>,
    derivative: Univariate<Integers>,
    context: &'a Context,
}

impl RationalParametrization {
    /// Whether the roots of the eliminant give distinct points that all satisfy `system`. A `true` is a proof of
    /// that; it says nothing of multiplicities or of further solutions.
    pub fn certify(&self, system: &System, context: &Context) -> Result<bool> {
        let (eliminant, derivative) = (self.eliminant(), self.eliminant().derivative());
        if system.variables().len() != self.form().len() || eliminant.gcd(&derivative).degree() != Some(0) {
            return Ok(false);
        }
        if !system.characteristic().is_zero() {
            return Ok(false);
        }
        let primitive = eliminant.primitive_part();
        let vanishes = |value: Fraction| value.numerator.divide_exact(&primitive).is_some();
        let coordinate = |(v, c): &(Univariate<Integers>, Integer)| Fraction::new(v.clone(), c.clone(), 1);
        let coordinates = self.coordinates().iter().map(coordinate).collect();
        let mut substitution = Substitution { coordinates, derivative, context };

        let t = Fraction::new(Univariate::from_integers(Integers, &[0, 1]), 1.into(), 0);
        let weighted =
            substitution.coordinates.iter().zip(self.form()).map(|(x, weight)| x.scaled(&(-weight).complete()));
        if !vanishes(weighted.fold(t.clone(), |sum, term| substitution.add(sum, term))) {
            return Ok(false);
        }
        if let Some(index) = self.parameter_coordinate() {
            substitution.coordinates[index] = t;
        }
        let conditions =
            system.equations().iter().map(|f| (f, true)).chain(system.inequations().iter().map(|g| (g, false)));
        let conditions: Vec<_> = conditions.collect();
        context.report("certificate", 0, Some(conditions.len() as u64))?;
        let is_unit = |value: Fraction| value.numerator.gcd(&primitive).degree() == Some(0);
        let verdicts = try_map(conditions, eliminant.coefficients().len(), |(equation, must_vanish)| {
            let powers: Vec<Vec<_>> =
                equation.terms().iter().map(|(monomial, _)| monomial.powers().collect()).collect();
            let terms: Vec<_> = powers.iter().zip(equation.terms()).map(|(powers, (_, c))| (&powers[..], c)).collect();
            substitution.value(&terms).map(|value| if must_vanish { vanishes(value) } else { is_unit(value) })
        })?;
        Ok(verdicts.into_iter().all(|holds| holds))
    }
}

impl Fraction {
    fn new(numerator: Univariate<Integers>, constant: Integer, power: u64) -> Self {
        Self { numerator, constant, power }
    }

    fn zero() -> Self {
        Self::new(Univariate::new(Integers, Vec::new()), 1.into(), 0)
    }

    fn scaled(&self, factor: &Integer) -> Self {
        Self::new(self.numerator.clone().scaled(factor), self.constant.clone(), self.power)
    }

    /// `self · base^exponent`.
    fn times(self, base: &Self, exponent: u32) -> Self {
        let numerator = times_power(self.numerator, &base.numerator, exponent.into());
        let constant = self.constant * Integers.pow(&base.constant, u64::from(exponent));
        Self::new(numerator, constant, self.power + base.power * u64::from(exponent))
    }
}

fn times_power(f: Univariate<Integers>, base: &Univariate<Integers>, exponent: u64) -> Univariate<Integers> {
    if exponent == 0 || f.is_zero() { f } else { &f * &UnivariateRing::new(Integers).pow(base, exponent) }
}

impl Substitution<'_> {
    fn add(&self, a: Fraction, b: Fraction) -> Fraction {
        let (power, constant) = (a.power.max(b.power), a.constant.lcm_ref(&b.constant).complete());
        let [a, b] = [a, b].map(|part| {
            let scaled = part.numerator.scaled(&constant.div_exact_ref(&part.constant).complete());
            times_power(scaled, &self.derivative, power - part.power)
        });
        Fraction::new(&a + &b, constant, power)
    }

    /// The sum of lexicographically decreasing `terms`, by Horner's rule in each variable: a quadric in `n` variables
    /// takes about `n` long products.
    fn value(&self, terms: &[Term]) -> Result<Fraction> {
        let mut parts = Vec::new();
        for group in terms.chunk_by(|a, b| a.0.first().map(|power| power.0) == b.0.first().map(|power| power.0)) {
            let (powers, coefficient) = group[0];
            let Some(&(variable, mut reached)) = powers.first() else {
                let numerator = Univariate::new(Integers, vec![coefficient.numer().clone()]);
                parts.push(Fraction::new(numerator, coefficient.denom().clone(), 0));
                continue;
            };
            let (x, mut sum) = (&self.coordinates[variable], Fraction::zero());
            for level in group.chunk_by(|a, b| a.0[0] == b.0[0]) {
                self.context.proceed()?;
                let exponent = level[0].0[0].1;
                let rest: Vec<_> = level.iter().map(|&(powers, c)| (&powers[1..], c)).collect();
                sum = self.add(sum.times(x, reached - exponent), self.value(&rest)?);
                reached = exponent;
            }
            parts.push(sum.times(x, reached));
        }
        // In this order the sum is multiplied by each power of the derivative only once.
        parts.order_by_key(|part| part.power);
        Ok(parts.into_iter().reduce(|sum, part| self.add(sum, part)).unwrap_or_else(Fraction::zero))
    }
}
