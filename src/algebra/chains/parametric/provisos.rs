//! The polynomials in the parameters that must not vanish.
//!
//! The *norm* of a polynomial on a chain is its iterated resultant with the members. Where the norms of the initials and
//! of the polynomial do not vanish, the polynomial vanishes at no point of the chain. Where, moreover, the norms of the
//! derivatives do not, the points are simple, and so are limits of points for general values: they are solutions.

use zeroset_impls::{Monomial, Polynomial, Sorting};
use zeroset_traits::{Context, Error, Result, Ring};

use super::constants::Tower;
use super::family::Family;
use super::reduced::{main_variable, remainder, separant};
use crate::algebra::chains::engine::{Domain, Members};

/// An exception is examined only while it and the known conditions have at most so many terms in all. Beyond that the
/// examination is slower than the solving, and one more condition is no burden to a reader.
const EXAMINED_TERMS: usize = 120;
/// The steps that the examination of one exception may take: some hundredths of a second.
const EXAMINATION_STEPS: u64 = 3000;

type Chain<R> = [Polynomial<R>];

/// The distinct factors of what must not vanish.
pub(super) struct Provisos<'a, R: Domain> {
    family: &'a Family<R>,
    context: &'a Context,
    factors: Vec<Polynomial<R>>,
}

impl<'a, R: Domain> Provisos<'a, R> {
    pub(super) fn new(family: &'a Family<R>, context: &'a Context) -> Self {
        Self { family, context, factors: Vec::new() }
    }

    /// The conditions, shortest first. `None` if one may fail identically at the true values of the constants.
    pub(super) fn into_factors(mut self) -> Result<Option<Vec<Polynomial<R>>>> {
        let constants = &self.family.constants;
        for factor in std::mem::take(&mut self.factors) {
            let shortened = constants.shortened(&factor);
            if !constants.is_regular(&shortened, self.context)? {
                return Ok(None);
            } else if shortened != factor {
                self.require(&shortened)?;
            } else if !self.factors.contains(&factor) {
                self.factors.push(factor);
            }
        }
        self.factors.retain(|f| !constants.is_number(f));
        self.factors.order_by_key(|f| (f.terms().len(), f.degree(), f.main_variable()));
        Ok(Some(self.factors))
    }

    /// Requires that `polynomial`, which is not zero, does not become zero as a polynomial in the unknowns.
    pub(super) fn require(&mut self, polynomial: &Polynomial<R>) -> Result<()> {
        let factors = self.new_factors(polynomial)?;
        self.factors.extend(factors);
        Ok(())
    }

    /// Requires what keeps the chains regular and, if they have finitely many points, keeps these points distinct.
    pub(super) fn keep_chains(&mut self, chains: &[Members<R>]) -> Result<()> {
        let is_finite = chains.iter().all(|chain| chain.len() == self.family.unknowns);
        for (place, chain) in chains.iter().enumerate() {
            for (height, member) in chain.iter().enumerate() {
                self.require_regular(&member.initial(), &chain[..height])?;
                // A constant has one true value, whether or not its conjugates meet it.
                if member.main_degree() > 1
                    && chain.len() == self.family.unknowns
                    && !self.family.binds_constant(member)
                {
                    self.require_regular(&separant(member, &self.family.characteristic), &chain[..=height])?;
                }
            }
            self.family.inequations.iter().try_for_each(|inequation| self.require_regular(inequation, chain))?;
            if is_finite {
                chains[..place].iter().try_for_each(|other| self.require_disjoint(chain, other))?;
            }
        }
        Ok(())
    }

    /// Adds the factors of `exceptions` at whose zeros there may be solutions outside the chains.
    pub(super) fn exclude(&mut self, exceptions: &[Polynomial<R>], chains: &[Members<R>]) -> Result<()> {
        let mut harmless = Vec::new();
        for exception in exceptions {
            for factor in self.new_factors(exception)? {
                if harmless.contains(&factor) || self.is_harmless(&factor, chains)? {
                    harmless.push(factor);
                } else {
                    self.factors.push(factor);
                }
            }
        }
        Ok(())
    }

