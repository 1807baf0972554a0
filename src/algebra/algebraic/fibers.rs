//! The real roots of `f(x, y)` in `y` at a real algebraic `x`, and the signs of other polynomials at these points.

use std::cmp::Ordering;
use std::sync::Arc;

use zeroset_impls::{BigInterval, Polynomial, Rationals};
use zeroset_traits::{Context, Error, OrderedRing, Poly, PolyExt, Result, Sign};

use super::RealAlgebraic;
use super::arithmetic::{meet, select};
use super::bivariate::{Plane, in_y, plane, substituted, transposed, trimmed};
use super::filter::{
    FIRST_BITS, GUARD_BITS, Neighbourhood, is_narrow, is_shared, is_strict, refined, roots_with_multiplicities,
};
use super::gcds::Gcds;
use crate::data::region::Side;

/// A sign is tried to so many bits before a GCD is computed, which costs far more.
pub(crate) const SECOND_LOOK_BITS: u32 = 4 * FIRST_BITS;

/// The vertical lines through a plane curve. The subresultants of its equation are computed once and serve every line.
///
/// ```
/// use zeroset::{Context, Fibers, PolynomialRing, Rationals, RealAlgebraic, Ring};
///
/// let ring = PolynomialRing::new(Rationals, ["x", "y"]);
/// let (x, y) = (ring.variable(0), ring.variable(1));
/// let circle = Fibers::new(&(&x * &x + &y * &y - ring.integer(2)))?;
/// let tangent = circle.roots(&RealAlgebraic::from(2).nth_root(2).unwrap(), &Context::default())?;
/// assert_eq!((tangent.len(), tangent[0].multiplicity()), (1, 2));
/// # Ok::<(), zeroset::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Fibers(Arc<Gcds>);

impl Fibers {
    /// The lines `x = constant` through `f(x, y) = 0`. Fails unless the ring of `f` has two variables, `x` first.
    pub fn new(f: &Polynomial<Rationals>) -> Result<Self> {
        plane(f).map(Self::of_plane)
    }

    pub(super) fn of_plane(f: Plane) -> Self {
        let slope = f.derivative();
        Self(Arc::new(Gcds::new(f, slope)))
    }

    /// The distinct real roots above `x`, in increasing order. Fails if the whole line lies on the curve.
    pub fn roots(&self, x: &RealAlgebraic, context: &Context) -> Result<Vec<FiberRoot>> {
        let f = trimmed(self.0.first(), x);
        if f.is_zero() {
            return Err(Error::invalid(format!("the line x = {x} lies on the curve")));
        }
        let Some(value) = x.as_rational() else {
            return Fiber { x: x.clone(), f, gcd: self.0.at(x, 0..=usize::MAX, context)? }.roots(&|_| true, context);
        };
        let roots = RealAlgebraic::roots(&substituted(&transposed(&f), value), context)?;
        Ok(roots.into_iter().map(|(y, multiplicity)| FiberRoot::exact(x, y, multiplicity)).collect())
    }
}

/// A polynomial on a vertical line with an irrational abscissa.
#[derive(Debug)]
pub(crate) struct Fiber {
    pub x: RealAlgebraic,
    /// Cut to the degree that it has there.
    pub f: Plane,
    /// What is there the GCD with its derivative.
    pub gcd: Plane,
}

impl Fiber {
    /// The distinct real roots in increasing and disjoint intervals, each of which is `narrow_enough`.
    pub fn roots(self, narrow_enough: &dyn Fn(&Side) -> bool, context: &Context) -> Result<Vec<FiberRoot>> {
        let found = refined(FIRST_BITS, context, |bits| {
            let found = self.isolated(bits)?.filter(|found| found.iter().all(|root| narrow_enough(&root.0)));
            Ok(found.filter(|found| found.is_sorted_by(|below, above| below.0.upper < above.0.lower)))
        })?;
        let fiber = Arc::new(self);
        let root = |(rank, (interval, multiplicity))| FiberRoot::of_fiber(&fiber, rank, multiplicity, interval);
        Ok(found.into_iter().enumerate().map(root).collect())
    }

