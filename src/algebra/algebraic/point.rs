//! Real algebraic points: the exact sign of a polynomial at one, and the roots of a polynomial above one.
//!
//! Each irrational coordinate lies in a number field. Two fields are joined only when a polynomial involves both and
//! intervals do not settle its sign, so a point of many independent square roots stays cheap.

use std::collections::BTreeMap;
use std::sync::Arc;

use zeroset_impls::{
    DoubleInterval, DoubleIntervals, Enclosures, Integer, Integers, Monomial, Rational, Univariate, UnivariateRing,
};
use zeroset_traits::{Context, OrderedRing, Poly, PolyExt, Result, Ring, RingExt, Sign};

use super::bivariate::{Dense, Plane};
use super::field::{Coordinate, Element, NumberField, constant, identify, in_plane};
use super::resultant::{Integral, dense_words, real_roots, words};
use super::{FiberRoot, Fibers, RealAlgebraic};

/// Roots over a number field take at least so many times as long as over the rationals, since they need a norm.
const NUMBER_FIELD_FACTOR: u64 = 10;

/// A point with real algebraic coordinates. One that has no value yet is zero.
#[derive(Clone, Debug)]
pub(crate) struct Point(pub Vec<Coordinate>);

/// A positive multiple of a polynomial with the coordinates of a point in the place of all variables but one.
struct Restriction {
    /// `None` if the coefficients are integers.
    field: Option<NumberField>,
    /// Reduced, from the constant one on. The last is not zero.
    coefficients: Vec<Dense>,
}

/// The real roots of a polynomial on the line above a point.
pub(crate) struct Roots {
    /// Distinct and increasing.
    pub values: Vec<RealAlgebraic>,
    /// Whether the polynomial vanishes on the whole line. The values are then those of Lazard's evaluation.
    pub is_nullified: bool,
    restriction: Restriction,
}

/// Doubles around an integer.
pub(crate) fn enclose(value: &Integer) -> DoubleInterval {
    value.to_i64().map_or_else(|| DoubleIntervals.enclose(&value.into()), |small| DoubleIntervals.integer(small))
}

impl Point {
    pub fn origin(dimension: usize) -> Self {
        Self(vec![Coordinate::Rational(Rational::new()); dimension])
    }

    /// The point whose coordinates are those at `variables`.
    pub fn select(&self, variables: &[usize]) -> Self {
        Self(variables.iter().map(|&variable| self.0[variable].clone()).collect())
    }

    /// The point of this `dimension` that has these coordinates at `variables`.
    pub fn spread(self, variables: &[usize], dimension: usize) -> Self {
        let mut point = Self::origin(dimension);
        self.0.into_iter().zip(variables).for_each(|(coordinate, &variable)| point.0[variable] = coordinate);
        point
    }

    fn element(&self, variable: usize) -> Option<&Arc<Element>> {
        match &self.0[variable] {
            Coordinate::Rational(_) => None,
            Coordinate::Irrational(element) => Some(element),
        }
    }

    /// Doubles around the value of `f`.
    pub fn enclose(&self, f: &Integral) -> DoubleInterval {
        f.evaluate_in(&DoubleIntervals, enclose, &self.0.iter().map(Coordinate::filter).collect::<Vec<_>>())
    }

    /// The sign of `f`.
    pub fn sign(&mut self, f: &Integral, context: &Context) -> Result<Sign> {
        if f.degrees().powers().any(|(variable, _)| self.element(variable).is_some()) {
            context.charge(200 * (f.terms().len() + self.0.len()) as u64)?;
            let sign = DoubleIntervals.sign(&self.enclose(f));
            if sign != Sign::Unknown {
                return Ok(sign);
            }
        }
        let Restriction { field, coefficients } = self.restriction(f, None, context)?;
        Ok(match (coefficients.first(), field) {
            (None, _) => Sign::Zero,
            (Some(value), None) => value.coefficient(0).cmp0().into(),
            (Some(value), Some(field)) => field.number().sign_of(value),
        })
    }

    /// The sign of `f`, which is not zero, after an infinitely small step that is the same for every polynomial.
    pub fn sign_nearby(&mut self, f: &Integral, context: &Context) -> Result<Sign> {
        let derivative = self.lazard_derivative(f, self.0.len(), context)?;
        self.sign(&derivative, context)
    }

    /// The real roots of `f` in `variable`, with the coordinates in the place of the other variables.
    pub fn roots(&mut self, f: &Integral, variable: usize, context: &Context) -> Result<Roots> {
        let mut restriction = self.restriction(f, Some(variable), context)?;
        let is_nullified = restriction.coefficients.is_empty();
        if is_nullified {
            let derivative = self.lazard_derivative(f, variable, context)?;
            restriction = self.restriction(&derivative, Some(variable), context)?;
        }
        Ok(Roots { values: restriction.roots(context)?, is_nullified, restriction })
    }

    /// A guess at the work of [`roots`](Self::roots) in the main variable of `f`. It is not what is charged.
    pub fn work_of_roots(&self, f: &Integral) -> u64 {
        let is_irrational = f.degrees().powers().any(|(variable, _)| self.element(variable).is_some());
        (5_000 * u64::from(f.main_degree()) + 300 * words(f)) * if is_irrational { NUMBER_FIELD_FACTOR } else { 1 }
    }

