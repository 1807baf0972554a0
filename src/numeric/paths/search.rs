//! Follows the paths from a start system, and follows again those whose ends are in doubt.
//!
//! A simple solution is the end of just one path, so of two that end together one has jumped. They are taken again with
//! shorter steps. More precision is dear, and goes to as many paths as the work allows.

use std::collections::BTreeMap;

use zeroset_impls::{Complex, Rational, parallel};
use zeroset_traits::{Context, Result};

use super::Target;
use super::ends::{End, to_bytes, to_words};
use super::known::{Known, random_unit};
use crate::algebra::modular::Jobs;
use crate::data::random::{Generator, generator};
use crate::numeric::proof::SimpleSolution;
use crate::numeric::start::StartSystem;
use crate::numeric::tracker::{Failure, Outcome, Segment, Tracker};

/// The paths of a job: enough to keep the lanes busy, and more only if the jobs would be too many for a folder.
pub(super) const JOB_PATHS: usize = 64;
const MAX_JOBS: usize = 1 << 14;

/// Where the solutions are known to be fewer than the paths, those go in so many waves, of which the last may be spared.
const WAVES: usize = 16;

/// So many paths show whether all of them are likely to end at simple solutions.
const SAMPLE_PATHS: usize = 16;

/// The steps of a path, with its start and its proof, as a rule.
const USUAL_STEPS: u64 = 100;

/// A proof in intervals of more bits costs about as much as so many steps.
pub(super) const BOX_STEPS: u64 = 20_000;

/// How paths are followed, and how many times the usual work that takes.
#[derive(Clone, Copy)]
struct Attempt {
    care: u32,
    bits: [u32; 2],
    cost: u64,
}

const FIRST: Attempt = Attempt { care: 0, bits: [53, 53], cost: 1 };

/// For paths that have jumped or failed.
const RETRIES: [Attempt; 3] = [
    Attempt { care: 1, bits: [53, 106], cost: 20 },
    Attempt { care: 2, bits: [53, 106], cost: 30 },
    Attempt { care: 4, bits: [53, 106], cost: 60 },
];

/// For all paths without a simple solution. Very large and very close solutions pass for infinite and singular ends.
const SECOND_LOOKS: [Attempt; 2] =
    [Attempt { care: 1, bits: [106, 106], cost: 60 }, Attempt { care: 1, bits: [256, 256], cost: 5000 }];

/// What has become of a path.
#[derive(Clone, Copy, PartialEq)]
enum Fate {
    Waiting,
    /// It ends at the known solution with this place.
    Solution(u32),
    /// A regular end that could not be proved counts as singular.
    Singular,
    Infinite,
    Failed(Failure),
}

/// The solutions of a [`Target`] that are known so far.
pub(crate) struct Search {
    pub(super) target: Target,
    pub(super) known: Known,
    pub(super) random: Generator,
    /// One for each path of the start system.
    fates: Vec<Fate>,
}

/// Follows paths on all threads and ranks.
struct Paths<'a> {
    target: &'a Target,
    known: &'a mut Known,
    fates: &'a mut [Fate],
    jobs: Jobs<'a>,
    /// The work that is left for more precision.
    allowance: u64,
    context: &'a Context,
}

impl Search {
    pub fn new(target: Target, seed: u64) -> Self {
        let mut random = generator(seed, 0x6c6f_6f70);
        Self { known: Known::new(target.exponents.len(), &mut random), target, random, fates: Vec::new() }
    }

    pub fn target(&self) -> &Target {
        &self.target
    }

    /// The number of distinct solutions of the square system that are proved.
    pub fn found(&self) -> u64 {
        self.known.all.len() as u64
    }

    /// The most isolated solutions that the square system can have. If so many are simple, there are no others.
    pub fn bound(&self, start: &StartSystem) -> u64 {
        start.paths().saturating_mul(self.target.solutions_per_path())
    }

    /// The counted work of all paths from `start`, about.
    pub fn work(&self, start: &StartSystem) -> u64 {
        start.paths().saturating_mul(USUAL_STEPS * self.target.step_work)
    }

    /// Follows a few paths. Returns the share of them that are lost, rounded down. One that fails counts as half.
    pub fn sample(&mut self, start: &StartSystem, context: &Context) -> Result<f64> {
        // The golden ratio spreads the numbers over all their digits.
        let spread = |k: usize| ((k as f64 * 0.618_033_988_749_894_9).fract() * start.paths() as f64) as usize;
        let mut numbers: Vec<_> = (0..SAMPLE_PATHS).map(spread).filter(|&k| (k as u64) < start.paths()).collect();
        numbers.sort_unstable();
        numbers.dedup();
        self.with_paths(start, "sample", 0, context, &mut |paths| paths.follow(&numbers, FIRST))?;
        let misses = numbers.iter().filter(|&&number| !matches!(self.fates[number], Fate::Solution(_)));
        let halves: u32 = misses.map(|&number| if matches!(self.fates[number], Fate::Failed(_)) { 1 } else { 2 }).sum();
        Ok(f64::from(halves / 2) / SAMPLE_PATHS as f64)
    }

