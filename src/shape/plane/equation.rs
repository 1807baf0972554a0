//! The equation of a plane curve on horizontal and vertical lines, and rationals between algebraic numbers.

use zeroset_impls::{Polynomial, Rational, Rationals};
use zeroset_traits::{Context, DensePoly, Error, Poly, Result, Ring, Solver};

use crate::algebra::algebraic::RealAlgebraic;
use crate::algebra::algebraic::bivariate::{Dense, Plane, plane, substituted, transposed};
use crate::algebra::roots::{RealRoot, size};
use crate::data::precision::doubling;
use crate::problem::system::System;

/// The greatest degree in one variable, and the most coefficients of the dense form.
const MAX_DEGREE: u64 = 1000;
const MAX_COEFFICIENTS: u64 = 1 << 16;

/// The user's univariate solver, and the context of the run.
#[derive(Clone, Copy)]
pub(super) struct RootFinder<'a> {
    pub solver: &'a dyn Solver<Dense, Answer = Vec<RealRoot>>,
    pub context: &'a Context,
}

impl RootFinder<'_> {
    /// The real roots in increasing order, with their multiplicities; none for a constant, even for zero.
    pub fn roots(&self, f: &Dense) -> Result<Vec<(RealAlgebraic, usize)>> {
        self.context.proceed()?;
        if f.degree() <= Some(0) {
            return Ok(Vec::new());
        }
        RealAlgebraic::roots_with(self.solver, f, &self.context.muted())
    }

    pub fn distinct_roots(&self, f: &Dense) -> Result<Vec<RealAlgebraic>> {
        Ok(self.roots(f)?.into_iter().map(|(root, _)| root).collect())
    }
}

/// Square-free and coprime polynomials, none constant, that together have the zeros of the equations of `system`.
pub(super) fn coprime_curves(system: &System) -> Result<Vec<Polynomial<Rationals>>> {
    crate::shape::input::check_system(system, 2, "plane curve")?;
    let mut curves: Vec<Polynomial<Rationals>> = Vec::new();
    for f in system.equations() {
        check_size(std::slice::from_ref(f))?;
        let without = |f: Polynomial<_>, known| f.divide_exact(&f.gcd(known)).expect("a GCD divides");
        let fresh = curves.iter().fold(f.square_free_part(), without);
        curves.extend(fresh.main_variable().is_some().then_some(fresh));
    }
    Ok(curves)
}

/// Fails if the product of `factors` is too large for a dense form.
fn check_size(factors: &[Polynomial<Rationals>]) -> Result<()> {
    let [m, n] = [0, 1].map(|variable| factors.iter().map(|f| u64::from(f.degree_in(variable))).sum::<u64>());
    if m.max(n) > MAX_DEGREE || (m + 1) * (n + 1) > MAX_COEFFICIENTS {
        let limits = format!("degree {MAX_DEGREE} in a variable and {MAX_COEFFICIENTS} dense coefficients");
        return Err(Error::limit(format!("the curve has degrees {m} and {n}; the limits are {limits}")));
    }
    Ok(())
}

/// A polynomial over the integers, as one in `x` over `Z[y]` and as one in `y` over `Z[x]`.
pub(crate) struct Equation(pub [Plane; 2]);

impl Equation {
    /// The product of `factors`, which belong to the ring of `system`.
    pub fn product(system: &System, factors: &[Polynomial<Rationals>]) -> Result<Self> {
        check_size(factors)?;
        Ok(Self::new(plane(&factors.iter().fold(system.ring().one(), |product, f| product * f))?))
    }

    pub fn new(in_y: Plane) -> Self {
        Self([transposed(&in_y), in_y])
    }

    /// A positive multiple of the polynomial on the line where coordinate `axis` is `value`.
    pub fn on_line(&self, axis: usize, value: &Rational) -> Dense {
        substituted(&self.0[axis], value)
    }

    /// Whether that line lies on the curve.
    pub fn has_line(&self, axis: usize, value: &Rational) -> bool {
        let mut rows = self.0[1 - axis].coefficients().iter().rev();
        rows.all(|row| row.homogeneous_value(value.numer(), value.denom()).is_zero())
    }
}

/// A short binary fraction in the middle half of the interval from `lower` to the greater `upper`.
pub(crate) fn middle(lower: &Rational, upper: &Rational) -> Rational {
    let width = Rational::from(upper - lower);
    let unit = (size(width.numer()) - size(width.denom()) - 2) as isize;
    (Rational::from(lower + upper) >> (unit + 1)).round() << unit
}

/// A short binary fraction well inside the interval from `lower` to the greater `upper`.
pub(crate) fn between(lower: &RealAlgebraic, upper: &RealAlgebraic) -> Rational {
    let inside = |bits: u32| {
        let (below, above) = (lower.enclosure(bits).upper, upper.enclosure(bits).lower);
        (Rational::from(&above - &below) << bits > 4).then(|| middle(&below, &above))
    };
    doubling(16).find_map(inside).expect("the two differ")
}
