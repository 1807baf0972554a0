//! The one subdivision scheme, generic in the way it counts roots.

use zeroset_impls::{Integers, Rational, Sorting, Univariate};
use zeroset_traits::{Context, DensePoly, Poly, Result};

use super::bracket::Bracket;
use super::try_map;
use crate::data::region::Side;

/// A way to bound the number of real roots in a region and to split it: all that a [`RootSolver`](crate::RootSolver)
/// needs to know of a method.
///
/// The polynomial `f` is square-free, is not constant and has no rational root, so no end of a region is a root.
///
/// ```
/// use zeroset::{Context, Integers, RootCount, RootCounter, RootSolver, Result, Solver, Sturm, Univariate};
///
/// /// Sturm's method, but into four parts at once.
/// struct Quarters;
///
/// impl RootCounter for Quarters {
///     type Region = <Sturm as RootCounter>::Region;
///
///     fn name(&self) -> &str {
///         "quarters"
///     }
///
///     fn start(&self, f: &Univariate<Integers>, context: &Context) -> Result<Vec<Self::Region>> {
///         Sturm.start(f, context)
///     }
///
///     fn count(&self, region: &Self::Region) -> RootCount {
///         Sturm.count(region)
///     }
///
///     fn split(&self, f: &Univariate<Integers>, region: Self::Region, context: &Context) -> Result<Vec<Self::Region>> {
///         let mut parts = Vec::new();
///         for half in Sturm.split(f, region, context)? {
///             parts.extend(Sturm.split(f, half, context)?);
///         }
///         Ok(parts)
///     }
/// }
/// let f = Univariate::from_integers(Integers, &[1, -3, 0, 1]);
/// assert_eq!(RootSolver::new(Quarters).solve(&f, &Context::default())?.len(), 3);
/// # Ok::<(), zeroset::Error>(())
/// ```
pub trait RootCounter: Sync {
    /// An open interval, with whatever the method keeps for it.
    type Region: Send;

    /// The name of the method, as `--method` spells it.
    fn name(&self) -> &str;

    /// Disjoint regions that hold every real root of `f`.
    fn start(&self, f: &Univariate<Integers>, context: &Context) -> Result<Vec<Self::Region>>;

    /// What is known of the number of roots in `region`.
    fn count(&self, region: &Self::Region) -> RootCount;

    /// Disjoint smaller regions that hold the roots in `region`.
    fn split(&self, f: &Univariate<Integers>, region: Self::Region, context: &Context) -> Result<Vec<Self::Region>>;
}

/// What a [`RootCounter`] knows of a region.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum RootCount {
    /// It holds no root.
    Zero,
    /// It holds exactly one, which is in this interval.
    One(RootInterval),
    /// It must be split.
    Unknown,
}

impl RootCount {
    /// The count from a bound that is exact when it is 0 or 1, as the number of sign variations is.
    pub fn from_bound(bound: usize, interval: impl FnOnce() -> RootInterval) -> Self {
        match bound {
            0 => Self::Zero,
            1 => Self::One(interval()),
            _ => Self::Unknown,
        }
    }
}

/// An interval that holds exactly one root.
#[derive(Clone, Debug)]
pub struct RootInterval(Ends);

#[derive(Clone, Debug)]
enum Ends {
    Rational(Side),
    Dyadic(Bracket),
}

impl RootInterval {
    /// The interval between these ends.
    pub fn new(lower: Rational, upper: Rational) -> Self {
        Self(Ends::Rational(Side { lower, upper }))
    }

    pub(super) fn bracketed(bracket: Bracket) -> Self {
        Self(Ends::Dyadic(bracket))
    }
}

/// The real roots of a square-free `f` without rational roots, in increasing order. Neighbours may share an end.
pub(crate) fn isolate(counter: &impl RootCounter, f: &Univariate<Integers>, context: &Context) -> Result<Vec<Bracket>> {
    let mut regions = if f.degree() > Some(0) { counter.start(f, context)? } else { Vec::new() };
    let mut roots = Vec::new();
    while !regions.is_empty() {
        context.report("real roots", roots.len() as u64, None)?;
        let mut unknown = Vec::new();
        for region in regions {
            match counter.count(&region) {
                RootCount::Zero => {}
                RootCount::One(RootInterval(Ends::Dyadic(bracket))) => roots.push(bracket),
                RootCount::One(RootInterval(Ends::Rational(side))) => roots.push(Bracket::inside(f, &side)?),
                RootCount::Unknown => unknown.push(region),
            }
        }
        let split = |region| context.proceed().and_then(|()| counter.split(f, region, context));
        regions = try_map(unknown, f.coefficients().len(), split)?.into_iter().flatten().collect();
    }
    roots.order_by(|a, b| a.lower().cmp(b.lower()));
    Ok(roots)
}
