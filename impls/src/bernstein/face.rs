//! The faces of a patch, seen without a copy.

use zeroset_traits::{OrderedRing, Ring, Sign};

use super::patch::common_sign;
use super::{Dimension, Faceted, Patch};

/// One end of a side.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum End {
    /// Where the parameter is 0.
    Lower,
    /// Where the parameter is 1.
    Upper,
}

/// The restriction of a [`Patch`] to one end of one axis.
#[derive(Clone, Debug)]
pub struct Face<'a, R: Ring, N: Faceted> {
    patch: &'a Patch<R, N>,
    axis: usize,
    end: End,
}

impl<R: Ring, N: Faceted> Patch<R, N> {
    /// The restriction to one end of `axis`.
    pub fn face(&self, axis: usize, end: End) -> Face<'_, R, N> {
        assert!(axis < self.degrees().len(), "the box has no axis {axis}");
        Face { patch: self, axis, end }
    }
}

impl<'a, R: Ring, N: Faceted> Face<'a, R, N> {
    /// The control coefficients, in the order of [`Patch::control`].
    pub fn control(&self) -> impl Iterator<Item = &'a R::Element> + use<'a, R, N> {
        let [length, stride] = self.patch.shape(self.axis);
        let start = if self.end == End::Lower { 0 } else { (length - 1) * stride };
        self.patch.control.chunks(length * stride).flat_map(move |block| &block[start..start + stride])
    }

    /// The face as a patch in the other axes.
    pub fn to_patch(&self) -> Patch<R, N::Face> {
        let others = || (0..self.patch.degrees().len()).filter(|&axis| axis != self.axis);
        Patch {
            ring: self.patch.ring.clone(),
            degrees: N::Face::array(others().map(|axis| self.patch.degrees()[axis])).expect("one axis less"),
            domain: N::Face::array(others().map(|axis| self.patch.domain()[axis].clone())).expect("one axis less"),
            control: self.control().cloned().collect(),
        }
    }

    /// See [`Patch::sign`].
    pub fn sign(&self) -> Sign
    where
        R: OrderedRing,
    {
        common_sign(&self.patch.ring, self.control())
    }
}
