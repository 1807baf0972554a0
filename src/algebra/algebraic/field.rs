//! Real number fields `Q(t)`, their elements, and the field that holds two others.
//!
//! An element is a quotient of two polynomials in `t`. Dividing out would multiply the size of the coefficients by the
//! degree, so it is done only in small fields.

use std::sync::{Arc, OnceLock};

use zeroset_impls::{
    BigIntervals, DoubleInterval, DoubleIntervals, Enclosures, Integer, Integers, Monomial, PolynomialRing, Rational,
    Rationals, Univariate,
};
use zeroset_traits::{
    Context, DensePoly, Field, IntervalRing, Natural, NotInvertible, OrderedRing, Poly, PolyExt, Result, Ring, RingExt,
    Sign,
};

use super::RealAlgebraic;
use super::bivariate::Dense;
use super::number::uninterrupted;
use super::resultant::{Integral, dense_words, real_roots, resultant, subresultants};
use crate::data::precision::doubling;
use crate::data::region::{Side, meet};

/// Up to this degree of the field, denominators are divided out, which keeps towers of small fields small.
const SMALL_DEGREE: usize = 8;

/// The ordered field that an irrational real algebraic number generates. It equals only its clones.
#[derive(Clone, Debug)]
pub(crate) struct NumberField(Arc<Generator>);

#[derive(Debug)]
struct Generator {
    number: RealAlgebraic,
    /// Its minimal polynomial, with a positive leading coefficient.
    modulus: Dense,
    /// Another field, and the coefficients of a polynomial over it of which the number is a root.
    origin: Option<(NumberField, Vec<Dense>)>,
}

/// A number of a [`NumberField`]: a quotient of two polynomials in the generator, of lower degrees than the modulus.
#[derive(Clone, Debug)]
pub(crate) struct Element {
    pub(super) field: NumberField,
    pub(super) numerator: Dense,
    /// Positive at the generator.
    pub(super) denominator: Dense,
    /// Doubles around the number, once they have been needed.
    filter: OnceLock<DoubleInterval>,
}

impl PartialEq for NumberField {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.0, &other.0)
    }
}

impl PartialEq for Element {
    fn eq(&self, other: &Self) -> bool {
        self.field == other.field && self.field.is_zero(&self.field.sub(self, other))
    }
}

impl Ring for NumberField {
    type Element = Element;

    fn integer(&self, value: i64) -> Element {
        self.polynomial(constant(value))
    }

    fn characteristic(&self) -> Natural {
        Natural::ZERO
    }

    fn add(&self, a: &Element, b: &Element) -> Element {
        self.fraction(&a.numerator * &b.denominator + &b.numerator * &a.denominator, &a.denominator * &b.denominator)
    }

    fn neg(&self, a: &Element) -> Element {
        self.element(-&a.numerator, a.denominator.clone())
    }

    fn mul(&self, a: &Element, b: &Element) -> Element {
        self.fraction(&a.numerator * &b.numerator, &a.denominator * &b.denominator)
    }

    fn invert(&self, a: &Element) -> Result<Element, NotInvertible<Element>> {
        match self.sign(a) {
            Sign::Positive => Ok(self.element(a.denominator.clone(), a.numerator.clone())),
            Sign::Negative => Ok(self.element(-&a.denominator, -&a.numerator)),
            _ => Err(NotInvertible::Zero),
        }
    }

    fn is_zero(&self, a: &Element) -> bool {
        a.numerator.is_zero()
    }
}

impl Field for NumberField {}

impl OrderedRing for NumberField {
    fn sign(&self, a: &Element) -> Sign {
        self.number().sign_of(&a.numerator)
    }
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
    let mut candidates: Vec<_> = candidates.iter().collect();
    for bits in doubling(8) {
        if candidates.len() <= 1 {
            break;
        }
        let side = [enclose(bits)];
        candidates.retain(|candidate| meet(&[candidate.enclosure(bits)], &side));
    }
    candidates[0].clone()
}

impl NumberField {
    /// The field of an irrational root of an irreducible `modulus`.
    pub fn with_modulus(generator: RealAlgebraic, modulus: &Dense) -> Self {
        Self(Arc::new(Generator { number: generator, modulus: modulus.primitive_part(), origin: None }))
    }

    pub(super) fn new(generator: RealAlgebraic, origin: Option<(Self, Vec<Dense>)>, context: &Context) -> Result<Self> {
        let f = generator.polynomial();
        let pass = dense_words(&f) * f.coefficients().len() as u64;
        context.charge(100 * pass + 10_000)?;
        let modulus = generator.minimal_polynomial(&context.metered(pass))?.primitive_part();
        Ok(Self(Arc::new(Generator { number: generator, modulus, origin })))
    }

