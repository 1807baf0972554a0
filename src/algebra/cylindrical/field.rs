//! Real number fields `Q(t)`, their elements, and the field that holds two others.
//!
//! An element is a quotient of two polynomials in `t`. Dividing out would multiply the size of the coefficients by the
//! degree, so it is done only in small fields.

use std::sync::Arc;

use zeroset_impls::{
    BigIntervals, DoubleInterval, DoubleIntervals, Enclosures, Integer, Integers, Monomial, PolynomialRing, Rational,
    Rationals, Univariate, UnivariateRing,
};
use zeroset_traits::{Context, DensePoly, IntervalRing, Poly, Result, Ring, RingExt, Sign};

use super::constraint::Integral;
use super::resultant::{dense_words, real_roots, resultant, subresultants};
use crate::algebra::algebraic::RealAlgebraic;
use crate::data::region::{Side, meet};

/// A polynomial in the generator of a field.
pub(crate) type Dense = Univariate<Integers>;

/// Up to this degree of the field, denominators are divided out, which keeps towers of small fields small.
const SMALL_DEGREE: usize = 8;

/// The field that an irrational real algebraic number generates.
#[derive(Debug)]
pub(crate) struct Field {
    pub generator: RealAlgebraic,
    /// The minimal polynomial of the generator. Its leading coefficient is positive.
    modulus: Dense,
    /// Another field, and the coefficients of a polynomial over it of which the generator is a root.
    origin: Option<(Arc<Field>, Vec<Dense>)>,
}

/// An irrational number of a [`Field`].
#[derive(Clone, Debug)]
pub(crate) struct Element {
    pub(super) field: Arc<Field>,
    pub(super) numerator: Dense,
    /// Positive at the generator.
    pub(super) denominator: Dense,
    /// Doubles around the number.
    pub(super) filter: DoubleInterval,
}

/// A real algebraic number in the form in which a point keeps it.
#[derive(Clone, Debug)]
pub(crate) enum Coordinate {
    Rational(Rational),
    Irrational(Arc<Element>),
}

pub(super) fn constant(value: impl Into<Integer>) -> Dense {
    Univariate::new(Integers, vec![value.into()])
}

fn identity() -> Dense {
    Univariate::from_integers(Integers, &[0, 1])
}

/// `Σ coefficients[k](t) · y^k`, in a ring of `t` and `y`.
pub(super) fn in_plane(coefficients: &[Dense]) -> Integral {
    let terms = coefficients.iter().zip(0..).flat_map(|(coefficient, k)| {
        coefficient.terms().map(move |(power, c)| (Monomial::from_exponents(&[power as u32, k]), c))
    });
    PolynomialRing::new(Integers, ["t", "y"]).polynomial(terms)
}

fn in_second_variable(f: &Integral) -> Dense {
    f.to_univariate(1).expect("the first variable is eliminated")
}

/// The one of `candidates` that lies in `enclose(bits)` for all `bits`.
pub(super) fn identify(candidates: &[RealAlgebraic], mut enclose: impl FnMut(u32) -> Side) -> RealAlgebraic {
    let (mut candidates, mut bits): (Vec<_>, _) = (candidates.iter().collect(), 8);
    while candidates.len() > 1 {
        let side = [enclose(bits)];
        candidates.retain(|candidate| meet(&[candidate.enclosure(bits)], &side));
        bits *= 2;
    }
    candidates[0].clone()
}

impl Field {
    /// The field of an irrational root of an irreducible `modulus`.
    pub fn with_modulus(generator: RealAlgebraic, modulus: &Dense) -> Arc<Self> {
        Arc::new(Self { generator, modulus: modulus.primitive_part(), origin: None })
    }

    pub(super) fn new(
        generator: RealAlgebraic,
        origin: Option<(Arc<Self>, Vec<Dense>)>,
        context: &Context,
    ) -> Result<Arc<Self>> {
        let f = generator.polynomial();
        let pass = dense_words(&f) * f.coefficients().len() as u64;
        context.charge(100 * pass + 10_000)?;
        let modulus = generator.minimal_polynomial(&context.metered(pass))?.primitive_part();
        Ok(Arc::new(Self { generator, modulus, origin }))
    }

    fn degree(&self) -> usize {
        self.modulus.coefficients().len() - 1
    }

