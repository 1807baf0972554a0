//! Decompositions against enumeration, against each other, and against the papers' examples.

use std::sync::Arc;

use rand::RngExt;
use zeroset_impls::Monomial;
use zeroset_traits::{Error, Guarantee, Observer};

use super::*;
use crate::data::random::{Generator, generator};
use crate::prelude::*;
use crate::text::Reader;

fn system(variables: &str, characteristic: u32, equations: &str) -> System {
    let reader = Reader::default().with_variables(variables.split(','));
    reader.read(equations).unwrap().with_characteristic(characteristic.into()).unwrap()
}

fn decompose(solver: Triangularize, system: &System) -> Decomposition {
    solver.solve(system, &Context::default()).unwrap()
}

fn by_elimination() -> Triangularize {
    Triangularize::default().with_elimination(true).with_certification(true)
}

fn texts(found: &Decomposition) -> Vec<String> {
    found.chains.iter().map(|chain| format!("{:?}", chain.polynomials())).collect()
}

/// Asserts that the chains hold exactly the solutions with coordinates in the field of `p` elements.
fn covers_exactly(system: &System, found: &Decomposition, p: u32) {
    let (field, count) = (PrimeField::new(p).unwrap(), system.variables().len() as u32);
    let conditions: Vec<_> = found.chains.iter().map(RegularChain::conditions).collect();
    for index in 0..p.pow(count) {
        let point: Vec<_> = (0..count).map(|k| index / p.pow(k) % p).collect();
        let vanishes = |f: &Polynomial<Rationals>| f.evaluate_in(&field, |c| field.rational(c).unwrap(), &point) == 0;
        let holds = |zero: &[_], other: &[_]| zero.iter().all(vanishes) && !other.iter().any(vanishes);
        let chains = found.chains.iter().zip(&conditions).filter(|(chain, other)| holds(chain.polynomials(), other));
        let dimensions: Vec<_> = chains.map(|(chain, _)| chain.dimension()).collect();
        assert_eq!(!dimensions.is_empty(), holds(system.equations(), system.inequations()), "{point:?} of {system:?}");
        assert!(dimensions.iter().filter(|&&dimension| dimension == 0).count() <= 1, "{point:?} of {system:?}");
    }
}

/// Products of short polynomials, so that there are components of every kind.
fn draw(random: &mut Generator, variables: usize, equations: usize, inequations: usize) -> System {
    let ring = PolynomialRing::new(Rationals, ["x", "y", "z", "w"][..variables].iter().copied());
    let mut polynomial = |_| {
        let (factors, degree) = [(1, 3), (2, 2), (1, 2), (3, 1)][random.random_range(0..4)];
        let mut term = |_| {
            let powers =
                (0..random.random_range(0..=degree)).map(|_| Monomial::power(random.random_range(0..variables), 1));
            (powers.fold(Monomial::one(), |m, power| &m * &power), Rational::from(random.random_range(-2..3)))
        };
        (0..factors).fold(ring.one(), |product, _| product * ring.polynomial((0..4).map(&mut term)))
    };
    let system = System::new(ring.clone(), (0..equations).map(&mut polynomial).collect()).unwrap();
    system.with_inequations((0..inequations).map(polynomial).collect()).unwrap()
}

/// Asserts what the exact solver says of the dimension and the number of points.
fn agrees_with_groebner_bases(system: &System, found: &Decomposition) {
    let expected = ExactSolver::default().solve(system, &Context::default()).unwrap();
    assert_eq!(found.dimension(), expected.dimension, "{system:?}");
    if let Some(distinct) = expected.distinct {
        assert_eq!(found.distinct(), Some(distinct.into()), "{system:?}");
    }
}

