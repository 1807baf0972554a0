//! Steps along several paths at once, one in each lane.
//!
//! A step predicts the next point from the last two and their tangents, by a rational function, and corrects it by two steps
//! of Newton's method. How much the second correction shrinks tells whether to accept it. Each coordinate is measured
//! against its own size.
//!
//! The corrector is not that of `numeric::newton`, which iterates on one point until it converges. Here all lanes take the
//! same two steps together, and the linear system is solved in the lanes too.

use zeroset_impls::paths::{Lanes, MOST_LANES};
use zeroset_impls::{Complex, Complex64};

use super::control::{Course, Leg, Tolerances, Trial};
use super::endgame::{Approach, Arrivals};
use super::{ComplexLanes, Evaluator, Failure, Number, Outcome, PathEnd, Tracker};

/// The square of a coordinate counts as at least this share of that of the point, and at least `LEAST_SQUARE`. So it
/// can pass through zero, and the point can reach the origin.
const LEAST_SHARE: f64 = 1e-6;
const LEAST_SQUARE: f64 = 1e-20;

/// An [`Evaluator`] whose calls have the vector instructions of their lanes.
pub(super) struct Vectorized<L, E>(pub L, pub E);

impl<L: Lanes, E: Evaluator<L>> Evaluator<L> for Vectorized<L, E> {
    fn begin(&mut self, lane: usize, path: usize) {
        self.0.run(
            #[inline(always)]
            || self.1.begin(lane, path),
        );
    }

    fn set_time(&mut self, t: &Number<L>) {
        self.0.run(
            #[inline(always)]
            || self.1.set_time(t),
        );
    }

    fn evaluate(&mut self, x: &[Number<L>], rows: &mut [Number<L>], with_slope: bool) {
        self.0.run(
            #[inline(always)]
            || self.1.evaluate(x, rows, with_slope),
        );
    }
}

/// One coordinate of a point of a path, and its derivative along the leg.
#[derive(Clone)]
struct Knot<N> {
    value: N,
    tangent: N,
}

/// The path in one lane.
struct Running {
    /// The place of its leg.
    place: usize,
    course: Course,
    approach: Approach,
}

pub(super) struct Stepper<'a, L: Lanes> {
    numbers: ComplexLanes<L>,
    evaluator: &'a mut dyn Evaluator<L>,
    tracker: &'a Tracker,
    /// The last two points that were accepted, and the one on trial.
    last: Vec<Knot<Number<L>>>,
    before: Vec<Knot<Number<L>>>,
    trial: Vec<Number<L>>,
    /// The squares of the sizes against which the coordinates are measured, and their inverses.
    scales: Vec<L::Real>,
    weights: Vec<L::Real>,
    /// The Jacobian matrix, beside the right-hand sides of the correction and of the tangent.
    matrix: Vec<Number<L>>,
    /// The squares of the sizes of its rows, and a copy that follows the pivots.
    row_sizes: [Vec<L::Real>; 2],
}

/// The state of all lanes that a step needs.
#[derive(Default)]
struct Schedule {
    step: [f64; MOST_LANES],
    last_step: [f64; MOST_LANES],
    /// The ratio of the step to the last one.
    growth: [f64; MOST_LANES],
    time: [[f64; MOST_LANES]; 2],
    /// `to - from`.
    direction: [[f64; MOST_LANES]; 2],
}

impl<'a, L: Lanes> Stepper<'a, L> {
    pub fn new(lanes: L, evaluator: &'a mut dyn Evaluator<L>, size: usize, tracker: &'a Tracker) -> Self {
        let (reals, numbers) = (vec![lanes.splat(1.0); size], ComplexLanes(lanes));
        let knots = vec![Knot { value: numbers.splat(Complex64::ONE), tangent: numbers.zero() }; size];
        Self {
            evaluator,
            tracker,
            last: knots.clone(),
            before: knots,
            trial: vec![numbers.zero(); size],
            scales: reals.clone(),
            weights: reals.clone(),
            matrix: vec![numbers.zero(); size * (size + 2)],
            row_sizes: [reals.clone(), reals],
            numbers,
        }
    }

