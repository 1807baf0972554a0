//! Expressions on a box along which a variable `t` is large, as [`Series`].
//!
//! Intervals give `∞ − ∞` for `exp(t) − t^10`, and `[0, ε]` for `t · exp(−t)`. A series takes the greatest term out of a
//! sum, and bounds the others by their ratios to it. Those are small all along, so the sum has the sign of that term. What
//! has no such form becomes a new atom, so the worst that can happen is an interval that says nothing.
//!
//! A series equals its expression at every point of the box at which that is defined.

use std::collections::BTreeMap;

use zeroset_impls::{BigInterval, BigIntervals, DoubleInterval as Interval, Enclosures, Monomial, Rational};
use zeroset_traits::{Inexact, IntervalRing, OrderedRing, Ring, RingExt, Sign};

use super::series::{Coefficient, Scale, Series};
use crate::problem::expr::Expr;
use crate::problem::expr::elementary::{ElementaryFunction, ElementaryFunctions, Endpoints, ends, has_power};
use crate::problem::expr::enclosure::{power, signs};
use crate::problem::expr::functions::Lowering;
use crate::problem::expr::node::{Kind, walk};

/// The least `t`. From here on `log(t) > e`, so that `log(log(t)) / log(t)` falls.
pub(super) const LEAST_T: f64 = 16.0;
/// MPFR is used for the range of its exponents, and not for its digits.
const BITS: u32 = 64;
/// A product with more terms is bounded and not multiplied out.
const MOST_TERMS: usize = 32;
/// The mean value theorem serves where the lesser terms of a sum are below this share of the greatest.
const SMALL: f64 = 0.25;
/// A higher power is an atom.
const MOST_EXPONENT: u32 = 1 << 12;
/// About the nanoseconds of one term, and of one elementary function.
const TERM_WORK: u64 = 1_500;
const FUNCTION_WORK: u64 = 12_000;

/// The series of expressions on one box.
pub(super) struct Expansion<'a> {
    ring: BigIntervals,
    names: &'a [String],
    /// The series of each name.
    pub values: Vec<Series>,
    /// The ranges of `log(log(t))`, and of that over `log(t)`.
    logarithms: [BigInterval; 2],
    atoms: Vec<BigInterval>,
    constants: Vec<(Expr, Series)>,
    scales: BTreeMap<Scale, BigInterval>,
    /// Whether all expressions so far are shown to be defined on all of the box.
    pub is_total: bool,
    pub work: u64,
}

impl<'a> Expansion<'a> {
    /// Each name is an atom with its side, until it gets another of the [`values`](Self::values). `t` starts at
    /// [`LEAST_T`] or later.
    pub fn new(names: &'a [String], sides: &[Interval], t: Interval) -> Self {
        let ring = BigIntervals::new(BITS).expect("the precision is in range");
        let log = |x: &BigInterval| ring.log(x).expect("t is large");
        let once = log(&ring.widened(t));
        let ratio_at =
            |end| Some(ring.float(end)).filter(|l| ring.is_finite(l)).and_then(|l| ring.div(&log(&l), &l).ok());
        let [first, last] = ends(&once).map(|end| ratio_at(end).unwrap_or_else(|| ring.zero()));
        let logarithms = [log(&once), ring.hull(&first, &last)];
        let (values, atoms, constants, scales) = Default::default();
        let work = 4 * FUNCTION_WORK;
        let mut all = Self { ring, names, values, logarithms, atoms, constants, scales, is_total: true, work };
        all.values = sides.iter().map(|side| all.atom(ring.widened(*side))).collect();
        all
    }

    /// `None` if `f` is defined nowhere on the box.
    pub fn series(&mut self, f: &Expr) -> Option<Series> {
        let mut done: Vec<Series> = Vec::new();
        for step in walk([f], |node| if node.is_constant() { &[] } else { node.inputs() }).0 {
            let operands: Vec<_> = step.operands.iter().map(|&place| &done[place]).collect();
            let series = self.node(step.node, &operands)?;
            done.push(series);
        }
        done.pop()
    }

