//! Monomials packed into words, laid out so that the order is a comparison of words.

use std::cmp::Ordering;
use std::ops::Range;

use zeroset_impls::{Monomial, MonomialOrder};

/// A degree or an exponent outgrew its field.
#[derive(Debug)]
pub(super) struct Overflow;

/// For each exponent, how many bits of a divisor mask it sets: one more for each at first, then ever fewer.
const LEVELS: [u8; 32] = [
    0, 1, 2, 3, 4, 5, 6, 7, 8, 8, 9, 9, 10, 10, 11, 11, 12, 12, 12, 12, 13, 13, 13, 13, 14, 14, 14, 14, 15, 15, 15, 16,
];

/// A summary for which `a | b` implies `mask(a) & !mask(b) == 0`.
#[inline]
pub(in crate::algebra::groebner) fn divisor_mask(variables: usize, powers: impl Iterator<Item = (usize, u32)>) -> u64 {
    let width = mask_width(variables);
    powers.fold(0, |mask, (variable, exponent)| mask | power_mask(width, variable, exponent))
}

/// The bits of a mask that each variable has.
#[inline]
fn mask_width(variables: usize) -> usize {
    (64 / variables.max(1) as u32).clamp(1, 16) as usize
}

#[inline]
fn power_mask(width: usize, variable: usize, exponent: u32) -> u64 {
    let level = usize::from(LEVELS[exponent.min(31) as usize]).min(width);
    ((1 << level) - 1) << (variable * width % 64)
}

#[derive(Clone, Copy, Debug, Default)]
struct Place {
    word: usize,
    shift: u32,
}

/// The layout of a monomial: fields of equal width, the most significant for the order first.
///
/// Each field, an exponent or the degree of a block, is linear in the exponents and keeps its top bit clear. So a
/// product is a sum of words, and divisibility is a subtraction without borrow.
#[derive(Clone, Debug)]
pub(super) struct Packing {
    order: MonomialOrder,
    bits: u32,
    /// The top bit of each field of a word.
    guard: u64,
    exponents: Vec<Place>,
    /// For each variable, the divisor masks of its powers.
    power_masks: Vec<[u64; 32]>,
    degrees: Vec<(Place, Range<usize>)>,
    weights: Vec<u32>,
    /// By word: the fields in which the smaller value wins.
    reversed: Vec<u64>,
    /// By word: the fields that hold exponents.
    exponent_fields: Vec<u64>,
    /// By word: the bits that no valid monomial has.
    forbidden: Vec<u64>,
}

impl Packing {
    pub(super) const WIDTHS: [u32; 4] = [8, 16, 32, 64];

    /// `order` on the first `ordered` of the variables, with ties broken by the others.
    pub(super) fn new(order: &MonomialOrder, ordered: usize, variables: usize, bits: u32) -> Self {
        let (sizes, reversed) = match order {
            MonomialOrder::Lex => (&[][..], false),
            MonomialOrder::Blocks(sizes) => (&sizes[..], true),
            _ => (&[][..], *order != MonomialOrder::Deglex),
        };
        let mut packing = Self {
            order: order.clone(),
            bits,
            guard: (0..64 / bits).fold(0, |guard, field| guard | 1 << ((field + 1) * bits - 1)),
            exponents: vec![Place::default(); variables],
            power_masks: (0..variables)
                .map(|v| std::array::from_fn(|e| power_mask(mask_width(variables), v, e as u32)))
                .collect(),
            degrees: Vec::new(),
            weights: if let MonomialOrder::Weights(weights) = order { weights.clone() } else { vec![1; ordered] },
            reversed: vec![0],
            exponent_fields: vec![0],
            forbidden: vec![0],
        };
        let (mut fields, mut start) = (0, 0);
        for size in sizes.iter().chain([&ordered]) {
            let block = start..ordered.min(start + size);
            start = block.end;
            if *order != MonomialOrder::Lex {
                let place = packing.add_field(&mut fields, false, false);
                packing.degrees.push((place, block.clone()));
            }
            for offset in 0..block.len() {
                let variable = if reversed { block.end - 1 - offset } else { block.start + offset };
                packing.exponents[variable] = packing.add_field(&mut fields, true, reversed);
            }
        }
        for variable in ordered..variables {
            packing.exponents[variable] = packing.add_field(&mut fields, true, false);
        }
        packing
    }

    fn add_field(&mut self, fields: &mut u32, exponent: bool, reversed: bool) -> Place {
        let per_word = 64 / self.bits;
        let place = Place { word: (*fields / per_word) as usize, shift: 64 - self.bits * (*fields % per_word + 1) };
        *fields += 1;
        for masks in [&mut self.reversed, &mut self.exponent_fields, &mut self.forbidden] {
            masks.resize(place.word + 1, 0);
        }
        let field = self.field_mask() << place.shift;
        // Exponents stay below 2^31 also in the widest fields, since they leave as `u32`.
        let valid = if exponent { (self.bits - 1).min(31) } else { self.bits - 1 };
        self.forbidden[place.word] |= field & field << valid;
        self.reversed[place.word] |= if reversed { field } else { 0 };
        self.exponent_fields[place.word] |= if exponent { field } else { 0 };
        place
    }

