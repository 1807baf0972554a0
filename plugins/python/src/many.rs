//! `solve_many`.

use std::sync::atomic::{AtomicU64, Ordering};

use zeroset::cli::question::Solve;
use zeroset::resultant::PreparedFamily;
use zeroset::{ApproximateSolution, Context, Doubles, Error, Reader, RealFloats, Result, parallel};

use crate::fields::{Fields, Input};
use crate::run::{Run, Work, failure};
use crate::solve;
use crate::value::{Value, list, record, tuple};

/// The values of the data, system after system.
enum Table {
    Doubles(Vec<f64>),
    Texts(Vec<String>),
}

struct Batch {
    input: Input,
    question: Solve,
    bits: u32,
    names: Vec<String>,
    table: Table,
    is_numerical: bool,
}

enum Answer {
    Points(Vec<ApproximateSolution>),
    /// The record of `solve`, or of its error.
    Other(Value),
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
    let (input, question, bits) = (Input::new(fields)?, solve::question(fields)?, fields.bits()?);
    let batch = Batch { input, question, bits, names, table, is_numerical: fields.or_default("is_numerical")? };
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

    fn solve(&self, run: &Run) -> Result<Value> {
        let reader = self.question.reader(self.input.reader.clone().with_parameters(&self.names))?;
        // With symbols for the values, a text may be invalid that is valid with numbers, such as `x^n`.
        let general = self.input.read_aloud(&reader, run);
        let variables = general
            .clone()
            .or_else(|error| if self.count() > 0 { self.input.read(&self.reader(0)?) } else { Err(error) })?;
        let family = match (general, self.doubles(0).filter(|_| self.is_numerical && self.question.imaginary.is_none()))
        {
            (Ok(problem), Some(typical)) => PreparedFamily::new(&problem, &typical, &run.context)?,
            _ => None,
        };

        let (done, quiet, indices) = (AtomicU64::new(0), run.context.muted(), Vec::from_iter(0..self.count()));
        let answers = parallel::try_map(&indices, |&index| {
            let answer = self.solve_one(index, family.as_ref(), &quiet)?;
            run.context.report("systems", done.fetch_add(1, Ordering::Relaxed) + 1, Some(indices.len() as u64))?;
            Ok(answer)
        })?;

        let (mut counts, mut points, mut others) = (vec![0; answers.len()], Vec::new(), Vec::new());
        for (index, answer) in answers.into_iter().enumerate() {
            match answer {
                Answer::Other(record) => others.push(tuple![index, record]),
                Answer::Points(found) => {
                    counts[index] = found.len();
                    let parts = found.iter().flat_map(|it| &it.coordinates).flat_map(|z| [z.re, z.im]);
                    points.extend(parts.flat_map(f64::to_le_bytes));
                }
            }
        }
        Ok(
            record! { variables: variables.variables(), counts: list(counts), points: Value::Bytes(points), others: list(others) },
        )
    }

    fn solve_one(&self, index: usize, family: Option<&PreparedFamily>, context: &Context) -> Result<Answer> {
        let solutions =
            if self.question.complex { PreparedFamily::complex_solutions } else { PreparedFamily::real_solutions };
        if let Some(found) = family.and_then(|family| solutions(family, &self.doubles(index)?)) {
            return Ok(Answer::Points(found));
        }
        let exactly = || {
            let (system, posed) = self.question.pose(self.input.read(&self.reader(index)?)?)?;
            self.question.answer(&system, &posed, self.bits, context)
        };
        Ok(Answer::Other(exactly().map_or_else(|error| failure(&error), |found| solve::answer(&found, &self.question))))
    }

    fn reader(&self, index: usize) -> Result<Reader> {
        let values = self.names.iter().zip(self.places(index));
        let reader = self.input.reader.clone();
        self.question.reader(values.fold(reader, |reader, (name, place)| reader.with_value(name, self.text(place))))
    }
}
