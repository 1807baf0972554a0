use rand::rngs::Xoshiro256PlusPlus;
use rand::{Rng, SeedableRng};
use zeroset_traits::{DensePoly, Poly, PolyExt, Ring, RingExt, generic, laws};

use super::*;
use crate::{Integers, PrimeField};

const PRIMES: [u32; 6] = [2, 3, 65521, 998_244_353, 1_073_741_827, 2_147_483_647];

fn fields() -> impl Iterator<Item = PrimeField> {
    PRIMES.into_iter().map(|p| PrimeField::new(p).unwrap())
}

/// A monic polynomial with random coefficients of about `64 · words` bits.
pub(crate) fn random<R: Ring>(ring: &R, degree: usize, words: usize, seed: u64) -> Univariate<R> {
    let mut generator = Xoshiro256PlusPlus::seed_from_u64(seed);
    let mut coefficient =
        |_| (0..words).fold(ring.one(), |c, _| ring.mul(&c, &ring.integer(generator.next_u64() as i64)));
    Univariate::new(ring.clone(), (0..degree).map(&mut coefficient).chain([ring.one()]).collect())
}

#[test]
fn division_restores_the_dividend() {
    for field in fields() {
        for (m, n) in [(0, 0), (3, 5), (9, 0), (40, 7), (900, 400), (3000, 300)] {
            let (a, b) = (random(&field, m, 1, 1), random(&field, n, 1, 2).scaled(&field.integer(-1)));
            let (quotient, remainder) = a.div_rem(&b).unwrap();
            assert!(remainder.degree() < b.degree());
            assert_eq!(&quotient * &b + &remainder, a);
            let reciprocal = generic::reciprocal(&field, b.coefficients(), 5).unwrap();
            let (q, r) =
                generic::div_rem_by_reciprocal(&field, a.coefficients().to_vec(), b.coefficients(), &reciprocal);
            assert_eq!((a.with(q), a.with(r)), (quotient, remainder.clone()));
            assert_eq!(Modulus::new(&b).unwrap().reduce(a), remainder);
        }
    }
}

#[test]
fn pseudo_division_restores_a_multiple() {
    for (m, n) in [(2, 4), (4, 4), (9, 3), (3, 0)] {
        let (a, b) = (random(&Integers, m, 1, 1), random(&Integers, n, 1, 2).scaled(&6.into()));
        let (quotient, remainder) = a.pseudo_div_rem(&b).unwrap();
        assert!(remainder.degree() < b.degree());
        assert_eq!(quotient * b + remainder, a.scaled(&Integers.pow(&6.into(), (m + 1).saturating_sub(n) as u64)));
    }
}

#[test]
fn half_gcd_agrees_with_euclid() {
    for field in fields() {
        for (m, n, length) in [(30, 29, 0), (30, 30, 11), (20, 45, 3), (64, 50, 32), (9, 8, 7), (1500, 1499, 200)] {
            let [a, b] = [(m, 1), (n, 2)].map(|(degree, seed)| random(&field, degree, 1, seed).into_coefficients());
            let expected = generic::classical_remainders(&field, &a, &b, length);
            assert_eq!(generic::recursive_remainders(&field, &a, &b, length), expected);
            assert_eq!(field.polynomial_remainders(&a, &b, length), expected);
        }
    }
}

#[test]
fn gcds_hold_the_common_factor() {
    for field in fields() {
        for size in [1, 20, 700] {
            let common = random(&field, size, 1, 3);
            let (a, b) = (random(&field, 2 * size, 1, 1) * &common, random(&field, size + 3, 1, 2) * &common);
            let Bezout { gcd, left, right } = a.extended_gcd(&b).unwrap();
            assert_eq!((&a.gcd(&b), &(left * &a + right * &b)), (&gcd, &gcd));
            assert!(gcd.divide_exact(&common).is_some() && a.inverse_modulo(&b).is_err());
            let (a, b) = (a.without(&gcd), b.without(&gcd));
            assert!((a.inverse_modulo(&b).unwrap() * &a - a.with(vec![1])).rem(&b).unwrap().is_zero());
        }
    }
    let common = random(&Integers, 40, 9, 3).derivative();
    let (a, b) = (random(&Integers, 7, 2, 1).derivative() * &common, random(&Integers, 5, 1, 2) * &common);
    assert_eq!(a.gcd(&b).coefficients(), generic::polynomial_gcd(&Integers, a.coefficients(), b.coefficients()));
    assert_eq!(a.gcd(&b), common);
}

