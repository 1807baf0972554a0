//! The JSON of answers. Exact numbers and polynomials are strings; counts and approximations are numbers.

use std::fmt::Display;

use serde::ser::Error as _;
use serde::{Serialize, Serializer};
use serde_json::value::RawValue;
use zeroset::problem::ExactValue;
use zeroset::{
    ApproximateSolution, ComplexSolution, Disc, Guarantee, Integer, Integers, Parametrization, Rational, RealSolution,
    Side, Solutions, Univariate,
};

use super::question::{Exact, real_extent};

/// Enough digits to tell doubles apart.
const APPROXIMATION_DIGITS: usize = 17;

/// A value as the string that it displays.
pub struct Text<T>(pub T);

impl<T: Display> Serialize for Text<T> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_str(&self.0)
    }
}

/// A value as the number that it displays, of any length.
pub struct Number<T>(pub T);

impl<T: Display> Serialize for Number<T> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        RawValue::from_string(self.0.to_string()).map_err(S::Error::custom)?.serialize(serializer)
    }
}

/// A value that is built only if it is written.
pub struct Lazy<F>(pub F);

impl<T: Serialize, F: Fn() -> T> Serialize for Lazy<F> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        self.0().serialize(serializer)
    }
}

/// The fields that every answer has.
#[derive(Serialize)]
pub struct Head<'a> {
    variables: &'a [String],
    characteristic: Text<&'a Integer>,
    guarantee: Text<Guarantee>,
}

impl<'a> Head<'a> {
    pub fn new(variables: &'a [String], characteristic: &'a Integer, guarantee: Guarantee) -> Self {
        Self { variables, characteristic: Text(characteristic), guarantee: Text(guarantee) }
    }
}

/// The empty set has dimension -1.
pub fn dimension(dimension: Option<usize>) -> i64 {
    dimension.map_or(-1, |dimension| dimension as i64)
}

pub fn ends(side: &Side) -> [Text<&Rational>; 2] {
    [Text(&side.lower), Text(&side.upper)]
}

/// The digits that all numbers of `side` share. If those are only zeros but the side excludes zero, its middle.
pub fn approximation(side: &Side) -> Number<String> {
    let shared = side.decimal(APPROXIMATION_DIGITS);
    let is_zero = shared.chars().take_while(|&c| c != 'e').all(|c| !matches!(c, '1'..='9'));
    if is_zero && (side.lower.is_positive() || side.upper.is_negative()) {
        let middle = (side.lower.clone() + &side.upper) >> 1u32;
        return Number(Side { lower: middle.clone(), upper: middle }.decimal(1));
    }
    Number(shared)
}

#[derive(Serialize)]
pub struct SolutionsJson<'a> {
    #[serde(flatten)]
    head: Head<'a>,
    #[serde(skip_serializing_if = "Option::is_none")]
    r#box: Option<Vec<[Text<&'a Rational>; 2]>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    dimension: Option<i64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    degree: Option<Number<&'a Integer>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    distinct: Option<usize>,
    #[serde(skip_serializing_if = "Option::is_none")]
    real: Option<&'static str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    solutions: Option<Vec<WithExact<'a>>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    undecided: Option<Vec<Vec<[Text<&'a Rational>; 2]>>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    complex_solutions: Option<Vec<WithExact<'a>>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    parametrization: Option<ParametrizationJson<'a>>,
}

