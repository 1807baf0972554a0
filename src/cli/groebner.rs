//! `zeroset groebner`.

use std::fmt;

use clap::Args;
use serde::Serialize;
use zeroset::groebner::{F4, GroebnerField, HilbertSeries, Ideal, LeadingIdeal};
use zeroset::{
    Error, FieldVisitor, Integer, Monomial, MonomialOrder, Polynomial, PolynomialRing, Rationals, Reader, ResidueField,
    Result, Solver, System,
};

use super::common::{Common, Job};
use super::failure::Outcome;
use super::json::{self, Head, Number, Text};

const EXAMPLES: &str = "\
Examples:
  zeroset groebner -e 'x^2 + y^2 = 1, x = y' --order lex
  zeroset groebner -e 'x = t^2, y = t^3' --variables t,x,y --eliminate 1
  zeroset groebner system.ms --characteristic 1073741827 --leading";

#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub struct Arguments {
    /// grevlex, lex, deglex, weights:2,3,1 or blocks:2,1
    #[arg(long, default_value = "grevlex")]
    order: MonomialOrder,
    /// Eliminate the first K variables; the order is then on the others
    #[arg(long, value_name = "K", default_value_t = 0, hide_default_value = true)]
    eliminate: usize,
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
    common: Common,
}

impl Arguments {
    pub fn run(self) -> Outcome {
        let mut job = self.common.start_with(Reader::default().with_zeros(self.saturate))?;
        if self.saturate {
            job.system = with_last_as_inequation(&job.system)?;
        }
        Run { arguments: &self, job: &job }.visit(job.system.characteristic())?
    }
}

fn with_last_as_inequation(system: &System) -> Result<System> {
    let missing = || Error::invalid("--saturate needs a last polynomial that is not zero");
    let (last, others) = system.equations().split_last().filter(|(last, _)| !last.is_zero()).ok_or_else(missing)?;
    let inequations = system.inequations().iter().chain([last]).cloned().collect();
    let others = System::new(system.ring().clone(), others.to_vec())?;
    others.with_inequations(inequations)?.with_characteristic(system.characteristic().clone())
}

struct Run<'a> {
    arguments: &'a Arguments,
    job: &'a Job,
}

impl FieldVisitor for Run<'_> {
    type Output = Outcome;

    fn rationals(self) -> Result<Outcome> {
        if !self.arguments.leading {
            return self.over(Rationals);
        }
        let (eliminated, Job { system, context, .. }) = (self.arguments.eliminate, self.job);
        let leading = self.method()?.leading_ideal_of(system, eliminated, context)?;
        Ok(self.answer_leading(&leading))
    }

    fn residues<F: ResidueField>(self, field: F) -> Result<Outcome> {
        self.over(field)
    }
}

impl Run<'_> {
    fn method(&self) -> Result<F4> {
        let Arguments { order, eliminate, certify, .. } = self.arguments;
        self.job.system.variables().len().checked_sub(*eliminate).into_iter().try_for_each(|left| order.check(left))?;
        Ok(F4::default().with_order(order.clone()).with_certification(*certify))
    }

    fn over<F: GroebnerField>(self, field: F) -> Result<Outcome> {
        let (method, Job { system, context, .. }) = (self.method()?, self.job);
        let mut ideal = Ideal::of_system(system, field, &method, context)?;
        if self.arguments.eliminate > 0 {
            ideal = ideal.eliminate(self.arguments.eliminate, &method, context)?;
        }
        if self.arguments.leading {
            return Ok(self.answer_leading(&method.leading_ideal(&ideal, context)?));
        }
        let basis = method.solve(&ideal, context)?;
        Ok(self.answer(basis.leading_ideal(), basis.polynomials()))
    }

    fn answer_leading(&self, leading: &LeadingIdeal) -> Outcome {
        let ring = PolynomialRing::new(Rationals, &self.job.system.variables()[self.arguments.eliminate..]);
        let term = |monomial: &Monomial| ring.polynomial([(monomial.clone(), 1.into())]);
        self.answer(leading, &leading.monomials().iter().map(term).collect::<Vec<_>>())
    }

    fn answer<F: GroebnerField>(&self, leading: &LeadingIdeal, polynomials: &[Polynomial<F>]) -> Outcome {
        let system = &self.job.system;
        let (eliminated, variables) = system.variables().split_at(self.arguments.eliminate);
        let shown: Vec<_> = polynomials.iter().map(|polynomial| polynomial.display(leading.order())).collect();
        let answer = Answer {
            head: Head::new(variables, system.characteristic(), leading.guarantee()),
            eliminated,
            order: Text(leading.order()),
            dimension: json::dimension(leading.dimension()),
            degree: Number(leading.degree()),
            hilbert_series: self.arguments.hilbert.then(|| Text(leading.hilbert_series())),
            basis: shown.iter().map(|polynomial| Text(polynomial as &dyn fmt::Display)).collect(),
            summary: self.summary(leading, variables),
        };
        self.job.answer(&answer, &answer)
    }

    fn summary(&self, leading: &LeadingIdeal, variables: &[String]) -> String {
        let (count, p) = (leading.monomials().len(), self.job.system.characteristic());
        let noun = if self.arguments.leading { "leading monomial" } else { "polynomial" };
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