    /// The end of each of `legs`, and what was seen on the way if it leads to `t = 0`.
    pub fn follow(&mut self, legs: &[Leg]) -> Arrivals {
        let tolerances = Tolerances::new(self.tracker, self.numbers.0.precision());
        let mut ends: Vec<_> = legs.iter().map(|_| None).collect();
        let (mut lanes, mut waiting): (Vec<Option<Running>>, _) =
            ((0..L::COUNT).map(|_| None).collect(), 0..legs.len());
        let mut schedule = Schedule::default();
        loop {
            for (lane, slot) in lanes.iter_mut().enumerate() {
                if slot.is_none() {
                    *slot = waiting.next().map(|place| self.begin(lane, place, &legs[place]));
                }
                let Some(Running { place, course, .. }) = slot else { continue };
                let Leg { from, to, .. } = legs[*place];
                let time = to + (from - to) * (course.rest - course.step);
                (schedule.step[lane], schedule.last_step[lane]) = (course.step, course.last_step);
                schedule.growth[lane] = if course.last_step > 0.0 { course.step / course.last_step } else { 0.0 };
                (schedule.time[0][lane], schedule.time[1][lane]) = (time.re, time.im);
                (schedule.direction[0][lane], schedule.direction[1][lane]) = (to.re - from.re, to.im - from.im);
            }
            if lanes.iter().all(Option::is_none) {
                return ends.into_iter().flatten().collect();
            }
            let [first, second, tangent] = self.try_step(&schedule);
            let (mut accepted, mut outcomes) = (0, [None; MOST_LANES]);
            for (lane, running) in lanes.iter_mut().enumerate() {
                let Some(Running { course, .. }) = running else { continue };
                let [first_correction, second_correction, tangent] =
                    [first[lane], second[lane], tangent[lane]].map(f64::sqrt);
                let verdict = course.judge(&Trial { first_correction, second_correction, tangent }, &tolerances);
                (accepted, outcomes[lane]) = (accepted | u8::from(verdict.0) << lane, verdict.1);
            }
            self.accept(accepted);
            for (lane, slot) in lanes.iter_mut().enumerate() {
                let Some(running) = slot else { continue };
                let leg = &legs[running.place];
                let outcome = outcomes[lane].or_else(|| self.watch(lane, running, leg));
                if let Some((outcome, running)) = outcome.and_then(|outcome| Some((outcome, slot.take()?))) {
                    ends[running.place] = Some((self.end(lane, outcome, &running.course, leg), running.approach));
                }
            }
        }
    }

    fn begin(&mut self, lane: usize, place: usize, leg: &Leg) -> Running {
        let Self { numbers: c, last, before, .. } = self;
        c.0.run(
            #[inline(always)]
            || {
                for (k, &start) in leg.point.iter().enumerate() {
                    c.set(&mut last[k].value, lane, start);
                    c.set(&mut before[k].value, lane, start);
                    c.set(&mut last[k].tangent, lane, Complex64::ZERO);
                    c.set(&mut before[k].tangent, lane, Complex64::ZERO);
                }
            },
        );
        self.evaluator.begin(lane, leg.path);
        Running { place, course: Course::new(), approach: Approach::new(self.tracker, leg) }
    }

    /// Shows the path to the endgame now and then, which may end it.
    #[inline]
    fn watch(&self, lane: usize, Running { course, approach, .. }: &mut Running, leg: &Leg) -> Option<Outcome> {
        let time = leg.from.re * course.rest;
        if !approach.is_due(time) || course.last_step == 0.0 {
            return None;
        }
        let get = |z| self.numbers.get(z, lane);
        let valuations = self.last.iter().map(|knot| -course.rest * (get(&knot.tangent) / get(&knot.value)).re);
        approach.observe(time, self.last.iter().map(|knot| get(&knot.value)).collect(), valuations.collect())
    }

    fn end(&self, lane: usize, outcome: Outcome, course: &Course, leg: &Leg) -> PathEnd {
        let (c, precision) = (&self.numbers, self.numbers.0.precision());
        let exact = |Knot { value, .. }: &Knot<Number<L>>| {
            Some(Complex::new(c.0.to_rational(&value.re, lane)?, c.0.to_rational(&value.im, lane)?))
        };
        let is_precise = precision > f64::MANTISSA_DIGITS && outcome == Outcome::Regular;
        let has_moved = outcome != Outcome::Failed(Failure::BadStart);
        PathEnd {
            outcome,
            point: if has_moved {
                self.last.iter().map(|knot| c.get(&knot.value, lane)).collect()
            } else {
                leg.point.clone()
            },
            precise_point: is_precise.then(|| self.last.iter().map(exact).collect()).flatten(),
            time: (leg.to + (leg.from - leg.to) * course.rest).re,
            steps: course.steps,
            precision,
        }
    }

