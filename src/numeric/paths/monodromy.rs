//! Solutions from other solutions: as the coefficients go around a loop, they trade places.
//!
//! Each round takes a new random loop, and sends every known solution around it. A loop permutes the solutions, so one
//! stays missing only if that which leads to it is missing too. Once most are known, the rest thus come in a round or two.
//! Solutions that are far larger than the others seldom move, and the later loops are made for them.
//!
//! Reference: Duff, Hill, Jensen, Lee, Leykin and Sommars, *Solving polynomial systems via homotopy continuation and
//! monodromy* (2019).

use rand::seq::IndexedRandom;
use zeroset_impls::{Complex64, Doubles, Monomial, RealFloats, parallel};
use zeroset_traits::{Context, Result};

use super::ends::{exact, to_bytes, to_words};
use super::known::random_unit as unit;
use super::loops::{CoefficientLoop, LoopFamily, LoopHomotopy};
use super::search::{BOX_STEPS, JOB_PATHS, Search};
use crate::algebra::modular::Jobs;
use crate::data::random::Generator;
use crate::numeric::proof::SimpleSolution;
use crate::numeric::tracker::{Outcome, Tracker};

/// The steps for each solution that a search takes as a rule. It is not begun with less work than that.
const USUAL_STEPS: u64 = 150;

/// A path that takes more steps runs to infinity or to a singular point as a rule.
const MAX_STEPS: u32 = 400;

/// A search ends after so many rounds, or after so many in a row that have found nothing.
const MAX_ROUNDS: usize = 128;
const MAX_IDLE_ROUNDS: usize = 14;

/// While fewer solutions than this are known, so many random points join each round.
const SEEDS: usize = 32;

/// If they lead nowhere, the next ones are larger or smaller by this factor, in turn and ever more so.
const SEED_SCALE: f64 = 4.0;

/// The fewest paths between two looks at the count.
const WAVE: usize = 64;

/// A round has at most so many waves, so that many threads have work in each.
const WAVES: usize = 8;

/// A loop moves a constant term by about this many times the size of its equation's terms at a solution.
const CONSTANT_REACH: f64 = 2.0;

/// A coordinate counts as at least this share of the largest.
const LEAST_SHARE: f64 = 0.1;

/// A solution below this size is taken to be the origin.
const ORIGIN: f64 = 1e-9;

/// When a search by monodromy has done enough.
#[derive(Clone, Copy)]
pub(crate) enum Goal {
    /// So many solutions are known.
    Count(u64),
    /// So many rounds in a row have found nothing.
    Idle(usize),
}

impl Search {
    /// The counted work that a search for `count` solutions takes as a rule.
    pub fn loop_work(&self, count: u64) -> u64 {
        (count / self.target.solutions_per_path()).saturating_mul(USUAL_STEPS * self.target.step_work)
    }

    /// Goes around loops until the `goal` is reached, or no more solutions come, or the `allowance` of work is spent.
    /// Returns whether it has ended because no more came.
    pub fn go_around(&mut self, goal: Goal, allowance: u64, context: &Context) -> Result<bool> {
        let (count, patience) = match goal {
            Goal::Count(count) => (Some(count), MAX_IDLE_ROUNDS),
            Goal::Idle(rounds) => (None, rounds),
        };
        let Self { target, known, random, .. } = self;
        let (goal, before_all) = (count.map_or(usize::MAX, |count| count as usize), known.all.len());
        let rounded = |(m, z): &(Monomial, zeroset_impls::Complex<_>)| {
            (m.clone(), Complex64::new(Doubles.nearest(&z.re), Doubles.nearest(&z.im)))
        };
        let equations: Vec<Vec<_>> = target.terms.iter().map(|terms| terms.iter().map(rounded).collect()).collect();
        let (family, size) = (LoopFamily::new(&equations), equations.len());
        let work = |job: &[u8]| context.charge(0).map(|()| follow_job(&family, size, job));
        let jobs = Jobs::open(context.service(), &|| format!("loops\n{}", target.definition()), &work, context)?;
        let mut loops = Loops { equations: &equations, random, late_rounds: 0 };
        let (mut spent, mut idle) = (0, 0);
        'rounds: for _ in 0..MAX_ROUNDS {
            // The latest solutions are the likeliest to have missing ones nearby.
            let mut starts: Vec<_> = known.all.iter().rev().filter_map(|it| target.without_unit(it.center())).collect();
            let (before, sizes) = (known.all.len(), loops.sizes(&starts, idle));
            let next = loops.next(
                &sizes,
                if count.is_some() { goal.saturating_sub(before) < goal / 4 } else { idle > 0 && before > 0 },
            );
            let head = next
                .iter()
                .flat_map(|it| [it.term as f64, it.power.into(), it.start.re, it.start.im, it.slope.re, it.slope.im]);
            for _ in 0..if before < SEEDS { SEEDS } else { 0 } {
                starts.push(sizes.iter().map(|size| size * unit(loops.random)).collect());
            }
            for wave in starts.chunks(WAVE.max(starts.len().div_ceil(WAVES))) {
                if known.all.len() >= goal || spent > allowance {
                    break 'rounds;
                }
                context.report("solutions", known.all.len() as u64, count)?;
                let job = |starts: &[Vec<Complex64>]| {
                    to_bytes(head.clone().chain(starts.iter().flatten().flat_map(|z| [z.re, z.im])))
                };
                let (mut steps, mut ends) = (0, Vec::new());
                for result in jobs.run(&wave.chunks(JOB_PATHS).map(job).collect::<Vec<_>>(), None)? {
                    let words = to_words(&result);
                    let Some((taken, rest)) = words.split_first() else { continue };
                    steps += *taken as u64;
                    ends.extend(points(rest, size).map(|end| target.with_unit(end, Complex64::I)));
                }
                ends.retain(|end| !known.has_near(end));
                for (end, ball) in ends.iter().zip(parallel::map(&ends, |end| target.square.ball(end))) {
                    let is_dear =
                        ball.is_none() && spent + steps * target.step_work <= allowance && !known.has_near(end);
                    steps += if is_dear { BOX_STEPS } else { 0 };
                    let boxed = || is_dear.then(|| target.square.boxed(&exact(end), 128)).flatten();
                    if let Some(solution) = ball.map(SimpleSolution::Ball).or_else(boxed) {
                        known.add(solution);
                    }
                }
                context.charge(steps * target.step_work)?;
                spent += steps * target.step_work;
            }
            idle = if known.all.len() == before { idle + 1 } else { 0 };
            if idle == patience {
                break;
            }
        }
        context.explain(|| format!("monodromy: {} further solutions are proved", known.all.len() - before_all));
        Ok(idle == patience)
    }
}

