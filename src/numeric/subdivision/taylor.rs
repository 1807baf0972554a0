//! Polynomials on a box as Taylor expansions about its centre, in coordinates `u` from -1 to 1.
//!
//! A quadric in six variables has 28 such coefficients, and 729 in the tensor Bernstein basis. The bounds are looser,
//! but converge as fast.

use std::collections::BTreeMap;

use smallvec::SmallVec;
use zeroset_impls::{DoubleInterval, Monomial, Polynomial, Rational};

use crate::numeric::precision::Precision;

/// The highest degree in one variable.
const MAX_DEGREE: u32 = 64;

/// The divisors of the monomials of some polynomials, by increasing order. A shift stays within them.
pub(super) struct Support {
    places: BTreeMap<Monomial, usize>,
    /// The values of each monomial.
    ranges: Vec<Values>,
    axes: Vec<Axis>,
}

struct Axis {
    /// The places of `m, m·u, m·u², …` for each `m` without `u` that has such multiples.
    chains: Vec<Vec<usize>>,
    /// The monomials that `u` divides.
    multiples: Vec<Multiple>,
    /// For each control coefficient in the Bernstein basis, that of each power of `u`. None exceeds one in size.
    control: Vec<Vec<f64>>,
}

/// A monomial as `u^exponent` times a rest.
struct Multiple {
    place: usize,
    exponent: usize,
    whole: Values,
    rest: Values,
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

    fn times(self, [below, above]: Bounds) -> Bounds {
        let greater = |x: f64, y: f64| if x > y { x } else { y };
        match self {
            Self::One => [below, above],
            Self::FromZeroToOne => [greater(below, 0.0), greater(above, 0.0)],
            Self::FromMinusOneToOne => [greater(below, above); 2],
        }
    }
}

/// An interval as `[-lower, upper]`.
type Bounds = [f64; 2];