#[test]
fn chains_cover_the_points_found_by_enumeration() {
    let mut random = generator(1, 0);
    for case in 0..400 {
        let (p, variables) = ([2, 3, 5, 7][case % 4], [2, 3, 3, 4, 3][case % 5]);
        let equations = random.random_range(1..=3);
        let system = draw(&mut random, variables, equations, usize::from(case % 3 == 0));
        let system = system.with_characteristic(p.into()).unwrap();
        for solver in [Triangularize::default(), by_elimination()] {
            let found = decompose(solver, &system);
            covers_exactly(&system, &found, p);
            agrees_with_groebner_bases(&system, &found);
        }
    }
}

#[test]
fn rational_chains_cover_the_integer_points_in_both_senses() {
    let mut random = generator(2, 0);
    for case in 0..60 {
        let system = draw(&mut random, 3, 2 + case % 2, usize::from(case % 5 == 0));
        agrees_with_groebner_bases(&system, &decompose(by_elimination().with_sense(Sense::Kalkbrener), &system));
        let found = decompose(Triangularize::default(), &system);
        agrees_with_groebner_bases(&system, &found);
        for index in 0..125 {
            let point = [1, 5, 25].map(|weight| Rational::from(index / weight % 5 - 2));
            let vanishes = |f: &Polynomial<Rationals>| f.evaluate(&point) == 0;
            let holds = |zero: &[_], other: &[_]| zero.iter().all(vanishes) && !other.iter().any(vanishes);
            let covered = found.chains.iter().any(|chain| holds(chain.polynomials(), &chain.conditions()));
            assert_eq!(covered, holds(system.equations(), system.inequations()), "{point:?} of {system:?}");
        }
    }
}

#[test]
fn the_three_quadrics_have_five_points() {
    let quadrics = system("x,y,z", 0, "x^2+y+z-1, x+y^2+z-1, x+y+z^2-1");
    let found = decompose(Triangularize::default(), &quadrics);
    assert_eq!((found.distinct(), found.guarantee), (Some(5.into()), Guarantee::Proved));
    assert_eq!(texts(&found), ["[z^2+2*x-1, z^2+2*y-1, z^3+z^2-3*z+1]", "[x+y-1, y^2-y, z]"]);
    let exact = decompose(by_elimination(), &quadrics);
    assert_eq!((exact.distinct(), exact.guarantee), (Some(5.into()), Guarantee::Proved));
}

#[test]
fn a_line_and_two_points_come_without_a_redundant_one() {
    let line = system("x,y,z", 0, "x-2+(y-1)^2, (x-1)*(y-1)+(x-2)*y, (x-1)*z");
    for sense in [Sense::Lazard, Sense::Kalkbrener] {
        let mut found = texts(&decompose(Triangularize::default().with_sense(sense), &line));
        found[1..].sort();
        assert_eq!(found, ["[x-1, y]", "[4*x-7, 2*y-3, z]", "[x-2, y-1, z]"]);
    }
}

#[test]
fn the_generic_linear_system_point_by_point() {
    for p in [2, 3] {
        let linear = system("x,y,a,b,c,d,e,f", p, "a*x+b*y-e, c*x+d*y-f");
        covers_exactly(&linear, &decompose(Triangularize::default(), &linear), p);
    }
    let linear = system("x,y,a,b,c,d,e,f", 0, "a*x+b*y-e, c*x+d*y-f");
    covers_exactly(&linear, &decompose(Triangularize::default(), &linear), 3);
    assert_eq!(decompose(Triangularize::default().with_sense(Sense::Kalkbrener), &linear).chains.len(), 1);
}

#[test]
fn inseparable_fibres_count_once() {
    for (p, equations, points) in [(3, "x^9-y, y^3-2", 1), (2, "x^4+y, y^3+y+1", 3), (3, "(x^3-y)*(x-1)^4, y^2+1", 4)] {
        for solver in [Triangularize::default(), by_elimination()] {
            assert_eq!(
                decompose(solver, &system("x,y,z", p, &format!("{equations}, z^{p}"))).distinct(),
                Some(points.into())
            );
        }
    }
}

