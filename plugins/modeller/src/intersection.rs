//! The intersection of two shapes, by the interfaces that they have.

use zeroset_plugin::shape::{Definition, Intersections, View};
use zeroset_plugin::{Context, Error, Guarantee, Number, Options, Problem, Query, Registry, Result};

use crate::figure::{CURVE_STEPS, Figure, SURFACE_STEPS};

pub(crate) fn intersect([a, b]: [View<'_>; 2], registry: &Registry, context: &Context) -> Result<Figure> {
    let (first, second) = if b.implicit_shape().is_some() { (a, b) } else { (b, a) };
    let implicit = second.implicit_shape().map(|shape| shape.definition()).transpose()?;
    if let (Some(first), Some(second)) = (a.rational_curve(), b.rational_curve()) {
        first.intersect(&second.pieces()?, context).map(points)
    } else if let (Some(first), Some(second)) = (a.rational_surface(), b.rational_surface()) {
        let seam = match std::ptr::addr_eq(first, second) {
            true => first.self_intersection(SURFACE_STEPS, context)?,
            false => first.intersect_surface(&second.patches()?, SURFACE_STEPS, context)?,
        };
        Ok(Figure::of_graph(seam.graph))
    } else if let Some((surface, curve)) =
        [(a, b), (b, a)].iter().find_map(|(a, b)| a.rational_surface().zip(b.rational_curve()))
    {
        surface.intersect_curve(&curve.pieces()?, context).map(points)
    } else if let (Some(curve), Some(implicit)) = (first.parametric_curve(), &implicit) {
        curve.intersect_implicit(implicit, context).map(points)
    } else if let (Some(surface), Some(implicit)) = (first.rational_surface(), &implicit) {
        surface.intersect_implicit(implicit, CURVE_STEPS, context).map(Figure::of_graph)
    } else if let (Some(other), Some(implicit)) = (first.implicit_shape(), implicit) {
        common_zeros(other.definition()?, implicit, registry, context)
    } else {
        Err(Error::invalid("no interface of these two shapes intersects them"))
    }
}

fn points(found: Intersections) -> Figure {
    Figure::of_points(found.points.into_iter().map(|found| found.point).collect(), found.guarantee)
}

/// Two surfaces meet in a curve, in the box of the first. Otherwise a solver finds all common points.
fn common_zeros(mut both: Definition, other: Definition, registry: &Registry, context: &Context) -> Result<Figure> {
    let is_union = |shape: &Definition| shape.variables.len() == 2 && shape.formulas.len() > 1;
    if both.variables != other.variables || is_union(&both) || is_union(&other) {
        return Err(Error::invalid("the shapes need the same variables, and in the plane one equation each"));
    }
    both.formulas.extend(other.formulas);
    if both.formulas.len() < both.variables.len() {
        return Figure::of_shape(registry.create("implicit-curve", &both, context)?.view(), context);
    }
    let problem = Problem::Text(format!("{}\n0\n{}", both.variables.join(","), both.formulas.join(",\n")));
    let query = Query::default().with_variables(both.variables.len()).with_guarantee(Guarantee::Probable);
    let answer = registry.best(&query)?.solve(&problem, &Options::default(), context)?;
    if answer.count.is_some_and(|count| count.dimension > Some(0)) {
        return Err(Error::invalid("the shapes overlap"));
    }
    let corner = |sides: &[[Number; 2]]| sides.iter().map(|[lower, _]| lower.to_f64()).collect();
    Ok(Figure::of_points(answer.real.iter().map(|solution| corner(&solution.sides)).collect(), answer.guarantee))
}
