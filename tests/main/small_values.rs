//! Small coordinates keep their digits, zero means zero, and units change nothing.

use serde_json::Value;

use crate::binary::{json, run};

const METHODS: [&[&str]; 4] =
    [&["--method", "groebner"], &["--method", "border"], &["--method", "resultant"], &["--box=-1e10:1e10"]];

fn numbers(value: &Value) -> Vec<f64> {
    value.as_array().map_or_else(|| vec![value.as_f64().unwrap()], |list| list.iter().flat_map(numbers).collect())
}

/// The approximations in the list `field` of the answer to `solve`.
fn points(equations: &str, flags: &[&str], field: &str) -> Vec<Vec<f64>> {
    let answer = json(&[&["solve", "-e", equations], flags].concat());
    answer[field].as_array().unwrap().iter().map(|solution| numbers(&solution["approximation"])).collect()
}

/// Asserts that the points are the same, each number within the fraction `error` of itself.
#[track_caller]
fn assert_same(found: &[Vec<f64>], expected: &[Vec<f64>], error: f64) {
    let is_near = |a: &Vec<f64>, b: &Vec<f64>| a.iter().zip(b).all(|(a, b)| (a - b).abs() <= error * b.abs());
    let is_found = |point| found.iter().any(|other| is_near(other, point));
    assert!(found.len() == expected.len() && expected.iter().all(is_found), "{found:?} are not {expected:?}");
}

#[test]
fn real_coordinates_have_relative_precision_and_exact_zeros() {
    let r = 2f64.sqrt();
    let cases = [
        ("x^2 = 2, 10^60 y = x", [[r, r * 1e-60], [-r, -r * 1e-60]]),
        ("x^2 + y^2 = 2, x^2 + y*(y^2 + 5) = 2", [[r, 0.0], [-r, 0.0]]),
        // No choice of units shows that y is small.
        ("x^2 = 2, y = x^3 - 2x + x/10^80", [[r, r * 1e-80], [-r, -r * 1e-80]]),
    ];
    for (equations, expected) in cases {
        for method in METHODS {
            assert_same(&points(equations, method, "solutions"), &expected.map(Vec::from), 1e-15);
        }
        let chains = json(&["triangularize", "-e", equations, "--real"]);
        let solutions =
            chains["chains"].as_array().unwrap().iter().flat_map(|chain| chain["solutions"].as_array().unwrap());
        let found: Vec<_> = solutions.map(|solution| numbers(&solution["approximation"])).collect();
        assert_same(&found, &expected.map(Vec::from), 1e-15);
    }
    for method in METHODS {
        let text = |equations| run(&[&["solve", "-e", equations], method].concat()).answer();
        assert!(text(cases[0].0).contains(" 1.41421356237310e-60"), "{method:?}");
        assert!(text(cases[1].0).ends_with(" 1.41421356237310   0\n"), "{method:?}");
    }
}

