use rand::RngExt;
use zeroset_impls::{DoubleInterval, PolynomialRing, Rational, Rationals};

use super::*;
use crate::data::random::generator;
use crate::data::region::Region;

fn cube(lower: i64, upper: i64, sides: usize) -> SubdivisionSolver {
    SubdivisionSolver::default().with_box(Region::cube(lower, upper, sides).unwrap())
}

fn solve(solver: &SubdivisionSolver, text: &str) -> Result<Solutions> {
    solver.solve(&text.parse().unwrap(), &Context::default())
}

fn counts(solver: &SubdivisionSolver, text: &str) -> (usize, usize) {
    let solutions = solve(solver, text).unwrap();
    (solutions.real.len(), solutions.undecided.len())
}

fn at(point: &[Rational]) -> Vec<Side> {
    point.iter().map(|x| Side { lower: x.clone(), upper: x.clone() }).collect()
}

#[test]
fn every_setting_finds_planted_solutions_once() {
    let mut random = generator(1, 0);
    let ring = PolynomialRing::new(Rationals, ["x", "y"]);
    let (x, y) = (ring.variable(0), ring.variable(1));
    for _ in 0..4 {
        // Eighths put solutions on splitting planes, and the lines x + y = a, x - 2y = b cross at known points.
        let [a, b] = [(); 2].map(|_| [-9, -3, 2].map(|low| Rational::from((low + random.random_range(0..5), 8))));
        let lines = |form: Polynomial<_>, values: &[Rational; 3]| {
            values.iter().map(|value| &form - &ring.constant(value.clone())).reduce(|f, g| f * g).unwrap()
        };
        let (f, g) = (lines(&x + &y, &a), lines(&x - &y - &y, &b));
        let system = System::new(ring.clone(), vec![&f + &g, &f - &g]).unwrap();
        let strategies = SubdivisionSolver::STRATEGIES.map(|name| cube(-2, 2, 2).with_strategy(name).unwrap());
        let others = [cube(-2, 2, 2).with_reduction(Reduction::ConvexHull).with_direction(Direction::Variation)];
        for solver in strategies.iter().chain(&others) {
            let solutions = solver.solve(&system, &Context::default()).unwrap();
            assert_eq!((solutions.real.len(), solutions.undecided.len()), (9, 0), "{solver:?}");
            for (a, b) in a.iter().flat_map(|a| b.iter().map(move |b| (a, b))) {
                let y = (a.clone() - b) / 3u32;
                let point = at(&[a.clone() - &y, y]);
                assert_eq!(solutions.real.iter().filter(|solution| holds(&solution.sides, &point)).count(), 1);
            }
        }
    }
}

#[test]
fn taylor_expansions_find_what_the_exact_solver_does() {
    let text = "a^2+b*f-2; b^2-a*c/4-1/4; c^2+d/3-3; d^2-e*a/5-1; e^2+f/7-1/2; f^2+a/9-b/8-1";
    let system: System = text.parse().unwrap();
    let ring = PolynomialRing::new(DoubleIntervals, ["a", "b", "c", "d", "e", "f"]);
    let squares: Vec<_> = (0..6).map(|axis| &ring.variable(axis) * &ring.variable(axis)).collect();
    assert!(matches!(form::Basis::choose(&squares, true).unwrap()[0], form::Basis::Taylor(_)));
    let exact = crate::algebra::exact::ExactSolver::default().solve(&system, &Context::default()).unwrap().real;
    let found = solve(&cube(-3, 3, 6), text).unwrap();
    assert!(exact.len() > 16 && found.undecided.is_empty());
    assert_eq!(found.real.len(), exact.len());
    let meet = |a: &[Side], b: &[Side]| a.iter().zip(b).all(|(a, b)| a.lower <= b.upper && b.lower <= a.upper);
    assert!(exact.iter().all(|one| found.real.iter().filter(|other| meet(&one.sides, &other.sides)).count() == 1));
    // Each of these lies on splitting planes or on the boundary.
    assert_eq!(counts(&cube(-1, 1, 6), "a^2-a; b^2-1; c^2-1; d^2-1/4; e^2-e*c; f^2+f"), (64, 0));
}

