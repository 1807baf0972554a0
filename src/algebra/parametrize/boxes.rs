//! From the real roots of the eliminant to disjoint boxes around the solutions.
//!
//! Each coordinate is a quotient of two polynomials at a root, and ball arithmetic encloses it. Where the enclosure
//! holds a simple fraction, such as zero, a GCD decides whether the coordinate is that fraction. Otherwise the
//! precision rises until the enclosure is narrow beside the coordinate itself.

use std::collections::HashMap;
use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::{Arc, Mutex, PoisonError};

use rug::Complete;
use zeroset_impls::{Integer, Integers, Rational, Univariate};
use zeroset_traits::{Context, DensePoly, FloatEnvironment, Poly, Result, RingExt};

use super::RationalParametrization;
use crate::algebra::roots::{
    Ball, Bracket, Descartes, Dyadic, Place, RECOGNITION_BITS, SharedPowers, exactly, first_noise, places,
    refine_apart, signed_value, simple_fraction, size,
};
use crate::data::points::RealSolution;
use crate::data::region::Side;

/// The first evaluation is precise enough for coordinates down to `2^-SMALL_VALUE_BITS`. By default this costs nothing.
const SMALL_VALUE_BITS: i64 = 24;

type Factor = Arc<Univariate<Integers>>;

/// What every root needs in order to give its coordinates.
pub(super) struct Extraction<'a> {
    pub parametrization: &'a RationalParametrization,
    derivative: &'a Univariate<Integers>,
    /// The variables whose quotients are evaluated: those that are neither `t` nor the same in every solution.
    evaluated: Vec<usize>,
    /// `w'`, then the numerators of those variables.
    pub polynomials: Vec<&'a [Integer]>,
    /// The value of each variable that is the same in every solution.
    constants: Vec<Option<Rational>>,
    /// For the address of a factor, a variable and a value: the divisor at whose roots the variable has that value.
    level_sets: Mutex<HashMap<(usize, usize, Rational), Factor>>,
}

impl RationalParametrization {
    /// The real solutions in lexicographic order, in pairwise disjoint closed boxes. No side exceeds
    /// `2^-precision_bits · |x|`, so each shows the sign of its coordinate, and that of a zero has equal ends.
    ///
    /// A rational coordinate has a side with equal ends if the whole solution is rational, if all solutions share it,
    /// or if its denominator is below `2^(max(precision_bits, 96) / 2 - 8) / √max(1, |x|)`.
    pub fn real_solutions(&self, precision_bits: u32, context: &Context) -> Result<Vec<RealSolution>> {
        let _floats = FloatEnvironment::standard();
        let mut roots = Vec::new();
        for (factor, multiplicity) in self.factors() {
            roots.extend(places(&Descartes, factor, context)?.into_iter().map(|place| (place, *multiplicity)));
        }
        let derivative = self.eliminant().derivative();
        let (extraction, done, total) = (Extraction::new(self, &derivative), AtomicU64::new(0), roots.len() as u64);
        let boxed = refine_apart(roots, precision_bits.into(), derivative.coefficients().len(), |(place, _), bits| {
            context.report("coordinates", done.fetch_add(1, Ordering::Relaxed).min(total), Some(total))?;
            extraction.sides(place, bits, context)
        })?;
        Ok(boxed.into_iter().map(|((_, multiplicity), sides)| RealSolution { sides, multiplicity }).collect())
    }
}

impl<'a> Extraction<'a> {
    pub fn new(parametrization: &'a RationalParametrization, derivative: &'a Univariate<Integers>) -> Self {
        let coordinates = parametrization.coordinates();
        let constants: Vec<_> = coordinates.iter().map(|(v, c)| Some(constant_ratio(v, derivative)? / c)).collect();
        let is_evaluated = |&i: &usize| constants[i].is_none() && Some(i) != parametrization.parameter_coordinate();
        let evaluated: Vec<_> = (0..coordinates.len()).filter(is_evaluated).collect();
        let numerators = evaluated.iter().map(|&i| &coordinates[i].0);
        let polynomials = [derivative].into_iter().chain(numerators).map(DensePoly::coefficients).collect();
        Self { parametrization, derivative, evaluated, polynomials, constants, level_sets: Mutex::default() }
    }

    /// The constant `c_i` of each evaluated variable.
    pub fn divisors(&self) -> impl Iterator<Item = &Integer> {
        self.evaluated.iter().map(|&variable| &self.parametrization.coordinates()[variable].1)
    }

    /// One entry for each variable, from those of the evaluated ones, of the constants and of `t`.
    pub fn in_order<T>(
        &self,
        evaluated: Vec<T>,
        exact: impl Fn(Rational) -> T,
        mut parameter: impl FnMut() -> Result<T>,
    ) -> Result<Vec<T>> {
        let mut evaluated = self.evaluated.iter().zip(evaluated).peekable();
        let entry = |(variable, constant): (usize, &Option<Rational>)| {
            let known = evaluated.next_if(|entry| *entry.0 == variable).map(|entry| entry.1);
            known.or_else(|| constant.clone().map(&exact)).map_or_else(&mut parameter, Ok)
        };
        self.constants.iter().enumerate().map(entry).collect()
    }

    pub fn sides(&self, place: &mut Place, bits: i64, context: &Context) -> Result<Vec<Side>> {
        let evaluated = match place {
            _ if self.evaluated.is_empty() => Vec::new(),
            Place::Rational(t) => self.rational_values(t),
            Place::Irrational(factor, root) => self.enclosures(factor, root, bits, context)?,
        };
        self.in_order(evaluated, exactly, || place.side(bits, context))
    }

