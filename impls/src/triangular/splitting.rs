//! Dynamic evaluation: compute as over a field, and split the set when a zero divisor turns up.

use zeroset_traits::{
    Context, DensePoly, Error, NotInvertible, Poly, PolyExt, Result, Ring, RingExt, TriangularSet, generic,
};

use super::TriangularRing;
use crate::Univariate;

impl<R: Ring> TriangularRing<R> {
    /// The quotients in which one member gives way to `factor`, and to its cofactor. If the set is square-free, they
    /// share out its points. Fails unless `factor` is a monic proper factor of a member, as inversion returns.
    pub fn split(&self, factor: &[R::Element]) -> Result<[Self; 2]> {
        let no_factor = || Error::invalid("the zero divisor is no monic factor of a member of the triangular set");
        let member = self.0.top.as_ref().ok_or_else(no_factor)?;
        let lower = member.ring();
        let factor = member.with(factor.chunks(lower.size()).map(<[_]>::to_vec).collect());
        if let [constant] = factor.coefficients() {
            return Ok(lower
                .split(constant)?
                .map(|part| Self::above(Univariate::new(part.clone(), part.images(lower, member.coefficients())))));
        }
        match member.div_rem(&factor) {
            Ok((cofactor, rest))
                if rest.is_zero() && cofactor.leading_coefficient().is_some_and(|c| lower.is_one(c)) =>
            {
                Ok([factor, cofactor].map(Self::above))
            }
            _ => Err(no_factor()),
        }
    }

    /// Fails as [`invert`](Ring::invert) does, but saves the cofactors of the last Euclidean algorithm.
    pub fn check_unit(&self, a: &[R::Element]) -> Result<(), NotInvertible<Vec<R::Element>>> {
        let Some(member) = self.0.top.as_ref().filter(|member| member.ring().size() > 1 && !self.is_zero(&a.to_vec()))
        else {
            return self.invert(&a.to_vec()).map(drop);
        };
        let lower = member.ring();
        let a = member.with(a.chunks(lower.size()).map(<[_]>::to_vec).collect());
        match generic::monic_gcd(lower, member.coefficients(), a.coefficients()) {
            Ok(gcd) if gcd.len() == 1 => Ok(()),
            Ok(gcd) => Err(NotInvertible::ZeroDivisor(self.padded(gcd.concat()))),
            Err(cause) => Err(cause.map(|factor| self.padded(factor))),
        }
    }

    /// The images of `elements` of the ring that this one was split from.
    pub fn images(&self, whole: &Self, elements: &[Vec<R::Element>]) -> Vec<Vec<R::Element>> {
        self.normal_forms(&elements.concat(), whole.degrees())
    }

    /// Runs `task` on `inputs`, and again on their images in both parts whenever it meets a zero divisor.
    ///
    /// Parts run in parallel, and their order does not depend on the number of threads.
    pub fn by_cases<T: Send>(
        &self,
        inputs: &[Vec<R::Element>],
        context: &Context,
        task: &(impl Fn(&Self, &[Vec<R::Element>]) -> Result<T, NotInvertible<Vec<R::Element>>> + Sync),
    ) -> Result<Vec<(Self, T)>> {
        context.proceed()?;
        let [first, second] = match task(self, inputs) {
            Err(NotInvertible::ZeroDivisor(factor)) => self.split(&factor)?,
            outcome => return Ok(vec![(self.clone(), outcome?)]),
        };
        let run = |part: Self| part.by_cases(&part.images(self, inputs), context, task);
        let (first, second) = rayon::join(|| run(first), || run(second));
        Ok(first?.into_iter().chain(second?).collect())
    }
}
