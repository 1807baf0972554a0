//! `minimize` and `maximize`.

use clap::Args;
use zeroset::problem::Reduction;
use zeroset::real::{Listing, Optimizer, Outcome};
use zeroset::{Context, Error, Guarantee, Integers, Rational, RealAlgebraic, Result, Side, Solver, Univariate};

use super::bounds::Bounds;
use super::exact::Exact;
use super::real::{RealMethod, check_characteristic, conditions, solver};

#[derive(Args, Clone, Default)]
pub struct Optimize {
    #[command(flatten)]
    pub bounds: Bounds,
    /// Use only this method for real solutions [default: all take turns]
    #[arg(long, value_enum, value_name = "NAME")]
    pub real_method: Option<RealMethod>,
    /// Also give each coordinate exactly: as a fraction, with a square root, or by its minimal polynomial
    #[arg(long)]
    pub exact: bool,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Sense {
    Minimum,
    Maximum,
}

/// The optimum, or the bound that is approached.
pub struct Value {
    pub side: Side,
    pub minimal_polynomial: Univariate<Integers>,
}

/// The answer of [`Optimize`].
pub struct Best {
    pub outcome: Outcome,
    pub value: Option<Value>,
    /// The points that reach it.
    pub listing: Listing,
    pub exact: Exact,
    pub guarantee: Guarantee,
}

impl Optimize {
    /// Optimises the objective of `reduction`, with `bits` bits in each number.
    pub fn answer(&self, sense: Sense, reduction: &Reduction, bits: u32, context: &Context) -> Result<Best> {
        check_characteristic(&reduction.equations())?;
        let objective = reduction.objective().cloned().ok_or_else(|| Error::invalid("the objective is empty"))?;
        let optimizer = match sense {
            Sense::Minimum => Optimizer::minimize(objective),
            Sense::Maximum => Optimizer::maximize(objective),
        };
        let system = conditions(reduction, self.bounds.region(reduction.variables().len())?.as_ref())?;
        let best = optimizer.with_solver(solver(self.real_method)).solve(&system, context)?;
        Ok(Best {
            outcome: best.outcome,
            value: best.value.as_ref().map(|value| Value::new(value, bits, context)).transpose()?,
            listing: reduction.listing(&best.solutions, bits),
            exact: if self.exact {
                Exact::of_points(reduction, &best.solutions, bits, context)?
            } else {
                Exact::default()
            },
            guarantee: best.guarantee,
        })
    }
}

impl Value {
    fn new(value: &RealAlgebraic, bits: u32, context: &Context) -> Result<Self> {
        let is_narrow = |Side { lower, upper }: &Side| {
            Rational::from(upper - lower) << bits <= lower.clone().abs().min(upper.clone().abs())
        };
        let sides = std::iter::successors(Some(bits + 8), |bits| bits.checked_mul(2)).map(|bits| value.enclosure(bits));
        let side = sides.into_iter().find(is_narrow).ok_or_else(|| Error::undecided("the value is too near zero"))?;
        Ok(Self { side, minimal_polynomial: value.minimal_polynomial(context)? })
    }
}

impl Best {
    /// The value of the field `outcome`.
    pub fn outcome_name(&self) -> &'static str {
        match self.outcome {
            Outcome::Attained => "attained",
            Outcome::Approached => "approached",
            Outcome::Unbounded => "unbounded",
            _ => "infeasible",
        }
    }
}
