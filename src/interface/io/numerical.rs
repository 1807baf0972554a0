//! What a numerical method has not proved, as text.

use std::fmt;

use rug::Float;
use rug::float::Round;
use zeroset_impls::Rational;

use crate::data::points::ApproximateSolution;
use crate::data::region::Side;
use crate::solvers::solutions::Solutions;

/// The coordinates to ten digits of the largest, or ten places. A `~` says that no bound vouches for them.
pub(super) fn approximate_cells(solution: &ApproximateSolution) -> Vec<String> {
    let largest = solution.coordinates.iter().map(|z| z.norm()).fold(1.0, f64::max);
    let places = (10.0 - largest.log10().floor()).max(0.0) as usize;
    let number = |x: f64| format!("{x:.places$}").parse::<f64>().unwrap_or(x) + 0.0;
    let cells = solution.coordinates.iter().map(|z| match (number(z.re), number(z.im)) {
        (re, _) if solution.is_real() => format!("~{re}"),
        (re, im) => format!("~{re} {} {}i", if im < 0.0 { '-' } else { '+' }, im.abs()),
    });
    cells.collect()
}

/// One line for each undecided box, with its ends rounded outward.
pub(super) fn write_undecided(out: &mut fmt::Formatter<'_>, solutions: &Solutions) -> fmt::Result {
    if !solutions.undecided.is_empty() {
        write!(out, "\n\nundecided, each with any number of solutions:")?;
    }
    for sides in &solutions.undecided {
        let text = |(name, Side { lower, upper }): (&String, &Side)| {
            format!("{name} in [{}, {}]", end(lower, Round::Down), end(upper, Round::Up))
        };
        write!(out, "\n  {}", solutions.variables.iter().zip(sides).map(text).collect::<Vec<_>>().join(", "))?;
    }
    Ok(())
}

fn end(value: &Rational, round: Round) -> String {
    Float::with_val_round(64, value, round).0.to_string_radix_round(10, Some(12), round)
}
