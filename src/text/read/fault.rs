//! What is wrong with a text, at an offset that is yet to become a line and a column.

use zeroset_traits::Error;

pub(super) type Parsed<T> = Result<T, Box<Fault>>;

pub(super) struct Fault {
    pub(super) at: usize,
    pub(super) error: Error,
}

#[cold]
pub(super) fn fault(at: usize, error: Error) -> Box<Fault> {
    Box::new(Fault { at, error })
}

pub(super) fn refuse<T>(at: usize, cause: impl Into<String>) -> Parsed<T> {
    Err(fault(at, Error::invalid(cause)))
}

pub(super) fn exceed<T>(at: usize, cause: impl Into<String>) -> Parsed<T> {
    Err(fault(at, Error::limit(cause)))
}
