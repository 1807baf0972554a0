//! `zeroset roots`, and complex solutions.

use serde_json::json;

use crate::binary::{json, run};

#[test]
fn every_method_shows_the_same_roots() {
    let expected = "3 real solutions, of 5 complex, 7 with multiplicity (proved)

 x                  multiplicity
-1.41421356237310   1
 1/3                3
 1.41421356237310   1
";
    for method in ["descartes", "sturm", "bernstein", "continued-fractions", "hybrid"] {
        assert_eq!(run(&["roots", "-e", "(3x-1)^3 (x^4-4)", "--method", method]).answer(), expected);
    }
}

#[test]
fn equations_share_their_roots_and_inequations_remove_some() {
    let answer = json(&["roots", "-e", "x^2 (x-1)(x-2), x^3 (x^2-1), x != 1"]);
    assert_eq!([&answer["dimension"], &answer["degree"], &answer["distinct"]], [0, 2, 1]);
    assert_eq!(answer["solutions"][0]["box"], json!([["0", "0"]]));
    assert_eq!(json(&["roots", "-e", "x, x-1"])["dimension"], -1);
    assert_eq!(json(&["roots", "-e", "x-x"])["dimension"], 1);
}

#[test]
fn a_prime_field_gives_its_points() {
    let answer = json(&["roots", "-e", "(x^3-1)^7 (x^2+1)", "--characteristic", "7"]);
    let points = ["1", "2", "4"].map(|x| json!({"point": [x], "multiplicity": 7}));
    assert_eq!((&answer["solutions"], &answer["distinct"]), (&json!(points), &json!(5)));
}

#[test]
fn complex_solutions_follow_the_real_ones() {
    for command in ["roots", "solve"] {
        let text = run(&[command, "-e", "x^3 = 1", "--complex"]).answer();
        let rows = "\n 1\n-0.500000000000000 - 0.866025403784439i\n-0.500000000000000 + 0.866025403784439i\n";
        assert!(text.ends_with(rows), "{text}");
        let answer = json(&[command, "-e", "x^3 = 1", "--complex"]);
        assert_eq!(answer["complex_solutions"][2]["discs"], json!([{"center": ["1", "0"], "radius": "0"}]));
        assert_eq!(answer["complex_solutions"][0]["approximation"][0][0], -0.5);
    }
}

#[test]
fn clusters_of_complex_roots_come_apart_at_every_precision() {
    let near = "(x - 47890485652059026823698344598451884354568467213451264)^2";
    let far = "(x - 95780971304118053647396689274265576431507462317670399/2)^2";
    let symmetric = format!("({near} + 499999999999997^2) ({near} + 500000000000003^2) ({far} + 9)");
    let deep = "(x^2 + x + 1)^8 - 1e-2000";
    let on_the_axis = "((3x - 1)^6 + 1e-900) ((3x - 1)^3 - 2e-600)";
    for (polynomial, degree, step) in [(&symmetric[..], 6, 8), (deep, 16, 64), (on_the_axis, 9, 64)] {
        for bits in (0..130).step_by(step) {
            let answer = json(&["roots", "-e", polynomial, "--complex", "--precision", &bits.to_string()]);
            assert_eq!(answer["complex_solutions"].as_array().unwrap().len(), degree);
        }
    }
}

#[test]
fn what_has_no_meaning_is_refused() {
    run(&["roots", "-e", "x*y = 1"]).fails(2, "one variable");
    run(&["roots", "-e", "x", "--method", "newton"]).fails(2, "continued-fractions");
    for command in ["roots", "solve"] {
        run(&[command, "-e", "x", "--complex", "--characteristic", "7"]).fails(2, "characteristic 0");
    }
}
