//! Polynomials in the Bernstein basis.

mod dimension;
mod face;
mod patch;
mod spline;
mod univariate;

pub use dimension::{Dimension, Dynamic, Faceted};
pub use face::{End, Face};
pub use patch::Patch;
#[doc(hidden)]
pub use patch::tensor_projections;
pub use spline::BSpline;
pub use univariate::Bernstein;
