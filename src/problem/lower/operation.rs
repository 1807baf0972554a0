//! The sides of the conditions as a straight-line program, in the operations that polynomials and helpers can do.

use zeroset_impls::{Polynomial, Rationals};
use zeroset_traits::{Error, Result};

use super::MAX_ROOT_INDEX;
use crate::problem::expr::Expr;
use crate::problem::expr::functions::{Lowering, Meaning};
use crate::problem::expr::node::{Kind, Step, walk};
use crate::problem::place::{Place, located};
use crate::problem::semialgebraic::Relation;

#[derive(Clone, Copy)]
pub(super) enum Operation<'a> {
    Polynomial(&'a Polynomial<Rationals>),
    Pi,
    /// With one operand, it is that operand.
    Sum,
    Product,
    /// A negative power is a power of the inverse, so that a denominator is named before it is expanded.
    Power {
        is_inverted: bool,
        exponent: u64,
    },
    Apply(Algebraic),
}

/// A function whose graph polynomial conditions can describe.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Algebraic {
    /// A power whose exponent is the fraction `numerator/index` and no integer. Its base is not negative.
    Power {
        numerator: i64,
        index: u32,
    },
    OddRoot(u32),
    Absolute,
    Cosine,
    Sine,
}

pub(super) struct Program<'a> {
    steps: Vec<Step<'a>>,
    /// The place of each step, or else that of one in which it is used.
    places: Vec<Option<&'a Place>>,
    /// The steps whose values are wanted.
    results: Vec<usize>,
    first_inequality: Option<&'a Expr>,
}

/// Whether the node divides by something that has a name.
pub(crate) fn is_fraction(node: &Expr) -> bool {
    *node.kind() == Kind::Power
        && !node.is_constant()
        && node.operands()[1].as_number().is_some_and(|e| e.is_negative())
}

/// What the node is, if that has a meaning only for real numbers.
pub(crate) fn real_reason(node: &Expr) -> Option<&'static str> {
    const ROOT: &str = "a root or a power that is no integer; elsewhere, name it r and add r^n = its base";
    match node.kind() {
        Kind::Pi => Some("the number π; elsewhere, give it digits with --let pi=3.14159, or declare it as a variable"),
        Kind::Power if node.operands()[1].as_number().is_some_and(|exponent| exponent.is_integer()) => None,
        Kind::Power | Kind::OddRoot(_) => Some(ROOT),
        Kind::Call(function) => match &function.meaning {
            Meaning::Defined(_) => None,
            Meaning::Elementary(function) => Some(match function.lowering {
                Lowering::Absolute => "an absolute value, a minimum or a maximum",
                Lowering::Cosine | Lowering::Sine => {
                    "the function of an angle; elsewhere, name its cosine c and its sine s, and add c^2 + s^2 = 1"
                }
                Lowering::Advice(_) => "this function",
            }),
        },
        Kind::Comparison(Relation::Equal | Relation::NotEqual) => None,
        Kind::Comparison(_) => Some("inequalities"),
        Kind::Quantifier(_) => Some("quantifiers"),
        _ => None,
    }
}

/// The operands that are expanded. An exponent is not, since the characteristic does not reduce it.
fn expanded_inputs(node: &Expr) -> &[Expr] {
    if *node.kind() == Kind::Power { &node.operands()[..1] } else { node.inputs() }
}

fn operation(node: &Expr) -> Result<Operation<'_>> {
    Ok(match node.kind() {
        Kind::Polynomial(polynomial) => Operation::Polynomial(polynomial),
        Kind::Pi => Operation::Pi,
        Kind::Sum => Operation::Sum,
        Kind::Product => Operation::Product,
        Kind::Power => power(&node.operands()[1])?,
        Kind::OddRoot(index @ ..=MAX_ROOT_INDEX) => Operation::Apply(Algebraic::OddRoot(*index)),
        Kind::OddRoot(_) => return Err(Error::limit("the limit on the index of a root is 1,000")),
        Kind::Call(function) => match &function.meaning {
            Meaning::Defined(_) => Operation::Sum,
            Meaning::Elementary(elementary) => Operation::Apply(match elementary.lowering {
                Lowering::Absolute => Algebraic::Absolute,
                Lowering::Cosine => Algebraic::Cosine,
                Lowering::Sine => Algebraic::Sine,
                Lowering::Advice(advice) => {
                    return Err(Error::invalid(format!("the function `{}` is not supported: {advice}", function.name)));
                }
            }),
        },
        _ => unreachable!("a formula is no operand of an expression"),
    })
}

fn power(exponent: &Expr) -> Result<Operation<'static>> {
    let too_large = || Error::limit("this exponent is beyond every limit on degrees and numbers");
    let Some(value) = exponent.as_number() else {
        // Arithmetic on numbers is left undone only where they are huge.
        let is_arithmetic =
            |step: &Step<'_>| matches!(step.node.kind(), Kind::Power) || real_reason(step.node).is_none();
        let is_whole = |step: &Step<'_>| step.node.as_number().is_none_or(|number| number.is_integer());
        if exponent.is_constant() && walk([exponent], Expr::inputs).0.iter().all(|it| is_arithmetic(it) && is_whole(it))
        {
            return Err(too_large());
        }
        return Err(Error::invalid(
            "an exponent must be a rational number: give its names values with --let, or, if x occurs only in a power \
             such as 2^x, solve for that power as a new unknown",
        ));
    };
    match value.denom().to_u32() {
        Some(1) => {
            let exponent = value.numer().as_abs().to_u64().ok_or_else(too_large)?;
            Ok(Operation::Power { is_inverted: value.is_negative(), exponent })
        }
        Some(index @ ..=MAX_ROOT_INDEX) => {
            Ok(Operation::Apply(Algebraic::Power { numerator: value.numer().to_i64().ok_or_else(too_large)?, index }))
        }
        _ => {
            Err(Error::limit("the limit on the denominator of an exponent is 1,000; write 1/3 for 0.3333, or round it"))
        }
    }
}

