//! Answers as plain data, which a worker builds without the interpreter.

use std::fmt::Display;

use pyo3::IntoPyObjectExt;
use pyo3::prelude::*;
use pyo3::types::{PyBytes, PyComplex, PyDict, PyInt, PyList};
use zeroset::{Complex64, Guarantee, Integer, Rational};

use crate::shapes::NativeShape;

/// What becomes a Python object.
pub enum Value {
    None,
    Bool(bool),
    Integer(Integer),
    Float(f64),
    Complex(Complex64),
    Text(String),
    Bytes(Vec<u8>),
    List(Vec<Value>),
    Record(Vec<(&'static str, Value)>),
    Shape(NativeShape),
}

/// A [`Value::Record`] with these fields.
macro_rules! record {
    ($($name:ident: $value:expr),* $(,)?) => {
        $crate::value::Value::Record(vec![$((stringify!($name), $crate::value::Value::from($value))),*])
    };
}

/// A [`Value::List`] whose items differ in type.
macro_rules! tuple {
    ($($value:expr),* $(,)?) => { $crate::value::Value::List(vec![$($crate::value::Value::from($value)),*]) };
}

pub(crate) use {record, tuple};

pub fn list(items: impl IntoIterator<Item = impl Into<Value>>) -> Value {
    Value::List(items.into_iter().map(Into::into).collect())
}

pub fn text(value: impl Display) -> Value {
    Value::Text(value.to_string())
}

/// The empty set has dimension -1.
pub fn dimension(dimension: Option<usize>) -> Value {
    Value::Integer(dimension.map_or(Integer::from(-1), Integer::from))
}

impl Value {
    /// This record with the fields of another.
    pub fn with(mut self, more: Self) -> Self {
        if let (Self::Record(fields), Self::Record(more)) = (&mut self, more) {
            fields.extend(more);
        }
        self
    }

    pub fn into_python(self, py: Python<'_>) -> PyResult<Bound<'_, PyAny>> {
        Ok(match self {
            Self::None => py.None().into_bound(py),
            Self::Bool(value) => value.into_bound_py_any(py)?,
            Self::Integer(value) => match value.to_i64() {
                Some(small) => small.into_bound_py_any(py)?,
                None => py.get_type::<PyInt>().call1((value.to_string_radix(16), 16))?,
            },
            Self::Float(value) => value.into_bound_py_any(py)?,
            Self::Complex(z) => PyComplex::from_doubles(py, z.re, z.im).into_any(),
            Self::Text(text) => text.into_bound_py_any(py)?,
            Self::Bytes(bytes) => PyBytes::new(py, &bytes).into_any(),
            Self::List(items) => {
                let items = items.into_iter().map(|item| item.into_python(py)).collect::<PyResult<Vec<_>>>()?;
                PyList::new(py, items)?.into_any()
            }
            Self::Record(fields) => {
                let record = PyDict::new(py);
                fields.into_iter().try_for_each(|(name, value)| record.set_item(name, value.into_python(py)?))?;
                record.into_any()
            }
            Self::Shape(shape) => shape.into_bound_py_any(py)?,
        })
    }
}

macro_rules! conversions {
    ($($value:ident: $from:ty => $to:expr;)*) => {
        $(impl From<$from> for Value {
            fn from($value: $from) -> Self {
                $to
            }
        })*
    };
}

conversions! {
    value: bool => Self::Bool(value);
    value: usize => Self::Integer(value.into());
    value: i64 => Self::Integer(value.into());
    value: Integer => Self::Integer(value);
    value: &Integer => Self::Integer(value.clone());
    // Python refuses to read a long integer in decimal.
    value: &Rational => Self::Text(value.to_string_radix(16));
    value: f64 => Self::Float(value);
    value: &Complex64 => Self::Complex(*value);
    value: &str => text(value);
    value: &String => text(value);
    value: &[String] => list(value);
    value: Guarantee => text(value);
}

impl<T: Into<Value>> From<Option<T>> for Value {
    fn from(value: Option<T>) -> Self {
        value.map_or(Self::None, Into::into)
    }
}
