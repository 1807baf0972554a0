//! Subresultants over an integral domain, by the method of Ducos.

use std::convert::Infallible;

use zeroset_traits::{DensePoly, IntegralDomain, Poly, RingExt};

use super::Univariate;

impl<R: IntegralDomain> Univariate<R> {
    /// The subresultants `S_0, S_1, …` of every index below both degrees, with the signs of Sylvester's matrix.
    ///
    /// `S_0` is the resultant. `S_j` has degree at most `j`; its coefficient of `x^j` is the principal one.
    ///
    /// ```
    /// use zeroset_impls::{Integers, Univariate};
    ///
    /// let (f, g) = (Univariate::from_integers(Integers, &[-1, 0, 0, 1]), Univariate::from_integers(Integers, &[-1, 0, 1]));
    /// let chain: Vec<_> = f.subresultants(&g).iter().map(ToString::to_string).collect();
    /// assert_eq!(chain, ["0", "x-1"]);
    /// ```
    pub fn subresultants(&self, other: &Self) -> Vec<Self> {
        let Ok(chain) = self.try_subresultants(other, |_| Ok::<(), Infallible>(()));
        chain
    }

    /// As [`subresultants`](Self::subresultants); `proceed` sees each new coefficient and may stop the work.
    #[doc(hidden)]
    pub fn try_subresultants<E>(
        &self,
        other: &Self,
        mut proceed: impl FnMut(&R::Element) -> Result<(), E>,
    ) -> Result<Vec<Self>, E> {
        self.assert_same_ring(other);
        let (m, n) = (self.degree().unwrap_or(0), other.degree().unwrap_or(0));
        if m >= n {
            return ducos(self, other, &mut proceed);
        }
        let chain = ducos(other, self, &mut proceed)?.into_iter().enumerate();
        Ok(chain.map(|(j, s)| if (m - j) % 2 == 1 && (n - j) % 2 == 1 { -s } else { s }).collect())
    }

    /// The resultant; zero if either polynomial is.
    pub fn resultant(&self, other: &Self) -> R::Element {
        match (self.degree(), other.degree()) {
            (None, _) | (_, None) => self.ring().zero(),
            (Some(0), Some(n)) => self.ring().pow(&self.coefficient(0), n as u64),
            (Some(m), Some(0)) => self.ring().pow(&other.coefficient(0), m as u64),
            _ => self.subresultants(other)[0].coefficient(0),
        }
    }
}

fn ducos<R: IntegralDomain, E>(
    high: &Univariate<R>,
    low: &Univariate<R>,
    proceed: &mut impl FnMut(&R::Element) -> Result<(), E>,
) -> Result<Vec<Univariate<R>>, E> {
    let (ring, Some(m), Some(n @ 1..)) = (high.ring(), high.degree(), low.degree()) else { return Ok(Vec::new()) };
    let mut chain = vec![high.with(Vec::new()); n];
    // `regular` is proportional to S_d, whose principal coefficient is `principal`, and `next` is S_(d-1).
    let mut principal = ring.pow(&low.coefficient(n), (m - n) as u64);
    let mut regular = low.clone();
    let mut next = high.pseudo_div_rem(&-low).expect("the divisor is not zero").1;
    while let (Some(d), Some(e)) = (regular.degree(), next.degree()) {
        next.coefficients().iter().try_for_each(&mut *proceed)?;
        let bottom = bottom_of_block(&next, &principal, d - e - 1);
        let following = match e {
            0 => Vec::new(),
            _ => top_of_next_block(ring, [&regular, &next, &bottom].map(|f| f.coefficients()), &principal, proceed)?,
        };
        chain[d - 1] = std::mem::replace(&mut next, high.with(following));
        principal = bottom.coefficient(e);
        chain[e] = bottom.clone();
        regular = bottom;
    }
    Ok(chain)
}

fn exact<R: IntegralDomain>(ring: &R, a: &R::Element, b: &R::Element) -> R::Element {
    ring.divide_exact(a, b).expect("subresultants divide exactly")
}

