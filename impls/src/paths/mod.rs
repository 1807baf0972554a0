//! Follows solutions as coefficients move, from `t = 0` to `t = 1` in doubles, one path in each vector lane.
//!
//! A step predicts the next point from the last two and their tangents, by Hermite's cubic, and corrects it by two steps
//! of Newton's method. How much the second correction shrinks tells whether to accept it, and how long the next may be.
//! Nothing here is proved: a path may jump to another. No lane sees the others, and nothing is fused, so the end of a path
//! is the same on every instruction set and in any company.
//!
//! Reference: Deuflhard, *Newton Methods for Nonlinear Problems* (2004), chapter 5.

mod lanes;
mod program;

use num_complex::Complex64;

use self::lanes::{LANES, Numbers, Reals, solve};
pub use self::program::{Program, Term};
use crate::InstructionSet;
use crate::simd::{Kernel, Simd};

/// The length of a first step, which has only a tangent to go by.
const FIRST_STEP: f64 = 1.0 / 256.0;

/// The ratio of the two corrections at which steps aim, and the greatest that is accepted.
const AIMED_RATIO: f64 = 0.03;
const ACCEPTED_RATIO: f64 = 0.25;

/// A correction below this share of the point is rounding, or will leave nothing else.
const CONVERGED: f64 = 1e-9;

/// A path that takes more steps, or needs a shorter one, runs to infinity or to a singular point as a rule.
const MAX_STEPS: u32 = 400;
const LEAST_STEP: f64 = 1e-14;

/// One coordinate of a closed curve through zero: `c(t) = (4t (1 - t))^power · (start + t · slope)`.
#[derive(Clone, Copy)]
pub struct Petal {
    /// The monomial `m` whose coefficient this moves: the constant, or one of the equation's own.
    pub monomial: u32,
    /// Positive.
    pub power: u32,
    /// The factor at `t = 0`.
    pub start: Complex64,
    /// Its derivative.
    pub slope: Complex64,
}

/// Where some paths have led.
pub struct Ends {
    /// For each start, the solution of `F(x) = 0` at the end of its path, if that was reached.
    pub points: Vec<Option<Vec<Complex64>>>,
    /// The steps of all paths together.
    pub steps: u64,
}

impl Program {
    /// Follows `F(x) = (1 - t) F(start) + c(t) m(x)` from each of `starts`, with one petal for each equation. A solution
    /// thus goes around the loop, and any other point is drawn to a solution.
    pub fn track(&self, around: &[Petal], starts: &[Vec<Complex64>]) -> Ends {
        InstructionSet::current().run(Tracker::new(self, around, starts))
    }
}

/// A point of a path.
#[derive(Clone, Copy, Default)]
struct Knot {
    value: Numbers,
    tangent: Numbers,
}

/// What the paths hold for one variable, and for the equation of the same number.
#[derive(Clone, Copy, Default)]
struct Coordinate {
    last: Knot,
    before: Knot,
    /// `F(start)`.
    offset: Numbers,
}

#[derive(Clone, Copy, Default)]
struct Path {
    /// Its place among the starts; `None` in an idle lane.
    number: Option<usize>,
    time: f64,
    /// The lengths of the next step and of the last one that was accepted.
    step: f64,
    last_step: f64,
    steps: u32,
}

struct Tracker<'a> {
    program: &'a Program,
    around: &'a [Petal],
    starts: &'a [Vec<Complex64>],
    paths: [Path; LANES],
    coordinates: Vec<Coordinate>,
    /// The point on trial comes first, after the constant 1.
    monomials: Vec<Numbers>,
    /// The Jacobian matrix, beside the right-hand sides of the correction and of the tangent.
    matrix: Vec<Numbers>,
}

impl Kernel for Tracker<'_> {
    type Output = Ends;

    #[inline(always)]
    fn run<S: Simd>(mut self, _: S) -> Ends {
        let (mut ends, mut waiting) = (Ends { points: vec![None; self.starts.len()], steps: 0 }, 0..self.starts.len());
        loop {
            for lane in 0..LANES {
                if self.paths[lane].number.is_none()
                    && let Some(number) = waiting.next()
                {
                    self.begin(lane, number);
                }
            }
            if self.paths.iter().all(|path| path.number.is_none()) {
                return ends;
            }
            self.predict();
            let mut corrections = [Reals::default(); 2];
            for correction in &mut corrections {
                *correction = self.correct();
            }
            self.judge(corrections, &mut ends);
        }
    }
}

impl<'a> Tracker<'a> {
    fn new(program: &'a Program, around: &'a [Petal], starts: &'a [Vec<Complex64>]) -> Self {
        let size = program.size();
        Self {
            program,
            around,
            starts,
            paths: Default::default(),
            coordinates: vec![Coordinate::default(); size],
            monomials: vec![Numbers::splat(1.0.into()); 1 + size + program.products.len()],
            matrix: vec![Numbers::default(); size * (size + 2)],
        }
    }

    /// The first step has length zero, and only finds the offset and the tangent.
    fn begin(&mut self, lane: usize, number: usize) {
        self.paths[lane] = Path { number: Some(number), ..Path::default() };
        for (coordinate, &start) in self.coordinates.iter_mut().zip(&self.starts[number]) {
            for knot in [&mut coordinate.last, &mut coordinate.before] {
                knot.value.set(lane, start);
                knot.tangent.set(lane, 0.0.into());
            }
        }
    }

