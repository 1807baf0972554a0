//! What the subcommands of shapes share: the limits of a subdivision, the view, and pictures beside the answer.

use std::fmt::Display;

use clap::Args;
use serde::Serialize;
use zeroset::Side;
use zeroset::shape::Viewpoint;

use super::common::Job;
use super::failure::{Outcome, warn};
use super::output::Destination;

/// The flags for shapes in three or more variables.
#[derive(Args)]
pub struct InSpace {
    /// In space: leave a cell unproved once it is below 2^-BITS of the box [default: 40, the most]
    #[arg(long, value_name = "BITS")]
    pub depth: Option<u32>,
    /// In space: the most cells to cut for the sake of the topology; beyond them the depth is lowered [default: 300000]
    #[arg(long, value_name = "N")]
    pub max_cells: Option<u64>,
    /// In space: draw from this direction, in degrees around the third axis and above the first two [default: 33,24]
    #[arg(long, value_name = "AZIMUTH,ELEVATION", allow_hyphen_values = true, value_parser = viewpoint)]
    view: Option<Viewpoint>,
}

impl InSpace {
    pub fn viewpoint(&self) -> Viewpoint {
        self.view.unwrap_or_default()
    }

    pub fn is_given(&self) -> bool {
        self.depth.is_some() || self.max_cells.is_some() || self.view.is_some()
    }

    /// Warns if there are `undecided` cells, and says what may help anywhere but at the `singularities`.
    pub fn warn_of(&self, undecided: &[Vec<Side>], singularities: Option<&str>) {
        let flags = if self.depth.is_some() { "--depth or --max-cells" } else { "--max-cells" };
        let exception = singularities.map(|place| format!(", except at {place}")).unwrap_or_default();
        let (count, noun) = (undecided.len(), if undecided.len() == 1 { "cell" } else { "cells" });
        if count > 0 {
            warn(format_args!(
                "the topology is a guess in {count} {noun}, and so are the counts; \
                 a greater {flags} or a smaller --box may decide it{exception}"
            ));
        }
    }
}

fn viewpoint(text: &str) -> Result<Viewpoint, String> {
    let angles = text.split_once(',').and_then(|(a, b)| Some((a.trim().parse().ok()?, b.trim().parse().ok()?)));
    let (azimuth, elevation) = angles.ok_or("write two angles in degrees, such as 30,20")?;
    Viewpoint::new(azimuth, elevation).map_err(|error| error.to_string())
}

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
