//! The real solvers answer and explain alike on any number of threads.
//!
//! Each problem outlasts the first round of its methods, so that they do run side by side.

use crate::binary::run;

/// What a run prints, and its explanations without their times.
fn outcome(flags: &[&str], problem: &str, threads: &str) -> (String, Vec<String>) {
    let done = run(&[flags, &["-e", problem, "--explain", "--format", "json", "--threads", threads]].concat());
    assert_eq!(done.status, Some(0), "{done:?}");
    let untimed =
        |line: &str| line.split_once("s] ").unwrap_or(("", line)).1.split(" after ").next().unwrap().to_owned();
    (done.stdout, done.stderr.lines().map(untimed).collect())
}

/// `step` is part of a line of the explanation, and shows that the problem still takes the way that it is here for.
#[track_caller]
fn assert_alike(flags: &[&str], problem: &str, step: &str) {
    let alone = outcome(flags, problem, "1");
    assert!(alone.1.iter().any(|line| line.contains(step)), "{:#?}", alone.1);
    for threads in ["2", "5"] {
        assert_eq!(outcome(flags, problem, threads), alone, "{threads} threads");
    }
}

#[test]
fn decisions_and_their_witnesses() {
    let system = "a*x + b*y = 1, a*y - b*x = z, x^2 + y^2 + z^2 < 1, a^2 + b^2 < 1 + z^2";
    assert_alike(&["solve", "--any"], system, "the linear equations split the system");
    let formula = "forall x: exists y: a*x^2 + y^2*b < x*y - 1 and y^3 + a*b > x and a^3 + b^2 < 1";
    assert_alike(&["solve", "--any"], formula, "quantifier elimination: used up");
}

#[test]
fn samples() {
    assert_alike(&["solve", "--real"], "x^2 + y^2 + z^2 <= 3, x*y + z >= 1, x + y*z <= 2", "coverings: gave no answer");
    assert_alike(&["solve", "--real"], "x^2 + y^2 + z^2 < 2 and (x*y*z > 1/4 or x^2 + y*z = 1)", "cases: used up");
}

#[test]
fn optima() {
    let ball = "x^2 + y^2 + z^2 + w^2 <= 1, x + y*w >= 0";
    assert_alike(&["minimize", "--objective=x*y + y*z + z*w + x"], ball, "critical points: answered");
    let objective = "--objective=a*b^2*c - b*c*d^2 + d*e*a^3 - e^2*c + a*b";
    assert_alike(&["minimize", objective], "a^4 + b^4 + c^4 + d^4 + e^4 <= 3, a*b*c + d*e >= 1/2", "boxes: answered");
}

#[test]
fn quantifiers() {
    assert_alike(&["solve"], "forall x: x^4 + a*x^2 + b*x + c > 0", "coverings: gave no answer");
    assert_alike(&["solve"], "exists x, y: x^2 + y^2 = 1 and a = x^2*y + x and b < x*y", "coverings: gave no answer");
}

#[test]
fn regions() {
    let real = |parameters| ["solve", "--real", parameters];
    assert_alike(&real("--parameters=a,b,c"), "x^3 + a*x^2 + b*x + c > 0", "coverings: gave no answer");
    let system = "x^2 + y*z = a, y^2 + x = 2, z^2 + x + y = 1, x > 0";
    assert_alike(&real("--parameters=a"), system, "the discriminant variety: answered");
}

#[test]
fn boxes() {
    assert_alike(&["solve", "--box=-6:6"], "sin(x*y) = x/9, cos(x + y^2/4) = y/11", "boxes: answered");
    let far = "x^3 - y = sin(z), y^3 - z = cos(w), z^3 - w = sin(x), w^3 - x = cos(y)";
    assert_alike(&["solve"], far, "boxes: answered");
}

#[test]
fn roots() {
    assert_alike(&["roots", "--complex"], "x^140 - 3*x^7 + 1", "descartes: answered");
}
