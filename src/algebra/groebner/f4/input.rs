//! What a run starts from, and the ways to start one.

use zeroset_impls::{MonomialOrder, Polynomial, PolynomialRing};
use zeroset_traits::{Context, Field, Guarantee, Result};

use super::engine::Engine;
use super::row_space::Strategy;
use super::skeleton::Skeleton;
use super::trace::Trace;
use super::{Basis, widening};

/// What a guide, which sees the basis so far and the degree of the next pairs, says of them.
pub(in crate::algebra::groebner) enum Advice {
    Reduce,
    /// They give at most so many new elements, and probably just so many.
    Expect(usize),
    /// The basis so far is all that is wanted.
    Stop,
}

pub(super) type Guide<'a> = dyn FnMut(&Skeleton, u64) -> Advice + 'a;

/// Polynomials and an order.
pub(crate) struct Input<'a, F: Field> {
    pub(crate) field: &'a F,
    pub(crate) generators: &'a [Polynomial<F>],
    pub(crate) variables: usize,
    pub(crate) order: &'a MonomialOrder,
    /// Whether the last variable is a homogenising one, which only breaks the ties of the order.
    pub(crate) homogenized: bool,
    /// Whether the generators are a Gröbner basis already, by increasing leading monomial.
    pub(crate) is_basis: bool,
    /// What the generators rest on.
    pub(crate) guarantee: Guarantee,
}

impl<'a, F: Field> Input<'a, F> {
    pub(crate) fn new(ring: &'a PolynomialRing<F>, generators: &'a [Polynomial<F>], order: &'a MonomialOrder) -> Self {
        let variables = ring.variables().len();
        Self {
            field: ring.base(),
            generators,
            variables,
            order,
            homogenized: false,
            is_basis: false,
            guarantee: Guarantee::Proved,
        }
    }

    /// Whether monomials are ordered by their total degree first.
    pub(super) fn is_graded(&self) -> bool {
        matches!(self.order, MonomialOrder::Grevlex | MonomialOrder::Deglex) && !self.homogenized
    }

    /// A Gröbner basis of the generators.
    pub(crate) fn basis(&self, strategy: Strategy, context: &Context) -> Result<Basis<F>> {
        Ok(self.run(strategy, &mut |_, _| Advice::Reduce, context)?.0)
    }

    /// A Gröbner basis of the generators, and how to repeat its computation with other coefficients.
    pub(crate) fn learn(&self, context: &Context) -> Result<(Basis<F>, Trace)> {
        self.run(Strategy::Learning, &mut |_, _| Advice::Reduce, context)
    }

    /// The generators, which are a Gröbner basis already.
    pub(crate) fn adopt(&self, guarantee: Guarantee) -> Result<Basis<F>> {
        Self { is_basis: true, guarantee, ..*self }.basis(Strategy::Exact, &Context::default())
    }

    /// The run that `guide` steers. If the exponents outgrow their fields it starts again, and so does the advice.
    /// The trace can be replayed only after the learning strategy.
    pub(in crate::algebra::groebner) fn run(
        &self,
        strategy: Strategy,
        guide: &mut Guide<'_>,
        context: &Context,
    ) -> Result<(Basis<F>, Trace)> {
        widening(0, |bits| Engine::new(self, bits)?.run(strategy, guide, context))
    }
}
