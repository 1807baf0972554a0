//! The answer of `zeroset solve --parameters`.

use serde::Serialize;
use zeroset::chains::GeneralSolutions;
use zeroset::{Integer, MonomialOrder, Polynomial, Rationals};

use super::common::Job;
use super::failure::Outcome;
use super::json::{self, Head, Lazy, Number};

pub fn answer(job: &Job, found: &GeneralSolutions) -> Outcome {
    job.answer(found, Lazy(|| GeneralJson::new(found, job.system.characteristic())))
}

#[derive(Serialize)]
struct GeneralJson<'a> {
    #[serde(flatten)]
    head: Head<'a>,
    parameters: &'a [String],
    #[serde(skip_serializing_if = "Option::is_none")]
    dimension: Option<i64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    distinct: Option<Number<&'a Integer>>,
    provided: Vec<String>,
    chains: Vec<ChainJson>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    inequalities: Vec<String>,
}

#[derive(Serialize)]
struct ChainJson {
    dimension: usize,
    degree: Number<Integer>,
    polynomials: Vec<String>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    inequations: Vec<String>,
}

impl<'a> GeneralJson<'a> {
    fn new(found: &'a GeneralSolutions, characteristic: &'a Integer) -> Self {
        let texts =
            |list: &[Polynomial<Rationals>]| list.iter().map(|f| f.display(&MonomialOrder::Lex).to_string()).collect();
        // The first chain has the greatest dimension, and each further polynomial lowers that by one.
        let fewest = found.chains.iter().map(|chain| chain.polynomials().len()).min().unwrap_or(0);
        let chains = found.chains.iter().map(|chain| ChainJson {
            dimension: (found.dimension.unwrap_or(0) + fewest).saturating_sub(chain.polynomials().len()),
            degree: Number(chain.degree()),
            polynomials: texts(chain.polynomials()),
            inequations: texts(chain.inequations()),
        });
        Self {
            head: Head::new(&found.variables, characteristic, found.guarantee),
            parameters: &found.parameters,
            dimension: found.inequalities.is_empty().then(|| json::dimension(found.dimension)),
            distinct: found.distinct.as_ref().map(Number),
            provided: texts(&found.provided),
            chains: chains.collect(),
            inequalities: found.inequalities.iter().map(ToString::to_string).collect(),
        }
    }
}
