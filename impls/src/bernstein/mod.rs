//! Polynomials in the Bernstein basis.

mod spline;
mod univariate;

pub use spline::BSpline;
pub use univariate::Bernstein;
