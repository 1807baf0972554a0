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
    /// How many of the primes dealt were Fourier primes.
    fourier_primes: usize,
    /// Whether a prime has failed to fit the trace.
    has_misfit: bool,
}

impl State {
    fn next(&mut self, transform_size: usize) -> PrimeField {
        self.fourier_primes += usize::from(transform_size > 2 && !self.has_misfit);
        self.primes.next_fourier(transform_size)
    }

    /// One input can have all Fourier primes unlucky. So no more are dealt, and those dealt say nothing of the trace.
    fn note_misfit(&mut self) {
        self.has_misfit = true;
        self.primes.forgo_transforms();
        match self.fourier_primes {
            0 => self.round.misfits += 1,
            _ => self.fourier_primes -= 1,
        }
    }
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
        let state =
            Mutex::new(State { primes, round: Round::default(), failure: None, fourier_primes: 0, has_misfit: false });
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
        self.state().next(self.transform_size)
    }

    /// A prime for a thread, unless the round has `quota` outcomes or has failed.
    pub(super) fn take(&self, quota: usize) -> Option<PrimeField> {
        let mut state = self.state();
        let is_wanted = state.failure.is_none() && state.round.images.len() + state.round.misfits < quota;
        is_wanted.then(|| state.next(self.transform_size))
    }

    /// Makes the round fail.
    pub(super) fn fail(&self, error: Error) {
        self.state().failure.get_or_insert(error);
    }

    /// Takes in the outcome of a prime, and stores it.
    pub(super) fn deliver(&self, outcome: Option<Image>) {
        let Some(image) = outcome else { return self.state().note_misfit() };
        match self.checkpoint.as_ref().map_or(Ok(()), |checkpoint| checkpoint.store(&self.task, &image)) {
            Ok(()) => self.state().round.images.push(image),
            Err(error) => self.fail(error),
        }
    }

    /// Ends the round. Fails if a replay has, or if an image could not be stored.
    pub(super) fn collect(&self) -> Result<Round> {
        let mut state = self.state();
        state.failure.clone().map_or_else(|| Ok(std::mem::take(&mut state.round)), Err)
    }
}
