//! `zeroset minimize` and `zeroset maximize`.

use std::fmt;

use clap::Args;
use serde::Serialize;
use zeroset::real::{Extent, Listing, Optimizer, Outcome as Kind};
use zeroset::{Context, Guarantee, Rational, Reader, RealAlgebraic, Side, Solver};

use super::answer::{Precision, Unknowns};
use super::bounds::Bounds;
use super::common::Common;
use super::failure::{Failure, Outcome};
use super::json::{Head, Lazy, Number, Text, approximation, ends};
use super::real::{MethodFlag, PointJson, conditions, extent, points, start};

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
    bounds: Bounds,
    #[command(flatten)]
    method: MethodFlag,
    #[command(flatten)]
    common: Common,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Sense {
    Minimum,
    Maximum,
}

/// The optimum, or the bound that is approached.
struct Value {
    side: Side,
    /// Its minimal polynomial.
    polynomial: String,
}

struct Answer {
    sense: Sense,
    kind: Kind,
    value: Option<Value>,
    listing: Listing,
    guarantee: Guarantee,
    precision: Precision,
}

impl Arguments {
    pub fn run(self, sense: Sense) -> Outcome {
        let (job, reduction) = start(&self.common, Reader::default().with_objective(&self.objective))?;
        let objective = reduction.objective().cloned().ok_or_else(|| Failure::usage("the objective is empty"))?;
        let optimizer = match sense {
            Sense::Minimum => Optimizer::minimize(objective),
            Sense::Maximum => Optimizer::maximize(objective),
        };
        let system = conditions(&reduction, self.bounds.region(reduction.variables().len())?.as_ref())?;
        let best = optimizer.with_solver(self.method.solver()).solve(&system, &job.context)?;
        let (bits, precision) = (self.precision.bits(), self.precision);
        let value = best.value.as_ref().map(|value| Value::new(value, bits, &job.context)).transpose()?;
        let listing = reduction.listing(&best.solutions, bits);
        let answer = Answer { sense, kind: best.outcome, value, listing, guarantee: best.guarantee, precision };
        let head = || Head::new(reduction.variables(), job.system.characteristic(), answer.guarantee);
        job.answer(&answer, Lazy(|| answer.json(head())))
    }
}

impl Value {
    fn new(value: &RealAlgebraic, bits: u32, context: &Context) -> Outcome<Self> {
        let is_narrow = |Side { lower, upper }: &Side| {
            Rational::from(upper - lower) << bits <= lower.clone().abs().min(upper.clone().abs())
        };
        let sides = std::iter::successors(Some(bits + 8), |bits| bits.checked_mul(2)).map(|bits| value.enclosure(bits));
        let side = sides.into_iter().find(is_narrow).ok_or_else(|| Failure::other("the value is too near zero"))?;
        Ok(Self { side, polynomial: value.minimal_polynomial(context)?.display(VALUE_NAME).to_string() })
    }
}

impl fmt::Display for Answer {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (best, bound, side) = match self.sense {
            Sense::Minimum => ("minimum", "infimum", "below"),
            Sense::Maximum => ("maximum", "supremum", "above"),
        };
        let shown = self.value.as_ref().map(|value| self.precision.show(&value.side).to_string()).unwrap_or_default();
        match (self.kind, self.listing.extent, self.listing.isolated.len()) {
            (Kind::Attained, Extent::Infinite, _) => write!(out, "{best} {shown}, at infinitely many points")?,
            (Kind::Attained, _, 1) => write!(out, "{best} {shown}, at 1 point")?,
            (Kind::Attained, _, count) => write!(out, "{best} {shown}, at {count} points")?,
            (Kind::Approached, ..) => write!(out, "no {best}: the {bound} {shown} is approached and never reached")?,
            (Kind::Unbounded, ..) => write!(out, "no {best}: the objective is unbounded {side}")?,
            _ => write!(out, "no {best}: the conditions have no real solution")?,
        }
        write!(out, " ({})", self.guarantee)?;
        if let Some(Value { side, polynomial }) = &self.value
            && side.lower != side.upper
            && polynomial.len() <= LONGEST_POLYNOMIAL
        {
            write!(out, "\nThe value is a root of {polynomial}.")?;
        }
        match self.kind {
            Kind::Attained => write!(out, "{}", self.precision.show(&self.listing.tables())),
            _ => write!(out, "\n{}", Unknowns(&self.listing.variables)),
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
    minimal_polynomial: &'a str,
}

impl Answer {
    fn json<'a>(&'a self, head: Head<'a>) -> AnswerJson<'a> {
        let outcome = match self.kind {
            Kind::Attained => "attained",
            Kind::Approached => "approached",
            Kind::Unbounded => "unbounded",
            _ => "infeasible",
        };
        let value = self.value.as_ref().map(|Value { side, polynomial }| ValueJson {
            r#box: ends(side),
            approximation: approximation(side),
            minimal_polynomial: polynomial,
        });
        let reached = Some(&self.listing).filter(|_| self.kind == Kind::Attained);
        AnswerJson { head, outcome, value, real: reached.map(extent), solutions: reached.map(points) }
    }
}
