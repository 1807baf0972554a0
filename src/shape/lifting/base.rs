//! A point of the plane with the curves through it, and whether a polynomial vanishes there.

use zeroset_impls::Rational;
use zeroset_traits::{PolyExt, Result, Sign};

use super::projection::Projection;
use crate::algebra::algebraic::bivariate::Plane;
use crate::algebra::algebraic::fibers::SECOND_LOOK_BITS;
use crate::algebra::algebraic::filter::{Neighbourhood, is_strict};
use crate::algebra::algebraic::gcds::Gcds;
use crate::algebra::algebraic::{FiberRoot, RealAlgebraic};
use crate::data::memo::Memo;

/// A point of the plane above which the surface is examined.
#[derive(Clone)]
pub(super) struct Base {
    /// Its interval is narrow.
    pub point: FiberRoot,
    /// The curves of the projection that pass through it. If no coordinate is rational, it is a root of the first.
    pub curves: Vec<usize>,
}

impl Base {
    pub fn at_level(x: &RealAlgebraic, y: &Rational, curves: &[usize]) -> Self {
        Self { point: FiberRoot::exact(x, y.clone().into(), 1), curves: curves.to_vec() }
    }
}

/// A polynomial that is tested at many points, with what those tests have in common.
pub(super) struct ZeroTest {
    g: Plane,
    /// By curve: whether that divides it.
    is_multiple: Memo<usize, bool>,
    gcds: Memo<usize, Gcds>,
}

impl ZeroTest {
    pub fn new(g: Plane) -> Self {
        Self { g, is_multiple: Memo::new(), gcds: Memo::new() }
    }

    /// Whether the polynomial vanishes at `base`, around which `near` lies.
    pub fn vanishes(&self, base: &Base, near: &Neighbourhood, projection: &Projection) -> Result<bool> {
        let (g, context) = (&self.g, &projection.context);
        if g.is_zero() || is_strict(near.sign(g)) {
            return Ok(g.is_zero());
        }
        let equation = |curve: usize| &projection.curves[curve].0[1];
        for &curve in &base.curves {
            if *self.is_multiple.get(curve, || Ok(g.divide_exact(equation(curve)).is_some()))? {
                return Ok(true);
            }
        }
        if let Some(sign) = base.point.rational_sign(g) {
            return Ok(sign == Sign::Zero);
        }
        if is_strict(base.point.near(SECOND_LOOK_BITS, context)?.sign(g)) {
            return Ok(false);
        }
        let gcds = self.gcds.get(base.curves[0], || Ok(Gcds::new(equation(base.curves[0]).clone(), g.clone())))?;
        base.point.is_zero_of(&gcds, context)
    }
}
