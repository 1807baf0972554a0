//! `zeroset solve`, `roots`, `minimize` and `maximize`: their flags fill in a [`Question`].

use std::path::PathBuf;
use std::sync::Arc;

use clap::builder::PossibleValuesParser;
use clap::{Arg, ArgAction, ArgMatches, Args, Command, FromArgMatches};
use zeroset::problem::Problem;
use zeroset::{Flag, Question, Reader, Task};

use super::answer::{Precision, ask};
use super::common::Common;
use super::failure::Outcome;
use super::solvers::Plugins;
use super::values;

const SOLVE_EXAMPLES: &str = "\
The built-in methods are groebner (the default), boxes (for exp, log and many variables), homotopy, subdivision, border
and resultant. Without --method, the plan chooses, and --explain tells why.

Examples:
  zeroset solve -e 'x^2 + y^2 = 4' -e 'x*y = 1'
  zeroset solve -e '5cos(p) + 3cos(p+q) = 6' -e '5sin(p) + 3sin(p+q) = 2'
  zeroset solve -e 'g*t^2/2 = sqrt(h), t > 0' --let g=9.81 --let h=20
  zeroset solve -e 'a*x^2 + b*x + c = 0' --parameters a,b,c
  zeroset solve -e 'a*x^2 + b*x + c = 0' --values abc.csv -o roots.csv
  zeroset solve -e 'x^3 = 2x, x != 0' --precision 200
  zeroset solve -e 'x^2 + y^2 = 1' -e 'y = x^3' --box=0:1,0:1
  zeroset solve -e 'y^2 = x^3 - x^2' --real
  zeroset solve -e 'x^2 + y^2 < 2*x*y' --any
  zeroset solve system.ms --characteristic 65521 --format json";

const ROOTS_EXAMPLES: &str = "\
The built-in methods are descartes (the default), hybrid, continued-fractions, bernstein and sturm.

Examples:
  zeroset roots -e 'x^5 - x - 1' --precision 200
  zeroset roots -e '(x^2 + 1)^2 (3x - 1)' --complex
  zeroset roots -e 'x^3 = 1' --characteristic 7";

const OPTIMIZE_EXAMPLES: &str = "\
The conditions are those of `zeroset solve`. There may be none. Branch and bound and the exact methods take turns,
unless --method is boxes or groebner.

Examples:
  zeroset minimize --objective 'x^4 - 3*x*y + y^4'
  zeroset maximize --objective 'x*y*z' -e 'x*y + y*z + z*x = 12' -e 'x > 0, y > 0, z > 0'";

/// The flags of the library's table that are given, each with its value. `TASK` is a place in [`TASKS`].
struct Given<const TASK: usize>(Vec<(&'static Flag, String)>);

const TASKS: [Task; 3] = [Task::Solve, Task::Roots, Task::Optimize];

impl<const TASK: usize> Args for Given<TASK> {
    fn augment_args(command: Command) -> Command {
        command.args(Flag::of(TASKS[TASK]).map(argument))
    }

    fn augment_args_for_update(command: Command) -> Command {
        Self::augment_args(command)
    }
}

impl<const TASK: usize> FromArgMatches for Given<TASK> {
    fn from_arg_matches(matches: &ArgMatches) -> Result<Self, clap::Error> {
        let texts = |flag: &'static Flag| {
            matches.get_many::<String>(flag.name).into_iter().flatten().map(move |text| (flag, text.clone()))
        };
        Ok(Self(Flag::of(TASKS[TASK]).flat_map(texts).collect()))
    }

    fn update_from_arg_matches(&mut self, matches: &ArgMatches) -> Result<(), clap::Error> {
        Self::from_arg_matches(matches).map(|given| *self = given)
    }
}

fn argument(flag: &Flag) -> Arg {
    let argument = Arg::new(flag.name).long(flag.name).help(flag.help);
    match flag.value {
        None => argument.action(ArgAction::Set).num_args(0).default_missing_value(""),
        Some(value) if !flag.choices.is_empty() => {
            argument.value_name(value).value_parser(PossibleValuesParser::new(flag.choices))
        }
        Some(value) if value.ends_with("...") => {
            argument.value_name(value).action(ArgAction::Append).allow_hyphen_values(true)
        }
        Some(value) => argument.value_name(value),
    }
}

/// The flags of every question that are about its files and its run.
#[derive(Args)]
struct Shared {
    /// Answer once for each row of this CSV file, whose header names the data
    #[arg(long = "values", value_name = "FILE")]
    table: Option<PathBuf>,
    #[command(flatten)]
    common: Common,
}

#[derive(Args)]
#[command(after_help = SOLVE_EXAMPLES)]
pub struct Solve {
    #[command(flatten)]
    flags: Given<{ Task::Solve as usize }>,
    #[command(flatten)]
    plugins: Plugins,
    #[command(flatten)]
    shared: Shared,
}

#[derive(Args)]
#[command(after_help = ROOTS_EXAMPLES)]
pub struct Roots {
    #[command(flatten)]
    flags: Given<{ Task::Roots as usize }>,
    #[command(flatten)]
    plugins: Plugins,
    #[command(flatten)]
    shared: Shared,
}

#[derive(Args)]
#[command(after_help = OPTIMIZE_EXAMPLES, mut_arg("file", |file| file.required_unless_present("objective")))]
pub struct Optimize {
    /// The expression to optimise
    #[arg(long, value_name = "EXPRESSION", allow_hyphen_values = true)]
    objective: String,
    #[command(flatten)]
    flags: Given<{ Task::Optimize as usize }>,
    #[command(flatten)]
    shared: Shared,
}

impl Solve {
    pub fn run(self) -> Outcome {
        let question = Question::solve(blank()).with_registry(Arc::new(self.plugins.registry()));
        self.shared.run(question, &self.flags.0, Reader::default())
    }
}

impl Roots {
    pub fn run(self) -> Outcome {
        let question = Question::roots(blank()).with_registry(Arc::new(self.plugins.registry()));
        self.shared.run(question, &self.flags.0, Reader::default())
    }
}

impl Optimize {
    pub fn run(self, goal: fn(Problem) -> Question) -> Outcome {
        self.shared.run(goal(blank()), &self.flags.0, Reader::default().with_objective(&self.objective))
    }
}

/// The flags tell how the problem is to be read, so a question has them before it has its problem.
fn blank() -> Problem {
    Problem::new(true.into())
}

impl Shared {
    /// Reads the problem, asks `question` about it with the `flags`, and writes the answer.
    fn run(&self, question: Question, flags: &[(&Flag, String)], reader: Reader) -> Outcome {
        let question = flags.iter().try_fold(question, |question, (flag, text)| flag.set(question, text))?;
        let bits = flags.iter().find(|(flag, _)| flag.name == "precision").and_then(|(_, text)| text.parse().ok());
        let (precision, reader) = (Precision { bits }, question.reader(reader));
        let mut invocation = self.common.begin(self.table.as_deref())?;
        let pose = |problem| question.clone().about(problem);
        match &self.table {
            Some(path) => values::answer_each_row(path, &self.common, invocation, reader, &pose, precision),
            None => {
                let problem = self.common.read(&invocation, reader)?;
                let (has_objective, question) = (problem.objective().is_some(), pose(problem));
                self.common.resume(&mut invocation, &|| question.equations())?;
                if has_objective {
                    self.common.tell_best_point(&mut invocation)?;
                }
                ask(&question, &self.common, &invocation, precision)
            }
        }
    }
}
