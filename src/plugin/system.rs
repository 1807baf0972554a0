//! A system on its way to a plugin.

use zeroset_impls::{IntegersModulo, Monomial, Polynomial, PolynomialRing, Rationals};
use zeroset_plugin::{Answer, Domain, Equations, Portable, Problem, Query, Term};
use zeroset_traits::{Context, Error, Result, Ring};

use super::numbers::{Exact, integer, number, rational};
use super::{solutions, threads};
use crate::algebra::solutions::Solutions;
use crate::problem::lower::MAX_DEGREE;
use crate::problem::system::System;

impl Portable for System {
    type Answer = Solutions;

    fn query(&self) -> Query {
        let domain = if self.characteristic().is_zero() { Domain::Rationals } else { Domain::PrimeField };
        Query::default().with_domain(domain).with_variables(self.variables().len())
    }

    fn to_problem(&self) -> Result<Problem> {
        let mut plain = Equations::new(self.variables().to_vec(), Vec::new());
        plain.characteristic = number(self.characteristic());
        (plain.equations, plain.inequations) = if self.characteristic().is_zero() {
            (terms(self.equations()), terms(self.inequations()))
        } else {
            let ring = self.ring().over(IntegersModulo::new(self.characteristic().clone())?);
            (terms(&self.equations_in(&ring)?), terms(&self.inequations_in(&ring)?))
        };
        Ok(Problem::Equations(plain))
    }

    fn from_problem(problem: Problem) -> Result<Self> {
        let plain = match problem {
            Problem::Text(text) => return text.parse(),
            Problem::Equations(plain) => plain,
            _ => return Err(Error::invalid("this kind of problem needs a later zeroset")),
        };
        let ring = PolynomialRing::new(Rationals, plain.variables);
        let read = |all: &[Vec<Term>]| all.iter().map(|terms| polynomial(&ring, terms)).collect::<Result<_>>();
        let system = Self::new(ring.clone(), read(&plain.equations)?)?.with_inequations(read(&plain.inequations)?)?;
        system.with_characteristic(integer(&plain.characteristic)?)
    }

    fn to_answer(solutions: Solutions) -> Answer {
        solutions::to_answer(solutions)
    }

    fn accept(&self, answer: Answer) -> Result<Solutions> {
        solutions::to_solutions(self, answer)
    }

    fn on_threads<T: Send>(context: &Context, work: impl FnOnce() -> Result<T> + Send) -> Result<T> {
        threads::run(context, work)
    }
}

fn terms<R: Ring<Element: Exact>>(polynomials: &[Polynomial<R>]) -> Vec<Vec<Term>> {
    let term = |(monomial, coefficient): &(Monomial, R::Element)| Term {
        coefficient: number(coefficient),
        powers: monomial.powers().map(|(variable, exponent)| (variable as u32, exponent)).collect(),
    };
    polynomials.iter().map(|f| f.terms().iter().map(term).collect()).collect()
}

fn polynomial(ring: &PolynomialRing<Rationals>, terms: &[Term]) -> Result<Polynomial<Rationals>> {
    let term = |Term { coefficient, powers }: &Term| {
        if powers.iter().map(|power| u64::from(power.1)).sum::<u64>() > MAX_DEGREE {
            return Err(Error::limit("the degree exceeds the limit of 2^24"));
        }
        if powers.iter().any(|power| power.0 as usize >= ring.variables().len()) {
            return Err(Error::invalid("a term has a variable that the system lacks"));
        }
        Ok((Monomial::from_powers(powers.iter().map(|power| (power.0 as usize, power.1))), rational(coefficient)))
    };
    Ok(ring.polynomial(terms.iter().map(term).collect::<Result<Vec<_>>>()?))
}
