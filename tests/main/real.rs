//! Real solutions in any dimension, and global optima.

use std::sync::Arc;
use std::time::Duration;

use serde_json::json;
use zeroset::real::{Extent, Optimizer, Outcome, RealSolutions, RealSolver};
use zeroset::{Context, Error, Guarantee, Limits, Reader, RealAlgebraic, RealAlgebraics, SemialgebraicSystem, Solver};

use crate::binary::{json, run};

const KISSING: &str = "a^2+b^2=1, c^2+d^2=1, e^2+f^2=1, g^2+h^2=1, (a-c)^2+(b-d)^2>2, (a-e)^2+(b-f)^2>2, \
    (a-g)^2+(b-h)^2>2, (c-e)^2+(d-f)^2>2, (c-g)^2+(d-h)^2>2, (e-g)^2+(f-h)^2>2";

fn system(text: &str) -> SemialgebraicSystem {
    Reader::default().read_problem(text).unwrap().reduce().unwrap().system().clone()
}

fn methods() -> [RealSolver; 3] {
    [RealSolver::default(), RealSolver::coverings(), RealSolver::critical_points()]
}

/// The answer of `solver`, whose points are checked in the arithmetic of algebraic numbers.
fn solve(solver: &RealSolver, text: &str) -> RealSolutions {
    let (system, context) = (system(text), Context::default());
    let found = solver.solve(&system, &context).unwrap();
    for point in &found.points {
        let coordinates = point.coordinates(&context).unwrap();
        // Products of numbers of high degree would take far longer than the search.
        if coordinates.iter().all(|x| x.minimal_polynomial(&context).unwrap().into_coefficients().len() <= 3) {
            for condition in system.conditions() {
                let value = condition.polynomial.evaluate_in(&RealAlgebraics, |c| c.clone().into(), &coordinates);
                assert!(condition.relation.holds(value.sign()), "{text}: {condition} fails at {coordinates:?}");
            }
        }
    }
    found
}

fn doubles(found: &RealSolutions, only_isolated: bool) -> Vec<Vec<f64>> {
    let points = found.points.iter().filter(|point| point.is_isolated() || !only_isolated);
    points.map(|point| point.sides(60).iter().map(|side| (side.lower.to_f64() * 1e6).round() / 1e6).collect()).collect()
}

#[test]
fn every_method_finds_that_there_is_no_solution() {
    for text in [
        "x^2 + y^2 + 1 = 0",
        "(x*y - 1)^2 + x^2 = 0",
        "x^4*y^2 + x^2*y^4 - 3*x^2*y^2 + 1 < 0",
        "x^2 + y^2 < 2*x*y",
        "x^2 + y^2 <= 1, x + y > 3/2",
        "x^2 = 2, y^2 = 3, x*y > 0, (x + y)^2 <= 9",
        "x*y = 1, x*z = 0, z != 0",
    ] {
        for solver in methods().into_iter().flat_map(|solver| [solver.clone(), solver.with_any(true)]) {
            assert_eq!(solve(&solver, text).extent, Extent::Empty, "{text} by {solver:?}");
        }
    }
}

