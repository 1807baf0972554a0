//! An intersection as text, as a picture, and as an OBJ file.

use std::fmt::{self, Write};

use zeroset_traits::{FloatEnvironment, Result};

use super::FreeForm;
use super::units::Units;
use crate::data::decimal::counted;
use crate::shape::contact::{Bounds, ClosestPoint, Grid, Meeting, MeetingKind};
use crate::shape::graph::short;
use crate::shape::space::camera::{Camera, MARK};
use crate::shape::space::cell::Point;
use crate::shape::vector::mix;
use crate::shape::{FileFormat, Viewpoint};

/// The most curves and points that the summary lists.
const LISTED: usize = 50;

/// A surface is drawn as so many lines of each parameter across the picture, each of so many chords.
const WIRES: usize = 24;
const CHORDS: usize = 192;

const WIRE_STYLES: [&str; 2] = [r##"stroke="#8fb0dd""##, r##"stroke="#e2b672""##];

impl fmt::Display for MeetingKind {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(match self {
            Self::Crossing => "crossing",
            Self::Edge => "edge",
            Self::Tangent => "tangent",
        })
    }
}

/// A summary, and a line for each curve, point and area.
impl fmt::Display for Meeting {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let counts = [
            (self.curves.len(), "curve"),
            (self.branch_points.len(), "branch point"),
            (self.touching.len(), "point"),
            (self.areas.len(), "shared area"),
        ];
        let counts: Vec<_> = counts.iter().filter(|it| it.0 > 0).map(|&(count, noun)| counted(count, noun)).collect();
        write!(
            out,
            "{} ({})",
            if counts.is_empty() { "no common point".to_owned() } else { counts.join(", ") },
            self.guarantee
        )?;
        if !self.undecided.is_empty() {
            write!(out, "\nthe contact is measured, and not proved, in {}", counted(self.undecided.len(), "region"))?;
        }
        // Digits well below the deviation are noise.
        let unit = 10f64.powf((self.deviation.log10() - 1.0).floor());
        let number = |x: f64| short(Some((x / unit).round() * unit).filter(|it| it.is_finite()).unwrap_or(x));
        let place = |point: &Point| format!("({})", point.map(number).join(", "));
        let curves = self.curves.iter().map(|curve| {
            let (kind, length, first) = (curve.kind, number(curve.length()), place(&curve.points[0]));
            match curve.is_closed {
                true => format!("closed {kind} curve of length {length} through {first}"),
                false => format!(
                    "{kind} curve of length {length} from {first} to {}",
                    place(&curve.points[curve.points.len() - 1])
                ),
            }
        });
        let points = [("branch point", &self.branch_points), ("point", &self.touching)];
        let points = points
            .into_iter()
            .flat_map(|(noun, list)| list.iter().map(move |it| format!("{noun} at {}", place(&it.point))));
        let areas = self.areas.iter().map(|area| {
            let length = number(area.outline.iter().map(|curve| curve.length()).sum());
            format!("area around {} with an outline of length {length}", place(&area.inside.point))
        });
        let lines: Vec<_> = curves.chain(points).chain(areas).collect();
        out.write_str(if lines.is_empty() { "" } else { "\n" })?;
        lines.iter().take(LISTED).try_for_each(|line| write!(out, "\n  {line}"))?;
        if lines.len() > LISTED { write!(out, "\n  and {} more", lines.len() - LISTED) } else { Ok(()) }
    }
}

/// Lines of constant parameter, as far as they lie in `view`.
fn wires(grid: &Grid, view: &Bounds) -> Vec<Vec<Point>> {
    let is_shown = |point: &Point| view.distance(*point) == 0.0;
    // They cover only the parameters that are in view, so that a large plane gets as many as a small one.
    let share = |k: usize| k as f64 / CHORDS as f64;
    let places =
        (0..=CHORDS).flat_map(|i| (0..=CHORDS * (grid.dimension() - 1)).map(move |j| [share(i), share(j), 0.0]));
    let shown = Bounds::around(places.filter(|at| is_shown(&grid.point([at[0], at[1]])))).widened(share(1));
    let Bounds([lower, upper]) = shown.common(Bounds([[0.0; 3], [1.0; 3]]));
    let mut wires = Vec::new();
    for axis in (0..grid.dimension()).filter(|_| lower[0] <= upper[0]) {
        for line in 0..=WIRES * (grid.dimension() - 1) {
            let point = |k: usize| {
                let mut at = mix(lower, upper, line as f64 / WIRES as f64);
                at[axis] = mix(lower, upper, share(k))[axis];
                grid.point([at[0], at[1]])
            };
            let points: Vec<_> = (0..=CHORDS).map(point).collect();
            wires.extend(points.split(|point| !is_shown(point)).filter(|run| run.len() > 1).map(<[_]>::to_vec));
        }
    }
    wires
}

