//! The files that mesh viewers open.

use std::fmt::Write;

use zeroset_traits::{Error, Result};

use super::Mesh;
use crate::shape::space::cell::{Point, across};

/// Twice the area of a triangle, as a vector to the side from which it is counterclockwise.
pub(super) fn area([a, b, c]: [Point; 3]) -> Point {
    [0, 1, 2].map(across).map(|[i, j]| (b[i] - a[i]) * (c[j] - a[j]) - (b[j] - a[j]) * (c[i] - a[i]))
}

/// `vector` with length one, or zero.
pub(super) fn normalized(vector: Point) -> Point {
    let length = vector[0].hypot(vector[1]).hypot(vector[2]);
    vector.map(|x| if length > 0.0 && length.is_finite() { x / length } else { 0.0 })
}

impl Mesh {
    /// Wavefront OBJ: shared vertices, `f` for triangles, `l` for one-dimensional parts and `p` for lone points.
    pub fn to_obj(&self) -> String {
        let (mut text, edges) = (String::new(), self.edges());
        let mut is_used = vec![false; self.vertices.len()];
        edges.keys().flatten().for_each(|&vertex| is_used[vertex] = true);
        let bare = self.singular_edges.iter().filter(|&&[a, b]| edges[&[a.min(b), a.max(b)]] == 0);
        let mut write = || -> std::fmt::Result {
            self.vertices.iter().try_for_each(|[x, y, z]| writeln!(text, "v {x:?} {y:?} {z:?}"))?;
            self.triangles.iter().try_for_each(|[a, b, c]| writeln!(text, "f {} {} {}", a + 1, b + 1, c + 1))?;
            bare.clone().try_for_each(|[a, b]| writeln!(text, "l {} {}", a + 1, b + 1))?;
            (0..is_used.len()).filter(|&a| !is_used[a]).try_for_each(|a| writeln!(text, "p {}", a + 1))
        };
        write().expect("a string takes all text");
        text
    }

    /// Binary STL, which holds the triangles alone, in single precision. Fails if they do not fit that.
    pub fn to_stl(&self) -> Result<Vec<u8>> {
        let fits = self.vertices.iter().flatten().all(|&x| (x as f32).is_finite());
        let count = u32::try_from(self.triangles.len()).ok().filter(|_| fits);
        let mut bytes = format!("{:80}", "zeroset surface").into_bytes();
        bytes.extend(count.ok_or_else(|| Error::limit("the mesh is beyond the range of STL; use OBJ"))?.to_le_bytes());
        for triangle in &self.triangles {
            let corners = triangle.map(|vertex| self.vertices[vertex]);
            let numbers = std::iter::once(normalized(area(corners))).chain(corners).flatten();
            bytes.extend(numbers.flat_map(|x| (x as f32).to_le_bytes()).chain([0; 2]));
        }
        Ok(bytes)
    }
}
