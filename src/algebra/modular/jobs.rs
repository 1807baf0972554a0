//! Independent jobs, as bytes, on the threads and ranks of a run and in its checkpoint.
//!
//! A job is known by the digest of its bytes. So a run that is repeated finds its results in a checkpoint, and so does a
//! helping rank in those that rank 0 sends it.

use std::collections::{BTreeMap, HashMap};
use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use zeroset_impls::parallel;
use zeroset_traits::{Context, Error, Result};

#[cfg(feature = "mpi")]
use super::Cluster;
use super::record::{Digest, digest};
use super::{Checkpoint, has_watchers};

/// The result of a job. It must depend on nothing but the job and the definition of the task.
pub(crate) type Work<'a> = dyn Fn(&[u8]) -> Result<Vec<u8>> + Sync + 'a;

/// One task, whose jobs may come in many batches.
pub(crate) struct Jobs<'a> {
    work: &'a Work<'a>,
    context: &'a Context,
    /// `None` if nothing stores or shares the jobs.
    board: Option<Arc<Board>>,
}

/// The jobs of a task that wait, and the results that have come in.
pub(super) struct Board {
    pub(super) task: Digest,
    checkpoint: Option<Arc<Checkpoint>>,
    state: Mutex<State>,
}

#[derive(Default)]
pub(super) struct State {
    pub(super) waiting: BTreeMap<Digest, Vec<u8>>,
    pub(super) results: HashMap<Digest, Vec<u8>>,
    failure: Option<Error>,
}

impl Board {
    pub(super) fn state(&self) -> MutexGuard<'_, State> {
        self.state.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Takes in the result of a job, and stores it.
    pub(super) fn deliver(&self, job: Digest, result: Vec<u8>) {
        if self.state().results.contains_key(&job) {
            return;
        }
        let stored =
            self.checkpoint.as_ref().map_or(Ok(()), |checkpoint| checkpoint.store_job(&self.task, &job, &result));
        let mut state = self.state();
        state.results.insert(job, result);
        state.failure = state.failure.take().or(stored.err());
    }
}

impl<'a> Jobs<'a> {
    /// The task that `definition` determines. A helping rank works here until rank 0 goes on to another task.
    ///
    /// The results are kept in `checkpoint`. Jobs that are too many and too short to be worth storing take none.
    pub fn open(
        checkpoint: Option<Arc<Checkpoint>>,
        definition: &dyn Fn() -> String,
        work: &'a Work<'a>,
        context: &'a Context,
    ) -> Result<Self> {
        let board = || Board { task: digest(definition()), checkpoint, state: Mutex::default() };
        let board = has_watchers(context).then(|| Arc::new(board()));
        #[cfg(feature = "mpi")]
        if let Some((board, cluster)) = board.as_ref().zip(context.service::<Cluster>()) {
            cluster.begin_jobs(board, work)?;
        }
        Ok(Self { work, context, board })
    }

    /// The results of `jobs`, in their order. With a `progress`, each is reported as so many units of that stage.
    pub fn run(&self, jobs: &[Vec<u8>], progress: Option<(&str, u64)>) -> Result<Vec<Vec<u8>>> {
        let Self { work, context, .. } = self;
        let report = |done: u64| match progress {
            Some((stage, units)) => context.report(stage, done * units, Some(jobs.len() as u64 * units)),
            None => Ok(()),
        };
        let Some(board) = &self.board else {
            let done = AtomicU64::new(0);
            return parallel::try_map(jobs, |job| {
                report(done.fetch_add(1, Ordering::Relaxed)).and_then(|()| work(job))
            });
        };
        let (names, before) = (jobs.iter().map(digest).collect::<Vec<_>>(), board.state().results.len());
        for (name, job) in names.iter().zip(jobs) {
            let stored = board.checkpoint.as_ref().map(|checkpoint| checkpoint.recall_job(&board.task, name, context));
            let (stored, mut state) = (stored.transpose()?.flatten(), board.state());
            state.results.extend(stored.map(|result| (*name, result)));
            if !state.results.contains_key(name) {
                state.waiting.insert(*name, job.clone());
            }
        }
        // In the second pass this rank repeats the jobs that others still hold. So it never waits for one.
        for repeats in [false, true] {
            parallel::try_map(names.iter().zip(jobs), |(name, job)| {
                let mut state = board.state();
                let is_own = state.waiting.remove(name).is_some() || repeats && !state.results.contains_key(name);
                let (done, failure) = (state.results.len() - before, state.failure.clone());
                drop(state);
                failure.map_or(Ok(()), Err)?;
                if is_own {
                    report(done as u64)?;
                    board.deliver(*name, work(job)?);
                }
                Ok(())
            })?;
        }
        let state = board.state();
        state.failure.clone().map_or_else(|| Ok(names.iter().map(|name| state.results[name].clone()).collect()), Err)
    }
}

#[cfg(feature = "mpi")]
impl Drop for Jobs<'_> {
    fn drop(&mut self) {
        if let Some((board, cluster)) = self.board.as_ref().zip(self.context.service::<Cluster>()) {
            cluster.end_jobs(board);
        }
    }
}
