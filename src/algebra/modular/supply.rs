//! The images of a task, round by round: from a checkpoint, from threads and from other ranks.

use std::sync::Arc;
use std::time::{Duration, Instant};

use zeroset_traits::{Context, Result};

#[cfg(feature = "mpi")]
use super::Cluster;
use super::crew::Crew;
use super::dealer::Dealer;
use super::record::digest;
use super::{Checkpoint, Image, Primes, Replay, Task};

/// The thread pool is woken only for images of this length, or after a round that takes this long.
const WORTH_THREADS: (usize, Duration) = (500, Duration::from_micros(200));

/// Tells whether some images, modulo distinct primes, are enough.
pub(crate) type Attempt<'a> = dyn FnMut(&[Image]) -> Result<bool> + 'a;

pub(crate) struct Supply<'a> {
    dealer: Arc<Dealer>,
    replay: &'a Replay<'a>,
    context: &'a Context,
    images: Vec<Image>,
    misfits: usize,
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
        Ok(Self { dealer, replay, context, images: vec![first], misfits: 0 })
    }

    /// Gathers images until `attempt` succeeds; false if most primes do not fit the trace. Between two attempts comes
    /// at least one prime for each `parts` that there are.
    pub(crate) fn feed(mut self, parts: usize, attempt: &mut Attempt<'_>) -> Result<bool> {
        let mut is_slow = self.images[0].residues.len() >= WORTH_THREADS.0;
        while !is_slow || rayon::current_num_threads() == 1 {
            let start = Instant::now();
            if let Some(outcome) = self.round(self.quota(parts), attempt)? {
                return Ok(outcome);
            }
            is_slow |= start.elapsed() > WORTH_THREADS.1;
        }
        let crew = Crew::new(self.dealer.clone(), self.replay, self.context);
        rayon::in_place_scope(|scope| {
            let shift = crew.shift(scope);
            loop {
                shift.call_up(self.quota(parts));
                if let Some(outcome) = self.round(self.quota(parts), attempt)? {
                    return Ok(outcome);
                }
            }
        })
    }

    fn quota(&self, parts: usize) -> usize {
        1 + self.images.len() / parts
    }

    /// Replays primes until `quota` have come in from anywhere, and makes an attempt. It never waits for another thread.
    fn round(&mut self, quota: usize, attempt: &mut Attempt<'_>) -> Result<Option<bool>> {
        self.context.report("primes", self.images.len() as u64, None)?;
        let muted = self.context.muted();
        while let Some(field) = self.dealer.take(quota) {
            self.dealer.deliver((self.replay)(field, &muted)?);
        }
        let round = self.dealer.collect()?;
        let has_grown = !round.images.is_empty();
        self.images.extend(round.images);
        self.misfits += round.misfits;
        if self.misfits > 2 + self.images.len() {
            return Ok(Some(false));
        }
        Ok((has_grown && attempt(&self.images)?).then_some(true))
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
