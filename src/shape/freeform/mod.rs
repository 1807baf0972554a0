//! Splines as modellers have them: where two meet within a tolerance, and which point of one is nearest.
//!
//! The data is kept exactly. `units` rounds it once for the methods of `contact`, and `exact` serves without a tolerance.

mod bezier;
mod exact;
mod intersector;
#[cfg(feature = "serde")]
mod json;
mod show;
mod units;

pub(crate) use bezier::Segments;
pub use intersector::Intersector;
pub(super) use intersector::crossings;
use zeroset_impls::{Rational, parallel};
use zeroset_traits::{Context, Error, FloatEnvironment, Result};

use self::units::Units;
use super::contact::{ClosestPoint, MAX_DEGREE, Probe};
use crate::data::region::Side;

/// The most control points of all Bézier patches of a shape together: a bicubic net of 500 × 500.
const MAX_CONTROLS: usize = 4_000_000;

/// Coordinates and knots stay below this, so that their squares are doubles.
const MAX_MAGNITUDE: f64 = 1e100;

/// The greatest ratio of two weights. Beyond it, most of a span's points lie at a millionth of its parameters.
const MAX_WEIGHT_RATIO: f64 = 1e6;

/// A control point with its weight, by which it is not multiplied.
pub type Weighted = ([Rational; 3], Rational);

/// A NURBS curve or surface in space, for an [`Intersector`] and for closest points.
///
/// ```
/// use zeroset::Context;
/// use zeroset::shape::FreeForm;
///
/// let text = "v 0 0 0\nv 4 0 0\ncstype bezier\ndeg 1\ncurv 0 1 1 2\nparm u 0 1\nend";
/// let rod = FreeForm::read_obj(text.as_bytes())?.remove(0);
/// let found = &rod.closest_points(&[[1.0, 3.0, 4.0]], &Context::default())?[0];
/// assert_eq!((&found.parameters[..], found.distance), (&[0.25][..], 5.0));
/// # Ok::<(), zeroset::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct FreeForm {
    /// Those of each parameter.
    knots: Vec<Vec<Rational>>,
    /// The first parameter runs from row to row. A curve has one point in each.
    rows: Vec<Vec<Weighted>>,
    domain: Vec<Side>,
}

/// Fails unless a shape of so many `spans` and these `degrees` in its parameters is within the limits.
pub(crate) fn check_size(spans: &[usize], degrees: &[usize]) -> Result<()> {
    if let Some(degree) = degrees.iter().find(|&&degree| degree > MAX_DEGREE) {
        return Err(Error::limit(format!("the degree {degree} is above the limit of {MAX_DEGREE}")));
    }
    match spans.iter().zip(degrees).fold(1, |count: usize, (spans, degree)| count.saturating_mul(spans * (degree + 1)))
    {
        ..=MAX_CONTROLS => Ok(()),
        _ => Err(Error::limit(format!("the Bézier pieces of the shape have more than {MAX_CONTROLS} control points"))),
    }
}

/// The range of the parameter that `knots` give to `count` control points, and the number of spans in it.
fn check_knots(knots: &[Rational], count: usize) -> Result<(Side, usize)> {
    if knots.len() < count + 2 || knots.len() > 2 * count {
        let found = knots.len();
        return Err(Error::invalid(format!(
            "{found} knots do not fit {count} control points: degree d takes d + 1 more knots than points, and over d points"
        )));
    } else if !knots.is_sorted() {
        return Err(Error::invalid("the knots must not decrease"));
    }
    let inner = &knots[knots.len() - count - 1..=count];
    match inner.windows(2).filter(|pair| pair[0] < pair[1]).count() {
        0 => Err(Error::invalid("the knots leave the parameter no range")),
        spans => Ok((Side { lower: inner[0].clone(), upper: knots[count].clone() }, spans)),
    }
}

impl FreeForm {
    /// The shape with these `knots` for its one or two parameters, and these `rows` of control points, each with its
    /// weight. The first parameter runs from row to row, so a curve has one point in each.
    ///
    /// Fails unless the weights are positive and the knots fit: `n` points and degree `d` take `n + d + 1`.
    pub fn new(knots: Vec<Vec<Rational>>, rows: Vec<Vec<Weighted>>) -> Result<Self> {
        let counts = [rows.len(), rows.first().map_or(0, Vec::len)];
        if counts[1] == 0 || rows.iter().any(|row| row.len() != counts[1]) {
            return Err(Error::invalid("a shape needs control points, in rows of one length"));
        } else if knots.len() != if counts[1] == 1 { 1 } else { 2 } {
            return Err(Error::invalid(
                "a curve has one list of knots and one point in each row, and a surface has two lists",
            ));
        }
        let ranges = knots.iter().zip(counts).map(|(knots, count)| check_knots(knots, count));
        let (domain, spans): (Vec<_>, Vec<_>) = ranges.collect::<Result<_>>()?;
        let mut shape = Self { knots, rows, domain };
        check_size(&spans, &(0..spans.len()).map(|axis| shape.degree(axis)).collect::<Vec<_>>())?;
        let weights = || shape.rows.iter().flatten().map(|control| &control.1);
        if !weights().all(Rational::is_positive) {
            return Err(Error::invalid("each control point needs a positive weight"));
        } else if weights()
            .max()
            .zip(weights().min())
            .is_some_and(|(most, least)| most.clone() / least > MAX_WEIGHT_RATIO)
        {
            return Err(Error::limit(format!("the weights differ by a factor above {MAX_WEIGHT_RATIO:e}")));
        }
        let coordinates = shape.rows.iter().flatten().flat_map(|control| &control.0);
        if coordinates.chain(shape.knots.iter().flatten()).any(|x| x.to_f64().abs() > MAX_MAGNITUDE) {
            return Err(Error::limit(format!("a coordinate or a knot is beyond {MAX_MAGNITUDE:e}")));
        }
        (0..shape.knots.len()).for_each(|axis| shape.join_pieces(axis));
        Ok(shape)
    }

