//! Polynomials in several variables.

pub(crate) mod cube;
#[cfg(test)]
pub(crate) mod dense_tests;
mod division;
mod factor;
mod gcd;
mod images;
mod monomial;
mod order;
mod packing;
mod polynomial;
mod product;
mod program;
mod recursive;
mod ring;
mod square_free;
mod substitution;
#[cfg(test)]
mod tests;

pub use cube::Cube;
pub use gcd::GcdCoefficients;
pub use monomial::Monomial;
pub use order::MonomialOrder;
pub use polynomial::Polynomial;
pub use program::{Operand, Program};
#[doc(hidden)]
pub use program::{Output, Parts, Step, Term};
pub use recursive::Recursive;
pub use ring::PolynomialRing;
