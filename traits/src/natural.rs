//! Natural numbers of any size, as they pass between rings.

/// A characteristic, a cardinality or an exponent. It carries digits and has no arithmetic.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Natural {
    /// Least significant first; the last is not zero.
    limbs: Vec<u64>,
}

impl Natural {
    /// Zero.
    pub const ZERO: Self = Self { limbs: Vec::new() };

    /// The number with these digits in base 2^64, least significant first.
    pub fn from_limbs(mut limbs: Vec<u64>) -> Self {
        while limbs.last() == Some(&0) {
            limbs.pop();
        }
        Self { limbs }
    }

    /// The digits in base 2^64, least significant first, without leading zeros.
    pub fn limbs(&self) -> &[u64] {
        &self.limbs
    }

    /// Whether the number is zero.
    pub fn is_zero(&self) -> bool {
        self.limbs.is_empty()
    }

    /// The number, if it fits.
    pub fn to_u64(&self) -> Option<u64> {
        match self.limbs[..] {
            [] => Some(0),
            [value] => Some(value),
            _ => None,
        }
    }

    /// The number of binary digits.
    pub fn bits(&self) -> usize {
        self.limbs.last().map_or(0, |top| 64 * self.limbs.len() - top.leading_zeros() as usize)
    }

    /// The binary digit of weight `2^index`.
    pub fn bit(&self, index: usize) -> bool {
        self.limbs.get(index / 64).is_some_and(|limb| limb >> (index % 64) & 1 == 1)
    }
}

impl From<u64> for Natural {
    fn from(value: u64) -> Self {
        Self::from_limbs(vec![value])
    }
}
