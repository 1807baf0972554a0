//! `zeroset solve`.

use std::fmt;

use clap::builder::PossibleValuesParser;
use clap::{Args, value_parser};
use zeroset::plugin::Options;
use zeroset::{Solutions, SubdivisionSolver};

use super::bounds::Bounds;
use super::common::{Common, Job};
use super::failure::{Failure, Outcome};
use super::json::{Lazy, SolutionsJson};
use super::method::Choice;

const EXAMPLES: &str = "\
The built-in methods are groebner (the default), subdivision (the default with a box), border and resultant.

Examples:
  zeroset solve -e 'x^2 + y^2 = 4' -e 'x*y = 1'
  zeroset solve -e 'x^3 = 2x, x != 0' --precision 200
  zeroset solve -e 'x^2 + y^2 = 1' -e 'y = x^3' --box=0:1,0:1
  zeroset solve system.ms --characteristic 65521 --format json";

#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub struct Arguments {
    #[command(flatten)]
    precision: Precision,
    /// Also enclose the solutions that are not real
    #[arg(long, conflicts_with = "sides")]
    complex: bool,
    /// Prove each solution by exact substitution; modulo a prime, prove the whole answer
    #[arg(long)]
    certify: bool,
    /// Also give all solutions as functions of the roots of one polynomial
    #[arg(long)]
    parametrization: bool,
    #[command(flatten)]
    bounds: Bounds,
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
    common: Common,
}

#[derive(Args, Clone, Copy)]
pub struct Precision {
    /// No side of a box exceeds 2^-BITS max(1, |x|); text then shows all these digits [default: 64]
    #[arg(long = "precision", value_name = "BITS", value_parser = value_parser!(u32).range(..=1 << 24))]
    bits: Option<u32>,
}

impl Precision {
    pub fn bits(self) -> u32 {
        self.bits.unwrap_or(64)
    }

    /// `value` with as many significant digits as the user asked for.
    pub fn show(self, value: &impl fmt::Display) -> impl fmt::Display {
        Shown { value, digits: self.bits.map(|bits| (f64::from(bits) * std::f64::consts::LOG10_2).ceil() as usize) }
    }
}

struct Shown<'a, T> {
    value: &'a T,
    digits: Option<usize>,
}

impl<T: fmt::Display> fmt::Display for Shown<'_, T> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        // A format's precision has 16 bits; the alternate form stands for all digits.
        match self.digits.map(u16::try_from) {
            None => write!(out, "{}", self.value),
            Some(Ok(digits)) => write!(out, "{:.*}", usize::from(digits), self.value),
            Some(Err(_)) => write!(out, "{:#}", self.value),
        }
    }
}

impl Arguments {
    pub fn run(self) -> Outcome {
        let job = self.common.start()?;
        let region = self.bounds.region(job.system.variables().len())?;
        if region.is_some() && !job.system.characteristic().is_zero() {
            return Err(Failure::usage("--box needs characteristic 0"));
        }
        answer(&job, &self.choice.solve(&job, self.options(), region, |_| true)?, self.precision)
    }

    fn options(&self) -> Options {
        let flag = |is_given: bool| is_given.then(|| true.to_string());
        let settings = [
            ("complex", flag(self.complex)),
            ("certify", flag(self.certify)),
            ("parametrization", flag(self.parametrization)),
            ("tolerance", self.tolerance.as_ref().map(f64::to_string)),
            ("strategy", self.strategy.clone()),
            ("max-boxes", self.max_boxes.as_ref().map(u64::to_string)),
        ];
        let given = settings.into_iter().filter_map(|(name, value)| Some((name, value?)));
        given.fold(Options::default().with_precision(self.precision.bits()), |all, (name, value)| all.with(name, value))
    }
}

/// Writes `solutions`, with their parametrization if they have one.
pub fn answer(job: &Job, solutions: &Solutions, precision: Precision) -> Outcome {
    job.answer(Text { solutions, precision }, Lazy(|| SolutionsJson::new(solutions)))
}

struct Text<'a> {
    solutions: &'a Solutions,
    precision: Precision,
}

impl fmt::Display for Text<'_> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "{}", self.precision.show(self.solutions))?;
        if self.solutions.dimension > Some(0) {
            write!(out, "\n`zeroset triangularize` describes them.")?;
        }
        let Solutions { variables, parametrization, .. } = self.solutions;
        parametrization.iter().try_for_each(|found| write!(out, "\n\n{}", found.display(variables)))
    }
}
