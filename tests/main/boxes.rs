//! The search over boxes through the plan: functions, many variables, optima, and what stays undecided.

use std::f64::consts::{E, LN_2, LN_10, PI};

use serde_json::Value;
use zeroset::problem::Problem;
use zeroset::{
    BigFloats, BigIntervals, Content, Context, DoubleIntervals, Doubles, Expr, Inexact, Question, Reader, Side, System,
};

use crate::binary::{json, run};
use crate::questions::assert_points;

#[test]
fn any_function_is_solved() {
    assert_points("cos(x) = x", &[&[0.739085133215161]]);
    assert_points("2^x = x^2", &[&[-0.766664695962123], &[2.0], &[4.0]]);
    assert_points("exp(x) = 2, y = x*log(y)^2, y > 1, y < 5", &[]);
    assert_points("exp(x) = 2, log(y) = 1", &[&[LN_2, E]]);
    assert_points("pi*r^2 = 10, r > 0", &[&[(10.0 / PI).sqrt()]]);
    assert_points("x = cos(0.35)", &[&[0.35_f64.cos()]]);
    assert_points("x^2.37 = 5", &[&[5_f64.powf(1.0 / 2.37)]]);
    assert_points("sin(t) = exp(-1)", &[&[(1.0 / E).asin()], &[PI - (1.0 / E).asin()]]);
    for none in ["log(x) = x", "exp(x) = x", "x*log(x) = 0, x < 1/2", "asin(x) = 2", "exp(x) + y^2 < 0"] {
        assert_points(none, &[]);
    }
}

#[test]
fn overflow_and_underflow_hide_nothing() {
    assert_points("x*exp(x) = 0", &[&[0.0]]);
    assert_points("x*exp(-x) = 0.1", &[&[0.111832559158963], &[3.57715206395730]]);
    assert_points("exp(2x) - 3exp(x) + 2 = 0", &[&[0.0], &[LN_2]]);
    assert_points("2^(x + 1) - 2^x = 8", &[&[3.0]]);
    assert_points("exp(x) = x^10", &[&[-0.912765271608623], &[1.11832559158963], &[35.7715206395730]]);
    assert_points("exp(x) = 1e400", &[&[400.0 * LN_10]]);
    assert_points("log(x + 1) - log(x) = 1", &[&[1.0 / (E - 1.0)]]);
    assert_points("max(exp(x), y) = 2, min(x, y) = 0", &[&[0.0, 2.0], &[LN_2, 0.0]]);
    for none in ["exp(x) = 0", "exp(-x^2) = 0", "tanh(x) = 1", "exp(x)/x = 0", "(1 + 1/x)^x = 3, x > 0"] {
        assert_points(none, &[]);
    }
    for limit in ["atan(x) = pi/2", "2*atan(x^3) + pi = 0", "atan(x) + 2/x = pi/2"] {
        assert_points(limit, &[]);
    }
    assert_points("atan(x) = 1.5707963", &[&[37_320_539.586_716_5]]);
    run(&["solve", "-e", "x = log(-1)"]).fails(2, "has no real value");
}

/// A solution far out or close to zero is found, or the answer says that it may be there.
#[test]
fn no_planted_solution_is_lost_in_the_far_field() {
    let parts = ["x", "exp(x)", "exp(-x)", "log(x)", "1/x", "sqrt(x + 1)", "cosh(x/3)", "2^x", "atan(x)", "exp(-1/x)"];
    let (places, mut proved) = (["1/5000", "1/30", "20", "800"], 0);
    for k in 0..40 {
        let part = |stride: usize| parts[(k * stride + k / 10) % parts.len()];
        let (f, place) = (format!("{}*{} - {}", part(1), part(3), part(7)), places[k % places.len()]);
        let level = f.replace("exp", "EXP").replace('x', &format!("({place})"));
        let context = Context::default();
        let question = Question::solve(format!("{f} = {level}").parse::<Problem>().unwrap()).with_method("boxes");
        let Ok(Some(answer)) = context.within(300_000_000, |context| question.answer(context)) else { continue };
        let Content::Points(found) = &answer.content else { panic!("{f}: {answer}") };
        let x = Reader::number(place).unwrap();
        let holds = |sides: &Vec<Side>| sides[0].lower <= x && x <= sides[0].upper;
        let is_proved = found.real.iter().any(|solution| holds(&solution.sides));
        assert!(is_proved || found.undecided.iter().any(holds), "{f} at {place}: {answer}");
        proved += usize::from(is_proved);
    }
    assert!(proved >= 20, "{proved}");
}

