//! The type, its order, and the sign of a polynomial at it.

use std::cmp::Ordering;
use std::sync::{Arc, Mutex, OnceLock, PoisonError};

use rug::Complete;
use zeroset_impls::{DoubleInterval, DoubleIntervals, Enclosures, Integer, Integers, Rational, Univariate};
use zeroset_traits::{Context, DensePoly, Error, FloatEnvironment, Poly, PolyExt, Result, Sign, Solver};

use crate::algebra::roots::{Bracket, Dyadic, Place, RealRoot, RootSolver, SharedPowers, size, split_rational_roots};
use crate::data::precision::doubling;
use crate::data::region::Side;

/// A real root of a polynomial over the integers: a square-free polynomial and an interval that isolates the root.
///
/// Comparisons and signs are exact. They try doubles first, then narrower intervals, and do algebra only to prove an
/// equality. A number remembers how far it has been refined and shares that with its clones; no result depends on it.
///
/// ```
/// use zeroset::{Context, Integers, RealAlgebraic, Univariate};
///
/// let roots = RealAlgebraic::roots(&Univariate::from_integers(Integers, &[-1, -1, 1]), &Context::default())?;
/// let golden = &roots[1].0;
/// assert_eq!(golden.to_decimal(10), "1.6180339887");
/// assert_eq!(golden * golden, golden + &RealAlgebraic::from(1));
/// # Ok::<(), zeroset::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct RealAlgebraic(pub(super) Value);

#[derive(Clone, Debug)]
pub(super) enum Value {
    Rational(Rational),
    Irrational(Arc<Irrational>),
}

#[derive(Debug)]
pub(super) struct Irrational {
    /// Square-free and primitive, without a rational root.
    pub polynomial: Arc<Univariate<Integers>>,
    minimal: OnceLock<Arc<Univariate<Integers>>>,
    /// The interval at birth, and doubles around it.
    interval: Side,
    filter: DoubleInterval,
    refined: Mutex<Bracket>,
}

/// The result of work that nothing can cancel.
pub(super) fn uninterrupted<T>(work: impl FnOnce(&Context) -> Result<T>) -> T {
    work(&Context::default()).expect("only an observer stops this work")
}

impl RealAlgebraic {
    /// The root of `f` in the closed `interval`. Fails unless there is exactly one.
    pub fn new(f: &Univariate<Integers>, interval: &Side, context: &Context) -> Result<Self> {
        let [lower, upper] = [&interval.lower, &interval.upper].map(|end| Self::from(end.clone()));
        let mut inside: Vec<_> =
            Self::roots(f, context)?.into_iter().filter(|(x, _)| lower <= *x && *x <= upper).collect();
        match inside.len() {
            1 => Ok(inside.remove(0).0),
            count => Err(Error::invalid(format!("{f} has {count} roots from {lower} to {upper}, not one"))),
        }
    }

    /// The real roots of `f` in increasing order, with their multiplicities. Fails if `f` is zero.
    pub fn roots(f: &Univariate<Integers>, context: &Context) -> Result<Vec<(Self, usize)>> {
        if let Some(roots) = Self::quadratic_roots(f) {
            return Ok(roots.map(|root| (root, 1)).into());
        }
        Self::roots_with(&RootSolver::default().with_precision(32), f, context)
    }

    /// As [`roots`](Self::roots), isolated by `solver`.
    pub fn roots_with(
        solver: &(impl Solver<Univariate<Integers>, Answer = Vec<RealRoot>> + ?Sized),
        f: &Univariate<Integers>,
        context: &Context,
    ) -> Result<Vec<(Self, usize)>> {
        let with_multiplicity = |root: RealRoot| {
            let multiplicity = root.multiplicity();
            (root.into(), multiplicity)
        };
        Ok(solver.solve(f, context)?.into_iter().map(with_multiplicity).collect())
    }

    /// The two irrational real roots of a quadratic, from the formula.
    fn quadratic_roots(f: &Univariate<Integers>) -> Option<[Self; 2]> {
        let f = Arc::new((f.degree() == Some(2)).then(|| f.primitive_part())?);
        let [c, b, a] = f.coefficients() else { return None };
        let discriminant = b.square_ref().complete() - (a * c).complete() * 4u8;
        if discriminant.is_negative() || discriminant.is_perfect_square() {
            return None;
        }
        // The roots are at least 1 / a apart, and each quotient is within 3/2 units of its root.
        let bits = size(a) + 48;
        let (radical, center) = ((discriminant << (2 * bits) as usize).sqrt(), -(b << bits as usize).complete());
        Some([-1, 1].map(|sign: i32| {
            let middle = (&center + &radical * sign).complete() / a / 2u8;
            let [lower, upper] = [-2, 2].map(|offset: i32| Dyadic::new((&middle + offset).complete(), -bits));
            Self::irrational(Arc::clone(&f), Bracket::new(lower, upper, sign > 0))
        }))
    }

