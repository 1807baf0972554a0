//! The path tracker: follows the solutions of `H(x, t) = 0` from `t = 1` to `t = 0`.
//!
//! | Part | Module |
//! |---|---|
//! | Predict and correct, one path in each lane | `stepper`, `numbers` |
//! | Choose the length of a step, and give a reason for a failure | `control` |
//! | Decide the ends that are singular or infinite | `endgame` |
//! | Evaluate polynomials whose coefficients move | `program` |
//!
//! Nothing here is proved: a path may jump to another, and a very large solution may pass for infinity.

mod control;
mod endgame;
mod numbers;
mod program;
mod stepper;

use std::fmt;
use std::ops::RangeInclusive;

pub use zeroset_impls::paths::{DoubleDoubles, Lanes, MOST_LANES, OneLane};
use zeroset_impls::paths::{LaneTask, in_vectors};
use zeroset_impls::{BigFloats, Complex, Complex64, Rational};

use self::control::Leg;
pub use self::numbers::{ComplexLanes, Number};
pub(crate) use self::program::step_work;
pub use self::program::{LaneProgram, Segment};
use self::stepper::{Stepper, Vectorized};

const DOUBLE: u32 = f64::MANTISSA_DIGITS;

/// As many equations `H(x, t) = 0` as there are unknowns `x`. They are analytic, and need not be polynomials.
pub trait Homotopy: Sync {
    /// The number of unknowns, which is positive.
    fn unknowns(&self) -> usize;

    /// The means to evaluate `H` in this arithmetic.
    fn evaluator<L: Lanes>(&self, lanes: L) -> impl Evaluator<L>;
}

/// Evaluates a [`Homotopy`] on one path in each lane. Its methods get vector instructions if they are
/// `#[inline(always)]`.
pub trait Evaluator<L: Lanes> {
    /// Hears that the path from the start with this number enters `lane`. Each path may have a homotopy of its own.
    fn begin(&mut self, _lane: usize, _path: usize) {}

    /// Sets `t`, which is a double at any precision. It is real except on the circles around a singular end.
    fn set_time(&mut self, t: &Number<L>);

    /// Writes a row of `n + 2` numbers for each equation: its derivatives by the `n` unknowns, its value, and if
    /// `with_slope`, its derivative by `t`.
    fn evaluate(&mut self, x: &[Number<L>], rows: &mut [Number<L>], with_slope: bool);
}

/// How a path ends.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Outcome {
    /// At a point to which Newton's method converges quickly.
    Regular,
    /// At a multiple solution, or on a curve of solutions.
    Singular {
        /// The turns of `t` around zero after which the path closes.
        winding: u32,
    },
    /// It grows like a negative power of `t`.
    Infinite,
    /// It could not be followed.
    Failed(Failure),
}

/// Why a path could not be followed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Failure {
    /// Newton's method does not converge at the start.
    BadStart,
    /// Rounding errors swamp the corrections.
    Precision,
    /// The steps have become too short.
    ShortStep,
    /// The steps allowed are used up.
    ManySteps,
}

impl fmt::Display for Failure {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(match self {
            Self::BadStart => "the start is no simple solution",
            Self::Precision => "the precision is too low",
            Self::ShortStep => "the steps became too short",
            Self::ManySteps => "the steps were too many",
        })
    }
}

/// Where a path has led.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct PathEnd {
    /// How it ends.
    pub outcome: Outcome,
    /// The end, or else the last point that was reached.
    pub point: Vec<Complex64>,
    /// A regular end with all its digits, if it has more than doubles hold.
    pub precise_point: Option<Vec<Complex<Rational>>>,
    /// The time of the point.
    pub time: f64,
    /// The steps that were tried.
    pub steps: u32,
    /// The bits of the last arithmetic that was used.
    pub precision: u32,
}

/// Follows paths with adaptive steps and precision, on the calling thread. The end of a path depends neither on the
/// processor nor on the other paths.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Tracker {
    care: u32,
    endgames: bool,
    precisions: RangeInclusive<u32>,
    max_steps: u32,
}

impl Default for Tracker {
    fn default() -> Self {
        Self { care: 0, endgames: true, precisions: DOUBLE..=256, max_steps: 2000 }
    }
}

impl Tracker {
    /// The tracker with shorter steps, which jump to another path less often. Each degree of `care` above the default of
    /// zero takes about half as many steps again.
    pub(crate) fn with_care(self, care: u32) -> Self {
        Self { care, ..self }
    }

