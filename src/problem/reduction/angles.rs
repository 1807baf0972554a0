//! The conditions that define cosines and sines.
//!
//! An unknown angle is a point `(c, s)` of the unit circle. Every other angle is the sum of two simpler ones, and its
//! point is named by two more helpers, so that each equation is a quadric:
//! `cos(a + b) = cos a · cos b − sin a · sin b` and `sin(a + b) = sin a · cos b + cos a · sin b`.
//!
//! The cosine of a constant angle `kπ/n` is a polynomial in one more helper, `2 cos(π/n)` (`cosines`).

use rustc_hash::FxHashMap;
use zeroset_impls::{Integer, Polynomial, Rational, Rationals};
use zeroset_traits::Ring;

use super::cosines::CosineField;
use super::definitions::Definitions;
use crate::problem::lower::{Angle, Helper, Lowered};
use crate::problem::semialgebraic::Relation;

/// The variables of a cosine and a sine.
pub(super) type Pair = [usize; 2];

pub(super) struct Rotations<'d, 'a> {
    definitions: &'d mut Definitions<'a>,
    pairs: FxHashMap<Angle, Pair>,
    /// The least even `n` for which every constant angle is a multiple of `π/n`.
    steps: u32,
    /// The variable of `2 cos(π/n)` and its field, once they are needed.
    generator: Option<(usize, CosineField)>,
}

impl<'d, 'a> Rotations<'d, 'a> {
    /// A bound on the helpers that the angles of `problem` add. Halving a coefficient meets two numbers for each bit.
    pub(super) fn room(problem: &Lowered) -> usize {
        let pairs = |angle: &Angle| {
            3 + angle.multiples.iter().map(|(_, k)| 4 + 2 * k.unsigned_abs().ilog2() as usize).sum::<usize>()
        };
        1 + 2 * problem.helpers.iter().filter_map(Helper::angle).map(pairs).sum::<usize>()
    }

    /// Defines every cosine and sine. Returns the pair of each unknown that is an angle.
    pub(super) fn define(definitions: &'d mut Definitions<'a>) -> Vec<Option<Pair>> {
        let problem = definitions.problem;
        let angles = || problem.helpers.iter().filter_map(Helper::angle);
        let steps = angles().fold(Integer::from(2), |steps, angle| steps.lcm(angle.half_turns.denom()));
        let steps = steps.to_u32().expect("the reader limits the fractions of π");
        let mut rotations = Self { definitions, pairs: FxHashMap::default(), steps, generator: None };
        for angle in angles() {
            rotations.pair(angle);
        }
        (0..problem.unknown_count).map(|unknown| rotations.pairs.get(&combination(&[(unknown, 1)])).copied()).collect()
    }

    fn pair(&mut self, angle: &Angle) -> Pair {
        if let Some(&known) = self.pairs.get(angle) {
            return known;
        }
        let values = match angle.multiples[..] {
            [] => {
                let quarter_turn = Rational::from((1, 2));
                Some([self.cosine(angle.half_turns.clone()), self.cosine(quarter_turn - &angle.half_turns)])
            }
            _ if !angle.half_turns.is_zero() => {
                Some(self.sum(&combination(&angle.multiples), &Angle { multiples: Vec::new(), ..angle.clone() }))
            }
            [(_, 1)] => None,
            [(unknown, k)] if k < 0 => {
                let [cosine, sine] = self.point(&combination(&[(unknown, -k)]));
                Some([cosine, -sine])
            }
            [(unknown, k)] => Some(self.sum(&combination(&[(unknown, k / 2)]), &combination(&[(unknown, k - k / 2)]))),
            [ref others @ .., last] => Some(self.sum(&combination(others), &combination(&[last]))),
        };
        let pair = [Helper::Cosine(angle.clone()), Helper::Sine(angle.clone())].map(|wanted| {
            let asked = self.definitions.helpers().find(|(helper, _)| **helper == wanted);
            asked.map_or_else(|| self.definitions.fresh_variable(), |(_, variable)| variable)
        });
        let [c, s] = pair.map(|variable| self.definitions.ring.variable(variable));
        let equations = match values {
            Some([cosine, sine]) => vec![c - cosine, s - sine],
            None => vec![&c * &c + &s * &s - self.definitions.ring.one()],
        };
        equations.into_iter().for_each(|equation| self.definitions.require(equation, Relation::Equal));
        self.pairs.insert(angle.clone(), pair);
        pair
    }

    fn point(&mut self, angle: &Angle) -> [Polynomial<Rationals>; 2] {
        self.pair(angle).map(|variable| self.definitions.ring.variable(variable))
    }

    fn sum(&mut self, first: &Angle, second: &Angle) -> [Polynomial<Rationals>; 2] {
        let ([cos_a, sin_a], [cos_b, sin_b]) = (self.point(first), self.point(second));
        [&cos_a * &cos_b - &sin_a * &sin_b, &sin_a * &cos_b + &cos_a * &sin_b]
    }

    /// `cos(half_turns · π)` as a polynomial in the generator.
    fn cosine(&mut self, half_turns: Rational) -> Polynomial<Rationals> {
        let (variable, field) = self.generator.take().unwrap_or_else(|| self.define_generator());
        let value = self.definitions.ring.from_univariate(&field.cosine(&half_turns), variable);
        self.generator = Some((variable, field));
        value
    }

    fn define_generator(&mut self) -> (usize, CosineField) {
        let (field, variable) = (CosineField::new(self.steps), self.definitions.fresh_variable());
        let (ring, bound) = (self.definitions.ring.clone(), field.lower_bound());
        let equation = ring.from_univariate(&field.minimal, variable);
        self.definitions.constants.push((variable, equation.clone()));
        self.definitions.require(equation, Relation::Equal);
        self.definitions.require(ring.variable(variable) - ring.constant(bound), Relation::Greater);
        (variable, field)
    }
}

fn combination(multiples: &[(usize, i32)]) -> Angle {
    Angle { multiples: multiples.to_vec(), half_turns: Rational::new() }
}
