//! The choice of methods.

pub(crate) mod problem;
