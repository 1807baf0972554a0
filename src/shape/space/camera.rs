//! The view of a box in space, from any direction.

use std::collections::BTreeSet;

use zeroset_traits::{Error, Result};

use super::cell::{Point, across};
use crate::data::region::Side;
use crate::shape::graph::short;
use crate::shape::svg::Svg;

/// The side of a picture, and the room around the box for labels, in pixels.
pub(crate) const PICTURE: f64 = 640.0;
const MARGIN: f64 = 36.0;

/// How a singular point is marked.
pub(crate) const MARK: &str = r##"fill="#d62728" stroke="#fff""##;

/// In pixels: the marks of undecided cells lie on a grid of this width, and labels lie so far from the box.
const MARK_SPACING: f64 = 6.0;
const LABEL_DISTANCE: f64 = 20.0;

/// The direction from which a shape in space is drawn.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Viewpoint {
    azimuth: f64,
    elevation: f64,
}

/// From above the corner at which all coordinates are greatest.
impl Default for Viewpoint {
    fn default() -> Self {
        Self { azimuth: 33.0, elevation: 24.0 }
    }
}

impl Viewpoint {
    /// The direction that is `azimuth` degrees from the first axis toward the second, and `elevation` degrees from
    /// their plane toward the third. Fails unless the first is a number and the second is from -90 to 90.
    pub fn new(azimuth: f64, elevation: f64) -> Result<Self> {
        if azimuth.is_finite() && (-90.0..=90.0).contains(&elevation) {
            return Ok(Self { azimuth, elevation });
        }
        Err(Error::invalid("a view needs an azimuth in degrees, and an elevation from -90 to 90"))
    }
}

/// An orthographic projection with the third axis upright.
pub(crate) struct Camera {
    bounds: [[f64; 2]; 3],
    /// Pixels to the right, down, and towards the viewer, for a whole side of the box.
    rows: [Point; 3],
}

impl Camera {
    pub fn new(bounds: [[f64; 2]; 3], Viewpoint { azimuth, elevation }: Viewpoint) -> Self {
        let ((sin, cos), (rise, run)) = (azimuth.to_radians().sin_cos(), elevation.to_radians().sin_cos());
        let rows = [[-sin, cos, 0.0], [rise * cos, rise * sin, -run], [run * cos, run * sin, rise]];
        // Proportions are true, except that no side looks shorter than an eighth of the longest.
        let widths = bounds.map(|[lower, upper]| upper - lower);
        let longest = widths.into_iter().fold(f64::MIN_POSITIVE, f64::max);
        let rows = rows.map(|row| [0, 1, 2].map(|i| row[i] * (widths[i] / longest).max(0.125)));
        let span = |row: Point| row.iter().map(|x| x.abs()).sum::<f64>();
        let scale = (PICTURE - 2.0 * MARGIN) / span(rows[0]).max(span(rows[1]));
        Self { bounds, rows: rows.map(|row| row.map(|x| x * scale)) }
    }

    /// The pixel of a point, and its nearness in pixels.
    pub fn project(&self, point: &[f64]) -> Point {
        let share = |i: usize| (point[i] - self.bounds[i][0]) / (self.bounds[i][1] - self.bounds[i][0]);
        self.place([0, 1, 2].map(|i| if share(i).is_finite() { share(i) } else { 0.5 }))
    }

    fn place(&self, shares: Point) -> Point {
        self.rows.map(|row| PICTURE / 2.0 + (0..3).map(|i| row[i] * (shares[i] - 0.5)).sum::<f64>())
    }

    /// A picture with the three far faces of the box, and the name and range of each axis.
    pub fn backdrop(&self, variables: &[String], title: &str) -> Svg {
        let mut svg = Svg::new([PICTURE; 2], title);
        let pixel = |shares: Point| [0, 1].map(|i| self.place(shares)[i]);
        for (normal, fill) in ["#f7f8fa", "#fbfbfc", "#f1f3f6"].into_iter().enumerate() {
            let corner = |[a, b]: [f64; 2]| {
                let (mut shares, [u, v]) = ([if self.rows[2][normal] < 0.0 { 1.0 } else { 0.0 }; 3], across(normal));
                (shares[u], shares[v]) = (a, b);
                pixel(shares)
            };
            let corners = [[0.0, 0.0], [1.0, 0.0], [1.0, 1.0], [0.0, 1.0]].map(corner);
            svg.polygon(&corners, &format!(r##"fill="{fill}" stroke="#c5cad3""##));
        }
        for axis in 0..3 {
            // The labels go beside the edge that lies farthest out: to the left for the upright axis, else downward.
            let [dx, dy] = [0, 1].map(|i| self.rows[i][axis]);
            let length = dx.hypot(dy);
            if length < 2.0 * MARGIN {
                continue;
            }
            let sign = if axis == 2 || dx.abs() < 1.0 { dy.signum() } else { dx.signum() };
            let [right, down] = [-dy, dx].map(|x| sign * LABEL_DISTANCE * x / length);
            let mut shares =
                [0, 1, 2].map(|i| if right * self.rows[0][i] + down * self.rows[1][i] > 0.0 { 1.0 } else { 0.0 });
            let [lower, upper] = self.bounds[axis];
            let digits = 10f64.powf(4.0 - (upper - lower).log10().ceil());
            let end = |x: f64| short(Some((x * digits).round() / digits).filter(|r| r.is_finite()).unwrap_or(x));
            for (share, text) in [(0.04, end(lower)), (0.5, variables[axis].clone()), (0.96, end(upper))] {
                shares[axis] = share;
                let ([x, y], slant) = (pixel(shares), if share == 0.5 { "italic" } else { "normal" });
                let style = format!(r##"fill="#555" text-anchor="middle" font-style="{slant}""##);
                svg.text([x + right, y + down + 4.0], &text, &style);
            }
        }
        svg
    }

    /// Marks the places of `undecided` cells in purple.
    pub fn mark_undecided(&self, svg: &mut Svg, undecided: &[Vec<Side>]) {
        let place = |cell: &Vec<Side>| {
            let center: Vec<_> =
                cell.iter().map(|side| side.to_f64()).map(|[lower, upper]| lower.midpoint(upper)).collect();
            let [x, y, _] = self.project(&center);
            [x, y].map(|pixel| (pixel / MARK_SPACING).round() as i32)
        };
        for place in undecided.iter().map(place).collect::<BTreeSet<_>>() {
            svg.circle(
                place.map(|k| f64::from(k) * MARK_SPACING),
                0.7 * MARK_SPACING,
                r##"fill="#8e3fc9" fill-opacity="0.35""##,
            );
        }
    }
}
