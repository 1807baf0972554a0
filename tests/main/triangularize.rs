//! `zeroset triangularize`.

use serde_json::json as value;

use crate::binary::{json, run};

#[test]
fn text_lists_each_chain_with_its_conditions() {
    let text = run(&["triangularize", "-e", "x*y = z, z != 1"]).answer();
    let chains = "\
# 2 chains with x > y > z: dimension 2 (proved)

# chain 1: dimension 2, free y, z
x*y-z = 0
y != 0
z-1 != 0

# chain 2: dimension 1, free x
y = 0
z = 0
z-1 != 0
";
    assert_eq!(text, chains);
    assert_eq!(run(&["triangularize", "-e", "x = 1, x = 2"]).answer(), "# no solution (probable)\n");
}

#[test]
fn json_has_the_chains_by_decreasing_dimension() {
    let answer = json(&["triangularize", "-e", "x*z, y*z", "--characteristic", "7", "--sense", "kalkbrener"]);
    let chains = value!([
        {"dimension": 2, "degree": 1, "free": ["x", "y"], "polynomials": ["z"]},
        {"dimension": 1, "degree": 1, "free": ["z"], "polynomials": ["x", "y"]},
    ]);
    assert_eq!((&answer["chains"], &answer["guarantee"]), (&chains, &value!("proved")));
}

#[test]
fn real_points_come_on_request() {
    let answer = json(&["triangularize", "-e", "x^2 = y, y^2 = 16", "--real"]);
    let points = answer["chains"][0]["solutions"].as_array().unwrap();
    let abscissas: Vec<_> = points.iter().map(|point| point["approximation"][0].as_f64().unwrap()).collect();
    assert_eq!((&answer["distinct"], abscissas), (&value!(4), vec![-2.0, 2.0]));
    run(&["triangularize", "-e", "x", "--real", "--characteristic", "5"]).fails(2, "characteristic zero");
    run(&["triangularize", "-e", "x", "--sense", "wu"]).fails(2, "lazard or kalkbrener");
}

#[test]
fn solve_points_here_for_infinitely_many_solutions() {
    assert!(run(&["solve", "-e", "x*y = 1"]).answer().contains("zeroset triangularize"));
}
