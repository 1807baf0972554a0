//! Problems from text, in `read`, and answers as text.

mod decimal;
mod exact;
mod formula;
mod general;
mod listing;
mod numerical;
mod parametrization;
mod read;
mod table;

pub(crate) use numerical::outward;
#[cfg(feature = "cli")]
pub(crate) use read::decode;
pub use read::{Parse, Reader};
