//! Sets of small numbers as bits in words.

/// The set of `members`, all below `bound`.
pub(super) fn from_members(members: impl Iterator<Item = u32>, bound: usize) -> Vec<u64> {
    let mut words = vec![0; bound.div_ceil(64)];
    members.for_each(|member| words[member as usize / 64] |= 1 << (member % 64));
    words
}

/// The members, increasing.
#[inline]
pub(super) fn members(words: impl Iterator<Item = u64>) -> impl Iterator<Item = u32> {
    (0..).step_by(64).zip(words).flat_map(|(first, mut word)| {
        (0..word.count_ones()).map(move |_| {
            let lowest = word.trailing_zeros();
            word &= word - 1;
            first + lowest
        })
    })
}
