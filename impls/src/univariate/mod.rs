//! Dense polynomials in one variable.

mod polynomial;

pub use polynomial::Univariate;
