//! Regular chains over Q from their images modulo many primes.

use zeroset_impls::{ChineseRemainder, Integers, IntegersModulo, PolynomialRing, PrimeField};
use zeroset_traits::{Context, Result, TriangularSet};

use super::reconstruction::reconstruct;
use super::{Towers, assemble, tails};
use crate::algebra::chains::engine::Members;
use crate::algebra::modular::{Image, Primes, Supply, Task, listed};

/// The longest Fourier transform that primes are chosen for.
pub(super) const TRANSFORM_SIZE: usize = 1 << 12;

pub(super) fn same_degrees(a: &Towers<PrimeField>, b: &Towers<PrimeField>) -> bool {
    a.iter().map(TriangularSet::degrees).eq(b.iter().map(TriangularSet::degrees))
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
    /// Fills the gaps in `chains`; false if most images disagree with `first` and `witness`.
    pub(super) fn fill(
        &self,
        chains: &mut [Option<Members<Integers>>],
        first: &Towers<PrimeField>,
        witness: &Towers<PrimeField>,
        primes: &mut Primes,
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
        Supply::open(task, primes, self.context)?.feed(3, &mut |images| {
            let mut start = 0;
            let remainders = ChineseRemainder::new(&images.iter().map(|image| image.field).collect::<Vec<_>>())?;
            let combined =
                |k: usize| remainders.combine(&images.iter().map(|image| image.residues[k]).collect::<Vec<_>>());
            for (chain, witness) in chains.iter_mut().zip(witness) {
                let place = |tail: &Vec<u32>| {
                    start += tail.len();
                    start - tail.len()..start
                };
                let places: Vec<_> = tails(witness).iter().map(place).collect();
                if chain.is_none() {
                    let tails: Vec<_> = places.into_iter().map(|place| place.map(combined).collect()).collect();
                    let tower =
                        assemble(IntegersModulo::new(remainders.modulus().clone())?, witness.degrees(), &tails)?;
                    *chain = reconstruct(self.ring, &tower, witness)?;
                }
            }
            Ok(!chains.contains(&None))
        })
    }
}