/// Lazard's `S_e = lc(top)^gap · top / principal^gap`, dividing after every product.
fn bottom_of_block<R: IntegralDomain>(top: &Univariate<R>, principal: &R::Element, gap: usize) -> Univariate<R> {
    let (ring, Some(leading), Some(bits)) = (top.ring(), top.leading_coefficient(), gap.checked_ilog2()) else {
        return top.clone();
    };
    let reduced_product = |a: &R::Element, b: &R::Element| exact(ring, &ring.mul(a, b), principal);
    let factor = (0..bits).rev().fold(leading.clone(), |power, bit| {
        let square = reduced_product(&power, &power);
        if gap >> bit & 1 == 1 { reduced_product(&square, leading) } else { square }
    });
    top.map(ring.clone(), |c| reduced_product(c, &factor))
}

/// `S_(e-1)` from a multiple of `S_d`, `S_(d-1)` and `S_e`, without the swell of a pseudo-remainder.
fn top_of_next_block<R: IntegralDomain, E>(
    ring: &R,
    [regular, top, bottom]: [&[R::Element]; 3],
    principal: &R::Element,
    proceed: &mut impl FnMut(&R::Element) -> Result<(), E>,
) -> Result<Vec<R::Element>, E> {
    let (d, e) = (regular.len() - 1, top.len() - 1);
    // `power` is lc(S_e) · x^j modulo S_e, and `sum` gathers the same of `regular` below its leading term.
    let mut power: Vec<_> = bottom[..e].iter().map(|c| ring.neg(c)).collect();
    let mut sum = regular[..e].to_vec();
    ring.scale(&mut sum, &bottom[e]);
    let shift = |power: &mut Vec<R::Element>| {
        power.insert(0, ring.zero());
        ring.neg(&power.pop().expect("just inserted"))
    };
    ring.add_scaled(&mut sum, &regular[e], &power);
    for coefficient in &regular[e + 1..d] {
        let carry = shift(&mut power);
        for (target, c) in power.iter_mut().zip(top) {
            ring.add_assign(target, &exact(ring, &ring.mul(&carry, c), &top[e]));
            proceed(target)?;
        }
        ring.add_scaled(&mut sum, coefficient, &power);
    }
    let carry = shift(&mut power);
    let divisor = if (d - e) % 2 == 0 { ring.neg(principal) } else { principal.clone() };
    let coefficient = |k: usize| {
        let mut value = ring.mul(&top[e], &ring.add(&power[k], &exact(ring, &sum[k], &regular[d])));
        ring.add_product(&mut value, &carry, &top[k]);
        let value = exact(ring, &value, &divisor);
        proceed(&value).map(|()| value)
    };
    (0..e).map(coefficient).collect()
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::Integers;

    fn determinant(rows: &[Vec<i64>]) -> i64 {
        let minor = |k: usize| rows[1..].iter().map(|row| [&row[..k], &row[k + 1..]].concat()).collect::<Vec<_>>();
        let Some(first) = rows.first() else { return 1 };
        let nonzero = first.iter().enumerate().filter(|(_, c)| **c != 0);
        nonzero.map(|(k, c)| [1, -1][k % 2] * c * determinant(&minor(k))).sum()
    }

    fn by_definition(f: &[i64], g: &[i64], j: usize) -> Vec<i64> {
        let (m, n) = (f.len() - 1, g.len() - 1);
        let shifts = (0..n - j).rev().map(|shift| (f, shift)).chain((0..m - j).rev().map(|shift| (g, shift)));
        let coefficient = |last: usize| {
            let row = |(h, shift): (&[i64], usize)| {
                let columns = (j + 1..m + n - j).rev().chain([last]);
                columns.map(|k| k.checked_sub(shift).and_then(|k| h.get(k).copied()).unwrap_or(0)).collect()
            };
            determinant(&shifts.clone().map(row).collect::<Vec<_>>())
        };
        (0..=j).map(coefficient).collect()
    }

    fn sparse() -> impl Strategy<Value = Vec<i64>> {
        let lower = prop::collection::vec(prop_oneof![3 => Just(0), 2 => -3..4_i64], 1..7);
        (lower, prop_oneof![1..4_i64, -3..0_i64]).prop_map(|(lower, leading)| [lower, vec![leading]].concat())
    }

    proptest! {
        #[test]
        fn subresultants_are_the_minors_of_sylvesters_matrix(f in sparse(), g in sparse()) {
            let polynomial = |coefficients: &[i64]| Univariate::from_integers(Integers, coefficients);
            let expected: Vec<_> = (0..f.len().min(g.len()) - 1).map(|j| polynomial(&by_definition(&f, &g, j))).collect();
            prop_assert_eq!(polynomial(&f).subresultants(&polynomial(&g)), expected);
        }
    }
}
