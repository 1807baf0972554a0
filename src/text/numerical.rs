//! What a numerical method has not proved, as text.

use std::fmt;

use rug::Float;
use rug::float::Round;
use zeroset_impls::{Complex64, Rational};

use crate::algebra::solutions::Solutions;
use crate::data::points::ApproximateSolution;
use crate::data::region::Side;

/// The significant digits of an approximation. Doubles have six more, for what a multiple solution loses.
const DIGITS: usize = 10;

/// Each part of each coordinate to ten digits of its own. A `~` says that no bound vouches for them.
pub(super) fn approximate_cells(solution: &ApproximateSolution) -> Vec<String> {
    let number = |x: f64| {
        let rounded = format!("{x:.*e}", DIGITS - 1).parse().unwrap_or(x) + 0.0;
        let is_plain = rounded == 0.0 || (1e-5..1e15).contains(&rounded.abs());
        if is_plain { format!("{rounded}") } else { format!("{rounded:e}") }
    };
    let cell = |z: &Complex64| match z.im {
        0.0 => format!("~{}", number(z.re)),
        _ => format!("~{} {} {}i", number(z.re), if z.im < 0.0 { '-' } else { '+' }, number(z.im.abs())),
    };
    solution.coordinates.iter().map(cell).collect()
}

/// One line for each undecided box, with its ends rounded outward.
pub(super) fn write_undecided(out: &mut fmt::Formatter<'_>, solutions: &Solutions) -> fmt::Result {
    if !solutions.undecided.is_empty() {
        write!(out, "\n\nundecided, each with any number of solutions:")?;
    }
    for sides in &solutions.undecided {
        let text = |(name, side): (&String, &Side)| format!("{name} in {}", outward(side));
        write!(out, "\n  {}", solutions.variables.iter().zip(sides).map(text).collect::<Vec<_>>().join(", "))?;
    }
    Ok(())
}

/// An interval of short decimals that holds `side`.
pub(crate) fn outward(side: &Side) -> String {
    let end =
        |value: &Rational, round| Float::with_val_round(64, value, round).0.to_string_radix_round(10, Some(12), round);
    // A double reads and shows twelve digits unchanged.
    let plain = |text: String| {
        text.parse().ok().filter(|x: &f64| x.is_normal() || text == "0").map_or(text.clone(), |x| format!("{x:?}"))
    };
    format!("[{}, {}]", plain(end(&side.lower, Round::Down)), plain(end(&side.upper, Round::Up)))
}
