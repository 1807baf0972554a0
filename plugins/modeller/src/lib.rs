//! A small modeller. It knows no geometry: plugins make, intersect and mesh the shapes of a scene.

mod figure;
mod formats;
mod intersection;
mod scene;

use std::collections::HashMap;

pub use figure::Figure;
pub use formats::{obj, svg};
use scene::Statement;
use zeroset_plugin::{Context, Error, Registry, Result};

/// The figure of each shape and each intersection of a scene.
pub fn model(scene: &str, registry: &Registry) -> Result<Vec<Figure>> {
    let (context, mut shapes) = (Context::default(), HashMap::new());
    let mut figure = |statement| match statement {
        Statement::Shape { interface, name, definition } => {
            let shape = registry.create(interface, &definition, &context)?;
            let figure = Figure::of_shape(shape.view(), &context)?.named(name);
            let repeated = shapes.insert(name, shape).map(|_| Error::invalid(format!("there are two shapes {name}")));
            repeated.map_or(Ok(figure), Err)
        }
        Statement::Intersect(names) => {
            let find = |name| shapes.get(name).ok_or_else(|| Error::invalid(format!("there is no shape {name} above")));
            let pair = [find(names[0])?.view(), find(names[1])?.view()];
            Ok(intersection::intersect(pair, registry, &context)?.named(&names.join("&")))
        }
    };
    let statements = scene::parse(scene)?.into_iter();
    statements.map(|(line, statement)| figure(statement).map_err(|error| scene::at(line, &error))).collect()
}
