//! The host's side of one call: its callbacks, and the meaning of the status.

use std::ffi::{c_char, c_void};
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::Path;
use std::sync::{Arc, Mutex, OnceLock, PoisonError};

use zeroset_traits::{Context, Error, FloatEnvironment, Result};

use super::abi;
use crate::Threads;

/// A solver or a shape of a plugin, as messages name it.
#[derive(Clone)]
pub(crate) struct Source {
    pub(super) file: Arc<Path>,
    pub(super) name: String,
}

struct Exchange<'a> {
    context: &'a Context,
    reply: Mutex<Vec<u8>>,
    /// Why the host has asked the plugin to stop.
    stop: OnceLock<Error>,
}

impl Source {
    /// The reply of `function`, which must not use its argument after it returns.
    pub(super) fn call(&self, context: &Context, function: impl FnOnce(&abi::Host) -> i32) -> Result<Vec<u8>> {
        let _floats = FloatEnvironment::standard();
        let exchange = Exchange { context, reply: Mutex::default(), stop: OnceLock::new() };
        let status = function(&abi::Host {
            size: size_of::<abi::Host>(),
            data: (&raw const exchange).cast_mut().cast(),
            reply: Some(reply),
            proceed: context.is_observed().then_some(proceed),
            progress: context.is_observed().then_some(progress),
            seed: context.seed(),
            threads: context.service::<Threads>().map_or(0, |threads| threads.0),
        });
        let reply = exchange.reply.into_inner().unwrap_or_else(PoisonError::into_inner);
        let message = || String::from_utf8_lossy(&reply).into_owned();
        Err(match status {
            abi::OK => return Ok(reply),
            abi::INVALID => Error::invalid(message()),
            abi::LIMIT => Error::limit(message()),
            abi::UNDECIDED => Error::undecided(message()),
            abi::CANCELLED => exchange.stop.into_inner().unwrap_or(Error::Cancelled),
            abi::FAILED => Error::external(format!("{} of {} failed: {}", self.name, self.file.display(), message())),
            other => self.malformed(&format!("its status is {other}")),
        })
    }

    pub(crate) fn malformed(&self, cause: &str) -> Error {
        Error::external(format!("{} of {} gave a malformed result: {cause}", self.name, self.file.display()))
    }
}

impl Exchange<'_> {
    /// Runs the host's observers. False if they stop the run, as a panic of theirs does.
    fn observe(&self, work: impl FnOnce(&Context) -> Result<()>) -> bool {
        let outcome = catch_unwind(AssertUnwindSafe(|| work(self.context)));
        if let Err(error) = outcome.unwrap_or_else(|_| Err(Error::external("an observer panicked"))) {
            self.stop.get_or_init(|| error);
        }
        self.stop.get().is_none()
    }
}

unsafe extern "C" fn reply(data: *mut c_void, bytes: *const c_char, length: usize) {
    // SAFETY: `data` is the exchange of a call that has not returned, and the plugin vouches for its bytes.
    let (exchange, bytes) = unsafe { (&*data.cast::<Exchange<'_>>(), abi::list(bytes.cast::<u8>(), length)) };
    exchange.reply.lock().unwrap_or_else(PoisonError::into_inner).extend_from_slice(bytes.unwrap_or_default());
}

unsafe extern "C" fn proceed(data: *mut c_void) -> i32 {
    // SAFETY: `data` is the exchange of a call that has not returned.
    unsafe { &*data.cast::<Exchange<'_>>() }.observe(Context::proceed).into()
}

unsafe extern "C" fn progress(data: *mut c_void, stage: *const c_char, done: u64, total: u64) {
    // SAFETY: `data` is the exchange of a call that has not returned, and the plugin vouches for its text.
    let (exchange, stage) = unsafe { (&*data.cast::<Exchange<'_>>(), abi::text(stage)) };
    exchange.observe(|context| context.report(stage.unwrap_or_default(), done, (total > 0).then_some(total)));
}
