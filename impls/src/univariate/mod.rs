//! Dense polynomials in one variable.

mod algorithms;
mod division;
mod factor;
mod gcd;
mod modulus;
mod points;
mod polynomial;
mod recurrence;
mod ring;
mod sequences;
mod square_free;
mod sturm;
mod subresultants;
#[cfg(test)]
pub(crate) mod tests;

pub use algorithms::DensePolyExt;
pub use gcd::Bezout;
pub use modulus::Modulus;
pub use points::PointTree;
pub use polynomial::Univariate;
pub use ring::UnivariateRing;
pub use sturm::SturmSequence;
