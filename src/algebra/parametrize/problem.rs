//! What is asked, and the order in which its parts are used.
//!
//! Not every condition belongs in the Gröbner basis:
//!
//! - An *inequation* `g ≠ 0` on finitely many solutions only removes a factor of the eliminant. If the equations alone
//!   have infinitely many, a new variable `u` with `u · g = 1` takes its place (Rabinowitsch's trick). That changes no
//!   multiplicity, and `u` need not be eliminated: it is just left out of the answer.
//! - An equation of *high degree*, such as `x^31 = x` beside quadrics, would make F4 build a matrix of all monomials up
//!   to that degree. If the others have finitely many solutions, it is reduced in their quotient first.

use zeroset_impls::{Monomial, MonomialOrder, Polynomial, PolynomialRing};
use zeroset_traits::{Context, Field, Guarantee, Result, Ring};

use super::blocks::has_several_blocks;
use crate::algebra::groebner::f4::{Basis, Input};
use crate::algebra::groebner::reduced::Reduced;
use crate::algebra::groebner::{F4, Ideal, MonomialIdeal};
use crate::algebra::thresholds::{UNSPLIT_DEGREE, is_small};
use crate::numeric::paths::Wanted;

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

    pub(crate) fn is_infinite(&self) -> bool {
        matches!(self, Self::Other(leading) if !leading.is_unit())
    }

    pub(super) fn empty(variables: usize) -> Self {
        Self::Other(MonomialIdeal::new(variables, vec![Monomial::one()]))
    }
}

/// A variety and what it rests on; `None` if the inequations cannot be applied to it.
pub(crate) type Outcome<P> = Option<(Variety<P>, Guarantee)>;

/// The methods for a problem over one kind of field. Each gives `None` to leave the problem to another.
pub(crate) trait PieceMethods<F: Field> {
    /// Finitely many solutions.
    type Found;

    /// For a problem with as many equations as variables, or more.
    fn by_substitution(&self, problem: &Problem<F>, context: &Context) -> Result<Outcome<Self::Found>>;

    /// For a problem that [is as it was given](Problem::is_as_given).
    fn by_subresultants(&self, problem: &Problem<F>, context: &Context) -> Result<Outcome<Self::Found>>;

    /// Through a Gröbner basis. If `paths` says what is to be listed, those may give that and no more.
    fn by_basis(&self, problem: &Problem<F>, paths: Option<Wanted>, context: &Context) -> Result<Outcome<Self::Found>>;
}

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
    /// The order of the Gröbner basis, if it is not grevlex.
    order: Option<MonomialOrder>,
}

impl<F: Field> Problem<F> {
    pub(crate) fn new(ideal: Ideal<F>, inequations: Vec<Polynomial<F>>, splitting: Splitting) -> Self {
        Self { ideal, deferred: Vec::new(), inequations, hidden: 0, splitting, order: None }
    }

    /// The problem whose Gröbner basis is in another order, and is not split.
    pub(crate) fn in_order(&self, order: MonomialOrder) -> Self {
        Self { order: Some(order), splitting: Splitting::Never, ..self.clone() }
    }

    /// What F4 starts from, for the problem's `ideal` or an image of it.
    pub(super) fn input<'a, G: Field>(&'a self, method: &'a F4, ideal: &'a Ideal<G>) -> Input<'a, G> {
        match &self.order {
            Some(order) => Input { order, is_basis: false, ..method.input(ideal) },
            None => method.input(ideal),
        }
    }

    /// Those that go into the Gröbner basis.
    pub(crate) fn equations(&self) -> &[Polynomial<F>] {
        self.ideal.generators()
    }

    /// Whether no equation is deferred, and no variable added.
    pub(crate) fn is_as_given(&self) -> bool {
        self.deferred.is_empty() && self.hidden == 0
    }

    pub(crate) fn variables(&self) -> usize {
        self.ideal.ring().variables().len()
    }

    /// Calls `attempt` on equivalent problems, from the cheapest on, until its answer is one to this problem.
    pub(crate) fn solve<P>(
        &self,
        attempt: &dyn Fn(&Self) -> Result<Outcome<P>>,
        context: &Context,
    ) -> Result<(Variety<P>, Guarantee)> {
        let is_infinite = |outcome: &Outcome<P>| outcome.as_ref().is_some_and(|(variety, _)| variety.is_infinite());
        let deferring = self.deferring()?;
        if deferring.is_some() {
            context.explain(|| {
                "deferring the equations of high degree: the others may have finitely many solutions".into()
            });
        }
        let outcome = match deferring.map(|problem| attempt(&problem)).transpose()? {
            Some(outcome) if !is_infinite(&outcome) => outcome,
            _ => attempt(self)?,
        };
        let is_final = self.inequations.is_empty() || !is_infinite(&outcome);
        let (variety, guarantee) = match outcome {
            Some(answer) if is_final => answer,
            _ => {
                context.explain(|| "adding a variable for each inequation: there is no eliminant to divide".into());
                self.localized()?.solve(attempt, context)?
            }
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
        // The leading monomials rule out nearly all systems, at no cost.
        let variables = leading.variables();
        let may_apply =
            self == Self::Wanted || self != Self::Never && has_several_blocks(variables, leading.generators());
        if !may_apply || leading.dimension_and_degree().1 <= UNSPLIT_DEGREE {
            return Ok(false);
        }
        if self == Self::Wanted {
            return Ok(true);
        }
        let reduced = Reduced::of(basis, context)?.polynomials(&basis.ring(variables));
        Ok(has_several_blocks(variables, &reduced.iter().map(Polynomial::degrees).collect::<Vec<_>>()))
    }
}
