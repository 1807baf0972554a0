//! The settings of shapes.

mod shape;

pub use self::shape::{Curve, InSpace, Shape, Surface, closure};
