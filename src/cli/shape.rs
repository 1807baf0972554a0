//! What the subcommands for shapes share: the box, and pictures beside the answer.

use std::fmt::Display;

use clap::Args;
use serde::Serialize;
use zeroset::Side;
use zeroset::shape::Region;

use super::common::Job;
use super::failure::{Failure, Outcome};
use super::method::side;
use super::output::Destination;

#[derive(Args)]
pub struct Bounds {
    /// Only the part in this closed box: one side for each variable, or one for all
    #[arg(long = "box", value_name = "LO:HI,...", value_delimiter = ',', allow_hyphen_values = true, value_parser = side)]
    sides: Vec<Side>,
}

impl Bounds {
    pub fn region(&self, dimension: usize) -> Outcome<Option<Region>> {
        Ok(Some(Region::new(match &self.sides[..] {
            [] => return Ok(None),
            [side] => vec![side.clone(); dimension],
            sides if sides.len() == dimension => sides.to_vec(),
            sides => return Err(Failure::usage(format!("--box has {} sides for {dimension} variables", sides.len()))),
        })?))
    }
}

/// The extension of the file after `-o`, in lower case; empty if there is none.
pub fn extension(job: &Job) -> String {
    let Destination::File(path) = &job.destination else { return String::new() };
    path.extension().unwrap_or_default().to_string_lossy().to_lowercase()
}

/// Writes the answer. A `picture` takes the file after `-o`, and the answer then goes to standard output.
pub fn answer(job: &Job, picture: Option<&[u8]>, text: impl Display, json: impl Serialize) -> Outcome {
    let Some(picture) = picture else { return job.answer(text, json) };
    job.destination.write(|out| out.write_all(picture))?;
    job.answer_to(&Destination::Standard, text, json)
}
