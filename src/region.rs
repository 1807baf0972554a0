//! The box in which solutions are sought or a shape is studied.

use zeroset_traits::{Error, Result};

use crate::Side;

/// A closed box with rational corners and some volume.
///
/// ```
/// use zeroset::{Region, Side};
///
/// assert_eq!(Region::cube(-2, 2, 3)?.bounds(), [[-2.0, 2.0]; 3]);
/// assert!(Region::new(vec![Side { lower: 1.into(), upper: 0.into() }]).is_err());
/// # Ok::<(), zeroset::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Region(Vec<Side>);

impl Region {
    /// The box with these sides. Fails if one is empty or reversed, or reaches beyond the range of doubles.
    pub fn new(sides: Vec<Side>) -> Result<Self> {
        for (Side { lower, upper }, place) in sides.iter().zip(1..) {
            if lower >= upper {
                let fault = if lower == upper { "empty" } else { "reversed" };
                return Err(Error::invalid(format!("side {place} of the box, {lower}:{upper}, is {fault}")));
            }
            if !(upper.to_f64() - lower.to_f64()).is_finite() {
                return Err(Error::invalid(format!("side {place} of the box reaches beyond the range of doubles")));
            }
        }
        Ok(Self(sides))
    }

    /// The box whose sides all run from `lower` to `upper`.
    pub fn cube(lower: i64, upper: i64, dimension: usize) -> Result<Self> {
        Self::new(vec![Side { lower: lower.into(), upper: upper.into() }; dimension])
    }

    /// One side for each variable.
    pub fn sides(&self) -> &[Side] {
        &self.0
    }

    /// The ends of each side as doubles.
    pub fn bounds(&self) -> Vec<[f64; 2]> {
        self.0.iter().map(Side::to_f64).collect()
    }

    /// The sides, unless their number is not `N`.
    pub(crate) fn sides_of<const N: usize>(&self) -> Result<&[Side; N]> {
        let wrong = |_| Error::invalid(format!("the box has {} sides for {N} variables", self.0.len()));
        self.0.as_slice().try_into().map_err(wrong)
    }
}
