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

pub use bernstein::*;
#[doc(hidden)]
pub use canonical::*;
pub use cube::*;
pub use division::*;
pub use euclid::*;
pub use linear::*;
pub use pointwise::*;
pub use polynomial::*;
pub use product::*;
pub use subresultants::*;

use crate::{Natural, Ring};

/// The default of [`Ring::natural`]: Horner's rule in base 2^32.
pub fn natural<R: Ring>(ring: &R, value: &Natural) -> R::Element {
    let halves = value.limbs().iter().rev().flat_map(|limb| [limb >> 32, limb & 0xffff_ffff]);
    let digits = halves.skip_while(|&half| half == 0).map(|half| ring.integer(half as i64));
    digits.reduce(|high, low| ring.add(&ring.mul(&high, &ring.integer(1 << 32)), &low)).unwrap_or_else(|| ring.zero())
}
