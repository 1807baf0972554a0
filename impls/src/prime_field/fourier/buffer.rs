//! Scratch space that each thread reuses, because fresh pages cost as much as the transform that fills them.

use std::cell::RefCell;
use std::ops::{Deref, DerefMut};

use super::LEAF;

/// The most words that a thread keeps.
const KEPT_WORDS: usize = 17 << 20;

#[derive(Default)]
struct Pool {
    /// At index `k`, the free buffers of `2^k` words.
    free: [Vec<Vec<u32>>; 32],
    words: usize,
}

thread_local!(static POOL: RefCell<Pool> = RefCell::default());

/// A power of two of words that start on a cache line. At first they hold anything.
pub(super) struct Buffer {
    words: Vec<u32>,
    start: usize,
}

impl Buffer {
    pub(super) fn new(length: usize) -> Self {
        let kept =
            POOL.with_borrow_mut(|pool| pool.free[length.ilog2() as usize].pop().inspect(|_| pool.words -= length));
        let words = kept.unwrap_or_else(|| vec![0; length + LEAF]);
        Self { start: words.as_ptr().align_offset(4 * LEAF).min(LEAF), words }
    }
}

impl Drop for Buffer {
    fn drop(&mut self) {
        let length = self.len();
        POOL.with_borrow_mut(|pool| {
            if pool.words + length <= KEPT_WORDS {
                pool.words += length;
                pool.free[length.ilog2() as usize].push(std::mem::take(&mut self.words));
            }
        });
    }
}

impl Deref for Buffer {
    type Target = [u32];

    fn deref(&self) -> &[u32] {
        &self.words[self.start..][..self.words.len() - LEAF]
    }
}

impl DerefMut for Buffer {
    fn deref_mut(&mut self) -> &mut [u32] {
        let length = self.words.len() - LEAF;
        &mut self.words[self.start..][..length]
    }
}
