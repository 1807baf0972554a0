//! One system for many values of its coefficients.

use rand::rngs::Xoshiro256PlusPlus;
use rand::{RngExt, SeedableRng};
use zeroset::problem::Problem;
use zeroset::{
    ApproximateSolution, Context, Doubles, Error, Monomial, Polynomial, PolynomialRing, PreparedResultant, Rational,
    Rationals, RealFloats, Result, Solver, System,
};

/// The values of the data in one system.
pub type Instance = [f64];

/// A square polynomial system whose coefficients are polynomials in some data, laid out for solving in doubles.
pub struct Family {
    resultant: PreparedResultant,
    /// In the order in which the resultant lists its monomials.
    coefficients: Vec<Polynomial<Doubles>>,
}

impl Family {
    /// The parameters of `problem` are the data, and `typical` has values of their size. `None` if the method does not
    /// apply, so that each system must be solved by itself.
    pub fn new(problem: &Problem, typical: &Instance, context: &Context) -> Result<Option<Self>> {
        if !problem.is_polynomial() || !problem.characteristic().is_zero() {
            return Ok(None);
        }
        let (system, count) = (problem.clone().into_system()?, problem.variables().len());
        if !system.inequations().is_empty() || system.equations().len() != count || count == 0 {
            return Ok(None);
        }
        let unknowns = PolynomialRing::new(Rationals, problem.variables());
        let data = PolynomialRing::new(Rationals, problem.parameters());
        let equations: Vec<_> = system.equations().iter().map(|f| by_unknowns(f, count, &data)).collect();

        // General values give the most solutions that any values do.
        let mut random = Xoshiro256PlusPlus::seed_from_u64(context.seed());
        let near = |&x: &f64| Rational::from_f64(if x == 0.0 { 1.0 } else { x } * random.random_range(0.75..1.25));
        let Some(values) = typical.iter().map(near).collect::<Option<Vec<_>>>() else { return Ok(None) };
        let at_values = |terms: &Vec<(Monomial, Polynomial<Rationals>)>| {
            unknowns.polynomial(terms.iter().map(|(monomial, c)| (monomial.clone(), c.evaluate(&values))))
        };
        let template = System::new(unknowns.clone(), equations.iter().map(at_values).collect())?;
        let resultant = match PreparedResultant::new(&template, context) {
            Err(Error::Invalid(_) | Error::Undecided(_)) => return Ok(None),
            other => other?,
        };
        let doubles = data.over(Doubles);
        let rounded = |(_, c): &(_, Polynomial<Rationals>)| c.map(&doubles, |c| Doubles.nearest(c));
        let coefficients: Vec<_> = equations.iter().flatten().map(rounded).collect();
        Ok((coefficients.len() == resultant.monomials().flatten().count()).then_some(Self { resultant, coefficients }))
    }

    /// The complex solutions of one system. `None` where doubles cannot tell.
    pub fn solve(&self, values: &Instance, context: &Context) -> Result<Option<Vec<ApproximateSolution>>> {
        let coefficients: Vec<_> = self.coefficients.iter().map(|c| c.evaluate(values)).collect();
        match self.resultant.solve(&coefficients, context) {
            Err(Error::Invalid(_) | Error::Undecided(_)) => Ok(None),
            other => other.map(Some),
        }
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