    /// The signs that `series` may have.
    pub fn signs(&mut self, series: &Series) -> Vec<Sign> {
        let (factor, _) = self.collapsed(series);
        let terms: Vec<_> = series.0.values().map(|coefficient| self.coefficient(coefficient)).collect();
        let (by_terms, by_range) = (terms.iter().fold(self.ring.zero(), |a, b| self.ring.add(&a, b)), self.sum(series));
        // The scales are positive, so coefficients that agree in their sign give it to the sum.
        let agree = terms.iter().all(|c| *c.lower() >= 0) || terms.iter().all(|c| *c.upper() <= 0);
        let is_allowed =
            |sign: &Sign| signs(&by_range).any(|it| it == *sign) && (!agree || signs(&by_terms).any(|it| it == *sign));
        signs(&factor).filter(is_allowed).collect()
    }

    /// The sign that `series` has all over the box, if that is shown.
    pub fn sign(&mut self, series: &Series) -> Sign {
        if let [only] = self.signs(series)[..] { only } else { Sign::Unknown }
    }

    /// Whether `series` tends to the infinity of this sign with `t`.
    pub fn tends_to_infinity(&mut self, series: &Series, sign: Sign) -> bool {
        let (factor, scale) = self.collapsed(series);
        let logarithm = self.logarithm_of(&scale);
        self.ring.sign(&factor) == sign
            && match scale.exponent.is_zero() {
                true => scale.power > 0 || (scale.power == 0 && scale.logarithm > 0),
                false => self.tends_to_infinity(&logarithm, Sign::Positive),
            }
    }

    fn node(&mut self, node: &Expr, operands: &[&Series]) -> Option<Series> {
        let one = Series::from(Rational::from(1));
        match node.kind() {
            Kind::Polynomial(f) => f.terms().iter().try_fold(Series::default(), |sum, (monomial, c)| {
                let term = monomial.powers().try_fold(c.clone().into(), |product, (variable, exponent)| {
                    let place = self.names.iter().position(|name| *name == f.ring().variables()[variable]);
                    let value = self.values[place.expect("it is a name of the model")].clone();
                    let factor = self.power(&value, &exponent.into())?;
                    Some(self.product(&product, &factor))
                });
                Some(sum.plus(&term?))
            }),
            _ if node.is_constant() => self.constant(node),
            Kind::Sum => Some(operands.iter().fold(Series::default(), |sum, term| sum.plus(term))),
            Kind::Product => Some(operands.iter().fold(one, |product, factor| self.product(&product, factor))),
            Kind::OddRoot(index) => {
                let size = self.absolute(operands[0]);
                let root = self.power(&size, &Rational::from((1, *index)))?;
                let sign = match self.sign(operands[0]) {
                    Sign::Positive => Interval::point(1.0),
                    Sign::Negative => Interval::point(-1.0),
                    _ => Interval::new(-1.0, 1.0),
                };
                Some(root.times(&self.atom(self.ring.widened(sign))))
            }
            Kind::Power => match node.operands()[1].as_number() {
                Some(exponent) => self.power(operands[0], &exponent),
                None if self.sign(operands[0]) == Sign::Positive => {
                    let base = &node.operands()[0];
                    let logarithm = if base.is_constant() { self.constant(&base.log()) } else { self.log(operands[0]) };
                    let exponent = self.product(operands[1], &logarithm?);
                    self.exp(&exponent)
                }
                None => {
                    let (base, exponent) = (self.range(operands[0]), self.range(operands[1]));
                    self.is_total &= has_power(base.lower(), exponent.lower());
                    Some(self.atom(self.ring.real_power(&base, &exponent)?))
                }
            },
            Kind::Call(function) => match ElementaryFunction::of(function) {
                Some(function) => self.call(function, operands[0]),
                None => Some(operands[0].clone()),
            },
            _ => unreachable!("an expression holds no formula"),
        }
    }

