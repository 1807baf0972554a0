//! `groebner` and `triangularize`.

use std::sync::Arc;

use zeroset::chains::{Decomposition, PartialDecomposition, RegularChain, Sense, Triangularize};
use zeroset::groebner::BasisSolver;
use zeroset::{MonomialOrder, Polynomial, Rationals, Result, Solver};

use crate::fields::{Fields, Input};
use crate::run::Work;
use crate::value::{Value, dimension, list, record, text};

pub fn groebner(fields: Fields) -> Result<Work> {
    let input = Input::new(fields)?;
    let (eliminated, hilbert): (usize, bool) = (fields.or_default("eliminate")?, fields.or_default("hilbert")?);
    let solver = BasisSolver::default()
        .with_order(fields.or_default::<String>("order")?.parse()?)
        .with_elimination(eliminated)
        .with_saturation(fields.or_default("saturate")?)
        .with_leading_only(fields.or_default("leading")?)
        .with_certification(fields.or_default("certify")?);
    Ok(Work::new(move |run| {
        let system = input.read_aloud(&solver.reader(input.reader.clone()), run)?.into_system()?;
        let basis = solver.solve(&system, &input.context(&system, run)?)?;
        let leading = basis.leading_ideal();
        Ok(record! {
            variables: &system.variables()[eliminated..],
            characteristic: system.characteristic(),
            guarantee: leading.guarantee(),
            order: text(leading.order()),
            dimension: dimension(leading.dimension()),
            degree: leading.degree(),
            hilbert_series: hilbert.then(|| text(leading.hilbert_series())),
            basis: list(basis.polynomials().map(text)),
        })
    }))
}

pub fn triangularize(fields: Fields) -> Result<Work> {
    let (input, sense) = (Input::new(fields)?, fields.or_default::<String>("sense")?.parse::<Sense>()?);
    let solver = Triangularize::default().with_sense(sense).with_certification(fields.or_default("certify")?);
    let solver = solver.with_elimination(fields.or_default("elimination")?);
    let partial = Arc::new(PartialDecomposition::default());
    let service = partial.clone();
    let work = Work::new(move |run| {
        let system = input.read_aloud(&input.reader, run)?.into_system()?;
        Ok(decomposition(&solver.solve(&system, &input.context(&system, run)?.with_service(service))?))
    });
    let uncounted = |found| decomposition(&found).with(record! { distinct: Value::None });
    Ok(work.with_remains(move || record! { partial: partial.so_far().map(uncounted) }))
}

fn decomposition(found: &Decomposition) -> Value {
    record! {
        variables: &found.variables[..],
        characteristic: &found.characteristic,
        guarantee: found.guarantee,
        sense: text(found.sense),
        dimension: dimension(found.dimension()),
        distinct: found.distinct(),
        chains: list(found.chains.iter().map(|it| chain(it, &[]))),
    }
}

/// With the highest power of the main variable first.
pub fn shown(polynomial: &Polynomial<Rationals>) -> Value {
    text(polynomial.display(&MonomialOrder::Lex))
}

/// The names in `data` are free in every chain, and are not listed as such.
pub fn chain(chain: &RegularChain, data: &[String]) -> Value {
    let free = chain.free_variables().into_iter().map(|variable| &chain.variables()[variable]);
    record! {
        ring: chain.variables(),
        polynomials: list(chain.polynomials().iter().map(shown)),
        conditions: list(chain.conditions().iter().map(shown)),
        free: list(free.filter(|name| !data.contains(name))),
        degree: chain.degree(),
    }
}
