//! Elements as callers give them, brought to the form that their ring computes with.

use std::borrow::Cow;

use crate::Ring;

/// `a` in the form of [`Ring::to_canonical`].
#[doc(hidden)]
pub fn canonical<'a, R: Ring>(ring: &R, a: &'a R::Element) -> Cow<'a, R::Element> {
    ring.to_canonical(a).map_or(Cow::Borrowed(a), Cow::Owned)
}

/// Brings each of `elements` to the form of [`Ring::to_canonical`].
#[doc(hidden)]
pub fn canonicalize<'a, R: Ring<Element: 'a>>(ring: &R, elements: impl IntoIterator<Item = &'a mut R::Element>) {
    for element in elements {
        if let Some(canonical) = ring.to_canonical(element) {
            *element = canonical;
        }
    }
}
