//! `zeroset solve --parameters`, and the solver behind it.

use rand::rngs::Xoshiro256PlusPlus;
use rand::{RngExt, SeedableRng};
use serde_json::json;
use zeroset::Reader;
use zeroset::chains::{GeneralSolutions, ParametricSolver, RegularChain};
use zeroset::prelude::*;

use crate::binary::{json, run};

fn text(equations: &str, parameters: &str) -> String {
    run(&["solve", "-e", equations, "--parameters", parameters]).answer()
}

#[track_caller]
fn assert_lines(answer: &str, lines: &[&str]) {
    assert_eq!(answer.lines().skip(1).map(str::trim).filter(|line| !line.is_empty()).collect::<Vec<_>>(), lines);
}

#[test]
fn the_quadratic_gives_the_school_formula() {
    let answer = text("a*x^2 + b*x + c = 0", "a,b,c");
    assert!(answer.starts_with("2 solutions in x, for general values of a, b, c (proved)"), "{answer}");
    assert_lines(&answer, &["x = (-b ± sqrt(b^2 - 4*a*c))/(2*a)", "provided that", "a != 0", "b^2 - 4*a*c != 0"]);
    let answer = json(&["solve", "-e", "a*x^2 + b*x + c = 0", "--parameters", "a,b,c"]);
    assert_eq!((&answer["variables"], &answer["parameters"]), (&json!(["x"]), &json!(["a", "b", "c"])));
    assert_eq!((&answer["dimension"], &answer["distinct"]), (&json!(0), &json!(2)));
}

#[test]
fn formulas_are_factored_and_have_no_common_factor() {
    let first = |equations, parameters| text(equations, parameters).lines().nth(2).unwrap().trim().to_owned();
    assert_eq!(first("x^2 + 2p*x + q", "p,q"), "x = -p ± sqrt(p^2 - q)");
    assert_eq!(first("g*t^2/2 = h", "g,h"), "t = ±sqrt(2*g*h)/g");
    assert_eq!(first("(a^2 - b^2)*x = a^2 + a*b", "a,b"), "x = a/(a - b)");
    assert_eq!(first("1/f = 1/u + 1/v", "f,u"), "v = -f*u/(f - u)");
    assert_eq!(first("x^2 = 12*a^3*(a+b)^2", "a,b"), "x = ±2*a*(a + b)*sqrt(3*a)");
    assert_eq!(first("x^3 + (a^2 - 1)*x = a - b", "a,b"), "x is a root of x^3 + (a - 1)*(a + 1)*x - (a - b)");
}

#[test]
fn a_linear_system_needs_its_determinant_alone() {
    let answer = text("a*x + b*y = e, c*x + d*y = f", "a,b,c,d,e,f");
    assert!(answer.ends_with("provided that\n  b*c - a*d != 0\n"), "{answer}");
    let row = |i| format!("{} = b{i}", (0..4).map(|j| format!("a{i}{j}*x{j}")).collect::<Vec<_>>().join(" + "));
    let names = (0..4).flat_map(|i| (0..4).map(move |j| format!("a{i}{j}")).chain([format!("b{i}")]));
    let (equations, names) = ((0..4).map(row).collect::<Vec<_>>().join(","), names.collect::<Vec<_>>().join(","));
    let answer = json(&["solve", "-e", &equations, "--parameters", &names]);
    assert_eq!(answer["provided"].as_array().unwrap().len(), 1);
    assert_eq!(answer["provided"][0].as_str().unwrap().matches("a0").count(), 24);
}

#[test]
fn general_values_may_leave_no_solution_or_infinitely_many() {
    assert_lines(&text("x = a, x = b", "a,b"), &["provided that", "a - b != 0"]);
    assert!(text("x^2 = a, x = b", "a,b").starts_with("no solution in x"));
    assert_lines(&text("a*x + y = 1", "a"), &["y is free", "x = (1 - y)/a", "provided that", "a != 0"]);
    assert_eq!(json(&["solve", "-e", "x*y = a", "--parameters", "a"])["dimension"], 1);
}

