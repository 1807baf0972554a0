//! The threads of a plugin, which has a copy of rayon to itself.

use std::collections::BTreeMap;
use std::collections::btree_map::Entry;
use std::sync::{Arc, Mutex, PoisonError};

use rayon::{ThreadPool, ThreadPoolBuilder};
use zeroset_plugin::Threads;
use zeroset_traits::{Context, Error, Result};

/// Runs `work` on as many threads as the host allows. One means the calling thread, and no other is started.
pub(super) fn run<T: Send>(context: &Context, work: impl FnOnce() -> Result<T> + Send) -> Result<T> {
    let Some(threads) = context.service::<Threads>() else { return work() };
    match (threads.0, rayon::current_thread_index().is_some()) {
        (0, false) | (1, true) => work(),
        (1, false) => {
            // The thread stays the one worker of this pool.
            std::mem::forget(build(ThreadPoolBuilder::new().num_threads(1).use_current_thread())?);
            work()
        }
        (count, _) => pool(count)?.install(work),
    }
}

fn pool(count: u32) -> Result<Arc<ThreadPool>> {
    static POOLS: Mutex<BTreeMap<u32, Arc<ThreadPool>>> = Mutex::new(BTreeMap::new());
    Ok(match POOLS.lock().unwrap_or_else(PoisonError::into_inner).entry(count) {
        Entry::Occupied(known) => known.get().clone(),
        Entry::Vacant(place) => {
            place.insert(Arc::new(build(ThreadPoolBuilder::new().num_threads(count.min(1024) as usize))?)).clone()
        }
    })
}

fn build(builder: ThreadPoolBuilder) -> Result<ThreadPool> {
    builder.build().map_err(|error| Error::external(format!("cannot start the threads: {error}")))
}