    /// Follows the paths, and those in doubt again, until `goal` solutions are known. The `allowance` is for more precision.
    pub fn follow(&mut self, start: &StartSystem, goal: u64, allowance: u64, context: &Context) -> Result<()> {
        let waves = if goal < self.bound(start) { WAVES } else { 1 };
        self.with_paths(start, "paths", allowance, context, &mut |paths| {
            let waiting = paths.select(&|fate| fate == Fate::Waiting);
            for wave in waiting.chunks(waiting.len().div_ceil(waves).max(JOB_PATHS)) {
                if (paths.known.all.len() as u64) < goal {
                    paths.follow(wave, FIRST)?;
                }
            }
            for attempt in RETRIES {
                let (mut numbers, failed) = (paths.jumped(), paths.select(&|fate| matches!(fate, Fate::Failed(_))));
                if paths.known.all.len() as u64 >= goal {
                    break;
                }
                if paths.affords(failed.len(), attempt.cost * USUAL_STEPS) {
                    numbers.extend(failed);
                }
                paths.follow(&numbers, attempt)?;
            }
            Ok(())
        })
    }

    /// Follows all paths without a simple solution in more precision, as far as the `allowance` goes.
    pub fn insist(&mut self, start: &StartSystem, goal: u64, allowance: u64, context: &Context) -> Result<()> {
        self.with_paths(start, "paths again", allowance, context, &mut |paths| {
            for attempt in SECOND_LOOKS {
                let mut numbers = paths.select(&|fate| !matches!(fate, Fate::Solution(_)));
                numbers.extend(paths.jumped());
                if (paths.known.all.len() as u64) < goal && paths.affords(numbers.len(), attempt.cost * USUAL_STEPS) {
                    paths.follow(&numbers, attempt)?;
                }
            }
            Ok(())
        })
    }

    /// Proves the solutions at these `guesses`, which are in the given variables.
    pub fn adopt(&mut self, guesses: &[Vec<zeroset_impls::Complex64>]) {
        for guess in guesses {
            let balanced =
                guess.iter().zip(&self.target.exponents).map(|(z, &exponent)| z / f64::from(exponent).exp2());
            let (guess, square) = (balanced.collect::<Vec<_>>(), &self.target.square);
            let solution = square.ball(&guess).map(SimpleSolution::Ball);
            if let Some(solution) = solution.or_else(|| square.boxed(&super::ends::exact(&guess), 128)) {
                self.known.add(solution);
            }
        }
    }

    fn with_paths(
        &mut self,
        start: &StartSystem,
        stage: &str,
        allowance: u64,
        context: &Context,
        task: &mut dyn FnMut(&mut Paths) -> Result<()>,
    ) -> Result<()> {
        let Self { target, known, fates, .. } = self;
        let gamma = random_unit(&mut generator(context.seed(), 0x6761_6d6d));
        let segment = Segment::with_factor(&start.program(), gamma / gamma.norm(), &target.terms);
        let work = |job: &[u8]| context.charge(0).map(|()| follow_job(target, start, &segment, job));
        let definition = || format!("{stage}\n{}\n{}\n{start:?}", target.definition(), context.seed());
        let jobs = Jobs::open(context.service(), &definition, &work, context)?;
        fates.resize(start.paths() as usize, Fate::Waiting);
        task(&mut Paths { target, known, fates, jobs, allowance, context })?;
        context.explain(|| format!("{stage}: {}; {} distinct solutions are proved", census(fates), known.all.len()));
        Ok(())
    }
}

/// A job is the care, the least and the most bits, and the numbers of some paths.
fn follow_job(target: &Target, start: &StartSystem, segment: &Segment, job: &[u8]) -> Vec<u8> {
    let words = to_words(job);
    let Some((&[care, least, most], numbers)) = words.split_first_chunk() else { return Vec::new() };
    let tracker = Tracker::default().with_care(care as u32);
    let numbers: Vec<_> = numbers.iter().map(|&number| number as u64).collect();
    let starts = start.solutions(&numbers, &tracker.clone().with_precisions(53..=(most as u32).min(106)));
    let found: Vec<_> = starts.iter().flatten().cloned().collect();
    let mut ends = tracker.with_precisions(least as u32..=most as u32).track(segment, &found).into_iter();
    let mut words = Vec::new();
    starts.iter().for_each(|start| End::new(target, start.as_ref().and_then(|_| ends.next())).write(&mut words));
    to_bytes(words)
}

