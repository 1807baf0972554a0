//! Rational numbers from their images modulo many primes.
//!
//! A replay that succeeds modulo `p` is the reduction of one fixed computation over the rationals: the one that follows
//! the trace. So all images agree with each other, and only the trace can be wrong. A *witness*, computed modulo another
//! prime without the trace, tests that.

mod checkpoint;
#[cfg(feature = "mpi")]
mod cluster;
mod crew;
mod dealer;
mod primes;
mod reconstruction;
mod record;
mod supply;
#[cfg(test)]
mod tests;

pub use checkpoint::Checkpoint;
#[cfg(feature = "mpi")]
pub use cluster::Cluster;
pub(crate) use primes::Primes;
pub(crate) use reconstruction::Fraction;
use reconstruction::Reconstruction;
pub(crate) use supply::Supply;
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

/// A list of rational numbers that can be computed modulo primes.
pub(crate) struct Task<'a> {
    /// A text that determines the numbers and their order, whatever computes them. It is part of the format of
    /// checkpoints.
    pub(crate) definition: &'a dyn Fn() -> String,
    /// The image of the prime that learnt the trace.
    pub(crate) first: Image,
    /// The longest Fourier transform that a replay would like its prime to have.
    pub(crate) transform_size: usize,
    pub(crate) replay: &'a Replay<'a>,
}

impl Task<'_> {
    /// The numbers, confirmed by `witness` and by a fresh prime; `None` if the trace is unlucky.
    pub(crate) fn lift(self, witness: &Image, primes: &mut Primes, context: &Context) -> Result<Option<Vec<Fraction>>> {
        let length = self.first.residues.len();
        if length == 0 {
            return Ok(Some(Vec::new()));
        }
        let mut reconstruction = Reconstruction::new(length);
        let is_fed = Supply::open(self, primes, context)?.feed(32, &mut |images| {
            let (fresh, used) = images.split_last().expect("there is a first image");
            if !reconstruction.advance(used, context)? {
                return Ok(false);
            }
            let is_confirmed = reconstruction.agrees_with(fresh);
            if !is_confirmed {
                reconstruction = Reconstruction::new(length);
            }
            Ok(is_confirmed)
        })?;
        Ok((is_fed && reconstruction.agrees_with(witness)).then(|| reconstruction.into_fractions()))
    }
}

/// The items as text, with `separator` between them.
pub(crate) fn listed(items: impl IntoIterator<Item = impl ToString>, separator: &str) -> String {
    items.into_iter().map(|item| item.to_string()).collect::<Vec<_>>().join(separator)
}
