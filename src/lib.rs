//! Solve polynomial equations.

mod random;
mod solutions;
mod system;

pub use solutions::{Point, RealSolution, Side, Solutions};
pub use system::System;
pub use zeroset_impls::*;
pub use zeroset_traits::*;
