//! Gradings for which all generators are homogeneous. They cut a matrix into independent parts.
//!
//! If weights on the variables give all terms of each generator the same weight, that holds for every polynomial that F4
//! makes. Rows of different weights then share no column. So each weight has a small matrix of its own, which stays in
//! the cache and can go to any thread. Toric, determinantal and statistical ideals have many such gradings.
//!
//! Reference: Kreuzer and Robbiano, *Computational Commutative Algebra 2*, section 4.1.

use rand::Rng;
use zeroset_impls::{Echelon, Monomial, Polynomial, PrimeField};
use zeroset_traits::{Field, Result, Ring};

use super::packing::Packing;
use super::pairs::Multiples;
use crate::data::random::generator;

/// Weights are taken modulo this prime. Two that agree by chance only make a part larger.
const MODULUS: u32 = 2_147_483_647;

/// The search takes time cubic in the number of variables, and is left out above this one.
const MOST_VARIABLES: usize = 512;

/// The terms that join the search at a time.
const BATCH: usize = 32;

/// A random one of the gradings, which tells apart what any of them does.
pub(super) struct Grading {
    field: PrimeField,
    /// One for each variable, or none if there is no grading.
    weights: Vec<u32>,
}

impl Grading {
    pub(super) fn of<F: Field>(generators: &[Polynomial<F>], variables: usize) -> Result<Self> {
        let field = PrimeField::new(MODULUS)?;
        let trivial = Self { field, weights: Vec::new() };
        if variables > MOST_VARIABLES {
            return Ok(trivial);
        }
        // The weights are orthogonal to the difference of any two exponent vectors of a generator.
        let mut differences = Echelon::new(field, variables);
        for terms in generators.iter().flat_map(|f| (1..f.terms().len()).step_by(BATCH).map(|k| &f.terms()[k - 1..])) {
            let difference = |a: &Monomial, b: &Monomial, v| i64::from(a.exponent(v)) - i64::from(b.exponent(v));
            let row = |pair| (0..variables).map(move |v| field.integer(difference(&terms[0].0, pair, v)));
            differences.insert(terms[1..].iter().take(BATCH).flat_map(|term| row(&term.0)).collect())?;
            if differences.pivots().len() == variables {
                return Ok(trivial);
            }
        }
        let mut random = generator(0, 0);
        let mut free: Vec<_> = (0..variables).map(|_| field.integer(random.next_u32().into())).collect();
        differences.pivots().iter().for_each(|&pivot| free[pivot] = 0);
        let mut weights = free.clone();
        for (row, &pivot) in differences.pivots().iter().enumerate() {
            weights[pivot] = field.neg(&field.dot(differences.row(row), &free));
        }
        Ok(Self { field, weights })
    }

    fn weight(&self, monomial: &Monomial) -> u32 {
        let mut sum = 0;
        for (variable, exponent) in monomial.powers() {
            self.field.add_product(&mut sum, &self.weights[variable], &(exponent % MODULUS));
        }
        sum
    }

    /// Cuts `rows` into parts that share no column. All but the last have at least `fewest` rows, in their old order.
    pub(super) fn split(&self, packing: &Packing, mut rows: Multiples, fewest: usize) -> Vec<Multiples> {
        if self.weights.is_empty() {
            return vec![rows];
        }
        let mut weighted: Vec<_> = rows.iter().map(|row| self.weight(&packing.unpack(&row.1))).zip(0usize..).collect();
        weighted.sort_unstable();
        let mut parts = Vec::<Vec<usize>>::new();
        for class in weighted.chunk_by(|a, b| a.0 == b.0) {
            let places = class.iter().map(|&(_, place)| place);
            match parts.last_mut().filter(|last| last.len() < fewest) {
                Some(last) => last.extend(places),
                None => parts.push(places.collect()),
            }
        }
        let take = |mut places: Vec<usize>| {
            places.sort_unstable();
            places.into_iter().map(|place| std::mem::take(&mut rows[place])).collect()
        };
        parts.into_iter().map(take).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::problem::system::System;

    #[test]
    fn weights_agree_just_where_every_grading_does() {
        let weights = |text: &str| {
            let system: System = text.parse().unwrap();
            let grading = Grading::of(system.equations(), 3).unwrap();
            let monomials = [[2, 0, 0], [0, 1, 1], [1, 1, 0]].map(|exponents| Monomial::from_exponents(&exponents));
            (!grading.weights.is_empty()).then(|| monomials.map(|monomial| grading.weight(&monomial)))
        };
        let [a, b, c] = weights("x^2 = y*z").unwrap();
        assert!(a == b && b != c);
        let [a, b, c] = weights("x + y + z").unwrap();
        assert!(a == b && b == c);
        assert_eq!(weights("x + y + z = 1"), None);
    }
}