    /// An interval around each root, with its multiplicity; `None` if `bits` are too few.
    fn isolated(&self, bits: u32) -> Result<Option<Vec<(Side, usize)>>> {
        if self.f.degree() == Some(0) {
            return Ok(Some(Vec::new()));
        }
        let near = Neighbourhood::line(&self.x, bits)?;
        let side = |(y, multiplicity): (BigInterval, usize)| Some((near.side(&y)?, multiplicity));
        let roots = roots_with_multiplicities(&near.in_y(&self.f), &near.in_y(&self.gcd));
        Ok(roots.and_then(|roots| roots.into_iter().map(side).collect()))
    }
}

/// A real root `y` of `f(x, y)` at a real algebraic `x`.
#[derive(Clone, Debug)]
pub struct FiberRoot {
    pub(crate) x: RealAlgebraic,
    y: Height,
    pub(crate) interval: Side,
    multiplicity: usize,
}

#[derive(Clone, Debug)]
enum Height {
    Exact(RealAlgebraic),
    /// The real root of a fiber that has `rank` others below it.
    Root {
        fiber: Arc<Fiber>,
        rank: usize,
    },
}

impl FiberRoot {
    /// The point of two numbers.
    pub(crate) fn exact(x: &RealAlgebraic, y: RealAlgebraic, multiplicity: usize) -> Self {
        Self { x: x.clone(), interval: y.interval(), y: Height::Exact(y), multiplicity }
    }

    /// The root of `fiber` that has `rank` others below it, and is the only one in `interval`.
    pub(crate) fn of_fiber(fiber: &Arc<Fiber>, rank: usize, multiplicity: usize, interval: Side) -> Self {
        Self { x: fiber.x.clone(), y: Height::Root { fiber: Arc::clone(fiber), rank }, interval, multiplicity }
    }

    /// The multiplicity as a root of `f(x, ·)`.
    pub fn multiplicity(&self) -> usize {
        self.multiplicity
    }

    /// A closed interval that holds this root and no other.
    pub fn interval(&self) -> &Side {
        &self.interval
    }

    /// The root, if it is known as a number of its own. It is where `x` is rational.
    pub(crate) fn as_exact(&self) -> Option<&RealAlgebraic> {
        match &self.y {
            Height::Exact(y) => Some(y),
            Height::Root { .. } => None,
        }
    }

    /// Narrows the [`interval`](Self::interval) to a width of at most `2^-bits`.
    pub fn refine(&mut self, bits: u32) {
        self.interval = self.enclosure(bits, &Context::default()).expect("only an observer stops this work");
    }

    /// A part of the interval that holds the root and is at most `2^-bits` wide.
    pub(crate) fn enclosure(&self, bits: u32, context: &Context) -> Result<Side> {
        let Side { lower, upper } = match &self.y {
            _ if is_narrow(&self.interval, bits) => return Ok(self.interval.clone()),
            Height::Exact(y) => y.enclosure(bits),
            Height::Root { fiber, rank } => refined(FIRST_BITS, context, |extra| {
                let side = fiber.isolated(bits.saturating_add(extra))?.map(|mut roots| roots.swap_remove(*rank).0);
                Ok(side.filter(|side| is_narrow(side, bits)))
            })?,
        };
        Ok(Side { lower: lower.max(self.interval.lower.clone()), upper: upper.min(self.interval.upper.clone()) })
    }

    /// Intervals around both coordinates, to so many `bits`. At the first accuracy, the root of a fiber keeps the
    /// interval that it has, since a narrower one takes the roots of the whole fiber again.
    pub(crate) fn near(&self, bits: u32, context: &Context) -> Result<Neighbourhood> {
        let keeps_interval = bits <= FIRST_BITS && self.as_exact().is_none();
        let height = if keeps_interval { self.interval.clone() } else { self.enclosure(bits, context)? };
        Neighbourhood::new([&self.x.enclosure(bits.saturating_add(GUARD_BITS)), &height], bits)
    }

