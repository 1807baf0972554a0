//! Factorization into irreducible polynomials.

mod finite;
mod hensel;
mod integers;
mod knapsack;
mod lattice;
mod roots;

#[cfg(test)]
mod tests {
    use zeroset_traits::{Context, DensePoly, Poly, Ring, RingExt};

    use crate::univariate::tests::{product, random};
    use crate::{Integers, PrimeField, Rationals, Univariate, UnivariateRing};

    fn degrees<R: Ring>(factors: &[(Univariate<R>, usize)]) -> Vec<usize> {
        factors.iter().map(|(f, _)| f.degree().unwrap()).collect()
    }

    fn checked_degrees(f: &Univariate<Integers>) -> Vec<usize> {
        let factors = f.factors(&Context::default()).unwrap();
        assert_eq!(product(&factors), f.primitive_part());
        degrees(&factors)
    }

    #[test]
    fn field_polynomials_split_into_all_irreducible_ones() {
        // Gauss's count of the irreducible polynomials of each degree that divides k.
        for (p, k, counts) in [(2, 8, &[(1, 2), (2, 1), (4, 3), (8, 30)][..]), (3, 4, &[(1, 3), (2, 3), (4, 18)])] {
            let field = PrimeField::new(p).unwrap();
            let f = Univariate::monomial(field, 1, p.pow(k) as usize) - Univariate::monomial(field, 1, 1);
            let factors = f.factors(&Context::default()).unwrap();
            assert_eq!(product(&factors), f);
            assert_eq!(degrees(&factors), counts.iter().flat_map(|&(d, count)| vec![d; count]).collect::<Vec<_>>());
        }
    }

    #[test]
    fn random_factors_modulo_a_prime_are_irreducible() {
        let field = PrimeField::new(1_073_741_827).unwrap();
        let f = product(&[(random(&field, 150, 1, 1), 1), (random(&field, 20, 1, 2), 3)]);
        let factors = f.factors(&Context::default()).unwrap();
        assert_eq!(product(&factors), f);
        let x = UnivariateRing::new(field).variable();
        for (factor, _) in factors {
            let (modulus, mut power) = (crate::Modulus::new(&factor).unwrap(), x.clone());
            for _ in 0..factor.degree().unwrap() / 2 {
                power = modulus.pow(&power, field.characteristic());
                assert_eq!(factor.gcd(&(&power - &x)).degree(), Some(0));
            }
        }
    }

    #[test]
    fn integer_factors_are_those_built_in() {
        let dense = |degree: usize, seed| random(&Integers, degree + 1, 2, seed).derivative().primitive_part();
        let linear = |c: &[i64]| Univariate::from_integers(Integers, c);
        let factors =
            [(linear(&[0, 1]), 2), (linear(&[-7, 3]), 5), (dense(9, 1), 1), (dense(30, 2), 1), (dense(41, 3), 2)];
        assert_eq!(product(&factors).scaled(&(-6).into()).factors(&Context::default()).unwrap(), factors);
        assert_eq!(checked_degrees(&product(&(1..=60).map(|k| (linear(&[-k, 1]), 1)).collect::<Vec<_>>())), [1; 60]);
        let cyclotomic = Univariate::monomial(Integers, 1.into(), 60) - linear(&[1]);
        assert_eq!(checked_degrees(&cyclotomic), [1, 1, 2, 2, 2, 4, 4, 4, 8, 8, 8, 16]);
        let halves = Univariate::from_integers(Rationals, &[-1, 0, 4]).factors(&Context::default()).unwrap();
        assert_eq!(halves.iter().map(|(f, _)| f.to_string()).collect::<Vec<_>>(), ["x-1/2", "x+1/2"]);
    }

    /// The polynomial of the sums `±√p ± √q ± …`, whose factors modulo any prime have degree one or two.
    fn swinnerton_dyer(primes: &[i64]) -> Univariate<Integers> {
        let ring = UnivariateRing::new(Integers);
        primes.iter().fold(ring.variable(), |f, &p| {
            let (x, p) = (ring.variable(), ring.integer(p));
            let horner = |(a, b): (Univariate<_>, Univariate<_>), c: &crate::Integer| {
                (&a * &x + &b * &p + ring.constant(c.clone()), a + &b * &x)
            };
            let (a, b) = f.coefficients().iter().rev().fold((ring.zero(), ring.zero()), horner);
            ring.pow(&a, 2) - ring.pow(&b, 2) * p
        })
    }

    #[test]
    fn many_modular_factors_recombine() {
        assert_eq!(checked_degrees(&swinnerton_dyer(&[2, 3, 5, 7, 11, 13])), [64]);
        let f = swinnerton_dyer(&[2, 3, 5, 7]) * swinnerton_dyer(&[3, 5, 11, 13, 17]) * swinnerton_dyer(&[2, 7]);
        assert_eq!(checked_degrees(&f), [4, 16, 32]);
    }
}
