//! The command line. Each subcommand is one file with an `Arguments` struct and its `run`.

mod common;
mod curve;
mod failure;
mod groebner;
mod json;
mod method;
mod output;
mod progress;
mod roots;
mod shape;
mod solve;
mod surface;
mod triangularize;

use std::process::ExitCode;

use clap::{Parser, Subcommand};

use self::failure::Outcome;

const EXAMPLES: &str = "\
Examples:
  zeroset solve -e 'x^2 + y^2 = 4' -e 'x*y = 1'
  zeroset solve system.ms --format json -o answer.json
  zeroset groebner system.ms --order lex

Exit status: 0 for an answer, \"no solution\" included; 2 for bad input or usage; 3 for a limit reached; 1 otherwise.";

/// Solve polynomial equations
#[derive(Parser)]
#[command(name = "zeroset", version, after_help = EXAMPLES)]
struct CommandLine {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    /// Find the solutions of a system
    Solve(solve::Arguments),
    /// Compute a reduced Gröbner basis
    Groebner(groebner::Arguments),
    /// Find the roots of a polynomial in one variable
    Roots(roots::Arguments),
    /// Find the topology of a real curve, and draw it
    Curve(curve::Arguments),
    /// Mesh a real surface with its topology
    Surface(surface::Arguments),
    /// Decompose the solutions into regular chains, in any dimension
    Triangularize(triangularize::Arguments),
}

impl Command {
    fn run(self) -> Outcome {
        match self {
            Self::Solve(arguments) => arguments.run(),
            Self::Groebner(arguments) => arguments.run(),
            Self::Roots(arguments) => arguments.run(),
            Self::Curve(arguments) => arguments.run(),
            Self::Surface(arguments) => arguments.run(),
            Self::Triangularize(arguments) => arguments.run(),
        }
    }
}

pub fn main() -> ExitCode {
    // A panic has printed its message; it only remains to give it the documented status.
    match std::panic::catch_unwind(|| CommandLine::parse().command.run()) {
        Ok(Ok(())) => ExitCode::SUCCESS,
        Ok(Err(failure)) => failure.report(),
        Err(_) => ExitCode::FAILURE,
    }
}
