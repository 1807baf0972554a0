//! The C ABI and its two sides. All `unsafe` code of the crate is here.
//!
//! Nothing that is allocated changes sides: arguments are borrowed for one call, and a result is copied by the host's
//! `reply`. No panic unwinds across.

#![allow(unsafe_code)]

mod abi;
mod call;
mod export;
#[cfg(test)]
mod header;
mod load;
mod marshal;
mod serve;

pub use abi::PluginTable;
pub use export::Exports;
pub(crate) use load::{Object, load};
