//! Bases that are large enough for F4's shortcuts and for its threads.

use serde_json::Value;

use crate::binary::json;

const PRIME: &str = "1073741827";

fn sum(terms: impl Iterator<Item = String>) -> String {
    terms.collect::<Vec<_>>().join(" + ")
}

/// Its top forms are sparse, and vanish on the axes.
fn noon(n: usize) -> Vec<String> {
    let others = |i| sum((0..n).filter(move |&j| j != i).map(|j| format!("x{j}^2")));
    (0..n).map(|i| format!("10*x{i}*({}) - 11*x{i} + 10", others(i))).collect()
}

/// Its degrees fall early, and then rise for many matrices.
fn reimer(n: usize) -> Vec<String> {
    let powers = |d| sum((0..n).map(move |i| format!("({})*x{i}^{d}", if i % 2 == 0 { 2 } else { -2 })));
    (2..n + 2).map(|d| format!("{} - 1", powers(d))).collect()
}

/// So many dense quadrics in `n` variables. If the top forms `meet`, all vanish at (1, …, 1).
fn quadrics(count: usize, n: usize, meet: bool) -> Vec<String> {
    let mut state = 1u64;
    let mut quadric = || {
        let mut term = |i: usize, j: usize| {
            state = state.wrapping_mul(6364136223846793005).wrapping_add(1442695040888963407);
            let variable = |k| if k == n { "1".to_owned() } else { format!("x{k}") };
            let balance = if meet && i < n { " - x0^2" } else { "" };
            format!("{}*({}*{}{balance})", state >> 45, variable(i), variable(j))
        };
        sum((0..=n).flat_map(|i| (0..=i).map(move |j| (i, j))).map(|(i, j)| term(i, j)))
    };
    (0..count).map(|_| quadric()).collect()
}

fn answer(subcommand: &str, equations: &[String], prime: &str, flags: &[&str]) -> Value {
    json(&[&[subcommand, "-e", &equations.join(", "), "--characteristic", prime], flags].concat())
}

#[test]
fn shortcuts_change_no_basis() {
    for (equations, prime, degree, guarantee) in [
        (quadrics(8, 8, false), PRIME, Some(256), Some("proved")),
        (quadrics(8, 8, true), PRIME, Some(255), None),
        (quadrics(7, 9, false), PRIME, Some(128), Some("proved")),
        (quadrics(10, 9, false), PRIME, Some(0), None),
        (quadrics(8, 8, false), "2", None, None),
        (quadrics(8, 8, false), "3", None, None),
        (quadrics(7, 7, false), "18446744069414584321", Some(128), Some("proved")),
        (noon(6), PRIME, Some(717), None),
        (reimer(6), PRIME, Some(576), None),
    ] {
        let found = answer("groebner", &equations, prime, &[]);
        assert!(degree.is_none_or(|degree| found["degree"] == degree), "{}", found["degree"]);
        assert!(guarantee.is_none_or(|guarantee| found["guarantee"] == guarantee), "{}", found["guarantee"]);
        // A needless equation departs from the series of a complete intersection. With the flag, every row is reduced.
        let longer = [&equations[..], &[format!("{} + {}", equations[0], equations[1])]].concat();
        assert!(answer("groebner", &longer, prime, &["--certify"])["basis"] == found["basis"]);
        assert!(answer("groebner", &equations, prime, &["--certify"])["basis"] == found["basis"]);
        let [leading, expected] = [&equations, &longer].map(|own| answer("groebner", own, prime, &["--leading"]));
        assert!(["basis", "dimension", "degree"].iter().all(|field| leading[field] == expected[field]));
    }
}

#[test]
fn no_answer_depends_on_the_threads() {
    for (subcommand, equations) in
        [("solve", quadrics(10, 10, false)), ("solve", noon(6)), ("groebner", noon(7)), ("groebner", reimer(6))]
    {
        let [one, three, many] =
            ["1", "3", "16"].map(|threads| answer(subcommand, &equations, PRIME, &["--threads", threads]));
        assert!(one == three && one == many, "{subcommand} on {} equations", equations.len());
    }
}
