//! The main loop: one matrix for each degree of the critical pairs, until none is left or a guide stops it.

use std::sync::Arc;

use zeroset_impls::{Matrix, MonomialOrder, Polynomial, PolynomialRing, parallel};
use zeroset_traits::{Context, Field, Guarantee, Result};

use super::grading::Grading;
use super::packing::Packing;
use super::pairs::{Multiples, Pairs};
use super::reduction::{NewFamily, Reduction, Sizes};
use super::row_space::Strategy;
use super::skeleton::Skeleton;
use super::trace::{Step, Trace, generator_block};
use super::{Basis, Fault, widening};

/// The columns that make a part of a graded matrix worth its set-up. Far more would leave the cache.
const PART_COLUMNS: usize = 1000;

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
    input: &'a Input<'a, F>,
    skeleton: Skeleton,
    blocks: Vec<Matrix<F>>,
    pairs: Pairs,
    guarantee: Guarantee,
    /// It is sought when the first matrix is large enough to be split.
    grading: Option<Grading>,
    last: Sizes,
    replay_work: u64,
    /// The parts of the trace.
    term_orders: Vec<Vec<usize>>,
    steps: Vec<Step>,
}

impl<'a, F: Field> Engine<'a, F> {
    /// Makes each generator a family of its own, outside the minimal basis.
    fn new(input: &'a Input<'a, F>, bits: u32) -> Result<Self, Fault> {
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
            input,
            skeleton,
            blocks,
            pairs,
            guarantee: input.guarantee,
            grading: None,
            last: Sizes::default(),
            replay_work: 0,
            term_orders,
            steps: Vec::new(),
        })
    }

    fn is_unit(&self) -> bool {
        matches!(self.skeleton.active(), &[only] if self.skeleton.lead(only).iter().all(|&word| word == 0))
    }

    /// The rows of each independent part of the next matrix.
    fn split(&mut self, rows: Multiples) -> Result<Vec<Multiples>> {
        let fewest = (PART_COLUMNS * self.last.rows.max(1)).div_ceil(self.last.columns.max(1));
        if rows.len() < 2 * fewest {
            return Ok(vec![rows]);
        }
        let grading = match &mut self.grading {
            Some(known) => known,
            unknown => unknown.insert(Grading::of(self.input.generators, self.input.variables)?),
        };
        Ok(grading.split(&self.skeleton.packing, rows, fewest))
    }

    /// Reduces `rows` together and adds what remains to the basis.
    fn step(
        &mut self,
        rows: Multiples,
        rank: Option<usize>,
        strategy: Strategy,
        context: &Context,
    ) -> Result<(), Fault> {
        // A known rank is that of the whole.
        let parts = if rank.is_some() { vec![rows] } else { self.split(rows)? };
        let blocks: &Vec<_> = &self.blocks.iter().map(Matrix::view).collect();
        let reduction =
            Reduction { field: self.input.field, skeleton: &self.skeleton, blocks, strategy, last: self.last, context };
        let outcomes = match &parts[..] {
            [whole] => vec![reduction.run(whole, rank)],
            parts => parallel::map(parts, |rows| reduction.run(rows, None)),
        };
        let mut elements = Vec::new();
        self.last = Sizes::default();
        for outcome in outcomes {
            let outcome = outcome?;
            self.last.add(outcome.sizes);
            self.guarantee = self.guarantee.min(outcome.guarantee);
            self.replay_work += outcome.replay_work;
            self.steps.extend(outcome.step);
            for NewFamily { support, patterns, members, block } in outcome.families {
                self.blocks.push(block);
                self.skeleton.add_family(support, patterns);
                let members = members.iter().enumerate();
                elements.extend(members.map(|(index, (lead, start))| self.skeleton.add_element(lead, index, *start)));
            }
        }
        if !elements.is_empty() {
            // Greatest first, so that no leading monomial arrives after one of its divisors.
            let skeleton = &mut self.skeleton;
            elements.sort_unstable_by(|&a, &b| skeleton.packing.compare(skeleton.lead(b), skeleton.lead(a)));
            self.pairs.update(skeleton, &elements, context)?;
            elements.into_iter().for_each(|element| skeleton.activate(element));
        }
        Ok(())
    }

    fn finish(self) -> (Basis<F>, Trace) {
        let skeleton = Arc::new(self.skeleton);
        let Self { blocks, guarantee, replay_work, term_orders, steps, .. } = self;
        let trace = Trace { skeleton: skeleton.clone(), term_orders, steps, replay_work };
        (Basis { field: self.input.field.clone(), skeleton, blocks, guarantee, replay_work }, trace)
    }
}
