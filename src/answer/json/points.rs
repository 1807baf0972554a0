//! Single solutions, and their exact values.

use serde::Serialize;
use zeroset_impls::Rational;

use super::values::{Number, Text, approximation, ends, sides};
use crate::answer::Answer;
use crate::answer::forms::{ExactValue, Form};
use crate::answer::text::VALUE_NAME;
use crate::data::points::{ApproximateSolution, ComplexSolution, Disc, RealSolution};
use crate::data::region::Side;
use crate::problem::lower::AngleUnit;
use crate::real::{Extent, Listing};

/// One solution. Which fields it has depends on how it is known.
#[derive(Default, Serialize)]
pub(crate) struct PointJson<'a> {
    #[serde(skip_serializing_if = "Option::is_none")]
    r#box: Option<Vec<[Text<&'a Rational>; 2]>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    discs: Option<Vec<DiscJson<'a>>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    point: Option<Vec<String>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    approximation: Option<Vec<Approximation>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    real: Option<bool>,
    #[serde(skip_serializing_if = "Option::is_none")]
    multiplicity: Option<usize>,
    #[serde(skip_serializing_if = "Option::is_none")]
    residual: Option<f64>,
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    isolated: bool,
    #[serde(skip_serializing_if = "Option::is_none")]
    exact: Option<Vec<ExactJson>>,
}

#[derive(Serialize)]
#[serde(untagged)]
enum Approximation {
    Real(Number<String>),
    Complex([Number<String>; 2]),
    Double(f64),
    Doubles([f64; 2]),
}

#[derive(Serialize)]
struct DiscJson<'a> {
    center: [Text<&'a Rational>; 2],
    radius: Text<&'a Rational>,
}

#[derive(Serialize)]
pub(super) struct ExactJson {
    #[serde(skip_serializing_if = "Option::is_none")]
    minimal_polynomial: Option<String>,
    text: String,
    /// For an angle that is a rational multiple of π, that multiple.
    #[serde(skip_serializing_if = "Option::is_none")]
    half_turns: Option<String>,
    /// For any other angle.
    #[serde(skip_serializing_if = "Option::is_none")]
    cosine: Option<CosineJson>,
}

#[derive(Serialize)]
struct CosineJson {
    minimal_polynomial: String,
    r#box: [String; 2],
    /// It is the cosine of this multiple of the value, times π if it `has_pi`.
    factor: String,
    has_pi: bool,
}

impl CosineJson {
    fn new(form: &Form, unit: &AngleUnit) -> Option<Self> {
        match form {
            Form::InUnit(form, unit) => Self::new(form, unit),
            Form::Arccosine { cosine, .. } => Some(Self {
                minimal_polynomial: cosine.minimal.polynomial.display(VALUE_NAME).to_string(),
                r#box: ends(&cosine.disc.real_side()).map(|end| end.0.to_string()),
                factor: unit.factor.to_string(),
                has_pi: unit.has_pi,
            }),
            Form::Algebraic(_) | Form::HalfTurns(_) => None,
        }
    }
}

impl<'a> PointJson<'a> {
    fn in_box(all: &'a [Side]) -> Self {
        let approximation = all.iter().map(approximation).map(Approximation::Real).collect();
        Self { r#box: Some(sides(all)), approximation: Some(approximation), ..Self::default() }
    }

    pub fn real(solution: &'a RealSolution) -> Self {
        Self { multiplicity: Some(solution.multiplicity).filter(|&known| known > 0), ..Self::in_box(&solution.sides) }
    }

    pub(super) fn complex(solution: &'a ComplexSolution) -> Self {
        let disc =
            |disc: &'a Disc| DiscJson { center: [Text(&disc.real), Text(&disc.imaginary)], radius: Text(&disc.radius) };
        // A disc is centered on an axis only if its coordinate lies there.
        let part =
            |center: &Rational, side| if center.is_zero() { Number("0".to_owned()) } else { approximation(&side) };
        let parts = |disc: &Disc| [part(&disc.real, disc.real_side()), part(&disc.imaginary, disc.imaginary_side())];
        Self {
            discs: Some(solution.discs.iter().map(disc).collect()),
            approximation: Some(solution.discs.iter().map(parts).map(Approximation::Complex).collect()),
            real: Some(solution.is_real),
            multiplicity: Some(solution.multiplicity),
            ..Self::default()
        }
    }

    pub(super) fn approximate(solution: &ApproximateSolution, as_complex: bool) -> Self {
        let coordinates = solution.coordinates.iter();
        let coordinates = coordinates
            .map(|z| if as_complex { Approximation::Doubles([z.re, z.im]) } else { Approximation::Double(z.re) });
        Self {
            approximation: Some(coordinates.collect()),
            real: as_complex.then(|| solution.is_real()),
            multiplicity: Some(solution.multiplicity).filter(|&known| known > 0),
            residual: Some(solution.residual),
            ..Self::default()
        }
    }

    pub(super) fn in_finite_field(coordinates: &[impl ToString], multiplicity: usize) -> Self {
        let point = coordinates.iter().map(ToString::to_string).collect();
        Self { point: Some(point), multiplicity: Some(multiplicity), ..Self::default() }
    }
}

impl Answer {
    pub(super) fn exact_value(&self, value: &ExactValue, name: &str) -> ExactJson {
        ExactJson {
            minimal_polynomial: value.minimal_polynomial().map(|f| f.display(name).to_string()),
            text: self.exact.text(value).to_string(),
            half_turns: value.half_turns().map(Rational::to_string),
            cosine: CosineJson::new(&value.form, &AngleUnit::default()),
        }
    }

    /// `points`, of which the first ones get their `rows` of exact values.
    pub(super) fn with_exact<'a>(
        &self,
        points: impl Iterator<Item = PointJson<'a>>,
        rows: &[Vec<ExactValue>],
    ) -> Vec<PointJson<'a>> {
        let value = |(value, name): (&ExactValue, &String)| self.exact_value(value, name);
        let values = |place: usize| rows.get(place).map(|row| row.iter().zip(self.variables()).map(value).collect());
        points.enumerate().map(|(place, point)| PointJson { exact: values(place), ..point }).collect()
    }

    /// All points of `listing`. Only among infinitely many is an isolated one marked.
    pub(super) fn listed<'a>(&self, listing: &'a Listing) -> Vec<PointJson<'a>> {
        let isolated = listing
            .isolated
            .iter()
            .map(|it| PointJson { isolated: listing.extent == Extent::Infinite, ..PointJson::in_box(it) });
        self.with_exact(isolated.chain(listing.samples.iter().map(|it| PointJson::in_box(it))), &self.exact.real)
    }
}