    /// Predicts and corrects. Returns the squares of the sizes of the two corrections and of the tangent.
    fn try_step(&mut self, schedule: &Schedule) -> [[f64; MOST_LANES]; 3] {
        let c = self.numbers.clone();
        c.0.run(
            #[inline(always)]
            || {
                let (l, size) = (&c.0, self.trial.len());
                let mut squares = [[0.0; MOST_LANES]; 3];
                self.measure_point(&c);
                self.predict(&c, schedule);
                self.evaluator.set_time(&Complex::new(l.load(&schedule.time[0]), l.load(&schedule.time[1])));
                for (round, result) in squares[..2].iter_mut().enumerate() {
                    self.evaluator.evaluate(&self.trial, &mut self.matrix, round == 1);
                    if round == 0 {
                        self.measure_rows(&c);
                    }
                    let [sizes, pivoted] = &mut self.row_sizes;
                    pivoted.clone_from_slice(sizes);
                    c.solve(&mut self.matrix, size + 2, size + 1 + round, pivoted);
                    let mut square = l.splat(0.0);
                    for k in 0..size {
                        let correction = &self.matrix[k * (size + 2) + size];
                        self.trial[k] = c.sub(&self.trial[k], correction);
                        square = l.mul_add(&c.norm_squared(correction), &self.weights[k], &square);
                    }
                    *result = l.store(&square);
                }
                let direction = Complex::new(l.load(&schedule.direction[0]), l.load(&schedule.direction[1]));
                let (backward, mut square) = (c.sub(&c.zero(), &direction), l.splat(0.0));
                for k in 0..size {
                    let tangent = &mut self.matrix[k * (size + 2) + size + 1];
                    *tangent = c.mul(tangent, &backward);
                    square = l.mul_add(&c.norm_squared(tangent), &self.weights[k], &square);
                }
                squares[2] = l.store(&square);
                squares
            },
        )
    }

    /// Extrapolates through the last two points and their tangents, by a cubic over a linear denominator that all
    /// coordinates share. Its pole mimics the nearest singularity of the path.
    #[inline(always)]
    fn predict(&mut self, c: &ComplexLanes<L>, schedule: &Schedule) {
        let (l, size) = (&c.0, self.trial.len());
        let (step, last_step, growth) = (l.load(&schedule.step), l.load(&schedule.last_step), l.load(&schedule.growth));
        // In units of the last step, the path leaves its tangent by `s² (bend + (1 + s) twist / (1 - (1 + s) pole))`.
        let (mut overlap, mut square) = (c.zero(), l.splat(LEAST_SQUARE));
        for k in 0..size {
            let (last, before) = (&self.last[k], &self.before[k]);
            let bend = c.scale_add(&last.tangent, &last_step, &c.sub(&before.value, &last.value));
            let twist = c.scale_add(&c.sub(&before.tangent, &last.tangent), &last_step, &c.add(&bend, &bend));
            let weighted = c.scale(&bend, &self.weights[k]);
            square = l.mul_add(&weighted.re, &bend.re, &l.mul_add(&weighted.im, &bend.im, &square));
            overlap = c.mul_add(&twist, &c.conjugate(&weighted), &overlap);
            (self.trial[k], self.matrix[k]) = (bend, twist);
        }
        let beyond = l.add(&growth, &l.splat(1.0));
        let denominator = c.sub(&c.splat(Complex64::ONE), &c.scale(&overlap, &l.div(&beyond, &square)));
        let (factor, reach) = (c.scale(&c.inverse(&denominator), &beyond), l.mul(&growth, &growth));
        for k in 0..size {
            let along = c.scale_add(&self.last[k].tangent, &step, &self.last[k].value);
            self.trial[k] = c.scale_add(&c.mul_add(&self.matrix[k], &factor, &self.trial[k]), &reach, &along);
        }
    }

    /// Finds the scales of the coordinates.
    #[inline(always)]
    fn measure_point(&mut self, c: &ComplexLanes<L>) {
        let (l, size) = (&c.0, self.trial.len());
        let mut floor = l.splat(LEAST_SQUARE);
        for k in 0..size {
            self.scales[k] = c.norm_squared(&self.last[k].value);
            floor = l.mul_add(&self.scales[k], &l.splat(LEAST_SHARE), &floor);
        }
        for k in 0..size {
            self.scales[k] = l.add(&self.scales[k], &floor);
            self.weights[k] = l.div(&l.splat(1.0), &self.scales[k]);
        }
    }

    /// Finds the sizes of the rows, in the scales of the coordinates.
    #[inline(always)]
    fn measure_rows(&mut self, c: &ComplexLanes<L>) {
        let (l, size) = (&c.0, self.trial.len());
        for k in 0..size {
            let (row, mut square) = (&self.matrix[k * (size + 2)..][..size], l.splat(0.0));
            for (entry, scale) in row.iter().zip(&self.scales) {
                square = l.mul_add(&c.norm_squared(entry), scale, &square);
            }
            self.row_sizes[0][k] = square;
        }
    }

    /// Makes the point on trial the last one, in the lanes of `mask`.
    fn accept(&mut self, mask: u8) {
        let Self { numbers: c, last, before, trial, matrix, .. } = self;
        c.0.run(
            #[inline(always)]
            || {
                let width = trial.len() + 2;
                for k in 0..trial.len() {
                    let (last, before) = (&mut last[k], &mut before[k]);
                    before.value = c.select(mask, &last.value, &before.value);
                    before.tangent = c.select(mask, &last.tangent, &before.tangent);
                    last.value = c.select(mask, &trial[k], &last.value);
                    last.tangent = c.select(mask, &matrix[(k + 1) * width - 1], &last.tangent);
                }
            },
        );
    }
}
