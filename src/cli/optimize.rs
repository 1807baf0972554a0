//! `zeroset minimize` and `zeroset maximize`.

use std::fmt;

use clap::Args;
use serde::Serialize;
use zeroset::real::{Extent, Outcome as Kind};
use zeroset::{Rational, Reader};

use super::answer::{Precision, Unknowns};
use super::common::Common;
use super::failure::Outcome;
use super::json::{Head, Lazy, Number, Text, approximation, ends};
use super::question::{Best, Optimize, Sense, Value, extent_name};
use super::real::{PointJson, points};

const EXAMPLES: &str = "\
The conditions are those of `zeroset solve`. There may be none.

Examples:
  zeroset minimize --objective 'x^4 - 3*x*y + y^4'
  zeroset maximize --objective 'x*y*z' -e 'x*y + y*z + z*x = 12' -e 'x > 0, y > 0, z > 0'";

/// The text shows the polynomial of the value only if it is at most so long.
const LONGEST_POLYNOMIAL: usize = 100;
/// The variable of that polynomial.
const VALUE_NAME: &str = "t";

#[derive(Args)]
#[command(after_help = EXAMPLES, mut_arg("file", |file| file.required_unless_present("objective")))]
pub struct Arguments {
    /// The expression to optimise
    #[arg(long, value_name = "EXPRESSION", allow_hyphen_values = true)]
    objective: String,
    #[command(flatten)]
    precision: Precision,
    #[command(flatten)]
    question: Optimize,
    #[command(flatten)]
    common: Common,
}

struct Answer {
    sense: Sense,
    best: Best,
    precision: Precision,
}

impl Arguments {
    pub fn run(self, sense: Sense) -> Outcome {
        let (Self { objective, precision, question, common }, mut reduction) = (self, None);
        let reader = Reader::default().with_objective(objective);
        let job = common.start_by(reader, &mut |problem| Ok(reduction.insert(problem.reduce()?).equations()))?;
        let best = question.answer(sense, &reduction.expect("the job has read it"), precision.bits(), &job.context)?;
        let answer = Answer { sense, best, precision };
        let head = || Head::new(&answer.best.listing.variables, job.system.characteristic(), answer.best.guarantee);
        job.answer(&answer, Lazy(|| answer.json(head())))
    }
}

fn polynomial(value: &Value) -> String {
    value.minimal_polynomial.display(VALUE_NAME).to_string()
}

impl fmt::Display for Answer {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Best { outcome, value, listing, exact, guarantee } = &self.best;
        let (best, bound, side) = match self.sense {
            Sense::Minimum => ("minimum", "infimum", "below"),
            Sense::Maximum => ("maximum", "supremum", "above"),
        };
        let shown = value.as_ref().map(|value| self.precision.show(&value.side).to_string()).unwrap_or_default();
        match (outcome, listing.extent, listing.isolated.len()) {
            (Kind::Attained, Extent::Infinite, _) => write!(out, "{best} {shown}, at infinitely many points")?,
            (Kind::Attained, _, 1) => write!(out, "{best} {shown}, at 1 point")?,
            (Kind::Attained, _, count) => write!(out, "{best} {shown}, at {count} points")?,
            (Kind::Approached, ..) => write!(out, "no {best}: the {bound} {shown} is approached and never reached")?,
            (Kind::Unbounded, ..) => write!(out, "no {best}: the objective is unbounded {side}")?,
            _ => write!(out, "no {best}: the conditions have no real solution")?,
        }
        write!(out, " ({guarantee})")?;
        let irrational = value.iter().filter(|value| value.side.lower != value.side.upper);
        if let Some(polynomial) = irrational.map(polynomial).find(|text| text.len() <= LONGEST_POLYNOMIAL) {
            write!(out, "\nThe value is a root of {polynomial}.")?;
        }
        match outcome {
            Kind::Attained => write!(out, "{}{exact}", self.precision.show(&listing.tables())),
            _ => write!(out, "\n{}", Unknowns(&listing.variables)),
        }
    }
}

#[derive(Serialize)]
struct AnswerJson<'a> {
    #[serde(flatten)]
    head: Head<'a>,
    outcome: &'static str,
    #[serde(skip_serializing_if = "Option::is_none")]
    value: Option<ValueJson<'a>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    real: Option<&'static str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    solutions: Option<Vec<PointJson<'a>>>,
}

#[derive(Serialize)]
struct ValueJson<'a> {
    r#box: [Text<&'a Rational>; 2],
    approximation: Number<String>,
    minimal_polynomial: String,
}

impl Answer {
    fn json<'a>(&'a self, head: Head<'a>) -> AnswerJson<'a> {
        let Best { outcome, value, listing, exact, .. } = &self.best;
        let value = value.as_ref().map(|value| ValueJson {
            r#box: ends(&value.side),
            approximation: approximation(&value.side),
            minimal_polynomial: polynomial(value),
        });
        let is_reached = *outcome == Kind::Attained;
        let (real, solutions) = is_reached.then(|| (extent_name(listing.extent), points(listing, exact))).unzip();
        AnswerJson { head, outcome: self.best.outcome_name(), value, real, solutions }
    }
}
