//! The factors of an equation whose surfaces do not meet, which are meshed one at a time.
//!
//! Two close sheets need cells as small as their distance if they are one surface, and no small cell if they are two.

use zeroset_impls::Rational;
use zeroset_traits::{Context, Poly, Result, Sign};

use super::Mesh;
use crate::algebra::algebraic::RealAlgebraic;
use crate::data::components::component_labels;
use crate::shape::space::cell::{Cell, Point, across};
use crate::shape::space::frame::Frame;
use crate::shape::space::locus::{Equation, integral};
use crate::shape::space::regularity::are_disjoint;
use crate::shape::space::tree::is_empty;

/// Polynomials whose product is the square-free `f` up to a constant, and of which no two have a common zero in `frame`.
pub(super) fn disjoint_parts(f: &Equation, frame: &Frame, context: &Context) -> Result<Vec<Equation>> {
    let factors: Vec<_> = f.partial_factors(context)?.into_iter().map(|(factor, _)| factor).collect();
    if factors.len() < 2 {
        return Ok(Vec::from_iter(f.main_variable().map(|_| f.clone())));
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

/// The sign of `cofactor` at a zero of `f` beside `vertex`. The rounded vertex itself may lie beyond a close sheet.
fn sign_beside(vertex: Point, f: &Equation, cofactor: &Equation, context: &Context) -> Result<Sign> {
    let point = vertex.map(|x| Rational::from_f64(x).unwrap_or_default());
    if let Some(constant) = cofactor.as_constant() {
        return Ok(constant.cmp0().into());
    }
    let axis = (0..3).max_by_key(|&axis| f.derivative(axis).evaluate(&point).abs()).unwrap_or(0);
    let on_line = |g: &Equation| {
        let line = across(axis).iter().fold(g.clone(), |g, &other| g.substitute(other, &point[other]));
        integral(&line).to_univariate(axis).expect("one variable is left")
    };
    let line = on_line(f);
    let roots = if line.degree() > Some(0) { RealAlgebraic::roots(&line, context)? } else { Vec::new() };
    let gap = |root: &RealAlgebraic| (root.to_f64() - vertex[axis]).abs();
    let nearest = roots.into_iter().map(|(root, _)| root).min_by(|a, b| gap(a).total_cmp(&gap(b)));
    Ok(nearest.unwrap_or_else(|| point[axis].clone().into()).sign_of(&on_line(cofactor)))
}

impl Mesh {
    /// Adds the mesh of the factor `f` of `equation`. The other factors have no zero on it.
    pub(super) fn append(&mut self, part: Self, f: &Equation, equation: &Equation, context: &Context) -> Result<()> {
        let (labels, offset) = (part.component_labels(), self.vertices.len());
        let cofactor = equation.divide_exact(f).expect("a part divides the equation");
        // A line through a smooth point inside the box meets the surface there.
        let mut samples = vec![None; labels.len()];
        let bounds = part.region.bounds();
        for &vertex in part.triangles.iter().flatten() {
            let is_inner = || (0..3).all(|axis| !bounds[axis].contains(&part.vertices[vertex][axis]));
            if samples[labels[vertex]].is_none_or(|(_, is_good): (usize, bool)| !is_good) {
                let is_singular = part.singular_points.iter().chain(part.curves().flatten()).any(|&it| it == vertex);
                samples[labels[vertex]] = Some((vertex, !is_singular && is_inner()));
            }
        }
        let is_negative = |sample: Option<(usize, bool)>| match sample {
            Some((vertex, _)) => Ok(sign_beside(part.vertices[vertex], f, &cofactor, context)? == Sign::Negative),
            None => Ok(false),
        };
        let is_turned = samples.into_iter().map(is_negative).collect::<Result<Vec<_>>>()?;
        let turned = |[a, b, c]: [usize; 3]| if is_turned[labels[a]] { [a, c, b] } else { [a, b, c] };
        self.triangles.extend(part.triangles.iter().map(|&triangle| turned(triangle).map(|vertex| vertex + offset)));
        self.singular_points.extend(part.singular_points.iter().map(|vertex| vertex + offset));
        self.singular_edges.extend(part.singular_edges.iter().map(|edge| edge.map(|vertex| vertex + offset)));
        self.touching_edges.extend(part.touching_edges.iter().map(|edge| edge.map(|vertex| vertex + offset)));
        self.vertices.extend(part.vertices);
        self.undecided.extend(part.undecided);
        self.guarantee = self.guarantee.min(part.guarantee);
        Ok(())
    }
}
