//! The flag `--box`.

use clap::Args;
use zeroset::{Reader, Region, Side};

use super::failure::{Failure, Outcome};

#[derive(Args)]
pub struct Bounds {
    /// Only the part in this closed box: one side for each variable, or one for all
    #[arg(long = "box", value_name = "LO:HI,...", value_delimiter = ',', allow_hyphen_values = true, value_parser = side)]
    sides: Vec<Side>,
}

impl Bounds {
    pub fn is_given(&self) -> bool {
        !self.sides.is_empty()
    }

    pub fn region(&self, dimension: usize) -> Outcome<Option<Region>> {
        Ok(Some(Region::new(match &self.sides[..] {
            [] => return Ok(None),
            [side] => vec![side.clone(); dimension],
            sides if sides.len() == dimension => sides.to_vec(),
            sides => return Err(Failure::usage(format!("--box has {} sides for {dimension} variables", sides.len()))),
        })?))
    }
}

fn side(text: &str) -> Result<Side, String> {
    let (lower, upper) = text.split_once(':').ok_or("write a side as LO:HI")?;
    let [lower, upper] = [lower, upper].map(|end| Reader::number(end).map_err(|error| error.to_string()));
    Some(Side { lower: lower?, upper: upper? })
        .filter(|side| side.lower < side.upper)
        .ok_or_else(|| "LO must lie below HI".to_owned())
}
