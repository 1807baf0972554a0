//! The one serde form of answers, which is the command's JSON and what the Python package reads.
//!
//! Exact numbers and polynomials are strings. Counts and approximations are numbers, of any length.

mod chains;
mod parametrization;
mod points;
mod sets;
mod values;

use serde::ser::SerializeMap;
use serde::{Serialize, Serializer};
use zeroset_impls::Rational;

#[cfg(feature = "cli")]
pub(crate) use self::chains::ChainJson;
use self::chains::put_formulas;
use self::parametrization::ParametrizationJson;
use self::points::PointJson;
use self::sets::RegionJson;
#[cfg(feature = "cli")]
pub(crate) use self::values::{APPROXIMATION_DIGITS, Head, Lazy};
use self::values::{Fields, approximation, sides};
pub(crate) use self::values::{Number, Text, dimension, ends};
use super::text::VALUE_NAME;
use super::{Answer, Content, ExtensionSolutions, Extremum};
use crate::algebra::solutions::Solutions;
use crate::data::region::Side;
use crate::real::{Extent, Outcome};

impl Serialize for Answer {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut fields = Fields(serializer.serialize_map(None)?);
        fields.put("variables", self.variables())?;
        fields.put("characteristic", Text(&self.characteristic))?;
        fields.put("guarantee", Text(self.guarantee()))?;
        match &self.content {
            Content::Points(found) => self.put_points(found, &mut fields)?,
            Content::Real { listing, complex } => {
                fields.maybe("dimension", complex.as_ref().map(|complex| dimension(complex.dimension)))?;
                fields.maybe("degree", complex.as_ref().map(|complex| Number(&complex.degree)))?;
                fields.maybe("real", self.extent_name())?;
                let is_complete = matches!(listing.extent, Extent::Empty | Extent::Finite);
                fields.put(if is_complete { "solutions" } else { "samples" }, self.listed(listing))?;
            }
            Content::Formulas(found) => put_formulas(found, &mut fields)?,
            Content::Extension(found) => put_extension(found, &mut fields)?,
            Content::Optimum(found) => self.put_optimum(found, &mut fields)?,
            Content::Regions(found) => {
                fields.put("parameters", &found.parameters)?;
                fields.put("regions", found.regions.iter().map(RegionJson::new).collect::<Vec<_>>())?;
            }
            Content::Unlisted { .. } => {}
        }
        fields.maybe("formula", self.formula.as_ref().map(Text))?;
        fields.maybe(
            "intervals",
            self.intervals().map(|all| all.iter().map(|it| self.interval(it)).collect::<Vec<_>>()),
        )?;
        fields.maybe("warnings", Some(&self.warnings).filter(|all| !all.is_empty()))?;
        fields.0.end()
    }
}

impl Answer {
    fn extent_name(&self) -> Option<&'static str> {
        self.extent().map(|extent| match extent {
            Extent::Empty => "none",
            Extent::Finite => "finite",
            Extent::Infinite => "infinite",
            Extent::Nonempty => "some",
        })
    }

    fn put_points<M: SerializeMap>(&self, found: &Solutions, fields: &mut Fields<M>) -> Result<(), M::Error> {
        fields.maybe("box", found.region.as_deref().map(sides))?;
        // A search in a box says nothing of the whole solution set.
        if found.is_counted {
            fields.put("dimension", dimension(found.dimension))?;
            fields.put("degree", Number(&found.degree))?;
        }
        fields.maybe("complete", found.is_partial.then_some(false))?;
        fields.maybe("distinct", found.distinct.or((found.is_counted && found.dimension.is_none()).then_some(0)))?;
        fields.maybe("real", self.extent_name())?;
        if found.dimension <= Some(0) {
            let approximate =
                found.approximate.iter().filter(|it| it.is_real()).map(|it| PointJson::approximate(it, false));
            let modular = found.points.iter().map(|it| PointJson::in_finite_field(&it.coordinates, it.multiplicity));
            let all = found.real.iter().map(PointJson::real).chain(approximate).chain(modular);
            fields.put("solutions", self.with_exact(all, &self.exact.real))?;
        }
        if !found.is_counted {
            fields.put("undecided", found.undecided.iter().map(|it| sides(it)).collect::<Vec<_>>())?;
        }
        if let Some(all) = &found.complex {
            let approximate = found.approximate.iter().map(|it| PointJson::approximate(it, true));
            let all = all.iter().map(PointJson::complex).chain(approximate);
            fields.put("complex_solutions", self.with_exact(all, &self.exact.complex))?;
        }
        fields.maybe(
            "parametrization",
            found.parametrization.as_ref().map(|it| ParametrizationJson::new(it, &found.variables)),
        )
    }

    fn put_optimum<M: SerializeMap>(&self, found: &Extremum, fields: &mut Fields<M>) -> Result<(), M::Error> {
        let outcome = match found.outcome {
            Outcome::Attained => "attained",
            Outcome::Approached => "approached",
            Outcome::Enclosed => "enclosed",
            Outcome::Unbounded => "unbounded",
            Outcome::Infeasible => "infeasible",
        };
        fields.put("outcome", outcome)?;
        let value = found.value.as_ref().map(|value| ValueJson {
            r#box: ends(&value.side),
            // The digits that the bounds share may be few, and the value of the point is what a caller can use.
            approximation: match found.outcome {
                Outcome::Enclosed => {
                    let end = if found.is_maximum { &value.side.lower } else { &value.side.upper };
                    approximation(&Side { lower: end.clone(), upper: end.clone() })
                }
                _ => approximation(&value.side),
            },
            minimal_polynomial: value.minimal_polynomial.as_ref().map(|f| f.display(VALUE_NAME).to_string()),
        });
        fields.maybe("value", value)?;
        fields.maybe("real", self.extent_name())?;
        fields.maybe("solutions", found.has_points().then(|| self.listed(&found.listing)))
    }
}

#[derive(Serialize)]
struct ValueJson<'a> {
    r#box: [Text<&'a Rational>; 2],
    approximation: Number<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    minimal_polynomial: Option<String>,
}

fn put_extension<M: SerializeMap>(found: &ExtensionSolutions, fields: &mut Fields<M>) -> Result<(), M::Error> {
    fields.maybe("extension", Some(&found.modulus).filter(|modulus| !modulus.is_empty()))?;
    fields.put("dimension", dimension(found.dimension))?;
    fields.put("degree", Number(&found.degree))?;
    fields.maybe("distinct", found.distinct)?;
    let points = found.points.iter().map(|it| PointJson::in_finite_field(&it.coordinates, it.multiplicity));
    fields.maybe("solutions", found.is_listed.then(|| points.collect::<Vec<_>>()))?;
    let orbits = found.orbits.iter().map(|it| OrbitJson {
        root: &it.root,
        polynomial: &it.polynomial,
        denominator: &it.denominator,
        solution: PointJson::in_finite_field(&it.solution.coordinates, it.solution.multiplicity),
    });
    fields.maybe("orbits", Some(orbits.collect::<Vec<_>>()).filter(|all| !all.is_empty()))
}

#[derive(Serialize)]
struct OrbitJson<'a> {
    root: &'a str,
    polynomial: &'a str,
    denominator: &'a str,
    #[serde(flatten)]
    solution: PointJson<'a>,
}
