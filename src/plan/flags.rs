//! The flags of a question. One entry of the table at the end gives a flag its field and its method of [`Question`],
//! its flag of the command with its help, and its keyword in Python.

use std::sync::Arc;

use zeroset_impls::{Doubles, Polynomial, Rationals, RealFloats};
use zeroset_plugin::Registry;
use zeroset_traits::{Error, Result};

use super::question::Goal;
use crate::data::region::{Region, Side};
use crate::numeric::subdivision::SubdivisionSolver;
use crate::problem::statement::Problem;
use crate::problem::system::System;
use crate::real::RealSolver;
use crate::text::{Reader, names};

/// The bits of each coordinate where none are asked for.
pub(crate) const DEFAULT_BITS: u32 = 64;
/// The most bits that can be asked for. One such number takes megabytes.
pub(crate) const MOST_BITS: u32 = 1 << 24;

/// A subcommand, and the function of that name in Python.
#[doc(hidden)]
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Task {
    Solve,
    Roots,
    /// `minimize` and `maximize`.
    Optimize,
}

/// A flag as the command and Python see it.
#[doc(hidden)]
pub struct Flag {
    /// As on the command line. Python writes `_` for `-`.
    pub name: &'static str,
    /// How the help shows its value. A switch has none, and one that ends in `...` may be repeated.
    pub value: Option<&'static str>,
    /// The values that it takes, if they can be listed.
    pub choices: &'static [&'static str],
    pub help: &'static str,
    tasks: &'static [Task],
    set: fn(Question, &str) -> Result<Question>,
}

impl Flag {
    /// The flags of all tasks.
    pub fn all() -> impl Iterator<Item = &'static Self> {
        FLAGS.iter()
    }

    /// The flags that `task` takes.
    pub fn of(task: Task) -> impl Iterator<Item = &'static Self> {
        Self::all().filter(move |flag| flag.tasks.contains(&task))
    }

    /// `question` with this flag, whose value is `text`. That of a switch is not looked at.
    pub fn set(&self, question: Question, text: &str) -> Result<Question> {
        let blame = |cause: &dyn std::fmt::Display| Error::invalid(format!("--{}: {cause}", self.name));
        if !self.choices.is_empty() && !self.choices.contains(&text) {
            return Err(blame(&format!("write one of {}", self.choices.join(", "))));
        }
        (self.set)(question, text).map_err(|error| blame(&error))
    }
}

fn count<T: std::str::FromStr>(text: &str) -> Result<T> {
    text.parse().map_err(|_| Error::invalid(format!("`{text}` is no natural number, or too large")))
}

fn double(text: &str) -> Result<f64> {
    Reader::number(text).map(|value| Doubles.nearest(&value))
}

/// `share`, if it can be the tolerance of measured data.
pub(super) fn tolerance(share: f64) -> Result<f64> {
    let is_valid = (0.0..1.0).contains(&share);
    is_valid.then_some(share).ok_or_else(|| Error::invalid("the tolerance must be at least 0 and below 1"))
}

/// One side of a box, from `LO:HI`.
#[doc(hidden)]
pub fn read_side(text: &str) -> Result<Side> {
    let (lower, upper) = text.split_once(':').ok_or_else(|| Error::invalid("write a side as LO:HI"))?;
    let side = Side { lower: Reader::number(lower)?, upper: Reader::number(upper)? };
    if side.lower < side.upper { Ok(side) } else { Err(Error::invalid("LO must lie below HI")) }
}

fn with_more_sides(question: Question, text: &str) -> Result<Question> {
    let earlier = question.region.iter().flat_map(|region| region.sides()).cloned().map(Ok);
    let sides = earlier.chain(text.split(',').map(read_side)).collect::<Result<_>>()?;
    Ok(question.with_box(Region::new(sides)?))
}

