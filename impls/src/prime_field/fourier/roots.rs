//! Tables of roots of unity, made on first use and kept for the last few primes of each thread.

use std::cell::RefCell;
use std::rc::Rc;

use zeroset_traits::{Ring, RingExt};

use crate::PrimeField;

/// Room for the eighteen primes that serve a modulus of 256 bits, or for the auxiliary primes and those of one batch.
const KEPT: usize = 20;

/// A residue with Shoup's quotient `⌊value · 2^32 / p⌋`.
#[derive(Clone, Copy)]
pub(super) struct Twiddle {
    pub(super) value: u32,
    pub(super) quotient: u32,
}

impl Twiddle {
    pub(super) fn new(modulus: u32, value: u32) -> Self {
        Self { value, quotient: ((u64::from(value) << 32) / u64::from(modulus)) as u32 }
    }

    /// The opposite of a nonzero residue.
    #[inline(always)]
    pub(super) fn negated(self, modulus: u32) -> Self {
        Self { value: modulus - self.value, quotient: !self.quotient }
    }
}

/// Node `k` of the transform splits `x^2h - w[k]^2` into `x^h - w[k]`, node `2k`, and `x^h + w[k]`, node `2k + 1`.
pub(super) struct Roots {
    pub(super) modulus: u32,
    /// The `w[k]`.
    pub(super) forward: Vec<Twiddle>,
    /// Their inverses.
    pub(super) inverse: Vec<Twiddle>,
}

impl Roots {
    /// The roots for a transform with `leaves` leaves, a power of two that divides `p - 1`.
    pub(super) fn shared(field: &PrimeField, leaves: usize) -> Rc<Self> {
        thread_local!(static CACHE: RefCell<Vec<Rc<Roots>>> = const { RefCell::new(Vec::new()) });
        CACHE.with_borrow_mut(|cache| {
            let kept = cache.iter().rposition(|roots| roots.modulus == field.modulus).map(|index| cache.remove(index));
            let roots = kept.filter(|roots| 2 * roots.forward.len() >= leaves);
            let roots = roots.unwrap_or_else(|| Rc::new(Self::new(field, leaves.max(2))));
            if cache.len() == KEPT {
                cache.remove(0);
            }
            cache.push(roots.clone());
            roots
        })
    }

    fn new(field: &PrimeField, leaves: usize) -> Self {
        let modulus = field.modulus;
        let order = u64::from(modulus - 1);
        let non_square = (2..modulus).find(|a| field.pow(a, order / 2) != 1).expect("an odd prime has a non-square");
        let mut forward = vec![Twiddle::new(modulus, 1)];
        let mut inverse = forward.clone();
        while 2 * forward.len() < leaves {
            let length = forward.len();
            let root = field.pow(&non_square, order / (4 * length as u64));
            for index in 0..length {
                forward.push(Twiddle::new(modulus, field.mul(&forward[index].value, &root)));
            }
            // Mirrored roots of one order multiply to -1.
            inverse.extend(forward[length..].iter().rev().map(|root| root.negated(modulus)));
        }
        Self { modulus, forward, inverse }
    }
}
