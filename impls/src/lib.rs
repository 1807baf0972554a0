//! Coefficient domains, polynomials and matrices for zeroset, with every tuned kernel.
//!
//! Items that are hidden from these pages serve the crate `zeroset` of the same version, and may change.

mod bernstein;
mod fields;
mod floats;
mod formatting;
mod integers;
mod intervals;
mod matrix;
mod multivariate;
mod operators;
#[doc(hidden)]
pub mod parallel;
#[doc(hidden)]
pub mod paths;
mod prime_field;
mod rationals;
mod simd;
mod sorting;
mod subresultant_cube;
mod triangular;
mod univariate;

pub use bernstein::*;
pub use fields::*;
pub use floats::*;
pub use integers::{ChineseRemainder, Integers, IntegersModulo, IntoRing};
#[doc(hidden)]
pub use integers::{Image, Lifting};
pub use intervals::*;
pub use matrix::*;
pub use multivariate::*;
pub use prime_field::PrimeField;
pub use rationals::Rationals;
pub use rug::{Integer, Rational};
pub use simd::InstructionSet;
#[doc(hidden)]
pub use sorting::Sorting;
pub use subresultant_cube::SubresultantCube;
pub use triangular::TriangularRing;
pub use typenum;
pub use univariate::{Bezout, Modulus, PointTree, SturmSequence, Univariate, UnivariateRing};

/// The algorithms that come with each concept, for the library's types and for yours.
///
/// They are methods of the traits here, which apply to every type of the concept once they are imported.
pub mod algorithms {
    pub use crate::triangular::TriangularSetExt;
    pub use crate::univariate::DensePolyExt;
}
