//! A bound on the rank of each matrix, from the Hilbert series of a complete intersection.
//!
//! Generic polynomials of degrees `d_i` in `n` variables leave as many standard monomials of each degree as the series
//! `Π (1 - t^d_i) / (1 - t)^n` says. Where other polynomials first depart from that series, they leave more. So as long as
//! a run has agreed with it, the surplus of standard monomials in the next degree bounds the number of new elements. A
//! matrix that reaches the bound is finished, and that is proved without looking at its other rows. Most square systems
//! agree with the series up to their last matrices.
//!
//! Reference: Fröberg, *An inequality for Hilbert series of graded algebras*, 1985, applied to the homogenised generators.

use zeroset_impls::{Monomial, parallel};

use super::packing::Overflow;
use super::skeleton::Skeleton;

/// The series is expanded term by term, and not beyond this degree.
const HIGHEST_DEGREE: u64 = 256;

/// The standard monomials of one degree that are listed for each column of the last matrix. Each costs about a tenth of
/// a column, and in a high dimension they soon outnumber the columns.
const MONOMIALS_PER_COLUMN: usize = 2;

/// So many are listed in any case, since the first matrices of a sparse system have few of them.
const FEW_MONOMIALS: usize = 1000;

/// The monomials that one task tests.
const TASK_MONOMIALS: usize = 1024;

/// A run in an order by degree, in which no degree has fallen and the series has held so far.
pub(super) struct RankBound {
    generator_degrees: Vec<u64>,
    degree: u64,
    /// The monomials of that degree that were standard when they were listed, packed; and the last variable of each.
    standard: Vec<u64>,
    last_variables: Vec<usize>,
}

impl RankBound {
    pub(super) fn new(skeleton: &Skeleton, generator_degrees: Vec<u64>) -> Self {
        Self { generator_degrees, degree: 0, standard: vec![0; skeleton.packing.words()], last_variables: vec![0] }
    }

    /// The most new elements of this `degree`, when all lower degrees are finished. `None` means that there is no bound
    /// from now on. The last matrix had so many `columns`.
    pub(super) fn at(&mut self, skeleton: &Skeleton, degree: u64, columns: usize) -> Option<usize> {
        // A run that starts again with wider exponents asks for an earlier degree.
        if degree <= self.degree || degree > HIGHEST_DEGREE {
            return None;
        }
        let series = self.series(skeleton.variables(), degree as usize);
        self.drop_reducible(skeleton);
        while self.degree < degree {
            let count = self.last_variables.len();
            if count as i64 != series[self.degree as usize] || count > FEW_MONOMIALS + MONOMIALS_PER_COLUMN * columns {
                return None;
            }
            self.raise(skeleton).ok()?;
            self.drop_reducible(skeleton);
        }
        usize::try_from((self.last_variables.len() as i64).wrapping_sub(series[degree as usize])).ok()
    }

    /// The coefficients up to `degree`. Those that are read are small, so it does not matter if others wrap around.
    fn series(&self, variables: usize, degree: usize) -> Vec<i64> {
        let mut series = vec![0i64; degree + 1];
        series[0] = 1;
        for own in self.generator_degrees.iter().filter(|&&own| own <= degree as u64).map(|&own| own as usize) {
            (own..=degree).rev().for_each(|k| series[k] = series[k].wrapping_sub(series[k - own]));
        }
        for _ in 0..variables {
            (1..=degree).for_each(|k| series[k] = series[k].wrapping_add(series[k - 1]));
        }
        series
    }

    /// Goes to the multiples of the next degree. Each is reached once, through its last variable.
    fn raise(&mut self, skeleton: &Skeleton) -> Result<(), Overflow> {
        let (packing, words, mut variables) = (&skeleton.packing, skeleton.packing.words(), Vec::new());
        (0..skeleton.variables())
            .try_for_each(|variable| packing.pack(&Monomial::power(variable, 1), &mut variables))?;
        let (lower, lasts) = (std::mem::take(&mut self.standard), std::mem::take(&mut self.last_variables));
        for (monomial, last) in lower.chunks_exact(words).zip(lasts) {
            for (variable, factor) in variables.chunks_exact(words).enumerate().skip(last) {
                self.standard.extend(monomial.iter().zip(factor).map(|(a, b)| a + b));
                self.last_variables.push(variable);
            }
        }
        self.degree += 1;
        self.standard.chunks_exact(words).try_for_each(|monomial| packing.check(monomial))
    }

    fn drop_reducible(&mut self, skeleton: &Skeleton) {
        let (words, count) = (skeleton.packing.words(), self.last_variables.len());
        let test = |monomials: &[u64]| {
            monomials.chunks_exact(words).map(|own| skeleton.reducer(own).is_none()).collect::<Vec<_>>()
        };
        let is_standard =
            parallel::map_if(count > TASK_MONOMIALS, self.standard.chunks(TASK_MONOMIALS * words), test).concat();
        let mut kept = 0;
        for place in (0..count).filter(|&place| is_standard[place]) {
            self.standard.copy_within(place * words..(place + 1) * words, kept * words);
            self.last_variables[kept] = self.last_variables[place];
            kept += 1;
        }
        self.standard.truncate(kept * words);
        self.last_variables.truncate(kept);
    }
}
