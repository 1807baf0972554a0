//! Hensel's lifting of a factorization from a prime to a power of it.

use zeroset_traits::{Context, Poly, Result, Ring};

use crate::{Bezout, IntegersModulo, Modulus, PrimeField, Univariate};

/// The monic factors of `f`, which is monic modulo `p^exponent`, above its monic coprime `factors` modulo `p`.
pub(super) fn lift(
    f: Univariate<IntegersModulo>,
    factors: &[Univariate<PrimeField>],
    exponent: u32,
    context: &Context,
) -> Result<Vec<Univariate<IntegersModulo>>> {
    if factors.len() == 1 {
        return Ok(vec![f]);
    }
    let field = *factors[0].ring();
    let (first, second) = factors.split_at(factors.len() / 2);
    let [g, h] = [first, second].map(|half| Univariate::product(field, half));
    let Bezout { left, right, .. } = g.extended_gcd(&h)?;
    let mut lifted = [g, h, left, right].map(|f| f.map(IntegersModulo::prime_power(&field, 1), |&c| c.into()));
    for halvings in (0..exponent.next_power_of_two().ilog2()).rev() {
        context.proceed()?;
        // Invariant, modulo the precision before: f = g · h and 1 = s · g + t · h.
        let ring = IntegersModulo::prime_power(&field, exponent.div_ceil(1 << halvings));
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
