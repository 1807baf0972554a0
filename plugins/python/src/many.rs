//! `solve_many`.

use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};

use serde_json::json;
use zeroset::plugin::Registry;
use zeroset::resultant::PreparedFamily;
use zeroset::{ApproximateSolution, Context, Doubles, Error, Reader, RealFloats, Result, System, parallel};

use crate::fields::{Fields, Input};
use crate::reply::Reply;
use crate::run::{Run, Work};
use crate::solve::Keywords;

/// The values of the data, system after system.
enum Table {
    Doubles(Vec<f64>),
    Texts(Vec<String>),
}

struct Batch {
    input: Input,
    keywords: Keywords,
    names: Vec<String>,
    table: Table,
    is_numerical: bool,
}

enum Outcome {
    Points(Vec<ApproximateSolution>),
    /// The answer of `solve`, or its error.
    Other(Reply),
}

pub fn many(fields: Fields) -> Result<Work> {
    let double = |bytes: &[u8; 8]| f64::from_le_bytes(*bytes);
    let table = match fields.get::<Vec<u8>>("doubles")? {
        Some(bytes) => Table::Doubles(bytes.as_chunks().0.iter().map(double).collect()),
        None => Table::Texts(fields.or_default::<Vec<Vec<String>>>("numbers")?.concat()),
    };
    let names: Vec<String> = fields.or_default("data")?;
    if names.is_empty() {
        return Err(Error::invalid("there are no values"));
    }
    let (input, keywords) = (Input::new(fields)?, Keywords::new(fields)?);
    let batch = Batch { input, keywords, names, table, is_numerical: fields.or_default("is_numerical")? };
    Ok(Work::new(move |run| batch.solve(run)))
}

impl Batch {
    fn count(&self) -> usize {
        let cells = match &self.table {
            Table::Doubles(all) => all.len(),
            Table::Texts(all) => all.len(),
        };
        cells / self.names.len()
    }

    fn places(&self, index: usize) -> std::ops::Range<usize> {
        index * self.names.len()..(index + 1) * self.names.len()
    }

    /// `None` if a value is no rational number, or lies outside the range of doubles.
    fn doubles(&self, index: usize) -> Option<Vec<f64>> {
        match &self.table {
            Table::Doubles(all) => all.get(self.places(index)).map(<[f64]>::to_vec),
            Table::Texts(all) => all
                .get(self.places(index))?
                .iter()
                .map(|text| {
                    let value = Reader::number(text).ok()?;
                    Some(Doubles.nearest(&value)).filter(|double| double.is_normal() || value.is_zero())
                })
                .collect(),
        }
    }

    /// A double is the decimal that it prints as.
    fn text(&self, place: usize) -> String {
        match &self.table {
            Table::Doubles(all) => format!("{:e})", all[place]).replace('e', "*10^("),
            Table::Texts(all) => all[place].clone(),
        }
    }

    fn solve(&self, run: &Run) -> Result<Reply> {
        let reader = self.keywords.reader(self.input.reader.clone().with_parameters(&self.names));
        // With symbols for the values, a text may be invalid that is valid with numbers, such as `x^n`.
        let general = self.input.read_aloud(&reader, run);
        let first = general
            .clone()
            .or_else(|error| if self.count() > 0 { self.input.read(&self.reader(0)) } else { Err(error) })?;
        let family = match (
            general,
            self.doubles(0).filter(|_| self.is_numerical && first.parameters().len() == self.names.len()),
        ) {
            (Ok(problem), Some(typical)) => PreparedFamily::new(&problem, &typical, &run.context)?,
            _ => None,
        };

        let (done, quiet, registry) = (AtomicU64::new(0), run.context.muted(), self.keywords.registry(run));
        // The general system has had its warnings. Those of single values, such as `0 = 1`, are no mistakes.
        run.hush();
        let outcomes = parallel::try_map(0..self.count(), |index| {
            let outcome = self.solve_one(index, family.as_ref(), &registry, &quiet);
            run.context.report("systems", done.fetch_add(1, Ordering::Relaxed) + 1, Some(self.count() as u64))?;
            Ok(outcome)
        })?;

        let (mut counts, mut points, mut others) = (vec![0; outcomes.len()], Vec::new(), Vec::new());
        for (index, outcome) in outcomes.into_iter().enumerate() {
            match outcome {
                Outcome::Other(reply) => others.push((index, reply)),
                Outcome::Points(found) => {
                    counts[index] = found.len();
                    points.extend(found.iter().flat_map(|it| &it.coordinates).flat_map(|z| [z.re, z.im]));
                }
            }
        }
        let reply = Reply::new(
            json!({ "variables": first.variables(), "imaginary": first.imaginary_unit(), "counts": counts }),
        );
        Ok(reply.with_doubles("points", points).with_replies("others", others.into_iter()))
    }

    fn solve_one(
        &self,
        index: usize,
        family: Option<&PreparedFamily>,
        registry: &Arc<Registry<System>>,
        context: &Context,
    ) -> Outcome {
        let solutions =
            if self.keywords.complex { PreparedFamily::complex_solutions } else { PreparedFamily::real_solutions };
        if let Some(found) = family.and_then(|family| solutions(family, &self.doubles(index)?)) {
            return Outcome::Points(found);
        }
        let problem = self.input.read(&self.reader(index));
        let answer = problem.and_then(|problem| self.keywords.question(problem, registry.clone()).answer(context));
        Outcome::Other(answer.map_or_else(|error| Reply::of_error(&error), |answer| Reply::of_answer(&answer)))
    }

    fn reader(&self, index: usize) -> Reader {
        let values = self.names.iter().zip(self.places(index));
        let reader = self.input.reader.clone();
        self.keywords.reader(values.fold(reader, |reader, (name, place)| reader.with_value(name, self.text(place))))
    }
}
