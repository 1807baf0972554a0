//! One system for many values of its parameters, in doubles wherever those can vouch for the answer.
//!
//! General values give the most isolated solutions that any values do. So an instance is settled once it shows that
//! many distinct simple solutions, none of which the rounding of its coefficients can move far.

use rand::rngs::Xoshiro256PlusPlus;
use rand::{RngExt, SeedableRng};
use zeroset_impls::{Doubles, Monomial, Polynomial, PolynomialRing, Rational, Rationals, RealFloats};
use zeroset_traits::{Context, Error, FloatEnvironment, Result};

use super::PreparedResultant;
use super::sensitivity::{Term, displacement};
use crate::data::points::ApproximateSolution;
use crate::problem::Problem;
use crate::problem::system::System;

/// The largest error that a listed coordinate may have, relative to its size: nine digits are right.
const MAX_RELATIVE_ERROR: f64 = 1e-9;
/// Two solutions are distinct if they are this many times their error apart. The error is an estimate of first order,
/// which holds only far from another solution.
const SEPARATION: f64 = 100.0;

/// A square polynomial system with parameters, laid out once for solving in doubles.
///
/// ```
/// use zeroset::resultant::PreparedFamily;
/// use zeroset::{Context, Reader};
///
/// let problem = Reader::default().with_parameters(["a"]).read_problem("(x - a)^2 = 1")?;
/// let family = PreparedFamily::new(&problem, &[3.0], &Context::default())?.expect("the system is square");
/// assert_eq!(family.real_solutions(&[5.0]).map(|found| found.len()), Some(2));
/// // Here the constant term a² − 1 rounds to a², so the exact solver has to answer.
/// assert_eq!(family.real_solutions(&[987654321.0]), None);
/// # Ok::<(), zeroset::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct PreparedFamily {
    resultant: PreparedResultant,
    /// In the order in which the resultant lists its monomials.
    coefficients: Vec<Coefficient>,
    parameter_count: usize,
    /// The product of the degrees. With fewer solutions than this, special values can add a curve to all of them.
    bezout_bound: u64,
}

/// The coefficient of one monomial of one equation, as a polynomial in the parameters.
#[derive(Clone, Debug)]
struct Coefficient {
    equation: usize,
    monomial: Monomial,
    polynomial: Polynomial<Doubles>,
}

impl PreparedFamily {
    /// Prepares for values of the parameters of about the size of the `typical` ones. `None` if the method does not
    /// apply, so that each instance must be solved by itself.
    pub fn new(problem: &Problem, typical: &[f64], context: &Context) -> Result<Option<Self>> {
        let _floats = FloatEnvironment::standard();
        let (count, parameter_count) = (problem.variables().len(), problem.parameters().len());
        if typical.len() != parameter_count {
            return Err(Error::invalid(format!("there are {} values for {parameter_count} parameters", typical.len())));
        }
        if !problem.is_polynomial() || !problem.characteristic().is_zero() {
            return Ok(None);
        }
        let system = problem.clone().into_system()?;
        if !system.inequations().is_empty() || system.equations().len() != count || count == 0 {
            return Ok(None);
        }
        let unknowns = PolynomialRing::new(Rationals, problem.variables());
        let data = PolynomialRing::new(Rationals, problem.parameters());
        let equations: Vec<_> = system.equations().iter().map(|f| by_unknowns(f, count, &data)).collect();

        let mut random = Xoshiro256PlusPlus::seed_from_u64(context.seed());
        let near = |&x: &f64| Rational::from_f64(if x == 0.0 { 1.0 } else { x } * random.random_range(0.75..1.25));
        let Some(values) = typical.iter().map(near).collect::<Option<Vec<_>>>() else { return Ok(None) };
        let at_values = |terms: &Vec<(Monomial, Polynomial<Rationals>)>| {
            unknowns.polynomial(terms.iter().map(|(monomial, c)| (monomial.clone(), c.evaluate(&values))))
        };
        let template = System::new(unknowns.clone(), equations.iter().map(at_values).collect())?;
        let resultant = match PreparedResultant::new(&template, context) {
            Err(Error::Invalid(_) | Error::Undecided(_)) => return Ok(None),
            Err(Error::Limit(_)) => return context.proceed().map(|()| None),
            other => other?,
        };
        let (doubles, mut coefficients) = (data.over(Doubles), Vec::new());
        for (equation, terms) in equations.into_iter().enumerate() {
            for (monomial, exact) in terms {
                if !exact.terms().iter().all(|(_, c)| Doubles.nearest(c).is_normal()) {
                    return Ok(None);
                }
                let polynomial = exact.map(&doubles, |c| Doubles.nearest(c));
                coefficients.push(Coefficient { equation, monomial, polynomial });
            }
        }
        let bezout_bound = template.equations().iter().filter_map(Polynomial::degree).fold(1, u64::saturating_mul);
        let has_all_terms = coefficients.len() == resultant.monomials().flatten().count();
        Ok(has_all_terms.then_some(Self { resultant, coefficients, parameter_count, bezout_bound }))
    }

