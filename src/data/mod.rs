//! Small values that every method shares: regions, single solutions, limits, random numbers and the choice of methods.

pub(crate) mod ahead;
pub(crate) mod components;
pub(crate) mod decimal;
pub(crate) mod limits;
#[cfg(test)]
mod log;
pub(crate) mod memo;
pub(crate) mod points;
pub(crate) mod precision;
pub(crate) mod random;
pub(crate) mod region;
pub(crate) mod strategy;
