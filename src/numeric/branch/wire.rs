//! Boxes and numbers as the bytes of a job, which any thread or rank may do.

use zeroset_impls::DoubleInterval as Interval;
use zeroset_traits::Result;

use crate::algebra::modular::{Jobs, Work};
use crate::numeric::search::LEAST_PARALLEL_TASKS;

/// Even two jobs are worth a second thread if each has this much work: a tenth of a millisecond.
const LONG_JOB: u64 = 100_000;

/// Some numbers that say what a box is, and its sides.
pub(super) type Record = (Vec<f64>, Vec<Interval>);

pub(super) fn encode(records: &[Record]) -> Vec<u8> {
    let words = records.iter().flat_map(|(numbers, sides)| {
        let ends = sides.iter().flat_map(|side| [side.lower(), side.upper()]);
        [numbers.len() as f64, sides.len() as f64].into_iter().chain(numbers.iter().copied()).chain(ends)
    });
    words.flat_map(f64::to_le_bytes).collect()
}

pub(super) fn decode(bytes: &[u8]) -> Vec<Record> {
    let (mut words, mut records) = (bytes.as_chunks().0.iter().map(|word| f64::from_le_bytes(*word)), Vec::new());
    while let Some((count, size)) = words.next().zip(words.next()) {
        let numbers = words.by_ref().take(count as usize).collect();
        let sides = (0..size as usize).filter_map(|_| Some(Interval::new(words.next()?, words.next()?)));
        records.push((numbers, sides.collect()));
    }
    records
}

/// What `work`, which is that of `jobs`, makes of each of the `cells`. Each is expected to take `cost`.
pub(super) fn share(jobs: &Jobs, work: &Work, cells: Vec<Record>, cost: u64) -> Result<Vec<Vec<Record>>> {
    let all: Vec<_> = cells.into_iter().map(|cell| encode(&[cell])).collect();
    let is_serial = all.len() < if cost < LONG_JOB { LEAST_PARALLEL_TASKS } else { 2 };
    let results = if is_serial { all.iter().map(|job| work(job)).collect() } else { jobs.run(&all, None) };
    Ok(results?.iter().map(|result| decode(result)).collect())
}
