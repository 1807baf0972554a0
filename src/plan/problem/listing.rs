//! Real solutions in any dimension, in the unknowns of their problem.

use crate::data::points::RealSolution;
use crate::problem::reduction::Reduction;
use crate::real::{Listing, RealSolutions};

impl Reduction {
    /// As [`RealSolutions::listing`], in the unknowns of the problem. `found` must be of the [`system`](Self::system).
    pub fn listing(&self, found: &RealSolutions, bits: u32) -> Listing {
        found.listing_by(self.variables(), bits, &|sides| {
            Some(self.in_unknowns(vec![RealSolution { sides, multiplicity: 1 }], bits)?.remove(0).0.sides)
        })
    }
}
