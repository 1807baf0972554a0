//! Van der Hoeven's truncated transform: only the leaves that a product needs are visited.

use std::rc::Rc;

use zeroset_traits::Ring;

use super::LEAF;
use super::buffer::Buffer;
use super::kernels::{Butterflies, Fold, LeafProducts, Operation, Unfold};
use super::roots::{Roots, Twiddle};
use crate::PrimeField;

/// The words of a block that is transformed level by level, inside the first cache.
const CACHED: usize = 4096;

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

    /// A product of spectra, divided by 2^32.
    pub(super) fn multiply(&self, target: &mut [u32], operation: Operation<'_>) {
        self.field.instructions.run(LeafProducts { roots: &self.roots, target, operation });
    }

    /// Turns a spectrum into `length` coefficients, each multiplied by the number of leaves of the buffer.
    pub(super) fn coefficients(&self, mut spectrum: Buffer, length: usize) -> Buffer {
        spectrum[length..].fill(0);
        self.inverse(&mut spectrum, 0, length);
        spectrum
    }

    /// A polynomial shorter than half a node is its own remainder in both halves.
    fn load(&self, coefficients: &[u32], block: &mut [u32], node: usize, length: usize) {
        let half = block.len() / 2;
        if coefficients.len() > half || half < 8 * LEAF {
            let (filled, rest) = block.split_at_mut(coefficients.len());
            filled.copy_from_slice(coefficients);
            rest.fill(0);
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
            self.fold::<false>(low, high, self.roots.forward[node]);
            self.forward(low, 2 * node, length);
        } else {
            self.butterflies::<true>(block, node, 1);
            self.complete::<true>(&mut block[..half], 2 * node);
            self.forward(&mut block[half..], 2 * node + 1, length - half);
        }
    }

    /// Takes `length` words of the transform followed by the later coefficients, and leaves the earlier coefficients.
    /// Coefficients are multiplied by the number of leaves of the block.
    fn inverse(&self, block: &mut [u32], node: usize, length: usize) {
        if length == block.len() {
            return self.complete::<false>(block, node);
        }
        let (root, half) = (self.roots.forward[node], block.len() / 2);
        let (low, high) = block.split_at_mut(half);
        if length <= half {
            self.field.scale(&mut low[..length], &2);
            self.fold::<false>(&mut low[length..], &mut high[length..], root);
            self.inverse(low, 2 * node, length);
            self.fold::<false>(&mut low[..length], high, root.negated(self.field.modulus));
        } else {
            let rest = length - half;
            self.complete::<false>(low, 2 * node);
            self.fold::<true>(&mut low[rest..], &mut high[rest..], root.negated(self.field.modulus));
            self.inverse(high, 2 * node + 1, rest);
            self.field.instructions.run(Unfold { roots: &self.roots, low: &mut low[..rest], high, node });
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

    fn fold<const CROSS: bool>(&self, low: &mut [u32], high: &mut [u32], factor: Twiddle) {
        self.field.instructions.run(Fold::<CROSS> { modulus: self.field.modulus, low, high, factor });
    }
}
