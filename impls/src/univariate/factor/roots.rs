//! The roots of a polynomial in its finite field of `q` elements.
//!
//! The GCD with `x^q - x` is the product of the linear factors. Rabin's method splits that in two by whether `x + a`
//! is a square at each root, which takes a power with an exponent as long as `q`. Where `2^k` divides `q - 1`, as for
//! the primes of transforms and of proof systems, the one power `(x + a)^((q - 1) / 2^k)` is a `2^k`-th root of unity
//! at each root, and its squares split `k` times. See Moenck, "On the efficiency of algorithms for polynomial
//! factoring" (1977).

use rand::rngs::Xoshiro256PlusPlus;
use rand::{Rng, SeedableRng};
use zeroset_traits::{DensePoly, FiniteField, Poly, Ring, RingExt};

use crate::{Integers, Modulus, Univariate, UnivariateRing};

/// The splittings beyond `log2` of the degree that one power gives. With these, about one root in eight needs another.
const SPARE_LEVELS: u32 = 3;

impl<F: FiniteField> Univariate<F> {
    /// The distinct roots in the field, in an order that depends on `seed`; none for the zero polynomial.
    #[inline(never)]
    pub fn roots(&self, seed: u64) -> Vec<F::Element> {
        let Ok(modulus) = Modulus::new(self) else { return Vec::new() };
        let field = self.ring();
        let x = UnivariateRing::new(field.clone()).variable();
        let split = match self.degree() {
            Some(1) => modulus.polynomial().clone(),
            _ => self.gcd(&(modulus.pow(&x, field.cardinality()) - &x)),
        };
        let is_odd = field.cardinality().bit(0);
        let factors = if is_odd { split.linear_factors(seed) } else { split.equal_degree_factors(1, &x, seed) };
        factors.iter().map(|linear| field.neg(&linear.coefficients()[0])).collect()
    }

    /// The factors of a monic product of distinct linear polynomials, over a field of odd size.
    fn linear_factors(self, seed: u64) -> Vec<Self> {
        let (field, degree) = (self.ring().clone(), self.degree().unwrap_or(0));
        if degree <= 1 {
            return vec![self; degree];
        }
        let mut generator = Xoshiro256PlusPlus::seed_from_u64(seed);
        let mut random = || field.random(&mut || generator.next_u64());
        let units = Integers.natural(&field.cardinality()) - 1_u32;
        let levels = units.find_one(0).unwrap_or(0).min(degree.ilog2() + SPARE_LEVELS);
        let (exponent, half_turn) = (Integers::magnitude(&(units >> levels)), 1_u64 << (levels - 1));
        let unity = loop {
            let candidate = field.pow(&random(), exponent.clone());
            if field.pow(&candidate, half_turn) == field.integer(-1) {
                break candidate;
            }
        };
        // A factor, a power modulo it, and `level` and `turn` with power^(2^level) = unity^turn at its roots.
        let (mut factors, mut pending) = (Vec::new(), vec![(self.clone(), self, 0, 0)]);
        while let Some((f, power, level, turn)) = pending.pop() {
            if f.degree() <= Some(1) {
                factors.extend((f.degree() == Some(1)).then_some(f));
                continue;
            }
            let modulus = Modulus::new(&f).expect("a monic polynomial");
            if level == 0 {
                let power = modulus.pow(&f.with(vec![random(), field.one()]), exponent.clone());
                pending.push((f, power, levels, 0));
                continue;
            }
            // The power before the last squaring is one of the two square roots of unity^turn.
            let power = modulus.reduce(power);
            let before = (1..level).fold(power.clone(), |power, _| modulus.mul(&power, &power));
            let part = f.gcd(&(before - f.with(vec![field.pow(&unity, turn / 2)])));
            pending.push((f.without(&part), power.clone(), level - 1, turn / 2 + half_turn));
            pending.push((part, power, level - 1, turn / 2));
        }
        factors
    }
}
