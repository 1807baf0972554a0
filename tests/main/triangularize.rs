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
    assert_eq!(run(&["triangularize", "-e", "x = 1, x = 2"]).answer(), "# no solution (proved)\n");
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

#[test]
fn rational_points_decompose_as_any_others() {
    // The independent sets of a cycle, where a point has 1 or 3 in place of 1 and 0. Adjoining the square roots of 3, which
    // are not in the field, doubles the degree of each chain and changes nothing else.
    let vertex = |k: usize| format!("(x{k} - 1)*(x{k} - 3), (x{k} - 3)*(x{} - 3)", (k + 1) % 7);
    let sets = (0..7).map(vertex).collect::<Vec<_>>().join(", ");
    let chains = |text: &str| json(&["triangularize", "-e", text, "--characteristic", "31"])["chains"].take();
    let (rational, others) = (chains(&format!("{sets}, z")), chains(&format!("{sets}, z^2 - 3")));
    let members = |chains: &serde_json::Value| {
        let upper = |chain: &serde_json::Value| format!("{:?}", &chain["polynomials"].as_array().unwrap()[..7]);
        chains.as_array().unwrap().iter().map(upper).collect::<Vec<_>>()
    };
    assert_eq!(members(&rational), members(&others));
    let found = json(&["triangularize", "-e", &sets]);
    assert_eq!((&found["distinct"], &found["guarantee"]), (&value!(29), &value!("proved")));
}

#[test]
fn a_limit_leaves_the_chains_found_so_far() {
    // The plane w = 0 comes at once, and the curve beside it never.
    let curve = ["x^9*y^7 + y^11*z^5 + z^8*x + 1", "x^7*z^9 + y^9*x^3 + z^6*y^5 + t", "t^5*x^6 + y^8*z^3 + x*y*z + 2"];
    let text = curve.map(|f| format!("w*({f})")).join(", ");
    let stopped = run(&["triangularize", "-e", &text, "--timeout", "2", "--format", "json"]);
    assert!(stopped.status == Some(3) && stopped.stderr.contains("--sense kalkbrener"), "{stopped:?}");
    let answer: serde_json::Value = serde_json::from_str(&stopped.stdout).unwrap();
    assert_eq!((&answer["partial"], &answer["chains"][0]["polynomials"]), (&value!(true), &value!(["w"])));
}
