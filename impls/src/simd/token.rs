//! The macros from which each instruction set is defined.

#[cfg(target_arch = "aarch64")]
pub(crate) use std::arch::is_aarch64_feature_detected as has_feature;
#[cfg(target_arch = "x86_64")]
pub(crate) use std::arch::is_x86_feature_detected as has_feature;

/// Defines a token of the instruction set `$set`: a value that exists only where the processor has the features.
macro_rules! token {
    ($name:ident, $set:ident, $($feature:tt),+) => {
        #[derive(Clone, Copy)]
        pub(crate) struct $name(());

        impl $name {
            /// The token, if the processor has the features and they are within `cap`.
            #[inline]
            pub(crate) fn detect(cap: $crate::InstructionSet) -> Option<Self> {
                let is_allowed = cap >= $crate::InstructionSet::$set;
                (is_allowed $(&& $crate::simd::token::has_feature!($feature))+).then_some(Self(()))
            }

            /// Runs `work` compiled with the features.
            #[inline(always)]
            pub(crate) fn enable<T>(self, work: impl FnOnce() -> T) -> T {
                $(#[target_feature(enable = $feature)])+
                fn enabled<T>(work: impl FnOnce() -> T) -> T {
                    work()
                }
                // SAFETY: `self` proves that the processor has the features.
                unsafe { enabled(work) }
            }
        }
    };
}

/// Defines methods of a token that touch registers only.
macro_rules! operations {
    ($($(#[$doc:meta])* $visibility:vis fn $name:ident($($argument:ident: $type:ty),*) -> $output:ty = $body:expr;)+) => {$(
        $(#[$doc])*
        #[inline(always)]
        $visibility fn $name(self, $($argument: $type),*) -> $output {
            // SAFETY: `self` proves that the processor has the instructions, and they touch no memory.
            unsafe { $body }
        }
    )+};
}

/// Defines `load` and `store` for vectors of `$count` numbers of the type `$word`.
macro_rules! memory {
    ($word:ty, $count:expr) => {
        #[inline(always)]
        fn load(self, words: &[$word]) -> Self::Vector {
            const { assert!(size_of::<Self::Vector>() == size_of::<[$word; $count]>()) };
            // SAFETY: the slice spans a vector, and any bits are one.
            unsafe { words[..$count].as_ptr().cast::<Self::Vector>().read_unaligned() }
        }

        #[inline(always)]
        fn store(self, words: &mut [$word], vector: Self::Vector) {
            // SAFETY: the slice spans a vector, which has no padding.
            unsafe { words[..$count].as_mut_ptr().cast::<Self::Vector>().write_unaligned(vector) }
        }
    };
}

/// Applies an instruction to the first registers of some pairs, and to their second ones.
#[cfg(target_arch = "aarch64")]
macro_rules! both {
    ($instruction:path, $($pair:expr),+) => {
        [$instruction($($pair[0]),+), $instruction($($pair[1]),+)]
    };
}

#[cfg(target_arch = "aarch64")]
pub(crate) use both;
pub(super) use {memory, operations, token};
