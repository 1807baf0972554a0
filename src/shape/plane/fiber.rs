//! The points of a curve on a vertical line.
//!
//! At an irrational abscissa, algebra gives only `gcd(f, ∂f/∂y)`. The quotient of `f` by it has simple roots, so
//! intervals of growing precision decide the rest.

use std::cmp::Ordering;

use zeroset_impls::{BigInterval, BigIntervals, Enclosures, Rational};
use zeroset_traits::{Context, IntervalRing, OrderedRing, Poly, PolyExt, Result, RingExt, Sign};

use super::enclosed::{Enclosed, is_strict, only_integer, real_roots};
use super::equation::{Dense, Equation, Run, substituted};
use super::gcds::Gcds;
use crate::algebra::algebraic::{Plane, RealAlgebraic, transposed, trimmed};
use crate::data::region::Side;
use crate::shape::VertexKind;

/// A point of the curve on a known vertical line.
pub(super) struct Point {
    /// It meets that of no other point, and holds no level unless the height is `exact`.
    pub enclosure: Side,
    /// The height, if it or the abscissa is known to be rational.
    pub exact: Option<RealAlgebraic>,
    /// Regular at a simple root, else critical or singular.
    pub kind: VertexKind,
    /// Whether a denominator vanishes here.
    pub is_excluded: bool,
}

impl Point {
    pub fn height(&self) -> f64 {
        let Side { lower, upper } = &self.enclosure;
        match &self.exact {
            Some(y) => y.to_f64(),
            None if !lower.is_positive() && !upper.is_negative() => 0.0,
            None => RealAlgebraic::from(Rational::from(lower + upper) >> 1u32).to_f64(),
        }
    }

    /// The place of the point against one of the levels for which it was found.
    pub fn compare(&self, level: &Rational) -> Ordering {
        self.exact.as_ref().map_or_else(|| self.enclosure.lower.cmp(level), |y| y.cmp(&level.clone().into()))
    }
}

/// The points on one line, from the lowest.
pub(super) struct Fiber {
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

/// What algebra knows of an irrational line.
struct Line<'a> {
    x: &'a RealAlgebraic,
    f: Plane,
    gcd: Plane,
    /// Each level, and whether the curve meets it on this line.
    levels: Vec<(&'a Rational, bool)>,
    /// The kind of every multiple root, if counting tells it.
    multiple: Option<VertexKind>,
}

impl Lifter {
    pub fn new(f: Plane) -> Self {
        let equation = Equation::new(f.clone());
        let slopes = [transposed(&equation.0[0].derivative()), f.derivative()];
        Self { equation, tangents: slopes.map(|slope| Gcds::new(f.clone(), slope)) }
    }

    /// The fiber above `x`, a root of this `order` of the resultant of `f` and `∂f/∂y`.
    pub fn fiber(&self, x: &RealAlgebraic, order: usize, levels: &[&Rational], run: Run) -> Result<Fiber> {
        if let Some(x) = x.as_rational() {
            return self.rational_fiber(x, run);
        }
        let f = trimmed(&self.equation.0[1], x);
        let keeps_degree = f.degree() == self.equation.0[1].degree();
        let gcd = match (order, keeps_degree) {
            (0, true) => Plane::from_integers(*f.ring(), &[1]),
            (_, true) => self.tangents[1].at(x, 1..=order, run.context)?,
            _ => self.tangents[1].at(x, 0..=usize::MAX, run.context)?,
        };
        // Teissier: the order is the degree of the GCD plus the Milnor numbers of the complex points of the line.
        let multiple = match gcd.degree() {
            degree if keeps_degree && degree == Some(order) => Some(VertexKind::Critical),
            Some(1) if keeps_degree => Some(VertexKind::Singular),
            _ => None,
        };
        let levels = levels.iter().map(|&y| (y, x.sign_of(&substituted(&f, y)) == Sign::Zero)).collect();
        let (line, mut bits) = (Line { x, f, gcd, levels, multiple }, 128);
        loop {
            run.context.proceed()?;
            if let Some(points) = self.points(&line, bits, run.context)? {
                return Ok(Fiber { points, keeps_degree });
            }
            bits *= 2;
        }
    }

