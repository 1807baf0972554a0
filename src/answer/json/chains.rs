//! Regular chains, and the formulas in parameters that they give.

use serde::Serialize;
use serde::ser::SerializeMap;
use zeroset_impls::{Integer, MonomialOrder, Polynomial, Rationals};
use zeroset_traits::Ring;

use super::points::PointJson;
use super::values::{Fields, Number, Text, dimension};
use crate::algebra::chains::{GeneralSolutions, RegularChain};
use crate::data::points::RealSolution;

#[derive(Serialize)]
pub(crate) struct ChainJson<'a> {
    dimension: usize,
    degree: Number<Integer>,
    free: Vec<&'a String>,
    polynomials: Vec<String>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    inequations: Vec<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    solutions: Option<Vec<PointJson<'a>>>,
    /// With formulas: the initials that are not constant, and the inequations.
    #[serde(skip_serializing_if = "Option::is_none")]
    conditions: Option<Vec<String>>,
    /// With formulas: one for each polynomial, from the last to the first.
    #[serde(skip_serializing_if = "Option::is_none")]
    steps: Option<Vec<StepJson<'a>>>,
}

impl<'a> ChainJson<'a> {
    /// The first variables of `chain` are the `unknowns`. The others are parameters, and do not count as free.
    pub fn new<F: Ring>(chain: &RegularChain<F>, unknowns: &'a [String], real: Option<&'a [RealSolution]>) -> Self {
        let free: Vec<_> = chain.free_variables().into_iter().filter_map(|variable| unknowns.get(variable)).collect();
        Self {
            dimension: free.len(),
            degree: Number(chain.degree()),
            free,
            polynomials: texts(chain.polynomials()),
            inequations: texts(chain.inequations()),
            solutions: real.map(|all| all.iter().map(PointJson::real).collect()),
            conditions: None,
            steps: None,
        }
    }
}

/// Each with the highest power of its main variable first.
fn texts<F: Ring>(polynomials: &[Polynomial<F>]) -> Vec<String> {
    polynomials.iter().map(|f| f.display(&MonomialOrder::Lex).to_string()).collect()
}

#[derive(Serialize)]
struct StepJson<'a> {
    /// What the polynomial is solved for; `None` if it is a condition on the parameters.
    name: Option<&'a String>,
    formulas: Vec<String>,
}

/// The variables of the chains, and any others that the conditions hold.
fn names_in(found: &GeneralSolutions) -> Vec<&String> {
    let mut names: Vec<_> = found.chains.iter().take(1).flat_map(|chain| chain.variables()).collect();
    for f in found.provided.iter().chain(found.inequalities.iter().map(|it| &it.polynomial)) {
        for (variable, _) in f.degrees().powers() {
            let name = &f.ring().variables()[variable];
            names.extend((!names.contains(&name)).then_some(name));
        }
    }
    names
}

pub(super) fn put_formulas<M: SerializeMap>(found: &GeneralSolutions, fields: &mut Fields<M>) -> Result<(), M::Error> {
    let chains = found.chains.iter().map(|chain| {
        let step = |member: &Polynomial<Rationals>| {
            let variable = member.main_variable().filter(|_| !found.is_condition(member));
            let formulas = variable.map(|_| found.formulas(member)).unwrap_or_default();
            StepJson { name: variable.map(|variable| &chain.variables()[variable]), formulas }
        };
        ChainJson {
            conditions: Some(texts(&chain.conditions())),
            steps: Some(chain.polynomials().iter().rev().map(step).collect()),
            ..ChainJson::new(chain, &chain.variables()[..found.solved_count], None)
        }
    });
    fields.put("parameters", &found.parameters)?;
    fields.put("names", names_in(found))?;
    fields.maybe("dimension", found.inequalities.is_empty().then(|| dimension(found.dimension)))?;
    fields.maybe("distinct", found.distinct.as_ref().map(Number))?;
    fields.put("provided", texts(&found.provided))?;
    fields.put("chains", chains.collect::<Vec<_>>())?;
    fields.maybe(
        "inequalities",
        Some(found.inequalities.iter().map(Text).collect::<Vec<_>>()).filter(|all| !all.is_empty()),
    )
}
