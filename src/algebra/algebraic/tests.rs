//! Identities between radicals, the laws of an ordered field, and curves with known fibers.

use proptest::prelude::*;
use zeroset_impls::{Integers, Polynomial, PolynomialRing, Rational, Rationals, SturmSequence, Univariate};
use zeroset_traits::{Context, Ring, RingExt, Sign, laws};

use super::*;
use crate::algebra::roots::tests::{mignotte, random, seeded};
use crate::data::region::Side;

fn root(value: i64, order: u32) -> RealAlgebraic {
    RealAlgebraic::from(value).nth_root(order).unwrap()
}

fn roots(f: &Univariate<Integers>) -> Vec<RealAlgebraic> {
    RealAlgebraic::roots(f, &Context::default()).unwrap().into_iter().map(|(root, _)| root).collect()
}

fn plane() -> (PolynomialRing<Rationals>, Polynomial<Rationals>, Polynomial<Rationals>) {
    let ring = PolynomialRing::new(Rationals, ["x", "y"]);
    (ring.clone(), ring.variable(0), ring.variable(1))
}

#[test]
fn the_numbers_are_an_ordered_field() {
    let samples = [0.into(), Rational::from((-2, 3)).into(), root(2, 2), &root(8, 2) - &1.into(), root(-2, 3)];
    laws::field(&RealAlgebraics, &samples).unwrap();
    laws::ordered_ring(&RealAlgebraics, &samples).unwrap();
}

#[test]
fn radicals_denest() {
    let sum = &root(2, 2) + &root(3, 2);
    assert_eq!((&(&root(6, 2) * &2.into()) + &5.into()).nth_root(2).unwrap(), sum);
    assert_eq!(sum.minimal_polynomial(&Context::default()).unwrap().to_string(), "x^4-10*x^2+1");
    let cube_root = |x: RealAlgebraic| x.nth_root(3).unwrap();
    let one = &cube_root(&root(5, 2) + &2.into()) - &cube_root(&root(5, 2) - &2.into());
    assert_eq!(one.as_rational(), Some(&Rational::from(1)));
    assert!(RealAlgebraic::from(-1).nth_root(2).is_none() && RealAlgebraic::from(0).inverse().is_none());
    assert_eq!(root(0, 2), 0.into());
}

#[test]
fn decimals_are_correctly_rounded() {
    assert_eq!(format!("{:.30}", -&root(2, 2)), "-1.414213562373095048801688724210");
    assert_eq!(root(3, 2).inverse().unwrap().to_decimal(0), "1");
    assert_eq!(RealAlgebraic::from(Rational::from((-1, 300))).to_decimal(3), "-0.003");
    assert_eq!(root(2, 2).to_f64(), std::f64::consts::SQRT_2);
}

#[test]
fn close_roots_are_ordered_and_separated() {
    let (f, context) = (mignotte(40, 101), Context::default());
    let (plain, padded) = (roots(&f), roots(&(&f * &Univariate::from_integers(Integers, &[3, 0, 1]))));
    assert!(plain == padded && plain[1] < padded[2] && plain[2] > padded[1]);
    let between = RealAlgebraic::from(plain[2].separator(&plain[1]).unwrap());
    assert!(plain[1] < between && between < plain[2] && plain[1].separator(&padded[1]).is_none());
    assert_eq!(padded[1].minimal_polynomial(&context).unwrap(), f);
    assert!(RealAlgebraic::new(&f, &Side { lower: 0.into(), upper: 1.into() }, &context).is_err());
    assert_eq!(RealAlgebraic::new(&f, &Side { lower: 1.into(), upper: 2.into() }, &context).unwrap(), plain[3]);
}

#[test]
fn signs_at_pairs_are_exact() {
    let ((ring, x, y), context) = (plane(), Context::default());
    let f = &x * &y - ring.integer(2);
    let sign = |f: &Polynomial<Rationals>, a, b| RealAlgebraic::sign_at_pair(f, a, b, &context).unwrap();
    let (a, b, minus) = (root(2, 3), root(4, 3), root(-4, 3));
    assert_eq!(
        [sign(&f, &a, &b), sign(&f, &a, &minus), sign(&f, &b, &b)],
        [Sign::Zero, Sign::Negative, Sign::Positive]
    );
    assert_eq!(sign(&(&f + &ring.constant(Rational::from(1) >> 500u32)), &a, &b), Sign::Positive);
    assert_eq!(sign(&(ring.pow(&x, 3) - ring.integer(2)), &a, &b), Sign::Zero);
}

#[test]
fn fibers_have_their_multiplicities() {
    let ((ring, x, y), context) = (plane(), Context::default());
    // At x = √2 the degree drops, and the lines y = x and x·y = 2 meet.
    let vanishing = (&x * &x - ring.integer(2)) * y.clone() + ring.one();
    let f = ring.pow(&(&y - &x), 2) * (&x * &y - ring.integer(2)) * (&y * &y - x.clone()) * y.clone() * vanishing;
    let found = Fibers::new(&f).unwrap().roots(&root(2, 2), &context).unwrap();
    let numbers: Vec<_> =
        found.iter().map(|root| (root.to_algebraic(&context).unwrap(), root.multiplicity())).collect();
    assert_eq!(numbers, [(-&root(2, 4), 1), (0.into(), 1), (root(2, 4), 1), (root(2, 2), 3)]);
    let signs: Vec<_> = found.iter().map(|root| root.sign_of(&(&y * &y - x.clone()), &context).unwrap()).collect();
    assert_eq!(signs, [Sign::Zero, Sign::Negative, Sign::Zero, Sign::Positive]);
    assert!(Fibers::new(&(&x * &y)).unwrap().roots(&0.into(), &context).is_err());
}

proptest! {
    #![proptest_config(seeded(100))]

    #[test]
    fn minimal_polynomials_are_irreducible_factors(f in random(3, 9), g in random(3, 9), quartic in random(5, 9)) {
        for f in [f * g, quartic] {
            let factors = f.factors(&Context::default()).unwrap();
            for x in roots(&f) {
                let minimal = x.minimal_polynomial(&Context::default()).unwrap();
                prop_assert!(factors.iter().any(|(factor, _)| *factor == minimal) && x.sign_of(&minimal) == Sign::Zero);
            }
        }
    }

    #[test]
    fn signs_add_up_to_the_tarski_query(f in random(5, 9), g in random(5, 9), common in random(4, 9)) {
        let (f, g) = (&f * &common, &g * &common);
        let value = |sign| [Sign::Negative, Sign::Zero, Sign::Positive].iter().position(|&s| s == sign).unwrap() as isize - 1;
        let sum: isize = roots(&f).iter().map(|x| value(x.sign_of(&g))).sum();
        prop_assert_eq!(sum, SturmSequence::tarski(&f, &g).query());
    }
}
