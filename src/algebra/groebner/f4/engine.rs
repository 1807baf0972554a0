//! The main loop: one matrix for each degree of the critical pairs, until none is left or a guide stops it.

use std::sync::Arc;

use zeroset_impls::{Matrix, MonomialOrder, Polynomial, parallel};
use zeroset_traits::{Context, Field, Guarantee, Result};

use super::columns::Columns;
use super::grading::Grading;
use super::input::{Advice, Guide, Input};
use super::new_polynomials::{NewFamily, NewPolynomials};
use super::packing::Packing;
use super::pairs::{Multiples, Packed, Pairs, add_reducers, put_cheap_rows_first};
use super::rank_bound::RankBound;
use super::reduction::{Outcome, Reduction, Sizes};
use super::row_space::Strategy;
use super::skeleton::Skeleton;
use super::trace::{Step, Trace, generator_block};
use super::{Basis, Fault};

/// The columns that make a part of a graded matrix worth its set-up. Far more would leave the cache.
const PART_COLUMNS: usize = 1000;

/// After a matrix with fewer columns, all rows of the next are reduced sooner than its rank is bounded.
const BOUNDED_COLUMNS: usize = 100;

/// Where more than this share of the columns has the highest degree, the polynomials are nearly homogeneous, and the
/// next matrix has few of the same columns.
const KEPT_TOP_SHARE: f64 = 0.7;

/// After a fall in degree, pairs of one degree arrive in several small lots. With fewer rows, a matrix costs more to build
/// than to reduce.
const FEW_LATE_ROWS: usize = 200;

/// The state of a run.
pub(super) struct Engine<'a, F: Field> {
    input: &'a Input<'a, F>,
    skeleton: Skeleton,
    blocks: Vec<Matrix<F>>,
    pairs: Pairs,
    guarantee: Guarantee,
    /// It is sought when the first matrix is large enough to be split.
    grading: Option<Grading>,
    /// It is dropped when it no longer holds.
    rank_bound: Option<RankBound>,
    last: Sizes,
    /// The degree and the columns of the last matrix, if the next may start from them.
    kept: Option<(u64, Columns)>,
    replay_work: u64,
    /// The parts of the trace.
    term_orders: Vec<Vec<usize>>,
    steps: Vec<Step>,
}

impl<'a, F: Field> Engine<'a, F> {
    /// Makes each generator a family of its own, outside the minimal basis.
    pub(super) fn new(input: &'a Input<'a, F>, bits: u32) -> Result<Self, Fault> {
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
        let degrees = || input.generators.iter().filter_map(Polynomial::degree).collect();
        Ok(Self {
            rank_bound: input.is_graded().then(|| RankBound::new(&skeleton, degrees())),
            input,
            skeleton,
            blocks,
            pairs,
            guarantee: input.guarantee,
            grading: None,
            last: Sizes::default(),
            kept: None,
            replay_work: 0,
            term_orders,
            steps: Vec::new(),
        })
    }

