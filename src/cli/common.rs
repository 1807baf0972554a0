//! The flags of every subcommand, and the job that they set up.

use std::fmt::Display;
use std::io::{self, Read};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use clap::{Args, ValueEnum, value_parser};
use serde::Serialize;
use zeroset::plugin::Threads;
use zeroset::problem::Problem;
use zeroset::{Context, Error, InstructionSet, Reader, Result, System};

use super::failure::{Failure, Outcome, warn};
use super::output::Destination;
use super::progress::Bar;
use super::question::closure;
use super::ranks;
use super::watch::{self, LongRun};

/// The stack of a worker is that of the main thread, so that what runs on one thread runs on several.
const STACK_BYTES: usize = 8 << 20;

#[derive(Clone, Copy, Default, PartialEq, Eq, ValueEnum)]
pub enum Format {
    #[default]
    Text,
    Json,
}

impl Format {
    /// `text` does not end its last line.
    pub fn write(self, destination: &Destination, text: impl Display, json: impl Serialize) -> Outcome {
        destination.write(|out| match self {
            Self::Text => writeln!(out, "{text}"),
            Self::Json => serde_json::to_writer(&mut *out, &json).map_err(io::Error::from).and_then(|()| writeln!(out)),
        })
    }
}

#[derive(Args, Default)]
pub struct Common {
    /// A file of equations: plain, in msolve's form, or in another program's notation; - is standard input
    #[arg(required_unless_present = "equations", conflicts_with = "equations")]
    file: Option<PathBuf>,
    /// An equation in place of a file; may be repeated
    #[arg(short, long = "equation", value_name = "EQUATION", allow_hyphen_values = true, help_heading = "Input")]
    equations: Vec<String>,
    /// The variables, greatest first [default: the file's, or all names in natural order]
    #[arg(long, value_name = "x,y,z", help_heading = "Input")]
    variables: Option<String>,
    /// 0 or a prime, such as 65521 or 2^61-1 [default: the file's, or 0]
    #[arg(long, value_name = "P", allow_hyphen_values = true, help_heading = "Input")]
    characteristic: Option<String>,
    /// Give a name an exact value, such as g=9.81 or a=pi/6; may be repeated
    #[arg(long = "let", value_name = "NAME=VALUE", value_parser = assignment, help_heading = "Input")]
    values: Vec<(String, String)>,
    /// Text for people or JSON for programs
    #[arg(long, value_enum, default_value = "text", help_heading = "Output")]
    format: Format,
    /// Write to this file, whole or not at all
    #[arg(short, long, value_name = "FILE", help_heading = "Output")]
    output: Option<PathBuf>,
    /// The number of threads, which does not change the result [default: all]
    #[arg(long, value_name = "N", value_parser = value_parser!(u16).range(1..=1024), help_heading = "Running")]
    threads: Option<u16>,
    /// The seed of every random choice
    #[arg(long, value_name = "N", default_value_t = 0, help_heading = "Running")]
    seed: u64,
    #[command(flatten)]
    long_run: LongRun,
    /// Whether the input is that of another program, which has polynomials alone and hears no warnings.
    #[arg(skip)]
    is_foreign: bool,
}

fn assignment(text: &str) -> Result<(String, String), &'static str> {
    let (name, value) = text.split_once('=').ok_or("write NAME=VALUE")?;
    Ok((name.trim().to_owned(), value.to_owned()))
}

/// A system that has been read, and where its answer goes.
pub struct Job {
    pub system: System,
    pub context: Context,
    pub format: Format,
    pub destination: Destination,
    bar: Arc<Bar>,
}

impl Common {
    pub fn of_files(file: PathBuf, output: Option<PathBuf>, threads: u16, seed: u64) -> Self {
        Self { file: Some(file), output, threads: Some(threads), seed, is_foreign: true, ..Self::default() }
    }

    /// Checks all that can be checked before the long work, and reads the system.
    pub fn start(&self) -> Outcome<Job> {
        self.start_with(Reader::default())
    }

    pub fn start_with(&self, reader: Reader) -> Outcome<Job> {
        self.start_by(reader, &mut Problem::into_system)
    }

    /// As [`start`](Self::start), for a shape.
    pub fn start_shape(&self) -> Outcome<Job> {
        let mut has_denominators = false;
        let mut job = self.start_by(Reader::default(), &mut |problem| {
            has_denominators = !problem.is_polynomial();
            problem.into_system()
        })?;
        if has_denominators {
            job.system = closure(job.system.clone(), &job.context)?;
        }
        Ok(job)
    }

