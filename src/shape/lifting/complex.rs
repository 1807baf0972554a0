//! The sampled sections as one simplicial complex.
//!
//! Sheets may share their whole boundary. So each arc has a vertex inside, and each edge inside a sheet has an end that
//! is inside it too; no two simplices then have the same vertices.

use rustc_hash::FxHashSet;
use zeroset_impls::parallel;
use zeroset_traits::Result;

use super::adjacency::{Closures, Column, Decomposition, Place};
use super::projection::FACES;
use super::slice::{Sampler, Slice, shares};
use crate::shape::space::cell::Point;

/// A complex that is homeomorphic to a shape in a closed box.
#[derive(Default)]
pub(crate) struct Complex {
    pub vertices: Vec<Point>,
    /// For each vertex, whether it lies in the lower and in the upper face of the box across each axis.
    pub faces: Vec<[bool; FACES]>,
    /// For each vertex, whether a denominator vanishes there.
    pub is_excluded: Vec<bool>,
    /// Counterclockwise as seen from where the equation of a surface is positive.
    pub triangles: Vec<[usize; 3]>,
    /// All of a curve. Of a surface, those on singular curves.
    pub edges: Vec<[usize; 2]>,
    /// Where a smooth part of a surface touches the box from outside.
    pub touching_edges: Vec<[usize; 2]>,
    /// The isolated singular points of a surface.
    pub singular_points: Vec<usize>,
}

/// By cell and section, the vertices of a slice.
struct SliceVertices(Vec<Vec<std::ops::Range<usize>>>);

impl SliceVertices {
    fn chain(&self, closures: &Closures, [cell, section]: Place) -> Vec<usize> {
        closures[cell][section].iter().flat_map(|&[cell, k]| self.0[cell][k].clone()).collect()
    }
}

/// The kept sections above the points of a column, or above its gaps.
fn kept(column: &Column, are_gaps: bool) -> impl Iterator<Item = Place> {
    let cells = column.stacks.iter().enumerate().skip(usize::from(are_gaps)).step_by(2);
    cells.flat_map(|(cell, stack)| (0..stack.len()).filter(|&k| stack[k].is_kept).map(move |k| [cell, k]))
}

impl Complex {
    pub(super) fn new(sampler: &Sampler, Decomposition { columns, strips }: &Decomposition) -> Result<Self> {
        let projection = sampler.projection;
        let critical: Result<Vec<_>> = parallel::try_map(columns.iter(), |column| {
            let mut slice = sampler.slice(&column.line, column)?;
            for [cell, k] in kept(column, false) {
                slice.0[cell][k][0] = sampler.exact_point(&column.bases[cell], &column.stacks[cell][k]);
            }
            Ok(slice)
        });
        let critical = critical?;
        let inner: Result<Vec<_>> = parallel::try_map(strips.iter().enumerate(), |(k, strip)| {
            sampler.slices(strip, [k, k + 1].map(|side| (&columns[side], &critical[side])))
        });

        let mut complex = Self::default();
        let borders: Vec<_> = columns.iter().zip(&critical).map(|(like, slice)| complex.add(slice, like)).collect();
        // Each cell of dimension one, with its path.
        let mut arcs = Vec::new();
        for (column, numbers) in columns.iter().zip(&borders) {
            arcs.extend(kept(column, true).map(|place| (column, place, numbers.chain(&column.closures, place))));
        }
        for ((strip, slices), ends) in strips.iter().zip(inner?).zip(borders.windows(2)) {
            let like = &strip.column;
            let numbers: Vec<_> = slices.iter().map(|slice| complex.add(slice, like)).collect();
            let chains = |place: Place| -> Vec<_> {
                let [left, right] = [0, 1].map(|side| ends[side].chain(&strip.borders[side], place));
                let between = numbers.iter().map(|numbers| numbers.chain(&like.closures, place));
                [left].into_iter().chain(between).chain([right]).collect()
            };
            arcs.extend(kept(like, false).map(|place| (like, place, chains(place).concat())));
            for [cell, k] in kept(like, true) {
                let is_positive_above = projection.is_positive_above == ((like.stacks[cell].len() - k) % 2 == 1);
                complex.add_sheet(&chains([cell, k]), is_positive_above);
            }
        }

        let is_singular = |column: &Column, [cell, k]: Place| {
            Ok(!projection.is_surface() || projection.is_singular(&column.bases[cell], &column.stacks[cell], k)?)
        };
        let flags: Result<Vec<_>> = parallel::try_map(arcs.iter(), |&(column, place, _)| is_singular(column, place));
        let covered: FxHashSet<_> = complex.triangles.iter().flatten().copied().collect();
        for ((_, _, path), is_singular) in arcs.iter().zip(flags?) {
            let edges = path.windows(2).map(|pair| [pair[0], pair[1]]);
            if is_singular {
                complex.edges.extend(edges);
            } else if !covered.contains(&path[1]) {
                complex.touching_edges.extend(edges);
            }
        }
        let on_curves: FxHashSet<_> = complex.edges.iter().flatten().copied().collect();
        for (column, numbers) in columns.iter().zip(&borders).filter(|_| projection.is_surface()) {
            for place in kept(column, false) {
                let vertex = numbers.0[place[0]][place[1]].start;
                if !on_curves.contains(&vertex) && is_singular(column, place)? {
                    complex.singular_points.push(vertex);
                }
            }
        }
        Ok(complex)
    }

    fn add(&mut self, slice: &Slice, like: &Column) -> SliceVertices {
        let mut numbers = Vec::new();
        for (sections, stack) in slice.0.iter().zip(&like.stacks) {
            let ranges = sections.iter().zip(stack).map(|(points, section)| {
                let start = self.vertices.len();
                self.vertices.extend(points);
                self.faces.resize(self.vertices.len(), section.faces);
                self.is_excluded.resize(self.vertices.len(), section.is_excluded);
                start..self.vertices.len()
            });
            numbers.push(ranges.collect());
        }
        SliceVertices(numbers)
    }

    /// Fills the space between each two `chains`, which run upwards and follow each other from left to right.
    fn add_sheet(&mut self, chains: &[Vec<usize>], is_positive_above: bool) {
        for (k, pair) in chains.windows(2).enumerate() {
            // The second of the two must lie inside the strip.
            let is_last = k + 2 == chains.len();
            let [outer, inner] = if is_last { [&pair[1], &pair[0]] } else { [&pair[0], &pair[1]] };
            let triangles = self.zipped(outer, inner).into_iter();
            self.triangles
                .extend(triangles.map(|[a, b, c]| if is_last == is_positive_above { [a, c, b] } else { [a, b, c] }));
        }
    }

    /// Triangles between two chains, counterclockwise if `inner` is on the right. Its ends are joined only to those of `outer`.
    fn zipped(&self, outer: &[usize], inner: &[usize]) -> Vec<[usize; 3]> {
        let [s, t] = [outer, inner].map(|chain| shares(&chain.iter().map(|&v| self.vertices[v]).collect::<Vec<_>>()));
        let (mut i, mut j, mut triangles) = (0, 0, Vec::new());
        while j + 1 < inner.len() {
            let is_behind = || j + 2 == inner.len() || s[i] + s[i + 1] < t[j] + t[j + 1];
            if j > 0 && i + 1 < outer.len() && is_behind() {
                triangles.push([outer[i], inner[j], outer[i + 1]]);
                i += 1;
            } else {
                triangles.push([outer[i], inner[j], inner[j + 1]]);
                j += 1;
            }
        }
        triangles
    }
}
