//! Van der Hoeven's truncated transform: only the leaves that a product needs are visited.

use std::ops::{Deref, DerefMut};
use std::rc::Rc;

use zeroset_traits::Ring;

use super::LEAF;
use super::kernels::{Butterflies, Combine, LeafProducts};
use super::roots::Roots;
use crate::PrimeField;

/// The words of a block that is transformed level by level, inside the first cache.
const CACHED: usize = 4096;

/// Zeroed words that start on a cache line.
pub(super) struct Buffer {
    words: Vec<u32>,
    start: usize,
}

impl Buffer {
    fn new(length: usize) -> Self {
        let mut words = vec![0; length + LEAF];
        let start = words.as_ptr().align_offset(4 * LEAF).min(LEAF);
        words.truncate(start + length);
        Self { words, start }
    }
}

impl Deref for Buffer {
    type Target = [u32];

    fn deref(&self) -> &[u32] {
        &self.words[self.start..]
    }
}

impl DerefMut for Buffer {
    fn deref_mut(&mut self) -> &mut [u32] {
        &mut self.words[self.start..]
    }
}

/// Transforms modulo one Fourier prime. A `length` counts the words that are wanted, in whole leaves.
pub(super) struct Transform {
    field: PrimeField,
    roots: Rc<Roots>,
}

impl Transform {
    pub(super) fn new(field: PrimeField, length: usize) -> Self {
        Self { roots: Roots::shared(&field, length.next_power_of_two() / LEAF), field }
    }

    /// The first `length` words of the transform of at most that many words below `4p`.
    pub(super) fn spectrum(&self, coefficients: &[u32], length: usize) -> Buffer {
        let mut spectrum = Buffer::new(length.next_power_of_two());
        self.load(coefficients, &mut spectrum, 0, length);
        spectrum
    }

    /// The `length` coefficients of a sum of products, each multiplied by `next_power_of_two(length) / LEAF / 2^32`.
    pub(super) fn sum_of_products<'a>(
        &self,
        pairs: impl Iterator<Item = (&'a Buffer, &'a Buffer)>,
        length: usize,
    ) -> Buffer {
        let mut sum = Buffer::new(length.next_power_of_two());
        for (a, b) in pairs {
            self.field.instructions.run(LeafProducts { roots: &self.roots, target: &mut sum[..length], a, b });
        }
        self.inverse(&mut sum, 0, length);
        sum
    }

    /// A polynomial shorter than half a node is its own remainder in both halves.
    fn load(&self, coefficients: &[u32], block: &mut [u32], node: usize, length: usize) {
        let half = block.len() / 2;
        if coefficients.len() > half || half < 8 * LEAF {
            block[..coefficients.len()].copy_from_slice(coefficients);
            return self.forward(block, node, length);
        }
        let (low, high) = block.split_at_mut(half);
        self.load(coefficients, low, 2 * node, length.min(half));
        if length > half {
            self.load(coefficients, high, 2 * node + 1, length - half);
        }
    }

    fn forward(&self, block: &mut [u32], node: usize, length: usize) {
        let half = block.len() / 2;
        if length == block.len() {
            self.complete::<true>(block, node);
        } else if length <= half {
            let (low, high) = block.split_at_mut(half);
            self.combine(low, high, [1, self.roots.forward[node].value]);
            self.forward(low, 2 * node, length);
        } else {
            self.butterflies::<true>(block, node, 1);
            self.complete::<true>(&mut block[..half], 2 * node);
            self.forward(&mut block[half..], 2 * node + 1, length - half);
        }
    }

    /// Takes `length` words of the transform followed by the later coefficients, and leaves all coefficients.
    /// Coefficients are multiplied by the number of leaves of the block.
    fn inverse(&self, block: &mut [u32], node: usize, length: usize) {
        if length == block.len() {
            return self.complete::<false>(block, node);
        }
        let (field, root, half) = (&self.field, self.roots.forward[node].value, block.len() / 2);
        let (low, high) = block.split_at_mut(half);
        if length <= half {
            let one_half = field.modulus.div_ceil(2);
            self.combine(&mut low[length..], &high[length..], [one_half, field.mul(&root, &one_half)]);
            self.inverse(low, 2 * node, length);
            self.combine(low, high, [2, field.neg(&root)]);
        } else {
            self.complete::<false>(low, 2 * node);
            self.combine(&mut high[length - half..], &low[length - half..], [field.neg(&root), 1]);
            self.inverse(high, 2 * node + 1, length - half);
            self.butterflies::<false>(block, node, 1);
        }
    }

    fn complete<const FORWARD: bool>(&self, block: &mut [u32], node: usize) {
        if block.len() <= CACHED {
            return self.butterflies::<FORWARD>(block, node, (block.len() / LEAF).ilog2());
        }
        if FORWARD {
            self.butterflies::<true>(block, node, 2);
        }
        for (quarter, node) in block.chunks_mut(block.len() / 4).zip(4 * node..) {
            self.complete::<FORWARD>(quarter, node);
        }
        if !FORWARD {
            self.butterflies::<false>(block, node, 2);
        }
    }

    fn butterflies<const FORWARD: bool>(&self, block: &mut [u32], node: usize, levels: u32) {
        self.field.instructions.run(Butterflies::<FORWARD> { roots: &self.roots, block, node, levels });
    }

    fn combine(&self, target: &mut [u32], source: &[u32], factors: [u32; 2]) {
        self.field.instructions.run(Combine { modulus: self.field.modulus, target, source, factors });
    }
}
