//! Replays a run with other coefficients: no pairs, no monomials, and no row that reduces to zero.

use std::sync::Arc;

use zeroset_impls::Matrix;
use zeroset_traits::{Context, Field, Guarantee, NotInvertible, Result};

use super::Basis;
use super::elimination::Elimination;
use super::families::Family;
use super::matrix::Macaulay;
use super::row_space::{Rank, Strategy};
use super::skeleton::Skeleton;

/// What a run has learnt.
#[derive(Debug)]
pub(crate) struct Trace {
    pub(super) skeleton: Arc<Skeleton>,
    /// For each generator, the places of its terms by decreasing monomial.
    pub(super) term_orders: Vec<Vec<usize>>,
    pub(super) steps: Vec<Step>,
    /// As that of a [`Basis`].
    pub(super) replay_work: u64,
}

/// A matrix whose rows are independent, and the shape of its echelon form.
#[derive(Debug)]
pub(super) struct Step {
    pub(super) matrix: Macaulay,
    pub(super) families: Vec<Family>,
    pub(super) dense: bool,
}

/// The tail of a nonzero generator, divided by its leading coefficient.
pub(super) fn generator_block<F: Field>(
    field: &F,
    term_order: &[usize],
    coefficient: impl Fn(usize) -> F::Element,
) -> Result<Matrix<F>, NotInvertible<F::Element>> {
    let inverse = field.invert(&coefficient(term_order[0]))?;
    let tail = term_order[1..].iter().map(|&term| field.mul(&coefficient(term), &inverse));
    Ok(Matrix::new(field.clone(), 1, term_order.len() - 1, tail.collect()))
}

impl Trace {
    /// The basis for the coefficients `coefficient(generator, term)`, or `None` if some result has another shape.
    ///
    /// Rows that vanished in the first run are not tried again. So the result is only as right as that run was lucky.
    pub(crate) fn replay<F: Field>(
        &self,
        field: &F,
        coefficient: impl Fn(usize, usize) -> F::Element,
        context: &Context,
    ) -> Result<Option<Basis<F>>> {
        let mut blocks = Vec::new();
        for (generator, order) in self.term_orders.iter().enumerate().filter(|(_, order)| !order.is_empty()) {
            let Ok(block) = generator_block(field, order, |term| coefficient(generator, term)) else { return Ok(None) };
            blocks.push(block);
        }
        for Step { matrix, families, dense } in &self.steps {
            context.charge(matrix.work(matrix.entries.len()))?;
            let views: Vec<_> = blocks.iter().map(Matrix::view).collect();
            let elimination = Elimination { field, matrix, blocks: &views, context, parallel: false };
            let space = if *dense {
                elimination.dense_row_space(Strategy::Exact, Rank::About(0))
            } else {
                elimination.row_space(Strategy::Exact, Rank::About(0))
            }?;
            for family in families {
                let Some(block) = family.block(field, &space.rows) else { return Ok(None) };
                blocks.push(block);
            }
        }
        Ok(Some(Basis {
            field: field.clone(),
            skeleton: self.skeleton.clone(),
            blocks,
            guarantee: Guarantee::Probable,
            replay_work: self.replay_work,
        }))
    }
}
