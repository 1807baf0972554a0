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
    (0..).step_by(64).zip(words).flat_map(|(first, word)| members_of(word).map(move |bit| first + bit))
}

/// The members of a set of one word, increasing.
#[inline]
pub(super) fn members_of(mut word: u64) -> impl Iterator<Item = u32> {
    (0..word.count_ones()).map(move |_| {
        let lowest = word.trailing_zeros();
        word &= word - 1;
        lowest
    })
}

/// Replaces `list` by the members, increasing. A full word takes one step.
#[inline]
pub(super) fn list_members(words: &[u64], list: &mut Vec<u32>) {
    list.clear();
    for (first, &word) in (0..).step_by(64).zip(words) {
        if word & word.wrapping_add(1) == 0 {
            list.extend(first..first + word.trailing_ones());
        } else {
            list.extend(members_of(word).map(|bit| first + bit));
        }
    }
}

/// The set of all numbers below `bound`.
pub(super) fn all(bound: usize) -> impl Iterator<Item = u64> {
    (0..bound).step_by(64).map(move |first| u64::MAX >> (first + 64).saturating_sub(bound))
}
