//! `zeroset groebner`.

use std::fmt;

use clap::Args;
use serde::Serialize;
use zeroset::groebner::{BasisSolver, HilbertSeries, LeadingIdeal};
use zeroset::{AnyField, Integer, MonomialOrder, Reader};

use super::common::Common;
use super::failure::Outcome;
use super::field::FieldFlags;
use crate::answer::json::{self, Head, Number, Text};
use crate::data::decimal::counted;
use crate::plan::algebra::with_named_first;
use crate::text::names;

const EXAMPLES: &str = "\
Examples:
  zeroset groebner -e 'x^2 + y^2 = 1, x = y' --order lex
  zeroset groebner -e 'x = t^2, y = t^3' --eliminate t
  zeroset groebner -e 'x^2 + y^2 = t, x = a*y' --extension a^2-2 --parameters t
  zeroset groebner system.ms --characteristic 1073741827 --leading";

#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub struct Arguments {
    /// grevlex, lex, deglex, weights:2,3,1 or blocks:2,1
    #[arg(long, default_value = "grevlex")]
    order: MonomialOrder,
    /// Eliminate these variables, or the first K; the order is then on the others
    #[arg(long, value_name = "s,t | K")]
    eliminate: Option<String>,
    /// Saturate the other polynomials by the last
    #[arg(long)]
    saturate: bool,
    /// Give only the leading monomials, which is faster
    #[arg(long)]
    leading: bool,
    /// Also give the Hilbert series
    #[arg(long)]
    hilbert: bool,
    /// Prove the result, however long that takes
    #[arg(long)]
    certify: bool,
    #[command(flatten)]
    field: FieldFlags,
    #[command(flatten)]
    common: Common,
}

impl Arguments {
    pub fn run(self) -> Outcome {
        let (job, system) = self.common.start_over(&self.field, Reader::default().with_zeros(self.saturate))?;
        let (system, count) = match self.eliminate.as_deref().map(|list| list.parse().map_err(|_| list)) {
            None => (system, 0),
            Some(Ok(count)) => (system, count),
            Some(Err(list)) => with_named_first(&system, &names(list).map(str::trim).collect::<Vec<_>>())?,
        };
        let solver = BasisSolver::default()
            .with_order(self.order.clone())
            .with_elimination(count)
            .with_saturation(self.saturate)
            .with_leading_only(self.leading)
            .with_certification(self.certify);
        let (basis, field) = (solver.solve_over(&system, &job.context)?, system.ring().base());
        let (leading, polynomials): (_, Vec<_>) = (basis.leading_ideal(), basis.polynomials().collect());
        let (eliminated, variables) = system.variables().split_at(count);
        let answer = Answer {
            head: Head::new(variables, system.characteristic(), leading.guarantee()).over(field),
            eliminated,
            order: Text(leading.order()),
            dimension: json::dimension(leading.dimension()),
            degree: Number(leading.degree()),
            hilbert_series: self.hilbert.then(|| Text(leading.hilbert_series())),
            basis: polynomials.iter().map(|f| Text(f as _)).collect(),
            summary: self.summary(leading, variables, field),
        };
        job.answer(&answer, &answer)
    }

    fn summary(&self, leading: &LeadingIdeal, variables: &[String], field: &AnyField) -> String {
        let noun = if self.leading { "leading monomial" } else { "polynomial" };
        let count = counted(leading.monomials().len(), noun);
        let field = field.phrase();
        let set =
            leading.dimension().map_or("no solution".into(), |d| format!("dimension {d}, degree {}", leading.degree()));
        let (order, variables, guarantee) = (leading.order(), variables.join(" > "), leading.guarantee());
        format!("{count}{field}, {order} with {variables}: {set} ({guarantee})")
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
