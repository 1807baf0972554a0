//! What the subcommands of shapes share: a warning, and pictures beside the answer.

use std::fmt::Display;

use serde::Serialize;
use zeroset::Side;

use super::common::Invocation;
use super::failure::{Outcome, warn};
use super::output::Destination;
use super::question::{InSpace, Shape};

/// Warns if there are `undecided` cells, and says what may help.
pub fn warn_of(space: &InSpace, undecided: &[Vec<Side>]) {
    let flags = if space.depth.is_some() { "--depth or --max-cells" } else { "--max-cells" };
    let (count, noun) = (undecided.len(), if undecided.len() == 1 { "cell" } else { "cells" });
    if count > 0 {
        warn(format_args!(
            "the topology is a guess in {count} {noun}, and so are the counts; \
             a greater {flags} or a smaller --box may decide it"
        ));
    }
}

/// The extension of the file after `-o`, in lower case; empty if there is none.
pub fn extension(job: &Invocation) -> String {
    let Destination::File(path) = &job.destination else { return String::new() };
    path.extension().unwrap_or_default().to_string_lossy().to_lowercase()
}

/// Writes the answer. If `-o` names a picture or a mesh, the `shape` goes there, and the answer to standard output.
pub fn answer(job: &Invocation, shape: Shape, space: &InSpace, text: impl Display, json: impl Serialize) -> Outcome {
    let format = extension(job);
    if !Shape::is_format(&format) {
        return job.answer(text, json);
    }
    let content = shape.file(&format, space.view)?;
    super::watch::settle();
    job.destination.write(|out| out.write_all(&content))?;
    job.answer_to(&Destination::Standard, text, json)
}
