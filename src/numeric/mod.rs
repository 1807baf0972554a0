//! The methods that work in floating point and in intervals.

pub(crate) mod border;
pub(crate) mod common;
pub mod resultant;
pub mod subdivision;