/// An entry is `"name" "VALUE" in CHOICES for Tasks: "help", |question, text| ...;`, where the value and the choices may
/// be left out. It goes on with `=> field: Type = default, with_method(argument: Type) = value`, unless it sets a field
/// of another entry.
macro_rules! flags {
    ($(
        $name:literal $($value:literal)? $(in $choices:expr,)? for $($task:ident)|+: $help:literal, $set:expr
        $(=> $field:ident: $type:ty = $default:expr,
            $(#[$doc:meta])* $with:ident($argument:ident: $given:ty) = $stored:expr)?;
    )*) => {
        /// A [`Problem`], a goal, and the form in which the answer is wanted. Each flag of the command is a method here.
        ///
        /// ```
        /// use zeroset::{Context, Expr, Question};
        ///
        /// let [x] = Expr::unknowns(["x"]);
        /// let question = Question::solve((&x + 1).sqrt().equals(&x)).with_exact(true);
        /// let answer = question.answer(&Context::default())?;
        /// assert_eq!(answer.exact_points()[0][0].to_string(), "(1 + sqrt(5))/2");
        /// # Ok::<(), zeroset::Error>(())
        /// ```
        #[derive(Clone, Debug)]
        pub struct Question {
            pub(super) problem: Problem,
            pub(super) goal: Goal,
            pub(super) options: Vec<(String, String)>,
            pub(super) registry: Option<Arc<Registry<System>>>,
            $($(pub(super) $field: $type,)?)*
        }

        impl Question {
            pub(super) fn new(problem: Problem, goal: Goal) -> Self {
                let imaginary_unit = problem.imaginary_unit().map(str::to_owned);
                let extension = problem.extension().cloned();
                let plain = Self { problem, goal, options: Vec::new(), registry: None, $($($field: $default,)?)* };
                Self { imaginary_unit, extension, ..plain }
            }

            $($(
                $(#[$doc])*
                pub fn $with(self, $argument: $given) -> Self {
                    Self { $field: $stored, ..self }
                }
            )?)*
        }

        static FLAGS: &[Flag] = &[$(Flag {
            name: $name,
            value: [$(Some($value),)? None][0],
            choices: [$(&$choices as &[&str],)? &[] as &[&str]][0],
            help: $help,
            tasks: &[$(Task::$task),+],
            set: $set,
        }),*];
    };
}

flags! {
    "complex" for Solve | Roots: "Also enclose the solutions that are not real",
    |question, _| Ok(question.with_complex(true))
    => complex: bool = false,
    /// Whether to enclose the solutions that are not real too.
    with_complex(complex: bool) = complex;

    "certify" for Solve: "Prove the whole answer, however long that takes",
    |question, _| Ok(question.with_certification(true))
    => certification: bool = false,
    /// Whether to prove the whole answer, however long that takes.
    with_certification(certification: bool) = certification;

    "parametrization" for Solve: "Also give all solutions as functions of the roots of one polynomial",
    |question, _| Ok(question.with_parametrization(true))
    => parametrization: bool = false,
    /// Whether to give all solutions of the equations as functions of the roots of one polynomial too.
    with_parametrization(parametrization: bool) = parametrization;

    "real" for Solve:
    "Examine the real ones among infinitely many complex solutions, however long that takes; with --parameters, count them in each region",
    |question, _| Ok(question.with_real(true))
    => real: bool = false,
    /// Whether to examine the real ones among infinitely many complex solutions, however long that takes. With
    /// parameters, whether to count them in each region of those.
    with_real(real: bool) = real;

    "any" for Solve: "Stop at the first real solution, or at the proof that there is none",
    |question, _| Ok(Question { goal: Goal::Any, ..question });

    "real-method" "NAME" in ["coverings", "critical-points"], for Solve | Optimize:
    "Use only this method for real solutions [default: all take turns]",
    |question, name| {
        Ok(question.with_real_solver(if name == "coverings" { RealSolver::coverings() } else { RealSolver::critical_points() }))
    }
    => real_solver: Option<RealSolver> = None,
    /// Has this solver alone find the real solutions or the optimum.
    with_real_solver(solver: RealSolver) = Some(solver);

    "parameters" "a,b,..." for Solve: "These names are data: give formulas for the other variables, for general values",
    |question, list| {
        let all: Vec<_> = question.parameters.iter().map(String::as_str).chain(names(list)).map(String::from).collect();
        Ok(question.with_parameters(all))
    }
    => parameters: Vec<String> = Vec::new(),
    /// Makes these names parameters, beside those of the problem.
    with_parameters(names: impl IntoIterator<Item = impl Into<String>>) = names.into_iter().map(Into::into).collect();

    "imaginary" "NAME" for Solve | Roots:
    "This name is the imaginary unit; implies --complex, unless the question is about real solutions",
    |question, name| Ok(question.with_imaginary_unit(name))
    => imaginary_unit: Option<String> = None,
    /// Makes a name the imaginary unit.
    with_imaginary_unit(name: impl Into<String>) = Some(name.into());

    "extension" "POLYNOMIAL" for Solve | Roots:
    "Solve in the field of a root of this irreducible polynomial, such as a^2-2",
    |question, text| Ok(question.with_extension(Reader::modulus(text)?))
    => extension: Option<Polynomial<Rationals>> = None,
    /// Solves in the field that a root of `modulus` generates in the problem's characteristic. It must be
    /// irreducible and have one variable, which names that root.
    with_extension(modulus: Polynomial<Rationals>) = Some(modulus);

    "points" for Solve: "In a finite field, list the points of a curve or surface, however long that takes",
    |question, _| Ok(question.with_points(true))
    => points: bool = false,
    /// Whether to list the solutions in a finite field even if they are many, and infinitely many over its closure.
    with_points(points: bool) = points;

    "gap" "G" for Optimize:
    "An enclosure of the optimum is enough at this relative width; below 1 it is absolute [default: 1e-6]",
    |question, text| Ok(question.with_gap(double(text)?))
    => gap: f64 = 1e-6,
    /// An enclosure of the optimum is enough once its width is this share of its size, or this much below one. The
    /// default is 10^-6.
    with_gap(gap: f64) = gap;

    "method" "NAME" for Solve | Roots | Optimize:
    "How to solve; `zeroset solvers` lists the methods [default: the plan chooses]",
    |question, name| Ok(question.with_method(name))
    => method: Option<String> = None,
    /// Names the method that solves the equations, in place of the plan's choice.
    with_method(name: impl Into<String>) = Some(name.into());

    "option" "NAME[=VALUE]..." for Solve | Roots: "A setting of the method, such as one of a plugin; may be repeated",
    |question, text| {
        let (name, value) = text.split_once('=').unwrap_or((text, "true"));
        Ok(question.with_option(name, value))
    };

    "tolerance" "FRACTION" for Solve: "For subdivision, border and --values: each coefficient may be off by this fraction of itself",
    |question, text| Ok(question.with_option("tolerance", tolerance(double(text)?)?));

    "strategy" "NAME" in SubdivisionSolver::STRATEGIES, for Solve:
    "For subdivision: the reduction and the preconditioner [default: rdl]",
    |question, name| Ok(question.with_option("strategy", name));

    "max-boxes" "COUNT" for Solve: "For subdivision: the most boxes to examine [default: 1000000]",
    |question, text| Ok(question.with_option("max-boxes", count::<u64>(text)?));

    "precision" "BITS" for Solve | Roots | Optimize:
    "No side of a box exceeds 2^-BITS |x|; text then shows all these digits [default: 64]",
    |question, text| Ok(question.with_precision(count(text)?))
    => precision: u32 = DEFAULT_BITS,
    /// No side of a solution's box exceeds `2^-bits · |x|`. The default is 64.
    with_precision(bits: u32) = bits;

    "exact" for Solve | Roots | Optimize:
    "Also give each coordinate exactly: as a fraction, with a square root, or by its minimal polynomial",
    |question, _| Ok(question.with_exact(true))
    => exact: bool = false,
    /// Whether to give each coordinate [exactly](crate::Answer::exact_points) too.
    with_exact(exact: bool) = exact;

    "box" "LO:HI,..." for Solve | Roots | Optimize:
    "Only the part in this closed box: one side for each variable, or one for all",
    with_more_sides
    => region: Option<Region> = None,
    /// Keeps the unknowns in a closed box, which has one side for each, or one for all.
    with_box(region: Region) = Some(region);
}