    fn irrational(polynomial: Arc<Univariate<Integers>>, bracket: Bracket) -> Self {
        let _floats = FloatEnvironment::standard();
        let interval = bracket.side();
        let filter = DoubleIntervals.enclose(&interval.lower).hull(DoubleIntervals.enclose(&interval.upper));
        let number =
            Irrational { polynomial, minimal: OnceLock::new(), interval, filter, refined: Mutex::new(bracket) };
        Self(Value::Irrational(Arc::new(number)))
    }

    /// Notes that the polynomial is irreducible.
    pub(super) fn known_minimal(self) -> Self {
        if let Value::Irrational(x) = &self.0 {
            x.minimal.get_or_init(|| Arc::clone(&x.polynomial));
        }
        self
    }

    /// The value, if it is rational.
    pub fn as_rational(&self) -> Option<&Rational> {
        match &self.0 {
            Value::Rational(value) => Some(value),
            Value::Irrational(_) => None,
        }
    }

    /// A square-free polynomial of which the number is a root.
    pub fn polynomial(&self) -> Univariate<Integers> {
        match &self.0 {
            Value::Rational(value) => Univariate::new(Integers, vec![-value.numer().clone(), value.denom().clone()]),
            Value::Irrational(x) => (*x.polynomial).clone(),
        }
    }

    /// A closed interval that holds the number and no other root of its [`polynomial`](Self::polynomial).
    pub fn interval(&self) -> Side {
        match &self.0 {
            Value::Rational(value) => Side { lower: value.clone(), upper: value.clone() },
            Value::Irrational(x) => x.interval.clone(),
        }
    }

    /// The irreducible primitive polynomial with a positive leading coefficient of which the number is a root.
    pub fn minimal_polynomial(&self, context: &Context) -> Result<Univariate<Integers>> {
        match &self.0 {
            Value::Rational(_) => Ok(self.polynomial()),
            Value::Irrational(x) => x.minimal(context).cloned(),
        }
    }

    /// The interval between consecutive multiples of `2^-bits` that holds the number; for a rational, the number.
    pub fn enclosure(&self, bits: u32) -> Side {
        if self.as_rational().is_some() {
            return self.interval();
        }
        let floor = self.floor_times(&(Integer::from(1) << bits));
        Side { lower: Rational::from(&floor) >> bits, upper: Rational::from(floor + 1u8) >> bits }
    }

    /// `⌊scale · self⌋`.
    pub(super) fn floor_times(&self, scale: &Integer) -> Integer {
        let floor = |x: Rational| (x * scale).floor().into_numer_denom().0;
        let Value::Irrational(x) = &self.0 else { return floor(self.interval().lower) };
        let floors = doubling(size(scale) + 8)
            .map(|bits| x.bracket(-bits).side())
            .map(|side| [side.lower, side.upper].map(floor));
        floors.filter(|[lower, upper]| lower == upper).map(|[lower, _]| lower).next().expect("the search has no end")
    }

    /// A rational strictly between `self` and a different number `other`, with the least power of 2 for a denominator.
    pub fn separator(&self, other: &Self) -> Option<Rational> {
        let (low, high) = if self.cmp(other).is_lt() { (self, other) } else { (other, self) };
        let above_low = |bits: u32| Rational::from(low.floor_times(&(Integer::from(1) << bits)) + 1u8) >> bits;
        (low != high).then(|| (0..).map(above_low).find(|x| Self::from(x.clone()) < *high))?
    }

    /// Whether the number lies in the closed interval `side`.
    pub(crate) fn lies_in(&self, side: &Side) -> bool {
        Self::from(side.lower.clone()) <= *self && *self <= Self::from(side.upper.clone())
    }

    /// The sign of the number.
    pub fn sign(&self) -> Sign {
        self.cmp(&Self::from(0)).into()
    }

    /// The sign of `g` at the number.
    pub fn sign_of(&self, g: &Univariate<Integers>) -> Sign {
        match &self.0 {
            Value::Rational(value) => g.homogeneous_value(value.numer(), value.denom()).cmp0().into(),
            Value::Irrational(_) if g.degree() <= Some(0) => g.coefficient(0).cmp0().into(),
            Value::Irrational(x) => {
                let early = [64, 256].into_iter().find_map(|bits| x.approximate_sign(g, bits));
                let late = || doubling(512).find_map(|bits| x.approximate_sign(g, bits));
                early
                    .or_else(|| x.is_root_of(g).then_some(Ordering::Equal))
                    .or_else(late)
                    .expect("the search has no end")
                    .into()
            }
        }
    }
}

/// A sufficient test for an `f` without rational roots: two quadratic factors give the resolvent cubic a rational root.
fn is_irreducible_quartic(f: &Univariate<Integers>, context: &Context) -> Result<bool> {
    let [e, d, c, b, a] = f.coefficients() else { return Ok(false) };
    // Its roots are a · (r₁r₂ + r₃r₄) and the two like it.
    let product = (a * e).complete() * 4u8;
    let constant = (&product * c).complete() - b.square_ref().complete() * e - d.square_ref().complete() * a;
    let cubic = Univariate::new(Integers, vec![constant, (b * d).complete() - product, -c.clone(), 1.into()]);
    Ok(split_rational_roots(&cubic, context)?.0.is_empty())
}

