//! Prints the work of the five subdivision strategies, and how it grows with the resolution at a simple solution.
//!
//! Its results are counts of iterations and boxes, which criterion cannot express.

use std::time::Instant;

use rand::rngs::Xoshiro256PlusPlus;
use rand::{RngExt, SeedableRng};
use zeroset::{Context, Monomial, PolynomialRing, Rational, Rationals, Region, Result, SubdivisionSolver, System};

/// Two dense equations of degree 12 in each variable.
fn dense() -> Result<System> {
    let (ring, mut random) = (PolynomialRing::new(Rationals, ["x", "y"]), Xoshiro256PlusPlus::seed_from_u64(12));
    let monomials = || (0..169).map(|k| Monomial::from_exponents(&[k / 13, k % 13]));
    let equations =
        [(); 2].map(|()| ring.polynomial(monomials().map(|m| (m, Rational::from(random.random_range(-255..=255i32))))));
    System::new(ring, equations.to_vec())
}

fn solver(strategy: &str, lower: i64, system: &System) -> Result<SubdivisionSolver> {
    let cube = Region::cube(lower, 2, system.variables().len())?;
    SubdivisionSolver::default().with_box(cube).with_strategy(strategy)
}

fn main() -> Result<()> {
    let context = Context::default();
    let close_curves = "x^2 + y^2 - 1; x^2 + y^2 - 1 + (8x^4 - 8x^2 + 1 - y/3)/100".parse()?;
    let three_cubics = "4x^3 - 3x - y/2 - z/3; 4y^3 - 3y - z/2 + x/3; 4z^3 - 3z + x/2 - y/5".parse()?;
    println!("| System | Strategy | Iterations | Subdivisions | Boxes | Time, ms |\n|---|---|---|---|---|---|");
    for (name, system) in
        [("dense, degree 12", dense()?), ("close curves", close_curves), ("three cubics", three_cubics)]
    {
        for strategy in SubdivisionSolver::STRATEGIES {
            let solver = solver(strategy, -2, &system)?.with_proofs(false).with_depth(20);
            let (start, work) = (Instant::now(), solver.solve_with_statistics(&system, &context)?.1);
            let time = start.elapsed().as_secs_f64() * 1000.0;
            println!(
                "| {name} | {strategy} | {} | {} | {} | {time:.1} |",
                work.iterations, work.subdivisions, work.boxes
            );
        }
    }

    let simple = "x^2 + y^2 - 1; y - x^3".parse()?;
    println!("\n| Iterations to reach | 2^-5 | 2^-10 | 2^-20 | 2^-40 |\n|---|---|---|---|---|");
    for strategy in SubdivisionSolver::STRATEGIES {
        print!("| {strategy} |");
        for bits in [5, 10, 20, 40] {
            let solver = solver(strategy, 0, &simple)?.with_proofs(false).with_depth(bits);
            print!(" {} |", solver.solve_with_statistics(&simple, &context)?.1.iterations);
        }
        println!();
    }
    Ok(())
}
