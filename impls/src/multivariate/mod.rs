//! Polynomials in several variables.

mod division;
mod factor;
mod gcd;
mod images;
mod monomial;
mod order;
mod packing;
mod polynomial;
mod product;
mod recursive;
mod ring;
mod square_free;
#[cfg(test)]
mod tests;

pub use gcd::GcdCoefficients;
pub use monomial::Monomial;
pub use order::MonomialOrder;
pub use polynomial::Polynomial;
pub use recursive::Recursive;
pub use ring::PolynomialRing;
