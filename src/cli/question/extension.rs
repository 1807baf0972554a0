//! The flag `--extension`.

use std::fmt;

use zeroset::groebner::{F4, Ideal};
use zeroset::{
    BigPrimeField, Context, Error, Extension, FiniteFieldSolver, Guarantee, Integer, IntoRing, Point, Polynomial,
    PolynomialRing, Rationals, Reader, Result, Ring, RingExt, Solver, System, Univariate,
};
use zeroset_impls::Sorting;

/// Each type of field compiles the solver once more, so the type that takes every prime serves all.
type Field = Extension<BigPrimeField>;

/// One polynomial in one variable, a root of which generates the field.
pub(super) struct Modulus(System);

/// The solutions in a finite field. A coordinate is a polynomial in the generator.
pub struct ExtensionSolutions {
    pub variables: Vec<String>,
    pub characteristic: Integer,
    pub guarantee: Guarantee,
    pub generator: String,
    pub modulus: String,
    pub dimension: Option<usize>,
    pub degree: Integer,
    pub distinct: Option<usize>,
    pub points: Vec<Point<String>>,
    field_degree: usize,
}

fn at_fault(cause: impl fmt::Display) -> Error {
    Error::invalid(format!("--extension: {cause}"))
}

impl Modulus {
    pub fn read(text: &str) -> Result<Self> {
        let system = Reader::default().read(text).map_err(at_fault)?;
        match (system.variables(), system.equations(), system.inequations()) {
            ([_], [_], []) => Ok(Self(system)),
            _ => Err(at_fault("write one polynomial in one variable, such as g^2+1")),
        }
    }

    pub fn generator(&self) -> &str {
        &self.0.variables()[0]
    }

    fn field(&self, p: &Integer) -> Result<Field> {
        if p.is_zero() {
            let advice = format!("over the rationals, add the equation {} = 0", self.0.equations()[0]);
            return Err(Error::invalid(format!("it needs --characteristic P; {advice}")));
        }
        let ring = self.0.ring().over(BigPrimeField::new(p.clone())?);
        let polynomial = self.0.equations_in(&ring)?[0].to_univariate(0).expect("it has one variable");
        Extension::finite(&polynomial, self.generator())
    }

    /// Solves a `system` whose last variable is the generator.
    pub fn solve(&self, system: &System, certify: bool, context: &Context) -> Result<ExtensionSolutions> {
        let (field, generator) = (self.field(system.characteristic()).map_err(at_fault)?, self.generator());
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
        let points = found.points.iter().map(|point| {
            Point::new(point.coordinates.iter().map(|x| x.display(generator).to_string()).collect(), point.multiplicity)
        });
        Ok(ExtensionSolutions {
            variables: variables.to_vec(),
            characteristic: system.characteristic().clone(),
            guarantee: found.guarantee,
            generator: generator.to_owned(),
            modulus: field.modulus().display(generator).to_string(),
            dimension: found.dimension,
            degree: found.degree.clone(),
            distinct: found.distinct,
            points: points.collect(),
            field_degree: field.degree(),
        })
    }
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

impl fmt::Display for ExtensionSolutions {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let place = format!("in GF({}^{}) ({})", self.characteristic, self.field_degree, self.guarantee);
        let names = self.variables.join(", ");
        let distinct = match (self.dimension, self.distinct) {
            (None, _) => return write!(out, "no solution for {names} {place}"),
            (Some(0), Some(distinct)) => distinct,
            (Some(dimension), _) => {
                return write!(
                    out,
                    "infinitely many solutions for {names} over the algebraic closure: dimension {dimension}, degree {}\n\
                     The equations x^q = x, one for each variable, keep those {place}.",
                    self.degree
                );
            }
        };
        write!(out, "{} of {distinct} solutions over the algebraic closure lie {place}", self.points.len())?;
        for (Point { coordinates, multiplicity, .. }, number) in self.points.iter().zip(0_usize..) {
            let values: Vec<_> =
                self.variables.iter().zip(coordinates).map(|(name, x)| format!("{name} = {x}")).collect();
            write!(out, "{}\n{}", if number == 0 { "\n" } else { "" }, values.join(", "))?;
            if *multiplicity > 1 {
                write!(out, "  (multiplicity {multiplicity})")?;
            }
        }
        Ok(())
    }
}
