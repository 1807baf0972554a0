//! The monomials of a basis, without its coefficients.

use std::sync::OnceLock;

use zeroset_impls::Monomial;

use super::divisors::Divisors;
use super::packing::{Overflow, Packing};

/// Reducers count as alike in length if their lengths have the same logarithm to the base of 2 to this power.
const LENGTH_CLASS_BITS: u32 = 3;

/// A monic polynomial: its leading monomial, plus a row of its family's block times the family's support.
#[derive(Clone, Copy, Debug)]
pub(super) struct Element {
    pub(super) family: u32,
    /// The row in the block.
    pub(super) index: u32,
    /// The first place in the support that is below the leading monomial.
    pub(super) start: u32,
}

/// Polynomials in families. The members of a family share one support, so their multiples by a monomial share their
/// columns, and reducing by them is a dense matrix product.
#[derive(Clone, Debug)]
pub(crate) struct Skeleton {
    pub(super) packing: Packing,
    /// By family: packed monomials, decreasing, and their number.
    supports: Vec<Vec<u64>>,
    lengths: Vec<usize>,
    /// By family: for each of several members, the places in the support where it has a term, as bits.
    patterns: Vec<Vec<u64>>,
    elements: Vec<Element>,
    leads: Vec<u64>,
    /// The elements of the minimal basis, best reducer first, and the divisor masks of their leading monomials.
    active: Vec<u32>,
    masks: Vec<u64>,
    /// Their index, which is built when it is first needed after a change.
    divisors: OnceLock<Option<Divisors>>,
}

impl Skeleton {
    pub(super) fn new(packing: Packing) -> Self {
        Self {
            packing,
            supports: Vec::new(),
            lengths: Vec::new(),
            patterns: Vec::new(),
            elements: Vec::new(),
            leads: Vec::new(),
            active: Vec::new(),
            masks: Vec::new(),
            divisors: OnceLock::new(),
        }
    }

    /// The same monomials in fields of `bits` bits.
    pub(super) fn widened(&self, bits: u32) -> Result<Self, Overflow> {
        let packing = self.packing.with_bits(bits);
        let repack = |monomials: &Vec<u64>| {
            let mut wide = Vec::new();
            let mut narrow = monomials.chunks_exact(self.packing.words());
            narrow.try_for_each(|monomial| packing.pack(&self.packing.unpack(monomial), &mut wide)).map(|()| wide)
        };
        let supports = self.supports.iter().map(repack).collect::<Result<_, _>>()?;
        Ok(Self { supports, leads: repack(&self.leads)?, packing, ..self.clone() })
    }

    /// Starts a family, to which the next elements belong.
    pub(super) fn add_family(&mut self, support: Vec<u64>, patterns: Vec<u64>) {
        self.lengths.push(support.len() / self.packing.words());
        self.supports.push(support);
        self.patterns.push(patterns);
    }

    /// Adds row `index` of the last family, and returns its number.
    pub(super) fn add_element(&mut self, lead: &[u64], index: usize, start: usize) -> u32 {
        self.elements.push(Element {
            family: self.supports.len() as u32 - 1,
            index: index as u32,
            start: start as u32,
        });
        self.leads.extend_from_slice(lead);
        self.elements.len() as u32 - 1
    }

    /// Makes `element` part of the minimal basis, in place of those whose leading monomials it divides.
    pub(super) fn activate(&mut self, element: u32) {
        let mask = self.packing.mask(self.lead(element));
        // As a rule no mask fits, which this first scan finds faster.
        let first = self.masks.iter().position(|other| mask & !other == 0).unwrap_or(self.masks.len());
        let mut kept = first;
        for place in first..self.active.len() {
            let (other, other_mask) = (self.active[place], self.masks[place]);
            if mask & !other_mask != 0 || !self.packing.divides(self.lead(element), self.lead(other)) {
                (self.active[kept], self.masks[kept]) = (other, other_mask);
                kept += 1;
            }
        }
        self.active.truncate(kept);
        self.masks.truncate(kept);
        let place = self.active.partition_point(|&other| self.length_class(other) <= self.length_class(element));
        self.active.insert(place, element);
        self.masks.insert(place, mask);
        self.divisors.take();
    }

    /// Short reducers make sparse matrices; among those alike in length, old ones keep a family's multiples together.
    fn length_class(&self, element: u32) -> u32 {
        let Element { family, start, .. } = self.element(element);
        (1 + self.support_length(family) - start as usize).ilog2() / LENGTH_CLASS_BITS
    }

    pub(crate) fn variables(&self) -> usize {
        self.packing.variables()
    }

    pub(super) fn active(&self) -> &[u32] {
        &self.active
    }

    pub(super) fn element(&self, element: u32) -> Element {
        self.elements[element as usize]
    }

    #[inline]
    pub(super) fn lead(&self, element: u32) -> &[u64] {
        &self.leads[element as usize * self.packing.words()..][..self.packing.words()]
    }

    /// The places in the support where `element` has a term, as bits; `None` if it has its family to itself.
    pub(super) fn pattern(&self, element: Element) -> Option<&[u64]> {
        let patterns = Some(&self.patterns[element.family as usize]).filter(|patterns| !patterns.is_empty())?;
        let words = self.support_length(element.family).div_ceil(64);
        Some(&patterns[element.index as usize * words..][..words])
    }

    pub(super) fn support_length(&self, family: u32) -> usize {
        self.lengths[family as usize]
    }

    /// The monomials in all supports.
    pub(super) fn terms(&self) -> usize {
        self.lengths.iter().sum()
    }

    pub(super) fn support(&self, family: u32) -> &[u64] {
        &self.supports[family as usize]
    }

    /// The first element of the minimal basis whose leading monomial divides `monomial`.
    pub(super) fn reducer(&self, monomial: &[u64]) -> Option<u32> {
        self.divisor(monomial, |_| true)
    }

    /// The first such element that is `wanted`. The monomial needs its degrees.
    #[inline]
    pub(super) fn divisor(&self, monomial: &[u64], wanted: impl Fn(u32) -> bool) -> Option<u32> {
        let divides =
            |place: usize| self.packing.divides(self.lead(self.active[place]), monomial) && wanted(self.active[place]);
        let mask = self.packing.mask(monomial);
        let place = match self.divisors.get_or_init(|| Divisors::new(&self.masks)) {
            Some(index) => index.first(mask, divides),
            None => (0..self.masks.len()).find(|&place| self.masks[place] & !mask == 0 && divides(place)),
        };
        place.map(|place| self.active[place])
    }

    /// Whether a leading monomial divides that of `element`. This builds no index, so it suits a basis that is growing.
    pub(super) fn is_redundant(&self, element: u32) -> bool {
        let (lead, absent) = (self.lead(element), !self.packing.mask(self.lead(element)));
        let mut others = self.masks.iter().zip(&self.active);
        others.any(|(mask, &other)| mask & absent == 0 && self.packing.divides(self.lead(other), lead))
    }

    /// The minimal generators of the leading ideal, increasing.
    pub(crate) fn leading_monomials(&self) -> Vec<Monomial> {
        let mut leads: Vec<_> = self.active.iter().map(|&element| self.lead(element)).collect();
        leads.sort_unstable_by(|a, b| self.packing.compare(a, b));
        leads.into_iter().map(|lead| self.packing.unpack(lead)).collect()
    }
}