#[test]
fn roots_angles_and_inequalities_keep_their_names() {
    assert_lines(&text("sqrt(3)*x = a", "a"), &["x = a/sqrt(3)"]);
    assert!(text("g*t^2 = 2h, t > 0", "g,h").contains("where the values are real and\n  t > 0"));
    let root = text("sqrt(x + a) = b", "a,b");
    assert!(root.contains("x = b^2 - a") && root.contains("sqrt(x + a) >= 0"), "{root}");
    let arm = text("k*cos(p) + cos(p+q) = x, k*sin(p) + sin(p+q) = y", "k,x,y");
    assert!(arm.contains("cos(q) = ") && !arm.contains('@'), "{arm}");
    let phasor = run(&["solve", "-e", "(R + j*w*L)*I = V", "--parameters", "R,w,L,V", "--imaginary", "j"]).answer();
    assert!(phasor.contains("I = V/(j*w*L + R)"), "{phasor}");
}

#[test]
fn constants_have_their_true_values() {
    assert_lines(&text("T*sin(30°) = F, T = 2F", "F"), &["T = 2*F"]);
    assert_lines(&text("x^2*cos(90°) + x = a", "a"), &["x = a"]);
    assert_lines(&text("pi*x = a", "a"), &["x = a/pi"]);
    for (equations, distinct) in [
        ("x^2 + y^2 = a^2, x*cos(60°) + y*sin(60°) = a", 1),
        ("x^2 + y^2 = a^2, x*cos(37°) + y*sin(37°) = a", 1),
        ("(sqrt(8) - 2*sqrt(2))*x^2 + x = a", 1),
        ("(sqrt(8) + 2*sqrt(2))*x^2 + x = a", 2),
        ("(sqrt(2)*sqrt(3) - sqrt(6))*x = a", 0),
        ("(2*cos(45°) - sqrt(2))*x^2 + x = a", 1),
        ("x = cos(a), y = sin(a), x^2 + y^2 = 1", 1),
        ("x = sin(2a), x = 2*sin(a)*cos(a)", 1),
        ("x*sqrt(4a) = 1, 2x*sqrt(a) = -1", 0),
    ] {
        assert_eq!(json(&["solve", "-e", equations, "--parameters", "a"])["distinct"], distinct, "{equations}");
    }
}

#[test]
fn a_case_that_depends_on_a_sign_says_so() {
    let answer = text("x = abs(a), x = a", "a");
    assert!(answer.contains("if abs(a) - a = 0:\n  x = a"), "{answer}");
    assert!(text("x = sqrt(a)^2", "a").ends_with("a >= 0\n"));
}

#[test]
fn angles_may_be_parameters_shifted_or_bounded() {
    let rotation = text("x*cos(a) - y*sin(a) = u, x*sin(a) + y*cos(a) = v", "a,u,v");
    assert!(!rotation.contains('/') && !rotation.contains("provided"), "{rotation}");
    for equations in ["sin(t + pi/6) = a", "cos(t - a) = 1/3", "sin(t) = a, 3 < t < 7"] {
        let answer = text(equations, "a");
        assert!(answer.contains("sin(t) = ") && answer.contains("cos(t) = ") && !answer.contains('@'), "{answer}");
    }
    assert!(text("sin(t) = a, 3 < t < 7", "a").contains("t - 7 < 0"));
}

#[test]
fn each_root_has_a_name_of_its_own() {
    assert_lines(&text("x = root(a, 5)", "a"), &["x = root(a,5)"]);
    let fifth = text("root(x, 5)*x^(2/5) = a", "a");
    assert!(fifth.contains("root(x,5)") && fifth.contains("((x)^(1/5)) >= 0"), "{fifth}");
    assert!(text("sqrt(x) + x^(1/3) = a", "a").contains("((x)^(1/6)) >= 0"));
}

