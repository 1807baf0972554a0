//! A parametrization of either kind, in one shape and as text.

use std::fmt;

use zeroset_impls::{Integer, Integers, Monomial, PolynomialRing, Univariate};

use crate::algebra::solutions::Parametrization;

impl Parametrization {
    /// The coefficients of the linear form `t` that separates the solutions.
    pub fn form(&self) -> &[Integer] {
        match self {
            Self::Rational(found) => found.form(),
            Self::Modular(found) => found.form(),
        }
    }

    /// The polynomial `w` whose roots are the values of `t` at the solutions.
    pub fn eliminant(&self) -> &Univariate<Integers> {
        match self {
            Self::Rational(found) => found.eliminant(),
            Self::Modular(found) => found.eliminant(),
        }
    }

    /// Factors of the eliminant, each with the multiplicity of the solutions at its roots.
    pub fn factors(&self) -> &[(Univariate<Integers>, usize)] {
        match self {
            Self::Rational(found) => found.factors(),
            Self::Modular(found) => found.factors(),
        }
    }

    /// For each variable, the pair `(v, c)` that makes it `v(t) / (c · w'(t))`.
    pub fn coordinates(&self) -> Vec<(&Univariate<Integers>, &Integer)> {
        match self {
            Self::Rational(found) => found.coordinates().iter().map(|(v, c)| (v, c)).collect(),
            Self::Modular(found) => found.coordinates().iter().map(|v| (v, Integer::ONE)).collect(),
        }
    }

    /// A name for `t` that is none of `variables`.
    pub fn parameter(variables: &[String]) -> String {
        let mut names = std::iter::once("t".to_owned()).chain((0_usize..).map(|index| format!("t{index}")));
        names.find(|name| !variables.contains(name)).expect("the names have no end")
    }

    /// The formulas, one on each line.
    pub fn display<'a>(&'a self, variables: &'a [String]) -> impl fmt::Display {
        Named { found: self, variables }
    }
}

struct Named<'a> {
    found: &'a Parametrization,
    variables: &'a [String],
}

impl fmt::Display for Named<'_> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let t = Parametrization::parameter(self.variables);
        let terms = self.found.form().iter().enumerate().map(|(index, c)| (Monomial::power(index, 1), c.clone()));
        let form = PolynomialRing::new(Integers, self.variables).polynomial(terms);
        write!(out, "one solution for each root {t} = {form} of\n  w({t}) = {}", self.found.eliminant().display(&t))?;
        for (name, (numerator, scale)) in self.variables.iter().zip(self.found.coordinates()) {
            let denominator = if *scale == 1 { format!("w'({t})") } else { format!("({scale}*w'({t}))") };
            write!(out, "\n  {name} = ({}) / {denominator}", numerator.display(&t))?;
        }
        let mut multiple = self.found.factors().iter().filter(|(_, multiplicity)| *multiplicity > 1);
        multiple.try_for_each(|(factor, m)| write!(out, "\nmultiplicity {m} at the roots of {}", factor.display(&t)))
    }
}