fn census(fates: &[Fate]) -> String {
    let mut counts = BTreeMap::<_, usize>::new();
    for fate in fates {
        let (rank, failure) = match fate {
            Fate::Waiting => continue,
            Fate::Solution(_) => (0, None),
            Fate::Singular => (1, None),
            Fate::Infinite => (2, None),
            Fate::Failed(failure) => (3, Some(failure.to_string())),
        };
        *counts.entry((rank, failure)).or_default() += 1;
    }
    let verbs = ["end at simple solutions", "end at singular points", "run to infinity", "fail, as "];
    let part = |((rank, failure), count): ((usize, Option<String>), usize)| {
        format!("{count} {}{}", verbs[rank], failure.unwrap_or_default())
    };
    counts.into_iter().map(part).collect::<Vec<_>>().join(", ")
}

impl Paths<'_> {
    fn select(&self, is_wanted: &dyn Fn(Fate) -> bool) -> Vec<usize> {
        (0..self.fates.len()).filter(|&number| is_wanted(self.fates[number])).collect()
    }

    /// The paths that share their solution with another.
    fn jumped(&self) -> Vec<usize> {
        let mut arrivals = vec![0_u32; self.known.all.len()];
        for fate in self.fates.iter() {
            if let Fate::Solution(place) = fate {
                arrivals[*place as usize] += 1;
            }
        }
        self.select(&|fate| matches!(fate, Fate::Solution(place) if arrivals[place as usize] > 1))
    }

    /// Takes the work of `count` times so many `steps` from the allowance, if it has that much.
    fn affords(&mut self, count: usize, steps: u64) -> bool {
        let left = self.allowance.checked_sub((count as u64).saturating_mul(steps * self.target.step_work));
        left.inspect(|&left| self.allowance = left).is_some()
    }

    fn follow(&mut self, numbers: &[usize], attempt: Attempt) -> Result<()> {
        let Attempt { care, bits: [least, most], cost } = attempt;
        self.context.charge((numbers.len() as u64).saturating_mul(cost * USUAL_STEPS * self.target.step_work))?;
        // Dear paths come in short jobs.
        let length = (JOB_PATHS / cost as usize).max(4).max(numbers.len().div_ceil(MAX_JOBS));
        let job = |numbers: &[usize]| {
            to_bytes([care, least, most].map(f64::from).into_iter().chain(numbers.iter().map(|&number| number as f64)))
        };
        let results =
            self.jobs.run(&numbers.chunks(length).map(job).collect::<Vec<_>>(), Some(("paths", length as u64)))?;
        let mut unproved = Vec::new();
        for (numbers, result) in numbers.chunks(length).zip(results) {
            let words = &mut &to_words(&result)[..];
            for &number in numbers {
                self.fates[number] = match End::read(words) {
                    Some(End::Proved(ball)) => Fate::Solution(self.known.add(SimpleSolution::Ball(ball)) as u32),
                    Some(End::Unproved(point)) => {
                        unproved.push((number, point));
                        Fate::Failed(Failure::Precision)
                    }
                    Some(End::Other(Outcome::Infinite)) => Fate::Infinite,
                    Some(End::Other(Outcome::Failed(failure))) => Fate::Failed(failure),
                    Some(End::Other(_)) => Fate::Singular,
                    None => Fate::Failed(Failure::BadStart),
                };
            }
        }
        self.prove_in_boxes(unproved, (2 * most).next_power_of_two())
    }

    /// Tries the ends that doubles do not prove with so many `bits`, while the allowance lasts. A success is free.
    fn prove_in_boxes(&mut self, unproved: Vec<(usize, Vec<Complex<Rational>>)>, bits: u32) -> Result<()> {
        let (target, context) = (self.target, self.context);
        for batch in unproved.chunks(SAMPLE_PATHS) {
            context.charge(batch.len() as u64 * BOX_STEPS * target.step_work)?;
            let mut failures = 0;
            for ((number, _), proof) in
                batch.iter().zip(parallel::map(batch, |(_, point)| target.square.boxed(point, bits)))
            {
                failures += usize::from(proof.is_none());
                self.fates[*number] =
                    proof.map_or(Fate::Singular, |proof| Fate::Solution(self.known.add(proof) as u32));
            }
            if !self.affords(failures, BOX_STEPS) {
                break;
            }
        }
        Ok(())
    }
}
