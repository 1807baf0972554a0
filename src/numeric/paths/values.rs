//! Which values at a proved solution are exactly zero, or exactly a simple fraction.
//!
//! No refinement shows that. Two arguments do:
//!
//! 1. *Substitution.* The guessed fractions are put into the equations. If no more independent equations than variables
//!    are left, a solution of those is proved. With the fractions it solves the whole system, and it is the given
//!    solution if it lies where that has no rival.
//! 2. *A count* tells at how many of all solutions a polynomial vanishes. If just so many enclosures allow it, it is those.

use std::collections::{BTreeMap, BTreeSet};

use zeroset_impls::{Complex, Integer, Monomial, Polynomial, PolynomialRing, Rational, Rationals, grouped, parallel};
use zeroset_traits::{Context, Guarantee, Result, RingExt};

use super::target::{Target, independent};
use crate::algebra::roots::{Dyadic, RECOGNITION_BITS, simple_fraction, size};
use crate::numeric::proof::{Approximation, Ball, SimpleSolution, SquareSystem};

/// At how many of all solutions of the square system some polynomials vanish together, and what that rests
/// on; `None` if that is not known.
pub(crate) type ZeroCount<'a> = dyn Fn(&[Polynomial<Rationals>]) -> Result<Option<(usize, Guarantee)>> + 'a;

/// The first approximation is precise enough for coordinates down to `2^-SMALL_VALUE_BITS`.
const SMALL_VALUE_BITS: i64 = 16;

/// Values for some of the balanced variables.
type Fractions = Vec<Option<Rational>>;

/// A solution, with what is known of its coordinates.
pub(super) struct Valued {
    /// Its place among all solutions.
    pub place: usize,
    pub best: Approximation,
    /// The coordinates that are known exactly.
    pub fractions: Fractions,
    /// For each coordinate, whether it is known not to be zero although `best` does not show it.
    pub is_tiny: Vec<bool>,
}

/// All solutions that were found, and the means to decide their values.
pub(super) struct Values<'a> {
    pub target: &'a Target,
    pub all: &'a [SimpleSolution],
    pub zero_count: &'a ZeroCount<'a>,
    pub context: &'a Context,
}

/// `f` with the `fractions` put in, in the `ring` of the other variables.
fn substituted(
    f: &Polynomial<Rationals>,
    fractions: &Fractions,
    ring: &PolynomialRing<Rationals>,
) -> Polynomial<Rationals> {
    let place = |variable: usize| fractions[..variable].iter().filter(|value| value.is_none()).count();
    let term = |(monomial, c): &(Monomial, Rational)| {
        let fixed = monomial.powers().filter_map(|(v, e)| Some(Rationals.pow(fractions[v].as_ref()?, u64::from(e))));
        let free = monomial.powers().filter(|power| fractions[power.0].is_none()).map(|(v, e)| (place(v), e));
        (Monomial::from_powers(free), fixed.fold(c.clone(), |product, factor| product * factor))
    };
    ring.polynomial(f.terms().iter().map(term))
}

fn free_ring(fractions: &Fractions) -> PolynomialRing<Rationals> {
    PolynomialRing::new(Rationals, (0..fractions.len()).filter(|&k| fractions[k].is_none()).map(|k| format!("x{k}")))
}

impl Valued {
    /// Whether the real or the imaginary `part` of a coordinate may be zero.
    pub fn may_vanish(&self, variable: usize, part: usize) -> bool {
        self.best.known_bits(variable, part) < 2
    }

    /// Whether a coordinate may be zero, and is not known to be.
    pub fn is_open(&self, variable: usize) -> bool {
        let is_decided = self.fractions[variable].is_some() || self.is_tiny[variable];
        !is_decided && self.may_vanish(variable, 0) && self.may_vanish(variable, 1)
    }

    /// The simple fraction that each coordinate seems to be, in the given variables.
    fn guesses(&self, exponents: &[i32]) -> Fractions {
        let Approximation { integers, bits, .. } = &self.best;
        let guess = |(k, ([x, _], &exponent)): (usize, (&[Integer; 2], &i32))| {
            if !self.may_vanish(k, 1) || self.may_vanish(k, 0) {
                return self.may_vanish(k, 1).then(Rational::new);
            }
            let bits = bits - i64::from(exponent);
            let unit = (size(x) - bits).max(0) - RECOGNITION_BITS - 4;
            let fraction = simple_fraction(&Dyadic::new(x, -bits).round(unit), unit)?;
            (!fraction.is_zero()).then(|| fraction >> exponent)
        };
        integers.iter().zip(exponents).enumerate().map(guess).collect()
    }
}