    /// Whether all irrational coordinates lie in one field, so that no sign or root changes the point.
    pub fn has_one_field(&self) -> bool {
        let mut fields = (0..self.0.len()).filter_map(|variable| Some(&self.element(variable)?.field));
        fields.next().is_none_or(|first| fields.all(|field| field == first))
    }

    /// Lazard's evaluation: from the last variable on, the first derivative that does not vanish identically once
    /// that variable has its value too.
    fn lazard_derivative(&mut self, f: &Integral, variable: usize, context: &Context) -> Result<Integral> {
        let mut f = f.clone();
        for fixed in (0..self.0.len()).rev().filter(|&fixed| fixed != variable) {
            while self.nullifies(&f, &|other| other >= fixed && other != variable, context)? {
                f = f.derivative(fixed);
            }
        }
        Ok(f)
    }

    /// Whether `f` becomes the zero polynomial when some variables get their values.
    fn nullifies(&mut self, f: &Integral, is_fixed: &dyn Fn(usize) -> bool, context: &Context) -> Result<bool> {
        let mut coefficients: BTreeMap<_, Vec<_>> = BTreeMap::new();
        for (monomial, c) in f.terms() {
            let part = |fixed: bool| Monomial::from_powers(monomial.powers().filter(|p| is_fixed(p.0) == fixed));
            coefficients.entry(part(false)).or_default().push((part(true), c.clone()));
        }
        for terms in coefficients.into_values() {
            if self.sign(&f.ring().polynomial(terms), context)? != Sign::Zero {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// Gives `variable` a value. Where that is among `roots`, later signs cost less.
    pub fn set(
        &mut self,
        variable: usize,
        value: &RealAlgebraic,
        roots: Option<&Roots>,
        context: &Context,
    ) -> Result<()> {
        let origin =
            roots.and_then(|roots| Some((roots.restriction.field.clone()?, roots.restriction.coefficients.clone())));
        self.0[variable] = match (value.as_rational(), origin) {
            (Some(rational), _) => Coordinate::Rational(rational.clone()),
            (None, Some((field, linear))) if linear.len() == 2 => {
                field.quotients(vec![-&linear[0]], linear[1].clone(), context)?.remove(0)
            }
            (None, origin) => NumberField::new(value.clone(), origin, context)?.generator(),
        };
        Ok(())
    }

    /// Gives `variable` the value at which `f` vanishes. At the point, `f` must have degree one in it.
    pub fn solve_linear(&mut self, f: &Integral, variable: usize, context: &Context) -> Result<()> {
        let Restriction { field, coefficients } = self.restriction(f, Some(variable), context)?;
        let [offset, slope] = <[Dense; 2]>::try_from(coefficients).expect("the slope is not zero");
        self.0[variable] = match field {
            Some(field) => field.quotients(vec![-offset], slope, context)?.remove(0),
            None => Coordinate::Rational((-offset.coefficient(0), slope.coefficient(0)).into()),
        };
        Ok(())
    }

    /// A positive multiple of `f` with the rational coordinates in the place of their variables, except for `kept`.
    pub fn substitute_rationals(
        &self,
        f: &Integral,
        kept: &dyn Fn(usize) -> bool,
        context: &Context,
    ) -> Result<Integral> {
        // For each variable that goes, of degree d and with the value p/q: p^k · q^(d-k) for each exponent k in use.
        let mut tables = Vec::new();
        let mut size = 1;
        for (variable, degree) in f.degrees().powers().filter(|power| !kept(power.0)) {
            if let Coordinate::Rational(value) = &self.0[variable] {
                let bits = value.numer().significant_bits().max(value.denom().significant_bits());
                size += 1 + u64::from(bits) * u64::from(degree) / 64;
                tables.push((variable, degree, value, BTreeMap::new()));
            }
        }
        context.charge((20 * size + 100).saturating_mul(words(f)) + 500)?;
        let mut term = |(monomial, c): &(Monomial, Integer)| {
            let (mut rest, mut c) = (monomial.clone(), c.clone());
            for (variable, degree, value, powers) in &mut tables {
                let k = monomial.exponent(*variable);
                let power = |base: &Integer, exponent: u32| Integers.pow(base, u64::from(exponent));
                c *= &*powers.entry(k).or_insert_with(|| power(value.numer(), k) * power(value.denom(), *degree - k));
                if k > 0 {
                    rest = rest.without(*variable);
                }
            }
            (rest, c)
        };
        Ok(f.ring().polynomial(f.terms().iter().map(&mut term)))
    }

    fn restriction(&mut self, f: &Integral, variable: Option<usize>, context: &Context) -> Result<Restriction> {
        let f = self.substitute_rationals(f, &|other| Some(other) == variable, context)?;
        let irrational: Vec<_> = f.degrees().powers().map(|p| p.0).filter(|&v| Some(v) != variable).rev().collect();
        let exponent = |monomial: &Monomial| variable.map_or(0, |variable| monomial.exponent(variable) as usize);
        let mut coefficients = vec![constant(0); variable.map_or(0, |variable| f.degree_in(variable)) as usize + 1];
        let field = self.common_field(&irrational, context)?;
        if let Some(field) = &field {
            for ((monomial, _), value) in f.terms().iter().zip(self.values_of_terms(&f, &irrational, context)?) {
                coefficients[exponent(monomial)] = &coefficients[exponent(monomial)] + &value;
            }
            field.reduce(&mut coefficients, context)?;
        } else {
            f.terms().iter().for_each(|(monomial, c)| coefficients[exponent(monomial)] = constant(c));
        }
        while coefficients.last().is_some_and(PolyExt::is_zero) {
            coefficients.pop();
        }
        let field = field.filter(|_| coefficients.iter().any(|c| c.degree() > Some(0)));
        Ok(Restriction { field, coefficients })
    }

    /// The terms of `f` at the coordinates of `variables`, which lie in one field, times their common denominator.
    fn values_of_terms(&self, f: &Integral, variables: &[usize], context: &Context) -> Result<Vec<Dense>> {
        // Variables with the same denominator share its powers.
        let mut groups: Vec<(&Dense, Vec<(usize, &Dense)>)> = Vec::new();
        for (variable, x) in variables.iter().filter_map(|&variable| Some((variable, self.element(variable)?))) {
            match groups.iter_mut().find(|group| *group.0 == x.denominator) {
                Some(group) => group.1.push((variable, &x.numerator)),
                None => groups.push((&x.denominator, vec![(variable, &x.numerator)])),
            }
        }
        let mut values: Vec<_> = f.terms().iter().map(|(_, c)| constant(c)).collect();
        let mut multiply = |base: &Dense, exponent: &dyn Fn(&Monomial) -> u32| {
            let mut powers = BTreeMap::new();
            for (value, (monomial, _)) in values.iter_mut().zip(f.terms()) {
                let k = u64::from(exponent(monomial));
                if k > 0 {
                    context
                        .charge((dense_words(base).saturating_mul(k * k) + dense_words(value)).saturating_mul(100))?;
                    *value = &*value * &*powers.entry(k).or_insert_with(|| UnivariateRing::new(Integers).pow(base, k));
                }
            }
            Result::<()>::Ok(())
        };
        for (denominator, members) in groups {
            let degree = |monomial: &Monomial| members.iter().map(|member| monomial.exponent(member.0)).sum::<u32>();
            let top = f.terms().iter().map(|term| degree(&term.0)).max().unwrap_or(0);
            for &(variable, numerator) in &members {
                multiply(numerator, &|monomial| monomial.exponent(variable))?;
            }
            if *denominator != constant(1) {
                multiply(denominator, &|monomial| top - degree(monomial))?;
            }
        }
        Ok(values)
    }

    /// Moves the irrational coordinates of `variables` into one field.
    fn common_field(&mut self, variables: &[usize], context: &Context) -> Result<Option<NumberField>> {
        let field = |point: &Self, variable: usize| Some(point.element(variable)?.field.clone());
        let Some((&first, rest)) = variables.split_first() else { return Ok(None) };
        for &variable in rest {
            let (Some(a), Some(b)) = (field(self, first), field(self, variable)) else { continue };
            if a == b {
                continue;
            }
            for (old, image) in [&a, &b].into_iter().zip(a.join(&b, context)?) {
                let Coordinate::Irrational(image) = image else { unreachable!("a generator is irrational") };
                for coordinate in &mut self.0 {
                    if let Coordinate::Irrational(x) = coordinate
                        && x.field == *old
                    {
                        *coordinate = x.embedded(&image, context)?;
                    }
                }
            }
        }
        Ok(field(self, first))
    }
}

impl Restriction {
    fn roots(&self, context: &Context) -> Result<Vec<RealAlgebraic>> {
        let Self { field, coefficients } = self;
        let Some(field) = field else {
            return real_roots(
                &Univariate::new(Integers, coefficients.iter().map(|c| c.coefficient(0)).collect()),
                context,
            );
        };
        if coefficients.len() == 1 {
            return Ok(Vec::new());
        }
        // Intervals isolate the roots, and the norm gives each a polynomial over the integers.
        let f = in_plane(coefficients);
        let pass = words(&f).saturating_mul((coefficients.len() as u64).pow(2));
        context.charge(pass.saturating_mul(100) + 50_000)?;
        let fibers = Fibers::of_plane(Plane::new(UnivariateRing::new(Integers), coefficients.clone()));
        let isolated = fibers.roots(field.number(), &context.metered(pass.saturating_mul(20) + 20_000))?;
        if isolated.is_empty() {
            return Ok(Vec::new());
        }
        let candidates = real_roots(&field.norm(coefficients, context)?, context)?;
        if candidates.len() == isolated.len() {
            return Ok(candidates);
        }
        let identified = |mut root: FiberRoot| {
            identify(&candidates, |bits| {
                root.refine(bits);
                root.interval().clone()
            })
        };
        Ok(isolated.into_iter().map(identified).collect())
    }
}
