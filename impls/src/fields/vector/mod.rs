//! Vector kernels for row reduction and matrix products modulo primes of one word and of four.
//!
//! Each lane holds a sum of products as an integer, in limbs that leave room for carries. So the inner loop knows
//! nothing of the prime: only a finished sum is reduced, by the scalar code of its field.
//!
//! - `schemes` says how each instruction set cuts the operands into limbs and multiplies them.
//! - `sums` holds a vector of such sums, and adds multiples of rows to it.
//! - `linear` builds the hooks from that.
//!
//! The scalar code of `delayed` is the portable path. It also serves wherever lanes would stay empty.

#[cfg(target_arch = "x86_64")]
mod linear;
#[cfg(target_arch = "x86_64")]
mod schemes;
#[cfg(target_arch = "x86_64")]
mod sums;

use zeroset_traits::{MatrixView, MatrixViewMut, SparseVector, Substitution};

use super::delayed;
use super::residues::FixedWidth;
use crate::InstructionSet;
#[cfg(target_arch = "x86_64")]
use crate::simd::lanes::{Avx2, Ifma};

/// Defines the two hooks for the fields of `$words` words. A tile of `$ifma` or `$avx2` sums fills the registers.
macro_rules! hooks {
    ($module:ident, $words:literal, $ifma:literal, $avx2:literal) => {
        pub(super) mod $module {
            use super::*;

            #[cfg_attr(not(target_arch = "x86_64"), allow(unused_variables))]
            pub(in crate::fields) fn reduce_rows<F: FixedWidth>(
                field: &F,
                instructions: InstructionSet,
                plan: &Substitution,
                blocks: &[MatrixView<'_, F::Element>],
                inputs: &[SparseVector<F::Element>],
            ) -> Vec<F::Element> {
                #[cfg(target_arch = "x86_64")]
                if let Some(simd) = Ifma::detect().filter(|_| instructions >= InstructionSet::Avx512) {
                    return linear::reduce_rows::<F, _, $words, $ifma>(field, simd, plan, blocks, inputs);
                } else if let Some(simd) = Avx2::detect().filter(|_| instructions >= InstructionSet::Avx2) {
                    return linear::reduce_rows::<F, _, $words, $avx2>(field, simd, plan, blocks, inputs);
                }
                delayed::reduce_rows(field, plan, blocks, inputs)
            }

            #[cfg_attr(not(target_arch = "x86_64"), allow(unused_variables))]
            pub(in crate::fields) fn add_matrix_product<F: FixedWidth>(
                field: &F,
                instructions: InstructionSet,
                target: MatrixViewMut<'_, F::Element>,
                left: MatrixView<'_, F::Element>,
                right: MatrixView<'_, F::Element>,
            ) {
                #[cfg(target_arch = "x86_64")]
                if let Some(simd) = Ifma::detect().filter(|_| instructions >= InstructionSet::Avx512) {
                    return linear::add_matrix_product::<F, _, $words, $ifma>(field, simd, target, left, right);
                } else if let Some(simd) = Avx2::detect().filter(|_| instructions >= InstructionSet::Avx2) {
                    return linear::add_matrix_product::<F, _, $words, $avx2>(field, simd, target, left, right);
                }
                delayed::add_matrix_product(field, target, left, right);
            }
        }
    };
}

hooks!(one_word, 1, 8, 2);
hooks!(four_words, 4, 2, 1);