#[test]
fn parameters_go_with_a_prime() {
    let modulo = |p, equations| run(&["solve", "-e", equations, "--parameters", "a", "--characteristic", p]).answer();
    assert_lines(&modulo("7", "(a + 8)*x = 1"), &["x = 1/(a + 1)", "provided that", "a + 1 != 0"]);
    assert!(modulo("7", "x + y = 1, x + 8y = a").starts_with("no solution in x, y modulo 7"));
    assert!(modulo("3", "x^3 = a").starts_with("1 solution"));
    assert_lines(&modulo("2", "x^2 + x = a"), &["x is a root of x^2 + x + a"]);
    let field = ["--parameters", "a", "--characteristic", "3", "--extension", "g^2+1"];
    assert_lines(&run(&[&["solve", "-e", "(g^2 + 1)*x^2 + x = a*g"], &field[..]].concat()).answer(), &["x = g*a"]);
}

#[test]
fn a_parameter_must_be_a_variable() {
    let (system, context) = ("a*x = 1".parse::<System>().unwrap(), Context::default());
    assert!(ParametricSolver::default().with_parameters(["b"]).solve(&system, &context).is_err());
}

/// Compares `found` with the exact solver at `a, b = values`, unless a condition vanishes there.
fn agrees_at(system: &System, found: &GeneralSolutions, values: [i64; 2]) -> bool {
    let ring = PolynomialRing::new(Rationals, ["x", "y"]);
    let at = |list: &[Polynomial<Rationals>]| -> Vec<_> {
        let fixed = |f: &Polynomial<Rationals>| f.substitute(2, &values[0].into()).substitute(3, &values[1].into());
        list.iter().map(|f| fixed(f).map(&ring, Clone::clone)).collect()
    };
    let p = system.characteristic();
    if at(&found.provided).iter().any(|f| f.as_constant().unwrap_or_default().numer().is_divisible(p)) {
        return false;
    }
    let solve = |equations: Vec<_>, inequations| {
        let system = System::new(ring.clone(), equations).unwrap().with_inequations(inequations).unwrap();
        let system = system.with_characteristic(p.clone()).unwrap();
        ExactSolver::default().solve(&system, &Context::default()).unwrap()
    };
    let truth = solve(at(system.equations()), at(system.inequations()));
    assert_eq!(found.dimension, truth.dimension, "{system}\nat {values:?}\n{found}");
    if let Some(distinct) = &found.distinct {
        assert_eq!(*distinct, truth.distinct.unwrap_or(0), "{system}\nat {values:?}\n{found}");
        let on_chain = |chain: &RegularChain| {
            let both = solve([at(chain.polynomials()), at(system.equations())].concat(), at(system.inequations()));
            both.distinct.unwrap()
        };
        assert_eq!(*distinct, found.chains.iter().map(on_chain).sum::<usize>(), "{system}\nat {values:?}\n{found}");
    }
    true
}

/// The values are so small that many lie on the conditions, or on those that a wrong answer would lack.
#[test]
fn answers_hold_wherever_their_conditions_do() {
    let mut generator = Xoshiro256PlusPlus::seed_from_u64(1);
    let mut sum = |terms: usize| {
        let mut pick = |list: &[&'static str]| list[generator.random_range(0..list.len())];
        let mut term = |_| {
            let coefficient = pick(&["1", "-1", "2", "a", "b", "(a-b)", "(a+1)", "-b"]);
            format!("{coefficient}*{}", pick(&["1", "1", "x", "y", "x", "y", "x*y", "x^2", "y^2"]))
        };
        (0..terms).map(&mut term).collect::<Vec<_>>().join("+").replace("+-", "-")
    };
    let mut compared = 0;
    for round in 0..100 {
        let p = if round < 60 { 0 } else { [2, 3, 5, 101, 7][round % 5] };
        let text = match round % 4 {
            0 => format!("({})*({}), {}", sum(2), sum(2), sum(3)),
            1 => format!("{}, {}, {} != 0", sum(3), sum(2), sum(2)),
            _ => format!("{}, {}", sum(3), sum(3)),
        };
        let system =
            Reader::default().with_variables(["x", "y", "a", "b"]).with_characteristic(p.into()).read(text).unwrap();
        let found =
            ParametricSolver::default().with_parameters(["a", "b"]).solve(&system, &Context::default()).unwrap();
        let values = (-2..=2).flat_map(|a| (-2..=2).map(move |b| [a, b])).chain([[17, -31]]);
        compared += values.filter(|&values| agrees_at(&system, &found, values)).count();
    }
    assert!(compared > 500, "{compared}");
}