#[test]
fn solutions_that_doubles_cannot_part_are_proved() {
    let near = 2e-25_f64.sqrt();
    let found = zeroset::solve("exp(x) = 1 + x + 1e-25").unwrap().real_points();
    assert!(found.len() == 2 && (found[0][0] / near + 1.0).abs() < 1e-9 && (found[1][0] / near - 1.0).abs() < 1e-9);
    assert_points("exp(x) = 1 + x - 1e-25", &[]);
}

#[test]
fn a_dense_polynomial_is_reduced_in_the_bernstein_basis() {
    let [x] = Expr::unknowns(["x"]);
    let expanded = (1..=12).map(|k| format!("(x - {k})")).collect::<String>().parse::<System>().unwrap();
    let formula = Expr::from(expanded.equations()[0].clone()).equals(0).and(x.exp().less_than(5000));
    let found = Question::solve(formula).answer(&Context::default()).unwrap().real_points();
    assert!(found.into_iter().eq((1..=8).map(|k| vec![f64::from(k)])));
}

#[test]
fn functions_agree_in_all_floats_and_intervals() {
    let (floats, intervals) = (BigFloats::new(200).unwrap(), BigIntervals::new(200).unwrap());
    let [x] = Expr::unknowns(["x"]);
    let all = [x.exp(), x.log(), x.sin(), x.tan(), x.acos(), x.tanh(), x.acosh(), x.abs(), x.cbrt(), x.pow(&x)];
    for (f, at) in all.iter().flat_map(|f| [-700.5, -1.0, -0.3, 0.7, 1.0, 2.5, 40.0].map(|at| (f, at))) {
        let exact = f.evaluate_in(&floats, &["x"], &[floats.double(at)]);
        let double = f.evaluate_in(&Doubles, &["x"], &[at]);
        let narrow = f.evaluate_in(&intervals, &["x"], &[intervals.double(at)]);
        let wide = f.evaluate_in(&DoubleIntervals, &["x"], &[DoubleIntervals.double(at)]);
        let (Some(exact), Some(double), Some(narrow), Some(wide)) = (&exact, double, &narrow, wide) else {
            assert!(exact.is_none() && double.is_none() && narrow.is_none() && wide.is_none(), "{f} at {at}");
            continue;
        };
        assert!((exact.to_f64() - double).abs() <= 1e-15 * double.abs(), "{f} at {at}");
        assert!(wide.lower() <= *narrow.lower() && *narrow.upper() <= wide.upper(), "{f} at {at}");
        assert!(wide.holds(exact.to_f64()) && wide.width() <= 1e-14 * double.abs() + 1e-300, "{f} at {at}");
    }
}

#[test]
fn a_solution_has_the_digits_that_are_asked_for() {
    let shown = run(&["solve", "-e", "exp(x) = 2", "--precision", "200"]).answer();
    assert!(shown.contains("0.693147180559945309417232121458176568075500134360255254"), "{shown}");
}

#[test]
fn a_bound_is_decided_or_said_not_to_be() {
    assert_points("exp(x) = 1, x >= 0", &[&[0.0]]);
    assert_points("exp(x) = 1, x > 0", &[]);
    assert_points("exp(x) = 2, x > 0.69314718055994530941723212145818", &[]);
    for open in ["exp(x) = 2, x <= log(2)", "exp(x) = 1 + x"] {
        let answer = json(&["solve", "-e", open]);
        assert!(answer["undecided"].as_array().unwrap().len() == 1 && answer.get("real").is_none(), "{answer}");
    }
    assert!(
        run(&["solve", "-e", "exp(x) = 1 + x"]).answer().starts_with("no real solution isolated, and 1 undecided box")
    );
    run(&["solve", "-e", "sin(x) = exp(-x)"]).fails(1, "bound each unknown");
}

