//! Taking the points at which a denominator vanishes out of a surface.
//!
//! These points are whole cells of the decomposition, and a simplex lies among them just if its corners do. So the
//! rest of the surface shrinks onto what is left when each triangle loses a thin rim along them.

use rustc_hash::FxHashMap;
use zeroset_traits::Error;

use super::complex::Complex;
use crate::shape::vector::mix;

/// The share of an edge that goes with an excluded end: too little to see, and enough to keep the rim apart in doubles.
const RIM_SHARE: f64 = 1.0 / 64.0;

/// The error where the exact method is needed to take out such points, and cannot be had.
pub(crate) fn beyond_limits() -> Error {
    Error::limit(
        "a denominator may vanish on the shape, and only the exact method can take such points out; \
         raise --max-cells, leave out --depth, or choose a box without them",
    )
}

impl Complex {
    /// Cuts a hole around the excluded vertices, which then belong to no simplex.
    pub fn cut_holes(&mut self) {
        let (is_excluded, vertices, mut rim) = (&self.is_excluded, &mut self.vertices, FxHashMap::default());
        // What stands for the vertex `from` on its edge to `to`.
        let mut end = |from: usize, to: usize| match [is_excluded[from], is_excluded[to]] {
            [false, _] => Some(from),
            [true, true] => None,
            [true, false] => Some(*rim.entry([from, to]).or_insert_with(|| {
                vertices.push(mix(vertices[from], vertices[to], RIM_SHARE));
                vertices.len() - 1
            })),
        };
        for edges in [&mut self.edges, &mut self.touching_edges] {
            *edges = edges.iter().filter_map(|&[a, b]| Some([end(a, b)?, end(b, a)?])).collect();
        }
        for [a, b, c] in std::mem::take(&mut self.triangles) {
            let ends = [[a, c], [a, b], [b, a], [b, c], [c, b], [c, a]];
            let mut corners: Vec<_> = ends.into_iter().filter_map(|[from, to]| end(from, to)).collect();
            corners.dedup();
            self.triangles.extend((2..corners.len()).map(|k| [corners[0], corners[k - 1], corners[k]]));
        }
        self.singular_points.retain(|&vertex| !is_excluded[vertex]);
        self.is_excluded.resize(self.vertices.len(), false);
    }
}
