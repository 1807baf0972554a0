//! `zeroset solve`.

use serde_json::json;
use zeroset::Rational;

use crate::binary::{json, run};

fn text(equations: &str, flags: &[&str]) -> String {
    run(&[&["solve", "-e", equations], flags].concat()).answer()
}

#[test]
fn text_is_a_summary_and_a_table() {
    let answer = text("x^2 = 2, y = -x", &[]);
    assert!(answer.starts_with("2 real solutions, of 2 complex ("), "{answer}");
    assert!(answer.contains("\n x                  y\n"), "{answer}");
    assert!(answer.contains("\n-1.41421356237310   1.41421356237310\n"), "{answer}");
    assert!(
        text("x^2 = 2", &["--precision", "200"]).contains("1.4142135623730950488016887242096980785696718753769480731")
    );
    assert!(text("(2x-1)^2 (x^2+1)", &[]).ends_with(" x     multiplicity\n 1/2   2\n"));
    assert!(text("x, x-1", &[]).starts_with("no solution"));
    assert!(text("x*y = 1", &[]).contains("infinitely many complex solutions: dimension 1, degree 2"));
}

#[test]
fn close_solutions_show_differently() {
    let answer = text("(x^2-2)(x^2-2-1e-17)", &["--precision", "80"]);
    let rows: std::collections::HashSet<_> = answer.lines().skip(3).collect();
    assert_eq!(rows.len(), 4, "{answer}");
}

#[test]
fn boxes_hold_their_solutions() {
    let answer = json(&["solve", "-e", "x^3 = 2x, x != 0", "--precision", "100", "--certify", "--parametrization"]);
    assert_eq!([&answer["dimension"], &answer["degree"], &answer["distinct"]], [0, 2, 2]);
    assert!(answer["guarantee"] == "verified" || answer["guarantee"] == "proved");
    assert_eq!(answer["parametrization"]["eliminant"], "t^2-2");
    let positive = &answer["solutions"][1];
    let [lower, upper] = [0, 1].map(|end| positive["box"][0][end].as_str().unwrap().parse::<Rational>().unwrap());
    assert!(lower.clone().square() < 2 && upper.clone().square() > 2 && (upper - lower) << 99 < 1);
    assert!((positive["approximation"][0].as_f64().unwrap() - 2_f64.sqrt()).abs() < 1e-15);
}

#[test]
fn points_of_a_prime_field() {
    let answer = json(&["solve", "-e", "x^2 = 2, (y-x)^2", "--characteristic", "7"]);
    let points = json!([{"point": ["3", "3"], "multiplicity": 2}, {"point": ["4", "4"], "multiplicity": 2}]);
    assert_eq!((&answer["characteristic"], &answer["solutions"]), (&json!("7"), &points));
}

#[test]
fn degenerate_systems() {
    let contradiction = run(&["solve", "-e", "1 = 2"]);
    assert!(contradiction.stdout.starts_with("no solution") && contradiction.stderr.starts_with("warning"));
    for (equations, dimension, degree) in [("0 != 0", -1, 0), ("0", 0, 1), ("x - x", 1, 1), ("x = 0, x != 0", -1, 0)] {
        for characteristic in ["0", "7"] {
            let answer = json(&["solve", "-e", equations, "--characteristic", characteristic]);
            assert_eq!([&answer["dimension"], &answer["degree"]], [dimension, degree], "{equations}");
        }
    }
}
