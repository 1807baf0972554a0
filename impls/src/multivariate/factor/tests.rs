//! Products of known irreducible polynomials, in every kind of domain.

use proptest::prelude::*;
use zeroset_traits::{Context, Error, Ring};

use super::super::tests::{Shape, build, ring, shape};
use crate::{
    Extension, Fractions, GcdCoefficients, Integers, Polynomial, PolynomialRing, PrimeField, Rationals, Univariate,
};

/// The total degrees of the factors with multiplicity, once they are seen to multiply back.
fn degrees<R: GcdCoefficients>(f: &Polynomial<R>) -> Vec<u64> {
    let context = Context::default();
    let rebuilt = |factors: &[(Polynomial<R>, u32)]| f.ring().product(factors.iter().map(|(g, times)| g.pow(*times)));
    let factors = f.factors(&context).unwrap();
    assert_eq!(rebuilt(&factors), f.primitive_part());
    assert_eq!(rebuilt(&f.partial_factors(&context).unwrap()), f.primitive_part());
    let mut degrees: Vec<_> =
        factors.iter().flat_map(|(g, times)| vec![g.degree().unwrap(); *times as usize]).collect();
    degrees.sort_unstable();
    degrees
}

fn unknowns<R: Ring>(base: R) -> [Polynomial<R>; 3] {
    PolynomialRing::new(base, ["x", "y", "z"]).unknowns()
}

fn field(p: u32) -> PrimeField {
    PrimeField::new(p).unwrap()
}

fn finds_every_factor<R: GcdCoefficients>(base: R, shapes: &[Shape]) {
    let ring = ring(base, 4);
    let parts: Vec<_> = shapes.iter().map(|shape| build(&ring, shape)).filter(|f| !f.is_zero()).collect();
    let mut apart: Vec<_> = parts.iter().flat_map(degrees).collect();
    apart.sort_unstable();
    assert_eq!(degrees(&ring.product(&parts)), apart);
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 40, rng_seed: proptest::test_runner::RngSeed::Fixed(1), ..Default::default() })]

    #[test]
    fn products_come_apart(shapes in prop::collection::vec(shape(4, 2, 5), 2..4)) {
        finds_every_factor(Integers, &shapes);
        for p in [2, 3, 31, 1_000_003] {
            finds_every_factor(field(p), &shapes);
        }
    }
}

#[test]
fn powers_of_the_variables_come_apart() {
    let [x, y, _] = unknowns(Rationals);
    assert_eq!(degrees(&(x.pow(211) - 1)), [1, 210]);
    assert_eq!(degrees(&(x.pow(211) - y.pow(211))), [1, 210]);
    assert_eq!(degrees(&(x.pow(202) - y.pow(4))), [101, 101]);
    assert_eq!(degrees(&(x.pow(1 << 30) - &y)), [1 << 30]);
    assert!(matches!((x.pow(1 << 30) - 1).factors(&Context::default()), Err(Error::Limit(_))));
}

/// The product of all `x ± √a ± √b ± √c`. Modulo any prime, its univariate images have factors of degree at most two.
fn sum_of_roots<R: Ring>(radicands: [Polynomial<R>; 3]) -> Polynomial<R> {
    let [x, _, z] = radicands[0].ring().unknowns();
    radicands.iter().fold(x.clone(), |f, radicand| {
        let parts =
            zeroset_traits::Poly::terms(&f.substitute_polynomial(0, &(&x + &z)).in_variable(2)).collect::<Vec<_>>();
        let [even, odd] = [0, 1].map(|parity| {
            let terms = parts.iter().filter(|(power, _)| power % 2 == parity);
            x.ring().sum(terms.map(|(power, c)| c * radicand.pow(*power as u32 / 2)))
        });
        even.pow(2) - odd.pow(2) * radicand
    })
}

