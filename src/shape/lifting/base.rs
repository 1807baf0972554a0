//! A point of the plane with algebraic coordinates, and whether a polynomial vanishes there.

use std::sync::Arc;

use zeroset_impls::{BigInterval, BigIntervals, Enclosures, Rational};
use zeroset_traits::{IntervalRing, OrderedRing, Poly, PolyExt, Result, Sign};

use super::projection::{Projection, Space};
use crate::algebra::algebraic::{Plane, RealAlgebraic, transposed};
use crate::data::region::Side;
use crate::shape::memo::Memo;
use crate::shape::plane::enclosed::{Enclosed, is_strict};
use crate::shape::plane::equation::{Dense, substituted};
use crate::shape::plane::fiber::{is_shared, roots_with_multiplicities};
use crate::shape::plane::gcds::Gcds;

/// The accuracy in bits with which all numerical work starts, and the bits that the arithmetic has beyond it.
pub(super) const FIRST_BITS: u32 = 96;
const GUARD_BITS: u32 = 32;

/// The accuracies that are tried in turn.
pub(super) fn accuracies() -> impl Iterator<Item = u32> {
    std::iter::successors(Some(FIRST_BITS), |bits| bits.checked_mul(2))
}

/// Intervals around `x` and `y`.
pub(super) struct Near {
    pub ring: BigIntervals,
    pub point: [BigInterval; 2],
}

impl Near {
    /// Arithmetic that keeps an accuracy of `bits`.
    pub fn new(sides: [&Side; 2], bits: u32) -> Result<Self> {
        let ring = BigIntervals::new(bits + GUARD_BITS)?;
        Ok(Self { point: sides.map(|side| ring.hull(&ring.enclose(&side.lower), &ring.enclose(&side.upper))), ring })
    }

    /// On the vertical line at `x`, whose heights play no part.
    pub fn line(x: &RealAlgebraic, bits: u32) -> Result<Self> {
        let side = x.enclosure(bits);
        Self::new([&side, &side], bits)
    }

    pub fn at_x(&self, f: &Dense) -> BigInterval {
        f.map(self.ring, |c| self.ring.enclose(&c.into())).evaluate(&self.point[0])
    }

    /// `f` as a polynomial in `y`.
    pub fn in_y(&self, f: &Plane) -> Enclosed {
        f.map(self.ring, |c| self.at_x(c))
    }

    pub fn value(&self, f: &Plane) -> BigInterval {
        self.in_y(f).evaluate(&self.point[1])
    }

    /// `f` as a polynomial in `z`.
    pub fn in_z(&self, f: &Space) -> Enclosed {
        Enclosed::new(self.ring, f.iter().map(|c| self.value(c)).collect())
    }

    pub fn side(&self, value: &BigInterval) -> Option<Side> {
        self.ring.rational_bounds(value).map(|[lower, upper]| Side { lower, upper })
    }
}

/// A curve on a vertical line with an irrational abscissa.
pub(super) struct Restriction {
    pub curve: usize,
    /// Its equation, cut to the degree that it has there.
    pub f: Plane,
    /// What is there the GCD with its derivative.
    pub gcd: Plane,
}

#[derive(Clone)]
pub(super) enum Height {
    /// This or the abscissa is rational.
    Exact(RealAlgebraic),
    /// A real root of a restriction, counted from below.
    Root { line: Arc<Restriction>, rank: usize, multiplicity: usize },
}

#[derive(Clone)]
pub(super) struct Base {
    pub x: RealAlgebraic,
    pub y: Height,
    /// A narrow interval around `y`.
    pub side: Side,
    /// The curves of the projection that pass through the point.
    pub curves: Vec<usize>,
}

/// Whether `side` is at most `2^-bits` wide.
pub(super) fn is_narrow(side: &Side, bits: u32) -> bool {
    Rational::from(&side.upper - &side.lower) << bits <= 1
}

impl Base {
    pub fn at_level(x: &RealAlgebraic, y: &Rational, curves: &[usize]) -> Self {
        let side = Side { lower: y.clone(), upper: y.clone() };
        Self { x: x.clone(), y: Height::Exact(y.clone().into()), side, curves: curves.to_vec() }
    }

    /// An interval around `y` that is at most `2^-bits` wide.
    pub fn height(&self, bits: u32) -> Result<Side> {
        let (line, rank) = match &self.y {
            _ if is_narrow(&self.side, bits) => return Ok(self.side.clone()),
            Height::Exact(y) => return Ok(y.enclosure(bits)),
            Height::Root { line, rank, .. } => (line, *rank),
        };
        for extra in accuracies() {
            let near = Near::line(&self.x, bits + extra)?;
            let roots = roots_with_multiplicities(&near.in_y(&line.f), &near.in_y(&line.gcd));
            if let Some(side) = roots.and_then(|roots| near.side(&roots[rank].0)).filter(|side| is_narrow(side, bits)) {
                return Ok(side);
            }
        }
        unreachable!("the precision has a limit, at which intervals fail")
    }

    pub fn near(&self, bits: u32) -> Result<Near> {
        Near::new([&self.x.enclosure(bits), &self.height(bits)?], bits)
    }
}

/// A polynomial that is tested at many points, with what those tests have in common.
pub(super) struct Probe {
    g: Plane,
    /// By curve: whether that divides it.
    is_multiple: Memo<usize, bool>,
    gcds: Memo<usize, Gcds>,
}

impl Probe {
    pub fn new(g: Plane) -> Self {
        Self { g, is_multiple: Memo::new(), gcds: Memo::new() }
    }

    /// Whether the polynomial vanishes at `base`, around which `near` lies.
    pub fn vanishes(&self, base: &Base, near: &Near, projection: &Projection) -> Result<bool> {
        let (g, is_apart) = (&self.g, |near: &Near| is_strict(near.ring.sign(&near.value(&self.g))));
        if g.is_zero() || is_apart(near) {
            return Ok(g.is_zero());
        }
        let equation = |curve: usize| &projection.curves[curve].0[1];
        for &curve in &base.curves {
            if *self.is_multiple.get(curve, || Ok(g.divide_exact(equation(curve)).is_some()))? {
                return Ok(true);
            }
        }
        let (line, multiplicity) = match (&base.y, base.x.as_rational()) {
            (Height::Exact(y), Some(x)) => return Ok(y.sign_of(&substituted(&transposed(g), x)) == Sign::Zero),
            (Height::Exact(y), None) => {
                let y = y.as_rational().expect("one coordinate is rational");
                return Ok(base.x.sign_of(&substituted(g, y)) == Sign::Zero);
            }
            (Height::Root { line, multiplicity, .. }, _) => (line, *multiplicity),
        };
        // A resultant costs far more than a second look.
        if is_apart(&base.near(4 * FIRST_BITS)?) {
            return Ok(false);
        }
        let gcds = self.gcds.get(line.curve, || Ok(Gcds::new(equation(line.curve).clone(), g.clone())))?;
        let common = gcds.at(&base.x, 0..=usize::MAX, &projection.context)?;
        for bits in accuracies() {
            projection.context.proceed()?;
            let near = base.near(bits)?;
            let common = near.in_y(&common);
            if is_strict(common.sign_at(&near.point[1])) {
                return Ok(false);
            }
            if is_shared(&near.in_y(&line.f), &common, &near.point[1], multiplicity) {
                return Ok(true);
            }
        }
        unreachable!("the precision has a limit, at which intervals fail")
    }
}