    fn field_mask(&self) -> u64 {
        u64::MAX >> (64 - self.bits)
    }

    /// The same order with fields of another width.
    pub(super) fn with_bits(&self, bits: u32) -> Self {
        Self::new(&self.order, self.weights.len(), self.variables(), bits)
    }

    /// The width of a field.
    pub(super) fn bits(&self) -> u32 {
        self.bits
    }

    /// The number of words in a monomial.
    pub(super) fn words(&self) -> usize {
        self.reversed.len()
    }

    pub(super) fn variables(&self) -> usize {
        self.exponents.len()
    }

    /// Appends the words of `monomial`.
    pub(super) fn pack(&self, monomial: &Monomial, words: &mut Vec<u64>) -> Result<(), Overflow> {
        let start = words.len();
        words.resize(start + self.words(), 0);
        for (variable, exponent) in monomial.powers() {
            self.set(&mut words[start..], self.exponents[variable], exponent.into())?;
        }
        self.add_degrees(&mut words[start..])
    }

    /// Fills in the degree fields of a monomial that has only its exponents.
    pub(super) fn add_degrees(&self, monomial: &mut [u64]) -> Result<(), Overflow> {
        for (place, block) in &self.degrees {
            let weighted =
                |variable| u128::from(self.weights[variable]) * u128::from(self.exponent(monomial, variable));
            let degree = block.clone().map(weighted).sum();
            self.set(monomial, *place, degree)?;
        }
        self.check(monomial)
    }

    fn set(&self, monomial: &mut [u64], place: Place, value: u128) -> Result<(), Overflow> {
        monomial[place.word] |= (value as u64) << place.shift;
        if value > u128::from(self.field_mask()) { Err(Overflow) } else { Ok(()) }
    }

    /// Fails if the sum of two valid monomials is not valid.
    #[inline]
    pub(super) fn check(&self, monomial: &[u64]) -> Result<(), Overflow> {
        if monomial.iter().zip(&self.forbidden).all(|(word, forbidden)| word & forbidden == 0) {
            Ok(())
        } else {
            Err(Overflow)
        }
    }

    #[inline]
    fn exponent(&self, monomial: &[u64], variable: usize) -> u32 {
        let place = self.exponents[variable];
        (monomial[place.word] >> place.shift & self.field_mask()) as u32
    }

    fn powers(&self, monomial: &[u64]) -> impl Iterator<Item = (usize, u32)> {
        (0..self.variables()).map(|variable| (variable, self.exponent(monomial, variable)))
    }

    /// The first variable whose exponent is greater in `multiple` than in one of its two `divisors`, or their number.
    pub(super) fn first_excess(&self, multiple: &[u64], divisors: [&[u64]; 2]) -> usize {
        let exceeds = |(variable, exponent)| divisors.iter().any(|divisor| self.exponent(divisor, variable) < exponent);
        self.powers(multiple).position(exceeds).unwrap_or(self.variables())
    }

    pub(super) fn unpack(&self, monomial: &[u64]) -> Monomial {
        Monomial::from_powers(self.powers(monomial))
    }

    /// The degree by which pairs are selected. It follows the weights of the order, unless there is a homogenising
    /// variable: such a run goes by the total degree, in which its input is homogeneous.
    pub(super) fn pair_degree(&self, lcm: &[u64]) -> u64 {
        match &self.order {
            MonomialOrder::Weights(weights) if weights.len() == self.variables() => {
                let weighted = self.powers(lcm).map(|(variable, e)| u64::from(weights[variable]) * u64::from(e));
                weighted.fold(0, u64::saturating_add)
            }
            _ => self.powers(lcm).map(|(_, exponent)| u64::from(exponent)).sum(),
        }
    }

    #[inline]
    pub(super) fn mask(&self, monomial: &[u64]) -> u64 {
        let field = self.field_mask();
        let power = |(place, masks): (&Place, &[u64; 32])| {
            masks[(monomial[place.word] >> place.shift & field).min(31) as usize]
        };
        self.exponents.iter().zip(&self.power_masks).map(power).fold(0, |mask, power| mask | power)
    }

    /// What every monomial divides.
    pub(super) fn greatest(&self) -> Vec<u64> {
        vec![!self.guard; self.words()]
    }

    /// A summary of the variables in which `multiple` exceeds `monomial`: more of them set more bits.
    #[inline]
    pub(super) fn excess(&self, multiple: &[u64], monomial: &[u64]) -> u64 {
        let fields = multiple.iter().zip(monomial).map(|(a, b)| (a - b + !self.guard) & self.guard);
        fields.fold(0, |summary: u64, fields| summary.rotate_right(1) | fields)
    }