impl<'a> Program<'a> {
    /// The program for those sides of the `comparisons` that are no polynomials, and then for the objective unless it
    /// is one. Fails at the first operation that cannot be done.
    pub(super) fn new(comparisons: impl IntoIterator<Item = &'a Expr>, objective: Option<&'a Expr>) -> Result<Self> {
        let comparisons: Vec<_> =
            comparisons.into_iter().filter(|it| matches!(it.kind(), Kind::Comparison(_))).collect();
        let sides = comparisons.iter().flat_map(|comparison| comparison.operands()).chain(objective);
        let (steps, results) = walk(sides.filter(|side| side.as_polynomial().is_none()), expanded_inputs);
        let mut places: Vec<_> = steps.iter().map(|step| step.node.place()).collect();
        for (position, step) in steps.iter().enumerate().rev() {
            step.operands.iter().for_each(|&operand| places[operand] = places[operand].or(places[position]));
        }
        for (step, place) in steps.iter().zip(&places) {
            operation(step.node).map_err(|error| located(error, *place))?;
        }
        let first_inequality = comparisons.into_iter().find(|comparison| real_reason(comparison).is_some());
        Ok(Self { steps, places, results, first_inequality })
    }

    /// The refusal of the first part that has a meaning only for real numbers.
    pub(super) fn real_part(&self) -> Option<Error> {
        let nodes = self.steps.iter().map(|step| step.node).zip(self.places.iter().copied());
        let nodes = nodes.chain(self.first_inequality.map(|node| (node, node.place())));
        let reasons = nodes.filter_map(|(node, place)| Some((real_reason(node)?, place)));
        let (what, place) = reasons.min_by_key(|(_, place)| place.map(|place| (place.text.lines_before, place.at)))?;
        Some(located(Error::invalid(format!("only `solve`, `minimize` and `maximize` take {what}")), place))
    }

    /// Fails at the first part that is no polynomial.
    pub(super) fn check_polynomial(&self) -> Result<()> {
        let cause = "in a polynomial, only a constant may divide or have a negative exponent";
        let fraction = self.steps.iter().position(|step| is_fraction(step.node));
        let fraction = || fraction.map(|position| located(Error::invalid(cause), self.places[position]));
        self.real_part().or_else(fraction).map_or(Ok(()), Err)
    }

    /// Runs the program on a machine, and gives the wanted values. A value is moved into its last use.
    pub(super) fn run<M: Machine>(&self, machine: &mut M) -> Result<Vec<M::Output>> {
        let mut uses = vec![0_usize; self.steps.len()];
        self.steps.iter().flat_map(|step| &step.operands).chain(&self.results).for_each(|&used| uses[used] += 1);
        let mut values: Vec<Option<M::Value>> = Vec::with_capacity(self.steps.len());
        let take = |values: &mut [Option<M::Value>], uses: &mut [usize], position: usize| {
            uses[position] -= 1;
            let value = if uses[position] == 0 { values[position].take() } else { values[position].clone() };
            value.expect("a value stays until its last use")
        };
        for (position, step) in self.steps.iter().enumerate() {
            let operands = step.operands.iter().map(|&operand| take(&mut values, &mut uses, operand)).collect();
            let value = machine.apply(operation(step.node)?, operands);
            let value = value.and_then(|value| if uses[position] > 1 { machine.share(value) } else { Ok(value) });
            values.push(Some(value.map_err(|error| located(error, self.places[position]))?));
        }
        let results = self.results.iter().map(|&position| {
            machine
                .finish(take(&mut values, &mut uses, position))
                .map_err(|error| located(error, self.places[position]))
        });
        results.collect()
    }
}

/// What computes polynomials, or bounds on them.
pub(super) trait Machine {
    type Value: Clone;
    type Output;

    fn apply(&mut self, operation: Operation<'_>, operands: Vec<Self::Value>) -> Result<Self::Value>;

    /// Prepares a value to be kept for several uses.
    fn share(&mut self, value: Self::Value) -> Result<Self::Value>;

    fn finish(&mut self, value: Self::Value) -> Result<Self::Output>;
}

/// The digits of `exponent` in the base of the characteristic, each with its weight. In characteristic `p`, the
/// `p`-th power only stretches monomials, so that a power is the product of one small power for each digit.
pub(super) fn frobenius_digits(exponent: u64, characteristic: Option<u64>) -> impl Iterator<Item = (u64, u64)> {
    let base = characteristic.filter(|&p| p > 0);
    let weights = std::iter::successors(Some(1_u64), move |weight| weight.checked_mul(base?));
    let digit = move |weight: u64| (base.map_or(exponent, |p| exponent / weight % p), weight);
    weights.take_while(move |&weight| weight <= exponent).map(digit).filter(|&(digit, _)| digit > 0)
}
