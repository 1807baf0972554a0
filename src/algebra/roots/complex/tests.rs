//! Polynomials and systems whose complex solutions are known.

use proptest::prelude::*;
use zeroset_impls::{Integers, Rational, Rationals, Univariate};
use zeroset_traits::{Context, Poly, Solver};

use crate::algebra::exact::ExactSolver;
use crate::algebra::roots::RootSolver;
use crate::algebra::roots::tests::{mignotte, random, seeded};
use crate::data::points::{ComplexSolution, Disc};
use crate::problem::system::System;

fn holds(disc: &Disc, [real, imaginary]: &[Rational; 2]) -> bool {
    (disc.real.clone() - real).square() + (disc.imaginary.clone() - imaginary).square() <= disc.radius.clone().square()
}

fn roots(f: &Univariate<Integers>, bits: u32) -> Vec<ComplexSolution> {
    let roots = RootSolver::default().with_precision(bits).complex_roots(f, &Context::default()).unwrap();
    assert_eq!(Some(roots.iter().map(|root| root.multiplicity).sum()), f.degree());
    for Disc { real, imaginary, radius } in roots.iter().map(|root| root.discs[0].clone()) {
        assert!(
            (radius << (bits + 1)).square() <= real.square() + imaginary.square() || bits == 0 || f.coefficient(0) == 0
        );
    }
    roots
}

/// Each of the distinct `points` above the axis is in exactly one disc of the polynomial of them and their conjugates.
fn assert_finds(points: &[[Rational; 2]], cofactor: &Univariate<Integers>, bits: u32) {
    let quadratic = |[a, b]: [Rational; 2]| {
        Univariate::new(Rationals, vec![a.clone().square() + b.square(), a * -2, 1.into()]).integer_multiple()
    };
    let f = points.iter().cloned().map(quadratic).fold(cofactor.clone(), |product, factor| product * factor);
    let found = roots(&f, bits);
    for point in points {
        assert_eq!(found.iter().filter(|root| !root.is_real && holds(&root.discs[0], point)).count(), 1);
    }
}

#[test]
fn finds_roots_of_every_size_and_close_to_real_ones() {
    let one = Univariate::from_integers(Integers, &[1]);
    assert_finds(
        &[-3000, 0, 7, 2000].map(|exponent| [(1, 3), (2, 1)].map(|x| Rational::from(x) << exponent)),
        &one,
        64,
    );
    assert_finds(&[[Rational::from((1, 101)), Rational::from(1) >> 120u32]], &mignotte(30, 101), 64);
    assert_finds(&(1..50).map(|k| [k.into(), (1, 3).into()]).collect::<Vec<_>>(), &one, 64);
}

#[test]
fn a_system_has_its_complex_solutions() {
    let system: System = "(x^2 + 1) * (3*x - 1)^2, y^2 - 2*y + 5, z - x*y, 7*w - 2".parse().unwrap();
    let solutions = ExactSolver::default().with_complex(true).solve(&system, &Context::default()).unwrap();
    let all = solutions.complex.unwrap();
    assert!(solutions.real.is_empty() && all.len() == 6);
    // w, x, y and z, times 21.
    let known = [([[6, 0], [0, 21], [21, 42], [-42, 21]], 1), ([[6, 0], [7, 0], [21, -42], [7, -14]], 2)];
    for (point, multiplicity) in known {
        let point = point.map(|parts| parts.map(|part| Rational::from((part, 21))));
        let found = all.iter().filter(|solution| solution.discs.iter().zip(&point).all(|(disc, x)| holds(disc, x)));
        assert_eq!(found.map(|solution| solution.multiplicity).collect::<Vec<_>>(), [multiplicity]);
    }
}

proptest! {
    #![proptest_config(seeded(60))]

    #[test]
    fn discs_hold_clustered_roots(
        clusters in prop::collection::vec((-9..9i32, 1..9i32, 0..150u32, 1..4i32), 1..4),
        cofactor in random(8, 20),
        bits in prop::sample::select(vec![0u32, 64, 500]),
    ) {
        let members = |&(a, b, depth, count): &(i32, i32, u32, i32)| {
            (0..count).map(move |k| [Rational::from((a, 3)) + (Rational::from(k) >> depth), Rational::from((b, 7)) >> (depth * (b as u32 % 2))])
        };
        assert_finds(&clusters.iter().flat_map(members).collect::<Vec<_>>(), &cofactor, bits);
    }

    #[test]
    fn short_and_long_values_agree(
        f in random(60, 200),
        parts in any::<[i128; 2]>(),
        (cut, size, bits) in (0..120u32, -3..4i64, 0..110i64),
    ) {
        let [real, imaginary] = parts.map(|part| (part >> cut | 1).into());
        let z = super::Gaussian { real, imaginary, unit: size - 127 + i64::from(cut) };
        let (f, growth) = (zeroset_traits::DensePoly::coefficients(&f), z.growth());
        let noise = growth.largest_term(f) - bits;
        let error = &z.value_of(f, noise) - &z.long_value_of(f, noise - 20);
        prop_assert!(error.is_zero() || error.size() <= noise);
    }

    #[test]
    fn real_discs_are_the_real_roots(f in random(40, 5)) {
        let real = RootSolver::default().solve(&f, &Context::default()).unwrap();
        prop_assert_eq!(roots(&f, 64).iter().filter(|root| root.is_real).count(), real.len());
    }
}
