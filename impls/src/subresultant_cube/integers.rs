//! Subresultants over the integers, from their images modulo primes.
//!
//! A subresultant is a determinant, so it commutes with reduction modulo any prime that keeps both degrees. No such prime
//! is unlucky, and a bound on the coefficients says how many are needed.
//!
//! Reference: Collins, *The calculation of multivariate polynomial resultants*, 1971.

use std::ops::Range;

use rayon::prelude::*;
use rug::Integer;
use zeroset_traits::{Context, Poly, Result};

use super::SubresultantCube;
use crate::integers::{Image, Lifting};
use crate::parallel;
use crate::{Integers, Monomial, Polynomial, PrimeField};

/// The primes between two reports of progress.
const BATCH: usize = 64;

/// The fewest coefficients that are worth a task of their own.
const TASK_SIZE: usize = 256;

impl Polynomial<Integers> {
    /// Bits that hold the sign and size of every coefficient of the subresultants with `other` from `index` on.
    ///
    /// This is Hadamard's bound on the unit circle, where an entry of Sylvester's matrix is at most the sum of its
    /// coefficients (Goldstein and Graham).
    #[doc(hidden)]
    pub fn subresultant_bits(&self, other: &Self, variable: usize, index: usize) -> u64 {
        let squared_row = |f: &Self| {
            let norm = |c: Self| c.terms().iter().map(|(_, c)| c.clone().abs()).sum::<Integer>();
            let sum: Integer = f.in_variable(variable).terms().map(|(_, c)| norm(c).square()).sum();
            u64::from(sum.significant_bits())
        };
        let rows = |f: &Self| u64::from(f.degree_in(variable)).saturating_sub(index as u64);
        (squared_row(self) * rows(other) + squared_row(other) * rows(self)) / 2 + 2
    }

    /// The subresultants with `other` at `indices`, by evaluation and interpolation modulo primes.
    #[doc(hidden)]
    pub fn modular_subresultants(
        &self,
        other: &Self,
        variable: usize,
        indices: Range<usize>,
        context: &Context,
    ) -> Result<Vec<Self>> {
        let contents = [self, other].map(|f| f.in_variable(variable).leading_coefficient().content());
        let (bits, mut product) = (self.subresultant_bits(other, variable, indices.start), Integer::from(1));
        let is_needed = |field: &PrimeField| {
            let is_short = u64::from(product.significant_bits()) <= bits;
            product *= field.modulus();
            is_short
        };
        let keeps_degrees = |field: &PrimeField| contents.iter().all(|content| field.residue(content) != 0);
        let fields: Vec<_> = PrimeField::fourier_primes().filter(keeps_degrees).take_while(is_needed).collect();

        let image = |&field: &PrimeField| {
            let ring = self.ring().over(field);
            let [f, g] = [self, other].map(|f| f.map(&ring, |c| field.residue(c)));
            let mut cube = SubresultantCube::new(&f, &g, variable, context)?;
            indices.clone().map(|index| cube.subresultant(index)).collect::<Result<Vec<_>>>()
        };
        // Each subresultant has the terms that it has modulo any of the primes so far.
        let (mut supports, mut images) = (vec![Vec::new(); indices.len()], Vec::<Image>::new());
        for batch in fields.chunks(BATCH) {
            context.report("subresultants", images.len() as u64, Some(fields.len() as u64))?;
            for (&field, found) in batch.iter().zip(parallel::try_map(batch.iter(), image)?) {
                let mut residues = Vec::new();
                for (support, subresultant) in supports.iter_mut().zip(found) {
                    merge(support, subresultant, &mut residues, &mut images);
                }
                images.push(Image { field, residues });
            }
        }

        let lifting = Lifting::new(images, 1);
        let (remainders, mut start) = (lifting.remainders(), 0);
        let combined = |support: Vec<Monomial>| {
            context.proceed()?;
            let places = (start..start + support.len()).into_par_iter().with_min_len(TASK_SIZE);
            let values: Vec<_> = places.map(|place| remainders.combine_signed(&lifting.residues(place))).collect();
            start += support.len();
            Ok(self.ring().polynomial(support.into_iter().zip(values)))
        };
        supports.into_iter().map(combined).collect()
    }
}

/// Appends the coefficients of `f` at the decreasing monomials of `support` to `residues`. A monomial that `support`
/// lacks is added to it, and gets a zero in each of the `earlier` images.
fn merge(support: &mut Vec<Monomial>, f: Polynomial<PrimeField>, residues: &mut Vec<u32>, earlier: &mut [Image]) {
    let start = residues.len();
    for (monomial, residue) in f.into_terms() {
        while support.get(residues.len() - start).is_some_and(|known| *known > monomial) {
            residues.push(0);
        }
        if support.get(residues.len() - start) != Some(&monomial) {
            support.insert(residues.len() - start, monomial);
            earlier.iter_mut().for_each(|image| image.residues.insert(residues.len(), 0));
        }
        residues.push(residue);
    }
    residues.resize(start + support.len(), 0);
}
