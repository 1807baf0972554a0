//! The ways in and out: text, and plugins.

pub(crate) mod io;
#[cfg(feature = "plugin")]
pub mod plugin;
#[cfg(any(feature = "serde", feature = "cli"))]
mod serialization;
