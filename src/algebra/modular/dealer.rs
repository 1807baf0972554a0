//! Deals out the primes of one task, to threads and to ranks alike, and takes in their images.

use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use zeroset_impls::PrimeField;
use zeroset_traits::{Error, Result};

use super::record::Digest;
use super::{Checkpoint, Image, Primes};

pub(super) struct Dealer {
    pub(super) task: Digest,
    transform_size: usize,
    checkpoint: Option<Arc<Checkpoint>>,
    state: Mutex<State>,
}

struct State {
    primes: Primes,
    round: Round,
    failure: Option<Error>,
}

/// What has been delivered since the last collection.
#[derive(Default)]
pub(super) struct Round {
    pub(super) images: Vec<Image>,
    /// The primes that did not fit the trace.
    pub(super) misfits: usize,
}

impl Dealer {
    pub(super) fn new(task: Digest, primes: Primes, transform_size: usize, store: Option<Arc<Checkpoint>>) -> Self {
        let state = Mutex::new(State { primes, round: Round::default(), failure: None });
        Self { task, transform_size, checkpoint: store, state }
    }

    fn state(&self) -> MutexGuard<'_, State> {
        self.state.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Takes in images of an earlier run, whose primes are then never dealt.
    pub(super) fn adopt(&self, mut images: Vec<Image>) {
        let mut state = self.state();
        images.retain(|image| state.primes.reserve(image.field));
        state.round.images.append(&mut images);
    }

    /// A prime for another rank.
    #[cfg(feature = "mpi")]
    pub(super) fn deal(&self) -> PrimeField {
        self.state().primes.next_fourier(self.transform_size)
    }

    /// A prime for a thread, unless the round has `quota` outcomes or has failed.
    pub(super) fn take(&self, quota: usize) -> Option<PrimeField> {
        let mut state = self.state();
        let is_wanted = state.failure.is_none() && state.round.images.len() + state.round.misfits < quota;
        is_wanted.then(|| state.primes.next_fourier(self.transform_size))
    }

    /// Makes the round fail.
    pub(super) fn fail(&self, error: Error) {
        self.state().failure.get_or_insert(error);
    }

    /// Takes in the outcome of a prime, and stores it.
    pub(super) fn deliver(&self, outcome: Option<Image>) {
        let stored =
            self.checkpoint.as_ref().zip(outcome.as_ref()).map(|(store, image)| store.store(&self.task, image));
        let mut state = self.state();
        match (outcome, stored) {
            (_, Some(Err(error))) => state.failure = Some(error),
            (Some(image), _) => state.round.images.push(image),
            (None, _) => state.round.misfits += 1,
        }
    }

    /// Ends the round. Fails if a replay has, or if an image could not be stored.
    pub(super) fn collect(&self) -> Result<Round> {
        let mut state = self.state();
        state.failure.clone().map_or_else(|| Ok(std::mem::take(&mut state.round)), Err)
    }
}
