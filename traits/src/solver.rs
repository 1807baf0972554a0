//! Solvers and the guarantees of their answers.

use std::fmt;

use crate::{Context, Result};

/// A method for problems of type `P`. The solver's value holds its settings.
///
/// ```
/// use zeroset_traits::{Context, Error, Result, Solver};
///
/// struct Linear;
///
/// impl Solver<[f64; 2]> for Linear {
///     type Answer = f64;
///
///     fn name(&self) -> &str {
///         "linear"
///     }
///
///     fn solve(&self, &[constant, slope]: &[f64; 2], _: &Context) -> Result<f64> {
///         if slope == 0.0 { Err(Error::invalid("the slope is zero")) } else { Ok(-constant / slope) }
///     }
/// }
/// assert_eq!(Linear.solve(&[-6.0, 2.0], &Context::default()), Ok(3.0));
/// ```
pub trait Solver<P: ?Sized> {
    /// What the method finds.
    type Answer;

    /// The name of the method, as `--method` spells it.
    fn name(&self) -> &str;

    /// Solves `problem`, reporting to `context`.
    fn solve(&self, problem: &P, context: &Context) -> Result<Self::Answer>;
}

/// What an answer rests on. A stronger guarantee compares greater, so that of a pipeline is the minimum.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Guarantee {
    /// Floating point, with residuals and no enclosure.
    Numerical,
    /// Random primes or combinations were used, and the result passed further independent ones.
    Probable,
    /// Each solution shown is proved to be one; that none is missing is probable.
    Verified,
    /// Nothing rests on chance or rounding.
    Proved,
}

impl fmt::Display for Guarantee {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(match self {
            Self::Numerical => "numerical",
            Self::Probable => "probable",
            Self::Verified => "verified",
            Self::Proved => "proved",
        })
    }
}
