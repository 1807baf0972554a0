//! `curve`, `surface`, and their pictures.

use std::sync::Arc;

use pyo3::prelude::*;
use zeroset::shape::{CurveGraph, CurveSettings, FileFormat, Mesh, SpaceSettings, SurfaceSettings, Viewpoint};
use zeroset::{Error, Result};

use crate::fields::{Fields, Input};
use crate::rows::boxes;
use crate::run::Work;
use crate::value::{Value, list, record, text, tuple};

/// A shape that Python keeps, to ask for its picture later.
#[pyclass(frozen, from_py_object)]
#[derive(Clone)]
pub struct NativeShape(Arc<Kept>);

enum Kept {
    Curve(CurveGraph),
    Surface(Mesh),
}

fn view(fields: Fields) -> Result<Option<Viewpoint>> {
    fields.get::<[f64; 2]>("view")?.map(|[azimuth, elevation]| Viewpoint::new(azimuth, elevation)).transpose()
}

fn in_space(fields: Fields) -> Result<SpaceSettings> {
    Ok(SpaceSettings { depth: fields.get("depth")?, max_cells: fields.get("max_cells")?, view: view(fields)? })
}

/// Gives the `variables` the names of their symbols, which a picture shows, and returns the names that they had.
fn relabel(variables: &mut [String], labels: &[(String, String)]) -> Value {
    let names = list(&*variables);
    for name in variables {
        labels.iter().find(|label| label.0 == *name).into_iter().for_each(|label| name.clone_from(&label.1));
    }
    names
}

fn doubles<'a>(values: impl Iterator<Item = &'a f64>) -> Value {
    Value::Bytes(values.flat_map(|value| value.to_le_bytes()).collect())
}

fn indices(values: &[usize]) -> Value {
    Value::Bytes(values.iter().flat_map(|&index| (index as i64).to_le_bytes()).collect())
}

fn bounds(bounds: &[[f64; 2]]) -> Value {
    list(bounds.iter().map(|&[lower, upper]| tuple![lower, upper]))
}

pub fn curve(fields: Fields) -> Result<Work> {
    let (input, labels) = (Input::new(fields)?, fields.or_default::<Vec<(String, String)>>("labels")?);
    let settings = CurveSettings {
        sides: fields.bounds()?.sides,
        method: fields.get::<String>("method")?.map(|name| name.parse()).transpose()?,
        is_drawn: false,
        resolution: fields.get("resolution")?,
        polar: fields.get("polar")?,
        space: in_space(fields)?,
    };
    Ok(Work::new(move |run| {
        let problem = input.read_aloud(&input.reader, run)?;
        let settings = CurveSettings { is_drawn: problem.variables().len() <= 3, ..settings };
        let mut graph = settings.answer(&problem, &run.context)?;
        Ok(record! {
            variables: relabel(&mut graph.variables, &labels),
            guarantee: graph.guarantee,
            components: graph.components(),
            loops: graph.loops(),
            bounds: bounds(&graph.bounds),
            undecided: boxes(&graph.undecided),
            vertices: doubles(graph.vertices.iter().flat_map(|vertex| &vertex.point)),
            kinds: list(graph.vertices.iter().map(|vertex| text(vertex.kind))),
            edges: indices(graph.edges.as_flattened()),
            arcs: list(graph.arcs().into_iter().map(list)),
            text: text(&graph),
            shape: Value::Shape(NativeShape(Arc::new(Kept::Curve(graph)))),
        })
    }))
}

pub fn surface(fields: Fields) -> Result<Work> {
    let (input, labels) = (Input::new(fields)?, fields.or_default::<Vec<(String, String)>>("labels")?);
    let settings = SurfaceSettings {
        sides: fields.bounds()?.sides,
        resolution: fields.get("resolution")?,
        deviation: fields.get("deviation")?,
        is_solid: fields.or_default("solid")?,
        space: in_space(fields)?,
    };
    Ok(Work::new(move |run| {
        let mut mesh = settings.answer(&input.read_aloud(&input.reader, run)?, &run.context)?;
        Ok(record! {
            variables: relabel(&mut mesh.variables, &labels),
            guarantee: mesh.guarantee,
            components: mesh.components(),
            euler_characteristic: mesh.euler_characteristic(),
            is_watertight: mesh.is_watertight(),
            bounds: bounds(&mesh.region.bounds()),
            undecided: boxes(&mesh.undecided),
            vertices: doubles(mesh.vertices.iter().flatten()),
            triangles: indices(mesh.triangles.as_flattened()),
            singular_points: list(mesh.singular_points.iter().copied()),
            singular_edges: indices(mesh.singular_edges.as_flattened()),
            text: text(&mesh),
            shape: Value::Shape(NativeShape(Arc::new(Kept::Surface(mesh)))),
        })
    }))
}

pub fn render(fields: Fields) -> Result<Work> {
    let kept: NativeShape = fields.get("shape")?.ok_or_else(|| Error::invalid("there is no shape"))?;
    let (format, view) =
        (fields.or_default::<String>("format")?.parse::<FileFormat>()?, view(fields)?.unwrap_or_default());
    Ok(Work::new(move |_| {
        let content = match &*kept.0 {
            Kept::Curve(graph) => graph.to_file(format, view)?,
            Kept::Surface(mesh) => mesh.to_file(format, view)?,
        };
        Ok(record! { content: Value::Bytes(content) })
    }))
}
