//! Hensel's lifting of a factorization from a prime to a power of it.

use std::sync::Arc;

use rug::ops::{Pow, RemRounding};
use rug::{Complete, Integer};
use zeroset_traits::{Context, Natural, NotInvertible, Poly, Result, Ring};

use crate::{Bezout, Integers, Modulus, PrimeField, Univariate};

/// The integers modulo a power of a prime, as the residues from zero.
#[derive(Clone, Debug, PartialEq)]
pub(super) struct PrimePower(Arc<Integer>);

impl PrimePower {
    pub(super) fn new(field: &PrimeField, exponent: u32) -> Self {
        Self(Arc::new(Integer::from(field.modulus()).pow(exponent)))
    }

    pub(super) fn modulus(&self) -> &Integer {
        &self.0
    }

    pub(super) fn image<R: Ring<Element = Integer>>(&self, f: &Univariate<R>) -> Univariate<Self> {
        f.map(self.clone(), |c| self.reduce(c.clone()))
    }

    /// The representative of least magnitude.
    pub(super) fn signed(&self, a: &Integer) -> Integer {
        let negative = (a - self.modulus()).complete();
        if negative.cmp_abs(a).is_lt() { negative } else { a.clone() }
    }

    fn reduce(&self, value: Integer) -> Integer {
        value.rem_euc(self.modulus())
    }
}

impl Ring for PrimePower {
    type Element = Integer;

    fn integer(&self, value: i64) -> Integer {
        self.reduce(value.into())
    }

    fn characteristic(&self) -> Natural {
        Integers::magnitude(self.modulus())
    }

    fn is_zero(&self, a: &Integer) -> bool {
        a.is_zero()
    }

    fn add(&self, a: &Integer, b: &Integer) -> Integer {
        self.reduce((a + b).into())
    }

    fn neg(&self, a: &Integer) -> Integer {
        self.reduce((-a).into())
    }

    fn mul(&self, a: &Integer, b: &Integer) -> Integer {
        self.reduce((a * b).into())
    }

    fn invert(&self, a: &Integer) -> Result<Integer, NotInvertible<Integer>> {
        a.clone()
            .invert(self.modulus())
            .map_err(|a| if a.is_zero() { NotInvertible::Zero } else { NotInvertible::NotUnit })
    }

    fn polynomial_product(&self, a: &[Integer], b: &[Integer]) -> Vec<Integer> {
        Integers.polynomial_product(a, b).into_iter().map(|c| self.reduce(c)).collect()
    }

    fn fast_product_length(&self) -> usize {
        16
    }
}

/// The monic factors of `f`, which is monic modulo `p^exponent`, above its monic coprime `factors` modulo `p`.
pub(super) fn lift(
    f: Univariate<PrimePower>,
    factors: &[Univariate<PrimeField>],
    exponent: u32,
    context: &Context,
) -> Result<Vec<Univariate<PrimePower>>> {
    if factors.len() == 1 {
        return Ok(vec![f]);
    }
    let field = *factors[0].ring();
    let (first, second) = factors.split_at(factors.len() / 2);
    let [g, h] = [first, second].map(|half| Univariate::product(field, half));
    let Bezout { left, right, .. } = g.extended_gcd(&h)?;
    let mut lifted = [g, h, left, right].map(|f| f.map(PrimePower::new(&field, 1), |&c| c.into()));
    for halvings in (0..exponent.next_power_of_two().ilog2()).rev() {
        context.proceed()?;
        // Invariant, modulo the precision before: f = g · h and 1 = s · g + t · h.
        let ring = PrimePower::new(&field, exponent.div_ceil(1 << halvings));
        let [g, h, s, t] = lifted.map(|f| ring.image(&f));
        let (by_g, by_h) = (Modulus::new(&g)?, Modulus::new(&h)?);
        let corrections =
            |error: Univariate<_>| (by_g.mul(&by_g.reduce(error.clone()), &t), by_h.mul(&by_h.reduce(error), &s));
        let (for_g, for_h) = corrections(ring.image(&f) - &g * &h);
        let (g, h) = (g + for_g, h + for_h);
        lifted = if halvings == 0 {
            [g, h, s, t]
        } else {
            let (for_t, for_s) = corrections(g.with(vec![ring.one()]) - &s * &g - &t * &h);
            [g, h, s + for_s, t + for_t]
        };
    }
    let [g, h, ..] = lifted;
    Ok([lift(g, first, exponent, context)?, lift(h, second, exponent, context)?].concat())
}
