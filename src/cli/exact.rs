//! `zeroset solve --exact`.

use std::fmt;

use serde::Serialize;
use zeroset::{Disc, ExactForms, ExactValue, Solutions};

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
    /// Calls `solve` at rising precisions from `bits` on, until all coordinates are told apart. `unit` is the name that
    /// the asker has for the imaginary unit.
    pub fn find(
        solve: &dyn Fn(u32) -> Outcome<Solutions>,
        forms: &dyn Fn() -> Outcome<ExactForms>,
        bits: u32,
        unit: Option<&str>,
    ) -> Outcome<(Solutions, Self)> {
        let mut bits = bits.max(LEAST_BITS);
        let mut solutions = solve(bits)?;
        if solutions.real.is_empty() && solutions.complex.iter().all(Vec::is_empty) {
            return Ok((solutions, Self::default()));
        }
        let forms = forms()?;
        loop {
            if let Some(exact) = Self::identify(&forms, &solutions, unit) {
                solutions.guarantee = solutions.guarantee.min(forms.guarantee());
                return Ok((solutions, exact));
            }
            if bits >= MOST_BITS {
                return Err(zeroset::Error::undecided("a coordinate has no exact form; try another seed").into());
            }
            bits *= 2;
            solutions = solve(bits)?;
        }
    }

    fn identify(forms: &ExactForms, solutions: &Solutions, unit: Option<&str>) -> Option<Self> {
        let coordinate = |(value, name): (ExactValue, &String)| ValueJson {
            minimal_polynomial: value.minimal_polynomial().map(|f| f.display(name).to_string()),
            text: unit.iter().fold(value.to_string(), |text, unit| text.replace("sqrt(-1)", unit)),
        };
        let row = |discs: &[Disc]| {
            Some(forms.identify(discs)?.into_iter().zip(&solutions.variables).map(coordinate).collect())
        };
        let complex = solutions.complex.as_deref().unwrap_or_default();
        Some(Self {
            variables: solutions.variables.clone(),
            real: solutions.real.iter().map(|solution| row(&solution.discs())).collect::<Option<_>>()?,
            complex: complex.iter().map(|solution| row(&solution.discs)).collect::<Option<_>>()?,
            nonreal: (0..complex.len()).filter(|&place| !complex[place].is_real).collect(),
        })
    }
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
