//! Solutions as plain data. They cross from a plugin as JSON, with the names of these fields.

use serde::{Deserialize, Serialize};
use zeroset_traits::{Error, Guarantee, Result};

use crate::Number;

/// Every guarantee, by its number in the C header.
pub(crate) const GUARANTEES: [Guarantee; 4] =
    [Guarantee::Numerical, Guarantee::Probable, Guarantee::Verified, Guarantee::Proved];

/// What a solver has found. In JSON, only the guarantee must be there.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Answer {
    /// What the answer rests on.
    #[serde(with = "guarantee")]
    pub guarantee: Guarantee,
    /// The names of the unknowns. Needed only if the problem was a text.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub variables: Vec<String>,
    /// The size of the whole solution set, if the solver knows it.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub count: Option<Count>,
    /// The box to which the search was confined.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub region: Option<Vec<[Number; 2]>>,
    /// Real solutions in disjoint boxes.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub real: Vec<Real>,
    /// On request, all solutions in disjoint discs.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub complex: Option<Vec<Complex>>,
    /// Solutions in a prime field.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub points: Vec<Point>,
    /// Solutions in floating point.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub approximate: Vec<Approximate>,
    /// Boxes that may hold further real solutions.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub undecided: Vec<Vec<[Number; 2]>>,
    /// On request, all solutions as functions of the roots of one polynomial.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub parametrization: Option<Parametrization>,
}

/// The size of a solution set over the algebraic closure.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Count {
    /// `None` if the set is empty.
    pub dimension: Option<usize>,
    /// In dimension zero, the number of solutions with multiplicity.
    pub degree: Number,
    /// In dimension zero, their number without multiplicity.
    pub distinct: Option<usize>,
}

/// A closed box that holds exactly one solution, which is real.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Real {
    /// The ends of each side.
    pub sides: Vec<[Number; 2]>,
    /// At least 1.
    pub multiplicity: usize,
}

/// A product of closed discs that holds exactly one solution.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Complex {
    /// For each variable, the real and the imaginary part of the center, and the radius.
    pub discs: Vec<[Number; 3]>,
    /// Whether the solution is real.
    pub is_real: bool,
    /// At least 1.
    pub multiplicity: usize,
}

/// A solution in a prime field.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Point {
    /// Residues from zero.
    pub coordinates: Vec<Number>,
    /// At least 1.
    pub multiplicity: usize,
}

/// A solution with no bound on its error.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Approximate {
    /// For each variable, the real and the imaginary part.
    pub coordinates: Vec<[f64; 2]>,
    /// At least 1.
    pub multiplicity: usize,
    /// The largest value of an equation, as a share of its largest term.
    pub residual: f64,
}

/// The solutions `x_i = v_i(t) / (c_i · w'(t))` at the roots of `w`. Polynomials are integers from the constant up.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Parametrization {
    /// The coefficients of `t` as a linear form.
    pub form: Vec<Number>,
    /// The factors of `w`, each with the multiplicity of the solutions at its roots.
    pub factors: Vec<(Vec<Number>, usize)>,
    /// The pair `(v_i, c_i)` of each variable.
    pub coordinates: Vec<(Vec<Number>, Number)>,
}

impl Answer {
    /// An answer that lists nothing and counts nothing, which a solver then fills in.
    pub fn new(guarantee: Guarantee) -> Self {
        let (variables, count, region, real, complex) = Default::default();
        let (points, approximate, undecided, parametrization) = Default::default();
        Self { guarantee, variables, count, region, real, complex, points, approximate, undecided, parametrization }
    }

    /// Reads the reply of a plugin, for so many `variables` if their number is known. Fails if it is malformed.
    pub fn from_json(bytes: &[u8], variables: Option<usize>) -> Result<Self> {
        let answer: Self = serde_json::from_slice(bytes).map_err(|error| Error::invalid(error.to_string()))?;
        let expected = variables.unwrap_or(answer.variables.len());
        let real = answer.real.iter().map(|s| (s.sides.len(), s.multiplicity));
        let complex = answer.complex.iter().flatten().map(|s| (s.discs.len(), s.multiplicity));
        let points = answer.points.iter().map(|s| (s.coordinates.len(), s.multiplicity));
        let approximate = answer.approximate.iter().map(|s| (s.coordinates.len(), s.multiplicity));
        let boxes = answer.undecided.iter().chain(&answer.region).map(Vec::len);
        let lists = answer.parametrization.iter().flat_map(|found| [found.form.len(), found.coordinates.len()]);
        let names = Some(answer.variables.len()).filter(|&count| count > 0);
        let others = boxes.chain(lists).chain(names).map(|length| (length, 1));
        for (length, multiplicity) in real.chain(complex).chain(points).chain(approximate).chain(others) {
            if length != expected {
                return Err(Error::invalid(format!("it has {length} coordinates for {expected} variables")));
            }
            if multiplicity == 0 || u32::try_from(multiplicity).is_err() {
                return Err(Error::invalid(format!("a solution has multiplicity {multiplicity}")));
            }
        }
        Ok(answer)
    }
}

/// A guarantee as its name.
pub(crate) mod guarantee {
    use serde::de::Error;
    use serde::{Deserialize, Deserializer, Serializer};
    use zeroset_traits::Guarantee;

    pub(crate) fn serialize<S: Serializer>(guarantee: &Guarantee, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_str(guarantee)
    }

    pub(crate) fn deserialize<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Guarantee, D::Error> {
        let name = String::deserialize(deserializer)?;
        let found = super::GUARANTEES.into_iter().find(|guarantee| guarantee.to_string() == name);
        found.ok_or_else(|| D::Error::custom("unknown guarantee"))
    }
}