    pub(super) fn run(
        mut self,
        strategy: Strategy,
        guide: &mut Guide<'_>,
        context: &Context,
    ) -> Result<(Basis<F>, Trace), Fault> {
        if self.input.is_basis {
            for element in 0..self.blocks.len() as u32 {
                if !self.skeleton.is_redundant(element) {
                    self.skeleton.activate(element);
                }
            }
            return Ok(self.finish());
        }
        let mut done = 0;
        while !self.is_unit()
            && let Some(degree) = self.pairs.lowest_degree(&self.skeleton)?
        {
            let rank = match guide(&self.skeleton, degree) {
                Advice::Reduce => None,
                Advice::Expect(rank) => Some(rank),
                Advice::Stop => break,
            };
            let before = self.pairs.len();
            context.report("critical pairs", done as u64, Some((done + before) as u64))?;
            let rows = self.pairs.select(&self.skeleton, degree)?;
            done += before - self.pairs.len();
            self.step(rows, degree, rank, strategy, context)?;
        }
        Ok(self.finish())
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

    /// The most independent rows in the matrix of this `degree`, if that is known and worth knowing.
    fn bound(&mut self, degree: u64) -> Option<usize> {
        let known = self.rank_bound.as_mut().filter(|_| self.last.columns >= BOUNDED_COLUMNS)?;
        let bound = known.at(&self.skeleton, degree, self.last.columns);
        self.rank_bound.take_if(|_| bound.is_none());
        bound
    }

    /// The columns of the last matrix, if the next may start from them. It has these `parts` and this `degree`.
    fn kept_columns(&mut self, parts: &mut [Multiples], degree: u64) -> Option<Columns> {
        let (Some((last_degree, columns)), [rows]) = (self.kept.take(), parts) else { return None };
        if last_degree == degree && rows.len() < FEW_LATE_ROWS {
            // Pairs count on the present reducers of their lcms, and a kept column may have an older one.
            add_reducers(&self.skeleton, rows);
            return Some(columns);
        }
        (last_degree < degree).then_some(columns)
    }

    /// Reduces `rows`, the work of this `degree`, together and adds what remains to the basis.
    fn step(
        &mut self,
        rows: Multiples,
        degree: u64,
        rank: Option<usize>,
        strategy: Strategy,
        context: &Context,
    ) -> Result<(), Fault> {
        let bound = rank.or_else(|| self.bound(degree));
        if bound == Some(0) {
            return Ok(());
        }
        // A bound holds only for the whole. A guide knows the rank, and that gains more than parts would.
        let mut parts = if rank.is_some() { vec![rows] } else { self.split(rows)? };
        let mut kept = self.kept_columns(&mut parts, degree);
        if let [whole] = &mut parts[..]
            && bound.is_some()
            && self.last.is_dense()
            && *self.input.order == MonomialOrder::Grevlex
        {
            put_cheap_rows_first(&self.skeleton, whole);
        }
        let blocks: &Vec<_> = &self.blocks.iter().map(Matrix::view).collect();
        let reduction =
            Reduction { field: self.input.field, skeleton: &self.skeleton, blocks, strategy, last: self.last, context };
        let new_columns = || Columns::new(&self.skeleton, self.last.expected_columns() / parts.len());
        let outcomes = match &parts[..] {
            [whole] => vec![reduction.run(whole, bound, kept.get_or_insert_with(new_columns))],
            // Parts are gathered at once, or the columns of them all would be held together.
            parts => parallel::map(parts, |rows| {
                let outcome = reduction.run(rows, None, &mut new_columns())?;
                Ok(Outcome { new: NewPolynomials::Families(outcome.new.into_families(self.input.field)), ..outcome })
            }),
        };
        let outcomes = outcomes.into_iter().collect::<Result<Vec<_>, _>>()?;
        self.last = Sizes::default();
        for outcome in &outcomes {
            self.last.add(outcome.sizes);
            self.guarantee = self.guarantee.min(outcome.guarantee);
            self.replay_work += outcome.replay_work;
        }
        // A trace needs reducers that do not depend on earlier matrices.
        let may_keep =
            self.input.is_graded() && strategy != Strategy::Learning && self.last.top_share() <= KEPT_TOP_SHARE;
        self.kept = kept.filter(|columns| may_keep && columns.are_worth_keeping()).map(|columns| (degree, columns));
        Ok(self.admit(outcomes, degree, context)?)
    }

    /// Makes the new polynomials, which the matrices of this `degree` gave, part of the minimal basis.
    ///
    /// The next pairs depend on the leading monomials alone, so they are found while the tails are put into families.
    fn admit(&mut self, outcomes: Vec<Outcome<F>>, degree: u64, context: &Context) -> Result<()> {
        let (field, skeleton) = (self.input.field, &mut self.skeleton);
        // Greatest first, so that no leading monomial arrives after one of its divisors.
        let mut leads: Vec<_> = outcomes.iter().flat_map(|outcome| outcome.new.leads()).map(Packed::from).collect();
        leads.sort_unstable_by(|a, b| skeleton.packing.compare(b, a));
        let Some(least) = leads.last() else { return Ok(()) };
        self.rank_bound.take_if(|_| skeleton.packing.pair_degree(least) < degree);
        let is_large = outcomes.iter().any(|outcome| outcome.new.is_large());
        let gather = |Outcome { new, learnt, .. }| (new.into_families(field), learnt);
        let (gathered, partners) = parallel::join_if(
            is_large,
            || outcomes.into_iter().map(gather).collect::<Vec<_>>(),
            || Pairs::partners(skeleton, &leads, context),
        );
        // The element of each of the `leads`.
        let mut elements = vec![0; leads.len()];
        for (families, learnt) in gathered {
            let mut shapes = Vec::new();
            for NewFamily { shape, support, members, block } in families {
                self.blocks.push(block);
                skeleton.add_family(support, shape.patterns.clone());
                for (index, (lead, start)) in members.iter().enumerate() {
                    let place = leads.partition_point(|other| skeleton.packing.compare(other, lead).is_gt());
                    elements[place] = skeleton.add_element(lead, index, *start);
                }
                shapes.push(shape);
            }
            self.steps.extend(learnt.map(|(matrix, dense)| Step { matrix, families: shapes, dense }));
        }
        self.pairs.update(skeleton, &elements, partners?);
        elements.into_iter().for_each(|element| skeleton.activate(element));
        Ok(())
    }

    fn finish(self) -> (Basis<F>, Trace) {
        let skeleton = Arc::new(self.skeleton);
        let Self { blocks, guarantee, replay_work, term_orders, steps, .. } = self;
        let trace = Trace { skeleton: skeleton.clone(), term_orders, steps, replay_work };
        (Basis { field: self.input.field.clone(), skeleton, blocks, guarantee, replay_work }, trace)
    }
}
