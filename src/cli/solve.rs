//! `zeroset solve`, `roots`, `minimize` and `maximize`: their flags fill in a [`Question`].

use std::path::PathBuf;
use std::sync::Arc;

use clap::builder::PossibleValuesParser;
use clap::{Args, ValueEnum};
use zeroset::problem::Problem;
use zeroset::real::RealSolver;
use zeroset::{Polynomial, Question, Rationals, Reader, SubdivisionSolver};

use super::answer::{Precision, ask};
use super::bounds::Bounds;
use super::common::{Common, names};
use super::failure::{Failure, Outcome};
use super::solvers::Plugins;
use super::values;
use crate::plan::DEFAULT_GAP;

const SOLVE_EXAMPLES: &str = "\
The built-in methods are groebner (the default), boxes (for exp, log and many variables), subdivision, border and
resultant. Without --method, the plan chooses, and --explain tells why.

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
The conditions are those of `zeroset solve`. There may be none.

Examples:
  zeroset minimize --objective 'x^4 - 3*x*y + y^4'
  zeroset maximize --objective 'x*y*z' -e 'x*y + y*z + z*x = 12' -e 'x > 0, y > 0, z > 0'";

/// The flags of every question.
#[derive(Args)]
struct Shared {
    #[command(flatten)]
    precision: Precision,
    /// Also give each coordinate exactly: as a fraction, with a square root, or by its minimal polynomial
    #[arg(long)]
    exact: bool,
    #[command(flatten)]
    bounds: Bounds,
    /// Answer once for each row of this CSV file, whose header names the data
    #[arg(long = "values", value_name = "FILE")]
    table: Option<PathBuf>,
    #[command(flatten)]
    common: Common,
}

#[derive(Args)]
struct Choice {
    /// How to solve; `zeroset solvers` lists the methods [default: of those that fit, the one of highest priority]
    #[arg(long, value_name = "NAME")]
    method: Option<String>,
    /// A setting of the method, such as one of a plugin; may be repeated
    #[arg(long = "option", value_name = "NAME[=VALUE]")]
    settings: Vec<String>,
    #[command(flatten)]
    plugins: Plugins,
}

#[derive(Clone, Copy, ValueEnum)]
enum RealMethod {
    Coverings,
    CriticalPoints,
}

#[derive(Args)]
struct RealChoice {
    /// Use only this method for real solutions [default: all take turns]
    #[arg(long, value_enum, value_name = "NAME")]
    real_method: Option<RealMethod>,
}

#[derive(Args)]
#[command(after_help = SOLVE_EXAMPLES)]
pub struct Solve {
    /// Also enclose the solutions that are not real
    #[arg(long)]
    complex: bool,
    /// Prove the whole answer, however long that takes
    #[arg(long)]
    certify: bool,
    /// Also give all solutions as functions of the roots of one polynomial
    #[arg(long)]
    parametrization: bool,
    /// Examine the real solutions of a system with infinitely many complex ones, however long that takes
    #[arg(long)]
    real: bool,
    /// Stop at the first real solution, or at the proof that there is none
    #[arg(long)]
    any: bool,
    #[command(flatten)]
    real_choice: RealChoice,
    /// These names are data: give formulas for the other variables, for general values
    #[arg(long, value_name = "a,b,c")]
    parameters: Option<String>,
    /// This name is the imaginary unit; implies --complex, unless the question is about real solutions
    #[arg(long, value_name = "NAME")]
    imaginary: Option<String>,
    /// With --characteristic: solve in the field of a root of this irreducible polynomial, such as g^2+1
    #[arg(long, value_name = "POLYNOMIAL")]
    extension: Option<String>,
    #[command(flatten)]
    choice: Choice,
    /// For subdivision and border: each coefficient may be off by this fraction of itself
    #[arg(long, value_name = "FRACTION")]
    tolerance: Option<f64>,
    /// For subdivision: the reduction and the preconditioner [default: rdl]
    #[arg(long, value_name = "NAME", value_parser = PossibleValuesParser::new(SubdivisionSolver::STRATEGIES))]
    strategy: Option<String>,
    /// For subdivision: the most boxes to examine [default: 1000000]
    #[arg(long, value_name = "COUNT")]
    max_boxes: Option<u64>,
    #[command(flatten)]
    shared: Shared,
}

#[derive(Args)]
#[command(after_help = ROOTS_EXAMPLES)]
pub struct Roots {
    /// Also enclose the roots that are not real
    #[arg(long)]
    complex: bool,
    #[command(flatten)]
    choice: Choice,
    #[command(flatten)]
    shared: Shared,
}

