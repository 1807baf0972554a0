//! The files that mesh viewers open.

use std::fmt::Write;

use zeroset_traits::{Error, Result};

use super::Mesh;
use crate::shape::vector::{area, normalized};

/// Single precision may move a vertex by this share of the mesh's size, or of the box's side if that is less.
const MAX_STL_ERROR: f64 = 1.0 / 2048.0;

impl Mesh {
    /// Wavefront OBJ: shared vertices, `f` for triangles, `l` for one-dimensional parts and `p` for lone points.
    pub(in crate::shape) fn to_obj(&self) -> String {
        let (mut text, edges) = (String::new(), self.edges());
        let mut is_used = vec![false; self.vertices.len()];
        edges.keys().flatten().for_each(|&vertex| is_used[vertex] = true);
        let bare = self.curves().filter(|&&[a, b]| edges[&[a.min(b), a.max(b)]] == 0);
        let mut write = || -> std::fmt::Result {
            self.vertices.iter().try_for_each(|[x, y, z]| writeln!(text, "v {x:?} {y:?} {z:?}"))?;
            self.triangles.iter().try_for_each(|[a, b, c]| writeln!(text, "f {} {} {}", a + 1, b + 1, c + 1))?;
            bare.clone().try_for_each(|[a, b]| writeln!(text, "l {} {}", a + 1, b + 1))?;
            (0..is_used.len()).filter(|&a| !is_used[a]).try_for_each(|a| writeln!(text, "p {}", a + 1))
        };
        write().expect("a string takes all text");
        text
    }

    /// The Stanford format as text, in double precision: shared vertices and triangles.
    pub(in crate::shape) fn to_ply(&self) -> String {
        let head = format!(
            "ply\nformat ascii 1.0\nelement vertex {}\nproperty double x\nproperty double y\nproperty double z\n\
             element face {}\nproperty list uchar int vertex_indices\nend_header\n",
            self.vertices.len(),
            self.triangles.len()
        );
        let vertices = self.vertices.iter().map(|[x, y, z]| format!("{x:?} {y:?} {z:?}\n"));
        let triangles = self.triangles.iter().map(|[a, b, c]| format!("3 {a} {b} {c}\n"));
        std::iter::once(head).chain(vertices).chain(triangles).collect()
    }

    /// Whether single precision keeps the shape of each component.
    fn fits_single_precision(&self) -> bool {
        let (labels, sides) = (self.component_labels(), self.region.bounds());
        let mut sizes = vec![0f64; labels.len()];
        for (point, &label) in self.vertices.iter().zip(&labels) {
            sizes[label] = (0..3).map(|i| (point[i] - self.vertices[label][i]).abs()).fold(sizes[label], f64::max);
        }
        self.triangles.iter().flatten().all(|&vertex| {
            let fits = |(&x, [lower, upper]): (&f64, &[f64; 2])| {
                (f64::from(x as f32) - x).abs() <= MAX_STL_ERROR * sizes[labels[vertex]].min(upper - lower)
            };
            self.vertices[vertex].iter().zip(&sides).all(fits)
        })
    }

    /// Binary STL, which holds the triangles alone, in single precision. Fails if that would distort them, as it does
    /// a small shape far from the origin.
    pub(in crate::shape) fn to_stl(&self) -> Result<Vec<u8>> {
        let count = u32::try_from(self.triangles.len()).ok().filter(|_| self.fits_single_precision());
        let fault =
            "the single precision of STL would distort the mesh; write OBJ or PLY, or move the shape to the origin";
        let mut bytes = format!("{:80}", "zeroset surface").into_bytes();
        bytes.extend(count.ok_or_else(|| Error::limit(fault))?.to_le_bytes());
        for triangle in &self.triangles {
            let corners = triangle.map(|vertex| self.vertices[vertex]);
            let numbers = std::iter::once(normalized(area(corners))).chain(corners).flatten();
            bytes.extend(numbers.flat_map(|x| (x as f32).to_le_bytes()).chain([0; 2]));
        }
        Ok(bytes)
    }
}
