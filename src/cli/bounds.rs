//! The flag `--box`.

use clap::Args;
use zeroset::{Error, Reader, Region, Result, Side};

#[derive(Args, Clone, Default)]
pub struct Bounds {
    /// Only the part in this closed box: one side for each variable, or one for all
    #[arg(long = "box", value_name = "LO:HI,...", value_delimiter = ',', allow_hyphen_values = true, value_parser = parse)]
    pub sides: Vec<Side>,
}

impl Bounds {
    /// The box as it was given, which may have one side for all variables.
    pub fn given(&self) -> Result<Option<Region>> {
        (!self.sides.is_empty()).then(|| Region::new(self.sides.clone())).transpose()
    }
}

/// The side whose ends have these texts.
pub fn side(lower: &str, upper: &str) -> Result<Side> {
    let side = Side { lower: Reader::number(lower)?, upper: Reader::number(upper)? };
    if side.lower < side.upper { Ok(side) } else { Err(Error::invalid("LO must lie below HI")) }
}

fn parse(text: &str) -> Result<Side> {
    let (lower, upper) = text.split_once(':').ok_or_else(|| Error::invalid("write a side as LO:HI"))?;
    side(lower, upper)
}
