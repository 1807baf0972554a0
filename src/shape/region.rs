//! The box in which a shape is studied, and the checks that every shape makes of its input.

use zeroset_traits::{Error, Result};

use crate::{Side, System};

/// A closed box with rational corners and some volume.
///
/// ```
/// use zeroset::{Side, shape::Region};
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
        self.0.iter().map(|side| [side.lower.to_f64(), side.upper.to_f64()]).collect()
    }

    /// The sides, unless their number is not `N`.
    pub(crate) fn sides_of<const N: usize>(&self) -> Result<&[Side; N]> {
        let wrong = |_| Error::invalid(format!("the box has {} sides for {N} variables", self.0.len()));
        self.0.as_slice().try_into().map_err(wrong)
    }
}

/// Fails unless `system` has real equations, none of them zero, in `dimension` variables. `shape` names what it is for.
pub(crate) fn check_system(system: &System, dimension: usize, shape: &str) -> Result<()> {
    let (variables, equations) = (system.variables(), system.equations());
    let fault = if !system.characteristic().is_zero() {
        format!("a {shape} needs characteristic 0")
    } else if !system.inequations().is_empty() {
        format!("a {shape} takes no inequation")
    } else if equations.is_empty() || equations.iter().any(|f| f.is_zero()) {
        format!("the zero polynomial vanishes everywhere, so it defines no {shape}")
    } else if variables.len() != dimension {
        let names = if variables.is_empty() { String::new() } else { format!(" ({})", variables.join(", ")) };
        format!("a {shape} needs {dimension} variables, not {}{names}", variables.len())
    } else {
        return Ok(());
    };
    Err(Error::invalid(fault))
}
