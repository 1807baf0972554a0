//! Remainder sequences and the discriminant.

use zeroset_traits::{DensePoly, Field, GcdDomain, IntegralDomain, Poly, PolyExt, Ring, generic};

use super::{DensePolyExt, Univariate};

impl<R: Ring> Univariate<R> {
    /// `denominator^degree · self(numerator / denominator)`, without a division.
    #[doc(hidden)]
    pub fn homogeneous_value(&self, numerator: &R::Element, denominator: &R::Element) -> R::Element {
        let (ring, mut power) = (self.ring(), self.ring().one());
        let Some((leading, lower)) = self.coefficients().split_last() else { return ring.zero() };
        lower.iter().rev().fold(leading.clone(), |value, coefficient| {
            power = ring.mul(&power, denominator);
            let mut value = ring.mul(&value, numerator);
            ring.add_product(&mut value, coefficient, &power);
            value
        })
    }

    /// `self`, `other`, and then `next` of the last two, as long as they are not zero.
    fn sequence(&self, other: &Self, next: impl Fn(&Self, &Self) -> Self) -> Vec<Self> {
        let mut sequence = vec![self.clone(), other.clone()];
        while let [.., a, b] = &sequence[..]
            && !b.is_zero()
        {
            sequence.push(next(a, b));
        }
        sequence.retain(|f| !f.is_zero());
        sequence
    }
}

impl<F: Field> Univariate<F> {
    /// The signed Euclidean sequence: `self`, `other`, then minus the remainder of the last two. Zeros are left out.
    pub fn euclidean_sequence(&self, other: &Self) -> Vec<Self> {
        self.sequence(other, |a, b| {
            let slowly = |_| a.with(generic::remainder_without_inverses(a.ring(), a.coefficients(), b.coefficients()));
            -a.rem(b).unwrap_or_else(slowly)
        })
    }
}

impl<R: GcdDomain> Univariate<R> {
    /// `self`, `other`, then the primitive part of the pseudo-remainder of the last two. Zeros are left out.
    pub fn primitive_sequence(&self, other: &Self) -> Vec<Self> {
        self.sequence(other, |a, b| a.pseudo_div_rem(b).expect("the divisor is not zero").1.primitive_part())
    }
}

impl<R: IntegralDomain> Univariate<R> {
    /// `self`, `other`, then the subresultant `S_(d-1)` after each member of degree `d`. Zeros are left out.
    ///
    /// The members are proportional to Euclid's remainders, and their size grows linearly without any GCD.
    pub fn subresultant_sequence(&self, other: &Self) -> Vec<Self> {
        let chain = self.subresultants(other);
        self.sequence(other, |a, b| match a.degree().min(b.degree()) {
            Some(degree @ 1..) => chain[degree - 1].clone(),
            _ => self.with(Vec::new()),
        })
    }

    /// The Sturm-Habicht sequence: `self`, `other`, then `(-1)^(k(k-1)/2) · S_j` with `k = deg self - j`, for each
    /// subresultant by decreasing index. Zeros are left out.
    ///
    /// ```
    /// use zeroset_impls::{Integers, Univariate};
    ///
    /// let f = Univariate::from_integers(Integers, &[234, 0, -1, 23, 0, 3]);
    /// let g = Univariate::from_integers(Integers, &[-13243, 0, 200, 0, 10]);
    /// assert_eq!(f.sturm_habicht_sequence(&g)[5].to_string(), "-37867420670503735668763");
    /// ```
    pub fn sturm_habicht_sequence(&self, other: &Self) -> Vec<Self> {
        let degree = self.degree().unwrap_or(0);
        let signed = |(j, s): (usize, Self)| if (degree - j) % 4 >= 2 { -s } else { s };
        let chain = self.subresultants(other).into_iter().enumerate().rev().map(signed);
        [self.clone(), other.clone()].into_iter().chain(chain).filter(|f| !f.is_zero()).collect()
    }

    /// `lc^(2n-2) · Π (r_i - r_j)^2` over the pairs of the `n` roots; zero for a constant.
    pub fn discriminant(&self) -> R::Element {
        DensePolyExt::discriminant(self)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{Integers, PrimeField, Rationals, UnivariateRing};

    fn texts<R: Ring>(sequence: &[Univariate<R>]) -> Vec<String> {
        sequence.iter().map(ToString::to_string).collect()
    }

    #[test]
    fn sturm_habicht_sequence_is_that_of_synaps() {
        let f = Univariate::from_integers(Integers, &[234, 0, -1, 23, 0, 3]);
        let g = Univariate::from_integers(Integers, &[-13243, 0, 200, 0, 10]);
        let expected = [
            "3*x^5+23*x^3-x^2+234",
            "10*x^4+200*x^2-13243",
            "3700*x^3+100*x^2-397290*x-23400",
            "-174378300*x^2-4685100*x+1813200700",
            "796993090279590*x+51961697166600",
            "-37867420670503735668763",
        ];
        assert_eq!(texts(&f.sturm_habicht_sequence(&g)), expected);
    }

    #[test]
    fn the_three_sequences_are_proportional() {
        let f = Univariate::from_integers(Integers, &[-5, 2, 8, -3, -3, 0, 1, 0, 1]);
        let g = Univariate::from_integers(Integers, &[21, -9, -4, 0, 5, 0, 3]);
        let subresultants = f.subresultant_sequence(&g);
        assert_eq!(texts(&subresultants[2..]), ["15*x^4-3*x^2+9", "65*x^2+125*x-245", "9326*x-12300", "260708"]);
        let [a, b] = [&f, &g].map(|h| h.map(Rationals, |c| c.into()));
        let euclidean: Vec<_> = a.euclidean_sequence(&b).iter().map(Univariate::integer_multiple).collect();
        let primitive =
            |sequence: &[Univariate<Integers>]| sequence.iter().map(Univariate::primitive_part).collect::<Vec<_>>();
        assert_eq!(primitive(&subresultants), f.primitive_sequence(&g));
        assert_eq!(primitive(&euclidean), f.primitive_sequence(&g));
    }

    #[test]
    fn discriminants_follow_the_formulas() {
        let ring = UnivariateRing::new(Integers);
        let cubic = Univariate::new(ring, vec![ring.one(), ring.variable(), ring.zero(), ring.one()]);
        assert_eq!(cubic.discriminant().to_string(), "-4*x^3-27");
        assert_eq!(Univariate::from_integers(Integers, &[5, 3, 2]).discriminant(), -31);
        let (coefficients, field) = ([1, 1, 0, 0, 0, 2], PrimeField::new(5).unwrap());
        let over_integers = Univariate::from_integers(Integers, &coefficients).discriminant();
        assert_eq!(Univariate::from_integers(field, &coefficients).discriminant(), field.residue(&over_integers));
    }
}