    fn degree(&self, axis: usize) -> usize {
        self.knots[axis].len() - [self.rows.len(), self.rows[0].len()][axis] - 1
    }

    /// Where a knot comes so often that the shape might tear, but the control points on both sides agree, they are one.
    fn join_pieces(&mut self, axis: usize) {
        let (degree, knots, rows) = (self.degree(axis), &self.knots[axis], &self.rows);
        let agree =
            |k: usize| if axis == 0 { rows[k - 1] == rows[k] } else { rows.iter().all(|row| row[k - 1] == row[k]) };
        let inner = degree + 1..knots.len() - 2 * degree - 1;
        let is_spare = |k: usize| inner.contains(&k) && knots[k] == knots[k + degree] && agree(k);
        let spare: Vec<_> = (0..knots.len()).map(is_spare).collect();
        fn thin<T>(items: &mut Vec<T>, spare: &[bool]) {
            let mut flags = spare.iter();
            items.retain(|_| flags.next() != Some(&true));
        }
        thin(&mut self.knots[axis], &spare);
        if axis == 0 { thin(&mut self.rows, &spare) } else { self.rows.iter_mut().for_each(|row| thin(row, &spare)) }
    }

    /// The part over a smaller range of each parameter. Fails unless there is one such range for each.
    pub fn restricted(self, domain: Vec<Side>) -> Result<Self> {
        if domain.len() != self.domain.len() {
            return Err(Error::invalid("the domain of a shape has one range for each parameter"));
        }
        for (part, whole) in domain.iter().zip(&self.domain) {
            if part.lower >= part.upper || part.lower < whole.lower || whole.upper < part.upper {
                let [[a, b], [c, d]] = [part, whole].map(Side::to_f64);
                return Err(Error::invalid(format!(
                    "the range from {a} to {b} is no part of that of the knots, from {c} to {d}"
                )));
            }
        }
        Ok(Self { domain, ..self })
    }

    /// The knots of each parameter.
    pub fn knots(&self) -> &[Vec<Rational>] {
        &self.knots
    }

    /// The rows of control points, each with its weight.
    pub fn rows(&self) -> &[Vec<Weighted>] {
        &self.rows
    }

    /// The range of each parameter: one for a curve, two for a surface.
    pub fn domain(&self) -> &[Side] {
        &self.domain
    }

    /// The point at each list of `parameters`, which are clamped to the domain. Fails unless the lists have one finite
    /// number for each parameter.
    pub fn points(&self, parameters: &[Vec<f64>]) -> Result<Vec<[f64; 3]>> {
        let _floats = FloatEnvironment::standard();
        let (units, count) = (Units::new(&[self]), self.domain.len());
        let (grid, ranges) = (units.grid(self), self.domain.iter().map(Side::to_f64).collect::<Vec<_>>());
        let point = |list: &Vec<f64>| {
            if list.len() != count || !list.iter().all(|t| t.is_finite()) {
                return Err(Error::invalid(format!("a point of this shape has {count} finite parameters")));
            }
            Ok(units.outward(
                grid.point([0, 1].map(|axis| ranges.get(axis).map_or(0.0, |&range| units::share(range, list[axis])))),
            ))
        };
        parameters.iter().map(point).collect()
    }

    /// For each of `points`, the nearest point of the shape, borders included; one of them if there are several. Fails
    /// unless their coordinates are finite.
    pub fn closest_points(&self, points: &[[f64; 3]], context: &Context) -> Result<Vec<ClosestPoint>> {
        let _floats = FloatEnvironment::standard();
        let units = Units::new(&[self]);
        let (probe, ranges) = (Probe::new(units.grid(self)), self.domain.iter().map(Side::to_f64).collect::<Vec<_>>());
        let mut found = Vec::with_capacity(points.len());
        for chunk in points.chunks(1024) {
            context.report("points", found.len() as u64, Some(points.len() as u64))?;
            found.extend(parallel::try_map(chunk, |&point| {
                if !point.iter().all(|x| x.is_finite()) {
                    return Err(Error::invalid("a point needs finite coordinates"));
                }
                let x = Some(units.inward(point)).filter(|x| x.iter().all(|x| x.abs() <= MAX_MAGNITUDE));
                let x = x.ok_or_else(|| {
                    Error::limit(format!("a point is over {MAX_MAGNITUDE:e} times the size of the shape away"))
                })?;
                let mut found = probe.closest(x, context)?;
                units::spread(&mut found.parameters, &ranges);
                found.point = units.outward(found.point);
                (found.distance, found.least_distance) =
                    (found.distance * units.scale, found.least_distance * units.scale);
                Ok(found)
            })?);
        }
        Ok(found)
    }
}