    fn call(&mut self, function: ElementaryFunction, argument: &Series) -> Option<Series> {
        let ring = self.ring;
        let is_hyperbolic = matches!(function.name, "sinh" | "cosh" | "tanh");
        match function.name {
            _ if matches!(function.facts.lowering, Lowering::Absolute) => Some(self.absolute(argument)),
            "exp" => self.exp(argument),
            "log" => self.log(argument),
            name if is_hyperbolic && *ring.abs(&self.range(argument)).lower() > 1 => {
                let (rising, falling) = (self.exp(argument)?, self.exp(&argument.negated())?);
                let (odd, even) = (rising.clone().plus(&falling.negated()), rising.plus(&falling));
                let factor =
                    if name == "tanh" { self.power(&even, &(-1).into())? } else { Rational::from((1, 2)).into() };
                Some(self.product(if name == "cosh" { &even } else { &odd }, &factor))
            }
            // `atan(x) = ±π/2 − atan(1/x)` tells how far it is from its limit.
            "atan" if *ring.abs(&self.range(argument)).lower() > 1 => {
                let half = Rational::from((if *self.range(argument).lower() > 0 { 1 } else { -1 }, 2));
                let (limit, inverse) = (self.constant(&Expr::pi())?, self.power(argument, &(-1).into())?);
                Some(limit.times(&half.into()).plus(&self.bounded(function, &inverse)?.negated()))
            }
            _ => self.bounded(function, argument),
        }
    }

    /// `f(a + r) = f(a) + r · f'(ξ)` where `a` has the scale 1 and `r` is small, and else an atom.
    fn bounded(&mut self, function: ElementaryFunction, argument: &Series) -> Option<Series> {
        let (ring, (fixed, rest)) = (self.ring, argument.partition(Scale::is_one));
        let (start, step, range) = (self.range(&fixed), self.range(&rest), self.range(argument));
        let between = ring.hull(&start, &range);
        self.work += 3 * FUNCTION_WORK;
        self.is_total &= function.is_defined(ends(&range)).1;
        if !rest.is_zero() && ring.magnitude(&step) < SMALL && function.is_defined(ends(&between)).1 {
            let slope = (function.facts.derivative)(&Expr::unknown("x")).evaluate_in(&ring, &["x"], &[between]);
            if let Some(slope) = slope.filter(|slope| ring.is_finite(slope)) {
                return Some(self.atom(ring.apply(function, &start)?).plus(&rest.times(&self.atom(slope))));
            }
        }
        Some(self.atom(ring.apply(function, &range)?))
    }

    fn exp(&mut self, argument: &Series) -> Option<Series> {
        let (mut large, rest) = argument.partition(|scale| *self.scale(scale).upper() > 1);
        // `exp(d · log(t))` is a power.
        let multiple = large.0.get(&Scale::logarithm_of_t()).and_then(|c| c.get(&Monomial::one()));
        let power = multiple.cloned().unwrap_or_default();
        large = large.plus(&Series::term(Scale::logarithm_of_t(), Monomial::one(), -power.clone()));
        let scale = Scale { exponent: large, power, logarithm: Rational::new() };
        Some(self.bounded(ElementaryFunction::named("exp")?, &rest)?.times(&scale.into()))
    }

    fn log(&mut self, argument: &Series) -> Option<Series> {
        let (ring, (factor, scale, rest)) = (self.ring, self.factored(argument));
        self.work += FUNCTION_WORK;
        self.is_total &= *factor.lower() > 0;
        // `log(1 + r) = r / (1 + ξ)`.
        let slope = ring.invert(&self.near_one(&rest)).ok()?;
        let sum = self.atom(ring.log(&factor)?).plus(&self.logarithm_of(&scale));
        Some(sum.plus(&rest.times(&self.atom(slope))))
    }

