//! A curve with fewer variables, where an equation `x = a·y + b` or `x = b` removes one and the box stays a box.
//!
//! Patches that are graphs over one rectangle, or are extruded alike, meet in such curves. The exact methods then apply.

use zeroset_impls::{Monomial, Rational};
use zeroset_traits::Result;

use super::Part;
use super::sections::on_plane;
use crate::algebra::algebraic::RealAlgebraic;
use crate::data::region::Side;
use crate::problem::system::System;
use crate::shape::CurveGraph;

/// The equation `x[axis] = slope · x[other] + offset`, in which `other` comes after `axis` unless the slope is zero.
pub(super) struct LinearRelation {
    axis: usize,
    other: usize,
    slope: Rational,
    offset: Rational,
}

impl LinearRelation {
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

    /// Puts the variable back into the `reduced` part in the others. `whole` is an empty part with all variables.
    pub fn restore(&self, reduced: Part, whole: Part) -> Part {
        let Part { graph: CurveGraph { mut vertices, edges, mut undecided, guarantee, .. }, mut errors, .. } = reduced;
        let (other, [lower, upper]) = ((!self.slope.is_zero()).then(|| self.other - 1), whole.graph.bounds[self.axis]);
        let [slope, offset] = [&self.slope, &self.offset].map(|c| RealAlgebraic::from(c.clone()));
        for vertex in &mut vertices {
            vertex.exact.resize(vertex.point.len(), None);
            let exact = other.map_or(Some(offset.clone()), |k| Some(vertex.exact[k].as_ref()? * &slope + &offset));
            let rounded = || {
                let x = other.and_then(|k| Rational::from_f64(vertex.point[k])).unwrap_or_default();
                (x * &self.slope + &self.offset).to_f64()
            };
            let value = exact.as_ref().map_or_else(rounded, RealAlgebraic::to_f64);
            vertex.point.insert(self.axis, value.clamp(lower, upper));
            vertex.exact.insert(self.axis, exact);
        }
        undecided.iter_mut().for_each(|cell| cell.insert(self.axis, whole.sides[self.axis].clone()));
        let inherited = other.map_or(0.0, |k| self.slope.to_f64().abs() * errors[k]);
        errors.insert(self.axis, whole.errors[self.axis] + inherited);
        Part { graph: CurveGraph { vertices, edges, undecided, guarantee, ..whole.graph }, sides: whole.sides, errors }
    }

    /// The relation that holds a variable whose side is a single point.
    pub fn of_point(sides: &[Side]) -> Option<Self> {
        let axis = sides.iter().position(|side| side.lower == side.upper)?;
        Some(Self { axis, other: axis, slope: Rational::new(), offset: sides[axis].lower.clone() })
    }
}
