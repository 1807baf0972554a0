//! Row reduction with one input in each lane, so that every coefficient of a reducer is one broadcast.

use zeroset_traits::{MatrixView, SparseVector, Substitution, generic};

use super::accumulator::MAX_WORDS;
use super::sums::{Shape, Sums};
use super::team::Levels;
use crate::{InstructionSet, PrimeField};

/// With fewer multiplications, scalar code has finished before the lanes are set up.
const LEAST_WORK: u64 = 256;

/// The updates that go to the kernel at a time.
const BATCH: usize = 256;

/// The entries that are turned into rows at a time, from the first-level cache.
const TRANSPOSED: usize = 64;

/// With more entries, the widest pass takes over ten megabytes. If rows are also short, it waits for memory, and half
/// the lanes are as fast.
const LONG_VECTOR: usize = 40_000;
const SHORT_ROW: u64 = 64;

pub(in crate::prime_field) fn rows_per_pass(field: &PrimeField) -> usize {
    Shape::new(field.instructions, usize::MAX).lanes
}

/// Makes one pass through the plan for as many inputs as there are lanes. Up to so many `threads` share each pass.
pub(in crate::prime_field) fn reduce_rows(
    field: &PrimeField,
    plan: &Substitution,
    blocks: &[MatrixView<'_, u32>],
    mut inputs: &[SparseVector<u32>],
    threads: usize,
) -> Vec<u32> {
    if inputs.len() as u64 * (plan.work() + plan.length() as u64) < LEAST_WORK {
        return generic::reduce_rows(field, plan, blocks, inputs);
    }
    let (levels, mut outputs) = (Levels::new(plan, threads), vec![0; inputs.len() * plan.outputs()]);
    let (mut rest, mut memory) = (&mut outputs[..], Vec::new());
    let is_scattered = plan.length() > LONG_VECTOR && plan.work() < SHORT_ROW * plan.length() as u64;
    while !inputs.is_empty() {
        let instructions =
            field.instructions.min(if inputs.len() <= 8 { InstructionSet::Avx2 } else { field.instructions });
        let wanted = if is_scattered { inputs.len().min(MAX_WORDS) } else { inputs.len() };
        let shape = Shape::new(instructions, wanted);
        let mut sums = Sums::new(field, instructions, shape, plan.length(), memory);
        let (own, rows);
        (own, inputs) = inputs.split_at(wanted.min(shape.lanes));
        (rows, rest) = rest.split_at_mut(own.len() * plan.outputs());
        sums.set(own);
        let residues = match &levels {
            Some(levels) => levels.run(&mut sums, blocks),
            None => run_alone(&mut sums, plan, blocks),
        };
        transpose(&residues, &shape, rows);
        memory = sums.into_memory();
    }
    outputs
}

/// The outputs, with all lanes of one entry after another.
fn run_alone(sums: &mut Sums<'_>, plan: &Substitution, blocks: &[MatrixView<'_, u32>]) -> Vec<u32> {
    let mut batch = Vec::new();
    for update in plan.updates() {
        batch.push(update);
        if batch.len() == BATCH {
            sums.apply(&batch, blocks, None);
            batch.clear();
        }
    }
    sums.apply(&batch, blocks, None);
    sums.residues(&(0..plan.outputs() as u32).collect::<Vec<_>>())
}

/// Writes the first lanes of `entries` as `rows`.
fn transpose(entries: &[u32], shape: &Shape, rows: &mut [u32]) {
    let length = entries.len() / shape.width;
    for (first, entries) in (0..).step_by(TRANSPOSED).zip(entries.chunks(TRANSPOSED * shape.width)) {
        for (row, [place, _]) in rows.chunks_mut(length).zip(shape.places) {
            let column = entries[usize::from(place)..].iter().step_by(shape.width);
            row[first..].iter_mut().zip(column).for_each(|(word, &residue)| *word = residue);
        }
    }
}