impl Meeting {
    /// The content of a picture of the two `shapes` from `view`, or of an OBJ file with the splines and the lone points.
    /// Fails for another format.
    pub fn to_file(&self, shapes: [&FreeForm; 2], format: FileFormat, view: Viewpoint) -> Result<Vec<u8>> {
        let _floats = FloatEnvironment::standard();
        format.check_curve(3)?;
        Ok(if format == FileFormat::Svg { self.to_svg(shapes, view) } else { self.to_obj() }.into_bytes())
    }

    /// Each curve comes as a B-spline, and as a polygon for the viewers that know no other.
    fn to_obj(&self) -> String {
        let (mut text, mut count) = ("cstype bspline\ndeg 3\n".to_owned(), 0);
        let mut vertices = |text: &mut String, points: &[Point]| {
            points.iter().for_each(|[x, y, z]| _ = writeln!(text, "v {x:?} {y:?} {z:?}"));
            count += points.len();
            (count + 1 - points.len()..=count).fold(String::new(), |list, index| list + &format!(" {index}"))
        };
        for (curve, number) in self.all_curves().zip(1..) {
            _ = writeln!(text, "g {}{number}", if number <= self.curves.len() { "curve" } else { "outline" });
            let (controls, corners) = (vertices(&mut text, &curve.spline.points), vertices(&mut text, &curve.points));
            let knots = &curve.spline.knots;
            let list = knots.iter().fold(String::new(), |list, knot| list + &format!(" {knot:?}"));
            _ = writeln!(
                text,
                "curv {:?} {:?}{controls}\nparm u{list}\nend\nl{corners}",
                knots[0],
                knots[knots.len() - 1]
            );
        }
        if !self.touching.is_empty() {
            let list = vertices(&mut text, &self.touching.iter().map(|it| it.point).collect::<Vec<_>>());
            _ = writeln!(text, "g touching\np{list}");
        }
        text
    }

    fn to_svg(&self, shapes: [&FreeForm; 2], viewpoint: Viewpoint) -> String {
        let units = Units::new(&shapes);
        let grids = shapes.map(|shape| units.grid(shape));
        // The view holds the smaller shape, and the other too unless that is far larger.
        let mut boxes = grids.each_ref().map(Grid::bounds);
        boxes.sort_by(|a, b| a.diagonal().total_cmp(&b.diagonal()));
        let (both, size) = (boxes[0].join(boxes[1]), boxes[0].diagonal());
        let view = if both.diagonal() <= 2.0 * size || !boxes[0].meets(&boxes[1].widened(size / 8.0)) {
            both
        } else {
            boxes[0].widened(size / 8.0)
        };
        let view = view.widened(1e-3 * size);
        let [lower, upper] = view.0.map(|corner| units.outward(corner));
        let camera = Camera::new([0, 1, 2].map(|axis| [lower[axis], upper[axis]]), viewpoint);
        let pixel = |point: &Point| [0, 1].map(|k| camera.project(point)[k]);
        let mut svg = camera.backdrop(&["x", "y", "z"].map(str::to_owned), "The intersection of two shapes");
        for (grid, color) in grids.iter().zip(WIRE_STYLES) {
            svg.group(
                &format!(r#"fill="none" {color} stroke-width="{}""#, if grid.is_curve() { 1.6 } else { 0.6 }),
                |svg| {
                    for wire in wires(grid, &view) {
                        // Every fourth point is enough to draw.
                        let points =
                            wire.iter().step_by(4).chain(wire.last()).map(|&point| pixel(&units.outward(point)));
                        svg.polyline(&points.collect::<Vec<_>>(), "");
                    }
                },
            );
        }
        for (curve, number) in self.all_curves().zip(0..) {
            let color = match curve.kind {
                _ if number >= self.curves.len() => "#1a8a4a",
                MeetingKind::Crossing => "#0c3c87",
                _ => "#8e3fc9",
            };
            let mut pixels: Vec<_> = curve.points.iter().map(pixel).collect();
            pixels.dedup_by(|a, b| (a[0] - b[0]).hypot(a[1] - b[1]) < 0.5);
            svg.polyline(&pixels, &format!(r#"fill="none" stroke="{color}" stroke-width="2.6""#));
        }
        self.areas
            .iter()
            .for_each(|area| svg.circle(pixel(&area.inside.point), 4.0, r##"fill="#1a8a4a" stroke="#fff""##));
        self.touching.iter().chain(&self.branch_points).for_each(|it| svg.circle(pixel(&it.point), 4.0, MARK));
        svg.finish()
    }
}

impl fmt::Display for ClosestPoint {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let list = |values: &[f64]| values.iter().map(|&x| short(x)).collect::<Vec<_>>().join(", ");
        // What is below the last digit of the largest number is noise.
        let least = 1e-12 * self.point.iter().fold(self.distance, |most, x| most.max(x.abs()));
        let point = self.point.map(|x| if x.abs() < least { 0.0 } else { x });
        write!(
            out,
            "({}) at the distance {}, with the parameters ({})",
            list(&point),
            short(self.distance),
            list(&self.parameters)
        )
    }
}
