//! Solutions as rows: the coordinates, the multiplicity, whether the solution is isolated, and the exact forms.

use zeroset::cli::question::{Exact, extent_name, real_extent};
use zeroset::problem::ExactValue;
use zeroset::real::{Extent, Listing};
use zeroset::{DensePoly, Disc, Integers, Parametrization, RealSolution, Side, Solutions, Univariate};

use crate::value::{Value, dimension, list, record, text, tuple};

pub fn disc(disc: &Disc) -> Value {
    tuple![&disc.real, &disc.imaginary, &disc.radius]
}

pub fn boxes(boxes: &[Vec<Side>]) -> Value {
    list(boxes.iter().map(|sides| list(sides.iter().map(|side| tuple![&side.lower, &side.upper]))))
}

/// The form of a root of `polynomial`.
pub fn algebraic(polynomial: Option<&Univariate<Integers>>) -> Value {
    record! { polynomial: polynomial.map(|f| list(f.coefficients())), half_turns: Value::None, cosine: Value::None }
}

fn form(value: &ExactValue) -> Value {
    let (polynomial, cosine) = value.cosine().unzip();
    algebraic(polynomial.or(value.minimal_polynomial()))
        .with(record! { half_turns: value.half_turns(), cosine: cosine.map(disc) })
}

fn row(discs: &[Disc], multiplicity: usize, is_isolated: bool, values: Option<&Vec<ExactValue>>) -> Value {
    tuple![list(discs.iter().map(disc)), multiplicity, is_isolated, values.map(|values| list(values.iter().map(form)))]
}

/// The first line of an answer's text, without its guarantee.
pub fn summary(shown: &str) -> &str {
    let line = shown.lines().next().unwrap_or_default();
    line.rsplit_once(" (").map_or(line, |parts| parts.0)
}

pub fn of_solutions(found: &Solutions, exact: &Exact) -> Value {
    let real = found.real.iter().enumerate().map(|(k, it)| row(&it.discs(), it.multiplicity, true, exact.real.get(k)));
    let nonreal = found.complex.iter().flatten().enumerate().filter(|(_, it)| !it.is_real);
    let nonreal = nonreal.map(|(k, it)| row(&it.discs, it.multiplicity, true, exact.complex.get(k)));
    let approximate = found.approximate.iter().filter(|it| found.complex.is_some() || it.is_real());
    let approximate = approximate.map(|it| tuple![list(&it.coordinates), it.multiplicity, true, Value::None]);
    let points = found.points.iter().map(|it| tuple![list(&it.coordinates), it.multiplicity, true, Value::None]);
    record! {
        variables: &found.variables[..],
        characteristic: &found.characteristic,
        guarantee: found.guarantee,
        summary: &found.summary(),
        is_listed: found.dimension <= Some(0),
        rows: list(real.chain(nonreal).chain(approximate).chain(points)),
        dimension: found.is_counted.then(|| dimension(found.dimension)),
        degree: found.is_counted.then_some(&found.degree),
        distinct: found.distinct.or((found.is_counted && found.dimension.is_none()).then_some(0)),
        real: real_extent(found),
        undecided: boxes(&found.undecided),
        parametrization: found.parametrization.as_ref().map(|it| parametrization(it, &found.variables)),
    }
}

pub fn of_listing(listing: &Listing, exact: &Exact) -> Value {
    let point = |(place, sides): (usize, &Vec<Side>)| {
        row(&RealSolution::new(sides.clone(), 1).discs(), 1, place < listing.isolated.len(), exact.real.get(place))
    };
    record! {
        variables: &listing.variables[..],
        guarantee: listing.guarantee,
        summary: summary(&listing.to_string()),
        is_listed: listing.extent != Extent::Infinite,
        rows: list(listing.isolated.iter().chain(&listing.samples).enumerate().map(point)),
        real: extent_name(listing.extent),
    }
}

fn parametrization(found: &Parametrization, variables: &[String]) -> Value {
    let parameter = &Parametrization::parameter(variables);
    record! {
        parameter: parameter,
        form: list(found.form()),
        eliminant: text(found.eliminant().display(parameter)),
        factors: list(found.factors().iter().map(|(f, multiplicity)| tuple![text(f.display(parameter)), *multiplicity])),
        coordinates: list(found.coordinates().into_iter().map(|(v, scale)| tuple![text(v.display(parameter)), scale])),
    }
}