    /// How the root compares with `y`. Afterwards it is known to be `y`, or its interval does not hold `y`.
    pub(crate) fn compare(&mut self, y: &RealAlgebraic, context: &Context) -> Result<Ordering> {
        let fiber = match &self.y {
            Height::Exact(own) => return Ok(own.cmp(y)),
            Height::Root { fiber, .. } => fiber,
        };
        if y.lies_in(&self.interval) {
            if Self::exact(&self.x, y.clone(), 1).sign(&fiber.f, context)? == Sign::Zero {
                self.y = Height::Exact(y.clone());
                return Ok(Ordering::Equal);
            }
            let apart = |bits| Ok(Some(self.enclosure(bits, context)?).filter(|side| !y.lies_in(side)));
            self.interval = refined(FIRST_BITS, context, apart)?;
        }
        Ok(RealAlgebraic::from(self.interval.lower.clone()).cmp(y))
    }

    /// The sign of `g` at the point. Fails unless the ring of `g` has two variables, `x` first.
    pub fn sign_of(&self, g: &Polynomial<Rationals>, context: &Context) -> Result<Sign> {
        self.sign(&plane(g)?, context)
    }

    fn sign(&self, g: &Plane, context: &Context) -> Result<Sign> {
        if let Some(sign) = self.rational_sign(g) {
            return Ok(sign);
        }
        refined(FIRST_BITS, context, |bits| {
            let sign = self.near(bits, context)?.sign(g);
            if is_strict(sign) {
                return Ok(Some(sign));
            }
            let is_zero =
                bits == SECOND_LOOK_BITS && self.is_zero_of(&Gcds::new(self.equation(), g.clone()), context)?;
            Ok(is_zero.then_some(Sign::Zero))
        })
    }

    /// The sign of `g`, if one coordinate is known to be rational.
    pub(crate) fn rational_sign(&self, g: &Plane) -> Option<Sign> {
        let y = self.as_exact()?;
        match (self.x.as_rational(), y.as_rational()) {
            (Some(x), _) => Some(y.sign_of(&substituted(&transposed(g), x))),
            (None, y) => Some(self.x.sign_of(&substituted(g, y?))),
        }
    }

    /// A polynomial that keeps its degree at `x`, and has the root there.
    fn equation(&self) -> Plane {
        match &self.y {
            Height::Exact(y) => in_y(&y.polynomial()),
            Height::Root { fiber, .. } => fiber.f.clone(),
        }
    }

    /// Whether the second polynomial of `gcds` vanishes at the point. The first must be the one that it is a root of.
    pub(crate) fn is_zero_of(&self, gcds: &Gcds, context: &Context) -> Result<bool> {
        let (f, common) = (trimmed(gcds.first(), &self.x), gcds.at(&self.x, 0..=usize::MAX, context)?);
        // The polynomial of a number is square-free.
        let multiplicity = if self.as_exact().is_some() { 1 } else { self.multiplicity };
        refined(FIRST_BITS, context, |bits| {
            let near = self.near(bits, context)?;
            let (common, y) = (near.in_y(&common), &near.point[1]);
            if is_strict(near.ring.sign(&common.evaluate(y))) {
                return Ok(Some(false));
            }
            Ok(is_shared(&near.in_y(&f), &common, y, multiplicity).then_some(true))
        })
    }

    /// The root as a number of its own, through a resultant. That costs far more than the other methods.
    pub fn to_algebraic(&self, context: &Context) -> Result<RealAlgebraic> {
        if let Some(y) = self.as_exact() {
            return Ok(y.clone());
        }
        // With the variables exchanged. The leading coefficient vanishes at no conjugate of x, so the norm is not zero.
        let norm = in_y(&self.x.minimal_polynomial(context)?).resultant(&transposed(&self.equation()));
        let mut finer = self.clone();
        Ok(select(&norm, |candidate, bits| {
            finer.refine(bits);
            meet(candidate, &finer.interval)
        }))
    }
}

impl RealAlgebraic {
    /// The sign of `f(x, y)`. Fails unless the ring of `f` has two variables.
    pub fn sign_at_pair(f: &Polynomial<Rationals>, x: &Self, y: &Self, context: &Context) -> Result<Sign> {
        FiberRoot::exact(x, y.clone(), 1).sign_of(f, context)
    }
}
