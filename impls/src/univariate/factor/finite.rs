//! Factorization over a finite field: Kaltofen and Shoup's baby and giant steps, then Cantor and Zassenhaus's splitting.

use rand::rngs::Xoshiro256PlusPlus;
use rand::{Rng, SeedableRng};
use zeroset_traits::{Context, DensePoly, FiniteField, Poly, Result, Ring};

use crate::sorting::Sorting;
use crate::{Integers, Modulus, Univariate, UnivariateRing};

/// A monic square-free polynomial as the products of its irreducible factors of each degree.
pub(super) struct DistinctDegrees<F: Ring> {
    /// Each product, with the degree of its factors.
    parts: Vec<(Univariate<F>, usize)>,
    /// `x^q` modulo the polynomial.
    frobenius: Univariate<F>,
}

impl<F: FiniteField> DistinctDegrees<F> {
    pub(super) fn new(f: &Univariate<F>, context: &Context) -> Result<Self> {
        let degree = |f: &Univariate<F>| f.degree().unwrap_or(0);
        let (mut modulus, x) = (Modulus::new(f)?, UnivariateRing::new(f.ring().clone()).variable());
        let frobenius = modulus.pow(&x, f.ring().cardinality());
        let stride = (degree(f) / 2).isqrt().max(1);
        let (mut babies, mut giant) = (vec![x], frobenius.clone());
        let baby_step = modulus.substitution(&frobenius, stride);
        while babies.len() < stride {
            context.proceed()?;
            babies.push(giant.clone());
            giant = baby_step.apply(&giant);
        }
        let giant_step = modulus.substitution(&giant, stride);
        let (mut rest, mut parts, mut reached) = (f.clone(), Vec::new(), 0);
        // A factor of degree d divides x^(q^i) - x^(q^j) when d divides i - j.
        while degree(&rest) >= 2 * (reached + 1) {
            context.proceed()?;
            let differences: Vec<_> = babies.iter().rev().map(|baby| modulus.reduce(&giant - baby)).collect();
            let product =
                differences[1..].iter().fold(differences[0].clone(), |product, next| modulus.mul(&product, next));
            let mut found = rest.gcd(&product);
            if degree(&found) > 0 {
                rest = rest.without(&found);
                modulus = Modulus::new(&rest)?;
            }
            for (difference, size) in differences.iter().zip(reached + 1..) {
                if degree(&found) > 0 {
                    let part = found.gcd(difference);
                    found = found.without(&part);
                    parts.push((part, size));
                }
            }
            reached += stride;
            giant = giant_step.apply(&giant);
        }
        parts.push((rest.clone(), degree(&rest)));
        parts.retain(|(part, _)| degree(part) > 0);
        Ok(Self { parts, frobenius })
    }

    /// The degree of each irreducible factor.
    pub(super) fn degrees(&self) -> impl Iterator<Item = usize> {
        self.parts.iter().flat_map(|(part, size)| std::iter::repeat_n(*size, (part.coefficients().len() - 1) / size))
    }

    pub(super) fn factors(self, context: &Context) -> Result<Vec<Univariate<F>>> {
        let mut factors = Vec::new();
        for (part, size) in self.parts {
            context.proceed()?;
            factors.extend(part.equal_degree_factors(size, &self.frobenius, context.seed()));
        }
        Ok(factors)
    }
}

impl<F: FiniteField> Univariate<F> {
    /// The monic irreducible factors with their multiplicities, by rising degree; none for a constant.
    ///
    /// ```
    /// use zeroset_impls::{PrimeField, Univariate};
    /// use zeroset_traits::Context;
    ///
    /// let factors = Univariate::from_integers(PrimeField::new(2)?, &[1, 0, 0, 1]).factors(&Context::default())?;
    /// assert_eq!([factors[0].0.to_string(), factors[1].0.to_string()], ["x+1", "x^2+x+1"]);
    /// # Ok::<(), zeroset_traits::Error>(())
    /// ```
    #[inline(never)]
    pub fn factors(&self, context: &Context) -> Result<Vec<(Self, usize)>> {
        let mut factors = Vec::new();
        for (part, multiplicity) in self.square_free_factors() {
            factors
                .extend(DistinctDegrees::new(&part, context)?.factors(context)?.into_iter().map(|f| (f, multiplicity)));
        }
        factors.order_by_key(|(f, multiplicity)| (f.degree(), *multiplicity));
        Ok(factors)
    }

    /// The factors of a monic product of distinct irreducible polynomials of this degree, modulo which `x^q = frobenius`.
    pub(super) fn equal_degree_factors(self, degree: usize, frobenius: &Self, seed: u64) -> Vec<Self> {
        let mut generator = Xoshiro256PlusPlus::seed_from_u64(seed);
        let (mut factors, mut pending) = (Vec::new(), vec![self]);
        while let Some(f) = pending.pop() {
            match f.degree() {
                None | Some(0) => {}
                Some(total) if total == degree => factors.push(f),
                Some(_) => {
                    let part = f.gcd(&f.splitter(degree, frobenius, &mut generator));
                    pending.extend([f.without(&part), part]);
                }
            }
        }
        factors
    }

    /// A random polynomial that about half of the factors divide.
    fn splitter(&self, degree: usize, frobenius: &Self, generator: &mut impl Rng) -> Self {
        let field = self.ring();
        let modulus = Modulus::new(self).expect("a monic polynomial");
        // Polynomials of degree below 2d take every pair of values modulo two factors.
        let random = self.with((0..2 * degree).map(|_| field.random(&mut || generator.next_u64())).collect());
        // With power = x^(q^k), the trace sums the first k conjugates. It ends as a constant modulo each factor.
        let (mut trace, mut power) = (random.clone(), frobenius.clone());
        for bit in (0..degree.ilog2()).rev() {
            let double = modulus.substitution(&power, 2);
            (trace, power) = (double.apply(&trace) + trace, double.apply(&power));
            if degree >> bit & 1 == 1 {
                let next = modulus.substitution(frobenius, 2);
                (trace, power) = (next.apply(&trace) + &random, next.apply(&power));
            }
        }
        let order = Integers.natural(&field.cardinality());
        if order.is_odd() {
            return modulus.pow(&trace, Integers::magnitude(&(order >> 1))) - self.with(vec![field.one()]);
        }
        // On down to GF(2).
        (2..order.significant_bits()).fold(trace.clone(), |sum, _| modulus.mul(&sum, &sum) + &trace)
    }
}
