//! The main loop: one matrix for each degree of the critical pairs, until none is left or a guide stops it.

use std::sync::Arc;

use zeroset_impls::{Matrix, MonomialOrder, Polynomial, PolynomialRing};
use zeroset_traits::{Context, Field, Guarantee, Result};

use super::elimination::Elimination;
use super::families::Family;
use super::matrix::Macaulay;
use super::packing::Packing;
use super::pairs::{Multiples, Pairs};
use super::row_space::{Rank, Strategy};
use super::skeleton::Skeleton;
use super::trace::{Step, Trace, generator_block};
use super::{Basis, Fault, widening};
use crate::algebra::modular::Budget;

/// The share of independent rows tends to fall from one matrix to the next, to about this fraction.
const DECLINE: f64 = 0.6;

/// Building a matrix and finding its independent rows costs about as much as so many replays of it.
const LEARNING_COST: u64 = 4;

/// From so many terms on, trying the sparse path in vain takes a millisecond.
const COSTLY_ATTEMPT: u64 = 1 << 18;

/// What a guide, which sees the basis so far and the degree of the next pairs, says of them.
pub(in crate::algebra::groebner) enum Advice {
    Reduce,
    /// They give just so many new elements.
    Expect(usize),
    /// The basis so far is all that is wanted.
    Stop,
}

type Guide<'a> = dyn FnMut(&Skeleton, u64) -> Advice + 'a;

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
        widening(0, |bits| {
            let mut engine = Engine::new(self, bits)?;
            if self.is_basis {
                for element in 0..engine.blocks.len() as u32 {
                    if !engine.skeleton.is_redundant(element) {
                        engine.skeleton.activate(element);
                    }
                }
                return Ok(engine.finish());
            }
            let mut done = 0;
            while !engine.is_unit()
                && let Some(degree) = engine.pairs.lowest_degree(&engine.skeleton)?
            {
                let rank = match guide(&engine.skeleton, degree) {
                    Advice::Reduce => None,
                    Advice::Expect(rank) => Some(rank),
                    Advice::Stop => break,
                };
                let before = engine.pairs.len();
                context.report("critical pairs", done as u64, Some((done + before) as u64))?;
                let rows = engine.pairs.select(&engine.skeleton, degree)?;
                done += before - engine.pairs.len();
                if rank != Some(0) {
                    engine.step(rows, rank, strategy, context)?;
                }
            }
            Ok(engine.finish())
        })
    }
}

/// The state of a run.
struct Engine<'a, F: Field> {
    field: &'a F,
    skeleton: Skeleton,
    blocks: Vec<Matrix<F>>,
    pairs: Pairs,
    guarantee: Guarantee,
    /// The share of the last matrix's rows that were independent.
    independent_share: f64,
    /// The rows and the terms of the last matrix, if that was large and took the dense path.
    last_dense: Option<(usize, u64)>,
    replay_work: u64,
    /// The parts of the trace.
    term_orders: Vec<Vec<usize>>,
    steps: Vec<Step>,
}

impl<'a, F: Field> Engine<'a, F> {
    /// Makes each generator a family of its own, outside the minimal basis.
    fn new(input: &Input<'a, F>, bits: u32) -> Result<Self, Fault> {
        let packing =
            Packing::new(input.order, input.variables - usize::from(input.homogenized), input.variables, bits);
        let words = packing.words();
        let (mut skeleton, mut pairs) = (Skeleton::new(packing), Pairs::default());
        let (mut blocks, mut term_orders) = (Vec::new(), Vec::new());
        for generator in input.generators {
            let (terms, mut packed) = (generator.terms(), Vec::new());
            terms.iter().try_for_each(|(monomial, _)| skeleton.packing.pack(monomial, &mut packed))?;
            let monomial = |term: usize| &packed[term * words..][..words];
            let mut decreasing: Vec<_> = (0..terms.len()).collect();
            decreasing.sort_unstable_by(|&a, &b| skeleton.packing.compare(monomial(b), monomial(a)));
            if let Some((&lead, tail)) = decreasing.split_first() {
                let block = generator_block(input.field, &decreasing, |term| terms[term].1.clone());
                blocks.push(block.map_err(|cause| Fault::Error(cause.into()))?);
                skeleton.add_family(tail.iter().flat_map(|&term| monomial(term)).copied().collect(), Vec::new());
                pairs.add_generator(skeleton.add_element(monomial(lead), 0, 0), generator.degree().unwrap_or(0));
            }
            term_orders.push(decreasing);
        }
        Ok(Self {
            field: input.field,
            skeleton,
            blocks,
            pairs,
            guarantee: input.guarantee,
            independent_share: 1.0,
            last_dense: None,
            replay_work: 0,
            term_orders,
            steps: Vec::new(),
        })
    }