#[derive(Serialize)]
#[serde(untagged)]
pub enum SolutionJson<'a> {
    Real { r#box: Vec<[Text<&'a Rational>; 2]>, approximation: Vec<Number<String>>, multiplicity: usize },
    Modular { point: Vec<Text<&'a Integer>>, multiplicity: usize },
    Complex(ComplexJson<'a>),
    Approximate { approximation: Vec<f64>, multiplicity: usize, residual: f64 },
    ApproximateComplex { approximation: Vec<[f64; 2]>, real: bool, multiplicity: usize, residual: f64 },
}

#[derive(Serialize)]
pub struct ComplexJson<'a> {
    discs: Vec<DiscJson<'a>>,
    approximation: Vec<[Number<String>; 2]>,
    real: bool,
    multiplicity: usize,
}

#[derive(Serialize)]
struct DiscJson<'a> {
    center: [Text<&'a Rational>; 2],
    radius: Text<&'a Rational>,
}

impl<'a> ComplexJson<'a> {
    fn new(solution: &'a ComplexSolution) -> Self {
        let disc =
            |disc: &'a Disc| DiscJson { center: [Text(&disc.real), Text(&disc.imaginary)], radius: Text(&disc.radius) };
        // A disc is centered on an axis only if its coordinate lies there.
        let part =
            |center: &Rational, side| if center.is_zero() { Number("0".to_owned()) } else { approximation(&side) };
        let parts = |disc: &Disc| [part(&disc.real, disc.real_side()), part(&disc.imaginary, disc.imaginary_side())];
        Self {
            discs: solution.discs.iter().map(disc).collect(),
            approximation: solution.discs.iter().map(parts).collect(),
            real: solution.is_real,
            multiplicity: solution.multiplicity,
        }
    }
}

impl<'a> SolutionJson<'a> {
    pub fn real(solution: &'a RealSolution) -> Self {
        Self::Real {
            r#box: solution.sides.iter().map(ends).collect(),
            approximation: solution.sides.iter().map(approximation).collect(),
            multiplicity: solution.multiplicity,
        }
    }
}

#[derive(Serialize)]
pub struct ValueJson {
    #[serde(skip_serializing_if = "Option::is_none")]
    minimal_polynomial: Option<String>,
    text: String,
}

/// One `row` of `exact`.
pub fn exact_values(exact: &Exact, row: &[ExactValue]) -> Vec<ValueJson> {
    let value = |(value, name): (&ExactValue, &String)| ValueJson {
        minimal_polynomial: value.minimal_polynomial().map(|f| f.display(name).to_string()),
        text: exact.text(value),
    };
    row.iter().zip(&exact.variables).map(value).collect()
}

/// A solution, with its exact coordinates if they were asked for.
#[derive(Serialize)]
struct WithExact<'a> {
    #[serde(flatten)]
    solution: SolutionJson<'a>,
    #[serde(skip_serializing_if = "Option::is_none")]
    exact: Option<Vec<ValueJson>>,
}

/// Gives each solution its row of `exact`, if there are any `rows`.
fn with_exact<'a>(list: Vec<SolutionJson<'a>>, exact: &Exact, rows: &[Vec<ExactValue>]) -> Vec<WithExact<'a>> {
    let values = |place: usize| rows.get(place).map(|row| exact_values(exact, row));
    list.into_iter().enumerate().map(|(place, solution)| WithExact { solution, exact: values(place) }).collect()
}

impl<'a> SolutionsJson<'a> {
    pub fn new(solutions: &'a Solutions, exact: &'a Exact) -> Self {
        let real = solutions.real.iter().map(SolutionJson::real);
        let points = solutions.points.iter().map(|point| SolutionJson::Modular {
            point: point.coordinates.iter().map(Text).collect(),
            multiplicity: point.multiplicity,
        });
        let approximate = |solution: &ApproximateSolution| SolutionJson::Approximate {
            approximation: solution.coordinates.iter().map(|z| z.re).collect(),
            multiplicity: solution.multiplicity,
            residual: solution.residual,
        };
        let real = real.chain(solutions.approximate.iter().filter(|solution| solution.is_real()).map(approximate));
        let complex = |all: &'a Vec<ComplexSolution>| {
            let approximate = solutions.approximate.iter().map(|solution| SolutionJson::ApproximateComplex {
                approximation: solution.coordinates.iter().map(|z| [z.re, z.im]).collect(),
                real: solution.is_real(),
                multiplicity: solution.multiplicity,
                residual: solution.residual,
            });
            with_exact(
                all.iter().map(ComplexJson::new).map(SolutionJson::Complex).chain(approximate).collect(),
                exact,
                &exact.complex,
            )
        };
        // A search in a box says nothing of the whole solution set.
        let (whole, sides) = (solutions.is_counted, |sides: &'a Vec<Side>| sides.iter().map(ends).collect());
        Self {
            head: Head::new(&solutions.variables, &solutions.characteristic, solutions.guarantee),
            r#box: solutions.region.as_ref().map(sides),
            dimension: whole.then(|| dimension(solutions.dimension)),
            degree: whole.then_some(Number(&solutions.degree)),
            distinct: solutions.distinct.or((whole && solutions.dimension.is_none()).then_some(0)),
            real: real_extent(solutions),
            solutions: matches!(solutions.dimension, None | Some(0))
                .then(|| with_exact(real.chain(points).collect(), exact, &exact.real)),
            undecided: (!whole).then(|| solutions.undecided.iter().map(sides).collect()),
            complex_solutions: solutions.complex.as_ref().map(complex),
            parametrization: solutions.parametrization.as_ref().map(|found| ParametrizationJson::new(found, solutions)),
        }
    }
}

#[derive(Serialize)]
struct ParametrizationJson<'a> {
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
    fn new(found: &'a Parametrization, solutions: &Solutions) -> Self {
        let parameter = Parametrization::parameter(&solutions.variables);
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
