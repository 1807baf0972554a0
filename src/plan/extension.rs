//! Solutions in a finite field that is no prime field.

use zeroset_impls::{
    BigPrimeField, Extension, Integer, IntoRing, Polynomial, PolynomialRing, Rationals, Sorting, Univariate,
};
use zeroset_traits::{Context, Error, Result, Ring, RingExt, Solver};

use super::Plan;
use crate::algebra::groebner::{F4, Ideal};
use crate::algebra::parametrize::FiniteFieldSolver;
use crate::answer::{Answer, Content, ExtensionSolutions};
use crate::data::points::Point;

/// Each type of field compiles the solver once more, so the type that takes every prime serves all.
type Field = Extension<BigPrimeField>;

impl Plan<'_> {
    /// Solves the system, whose last variable is the generator of the question's extension.
    pub(super) fn in_extension(&self, context: &Context) -> Result<Option<Answer>> {
        let (Some(modulus), system) = (&self.question.extension, self.system()) else { return Ok(None) };
        let field =
            field(modulus, system.characteristic()).map_err(|cause| Error::invalid(format!("--extension: {cause}")))?;
        let (generator, variables) = (&modulus.ring().variables()[0], self.reduction.variables());
        let ring = PolynomialRing::new(field.clone(), variables);
        let method = F4::default().with_certification(self.question.certification);
        let images = |all: &[Polynomial<Rationals>]| all.iter().map(|f| image(f, &ring)).collect::<Result<Vec<_>>>();
        let equations = images(system.equations())?;
        let mut ideal = Ideal::new(ring.clone(), equations.clone())?;
        for inequation in images(system.inequations())? {
            ideal = ideal.saturate(&inequation, &method, context)?;
        }
        let solver = FiniteFieldSolver::default().with_certification(self.question.certification);
        let mut found = solver.solve(&ideal, context)?;
        if !found.points.iter().all(|point| equations.iter().all(|f| field.is_zero(&f.evaluate(&point.coordinates)))) {
            return Err(super::check::false_point());
        }
        let digits =
            |element: &Univariate<_>| (0..field.degree()).rev().map(|k| element.coefficient(k)).collect::<Vec<_>>();
        found.points.order_by_key(|point| point.coordinates.iter().flat_map(digits).collect::<Vec<_>>());
        let points = found.points.iter().map(|point| {
            Point::new(point.coordinates.iter().map(|x| x.display(generator).to_string()).collect(), point.multiplicity)
        });
        Ok(Some(self.answer_of(Content::Extension(ExtensionSolutions {
            variables: variables.to_vec(),
            characteristic: system.characteristic().clone(),
            guarantee: found.guarantee,
            generator: generator.clone(),
            modulus: field.modulus().display(generator).to_string(),
            field_degree: field.degree(),
            dimension: found.dimension,
            degree: found.degree.clone(),
            distinct: found.distinct,
            points: points.collect(),
        }))))
    }
}

pub(super) fn field(modulus: &Polynomial<Rationals>, p: &Integer) -> Result<Field> {
    let [generator] = modulus.ring().variables() else {
        return Err(Error::invalid("write one polynomial in one variable, such as g^2+1"));
    };
    if p.is_zero() {
        return Err(Error::invalid(format!(
            "it needs --characteristic P; over the rationals, add the equation {modulus} = 0"
        )));
    }
    let ring = modulus.ring().over(BigPrimeField::new(p.clone())?);
    let modulus = modulus.try_map(&ring, |c| ring.base().rational(c))?;
    Extension::finite(&modulus.to_univariate(0).expect("it has one variable"), generator)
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
