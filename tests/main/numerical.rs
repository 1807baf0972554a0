//! `zeroset solve --method` and `--box`.

use serde_json::{Value, json};
use zeroset::{Context, Region, Solutions, Solver, SubdivisionSolver, System};

use crate::binary::{json, run};

fn field<'a>(list: &'a Value, name: &'a str) -> Vec<&'a Value> {
    list.as_array().unwrap().iter().map(|item| &item[name]).collect()
}

#[test]
fn every_method_keeps_to_the_box() {
    for method in ["groebner", "subdivision", "resultant", "border"] {
        let answer = json(&["solve", "-e", "x^2+y^2=25", "-e", "x*y=12", "--box=-7/2:3,-10:1e1", "--method", method]);
        let boxes = [json!([["-3", "-3"], ["-4", "-4"]]), json!([["3", "3"], ["4", "4"]])];
        assert_eq!(field(&answer["solutions"], "approximation").len(), 2, "{method}");
        assert!(method == "groebner" || field(&answer["solutions"], "box") == boxes.each_ref());
        assert_eq!((&answer["undecided"], &answer["degree"]), (&json!([]), &Value::Null));
    }
}

#[test]
fn multiple_solutions_are_approximate_or_undecided() {
    let tangent = ["solve", "-e", "x^4-2x^2*y+y^2+y^4-y^3", "-e", "y-2x^2"];
    for method in ["resultant", "border"] {
        let arguments = [&tangent[..], &["--method", method]].concat();
        let answer = json(&arguments);
        assert_eq!(field(&answer["solutions"], "multiplicity"), [2, 4, 2]);
        assert_eq!((&answer["guarantee"], &answer["degree"]), (&json!("numerical"), &json!(8)));
        assert!(run(&arguments).answer().contains("~-0.5"));
    }
    let text = run(&[&tangent[..], &["--box=-1:1", "--method", "subdivision"]].concat()).answer();
    assert!(text.starts_with("no real solution isolated in [-1, 1] × [-1, 1], and 3 undecided boxes"), "{text}");
}

#[test]
fn complex_solutions_come_in_discs() {
    let answer = json(&["solve", "-e", "x^3-2", "-e", "y-x^2", "--method", "border", "--complex"]);
    assert_eq!(field(&answer["complex_solutions"], "real"), [true, false, false]);
    let imaginary = answer["complex_solutions"][1]["approximation"][0][1].as_f64().unwrap();
    assert!((imaginary.abs() - 2f64.cbrt() * 0.75f64.sqrt()).abs() < 1e-15);
}

#[test]
fn misuse_and_curves_are_refused() {
    let solve = |flags: &[&str]| run(&[&["solve", "-e", "x^2+y^2-1"], flags].concat());
    solve(&["--box=-2:2", "--max-boxes", "5000"]).fails(3, "curve");
    solve(&["--method", "border"]).fails(2, "dimension 1");
    solve(&["--box=0:1,0:1,0:1"]).fails(2, "3 sides for 2 variables");
    solve(&["--box=1:0"]).fails(2, "LO must lie below HI");
    solve(&["--tolerance", "1e-6"]).fails(2, "--method subdivision or border");
    solve(&["--tolerance", "2"]).fails(2, "at least 0 and below 1");
    solve(&["--box=0:1", "--tolerance", "NaN"]).fails(2, "tolerance");
    solve(&["--box=0:1", "--characteristic", "7"]).fails(2, "characteristic 0");
}

#[test]
fn taylor_expansions_serve_every_strategy_intervals_and_more_bits() {
    // Six quadrics are expanded about the center of each box. The second solution is too close for doubles.
    let count = |first: &str, flags: &[&str]| {
        let others = "b^2 = 2 + f/9, c^2 = 3 - b/8, d^2 = 1 + c/7, e^2 = 2 - d/9, f^2 = 1 + e/8";
        let answer =
            json(&[&["solve", "-e", first, "-e", others, "--box=0.9:1.7", "--method=subdivision"], flags].concat());
        ["solutions", "undecided"].map(|list| answer[list].as_array().unwrap().len())
    };
    for strategy in ["sbd", "rd", "sbds", "rds", "rdl"] {
        assert_eq!(count("a^2 = 2 - b/9", &["--strategy", strategy]), [1, 0], "{strategy}");
    }
    assert_eq!(count("a^2 = 2 - b/9", &["--tolerance=1e-4"]), [1, 0]);
    assert_eq!(count("(a - 4/3)^2 = 2.0e-24", &[]), [2, 0]);
}

fn in_unit_box(text: &str, solver: SubdivisionSolver) -> Solutions {
    let system: System = text.parse().unwrap();
    let region = Region::cube(0, 1, system.variables().len()).unwrap();
    let found = solver.with_box(region).solve(&system, &Context::default()).unwrap();
    assert!(found.real.iter().flat_map(|it| &it.sides).all(|side| side.lower >= 0 && side.upper <= 1), "{text}");
    found
}

#[test]
fn subdivision_lists_just_the_solutions_of_the_closed_box() {
    for (text, count) in [
        ("x^2 + y^2 = 2 + 1e-40, y = x", 0),
        ("x^2 + y^2 = 2 - 1e-40, y = x", 1),
        ("x^2 + y^2 = 2, y = x", 1),
        ("x^2 + 2*y^2 = 2, x^3 + 4*y^2 = 3", 1),
        ("x^2 + 2*y^2 = 2, x^3 + 4*y^2 = 3 + 1e-300", 1),
        ("x^2 + 2*y^2 = 2, x^3 + 4*y^2 = 3 - 1e-300", 0),
        ("x^2 + 2*y^2 = 2, x^3 + 4*y^2 = 3, z = x - 1e-100", 1),
        ("x^2 + 2*y^2 = 2, x^3 + 4*y^2 = 3, z = x + 1e-100", 0),
        ("x^3 + x + 2*y^2 = 1, x + 4*y^4 = 1", 1),
    ] {
        let found = in_unit_box(text, SubdivisionSolver::default());
        assert_eq!((found.real.len(), found.undecided.len()), (count, 0), "{text}");
    }
    // The solution may lie on either side of the boundary.
    let found = in_unit_box("x^2 + y^2 = 2, y = x", SubdivisionSolver::default().with_tolerance(1e-9));
    assert_eq!((found.real.len(), found.undecided.len()), (0, 1));
}