#[test]
fn every_method_finds_the_isolated_points() {
    let half = (0.5_f64.sqrt() * 1e6).round() / 1e6;
    let cases: [(&str, Extent, &[&[f64]]); 9] = [
        ("x^2 + y^2 = 0", Extent::Finite, &[&[0.0, 0.0]]),
        ("x^4*y^2 + x^2*y^4 + 1 <= 3*x^2*y^2, y > 0", Extent::Finite, &[&[-1.0, 1.0], &[1.0, 1.0]]),
        ("x^2 + y^2 <= 1, (x + y)^2 >= 2, x > 0", Extent::Finite, &[&[half, half]]),
        ("x^2 + y^2 + z^2 = 1, x^2 + y^2 + (z - 3)^2 = 4", Extent::Finite, &[&[0.0, 0.0, 1.0]]),
        ("y^2 = x^3 - x^2", Extent::Infinite, &[&[0.0, 0.0]]),
        ("y^2 = x^3 + x^2", Extent::Infinite, &[]),
        ("((2*x^2 - 1)^2 + (y - x)^2)*(x - 3) >= 0", Extent::Infinite, &[&[-half, -half], &[half, half]]),
        // Whitney's umbrella vanishes on a whole line above the origin, and its handle is a curve of singular points.
        ("x^2 = y^2*z", Extent::Infinite, &[]),
        ("x^2 + y^2 + z^2 = z^3", Extent::Infinite, &[&[0.0, 0.0, 0.0]]),
    ];
    for (text, extent, isolated) in cases {
        for solver in methods() {
            let found = solve(&solver, text);
            assert_eq!((found.extent, doubles(&found, true)), (extent, isolated.iter().map(|p| p.to_vec()).collect()));
            assert!(found.guarantee >= Guarantee::Verified);
        }
    }
}

#[test]
fn every_component_gets_a_sample() {
    // In each system, the signs of the coordinates tell the components apart.
    for (text, components) in [
        ("x*y*z = 1", 4),
        ("x^2 + y^2 < 1, x*y > 0", 2),
        ("(x^2 - 1)^2 + (y^2 - 1)^2 = 1/2", 4),
        ("x^2*y^2 >= 1", 4),
        ("x^2 + y^2 = 1, x*y != 0", 4),
        ("(x*y - 1)^2 = 0", 2),
    ] {
        for solver in methods() {
            let found = solve(&solver, text);
            let signs = |point: &Vec<f64>| point.iter().map(|&x| x > 0.0).collect::<Vec<_>>();
            let orthants: std::collections::HashSet<_> = doubles(&found, false).iter().map(signs).collect();
            assert_eq!((found.extent, orthants.len()), (Extent::Infinite, components), "{text} by {solver:?}");
        }
    }
}

#[test]
fn samples_of_an_open_set_are_rational() {
    for solver in methods() {
        let found = solve(&solver, "x^2 + y^2 < 2, y > x^2 + 1/3");
        let is_rational = |x: &RealAlgebraic| x.as_rational().is_some();
        assert_eq!(found.extent, Extent::Infinite);
        assert!(
            found.points.iter().all(|point| point.coordinates(&Context::default()).unwrap().iter().all(is_rational))
        );
    }
}

#[test]
fn a_witness_is_found_in_many_variables() {
    let circles: Vec<_> = (1..=12).map(|k| format!("x{k}^2 + y{k}^2 = 3, x{k} + y{k} > x{}", k % 12 + 1)).collect();
    for text in [&*circles.join(", "), "x^2 = 2, y^3 = x + 1, z^2 = x*y + w^2, w > 5", "x*y >= 1, x + y <= 2, x > 0"] {
        let found = solve(&RealSolver::default().with_any(true), text);
        assert_eq!((found.extent, found.guarantee, found.points.len()), (Extent::Nonempty, Guarantee::Proved, 1));
    }
}

#[test]
fn optima_are_right_where_lagrange_fails_and_at_infinity() {
    let two = RealAlgebraic::from(2);
    for (objective, conditions, outcome, value, extent) in [
        ("x", "y^2 = x^3", Outcome::Attained, Some(0.into()), Extent::Finite),
        ("x^2 + (x*y - 1)^2", "0 = 0", Outcome::Approached, Some(0.into()), Extent::Empty),
        ("x^3 + y^2", "0 = 0", Outcome::Unbounded, None, Extent::Empty),
        ("x", "x^2 + y^2 <= 1, x + y >= 2", Outcome::Infeasible, None, Extent::Empty),
        ("x + y + z", "x*y*z = 1, x > 0, y > 0, z > 0", Outcome::Attained, Some(3.into()), Extent::Finite),
        ("x + y + 2", "x^2 + y^2 < 1", Outcome::Approached, Some(&two - &two.nth_root(2).unwrap()), Extent::Empty),
        ("(x^2 + y^2 - 1)^2/3 - 1", "0 = 0", Outcome::Attained, Some((-1).into()), Extent::Infinite),
        ("2", "x > 0", Outcome::Attained, Some(2.into()), Extent::Infinite),
        ("a*b + c*d + 2*e", "a^2 + b^2 + c^2 + d^2 + e^2 <= 1", Outcome::Attained, Some((-2).into()), Extent::Finite),
    ] {
        let reduction = Reader::default().with_objective(objective).read_problem(conditions).unwrap().reduce().unwrap();
        let optimizer = Optimizer::minimize(reduction.objective().unwrap().clone());
        let best = optimizer.solve(reduction.system(), &Context::default()).unwrap();
        assert_eq!((best.outcome, best.value, best.solutions.extent), (outcome, value, extent), "{objective}");
    }
}

