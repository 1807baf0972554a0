//! Sparse power products.

use std::cmp::{Ordering, Reverse};
use std::ops::Mul;

use smallvec::SmallVec;

/// A product of powers of variables, which are numbered from 0. Its size does not depend on their number.
///
/// `Ord` is the lexicographic order in which variable 0 is the greatest.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Monomial {
    /// Variable and positive exponent, by increasing variable.
    powers: SmallVec<[(u32, u32); 3]>,
}

/// Those of `powers` that are not one.
fn positive(powers: impl IntoIterator<Item = (usize, u32)>) -> SmallVec<[(u32, u32); 3]> {
    let mut kept = SmallVec::new();
    for (variable, exponent) in powers {
        if exponent > 0 {
            kept.push((variable as u32, exponent));
        }
    }
    kept
}

impl Monomial {
    /// The empty product.
    pub fn one() -> Self {
        Self::default()
    }

    /// `variable ^ exponent`.
    #[inline]
    pub fn power(variable: usize, exponent: u32) -> Self {
        Self { powers: SmallVec::from_buf_and_len([(variable as u32, exponent); 3], usize::from(exponent > 0)) }
    }

    /// The monomial with one exponent for each variable.
    pub fn from_exponents(exponents: &[u32]) -> Self {
        Self::from_powers(exponents.iter().copied().enumerate())
    }

    /// The product of powers of distinct variables, given in any order. Panics if a variable repeats.
    pub fn from_powers(powers: impl IntoIterator<Item = (usize, u32)>) -> Self {
        Self::sorted(positive(powers))
    }

    fn sorted(mut powers: SmallVec<[(u32, u32); 3]>) -> Self {
        powers.sort_unstable();
        assert!(powers.is_sorted_by(|a: &(u32, u32), b| a.0 < b.0), "a variable repeats in a monomial");
        Self { powers }
    }

    /// The product of powers whose variables increase.
    pub(super) fn from_sorted_powers(powers: impl IntoIterator<Item = (usize, u32)>) -> Self {
        Self { powers: positive(powers) }
    }

    /// Each variable that occurs, with its exponent, by increasing variable.
    #[inline]
    pub fn powers(&self) -> impl DoubleEndedIterator<Item = (usize, u32)> + ExactSizeIterator + Clone {
        self.powers.iter().map(|&(variable, exponent)| (variable as usize, exponent))
    }

    /// The exponent of `variable`.
    #[inline]
    pub fn exponent(&self, variable: usize) -> u32 {
        self.powers.binary_search_by_key(&variable, |power| power.0 as usize).map_or(0, |index| self.powers[index].1)
    }

    /// The sum of the exponents.
    pub fn degree(&self) -> u64 {
        self.powers().map(|(_, exponent)| u64::from(exponent)).sum()
    }

    /// Whether this is the empty product.
    pub fn is_one(&self) -> bool {
        self.powers.is_empty()
    }

    /// Whether `self` divides `other`.
    pub fn divides(&self, other: &Self) -> bool {
        self.powers().all(|(variable, exponent)| exponent <= other.exponent(variable))
    }

    /// `self / divisor`, if that is a monomial.
    pub fn divide(&self, divisor: &Self) -> Option<Self> {
        let quotient = || Self::from_sorted_powers(self.powers().map(|(v, e)| (v, e - divisor.exponent(v))));
        divisor.divides(self).then(quotient)
    }

    /// The greatest common divisor.
    pub fn gcd(&self, other: &Self) -> Self {
        Self::from_sorted_powers(self.powers().map(|(v, e)| (v, e.min(other.exponent(v)))))
    }

    /// The monomial with one in the place of `variable`.
    pub fn without(&self, variable: usize) -> Self {
        Self::from_sorted_powers(self.powers().filter(|power| power.0 != variable))
    }

    /// The monomial with each variable `v` replaced by `place(v)`. Panics if two of them get one place.
    pub fn renumbered(&self, place: &dyn Fn(usize) -> usize) -> Self {
        Self::from_powers(self.powers().map(|(variable, exponent)| (place(variable), exponent)))
    }

    /// Replaces `self` by its least common multiple with `other`.
    pub(super) fn raise_to(&mut self, other: &Self) {
        let mut place = 0;
        for &(variable, exponent) in &other.powers {
            place += self.powers[place..].iter().take_while(|power| power.0 < variable).count();
            match self.powers.get_mut(place) {
                Some(power) if power.0 == variable => power.1 = power.1.max(exponent),
                _ => self.powers.insert(place, (variable, exponent)),
            }
        }
    }
}

impl Mul for &Monomial {
    type Output = Monomial;

    /// Panics if an exponent outgrows 32 bits.
    fn mul(self, other: Self) -> Monomial {
        let (mut a, mut b) = (&self.powers[..], &other.powers[..]);
        let mut powers = SmallVec::new();
        while let (Some(&x), Some(&y)) = (a.first(), b.first()) {
            powers.push(match x.0.cmp(&y.0) {
                Ordering::Less => x,
                Ordering::Greater => y,
                Ordering::Equal => (x.0, x.1.checked_add(y.1).expect("an exponent outgrows 32 bits")),
            });
            (a, b) = (&a[usize::from(x.0 <= y.0)..], &b[usize::from(y.0 <= x.0)..]);
        }
        powers.extend_from_slice(a);
        powers.extend_from_slice(b);
        Monomial { powers }
    }
}

impl Ord for Monomial {
    #[inline]
    fn cmp(&self, other: &Self) -> Ordering {
        let key = |&(variable, exponent): &(u32, u32)| (Reverse(variable), exponent);
        self.powers.iter().map(key).cmp(other.powers.iter().map(key))
    }
}

impl PartialOrd for Monomial {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}
