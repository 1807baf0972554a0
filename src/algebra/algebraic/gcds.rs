//! The GCD in `y` of two polynomials at an algebraic `x`, from their subresultants.
//!
//! These are computed over `Z[x]`, and stay subresultants when `x` takes a value that keeps both degrees. So only the
//! signs of their coefficients are ever needed at that value.

use std::ops::{Range, RangeInclusive};

use zeroset_impls::{Integers, Monomial, Polynomial, PolynomialRing, Univariate};
use zeroset_traits::{Context, DensePoly, Poly, Result, Sign};

use super::RealAlgebraic;
use super::bivariate::{Dense, Plane, trimmed};
use crate::data::memo::Memo;

/// Up to this degree in `y`, subresultants are a few products, which cost less than setting up primes.
const DIRECT_DEGREE: usize = 3;

/// Two polynomials in `y` over `Z[x]`, and those of their subresultants that have been needed.
#[derive(Debug)]
pub(crate) struct Gcds {
    pair: [Plane; 2],
    /// By the degrees to which the two are cut, and the first index.
    known: Memo<([usize; 2], usize), Vec<Plane>>,
}

impl Gcds {
    pub fn new(f: Plane, g: Plane) -> Self {
        Self { pair: [f, g], known: Memo::new() }
    }

    pub fn first(&self) -> &Plane {
        &self.pair[0]
    }

    pub fn second(&self) -> &Plane {
        &self.pair[1]
    }

    /// A polynomial that vanishes wherever the two have more common roots than elsewhere: if they are coprime and
    /// both have `y`, their resultant.
    pub fn eliminant(&self, context: &Context) -> Result<Dense> {
        let pair = self.pair.clone();
        for index in 0..least_degree(&pair) {
            let principal = self.subresultant(&pair, index, context)?.coefficient(index);
            if principal.degree().is_some() {
                return Ok(principal);
            }
        }
        Ok(pair[1].coefficient(pair[1].degree().unwrap_or(0)))
    }

    /// A polynomial that keeps its degree at `x` and is the GCD there. That degree is known to lie in `degrees`, and
    /// the first polynomial is not zero at `x`.
    pub fn at(&self, x: &RealAlgebraic, degrees: RangeInclusive<usize>, context: &Context) -> Result<Plane> {
        let pair = self.pair.each_ref().map(|f| trimmed(f, x));
        for index in *degrees.start()..least_degree(&pair) {
            let candidate = self.subresultant(&pair, index, context)?;
            if index == *degrees.end() || x.sign_of(&candidate.coefficient(index)) != Sign::Zero {
                return Ok(candidate);
            }
        }
        let [f, g] = pair;
        Ok(if g.degree().is_some() && g.degree() <= f.degree() { g } else { f })
    }

    fn subresultant(&self, pair: &[Plane; 2], index: usize, context: &Context) -> Result<Plane> {
        let degrees = pair.each_ref().map(|f| f.degree().unwrap_or(0));
        // The first two come from one pass, and a curve with a critical point needs both.
        let indices = if index < 2 { 0..least_degree(pair).min(2) } else { index..index + 1 };
        let found = self.known.get((degrees, indices.start), || subresultants(pair, indices.clone(), context))?;
        Ok(found[index - indices.start].clone())
    }
}

fn least_degree([f, g]: &[Plane; 2]) -> usize {
    f.degree().min(g.degree()).unwrap_or(0)
}

fn subresultants(pair: &[Plane; 2], indices: Range<usize>, context: &Context) -> Result<Vec<Plane>> {
    if pair.iter().all(|f| f.degree() <= Some(DIRECT_DEGREE)) {
        return Ok(pair[0].try_subresultants(&pair[1], |_| context.proceed())?.drain(indices).collect());
    }
    let ring = PolynomialRing::new(Integers, ["y", "x"]);
    let [f, g] = pair.each_ref().map(|f| {
        ring.polynomial(f.coefficients().iter().zip(0..).flat_map(|(row, j)| {
            row.coefficients().iter().zip(0..).map(move |(c, i)| (Monomial::from_exponents(&[j, i]), c.clone()))
        }))
    });
    let dense = |subresultant: &Polynomial<Integers>| {
        let rows = subresultant.in_variable(0).to_dense().into_coefficients();
        let rows = rows.iter().map(|row| row.to_univariate(1).expect("a coefficient in y has only x"));
        Univariate::new(*pair[0].ring(), rows.collect())
    };
    Ok(f.modular_subresultants(&g, 0, indices, context)?.iter().map(dense).collect())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::algebra::algebraic::bivariate::plane;
    use crate::problem::system::System;

    #[test]
    fn modular_subresultants_equal_those_over_the_integers() {
        let system: System = "(10^30 x - 7) y^5 - 3^50 x^3 y^3 + x^4 y - 11^20 x^2 + 5".parse().unwrap();
        let f = plane(&system.equations()[0]).unwrap();
        let pair = [f.clone(), f.derivative()];
        assert_eq!(subresultants(&pair, 0..4, &Context::default()).unwrap(), f.subresultants(&pair[1]));
    }
}
