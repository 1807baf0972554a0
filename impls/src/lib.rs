//! Coefficient domains, polynomials and matrices for zeroset, with every tuned kernel.
//!
//! Items that are hidden from these pages serve the crate `zeroset` of the same version, and may change.

mod bernstein;
mod fields;
mod floats;
mod formatting;
mod integers;
#[doc(hidden)]
pub mod interruption;
mod intervals;
pub mod maps;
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

pub use bernstein::{BSpline, Bernstein, Dimension, Dynamic, End, Face, Faceted, Patch};
pub use fields::{
    BigPrimeField, Extension, FieldOf, Fraction, Fractions, GaloisField, Limbs, MontgomeryField, MontgomeryResidue,
    WordField,
};
pub use floats::{BigFloats, Complex, Complex64, Complexes, Doubles, Float, RealFloats};
pub use integers::{ChineseRemainder, Integers, IntegersModulo, IntoRing};
pub use intervals::{BigInterval, BigIntervals, DoubleInterval, DoubleIntervals, Enclosures};
pub use matrix::{Decompositions, Echelon, Eigenpair, Hankel, Matrix, Schur, SparseMatrix, Svd, Toeplitz};
pub use multivariate::{
    Cube, GcdCoefficients, Monomial, MonomialOrder, Operand, Polynomial, PolynomialRing, Program, Recursive,
};
#[doc(hidden)]
pub use multivariate::{Output, Parts, Step, Term};
pub use prime_field::PrimeField;
pub use rationals::Rationals;
pub use rug::{Integer, Rational};
pub use subresultant_cube::SubresultantCube;
pub use triangular::TriangularRing;
pub use typenum;
pub use univariate::{Bezout, Modulus, PointTree, SturmSequence, Univariate, UnivariateRing};

#[doc(hidden)]
pub use self::{
    bernstein::tensor_projections,
    fields::ZechField,
    integers::{Image, Lifting},
    simd::InstructionSet,
    sorting::{Sorting, grouped},
};

/// The algorithms that come with each concept, for the library's types and for yours.
///
/// They are methods of the traits here, which apply to every type of the concept once they are imported.
pub mod algorithms {
    pub use crate::triangular::TriangularSetExt;
    pub use crate::univariate::DensePolyExt;
}
