//! `zeroset triangularize`.

use std::fmt;
use std::sync::Arc;

use clap::Args;
use serde::Serialize;
use zeroset::chains::{Decomposition, PartialDecomposition, RegularChain, Sense, Triangularize};
use zeroset::{AnyField, Error, Integer, MonomialOrder, Polynomial, RealSolution, Result, Ring, Solver};

use super::answer::Precision;
use super::common::{Common, Format};
use super::failure::Outcome;
use super::field::FieldFlags;
use super::output::Destination;
use super::watch;
use crate::answer::json::{self, ChainJson, Head, Lazy, Number, Text};
use crate::data::decimal::counted;

const EXAMPLES: &str = "\
Examples:
  zeroset triangularize -e 'x*z = 0, y*z = 0'
  zeroset triangularize -e 'a*x^2 + b*x + c = 0, c != 0' --variables x,a,b,c
  zeroset triangularize system.ms --sense kalkbrener --real";

#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub struct Arguments {
    /// lazard: every solution is a point of a chain; kalkbrener: a limit of such points, which is faster
    #[arg(long, default_value = "lazard")]
    sense: Sense,
    /// Prove the answer, however long that takes
    #[arg(long)]
    certify: bool,
    /// Use subresultants also for finitely many solutions; chains then split into factors
    #[arg(long)]
    elimination: bool,
    /// Also give the real points of each chain of dimension zero
    #[arg(long)]
    real: bool,
    #[command(flatten)]
    precision: Precision,
    #[command(flatten)]
    field: FieldFlags,
    #[command(flatten)]
    common: Common,
}

impl Arguments {
    pub fn run(self) -> Outcome {
        let (job, system) = self.common.start_over(&self.field, zeroset::Reader::default())?;
        let (field, format, sense, precision) = (system.ring().base().clone(), job.format, self.sense, self.precision);
        if self.real && !(system.characteristic().is_zero() && field.is_prime_field()) {
            return Err(Error::invalid("--real needs characteristic zero, and no --extension or --parameters").into());
        }
        let solver = Triangularize::default().with_sense(self.sense).with_certification(self.certify);
        let solver = solver.with_elimination(self.elimination);
        if !field.is_prime_field() {
            let answer = Answer::new(solver.solve_over(&system, &job.context)?, field, precision);
            return job.answer(&answer, Lazy(|| answer.json()));
        }
        let (partial, prime_field) = (Arc::new(PartialDecomposition::default()), field.clone());
        let context = job.context.clone().with_service(partial.clone());
        watch::at_limit(move || write_partial(&partial, &prime_field, format, sense, precision));
        let found = solver.solve(&system.flattened(), &context)?;
        let points = |chain: &RegularChain| {
            (self.real && chain.dimension() == 0).then(|| chain.real_solutions(self.precision.bits(), &job.context))
        };
        let real = found.chains.iter().map(|chain| points(chain).transpose()).collect::<Result<_>>()?;
        let answer = Answer { real, ..Answer::new(found, field, precision) };
        job.answer(&answer, Lazy(|| answer.json()))
    }
}

/// Writes the chains found so far, and says what might finish. They go to standard output, for a file is written whole
/// or not at all.
fn write_partial(
    partial: &PartialDecomposition,
    field: &AnyField,
    format: Format,
    sense: Sense,
    precision: Precision,
) -> String {
    let mut advice = String::new();
    if let Some(found) = partial.so_far() {
        let answer = Answer { is_partial: true, ..Answer::new(found, field.clone(), precision) };
        if Destination::new(None, &[]).and_then(|out| format.write(&out, &answer, Lazy(|| answer.json()))).is_ok() {
            advice += "\nthe chains on standard output are a part of the answer";
        }
    }
    if sense == Sense::Lazard {
        advice += "\nif there are infinitely many solutions, --sense kalkbrener is cheaper: it leaves out limit points";
    }
    advice
}

struct Answer<F: Ring> {
    found: Decomposition<F>,
    field: AnyField,
    /// For each chain.
    real: Vec<Option<Vec<RealSolution>>>,
    precision: Precision,
    /// Whether a limit ended the run, so that chains may be missing.
    is_partial: bool,
}

/// With the highest power of the main variable first.
fn shown<F: Ring>(polynomial: &Polynomial<F>) -> impl fmt::Display {
    polynomial.display(&MonomialOrder::Lex)
}

impl<F: Ring> Answer<F> {
    fn new(found: Decomposition<F>, field: AnyField, precision: Precision) -> Self {
        Self { real: vec![None; found.chains.len()], found, field, precision, is_partial: false }
    }

    fn json(&self) -> impl Serialize {
        let Decomposition { variables, characteristic, guarantee, sense, chains, .. } = &self.found;
        let chains =
            chains.iter().zip(&self.real).map(|(chain, real)| ChainJson::new(chain, variables, real.as_deref()));
        DecompositionJson {
            head: Head::new(variables, characteristic, *guarantee).over(&self.field),
            sense: Text(*sense),
            partial: self.is_partial,
            dimension: json::dimension(self.found.dimension()),
            distinct: self.found.distinct().filter(|_| !self.is_partial).map(Number),
            chains: chains.collect(),
        }
    }

    fn summary(&self) -> String {
        let Decomposition { variables, guarantee, sense, chains, .. } = &self.found;
        let field = self.field.phrase();
        let set = match (self.found.dimension(), self.found.distinct()) {
            (None, _) => return format!("no solution{field} ({guarantee})"),
            _ if self.is_partial => "partial, other solutions may be missing".to_owned(),
            (_, Some(distinct)) => counted(distinct, "point"),
            (Some(dimension), _) if *sense == Sense::Kalkbrener => format!("dimension {dimension}, up to limit points"),
            (Some(dimension), _) => format!("dimension {dimension}"),
        };
        format!("{}{field} with {}: {set} ({guarantee})", counted(chains.len(), "chain"), variables.join(" > "))
    }
}

/// All but equations and inequations is a comment, so that each chain is also valid input.
impl<F: Ring> fmt::Display for Answer<F> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let variables = &self.found.variables;
        write!(out, "# {}", self.summary())?;
        for ((chain, real), number) in self.found.chains.iter().zip(&self.real).zip(1_usize..) {
            let free: Vec<_> =
                chain.free_variables().into_iter().map(|variable| variables[variable].as_str()).collect();
            match free.len() {
                0 => write!(out, "\n\n# chain {number}: {}", counted(chain.degree(), "point"))?,
                dimension => write!(out, "\n\n# chain {number}: dimension {dimension}, free {}", free.join(", "))?,
            }
            chain.polynomials().iter().try_for_each(|f| write!(out, "\n{} = 0", shown(f)))?;
            if !free.is_empty() {
                chain.conditions().iter().try_for_each(|f| write!(out, "\n{} != 0", shown(f)))?;
            }
            if real.as_ref().is_some_and(Vec::is_empty) {
                write!(out, "\n# no real point")?;
            }
            for solution in real.iter().flatten() {
                let coordinate = |(name, side)| format!("{name} = {}", self.precision.show(side));
                write!(
                    out,
                    "\n# {}",
                    variables.iter().zip(&solution.sides).map(coordinate).collect::<Vec<_>>().join(", ")
                )?;
            }
        }
        Ok(())
    }
}

#[derive(Serialize)]
struct DecompositionJson<'a> {
    #[serde(flatten)]
    head: Head<'a>,
    sense: Text<Sense>,
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    partial: bool,
    dimension: i64,
    #[serde(skip_serializing_if = "Option::is_none")]
    distinct: Option<Number<Integer>>,
    chains: Vec<ChainJson<'a>>,
}
