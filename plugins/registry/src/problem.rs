//! Systems of equations as plain data.

use zeroset_traits::{Error, Result};

use crate::{Answer, Domain, Number, Portable, Query};

/// A system as it crosses to a plugin.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Problem {
    /// In zeroset's input language, which only solvers with a parser take.
    Text(String),
    /// Expanded, which every solver takes.
    Equations(Equations),
}

/// Polynomials as lists of terms.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Equations {
    /// The names of the unknowns.
    pub variables: Vec<String>,
    /// Zero or a prime. For a prime, the coefficients are residues from zero.
    pub characteristic: Number,
    /// The polynomials that vanish at a solution.
    pub equations: Vec<Vec<Term>>,
    /// The polynomials that do not.
    pub inequations: Vec<Vec<Term>>,
}

/// A multiple of a monomial.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Term {
    /// The multiplier.
    pub coefficient: Number,
    /// The index and the exponent of each variable that occurs.
    pub powers: Vec<(u32, u32)>,
}

impl Equations {
    /// The system `equations = 0` in characteristic zero.
    pub fn new(variables: Vec<String>, equations: Vec<Vec<Term>>) -> Self {
        Self { variables, characteristic: 0.into(), equations, inequations: Vec::new() }
    }

    pub(crate) fn check(&self) -> Result<()> {
        let mut powers = self.equations.iter().chain(&self.inequations).flatten().flat_map(|term| &term.powers);
        match powers.find(|power| power.0 as usize >= self.variables.len()) {
            Some((index, _)) => Err(Error::invalid(format!("a term has variable {index} of {}", self.variables.len()))),
            None => Ok(()),
        }
    }
}

impl Portable for Equations {
    type Answer = Answer;

    fn query(&self) -> Query {
        let is_zero = matches!(self.characteristic.to_fraction(), Some((0, _)));
        let domain = if is_zero { Domain::Rationals } else { Domain::PrimeField };
        Query::default().with_domain(domain).with_variables(self.variables.len())
    }

    fn to_problem(&self) -> Result<Problem> {
        Ok(Problem::Equations(self.clone()))
    }

    fn from_problem(problem: Problem) -> Result<Self> {
        match problem {
            Problem::Equations(equations) => Ok(equations),
            Problem::Text(_) => Err(Error::invalid("this solver reads no text: give it the terms of the equations")),
        }
    }

    fn to_answer(answer: Answer) -> Answer {
        answer
    }

    fn accept(&self, answer: Answer) -> Result<Answer> {
        Ok(answer)
    }
}

impl Portable for Problem {
    type Answer = Answer;

    fn query(&self) -> Query {
        match self {
            Self::Text(_) => Query::default(),
            Self::Equations(equations) => equations.query(),
        }
    }

    fn to_problem(&self) -> Result<Problem> {
        Ok(self.clone())
    }

    fn from_problem(problem: Problem) -> Result<Self> {
        Ok(problem)
    }

    fn to_answer(answer: Answer) -> Answer {
        answer
    }

    fn accept(&self, answer: Answer) -> Result<Answer> {
        Ok(answer)
    }
}
