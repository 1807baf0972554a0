//! `zeroset groebner`.

use std::fmt;

use clap::Args;
use serde::Serialize;
use zeroset::groebner::{HilbertSeries, LeadingIdeal};
use zeroset::{Integer, MonomialOrder, Reader};

use super::common::{Common, Job};
use super::failure::Outcome;
use super::json::{self, Head, Number, Text};
use super::question::{Basis, Groebner};

const EXAMPLES: &str = "\
Examples:
  zeroset groebner -e 'x^2 + y^2 = 1, x = y' --order lex
  zeroset groebner -e 'x = t^2, y = t^3' --variables t,x,y --eliminate 1
  zeroset groebner system.ms --characteristic 1073741827 --leading";

#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub struct Arguments {
    #[command(flatten)]
    question: Groebner,
    #[command(flatten)]
    common: Common,
}

impl Arguments {
    pub fn run(self) -> Outcome {
        let (job, mut written) = (self.common.start_with(self.question.reader(Reader::default()))?, Ok(()));
        self.question.answer(&job.system, &job.context, &mut |basis| written = self.write(&job, basis))?;
        written
    }

    fn write(&self, job: &Job, Basis { leading, polynomials }: Basis) -> Outcome {
        let (eliminated, variables) = job.system.variables().split_at(self.question.eliminate);
        let answer = Answer {
            head: Head::new(variables, job.system.characteristic(), leading.guarantee()),
            eliminated,
            order: Text(leading.order()),
            dimension: json::dimension(leading.dimension()),
            degree: Number(leading.degree()),
            hilbert_series: self.question.hilbert.then(|| Text(leading.hilbert_series())),
            basis: polynomials.into_iter().map(Text).collect(),
            summary: self.summary(leading, variables, job.system.characteristic()),
        };
        job.answer(&answer, &answer)
    }

    fn summary(&self, leading: &LeadingIdeal, variables: &[String], p: &Integer) -> String {
        let count = leading.monomials().len();
        let noun = if self.question.leading { "leading monomial" } else { "polynomial" };
        let plural = if count == 1 { "" } else { "s" };
        let field = if p.is_zero() { String::new() } else { format!(" modulo {p}") };
        let set =
            leading.dimension().map_or("no solution".into(), |d| format!("dimension {d}, degree {}", leading.degree()));
        let (order, variables, guarantee) = (leading.order(), variables.join(" > "), leading.guarantee());
        format!("{count} {noun}{plural}{field}, {order} with {variables}: {set} ({guarantee})")
    }
}

#[derive(Serialize)]
struct Answer<'a> {
    #[serde(flatten)]
    head: Head<'a>,
    #[serde(skip_serializing_if = "<[_]>::is_empty")]
    eliminated: &'a [String],
    order: Text<&'a MonomialOrder>,
    dimension: i64,
    degree: Number<&'a Integer>,
    #[serde(skip_serializing_if = "Option::is_none")]
    hilbert_series: Option<Text<HilbertSeries>>,
    basis: Vec<Text<&'a dyn fmt::Display>>,
    #[serde(skip)]
    summary: String,
}

/// The summary is a comment, so that the text is also valid input.
impl fmt::Display for Answer<'_> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "# {}", self.summary)?;
        self.hilbert_series.iter().try_for_each(|series| write!(out, "\n# Hilbert series {}", series.0))?;
        self.basis.iter().try_for_each(|polynomial| write!(out, "\n{}", polynomial.0))
    }
}
