//! Pictures beside the answer, for the subcommands of shapes.

use std::fmt::Display;

use serde::Serialize;

use super::common::Job;
use super::failure::Outcome;
use super::output::Destination;

/// The extension of the file after `-o`, in lower case; empty if there is none.
pub fn extension(job: &Job) -> String {
    let Destination::File(path) = &job.destination else { return String::new() };
    path.extension().unwrap_or_default().to_string_lossy().to_lowercase()
}

/// Writes the answer. A `picture` takes the file after `-o`, and the answer then goes to standard output.
pub fn answer(job: &Job, picture: Option<&[u8]>, text: impl Display, json: impl Serialize) -> Outcome {
    let Some(picture) = picture else { return job.answer(text, json) };
    super::watch::settle();
    job.destination.write(|out| out.write_all(picture))?;
    job.answer_to(&Destination::Standard, text, json)
}