    fn power(&mut self, base: &Series, exponent: &Rational) -> Option<Series> {
        let (ring, natural) = (self.ring, exponent.is_integer().then(|| exponent.numer().to_u32()).flatten());
        if *exponent == 1 {
            return Some(base.clone());
        }
        if let ([(scale, atoms, factor)], Some(n @ 1..MOST_EXPONENT)) = (&base.terms().collect::<Vec<_>>()[..], natural)
            && factor.numer().cmp_abs(factor.denom()).is_eq()
            && atoms.degree() < u64::from(MOST_EXPONENT)
        {
            let atoms = Monomial::from_powers(atoms.powers().map(|(atom, power)| (atom, power * n)));
            let sign = if n.is_multiple_of(2) { 1.into() } else { (*factor).clone() };
            return Some(Series::term(scale.pow(exponent), atoms, sign));
        }
        self.work += 2 * FUNCTION_WORK;
        let (factor, scale, rest) = self.factored(base);
        let leading = match exponent.is_integer().then(|| exponent.numer().as_abs().to_u64()) {
            Some(Some(size)) if !exponent.is_negative() => power(&ring, &factor, size),
            Some(_) if ring.is_zero(&factor) && exponent.is_negative() => return None,
            Some(size) => {
                let inverse = size.and_then(|size| ring.invert(&power(&ring, &factor, size)).ok());
                self.is_total &= inverse.is_some();
                inverse.unwrap_or_else(|| ring.widened(Interval::WHOLE))
            }
            None => {
                self.is_total &= has_power(factor.lower(), ring.enclose(exponent).lower());
                ring.real_power(&factor, &ring.enclose(exponent))?
            }
        };
        // `(1 + r)^p = 1 + r · p · (1 + ξ)^(p − 1)`.
        let slope = ring.real_power(&self.near_one(&rest), &ring.enclose(&(exponent.clone() - 1u8)))?;
        let slope = ring.mul(&slope, &ring.enclose(exponent));
        // Where the bound on the second part outweighs the first, their sum would lose its sign.
        let correction = match ring.magnitude(&ring.mul(&slope, &self.range(&rest))) < 2.0 * SMALL {
            true => rest.times(&self.atom(slope)).plus(&Rational::from(1).into()),
            false => {
                let near_one = self.near_one(&rest);
                self.atom(ring.real_power(&near_one, &ring.enclose(exponent))?)
            }
        };
        Some(self.atom(leading).times(&scale.pow(exponent).into()).times(&correction))
    }

    fn absolute(&mut self, series: &Series) -> Series {
        let signs = self.signs(series);
        match (signs.contains(&Sign::Negative), signs.contains(&Sign::Positive)) {
            (false, _) => series.clone(),
            (true, false) => series.negated(),
            (true, true) => {
                let (factor, scale) = self.collapsed(series);
                self.atom(self.ring.abs(&factor)).times(&scale.into())
            }
        }
    }

    fn product(&mut self, a: &Series, b: &Series) -> Series {
        let count = a.terms().count() * b.terms().count();
        self.work += TERM_WORK * count.min(MOST_TERMS) as u64;
        if count <= MOST_TERMS {
            return a.times(b);
        }
        let ((first, first_scale), (second, second_scale)) = (self.collapsed(a), self.collapsed(b));
        self.atom(self.ring.mul(&first, &second)).times(&first_scale.times(&second_scale).into())
    }

    /// Equal constants are one atom, so that `2^(t + 1)` and `2^t` have one scale.
    fn constant(&mut self, value: &Expr) -> Option<Series> {
        if let Some((_, known)) = self.constants.iter().find(|known| known.0 == *value) {
            return Some(known.clone());
        }
        // Multiples of one constant share its atom, so that they can cancel.
        if let (Kind::Product, [a, b]) = (value.kind(), value.operands())
            && let Some((factor, rest)) = [(a, b), (b, a)].into_iter().find_map(|(a, b)| Some((a.as_number()?, b)))
        {
            return Some(self.constant(rest)?.times(&factor.into()));
        }
        self.work += FUNCTION_WORK;
        let found = value.enclose(&[""; 0], &[], BITS);
        self.is_total &= found.is_total;
        let series = self.atom(found.range?);
        self.constants.push((value.clone(), series.clone()));
        Some(series)
    }

    /// A number of which only its `range` is known.
    fn atom(&mut self, range: BigInterval) -> Series {
        let is_short = self.ring.is_zero(&range) || self.ring.log2_magnitude(&range).abs() < f64::from(BITS);
        if let Some(number) =
            (range.lower() == range.upper() && is_short).then(|| range.lower().to_rational()).flatten()
        {
            return number.into();
        }
        self.atoms.push(range);
        Series::term(Scale::default(), Monomial::power(self.atoms.len() - 1, 1), 1.into())
    }

