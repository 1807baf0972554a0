//! `zeroset msolve`: the flags and the output of msolve.

mod basis;
mod ideal;
mod parameter;
mod solutions;

use std::path::PathBuf;

use clap::{Args, value_parser};
use zeroset::{ExactSolver, FieldVisitor, Reader, Solver};

use self::ideal::{IdealInField, Question, Reply};
use super::common::Common;
use super::failure::{Failure, Outcome, say, warn};
use super::output::Destination;

/// The release whose interface this is. Callers read it from `-V`.
const VERSION: &str = "0.10.1";

/// SageMath takes msolve for absent unless the help begins with a line end and these words.
const HEADING: &str =
    "\nmsolve library for polynomial system solving, version 0.10.1: this is zeroset, standing in for it";

const EXAMPLES: &str = "\
The flags -l -c -d -s -m -u -L -q -r -i -O -R only tune msolve; they are accepted and change nothing.
Called through a link named msolve, zeroset is this subcommand.

Examples:
  zeroset msolve -f system.ms -o answer.ms -P 1
  zeroset msolve -f system.ms -g 2 -e 1";

#[derive(Args)]
#[command(after_help = EXAMPLES, args_override_self = true, disable_version_flag = true, disable_help_flag = true)]
pub struct Arguments {
    /// The system
    #[arg(short, long, required_unless_present_any = ["version", "help"])]
    file: Option<PathBuf>,
    /// Write to this file, whole or not at all
    #[arg(short, long, value_name = "FILE")]
    output_file: Option<PathBuf>,
    /// The number of threads
    #[arg(short, long, value_name = "THR", default_value_t = 1, value_parser = value_parser!(u16).range(..=1024))]
    threads: u16,
    /// Above 0, say on standard error what was read and what the answer rests on
    #[arg(short, long, value_name = "VERB", default_value_t = 0)]
    verbose: u8,
    /// No side of a box exceeds 2^-PRE
    #[arg(short, long, value_name = "PRE", default_value_t = 128, value_parser = value_parser!(u32).range(..=1 << 24))]
    precision: u32,
    /// Over the rationals, 1 adds the parametrization to the boxes, and 2 gives it alone
    #[arg(short = 'P', long, value_name = "PAR", default_value_t = 0, value_parser = value_parser!(u8).range(..=2))]
    parametrization: u8,
    /// 1 gives the leading ideal, and 2 the reduced basis, for grevlex
    #[arg(short, long, value_name = "GB", default_value_t = 0, value_parser = value_parser!(u8).range(..=2))]
    groebner_basis: u8,
    /// Eliminate the first ELIM variables
    #[arg(short, long, value_name = "ELIM", default_value_t = 0)]
    elimination: usize,
    /// Saturate the other polynomials by the last
    #[arg(short = 'S')]
    saturate: bool,
    /// Take the colon ideal of the other polynomials by the last
    #[arg(short = 'C', conflicts_with = "saturate")]
    colon: bool,
    /// Give the normal forms of the last NF polynomials modulo the others; ignored with -S
    #[arg(short, long, value_name = "NF", default_value_t = 0)]
    normal_form: usize,
    /// Over the rationals, give only the first COUNT elements of a basis; 0 for all
    #[arg(short = 'N', value_name = "COUNT", default_value_t = 0)]
    truncation: usize,
    /// Accepted: the real solutions are always isolated
    #[arg(short = 'I', long, value_name = "ISOL", value_parser = value_parser!(u8).range(..=1))]
    isolate: Option<u8>,
    /// The seed of every random choice; -1 is the fixed default
    #[arg(long, value_name = "SEED", default_value_t = -1, allow_negative_numbers = true)]
    random_seed: i64,
    /// Print the version of msolve whose interface this is
    #[arg(short = 'V', long)]
    version: bool,
    /// Print help
    #[arg(short, long)]
    help: bool,
    #[command(flatten)]
    _tuning: Tuning,
}

#[derive(Args)]
struct Tuning {
    #[arg(short, long, hide = true)]
    linear_algebra: Option<u32>,
    #[arg(short, hide = true)]
    c: Option<u32>,
    #[arg(short, hide = true)]
    d: Option<u32>,
    #[arg(short, hide = true)]
    s: Option<u32>,
    #[arg(short, hide = true)]
    m: Option<u32>,
    #[arg(short, hide = true)]
    u: Option<u32>,
    #[arg(short = 'L', long, hide = true)]
    lifting_mulmat: Option<u32>,
    #[arg(short, hide = true)]
    q: Option<u32>,
    #[arg(short, long, hide = true)]
    reduce_gb: Option<u32>,
    #[arg(short = 'i', hide = true)]
    input_is_basis: bool,
    #[arg(short = 'O', hide = true)]
    upper_o: Option<u32>,
    #[arg(short = 'R', hide = true)]
    upper_r: Option<u32>,
}

impl Arguments {
    pub fn run(mut self) -> Outcome {
        if self.help {
            // Clap's own help would drop the first line end.
            let help = Self::augment_args(clap::Command::new("zeroset msolve")).render_help();
            return Destination::Standard.write(|out| write!(out, "{HEADING}\n\n{help}"));
        }
        if self.saturate {
            self.normal_form = 0;
        }
        let Some(file) = self.file.clone().filter(|_| !self.version) else {
            return Destination::Standard.write(|out| writeln!(out, "{VERSION}"));
        };
        let seed = self.random_seed.try_into().unwrap_or(0);
        let reader = Reader::default().with_zeros(self.saturate || self.colon || self.normal_form > 0);
        let (job, system) =
            Common::of_files(file, self.output_file.clone(), self.threads.max(1), seed).start(reader)?;
        let (system, context) = (&system, &job.context);
        let (variables, equations) = (system.variables().len(), system.equations().len());
        self.tell(format_args!(
            "{variables} variables, {equations} equations, characteristic {}",
            system.characteristic()
        ));
        if self.elimination >= variables.max(1) {
            return Err(Failure::usage(format!("-e must leave one of the {variables} variables")));
        }
        let run = IdealInField { system, context, arguments: &self, question: self.question() };
        let (text, guarantee) = match run.visit(system.characteristic())? {
            Reply::Text(text, guarantee) => (text, guarantee),
            Reply::Solve(system, guarantee) => {
                let solver = ExactSolver::default().with_parametrization(true);
                let solver = solver.with_precision(if self.parametrization == 2 { 0 } else { self.precision });
                let mut found = solver.solve(&system, context)?;
                if self.parametrization > 0 || !system.characteristic().is_zero() {
                    found = parameter::reordered(&system, &found)?
                        .map_or(Ok(found), |other| solver.solve(&other, context))?;
                }
                (
                    solutions::text(&found, self.parametrization, self.precision, context)?,
                    found.guarantee.min(guarantee),
                )
            }
        };
        self.tell(format_args!("the answer is {guarantee}"));
        job.answer(format_args!("{text}:"), ())
    }

    fn question(&self) -> Question {
        match self.groebner_basis {
            _ if self.normal_form > 0 => Question::NormalForms,
            1 => Question::Leading,
            2 => Question::Basis,
            _ if self.elimination > 0 => {
                warn("an elimination order has no parametrization, so the basis is given");
                Question::Basis
            }
            _ => Question::Solutions,
        }
    }

    fn tell(&self, message: std::fmt::Arguments<'_>) {
        if self.verbose > 0 {
            say(message);
        }
    }
}
