//! Polynomials on a box as Taylor expansions about its centre, in coordinates `u` from -1 to 1.
//!
//! A quadric in six variables has 28 such coefficients, and 729 in the tensor Bernstein basis. The bounds are looser,
//! but converge as fast.

use std::collections::BTreeMap;
use std::sync::Arc;

use zeroset_impls::{DoubleInterval, End, Monomial, Polynomial, Rational};

use crate::numerical::Precision;

/// The highest degree in one variable.
const MAX_DEGREE: u32 = 64;

/// The divisors of the monomials of some polynomials, by increasing order. A shift stays within them.
pub(super) struct Support {
    places: BTreeMap<Monomial, usize>,
    /// The place and the values of each monomial.
    ranges: Vec<(u32, Values)>,
    axes: Vec<Axis>,
}

struct Axis {
    /// The places of `m, m·u, m·u², …` for each `m` without `u` that has such multiples.
    chains: Vec<Vec<usize>>,
    /// For each power of `u`, the places of the monomials that have it, and the values of their rest.
    powers: Vec<Vec<(u32, Values)>>,
    /// For each control coefficient in the Bernstein basis, that of each power of `u`. None exceeds one in size.
    control: Vec<Vec<f64>>,
}

/// What a monomial takes on the box.
#[derive(Clone, Copy)]
enum Values {
    One,
    FromZeroToOne,
    FromMinusOneToOne,
}

impl Values {
    fn of(monomial: &Monomial) -> Self {
        match monomial.powers().any(|(_, exponent)| exponent % 2 == 1) {
            true => Self::FromMinusOneToOne,
            false if monomial.is_one() => Self::One,
            false => Self::FromZeroToOne,
        }
    }
}

/// An interval as `[-lower, upper]`.
type Bounds = [f64; 2];

impl Support {
    /// `None` if there are more than `most` divisors, or if a degree is high.
    pub fn new<'a>(monomials: impl Iterator<Item = &'a Monomial>, variables: usize, most: usize) -> Option<Self> {
        let (mut places, mut pending) =
            (BTreeMap::new(), monomials.cloned().chain([Monomial::one()]).collect::<Vec<_>>());
        let lowered = |monomial: &Monomial, axis| {
            Monomial::from_powers(monomial.powers().map(|(v, exponent)| (v, exponent - u32::from(v == axis))))
        };
        while let Some(monomial) = pending.pop() {
            let is_high = monomial.powers().any(|(_, exponent)| exponent > MAX_DEGREE);
            if places.insert(monomial.clone(), 0).is_none() {
                pending.extend(monomial.powers().map(|(axis, _)| lowered(&monomial, axis)));
            }
            if is_high || places.len() > most {
                return None;
            }
        }
        places.values_mut().zip(0..).for_each(|(place, index)| *place = index);
        let axes = (0..variables).map(|axis| Axis::new(&places, axis)).collect();
        Some(Self { ranges: (0..).zip(places.keys().map(Values::of)).collect(), places, axes })
    }
}

impl Axis {
    fn new(places: &BTreeMap<Monomial, usize>, axis: usize) -> Self {
        let chain = |start: &Monomial| {
            (0..).map_while(|exponent| places.get(&(start * &Monomial::power(axis, exponent))).copied()).collect()
        };
        let starts = places.keys().filter(|monomial| monomial.exponent(axis) == 0);
        let chains: Vec<Vec<_>> = starts.map(chain).filter(|chain: &Vec<_>| chain.len() > 1).collect();
        let degree = chains.iter().map(|chain| chain.len() - 1).max().unwrap_or(0);
        let mut powers = vec![Vec::new(); degree + 1];
        for (place, monomial) in (0..).zip(places.keys()) {
            powers[monomial.exponent(axis) as usize].push((place, Values::of(&monomial.without(axis))));
        }
        Self { chains, powers, control: (0..=degree).map(|index| control_of_powers(degree, index)).collect() }
    }
}

/// One control coefficient of each power up to `degree`, by Krawtchouk's recurrence, which floats would not survive.
fn control_of_powers(degree: usize, index: usize) -> Vec<f64> {
    let (mut previous, mut current, mut row) = (Rational::new(), Rational::from(1), vec![1.0]);
    for exponent in 0..degree {
        let next = (current.clone() * (2 * index as i64 - degree as i64) - previous * exponent) / (degree - exponent);
        row.push(next.to_f64());
        (previous, current) = (current, next);
    }
    row
}

#[derive(Clone)]
pub(super) struct Expansion<P: Precision> {
    pub ring: P,
    pub support: Arc<Support>,
    pub coefficients: Vec<P::Element>,
}

