//! The default of every hook. Each is also the oracle against which overrides are tested.

mod bernstein;
mod canonical;
mod cube;
mod division;
mod euclid;
mod linear;
mod pointwise;
mod polynomial;
mod product;
mod subresultants;

pub use bernstein::{bernstein_value, de_casteljau};
pub use cube::normal_form;
pub use division::{Division, polynomial_div_rem, polynomial_quotient};
pub(crate) use euclid::gcd_without_inverses;
pub use euclid::{Remainders, monic_gcd, polynomial_gcd, polynomial_remainders};
pub use linear::{add_matrix_product, add_scaled, dot, reduce_rows, scale};
pub use pointwise::combine_columns;
pub use polynomial::{dense_terms, horner, polynomial_matrix_product, polynomial_product_part, taylor_shift};
pub use product::{karatsuba_product, polynomial_product, schoolbook_product};
pub use subresultants::resultant;

// The steps of those defaults, which the other crates of zeroset build on.
#[doc(hidden)]
pub use self::{
    bernstein::{bernstein_times_line, bernstein_to_monomial, binomials},
    canonical::{canonical, canonicalize},
    cube::{cube_product, reshape},
    division::{classical_div_rem, div_rem_by_reciprocal, pseudo_div_rem, reciprocal, series_inverse},
    euclid::{
        classical_remainders, content, recursive_remainders, remainder_without_inverses, shorten_pair, split_content,
    },
    pointwise::{invert_all, powers},
    polynomial::{add_shifted, trim},
    product::{halving_taylor_shift, karatsuba_step},
    subresultants::subresultants,
};
use crate::{Natural, Ring};

/// The default of [`Ring::natural`]: Horner's rule in base 2^32.
pub fn natural<R: Ring>(ring: &R, value: &Natural) -> R::Element {
    let halves = value.limbs().iter().rev().flat_map(|limb| [limb >> 32, limb & 0xffff_ffff]);
    let digits = halves.skip_while(|&half| half == 0).map(|half| ring.integer(half as i64));
    digits.reduce(|high, low| ring.add(&ring.mul(&high, &ring.integer(1 << 32)), &low)).unwrap_or_else(|| ring.zero())
}
