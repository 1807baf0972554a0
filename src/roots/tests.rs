//! Polynomials with known roots.

use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use zeroset_impls::{Integer, Integers, Rational, Rationals, Univariate};
use zeroset_traits::{Context, DensePoly, PolyExt, RingExt, Sign};

use super::isolate;
use crate::Side;

pub(crate) fn seeded(cases: u32) -> ProptestConfig {
    ProptestConfig { cases, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default() }
}

pub(crate) fn with_roots(roots: &[Rational]) -> Univariate<Integers> {
    let linear = |root: &Rational| Univariate::new(Integers, vec![-root.numer().clone(), root.denom().clone()]);
    roots.iter().fold(Univariate::from_integers(Integers, &[1]), |product, root| product * linear(root))
}

/// `x^degree - 2 (slope · x - 1)^2`.
pub(crate) fn mignotte(degree: usize, slope: i64) -> Univariate<Integers> {
    let mut coefficients = vec![-2, 4 * slope, -2 * slope * slope];
    coefficients.resize(degree, 0);
    coefficients.push(1);
    Univariate::from_integers(Integers, &coefficients)
}

/// The refined roots, each checked by exact signs.
fn checked_roots(f: &Univariate<Integers>, bits: i64) -> Vec<Side> {
    let (context, exact) = (Context::default(), f.map(Rationals, |c| c.into()));
    let refined = |mut root: super::Bracket| {
        root.refine_relative(f.coefficients(), bits, &context).unwrap();
        root.side()
    };
    let sides: Vec<_> = isolate(f.coefficients(), &context).unwrap().into_iter().map(refined).collect();
    for side in &sides {
        let expected = if side.lower == side.upper { Sign::Zero } else { Sign::Negative };
        assert_eq!(exact.sign_at(&side.lower) * exact.sign_at(&side.upper), expected);
        assert!((side.upper.clone() - &side.lower) << bits as u32 <= side.lower.clone().abs());
    }
    assert!(sides.is_sorted_by(|a, b| a.upper <= b.lower));
    sides
}

fn assert_finds(mut roots: Vec<Rational>, cofactor: &Univariate<Integers>) {
    roots.sort();
    roots.dedup();
    let sides = checked_roots(&(&with_roots(&roots) * cofactor), 70);
    assert_eq!(sides.len(), roots.len());
    assert!(sides.iter().zip(&roots).all(|(side, root)| side.lower <= *root && *root <= side.upper));
}

#[test]
fn separates_mignotte_roots() {
    for (degree, slope, count) in [(30, 101, 4), (31, 101, 3), (120, 1 << 20, 4)] {
        assert_eq!(checked_roots(&mignotte(degree, slope), 64).len(), count);
    }
}

#[test]
fn finds_integer_roots_of_an_ill_conditioned_polynomial() {
    assert_finds((-20..130).map(Rational::from).collect(), &with_roots(&[]));
}

#[test]
fn finds_roots_of_every_size() {
    let roots = [-9000, -70, 0, 3, 5000].map(|exponent| Rational::from((5, 3)) << exponent);
    assert_finds(
        roots.into_iter().chain([Rational::new()]).collect(),
        &Univariate::from_integers(Integers, &[1, 1, 1]),
    );
}

proptest! {
    #![proptest_config(seeded(60))]

    #[test]
    fn finds_nested_clusters_beside_complex_pairs(
        clusters in prop::collection::vec((-50i32..50, 1i32..9, 0u32..400, 1i32..7), 1..5),
        closeness in 0u64..300,
    ) {
        let members = |&(numerator, denominator, depth, count): &(i32, i32, u32, i32)| {
            (0..count).map(move |k| Rational::from((numerator, denominator)) + (Rational::from(k) >> (depth * (1 + k as u32 % 2))))
        };
        let roots: Vec<_> = clusters.iter().flat_map(members).collect();
        let pair = with_roots(&[roots[0].clone(), roots[0].clone()]).scaled(&Integers.pow(&Integer::from(3), closeness));
        assert_finds(roots, &(pair + with_roots(&[])));
    }
}
