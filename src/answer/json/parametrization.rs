//! All solutions as functions of the roots of one polynomial.

use serde::Serialize;
use zeroset_impls::{Integer, Integers, Univariate};

use super::values::Text;
use crate::algebra::solutions::Parametrization;

#[derive(Serialize)]
pub(super) struct ParametrizationJson<'a> {
    parameter: String,
    form: Vec<Text<&'a Integer>>,
    eliminant: String,
    factors: Vec<FactorJson>,
    coordinates: Vec<CoordinateJson>,
}

#[derive(Serialize)]
struct FactorJson {
    polynomial: String,
    multiplicity: usize,
}

/// The coordinate `numerator / (scale · eliminant')`.
#[derive(Serialize)]
struct CoordinateJson {
    numerator: String,
    scale: String,
}

impl<'a> ParametrizationJson<'a> {
    pub fn new(found: &'a Parametrization, variables: &[String]) -> Self {
        let parameter = Parametrization::parameter(variables);
        let text = |polynomial: &Univariate<Integers>| polynomial.display(&parameter).to_string();
        let factor =
            |(factor, multiplicity): &(_, _)| FactorJson { polynomial: text(factor), multiplicity: *multiplicity };
        let coordinate = |(v, scale): (_, &Integer)| CoordinateJson { numerator: text(v), scale: scale.to_string() };
        Self {
            form: found.form().iter().map(Text).collect(),
            eliminant: text(found.eliminant()),
            factors: found.factors().iter().map(factor).collect(),
            coordinates: found.coordinates().into_iter().map(coordinate).collect(),
            parameter,
        }
    }
}
