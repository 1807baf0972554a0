//! The images of a task, round by round: from a checkpoint, from threads and from other ranks.

use std::sync::Arc;
use std::time::{Duration, Instant};

use rayon::prelude::*;
use zeroset_traits::{Context, Result};

#[cfg(feature = "mpi")]
use super::Cluster;
use super::dealer::Dealer;
use super::record::digest;
use super::{Checkpoint, Image, Primes, Replay, Task};

/// The thread pool is woken only for images of this length, or after a round that takes this long.
const WORTH_THREADS: (usize, Duration) = (500, Duration::from_micros(200));

pub(crate) struct Supply<'a> {
    dealer: Arc<Dealer>,
    replay: &'a Replay<'a>,
    context: &'a Context,
    images: Vec<Image>,
    misfits: usize,
    threads: usize,
}

impl<'a> Supply<'a> {
    pub(crate) fn open(task: Task<'a>, primes: &mut Primes, context: &'a Context) -> Result<Self> {
        let Task { definition, first, transform_size, replay } = task;
        let (checkpoint, length) = (context.service::<Checkpoint>(), first.residues.len());
        let is_shared = checkpoint.is_some();
        #[cfg(feature = "mpi")]
        let is_shared = is_shared || context.service::<Cluster>().is_some();
        let task = if is_shared { digest(definition()) } else { [0; 32] };
        let dealer = Arc::new(Dealer::new(task, primes.fork(), transform_size, checkpoint.clone()));
        if let Some(checkpoint) = checkpoint {
            dealer.adopt(checkpoint.recall(&task, length, context)?);
        }
        #[cfg(feature = "mpi")]
        if let Some(cluster) = context.service::<Cluster>() {
            cluster.begin(&dealer, replay, context)?;
        }
        let threads = if length < WORTH_THREADS.0 { 1 } else { rayon::current_num_threads() };
        Ok(Self { dealer, replay, context, images: vec![first], misfits: 0, threads })
    }

    /// The images so far, modulo distinct primes.
    pub(crate) fn images(&self) -> &[Image] {
        &self.images
    }

    /// Adds some images, at least one for each `parts` that there are. False if most primes do not fit the trace.
    pub(crate) fn grow(&mut self, parts: usize) -> Result<bool> {
        let (known, muted) = (self.images.len(), self.context.muted());
        while self.images.len() == known {
            self.context.report("primes", known as u64, None)?;
            let (quota, start) = ((1 + known / parts).next_multiple_of(self.threads), Instant::now());
            let work = |_| self.dealer.work(quota, |field| (self.replay)(field, &muted));
            match self.threads {
                1 => work(0)?,
                threads => (0..threads).into_par_iter().with_max_len(1).try_for_each(work)?,
            }
            if start.elapsed() > WORTH_THREADS.1 {
                self.threads = rayon::current_num_threads();
            }
            let round = self.dealer.collect()?;
            self.images.extend(round.images);
            self.misfits += round.misfits;
            if self.misfits > 2 + self.images.len() {
                return Ok(false);
            }
        }
        Ok(true)
    }
}

#[cfg(feature = "mpi")]
impl Drop for Supply<'_> {
    fn drop(&mut self) {
        if let Some(cluster) = self.context.service::<Cluster>() {
            cluster.end(self.dealer.task, std::mem::take(&mut self.images));
        }
    }
}
