//! Bounds on angles as conditions on their cosines and sines, for the methods that take any dimension.
//!
//! An angle between two numbers lies on an arc of the unit circle, which a chord cuts off. An end at a multiple of π is
//! an algebraic point. Any other end is transcendental, and a rational point just beside it takes its place.

use std::cmp::Ordering;

use rug::Float;
use rug::float::Constant;
use zeroset_impls::Rational;

use crate::data::precision::doubling;
use crate::problem::expr::Expr;
use crate::problem::formula::Formula;
use crate::problem::reduction::Reduction;
use crate::problem::semialgebraic::Relation;

/// An end is kept exact if it is a whole number of degrees. Its cosine then has degree 48 at most.
const EXACT_PARTS: u32 = 180;

/// The conditions that stand for the bounds of a reduction.
pub(super) struct Arcs {
    pub conditions: Vec<Formula>,
    /// Whether the points of the circles that meet them are just those that have a turn within the bounds.
    pub is_exact: bool,
    /// Whether, besides, no point has two such turns, so that connected components correspond.
    pub is_one_to_one: bool,
}

/// The number `half_turns · π + radians` as an end of an interval.
#[derive(Clone)]
struct End {
    half_turns: Rational,
    radians: Rational,
    is_open: bool,
}

impl End {
    fn value(&self, bits: u32) -> Float {
        let size = |x: &Rational| x.numer().significant_bits();
        Float::with_val(bits + size(&self.half_turns) + size(&self.radians), Constant::Pi) * &self.half_turns
            + &self.radians
    }

    /// Compares `self` with `other` moved on by so many half turns. As π is irrational, some precision tells.
    fn compare(&self, other: &Self, shift: i32) -> Ordering {
        let half_turns = self.half_turns.clone() - &other.half_turns - shift;
        let difference = Self { half_turns, radians: self.radians.clone() - &other.radians, is_open: false };
        if difference.half_turns.is_zero() {
            return difference.radians.cmp0();
        }
        let values = doubling(u64::BITS).map(|bits| (bits, difference.value(bits)));
        let clear = values.filter(|(bits, value)| (value.clone() << (bits / 2)).abs() > 1);
        clear.filter_map(|(_, value)| value.cmp0()).next().expect("the sequence is endless")
    }

    fn is_exact(&self) -> bool {
        self.radians.is_zero() && (self.half_turns.clone() * EXACT_PARTS).is_integer()
    }

    /// The end itself if it is exact, and else one that lies `2^-bits` further in `direction`.
    fn moved(&self, direction: i32, bits: u32) -> Self {
        let step = if self.is_exact() { Rational::new() } else { Rational::from(direction) >> bits };
        Self { radians: step + &self.radians, ..self.clone() }
    }

    /// Its point of the unit circle, or a rational one whose angle is within `2^-bits` of it.
    fn point(&self, bits: u32) -> [Expr; 2] {
        if self.is_exact() {
            let angle = Expr::pi() * Expr::from(self.half_turns.clone());
            return [angle.cos(), angle.sin()];
        }
        let tangent = Float::with_val(bits + 1, (self.value(2 * bits) / 2u8).tan()).to_rational().unwrap_or_default();
        let norm = tangent.clone().square() + 1u8;
        [(2u8 - norm.clone()) / &norm, tangent * 2u8 / norm].map(Expr::from)
    }
}

impl Arcs {
    /// Arcs that hold the bounded angles if they are `outer`, and else lie within their bounds. An end that is not
    /// exact is off by about `2^-bits`.
    pub fn new(reduction: &Reduction, is_outer: bool, bits: u32) -> Self {
        let mut arcs = Self { conditions: Vec::new(), is_exact: true, is_one_to_one: true };
        let mut ends: Vec<[Option<End>; 2]> = vec![[None, None]; reduction.variables().len()];
        for bound in &reduction.bounds {
            let is_order = bound.relation != Relation::NotEqual;
            let ([(unknown, k)], Some(rest), true) = (&bound.multiples[..], bound.rest.as_constant(), is_order) else {
                arcs.is_exact = false;
                continue;
            };
            let is_open = matches!(bound.relation, Relation::Less | Relation::Greater);
            let end = End { half_turns: -bound.half_turns.clone() / k, radians: -rest / k, is_open };
            let is_upper = matches!(bound.relation, Relation::Less | Relation::LessOrEqual) == k.is_positive();
            let (known, inward) =
                (&mut ends[*unknown][usize::from(is_upper)], if is_upper { Ordering::Less } else { Ordering::Greater });
            if known
                .as_ref()
                .map(|known| end.compare(known, 0))
                .is_none_or(|order| order == inward || order.is_eq() && is_open)
            {
                *known = Some(end);
            }
        }
        for ((ends, name), unit) in ends.iter().zip(reduction.variables()).zip(&reduction.units) {
            match ends {
                [Some(lower), Some(upper)] => {
                    let angle = Expr::unknown(name) * Expr::from(unit.factor.clone());
                    let angle = if unit.has_pi { angle * Expr::pi() } else { angle };
                    arcs.add(&angle, [lower, upper], if is_outer { 1 } else { -1 }, bits);
                }
                [None, None] => {}
                _ => arcs.is_one_to_one = false,
            }
        }
        arcs.is_one_to_one &= arcs.is_exact;
        arcs
    }

    fn add(&mut self, angle: &Expr, [lower, upper]: [&End; 2], outward: i32, bits: u32) {
        let (cosine, sine) = (angle.cos(), angle.sin());
        let is_exact = lower.is_exact() && upper.is_exact();
        // The rational points are far nearer to the moved ends than those are to the true ones.
        let (from, to, accuracy) = (lower.moved(-outward, bits), upper.moved(outward, bits), bits + 4);
        let ([a, b], [c, d]) = (from.point(accuracy), to.point(accuracy));
        let nearness = |x: &Expr, y: &Expr| &cosine * x + &sine * y;
        let empty = Expr::from(1).less_than(0);
        match (upper.compare(lower, 0), upper.compare(lower, 2)) {
            (Ordering::Less, _) => self.conditions.push(empty),
            (Ordering::Equal, _) if lower.is_open || upper.is_open => self.conditions.push(empty),
            (Ordering::Equal, _) if is_exact => self.conditions.push(nearness(&a, &b).equals(1)),
            (_, Ordering::Equal) if lower.is_open && upper.is_open => {
                self.conditions.extend(is_exact.then(|| nearness(&a, &b).less_than(1)));
                self.is_exact &= is_exact;
            }
            (_, Ordering::Equal | Ordering::Greater) => self.is_one_to_one = false,
            _ if !is_exact && to.moved(1, bits).compare(&from.moved(-1, bits), 2).is_ge() => self.is_exact = false,
            _ => {
                let side = (&c - &a) * (&sine - &b) - (&d - &b) * (&cosine - &a);
                let is_open = [lower, upper].map(|end| end.is_open && end.is_exact());
                if is_open == [true, true] {
                    self.conditions.push(side.less_than(0));
                } else {
                    self.conditions.push(side.at_most(0));
                    self.conditions.extend(is_open[0].then(|| nearness(&a, &b).less_than(1)));
                    self.conditions.extend(is_open[1].then(|| nearness(&c, &d).less_than(1)));
                }
                self.is_exact &= is_exact;
            }
        }
    }
}