    fn degree(&self) -> usize {
        self.0.modulus.coefficients().len() - 1
    }

    /// Replaces `values` by their remainders, all times one positive number.
    pub(super) fn reduce(&self, values: &mut [Dense], context: &Context) -> Result<()> {
        let steps = |value: &Dense| value.coefficients().len().saturating_sub(self.degree()) as u64;
        let most = values.iter().map(steps).max().unwrap_or(0);
        let (leading, size) = (self.0.modulus.coefficient(self.degree()), dense_words(&self.0.modulus));
        for value in values.iter_mut() {
            let (missing, length) = (most - steps(value), value.coefficients().len() as u64);
            context.charge((10 * (steps(value) + 1)).saturating_mul(dense_words(value) + length * size))?;
            let remainder = value.pseudo_div_rem(&self.0.modulus).expect("the modulus is not zero").1;
            *value = remainder.scaled(&Integers.pow(&leading, missing));
        }
        let content = values.iter().flat_map(DensePoly::coefficients).fold(Integer::new(), |gcd, c| gcd.gcd(c));
        if content > 1 {
            values.iter_mut().for_each(|value| *value = value.map(Integers, |c| c.div_exact_ref(&content).into()));
        }
        Ok(())
    }

    /// The number that generates the field.
    pub(super) fn number(&self) -> &RealAlgebraic {
        &self.0.number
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
        like.ring().from_univariate(&self.0.modulus, 0)
    }

    /// The generator, as a coordinate.
    pub(super) fn generator(&self) -> Coordinate {
        self.polynomial(identity()).into()
    }

    /// The quotient of two reduced values, of which the second is positive.
    fn element(&self, numerator: Dense, denominator: Dense) -> Element {
        Element { field: self.clone(), numerator, denominator, filter: OnceLock::new() }
    }

    /// A reduced value.
    fn polynomial(&self, value: Dense) -> Element {
        self.element(value, constant(1))
    }

    /// The quotient of any value by a positive one.
    fn fraction(&self, numerator: Dense, denominator: Dense) -> Element {
        let mut values = [numerator, denominator];
        uninterrupted(|context| self.reduce(&mut values, context));
        let [numerator, denominator] = values;
        self.element(numerator, denominator)
    }

    /// The quotients of `numerators` by a `denominator` that does not vanish at the generator.
    pub fn quotients(&self, numerators: Vec<Dense>, denominator: Dense, context: &Context) -> Result<Vec<Coordinate>> {
        let mut values = numerators;
        values.push(denominator);
        self.reduce(&mut values, context)?;
        let denominator = &values[values.len() - 1];
        if self.degree() <= SMALL_DEGREE && denominator.degree() > Some(0) {
            context.charge(100 * (dense_words(denominator) + dense_words(&self.0.modulus)).pow(2))?;
            let [denominator, modulus] = [denominator, &self.0.modulus].map(|f| f.map(Rationals, |c| c.into()));
            let inverse = denominator.inverse_modulo(&modulus).expect("the modulus is irreducible").integer_multiple();
            values.iter_mut().for_each(|value| *value = &*value * &inverse);
            self.reduce(&mut values, context)?;
        }
        if self.number().sign_of(&values[values.len() - 1]) == Sign::Negative {
            values.iter_mut().for_each(|value| *value = -&*value);
        }
        context.charge(values.iter().map(|value| 500 * dense_words(value) + 5_000).sum())?;
        let denominator = values.pop().expect("it was pushed");
        Ok(values.into_iter().map(|numerator| self.element(numerator, denominator.clone()).into()).collect())
    }