#[test]
fn images_that_always_split_are_recombined() {
    for p in [3, 5, 101, 1_000_003] {
        let [_, y, _] = unknowns(field(p));
        let [f, g] = [1, -1].map(|sign| sum_of_roots([&y * sign, &y + 1, &y + 2]));
        assert_eq!(degrees(&f), [8]);
        assert_eq!(degrees(&(f * g)), [8, 8], "modulo {p}");
    }
    let [x, y, z] = unknowns(field(101));
    assert_eq!(degrees(&(x.pow(50) + y.pow(50) - 1)), [50]);
    assert_eq!(degrees(&((x.pow(20) - y.pow(20) * &z - 1) * (x.pow(20) - y.pow(20) - z.pow(20)))), [20, 21]);
}

#[test]
fn the_smallest_fields_borrow_points() {
    let [x, y, z] = unknowns(field(2));
    assert_eq!(degrees(&((&x + &y) * (&x + y.pow(2)))), [1, 2]);
    assert_eq!(degrees(&((x.pow(2) + &y) * (&x + y.pow(2)) * (x.pow(2) + y.pow(3) + 1))), [2, 2, 3]);
    // Each of these splits over GF(4), and no point of GF(2) keeps the degree of the product.
    let (a, b) = ((y.pow(2) + &y) * &x + 1, z.pow(2) + &y * &z);
    let norm = |a: &Polynomial<_>, b: &Polynomial<_>| a.pow(2) + a * b + b.pow(2);
    assert_eq!(degrees(&(norm(&a, &b) * norm(&a, &(&x + &z)))), [6, 6]);
    let four = Extension::of_degree(field(2), 2, "a").unwrap();
    let [x, y, _] = unknowns(four);
    assert_eq!(degrees(&(x.pow(16) + &x * y.pow(15))), [vec![1; 4], vec![2; 6]].concat());
}

#[test]
fn a_prime_that_joins_two_factors_does_not_hide_them() {
    let [x, y, _] = unknowns(Integers);
    let f = x.pow(2) + y.pow(3);
    assert_eq!(degrees(&(&f * (&f + 2_147_483_647 * 2_147_483_629))), [3, 3]);
}

#[test]
fn number_fields_split_further() {
    let root_of = |c: &[i64]| Extension::number_field(&Univariate::from_integers(Rationals, c), "a").unwrap();
    let [x, y, z] = unknowns(root_of(&[1, 0, 1]));
    assert_eq!(degrees(&((x.pow(2) + y.pow(2)).pow(2) * (x.pow(2) + y.pow(2) + z.pow(2)))), [1, 1, 1, 1, 2]);
    let [x, y, z] = unknowns(root_of(&[1, 1, 1]));
    assert_eq!(degrees(&(x.pow(3) + y.pow(3) + z.pow(3) - 3 * x * y * z)), [1, 1, 1]);
    let cubic = root_of(&[-2, 0, 0, 1]);
    let factors = Univariate::from_integers(cubic, &[-4, 0, 0, 0, 0, 0, 1]).factors(&Context::default()).unwrap();
    let mut texts: Vec<_> = factors.iter().map(|(factor, _)| factor.to_string()).collect();
    texts.sort();
    assert_eq!(texts, ["x+a", "x-a", "x^2+a*x+a^2", "x^2-a*x+a^2"]);
}

#[test]
fn parameters_are_coefficients() {
    let functions = Fractions::new(PolynomialRing::new(Integers, ["t"]));
    let t = functions.embed(functions.domain().variable(0));
    let [x, y, _] = unknowns(functions.clone());
    assert_eq!(degrees(&(x.pow(2) - y.pow(2))), [1, 1]);
    assert_eq!(degrees(&(x.pow(2) - y.pow(2).scaled(&t))), [2]);
    let slanted = y.scaled(&functions.invert(&t).unwrap());
    assert_eq!(degrees(&((x.pow(2) - slanted.pow(2)) * (&x - &slanted) * (x.pow(2).scaled(&t) + 1))), [1, 1, 1, 2]);
}
