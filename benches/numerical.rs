//! Prints the work of the five subdivision strategies.
//!
//! Its results are counts of boxes, which criterion cannot express.

use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};
use std::time::Instant;

use rand::rngs::Xoshiro256PlusPlus;
use rand::{RngExt, SeedableRng};
use zeroset::{
    Context, Monomial, Observer, PolynomialRing, Progress, Rational, Rationals, Region, Result, Solver,
    SubdivisionSolver, System,
};

/// Two dense equations of degree 12 in each variable.
fn dense() -> Result<System> {
    let (ring, mut random) = (PolynomialRing::new(Rationals, ["x", "y"]), Xoshiro256PlusPlus::seed_from_u64(12));
    let monomials = || (0..169).map(|k| Monomial::from_exponents(&[k / 13, k % 13]));
    let equations =
        [(); 2].map(|()| ring.polynomial(monomials().map(|m| (m, Rational::from(random.random_range(-255..=255i32))))));
    System::new(ring, equations.to_vec())
}

/// Hears how many boxes a search has examined.
#[derive(Default)]
struct Boxes(AtomicU64);

impl Observer for Boxes {
    fn progress(&self, progress: Progress<'_>) {
        self.0.fetch_max(progress.done, Ordering::Relaxed);
    }
}

fn main() -> Result<()> {
    let close_curves = "x^2 + y^2 - 1; x^2 + y^2 - 1 + (8x^4 - 8x^2 + 1 - y/3)/100".parse()?;
    let three_cubics = "4x^3 - 3x - y/2 - z/3; 4y^3 - 3y - z/2 + x/3; 4z^3 - 3z + x/2 - y/5".parse()?;
    println!("| System | Strategy | Boxes | Time, ms |\n|---|---|---|---|");
    for (name, system) in
        [("dense, degree 12", dense()?), ("close curves", close_curves), ("three cubics", three_cubics)]
    {
        for strategy in SubdivisionSolver::STRATEGIES {
            let cube = Region::cube(-2, 2, system.variables().len())?;
            let solver = SubdivisionSolver::default().with_box(cube).with_strategy(strategy)?;
            let (start, boxes) = (Instant::now(), Arc::new(Boxes::default()));
            solver.solve(&system, &Context::default().with_observer(boxes.clone()))?;
            let time = start.elapsed().as_secs_f64() * 1000.0;
            println!("| {name} | {strategy} | {} | {time:.1} |", boxes.0.load(Ordering::Relaxed));
        }
    }
    Ok(())
}
