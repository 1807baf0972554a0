//! Dense matrices over any ring, and exact elimination over any field.

mod characteristic;
mod dense;
mod echelon;
mod fraction_free;
mod numerical;
mod structured;

pub use dense::Matrix;
pub use echelon::Echelon;
pub use numerical::{Decompositions, Eigenpair, Schur, Svd};
pub use structured::{Hankel, SparseMatrix, Toeplitz};
