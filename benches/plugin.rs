//! What a call through a plugin adds to a solve.

use std::env::consts::{DLL_PREFIX, DLL_SUFFIX};
use std::sync::Arc;

use criterion::Criterion;
use zeroset::plugin::{Options, Threads, registry};
use zeroset::{Context, Result, System};

const SYSTEMS: [(&str, &str); 3] = [
    ("three cubics", "x^3 + 2x*y*z - 7y^2 + z - 3, y^3 - 5x^2 z + x*y + 4z - 1, z^3 + 3x*y^2 - z^2 + 6x - 2"),
    (
        "katsura-4",
        "a+2b+2c+2d+2f-1, a^2+2b^2+2c^2+2d^2+2f^2-a, 2a*b+2b*c+2c*d+2d*f-b, b^2+2a*c+2b*d+2c*f-c, 2b*c+2a*d+2b*f-d",
    ),
    ("two conics", "x^2 + 3x*y + 2y^2 - 7x + y - 11, 5x^2 - x*y - 3y^2 + 2x + 9y - 4"),
];

fn main() -> Result<()> {
    rayon::ThreadPoolBuilder::new().num_threads(1).use_current_thread().build_global().expect("no pool runs yet");
    let program = std::env::current_exe().expect("the benchmark has a path");
    let (mut registry, context) = (registry(), Context::default().with_service(Arc::new(Threads(1))));
    registry.load(program.with_file_name(format!("{DLL_PREFIX}zeroset_solvers{DLL_SUFFIX}")))?;
    let solvers = [registry.solver("groebner")?, registry.solver("zeroset-groebner")?];
    let mut criterion = Criterion::default().configure_from_args();
    for (name, text) in SYSTEMS {
        let (system, mut group): (System, _) = (text.parse()?, criterion.benchmark_group(name));
        for (side, solver) in ["built in", "through the plugin"].into_iter().zip(solvers) {
            let solve = || solver.solve(&system, &Options::default(), &context).expect("the system has solutions");
            group.bench_function(side, |bencher| bencher.iter(solve));
        }
    }
    criterion.final_summary();
    Ok(())
}
