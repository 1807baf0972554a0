//! A curve with fewer variables, where an equation `x = a·y + b` or `x = b` removes one and the box stays a box.
//!
//! Patches that are graphs over one rectangle, or are extruded alike, meet in such curves. The exact methods then apply.

use zeroset_impls::{Monomial, Rational};
use zeroset_traits::Result;

use super::sections::on_plane;
use crate::data::region::Side;
use crate::problem::system::System;
use crate::shape::CurveGraph;

/// The equation `x[axis] = slope · x[other] + offset`, in which `other` comes after `axis` unless the slope is zero.
pub(super) struct Tie {
    axis: usize,
    other: usize,
    slope: Rational,
    offset: Rational,
}

impl Tie {
    /// The first such equation of `system`.
    pub fn find(system: &System) -> Option<Self> {
        system.equations().iter().find_map(|f| {
            let variables: Vec<_> = f.degrees().powers().map(|power| power.0).collect();
            let coefficient =
                |monomial: Monomial| f.terms().iter().find(|term| term.0 == monomial).map(|term| term.1.clone());
            let (&axis, &other) = (variables.first()?, variables.last()?);
            let lead =
                -coefficient(Monomial::power(axis, 1)).filter(|_| f.degree() == Some(1) && variables.len() <= 2)?;
            let slope = coefficient(Monomial::power(other, 1)).filter(|_| other != axis).unwrap_or_default() / &lead;
            Some(Self { axis, other, slope, offset: coefficient(Monomial::one()).unwrap_or_default() / lead })
        })
    }

    /// The equations in the other variables, without those that vanish.
    pub fn system(&self, system: &System) -> Result<System> {
        let line = system.ring().variable(self.other).scaled(&self.slope) + system.ring().constant(self.offset.clone());
        let equations: Vec<_> = system.equations().iter().map(|f| f.substitute_polynomial(self.axis, &line)).collect();
        on_plane(&equations, self.axis, &Rational::new())
    }

    /// The sides of the other variables, some of which may be single points; `None` if no point is left.
    pub fn sides(&self, sides: &[Side]) -> Option<Vec<Side>> {
        let (mut sides, Side { lower, upper }) = (sides.to_vec(), &sides[self.axis]);
        if self.slope.is_zero() {
            (lower..=upper).contains(&&self.offset).then_some(())?;
        } else {
            let [a, b] = [lower, upper].map(|end| (end.clone() - &self.offset) / &self.slope);
            let side = &mut sides[self.other];
            *side = Side { lower: (&a).min(&b).max(&side.lower).clone(), upper: (&a).max(&b).min(&side.upper).clone() };
            (side.lower <= side.upper).then_some(())?;
        }
        sides.remove(self.axis);
        Some(sides)
    }

    /// Puts the variable back into a graph in the others.
    pub fn restore(&self, graph: &mut CurveGraph, system: &System, sides: &[Side]) {
        let [lower, upper] = sides[self.axis].to_f64();
        let value = |others: &[f64]| {
            let other = others.get(self.other.wrapping_sub(1)).and_then(|&x| Rational::from_f64(x));
            (other.unwrap_or_default() * &self.slope + &self.offset).to_f64().clamp(lower, upper)
        };
        graph.vertices.iter_mut().for_each(|vertex| vertex.point.insert(self.axis, value(&vertex.point)));
        graph.undecided.iter_mut().for_each(|cell| cell.insert(self.axis, sides[self.axis].clone()));
        graph.bounds.insert(self.axis, [lower, upper]);
        graph.variables = system.variables().to_vec();
    }

    /// The tie that holds a variable whose side is a single point.
    pub fn of_point(sides: &[Side]) -> Option<Self> {
        let axis = sides.iter().position(|side| side.lower == side.upper)?;
        Some(Self { axis, other: axis, slope: Rational::new(), offset: sides[axis].lower.clone() })
    }
}