impl Values<'_> {
    /// The accuracy at which fractions are guessed, and that serves boxes of so many `bits` as a rule.
    fn accuracy(&self, bits: u32) -> i64 {
        let largest = self.target.exponents.iter().fold(0, |most, &exponent| most.max(exponent));
        i64::from(bits).max(RECOGNITION_BITS + i64::from(largest)) + SMALL_VALUE_BITS
    }

    /// The accuracy at which a value that may be zero is left at that. It shows what a long coefficient makes small.
    fn patience(&self, bits: u32, more: &[Polynomial<Rationals>]) -> i64 {
        let coefficients = self.target.square.polynomials.iter().chain(more).flat_map(|f| f.terms());
        self.accuracy(bits) + 2 * coefficients.map(|(_, c)| size(c.numer()).max(size(c.denom()))).max().unwrap_or(0)
    }

    fn approximation(&self, place: usize, accuracy: i64) -> Result<Approximation> {
        self.all[place].approximation(&self.target.square, accuracy, self.context)
    }

    /// The solutions at these `places`, with the fractions that substitution proves.
    pub fn examine(&self, places: &[usize], bits: u32) -> Result<Vec<Valued>> {
        let (target, count) = (self.target, self.target.exponents.len());
        let Self { all, context, .. } = *self;
        let (accuracy, patience) = (self.accuracy(bits), self.patience(bits, &[]));
        let mut points = parallel::try_map(places, |&place| {
            let best = all[place].approximation(&target.square, accuracy, context)?;
            Ok(Valued { place, best, fractions: vec![None; count], is_tiny: vec![false; count] })
        })?;
        self.substitute(points.iter_mut().collect(), false)?;
        let is_unclear = |point: &Valued| {
            let parts = if all[point.place].is_real() { 1 } else { 2 };
            let mut free = (0..count).filter(|&k| point.fractions[k].is_none() && Some(k) != target.unit);
            free.any(|k| (0..parts).any(|part| point.may_vanish(k, part)))
        };
        parallel::try_map(points.iter_mut().filter(|point| is_unclear(point)), |point| {
            all[point.place].approximation(&target.square, patience, context).map(|finer| point.best = finer)
        })?;
        // A tiny value may have passed for zero, or a wrong guess may have spoilt the proof of the zeros.
        for only_zeros in [false, true] {
            self.substitute(
                points.iter_mut().filter(|point| (0..count).any(|k| point.is_open(k))).collect(),
                only_zeros,
            )?;
        }
        Ok(points)
    }

    fn substitute(&self, points: Vec<&mut Valued>, only_zeros: bool) -> Result<()> {
        let Self { target, all, context, .. } = *self;
        let mut guessed = Vec::new();
        for (mut guesses, point) in parallel::map(points, |point| (point.guesses(&target.exponents), point)) {
            guesses.iter_mut().for_each(|guess| drop(guess.take_if(|value| only_zeros && !value.is_zero())));
            if guesses.iter().any(Option::is_some) {
                guessed.push((guesses, point));
            }
        }
        let confirm = |(guesses, points): (Fractions, Vec<&mut Valued>)| {
            let ring = free_ring(&guesses);
            let rest = independent(target.square.polynomials.iter().map(|f| substituted(f, &guesses, &ring)).collect());
            if rest.len() == ring.variables().len() {
                let rest = SquareSystem::new(rest);
                for point in points {
                    if is_confirmed(&all[point.place], &point.best, &guesses, &rest, context)? {
                        point.fractions.clone_from(&guesses);
                    }
                }
            }
            context.charge(0)
        };
        parallel::try_map(grouped(guessed), confirm).map(drop)
    }

    /// The places of the solutions at which all `polynomials`, in the given variables, may vanish.
    fn candidates(&self, polynomials: &[Polynomial<Rationals>]) -> Result<Vec<usize>> {
        let balanced: Vec<_> = polynomials.iter().map(|g| self.target.balanced(g)).collect();
        let tests: Vec<_> = balanced.iter().filter_map(Ball::vanishing_test).collect();
        let (mut places, patience) = (Vec::new(), self.patience(0, &balanced));
        for (place, solution) in self.all.iter().enumerate() {
            if !matches!(solution, SimpleSolution::Ball(ball) if !tests.iter().all(|may_vanish| may_vanish(ball))) {
                let point = self.approximation(place, patience)?;
                let holds = balanced.iter().map(|g| point.may_solve(g)).collect::<Result<Vec<_>>>()?;
                places.extend((!holds.contains(&false)).then_some(place));
            }
        }
        Ok(places)
    }

    /// The places of the solutions at which all `polynomials` vanish, and of those at which that is not decided.
    pub fn zeros(&self, polynomials: &[Polynomial<Rationals>]) -> Result<[Vec<usize>; 2]> {
        let (candidates, square) = (self.candidates(polynomials)?, &self.target.square.polynomials);
        let balanced: Vec<_> = polynomials.iter().map(|g| self.target.balanced(g)).collect();
        let (mut proved, mut open, mut verdicts) = (Vec::new(), Vec::new(), BTreeMap::new());
        for Valued { place, fractions, .. } in self.examine(&candidates, 0)? {
            // They vanish if, with the fractions put in, they are linear combinations of the equations.
            let vanishes = *verdicts.entry(fractions).or_insert_with_key(|fractions| {
                let ring = free_ring(fractions);
                let rank = |more: &[_]| {
                    independent(square.iter().chain(more).map(|f| substituted(f, fractions, &ring)).collect()).len()
                };
                rank(&balanced) == rank(&[])
            });
            if vanishes { &mut proved } else { &mut open }.push(place);
        }
        match if open.is_empty() { None } else { (self.zero_count)(polynomials)? } {
            Some((count, _)) if count == candidates.len() => Ok([candidates, Vec::new()]),
            Some((count, _)) if count == proved.len() => Ok([proved, Vec::new()]),
            _ => Ok([proved, open]),
        }
    }

    /// Decides by counts the coordinates of the real `points` that may be zero, and if `with_fractions`, the other guesses.
    pub fn count_values(&self, points: &mut [Valued], with_fractions: bool) -> Result<()> {
        let (exponents, ring) = (&self.target.exponents, self.target.square.polynomials[0].ring());
        let mut askers = Vec::new();
        for (number, point) in points.iter().enumerate().filter(|(_, point)| self.all[point.place].is_real()) {
            if with_fractions || (0..exponents.len()).any(|k| point.is_open(k)) {
                let guesses =
                    point.guesses(exponents).into_iter().enumerate().filter(|(k, _)| point.fractions[*k].is_none());
                for (variable, guess) in guesses.filter_map(|(k, guess)| Some((k, guess?))) {
                    askers.push(((variable, guess), number));
                }
            }
        }
        for ((variable, value), numbers) in grouped(askers) {
            let g = ring.variable(variable) - ring.constant(value.clone() << exponents[variable]);
            let [zeros, open] = self.zeros(&[g])?.map(BTreeSet::from_iter);
            for number in numbers {
                let point = &mut points[number];
                if zeros.contains(&point.place) {
                    point.fractions[variable] = Some(value.clone());
                } else if !open.contains(&point.place) {
                    point.is_tiny[variable] |= value.is_zero();
                }
            }
        }
        Ok(())
    }
}

