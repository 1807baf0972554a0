//! Factorization over the integers: modulo a prime, lifted, and recombined.

use rug::{Complete, Integer};
use zeroset_traits::{Context, DensePoly, Error, Poly, Result, Ring};

use super::finite::DistinctDegrees;
use super::hensel::lift;
use super::knapsack::Knapsack;
use crate::IntegersModulo;
use crate::sorting::Sorting;
use crate::{Integers, PrimeField, Rationals, Univariate};

/// The most primes whose factor degrees are compared before one is lifted.
const TRIALS: usize = 7;

impl Univariate<Integers> {
    /// The primitive irreducible factors with their multiplicities, by rising degree; none for a constant.
    /// Leading coefficients are positive, and the result is proved.
    ///
    /// ```
    /// use zeroset_impls::{Integers, Univariate};
    /// use zeroset_traits::Context;
    ///
    /// let factors = Univariate::from_integers(Integers, &[2, -4, -1, 2]).factors(&Context::default())?;
    /// assert_eq!([factors[0].0.to_string(), factors[1].0.to_string()], ["2*x-1", "x^2-2"]);
    /// # Ok::<(), zeroset_traits::Error>(())
    /// ```
    pub fn factors(&self, context: &Context) -> Result<Vec<(Self, usize)>> {
        let mut factors = Vec::new();
        for (mut part, multiplicity) in self.square_free_factors() {
            if part.coefficients()[0].is_zero() {
                part = part.with(part.coefficients()[1..].to_vec());
                factors.push((Self::from_integers(Integers, &[0, 1]), multiplicity));
            }
            factors.extend(part.irreducible_factors(context)?.into_iter().map(|f| (f, multiplicity)));
        }
        factors.order_by(|(a, _), (b, _)| {
            a.degree().cmp(&b.degree()).then_with(|| a.coefficients().iter().rev().cmp(b.coefficients().iter().rev()))
        });
        Ok(factors)
    }

    /// For a primitive square-free polynomial that `x` does not divide.
    fn irreducible_factors(mut self, context: &Context) -> Result<Vec<Self>> {
        let mut found = Vec::new();
        let mut images = self.modular_factors(context)?;
        for round in 0.. {
            if images.len() <= 1 {
                break;
            }
            let field = *images[0].ring();
            let start = self.coefficients()[self.coefficients().len() - 1].significant_bits() + 3 * images.len() as u32;
            let exponent = (start / 30 + 3) << round;
            let ring = IntegersModulo::prime_power(&field, exponent);
            let mut lifted = lift(ring.image(&self).monic()?, &images, exponent, context)?;
            for index in (0..lifted.len()).rev() {
                if let Some((factor, rest)) = self.split_off(&lifted[index..=index]) {
                    found.push(factor);
                    self = rest;
                    lifted.remove(index);
                    images.remove(index);
                }
            }
            if images.len() > 1
                && let Some(factors) = self.recombine(&lifted, round, context)?
            {
                return Ok([found, factors].concat());
            }
        }
        found.extend((self.degree() > Some(0)).then_some(self));
        Ok(found)
    }

    /// The factors modulo a prime that gives few; none if the degrees modulo several primes admit no proper factor.
    fn modular_factors(&self, context: &Context) -> Result<Vec<Univariate<PrimeField>>> {
        let degree = self.degree().unwrap_or(0);
        // Bit d tells whether a factor of degree d is possible.
        let mut possible = ((Integer::ONE << degree).complete() - 1u32) & !Integer::from(1);
        let mut best: Option<DistinctDegrees<_>> = None;
        let image = |field: PrimeField| self.map(field, |c| field.residue(c)).monic().ok();
        let is_faithful = |f: &Univariate<_>| f.degree() == self.degree() && f.gcd(&f.derivative()).degree() == Some(0);
        // Enough roots of unity for the transforms, and not so many that every `x^(2^k) + 1` splits.
        let primes = (1 << 17..1 << 18).rev().filter_map(|c: u32| PrimeField::if_prime(c << 12 | 1));
        for image in primes.chain(PrimeField::fourier_primes()).filter_map(image).filter(is_faithful).take(TRIALS) {
            if possible.is_zero() {
                break;
            }
            let pattern = DistinctDegrees::new(&image, context)?;
            possible &= pattern.degrees().fold(Integer::from(1), |sums, size| (&sums << size).complete() | sums);
            best = best.into_iter().chain([pattern]).min_by_key(|pattern| pattern.degrees().count());
        }
        if possible.is_zero() {
            return Ok(Vec::new());
        }
        best.ok_or_else(|| Error::limit("every word-size prime divides the discriminant"))?.factors(context)
    }

    /// The factor that is the product of `lifted`, and its cofactor, if there is one and the precision shows it.
    fn split_off(&self, lifted: &[Univariate<IntegersModulo>]) -> Option<(Self, Self)> {
        let (ring, leading) = (lifted[0].ring(), self.leading_coefficient()?);
        let constant = lifted.iter().fold(leading.clone(), |product, f| ring.mul(&product, &f.coefficient(0)));
        if !(leading * &self.coefficients()[0]).complete().is_divisible(&ring.signed(&constant)) {
            return None;
        }
        let product = Univariate::product(ring.clone(), lifted).scaled(leading);
        let factor = product.map(Integers, |c| ring.signed(c)).primitive_part();
        Some((factor.clone(), self.divide_exact(&factor)?))
    }

    /// The irreducible factors, or `None` if the precision is too low.
    fn recombine(
        &self,
        lifted: &[Univariate<IntegersModulo>],
        round: u32,
        context: &Context,
    ) -> Result<Option<Vec<Self>>> {
        let mut knapsack = Knapsack::new(self, lifted, round)?;
        // Every true factor is a union of groups, so groups that are factors are irreducible.
        while let Some(mut groups) = knapsack.next_partition(context)? {
            groups.order_by_key(|group| group.iter().map(|f| f.coefficients().len() - 1).sum::<usize>());
            let split = groups[..groups.len() - 1].iter().try_fold(vec![self.clone()], |mut factors, group| {
                let (factor, rest) = factors.pop()?.split_off(group)?;
                factors.extend([factor, rest]);
                Some(factors)
            });
            if split.is_some() {
                return Ok(split);
            }
        }
        Ok(None)
    }
}

impl Univariate<Rationals> {
    /// The monic irreducible factors with their multiplicities, by rising degree; none for a constant.
    pub fn factors(&self, context: &Context) -> Result<Vec<(Self, usize)>> {
        let factors = self.integer_multiple().factors(context)?;
        Ok(factors.into_iter().map(|(factor, multiplicity)| (factor.monic_rational(), multiplicity)).collect())
    }
}
