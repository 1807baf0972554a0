//! Van Hoeij's recombination. For a true factor `g`, the coefficients of `f · g' / g` are small, and they are the sums
//! of those of its modular factors. So the 0-1 vectors of the true factors are short in a lattice.

use rug::{Complete, Integer};
use zeroset_traits::{Context, DensePoly, Poly, Result};

use super::lattice::keep_short;
use crate::IntegersModulo;
use crate::{Integers, Univariate};

type Lifted = Univariate<IntegersModulo>;

pub(super) struct Knapsack<'a> {
    f: &'a Univariate<Integers>,
    lifted: &'a [Lifted],
    /// `f · g' / g` for each modular factor.
    derivatives: Vec<Lifted>,
    /// Rows that span every true vector: `weight` times a combination of factors, then one entry for each coefficient fed.
    basis: Vec<Vec<Integer>>,
    /// The bound on each entry of a true vector.
    weight: usize,
    /// The most bits that one coefficient feeds.
    portion: u32,
    /// The coefficients that have been looked at.
    tried: usize,
    /// The size of the last partition given out.
    groups: usize,
}

impl<'a> Knapsack<'a> {
    pub(super) fn new(f: &'a Univariate<Integers>, lifted: &'a [Lifted], round: u32) -> Result<Self> {
        let (count, image) = (lifted.len(), lifted[0].ring().image(f));
        let derivatives = lifted.iter().map(|g| Ok(image.div_rem(g)?.0 * g.derivative())).collect::<Result<_>>()?;
        let weight = count / 2 + 2;
        let basis =
            (0..count).map(|i| (0..count).map(|j| Integer::from(if i == j { weight } else { 0 })).collect()).collect();
        Ok(Self {
            f,
            lifted,
            derivatives,
            basis,
            weight,
            portion: (2 * count as u32 + 40) << round,
            tried: 0,
            groups: usize::MAX,
        })
    }

    /// Feeds coefficients, the outermost first, until the lattice suggests a coarser partition.
    pub(super) fn next_partition(&mut self, context: &Context) -> Result<Option<Vec<Vec<Lifted>>>> {
        let degree = self.f.coefficients().len() - 1;
        while self.tried < degree {
            let exponent = if self.tried.is_multiple_of(2) { degree - 1 - self.tried / 2 } else { self.tried / 2 };
            self.tried += 1;
            if !self.feed(exponent) {
                continue;
            }
            let bound = Integer::from(self.weight).square() * self.basis[0].len();
            keep_short(&mut self.basis, &bound, context)?;
            let column = |index: usize| self.basis.iter().map(|row| &row[index]).collect::<Vec<_>>();
            let groups = crate::grouped((0..self.lifted.len()).map(column).zip(self.lifted.iter().cloned()).collect());
            if groups.len() <= self.basis.len() && groups.len() < self.groups {
                self.groups = groups.len();
                return Ok(Some(groups.into_iter().map(|group| group.1).collect()));
            }
        }
        Ok(None)
    }

    /// Adds the leading bits of a coefficient as a column, unless they tell nothing.
    fn feed(&mut self, exponent: usize) -> bool {
        let modulus = self.lifted[0].ring().modulus();
        let spare = (modulus.significant_bits() - 1).saturating_sub(coefficient_bits(self.f.coefficients(), exponent));
        let scale = (Integer::ONE << spare.min(self.portion)).complete();
        // In these units a true sum is at most 1, and each factor adds a rounding error of at most 1/2.
        let scaled = |f: &Lifted| (f.coefficient(exponent) * &scale).div_rem_round(modulus.clone()).0;
        let values: Vec<_> = self.derivatives.iter().map(scaled).collect();
        let entry = |row: &Vec<Integer>| {
            (Integer::dot(row.iter().zip(&values)).complete() / self.weight).div_rem_round(scale.clone()).1
        };
        let column: Vec<_> = self.basis.iter().map(entry).collect();
        if column.iter().all(|entry| *entry.as_abs() < 64 * self.weight * self.weight) {
            return false;
        }
        let mut wrap = vec![Integer::new(); self.basis[0].len()];
        wrap.push(scale);
        self.basis.iter_mut().zip(column).for_each(|(row, entry)| row.push(entry));
        self.basis.insert(0, wrap);
        true
    }
}

/// A bound in bits on the coefficient of `x^exponent` in `f · g' / g`, for every factor `g`.
///
/// That sums up to `n` terms `Σ_{i > exponent} f[i] · α^(i - exponent - 1)` at roots `α`, and each is also minus the
/// sum over the other `i`. For any radius, the first form bounds the roots inside and the second those outside.
fn coefficient_bits(f: &[Integer], exponent: usize) -> u32 {
    let bits = |log_radius: f64| {
        let terms = f.iter().enumerate().filter(|(_, c)| !c.is_zero());
        terms
            .map(|(i, c)| f64::from(c.significant_bits()) + log_radius * (i as f64 - exponent as f64 - 1.0))
            .fold(0.0, f64::max)
    };
    let (mut best, mut step) = (0.0, bits(0.0));
    while step * f.len() as f64 > 1.0 {
        best =
            [best, best - step, best + step].into_iter().min_by(|a, b| bits(*a).total_cmp(&bits(*b))).unwrap_or(best);
        step *= 0.6;
    }
    bits(best) as u32 + 2 * f.len().ilog2() + 4
}