#[test]
fn corners_count_and_the_outside_does_not() {
    assert_eq!(counts(&cube(0, 1, 3), "x^2-x; y^2-y; z^2-z"), (8, 0));
    assert_eq!(counts(&cube(0, 1, 2), "x-y; x-1.000000000001"), (0, 0));
    assert_eq!(counts(&SubdivisionSolver::default(), "x^2+y^2-10^6; x-y^3"), (2, 0));
    assert!(matches!(solve(&SubdivisionSolver::default(), "x*y-1; x*y+x-3"), Err(Error::Undecided(_))));
}

#[test]
fn close_solutions_take_more_bits_and_multiple_ones_stay_undecided() {
    assert_eq!(counts(&cube(-2, 2, 2), "x^2+y^2-1; y-1+1/10^40"), (2, 0));
    assert_eq!(counts(&cube(-2, 2, 2), "x^2+y^2-1; y-1-1/10^40"), (0, 0));
    let tangent = solve(&cube(-2, 2, 2), "x^2+y^2-1; 3x+4y-5").unwrap();
    assert_eq!((tangent.real.len(), tangent.undecided.len()), (0, 1));
    assert!(holds(&tangent.undecided[0], &at(&[(3, 5).into(), (4, 5).into()])));
}

#[test]
fn overdetermined_systems_prove_only_exact_points() {
    assert_eq!(counts(&cube(-3, 3, 2), "x^2+y^2-25/9; x*y-4/3; x-y-1/3"), (2, 0));
    assert_eq!(counts(&cube(-3, 3, 2), "x^2-2; y^2-2; x-y"), (0, 2));
    assert_eq!(counts(&cube(-3, 3, 2), "x^2-2; y^2-2; x-y-1/10^15"), (0, 0));
}

#[test]
fn interval_coefficients_cover_their_family() {
    let ring = PolynomialRing::new(DoubleIntervals, ["x", "y"]);
    let (x, y) = (ring.variable(0), ring.variable(1));
    let family = [&x * &x + &y * &y - ring.constant(DoubleInterval::new(1.99, 2.01)), &x - &y];
    let solutions = cube(0, 2, 2).solve_family(&family, &Context::default()).unwrap();
    assert_eq!((solutions.real.len(), solutions.undecided.len()), (1, 0));
    let side = &solutions.real[0].sides[0];
    assert!(0.99 < side.lower && side.lower < 0.9975 && 1.00249 < side.upper && side.upper < 1.01);
    assert_eq!(counts(&cube(-2, 2, 2).with_tolerance(1e-6), "x^2+y^2-1; y-1"), (0, 1));
}

#[test]
fn curves_and_bad_boxes_are_errors() {
    for curve in ["x^2+y^2-1", "(x-y)*(x+1); (x-y)*(y^2-3)"] {
        let error = solve(&cube(-2, 2, 2).with_max_boxes(20_000), curve).unwrap_err();
        assert!(matches!(&error, Error::Limit(cause) if cause.contains("curve")), "{error}");
    }
    assert_eq!(counts(&cube(-2, 2, 2), "x^2+y^2+1"), (0, 0));
    assert!(solve(&cube(0, 1, 2), "x-1").is_err());
}

#[test]
fn the_jacobian_strategy_converges_quadratically() {
    let equations = Equations::of_system(&"x^2+y^2-1; y-x^3".parse().unwrap()).unwrap();
    let square = Region::cube(0, 1, 2).unwrap();
    // Without proofs, the search goes on until it has 40 bits.
    let is_enough = |strategy, boxes| {
        let solver =
            SubdivisionSolver { proofs: false, ..SubdivisionSolver::default().with_strategy(strategy).unwrap() };
        let subdivision = Subdivision::new(&solver, &equations, DoubleIntervals, square.sides()).unwrap();
        subdivision.run(square.sides(), boxes, &Context::default()).unwrap().is_some()
    };
    assert!(is_enough("rdl", 15) && !is_enough("sbd", 80));
}

#[test]
fn threads_change_nothing() {
    let system = "(x^2-1/3)*(x^2-2)*x-y/9; (y^2-1/5)*(y^2-3)*y-z/7; z^3-z-x/11".parse().unwrap();
    let run = |threads| {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
        pool.install(|| cube(-2, 2, 3).solve(&system, &Context::default()).unwrap())
    };
    assert_eq!(run(1), run(3));
}
