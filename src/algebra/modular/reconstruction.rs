//! Chinese remaindering and rational reconstruction of many numbers that share most of their denominators.

use std::sync::Arc;

use rayon::prelude::*;
use zeroset_impls::{ChineseRemainder, Integer, Integers, Rational, parallel};
use zeroset_traits::{Context, Result, Ring};

use super::Image;

/// A fraction is believed when the modulus exceeds its size by this many bits. Fresh primes then confirm it.
const MARGIN: u32 = 24;

/// The fewest numbers worth a task of their own.
const MIN_PART: usize = 512;

/// The most parts into which the numbers are cut, to be reconstructed in parallel.
const MOST_PARTS: usize = 16;

/// A fraction, not in lowest terms, whose denominator may be shared with its neighbours.
#[derive(Clone, Debug)]
pub(crate) struct Fraction {
    numerator: Integer,
    denominator: Arc<Integer>,
}

impl Fraction {
    pub(crate) fn into_rational(self) -> Rational {
        Rational::from((self.numerator, &*self.denominator))
    }

    /// The least positive `d` that makes integers of `fractions`, and those integers.
    pub(crate) fn clear_denominators(fractions: &[Self]) -> (Integer, Vec<Integer>) {
        let common = runs(fractions).fold(Integer::from(1), |common, run| common.lcm(&run[0].denominator));
        let mut integers = Vec::with_capacity(fractions.len());
        for run in runs(fractions) {
            let factor = Integer::from(common.div_exact_ref(&run[0].denominator));
            integers.extend(run.iter().map(|fraction| Integer::from(&fraction.numerator * &factor)));
        }
        let mut content = common.clone();
        for integer in &integers {
            if content != 1 && !integer.is_divisible(&content) {
                content.gcd_mut(integer);
            }
        }
        if content != 1 {
            integers.iter_mut().for_each(|integer| integer.div_exact_mut(&content));
        }
        (common.div_exact(&content), integers)
    }
}

/// The groups of neighbours that share a denominator.
fn runs(fractions: &[Fraction]) -> impl Iterator<Item = &[Fraction]> {
    fractions.chunk_by(|a, b| Arc::ptr_eq(&a.denominator, &b.denominator))
}

/// Consecutive numbers, of which the first few are found.
struct Part {
    start: usize,
    length: usize,
    found: Vec<Fraction>,
}

/// The numbers found so far.
///
/// Each number is first multiplied by the denominator of the one before. What is left of its own denominator is small,
/// so the modulus need only exceed the numerator: about half of what a lone fraction needs.
pub(super) struct Reconstruction {
    parts: Vec<Part>,
}

impl Reconstruction {
    pub(super) fn new(length: usize) -> Self {
        let size = length.div_ceil(MOST_PARTS).max(MIN_PART);
        let part = |start| Part { start, length: size.min(length - start), found: Vec::new() };
        Self { parts: (0..length).step_by(size).map(part).collect() }
    }

    /// Finds what `images` determine, and tells whether that is everything.
    pub(super) fn advance(&mut self, images: &[Image], context: &Context) -> Result<bool> {
        let remainders = ChineseRemainder::new(&images.iter().map(|image| image.field).collect::<Vec<_>>())?;
        let (mut denominator, mut rest) = (Arc::new(Integer::from(1)), &mut self.parts[..]);
        while let Some((part, later)) = rest.split_first_mut() {
            let was_open = part.is_open();
            part.advance(images, &remainders, &denominator, context)?;
            if part.is_open() {
                return Ok(false);
            }
            denominator = part.found[part.length - 1].denominator.clone();
            // Parts need about as many primes as each other, so the later ones are tried once one has succeeded.
            if was_open && later.len() > 1 {
                parallel::try_map(&mut *later, |part| part.advance(images, &remainders, &denominator, context))?;
            }
            rest = later;
        }
        Ok(true)
    }

    pub(super) fn agrees_with(&self, Image { field, residues }: &Image) -> bool {
        let agrees = |part: &Part| {
            let mut expected = residues[part.start..].iter();
            runs(&part.found).all(|run| {
                let denominator = field.residue(&run[0].denominator);
                run.iter()
                    .zip(&mut expected)
                    .all(|(found, c)| field.residue(&found.numerator) == field.mul(c, &denominator))
            })
        };
        if self.parts.len() > 1 { self.parts.par_iter().all(agrees) } else { self.parts.iter().all(agrees) }
    }

    pub(super) fn into_fractions(self) -> Vec<Fraction> {
        self.parts.into_iter().flat_map(|part| part.found).collect()
    }
}

impl Part {
    fn is_open(&self) -> bool {
        self.found.len() < self.length
    }

    /// Finds numbers until one needs more primes. `guess` is the denominator of the number before this part.
    fn advance(
        &mut self,
        images: &[Image],
        remainders: &ChineseRemainder,
        guess: &Arc<Integer>,
        context: &Context,
    ) -> Result<()> {
        let modulus = remainders.modulus();
        let mut denominator = self.found.last().map_or(guess, |last| &last.denominator).clone();
        let (mut factors, mut scaled) = (None, Vec::with_capacity(images.len()));
        while self.is_open() {
            context.proceed()?;
            let column = || images.iter().map(|image| image.residues[self.start + self.found.len()]);
            let multipliers = factors.get_or_insert_with(|| remainders.residues(&denominator));
            scaled.clear();
            scaled.extend(
                column().zip(images).zip(&*multipliers).map(|((c, image), factor)| image.field.mul(&c, factor)),
            );
            let mut numerator = remainders.combine_signed(&scaled);
            if numerator.significant_bits() + MARGIN >= modulus.significant_bits() {
                let rest = Integers::reconstruct_rational(&numerator, modulus, MARGIN).map(Rational::into_numer_denom);
                let alone = || {
                    let residue = (*denominator != 1).then(|| remainders.combine(&column().collect::<Vec<_>>()))?;
                    Integers::reconstruct_rational(&residue, modulus, MARGIN).map(Rational::into_numer_denom)
                };
                let Some(fraction) = rest.map(|(top, bottom)| (top, bottom * &*denominator)).or_else(alone) else {
                    break;
                };
                (numerator, denominator, factors) = (fraction.0, Arc::new(fraction.1), None);
            }
            self.found.push(Fraction { numerator, denominator: denominator.clone() });
        }
        Ok(())
    }
}