impl<P: Precision> Expansion<P> {
    /// `polynomial`, whose monomials are in `support`, on the box with these ends.
    pub fn new(polynomial: &Polynomial<P>, support: Arc<Support>, domain: &[[P::Element; 2]]) -> Self {
        let ring = *polynomial.ring().base();
        let mut coefficients = vec![ring.zero(); support.places.len()];
        polynomial.terms().iter().for_each(|(monomial, c)| coefficients[support.places[monomial]] = c.clone());
        let mut expansion = Self { ring, support, coefficients };
        for (axis, [lower, upper]) in domain.iter().enumerate() {
            let [centre, radius] = [ring.add(upper, lower), ring.sub(upper, lower)];
            expansion.substitute(axis, &ring.times_power_of_two(&centre, -1), &ring.times_power_of_two(&radius, -1));
        }
        expansion
    }

    /// Becomes its own part from the parameter `t` to one `end` of `axis`. `1 - t` is exact.
    pub fn keep(&mut self, end: End, axis: usize, t: f64) {
        let [centre, radius] = if end == End::Lower { [t - 1.0, t] } else { [t, 1.0 - t] };
        self.substitute(axis, &self.ring.double(centre), &self.ring.double(radius));
    }

    /// Puts `centre + radius · u` for `u`.
    fn substitute(&mut self, axis: usize, centre: &P::Element, radius: &P::Element) {
        let Self { ring, support, coefficients } = self;
        for chain in &support.axes[axis].chains {
            for done in 1..chain.len() {
                for pair in chain[done - 1..].windows(2).rev() {
                    let shifted = ring.mul(centre, &coefficients[pair[1]]);
                    ring.add_assign(&mut coefficients[pair[0]], &shifted);
                }
                chain[done..].iter().for_each(|&place| coefficients[place] = ring.mul(radius, &coefficients[place]));
            }
        }
    }

    /// Bounds on the values in the box.
    pub fn range(&self) -> DoubleInterval {
        let terms = Terms::new(self);
        terms.widened(terms.sum(&self.support.ranges))
    }

    /// As [`Form::all_projections`](super::form::Form::all_projections).
    pub fn all_projections(&self, mut test: impl FnMut(usize, &[DoubleInterval]) -> bool) -> bool {
        let (terms, mut powers, mut control) = (Terms::new(self), Vec::new(), Vec::new());
        let scaled = |(&b, &[below, above]): (&f64, &Bounds)| {
            if b < 0.0 { [-b * above, -b * below] } else { [b * below, b * above] }
        };
        self.support.axes.iter().enumerate().all(|(index, axis)| {
            powers.clear();
            powers.extend(axis.powers.iter().map(|parts| terms.sum(parts)));
            let bound = |row: &Vec<f64>| terms.widened(row.iter().zip(&powers).map(scaled).fold([0.0; 2], add));
            control.clear();
            control.extend(axis.control.iter().map(bound));
            test(index, &control)
        })
    }
}

/// The coefficients of an expansion in doubles, for sums that are rounded to nearest.
struct Terms {
    /// Each coefficient times each kind of [`Values`].
    bounds: Vec<[Bounds; 3]>,
    /// A bound on the error of a sum that takes each coefficient once, with a rounded weight of at most one.
    error: f64,
}

impl Terms {
    fn new<P: Precision>(expansion: &Expansion<P>) -> Self {
        let greater = |x: f64, y: f64| if x > y { x } else { y };
        let term = |c: &P::Element| {
            let c = expansion.ring.double_bounds(c);
            let (below, above) = (-c.lower(), c.upper());
            [[below, above], [greater(below, 0.0), greater(above, 0.0)], [greater(below, above); 2]]
        };
        let bounds: Vec<_> = expansion.coefficients.iter().map(term).collect();
        let size: f64 = bounds.iter().map(|term| term[Values::FromMinusOneToOne as usize][0]).sum();
        Self { error: (bounds.len() + 4) as f64 * 2.0 * f64::EPSILON * size + 1e-290, bounds }
    }

    fn sum(&self, parts: &[(u32, Values)]) -> Bounds {
        parts.iter().map(|&(place, values)| self.bounds[place as usize][values as usize]).fold([0.0; 2], add)
    }

    /// Near an overflow, this is the whole line.
    fn widened(&self, [below, above]: Bounds) -> DoubleInterval {
        let error = self.error;
        if error < 1e290 { DoubleInterval::new(-(below + error), above + error) } else { DoubleInterval::WHOLE }
    }
}

fn add(a: Bounds, b: Bounds) -> Bounds {
    [a[0] + b[0], a[1] + b[1]]
}
