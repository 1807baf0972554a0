//! Follows solutions as coefficients move, from `t = 0` to `t = 1` in doubles, one path in each vector lane.
//!
//! A step predicts the next point from the last two and their tangents, by Hermite's cubic, and corrects it by two steps
//! of Newton's method. How much the second correction shrinks tells whether to accept it, and how long the next may be.
//! Nothing here is proved: a path may jump to another. No lane sees the others, and nothing is fused, so the end of a path
//! is the same on every instruction set and in any company.
//!
//! Reference: Deuflhard, *Newton Methods for Nonlinear Problems* (2004), chapter 5.

mod lanes;

use num_complex::Complex64;

use self::lanes::{LANES, Numbers, Reals, solve};
use crate::simd::{Kernel, Simd};
use crate::{Doubles, InstructionSet, Monomial, Output, Parts, Program, Step};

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

/// What is added to one coefficient, along a loop through zero: `c(t) = (4t (1 - t))^power · (start + t · slope)`.
pub struct CoefficientLoop {
    /// The monomial `m` whose coefficient this moves.
    pub monomial: Monomial,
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

/// `F(x) = (1 - t) F(start) + c(t) m(x)`, with one loop `c` for each equation. A solution thus goes around the loop,
/// and any other start is drawn to a solution.
pub struct Homotopy {
    /// `F` and then the monomials `m`, differentiated.
    program: Program<Doubles>,
    loops: Vec<CoefficientLoop>,
}

impl Homotopy {
    /// `system` has one output and one of the `loops` for each variable.
    pub fn new(system: &Program<Doubles>, loops: Vec<CoefficientLoop>) -> Self {
        let mut program = system.clone();
        for moved in &loops {
            let monomial = program.monomial(&moved.monomial);
            program.push_output(monomial);
        }
        Self { program: program.differentiated(), loops }
    }

    /// The complex multiplications of one step of a path of `system`, about.
    pub fn work(system: &Program<Doubles>) -> u64 {
        let (size, program) = (system.variables(), system.differentiated());
        let Parts { steps, terms, .. } = program.parts();
        2 * (steps.len() + terms.len() / 2 + size * size * size / 3 + 3 * size * size + 16 * size) as u64
    }

    /// Follows the path from each of `starts`.
    pub fn track(&self, starts: &[Vec<Complex64>]) -> Ends {
        InstructionSet::current().run(Tracker::new(self, starts))
    }
}

/// Fills in the `values` that follow the variables. This is [`Step::apply`] in lanes, where constants stay real.
#[inline(always)]
fn run_steps(program: &Parts<'_, f64>, values: &mut [Numbers]) {
    for (step, place) in program.steps.iter().zip(values.len() - program.steps.len()..) {
        values[place] = match *step {
            Step::Mul(a, b) | Step::Power { factors: [a, b], .. } => values[a.place()] * values[b.place()],
            Step::Times(a, factor) => values[a.place()].scaled(Reals::splat(factor.into())),
            Step::Add(a, b) => values[a.place()] + values[b.place()],
            Step::Sub(a, b) => values[a.place()] - values[b.place()],
            Step::Constant(constant) => Numbers::splat(program.constants[constant as usize].into()),
            Step::One => Numbers::splat(1.0.into()),
        };
    }
}

#[inline(always)]
fn output(program: &Parts<'_, f64>, output: &Output, values: &[Numbers]) -> Numbers {
    match output {
        Output::Value(value) => values[value.place()],
        Output::Sum(range) => {
            let mut sum = Numbers::default();
            for &(constant, value) in &program.terms[range.start..range.end] {
                sum = sum + values[value.place()].scaled(Reals::splat(program.constants[constant as usize]));
            }
            sum
        }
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
    homotopy: &'a Homotopy,
    starts: &'a [Vec<Complex64>],
    paths: [Path; LANES],
    coordinates: Vec<Coordinate>,
    /// The values of the program. The point on trial comes first.
    values: Vec<Numbers>,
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
    fn new(homotopy: &'a Homotopy, starts: &'a [Vec<Complex64>]) -> Self {
        let size = homotopy.loops.len();
        Self {
            homotopy,
            starts,
            paths: Default::default(),
            coordinates: vec![Coordinate::default(); size],
            values: vec![Numbers::default(); size + homotopy.program.parts().steps.len()],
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
        for (trial, Coordinate { last, before, .. }) in self.values.iter_mut().zip(&self.coordinates) {
            let turn = last.tangent.scaled(slopes[0]) + before.tangent.scaled(slopes[1]);
            *trial = last.value + (before.value - last.value).scaled(chord) + turn;
        }
    }

    /// One step of Newton's method on the trial point. Returns the square of its length.
    #[inline(always)]
    fn correct(&mut self) -> Reals {
        let (size, paths) = (self.coordinates.len(), &self.paths);
        let (Homotopy { program, loops }, values) = (self.homotopy, &mut self.values[..]);
        let program = program.parts();
        run_steps(&program, values);
        let t = Reals::from_fn(|k| paths[k].time + paths[k].step);
        let (rest, is_running) = (Reals::splat(1.0) - t, Reals::from_fn(|k| paths[k].steps.into()));
        let bump = Reals::splat(4.0) * t * rest;
        let (equations, monomials) = program.outputs.split_at(size * (size + 1));
        let outputs = equations.chunks_exact(size + 1).zip(monomials.chunks_exact(size + 1));
        let rows = self.matrix.chunks_exact_mut(size + 2).zip(outputs);
        for ((row, (equation, monomial)), (Coordinate { offset, .. }, moved)) in
            rows.zip(self.coordinates.iter_mut().zip(loops))
        {
            for (entry, wanted) in row.iter_mut().zip(equation) {
                *entry = output(&program, wanted, values);
            }
            *offset = offset.or(is_running, row[size]);
            let (slope, mut lower) = (Numbers::splat(moved.slope), Reals::splat(1.0));
            for _ in 1..moved.power {
                lower = lower * bump;
            }
            let (line, growth) =
                (Numbers::splat(moved.start) + slope.scaled(t), Reals::splat(4.0 * f64::from(moved.power)));
            let speed = line.scaled(growth * lower * (rest - t)) + slope.scaled(lower * bump);
            let (shift, value) = (line.scaled(lower * bump), output(&program, &monomial[size], values));
            for (entry, derivative) in row.iter_mut().zip(&monomial[..size]) {
                // The other derivatives are zero.
                if let Output::Value(derivative) = derivative {
                    *entry = *entry - shift * values[derivative.place()];
                }
            }
            row[size] = offset.scaled(rest) + shift * value - row[size];
            row[size + 1] = speed * value - *offset;
        }
        solve(&mut self.matrix, size);
        let mut length = Reals::default();
        for (trial, row) in self.values.iter_mut().zip(self.matrix.chunks_exact(size + 2)) {
            *trial = *trial + row[size];
            length = length + row[size].norm_squared();
        }
        length
    }

    /// Accepts or rejects each trial point by the squares of its two `corrections`, and chooses the next step.
    #[inline(always)]
    fn judge(&mut self, [first, second]: [Reals; 2], ends: &mut Ends) {
        let size = self.coordinates.len();
        let (trial, mut norm, mut is_accepted) = (&self.values[..size], Reals::default(), Reals::default());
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
