use rand::RngExt;
use zeroset_impls::{Integer, PrimeField, Rational};
use zeroset_traits::{Context, Guarantee, Poly, Solver};

use super::ExactSolver;
use crate::algebra::solutions::Solutions;
use crate::data::random::generator;
use crate::problem::system::System;

fn system(text: &str, characteristic: u32) -> System {
    text.parse::<System>().unwrap().with_characteristic(characteristic.into()).unwrap()
}

fn solve(system: &System, seed: u64) -> Solutions {
    ExactSolver::default()
        .with_parametrization(true)
        .with_certification(true)
        .solve(system, &Context::default().with_seed(seed))
        .unwrap()
}

/// Asserts that the solutions are just these integer points, with these multiplicities.
fn assert_solutions(text: &str, characteristic: u32, seed: u64, expected: &[(Vec<i64>, usize)]) {
    let found = solve(&system(text, characteristic), seed);
    let counts = (found.distinct, found.real.len() + found.points.len(), found.degree.to_usize());
    assert_eq!(
        counts,
        (Some(expected.len()), expected.len(), Some(expected.iter().map(|point| point.1).sum())),
        "{text}"
    );
    for (point, multiplicity) in expected {
        let boxed = found
            .real
            .iter()
            .filter(|real| real.sides.iter().zip(point).all(|(side, x)| side.lower <= *x && side.upper >= *x));
        let residues = || point.iter().map(|x| Integer::from(x.rem_euclid(characteristic.into())));
        let listed = found.points.iter().filter(|found| residues().eq(found.coordinates.iter().cloned()));
        let multiplicities: Vec<_> =
            boxed.map(|real| real.multiplicity).chain(listed.map(|found| found.multiplicity)).collect();
        assert_eq!(multiplicities, [*multiplicity], "{point:?} of {text} in characteristic {characteristic}");
    }
}

#[test]
fn planted_fat_points_come_back_with_their_multiplicities() {
    for seed in 0..60 {
        let (mut random, characteristic) = (generator(seed, 0), [0, 0, 2, 3, 7, 65521][seed as usize % 6]);
        // The product of the ideals (x - a)^i, (y - b)^j of distinct points on a tiny grid, where coordinates repeat.
        let (mut generators, mut expected) = (vec!["1".to_owned()], Vec::new());
        for point in rand::seq::index::sample(&mut random, 4, 1 + seed as usize % 4) {
            let (a, b, i, j) =
                (point as i64 / 2, point as i64 % 2, random.random_range(1..4), random.random_range(1..3));
            generators =
                generators.iter().flat_map(|f| [format!("{f}*(x-{a})^{i}"), format!("{f}*(y-{b})^{j}")]).collect();
            expected.push((vec![a, b], i * j));
        }
        assert_solutions(&generators.join(","), characteristic, seed, &expected);
    }
}

#[test]
fn fat_points_at_irrational_places_are_lifted_from_many_primes() {
    let (f, g) = ("(x^2 - 3^40*y - 1)", "(y^2 + 5^30*x - 7)");
    let cases = [
        (format!("{f}^2, {g}^2"), vec![(4, 4)]),
        (format!("{f}^3*(x - 1), {g}^2*(y - 2)^3"), vec![(2, 2), (1, 3), (4, 6), (2, 9)]),
    ];
    for ((text, expected), seed) in cases.into_iter().zip(0..) {
        let found = solve(&system(&text, 0), seed).parametrization.unwrap();
        let shape = found.factors().iter().map(|(factor, multiplicity)| (factor.degree().unwrap(), *multiplicity));
        assert_eq!(shape.collect::<Vec<_>>(), expected);
    }
}