/// Whether the `solution` has the `guesses` as coordinates, given the square system that they leave: the `rest`.
fn is_confirmed(
    solution: &SimpleSolution,
    near: &Approximation,
    guesses: &Fractions,
    rest: &SquareSystem,
    context: &Context,
) -> Result<bool> {
    let free: Vec<_> = (0..guesses.len()).filter(|&k| guesses[k].is_none()).collect();
    let (mut others, bits) = (Vec::new(), solution.isolating_bits());
    if !free.is_empty() {
        let ball = rest.ball(&free.iter().map(|&k| solution.center()[k]).collect::<Vec<_>>()).map(SimpleSolution::Ball);
        let boxed = || rest.boxed(&free.iter().map(|&k| near.disc(k).0).collect::<Vec<_>>(), 2 * bits);
        let Some(part) = ball.or_else(boxed).filter(|part| part.is_real() == solution.is_real()) else {
            return Ok(false);
        };
        others = match (solution, &part) {
            (SimpleSolution::Ball(_), SimpleSolution::Ball(_)) => {
                let radii = part.radii().into_iter().map(|radius| Rational::from_f64(radius).unwrap_or_default());
                super::ends::exact(part.center()).into_iter().zip(radii).collect()
            }
            _ => {
                let fine = part.approximation(rest, (2 * bits).into(), context)?;
                (0..free.len()).map(|k| fine.disc(k)).collect()
            }
        };
    }
    let mut others = others.into_iter();
    let disc = |guess: &Option<Rational>| match guess {
        Some(value) => (Complex::new(value.clone(), Rational::new()), Rational::new()),
        None => others.next().expect("one for each free variable"),
    };
    Ok(solution.is_only_in(&guesses.iter().map(disc).collect::<Vec<_>>()))
}
