//! Root isolation for any type of polynomial, in the monomial or in the Bernstein basis.

use zeroset_impls::algorithms::DensePolyExt;
use zeroset_impls::{Enclosures, GcdCoefficients, Integers, Rationals, Univariate};
use zeroset_traits::{BernsteinPoly, Context, DensePoly, Error, FloatEnvironment, PolyExt, Result};

use super::family::{FamilyRoot, isolated_in_domain};
use super::{RealRoot, RootCounter, RootSolver};
use crate::data::points::ComplexSolution;

/// The coefficients whose polynomials have their roots isolated exactly: the integers and the rationals.
pub trait RationalCoefficients: GcdCoefficients + sealed::ClearDenominators {}

impl RationalCoefficients for Integers {}
impl RationalCoefficients for Rationals {}

mod sealed {
    use zeroset_impls::{Integers, Rationals, Univariate};
    use zeroset_traits::Ring;

    pub trait ClearDenominators: Ring {
        /// A primitive polynomial with the roots of `f`, which is itself primitive over this ring.
        fn cleared(f: Univariate<Self>) -> Univariate<Integers>;
    }

    impl ClearDenominators for Integers {
        fn cleared(f: Univariate<Self>) -> Univariate<Integers> {
            f
        }
    }

    impl ClearDenominators for Rationals {
        fn cleared(f: Univariate<Self>) -> Univariate<Integers> {
            f.integer_multiple()
        }
    }
}

/// The roots of every [`DensePoly`] over the integers or the rationals. [`RootSolver`] solves a [`Univariate`] by these.
///
/// The square-free factors come from the type's own `gcd_slice`, or else from that of its view.
///
/// ```
/// use zeroset::algorithms::DenseRootsExt;
/// use zeroset::{Context, DenseSlice, Rational, Rationals, RootSolver};
///
/// let coefficients = [(-1, 4), (0, 1), (1, 1)].map(Rational::from);
/// let roots = DenseSlice::new(&Rationals, &coefficients).real_roots(&RootSolver::default(), &Context::default())?;
/// assert_eq!(roots[1].interval().to_string(), "1/2");
/// # Ok::<(), zeroset::Error>(())
/// ```
pub trait DenseRootsExt: DensePoly<Ring: RationalCoefficients> {
    /// The distinct real roots in increasing order, by the method and at the precision of `solver`. Fails for zero.
    fn real_roots<C: RootCounter>(&self, solver: &RootSolver<C>, context: &Context) -> Result<Vec<RealRoot>> {
        solver.real_roots(&square_free_factors(self)?, context)
    }

    /// All distinct roots in disjoint discs, the real ones too. Fails for zero.
    fn complex_roots<C: RootCounter>(&self, solver: &RootSolver<C>, context: &Context) -> Result<Vec<ComplexSolution>> {
        solver.all_roots(&square_free_factors(self)?, context)
    }
}

impl<P: DensePoly<Ring: RationalCoefficients>> DenseRootsExt for P {}

fn square_free_factors<P: DensePoly<Ring: RationalCoefficients>>(f: &P) -> Result<Vec<(Univariate<Integers>, usize)>> {
    if f.is_zero() {
        return Err(Error::invalid("every number is a root of the zero polynomial"));
    }
    let factors = f.square_free_factors().into_iter();
    Ok(factors.map(|(factor, multiplicity)| (sealed::ClearDenominators::cleared(factor), multiplicity)).collect())
}

/// The roots of every [`BernsteinPoly`] over the rationals or over intervals, by subdivision of its control
/// coefficients. [`FamilySolver`](crate::FamilySolver) runs the same subdivision.
///
/// The type's own `sign_variations` may settle that there is no root, and its own `evaluate` narrows each simple one.
///
/// ```
/// use zeroset::algorithms::BernsteinRootsExt;
/// use zeroset::{Bernstein, Context, Rationals};
///
/// let arch = Bernstein::new(Rationals, vec![(-1).into(), 3.into(), (-1).into()], [0.into(), 1.into()])?;
/// let roots = arch.roots_in_domain(40, &Context::default())?;
/// assert!(roots.len() == 2 && roots[0].is_isolating && roots[0].interval.decimal(6) == "0.146447");
/// # Ok::<(), zeroset::Error>(())
/// ```
pub trait BernsteinRootsExt: BernsteinPoly<Ring: Enclosures> {
    /// Disjoint increasing intervals that hold all roots in the closed domain. No piece is split below
    /// `2^-bits · max(1, |x|)`, so closer roots share an interval, which like that of a multiple root is not isolating.
    ///
    /// Fails unless the ends of the domain are exact and increasing, and for the zero polynomial.
    fn roots_in_domain(&self, bits: u32, context: &Context) -> Result<Vec<FamilyRoot>> {
        let _floats = FloatEnvironment::standard();
        isolated_in_domain(self, bits, context)
    }
}

impl<P: BernsteinPoly<Ring: Enclosures>> BernsteinRootsExt for P {}
