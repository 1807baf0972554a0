//! Regular chains over Q from their images modulo many primes.
//!
//! These images follow no trace. An unlucky prime may therefore give towers of the right degrees with wrong coefficients,
//! and then no number of primes is enough. So lifting gives up at a generous estimate of the length of the answer.

use zeroset_impls::{
    ChineseRemainder, Integer, Integers, IntegersModulo, Polynomial, PolynomialRing, PrimeField, TriangularRing,
};
use zeroset_traits::{Context, Result, TriangularSet};

use super::reconstruction::reconstruct;
use super::{Towers, assemble, tails};
use crate::algebra::chains::engine::Members;
use crate::algebra::modular::{Image, Primes, Supply, Task, listed};

/// The longest Fourier transform that primes are chosen for.
const TRANSFORM_SIZE: usize = 1 << 12;

/// A round adds one prime to each so many. An attempt computes modulo the towers, so it costs as much as many primes.
const ROUND_PARTS: usize = 3;

/// The factor of safety in [`likely_bits`]. Each time that lifting gives up, it is applied once more.
const SAFETY: u64 = 8;

pub(super) fn same_degrees(a: &Towers<PrimeField>, b: &Towers<PrimeField>) -> bool {
    a.iter().map(TriangularSet::degrees).eq(b.iter().map(TriangularSet::degrees))
}

/// The product of the greatest degrees, one for each variable.
pub(super) fn bezout_bound<'a>(
    ring: &PolynomialRing<Integers>,
    equations: impl Iterator<Item = &'a Polynomial<Integers>>,
) -> Integer {
    let mut degrees: Vec<_> = equations.map(|f| f.degree().unwrap_or(0)).collect();
    degrees.sort_unstable();
    degrees.into_iter().rev().take(ring.variables().len()).map(Integer::from).product()
}

/// More bits than the chains of finitely many solutions of `equations` are likely to need.
///
/// By the arithmetic Bézout theorem, each equation adds about its own height to that of each solution.
pub(super) fn likely_bits<'a>(
    ring: &PolynomialRing<Integers>,
    equations: impl Iterator<Item = &'a Polynomial<Integers>> + Clone,
) -> u64 {
    let longest = equations.clone().flat_map(Polynomial::terms).map(|(_, c)| c.significant_bits()).max().unwrap_or(0);
    let bits = bezout_bound(ring, equations) * ring.variables().len() * (longest + u64::BITS) * SAFETY;
    bits.to_u64().unwrap_or(u64::MAX)
}

type Decomposer<'a> = dyn Fn(PrimeField, &Context) -> Result<Option<Towers<PrimeField>>> + Sync + 'a;

pub(super) struct Remaindering<'a> {
    pub(super) ring: &'a PolynomialRing<Integers>,
    /// A text that determines the points.
    pub(super) definition: &'a dyn Fn() -> String,
    /// Their equiprojectable decomposition modulo a prime; `None` if the prime does not suit.
    pub(super) image: &'a Decomposer<'a>,
    pub(super) context: &'a Context,
}

impl Remaindering<'_> {
    /// Fills the gaps in `chains`. False if most images disagree with `first` and `witness`, or if `most_bits` are not
    /// enough; `primes` and `most_bits` are then ready for another try.
    pub(super) fn fill(
        &self,
        chains: &mut [Option<Members<Integers>>],
        [first, witness]: [&Towers<PrimeField>; 2],
        primes: &mut Primes,
        most_bits: &mut u64,
    ) -> Result<bool> {
        if !chains.contains(&None) {
            return Ok(true);
        }
        let flat = |towers: &Towers<PrimeField>| Image {
            field: *towers[0].base(),
            residues: towers.iter().flat_map(tails).flatten().collect(),
        };
        let image = self.image;
        let replay = |field, context: &Context| {
            Ok(image(field, context)?.filter(|found| same_degrees(found, witness)).as_ref().map(flat))
        };
        let degrees = || listed(witness.iter().map(|tower| listed(tower.degrees(), ",")), "\n");
        let definition = &|| format!("{}\n{}", (self.definition)(), degrees());
        let task = Task { definition, first: flat(first), transform_size: TRANSFORM_SIZE, replay: &replay };
        Supply::open(task, ROUND_PARTS, primes, self.context)?.feed(&mut |lifting| {
            let (remainders, mut start) = (lifting.remainders(), 0);
            for (chain, witness) in chains.iter_mut().zip(witness) {
                if chain.is_none() {
                    let residues = |place: usize| lifting.residues(start + place);
                    *chain = reconstruct(self.ring, &combined(&remainders, witness, &residues)?, witness)?;
                }
                start += tails(witness).iter().map(Vec::len).sum::<usize>();
            }
            Ok(!chains.contains(&None) || u64::from(remainders.modulus().significant_bits()) > *most_bits)
        })?;
        if chains.contains(&None) {
            *most_bits = most_bits.saturating_mul(SAFETY);
            primes.forgo_transforms();
        }
        Ok(!chains.contains(&None))
    }
}

/// The tower with the degrees of `shape`, given the `residues` of each coefficient of its tails.
pub(super) fn combined(
    remainders: &ChineseRemainder,
    shape: &TriangularRing<PrimeField>,
    residues: &dyn Fn(usize) -> Vec<u32>,
) -> Result<TriangularRing<IntegersModulo>> {
    let mut places = 0..;
    let tail = |tail: &Vec<u32>| places.by_ref().take(tail.len()).map(|k| remainders.combine(&residues(k))).collect();
    let tails: Vec<_> = tails(shape).iter().map(tail).collect();
    assemble(IntegersModulo::new(remainders.modulus().clone())?, shape.degrees(), &tails)
}
