//! Random polynomials, and tests of the arithmetic on them.

use proptest::prelude::*;
use zeroset_traits::{IntegralDomain, Ring, RingExt};

use super::*;
use crate::{Integers, PrimeField};

/// Exponents and coefficients, for any ring.
pub(super) type Shape = Vec<(Vec<u32>, i64)>;

pub(super) fn shape(variables: usize, degree: u32, terms: usize) -> impl Strategy<Value = Shape> {
    prop::collection::vec((prop::collection::vec(0..=degree, variables), -9..10_i64), 0..=terms)
}

pub(super) fn ring<R: Ring>(base: R, variables: usize) -> PolynomialRing<R> {
    PolynomialRing::new(base, (0..variables).map(|index| format!("x{index}")))
}

pub(super) fn build<R: Ring>(ring: &PolynomialRing<R>, shape: &Shape) -> Polynomial<R> {
    ring.polynomial(shape.iter().map(|(exponents, c)| (Monomial::from_exponents(exponents), ring.base().integer(*c))))
}

fn multiplies_and_divides<R: IntegralDomain>(base: R, a: &Shape, b: &Shape) {
    let ring = ring(base.clone(), 4);
    let (a, b) = (build(&ring, a), build(&ring, b));
    let pairs = a.terms().iter().flat_map(|x| b.terms().iter().map(move |y| (x, y)));
    let product = &a * &b;
    assert_eq!(product, ring.polynomial(pairs.map(|(x, y)| (&x.0 * &y.0, base.mul(&x.1, &y.1)))));
    if b.main_variable().is_some() {
        assert_eq!(product.divide_exact(&b), Some(a));
        assert_eq!((product + ring.one()).divide_exact(&b), None);
    }
}

fn factors_are_square_free<R: GcdCoefficients>(base: R, parts: &[(Shape, u64)]) {
    let ring = ring(base, 3);
    let product =
        parts.iter().fold(ring.one(), |product, (shape, power)| product * ring.pow(&build(&ring, shape), *power));
    if product.is_zero() {
        return;
    }
    let factors = product.square_free_factors();
    let rebuilt = factors.iter().fold(ring.one(), |product, (f, power)| product * ring.pow(f, u64::from(*power)));
    assert_eq!(rebuilt, product.primitive_part());
    let part = product.square_free_part();
    assert_eq!((0..3).fold(part.clone(), |common, v| common.gcd(&part.derivative(v))), ring.one());
}

proptest! {
    #![proptest_config(ProptestConfig::with_cases(64))]

    #[test]
    fn every_packing_multiplies_and_divides(
        (a, b) in prop_oneof![
            (shape(2, 9, 150), shape(2, 9, 150)),
            (shape(3, 3, 20), shape(3, 3, 20)),
            (shape(4, 90, 20), shape(4, 90, 20)),
            (shape(4, 1 << 24, 6), shape(4, 1 << 24, 6)),
        ]
    ) {
        multiplies_and_divides(Integers, &a, &b);
        multiplies_and_divides(PrimeField::new(5).unwrap(), &a, &b);
    }

    #[test]
    fn square_free_factors_rebuild_the_polynomial(parts in prop::collection::vec((shape(3, 2, 3), 1..5_u64), 1..4)) {
        factors_are_square_free(Integers, &parts);
        for p in [2, 3, 65521] {
            factors_are_square_free(PrimeField::new(p).unwrap(), &parts);
        }
    }

    #[test]
    fn pseudo_division_has_its_identity(a in shape(3, 4, 8), b in shape(3, 3, 5), variable in 0..3_usize) {
        let ring = ring(Integers, 3);
        let (a, b) = (build(&ring, &a), build(&ring, &b));
        prop_assume!(b.degree_in(variable) > 0);
        let (quotient, remainder) = a.pseudo_div_rem(&b, variable).unwrap();
        let steps = (a.degree_in(variable) + 1).saturating_sub(b.degree_in(variable));
        let scale = ring.pow(&b.in_variable(variable).leading_coefficient(), u64::from(steps));
        prop_assert!(remainder.degree_in(variable) < b.degree_in(variable));
        prop_assert_eq!(scale * a, quotient * b + remainder);
    }
}
