//! Sets of small numbers as bits in words.

use std::ops::Range;

/// The set of `members`, which increase and are below `bound`.
pub(super) fn from_members(members: impl Iterator<Item = u32>, bound: usize) -> Vec<u64> {
    let mut words = vec![0; bound.div_ceil(64)];
    let (mut place, mut word) = (0, 0);
    for member in members {
        // The word stays in a register, since reading it back would wait for each store.
        word = if member as usize / 64 == place { word } else { 0 } | 1 << (member % 64);
        place = member as usize / 64;
        words[place] = word;
    }
    words
}

/// The set of a `range`, with its end as the bound.
pub(super) fn from_range(range: Range<usize>) -> Vec<u64> {
    let mut words: Vec<_> = all(range.end).collect();
    words.iter_mut().zip(all(range.start)).for_each(|(word, before)| *word &= !before);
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
    std::iter::from_fn(move || {
        let lowest = (word != 0).then(|| word.trailing_zeros())?;
        word &= word - 1;
        Some(lowest)
    })
}

/// The members of a set of one word, if they follow one another.
#[inline]
pub(super) fn run_of(word: u64) -> Option<Range<usize>> {
    let (start, end) = (word.trailing_zeros() % 64, 64 - word.leading_zeros());
    let lowered = word >> start;
    (lowered & lowered.wrapping_add(1) == 0).then_some(start as usize..end as usize)
}

/// The set of all numbers below `bound`.
pub(super) fn all(bound: usize) -> impl Iterator<Item = u64> {
    (0..bound).step_by(64).map(move |first| u64::MAX >> (first + 64).saturating_sub(bound))
}