impl Support {
    /// `None` if there are more than `most` divisors, or if a degree is high.
    pub fn new<'a>(monomials: impl Iterator<Item = &'a Monomial>, variables: usize, most: usize) -> Option<Self> {
        if most == 0 {
            return None;
        }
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
        Some(Self { ranges: places.keys().map(Values::of).collect(), places, axes })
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
        let multiple = |(monomial, &place): (&Monomial, _)| Multiple {
            place,
            exponent: monomial.exponent(axis) as usize,
            whole: Values::of(monomial),
            rest: Values::of(&monomial.without(axis)),
        };
        let multiples = places.iter().map(multiple).filter(|multiple| multiple.exponent > 0).collect();
        Self { chains, multiples, control: (0..=degree).map(|index| control_of_powers(degree, index)).collect() }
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

/// The operations on an expansion, which is the list of its coefficients.
impl Support {
    /// `polynomial`, whose monomials are in the support, on the box with these ends.
    pub fn expansion<P: Precision>(&self, polynomial: &Polynomial<P>, domain: &[[P::Element; 2]]) -> Vec<P::Element> {
        let ring = *polynomial.ring().base();
        let mut coefficients = vec![ring.zero(); self.places.len()];
        polynomial.terms().iter().for_each(|(monomial, c)| coefficients[self.places[monomial]] = c.clone());
        for (axis, [lower, upper]) in domain.iter().enumerate() {
            let line =
                [ring.add(upper, lower), ring.sub(upper, lower)].map(|twice| ring.times_power_of_two(&twice, -1));
            self.substitute(ring, &mut coefficients, axis, &line);
        }
        coefficients
    }

    /// Restricts to the part on `axis` up to the parameter `end`, less the share `start` of that.
    pub fn restrict<P: Precision>(
        &self,
        ring: P,
        coefficients: &mut [P::Element],
        axis: usize,
        [start, end]: [f64; 2],
    ) {
        let end = ring.double(end);
        let start = ring.mul(&ring.double(start), &end);
        self.substitute(
            ring,
            coefficients,
            axis,
            &[ring.sub(&ring.add(&start, &end), &ring.one()), ring.sub(&end, &start)],
        );
    }

    /// Puts `centre + radius · u` for `u`.
    fn substitute<P: Precision>(
        &self,
        ring: P,
        coefficients: &mut [P::Element],
        axis: usize,
        [centre, radius]: &[P::Element; 2],
    ) {
        for chain in &self.axes[axis].chains {
            let length = chain.iter().rposition(|&place| !ring.is_zero(&coefficients[place])).map_or(0, |top| top + 1);
            let chain = &chain[..length];
            for done in 1..length {
                for pair in chain[done - 1..].windows(2).rev() {
                    let shifted = ring.mul(centre, &coefficients[pair[1]]);
                    ring.add_assign(&mut coefficients[pair[0]], &shifted);
                }
                chain[done..].iter().for_each(|&place| coefficients[place] = ring.mul(radius, &coefficients[place]));
            }
        }
    }

    /// Bounds on the values in the box.
    pub fn range<P: Precision>(&self, ring: P, coefficients: &[P::Element]) -> DoubleInterval {
        let sum = self.sum(ring, coefficients);
        sum.widened(sum.total)
    }

    /// As [`Form::all_projections`](super::form::Form::all_projections).
    pub fn all_projections<P: Precision>(
        &self,
        ring: P,
        coefficients: &[P::Element],
        mut test: impl FnMut(usize, &[DoubleInterval]) -> bool,
    ) -> bool {
        let (sum, mut powers, mut control) =
            (self.sum(ring, coefficients), SmallVec::<[Bounds; 8]>::new(), SmallVec::<[_; 8]>::new());
        let scaled = |(&b, &[below, above]): (&f64, &Bounds)| {
            if b < 0.0 { [-b * above, -b * below] } else { [b * below, b * above] }
        };
        self.axes.iter().enumerate().all(|(index, axis)| {
            powers.clear();
            powers.resize(axis.control.len(), [0.0; 2]);
            let (powers, mut taken) = (&mut powers[..], [0.0; 2]);
            for &Multiple { place, exponent, whole, rest } in &axis.multiples {
                let coefficient = bounds(ring, &coefficients[place]);
                taken = add(taken, whole.times(coefficient));
                powers[exponent] = add(powers[exponent], rest.times(coefficient));
            }
            powers[0] = add(sum.total, taken.map(|end| -end));
            let bound = |row: &Vec<f64>| sum.widened(row.iter().zip(&*powers).map(scaled).fold([0.0; 2], add));
            control.clear();
            axis.control.iter().for_each(|row| control.push(bound(row)));
            test(index, &control)
        })
    }

    fn sum<P: Precision>(&self, ring: P, coefficients: &[P::Element]) -> Sum {
        let (mut total, mut size) = ([0.0; 2], 0.0);
        for (place, values) in self.ranges.iter().enumerate() {
            let coefficient = bounds(ring, &coefficients[place]);
            total = add(total, values.times(coefficient));
            size += coefficient[0].abs() + coefficient[1].abs();
        }
        Sum { total, error: (coefficients.len() + 4) as f64 * 4.0 * f64::EPSILON * size + 1e-290 }
    }
}

/// The bounds of all terms, added with rounding to nearest.
struct Sum {
    total: Bounds,
    /// A bound on the error of a sum that takes each term up to three times, with rounded weights of at most one.
    error: f64,
}

impl Sum {
    /// Near an overflow, this is the whole line.
    fn widened(&self, [below, above]: Bounds) -> DoubleInterval {
        let error = self.error;
        if error < 1e290 { DoubleInterval::new(-(below + error), above + error) } else { DoubleInterval::WHOLE }
    }
}

fn bounds<P: Precision>(ring: P, coefficient: &P::Element) -> Bounds {
    let coefficient = ring.double_bounds(coefficient);
    [-coefficient.lower(), coefficient.upper()]
}

fn add(a: Bounds, b: Bounds) -> Bounds {
    [a[0] + b[0], a[1] + b[1]]
}
