//! Real solutions in any dimension, and global optima.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

use serde_json::json;
use zeroset::real::{Extent, Optimizer, Outcome, RealSolutions, RealSolver};
use zeroset::{
    Context, Error, ExactSolver, Guarantee, Limits, Observer, Reader, RealAlgebraic, RealAlgebraics,
    SemialgebraicSystem, Solver,
};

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
    let attempt = |context: &Context| context.within(3_000_000, |context| RealSolver::default().solve(&hard, context));
    assert!(attempt(&context).unwrap().is_none());
    let limited = context.with_observer(Arc::new(Limits::default().with_timeout(Duration::ZERO)));
    assert!(matches!(attempt(&limited), Err(Error::Limit(_))));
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

/// Katsura's system in seven variables has 64 complex solutions, of which 32 are real.
fn katsura() -> String {
    let x = |k: i32| if k.abs() < 7 { format!("x{}", k.abs()) } else { "0".to_owned() };
    let sum = |term: &dyn Fn(i32) -> String| (-6..=6).map(term).collect::<Vec<_>>().join(" + ");
    let convolution = |m: i32| format!("{} = {}", sum(&|k| format!("{}*{}", x(k), x(m - k))), x(m));
    [format!("{} = 1", sum(&x))].into_iter().chain((0..6).map(convolution)).collect::<Vec<_>>().join(", ")
}

/// The result of `task`, which the exact solver must have given.
fn by_the_exact_solver<T>(task: impl FnOnce(&Context) -> zeroset::Result<T>) -> T {
    struct Winner(AtomicBool);

    impl Observer for Winner {
        fn explain(&self, text: &dyn Fn() -> String) {
            self.0.fetch_or(text().starts_with("the exact solver: answered"), Ordering::Relaxed);
        }
    }
    let winner = Arc::new(Winner(false.into()));
    let result = task(&Context::default().with_observer(winner.clone())).unwrap();
    assert!(winner.0.load(Ordering::Relaxed));
    result
}

#[test]
fn finitely_many_solutions_are_sifted_by_their_boxes() {
    let all = ExactSolver::default().solve(&katsura().parse().unwrap(), &Context::default()).unwrap();
    let all: Vec<_> = all.real.iter().map(|solution| solution.to_f64()).collect();
    let place = |name: &str| system(&katsura()).variables().iter().position(|known| known == name).unwrap();
    let (x1, x5) = (place("x1"), place("x5"));
    // This is zero at every solution, and no factor of an equation shows that.
    let difference = |k: usize| katsura().split(", ").nth(k).unwrap().replace('=', "-");
    let hidden = format!("x2*({}) + x3*({})", difference(1), difference(2));
    type Test<'a> = &'a dyn Fn(&Vec<f64>) -> bool;
    let tests: [(String, Test); 5] = [
        ("x1 >= 0".into(), &|x| x[x1] >= 0.0),
        ("x1 > 0, x5 <= x1".into(), &|x| x[x1] > 0.0 && x[x5] <= x[x1]),
        (format!("{hidden} >= 0"), &|_| true),
        (format!("{hidden} > 0"), &|_| false),
        (format!("{hidden} + x1/10^60 > 0"), &|x| x[x1] > 0.0),
    ];
    for (conditions, holds) in tests {
        let (system, count) =
            (system(&format!("{}, {conditions}", katsura())), all.iter().filter(|x| holds(x)).count());
        let found = by_the_exact_solver(|context| RealSolver::default().solve(&system, context));
        assert_eq!(found.points.len(), count, "{conditions}");
        assert!(count == 0 || (found.extent == Extent::Finite && found.guarantee >= Guarantee::Verified));
        let any = RealSolver::default().with_any(true).solve(&system, &Context::default()).unwrap();
        assert_eq!(any.points.len(), count.min(1), "{conditions}");
    }

    let system = system(&katsura());
    let best = by_the_exact_solver(|context| Optimizer::minimize(system.ring().variable(x1)).solve(&system, context));
    let (value, point) = (best.value.unwrap(), &best.solutions.points[0]);
    assert!((value.to_f64() - all.iter().map(|x| x[x1]).fold(0.0, f64::min)).abs() < 1e-12);
    assert_eq!(point.coordinates(&Context::default()).unwrap()[x1], value);
    let side = point.sides(1000).swap_remove(x1);
    assert!((side.upper.clone() - &side.lower) << 1000 < 1);
    assert!(RealAlgebraic::from(side.lower) <= value && value <= RealAlgebraic::from(side.upper));
    // Equal values are found to be equal.
    let square = system.ring().variable(x1) * system.ring().variable(x1);
    let best = by_the_exact_solver(|context| Optimizer::minimize(square).solve(&system, context));
    assert_eq!(
        (best.value, best.solutions.points.len()),
        (Some(0.into()), all.iter().filter(|x| x[x1] == 0.0).count())
    );
}

#[test]
fn a_cone_is_sampled_at_its_apex() {
    let linkage = "p*cos(a) + q*cos(b) + r*cos(c) = w*cos(d), p*sin(a) + q*sin(b) + r*sin(c) = w*sin(d)";
    assert_eq!(solve(&RealSolver::default(), linkage).extent, Extent::Infinite);
    // Both components have a sample.
    let text = format!("{linkage}, u^2 = 2, p*u + q >= 0");
    let (found, u) =
        (solve(&RealSolver::default(), &text), system(&text).variables().iter().position(|x| x == "u").unwrap());
    assert!([-1.0, 1.0].iter().all(|sign| doubles(&found, false).iter().any(|x| sign * x[u] > 1.0)));
    assert!(found.points.iter().all(|point| !point.is_isolated()));
}

#[test]
fn a_product_decides_the_sign_of_its_factor() {
    // The optimality conditions of the point of a disc that is nearest to (3, 1), and to (1/3, 1/2).
    for (a, b) in [("3", "1"), ("1/3", "1/2")] {
        let text = format!("x - {a} + m*x = 0, y - {b} + m*y = 0, m*(x^2 + y^2 - 2) = 0, m >= 0, x^2 + y^2 <= 2");
        assert_eq!(json(&["solve", "-e", &text])["solutions"].as_array().unwrap().len(), 1, "{text}");
        let strictly = json(&["solve", "-e", &text.replace("<=", "<")]);
        assert_eq!(strictly["solutions"].as_array().unwrap().len(), usize::from(a != "3"), "{text}");
    }
}