#[test]
fn finitely_many_points_decompose_alike_however_they_are_given() {
    // Above y = 0 lie two points, one of them double in the first system; above y = 1 and y = 2, one.
    let fat = system("x,y", 0, "y*(y-1)*(y-2), y*(x-y), x^2*(x-3)*(y-1)*(y-2)");
    let plain = system("x,y", 0, "y*(y-1)*(y-2), y*(x-y), x*(x-3)*(y-1)*(y-2)");
    for (given, seed) in [(&fat, 0), (&plain, 0), (&plain, 5)] {
        let found = Triangularize::default().solve(given, &Context::default().with_seed(seed)).unwrap();
        assert_eq!(texts(&found), ["[x-y, y^2-3*y+2]", "[x^2-3*x, y]"]);
    }
}

#[test]
fn lifting_reaches_long_coefficients() {
    // The first suits Newton's method, and the second has multiple solutions, which do not.
    for power in [1, 2] {
        let conics = system("x,y", 0, &format!("(x^2+10^40*x*y-y/7+1)^{power}, 3^90*y^2+x*y-x+5"));
        let found = decompose(Triangularize::default().with_certification(true), &conics);
        assert_eq!((found.distinct(), found.guarantee), (Some(4.into()), Guarantee::Proved));
    }
}

#[test]
fn real_points_are_those_of_the_exact_solver() {
    let context = Context::default();
    for equations in [
        "x^2+y+z-1, x+y^2+z-1, x+y+z^2-1",
        "x^3-2*x*y+z, y^2-z-2, z^2-2",
        "x^2-y^2-1/10^40, (y-z)*(y-z-1/10^30), z^3-z",
        "x^2+y^2+1/10^50, y-z, z^2-z",
    ] {
        let given = system("x,y,z", 0, equations);
        let chains = decompose(Triangularize::default(), &given).chains;
        let found: Vec<_> = chains.iter().flat_map(|chain| chain.real_solutions(200, &context).unwrap()).collect();
        let expected = ExactSolver::default().with_precision(200).solve(&given, &context).unwrap().real;
        assert_eq!(found.len(), expected.len(), "{equations}");
        for solution in expected {
            let meets = |other: &&crate::data::points::RealSolution| {
                other.sides.iter().zip(&solution.sides).all(|(a, b)| a.lower <= b.upper && b.lower <= a.upper)
            };
            assert_eq!(found.iter().filter(meets).count(), 1, "{equations}");
        }
    }
    let line = decompose(Triangularize::default(), &system("x,y", 0, "x-y"));
    assert!(line.chains[0].real_solutions(64, &context).is_err());
}

#[test]
fn degenerate_systems() {
    let chains = |equations| texts(&decompose(Triangularize::default(), &system("x,y", 0, equations)));
    assert_eq!(chains("x - x"), ["[]"]);
    assert_eq!(chains("x != 0"), ["[]"]);
    for empty in ["1", "x, x - 1", "x*y, x != 0, y != 0", "x, y - y != 0"] {
        assert!(chains(empty).is_empty(), "{empty}");
    }
}

#[test]
fn the_output_does_not_depend_on_the_threads() {
    let given = system("x,y,z,a,b", 0, "x^2+a*y*z-b, y^2+x*z-a, (x+y+z)*(z-1)");
    let on = |threads| {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
        pool.install(|| decompose(Triangularize::default(), &given))
    };
    assert_eq!(on(1), on(4));
}

#[test]
fn a_run_can_be_cancelled() {
    struct Stop;
    impl Observer for Stop {
        fn proceed(&self) -> Result<(), Error> {
            Err(Error::Cancelled)
        }
    }
    let context = Context::default().with_observer(Arc::new(Stop));
    assert_eq!(Triangularize::default().solve(&system("x,y", 0, "x*y-1"), &context), Err(Error::Cancelled));
}
