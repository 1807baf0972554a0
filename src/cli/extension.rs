//! `zeroset solve --extension`.

use std::fmt;

use serde::Serialize;
use zeroset::groebner::{F4, Ideal};
use zeroset::{
    BigPrimeField, Extension, FiniteFieldSolver, Integer, IntoRing, Polynomial, PolynomialRing, Rationals, Reader,
    Result, Ring, RingExt, Solver, Sorting, System, Univariate,
};

use super::common::Common;
use super::failure::{Failure, Outcome};
use super::json::{self, Head, Number};

/// Each type of field compiles the solver once more, so the type that takes every prime serves all.
type Field = Extension<BigPrimeField>;

/// Solves in the field that a root of the polynomial `modulus` generates.
pub fn run(common: &Common, modulus: &str, certify: bool) -> Outcome {
    let within = |failure: Failure| failure.within("--extension");
    let modulus = Reader::default().read(modulus).map_err(|error| within(error.into()))?;
    let ([generator], [_], []) = (modulus.variables(), modulus.equations(), modulus.inequations()) else {
        return Err(within(Failure::usage("write one polynomial in one variable, such as g^2+1")));
    };
    let job = common.start_with(Reader::default().with_parameters([generator]))?;
    let (system, context, p) = (&job.system, &job.context, job.system.characteristic());
    if p.is_zero() {
        return Err(within(Failure::usage(format!(
            "it needs --characteristic P; over the rationals, add the equation {} = 0",
            modulus.equations()[0]
        ))));
    }
    let field = field(&modulus, p).map_err(|error| within(error.into()))?;
    let variables = &system.variables()[..system.variables().len() - 1];
    let ring = PolynomialRing::new(field.clone(), variables);
    let method = F4::default().with_certification(certify);
    let equations = system.equations().iter().map(|f| image(f, &ring)).collect::<Result<_>>()?;
    let mut ideal = Ideal::new(ring.clone(), equations)?;
    for inequation in system.inequations() {
        ideal = ideal.saturate(&image(inequation, &ring)?, &method, context)?;
    }
    let mut found = FiniteFieldSolver::default().with_certification(certify).solve(&ideal, context)?;
    let digits =
        |element: &Univariate<_>| (0..field.degree()).rev().map(|k| element.coefficient(k)).collect::<Vec<_>>();
    found.points.order_by_key(|point| point.coordinates.iter().flat_map(digits).collect::<Vec<_>>());
    let points = found.points.iter().map(|point| PointJson {
        point: point.coordinates.iter().map(|element| element.display(generator).to_string()).collect(),
        multiplicity: point.multiplicity,
    });
    let answer = Answer {
        head: Head::new(variables, p, found.guarantee),
        extension: field.modulus().display(generator).to_string(),
        dimension: json::dimension(found.dimension),
        degree: Number(&found.degree),
        distinct: found.distinct,
        solutions: (found.dimension == Some(0)).then(|| points.collect()),
        variables,
        place: format!("in GF({p}^{}) ({})", field.degree(), found.guarantee),
    };
    job.answer(&answer, &answer)
}

fn field(modulus: &System, p: &Integer) -> Result<Field> {
    let ring = modulus.ring().over(BigPrimeField::new(p.clone())?);
    let polynomial = modulus.equations_in(&ring)?[0].to_univariate(0).expect("it has one variable");
    Extension::finite(&polynomial, &modulus.variables()[0])
}

/// `f` with the generator in place of its last variable.
fn image(f: &Polynomial<Rationals>, ring: &PolynomialRing<Field>) -> Result<Polynomial<Field>> {
    let (field, last) = (ring.base(), ring.variables().len());
    let mut terms = Vec::new();
    for (monomial, coefficient) in f.terms() {
        let power = field.pow(&field.generator(), u64::from(monomial.exponent(last)));
        terms.push((monomial.without(last), field.mul(&field.rational(coefficient)?, &power)));
    }
    Ok(ring.polynomial(terms))
}

#[derive(Serialize)]
struct Answer<'a> {
    #[serde(flatten)]
    head: Head<'a>,
    extension: String,
    dimension: i64,
    degree: Number<&'a Integer>,
    #[serde(skip_serializing_if = "Option::is_none")]
    distinct: Option<usize>,
    #[serde(skip_serializing_if = "Option::is_none")]
    solutions: Option<Vec<PointJson>>,
    #[serde(skip)]
    variables: &'a [String],
    #[serde(skip)]
    place: String,
}

#[derive(Serialize)]
struct PointJson {
    point: Vec<String>,
    multiplicity: usize,
}

impl fmt::Display for Answer<'_> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (place, names) = (&self.place, self.variables.join(", "));
        let (Some(points), Some(distinct)) = (&self.solutions, self.distinct) else {
            return match self.dimension {
                ..0 => write!(out, "no solution for {names} {place}"),
                dimension => write!(
                    out,
                    "infinitely many solutions for {names} over the algebraic closure: dimension {dimension}, degree {}\n\
                     The equations x^q = x, one for each variable, keep those {place}.",
                    self.degree.0
                ),
            };
        };
        write!(out, "{} of {distinct} solutions over the algebraic closure lie {place}", points.len())?;
        for (PointJson { point, multiplicity }, number) in points.iter().zip(0_usize..) {
            let coordinates: Vec<_> =
                self.variables.iter().zip(point).map(|(name, x)| format!("{name} = {x}")).collect();
            write!(out, "{}\n{}", if number == 0 { "\n" } else { "" }, coordinates.join(", "))?;
            if *multiplicity > 1 {
                write!(out, "  (multiplicity {multiplicity})")?;
            }
        }
        Ok(())
    }
}