    fn rational_values(&self, t: &Rational) -> Vec<Side> {
        // Each value times the same power of the denominator.
        let value = |f: &Univariate<Integers>| {
            let missing = self.derivative.coefficients().len() - f.coefficients().len();
            f.homogeneous_value(t.numer(), t.denom()) * Integers.pow(t.denom(), missing as u64)
        };
        let (denominator, coordinates) = (value(self.derivative), self.parametrization.coordinates());
        let coordinate = |(v, c): &(Univariate<Integers>, Integer)| (value(v), (c * &denominator).complete()).into();
        self.evaluated.iter().map(|&variable| exactly(coordinate(&coordinates[variable]))).collect()
    }

    /// Encloses each `v_i / (c_i · w')` at `root`.
    fn enclosures(&self, factor: &Factor, root: &mut Bracket, bits: i64, context: &Context) -> Result<Vec<Side>> {
        root.refine_relative(factor.coefficients(), 16, context)?;
        let (bound, fine) = (root.outer_end().clone(), bits.max(RECOGNITION_BITS));
        let powers = SharedPowers::new(&self.polynomials, &bound);
        let noise = self
            .divisors()
            .zip(1..)
            .map(|(c, index)| powers.noise(index, 0) - size(c))
            .fold(powers.noise(0, 0), i64::max);
        let slope =
            signed_value(self.polynomials[0], root.lower(), first_noise(self.polynomials[0], root.lower())).center;
        let cancellation = if slope.is_zero() { 0 } else { (noise - slope.size()).max(0) };
        let mut working = cancellation + fine.max(bits + SMALL_VALUE_BITS) + 12;
        loop {
            root.refine(factor.coefficients(), bound.size() - 1 - working, context)?;
            let values = powers.values(root.lower(), working);
            let side = |((&variable, c), value): ((&usize, &Integer), &Ball)| {
                let quotient = Quotient::new(value, c, &values[0], fine, bits)?;
                let fraction = simple_fraction(&quotient.middle, quotient.unit)
                    .filter(|value| self.has_value(variable, value, factor, root));
                fraction.map(exactly).or_else(|| quotient.side())
            };
            if let Some(sides) = self.evaluated.iter().zip(self.divisors()).zip(&values[1..]).map(side).collect() {
                return Ok(sides);
            }
            working += working / 2;
        }
    }

    /// Whether `variable` is exactly `value` at a root of `factor`.
    fn has_value(&self, variable: usize, value: &Rational, factor: &Factor, root: &Bracket) -> bool {
        let known = || self.level_sets.lock().unwrap_or_else(PoisonError::into_inner);
        let key = (Arc::as_ptr(factor).addr(), variable, value.clone());
        let cached = known().get(&key).cloned();
        let level_set = cached.unwrap_or_else(|| {
            let (v, c) = &self.parametrization.coordinates()[variable];
            let difference =
                v.clone().scaled(value.denom()) - self.derivative.clone().scaled(&(c * value.numer()).complete());
            let level_set = Arc::new(factor.gcd(&difference));
            known().insert(key, Arc::clone(&level_set));
            level_set
        });
        root.is_root_of(level_set.coefficients())
    }
}

/// `f / g`, if that is a constant. The first coefficients settle nearly every other case.
fn constant_ratio(f: &Univariate<Integers>, g: &Univariate<Integers>) -> Option<Rational> {
    let Some(a) = f.leading_coefficient() else { return Some(Rational::new()) };
    let b = g.leading_coefficient().filter(|_| f.degree() == g.degree())?;
    let mut pairs = f.coefficients().iter().zip(g.coefficients());
    pairs.all(|(x, y)| (x * b).complete() == (y * a).complete()).then(|| (a, b).into())
}

/// A number within `2 · 2^unit` of `middle · 2^unit`.
struct Quotient {
    middle: Integer,
    unit: i64,
    /// The unit at which the side is as narrow, beside the number itself, as was asked for.
    relative_unit: i64,
}

impl Quotient {
    /// `numerator / (constant · denominator)`, if the balls give it within `2^-fine · max(1, |x|)`. It is taken within
    /// `2^-bits · |x|` too, if they give that.
    fn new(numerator: &Ball, constant: &Integer, denominator: &Ball, fine: i64, bits: i64) -> Option<Self> {
        denominator.sign()?;
        let divisor = Dyadic::new((denominator.center.mantissa() * constant).complete(), denominator.center.exponent());
        // The quotient q of the centers lies between 2^(magnitude - 2) and 2^magnitude. With |d - d₀| ≤ |d₀| / 2, the
        // true one differs from it by at most 2 · (|n - n₀| / |c · d₀| + |q| · |d - d₀| / |d₀|).
        let magnitude = numerator.center.size() - divisor.size() + 1;
        let error =
            3 + (numerator.noise - divisor.size()).max(magnitude + denominator.noise - denominator.center.size());
        // That error takes half a unit, and the division 3/2.
        let (absolute_unit, relative_unit) = ((magnitude - 3).max(0) - fine - 2, magnitude - 3 - bits - 3);
        let unit = if error < relative_unit { absolute_unit.min(relative_unit) } else { absolute_unit };
        let middle = || numerator.center.floor(divisor.exponent() + unit - 1) / divisor.mantissa() / 2u8;
        (error < unit).then(|| Self { middle: middle(), unit, relative_unit })
    }

    /// An enclosure with the relative precision that was asked for and no more, if that has been reached.
    fn side(&self) -> Option<Side> {
        let unit = Some(self.relative_unit).filter(|&unit| unit >= self.unit)?;
        let middle = Dyadic::new(&self.middle, self.unit).round(unit);
        let end = |offset: i32| Dyadic::new((&middle + offset).complete(), unit).to_rational();
        Some(Side { lower: end(-2), upper: end(2) })
    }
}
