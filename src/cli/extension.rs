//! The answer of `zeroset solve --extension`.

use serde::Serialize;
use zeroset::Integer;

use super::common::Job;
use super::failure::Outcome;
use super::json::{self, Head, Number};
use super::question::ExtensionSolutions;

pub fn answer(job: &Job, found: &ExtensionSolutions) -> Outcome {
    let points =
        found.points.iter().map(|point| PointJson { point: &point.coordinates, multiplicity: point.multiplicity });
    let json = ExtensionJson {
        head: Head::new(&found.variables, &found.characteristic, found.guarantee),
        extension: &found.modulus,
        dimension: json::dimension(found.dimension),
        degree: Number(&found.degree),
        distinct: found.distinct,
        solutions: (found.dimension == Some(0)).then(|| points.collect()),
    };
    job.answer(found, json)
}

#[derive(Serialize)]
struct ExtensionJson<'a> {
    #[serde(flatten)]
    head: Head<'a>,
    extension: &'a str,
    dimension: i64,
    degree: Number<&'a Integer>,
    #[serde(skip_serializing_if = "Option::is_none")]
    distinct: Option<usize>,
    #[serde(skip_serializing_if = "Option::is_none")]
    solutions: Option<Vec<PointJson<'a>>>,
}

#[derive(Serialize)]
struct PointJson<'a> {
    point: &'a [String],
    multiplicity: usize,
}
