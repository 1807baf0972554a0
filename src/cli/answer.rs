//! The answer of `solve` and `roots`, with the precision that it is shown to.

use std::fmt;

use clap::{Args, value_parser};
use zeroset::Solutions;

use super::common::Job;
use super::failure::Outcome;
use super::json::{Lazy, SolutionsJson};
use super::question::{DEFAULT_BITS, Exact, MOST_BITS};

pub const PARAMETERS_HINT: &str =
    "If some of the variables are data, --parameters NAME,... gives formulas for the others.";

#[derive(Args, Clone, Copy)]
pub struct Precision {
    /// No side of a box exceeds 2^-BITS |x|; text then shows all these digits [default: 64]
    #[arg(long = "precision", value_name = "BITS", value_parser = value_parser!(u32).range(..=i64::from(MOST_BITS)))]
    bits: Option<u32>,
}

impl Precision {
    pub fn bits(self) -> u32 {
        self.bits.unwrap_or(DEFAULT_BITS)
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

/// Writes `solutions`, with their parametrization and their exact values if they have those.
pub fn answer(job: &Job, solutions: &Solutions, exact: &Exact, precision: Precision) -> Outcome {
    let is_underdetermined = job.is_underdetermined();
    let json = Lazy(|| SolutionsJson::new(solutions, exact));
    job.answer(format_args!("{}{exact}", Text { solutions, precision, is_underdetermined }), json)
}

/// A sentence that names the variables.
pub struct Unknowns<'a>(pub &'a [String]);

impl fmt::Display for Unknowns<'_> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        /// More names than this are no longer read.
        const MOST_SHOWN: usize = 30;
        match self.0 {
            [] => write!(out, "There is no variable."),
            [only] => write!(out, "The variable is {only}."),
            all if all.len() <= MOST_SHOWN => write!(out, "The variables are {}.", all.join(", ")),
            all => write!(
                out,
                "The {} variables are {}, …, {}.",
                all.len(),
                all[..MOST_SHOWN].join(", "),
                all[all.len() - 1]
            ),
        }
    }
}

struct Text<'a> {
    solutions: &'a Solutions,
    precision: Precision,
    /// Whether there are fewer equations than variables.
    is_underdetermined: bool,
}

impl fmt::Display for Text<'_> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "{}", self.precision.show(self.solutions))?;
        let Solutions { variables, parametrization, dimension, .. } = self.solutions;
        // Without a table, nothing else shows how the text was read.
        if *dimension != Some(0) {
            write!(out, "\n{}", Unknowns(variables))?;
        }
        if *dimension > Some(0) {
            write!(out, " `zeroset triangularize` describes the solutions.")?;
            if self.solutions.characteristic.is_zero() {
                write!(out, " `zeroset solve --real` examines the real ones.")?;
            }
            if self.is_underdetermined {
                write!(out, "\n{PARAMETERS_HINT}")?;
            }
        }
        parametrization.iter().try_for_each(|found| write!(out, "\n\n{}", found.display(variables)))
    }
}