    fn is_unit(&self) -> bool {
        matches!(self.skeleton.active(), &[only] if self.skeleton.lead(only).iter().all(|&word| word == 0))
    }

    /// Reduces `rows` together and adds what remains to the basis.
    fn step(
        &mut self,
        rows: Multiples,
        rank: Option<usize>,
        strategy: Strategy,
        context: &Context,
    ) -> Result<(), Fault> {
        let mut matrix = Macaulay::new(&self.skeleton, &rows, &[], context)?;
        Budget::charge(context, LEARNING_COST * matrix.work(rows.len()))?;
        let expected = (DECLINE * self.independent_share * rows.len() as f64) as usize;
        let blocks: Vec<_> = self.blocks.iter().map(Matrix::view).collect();
        let elimination = Elimination { field: self.field, matrix: &matrix, blocks: &blocks, context, parallel: true };
        let (rank, size) = (rank.map_or(Rank::About(expected), Rank::Known), (rows.len(), matrix.plan.work()));
        // A matrix with about the rows and the terms of the last dense one would fail on the sparse path too.
        let is_dense = self.last_dense.is_some_and(|(rows, work)| size.0 <= 2 * rows && 2 * size.1 >= work);
        let mut space =
            if is_dense { elimination.dense_row_space(strategy, rank) } else { elimination.row_space(strategy, rank) }?;
        self.last_dense = Some(size).filter(|&(_, work)| space.dense && work >= COSTLY_ATTEMPT);
        self.independent_share = space.rows.len() as f64 / rows.len().max(1) as f64;
        self.guarantee = self.guarantee.min(space.guarantee);
        if space.rows.is_empty() {
            return Ok(());
        }
        self.replay_work += matrix.work(space.rows.len());
        let words = self.skeleton.packing.words();
        if strategy == Strategy::Learning && space.needed.len() < rows.len() {
            let needed = space.needed.iter().map(|&place| rows[place].clone()).collect();
            let pruned = Macaulay::new(&self.skeleton, &needed, &[], context)?;
            // The free columns of the pruned matrix are a subsequence, which holds every nonzero entry.
            let mut kept = pruned.free.chunks_exact(words).zip(0..).peekable();
            let renumber =
                |monomial| kept.next_if(|&(next, _)| next == monomial).map_or(u32::MAX, |(_, column)| column);
            let columns: Vec<_> = matrix.free.chunks_exact(words).map(renumber).collect();
            space.rows.iter_mut().flatten().for_each(|term| term.0 = columns[term.0 as usize]);
            matrix = pruned;
        }

        let families = Family::gather(&space.rows, matrix.plan.outputs());
        let monomial = |column: u32| &matrix.free[column as usize * words..][..words];
        let mut elements = vec![0; space.rows.len()];
        for family in &families {
            self.blocks.push(family.block(self.field, &space.rows).expect("rows fit the families made from them"));
            self.skeleton.add_family(
                family.support.iter().flat_map(|&column| monomial(column)).copied().collect(),
                family.patterns.clone(),
            );
            for (index, &(place, lead)) in family.members.iter().enumerate() {
                let start = family.support.partition_point(|&column| column < lead);
                elements[place] = self.skeleton.add_element(monomial(lead), index, start);
            }
        }
        // Greatest first, so that no leading monomial arrives after one of its divisors.
        self.pairs.update(&self.skeleton, &elements, context)?;
        elements.into_iter().for_each(|element| self.skeleton.activate(element));
        if strategy == Strategy::Learning {
            self.steps.push(Step { matrix, families, dense: space.dense });
        }
        Ok(())
    }

    fn finish(self) -> (Basis<F>, Trace) {
        let skeleton = Arc::new(self.skeleton);
        let trace = Trace { skeleton: skeleton.clone(), term_orders: self.term_orders, steps: self.steps };
        let Self { blocks, guarantee, replay_work, .. } = self;
        (Basis { field: self.field.clone(), skeleton, blocks, guarantee, replay_work }, trace)
    }
}
