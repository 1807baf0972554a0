//! Reads a system, solves it and prints the solutions.

use zeroset::prelude::*;

fn main() -> zeroset::Result<()> {
    let system: System = "x^2 + y^2 = 4, y = x^3 - 3x + 1/2".parse()?;
    println!("{}", ExactSolver::default().solve(&system, &Context::default())?);
    Ok(())
}
