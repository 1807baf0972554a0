//! The loop over primes: integers or fractions from their images modulo ever more primes.
//!
//! 1. A *round* brings further images.
//! 2. An *attempt* combines them by Chinese remaindering, and says whether the result is good.
//!
//! Rounds grow with the number of images, so all attempts together cost a fixed multiple of the last. Methods differ in
//! where the images come from, and in what makes a result good: a bound, a trial division, or agreement with another prime.
//!
//! Reference: von zur Gathen and Gerhard, *Modern Computer Algebra*, chapters 5 and 6.

use rug::Integer;
use zeroset_traits::Result;

use super::ChineseRemainder;
use crate::PrimeField;

/// A number looks complete when it is this many bits shorter than the modulus. Chance does that once in 2^7 times.
const SPARE_BITS: u32 = 8;

/// A list of numbers modulo one prime.
#[doc(hidden)]
#[derive(Clone, Debug, PartialEq)]
pub struct Image {
    pub field: PrimeField,
    pub residues: Vec<u32>,
}

/// Adds about so many images to a list, from which it may also remove unlucky ones. False if it gives up.
type Round<'a> = dyn FnMut(&mut Vec<Image>, usize) -> Result<bool> + 'a;

/// The images of one list of numbers modulo distinct primes.
#[doc(hidden)]
#[derive(Debug)]
pub struct Lifting {
    images: Vec<Image>,
    parts: usize,
}

impl Lifting {
    /// Starts from `images`. Each round asks for one more, and for another for each `parts` that there are.
    pub fn new(images: Vec<Image>, parts: usize) -> Self {
        Self { images, parts }
    }

    /// Alternates rounds and attempts until an attempt succeeds; false if a round gives up first.
    pub fn run(&mut self, round: &mut Round<'_>, attempt: &mut dyn FnMut(&Self) -> Result<bool>) -> Result<bool> {
        loop {
            let (quota, last) = (1 + self.images.len() / self.parts, self.images.last().map(|image| image.field));
            if !round(&mut self.images, quota)? {
                return Ok(false);
            }
            if self.images.last().is_some_and(|image| Some(image.field) != last) && attempt(self)? {
                return Ok(true);
            }
        }
    }

    /// The images so far.
    pub fn images(&self) -> &[Image] {
        &self.images
    }

    /// Removes the images and returns them.
    pub fn take_images(&mut self) -> Vec<Image> {
        std::mem::take(&mut self.images)
    }

    /// The Chinese remaindering for the primes so far.
    pub fn remainders(&self) -> ChineseRemainder {
        let fields: Vec<_> = self.images.iter().map(|image| image.field).collect();
        ChineseRemainder::new(&fields).expect("the primes are distinct")
    }

    /// The residues of the number at `index`.
    pub fn residues(&self, index: usize) -> Vec<u32> {
        self.images.iter().map(|image| image.residues[index]).collect()
    }

    /// The integers, if further primes would probably leave them as they are.
    pub(crate) fn stable_integers(&self, remainders: &ChineseRemainder) -> Option<Vec<Integer>> {
        let room = remainders.modulus().significant_bits() - SPARE_BITS;
        let integer =
            |index| Some(remainders.combine_signed(&self.residues(index))).filter(|c| c.significant_bits() < room);
        (0..self.images[0].residues.len()).map(integer).collect()
    }
}