#[test]
fn polynomials_form_a_gcd_domain() {
    let samples =
        [&[][..], &[-2], &[2, 2], &[-1, 0, 1], &[3, -6, 0, -9]].map(|c| Univariate::from_integers(Integers, c));
    laws::gcd_domain(&UnivariateRing::new(Integers), &samples).unwrap();
}

#[test]
fn recurrences_are_recovered() {
    for field in fields() {
        for degree in [0, 1, 6, 600] {
            let expected = random(&field, degree, 1, 5);
            let mut sequence: Vec<_> = (0..degree).map(|index| u32::from(index + 1 == degree)).collect();
            for start in 0..degree + 3 {
                assert!(start != degree || Univariate::minimal_polynomial(field, &sequence) == expected);
                sequence.push(field.neg(&field.dot(&sequence[start..], expected.coefficients())));
            }
            assert_eq!(Univariate::minimal_polynomial(field, &sequence), expected);
        }
        assert_eq!(Univariate::minimal_polynomial(field, &[0, 0, 0, 1]).degree(), Some(4));
        assert_eq!(Univariate::minimal_polynomial(field, &[1, 0, 0, 0]).coefficients(), [0, 1]);
    }
}

pub(crate) fn product<R: Ring>(factors: &[(Univariate<R>, usize)]) -> Univariate<R> {
    let ring = UnivariateRing::new(factors[0].0.ring().clone());
    factors.iter().fold(ring.one(), |product, (f, multiplicity)| product * ring.pow(f, *multiplicity as u64))
}

#[test]
fn square_free_factors_come_apart() {
    let shape = [(&[0, 1][..], 1), (&[1, 1], 6), (&[1, 1, 0, 0, 1, 1, 1], 7)];
    let factors = shape.map(|(c, multiplicity)| (Univariate::from_integers(Integers, c), multiplicity));
    assert_eq!(product(&factors).scaled(&(-4).into()).square_free_factors(), factors);
    for field in fields() {
        let factors = shape.map(|(c, multiplicity)| (Univariate::from_integers(field, c), multiplicity));
        assert_eq!(product(&factors).square_free_factors(), factors);
    }
}

#[test]
fn roots_are_those_built_in() {
    for field in fields() {
        let mut roots: Vec<_> = (0..40).map(|k| field.integer(k * k * k - 5)).collect();
        let f = product(&roots.iter().map(|r| (Univariate::new(field, vec![field.neg(r), 1]), 2)).collect::<Vec<_>>());
        let mut found = f.roots(1);
        found.sort_unstable();
        roots.sort_unstable();
        roots.dedup();
        assert_eq!(found, roots);
    }
}

#[test]
fn interpolation_undoes_evaluation() {
    let field = PrimeField::new(1_073_741_827).unwrap();
    for count in [0, 1, 2, 37, 600] {
        let points: Vec<_> = (0..count).map(|k| field.integer(k * k * k - 9)).collect();
        let (tree, f) = (PointTree::new(field, &points), random(&field, 700, 1, 1));
        let values = tree.evaluate(&f);
        assert_eq!(values, points.iter().map(|point| f.evaluate(point)).collect::<Vec<_>>());
        assert_eq!(tree.interpolate(&values), f.rem(tree.vanishing_polynomial()));
    }
    assert!(PointTree::new(field, &[4, 5, 4]).interpolate(&[1, 2, 3]).is_err());
}
