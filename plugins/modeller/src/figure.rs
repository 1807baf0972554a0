//! A shape as points, lines and triangles.

use zeroset_plugin::shape::{Graph, Mesh, ParametricCurve, ParametricSurface, View};
use zeroset_plugin::{Context, Error, Guarantee, Result};

/// The steps along a curve, and along each side of a surface.
pub(crate) const CURVE_STEPS: u32 = 128;
pub(crate) const SURFACE_STEPS: u32 = 24;

/// What is drawn of a shape or of an intersection. All but the vertices are indices into them.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Figure {
    /// As the scene has it.
    pub name: String,
    /// What the plugin found, for people.
    pub note: String,
    /// In the plane or in space.
    pub vertices: Vec<Vec<f64>>,
    /// Singular and common points.
    pub marks: Vec<usize>,
    /// Pieces of curves.
    pub lines: Vec<[usize; 2]>,
    /// Pieces of surfaces.
    pub triangles: Vec<[usize; 3]>,
}

fn grid([start, end]: [f64; 2], steps: u32) -> Vec<f64> {
    (0..=steps).map(|step| start + (end - start) * f64::from(step) / f64::from(steps)).collect()
}

impl Figure {
    pub(crate) fn named(self, name: &str) -> Self {
        Self { name: name.to_owned(), ..self }
    }

    pub(crate) fn of_shape(shape: View<'_>, context: &Context) -> Result<Self> {
        if let Some(curve) = shape.parametric_curve() {
            Self::of_curve(curve)
        } else if let Some(surface) = shape.parametric_surface() {
            Self::of_surface(surface)
        } else if let Some(curve) = shape.implicit_curve() {
            curve.graph(CURVE_STEPS, context).map(Self::of_graph)
        } else if let Some(surface) = shape.implicit_surface() {
            surface.mesh(SURFACE_STEPS, context).map(Self::of_mesh)
        } else {
            Err(Error::invalid("the modeller cannot draw this kind of shape"))
        }
    }

    pub(crate) fn of_points(vertices: Vec<Vec<f64>>, guarantee: Guarantee) -> Self {
        let note = format!("{} points ({guarantee})", vertices.len());
        Self { note, marks: (0..vertices.len()).collect(), vertices, ..Self::default() }
    }

    pub(crate) fn of_graph(Graph { guarantee, vertices, edges, singular_points }: Graph) -> Self {
        let note = format!("{} edges, {} singular points ({guarantee})", edges.len(), singular_points.len());
        Self { note, vertices, marks: singular_points, lines: edges, ..Self::default() }
    }

    fn of_mesh(Mesh { guarantee, vertices, triangles, singular_edges, singular_points }: Mesh) -> Self {
        let note = format!("{} triangles, {} singular points ({guarantee})", triangles.len(), singular_points.len());
        let vertices = vertices.into_iter().map(Vec::from).collect();
        Self { note, vertices, marks: singular_points, lines: singular_edges, triangles, ..Self::default() }
    }

    fn of_curve(curve: &dyn ParametricCurve) -> Result<Self> {
        let vertices = curve.points(&grid(curve.domain()?, CURVE_STEPS))?;
        let lines = (1..vertices.len()).map(|end| [end - 1, end]).collect();
        Ok(Self { note: format!("length {:.6}", curve.length()?), vertices, lines, ..Self::default() })
    }

    fn of_surface(surface: &dyn ParametricSurface) -> Result<Self> {
        let [us, vs] = surface.domain()?.map(|side| grid(side, SURFACE_STEPS));
        let parameters: Vec<_> = us.iter().flat_map(|&u| vs.iter().map(move |&v| [u, v])).collect();
        let (vertices, width) = (surface.points(&parameters)?.into_iter().map(Vec::from).collect(), vs.len());
        let corners = (width..parameters.len()).filter(|corner| corner % width > 0);
        let halves = |k: usize| [[k - width - 1, k - 1, k], [k - width - 1, k, k - width]];
        let triangles: Vec<_> = corners.flat_map(halves).collect();
        Ok(Self { note: format!("{} triangles", triangles.len()), vertices, triangles, ..Self::default() })
    }
}
