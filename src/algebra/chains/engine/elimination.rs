//! The subresultants of a member and another polynomial, each computed when it is first needed.

use std::sync::{Arc, OnceLock};

use zeroset_impls::Polynomial;
use zeroset_traits::{Context, Error, Result, Ring, RingExt};

use super::domain::{Domain, size};
use crate::algebra::algebraic::resultant::evaluation_cost;

/// The operations on words that follow from each pair of words in a coefficient of a subresultant. It errs high, for
/// all that work is lost when evaluation takes over.
const DUCOS_COST: u64 = 160;

/// Above a zero of the resultant where the member keeps its degree, the GCD of the two polynomials is the first
/// [`candidate`](Self::candidate) of that degree whose initial does not vanish, or the member if there is none.
pub(super) struct Elimination<R: Domain> {
    pub(super) member: Polynomial<R>,
    pub(super) other: Polynomial<R>,
    pub(super) variable: usize,
    subresultants: Vec<OnceLock<Polynomial<R>>>,
    /// Where the member came from.
    pub(super) origin: Option<Origin<R>>,
}

/// The candidate of an elimination that a member is, or divides.
#[derive(Clone)]
pub(super) struct Origin<R: Domain> {
    pub(super) elimination: Arc<Elimination<R>>,
    pub(super) index: usize,
}

impl<R: Domain> Elimination<R> {
    /// `other` has the main variable of `member`.
    pub(super) fn new(
        member: Polynomial<R>,
        origin: Option<Origin<R>>,
        other: Polynomial<R>,
        context: &Context,
    ) -> Result<Self> {
        let variable = member.main_variable().expect("a member is not constant");
        // Sparsity cannot be foreseen, so Ducos's method runs until it has cost as much as evaluation would.
        let mut budget = evaluation_cost([&member, &other], variable, R::images).unwrap_or(u64::MAX);
        let [a, b] = [&member, &other].map(|f| f.in_variable(variable).to_dense());
        let direct = a.try_subresultants(&b, |coefficient| {
            context.proceed().map_err(Some)?;
            budget = budget
                .checked_sub(DUCOS_COST * (coefficient.terms().len() * size(coefficient)) as u64)
                .ok_or(None::<Error>)?;
            Ok(())
        });
        let count = member.main_degree().min(other.main_degree()) as usize;
        let known = match direct {
            Ok(chain) => chain.iter().map(|s| member.ring().from_recursive(s, variable)).collect(),
            Err(Some(error)) => return Err(error),
            Err(None) => R::evaluated_subresultants([&member, &other], variable, 0..count.min(2), context)?,
        };
        let mut subresultants: Vec<_> = known.into_iter().map(OnceLock::from).collect();
        subresultants.resize_with(count, OnceLock::new);
        Ok(Self { member, other, variable, subresultants, origin })
    }

    /// One more than the last index of a candidate.
    pub(super) fn end(&self) -> usize {
        self.subresultants.len() + usize::from(self.other.main_degree() < self.member.main_degree())
    }

    pub(super) fn resultant(&self) -> &Polynomial<R> {
        self.subresultants[0].get().expect("it is computed first")
    }

    /// The subresultant at `index`, or the other polynomial after the last; `None` unless its degree is `index`.
    pub(super) fn candidate(&self, index: usize, context: &Context) -> Result<Option<&Polynomial<R>>> {
        let Some(slot) = self.subresultants.get(index) else { return Ok(Some(&self.other)) };
        // The work happens outside the lock, as it may run other tasks of the pool that need it too.
        if slot.get().is_none() {
            let indices = index..self.subresultants.len().min(2 * index);
            let found = R::evaluated_subresultants([&self.member, &self.other], self.variable, indices, context)?;
            self.subresultants[index..].iter().zip(found).for_each(|(slot, found)| drop(slot.set(found)));
        }
        Ok(slot.get().filter(|candidate| candidate.degree_in(self.variable) as usize == index))
    }
}

impl<R: Domain> Origin<R> {
    /// The words of the candidate.
    pub(super) fn size(&self) -> usize {
        self.elimination
            .subresultants
            .get(self.index)
            .and_then(OnceLock::get)
            .map_or(size(&self.elimination.other), size)
    }

    /// A remainder of `polynomial` by the candidate, in which its initial comes as a factor only once.
    ///
    /// Plain pseudo-division brings in one power for each step. Here the divisions go down the subresultants, and by
    /// Sylvester's identity each takes out the principal coefficient that the one before brought in.
    pub(super) fn remainder(&self, polynomial: &Polynomial<R>, context: &Context) -> Result<Polynomial<R>> {
        let Elimination { member, other, variable, subresultants, origin } = &*self.elimination;
        let (ring, variable) = (polynomial.ring(), *variable);
        let divide = |f: &Polynomial<R>, g| f.pseudo_div_rem(g, variable).expect("the divisor is not zero").1;
        let earlier = origin.as_ref().map(|origin| origin.remainder(polynomial, context)).transpose()?;
        let mut rest = divide(earlier.as_ref().unwrap_or(polynomial), member);
        let mut principal = ring.one();
        for index in (self.index..self.elimination.end()).rev() {
            context.proceed()?;
            let Some(divisor) = self.elimination.candidate(index, context)? else { continue };
            let initial = divisor.initial();
            let next = match index < subresultants.len() {
                true => initial.clone(),
                false => ring.pow(&initial, u64::from(member.main_degree() - other.main_degree())),
            };
            let steps = (rest.degree_in(variable) + 1).saturating_sub(index as u32);
            let (gained, lost) = match steps {
                1 if next == initial => (ring.one(), principal),
                _ => (next.clone(), principal * ring.pow(&initial, u64::from(steps))),
            };
            rest = (divide(&rest, divisor) * gained).divide_exact(&lost).expect("the quotient is a determinant");
            principal = next;
        }
        Ok(rest)
    }
}
