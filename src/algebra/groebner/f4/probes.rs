//! Random combinations of rows, which reach the row space without the many rows that vanish.
//!
//! The *probes* are a few combinations of all rows. A space that was found without them, and holds them, is the whole
//! row space, except with a tiny probability.
//!
//! Reference: Monagan and Pearce, *An algorithm for splitting polynomial systems based on F4*, 2017.

use rand::Rng;
use rand::seq::index;
use zeroset_impls::Echelon;
use zeroset_traits::{Field, Result, SparseVector};

use super::elimination::{Elimination, FEWEST_LANES, LANES};
use crate::data::random::Generator;

/// The most passes that a thread makes before their remainders are looked at. More would often go beyond the rank.
const PASSES_PER_THREAD: usize = 3;

/// A probabilistic elimination misses a row with probability about `2^-SAFETY_BITS` at most, in any field.
const SAFETY_BITS: usize = 48;

/// A random weight has about this many random bits, however large the field.
const WEIGHT_BITS: usize = 60;

/// The first rows, whose leading monomials are the smallest, meet the fewest reducers. As a rule, at least one in so many
/// of them is independent.
const FIRST_ROWS_PER_RANK: usize = 4;

/// A sample has so many rows for each combination that is taken of it.
const SAMPLE_PER_LANE: usize = 3;

/// The rows that are combined at random, from the cheapest choice to the one that misses nothing.
#[derive(Clone, Copy)]
pub(super) enum Pool {
    /// The first rows, which have given so many combinations already.
    First(usize),
    Sample,
    All,
}

impl Pool {
    /// The places, among `count` rows, of those from which so many `combinations` are taken.
    fn draw(&mut self, combinations: usize, count: usize, random: &mut Generator) -> Vec<usize> {
        match self {
            Self::First(taken) => {
                *taken += combinations;
                (0..count.min(FIRST_ROWS_PER_RANK * *taken)).collect()
            }
            Self::Sample => index::sample(random, count, count.min(SAMPLE_PER_LANE * combinations)).into_vec(),
            Self::All => (0..count).collect(),
        }
    }

    /// The choice that follows when this one has given a dependent combination.
    fn next(self) -> Self {
        if let Self::First(_) = self { Self::Sample } else { Self::All }
    }
}

impl<F: Field> Elimination<'_, F> {
    /// A combination with weights in the prime field falls into a given proper subspace with probability `1/p`.
    pub(super) fn probe_count(&self) -> usize {
        SAFETY_BITS.div_ceil((self.field.characteristic().bits().max(2) - 1).min(WEIGHT_BITS))
    }

    /// Grows `echelon` until it holds the probes, which never enter it.
    ///
    /// What is inserted then matters only for speed: combinations of as few rows as keep them independent.
    pub(super) fn span_probes(&self, echelon: &mut Echelon<F>, expected: usize, random: &mut Generator) -> Result<()> {
        // Passes differ in their cost, so each of several threads gets a few, and takes the next when it is free.
        let widest = if self.threads() == 1 { LANES } else { PASSES_PER_THREAD * LANES * self.threads() };
        let mut inputs = self.combinations(self.probe_count(), &mut Pool::All, random);
        let (mut probes, mut pool) = (Vec::new(), Pool::First(0));
        loop {
            self.context.charge(0)?;
            let (new_probes, rank) = (inputs.len(), echelon.pivots().len());
            let wanted = expected.saturating_sub(rank).max(rank / 2) + new_probes;
            let round = wanted.next_power_of_two().min(wanted.next_multiple_of(LANES));
            let lanes = round.clamp(FEWEST_LANES, widest).saturating_sub(new_probes);
            // The pass of the probes meets every reducer anyway, so its other lanes combine all rows too.
            let shared = if new_probes > 0 { lanes.min(LANES - new_probes % LANES) } else { 0 };
            inputs.append(&mut self.combinations(shared, &mut Pool::All, random));
            for first in (shared..lanes).step_by(LANES) {
                inputs.append(&mut self.combinations(LANES.min(lanes - first), &mut pool, random));
            }
            let mut remainders = self.dense_remainders(&std::mem::take(&mut inputs));
            probes.extend(remainders.drain(..new_probes * self.plan().outputs()));
            if echelon.insert(remainders)?.len() < lanes {
                pool = pool.next();
            }
            echelon.reduce(&mut probes);
            if probes.iter().all(|entry| self.field.is_zero(entry)) {
                return Ok(());
            }
        }
    }

    /// `count` random combinations of the same rows of the `pool`.
    pub(super) fn combinations(
        &self,
        count: usize,
        pool: &mut Pool,
        random: &mut Generator,
    ) -> Vec<SparseVector<F::Element>> {
        let places = pool.draw(count, self.matrix.entries.len(), random);
        let mut combination = || {
            let mut input = Vec::with_capacity(2 * places.len());
            for &place in &places {
                input.extend(self.weighted(place, self.field.integer((random.next_u64() >> 1) as i64)));
            }
            input
        };
        (0..count).map(|_| combination()).collect()
    }
}
