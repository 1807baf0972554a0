//! Dense polynomials in one variable.

mod division;
mod gcd;
mod modulus;
mod polynomial;
mod recurrence;
mod ring;
mod roots;
mod square_free;
mod subresultants;
#[cfg(test)]
mod tests;

pub use gcd::Bezout;
pub use modulus::Modulus;
pub use polynomial::Univariate;
pub use ring::UnivariateRing;
