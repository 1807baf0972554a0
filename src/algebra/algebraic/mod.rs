//! Real algebraic numbers, and real roots over them.

mod arithmetic;
mod decimal;
mod fibers;
mod number;
mod operators;
mod plane;
#[cfg(test)]
mod tests;

pub use arithmetic::RealAlgebraics;
pub use fibers::{FiberRoot, Fibers};
pub use number::RealAlgebraic;
pub(crate) use plane::{Plane, plane, transposed, trimmed};
