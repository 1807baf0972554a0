//! Dense matrices over any ring, and exact elimination over any field.

mod characteristic;
mod dense;
mod echelon;

pub use dense::Matrix;
pub use echelon::Echelon;
