//! The cost of one tiny system through the library, from its text to boxes of 64 bits.

use std::hint::black_box;

use criterion::Criterion;
use zeroset::prelude::*;

fn main() {
    let mut criterion = Criterion::default().configure_from_args();
    let text = "x^2 + 3*x*y + 2*y^2 - 7*x + y - 11, 5*x^2 - x*y - 3*y^2 + 2*x + 9*y - 4";
    let solve = || ExactSolver::default().solve(&black_box(text).parse()?, &Context::default());
    criterion.bench_function("two_conics", |bencher| bencher.iter(|| solve().expect("two conics have a solution")));
    criterion.final_summary();
}