/// Broyden's banded system, which has 3^20 complex solutions.
fn banded() -> String {
    let band = |i: usize| (i.saturating_sub(5).max(1)..=(i + 1).min(20)).filter(move |&j| j != i);
    let equation =
        |i| format!("x{i}*(2 + 5*x{i}^2) + 1{}", band(i).map(|j| format!(" - x{j}*(1 + x{j})")).collect::<String>());
    (1..=20).map(equation).collect::<Vec<_>>().join(", ")
}

#[test]
fn few_real_solutions_among_billions_are_found_on_any_number_of_threads() {
    let answers = [&["--box=-100:100", "--threads", "1"][..], &["--box=-100:100", "--threads", "3"], &["--real"], &[]];
    let answers = answers.map(|flags| json(&[&["solve", "-e", &banded()], flags].concat()));
    assert!(answers.iter().all(|it| it["solutions"].as_array().unwrap().len() == 1 && it["guarantee"] == "proved"));
    assert_eq!(answers[0], answers[1]);
}

#[track_caller]
fn assert_encloses(answer: &Value, value: f64, gap: f64) {
    let end = |k: usize| Reader::number(answer["value"]["box"][k].as_str().unwrap()).unwrap().to_f64();
    assert!(answer["outcome"] == "enclosed" && answer["solutions"].as_array().unwrap().len() == 1, "{answer}");
    assert!(
        end(0) <= value + 1e-15 && value - 1e-15 <= end(1) && end(1) - end(0) <= gap * value.abs().max(1.0),
        "{answer}"
    );
}

#[test]
fn an_optimum_is_enclosed_within_the_gap() {
    assert_encloses(&json(&["minimize", "--objective", "x*log(x)"]), -1.0 / E, 1e-6);
    assert_encloses(&json(&["minimize", "--objective", "exp(x) - 2x"]), 2.0 - 2.0 * LN_2, 1e-6);
    assert_encloses(&json(&["maximize", "--objective", "x*exp(-x)", "--gap", "1e-10", "--box=0:9"]), 1.0 / E, 1e-10);
    assert_encloses(&json(&["maximize", "--objective", "log(x) + log(y)", "-e", "x + 2y = 4"]), LN_2, 1e-6);
    let nesbitt = ["minimize", "--objective", "a/(b+c) + b/(a+c) + c/(a+b)", "-e", "a, b, c > 0", "--method", "boxes"];
    assert_encloses(&json(&nesbitt), 1.5, 1e-6);
    assert_eq!(json(&["minimize", "--objective", "exp(x)", "-e", "log(x) > x"])["outcome"], "infeasible");
    assert_eq!(json(&["minimize", "--objective", "x^2 - x"])["outcome"], "attained");
    run(&["minimize", "--objective", "exp(x)", "--gap", "0"]).fails(2, "--gap");
}

#[test]
fn an_optimum_needs_no_bounds() {
    let can = json(&["minimize", "--objective", "2*pi*r^2 + 2*pi*r*h", "-e", "pi*r^2*h = 1000, r > 0, h > 0"]);
    assert_encloses(&can, 6.0 * PI * (500.0 / PI).powf(2.0 / 3.0), 1e-6);
    assert_encloses(&json(&["maximize", "--objective", "x*exp(-x)"]), 1.0 / E, 1e-6);
    assert_encloses(&json(&["maximize", "--objective", "x*y*exp(-x^2 - y^2)"]), 0.5 / E, 1e-6);
    for objective in ["log(x)", "x + exp(-x^2)", "y^2 - exp(x)"] {
        assert_eq!(json(&["minimize", "--objective", objective])["outcome"], "unbounded");
    }
    assert!(run(&["minimize", "--objective", "exp(x)"]).answer().starts_with("minimum or infimum in ["));
}

#[test]
fn a_concave_objective_is_least_at_a_corner() {
    let concave = ["minimize", "--objective", "x*y - exp(x) - exp(y) - cosh(x - y)", "--box=-1:2"];
    assert_encloses(&json(&concave), -2.0 - E * E - 1.0 / E - 3_f64.cosh(), 1e-6);
}

#[test]
fn a_limit_shows_the_best_point() {
    let terms = (1..=14).flat_map(|i| (1..i).map(move |j| format!("sin({}*x{i} + x{j}^2)", i + j)));
    let objective = terms.collect::<Vec<_>>().join(" + ");
    run(&["minimize", "--objective", &objective, "--box=-3:3", "--timeout", "8"]).fails(3, "so far: minimum in [");
}
