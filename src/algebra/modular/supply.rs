//! The images of a task, round by round: from a checkpoint, from threads and from other ranks.

use std::sync::Arc;
use std::time::{Duration, Instant};

use zeroset_impls::Lifting;
use zeroset_traits::{Context, Result};

#[cfg(feature = "mpi")]
use super::Cluster;
use super::dealer::Dealer;
use super::record::digest;
use super::workers::Workers;
use super::{Checkpoint, Primes, Replay, Task};

/// Waking the thread pool takes tens of microseconds. That pays for images of this many numbers.
const LONG_IMAGE: usize = 500;

/// It also pays once a round has taken this long.
const LONG_ROUND: Duration = Duration::from_micros(200);

/// So many more primes than there are images may fail to fit the trace before the trace itself counts as unlucky.
const SPARE_MISFITS: usize = 2;

/// The counted work of an attempt, for each residue.
const RESIDUE_WORK: u64 = 4;

/// Tells whether the images so far are enough.
pub(crate) type Attempt<'a> = dyn FnMut(&Lifting) -> Result<bool> + 'a;

/// Feeds a [`Lifting`] with the images that a dealer collects.
pub(crate) struct Supply<'a> {
    dealer: Arc<Dealer>,
    replay: &'a Replay<'a>,
    context: &'a Context,
    lifting: Lifting,
    /// The primes that did not fit the trace.
    misfits: usize,
    #[cfg(feature = "mpi")]
    cluster: Option<Arc<Cluster>>,
}

impl<'a> Supply<'a> {
    /// Between two attempts, the number of images grows by at least one part in `parts`.
    pub(crate) fn open(task: Task<'a>, parts: usize, primes: &mut Primes, context: &'a Context) -> Result<Self> {
        let Task { definition, first, transform_size, replay } = task;
        let checkpoint = context.service::<Checkpoint>().filter(|_| !context.has_budget());
        let is_shared = checkpoint.is_some();
        #[cfg(feature = "mpi")]
        let cluster = context.service::<Cluster>().filter(|_| !context.has_budget());
        #[cfg(feature = "mpi")]
        let is_shared = is_shared || cluster.is_some();
        let task = if is_shared { digest(definition()) } else { [0; 32] };
        let dealer = Arc::new(Dealer::new(task, primes.fork(), transform_size, checkpoint.clone()));
        if let Some(checkpoint) = checkpoint {
            dealer.adopt(checkpoint.recall(&task, first.residues.len(), context)?);
        }
        #[cfg(feature = "mpi")]
        if let Some(cluster) = &cluster {
            cluster.begin(&dealer, replay, context)?;
        }
        Ok(Self {
            dealer,
            replay,
            context,
            lifting: Lifting::new(vec![first], parts),
            misfits: 0,
            #[cfg(feature = "mpi")]
            cluster,
        })
    }

    /// Gathers images until `attempt` succeeds; false if most primes do not fit the trace.
    ///
    /// Under a budget, primes are taken one after another, so that none is computed to spare.
    pub(crate) fn feed(mut self, attempt: &mut Attempt<'_>) -> Result<bool> {
        if rayon::current_num_threads() == 1 || self.context.has_budget() {
            return self.run(&mut |_| {}, attempt);
        }
        let workers = Workers::new(self.dealer.clone(), self.replay, self.context.muted());
        let (mut is_slow, mut start) = (self.lifting.images()[0].residues.len() >= LONG_IMAGE, Instant::now());
        rayon::in_place_scope(|scope| {
            let running = workers.start(scope);
            let mut wake = |quota| {
                is_slow |= std::mem::replace(&mut start, Instant::now()).elapsed() > LONG_ROUND;
                if is_slow {
                    running.wake(quota);
                }
            };
            self.run(&mut wake, attempt)
        })
    }

    /// In each round, this thread replays primes until enough have come in from anywhere. It never waits for another.
    fn run(&mut self, wake: &mut dyn FnMut(usize), attempt: &mut Attempt<'_>) -> Result<bool> {
        let Self { dealer, replay, context, lifting, misfits, .. } = self;
        let muted = context.muted();
        let mut round = |images: &mut Vec<_>, quota| {
            context.report("primes", images.len() as u64, None)?;
            wake(quota);
            while let Some(field) = dealer.take(quota) {
                dealer.deliver(replay(field, &muted)?);
            }
            let mut round = dealer.collect()?;
            images.append(&mut round.images);
            *misfits += round.misfits;
            Ok(*misfits <= SPARE_MISFITS + images.len())
        };
        lifting.run(&mut round, &mut |lifting| {
            let images = lifting.images();
            context.charge(RESIDUE_WORK * (images.len() * (images.len() + images[0].residues.len())) as u64)?;
            attempt(lifting)
        })
    }
}

#[cfg(feature = "mpi")]
impl Drop for Supply<'_> {
    fn drop(&mut self) {
        if let Some(cluster) = &self.cluster {
            cluster.end(self.dealer.task, self.lifting.take_images());
        }
    }
}
