//! The solvers of a system, and the answer that they share.

pub(crate) mod border;
pub(crate) mod exact;
pub(crate) mod numerical;
pub(crate) mod problem;
pub mod real;
pub mod resultant;
pub(crate) mod solutions;
pub mod subdivision;
