//! Solve polynomial equations.

mod parametrize;
mod random;
mod roots;
mod solutions;
mod system;

pub use parametrize::RationalParametrization;
pub use solutions::{Point, RealSolution, Side, Solutions};
pub use system::System;
pub use zeroset_impls::*;
pub use zeroset_traits::*;
