//! The real roots of `f(x, y)` in `y`, at a real algebraic `x`.

use std::sync::{Arc, OnceLock};

use zeroset_impls::{Integer, Integers, Polynomial, Rational, Rationals, SturmSequence, Univariate, UnivariateRing};
use zeroset_traits::{Context, DensePoly, Error, Natural, NotInvertible, OrderedRing, Poly, Result, Ring, Sign};

use super::RealAlgebraic;
use super::arithmetic::{meet, select};
use super::plane::{Plane, PlanePoint, in_y, plane, sign_at_height, transposed, trimmed};
use crate::data::region::Side;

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
pub struct Fibers {
    equation: Plane,
    /// At each degree in `y`, the subresultants of the equation cut to that degree and its derivative.
    chains: Vec<OnceLock<Vec<Plane>>>,
}

/// A real root `y` of `f(x, y)` at a real algebraic `x`.
#[derive(Clone, Debug)]
pub struct FiberRoot {
    x: RealAlgebraic,
    /// A divisor of `f(x, ·)` of which the root is a simple one.
    equation: Arc<Plane>,
    interval: Side,
    multiplicity: usize,
}

/// Polynomials in `x` as their values at one number. Equal values may have different representatives.
#[derive(Clone, Debug, PartialEq)]
struct Values(RealAlgebraic);

impl Ring for Values {
    type Element = Univariate<Integers>;

    fn integer(&self, value: i64) -> Self::Element {
        Univariate::from_integers(Integers, &[value])
    }

    fn characteristic(&self) -> Natural {
        Natural::ZERO
    }

    fn add(&self, a: &Self::Element, b: &Self::Element) -> Self::Element {
        a + b
    }

    fn neg(&self, a: &Self::Element) -> Self::Element {
        -a
    }

    fn mul(&self, a: &Self::Element, b: &Self::Element) -> Self::Element {
        a * b
    }

    fn invert(&self, _: &Self::Element) -> Result<Self::Element, NotInvertible<Self::Element>> {
        Err(NotInvertible::Undecided)
    }

    fn is_zero(&self, a: &Self::Element) -> bool {
        self.sign(a) == Sign::Zero
    }
}

impl OrderedRing for Values {
    fn sign(&self, a: &Self::Element) -> Sign {
        self.0.sign_of(a)
    }
}

/// One of `f`, `gcd(f, f')`, the same of that, and so on: its roots are those of `f` from some multiplicity up.
struct Layer {
    equation: Arc<Plane>,
    sequence: SturmSequence<Values>,
}

impl Layer {
    fn new(equation: Plane, chain: &[Plane], x: &RealAlgebraic) -> Self {
        let at_x = |f: &Plane| f.map(Values(x.clone()), Clone::clone);
        let chain: Vec<_> = chain.iter().map(at_x).collect();
        let sequence = SturmSequence::from_subresultants(at_x(&equation), at_x(&equation.derivative()), &chain);
        Self { equation: Arc::new(equation), sequence }
    }

    fn variations(&self, y: &Rational) -> usize {
        let [numerator, denominator] = [y.numer(), y.denom()].map(|c| Univariate::new(Integers, vec![c.clone()]));
        self.sequence.variations(&numerator, &denominator)
    }

    fn next(&self) -> Option<Plane> {
        let gcd = self.sequence.members().last().filter(|gcd| gcd.degree() > Some(0))?;
        Some(gcd.map(UnivariateRing::new(Integers), Clone::clone))
    }
}

fn chain(f: &Plane, context: &Context) -> Result<Vec<Plane>> {
    f.try_subresultants(&f.derivative(), |_| context.proceed())
}

impl Fibers {
    /// The lines `x = constant` through `f(x, y) = 0`. Fails unless the ring of `f` has two variables, `x` first.
    pub fn new(f: &Polynomial<Rationals>) -> Result<Self> {
        let equation = plane(f)?;
        Ok(Self { chains: vec![OnceLock::new(); equation.coefficients().len()], equation })
    }

    /// The distinct real roots above `x`, in increasing order. Fails if the whole line lies on the curve.
    pub fn roots(&self, x: &RealAlgebraic, context: &Context) -> Result<Vec<FiberRoot>> {
        let layers = self.layers(x, context)?;
        let root = |interval: Side| {
            let has_root = |layer: &&Layer| layer.variations(&interval.lower) != layer.variations(&interval.upper);
            let depth = layers[1..].iter().take_while(has_root).count();
            FiberRoot { x: x.clone(), equation: Arc::clone(&layers[depth].equation), interval, multiplicity: depth + 1 }
        };
        Ok(isolate(&layers[0], x, context)?.into_iter().map(root).collect())
    }