    /// The generators `a` and `b` of two fields as elements of one, which `b + k·a` generates for some integer `k`.
    ///
    /// If `f(a, b) = 0`, then `a` is a common root of the modulus and of `f(t, z - k·t)` at `z = b + k·a`. For nearly
    /// every `k` it is the only one, and then the root of their subresultant of degree one.
    pub(super) fn join(&self, other: &Self, context: &Context) -> Result<[Coordinate; 2]> {
        let is_above = |high: &Self, low| high.0.origin.as_ref().is_some_and(|(base, _)| base == low);
        if is_above(self, other) {
            return other.join(self, context).map(|[b, a]| [a, b]);
        }
        let relation = match &other.0.origin {
            Some((_, coefficients)) if is_above(other, self) => in_plane(coefficients),
            _ => in_plane(&other.0.modulus.coefficients().iter().map(constant).collect::<Vec<_>>()),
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
                let [a, b] = [self, other].map(|field| field.number().enclosure(bits));
                Side { lower: b.lower + a.lower * k, upper: b.upper + a.upper * k }
            };
            let generator = match k {
                0 => other.number().clone(),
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
    /// An interval around a number other than zero, whose width is at most `2^-bits · |x|`.
    fn enclosure(&self, bits: u32) -> Side {
        for precision in doubling(bits + 16) {
            let ring = BigIntervals::new(precision + 16).expect("the precision is within range");
            let Side { lower, upper } = self.field.number().enclosure(precision);
            let t = ring.hull(&ring.enclose(&lower), &ring.enclose(&upper));
            let value = |f: &Dense| f.map(ring, |c| ring.enclose(&c.into())).evaluate(&t);
            let quotient = ring.invert(&value(&self.denominator)).map(|x| ring.mul(&x, &value(&self.numerator)));
            if let Some([lower, upper]) = quotient.ok().and_then(|x| ring.rational_bounds(&x)) {
                let scale = lower.clone().abs().min(upper.clone().abs());
                if lower.cmp0() == upper.cmp0() && Rational::from(&upper - &lower) << bits <= scale {
                    return Side { lower, upper };
                }
            }
        }
        unreachable!("a number that is not zero has some right bits")
    }

    /// The same number in a larger field, where the generator of its own is `image`.
    pub(super) fn embedded(&self, image: &Self, context: &Context) -> Result<Coordinate> {
        let field = &image.field;
        let length = self.numerator.coefficients().len().max(self.denominator.coefficients().len()) as u64;
        context.charge(100 * length.pow(3) * (dense_words(&image.numerator) + dense_words(&image.denominator)))?;
        // Both are multiplied by the same power of the denominator of the image, so that it cancels.
        let [above, below] = [&image.numerator, &image.denominator].map(|f| field.polynomial(f.clone()));
        let [numerator, denominator] = [&self.numerator, &self.denominator].map(|f| {
            let value = f.map(field.clone(), |c| field.polynomial(constant(c))).homogeneous_value(&above, &below);
            field.mul(&value, &field.pow(&below, length - f.coefficients().len() as u64))
        });
        let quotient = field.div(&numerator, &denominator).expect("a denominator is positive");
        Ok(field.quotients(vec![quotient.numerator], quotient.denominator, context)?.remove(0))
    }
}

impl From<Element> for Coordinate {
    fn from(x: Element) -> Self {
        let top = x.denominator.coefficients().len() - 1;
        let (a, b) = (x.numerator.coefficient(top), x.denominator.coefficient(top));
        if x.numerator.clone().scaled(&b) == x.denominator.clone().scaled(&a) {
            return Self::Rational((a, b).into());
        }
        Self::Irrational(Arc::new(x))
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
            Self::Irrational(x) => *x.filter.get_or_init(|| {
                let Side { lower, upper } = x.enclosure(f64::MANTISSA_DIGITS);
                DoubleIntervals.enclose(&lower).hull(DoubleIntervals.enclose(&upper))
            }),
        }
    }

    /// The number with a polynomial of its own.
    pub fn to_algebraic(&self, context: &Context) -> Result<RealAlgebraic> {
        match self {
            Self::Rational(value) => Ok(value.clone().into()),
            Self::Irrational(x) if x.numerator == identity() && x.denominator == constant(1) => {
                Ok(x.field.number().clone())
            }
            Self::Irrational(x) => {
                let norm = x.field.norm(&[-&x.numerator, x.denominator.clone()], context)?;
                Ok(identify(&real_roots(&norm, context)?, |bits| x.enclosure(bits)))
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use zeroset_traits::laws;

    use super::*;

    #[test]
    fn a_number_field_is_an_ordered_field() {
        let (modulus, context) = (Univariate::from_integers(Integers, &[-1, -4, 0, 3]), Context::default());
        let field = NumberField::with_modulus(RealAlgebraic::roots(&modulus, &context).unwrap().remove(0).0, &modulus);
        let value = |coefficients: &[i64]| field.polynomial(Univariate::from_integers(Integers, coefficients));
        let quotient = field.div(&value(&[1, 0, 2]), &value(&[1, 3])).unwrap();
        let samples = [field.zero(), field.integer(-2), value(&[0, 1]), quotient];
        laws::field(&field, &samples).unwrap();
        laws::ordered_ring(&field, &samples).unwrap();
    }
}
