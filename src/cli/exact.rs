//! `zeroset solve --exact`.

use std::fmt;

use serde::Serialize;
use zeroset::real::RealSolutions;
use zeroset::{Context, Disc, Error, ExactForms, ExactValue, RealSolution, Reduction, Solutions};

use super::failure::Outcome;

/// Exact values are told apart at no less than this precision, which is also that of their decimals.
const LEAST_BITS: u32 = 64;
/// A value that so many bits cannot tell apart is not among the forms, which rest on random primes.
const MOST_BITS: u32 = 1 << 24;

/// The exact coordinates of the listed solutions.
#[derive(Default)]
pub struct Exact {
    variables: Vec<String>,
    pub real: Vec<Vec<ValueJson>>,
    pub complex: Vec<Vec<ValueJson>>,
    /// The places among the complex solutions of those that are not real.
    nonreal: Vec<usize>,
}

#[derive(Serialize)]
pub struct ValueJson {
    #[serde(skip_serializing_if = "Option::is_none")]
    minimal_polynomial: Option<String>,
    text: String,
}

impl Exact {
    /// The values of `solutions`, which have `bits` bits. `solve` is called at rising precisions until all coordinates
    /// are told apart. `unit` is the name that the asker has for the imaginary unit.
    pub fn find(
        mut solutions: Solutions,
        solve: &dyn Fn(u32) -> Outcome<Solutions>,
        forms: &dyn Fn() -> Outcome<ExactForms>,
        bits: u32,
        unit: Option<&str>,
    ) -> Outcome<(Solutions, Self)> {
        if solutions.real.is_empty() && solutions.complex.iter().all(Vec::is_empty) {
            return Ok((solutions, Self::default()));
        }
        let forms = forms()?;
        for finer in precisions(bits) {
            if finer != bits {
                solutions = solve(finer)?;
            }
            if let Some(exact) = Self::identify(&forms, &solutions, unit) {
                solutions.guarantee = solutions.guarantee.min(forms.guarantee());
                return Ok((solutions, exact));
            }
        }
        Err(Error::undecided("a coordinate has no exact form; try another seed").into())
    }

    /// The values of the points that were `found` for the system of `reduction`, in the order of their listing.
    pub fn of_points(reduction: &Reduction, found: &RealSolutions, context: &Context) -> Outcome<Self> {
        let points = found.points.iter().map(|point| point.coordinates(context)).collect::<Result<Vec<_>, _>>()?;
        let (forms, variables) = (ExactForms::of_points(reduction, &points, context)?, reduction.variables());
        let identified = |bits| {
            let listing = reduction.listing(found, bits);
            let boxes = listing.isolated.into_iter().chain(listing.samples);
            boxes.map(|sides| row(&forms, &RealSolution::new(sides, 1).discs(), variables, None)).collect()
        };
        let real =
            precisions(0).find_map(identified).ok_or_else(|| Error::undecided("a coordinate has no exact form"))?;
        Ok(Self { variables: variables.to_vec(), real, ..Self::default() })
    }

    fn identify(forms: &ExactForms, solutions: &Solutions, unit: Option<&str>) -> Option<Self> {
        let row = |discs: &[Disc]| row(forms, discs, &solutions.variables, unit);
        let complex = solutions.complex.as_deref().unwrap_or_default();
        Some(Self {
            variables: solutions.variables.clone(),
            real: solutions.real.iter().map(|solution| row(&solution.discs())).collect::<Option<_>>()?,
            complex: complex.iter().map(|solution| row(&solution.discs)).collect::<Option<_>>()?,
            nonreal: (0..complex.len()).filter(|&place| !complex[place].is_real).collect(),
        })
    }
}

fn precisions(bits: u32) -> impl Iterator<Item = u32> {
    std::iter::successors(Some(bits.max(LEAST_BITS)), |&bits| (bits < MOST_BITS).then_some(2 * bits))
}

/// The coordinates of the solution in `discs`, if those are narrow enough.
fn row(forms: &ExactForms, discs: &[Disc], variables: &[String], unit: Option<&str>) -> Option<Vec<ValueJson>> {
    let coordinate = |(value, name): (ExactValue, &String)| ValueJson {
        minimal_polynomial: value.minimal_polynomial().map(|f| f.display(name).to_string()),
        text: unit.iter().fold(value.to_string(), |text, unit| text.replace("sqrt(-1)", unit)),
    };
    Some(forms.identify(discs)?.into_iter().zip(variables).map(coordinate).collect())
}

/// One block for each solution, in the order of the table, each after a blank line.
impl fmt::Display for Exact {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let rows = self.real.iter().chain(self.nonreal.iter().map(|&place| &self.complex[place]));
        for (row, number) in rows.zip(1_usize..) {
            write!(out, "\n\nsolution {number}, exactly")?;
            self.variables.iter().zip(row).try_for_each(|(name, value)| write!(out, "\n  {name} = {}", value.text))?;
        }
        Ok(())
    }
}
