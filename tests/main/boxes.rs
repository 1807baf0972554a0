//! The search over boxes through the plan: functions, many variables, optima, and what stays undecided.

use std::f64::consts::{E, LN_2, PI};

use serde_json::Value;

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
    for none in ["log(x) = x", "exp(x) = x", "x*log(x) = 0, x < 1/2, x > 1e-9", "asin(x) = 2", "exp(x) + y^2 < 0"] {
        assert_points(none, &[]);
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
    let end = |k: usize| zeroset::Reader::number(answer["value"]["box"][k].as_str().unwrap()).unwrap().to_f64();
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
    run(&["minimize", "--objective", "log(x)"]).fails(1, "error");
    run(&["minimize", "--objective", "exp(x)", "--gap", "0"]).fails(2, "--gap");
}

#[test]
fn a_limit_shows_the_best_point() {
    let terms = (1..=14).flat_map(|i| (1..i).map(move |j| format!("sin({}*x{i} + x{j}^2)", i + j)));
    let objective = terms.collect::<Vec<_>>().join(" + ");
    run(&["minimize", "--objective", &objective, "--box=-3:3", "--timeout", "8"]).fails(3, "so far: minimum in [");
}
