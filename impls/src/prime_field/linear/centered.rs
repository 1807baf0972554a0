//! Sums of products of *centered* residues, which lie between `-p/2` and `p/2`.
//!
//! Their products are a quarter as large as those of plain residues, so a lane takes four times as many before it has to
//! be reduced. That pays in a matrix product, which copies both factors anyway. The left factor also gets a factor 2^32,
//! which Montgomery's reduction takes out again.

use super::accumulator::Factor;
use crate::PrimeField;
use crate::prime_field::montgomery::Montgomery;
use crate::simd::{Simd, Wide};

/// The high word of a sum stays below the second of these. It begins at the first, the multiple of p in the middle.
fn start_and_end(modulus: u32) -> [u64; 2] {
    let (p, end) = (u64::from(modulus), (4 * u64::from(modulus)).min(1 << 32));
    [(end + p) / (2 * p) * p, end]
}

/// The most products in a sum: 8 for a prime near 2^31, and over 30 for one near 2^30.
pub(super) fn budget(modulus: u32) -> usize {
    let [start, end] = start_and_end(modulus);
    (((start.min(end - start) << 32) - 1) / u64::from(modulus / 2).pow(2)).min(1 << 20) as usize
}

/// The arithmetic of such sums.
#[derive(Clone, Copy)]
pub(super) struct Centered<S: Simd> {
    pub(super) simd: S,
    modulus: u32,
    start: u64,
    scale: Factor<S>,
    montgomery: Montgomery<S>,
}

impl<S: Simd> Centered<S> {
    #[inline(always)]
    pub(super) fn new(simd: S, field: &PrimeField) -> Self {
        Self {
            simd,
            modulus: field.modulus,
            start: start_and_end(field.modulus)[0] << 32,
            scale: Factor::new(simd, field, if field.modulus == 2 { 1 } else { field.reduce(1 << 32) }),
            montgomery: Montgomery::new(simd, field.modulus),
        }
    }

    /// `residues` as words with a sign, for the right factor.
    #[inline(always)]
    pub(super) fn right(&self, residues: S::Vector) -> S::Vector {
        let (simd, half) = (self.simd, self.simd.splat((self.modulus - 1) / 2));
        simd.sub(self.scale.add(residues, half), half)
    }

    /// The same for the left factor.
    #[inline(always)]
    pub(super) fn left(&self, residues: S::Vector) -> S::Vector {
        self.right(self.scale.times(residues))
    }

    /// `Σ_k left[k][r] · right[k]` for each row `r`, in registers. There are at most [`budget`] terms.
    #[inline(always)]
    pub(super) fn tile<const HEIGHT: usize, const WIDTH: usize>(
        &self,
        left: &[[u32; HEIGHT]],
        right: &[[Wide<S>; WIDTH]],
    ) -> [[Wide<S>; WIDTH]; HEIGHT] {
        let simd = self.simd;
        let mut tile = [[[simd.splat_wide(self.start); 2]; WIDTH]; HEIGHT];
        for (scalars, vectors) in left.iter().zip(right) {
            for (row, sums) in tile.iter_mut().enumerate() {
                let scalar = simd.splat_one_of(scalars, row);
                for column in 0..WIDTH {
                    let (sum, product) = (sums[column], simd.mul_wide_signed([scalar; 2], vectors[column]));
                    sums[column] = [simd.add_wide(sum[0], product[0]), simd.add_wide(sum[1], product[1])];
                }
            }
        }
        tile
    }

    /// The `residues` plus those of a `sum` from a [tile](Self::tile).
    #[inline(always)]
    pub(super) fn add(&self, residues: S::Vector, sum: Wide<S>) -> S::Vector {
        let (simd, modulus) = (self.simd, self.simd.splat(self.modulus));
        let [high, excess] = self.montgomery.split(sum);
        let high = simd.reduce_once(simd.reduce_once(high, simd.splat(2 * self.modulus)), modulus);
        self.scale.add(high, simd.sub_modulo(residues, excess, modulus))
    }
}
