//! Limits on the input, the time and the memory.

use std::sync::Arc;
use std::time::Duration;

use zeroset::chains::Triangularize;
use zeroset::shape::SweepSolver;
use zeroset::{Context, Error, Limits, Solver, System, plugin};

use crate::binary::{command_after, feed, run};
use crate::checkpoints::ENDLESS;

#[test]
fn the_flags_end_a_run_with_status_three() {
    run(&["solve", "-e", ENDLESS, "--timeout", "300ms"]).fails(3, "the time limit of 0.3 s was reached after");
    run(&["groebner", "-e", ENDLESS, "--order", "lex", "--max-memory", "1M"]).fails(3, "the memory limit of 1.0 MiB");
    assert!(run(&["solve", "-e", "x", "--timeout", "1h", "--max-memory", "2GiB"]).answer().starts_with("1 real"));
    for [flag, value] in [["--timeout", "0"], ["--timeout", "1e400"], ["--timeout", "soon"], ["--max-memory", "500"]] {
        run(&["solve", "-e", "x", flag, value]).fails(2, "write a positive");
    }
}

#[test]
fn every_solver_stops_at_a_limit() {
    let limits = [Limits::default().with_timeout(Duration::ZERO), Limits::default().with_max_memory(1)];
    let [line, plane]: [System; 2] =
        ["x^9 - 7x^3 + x + 1", "x^3 + y^3 = 3x*y + 1, x^2 = y^3 + 2"].map(|t| t.parse().unwrap());
    for context in limits.map(|limits| Context::default().with_observer(Arc::new(limits))) {
        for solver in plugin::registry().solvers() {
            let system = if solver.description().variables.contains(&2) { &plane } else { &line };
            let outcome = solver.solve(system, &plugin::Options::default(), &context);
            assert!(matches!(&outcome, Err(Error::Limit(why)) if why.contains("reached")), "{solver:?}: {outcome:?}");
        }
        assert!(matches!(Triangularize::default().solve(&plane, &context), Err(Error::Limit(_))));
        assert!(matches!(SweepSolver::default().solve(&plane, &context), Err(Error::Limit(_))));
    }
}

#[test]
fn each_limit_of_the_input_holds_within_a_gibibyte() {
    let names: Vec<_> = (0..10_001).map(|index| format!("x{index}")).collect();
    let cases = [
        (format!("{}x{}", "(".repeat(1001), ")".repeat(1001)), "nest"),
        (names.join("+"), "variables"),
        ("x^16777217".to_owned(), "2^24"),
        ("(x^4097)^4097".to_owned(), "2^24"),
        ("(x+y+z)^100000".to_owned(), "10^8 terms"),
        ("(x+y)^1000000".to_owned(), "GiB"),
        ("1e999999999*x".to_owned(), "limit"),
        ("x\n2^40000-1\nx".to_owned(), "2^15 bits"),
    ];
    for (text, cause) in cases {
        feed(&mut command_after("ulimit -v 1048576", &["solve", "-", "--threads", "1"]), text).fails(3, cause);
    }
}

#[test]
fn a_failed_allocation_is_status_three() {
    // The first needs one number of 2^30 bits from GMP, and the second large tables from Rust.
    for text in ["x = 3^16000000*5^16000000*7^16000000*11^16000000, y = x^9", "(a+b+c+d+e+f+g+h+1)^24"] {
        feed(&mut command_after("ulimit -v 150000", &["groebner", "-", "--threads", "1", "--order", "lex"]), text)
            .fails(3, "out of memory");
    }
}
