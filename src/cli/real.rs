//! The answer of `zeroset solve` for real solutions in any dimension.

use serde::Serialize;
use zeroset::real::{Extent, Listing};
use zeroset::{Integer, Rational, Side};

use super::answer::{PARAMETERS_HINT, Precision, Unknowns};
use super::common::Job;
use super::failure::Outcome;
use super::json::{Head, Lazy, Number, Text, ValueJson, approximation, dimension, ends, exact_values};
use super::question::{Exact, RealAnswer, extent_name};

pub fn answer(job: &Job, found: &RealAnswer, precision: Precision) -> Outcome {
    let RealAnswer { listing, exact, complex } = found;
    let (mut text, unknowns) = (format!("{}{exact}", precision.show(listing)), Unknowns(&listing.variables));
    if let Some(complex) = complex {
        text += &format!("\n\nThere are {complex}.\n{unknowns} `zeroset triangularize` describes the solutions.");
        if listing.extent == Extent::Infinite && job.is_underdetermined() {
            text += &format!("\n{PARAMETERS_HINT}");
        }
    } else if listing.extent == Extent::Empty {
        text += &format!("\n{unknowns}");
    }
    job.answer(text, Lazy(|| ListingJson::new(job, found)))
}

#[derive(Serialize)]
pub struct PointJson<'a> {
    r#box: Vec<[Text<&'a Rational>; 2]>,
    approximation: Vec<Number<String>>,
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    isolated: bool,
    #[serde(skip_serializing_if = "Option::is_none")]
    exact: Option<Vec<ValueJson>>,
}

/// All points of `listing`. Only among infinitely many is an isolated one marked.
pub fn points<'a>(listing: &'a Listing, exact: &Exact) -> Vec<PointJson<'a>> {
    let point = |(place, sides): (usize, &'a Vec<Side>)| PointJson {
        r#box: sides.iter().map(ends).collect(),
        approximation: sides.iter().map(approximation).collect(),
        isolated: listing.extent == Extent::Infinite && place < listing.isolated.len(),
        exact: exact.real.get(place).map(|row| exact_values(exact, row)),
    };
    listing.isolated.iter().chain(&listing.samples).enumerate().map(point).collect()
}

#[derive(Serialize)]
struct ListingJson<'a> {
    #[serde(flatten)]
    head: Head<'a>,
    #[serde(skip_serializing_if = "Option::is_none")]
    dimension: Option<i64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    degree: Option<Number<&'a Integer>>,
    real: &'static str,
    #[serde(skip_serializing_if = "Option::is_none")]
    solutions: Option<Vec<PointJson<'a>>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    samples: Option<Vec<PointJson<'a>>>,
}

impl<'a> ListingJson<'a> {
    fn new(job: &'a Job, found: &'a RealAnswer) -> Self {
        let RealAnswer { listing, exact, complex } = found;
        let is_complete = matches!(listing.extent, Extent::Empty | Extent::Finite);
        Self {
            head: Head::new(&listing.variables, job.system.characteristic(), found.guarantee()),
            dimension: complex.as_ref().map(|complex| dimension(complex.dimension)),
            degree: complex.as_ref().map(|complex| Number(&complex.degree)),
            real: extent_name(listing.extent),
            solutions: is_complete.then(|| points(listing, exact)),
            samples: (!is_complete).then(|| points(listing, exact)),
        }
    }
}