fn points(words: &[f64], size: usize) -> impl Iterator<Item = Vec<Complex64>> {
    words
        .chunks_exact(2 * size)
        .map(|point| point.as_chunks().0.iter().map(|&[re, im]| Complex64::new(re, im)).collect())
}

/// A job is a loop for each equation, and some starts. Its result is the number of steps, and the ends that were reached.
fn follow_job(family: &LoopFamily, size: usize, job: &[u8]) -> Vec<u8> {
    let words = to_words(job);
    let Some((head, rest)) = words.split_at_checked(6 * size) else { return Vec::new() };
    let read = |&[term, power, a, b, c, d]: &[f64; 6]| CoefficientLoop {
        term: term as usize,
        power: power as u32,
        start: Complex64::new(a, b),
        slope: Complex64::new(c, d),
    };
    let (loops, starts): (Vec<_>, Vec<_>) =
        (head.as_chunks().0.iter().map(read).collect(), points(rest, size).collect());
    let tracker = Tracker::default().with_endgames(false).with_precisions(53..=53).with_max_steps(MAX_STEPS);
    let ends = tracker.track(&LoopHomotopy { family, loops: &loops, starts: &starts }, &starts);
    let reached = ends.iter().filter(|end| end.outcome == Outcome::Regular).flat_map(|end| &end.point);
    to_bytes([ends.iter().map(|end| f64::from(end.steps)).sum()].into_iter().chain(reached.flat_map(|z| [z.re, z.im])))
}

struct Loops<'a> {
    equations: &'a [Vec<(Monomial, Complex64)>],
    random: &'a mut Generator,
    /// The rounds so far in which most solutions were known.
    late_rounds: u32,
}

impl Loops<'_> {
    /// Typical sizes of the coordinates: those of a known solution, or else a guess after so many `idle` rounds.
    fn sizes(&mut self, known: &[Vec<Complex64>], idle: usize) -> Vec<f64> {
        let Some(center) = known.choose(self.random) else {
            let exponent = idle.div_ceil(2) as i32 * if idle % 2 == 1 { 1 } else { -1 };
            return vec![SEED_SCALE.powi(exponent); self.equations.len()];
        };
        let largest = center.iter().map(|z| z.norm()).fold(0.0, f64::max);
        center.iter().map(|z| z.norm() + if largest > ORIGIN { LEAST_SHARE * largest } else { 1.0 }).collect()
    }

    /// The constant terms move, which loses few solutions to infinity. When it `is_late`, loops grow, and every other one
    /// moves a term of the highest degree instead: a solution is large where those nearly cancel.
    fn next(&mut self, sizes: &[f64], is_late: bool) -> Vec<CoefficientLoop> {
        /// The late loops double so often before they start again.
        const DOUBLINGS: u32 = 8;
        let Self { equations, random, late_rounds } = self;
        let growth = f64::from(1 << (*late_rounds % DOUBLINGS));
        *late_rounds += u32::from(is_late);
        let sizes: Vec<_> = sizes.iter().map(|size| size * growth).collect();
        let size_of = |monomial: &Monomial| monomial.powers().map(|(v, e)| sizes[v].powi(e as i32)).product::<f64>();
        let choose = |terms: &Vec<(Monomial, Complex64)>| {
            let size = terms.iter().map(|(monomial, c)| (c * size_of(monomial)).norm_sqr()).sum::<f64>().sqrt();
            let degree = terms.iter().map(|term| term.0.degree()).max().unwrap_or(1);
            let highest: Vec<_> = (0..terms.len()).filter(|&term| terms[term].0.degree() == degree).collect();
            // With the degree as its power, a loop makes the solutions grow at an even pace.
            let (term, power, reach) = match highest.choose(random) {
                Some(&term) if *late_rounds % 2 == 1 => (term, 1, size / size_of(&terms[term].0)),
                _ => (terms.len(), degree.max(1) as u32, CONSTANT_REACH * size),
            };
            let (middle, swing) = (reach * unit(random), 2.0 * reach * unit(random));
            CoefficientLoop { term, power, start: middle - swing, slope: 2.0 * swing }
        };
        equations.iter().map(choose).collect()
    }
}
