//! Regular chains under construction, and reduction by them.

use std::sync::Arc;

use zeroset_impls::{Polynomial, PolynomialRing, Univariate};
use zeroset_traits::{Context, DensePoly, Result, Ring};

use super::domain::{Domain, size};
use super::elimination::{Elimination, Origin};
use super::probe::{Evidence, Probe};

/// A polynomial of at most this many words is cheap to reduce on trial.
const SHORT: usize = 150;

/// A division may make a polynomial half as long again, plus so many words, and still count as simplifying it.
const SPARE_WORDS: usize = 20;

/// A division of a long polynomial is tried only if it is expected to grow by at most this factor.
const MOST_GROWTH: f64 = 2.0;

/// Division by the subresultant that a member came from pays unless that is more than so many times as long.
const LONGEST_ORIGIN: usize = 3;

/// One polynomial of a chain.
pub(super) struct Member<R: Domain> {
    pub(super) polynomial: Polynomial<R>,
    pub(super) variable: usize,
    pub(super) origin: Option<Origin<R>>,
    /// The polynomial as one in its main variable.
    dense: Univariate<PolynomialRing<R>>,
    /// Factors of the initial, which pseudo-division brings in and may take out again.
    initial_factors: Vec<Polynomial<R>>,
    /// Whether the variable takes finitely many values.
    finite: bool,
    size: usize,
    /// The image of the chain up to this member, if that is a chain of the same degrees.
    probe: Option<Arc<dyn Probe<R>>>,
}

/// A regular chain, least main variable first. The least variable has the greatest index.
#[derive(Clone)]
pub(super) struct Chain<R: Domain> {
    members: Vec<Arc<Member<R>>>,
    /// The probe of the empty chain. A chain that only reduces needs none.
    first_probe: Option<Arc<dyn Probe<R>>>,
}

impl<R: Domain> Chain<R> {
    pub(super) fn new(first_probe: Option<Arc<dyn Probe<R>>>) -> Self {
        Self { members: Vec::new(), first_probe }
    }

    /// The empty chain of the same ring.
    pub(super) fn emptied(&self) -> Self {
        Self::new(self.first_probe.clone())
    }

    pub(super) fn members(&self) -> &[Arc<Member<R>>] {
        &self.members
    }

    pub(super) fn member(&self, variable: usize) -> Option<&Member<R>> {
        self.members.binary_search_by(|member| variable.cmp(&member.variable)).ok().map(|place| &*self.members[place])
    }

    /// Puts `polynomial`, whose initial is regular, on top.
    pub(super) fn push(
        &mut self,
        polynomial: Polynomial<R>,
        origin: Option<Origin<R>>,
        initial_factors: Vec<Polynomial<R>>,
        context: &Context,
    ) -> Result<()> {
        let variable = polynomial.main_variable().expect("a member is not constant");
        let finite = polynomial.degrees().powers().skip(1).all(|(lower, _)| self.is_finite(lower));
        let (dense, size) = (polynomial.in_variable(variable).to_dense(), size(&polynomial));
        let probe = self.probe(variable).map_or(Ok(None), |probe| probe.extended(&polynomial, context))?;
        self.members.push(Arc::new(Member {
            polynomial,
            variable,
            origin,
            dense,
            initial_factors,
            finite,
            size,
            probe,
        }));
        Ok(())
    }

    /// Takes off the top member unless its variable is less than `variable`.
    pub(super) fn pop_down_to(&mut self, variable: usize) -> Option<Arc<Member<R>>> {
        self.members.pop_if(|top| top.variable <= variable)
    }

    fn is_finite(&self, variable: usize) -> bool {
        self.member(variable).is_some_and(|member| member.finite)
    }

    /// Whether `polynomial` takes finitely many values on the chain, so that it has no zero there if it is regular.
    pub(super) fn has_finitely_many_values(&self, polynomial: &Polynomial<R>) -> bool {
        polynomial.degrees().powers().all(|(variable, _)| self.is_finite(variable))
    }

    /// The primitive pseudo-remainder, which has the zeros of `polynomial` where no initial vanishes.
    /// `None` if one division is likely to take more than `budget` products of words.
    pub(super) fn reduce(
        &self,
        polynomial: &Polynomial<R>,
        budget: u64,
        context: &Context,
    ) -> Result<Option<Polynomial<R>>> {
        let mut rest = polynomial.primitive_part();
        for member in self.members.iter().rev() {
            let longest = size(&rest) as f64 * member.growth(&rest).max(1.0);
            if (f64::from(member.steps(&rest)).powi(2) * longest * member.size as f64) as u64 > budget {
                return Ok(None);
            }
            rest = member.reduce(rest, context)?;
        }
        Ok(Some(rest))
    }

    /// As [`reduce`](Self::reduce), without the divisions that make the polynomial much longer.
    pub(super) fn simplify(&self, polynomial: &Polynomial<R>, context: &Context) -> Result<Polynomial<R>> {
        let mut rest = polynomial.primitive_part();
        for member in self.members.iter().rev() {
            let (steps, allowed) = (member.steps(&rest) as usize, 3 * size(&rest) / 2 + SPARE_WORDS);
            let affine = member.polynomial.degree() == Some(1);
            let promising =
                || steps.min(2) * member.size <= allowed && (allowed <= SHORT || member.growth(&rest) <= MOST_GROWTH);
            if steps > 0 && (affine || promising()) {
                let remainder = member.reduce(rest.clone(), context)?;
                if affine || size(&remainder) <= allowed {
                    rest = remainder;
                }
            }
        }
        Ok(rest)
    }

