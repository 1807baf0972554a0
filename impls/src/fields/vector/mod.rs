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

#[cfg(any(target_arch = "x86_64", target_arch = "aarch64"))]
mod linear;
#[cfg(any(target_arch = "x86_64", target_arch = "aarch64"))]
mod schemes;
#[cfg(any(target_arch = "x86_64", target_arch = "aarch64"))]
mod sums;

use zeroset_traits::{MatrixView, MatrixViewMut, SparseVector, Substitution};

use super::delayed;
use super::residues::FixedWidth;
use crate::InstructionSet;

/// Defines the two hooks for the fields of `$words` words. They take the first `$token` that is present, whose
/// registers a tile of `$tile` sums fills.
macro_rules! hooks {
    ($module:ident, $words:literal; $($architecture:literal: $token:ident, $tile:literal;)+) => {
        #[cfg_attr(not(any($(target_arch = $architecture),+)), allow(unused_variables))]
        pub(super) mod $module {
            use super::*;

            pub(in crate::fields) fn reduce_rows<F: FixedWidth>(
                field: &F,
                instructions: InstructionSet,
                plan: &Substitution,
                blocks: &[MatrixView<'_, F::Element>],
                inputs: &[SparseVector<F::Element>],
            ) -> Vec<F::Element> {
                $(
                    #[cfg(target_arch = $architecture)]
                    if let Some(simd) = crate::simd::lanes::$token::detect(instructions) {
                        return linear::reduce_rows::<F, _, $words, $tile>(field, simd, plan, blocks, inputs);
                    }
                )+
                delayed::reduce_rows(field, plan, blocks, inputs)
            }

            pub(in crate::fields) fn add_matrix_product<F: FixedWidth>(
                field: &F,
                instructions: InstructionSet,
                target: MatrixViewMut<'_, F::Element>,
                left: MatrixView<'_, F::Element>,
                right: MatrixView<'_, F::Element>,
            ) {
                $(
                    #[cfg(target_arch = $architecture)]
                    if let Some(simd) = crate::simd::lanes::$token::detect(instructions) {
                        return linear::add_matrix_product::<F, _, $words, $tile>(field, simd, target, left, right);
                    }
                )+
                delayed::add_matrix_product(field, target, left, right);
            }
        }
    };
}

hooks!(one_word, 1; "x86_64": Ifma, 8; "x86_64": Avx2, 2; "aarch64": Neon, 3;);
// NEON would save a seventh of the instructions at most here, and need more multiplications than the scalar code.
hooks!(four_words, 4; "x86_64": Ifma, 2; "x86_64": Avx2, 1;);