#[test]
fn both_methods_find_the_same_optimum() {
    let system = system("x^2 + 2*y^2 <= 3, y >= x^2 - 1");
    let objective = system.ring().variable(0) * system.ring().variable(1);
    let [first, second] = [RealSolver::coverings(), RealSolver::critical_points()].map(|solver| {
        let best =
            Optimizer::maximize(objective.clone()).with_solver(solver).solve(&system, &Context::default()).unwrap();
        (best.outcome, best.value, doubles(&best.solutions, true))
    });
    assert_eq!((first.0, first.2.len()), (Outcome::Attained, 1));
    assert_eq!(first, second);
}

#[test]
fn a_budget_and_a_limit_stop_the_search() {
    let (hard, context) = (system(KISSING), Context::default());
    let solver = RealSolver::default().with_budget(3_000_000);
    assert!(matches!(solver.solve(&hard, &context), Err(Error::Limit(_))));
    assert!(solver.solve_within_budget(&hard, &context).unwrap().is_none());
    let limited = context.with_observer(Arc::new(Limits::default().with_timeout(Duration::ZERO)));
    assert!(matches!(solver.solve_within_budget(&hard, &limited), Err(Error::Limit(_))));
}

#[test]
fn the_command_gives_the_fields_of_each_kind_of_answer() {
    let answer = json(&["solve", "-e", "x^2 + y^2 + 1 = 0"]);
    assert_eq!([&answer["real"], &answer["dimension"], &answer["solutions"]], [&json!("none"), &json!(1), &json!([])]);
    assert_eq!(json(&["solve", "-e", "x^2 = 2"])["real"], "finite");
    let answer = json(&["solve", "-e", "y^2 = x^3 - x^2"]);
    assert_eq!(
        answer["samples"][0],
        json!({"box": [["0", "0"], ["0", "0"]], "approximation": [0.0, 0.0], "isolated": true})
    );
    let answer = json(&["solve", "--any", "-e", "sqrt(x) + sin(t) > 3"]);
    assert_eq!([&answer["real"], &answer["variables"]], [&json!("some"), &json!(["t", "x"])]);
    assert_eq!(
        json(&["solve", "--real", "-e", "x*y = 1", "--box=-1:1/2"])["solutions"][0]["approximation"],
        json!([-1.0, -1.0])
    );
    let answer = json(&["maximize", "--objective", "x/(1 + x^2)"]);
    assert_eq!([&answer["outcome"], &answer["value"]["box"]], [&json!("attained"), &json!(["1/2", "1/2"])]);
    assert_eq!(answer["solutions"][0]["approximation"], json!([1.0]));
    run(&["solve", "--real", "-e", "x*y = 1", "--characteristic", "7"]).fails(2, "characteristic 0");
    run(&["solve", "--any", "--complex", "-e", "x*y = 1"]).fails(2, "--any does not go with --complex");
}

#[test]
fn the_answer_does_not_depend_on_the_threads() {
    let arguments =
        |threads| ["solve", "--real", "-e", "x^2 + y^2 + z^2 + w^2 = 1, x*y + z*w = 1/4", "--threads", threads];
    assert_eq!(run(&arguments("1")).answer(), run(&arguments("3")).answer());
}
