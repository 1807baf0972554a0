//! Real solutions in any dimension as text.

use std::fmt;

use super::table::write_boxes;
use crate::real::{Extent, Listing};

/// More samples than this tell a reader nothing new.
const MOST_SAMPLES: usize = 8;

/// A summary line, the isolated solutions, then a few samples. A precision sets the significant digits.
impl fmt::Display for Listing {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "{} ({})", self.summary(), self.guarantee)?;
        self.write_points(out)
    }
}

impl Listing {
    /// The first line of the text, without the guarantee.
    pub(crate) fn summary(&self) -> String {
        match (self.extent, self.isolated.len()) {
            (Extent::Empty, _) => "no real solution".to_owned(),
            (Extent::Nonempty, _) => "there is a real solution".to_owned(),
            (Extent::Finite, 1) => "1 real solution".to_owned(),
            (Extent::Finite, count) => format!("{count} real solutions"),
            (Extent::Infinite, 0) => "infinitely many real solutions".to_owned(),
            (Extent::Infinite, count) => format!("infinitely many real solutions, {count} of them isolated"),
        }
    }

    /// The tables alone. Each begins with a blank line.
    pub(crate) fn write_points(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (is_infinite, total) = (self.extent == Extent::Infinite, self.samples.len());
        if is_infinite && !self.isolated.is_empty() {
            write!(out, "\n\nIsolated:")?;
        }
        write_boxes(out, &self.variables, &self.isolated)?;
        let shown = total.min(MOST_SAMPLES);
        if is_infinite {
            let others = if self.isolated.is_empty() { "" } else { " other" };
            match shown < total {
                true => write!(out, "\n\n{shown} of {total} samples, which meet every{others} connected component:")?,
                false => write!(out, "\n\nAt least one sample in every{others} connected component:")?,
            }
        }
        let spread: Vec<_> = (0..shown).map(|k| self.samples[k * total / shown].clone()).collect();
        write_boxes(out, &self.variables, &spread)
    }
}
