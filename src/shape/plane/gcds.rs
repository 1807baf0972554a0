//! The GCD in `y` of two polynomials at an algebraic `x`, from subresultants that are computed modulo primes.

use std::collections::HashMap;
use std::ops::{Range, RangeInclusive};

use rayon::prelude::*;
use zeroset_impls::{
    ChineseRemainder, Integer, Integers, Monomial, PolynomialRing, PrimeField, SubresultantCube, Univariate,
};
use zeroset_traits::{Context, DensePoly, Poly, Result, Sign};

use super::equation::Dense;
use crate::algebra::algebraic::{Plane, RealAlgebraic, trimmed};

/// Two polynomials in `y` over `Z[x]`, and those of their subresultants that have been needed.
pub(super) struct Gcds {
    pair: [Plane; 2],
    /// By the degrees to which the two are cut, and the index.
    known: HashMap<([usize; 2], usize), Plane>,
}

impl Gcds {
    pub fn new(f: Plane, g: Plane) -> Self {
        Self { pair: [f, g], known: HashMap::new() }
    }

    pub fn second(&self) -> &Plane {
        &self.pair[1]
    }

    /// A polynomial that vanishes wherever the two have more common roots than elsewhere: if they are coprime and
    /// both have `y`, their resultant.
    pub fn eliminant(&mut self, context: &Context) -> Result<Dense> {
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
    pub fn at(&mut self, x: &RealAlgebraic, degrees: RangeInclusive<usize>, context: &Context) -> Result<Plane> {
        let pair = self.pair.each_ref().map(|f| trimmed(f, x));
        for index in *degrees.start()..least_degree(&pair) {
            let candidate = self.subresultant(&pair, index, context)?;
            if index == *degrees.end() || x.sign_of(&candidate.coefficient(index)) != Sign::Zero {
                return Ok(candidate.clone());
            }
        }
        let [f, g] = pair;
        Ok(if g.degree().is_some() && g.degree() <= f.degree() { g } else { f })
    }

    fn subresultant(&mut self, pair: &[Plane; 2], index: usize, context: &Context) -> Result<&Plane> {
        let degrees = pair.each_ref().map(|f| f.degree().unwrap_or(0));
        if !self.known.contains_key(&(degrees, index)) {
            // The first two come from one pass, and a curve with a critical point needs both.
            let indices = index..least_degree(pair).min(index.max(1) + 1);
            let found = subresultants(pair, indices.clone(), context)?;
            self.known.extend(indices.map(|index| (degrees, index)).zip(found));
        }
        Ok(&self.known[&(degrees, index)])
    }
}

fn least_degree([f, g]: &[Plane; 2]) -> usize {
    f.degree().min(g.degree()).unwrap_or(0)
}

/// Primes that keep both degrees, whose product exceeds twice each coefficient of the subresultants from `index` on.
fn primes(pair: &[Plane; 2], index: usize) -> Vec<PrimeField> {
    // Hadamard's bound on the unit circle, where an entry is at most the sum of its coefficients.
    let squared_norm = |f: &Plane| -> Integer {
        let sum = |row: &Dense| row.coefficients().iter().map(|c| c.clone().abs()).sum::<Integer>();
        f.coefficients().iter().map(|row| sum(row).square()).sum()
    };
    let rows = |of: usize| pair[1 - of].degree().unwrap_or(0) - index;
    let bits: usize = (0..2).map(|of| rows(of) * squared_norm(&pair[of]).significant_bits() as usize).sum();
    let keeps_degrees = |field: &PrimeField| {
        let mut leading = pair.iter().filter_map(Plane::leading_coefficient);
        leading.all(|row| row.coefficients().iter().any(|c| field.residue(c) != 0))
    };
    let mut product = Integer::from(1);
    let is_needed = |field: &PrimeField| {
        let is_short = (product.significant_bits() as usize) < bits / 2 + 3;
        product *= field.modulus();
        is_short
    };
    PrimeField::fourier_primes().filter(keeps_degrees).take_while(is_needed).collect()
}

fn subresultants(pair: &[Plane; 2], indices: Range<usize>, context: &Context) -> Result<Vec<Plane>> {
    let fields = primes(pair, indices.start);
    let places: Vec<_> = indices.clone().flat_map(|index| (0..=index).map(move |power| (index, power))).collect();
    let image = |&field: &PrimeField| -> Result<Vec<Univariate<PrimeField>>> {
        let ring = PolynomialRing::new(field, ["y", "x"]);
        let [f, g] = pair.each_ref().map(|f| {
            ring.polynomial(f.coefficients().iter().zip(0..).flat_map(|(row, j)| {
                let terms = row.coefficients().iter().zip(0..);
                terms.map(move |(c, i)| (Monomial::from_exponents(&[j, i]), field.residue(c)))
            }))
        });
        let mut cube = SubresultantCube::new(&f, &g, 0, context)?;
        let coefficient = |&(index, power): &(usize, usize)| {
            Ok(cube.coefficient(index, power)?.to_univariate(1).expect("y is eliminated"))
        };
        places.iter().map(coefficient).collect()
    };
    let mut images = Vec::new();
    for batch in fields.chunks(64) {
        context.report("subresultants", images.len() as u64, Some(fields.len() as u64))?;
        images.extend(batch.par_iter().with_min_len(4).map(image).collect::<Result<Vec<_>>>()?);
    }
    let basis = ChineseRemainder::new(&fields)?;
    let lift = |place: usize| {
        context.proceed()?;
        let length = images.iter().map(|image| image[place].coefficients().len()).max().unwrap_or(0);
        let residues = |power| images.iter().map(|image| image[place].coefficient(power)).collect::<Vec<_>>();
        let powers = (0..length).into_par_iter().with_min_len(256);
        Ok(Univariate::new(Integers, powers.map(|power| basis.combine_signed(&residues(power))).collect()))
    };
    let mut rows = (0..places.len()).map(lift);
    indices
        .map(|index| Ok(Univariate::new(*pair[0].ring(), rows.by_ref().take(index + 1).collect::<Result<_>>()?)))
        .collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::algebra::algebraic::plane;
    use crate::data::system::System;

    #[test]
    fn modular_subresultants_equal_those_over_the_integers() {
        let system: System = "(10^30 x - 7) y^5 - 3^50 x^3 y^3 + x^4 y - 11^20 x^2 + 5".parse().unwrap();
        let f = plane(&system.equations()[0]).unwrap();
        let pair = [f.clone(), f.derivative()];
        assert_eq!(subresultants(&pair, 0..4, &Context::default()).unwrap(), f.subresultants(&pair[1]));
    }
}