    /// Replaces `values` by their remainders, all times one positive number.
    pub(super) fn reduce(&self, values: &mut [Dense], context: &Context) -> Result<()> {
        let steps = |value: &Dense| value.coefficients().len().saturating_sub(self.degree()) as u64;
        let most = values.iter().map(steps).max().unwrap_or(0);
        let (leading, size) = (self.modulus.coefficient(self.degree()), dense_words(&self.modulus));
        for value in values.iter_mut() {
            let (missing, length) = (most - steps(value), value.coefficients().len() as u64);
            context.charge((10 * (steps(value) + 1)).saturating_mul(dense_words(value) + length * size))?;
            let remainder = value.pseudo_div_rem(&self.modulus).expect("the modulus is not zero").1;
            *value = remainder.scaled(&Integers.pow(&leading, missing));
        }
        let content = values.iter().flat_map(DensePoly::coefficients).fold(Integer::new(), |gcd, c| gcd.gcd(c));
        if content > 1 {
            values.iter_mut().for_each(|value| *value = value.map(Integers, |c| c.div_exact_ref(&content).into()));
        }
        Ok(())
    }

    /// The sign of a reduced `value`.
    pub(super) fn sign(&self, value: &Dense) -> Sign {
        self.generator.sign_of(value)
    }

    /// The product of all conjugates of the polynomial with these reduced `coefficients`, which are not all zero.
    pub(super) fn norm(&self, coefficients: &[Dense], context: &Context) -> Result<Dense> {
        let f = in_plane(coefficients);
        if let Some(rational) = f.to_univariate(1) {
            return Ok(rational);
        }
        Ok(in_second_variable(&resultant([&self.modulus_in(&f), &f], 0, context)?))
    }

    fn modulus_in(&self, like: &Integral) -> Integral {
        like.ring().from_univariate(&self.modulus, 0)
    }

    /// The generator, as a coordinate.
    pub(super) fn generator(self: &Arc<Self>) -> Coordinate {
        self.element(identity(), constant(1))
    }

    /// The quotient of two reduced values, of which the second is positive.
    fn element(self: &Arc<Self>, numerator: Dense, denominator: Dense) -> Coordinate {
        let top = denominator.coefficients().len() - 1;
        let (a, b) = (numerator.coefficient(top), denominator.coefficient(top));
        if numerator.clone().scaled(&b) == denominator.clone().scaled(&a) {
            return Coordinate::Rational((a, b).into());
        }
        let mut element = Element { field: Arc::clone(self), numerator, denominator, filter: DoubleInterval::WHOLE };
        let Side { lower, upper } = element.enclosure(f64::MANTISSA_DIGITS);
        element.filter = DoubleIntervals.enclose(&lower).hull(DoubleIntervals.enclose(&upper));
        Coordinate::Irrational(Arc::new(element))
    }

    /// The quotients of `numerators` by a `denominator` that does not vanish at the generator.
    pub fn quotients(
        self: &Arc<Self>,
        numerators: Vec<Dense>,
        denominator: Dense,
        context: &Context,
    ) -> Result<Vec<Coordinate>> {
        let mut values = numerators;
        values.push(denominator);
        self.reduce(&mut values, context)?;
        let denominator = &values[values.len() - 1];
        if self.degree() <= SMALL_DEGREE && denominator.degree() > Some(0) {
            context.charge(100 * (dense_words(denominator) + dense_words(&self.modulus)).pow(2))?;
            let [denominator, modulus] = [denominator, &self.modulus].map(|f| f.map(Rationals, |c| c.into()));
            let inverse = denominator.inverse_modulo(&modulus).expect("the modulus is irreducible").integer_multiple();
            values.iter_mut().for_each(|value| *value = &*value * &inverse);
            self.reduce(&mut values, context)?;
        }
        if self.sign(&values[values.len() - 1]) == Sign::Negative {
            values.iter_mut().for_each(|value| *value = -&*value);
        }
        context.charge(values.iter().map(|value| 500 * dense_words(value) + 5_000).sum())?;
        let denominator = values.pop().expect("it was pushed");
        Ok(values.into_iter().map(|numerator| self.element(numerator, denominator.clone())).collect())
    }