    #[inline(always)]
    fn predict(&mut self) {
        // With s the ratio of the two steps, these are the weights of the chord and of the two tangents.
        let paths = &self.paths;
        let (step, last_step) = (Reals::from_fn(|k| paths[k].step), Reals::from_fn(|k| paths[k].last_step));
        let s = last_step.select(Reals::from_fn(|k| step.0[k] / last_step.0[k]), Reals::default());
        let (square, cube) = (s * s, s * s * s);
        let chord = Reals::splat(3.0) * square + cube + cube;
        let slopes = [step + last_step * (square + square + cube), last_step * (square + cube)];
        for (trial, Coordinate { last, before, .. }) in self.monomials[1..].iter_mut().zip(&self.coordinates) {
            let turn = last.tangent.scaled(slopes[0]) + before.tangent.scaled(slopes[1]);
            *trial = last.value + (before.value - last.value).scaled(chord) + turn;
        }
    }

    /// One step of Newton's method on the trial point. Returns the square of its length.
    #[inline(always)]
    fn correct(&mut self) -> Reals {
        let (size, paths) = (self.coordinates.len(), &self.paths);
        for (&[a, b], place) in self.program.products.iter().zip(1 + size..) {
            self.monomials[place] = self.monomials[a as usize] * self.monomials[b as usize];
        }
        let t = Reals::from_fn(|k| paths[k].time + paths[k].step);
        let (rest, is_running) = (Reals::splat(1.0) - t, Reals::from_fn(|k| paths[k].steps.into()));
        let bump = Reals::splat(4.0) * t * rest;
        let rows = self.matrix.chunks_exact_mut(size + 2).zip(&self.program.rows);
        for ((row, sums), (Coordinate { offset, .. }, petal)) in rows.zip(self.coordinates.iter_mut().zip(self.around))
        {
            for (entry, terms) in row.iter_mut().zip(sums) {
                let mut sum = Numbers::default();
                for &(monomial, coefficient) in terms {
                    sum = sum + self.monomials[monomial as usize].scaled(Reals::splat(coefficient));
                }
                *entry = sum;
            }
            *offset = offset.or(is_running, row[size]);
            let (slope, mut lower) = (Numbers::splat(petal.slope), Reals::splat(1.0));
            for _ in 1..petal.power {
                lower = lower * bump;
            }
            let (line, growth) =
                (Numbers::splat(petal.start) + slope.scaled(t), Reals::splat(4.0 * f64::from(petal.power)));
            let speed = line.scaled(growth * lower * (rest - t)) + slope.scaled(lower * bump);
            let (shift, moved) = (line.scaled(lower * bump), self.monomials[petal.monomial as usize]);
            for &(variable, (monomial, exponent)) in &self.program.gradients[petal.monomial as usize] {
                row[variable] =
                    row[variable] - shift * self.monomials[monomial as usize].scaled(Reals::splat(exponent));
            }
            row[size] = offset.scaled(rest) + shift * moved - row[size];
            row[size + 1] = speed * moved - *offset;
        }
        solve(&mut self.matrix, size);
        let mut length = Reals::default();
        for (trial, row) in self.monomials[1..].iter_mut().zip(self.matrix.chunks_exact(size + 2)) {
            *trial = *trial + row[size];
            length = length + row[size].norm_squared();
        }
        length
    }

    /// Accepts or rejects each trial point by the squares of its two `corrections`, and chooses the next step.
    #[inline(always)]
    fn judge(&mut self, [first, second]: [Reals; 2], ends: &mut Ends) {
        let size = self.coordinates.len();
        let (trial, mut norm, mut is_accepted) = (&self.monomials[1..=size], Reals::default(), Reals::default());
        for value in trial {
            norm = norm + value.norm_squared();
        }
        for (lane, path) in self.paths.iter_mut().enumerate() {
            let Some(number) = path.number else { continue };
            let is_converged = second.0[lane] <= CONVERGED * CONVERGED * (1e-20 + norm.0[lane]);
            let ratio = if is_converged { 0.0 } else { (second.0[lane] / first.0[lane]).sqrt() };
            let is_good = ratio <= ACCEPTED_RATIO;
            is_accepted.0[lane] = f64::from(u8::from(is_good));
            path.advance(is_good, ratio);
            if path.time == 1.0 && is_converged {
                ends.points[number] = Some(trial.iter().map(|value| value.get(lane)).collect());
            }
            let is_stuck = path.step < LEAST_STEP && !(is_good && path.time == 1.0);
            if ends.points[number].is_some() || is_stuck || path.steps > MAX_STEPS {
                (ends.steps, path.number) = (ends.steps + u64::from(path.steps), None);
            }
        }
        let rows = self.matrix.chunks_exact(size + 2);
        for ((Coordinate { last, before, .. }, value), row) in self.coordinates.iter_mut().zip(trial).zip(rows) {
            before.value = last.value.or(is_accepted, before.value);
            before.tangent = last.tangent.or(is_accepted, before.tangent);
            last.value = value.or(is_accepted, last.value);
            last.tangent = row[size + 1].or(is_accepted, last.tangent);
        }
    }
}

impl Path {
    /// The `ratio` of the corrections grows as the error of the cubic: as the fourth power of the step.
    #[inline(always)]
    fn advance(&mut self, is_accepted: bool, ratio: f64) {
        self.steps += 1;
        let factor = (AIMED_RATIO / ratio).sqrt().sqrt();
        if is_accepted {
            let next = if self.steps == 1 { FIRST_STEP } else { self.step * factor.min(2.0) };
            self.time = if self.step >= 1.0 - self.time { 1.0 } else { self.time + self.step };
            (self.last_step, self.step) = (self.step, next.min(1.0 - self.time));
        } else {
            self.step *= if factor.is_nan() { 0.25 } else { factor.clamp(0.25, 0.5) };
        }
    }
}