    /// If `multiple` exceeds `monomial` in just one variable, makes the `ceiling` of that variable less than it has there.
    #[inline]
    pub(super) fn lower_below(&self, ceiling: &mut [u64], monomial: &[u64], multiple: &[u64]) {
        let excess = |word: usize| (multiple[word] - monomial[word] + !self.guard) & self.guard;
        let mut words = (0..ceiling.len()).filter(|&word| excess(word) != 0);
        if let (Some(word), None) = (words.next(), words.next())
            && excess(word).is_power_of_two()
        {
            let unit = excess(word) >> (self.bits - 1);
            let field = unit * self.field_mask();
            ceiling[word] = ceiling[word] & !field | ((multiple[word] & field) - unit);
        }
    }

    /// The words of `monomial` without its degree fields.
    pub(super) fn exponents_only(&self, monomial: &[u64]) -> impl Iterator<Item = u64> {
        monomial.iter().zip(&self.exponent_fields).map(|(word, fields)| word & fields)
    }

    #[inline]
    pub(super) fn divides(&self, a: &[u64], b: &[u64]) -> bool {
        a.iter().zip(b).all(|(a, b)| ((b | self.guard) - a) & self.guard == self.guard)
    }

    /// Whether no field is positive in both monomials, which have only their exponents.
    #[inline]
    pub(super) fn are_coprime(&self, a: &[u64], b: &[u64]) -> bool {
        // Adding all lower bits carries into the top bit of each positive field.
        a.iter().zip(b).fold(0, |shared, (a, b)| shared | (a + !self.guard) & (b + !self.guard)) & self.guard == 0
    }

    /// The greater value in each field: the lcm, of monomials that have only their exponents.
    #[inline]
    pub(super) fn maximum(&self, a: &[u64], b: &[u64]) -> impl Iterator<Item = u64> {
        a.iter().zip(b).map(|(a, b)| {
            let a_wins = ((a | self.guard) - b) & self.guard;
            let fields = a_wins - (a_wins >> (self.bits - 1));
            a & fields | b & !fields
        })
    }

    /// Words whose lexicographic order is the monomial order.
    #[inline]
    fn key(&self, monomial: &[u64]) -> impl Iterator<Item = u64> {
        monomial.iter().zip(&self.reversed).map(|(word, reversed)| word ^ reversed)
    }

    /// The word at this `place` of a monomial, changed so that greater monomials come first.
    #[inline]
    pub(super) fn falling_key(&self, place: usize, word: u64) -> u64 {
        !(word ^ self.reversed[place])
    }

    pub(super) fn compare(&self, a: &[u64], b: &[u64]) -> Ordering {
        self.key(a).cmp(self.key(b))
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    proptest! {
        #![proptest_config(ProptestConfig { rng_seed: prop::test_runner::RngSeed::Fixed(1), ..Default::default() })]

        #[test]
        fn packed_monomials_behave_as_sparse_ones(
            a in prop::array::uniform9(0..3u32),
            b in prop::array::uniform9(0..3u32),
            bits in prop::sample::select(&Packing::WIDTHS[..]),
            order in prop::sample::select(&["grevlex", "lex", "deglex", "weights:1,2,3,1,2,3,1,2,3", "blocks:2,0,3"][..]),
        ) {
            let order: MonomialOrder = order.parse().unwrap();
            let packing = Packing::new(&order, 9, 9, bits);
            let (a, b) = (Monomial::from_exponents(&a), Monomial::from_exponents(&b));
            let mut words = Vec::new();
            [&a, &b, &(&a * &b)].into_iter().for_each(|monomial| packing.pack(monomial, &mut words).unwrap());
            let [x, y, product] = [0, 1, 2].map(|k| &words[k * packing.words()..][..packing.words()]);
            prop_assert_eq!(&packing.unpack(x), &a);
            prop_assert_eq!(packing.compare(x, y), order.compare(&a, &b));
            let [u, v] = [x, y].map(|monomial| packing.exponents_only(monomial).collect::<Vec<_>>());
            prop_assert_eq!(packing.are_coprime(&u, &v), a.powers().all(|(variable, _)| b.exponent(variable) == 0));
            prop_assert_eq!(packing.mask(x), divisor_mask(9, a.powers()));
            prop_assert_eq!(packing.divides(x, y), a.divides(&b));
            prop_assert!(packing.divides(x, product) && packing.mask(x) & !packing.mask(product) == 0);
            let first = (&a * &b).powers().next().map_or(9, |(variable, _)| variable);
            prop_assert_eq!(packing.first_excess(product, [x, y]), first);
            prop_assert!(x.iter().zip(y).map(|(x, y)| x + y).eq(product.iter().copied()));
        }
    }
}
