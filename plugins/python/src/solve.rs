//! `solve`, `roots`, `minimize` and `maximize`.

use zeroset::chains::{GeneralSolutions, RegularChain};
use zeroset::cli::question::{Choice, Exact, ExtensionSolutions, Found, Optimize, Plugins, RealFlags, Sense, Solve};
use zeroset::{Polynomial, Rationals, RealSolution, Result};

use crate::algebra::{chain, shown};
use crate::fields::{Fields, Input};
use crate::rows;
use crate::run::Work;
use crate::value::{Value, dimension, list, record, text, tuple};

/// The part of a question that says which names are no unknowns.
pub fn names(fields: Fields) -> Result<Solve> {
    let parameters: Vec<String> = fields.or_default("parameters")?;
    Ok(Solve {
        parameters: (!parameters.is_empty()).then(|| parameters.join(",")),
        imaginary: fields.get("imaginary")?,
        extension: fields.get("extension")?,
        ..Solve::default()
    })
}

pub fn question(fields: Fields) -> Result<Solve> {
    let options: Vec<(String, String)> = fields.or_default("options")?;
    Ok(Solve {
        complex: fields.or_default("complex")?,
        certify: fields.or_default("certify")?,
        parametrization: fields.or_default("parametrization")?,
        real: RealFlags {
            real: fields.or_default("real")?,
            any: fields.or_default("any")?,
            real_method: fields.choice("real_method")?,
        },
        exact: fields.or_default("exact")?,
        bounds: fields.bounds()?,
        choice: Choice {
            method: fields.get("method")?,
            settings: options.iter().map(|(name, value)| format!("{name}={value}")).collect(),
            plugins: Plugins { files: fields.or_default("plugins")? },
        },
        tolerance: fields.get("tolerance")?,
        strategy: fields.get("strategy")?,
        max_boxes: fields.get("max_boxes")?,
        ..names(fields)?
    })
}

pub fn solve(fields: Fields) -> Result<Work> {
    let (input, question, bits) = (Input::new(fields)?, question(fields)?, fields.bits()?);
    let is_univariate: bool = fields.or_default("is_univariate")?;
    Ok(Work::new(move |run| {
        let problem = input.read_aloud(&question.reader(input.reader.clone())?, run)?;
        // The methods for one variable take rational polynomials, give no exact forms, and refuse more variables.
        let is_plain = problem.is_polynomial() && !question.exact && question.imaginary.is_none();
        if is_univariate && (is_plain || problem.variables().len() != 1) {
            let system = problem.into_system()?;
            let solutions = question.roots(&system, bits, &input.context(&system, run)?)?;
            return Ok(rows::of_solutions(&solutions, &Exact::default()));
        }
        let (system, posed) = question.pose(problem)?;
        Ok(answer(&question.answer(&system, &posed, bits, &input.context(&system, run)?)?, &question))
    }))
}

pub fn answer(found: &Found, question: &Solve) -> Value {
    match found {
        Found::Solutions(solutions, exact) => rows::of_solutions(solutions, exact),
        Found::Real(found) => {
            let counts =
                found.complex.as_ref().map(|it| record! { dimension: dimension(it.dimension), degree: &it.degree });
            // The sequence is of the complex solutions if those were asked for.
            let unlisted = (question.complex && found.complex.is_some()).then(|| record! { is_listed: false });
            let listed = rows::of_listing(&found.listing, &found.exact).with(record! { guarantee: found.guarantee() });
            counts.into_iter().chain(unlisted).fold(listed, Value::with)
        }
        Found::General(found) => general(found, question.imaginary.as_ref()),
        Found::Extension(found) => in_extension(found),
    }
}

fn in_extension(found: &ExtensionSolutions) -> Value {
    record! {
        variables: &found.variables[..],
        characteristic: &found.characteristic,
        guarantee: found.guarantee,
        generator: &found.generator,
        summary: rows::summary(&found.to_string()),
        is_listed: found.dimension <= Some(0),
        rows: list(found.points.iter().map(|it| tuple![&it.coordinates[..], it.multiplicity, true, Value::None])),
        dimension: dimension(found.dimension),
        degree: &found.degree,
        distinct: found.distinct,
    }
}

fn general(found: &GeneralSolutions, unit: Option<&String>) -> Value {
    let data: Vec<_> = found.parameters.iter().chain(unit).cloned().collect();
    let with_steps = |it: &RegularChain| {
        let step = |member: &Polynomial<Rationals>| {
            record! {
                name: member.main_variable().map(|variable| &member.ring().variables()[variable]),
                polynomial: shown(member),
                formulas: &found.formulas(member)[..],
            }
        };
        chain(it, &data).with(record! { steps: list(it.polynomials().iter().rev().map(step)) })
    };
    let inequalities = found
        .inequalities
        .iter()
        .map(|it| tuple![shown(&it.polynomial), it.polynomial.ring().variables(), text(it.relation)]);
    record! {
        variables: &found.variables[..],
        parameters: &found.parameters[..],
        guarantee: found.guarantee,
        dimension: found.inequalities.is_empty().then(|| dimension(found.dimension)),
        distinct: found.distinct.as_ref(),
        provided: list(found.provided.iter().map(|f| tuple![shown(f), f.ring().variables()])),
        chains: list(found.chains.iter().map(with_steps)),
        inequalities: list(inequalities),
        text: text(found),
    }
}

pub fn optimize(fields: Fields) -> Result<Work> {
    let (input, bits) = (Input::new(fields)?, fields.bits()?);
    let (bounds, real_method, exact) = (fields.bounds()?, fields.choice("real_method")?, fields.or_default("exact")?);
    let sense = if fields.or_default("is_maximum")? { Sense::Maximum } else { Sense::Minimum };
    Ok(Work::new(move |run| {
        let reduction = input.read_aloud(&input.reader, run)?.reduce()?;
        let context = input.context(&reduction.equations(), run)?;
        let best = Optimize { bounds, real_method, exact }.answer(sense, &reduction, bits, &context)?;
        let value = best.value.iter().map(|value| {
            let discs = RealSolution::new(vec![value.side.clone()], 1).discs();
            tuple![
                list(discs.iter().map(rows::disc)),
                1_usize,
                true,
                tuple![rows::algebraic(Some(&value.minimal_polynomial))]
            ]
        });
        let optimum = record! { outcome: best.outcome_name(), value: list(value), guarantee: best.guarantee };
        Ok(rows::of_listing(&best.listing, &best.exact).with(optimum))
    }))
}
