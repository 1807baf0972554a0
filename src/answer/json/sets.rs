//! Intervals, and regions of the parameters.

use serde::Serialize;
use serde_json::{Value, json};
use zeroset_impls::Rational;

use super::points::ExactJson;
use super::values::{Number, Text, approximation, ends};
use crate::answer::Answer;
use crate::answer::sets::{IntervalEnd, RealInterval};
use crate::problem::formula::Formula;
use crate::real::{Branch, Count, ParameterRegion};

impl Answer {
    pub(super) fn interval<'a>(&self, interval: &'a RealInterval) -> IntervalJson<EndJson<'a>> {
        let end = |end: &'a IntervalEnd| EndJson {
            r#box: ends(&end.side),
            approximation: approximation(&end.side),
            closed: end.is_closed,
            exact: end.exact.as_ref().map(|value| self.exact_value(value, &self.variables()[0])),
        };
        IntervalJson { lower: interval.lower.as_ref().map(end), upper: interval.upper.as_ref().map(end) }
    }
}

#[derive(Serialize)]
pub(super) struct IntervalJson<E> {
    lower: Option<E>,
    upper: Option<E>,
}

#[derive(Serialize)]
pub(super) struct EndJson<'a> {
    r#box: [Text<&'a Rational>; 2],
    approximation: Number<String>,
    closed: bool,
    #[serde(skip_serializing_if = "Option::is_none")]
    exact: Option<ExactJson>,
}

#[derive(Serialize)]
pub(super) struct RegionJson<'a> {
    formula: Text<&'a Formula>,
    count: Value,
    #[serde(skip_serializing_if = "Option::is_none")]
    intervals: Option<Vec<IntervalJson<Value>>>,
}

impl<'a> RegionJson<'a> {
    pub fn new(region: &'a ParameterRegion) -> Self {
        let count = match region.count {
            Count::Unknown => Value::Null,
            Count::Finite(count) => count.into(),
            Count::Infinite => "infinite".into(),
        };
        let end = |(branch, closed): &(Branch, bool)| match branch {
            Branch::Formula(value) => json!({ "formula": Text(value), "closed": closed }),
            Branch::Root(polynomial, place) => {
                json!({ "polynomial": Text(polynomial), "root": place, "closed": closed })
            }
        };
        let interval = |[lower, upper]: &[Option<_>; 2]| IntervalJson {
            lower: lower.as_ref().map(end),
            upper: upper.as_ref().map(end),
        };
        Self {
            formula: Text(&region.formula),
            count,
            intervals: region.intervals.as_ref().map(|all| all.iter().map(interval).collect()),
        }
    }
}
