//! The values of an expression and the truth of a formula on a box, in interval arithmetic.

use rustc_hash::FxHashMap;
use zeroset_impls::{BigInterval, BigIntervals, DoubleInterval, DoubleIntervals, Enclosures, Monomial, Rational};
use zeroset_traits::{FloatEnvironment, Inexact, IntervalRing, Ring, RingExt, Sign};

use super::Expr;
use super::elementary::{ElementaryFunction, ElementaryFunctions, at_both, ends, has_power};
use super::node::{Kind, walk};
use crate::data::region::Side;
use crate::problem::semialgebraic::Relation;

const DOUBLE_BITS: u32 = f64::MANTISSA_DIGITS;
/// The most that [`BigIntervals`] takes.
const MAX_BITS: u32 = 1 << 30;

/// What is known of an expression on a box.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Enclosure {
    /// It holds every value. `None` proves that the whole box is outside the domain.
    pub range: Option<BigInterval>,
    /// Whether the whole box is proved to be inside the domain.
    pub is_total: bool,
}

/// The truth of a formula, and that of its negation. Outside the domain of a comparison, both are false.
type Truths = [Option<bool>; 2];

enum Value {
    Number(Enclosure),
    Formula(Truths),
}

/// A formula that is prepared to be tested on many boxes. [`Formula::prepare`](crate::Formula::prepare) makes one.
pub(crate) struct BoxTest {
    steps: Vec<Instruction>,
}

struct Instruction {
    node: Expr,
    operands: Vec<usize>,
    /// For a polynomial, its monomials in the coordinates of the box, and its coefficients as doubles. `None` if one of
    /// its names has no side.
    terms: Option<Vec<(Monomial, DoubleInterval)>>,
}

impl BoxTest {
    pub(crate) fn new(root: &Expr, names: &[impl AsRef<str>]) -> Self {
        let coordinates: FxHashMap<_, _> = names.iter().map(AsRef::as_ref).zip(0..).collect();
        let terms = |node: &Expr| {
            let polynomial = node.as_polynomial()?;
            let names = polynomial.ring().variables();
            let terms = polynomial.terms().iter().map(|(monomial, coefficient)| {
                let powers = monomial.powers().map(|(v, power)| Some((*coordinates.get(names[v].as_str())?, power)));
                Some((Monomial::from_powers(powers.collect::<Option<Vec<_>>>()?), DoubleIntervals.enclose(coefficient)))
            });
            terms.collect()
        };
        let steps = walk([root], Expr::inputs).0.into_iter();
        let steps = steps.map(|it| Instruction { terms: terms(it.node), node: it.node.clone(), operands: it.operands });
        Self { steps: steps.collect() }
    }

    /// As [`Formula::truth_on`](crate::Formula::truth_on). Up to 53 `bits`, polynomials are evaluated in doubles, which
    /// is many times as fast; more bits are spent only where doubles do not decide.
    pub fn truth_on(&self, sides: &[Side], bits: u32) -> Option<bool> {
        let truth = |bits| match self.value(sides, bits) {
            Value::Formula([truth, _]) => truth,
            Value::Number(_) => None,
        };
        truth(DOUBLE_BITS).or_else(|| if bits > DOUBLE_BITS { truth(bits) } else { None })
    }

    /// For an expression, an interval that holds its values on the box; `None` unless it is defined all over that.
    pub(crate) fn total_range_on(&self, sides: &[Side], bits: u32) -> Option<BigInterval> {
        if let Value::Number(Enclosure { range, is_total: true }) = self.value(sides, bits) { range } else { None }
    }

    fn value(&self, sides: &[Side], bits: u32) -> Value {
        let _floats = FloatEnvironment::standard();
        let ring = BigIntervals::new(bits.clamp(DOUBLE_BITS, MAX_BITS)).expect("the precision is in range");
        let doubles = if bits <= DOUBLE_BITS { enclosed(&DoubleIntervals, sides) } else { Vec::new() };
        let (mut precise, mut values) = (None, Vec::with_capacity(self.steps.len()));
        for Instruction { node, operands, terms } in &self.steps {
            let value = match (node.as_polynomial(), terms) {
                (Some(polynomial), Some(terms)) => {
                    let rough = terms.iter().map(|(monomial, coefficient)| (monomial, *coefficient));
                    let rough = (bits <= DOUBLE_BITS).then(|| evaluate(&DoubleIntervals, rough, &doubles));
                    Value::Number(total(match rough {
                        Some(range) => ring.hull(&ring.double(range.lower()), &ring.double(range.upper())),
                        None => {
                            let exact = terms.iter().zip(polynomial.terms()).map(|(a, b)| (&a.0, ring.enclose(&b.1)));
                            evaluate(&ring, exact, precise.get_or_insert_with(|| enclosed(&ring, sides)))
                        }
                    }))
                }
                (Some(_), None) => Value::Number(total(whole(ring))),
                _ => apply(ring, node, operands.iter().map(|&position| &values[position])),
            };
            values.push(value);
        }
        values.pop().expect("the root is the last step")
    }
}

impl Expr {
    /// Its values on the box that has one of the `sides` for each of the `names`, computed with so many `bits`.
    ///
    /// A name that is not listed may have any value. Panics if there are fewer sides than names.
    pub fn enclose(&self, names: &[impl AsRef<str>], sides: &[Side], bits: u32) -> Enclosure {
        match BoxTest::new(self, names).value(sides, bits) {
            Value::Number(enclosure) => enclosure,
            Value::Formula(_) => unreachable!("an expression has a number as its value"),
        }
    }
}

fn enclosed<R: IntervalRing + Enclosures>(ring: &R, sides: &[Side]) -> Vec<R::Element> {
    sides.iter().map(|side| side.enclosed(ring)).collect()
}

