//! Polynomials in several variables.

mod monomial;
mod order;
mod polynomial;
mod ring;

pub use monomial::Monomial;
pub use order::MonomialOrder;
pub use polynomial::Polynomial;
pub use ring::PolynomialRing;