    /// What an image of `polynomial` shows.
    pub(super) fn evidence(&self, polynomial: &Polynomial<R>, context: &Context) -> Result<Evidence> {
        match polynomial.degrees().powers().find(|power| self.member(power.0).is_some()) {
            None => Ok(if polynomial.is_zero() { Evidence::Zero } else { Evidence::Regular }),
            Some((variable, _)) => {
                self.probe(variable).map_or(Ok(Evidence::Unknown), |probe| probe.evidence(polynomial, context))
            }
        }
    }

    /// What another image shows, which is built up from this `probe` of the empty chain.
    pub(super) fn evidence_from(
        &self,
        mut probe: Arc<dyn Probe<R>>,
        polynomial: &Polynomial<R>,
        context: &Context,
    ) -> Result<Evidence> {
        for member in self.members.iter().take_while(|member| Some(member.variable) >= polynomial.main_variable()) {
            let Some(extended) = probe.extended(&member.polynomial, context)? else { return Ok(Evidence::Unknown) };
            probe = extended;
        }
        probe.evidence(polynomial, context)
    }

    /// The probe of the members up to `variable`.
    fn probe(&self, variable: usize) -> Option<&Arc<dyn Probe<R>>> {
        self.members
            .iter()
            .rfind(|member| member.variable >= variable)
            .map_or(self.first_probe.as_ref(), |top| top.probe.as_ref())
    }

    /// The iterated resultant with the members below the main variable of `polynomial`.
    pub(super) fn norm(&self, polynomial: &Polynomial<R>) -> Polynomial<R> {
        let below = self.members.iter().rev().filter(|member| Some(member.variable) > polynomial.main_variable());
        below.fold(polynomial.clone(), |norm, member| match norm.degree_in(member.variable) {
            0 => norm,
            _ => norm.resultant(&member.polynomial, member.variable),
        })
    }
}

impl<R: Domain> Member<R> {
    /// The steps of a division of `polynomial` by this member.
    fn steps(&self, polynomial: &Polynomial<R>) -> u32 {
        (polynomial.degree_in(self.variable) + 1).saturating_sub(self.polynomial.main_degree())
    }

    /// An estimate of how many times longer `polynomial` becomes by a division, if it keeps its density.
    fn growth(&self, polynomial: &Polynomial<R>) -> f64 {
        if self.polynomial.terms().len() <= 2 {
            return 1.0;
        }
        let (degrees, steps) = (polynomial.degrees(), f64::from(self.steps(polynomial)));
        let extent = |variable| f64::from(degrees.exponent(variable)) + 1.0;
        let bits = |f: &Polynomial<R>| f.terms().iter().map(|(_, c)| R::bits(c)).max().unwrap_or(0) as f64;
        let own = self.polynomial.degrees();
        let others = own.powers().skip(1).map(|(variable, degree)| 1.0 + steps * f64::from(degree) / extent(variable));
        let longer = 1.0 + steps * bits(&self.polynomial) / (64.0 + bits(polynomial));
        others.product::<f64>() * longer * f64::from(self.polynomial.main_degree()) / extent(self.variable)
    }

    /// The primitive pseudo-remainder of a primitive polynomial.
    pub(super) fn reduce(&self, mut polynomial: Polynomial<R>, context: &Context) -> Result<Polynomial<R>> {
        let steps = self.steps(&polynomial);
        if steps == 0 {
            return Ok(polynomial);
        }
        context.proceed()?;
        let swells = steps > 1 && self.polynomial.initial().terms().len() > 1;
        if let Some(origin) =
            self.origin.as_ref().filter(|origin| swells && origin.size() <= LONGEST_ORIGIN * self.size)
        {
            polynomial = origin.remainder(&polynomial, context)?;
        }
        let ring = polynomial.ring();
        let (initial, tail) = self.dense.coefficients().split_last().expect("a member is not zero");
        let mut rest = polynomial.in_variable(self.variable).to_dense().into_coefficients();
        // The initial comes in only where it is needed, and a coefficient takes its power when the divisor reaches it.
        let mut power = ring.one();
        for shift in (0..rest.len().saturating_sub(tail.len())).rev() {
            context.proceed()?;
            rest[shift] = &rest[shift] * &power;
            let top = rest.pop().expect("above the shift");
            let factor = top.divide_exact(initial).unwrap_or_else(|| {
                ring.scale(&mut rest[shift..], initial);
                power = &power * initial;
                top
            });
            ring.add_scaled(&mut rest[shift..], &-factor, tail);
        }
        let remainder = ring.from_recursive(&Univariate::new(ring.clone(), rest), self.variable).primitive_part();
        Ok(without_factors(remainder, &self.initial_factors))
    }

    /// The subresultants with `other`, which has the same main variable.
    pub(super) fn eliminate(&self, other: Polynomial<R>, context: &Context) -> Result<Elimination<R>> {
        Elimination::new(self.polynomial.clone(), self.origin.clone(), other, context)
    }
}

/// `polynomial` divided by each of the nonconstant `factors` as often as possible.
pub(super) fn without_factors<'a, R: Domain>(
    mut polynomial: Polynomial<R>,
    factors: impl IntoIterator<Item = &'a Polynomial<R>>,
) -> Polynomial<R> {
    for factor in factors {
        while let Some(quotient) = polynomial.divide_exact(factor).filter(|quotient| !quotient.is_zero()) {
            polynomial = quotient;
        }
    }
    polynomial
}
