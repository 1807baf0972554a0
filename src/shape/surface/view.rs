//! The shaded picture of a surface.
//!
//! Triangles are painted from far to near. A raster tells which are hidden, and which may share a path.

use zeroset_impls::Sorting;

use super::Mesh;
use crate::shape::space::camera::{Camera, MARK, PICTURE, Viewpoint};
use crate::shape::space::cell::Point;
use crate::shape::vector::{area, normalized};

/// Samples for each pixel along each axis. Corners are rounded to them.
const FINENESS: f64 = 2.0;
const SAMPLES: usize = (PICTURE * FINENESS) as usize;

/// The number of shades of each side.
const SHADES: f64 = 48.0;

/// The normal at a vertex shades a triangle only if the cosine of their angle is above this.
const CREASE_COSINE: f64 = 0.9;

/// The colors of the positive and of the negative side.
const COLORS: [Point; 2] = [[86.0, 152.0, 226.0], [244.0, 178.0, 84.0]];

/// Calls `visit` with the index and the nearness of each sample inside a triangle.
fn rasterize(corners: [Point; 3], mut visit: impl FnMut(usize, f64)) {
    let whole = area(corners)[2];
    let range = |i: usize| {
        let [a, b, c] = corners.map(|corner| corner[i]);
        a.min(b).min(c) as usize..(a.max(b).max(c) as usize + 1).min(SAMPLES)
    };
    for (x, y) in range(1).flat_map(|y| range(0).map(move |x| (x, y))) {
        // Off every short line through two rounded corners.
        let sample = [x as f64 + 0.4871, y as f64 + 0.5213, 0.0];
        let weights = [0, 1, 2].map(|k| area([sample, corners[(k + 1) % 3], corners[(k + 2) % 3]])[2] / whole);
        if whole != 0.0 && weights.iter().all(|&weight| weight > 0.0) {
            visit(y * SAMPLES + x, (0..3).map(|k| weights[k] * corners[k][2]).sum());
        }
    }
}

/// The color of a side with the unit `normal` of the picture, which looks at the viewer.
fn color(side: usize, normal: Point) -> [u8; 3] {
    let light = normalized([-0.35, -0.5, 0.8]);
    let facing = (0..3).map(|i| normal[i] * light[i]).sum::<f64>().max(0.0);
    let facing = (facing * SHADES).round() / SHADES;
    let gloss = 0.25 * facing.powi(12);
    COLORS[side].map(|c| (c * (0.36 + 0.64 * facing) * (1.0 - gloss) + 255.0 * gloss) as u8)
}

impl Mesh {
    /// A shaded view in SVG: blue where the positive side shows, amber the negative, singularities in red and
    /// undecided cells in purple.
    pub(in crate::shape) fn to_svg(&self, viewpoint: Viewpoint) -> String {
        let bounds = self.region.bounds();
        let camera = Camera::new([0, 1, 2].map(|axis| bounds[axis]), viewpoint);
        let exact: Vec<_> = self.vertices.iter().map(|point| camera.project(point).map(|x| x * FINENESS)).collect();
        let corners = |k: usize| self.triangles[k].map(|v| [exact[v][0].round(), exact[v][1].round(), exact[v][2]]);

        let mut front = vec![(f64::MIN, usize::MAX); SAMPLES * SAMPLES];
        for k in 0..self.triangles.len() {
            rasterize(corners(k), |sample, nearness| {
                if nearness > front[sample].0 {
                    front[sample] = (nearness, k);
                }
            });
        }
        let mut visible: Vec<_> = front.iter().map(|&(_, k)| k).filter(|&k| k != usize::MAX).collect();
        visible.sort_unstable();
        visible.dedup();
        let nearness = |k: usize| corners(k).iter().map(|corner| corner[2]).sum::<f64>();
        visible.order_by(|&a, &b| nearness(a).total_cmp(&nearness(b)));

        // A triangle joins the first path of its color that comes after all that it covers.
        let (normals, mut paths) = (self.normals(&exact), Vec::<([u8; 3], String)>::new());
        let mut painted = vec![0; SAMPLES * SAMPLES];
        for k in visible {
            let [a, b, c] = corners(k);
            // At a crease, as between a solid's surface and its cap, the mean normal belongs to neither side.
            let own = normalized(area(self.triangles[k].map(|v| exact[v])));
            let is_smooth = |&v: &usize| (0..3).map(|i| own[i] * normals[v][i]).sum::<f64>() > CREASE_COSINE;
            let smooth = || self.triangles[k].into_iter().filter(is_smooth);
            let is_flat = smooth().next().is_none()
                || (0..3).any(|i| self.triangles[k].iter().all(|&v| bounds[i].contains(&self.vertices[v][i])));
            let normal =
                if is_flat { own } else { normalized([0, 1, 2].map(|i| smooth().map(|v| normals[v][i]).sum())) };
            // The picture's axes are left-handed, so the positive side shows where the area points away.
            let shows_positive = area(self.triangles[k].map(|v| exact[v]))[2] < 0.0;
            let fill = if shows_positive { color(0, normal.map(|x| -x)) } else { color(1, normal) };
            let mut first = 0;
            rasterize([a, b, c], |sample, _| first = first.max(painted[sample]));
            let path = (first..paths.len()).find(|&path| paths[path].0 == fill).unwrap_or_else(|| {
                paths.push((fill, String::new()));
                paths.len() - 1
            });
            rasterize([a, b, c], |sample, _| painted[sample] = path);
            let [b, c] = if area([a, b, c])[2] > 0.0 { [b, c] } else { [c, b] };
            let steps = format!("M{} {}l{} {} {} {}z", a[0], a[1], b[0] - a[0], b[1] - a[1], c[0] - b[0], c[1] - b[1]);
            paths[path].1 += &steps.replace(" -", "-");
        }

        let mut svg = camera.backdrop(&self.variables, "A surface");
        let style = format!(r#"transform="scale({})" stroke-width="1.4""#, 1.0 / FINENESS);
        svg.group(&style, |svg| {
            for ([r, g, b], data) in &paths {
                svg.path(data, &format!(r##"fill="#{r:02x}{g:02x}{b:02x}" stroke="#{r:02x}{g:02x}{b:02x}""##));
            }
        });
        camera.mark_undecided(&mut svg, &self.undecided);
        let shows = |vertex: &usize| {
            let [x, y, nearness] = exact[*vertex];
            front.get(y as usize * SAMPLES + x as usize).is_none_or(|&(over, _)| over < nearness + 6.0 * FINENESS)
        };
        let pixel = |vertex: usize| [0, 1].map(|i| exact[vertex][i] / FINENESS);
        svg.group(r##"stroke="#d62728" stroke-width="2""##, |svg| {
            let edges = self.curves().filter(|edge| edge.iter().all(shows));
            edges.for_each(|edge| svg.polyline(&edge.map(pixel), ""));
        });
        self.singular_points.iter().copied().filter(shows).for_each(|vertex| svg.circle(pixel(vertex), 3.5, MARK));
        svg.finish()
    }

    /// The unit normal at each of the `points`, from the triangles around it; zero where it is singular.
    fn normals(&self, points: &[Point]) -> Vec<Point> {
        let mut normals = vec![[0.0; 3]; points.len()];
        for triangle in &self.triangles {
            let area = area(triangle.map(|vertex| points[vertex]));
            triangle.iter().for_each(|&vertex| (0..3).for_each(|i| normals[vertex][i] += area[i]));
        }
        self.singular_edges.iter().flatten().chain(&self.singular_points).for_each(|&v| normals[v] = [0.0; 3]);
        normals.into_iter().map(normalized).collect()
    }
}
