//! Sturm sequences without fractions, and the queries that they answer.

use zeroset_traits::{DensePoly, IntegralDomain, OrderedRing, Poly, PolyExt, Sign, Variations};

use super::Univariate;

/// Positive multiples of the members of a signed Euclidean sequence, taken from the subresultants.
///
/// ```
/// use zeroset_impls::{Integers, SturmSequence, Univariate};
///
/// let f = Univariate::from_integers(Integers, &[0, -2, 0, 1]);
/// assert_eq!(SturmSequence::counting(&f).query_between(&(-1).into(), &2.into()), 2);
/// // x - 1 is negative at two roots of f and positive at one.
/// assert_eq!(SturmSequence::tarski(&f, &Univariate::from_integers(Integers, &[-1, 1])).query(), -1);
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct SturmSequence<R: OrderedRing> {
    members: Vec<Univariate<R>>,
}

impl<R: OrderedRing + IntegralDomain> SturmSequence<R> {
    /// The sequence of `f` and `f'`, whose queries count the distinct real roots of `f`.
    pub fn counting(f: &Univariate<R>) -> Self {
        Self::of_pair(f, f.derivative())
    }

    /// The sequence of `f` and `f' · g`, whose queries add up the signs of `g` at the distinct real roots of `f`.
    pub fn tarski(f: &Univariate<R>, g: &Univariate<R>) -> Self {
        let product = &f.derivative() * g;
        let Ok((_, remainder)) = product.pseudo_div_rem(f) else { return Self { members: Vec::new() } };
        let steps = (product.coefficients().len() + 1).saturating_sub(f.coefficients().len());
        Self::of_pair(f, signed(remainder, power(leading_sign(f), steps)))
    }

    fn of_pair(f: &Univariate<R>, g: Univariate<R>) -> Self {
        let chain = f.subresultants(&g);
        Self::from_subresultants(f.clone(), g, &chain)
    }
}

impl<R: OrderedRing> SturmSequence<R> {
    /// The sequence of `f` and a `g` of no greater degree, given their [subresultants](Univariate::subresultants).
    ///
    /// It takes only signs, so subresultants with parameters serve for every value that keeps the two degrees.
    ///
    /// # Panics
    /// If `chain` is shorter than the degree of `g`.
    #[doc(hidden)]
    pub fn from_subresultants(f: Univariate<R>, g: Univariate<R>, chain: &[Univariate<R>]) -> Self {
        let (Some(m), Some(mut d)) = (f.degree(), g.degree()) else {
            return Self { members: std::iter::once(f).filter(|f| !f.is_zero()).collect() };
        };
        // With A proportional to S_d, of principal coefficient s, and B = S_(d-1) of degree e:
        // S_(e-1) = (-lc B)^(d-e+1) · rem(A, B) / (s^(d-e) · lc A). Take for A the member itself.
        let mut correction = -power(-leading_sign(&g), m - d + 1);
        let mut principal = power(leading_sign(&g), m - d);
        let mut members = vec![f, g];
        while let Some((top, e)) = d.checked_sub(1).and_then(|index| Some((&chain[index], chain[index].degree()?))) {
            let member = signed(top.clone(), correction);
            let previous = leading_sign(&members[members.len() - 1]);
            correction = -power(-leading_sign(top), d - e + 1) * power(principal, d - e) * previous;
            (principal, d) = (leading_sign(&chain[e]), e);
            members.push(member);
        }
        Self { members }
    }

    /// The members. The last is a multiple of the GCD of the first two.
    pub fn members(&self) -> &[Univariate<R>] {
        &self.members
    }

    /// The sign changes at `numerator / denominator`. The denominator is not negative; zero stands for an infinity.
    pub fn variations(&self, numerator: &R::Element, denominator: &R::Element) -> usize {
        let signs = self.members.iter().map(|f| f.ring().sign(&f.homogeneous_value(numerator, denominator)));
        signs.collect::<Variations>().least
    }

    /// The answer for the whole line.
    pub fn query(&self) -> isize {
        let variations = |end: Sign| {
            let signs = self.members.iter().map(|f| leading_sign(f) * power(end, f.degree().unwrap_or(0)));
            signs.collect::<Variations>().least as isize
        };
        variations(Sign::Negative) - variations(Sign::Positive)
    }

    /// The answer between `lower` and `upper`, neither of which is a root of the first member.
    pub fn query_between(&self, lower: &R::Element, upper: &R::Element) -> isize {
        let Some(one) = self.members.first().map(|f| f.ring().one()) else { return 0 };
        self.variations(lower, &one) as isize - self.variations(upper, &one) as isize
    }
}

fn leading_sign<R: OrderedRing>(f: &Univariate<R>) -> Sign {
    f.leading_coefficient().map_or(Sign::Zero, |leading| f.ring().sign(leading))
}

fn power(sign: Sign, exponent: usize) -> Sign {
    if exponent % 2 == 1 { sign } else { Sign::Positive }
}

fn signed<R: OrderedRing>(f: Univariate<R>, sign: Sign) -> Univariate<R> {
    if sign == Sign::Negative { -f } else { f }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::{Integers, Rationals};

    fn sparse() -> impl Strategy<Value = Univariate<Integers>> {
        let coefficients = prop::collection::vec(prop_oneof![3 => Just(0), 2 => -3..4_i64], 0..10);
        coefficients.prop_map(|coefficients| Univariate::from_integers(Integers, &coefficients))
    }

    proptest! {
        #[test]
        fn members_are_positive_multiples_of_the_signed_remainders(a in sparse(), b in sparse()) {
            let (f, g) = if a.degree() >= b.degree() { (a, b) } else { (b, a) };
            let rational = |h: &Univariate<Integers>| h.map(Rationals, |c| c.into());
            let shape = |h: Univariate<Rationals>| (leading_sign(&h), h.monic().unwrap());
            let expected: Vec<_> = rational(&f).euclidean_sequence(&rational(&g)).into_iter().map(shape).collect();
            let found: Vec<_> = SturmSequence::of_pair(&f, g).members().iter().map(rational).map(shape).collect();
            prop_assert_eq!(found, expected);
        }

        #[test]
        fn tarski_queries_add_the_signs_at_known_roots(mut roots in prop::collection::vec(-4..5_i64, 0..7), g in sparse()) {
            let linear: Vec<_> = roots.iter().map(|root| Univariate::from_integers(Integers, &[*root, -1])).collect();
            let f = Univariate::product(Integers, &linear) * Univariate::from_integers(Integers, &[1, 1, 2]);
            roots.sort_unstable();
            roots.dedup();
            let sum: isize = roots.iter().map(|&root| g.evaluate(&root.into()).cmp0() as isize).sum();
            let sequence = SturmSequence::tarski(&f, &g);
            prop_assert_eq!((sequence.query(), sequence.query_between(&(-5).into(), &5.into())), (sum, sum));
        }
    }
}
