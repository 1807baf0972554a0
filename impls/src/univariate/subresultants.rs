//! Subresultants over an integral domain.

use std::convert::Infallible;

use zeroset_traits::{DensePoly, IntegralDomain, Poly, generic};

use super::{DensePolyExt, Univariate};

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
        // The algorithm does not know the type of the error, so that it is compiled once for each ring.
        let mut failure = None;
        let proceed = &mut |coefficient: &R::Element| proceed(coefficient).map_err(|error| failure = Some(error)).ok();
        let chain = generic::subresultants(self.ring(), self.coefficients(), other.coefficients(), proceed);
        failure.map_or_else(|| Ok(self.with_each(chain.unwrap_or_default())), Err)
    }

    fn with_each(&self, lists: Vec<Vec<R::Element>>) -> Vec<Self> {
        lists.into_iter().map(|coefficients| self.with(coefficients)).collect()
    }

    /// The resultant; zero if either polynomial is.
    pub fn resultant(&self, other: &Self) -> R::Element {
        DensePolyExt::resultant(self, other)
    }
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