#[test]
fn complex_parts_have_relative_precision_and_exact_zeros() {
    let r = 2f64.sqrt();
    let signs = [(1.0, 1.0), (1.0, -1.0), (-1.0, 1.0), (-1.0, -1.0)];
    type Point<'a> = &'a dyn Fn(f64, f64) -> Vec<f64>;
    let cases: [(&str, Point<'_>); 3] = [
        ("x^2 = 2, y^2 = -2, z = x^2 + y^2", &|a, b| vec![a * r, 0.0, 0.0, b * r, 0.0, 0.0]),
        ("x^2 = 2, y^2 = -2, z = x + y/10^50", &|a, b| vec![a * r, 0.0, 0.0, b * r, a * r, b * r * 1e-50]),
        ("x^2 = 2, y^2 = -2, z = y + x/10^50", &|a, b| vec![a * r, 0.0, 0.0, b * r, a * r * 1e-50, b * r]),
    ];
    for (equations, point) in cases {
        for method in &METHODS[..3] {
            let found = points(equations, &[method, &["--complex"][..]].concat(), "complex_solutions");
            assert_same(&found, &signs.map(|(a, b)| point(a, b)), 1e-15);
        }
    }
    // So many solutions are counted modulo primes.
    let many = points("x^5 = x + 1, y^4 = 3, z = x + y/10^40", &["--complex"], "complex_solutions");
    assert_eq!([1, 2, 3, 5].map(|part| many.iter().filter(|point| point[part] == 0.0).count()), [4, 10, 10, 2]);

    let text = run(&["roots", "-e", "(x^2 + 4) ((x - 1e-30)^2 + 9)", "--complex"]).answer();
    assert!(
        text.contains(" 0 + 2.00000000000000i") && text.contains(" 1.00000000000000e-30 - 3.00000000000000i"),
        "{text}"
    );
}

#[test]
fn multiple_solutions_keep_their_small_coordinates() {
    for method in ["border", "resultant"] {
        let found = points("(x - 1)^2, (y - 3e-20 x) * y", &["--method", method], "solutions");
        assert_same(&found, &[vec![1.0, 0.0], vec![1.0, 3e-20]], 1e-9);
        let text = run(&["solve", "-e", "(x - 2e-15)^2, y = 5", "--method", method]).answer();
        assert!(text.contains("~2e-15"), "{text}");
    }
}

#[test]
fn units_change_nothing() {
    let tolerance = |value| ["--method", "border", "--tolerance", value];
    let (loose, tight, unbounded) = (tolerance("1e-3"), tolerance("1e-7"), ["--method", "subdivision"]);
    let exact = [METHODS[1], METHODS[2], &["--box=-1e12:1e12"], &unbounded, &loose, &tight];
    type Case<'a> = (&'a [&'a str], &'a [&'a [&'a str]], &'a [[f64; 2]]);
    let cases: [Case<'_>; 5] = [
        (&["X^2 + Y^2 - 2500", "X - 30"], &exact, &[[30.0, 40.0], [30.0, -40.0]]),
        (&["X^3 - X", "Y - 2X - 2"], &exact, &[[-1.0, 0.0], [0.0, 2.0], [1.0, 4.0]]),
        (&["Y - X^2", "Y - 2X + 1.000000001"], &[&loose, &tight], &[[1.0, 1.0]]),
        (&["X^2 + Y^2 - 25.0000001", "X*Y - 11.9999998", "X + Y - 7"], &[&loose, &tight], &[[3.0, 4.0], [4.0, 3.0]]),
        (&["X^2 + Y^2 - 25", "X*Y - 12", "X - 2Y - 9"], &[&tight], &[]),
    ];
    for (equations, methods, expected) in cases {
        for [a, b, c] in [[0, 0, 0], [9, 9, -9], [-9, -9, 9], [9, -9, 9]] {
            let scaled = |(equation, k): (&&str, i32)| {
                let equation = equation.replace('X', &format!("(x/1e{a})")).replace('Y', &format!("(y/1e{b})"));
                format!("1e{} * ({equation})", c * (1 - k))
            };
            let text = equations.iter().zip(0..).map(scaled).collect::<Vec<_>>().join("; ");
            let expected: Vec<_> = expected.iter().map(|[x, y]| vec![x * 10f64.powi(a), y * 10f64.powi(b)]).collect();
            for method in methods {
                assert_same(&points(&text, method, "solutions"), &expected, 1e-6);
            }
        }
    }
}

#[test]
fn a_tolerance_loses_no_solution_of_another_size() {
    let solve = |equations| points(equations, &["--method", "border", "--tolerance", "1e-4"], "solutions");
    assert_same(&solve("(x - 1e-6) (x - 2e-6) (x - 1e6)"), &[vec![1e-6], vec![2e-6], vec![1e6]], 1e-6);
    assert_same(&solve("x - y + 1e-17, x + y = 2"), &[vec![1.0, 1.0]], 1e-6);
    assert_same(&solve("x + y = 2, x + 1.0001y = 3"), &[vec![-9998.0, 10000.0]], 1e-6);
}

#[test]
fn a_box_without_a_method_settles_multiple_solutions() {
    let answer = json(&["solve", "-e", "x^2 + y^2 = 1, (x - 2)^2 + y^2 = 1", "--box=-2:2"]);
    assert_eq!((&answer["undecided"], &answer["solutions"][0]["multiplicity"]), (&serde_json::json!([]), &2.into()));
    // With more equations than unknowns, no numerical test proves an irrational solution.
    assert_same(&points("x^2 = 2, y^2 = 2, x = y", &["--box=0:2"], "solutions"), &[vec![2f64.sqrt(); 2]], 1e-15);
}
