//! The points of a curve on a vertical line, and which of them are singular.

use zeroset_impls::Rational;
use zeroset_traits::{Context, Poly, Result, Sign};

use super::equation::{Equation, RootFinder};
use crate::algebra::algebraic::bivariate::{Plane, transposed, trimmed};
use crate::algebra::algebraic::fibers::Fiber;
use crate::algebra::algebraic::filter::{FIRST_BITS, is_strict};
use crate::algebra::algebraic::gcds::Gcds;
use crate::algebra::algebraic::{FiberRoot, RealAlgebraic};
use crate::algebra::roots::holds_zero;
use crate::data::region::{Side, middle};
use crate::shape::VertexKind;

/// A height is known to a few more bits than a double has, and one that may be zero to so many more.
const HEIGHT_BITS: u32 = 56;
const ZERO_BITS: u32 = 40;

/// A point of the curve on a known vertical line.
pub(super) struct Point {
    pub root: FiberRoot,
    /// The rounded height.
    pub height: f64,
    /// Regular at a simple root, else critical or singular.
    pub kind: VertexKind,
    /// Whether a denominator vanishes here.
    pub is_excluded: bool,
}

/// The points on one line, from the lowest. Their intervals are disjoint.
pub(super) struct LinePoints {
    pub points: Vec<Point>,
    /// Whether the leading coefficient is not zero here, so that no branch escapes to infinity.
    pub keeps_degree: bool,
}

/// A square-free curve without a vertical line.
pub(super) struct Lifter {
    pub equation: Equation,
    /// `f` with `∂f/∂x`, and with `∂f/∂y`.
    pub tangents: [Gcds; 2],
}

impl Lifter {
    pub fn new(f: Plane) -> Self {
        let equation = Equation::new(f.clone());
        let slopes = [transposed(&equation.0[0].derivative()), f.derivative()];
        Self { equation, tangents: slopes.map(|slope| Gcds::new(f.clone(), slope)) }
    }

    /// The points above `x`, a root of this `order` of the resultant of `f` and `∂f/∂y`.
    pub fn points(&self, x: &RealAlgebraic, order: usize, finder: RootFinder) -> Result<LinePoints> {
        let (f, context) = (trimmed(&self.equation.0[1], x), finder.context);
        let keeps_degree = f.degree() == self.equation.0[1].degree();
        let (roots, multiple_kind) = if let Some(value) = x.as_rational() {
            let roots = finder.roots(&self.equation.on_line(0, value))?.into_iter();
            (roots.map(|(y, multiplicity)| FiberRoot::exact(x, y, multiplicity)).collect(), None)
        } else {
            let gcd = match (order, keeps_degree) {
                (0, true) => Plane::from_integers(*f.ring(), &[1]),
                (_, true) => self.tangents[1].at(x, 1..=order, context)?,
                _ => self.tangents[1].at(x, 0..=usize::MAX, context)?,
            };
            // Teissier: the order is the degree of the GCD plus the Milnor numbers of the complex points of the line.
            let kind = match gcd.degree() {
                degree if keeps_degree && degree == Some(order) => Some(VertexKind::Critical),
                Some(1) if keeps_degree => Some(VertexKind::Singular),
                _ => None,
            };
            (Fiber { x: x.clone(), f, gcd }.roots(&fits_a_double, context)?, kind)
        };
        let point = |root: FiberRoot| {
            let rounded = || if holds_zero(&root.interval) { 0.0 } else { middle(&root.interval) };
            let height = root.as_exact().map_or_else(rounded, RealAlgebraic::to_f64);
            let kind = match multiple_kind {
                _ if root.multiplicity() == 1 => VertexKind::Regular,
                Some(kind) => kind,
                None if self.is_singular(&root, context)? => VertexKind::Singular,
                None => VertexKind::Critical,
            };
            Ok(Point { root, height, kind, is_excluded: false })
        };
        Ok(LinePoints { points: roots.into_iter().map(point).collect::<Result<_>>()?, keeps_degree })
    }

    /// Whether `∂f/∂x` vanishes at a multiple root.
    fn is_singular(&self, root: &FiberRoot, context: &Context) -> Result<bool> {
        let slope = self.tangents[0].second();
        if let Some(sign) = root.rational_sign(slope) {
            return Ok(sign == Sign::Zero);
        }
        Ok(!is_strict(root.near(FIRST_BITS, context)?.sign(slope)) && root.is_zero_of(&self.tangents[0], context)?)
    }
}

/// Whether `side` is narrow enough to give a double.
fn fits_a_double(side: &Side) -> bool {
    let scale = if holds_zero(side) { Rational::from(1) >> ZERO_BITS } else { side.lower.clone().abs() };
    Rational::from(&side.upper - &side.lower) << HEIGHT_BITS <= scale
}