    /// Whether a short decomposition shows that all solutions at the zeros of `exception` lie on the chains.
    fn is_harmless(&self, exception: &Polynomial<R>, chains: &[Members<R>]) -> Result<bool> {
        let Family { ring, equations, inequations, unknowns, points, .. } = self.family;
        // A point on the closure of a chain is a point of the chain only where no initial can vanish.
        let closed: Vec<_> = chains.iter().filter(|chain| chain.len() == *unknowns).collect();
        if self.factors.iter().chain([exception]).map(|f| f.terms().len()).sum::<usize>() > EXAMINED_TERMS {
            return Ok(false);
        }
        let special = Family {
            ring: ring.clone(),
            constants: Tower::empty(),
            points: *points,
            characteristic: self.family.characteristic.clone(),
            unknowns: ring.variables().len(),
            equations: equations.iter().chain([exception]).cloned().collect(),
            inequations: inequations.iter().chain(&self.factors).cloned().collect(),
        };
        let examine = |context: &Context| special.decompose(true, &context.metered(1));
        let Some(parts) = self.context.within(EXAMINATION_STEPS, examine)? else { return Ok(false) };
        let lies_on = |part: &Chain<R>, chain: &Chain<R>| chain.iter().all(|member| remainder(member, part).is_zero());
        Ok(parts.chains.iter().all(|part| closed.iter().any(|chain| lies_on(part, chain))))
    }

    fn require_regular(&mut self, polynomial: &Polynomial<R>, chain: &Chain<R>) -> Result<()> {
        let norm = self.norm(polynomial, chain)?;
        if norm.is_zero() {
            return Err(Error::undecided("a long chain has multiple points; try another order of the variables"));
        }
        self.require(&norm)
    }

    /// Requires that one polynomial which vanishes on `second` has no zero on `first`, with the fewest new conditions.
    fn require_disjoint(&mut self, first: &Chain<R>, second: &Chain<R>) -> Result<()> {
        let mut choices = Vec::new();
        for member in second {
            let norm = self.norm(member, first)?;
            if !norm.is_zero() {
                choices.push(self.new_factors(&norm)?);
            }
        }
        // Each point of `first` rules out fewer combinations `Σ k^i · member_i` than there are members. A very small
        // field may still have none.
        let points: usize = first.iter().map(|member| member.main_degree() as usize).product();
        for k in (1..=points * second.len()).map(|k| self.family.ring.integer(k as i64)) {
            if !choices.is_empty() {
                break;
            }
            let norm = self.norm(&second.iter().fold(self.family.ring.zero(), |sum, f| sum * &k + f), first)?;
            if !norm.is_zero() {
                choices.push(self.new_factors(&norm)?);
            }
        }
        let shortest = choices.into_iter().min_by_key(|factors| factors.iter().map(|f| f.terms().len()).sum::<usize>());
        self.factors.extend(shortest.ok_or_else(|| Error::undecided("two chains share a point"))?);
        Ok(())
    }

    /// The norm without repeated or known factors, which would only be raised to powers.
    fn norm(&self, polynomial: &Polynomial<R>, chain: &Chain<R>) -> Result<Polynomial<R>> {
        let mut norm = polynomial.clone();
        for member in chain.iter().rev() {
            self.context.proceed()?;
            let variable = main_variable(member);
            if norm.degree_in(variable) > 0 {
                norm = self.without_known(norm.resultant(member, variable));
                norm = if norm.is_zero() { norm } else { norm.square_free_part() };
            }
        }
        Ok(norm)
    }

    fn without_known(&self, mut polynomial: Polynomial<R>) -> Polynomial<R> {
        for factor in &self.factors {
            while let Some(quotient) = polynomial.divide_exact(factor).filter(|quotient| !quotient.is_zero()) {
                polynomial = quotient;
            }
        }
        polynomial
    }

    /// The factors that are not yet required, of the shortest coefficient of `polynomial` in the unknowns.
    fn new_factors(&self, polynomial: &Polynomial<R>) -> Result<Vec<Polynomial<R>>> {
        let split = |monomial: &Monomial| {
            let part =
                |is_unknown| monomial.powers().filter(move |power| (power.0 < self.family.unknowns) == is_unknown);
            (Monomial::from_powers(part(true)), Monomial::from_powers(part(false)))
        };
        // Terms are in lexicographic order, so those with the same unknowns stand together.
        let groups = polynomial.terms().chunk_by(|a, b| split(&a.0).0 == split(&b.0).0);
        let coefficients = groups.map(|terms| {
            self.without_known(self.family.ring.polynomial(terms.iter().map(|(m, c)| (split(m).1, c.clone()))))
        });
        match coefficients.min_by_key(|f| (f.terms().len(), f.degree())) {
            Some(shortest) if shortest.main_variable().is_some() => {
                Ok(shortest.partial_factors(self.context)?.into_iter().map(|(factor, _)| factor.canonical()).collect())
            }
            _ => Ok(Vec::new()),
        }
    }
}
