//! Monomial orders.

use std::cmp::Ordering;
use std::fmt;
use std::ops::Range;
use std::str::FromStr;

use zeroset_traits::{Error, Result};

use super::Monomial;

/// A monomial order. In each, the first variable is the greatest.
///
/// As text: `grevlex`, `lex`, `deglex`, `weights:2,3,1`, `blocks:2,1`.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum MonomialOrder {
    /// By degree, then the smaller exponent of the last variable wins.
    #[default]
    Grevlex,
    /// The greater exponent of the first variable wins.
    Lex,
    /// By degree, then as `Lex`.
    Deglex,
    /// As `Grevlex`, with a positive weight for each variable in the degree.
    Weights(Vec<u32>),
    /// `Grevlex` on consecutive blocks of these sizes, first block first. Variables left over form a last block.
    Blocks(Vec<usize>),
}

impl MonomialOrder {
    /// Fails unless this is an order on `variables` variables.
    pub fn check(&self, variables: usize) -> Result<()> {
        let fault = match self {
            Self::Weights(weights) if weights.len() != variables => "needs one weight for each",
            Self::Weights(weights) if weights.contains(&0) => "needs a positive weight for each",
            Self::Blocks(sizes) if sizes.iter().fold(0, |sum, &size| size.saturating_add(sum)) > variables => {
                "has blocks that do not fit"
            }
            _ => return Ok(()),
        };
        Err(Error::invalid(format!("there are {variables} variables, and the order {self} {fault}")))
    }

    /// A cheap key that never contradicts the order, and mostly decides it under grevlex.
    pub(super) fn rank(&self, monomial: &Monomial) -> (u64, u128) {
        if *self != Self::Grevlex {
            return (0, 0);
        }
        // A byte for each of the first 16 variables, the last one highest; what does not fit counts as the most.
        let degree = monomial.degree();
        let byte = |(variable, exponent): (usize, u32)| {
            (variable < 16 && degree < 255).then(|| u128::from(exponent) << (8 * variable))
        };
        (degree, !monomial.powers().map(byte).sum::<Option<u128>>().unwrap_or(u128::MAX))
    }

    /// Compares two monomials in as many variables as [`check`](Self::check) accepts. Any further variable has weight one.
    pub fn compare(&self, a: &Monomial, b: &Monomial) -> Ordering {
        match self {
            Self::Grevlex => graded_reverse(a, b, 0..usize::MAX, |_| 1),
            Self::Lex => a.cmp(b),
            Self::Deglex => a.degree().cmp(&b.degree()).then_with(|| a.cmp(b)),
            Self::Weights(weights) => graded_reverse(a, b, 0..usize::MAX, |v| weights.get(v).copied().unwrap_or(1)),
            Self::Blocks(sizes) => {
                let mut start = 0;
                let mut by_block = sizes.iter().chain([&usize::MAX]).map(|size| {
                    let block = start..size.saturating_add(start);
                    start = block.end;
                    graded_reverse(a, b, block, |_| 1)
                });
                by_block.find(|ordering| ordering.is_ne()).unwrap_or(Ordering::Equal)
            }
        }
    }
}

fn graded_reverse(a: &Monomial, b: &Monomial, block: Range<usize>, weight: impl Fn(usize) -> u32) -> Ordering {
    let inside = |power: &(usize, u32)| block.contains(&power.0);
    let degree =
        |m: &Monomial| m.powers().filter(inside).map(|(v, e)| u128::from(weight(v)) * u128::from(e)).sum::<u128>();
    degree(a).cmp(&degree(b)).then_with(|| b.powers().rev().filter(inside).cmp(a.powers().rev().filter(inside)))
}

impl fmt::Display for MonomialOrder {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        fn list(values: &[impl ToString]) -> String {
            values.iter().map(ToString::to_string).collect::<Vec<_>>().join(",")
        }
        match self {
            Self::Grevlex => out.write_str("grevlex"),
            Self::Lex => out.write_str("lex"),
            Self::Deglex => out.write_str("deglex"),
            Self::Weights(weights) => write!(out, "weights:{}", list(weights)),
            Self::Blocks(sizes) => write!(out, "blocks:{}", list(sizes)),
        }
    }
}

impl FromStr for MonomialOrder {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        fn list<T: FromStr>(text: &str) -> Option<Vec<T>> {
            text.split(',').map(|item| item.trim().parse().ok()).collect()
        }
        let order = match text.split_once(':') {
            None if text == "grevlex" => Some(Self::Grevlex),
            None if text == "lex" => Some(Self::Lex),
            None if text == "deglex" => Some(Self::Deglex),
            Some(("weights", weights)) => list(weights).map(Self::Weights),
            Some(("blocks", sizes)) => list(sizes).map(Self::Blocks),
            _ => None,
        };
        order.ok_or_else(|| {
            Error::invalid(format!("{text:?} is no order; write grevlex, lex, deglex, weights:2,3,1 or blocks:2,1"))
        })
    }
}
