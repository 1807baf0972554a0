//! What is asked, and the order in which its parts are used.
//!
//! Not every condition belongs in the Gröbner basis:
//!
//! - An *inequation* `g ≠ 0` on finitely many solutions only removes a factor of the eliminant. If the equations alone
//!   have infinitely many, a new variable `u` with `u · g = 1` takes its place (Rabinowitsch's trick). That changes no
//!   multiplicity, and `u` need not be eliminated: it is just left out of the answer.
//! - An equation of *high degree*, such as `x^31 = x` beside quadrics, would make F4 build a matrix of all monomials up
//!   to that degree. If the others have finitely many solutions, it is reduced in their quotient first.

use zeroset_impls::{Monomial, Polynomial, PolynomialRing};
use zeroset_traits::{Context, Field, Guarantee, Result, Ring};

use super::blocks::has_several_blocks;
use crate::algebra::groebner::f4::Basis;
use crate::algebra::groebner::reduced::Reduced;
use crate::algebra::groebner::{Ideal, MonomialIdeal, bezout_bound};

/// Up to this Bézout number a system takes a millisecond, so looking for structure in it would not pay.
const SMALL_BEZOUT: u64 = 64;

/// Up to this many solutions, one parametrization costs less than the further Gröbner bases of a split.
pub(super) const UNSPLIT_DEGREE: usize = 128;

/// Whether the product of the degrees of `equations` is so small that they are best solved as they are.
pub(crate) fn is_small<R: Ring>(equations: &[Polynomial<R>]) -> bool {
    bezout_bound(equations) <= SMALL_BEZOUT
}

/// Whether the caller can split a system with many solutions, and would rather do so than have one parametrization.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Splitting {
    Never,
    /// If the basis shows independent blocks, or a variable whose few values fall into several classes.
    IfStructured,
    /// The caller knows of such a variable.
    Wanted,
}

/// A set of solutions.
pub(crate) enum Variety<P> {
    Finite(P),
    /// Empty or infinite, with a leading ideal of that dimension. It has the right degree too, unless the problem has
    /// inequations.
    Other(MonomialIdeal),
    /// Finite, and left to the caller's [`Splitting`].
    Splits,
}

impl<P> Variety<P> {
    pub(super) fn map<Q>(self, convert: impl FnOnce(P) -> Q) -> Variety<Q> {
        match self {
            Self::Finite(found) => Variety::Finite(convert(found)),
            Self::Other(leading) => Variety::Other(leading),
            Self::Splits => Variety::Splits,
        }
    }

    pub(super) fn empty(variables: usize) -> Self {
        Self::Other(MonomialIdeal::new(variables, vec![Monomial::one()]))
    }
}

/// A variety and what it rests on; `None` if the inequations cannot be applied to it.
pub(super) type Outcome<P> = Option<(Variety<P>, Guarantee)>;

/// The solutions of an ideal that meet some further conditions.
#[derive(Clone)]
pub(crate) struct Problem<F: Field> {
    pub(super) ideal: Ideal<F>,
    /// Further equations, to be reduced modulo the ideal.
    pub(super) deferred: Vec<Polynomial<F>>,
    pub(super) inequations: Vec<Polynomial<F>>,
    /// The number of variables, at the front, that the others determine and that the answer leaves out.
    pub(super) hidden: usize,
    pub(super) splitting: Splitting,
}

impl<F: Field> Problem<F> {
    pub(crate) fn new(ideal: Ideal<F>, inequations: Vec<Polynomial<F>>, splitting: Splitting) -> Self {
        Self { ideal, deferred: Vec::new(), inequations, hidden: 0, splitting }
    }

    pub(super) fn variables(&self) -> usize {
        self.ideal.ring().variables().len()
    }

    /// Calls `attempt` on equivalent problems, from the cheapest on, until its answer is one to this problem.
    pub(super) fn solve<P>(&self, attempt: &dyn Fn(&Self) -> Result<Outcome<P>>) -> Result<(Variety<P>, Guarantee)> {
        let is_infinite = |outcome: &Outcome<P>| matches!(outcome, Some((Variety::Other(set), _)) if !set.is_unit());
        let outcome = match self.deferring()?.map(|problem| attempt(&problem)).transpose()? {
            Some(outcome) if !is_infinite(&outcome) => outcome,
            _ => attempt(self)?,
        };
        let is_final = self.inequations.is_empty() || !is_infinite(&outcome);
        let (variety, guarantee) = match outcome {
            Some(answer) if is_final => answer,
            _ => self.localized()?.solve(attempt)?,
        };
        Ok((variety, guarantee.min(self.ideal.guarantee())))
    }

    /// The problem in which the equations of high degree are deferred, if there are any.
    fn deferring(&self) -> Result<Option<Self>> {
        let (generators, degree) = (self.ideal.generators(), |f: &Polynomial<F>| f.degree().unwrap_or(0));
        let bound = macaulay_bound(generators.iter().map(degree).collect(), self.variables());
        if is_small(generators) || generators.iter().all(|f| degree(f) <= bound) {
            return Ok(None);
        }
        let (low, deferred) = generators.iter().cloned().partition(|f| degree(f) <= bound);
        let ideal = Ideal::new(self.ideal.ring().clone(), low)?;
        Ok(Some(Self { deferred, hidden: self.hidden, ..Self::new(ideal, self.inequations.clone(), Splitting::Never) }))
    }

    /// The problem with a hidden variable `u` and the equation `u · g = 1` in place of each inequation.
    fn localized(&self) -> Result<Self> {
        let hidden = self.inequations.len();
        let names = (0..hidden).map(|k| format!("#{k}")).chain(self.ideal.ring().variables().iter().cloned());
        let ring = PolynomialRing::new(self.ideal.ring().base().clone(), names);
        let moved = |f: &Polynomial<F>| f.renumbered(&ring, &|variable| variable + hidden);
        let mut generators: Vec<_> = self.ideal.generators().iter().map(moved).collect();
        for (u, g) in self.inequations.iter().enumerate() {
            generators.push(ring.variable(u) * moved(g) - ring.one());
        }
        Ok(Self { hidden, ..Self::new(Ideal::new(ring, generators)?, Vec::new(), Splitting::Never) })
    }
}

/// The degree by which F4 has finished with the lowest of `degrees`, one for each variable, if they are generic.
fn macaulay_bound(mut degrees: Vec<u64>, variables: usize) -> u64 {
    degrees.retain(|&degree| degree > 0);
    degrees.sort_unstable();
    degrees.get(..variables).map_or(u64::MAX, |lowest| 1 + lowest.iter().map(|degree| degree - 1).sum::<u64>())
}

impl Splitting {
    /// Whether the finitely many solutions of `basis` are to be split, as far as the basis itself shows.
    pub(super) fn applies_to<F: Field>(
        self,
        basis: &Basis<F>,
        leading: &MonomialIdeal,
        context: &Context,
    ) -> Result<bool> {
        if self == Self::Never || leading.dimension_and_degree().1 <= UNSPLIT_DEGREE {
            return Ok(false);
        }
        // The leading monomials rule out nearly all systems, at no cost.
        let variables = leading.variables();
        if self == Self::Wanted || !has_several_blocks(variables, leading.generators()) {
            return Ok(self == Self::Wanted);
        }
        let reduced = Reduced::of(basis, context)?.polynomials(&basis.ring(variables));
        Ok(has_several_blocks(variables, &reduced.iter().map(Polynomial::degrees).collect::<Vec<_>>()))
    }
}