    /// The real solutions at these `values` of the parameters, each of which may be a rounded one. `None` where doubles
    /// cannot vouch for the number of solutions and for nine digits of each. Panics unless each parameter has one value.
    pub fn real_solutions(&self, values: &[f64]) -> Option<Vec<ApproximateSolution>> {
        self.solutions(values, ApproximateSolution::is_real)
    }

    /// As [`real_solutions`](Self::real_solutions), with those that are not real.
    pub fn complex_solutions(&self, values: &[f64]) -> Option<Vec<ApproximateSolution>> {
        self.solutions(values, |_| true)
    }

    fn solutions(
        &self,
        values: &[f64],
        is_listed: fn(&ApproximateSolution) -> bool,
    ) -> Option<Vec<ApproximateSolution>> {
        assert_eq!(values.len(), self.parameter_count, "each parameter needs one value");
        let _floats = FloatEnvironment::standard();
        let terms: Vec<_> = self.coefficients.iter().map(|c| c.at(values)).collect::<Option<_>>()?;
        let mut found = self.resultant.solve_quickly(&Vec::from_iter(terms.iter().map(|term| term.coefficient)))?;
        let is_special = || values.contains(&0.0) || terms.iter().any(|term| term.coefficient.abs() <= term.error);
        if (found.len() as u64) < self.bezout_bound && is_special() {
            return None;
        }
        for (place, solution) in found.iter().enumerate() {
            let point = &solution.coordinates;
            // A solution vouches for its conjugate.
            if point.iter().find(|z| z.im != 0.0).is_some_and(|z| z.im < 0.0) {
                continue;
            }
            let errors = displacement(&terms, point)?;
            let is_apart = |other: &ApproximateSolution| {
                (0..point.len()).any(|k| (point[k] - other.coordinates[k]).l1_norm() > SEPARATION * errors[k])
            };
            // A coordinate that is given as zero has no size of its own.
            let largest = point.iter().map(|z| z.l1_norm()).fold(0.0, f64::max);
            let size = |k: usize| if point[k].l1_norm() == 0.0 { largest } else { point[k].l1_norm() };
            let is_accurate = (0..point.len()).all(|k| errors[k] <= MAX_RELATIVE_ERROR * size(k));
            if !found[..place].iter().chain(&found[place + 1..]).all(is_apart) || (is_listed(solution) && !is_accurate)
            {
                return None;
            }
        }
        found.retain(is_listed);
        // Ties within the error are not transitive, which an insertion sort bears.
        for next in 1..found.len() {
            let place = found[..next].iter().position(|other| precedes(&found[next], other)).unwrap_or(next);
            found[place..=next].rotate_right(1);
        }
        Some(found)
    }
}

/// The order of the exact solver: real solutions first, and then lexicographic. Parts that agree within their errors are
/// equal, so that rounding does not swap two solutions from one instance to the next.
fn precedes(first: &ApproximateSolution, second: &ApproximateSolution) -> bool {
    if first.is_real() != second.is_real() {
        return first.is_real();
    }
    let differences = first.coordinates.iter().zip(&second.coordinates).flat_map(|(a, b)| {
        [b.re - a.re, b.im - a.im].into_iter().filter(|difference| difference.abs() > MAX_RELATIVE_ERROR * a.l1_norm())
    });
    differences.take(1).any(|difference| difference > 0.0)
}

impl Coefficient {
    /// The term at `values`, with a bound on what rounding them and the arithmetic has done to its coefficient. `None`
    /// if a number leaves the range in which errors are relative.
    fn at(&self, values: &[f64]) -> Option<Term<'_>> {
        let (mut coefficient, mut error, terms) = (0.0, 0.0, self.polynomial.terms());
        for (monomial, c) in terms.iter().filter(|term| term.0.powers().all(|power| values[power.0] != 0.0)) {
            let mut product = *c;
            for (parameter, exponent) in monomial.powers() {
                let power = Some(values[parameter].powi(exponent as i32)).filter(|power| power.is_normal())?;
                product = Some(product * power).filter(|product| product.is_normal())?;
            }
            // Each factor is rounded once as a value and once in the product, and each sum is rounded.
            let roundings = 2 * monomial.degree() + terms.len() as u64;
            coefficient += product;
            error += product.abs() * roundings as f64 * (f64::EPSILON / 2.0);
        }
        coefficient.is_finite().then_some(Term {
            equation: self.equation,
            monomial: &self.monomial,
            coefficient,
            error,
        })
    }
}

/// The terms of `f` in its first `count` variables, from the greatest on, with coefficients in the ring of the others.
fn by_unknowns(
    f: &Polynomial<Rationals>,
    count: usize,
    data: &PolynomialRing<Rationals>,
) -> Vec<(Monomial, Polynomial<Rationals>)> {
    let head = |monomial: &Monomial| Monomial::from_powers(monomial.powers().filter(|power| power.0 < count));
    let tail = |(monomial, c): &(Monomial, Rational)| {
        (Monomial::from_powers(monomial.powers().filter_map(|(v, e)| Some((v.checked_sub(count)?, e)))), c.clone())
    };
    let groups = f.terms().chunk_by(|a, b| head(&a.0) == head(&b.0));
    groups.map(|terms| (head(&terms[0].0), data.polynomial(terms.iter().map(tail)))).collect()
}