    /// Whether to look for singular and infinite ends. Without that, such paths fail.
    pub fn with_endgames(self, endgames: bool) -> Self {
        Self { endgames, ..self }
    }

    /// The bits with which a path starts, and the most with which it goes on where it has failed. Up to 53 they are
    /// doubles, up to 106 double-doubles, and beyond that [`BigFloats`]. The default is `53..=256`.
    pub(crate) fn with_precisions(self, bits: RangeInclusive<u32>) -> Self {
        Self { precisions: (*bits.start()).max(DOUBLE)..=*bits.end(), ..self }
    }

    /// The most steps of a path at one precision. The default is 2,000.
    pub fn with_max_steps(self, max_steps: u32) -> Self {
        Self { max_steps, ..self }
    }

    /// Follows the path from each of `starts`, which are solutions at `t = 1`, or nearly.
    /// Panics unless each has one coordinate for each unknown.
    pub fn track(&self, homotopy: &impl Homotopy, starts: &[Vec<Complex64>]) -> Vec<PathEnd> {
        self.adapt(starts, &|legs, bits| match BigFloats::new(bits) {
            Ok(floats) if bits > 2 * DOUBLE => Task { tracker: self, homotopy, legs }.run(OneLane(floats)),
            _ if bits > DOUBLE => Task { tracker: self, homotopy, legs }.run(DoubleDoubles::default()),
            _ => in_vectors(Task { tracker: self, homotopy, legs }),
        })
    }

    /// As [`track`](Self::track), in this arithmetic alone.
    pub fn track_in(&self, lanes: impl Lanes, homotopy: &impl Homotopy, starts: &[Vec<Complex64>]) -> Vec<PathEnd> {
        let tracker = &Self { precisions: lanes.precision()..=lanes.precision(), ..self.clone() };
        Task { tracker, homotopy, legs: &whole_paths(starts) }.run(lanes)
    }

    /// Lets each path that fails go on from there with twice the bits.
    fn adapt(&self, starts: &[Vec<Complex64>], follow: &dyn Fn(&[Leg], u32) -> Vec<PathEnd>) -> Vec<PathEnd> {
        let mut bits = *self.precisions.start();
        let mut ends = follow(&whole_paths(starts), bits);
        while bits < *self.precisions.end() {
            bits =
                if bits < 2 * DOUBLE { 2 * DOUBLE } else { (2 * bits).next_power_of_two().min(*self.precisions.end()) };
            let is_open =
                |end: &PathEnd| matches!(end.outcome, Outcome::Failed(failure) if failure != Failure::ManySteps);
            let rest = |(path, end): (usize, &PathEnd)| {
                is_open(end).then(|| Leg { path, from: end.time.into(), to: Complex64::ZERO, point: end.point.clone() })
            };
            let legs: Vec<_> = ends.iter().enumerate().filter_map(rest).collect();
            if legs.is_empty() {
                break;
            }
            for (leg, mut end) in legs.iter().zip(follow(&legs, bits)) {
                let before = &mut ends[leg.path];
                // The reason is that for which the path had stopped, if it could not be taken up again.
                if end.outcome == Outcome::Failed(Failure::BadStart) {
                    end.outcome = before.outcome;
                }
                *before = PathEnd { steps: before.steps + end.steps, ..end };
            }
        }
        ends
    }
}

fn whole_paths(starts: &[Vec<Complex64>]) -> Vec<Leg> {
    let leg =
        |(path, start): (usize, &Vec<_>)| Leg { path, from: Complex64::ONE, to: Complex64::ZERO, point: start.clone() };
    starts.iter().enumerate().map(leg).collect()
}

struct Task<'a, H> {
    tracker: &'a Tracker,
    homotopy: &'a H,
    legs: &'a [Leg],
}

impl<H: Homotopy> LaneTask for Task<'_, H> {
    type Output = Vec<PathEnd>;

    fn run<L: Lanes>(self, lanes: L) -> Vec<PathEnd> {
        let Self { tracker, homotopy, legs } = self;
        assert!(legs.iter().all(|leg| leg.point.len() == homotopy.unknowns()), "one coordinate for each unknown");
        let mut evaluator = Vectorized(lanes.clone(), homotopy.evaluator(lanes.clone()));
        let mut stepper = Stepper::new(lanes, &mut evaluator, homotopy.unknowns(), tracker);
        let ends = stepper.follow(legs);
        endgame::conclude(legs, ends, &mut |legs| stepper.follow(legs))
    }
}