#[derive(Args)]
#[command(after_help = OPTIMIZE_EXAMPLES, mut_arg("file", |file| file.required_unless_present("objective")))]
pub struct Optimize {
    /// The expression to optimise
    #[arg(long, value_name = "EXPRESSION", allow_hyphen_values = true)]
    objective: String,
    /// An enclosure of the optimum is enough at this relative width; below 1 it is absolute
    #[arg(long, value_name = "G", default_value_t = DEFAULT_GAP)]
    gap: f64,
    /// boxes: only branch and bound; groebner: only the exact methods [default: they take turns]
    #[arg(long, value_name = "NAME", value_parser = ["boxes", "groebner"])]
    method: Option<String>,
    #[command(flatten)]
    real_choice: RealChoice,
    #[command(flatten)]
    shared: Shared,
}

impl Solve {
    pub fn run(self) -> Outcome {
        let modulus = self.extension.as_deref().map(modulus).transpose()?;
        let reader = Reader::default()
            .with_parameters(modulus.iter().flat_map(|modulus| modulus.ring().variables()))
            .with_parameters(self.parameters.as_deref().into_iter().flat_map(names))
            .with_parameters(&self.imaginary);
        let settings = [
            ("tolerance", self.tolerance.as_ref().map(f64::to_string)),
            ("strategy", self.strategy.clone()),
            ("max-boxes", self.max_boxes.as_ref().map(u64::to_string)),
        ];
        let choose = self.choice.chooser();
        self.shared.run(reader, &|problem| {
            let mut question = if self.any { Question::any(problem) } else { Question::solve(problem) };
            question = self.imaginary.iter().fold(question, Question::with_imaginary_unit);
            question = modulus.iter().cloned().fold(question, Question::with_extension);
            for (name, value) in &settings {
                question = value.iter().fold(question, |question, value| question.with_option(*name, value));
            }
            choose(self.real_choice.apply(question))
                .with_complex(self.complex)
                .with_certification(self.certify)
                .with_parametrization(self.parametrization)
                .with_real(self.real)
        })
    }
}

impl Roots {
    pub fn run(self) -> Outcome {
        let choose = self.choice.chooser();
        self.shared.run(Reader::default(), &|problem| choose(Question::roots(problem)).with_complex(self.complex))
    }
}

impl Optimize {
    pub fn run(self, goal: fn(Problem) -> Question) -> Outcome {
        let reader = Reader::default().with_objective(&self.objective);
        self.shared.run(reader, &|problem| {
            self.method.iter().fold(self.real_choice.apply(goal(problem)), Question::with_method).with_gap(self.gap)
        })
    }
}

impl Shared {
    /// Reads the problem, asks the question that `pose` makes of it, and writes the answer.
    fn run(&self, reader: Reader, pose: &dyn Fn(Problem) -> Question) -> Outcome {
        let (mut invocation, region) = (self.common.begin(self.table.as_deref())?, self.bounds.given()?);
        let pose = |problem| {
            let question = pose(problem).with_precision(self.precision.bits()).with_exact(self.exact);
            region.iter().cloned().fold(question, Question::with_box)
        };
        match &self.table {
            Some(path) => values::answer_each_row(path, &self.common, invocation, reader, &pose, self.precision),
            None => {
                let problem = self.common.read(&invocation, reader)?;
                let (has_objective, question) = (problem.objective().is_some(), pose(problem));
                self.common.resume(&mut invocation, &|| question.equations())?;
                if has_objective {
                    self.common.tell_best_point(&mut invocation)?;
                }
                ask(&question, &self.common, &invocation, self.precision)
            }
        }
    }
}

impl Choice {
    /// Loads the plugins, and gives the function that passes these flags to a question.
    fn chooser(&self) -> impl Fn(Question) -> Question {
        let registry = Arc::new(self.plugins.registry());
        move |question| {
            let question = self.method.iter().fold(question.with_registry(registry.clone()), Question::with_method);
            let settings = self.settings.iter().map(|setting| setting.split_once('=').unwrap_or((setting, "true")));
            settings.fold(question, |question, (name, value)| question.with_option(name, value))
        }
    }
}

impl RealChoice {
    fn apply(&self, question: Question) -> Question {
        match self.real_method {
            None => question,
            Some(RealMethod::Coverings) => question.with_real_solver(RealSolver::coverings()),
            Some(RealMethod::CriticalPoints) => question.with_real_solver(RealSolver::critical_points()),
        }
    }
}

/// The polynomial that `--extension` gives.
fn modulus(text: &str) -> Outcome<Polynomial<Rationals>> {
    let system = Reader::default().read(text).map_err(|error| Failure::from(error).within("--extension"))?;
    match (system.variables(), system.equations(), system.inequations()) {
        ([_], [only], []) => Ok(only.clone()),
        _ => Err(Failure::usage("--extension: write one polynomial in one variable, such as g^2+1")),
    }
}
