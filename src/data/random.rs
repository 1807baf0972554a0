//! The one source of random choices.

use rand::SeedableRng;

/// A generator whose stream is the same on every platform.
pub(crate) type Generator = rand::rngs::Xoshiro256PlusPlus;

/// The generator of `seed`. Parallel tasks each take their own `stream`, so that results do not depend on timing.
pub(crate) fn generator(seed: u64, stream: u64) -> Generator {
    Generator::seed_from_u64(seed.wrapping_mul(0x9e37_79b9_7f4a_7c15).rotate_left(29) ^ stream)
}
