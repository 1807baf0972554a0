//! The exact algebra that the solvers are made of: ideals, chains, roots and algebraic numbers.

pub(crate) mod algebraic;
pub mod chains;
pub(crate) mod characteristic;
pub(crate) mod cylindrical;
pub(crate) mod exact;
pub mod groebner;
pub(crate) mod modular;
pub(crate) mod parametrize;
pub(crate) mod roots;
pub(crate) mod solutions;
