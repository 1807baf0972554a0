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

use super::elimination::{Elimination, FEW_ROWS, FEWEST_LANES};
use super::row_space::Rank;
use crate::data::random::{Generator, generator};

/// Beyond the expected rank, a round adds one part in so many of the rank so far. More would often be wasted.
const BEYOND_EXPECTED: usize = 8;

/// A probabilistic elimination misses a row with probability about `2^-SAFETY_BITS` at most, in any field.
const SAFETY_BITS: usize = 48;

/// A random weight has about this many random bits, however large the field.
const WEIGHT_BITS: usize = 60;

/// The first rows meet the fewest reducers. As a rule, at least one in so many of them is independent.
const FIRST_ROWS_PER_RANK: usize = 2;

/// A sample has so many rows for each combination that is taken of it.
const SAMPLE_PER_LANE: usize = 4;

/// The rows that are combined at random, from the cheapest choice to the one that misses nothing.
#[derive(Clone, Copy)]
enum Pool {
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

    /// Grows `echelon` until it has reached the bound on its `rank`, or holds the probes, which never enter it.
    ///
    /// What is inserted matters only for speed: combinations of as few rows as keep them independent.
    pub(super) fn span_by_combinations(&self, echelon: &mut Echelon<F>, rank: Rank) -> Result<()> {
        let (pass, random) = (self.field.rows_per_pass(), &mut generator(self.context.seed(), self.plan().work()));
        let (mut probes, mut pool, mut is_short) = (None, Pool::First(0), false);
        loop {
            self.context.charge(0)?;
            let found = echelon.pivots().len();
            let wanted = match rank {
                Rank::AtMost(bound) if found >= bound => return Ok(()),
                Rank::AtMost(bound) => bound - found,
                Rank::About(expected) if found == 0 => expected + 1,
                Rank::About(expected) => expected.saturating_sub(found).max(found / BEYOND_EXPECTED).max(FEW_ROWS),
            };
            // So few rows are easily missed, and a second pass would cost more than the choice saves.
            if matches!((rank, pool), (Rank::AtMost(_), Pool::First(0) | Pool::Sample)) && wanted <= FEW_ROWS {
                pool = Pool::All;
            }
            // With a bound, probes wait until combinations of all rows have fallen short of it.
            let needs_probes = probes.is_none() && (matches!(rank, Rank::About(_)) || is_short);
            let new_probes = if needs_probes { self.probe_count() } else { 0 };
            let round = (wanted + new_probes).min(pass * self.threads()).max(new_probes + 1);
            let round =
                if round < pass { round.next_power_of_two().max(FEWEST_LANES) } else { round.next_multiple_of(pass) };
            // The pass of the probes meets every reducer anyway, so its other lanes combine all rows too.
            let mut inputs = self.combinations(new_probes.next_multiple_of(pass).min(round), &mut Pool::All, random);
            while inputs.len() < round {
                inputs.append(&mut self.combinations(pass.min(round - inputs.len()), &mut pool, random));
            }
            let mut remainders = self.dense_remainders(&inputs);
            if new_probes > 0 {
                probes = Some(remainders.drain(..new_probes * self.plan().outputs()).collect::<Vec<_>>());
            }
            if echelon.insert(remainders)?.len() < round - new_probes {
                (is_short, pool) = (matches!(pool, Pool::All), pool.next());
            }
            if let Some(probes) = &mut probes {
                echelon.reduce(probes);
                if probes.iter().all(|entry| self.field.is_zero(entry)) {
                    return Ok(());
                }
            }
        }
    }

    /// `count` random combinations of the same rows of the `pool`.
    fn combinations(&self, count: usize, pool: &mut Pool, random: &mut Generator) -> Vec<SparseVector<F::Element>> {
        if count == 0 {
            return Vec::new();
        }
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
