//! Finds the divisors of a monomial among many, from their divisor masks.
//!
//! A binary tree parts the masks by one bit at each node. A node knows the bits that all its masks share, so a monomial
//! that lacks one of those skips the whole subtree.

use std::ops::Range;

/// A node with at most so many masks is a leaf. Testing them costs about as much as one mispredicted branch.
const LEAF: usize = 16;

/// The bit of a node is chosen from about so many of its masks.
const SAMPLE: usize = 32;

#[derive(Clone, Debug)]
struct Node {
    shared: u64,
    /// The first place below it.
    least: u32,
    /// The node that follows its subtree.
    next: u32,
    /// Its entries if it is a leaf; else none.
    entries: Range<u32>,
}

/// An index of a list of masks.
#[derive(Clone, Debug, Default)]
pub(super) struct Divisors {
    /// Each before its subtree, and the child with the first place before the other.
    nodes: Vec<Node>,
    /// Each mask with its place in the list. Within a leaf, the places increase.
    entries: Vec<(u64, u32)>,
}

impl Divisors {
    pub(super) fn new(masks: &[u64]) -> Self {
        let mut index = Self::default();
        if !masks.is_empty() {
            index.add(masks.iter().copied().zip(0..).collect());
        }
        index
    }

    fn add(&mut self, entries: Vec<(u64, u32)>) {
        let (node, start) = (self.nodes.len(), self.entries.len() as u32);
        let (shared, any) = entries.iter().fold((!0, 0), |(all, any), (mask, _)| (all & mask, any | mask));
        self.nodes.push(Node { shared, least: entries[0].1, next: 0, entries: start..start });
        if entries.len() <= LEAF || shared == any {
            self.entries.extend(entries);
            self.nodes[node].entries.end = self.entries.len() as u32;
        } else {
            let sample = || entries.iter().step_by(entries.len().div_ceil(SAMPLE));
            let imbalance =
                |bit: &u64| sample().map(|(mask, _)| if mask & bit == 0 { -1 } else { 1 }).sum::<i32>().abs();
            let bits = (0..u64::BITS).map(|bit| 1 << bit).filter(|bit| bit & any & !shared != 0);
            let (bit, first) = (bits.min_by_key(imbalance).expect("the masks differ"), entries[0].0);
            let (near, far) = entries.into_iter().partition(|(mask, _)| (mask ^ first) & bit == 0);
            self.add(near);
            self.add(far);
        }
        self.nodes[node].next = self.nodes.len() as u32;
    }

    /// The first place whose mask has no bit outside `mask`, and that passes the exact test `divides`.
    #[inline]
    pub(super) fn first(&self, mask: u64, divides: impl Fn(usize) -> bool) -> Option<usize> {
        let (mut best, mut here) = (u32::MAX, 0);
        while let Some(Node { shared, least, next, entries }) = self.nodes.get(here) {
            if (shared & !mask != 0) | (*least >= best) {
                here = *next as usize;
                continue;
            }
            for &(own, place) in &self.entries[entries.start as usize..entries.end as usize] {
                if own & !mask == 0 && place < best && divides(place as usize) {
                    best = place;
                }
            }
            here += 1;
        }
        (best != u32::MAX).then_some(best as usize)
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    proptest! {
        #![proptest_config(ProptestConfig { rng_seed: prop::test_runner::RngSeed::Fixed(1), ..Default::default() })]

        #[test]
        fn the_tree_finds_what_a_scan_finds(masks in prop::collection::vec(1..1024u64, 0..300), mask in 0..1024u64) {
            let divides = |place: usize| !place.is_multiple_of(3);
            let expected = (0..masks.len()).find(|&place| masks[place] & !mask == 0 && divides(place));
            prop_assert_eq!(Divisors::new(&masks).first(mask, divides), expected);
        }
    }
}
