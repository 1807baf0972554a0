//! The view of a box in space, from above one corner.

use super::cell::{Point, across};
use crate::shape::graph::short;
use crate::shape::svg::Svg;

/// The side of a picture, and the room around the box for labels, in pixels.
pub(crate) const PICTURE: f64 = 640.0;
const MARGIN: f64 = 36.0;

/// How a singular point is marked.
pub(crate) const MARK: &str = r##"fill="#d62728" stroke="#fff""##;

/// An orthographic projection with the third axis upright.
pub(crate) struct Camera {
    bounds: [[f64; 2]; 3],
    /// Pixels to the right, down, and towards the viewer, for a whole side of the box.
    rows: [Point; 3],
}

impl Camera {
    pub fn new(bounds: [[f64; 2]; 3]) -> Self {
        let ((sin, cos), (rise, run)) = (33f64.to_radians().sin_cos(), 24f64.to_radians().sin_cos());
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
                let (mut shares, [u, v]) = ([0.0; 3], across(normal));
                (shares[u], shares[v]) = (a, b);
                pixel(shares)
            };
            let corners = [[0.0, 0.0], [1.0, 0.0], [1.0, 1.0], [0.0, 1.0]].map(corner);
            svg.polygon(&corners, &format!(r##"fill="{fill}" stroke="#c5cad3""##));
        }
        // An outer edge along each axis, and the way from it to its labels.
        let edges =
            [([0.0, 1.0, 0.0], [16.0, 16.0]), ([1.0, 0.0, 0.0], [-10.0, 20.0]), ([1.0, 0.0, 0.0], [-20.0, 0.0])];
        for (axis, (mut shares, [right, down])) in edges.into_iter().enumerate() {
            let [lower, upper] = self.bounds[axis];
            let digits = 10f64.powf(4.0 - (upper - lower).log10().ceil());
            let end = |x: f64| short(Some((x * digits).round() / digits).filter(|r| r.is_finite()).unwrap_or(x));
            for (share, text) in [(0.04, end(lower)), (0.5, variables[axis].clone()), (0.96, end(upper))] {
                shares[axis] = share;
                let ([x, y], slant) = (pixel(shares), if share == 0.5 { "italic" } else { "normal" });
                let style = format!(r##"fill="#555" text-anchor="middle" font-style="{slant}""##);
                svg.text([x + right, y + down], &text, &style);
            }
        }
        svg
    }
}