#[test]
fn points_over_small_fields_are_those_of_enumeration() {
    for seed in 0..90 {
        let (mut random, p) = (generator(seed, 1), [2, 3, 5][seed as usize % 3]);
        let mut equation = |leading: &str| {
            let terms = ["x*y", "x*z", "y*z", "x", "y", "z", "1"]
                .map(|monomial| format!("+{}*{monomial}", random.random_range(0..p)));
            format!("{leading}{}", terms.concat())
        };
        let system = system(&["x^3", "y^3", "z^3"].map(&mut equation).join(","), p);
        let equations = system.equations_in(&system.ring().over(PrimeField::new(p).unwrap())).unwrap();
        let grid = (0..p.pow(3)).map(|k| [k / p / p, k / p % p, k % p]);
        let expected =
            grid.filter(|point| equations.iter().all(|f| f.evaluate(point) == 0)).map(|point| point.map(Integer::from));
        let found = solve(&system, seed);
        assert!(found.points.iter().map(|point| point.coordinates.clone()).eq(expected), "seed {seed}");
        assert_eq!((found.degree, found.guarantee), (27.into(), Guarantee::Proved));
    }
}

#[test]
fn a_field_too_small_for_a_separating_form() {
    let cube: Vec<_> = (0..8).map(|k| (vec![k / 4, k / 2 % 2, k % 2], 1)).collect();
    assert_solutions("x^2+x, y^2+y, z^2+z", 2, 0, &cube);
    assert_eq!(solve(&system("x^2+x, y^2+y, z^2+z", 2), 0).parametrization, None);
    assert_solutions("x^3+2, x+y^9", 3, 0, &[(vec![1, 2], 27)]);
}

#[test]
fn a_thousand_unlucky_primes_change_nothing() {
    // Modulo each of these primes the lines are parallel, or equal.
    let primes = ((3 << 28)..1 << 30).step_by(1 << 12).filter_map(|even| PrimeField::if_prime(even + 1));
    let product: Integer = primes.take(1000).map(|field| Integer::from(field.modulus())).product();
    let found = solve(&system(&format!("x + y = 1, x + (1 + {product})*y = 2"), 0), 0);
    let (side, y) = (&found.real[0].sides[1], Rational::from((1, product)));
    assert!(side.lower <= y && y <= side.upper && found.real.len() == 1);
}

#[test]
fn no_solution_and_infinitely_many() {
    for characteristic in [0, 5] {
        let answer = |text| {
            let found = solve(&system(text, characteristic), 0);
            (found.dimension, found.degree.to_u32().unwrap(), found.distinct)
        };
        assert_eq!(answer("x*y = 1, x = 0"), (None, 0, None));
        assert_eq!(answer("x^2 + y^2 + z^2 = 1, x*y = z"), (Some(1), 4, None));
        assert_eq!(answer("x - x + 0*y"), (Some(2), 1, None));
        assert_eq!(answer("x*y, x*(x - 1), x != 0"), (Some(0), 1, Some(1)));
    }
}

#[test]
fn a_grid_in_generic_and_in_special_coordinates() {
    // Enough solutions for block Krylov compression: x^3 = x in each of five linear forms.
    for forms in [["a", "b", "c", "d", "e"], ["a+3*b+9*c+27*d+e", "3*b+9*c+27*d+e", "9*c+27*d+e", "27*d+e", "a+b+c+d"]]
    {
        for characteristic in [0, 2147483647] {
            let found =
                solve(&system(&forms.map(|form| format!("({form})^3 - ({form})")).join(","), characteristic), 0);
            assert_eq!((found.distinct, found.real.len() + found.points.len()), (Some(243), 243));
        }
    }
}

#[test]
fn an_empty_branch_is_not_split_further() {
    // Without the test of consistency, each product would double the branches of the empty case x = 0.
    let products: Vec<_> = (1..=24).map(|k| format!("(x*y - 1)*(y^2 + {k}*x^2 + {k}*z^2 + 1)*(z^2 - 2)")).collect();
    let found = solve(&system(&format!("x*(x^2 - 3), x*y - 1, z^2 - 2, {}", products.join(",")), 0), 0);
    assert_eq!(found.distinct, Some(4));
}
