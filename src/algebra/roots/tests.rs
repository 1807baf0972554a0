//! Polynomials with known roots.

use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use zeroset_impls::{DoubleInterval, DoubleIntervals, Integers, Univariate};
use zeroset_traits::{Context, DensePoly, RingExt, Sign, Solver};

use super::scheme::isolate;
use super::*;
use crate::data::region::Side;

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

type Method = Box<dyn Solver<Univariate<Integers>, Answer = Vec<RealRoot>>>;

fn methods() -> [Method; 5] {
    [
        Box::new(RootSolver::default()),
        Box::new(RootSolver::new(Sturm)),
        Box::new(RootSolver::new(ExactBernstein)),
        Box::new(RootSolver::new(ContinuedFractions)),
        Box::new(RootSolver::new(Hybrid)),
    ]
}

/// Every method finds the same roots, in disjoint narrow intervals over which the square-free part changes sign.
fn agreed_roots(f: &Univariate<Integers>) -> Vec<RealRoot> {
    let part = f.divide_exact(&f.gcd(&f.derivative())).unwrap();
    let [first, others @ ..] = methods().map(|method| method.solve(f, &Context::default()).unwrap());
    for roots in others.iter().chain([&first]) {
        assert_eq!(roots.len(), first.len());
        assert!(roots.is_sorted_by(|a, b| a.interval().upper < b.interval().lower));
        for (root, same) in roots.iter().zip(&first) {
            assert_isolates(&part, root.interval(), 64);
            assert!(root.interval().lower <= same.interval().upper && same.interval().lower <= root.interval().upper);
            assert_eq!(root.multiplicity(), same.multiplicity());
        }
    }
    first
}

fn assert_isolates(f: &Univariate<Integers>, side: &Side, bits: u32) {
    let [start, end] = [&side.lower, &side.upper].map(|x| Sign::from(f.homogeneous_value(x.numer(), x.denom()).cmp0()));
    assert_eq!(start * end, if side.lower == side.upper { Sign::Zero } else { Sign::Negative });
    assert!((side.upper.clone() - &side.lower) << bits <= side.lower.clone().abs());
}

