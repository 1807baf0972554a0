//! Rational numbers from their images modulo many primes.
//!
//! A replay that succeeds modulo `p` is the reduction of one fixed computation over the rationals: the one that follows
//! the trace. So all images agree with each other, and only the trace can be wrong. A *witness*, computed modulo another
//! prime without the trace, tests that.

mod primes;
mod reconstruction;

pub(crate) use primes::Primes;
use rayon::prelude::*;
pub(crate) use reconstruction::Fraction;
use reconstruction::Reconstruction;
use zeroset_impls::PrimeField;
use zeroset_traits::{Context, Error, Result};

/// How many times a computation starts again with new primes.
const ATTEMPTS: usize = 12;

/// Numbers modulo one prime.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Image {
    pub(crate) field: PrimeField,
    pub(crate) residues: Vec<u32>,
}

/// The image modulo a prime along a trace; `None` if the prime does not fit the trace.
pub(crate) type Replay<'a> = dyn Fn(PrimeField, &Context) -> Result<Option<Image>> + Sync + 'a;

/// Repeats `attempt`, which answers `None` if its primes disagree.
pub(crate) fn until_lucky<T>(mut attempt: impl FnMut() -> Result<Option<T>>) -> Result<T> {
    let found = (0..ATTEMPTS).find_map(|_| attempt().transpose());
    found.unwrap_or_else(|| Err(Error::undecided(format!("{ATTEMPTS} choices of primes disagreed; try another seed"))))
}

/// The lifting of one traced computation.
pub(crate) struct Lifting<'a> {
    /// The image of the prime that learnt the trace.
    pub(crate) first: Image,
    pub(crate) witness: Image,
    /// The longest Fourier transform that a replay would like its prime to have.
    pub(crate) transform_size: usize,
    pub(crate) replay: &'a Replay<'a>,
}

impl Lifting<'_> {
    /// The numbers, confirmed by the witness and by a fresh prime; `None` if the trace is unlucky.
    pub(crate) fn run(self, primes: &mut Primes, context: &Context) -> Result<Option<Vec<Fraction>>> {
        let length = self.first.residues.len();
        let (mut images, mut failures) = (vec![self.first], 0);
        let mut reconstruction = Reconstruction::new(length);
        let (muted, mut elapsed) = (context.muted(), None);
        if length == 0 {
            return Ok(Some(Vec::new()));
        }
        loop {
            context.report("primes", images.len() as u64, None)?;
            // Tiny systems never wake the thread pool.
            let parallel = elapsed.is_some_and(|elapsed| elapsed > std::time::Duration::from_micros(200));
            let count =
                (1 + images.len() / 32).next_multiple_of(if parallel { rayon::current_num_threads() } else { 1 });
            let fields: Vec<_> = (0..count).map(|_| primes.next_fourier(self.transform_size)).collect();
            let (replay, start) = (|field| (self.replay)(field, &muted), std::time::Instant::now());
            let batch: Result<Vec<_>> = if parallel {
                fields.into_par_iter().map(replay).collect()
            } else {
                fields.into_iter().map(replay).collect()
            };
            elapsed = elapsed.max(Some(start.elapsed()));
            let known = images.len();
            images.extend(batch?.into_iter().flatten());
            failures += known + count - images.len();
            if failures > 2 + images.len() {
                return Ok(None);
            }
            let Some((fresh, used)) = images.split_last().filter(|_| images.len() > known) else { continue };
            if reconstruction.advance(used, context)? {
                if reconstruction.agrees_with(fresh) {
                    break;
                }
                reconstruction = Reconstruction::new(length);
            }
        }
        Ok(reconstruction.agrees_with(&self.witness).then(|| reconstruction.into_fractions()))
    }
}
