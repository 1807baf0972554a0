//! `zeroset roots`.

use clap::Args;

use super::answer::{Precision, answer};
use super::common::Common;
use super::failure::Outcome;
use super::question::{Choice, Exact, Solve};

const EXAMPLES: &str = "\
The built-in methods are descartes (the default), hybrid, continued-fractions, bernstein and sturm.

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
    #[command(flatten)]
    choice: Choice,
    #[command(flatten)]
    common: Common,
}

impl Arguments {
    pub fn run(self) -> Outcome {
        let job = self.common.start()?;
        let question = Solve { complex: self.complex, choice: self.choice, ..Solve::default() };
        let solutions = question.roots(&job.system, self.precision.bits(), &job.context)?;
        answer(&job, &solutions, &Exact::default(), self.precision)
    }
}
