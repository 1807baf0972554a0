//! The floating-point environment that proofs in doubles rely on.

use std::marker::PhantomData;

/// While it lives, this thread rounds to nearest, keeps subnormal numbers and traps no exception. When it is dropped,
/// the thread gets back the modes that it had.
///
/// Error bounds in doubles hold only in that environment, and a host may have left it: a library that was built with
/// fast-math turns on flush-to-zero when it is loaded. The solvers set it themselves. Code that computes with double
/// intervals directly, in such a host, makes one of these first.
///
/// It has an effect on x86-64 and AArch64, and costs two reads of a register where the modes are the standard ones.
///
/// ```
/// let _floats = zeroset_traits::FloatEnvironment::standard();
/// assert!(std::hint::black_box(f64::MIN_POSITIVE) / 2.0 > 0.0);
/// ```
#[derive(Debug)]
#[must_use = "the environment lasts only as long as this value"]
pub struct FloatEnvironment {
    previous: register::Word,
    /// The modes belong to one thread.
    thread: PhantomData<*const ()>,
}

impl FloatEnvironment {
    /// Sets the default modes of IEEE 754.
    #[inline]
    pub fn standard() -> Self {
        Self { previous: replace_modes(register::STANDARD), thread: PhantomData }
    }
}

impl Drop for FloatEnvironment {
    #[inline]
    fn drop(&mut self) {
        replace_modes(self.previous);
    }
}

/// Writes `word` unless the register has its modes already, since a write stalls the processor. Returns the old word.
#[inline]
fn replace_modes(word: register::Word) -> register::Word {
    let previous = register::read();
    if (previous ^ word) & register::MODES != 0 {
        register::write(word);
    }
    previous
}

/// MXCSR. Doubles do not pass through the x87 unit.
#[cfg(target_arch = "x86_64")]
#[allow(unsafe_code)]
mod register {
    use std::arch::asm;

    pub type Word = u32;
    /// Denormals-are-zero, the masks of the exceptions, the rounding mode and flush-to-zero.
    pub const MODES: Word = 0xffc0;
    pub const STANDARD: Word = 0x1f80;

    #[inline]
    pub fn read() -> Word {
        let mut word = 0;
        // SAFETY: the instruction writes four bytes, to `word`.
        unsafe { asm!("stmxcsr [{}]", in(reg) &raw mut word, options(nostack, preserves_flags)) };
        word
    }

    #[inline]
    pub fn write(word: Word) {
        // SAFETY: the word is the one that Rust assumes, or one that the host had set. So it has no reserved bit.
        unsafe { asm!("ldmxcsr [{}]", in(reg) &raw const word, options(nostack)) };
    }
}

/// FPCR.
#[cfg(target_arch = "aarch64")]
#[allow(unsafe_code)]
mod register {
    use std::arch::asm;

    pub type Word = u64;
    /// Every bit is a mode: the flags are in another register.
    pub const MODES: Word = Word::MAX;
    pub const STANDARD: Word = 0;

    #[inline]
    pub fn read() -> Word {
        let word;
        // SAFETY: reading this register is always allowed, and has no effect.
        unsafe { asm!("mrs {}, fpcr", out(reg) word, options(nostack, preserves_flags)) };
        word
    }

    #[inline]
    pub fn write(word: Word) {
        // SAFETY: the word is the one that Rust assumes, or one that the host had set.
        unsafe { asm!("msr fpcr, {}", in(reg) word, options(nostack, preserves_flags)) };
    }
}

#[cfg(not(any(target_arch = "x86_64", target_arch = "aarch64")))]
mod register {
    pub type Word = u32;
    pub const MODES: Word = 1;
    pub const STANDARD: Word = 0;

    pub fn read() -> Word {
        STANDARD
    }

    pub fn write(_: Word) {}
}

#[cfg(all(test, any(target_arch = "x86_64", target_arch = "aarch64")))]
mod tests {
    use std::hint::black_box;

    use super::*;

    /// Flush-to-zero, and rounding upwards.
    const FAST_MATH: register::Word = if cfg!(target_arch = "x86_64") { 0xdfc0 } else { 0x0140_0000 };

    #[inline(never)]
    fn is_standard() -> [bool; 2] {
        [(black_box(f64::MIN_POSITIVE) / 2.0).to_bits() != 0, black_box(1.0) + 1e-30 == 1.0]
    }

    #[test]
    fn the_standard_modes_hold_inside_and_those_of_the_host_after() {
        let _test = FloatEnvironment::standard();
        register::write(FAST_MATH);
        assert_eq!(is_standard(), [false; 2]);
        {
            let _outer = FloatEnvironment::standard();
            drop(FloatEnvironment::standard());
            assert_eq!(is_standard(), [true; 2]);
        }
        assert_eq!(register::read() & register::MODES, FAST_MATH);
    }
}
