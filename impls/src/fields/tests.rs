use rand::rngs::Xoshiro256PlusPlus;
use rand::{Rng, SeedableRng};
use typenum::{U1, U2, U4, U9};
use zeroset_traits::{FiniteField, NotInvertible, Ring, RingExt, laws};

use super::*;
use crate::{Integer, Integers, IntoRing, PolynomialRing, PrimeField, Rationals, Univariate, UnivariateRing};

fn below_power(bits: u32, gap: i32) -> Integer {
    (Integer::from(1) << bits) - gap
}

fn random<F: FiniteField>(field: &F, count: usize) -> Vec<F::Element> {
    let mut generator = Xoshiro256PlusPlus::seed_from_u64(count as u64);
    (0..count).map(|_| field.random(&mut || generator.next_u64())).collect()
}

fn check_finite<F: FiniteField>(field: &F, longest: usize) {
    let mut samples = random(field, 3);
    samples.extend([0, 1, -1, i64::MIN].map(|value| field.integer(value)));
    laws::finite_field(field, &samples).unwrap();
    for length in [30, longest] {
        laws::hooks(field, &random(field, length)).unwrap();
        laws::hooks(field, &vec![field.integer(-1); length]).unwrap();
    }
}

/// The laws, and the agreement of sums, products and text with those of the integers.
fn check_prime_field<F: FiniteField>(field: &F, longest: usize) {
    check_finite(field, longest);
    let p = Integers.natural(&field.characteristic());
    let value = |element: &F::Element| field.scalar(element.clone()).to_string().parse::<Integer>().unwrap();
    for pair in random(field, 200).windows(2) {
        let (a, b) = (value(&pair[0]), value(&pair[1]));
        assert_eq!(field.big_integer(&(a.clone() - p.clone() * &b)), pair[0]);
        assert_eq!(value(&field.add(&pair[0], &pair[1])), (a.clone() + &b) % &p);
        assert_eq!(value(&field.mul(&pair[0], &pair[1])), a * b % &p);
    }
}

#[test]
fn word_fields() {
    for modulus in [2, 3, (1 << 31) + 11, (1 << 61) - 1, (1 << 63) + 29, u64::MAX - 58] {
        check_prime_field(&WordField::new(modulus).unwrap(), 610);
    }
}

#[test]
fn montgomery_fields() {
    check_prime_field(&MontgomeryField::<U1>::new(&below_power(64, 59)).unwrap(), 100);
    check_prime_field(&MontgomeryField::<U2>::new(&below_power(128, 159)).unwrap(), 100);
    check_prime_field(&MontgomeryField::<U9>::new(&below_power(521, 1)).unwrap(), 100);
    for modulus in [3.into(), below_power(89, 1), below_power(255, 19), below_power(256, 189)] {
        check_prime_field(&MontgomeryField::<U4>::new(&modulus).unwrap(), 100);
    }
}

#[test]
fn big_prime_fields() {
    for modulus in [2.into(), below_power(607, 1)] {
        check_prime_field(&BigPrimeField::new(modulus).unwrap(), 100);
    }
}

#[test]
fn bad_moduli_are_refused() {
    assert!([0, 1, 3_825_123_056_546_413_051, u64::MAX].into_iter().all(|modulus| WordField::new(modulus).is_err()));
    for modulus in [0.into(), (-7).into(), below_power(67, 1)] {
        assert!(MontgomeryField::<U2>::new(&modulus).is_err() && BigPrimeField::new(modulus).is_err());
    }
    assert!(MontgomeryField::<U1>::new(&2.into()).is_err() && MontgomeryField::<U1>::new(&below_power(89, 1)).is_err());
    let refusal = |c: &[i64]| Extension::number_field(&Univariate::from_integers(Rationals, c), "a").unwrap_err();
    assert_eq!(refusal(&[1, 2, 1]).to_string(), "the modulus a^2+2*a+1 is reducible: a+1 divides it");
    assert!([refusal(&[]), refusal(&[3])].iter().all(|error| error.to_string().contains("constant")));
    let five = PrimeField::new(5).unwrap();
    assert!(Extension::finite(&Univariate::from_integers(five, &[1, 0, 1]), "i").is_err());
    assert!(Extension::of_degree(five, 0, "a").is_err());
}

#[test]
fn galois_fields() {
    for (p, degree) in [(2, 1), (2, 8), (3, 2), (65521, 3)] {
        check_finite(&Extension::of_degree(PrimeField::new(p).unwrap(), degree, "a").unwrap(), 90);
    }
    check_finite(&Extension::of_degree(WordField::new((1 << 61) - 1).unwrap(), 2, "a").unwrap(), 40);
    let four = Extension::of_degree(PrimeField::new(2).unwrap(), 2, "a").unwrap();
    let tower = Extension::of_degree(four, 3, "b").unwrap();
    assert_eq!(tower.cardinality().to_u64(), Some(64));
    check_finite(&tower, 40);
}

#[test]
fn number_fields() {
    let field = Extension::number_field(&Univariate::from_integers(Rationals, &[-4, 0, 0, 2]), "a").unwrap();
    let a = field.generator();
    assert_eq!(field.pow(&a, 3), field.integer(2));
    let inverse = field.invert(&field.sub(&a, &field.one())).unwrap();
    assert_eq!(field.scalar(inverse.clone()).to_string(), "a^2+a+1");
    let samples = [field.zero(), field.invert(&a).unwrap(), a, inverse, field.integer(-3), field.one(), field.zero()];
    laws::field(&field, &samples).unwrap();
}

fn check_fractions<R: zeroset_traits::GcdDomain>(domain: R, x: R::Element, y: R::Element) {
    let field = Fractions::new(domain.clone());
    let (sum, product) = (domain.add(&x, &y), domain.mul(&x, &domain.integer(-6)));
    let parts = [(&x, &y), (&y, &product), (&sum, &x), (&product, &sum), (&domain.zero(), &y), (&x, &x)];
    laws::field(&field, &parts.map(|(a, b)| field.fraction(a.clone(), b.clone()).unwrap())).unwrap();
    assert_eq!(field.fraction(x, domain.zero()), Err(NotInvertible::Zero));
}

#[test]
fn fraction_fields() {
    check_fractions(Integers, 10.into(), (-4).into());
    let line = UnivariateRing::new(PrimeField::new(7).unwrap());
    check_fractions(line, line.variable(), Univariate::from_integers(*line.base(), &[3, 0, 2]));
    let plane = PolynomialRing::new(Integers, ["s", "t"]);
    check_fractions(plane.clone(), plane.variable(0), plane.variable(1) - plane.one());
}

#[test]
#[should_panic(expected = "different rings")]
fn polynomials_over_different_fields_do_not_mix() {
    let root_of = |square: i64| {
        let field = Extension::number_field(&Univariate::from_integers(Rationals, &[-square, 0, 1]), "a").unwrap();
        Univariate::new(field.clone(), vec![field.generator()])
    };
    let _ = root_of(2) * root_of(3);
}
