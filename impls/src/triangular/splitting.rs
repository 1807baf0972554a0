//! Dynamic evaluation: compute as over a field, and split the set when a zero divisor turns up.

use zeroset_traits::{
    Context, DensePoly, Error, NotInvertible, Poly, PolyExt, Result, Ring, RingExt, TriangularSet, generic,
};

use super::TriangularRing;
use crate::Univariate;
use crate::parallel;

impl<R: Ring> TriangularRing<R> {
    /// The quotients in which one member gives way to `factor`, and to its cofactor. If the set is square-free, they
    /// share out its points. Fails unless `factor` is a monic proper factor of a member, as inversion returns.
    pub fn split(&self, factor: &[R::Element]) -> Result<[Self; 2]> {
        let no_factor = || Error::invalid("the zero divisor is no monic factor of a member of the triangular set");
        let member = self.0.top.as_ref().ok_or_else(no_factor)?;
        if !factor.len().is_multiple_of(member.ring().size()) {
            return Err(no_factor());
        }
        let lower = member.ring();
        let factor = lower.chunked(factor);
        if let [constant] = factor.coefficients() {
            return Ok(lower.split(constant)?.map(|part| Self::above(part.image(member))));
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

    /// The images of `elements` of a ring that this one was split from.
    #[doc(hidden)]
    pub fn images(&self, whole: &Self, elements: &[Vec<R::Element>]) -> Vec<Vec<R::Element>> {
        self.normal_forms(&elements.concat(), whole.degrees())
    }

    /// The image of a polynomial over a ring that this one was split from.
    #[doc(hidden)]
    pub fn image(&self, f: &Univariate<Self>) -> Univariate<Self> {
        Univariate::new(self.clone(), self.images(f.ring(), f.coefficients()))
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
        inputs.iter().try_for_each(|input| self.check(input))?;
        self.resume(inputs.to_vec(), context, &|part, inputs| task(part, inputs))
    }

    /// As [`by_cases`](Self::by_cases), for a task that keeps its progress in `state`.
    fn resume<T: Send>(
        &self,
        mut state: Vec<Vec<R::Element>>,
        context: &Context,
        task: &(impl Fn(&Self, &mut Vec<Vec<R::Element>>) -> Result<T, NotInvertible<Vec<R::Element>>> + Sync),
    ) -> Result<Vec<(Self, T)>> {
        context.proceed()?;
        let [first, second] = match task(self, &mut state) {
            Err(NotInvertible::ZeroDivisor(factor)) => self.split(&factor)?,
            outcome => return Ok(vec![(self.clone(), outcome?)]),
        };
        let run = |part: Self| part.resume(part.images(self, &state), context, task);
        let (first, second) = parallel::join(|| run(first), || run(second));
        Ok(first?.into_iter().chain(second?).collect())
    }

    /// The GCD of two polynomials over this ring, monic or zero, over each part of a splitting.
    pub fn gcds(&self, pair: [&Univariate<Self>; 2], context: &Context) -> Result<Vec<Univariate<Self>>> {
        if pair.iter().any(|f| f.ring() != self) {
            return Err(Error::invalid("the polynomials are over another triangular set"));
        }
        pair.iter().flat_map(|f| f.coefficients()).try_for_each(|c| self.check(c))?;
        // The state is the last two remainders, padded to one length.
        let padded = |part: &Self, [mut a, b]: [Vec<_>; 2]| {
            let length = a.len().max(b.len());
            a.resize(length, part.zero());
            a.extend(b);
            a.resize(2 * length, part.zero());
            a
        };
        let cases = self.resume(padded(self, pair.map(|f| f.coefficients().to_vec())), context, &|part, state| {
            loop {
                let (a, b) = state.split_at(state.len() / 2);
                let [a, b] = [a, b].map(|f| Univariate::new(part.clone(), f.to_vec()));
                let Some(degree) = b.degree() else { return if a.is_zero() { Ok(a) } else { a.monic() } };
                *state = padded(part, generic::shorten_pair(part, a.coefficients(), b.coefficients(), degree)?);
            }
        })?;
        Ok(cases.into_iter().map(|(_, gcd)| gcd).collect())
    }

    /// A splitting in each part of which `element` is zero or a unit, with its image there. The base must be a field.
    pub fn regularize(&self, element: &[R::Element], context: &Context) -> Result<Vec<(Self, Vec<R::Element>)>> {
        self.check(element)?;
        let is_constant = element.iter().skip(1).all(|c| self.base().is_zero(c));
        let Some(member) = self.0.top.as_ref().filter(|_| !is_constant) else {
            return Ok(vec![(self.clone(), element.to_vec())]);
        };
        let lower = member.ring();
        let with_image = |part: Self| (part.clone(), part.reduce(element, self.degrees()));
        let gcds = if lower.size() == 1 {
            let [member, f] =
                [&member.coefficients().concat(), element].map(|f| Univariate::new(self.base().clone(), f.to_vec()));
            vec![lower.chunked(&generic::monic_gcd(self.base(), member.coefficients(), f.coefficients())?)]
        } else {
            lower.gcds([member, &lower.chunked(element)], context)?
        };
        let parts = |gcd: Univariate<Self>| {
            let cofactor = gcd.ring().image(member).div_rem(&gcd)?.0;
            // The element is a unit modulo the cofactor if the GCD is, as always in a square-free set.
            let common = generic::monic_gcd(gcd.ring(), cofactor.coefficients(), gcd.coefficients());
            let mut parts = Vec::new();
            if cofactor.degree() > Some(0) {
                let (part, image) = with_image(Self::above(cofactor));
                parts = if common.is_ok_and(|g| g.len() == 1) {
                    vec![(part, image)]
                } else {
                    part.regularize(&image, context)?
                };
            }
            if gcd.degree() > Some(0) {
                let part = Self::above(gcd);
                parts.insert(0, (part.clone(), part.zero()));
            }
            Ok(parts)
        };
        Ok(parallel::try_map(gcds, parts)?.into_iter().flatten().collect())
    }
}