    /// `log(scale)`.
    fn logarithm_of(&mut self, scale: &Scale) -> Series {
        let [twice, ratio] = self.logarithms.clone();
        // Beside greater terms `log(log(t))` needs an upper bound, and alone a lower one.
        let iterated = match scale.exponent.is_zero() && scale.power.is_zero() {
            true => self.atom(twice),
            false => self.atom(ratio).times(&Scale::logarithm_of_t().into()),
        };
        let multiple = Series::term(Scale::logarithm_of_t(), Monomial::one(), scale.power.clone());
        iterated.times(&scale.logarithm.clone().into()).plus(&multiple).plus(&scale.exponent)
    }

    /// A range `c` and a scale `s` such that `series` lies in `c · s`.
    fn collapsed(&mut self, series: &Series) -> (BigInterval, Scale) {
        let mut scales = series.0.keys();
        let first = scales.next().cloned().unwrap_or_default();
        let greatest = scales.fold(first, |best, scale| {
            let ratio = self.scale(&scale.over(&best));
            if *ratio.lower() >= 1 || (ratio.upper().is_infinite() && *ratio.lower() > 0) {
                scale.clone()
            } else {
                best
            }
        });
        (self.sum(&series.times(&Scale::default().over(&greatest).into())), greatest)
    }

    /// A range `c`, a scale `s` and a small `r`, which may be zero, such that `series` lies in `c · s · (1 + r)`.
    fn factored(&mut self, series: &Series) -> (BigInterval, Scale, Series) {
        let (whole, scale) = self.collapsed(series);
        let (greatest, others) = series.partition(|own| *own == scale);
        let leading = greatest.0.values().next().map(|coefficient| self.coefficient(coefficient));
        if let Some((leading, Ok(inverse))) = leading.map(|c| (c.clone(), self.ring.invert(&c))) {
            let ring = self.ring;
            let rest = others.times(&Scale::default().over(&scale).into()).times(&self.atom(inverse));
            if rest.terms().count() <= MOST_TERMS && ring.magnitude(&self.sum(&rest)) < SMALL {
                return (leading, scale, rest);
            }
        }
        (whole, scale, Series::default())
    }

    /// All numbers between 1 and `1 + rest`.
    fn near_one(&mut self, rest: &Series) -> BigInterval {
        let ring = self.ring;
        ring.hull(&ring.one(), &ring.add(&ring.one(), &self.sum(rest)))
    }

    fn range(&mut self, series: &Series) -> BigInterval {
        let (ring, by_terms) = (self.ring, self.sum(series));
        if series.0.len() <= 1 {
            return by_terms;
        }
        let (factor, scale) = self.collapsed(series);
        ring.intersection(&ring.mul(&factor, &self.scale(&scale)), &by_terms).unwrap_or(by_terms)
    }

    /// The sum of the ranges of the terms.
    fn sum(&mut self, series: &Series) -> BigInterval {
        let ring = self.ring;
        series.0.iter().fold(ring.zero(), |sum, (scale, coefficient)| {
            ring.add(&sum, &ring.mul(&self.coefficient(coefficient), &self.scale(scale)))
        })
    }

    fn coefficient(&mut self, coefficient: &Coefficient) -> BigInterval {
        self.work += TERM_WORK * coefficient.len() as u64;
        let ring = self.ring;
        coefficient.iter().fold(ring.zero(), |sum, (atoms, factor)| {
            let times =
                |product, (atom, n): (usize, u32)| ring.mul(&product, &power(&ring, &self.atoms[atom], n.into()));
            ring.add(&sum, &atoms.powers().fold(ring.enclose(factor), times))
        })
    }

    fn scale(&mut self, scale: &Scale) -> BigInterval {
        let ring = self.ring;
        if scale.is_one() {
            return ring.one();
        } else if let Some(known) = self.scales.get(scale) {
            return known.clone();
        }
        self.work += FUNCTION_WORK;
        let logarithm = self.logarithm_of(scale);
        let range = ring.exp(&self.range(&logarithm)).expect("the exponential is total");
        self.scales.insert(scale.clone(), range.clone());
        range
    }
}
