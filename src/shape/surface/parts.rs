//! The factors of an equation whose surfaces do not meet, which are meshed one at a time.
//!
//! Two close sheets need cells as small as their distance if they are one surface, and no small cell if they are two.

use zeroset_impls::Rational;
use zeroset_traits::{Context, Result};

use super::Mesh;
use crate::shape::graph::component_labels;
use crate::shape::space::cell::Cell;
use crate::shape::space::frame::Frame;
use crate::shape::space::locus::Equation;
use crate::shape::space::regularity::are_disjoint;
use crate::shape::space::tree::is_empty;

/// Polynomials whose product is the square-free `f` up to a constant, and of which no two have a common zero in `frame`.
pub(super) fn disjoint_parts(f: &Equation, frame: &Frame, context: &Context) -> Result<Vec<Equation>> {
    let factors: Vec<_> = f.partial_factors(context)?.into_iter().map(|(factor, _)| factor).collect();
    if factors.len() < 2 {
        return Ok(vec![f.clone()]);
    }
    let (pulled, mut meetings) = (factors.iter().map(|factor| frame.pull_back(factor)).collect::<Vec<_>>(), Vec::new());
    for (i, j) in (0..factors.len()).flat_map(|j| (0..j).map(move |i| (i, j))) {
        let labels = component_labels(factors.len(), meetings.iter().copied());
        if labels[i] != labels[j]
            && !is_empty(&[pulled[i].clone(), pulled[j].clone()], Cell::UNIT, &are_disjoint, context)?
        {
            meetings.push([i, j]);
        }
    }
    let labels = component_labels(factors.len(), meetings);
    let part = |label: usize| {
        factors.iter().zip(&labels).filter(|(_, own)| **own == label).map(|(f, _)| f.clone()).reduce(|f, g| f * g)
    };
    Ok((0..factors.len()).filter_map(part).collect())
}

impl Mesh {
    /// Adds the mesh of a part. The whole equation is that of the part times `cofactor`, which has no zero on it.
    pub(super) fn append(&mut self, part: Self, cofactor: &Equation) {
        let (labels, offset) = (part.component_labels(), self.vertices.len());
        let is_negative = |vertex: usize| {
            labels[vertex] == vertex
                && cofactor
                    .evaluate(&part.vertices[vertex].map(|x| Rational::from_f64(x).unwrap_or_default()))
                    .is_negative()
        };
        let is_turned: Vec<_> = (0..labels.len()).map(is_negative).collect();
        let turned = |[a, b, c]: [usize; 3]| if is_turned[labels[a]] { [a, c, b] } else { [a, b, c] };
        self.triangles.extend(part.triangles.iter().map(|&triangle| turned(triangle).map(|vertex| vertex + offset)));
        self.singular_points.extend(part.singular_points.iter().map(|vertex| vertex + offset));
        self.singular_edges.extend(part.singular_edges.iter().map(|edge| edge.map(|vertex| vertex + offset)));
        self.touching_edges.extend(part.touching_edges.iter().map(|edge| edge.map(|vertex| vertex + offset)));
        self.vertices.extend(part.vertices);
        self.undecided.extend(part.undecided);
        self.guarantee = self.guarantee.min(part.guarantee);
    }
}