    /// The generators `a` and `b` of two fields as elements of one, which `b + k·a` generates for some integer `k`.
    ///
    /// If `f(a, b) = 0`, then `a` is a common root of the modulus and of `f(t, z - k·t)` at `z = b + k·a`. For nearly
    /// every `k` it is the only one, and then the root of their subresultant of degree one.
    pub(super) fn join(self: &Arc<Self>, other: &Arc<Self>, context: &Context) -> Result<[Coordinate; 2]> {
        let is_above = |high: &Self, low| high.origin.as_ref().is_some_and(|(base, _)| Arc::ptr_eq(base, low));
        if is_above(self, other) {
            return other.join(self, context).map(|[b, a]| [a, b]);
        }
        let relation = match &other.origin {
            Some((_, coefficients)) if is_above(other, self) => in_plane(coefficients),
            _ => in_plane(&other.modulus.coefficients().iter().map(constant).collect::<Vec<_>>()),
        };
        let (ring, modulus) = (relation.ring(), self.modulus_in(&relation));
        for k in 0_i64.. {
            let f = relation.in_variable(1).evaluate(&(ring.variable(1) - ring.variable(0).scaled(&k.into())));
            if f.degree_in(0) == 0 {
                continue;
            }
            let chain = subresultants([&modulus, &f], 0, 2, context)?;
            let linear = chain.get(1).unwrap_or(&f).in_variable(0);
            let [offset, slope] = [0, 1].map(|power| in_second_variable(&linear.coefficient(power)));
            let sum = |bits| {
                let [a, b] = [self, other].map(|field| field.generator.enclosure(bits));
                Side { lower: b.lower + a.lower * k, upper: b.upper + a.upper * k }
            };
            let generator = match k {
                0 => other.generator.clone(),
                _ => identify(&real_roots(&in_second_variable(&chain[0]), context)?, sum),
            };
            if generator.sign_of(&slope) != Sign::Zero {
                let second = &identity() * &slope + offset.clone().scaled(&k.into());
                let both = Self::new(generator, None, context)?.quotients(vec![-offset, second], slope, context)?;
                return Ok([both[0].clone(), both[1].clone()]);
            }
        }
        unreachable!("only finitely many integers fail")
    }
}

impl Element {
    /// An interval around the number whose width is at most `2^-bits · |x|`.
    fn enclosure(&self, bits: u32) -> Side {
        let mut precision = bits + 16;
        loop {
            let ring = BigIntervals::new(precision + 16).expect("the precision is within range");
            let Side { lower, upper } = self.field.generator.enclosure(precision);
            let t = ring.hull(&ring.enclose(&lower), &ring.enclose(&upper));
            let value = |f: &Dense| f.map(ring, |c| ring.enclose(&c.into())).evaluate(&t);
            let quotient = ring.invert(&value(&self.denominator)).map(|x| ring.mul(&x, &value(&self.numerator)));
            if let Some([lower, upper]) = quotient.ok().and_then(|x| ring.rational_bounds(&x)) {
                let scale = lower.clone().abs().min(upper.clone().abs());
                if lower.cmp0() == upper.cmp0() && Rational::from(&upper - &lower) << bits <= scale {
                    return Side { lower, upper };
                }
            }
            precision *= 2;
        }
    }

    /// The same number in a larger field, where the generator of its own is `image`.
    pub(super) fn embedded(&self, image: &Self, context: &Context) -> Result<Coordinate> {
        let ring = UnivariateRing::new(Integers);
        let length = self.numerator.coefficients().len().max(self.denominator.coefficients().len()) as u64;
        context.charge(100 * length.pow(3) * (dense_words(&image.numerator) + dense_words(&image.denominator)))?;
        let [numerator, denominator] = [&self.numerator, &self.denominator].map(|f| {
            let value = f.map(ring, |c| constant(c)).homogeneous_value(&image.numerator, &image.denominator);
            value * ring.pow(&image.denominator, length - f.coefficients().len() as u64)
        });
        Ok(image.field.quotients(vec![numerator], denominator, context)?.remove(0))
    }
}

impl Coordinate {
    /// An interval around the number whose width is at most `2^-bits · |x|`; for a rational, the number.
    pub fn enclosure(&self, bits: u32) -> Side {
        match self {
            Self::Rational(value) => Side { lower: value.clone(), upper: value.clone() },
            Self::Irrational(x) => x.enclosure(bits),
        }
    }

    /// Doubles around the number.
    pub fn filter(&self) -> DoubleInterval {
        match self {
            Self::Rational(value) => DoubleIntervals.enclose(value),
            Self::Irrational(x) => x.filter,
        }
    }

    /// The number with a polynomial of its own.
    pub fn to_algebraic(&self, context: &Context) -> Result<RealAlgebraic> {
        match self {
            Self::Rational(value) => Ok(value.clone().into()),
            Self::Irrational(x) if x.numerator == identity() && x.denominator == constant(1) => {
                Ok(x.field.generator.clone())
            }
            Self::Irrational(x) => {
                let norm = x.field.norm(&[-&x.numerator, x.denominator.clone()], context)?;
                Ok(identify(&real_roots(&norm, context)?, |bits| x.enclosure(bits)))
            }
        }
    }
}