impl Irrational {
    /// A bracket of width at most `2^width`.
    pub fn bracket(&self, width: i64) -> Bracket {
        let mut bracket = self.refined.lock().unwrap_or_else(PoisonError::into_inner);
        uninterrupted(|context| bracket.refine(self.polynomial.coefficients(), width, context));
        bracket.clone()
    }

    fn present_bracket(&self) -> Bracket {
        self.bracket(i64::MAX)
    }

    pub fn minimal(&self, context: &Context) -> Result<&Univariate<Integers>> {
        // Without a rational root, a polynomial below degree 4 has no factor.
        if self.polynomial.degree() < Some(4) {
            return Ok(&self.polynomial);
        }
        if let Some(minimal) = self.minimal.get() {
            return Ok(minimal);
        }
        if is_irreducible_quartic(&self.polynomial, context)? {
            return Ok(self.minimal.get_or_init(|| Arc::clone(&self.polynomial)));
        }
        let (bracket, factors) = (self.present_bracket(), self.polynomial.factors(context)?);
        let factor = factors.into_iter().find(|(factor, _)| bracket.is_root_of(factor.coefficients()));
        Ok(self.minimal.get_or_init(|| Arc::new(factor.expect("some factor has the root").0)))
    }

    /// Whether `g` vanishes at the number. A known minimal polynomial, as up to degree 4, spares the GCD.
    fn is_root_of(&self, g: &Univariate<Integers>) -> bool {
        if self.polynomial.degree() <= Some(4) || self.minimal.get().is_some() {
            return g.divide_exact(uninterrupted(|context| self.minimal(context))).is_some();
        }
        g.is_zero() || self.present_bracket().is_root_of(self.polynomial.gcd(g).coefficients())
    }

    fn approximate_sign(&self, g: &Univariate<Integers>, bits: i64) -> Option<Ordering> {
        let (bound, polynomials) = (self.present_bracket().outer_end().clone(), [g.coefficients()]);
        let bracket = self.bracket(bound.size() - 1 - bits);
        SharedPowers::new(&polynomials, &bound).values(bracket.lower(), bits)[0].sign()
    }

    fn compare(&self, other: &Self) -> Ordering {
        if self.filter.upper() < other.filter.lower() || other.filter.upper() < self.filter.lower() {
            return self.filter.lower().total_cmp(&other.filter.lower());
        }
        let scale = self.present_bracket().outer_end().size();
        let mut is_common_root = None;
        let decide = |bits: i64| {
            let (mine, theirs) = (self.bracket(scale - bits), other.bracket(scale - bits));
            if mine.upper() <= theirs.lower() || theirs.upper() <= mine.lower() {
                return Some(mine.lower().cmp(theirs.lower()));
            }
            // A root of the other polynomial inside the other's isolating interval is the other number.
            let inside = other.interval.lower <= mine.lower().to_rational()
                && mine.upper().to_rational() <= other.interval.upper;
            let is_common = || self.polynomial == other.polynomial || self.is_root_of(&other.polynomial);
            (inside && *is_common_root.get_or_insert_with(is_common)).then_some(Ordering::Equal)
        };
        doubling(64).find_map(decide).expect("the search has no end")
    }

    fn compare_with_rational(&self, value: &Rational) -> Ordering {
        if *value <= self.interval.lower || *value >= self.interval.upper {
            return self.interval.lower.cmp(value).then(Ordering::Greater);
        }
        let sign = |x: &Rational| self.polynomial.homogeneous_value(x.numer(), x.denom()).cmp0();
        if sign(value) == sign(&self.interval.lower) { Ordering::Greater } else { Ordering::Less }
    }
}

impl From<RealRoot> for RealAlgebraic {
    fn from(root: RealRoot) -> Self {
        match root.place {
            Place::Rational(value) => value.into(),
            Place::Irrational(polynomial, bracket) => Self::irrational(polynomial, bracket),
        }
    }
}

impl From<Rational> for RealAlgebraic {
    fn from(value: Rational) -> Self {
        Self(Value::Rational(value))
    }
}

impl From<i64> for RealAlgebraic {
    fn from(value: i64) -> Self {
        Rational::from(value).into()
    }
}

impl Ord for RealAlgebraic {
    fn cmp(&self, other: &Self) -> Ordering {
        match (&self.0, &other.0) {
            (Value::Rational(a), Value::Rational(b)) => a.cmp(b),
            (Value::Irrational(a), Value::Rational(b)) => a.compare_with_rational(b),
            (Value::Rational(a), Value::Irrational(b)) => b.compare_with_rational(a).reverse(),
            (Value::Irrational(a), Value::Irrational(b)) if Arc::ptr_eq(a, b) => Ordering::Equal,
            (Value::Irrational(a), Value::Irrational(b)) => a.compare(b),
        }
    }
}

impl PartialOrd for RealAlgebraic {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for RealAlgebraic {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl Eq for RealAlgebraic {}
