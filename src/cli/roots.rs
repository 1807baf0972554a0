//! `zeroset roots`.

use clap::{Args, ValueEnum};
use zeroset::{ContinuedFractions, Descartes, ExactBernstein, Hybrid, RootCounter, RootSolver, Solver, Sturm};

use super::common::Common;
use super::failure::Outcome;
use super::solve::{Precision, answer};

const EXAMPLES: &str = "\
Examples:
  zeroset roots -e 'x^5 - x - 1' --precision 200
  zeroset roots -e '(x^2 + 1)^2 (3x - 1)' --complex
  zeroset roots -e 'x^3 = 1' --characteristic 7";

#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub struct Arguments {
    #[command(flatten)]
    precision: Precision,
    /// Also enclose the roots that are not real
    #[arg(long)]
    complex: bool,
    /// How to isolate the real roots
    #[arg(long, value_enum, value_name = "NAME", default_value = "descartes")]
    method: Method,
    #[command(flatten)]
    common: Common,
}

#[derive(Clone, Copy, ValueEnum)]
enum Method {
    /// Descartes' rule on truncated expansions: the fastest
    Descartes,
    /// Sturm sequences
    Sturm,
    /// Exact Bernstein coefficients
    Bernstein,
    /// Continued fractions
    ContinuedFractions,
    /// Bernstein coefficients as intervals, exact where those cannot decide
    Hybrid,
}

impl Arguments {
    pub fn run(self) -> Outcome {
        match self.method {
            Method::Descartes => self.run_with(Descartes),
            Method::Sturm => self.run_with(Sturm),
            Method::Bernstein => self.run_with(ExactBernstein),
            Method::ContinuedFractions => self.run_with(ContinuedFractions),
            Method::Hybrid => self.run_with(Hybrid),
        }
    }

    fn run_with(self, counter: impl RootCounter) -> Outcome {
        let job = self.common.start()?;
        let solver = RootSolver::new(counter).with_precision(self.precision.bits()).with_complex(self.complex);
        answer(&job, &solver.solve(&job.system, &job.context)?, self.precision)
    }
}