/// The refined roots of the main engine alone, which asks only that no root be dyadic.
fn checked_roots(f: &Univariate<Integers>, bits: u32) -> Vec<Side> {
    let context = Context::default();
    let refined = |mut root: Bracket| {
        root.refine_relative(f.coefficients(), bits.into(), &context).unwrap();
        assert_isolates(f, &root.side(), bits);
        root.side()
    };
    let sides: Vec<_> = isolate(&Descartes, f, &context).unwrap().into_iter().map(refined).collect();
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
fn finds_the_roots_of_an_ill_conditioned_polynomial() {
    assert_finds((-20..130).map(|k| Rational::from((3 * k + 1, 3))).collect(), &with_roots(&[]));
}

#[test]
fn few_sign_changes_need_no_search() {
    let binomial = |constant: i64| {
        Univariate::monomial(Integers, 1.into(), 300) + Univariate::from_integers(Integers, &[constant, 1])
    };
    assert_eq!([binomial(-3), -binomial(-3), binomial(3)].map(|f| checked_roots(&f, 64).len()), [2, 2, 0]);
}

#[test]
fn finds_roots_outside_a_ring_of_complex_ones() {
    let roots = [(-10, 3), (-4, 3), (2, 3), (5, 3), (1_666_667, 1_000_000), (100, 3)].map(Rational::from);
    for degree in [300, 1001] {
        // The first has no real root, and the second only -2^(1/1001).
        let ring = Univariate::monomial(Integers, 1.into(), degree) + Univariate::from_integers(Integers, &[2]);
        assert_eq!(checked_roots(&(with_roots(&roots) * ring), 64).len(), roots.len() + degree % 2);
    }
}

#[test]
fn finds_roots_of_every_size() {
    let roots = [-9000, -70, 0, 3, 5000].map(|exponent| Rational::from((5, 3)) << exponent);
    assert_finds(roots.into(), &Univariate::from_integers(Integers, &[1, 1, 1]));
}

#[test]
fn rational_roots_are_exact_at_any_height() {
    let tall = Rational::from((Integers.pow(&7.into(), 200u64), Integers.pow(&(-3).into(), 301u64)));
    let roots: Vec<_> = [tall].into_iter().chain((0..70).map(|k| Rational::from((k, 6)))).collect();
    let found = RootSolver::default()
        .solve(&(with_roots(&roots) * Univariate::from_integers(Integers, &[1, 0, 1])), &Context::default())
        .unwrap();
    assert!(found.iter().map(|root| &root.interval().lower).eq(&roots));
    assert!(found.iter().map(|root| &root.interval().upper).eq(&roots));
}

#[test]
fn the_zero_polynomial_is_refused_and_a_constant_has_no_root() {
    let solve = |coefficients: &[i64]| {
        RootSolver::default().solve(&Univariate::from_integers(Integers, coefficients), &Context::default())
    };
    assert!(solve(&[]).is_err() && solve(&[5]).unwrap().is_empty());
}

#[test]
fn a_family_is_isolated_only_where_every_member_is() {
    let solve = |ranges: &[(f64, f64)]| {
        let f = Univariate::new(DoubleIntervals, ranges.iter().map(|&(a, b)| DoubleInterval::new(a, b)).collect());
        FamilySolver::default().solve(&f, &Context::default())
    };
    // x^2 (x - 3) + c has a simple root near 3, and two roots or none near 0.
    let roots = solve(&[(-0.01, 0.01), (0.0, 0.0), (-3.0, -3.0), (1.0, 1.0)]).unwrap();
    assert_eq!(roots.iter().map(|root| root.is_isolating).collect::<Vec<_>>(), [false, true]);
    for constant in [-1, 0, 1] {
        for root in agreed_roots(&Univariate::from_integers(Integers, &[constant, 0, -300, 100])) {
            let side = root.interval();
            assert!(roots.iter().any(|found| found.interval.lower <= side.lower && side.upper <= found.interval.upper));
        }
    }
    assert!(solve(&[(1.0, 1.0), (-1.0, 1.0)]).is_err() && solve(&[(1.0, f64::INFINITY), (1.0, 1.0)]).is_err());
}

pub(crate) fn random(length: usize, height: i64) -> impl Strategy<Value = Univariate<Integers>> {
    let lower = prop::collection::vec(prop_oneof![1 => Just(0), 3 => -height..=height], 1..length);
    (lower, 1..=height)
        .prop_map(|(lower, leading)| Univariate::from_integers(Integers, &[lower, vec![leading]].concat()))
}

proptest! {
    #![proptest_config(seeded(60))]

    #[test]
    fn methods_agree_on_random_polynomials(f in random(24, 1 << 40)) {
        agreed_roots(&f);
    }

    #[test]
    fn methods_agree_on_mignotte_polynomials(degree in 5..16usize, slope in 3..3000i64) {
        prop_assert_eq!(agreed_roots(&mignotte(degree, slope)).len(), 4 - degree % 2);
    }

    #[test]
    fn methods_agree_on_multiple_roots(f in random(5, 6), g in random(5, 6)) {
        let roots = agreed_roots(&(&(&f * &g) * &(&g * &g)));
        let count = |roots: Vec<RealRoot>| roots.iter().map(RealRoot::multiplicity).sum::<usize>();
        prop_assert_eq!(count(roots), count(agreed_roots(&f)) + 3 * count(agreed_roots(&g)));
    }

    #[test]
    fn finds_nested_clusters_beside_complex_pairs(
        clusters in prop::collection::vec((-50i32..50, 1i32..9, 0u32..400, 1i32..7), 1..5),
        closeness in 0u64..300,
    ) {
        let members = |&(numerator, denominator, depth, count): &(i32, i32, u32, i32)| {
            (0..count).map(move |k| Rational::from((3 * numerator + 1, 3 * denominator)) + (Rational::from(k) >> (depth * (1 + k as u32 % 2))))
        };
        let roots: Vec<_> = clusters.iter().flat_map(members).collect();
        let pair = with_roots(&[roots[0].clone(), roots[0].clone()]).scaled(&Integers.pow(&Integer::from(3), closeness));
        assert_finds(roots, &(pair + with_roots(&[])));
    }
}
