//! Finds the divisors of a monomial among many, from their divisor masks.
//!
//! For each byte of a mask and each value of that byte, a table has the set of the masks that fit into it, as bits. So
//! eight intersections test hundreds of masks at once, without a branch.

/// The words of a set, which fill one cache line.
const WORDS: usize = 8;

/// So few masks are tested one by one, since their table would take longer to build.
const FEW: usize = 48;

#[derive(Clone, Copy, Debug)]
#[repr(align(64))]
struct Set([u64; WORDS]);

/// An index of a list of masks.
#[derive(Clone, Debug)]
pub(super) struct Divisors {
    /// For each `64 · WORDS` masks, a set for each byte and each of its values.
    tables: Vec<[[Set; 256]; 8]>,
}

impl Divisors {
    /// `None` if an index would not pay.
    pub(super) fn new(masks: &[u64]) -> Option<Self> {
        if masks.len() <= FEW {
            return None;
        }
        let mut tables = vec![[[Set([0; WORDS]); 256]; 8]; masks.len().div_ceil(64 * WORDS)];
        for (table, masks) in tables.iter_mut().zip(masks.chunks(64 * WORDS)) {
            for (byte, sets) in table.iter_mut().enumerate() {
                for (place, mask) in masks.iter().enumerate() {
                    sets[usize::from(mask.to_le_bytes()[byte])].0[place / 64] |= 1 << (place % 64);
                }
                // Each value inherits from those that lack one of its bits.
                for bit in (0..8).map(|shift| 1 << shift) {
                    for value in (0..256).filter(|value| value & bit != 0) {
                        let smaller = sets[value ^ bit].0;
                        sets[value].0.iter_mut().zip(smaller).for_each(|(word, more)| *word |= more);
                    }
                }
            }
        }
        Some(Self { tables })
    }

    /// The first place whose mask has no bit outside `mask`, and that passes the exact test `divides`.
    #[inline]
    pub(super) fn first(&self, mask: u64, divides: impl Fn(usize) -> bool) -> Option<usize> {
        for (table, first) in self.tables.iter().zip((0..).step_by(64 * WORDS)) {
            let mut fitting = [!0; WORDS];
            for (sets, value) in table.iter().zip(mask.to_le_bytes()) {
                fitting.iter_mut().zip(sets[usize::from(value)].0).for_each(|(word, fit)| *word &= fit);
            }
            let mut nonzero = (0..WORDS).fold(0u32, |set, word| set | u32::from(fitting[word] != 0) << word);
            while nonzero != 0 {
                let word = nonzero.trailing_zeros() as usize;
                let place = first + 64 * word + fitting[word].trailing_zeros() as usize;
                if divides(place) {
                    return Some(place);
                }
                fitting[word] &= fitting[word] - 1;
                nonzero ^= u32::from(fitting[word] == 0) << word;
            }
        }
        None
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    proptest! {
        #![proptest_config(ProptestConfig { rng_seed: prop::test_runner::RngSeed::Fixed(1), ..Default::default() })]

        #[test]
        fn the_index_finds_what_a_scan_finds(masks in prop::collection::vec(1..4096u64, FEW + 1..1200), mask in 0..4096u64, turn in 0..64u32) {
            let (masks, mask) = (masks.iter().map(|own| own.rotate_left(turn)).collect::<Vec<_>>(), mask.rotate_left(turn));
            let divides = |place: usize| !place.is_multiple_of(3);
            let expected = (0..masks.len()).find(|&place| masks[place] & !mask == 0 && divides(place));
            prop_assert_eq!(Divisors::new(&masks).unwrap().first(mask, divides), expected);
        }
    }
}
