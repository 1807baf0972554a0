//! `zeroset roots`.

use clap::Args;
use zeroset::plugin::Options;

use super::answer::{Precision, answer};
use super::common::Common;
use super::failure::{Failure, Outcome};
use super::method::Choice;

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
        if let names @ ([] | [_, _, ..]) = job.system.variables() {
            let listed = if names.is_empty() { String::new() } else { format!(" ({})", names.join(", ")) };
            return Err(Failure::usage(format!(
                "roots needs one variable, and the system has {}{listed}",
                names.len()
            )));
        }
        let options = Options::default().with_precision(self.precision.bits());
        let options = if self.complex { options.with("complex", true) } else { options };
        let solutions = self.choice.solve(&job, options, None, |solver| *solver.description().variables.end() == 1)?;
        answer(&job, &solutions, self.precision)
    }
}