    /// Reads a problem, and starts the job of the system that `convert` makes of it.
    pub fn start_by(&self, reader: Reader, convert: &mut dyn FnMut(Problem) -> Result<System>) -> Outcome<Job> {
        let (bar, threads) = (Arc::new(Bar::new()), Threads(self.threads.unwrap_or(0).into()));
        let context =
            Context::default().with_seed(self.seed).with_observer(bar.clone()).with_service(Arc::new(threads));
        let context = self.long_run.watch(ranks::join(context)?, bar.clone())?;
        InstructionSet::cap()?;
        let destination = Destination::new(self.output.as_deref(), self.file.as_deref())?;
        use_threads(self.threads.map(usize::from))?;
        let system = self.read(reader, convert)?;
        if ranks::is_helper() && !system.characteristic().is_zero() {
            // There are no primes to share.
            return Err(Error::Cancelled.into());
        }
        let context = self.long_run.resume(&system, context)?;
        Ok(Job { system, context, format: self.format, destination, bar })
    }

    fn read(&self, mut reader: Reader, convert: &mut dyn FnMut(Problem) -> Result<System>) -> Outcome<System> {
        if let Some(list) = &self.variables {
            reader = reader.with_variables(names(list));
        }
        if let Some(text) = &self.characteristic {
            let within = |error| Failure::from(error).within("--characteristic");
            reader = reader.with_characteristic(Reader::characteristic(text).map_err(within)?);
        }
        let reader = self.values.iter().fold(reader, |reader, (name, value)| reader.with_value(name, value));
        let problem = match self.file.as_deref().map(|path| ranks::shared(|| read_file(path))).transpose()? {
            Some(bytes) if self.is_foreign => return reader.read(bytes).map_err(|error| self.located(error)),
            Some(bytes) => reader.read_problem(bytes),
            None => reader.read_problem_all(&self.equations),
        };
        let problem = problem.map_err(|error| self.located(error))?;
        problem.warnings().iter().filter(|_| !ranks::is_helper()).for_each(warn);
        convert(problem).map_err(|error| self.located(error))
    }

    /// Names the file in an error that has a place in it.
    fn located(&self, error: Error) -> Failure {
        match (&self.file, &error) {
            (Some(path), Error::Syntax(_) | Error::Limit(_)) if path != "-" => {
                Failure::from(error).within(path.display())
            }
            _ => error.into(),
        }
    }
}

/// The items of a list whose commas may also stand in an index, as in `x[1,2]`.
pub fn names(list: &str) -> impl Iterator<Item = &str> {
    let mut in_index = false;
    list.trim().split_terminator(move |character| {
        in_index = character == '[' || (in_index && character != ']');
        character == ',' && !in_index
    })
}

/// Sets up the global pool. The calling thread is one of its workers, so that a count of one spawns none.
fn use_threads(count: Option<usize>) -> Outcome {
    let pool = rayon::ThreadPoolBuilder::new().num_threads(count.unwrap_or(0)).stack_size(STACK_BYTES);
    pool.use_current_thread().build_global().map_err(|error| Failure::other(error).within("cannot start the threads"))
}

/// The bytes of a file, or of standard input for `-`.
fn read_file(path: &Path) -> Outcome<Vec<u8>> {
    let mut bytes = Vec::new();
    let read = if path == "-" { io::stdin().read_to_end(&mut bytes).map(|_| bytes) } else { std::fs::read(path) };
    read.map_err(|error| {
        let message = format!("cannot read {}: {error}", path.display());
        let is_equation = path.to_string_lossy().contains(['^', '=', '+', '*']);
        match error.kind() {
            io::ErrorKind::OutOfMemory => Error::limit(message).into(),
            io::ErrorKind::NotFound if is_equation => Failure::usage(format!("{message}; an equation goes after -e")),
            _ => Failure::usage(message),
        }
    })
}

impl Job {
    /// Whether the system is over the rationals and has fewer equations than variables.
    pub fn is_underdetermined(&self) -> bool {
        self.system.characteristic().is_zero() && self.system.equations().len() < self.system.variables().len()
    }

    /// Writes the answer in the chosen format. `text` does not end its last line.
    pub fn answer(&self, text: impl Display, json: impl Serialize) -> Outcome {
        self.answer_to(&self.destination, text, json)
    }

    /// As [`answer`](Self::answer), for a subcommand whose `-o` takes something else.
    pub fn answer_to(&self, destination: &Destination, text: impl Display, json: impl Serialize) -> Outcome {
        self.bar.clear();
        watch::settle();
        self.format.write(destination, text, json)
    }
}

impl Drop for Job {
    fn drop(&mut self) {
        self.bar.clear();
    }
}
