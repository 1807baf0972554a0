//! From certificates to answers: each coordinate as precise as was asked, and exact where intervals cannot decide.

mod discs;
mod relative;

pub(crate) use discs::discs;
pub(crate) use relative::{Place, RelativeRefiner};
