//! The flag `--exact`.

use std::fmt;

use zeroset::problem::{ExactForms, ExactValue, Reduction};
use zeroset::real::RealSolutions;
use zeroset::{Context, Error, RealSolution, Result, Solutions};

use super::{DEFAULT_BITS, MOST_BITS};

/// The exact coordinates of the listed solutions.
#[derive(Default)]
pub struct Exact {
    pub variables: Vec<String>,
    pub real: Vec<Vec<ExactValue>>,
    pub complex: Vec<Vec<ExactValue>>,
    /// The places among the complex solutions of those that are not real.
    pub(super) nonreal: Vec<usize>,
    /// The name that the asker has for the imaginary unit.
    pub(super) unit: Option<String>,
}

impl Exact {
    /// The values of `solutions`, which have `bits` bits. `solve` is called at rising precisions until all coordinates
    /// are told apart.
    pub(super) fn find(
        mut solutions: Solutions,
        solve: &dyn Fn(u32) -> Result<Solutions>,
        forms: &dyn Fn() -> Result<ExactForms>,
        bits: u32,
    ) -> Result<(Solutions, Self)> {
        if solutions.real.is_empty() && solutions.complex.iter().all(Vec::is_empty) {
            return Ok((solutions, Self::default()));
        }
        let forms = forms()?;
        for finer in precisions(bits) {
            if finer != bits {
                solutions = solve(finer)?;
            }
            if let Some(exact) = Self::identify(&forms, &solutions) {
                solutions.guarantee = solutions.guarantee.min(forms.guarantee());
                return Ok((solutions, exact));
            }
        }
        // The forms rest on random primes.
        Err(Error::undecided("a coordinate has no exact form; try another seed"))
    }

    /// The values of the points that were `found` for the system of `reduction`, in the order of their listing.
    pub(super) fn of_points(
        reduction: &Reduction,
        found: &RealSolutions,
        bits: u32,
        context: &Context,
    ) -> Result<Self> {
        let points = found.points.iter().map(|point| point.coordinates(context)).collect::<Result<Vec<_>>>()?;
        let forms = ExactForms::of_points(reduction, &points, context)?;
        let identified = |bits| {
            let listing = reduction.listing(found, bits);
            let boxes = listing.isolated.into_iter().chain(listing.samples);
            boxes.map(|sides| forms.identify(&RealSolution::new(sides, 1).discs())).collect()
        };
        let real =
            precisions(bits).find_map(identified).ok_or_else(|| Error::undecided("a coordinate has no exact form"))?;
        Ok(Self { variables: reduction.variables().to_vec(), real, ..Self::default() })
    }

    fn identify(forms: &ExactForms, solutions: &Solutions) -> Option<Self> {
        let complex = solutions.complex.as_deref().unwrap_or_default();
        Some(Self {
            variables: solutions.variables.clone(),
            real: solutions.real.iter().map(|solution| forms.identify(&solution.discs())).collect::<Option<_>>()?,
            complex: complex.iter().map(|solution| forms.identify(&solution.discs)).collect::<Option<_>>()?,
            nonreal: (0..complex.len()).filter(|&place| !complex[place].is_real).collect(),
            unit: None,
        })
    }

    pub fn text(&self, value: &ExactValue) -> String {
        self.unit.iter().fold(value.to_string(), |text, unit| text.replace("sqrt(-1)", unit))
    }
}

/// Values are told apart at no less than the default precision, which is also that of their decimals.
fn precisions(bits: u32) -> impl Iterator<Item = u32> {
    std::iter::successors(Some(bits.max(DEFAULT_BITS)), |&bits| (bits < MOST_BITS).then_some(2 * bits))
}

/// One block for each solution, in the order of the table, each after a blank line.
impl fmt::Display for Exact {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let rows = self.real.iter().chain(self.nonreal.iter().map(|&place| &self.complex[place]));
        for (row, number) in rows.zip(1_usize..) {
            write!(out, "\n\nsolution {number}, exactly")?;
            self.variables.iter().zip(row).try_for_each(|(name, x)| write!(out, "\n  {name} = {}", self.text(x)))?;
        }
        Ok(())
    }
}
