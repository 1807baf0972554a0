//! The linear-algebra hooks of a prime field.

pub(super) use zeroset_traits::generic::{add_matrix_product, add_scaled, dot, reduce_rows, scale};
