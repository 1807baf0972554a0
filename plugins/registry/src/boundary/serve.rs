//! The plugin's side of one call: the host as a context, and the outcome as a status.

use std::ffi::CString;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::{Arc, PoisonError, RwLock};

use zeroset_traits::{Context, Error, FloatEnvironment, Observer, Progress, Result};

use super::abi;
use crate::Threads;

/// The host of a call, until that returns. A solver may keep its context for longer.
struct Link(RwLock<Option<abi::Host>>);

// SAFETY: the header lets any thread use the host during the call, and the lock ends all use before the call does.
unsafe impl Send for Link {}
// SAFETY: as for `Send`.
unsafe impl Sync for Link {}

impl Observer for Link {
    fn progress(&self, Progress { stage, done, total, .. }: Progress<'_>) {
        if let Some(abi::Host { data, progress: Some(progress), .. }) =
            *self.0.read().unwrap_or_else(PoisonError::into_inner)
        {
            let stage = CString::new(stage).unwrap_or_default();
            // SAFETY: the lock is held, so the call has not returned.
            unsafe { progress(data, stage.as_ptr(), done, total.unwrap_or(0)) }
        }
    }

    fn proceed(&self) -> Result<()> {
        let goes_on = match *self.0.read().unwrap_or_else(PoisonError::into_inner) {
            // SAFETY: the lock is held, so the call has not returned.
            Some(host) => host.proceed.is_none_or(|proceed| unsafe { proceed(host.data) } != 0),
            None => false,
        };
        if goes_on { Ok(()) } else { Err(Error::Cancelled) }
    }
}

/// Runs `work`, and replies with its result, its error or its panic.
///
/// # Safety
///
/// `host` is as the header describes it.
pub(super) unsafe fn serve(host: *const abi::Host, work: impl FnOnce(&Context) -> Result<Vec<u8>>) -> i32 {
    // SAFETY: the caller's promise.
    let Ok(host @ abi::Host { reply: Some(reply), .. }) = (unsafe { abi::table(host, "the host") }) else {
        return abi::FAILED;
    };
    let _floats = FloatEnvironment::standard();
    let link = Arc::new(Link(RwLock::new(Some(host))));
    let context = Context::default().with_seed(host.seed).with_service(Arc::new(Threads(host.threads)));
    let is_observed = host.proceed.is_some() || host.progress.is_some();
    let context = if is_observed { context.with_observer(link.clone()) } else { context };
    let outcome = catch_unwind(AssertUnwindSafe(|| work(&context)));
    *link.0.write().unwrap_or_else(PoisonError::into_inner) = None;
    let (status, bytes) = match outcome {
        Ok(Ok(result)) => (abi::OK, result),
        Ok(Err(error)) => (status(&error), error.to_string().into_bytes()),
        Err(panic) => {
            let message = panic.downcast_ref::<String>().map(String::as_str).or(panic.downcast_ref().copied());
            (abi::FAILED, format!("it panicked: {}", message.unwrap_or("no message")).into_bytes())
        }
    };
    // SAFETY: the call has not returned, and the bytes outlive the callback.
    unsafe { reply(host.data, bytes.as_ptr().cast(), bytes.len()) };
    status
}

fn status(error: &Error) -> i32 {
    match error {
        Error::Syntax(_) | Error::Invalid(_) => abi::INVALID,
        Error::Limit(_) => abi::LIMIT,
        Error::Undecided(_) => abi::UNDECIDED,
        Error::Cancelled => abi::CANCELLED,
        _ => abi::FAILED,
    }
}