fn evaluate<'a, R: IntervalRing>(
    ring: &R,
    terms: impl Iterator<Item = (&'a Monomial, R::Element)>,
    point: &[R::Element],
) -> R::Element {
    let mut sum = ring.zero();
    for (monomial, coefficient) in terms {
        let factor =
            |product, (v, exponent): (usize, u32)| ring.mul(&product, &power(ring, &point[v], exponent.into()));
        sum = ring.add(&sum, &monomial.powers().fold(coefficient, factor));
        // After an overflow on both sides, the other terms tell nothing.
        if !ring.is_finite(&sum) && ring.sign(&sum) == Sign::Unknown {
            return ring.hull(&ring.double(f64::NEG_INFINITY), &ring.double(f64::INFINITY));
        }
    }
    sum
}

pub(crate) fn power<R: IntervalRing>(ring: &R, base: &R::Element, exponent: u64) -> R::Element {
    match exponent {
        1 => base.clone(),
        _ if exponent.is_multiple_of(2) => ring.pow(&ring.abs(base), exponent),
        _ => ring.pow(base, exponent),
    }
}

fn total(range: BigInterval) -> Enclosure {
    Enclosure { range: Some(range), is_total: true }
}

fn whole(ring: BigIntervals) -> BigInterval {
    ring.double(f64::INFINITY)
}

/// The value of a node that is no polynomial.
fn apply<'a>(ring: BigIntervals, node: &Expr, operands: impl Iterator<Item = &'a Value>) -> Value {
    let (mut ranges, mut truths, mut is_total, mut is_void) = (Vec::new(), Vec::new(), true, false);
    for operand in operands {
        match operand {
            Value::Formula(pair) => truths.push(*pair),
            Value::Number(enclosure) => {
                ranges.extend(&enclosure.range);
                (is_total, is_void) = (is_total && enclosure.is_total, is_void || enclosure.range.is_none());
            }
        }
    }
    let swapped = |[truth, negation]: Truths| [negation, truth];
    let own = match node.kind() {
        Kind::And => return Value::Formula(conjunction(&truths)),
        Kind::Not => return Value::Formula(swapped(truths[0])),
        Kind::Or => return Value::Formula(swapped(conjunction(&truths.into_iter().map(swapped).collect::<Vec<_>>()))),
        Kind::Implies => return Value::Formula(swapped(conjunction(&[truths[0], swapped(truths[1])]))),
        Kind::Quantifier(_) => return Value::Formula([None; 2]),
        Kind::Comparison(_) if is_void => return Value::Formula([Some(false); 2]),
        Kind::Comparison(relation) => {
            let truth = compare(&ring.sub(ranges[0], ranges[1]), *relation);
            return Value::Formula([truth, truth.map(|truth| !truth)].map(|it| it.filter(|&holds| is_total || !holds)));
        }
        _ if is_void => Enclosure { range: None, is_total: false },
        Kind::Polynomial(_) => unreachable!("a polynomial is evaluated from its terms"),
        Kind::Pi => total(ring.pi()),
        Kind::Sum => total(ranges.iter().fold(ring.zero(), |sum, term| ring.add(&sum, term))),
        Kind::Product => total(ranges.iter().fold(ring.one(), |product, factor| ring.mul(&product, factor))),
        Kind::OddRoot(index) => total(at_both(&ring, ends(ranges[0]), &|x, round| x.root_round(*index, round))),
        Kind::Power => match node.operands()[1].as_number().filter(Rational::is_integer) {
            Some(exponent) => integer_power(ring, ranges[0], &exponent),
            None => Enclosure {
                range: ring.real_power(ranges[0], ranges[1]),
                is_total: has_power(ranges[0].lower(), ranges[1].lower()),
            },
        },
        Kind::Call(function) => match ElementaryFunction::of(function) {
            Some(function) => {
                Enclosure { range: ring.apply(function, ranges[0]), is_total: function.is_defined(ends(ranges[0])).1 }
            }
            None => total(ranges[0].clone()),
        },
    };
    Value::Number(Enclosure { is_total: is_total && own.is_total, ..own })
}

fn conjunction(parts: &[Truths]) -> Truths {
    // One `decisive` part settles it, and otherwise all must be known.
    let join = |side: usize, decisive: bool| match parts.iter().any(|part| part[side] == Some(decisive)) {
        true => Some(decisive),
        false => parts.iter().all(|part| part[side].is_some()).then_some(!decisive),
    };
    [join(0, false), join(1, true)]
}

/// The signs of the members of `range`.
pub(crate) fn signs(range: &BigInterval) -> impl Iterator<Item = Sign> + use<> {
    let [lower, upper] = ends(range);
    let signs = [(Sign::Negative, *lower < 0), (Sign::Zero, *lower <= 0 && *upper >= 0), (Sign::Positive, *upper > 0)];
    signs.into_iter().filter(|sign| sign.1).map(|sign| sign.0)
}

/// Whether all of `range` stands in the relation to zero, or none.
fn compare(range: &BigInterval, relation: Relation) -> Option<bool> {
    let mut truths = signs(range).map(|sign| relation.holds(sign));
    truths.next().filter(|&first| truths.all(|truth| truth == first))
}

fn integer_power(ring: BigIntervals, base: &BigInterval, exponent: &Rational) -> Enclosure {
    let raised = |base: &_| exponent.numer().as_abs().to_u64().map_or_else(|| whole(ring), |n| power(&ring, base, n));
    if !exponent.is_negative() {
        return total(raised(base));
    }
    match ring.invert(base) {
        Ok(inverse) => total(raised(&inverse)),
        Err(_) => Enclosure { range: (!ring.is_zero(base)).then(|| whole(ring)), is_total: false },
    }
}
