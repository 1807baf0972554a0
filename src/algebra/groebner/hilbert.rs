//! Hilbert series, dimension and degree of a monomial ideal, by splitting on a pivot.

use std::collections::BTreeMap;
use std::fmt;

use zeroset_impls::{Integer, Monomial, parallel};

use super::MonomialIdeal;
use crate::data::components::component_labels;

/// With so many generators, each half of a split is worth a thread.
const PARALLEL_GENERATORS: usize = 128;

/// The series `numerator(t) / (1 - t)^n` whose coefficients count the standard monomials of each degree.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct HilbertSeries {
    numerator: BTreeMap<u64, Integer>,
    variables: usize,
}

impl HilbertSeries {
    /// The nonzero terms of the numerator, as exponent and coefficient, by increasing exponent.
    pub fn numerator(&self) -> impl Iterator<Item = (u64, &Integer)> {
        self.numerator.iter().map(|(&exponent, coefficient)| (exponent, coefficient))
    }

    /// The coefficient of `t^degree`.
    pub fn coefficient(&self, degree: u64) -> Integer {
        let Some(bars) = (self.variables as u32).checked_sub(1) else {
            return self.numerator.get(&degree).cloned().unwrap_or_default();
        };
        self.numerator
            .range(..=degree)
            .map(|(exponent, c)| (Integer::from(degree - exponent) + bars).binomial(bars) * c)
            .sum()
    }
}

impl fmt::Display for HilbertSeries {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let term = |(exponent, c): (u64, &Integer)| {
            let factor = if c.significant_bits() == 1 { format!("{c:+}").replace('1', "") } else { format!("{c:+}*") };
            match exponent {
                0 => c.to_string(),
                1 => format!("{factor}t"),
                _ => format!("{factor}t^{exponent}"),
            }
        };
        let numerator: String = self.numerator().map(term).collect();
        write!(out, "({})/(1-t)^{}", if numerator.is_empty() { "0" } else { &numerator }, self.variables)
    }
}

/// What is kept of the numerator `N(I)` of the series.
trait Numerator: Sized + Send {
    fn one() -> Self;
    /// `1 - t^degree`.
    fn principal(degree: u64) -> Self;
    fn times(self, other: Self) -> Self;
    /// `self + t^shift · other`.
    fn plus(self, shift: u64, other: Self) -> Self;
}

impl Numerator for BTreeMap<u64, Integer> {
    fn one() -> Self {
        Self::from([(0, 1.into())])
    }

    fn principal(degree: u64) -> Self {
        Self::one().plus(degree, Self::from([(0, (-1).into())]))
    }

    fn times(self, other: Self) -> Self {
        let multiple = |factor: &Integer| self.iter().map(|(&exponent, c)| (exponent, (c * factor).into())).collect();
        other.iter().fold(Self::new(), |sum, (&shift, factor)| sum.plus(shift, multiple(factor)))
    }

    fn plus(mut self, shift: u64, other: Self) -> Self {
        other.into_iter().for_each(|(exponent, c)| *self.entry(exponent + shift).or_default() += c);
        self.retain(|_, c| !c.is_zero());
        self
    }
}

/// The first term `degree · (1 - t)^codimension` of the numerator around `t = 1`. Such terms never cancel.
struct FirstTerm {
    codimension: usize,
    degree: Integer,
}

impl Numerator for FirstTerm {
    fn one() -> Self {
        Self { codimension: 0, degree: 1.into() }
    }

    fn principal(degree: u64) -> Self {
        Self { codimension: 1, degree: degree.into() }
    }

    fn times(self, other: Self) -> Self {
        Self { codimension: self.codimension + other.codimension, degree: self.degree * other.degree }
    }

    fn plus(self, _: u64, other: Self) -> Self {
        let codimension = self.codimension.min(other.codimension);
        let first = [self, other].into_iter().filter(|term| term.codimension == codimension);
        Self { codimension, degree: first.map(|term| term.degree).sum() }
    }
}

impl MonomialIdeal {
    pub(super) fn hilbert_series(&self) -> HilbertSeries {
        HilbertSeries { numerator: self.tally(), variables: self.variables() }
    }

    /// The dimension, which the unit ideal lacks, and the degree.
    pub(crate) fn dimension_and_degree(&self) -> (Option<usize>, Integer) {
        let FirstTerm { codimension, degree } = self.tally();
        ((!self.is_unit()).then(|| self.variables() - codimension), degree)
    }

    /// The numerators of ideals in disjoint variables multiply.
    fn tally<T: Numerator>(&self) -> T {
        let tally = |places: Vec<usize>| match places[..] {
            [only] => T::principal(self.generators()[only].degree()),
            _ if places.len() == self.generators().len() => self.split(),
            _ => self.part(places).split(),
        };
        self.components().into_iter().map(tally).fold(T::one(), T::times)
    }

    /// `N(I) = N(I + p) + t^deg(p) · N(I : p)`, for a median power `p` of the most frequent variable.
    fn split<T: Numerator>(&self) -> T {
        let mixed =
            || self.generators().iter().filter(|generator| generator.powers().len() > 1).flat_map(Monomial::powers);
        let mut frequencies = vec![0; self.variables()];
        mixed().for_each(|(variable, _)| frequencies[variable] += 1);
        let variable = (0..self.variables()).max_by_key(|&variable| frequencies[variable]).unwrap_or(0);
        let mut exponents: Vec<_> = mixed().filter(|power| power.0 == variable).map(|power| power.1).collect();
        let exponent = *exponents.select_nth_unstable(frequencies[variable] / 2).1;

        let below = (0..self.generators().len()).filter(|&k| self.generators()[k].exponent(variable) < exponent);
        let sum = || {
            let mut sum = self.part(below);
            sum.insert(Monomial::power(variable, exponent));
            sum.tally::<T>()
        };
        let lowered = |(v, e): (usize, u32)| (v, if v == variable { e.saturating_sub(exponent) } else { e });
        let quotients = self.generators().iter().map(|m| Monomial::from_powers(m.powers().map(lowered)));
        let colon = || Self::generated_by(self.variables(), quotients.collect()).tally();
        let (sum, colon) = parallel::join_if(self.generators().len() >= PARALLEL_GENERATORS, sum, colon);
        sum.plus(exponent.into(), colon)
    }

    /// The places of the generators, grouped so that no two groups share a variable.
    fn components(&self) -> Vec<Vec<usize>> {
        let first = |monomial: &Monomial| monomial.powers().next().map_or(self.variables(), |power| power.0);
        let links = self.generators().iter().flat_map(|m| m.powers().skip(1).map(|power| [first(m), power.0]));
        let labels = component_labels(self.variables() + 1, links);
        let mut groups = BTreeMap::<_, Vec<_>>::new();
        for (place, generator) in self.generators().iter().enumerate() {
            groups.entry(labels[first(generator)]).or_default().push(place);
        }
        groups.into_values().collect()
    }
}
