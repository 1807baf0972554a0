//! Normal forms modulo a finished basis.

use std::borrow::Cow;

use zeroset_impls::{Matrix, Monomial, parallel};
use zeroset_traits::{Context, Field, Result, SparseVector};

use super::columns::Columns;
use super::elimination::Elimination;
use super::matrix::Macaulay;
use super::skeleton::Skeleton;
use super::{Basis, widening};

/// The dense normal forms of one task. They are still in the cache when it puts them in their place.
const BATCH: usize = 64;

/// The plan of the normal forms of all combinations of some monomials. It serves every basis with its skeleton.
#[derive(Debug)]
pub(crate) struct NormalForms {
    matrix: Macaulay,
    standard: Vec<Monomial>,
}

impl NormalForms {
    pub(crate) fn new<'a>(
        skeleton: &Skeleton,
        monomials: impl Iterator<Item = &'a Monomial> + Clone,
        context: &Context,
    ) -> Result<Self> {
        widening(skeleton.packing.bits(), |bits| {
            let wide_enough = bits == skeleton.packing.bits();
            let skeleton = if wide_enough { Cow::Borrowed(skeleton) } else { Cow::Owned(skeleton.widened(bits)?) };
            let (packing, mut packed) = (&skeleton.packing, Vec::new());
            monomials.clone().try_for_each(|monomial| packing.pack(monomial, &mut packed))?;
            let columns = &mut Columns::new(&skeleton, packed.len() / packing.words());
            let matrix = Macaulay::new(&skeleton, &Vec::new(), &packed, columns, context)?;
            let standard = matrix.free.chunks_exact(packing.words()).map(|monomial| packing.unpack(monomial)).collect();
            Ok(Self { matrix, standard })
        })
    }

    /// The monomials in which the normal forms are written, decreasing.
    pub(crate) fn standard(&self) -> &[Monomial] {
        &self.standard
    }

    /// The position in an input of each monomial asked for. That of a standard one is its place among them.
    pub(crate) fn positions(&self) -> &[u32] {
        &self.matrix.entries
    }

    /// The normal forms of `inputs`.
    pub(crate) fn sparse<F: Field>(
        &self,
        basis: &Basis<F>,
        inputs: &[SparseVector<F::Element>],
        context: &Context,
    ) -> Result<Vec<SparseVector<F::Element>>> {
        let blocks: Vec<_> = basis.blocks.iter().map(Matrix::view).collect();
        Elimination { field: &basis.field, matrix: &self.matrix, blocks: &blocks, context, parallel: true }
            .remainders(inputs)
    }

    /// The normal forms of `inputs`, as the rows of a matrix.
    pub(crate) fn dense<F: Field>(
        &self,
        basis: &Basis<F>,
        inputs: &[SparseVector<F::Element>],
        context: &Context,
    ) -> Result<Matrix<F>> {
        let blocks: Vec<_> = basis.blocks.iter().map(Matrix::view).collect();
        let elimination =
            Elimination { field: &basis.field, matrix: &self.matrix, blocks: &blocks, context, parallel: true };
        let mut entries = vec![basis.field.zero(); inputs.len() * self.standard.len()];
        let batches = inputs.chunks(BATCH).zip(entries.chunks_mut(BATCH * self.standard.len().max(1)));
        let fill = |(inputs, rows): (_, &mut [_])| {
            context.proceed().map(|()| rows.clone_from_slice(&elimination.dense_remainders(inputs)))
        };
        parallel::map_if(elimination.threads() > 1, batches, fill).into_iter().collect::<Result<()>>()?;
        Ok(Matrix::new(basis.field.clone(), inputs.len(), self.standard.len(), entries))
    }
}
