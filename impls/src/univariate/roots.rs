//! Roots in a finite field, by Cantor and Zassenhaus's splitting.

use rand::rngs::Xoshiro256PlusPlus;
use rand::{Rng, SeedableRng};
use zeroset_traits::{DensePoly, FiniteField, Poly, Ring, RingExt};

use super::{Modulus, Univariate, UnivariateRing};
use crate::Integers;

impl<F: FiniteField> Univariate<F> {
    /// The distinct roots in the field, in an order that depends on `seed`; none for the zero polynomial.
    pub fn roots(&self, seed: u64) -> Vec<F::Element> {
        let Ok(modulus) = Modulus::new(self) else { return Vec::new() };
        let field = self.ring();
        let split = if self.degree() == Some(1) {
            modulus.polynomial().clone()
        } else {
            let x = UnivariateRing::new(field.clone()).variable();
            self.gcd(&(modulus.pow(&x, field.cardinality()) - x))
        };
        let factors = split.equal_degree_factors(1, &mut Xoshiro256PlusPlus::seed_from_u64(seed));
        factors.iter().map(|linear| field.neg(&linear.coefficients()[0])).collect()
    }

    /// The factors of a monic product of distinct irreducible polynomials of this degree.
    pub(super) fn equal_degree_factors(self, degree: usize, generator: &mut impl Rng) -> Vec<Self> {
        let (mut factors, mut pending) = (Vec::new(), vec![self]);
        while let Some(f) = pending.pop() {
            match f.degree() {
                None | Some(0) => {}
                Some(total) if total == degree => factors.push(f),
                Some(_) => {
                    let part = f.gcd(&f.splitter(degree, generator));
                    pending.extend([f.without(&part), part]);
                }
            }
        }
        factors
    }

    /// A random polynomial that about half of the factors divide.
    fn splitter(&self, degree: usize, generator: &mut impl Rng) -> Self {
        let field = self.ring();
        let modulus = Modulus::new(self).expect("a monic polynomial");
        // Polynomials of degree below 2d take every pair of values modulo two factors.
        let random = self.with((0..2 * degree).map(|_| field.random(&mut || generator.next_u64())).collect());
        let order = Integers.pow(&Integers.natural(&field.cardinality()), degree as u64);
        if order.is_odd() {
            return modulus.pow(&random, Integers::magnitude(&(order >> 1))) - self.with(vec![field.one()]);
        }
        // The trace down to GF(2).
        (2..order.significant_bits()).fold(random.clone(), |trace, _| modulus.mul(&trace, &trace) + &random)
    }
}
