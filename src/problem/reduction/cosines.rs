//! The cosines of the multiples of `π/n`, as polynomials in `z = 2 cos(π/n)`.
//!
//! The angle `kπ/n` has the cosine `D_k(z)/2`, where `D_k` is the Chebyshev polynomial with `D_k(2 cos θ) = 2 cos kθ`.

use zeroset_impls::{Integers, Rational, Rationals, Univariate};

/// The field that `z` generates, for an even `n`.
pub(crate) struct CosineField {
    steps: u32,
    /// The minimal polynomial of `z`, which is its greatest root.
    pub(crate) minimal: Univariate<Rationals>,
}

impl CosineField {
    /// The roots of `D_{n/2}` are `2 cos(kπ/n)` for odd `k`. Those whose `k` is coprime to `n` are the conjugates of `z`.
    pub(crate) fn new(n: u32) -> Self {
        let mut minimal = chebyshev(n / 2);
        for divisor in (3..=n).step_by(2).filter(|divisor| n.is_multiple_of(*divisor)) {
            minimal = minimal.divide_exact(&minimal.gcd(&chebyshev(n / 2 / divisor))).expect("a GCD divides");
        }
        Self { steps: n, minimal: minimal.map(Rationals, |c| c.into()) }
    }

    /// A number between `z` and its next conjugate. Its rounding error is far below its distance from them.
    pub(crate) fn lower_bound(&self) -> Rational {
        Rational::from_f64(2.0 * (std::f64::consts::TAU / f64::from(self.steps)).cos()).expect("a cosine is finite")
    }

    /// `cos(half_turns · π)`, for a multiple of `1/n`.
    pub(crate) fn cosine(&self, half_turns: &Rational) -> Univariate<Rationals> {
        let n = self.steps;
        let k = (half_turns.clone() * n).numer().mod_u(2 * n);
        let value = chebyshev(k.min(2 * n - k)).map(Rationals, |c| Rational::from((c, 2)));
        value.rem(&self.minimal).expect("a field has inverses")
    }
}

/// `D_k`, from `D_0 = 2`, `D_1 = z` and `D_{k+1} = z · D_k − D_{k−1}`.
fn chebyshev(k: u32) -> Univariate<Integers> {
    let z = Univariate::from_integers(Integers, &[0, 1]);
    let start = (Univariate::from_integers(Integers, &[2]), z.clone());
    let step = |(current, next): (Univariate<Integers>, Univariate<Integers>), _| {
        let after = &(&z * &next) - &current;
        (next, after)
    };
    (0..k).fold(start, step).0
}