    fn layers(&self, x: &RealAlgebraic, context: &Context) -> Result<Vec<Layer>> {
        let equation = trimmed(&self.equation, x);
        let degree = equation.degree().ok_or_else(|| Error::invalid(format!("the line x = {x} lies on the curve")))?;
        let first = match self.chains[degree].get() {
            Some(known) => known,
            None => {
                let computed = chain(&equation, context)?;
                self.chains[degree].get_or_init(|| computed)
            }
        };
        let mut layers = vec![Layer::new(equation, first, x)];
        while let Some(gcd) = layers[layers.len() - 1].next() {
            let gcd = reduced(&gcd, x);
            layers.push(Layer::new(gcd.clone(), &chain(&gcd, context)?, x));
        }
        Ok(layers)
    }
}

/// A multiple of `f` at `x` whose coefficients have lower degrees than the polynomial of `x`.
fn reduced(f: &Plane, x: &RealAlgebraic) -> Plane {
    let modulus = x.polynomial().map(Rationals, |c| c.into());
    let remainder = |c: &Univariate<Integers>| c.map(Rationals, |c| c.into()).rem(&modulus).expect("a field divides");
    let rows: Vec<_> = f.coefficients().iter().map(remainder).collect();
    let common =
        rows.iter().flat_map(DensePoly::coefficients).fold(Integer::from(1), |common, c| common.lcm(c.denom()));
    let scaled = |row: &Univariate<Rationals>| row.map(Integers, |c| (c.clone() * &common).into_numer_denom().0);
    Univariate::new(*f.ring(), rows.iter().map(scaled).collect())
}

/// Increasing intervals around the distinct real roots, whose ends are no roots. Neighbours may share an end.
fn isolate(layer: &Layer, x: &RealAlgebraic, context: &Context) -> Result<Vec<Side>> {
    let is_root = |y: &Rational| sign_at_height(&layer.equation, x, y) == Sign::Zero;
    let counted = |y: Rational| (layer.variations(&y), y);
    let (total, mut bound) = (layer.sequence.query(), Rational::from(2));
    let mut pieces = Vec::new();
    while total > 0 && pieces.is_empty() {
        if !is_root(&bound) && !is_root(&-bound.clone()) {
            let ends = [counted(-bound.clone()), counted(bound.clone())];
            pieces.extend((ends[0].0 - ends[1].0 == total.unsigned_abs()).then_some(ends));
        }
        bound.square_mut();
    }
    let mut intervals = Vec::new();
    while let Some([lower, upper]) = pieces.pop() {
        context.proceed()?;
        match lower.0 - upper.0 {
            0 => {}
            1 => intervals.push(Side { lower: lower.1, upper: upper.1 }),
            _ => {
                let (mut middle, mut step) = (lower.1.clone(), (upper.1.clone() - &lower.1) >> 1u32);
                middle += &step;
                while is_root(&middle) {
                    step >>= 2u32;
                    middle += &step;
                }
                let middle = counted(middle);
                pieces.extend([[middle.clone(), upper], [lower, middle]]);
            }
        }
    }
    Ok(intervals)
}

impl FiberRoot {
    /// The multiplicity as a root of `f(x, ·)`.
    pub fn multiplicity(&self) -> usize {
        self.multiplicity
    }

    /// A closed interval that holds this root and no other. An end is a root only if both ends are equal.
    pub fn interval(&self) -> &Side {
        &self.interval
    }

    /// Narrows the [`interval`](Self::interval) to a width of at most `2^-bits`.
    pub fn refine(&mut self, bits: u32) {
        let start = sign_at_height(&self.equation, &self.x, &self.interval.lower);
        while (self.interval.upper.clone() - &self.interval.lower) << bits > 1 {
            let middle = (self.interval.lower.clone() + &self.interval.upper) >> 1u32;
            match sign_at_height(&self.equation, &self.x, &middle) {
                Sign::Zero => self.interval = Side { lower: middle.clone(), upper: middle },
                sign if sign == start => self.interval.lower = middle,
                _ => self.interval.upper = middle,
            }
        }
    }

    /// The sign of `g` at the point. Fails unless the ring of `g` has two variables, `x` first.
    pub fn sign_of(&self, g: &Polynomial<Rationals>, context: &Context) -> Result<Sign> {
        let mut finer = self.clone();
        let enclose = |bits| {
            finer.refine(bits);
            finer.interval.clone()
        };
        PlanePoint { x: &self.x, equation: &self.equation, interval: &self.interval }.sign_of(
            &plane(g)?,
            enclose,
            context,
        )
    }

    /// The root as a number of its own, through a resultant. That costs far more than the other methods.
    pub fn to_algebraic(&self, context: &Context) -> Result<RealAlgebraic> {
        // With the variables exchanged. The leading coefficient vanishes at no conjugate of x, so the norm is not zero.
        let norm = in_y(&self.x.minimal_polynomial(context)?).resultant(&transposed(&self.equation));
        let mut finer = self.clone();
        Ok(select(&norm, |candidate, bits| {
            finer.refine(bits);
            meet(candidate, &finer.interval)
        }))
    }
}