    fn rational_fiber(&self, x: &Rational, run: Run) -> Result<Fiber> {
        let (f, slope) = (self.equation.on_line(0, x), || substituted(&self.equation.0[0].derivative(), x));
        let point = |(y, multiplicity): (RealAlgebraic, usize)| {
            let kind = match multiplicity {
                1 => VertexKind::Regular,
                _ if y.sign_of(&slope()) == Sign::Zero => VertexKind::Singular,
                _ => VertexKind::Critical,
            };
            Point { enclosure: y.interval(), exact: Some(y), kind, is_excluded: false }
        };
        let points = run.roots(&f)?.into_iter().map(point).collect();
        Ok(Fiber { points, keeps_degree: f.degree() == self.equation.0[1].degree() })
    }

    /// `None` if `bits` are too few.
    fn points(&self, line: &Line, bits: u32, context: &Context) -> Result<Option<Vec<Point>>> {
        let (ring, Side { lower, upper }) = (BigIntervals::new(bits)?, line.x.enclosure(bits));
        let x = ring.hull(&ring.enclose(&lower), &ring.enclose(&upper));
        let at_x = |f: &Plane| f.map(ring, |c: &Dense| c.map(ring, |c| ring.enclose(&c.into())).evaluate(&x));
        let f = at_x(&line.f);
        let Some(roots) = roots_with_multiplicities(&f, &at_x(&line.gcd)) else { return Ok(None) };
        let mut points: Vec<Point> = Vec::new();
        for (y, multiplicity) in roots {
            let Some(mut point) = placed(&ring, &y, &line.levels) else { return Ok(None) };
            if points.last().is_some_and(|below| below.enclosure.upper >= point.enclosure.lower) {
                return Ok(None);
            }
            point.kind = match line.multiple {
                _ if multiplicity == 1 => VertexKind::Regular,
                Some(kind) => kind,
                None if is_strict(at_x(self.tangents[0].second()).sign_at(&y)) => VertexKind::Critical,
                None => {
                    let common = at_x(&self.tangents[0].at(line.x, 0..=usize::MAX, context)?);
                    if !is_shared(&f, &common, &y, multiplicity) {
                        return Ok(None);
                    }
                    VertexKind::Singular
                }
            };
            points.push(point);
        }
        Ok(Some(points))
    }
}

/// The real roots of `f`, given its GCD with its derivative.
pub(crate) fn roots_with_multiplicities(f: &Enclosed, gcd: &Enclosed) -> Option<Vec<(BigInterval, usize)>> {
    let (ring, simple) = (f.ring(), f.div_rem(gcd).ok()?.0);
    // A multiplicity is a residue of f'/f.
    let (numerator, slope) = (f.derivative().div_rem(gcd).ok()?.0, simple.derivative());
    let with_multiplicity = |y: BigInterval| {
        let residue = ring.div(&numerator.evaluate(&y), &slope.evaluate(&y)).ok()?;
        Some((y, only_integer(ring, &residue)?))
    };
    real_roots(&simple)?.into_iter().map(with_multiplicity).collect()
}

/// Whether the root `y` of `f` is seen to be one of `divisor`: it has a lower multiplicity in the quotient.
pub(crate) fn is_shared(f: &Enclosed, divisor: &Enclosed, y: &BigInterval, multiplicity: usize) -> bool {
    let derivatives = std::iter::successors(f.div_rem(divisor).ok().map(|(q, _)| q), |q| Some(q.derivative()));
    derivatives.take(multiplicity).any(|q| is_strict(f.ring().sign(&q.evaluate(y))))
}

/// The regular point at `y`, if that is narrow enough for a double and clear of each level that it is not on.
fn placed(ring: &BigIntervals, y: &BigInterval, levels: &[(&Rational, bool)]) -> Option<Point> {
    let [lower, upper] = ring.rational_bounds(y)?;
    let scale = if is_strict(ring.sign(y)) { lower.clone().abs() } else { Rational::from(1) >> 40u32 };
    let mut exact = None;
    for &(level, is_met) in levels.iter().filter(|(level, _)| lower <= **level && **level <= upper) {
        exact = Some(is_met.then(|| level.clone().into())?);
    }
    let is_narrow = Rational::from(&upper - &lower) << 56u32 <= scale;
    is_narrow.then_some(Point {
        enclosure: Side { lower, upper },
        exact,
        kind: VertexKind::Regular,
        is_excluded: false,
    })
}
