//! The text of a scene.

use zeroset_plugin::shape::Definition;
use zeroset_plugin::{Error, Number, Result};

pub(crate) enum Statement<'a> {
    Shape { interface: &'a str, name: &'a str, definition: Box<Definition> },
    Intersect([&'a str; 2]),
}

pub(crate) fn at(line: usize, error: &Error) -> Error {
    Error::invalid(format!("line {line}: {error}"))
}

/// The statements, each with its line.
pub(crate) fn parse(text: &str) -> Result<Vec<(usize, Statement<'_>)>> {
    let mut statements = Vec::new();
    for (line, number) in text.trim_start_matches('\u{feff}').lines().zip(1..) {
        let line = line.split('#').next().unwrap_or_default();
        let words: Vec<_> = line.split_whitespace().collect();
        match (&words[..], statements.last_mut()) {
            ([], _) => {}
            ([key, ..], Some((_, Statement::Shape { definition, .. }))) if line.starts_with(char::is_whitespace) => {
                define(definition, key, &line.trim()[key.len()..]).map_err(|error| at(number, &error))?;
            }
            (&["intersect", first, second], _) => statements.push((number, Statement::Intersect([first, second]))),
            (&[interface, name], _) => {
                statements.push((number, Statement::Shape { interface, name, definition: Box::default() }));
            }
            _ => return Err(at(number, &Error::invalid("expected `INTERFACE NAME` or `intersect NAME NAME`"))),
        }
    }
    Ok(statements)
}

/// Sets one field from its items, which stand between semicolons.
fn define(definition: &mut Definition, key: &str, value: &str) -> Result<()> {
    let items = || value.split(';').map(str::trim);
    let numbers = |item: &str| item.split_whitespace().map(str::parse).collect::<Result<Vec<Number>>>();
    let side = |item| numbers(item)?.try_into().map_err(|_| Error::invalid("a side of a box is two numbers"));
    match key {
        "variables" => definition.variables = items().map(str::to_owned).collect(),
        "formulas" => definition.formulas = items().map(str::to_owned).collect(),
        "denominator" => definition.denominator = Some(value.to_owned()),
        "box" => definition.region = items().map(side).collect::<Result<_>>()?,
        // A net may take a line for each row.
        "points" => definition.points.extend(items().map(numbers).collect::<Result<Vec<_>>>()?),
        "knots" => definition.knots = numbers(&value.replace(';', " "))?,
        "row-knots" => definition.row_knots = numbers(&value.replace(';', " "))?,
        "columns" => {
            definition.columns =
                Some(value.trim().parse().map_err(|_| Error::invalid("columns takes a whole number"))?);
        }
        "weights" => definition.weights = numbers(&value.replace(';', " "))?,
        _ => return Err(Error::invalid(format!("a shape has no {key}"))),
    }
    Ok(())
}
