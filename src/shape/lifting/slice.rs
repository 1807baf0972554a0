//! Points of the shape in vertical planes, as dense as the resolution and the bends ask. They change no topology.

use zeroset_impls::Rational;
use zeroset_traits::Result;

use super::adjacency::{Closures, Column, Place, Strip};
use super::base::Base;
use super::doubles::{self, Rounded};
use super::plane::{Line, clear_sides};
use super::projection::Projection;
use super::stack::Section;
use crate::data::region::{Region, Side};
use crate::shape::plane::equation::middle;
use crate::shape::space::cell::Point;
use crate::shape::space::cone::rounded;
use crate::shape::space::frame::Frame;
use crate::shape::vector::{bulge, difference, distance, mix, norm};

/// The most halvings of a cell for the length of an edge. They reach within `2^-27` of its ends.
const MAX_HALVINGS: u32 = 14;

/// The most halvings for a bend alone, so that a corner does not take them all.
const BEND_HALVINGS: u32 = 5;

/// The middle of an arc may lie this share of the chord's length away from the chord.
const MAX_BULGE: f64 = 0.08;

/// The chords of a singular curve take this share of the deviation, and leave the rest to the triangles beside them.
const CREASE_SHARE: f64 = 0.2;

/// The places at which two sections of a sheet are compared, as shares of their lengths.
const CHECKED_SHARES: [f64; 5] = [0.1, 0.3, 0.5, 0.7, 0.9];

/// How densely a shape is sampled.
#[derive(Clone, Copy)]
pub(crate) struct Fineness {
    /// No edge spans more than about the inverse of this share of the box. 1 asks for nothing.
    pub resolution: u32,
    /// The greatest distance of a mesh from its surface. It may be infinite.
    pub deviation: f64,
}

/// By cell and section, the points along it in one vertical plane; none unless the section is kept.
pub(super) struct Slice(pub Vec<Vec<Vec<Point>>>);

/// A slice of a strip or of its border, and where the sections of the strip lie in it.
#[derive(Clone, Copy)]
pub(super) struct Cut<'a> {
    pub slice: &'a Slice,
    pub closures: &'a Closures,
}

impl Cut<'_> {
    /// The points of the closure of a section, from below.
    pub fn chain(&self, [cell, section]: Place) -> Vec<Point> {
        self.closures[cell][section].iter().flat_map(|&[cell, k]| &self.slice.0[cell][k]).copied().collect()
    }
}

pub(super) struct Sampler<'a> {
    pub projection: &'a Projection,
    frame: &'a Frame,
    /// The frame in doubles.
    origin: Point,
    axes: [Point; 3],
    bounds: Vec<[f64; 2]>,
    fineness: Fineness,
}

/// A point of each section of a cell.
type Sample = Vec<Point>;

/// A short number near the share `t` of the way through the gap between two intervals. Equal steps of `t` crowd at the
/// ends, where a sheet may turn vertical like a square root.
fn inside([below, above]: [&Side; 2], t: f64, halvings: u32) -> Rational {
    let play = 0.5f64.powi(halvings as i32 + 6);
    let at = |t: f64| {
        let share = Rational::from_f64(t * t * (3.0 - 2.0 * t)).unwrap_or_default();
        Rational::from(&above.lower - &below.upper) * share + &below.upper
    };
    middle(&at(t - play), &at(t + play))
}

/// How far along a chain each of its points is, from 0 to 1.
pub(super) fn shares(chain: &[Point]) -> Vec<f64> {
    let mut lengths = vec![0.0];
    chain.windows(2).for_each(|pair| lengths.push(lengths[lengths.len() - 1] + distance(pair[0], pair[1])));
    let total = lengths[lengths.len() - 1].max(f64::MIN_POSITIVE);
    lengths.into_iter().map(|length| length / total).collect()
}

/// The points of a chain at the [`CHECKED_SHARES`].
fn checked_points(chain: &[Point]) -> [Point; CHECKED_SHARES.len()] {
    let shares = shares(chain);
    CHECKED_SHARES.map(|share| match shares.iter().position(|&reached| reached > share) {
        Some(k) => mix(chain[k - 1], chain[k], (share - shares[k - 1]) / (shares[k] - shares[k - 1])),
        None => chain[0],
    })
}

impl<'a> Sampler<'a> {
    pub fn new(projection: &'a Projection, frame: &'a Frame, region: &Region, fineness: Fineness) -> Self {
        let (origin, axes, bounds) = (frame.point([0.0; 3]), frame.edges(), region.bounds());
        Self { projection, frame, origin, axes, bounds, fineness }
    }

    /// `point` in the box, and exactly on the faces in which `section` lies.
    fn snapped(&self, point: Point, section: &Section) -> Point {
        [0, 1, 2].map(|axis| match (&section.faces[2 * axis..], self.bounds[axis]) {
            ([true, ..], [end, _]) | ([_, true, ..], [_, end]) => end,
            (_, [lower, upper]) => point[axis].clamp(lower, upper),
        })
    }

    /// The point of `section` above the `base` for which it was found, correctly rounded as a rule.
    pub fn exact_point(&self, base: &Base, section: &Section) -> Point {
        let sides =
            self.frame.enclose(&[base.point.x.enclosure(96), base.point.interval.clone(), section.side.clone()]);
        self.snapped([0, 1, 2].map(|axis| rounded(&sides[axis])), section)
    }

    /// The sections of `pattern` above another `base` of their cell.
    fn sample(&self, base: &Base, (x, rounded): (f64, &[Rounded]), pattern: &[Section]) -> Result<Sample> {
        let y = base.point.interval.lower.to_f64();
        let heights = match doubles::heights(rounded, y, pattern) {
            Some(heights) => heights,
            None => self.projection.bare_stack(base, &[])?.iter().map(|section| section.side.lower.to_f64()).collect(),
        };
        let point = |(z, section): (f64, &Section)| {
            let [u, v, w] = self.axes;
            self.snapped([0, 1, 2].map(|i| self.origin[i] + (x * u[i] + y * v[i] + z * w[i])), section)
        };
        Ok(heights.into_iter().zip(pattern).map(point).collect())
    }

    /// Whether an arc through three points needs the one in the middle. `is_crease` holds on a singular curve.
    fn is_coarse(&self, points: [Point; 3], halvings: u32, is_crease: bool) -> bool {
        let unit = points.map(|point| [0, 1, 2].map(|i| point[i] / (self.bounds[i][1] - self.bounds[i][0])));
        let chord = norm(difference(unit[2], unit[0]));
        let is_bent = halvings < BEND_HALVINGS && bulge(unit) > MAX_BULGE * chord;
        let is_rough = self.fineness.resolution > 1 && (is_bent || chord * f64::from(self.fineness.resolution) > 1.0);
        is_rough || (is_crease && bulge(points) > CREASE_SHARE * self.fineness.deviation)
    }

    /// The slice at `line`, above which the shape is as in `like`.
    pub fn slice(&self, line: &Line, like: &Column) -> Result<Slice> {
        let x = line.x.to_f64();
        let rounded: Vec<_> = self.projection.carriers.iter().map(|f| Rounded::new(&f.equation, x)).collect();
        let is_wanted = |cell: usize| like.stacks[cell].iter().any(|section| section.is_kept);
        let mut samples = vec![Vec::new(); like.stacks.len()];
        for (cell, base) in (0..).step_by(2).zip(&line.points).filter(|&(cell, _)| is_wanted(cell)) {
            samples[cell] = vec![self.sample(base, (x, &rounded), &like.stacks[cell])?];
        }
        for gap in (1..like.stacks.len()).step_by(2).filter(|&gap| is_wanted(gap)) {
            let (stack, sides) = (&like.stacks[gap], [gap / 2, gap / 2 + 1].map(|k| &line.points[k].point.interval));
            let end = |side: usize| -> Sample {
                let point = |places: &Vec<Place>| places.get(side).map_or([0.0; 3], |&[cell, k]| samples[cell][0][k]);
                like.closures[gap].iter().map(point).collect()
            };
            // From the last sample on, with the ends that are still ahead on a stack.
            let (mut done, mut ahead) = (vec![(0.0, end(0))], vec![(1.0, end(2), 0)]);
            while let Some((t, next, halvings)) = ahead.pop() {
                let (s, last) = &done[done.len() - 1];
                let center = f64::midpoint(*s, t);
                let base = Base::at_level(&line.x, &inside(sides, center, halvings), &line.curves);
                let between = self.sample(&base, (x, &rounded), stack)?;
                let is_coarse = |k: usize| {
                    let is_crease = stack[k].multiplicity() > 1;
                    stack[k].is_kept && self.is_coarse([last[k], between[k], next[k]], halvings, is_crease)
                };
                if halvings == 0 || (halvings < MAX_HALVINGS && (0..stack.len()).any(is_coarse)) {
                    ahead.extend([(t, next, halvings + 1), (center, between, halvings + 1)]);
                } else {
                    done.push((t, next));
                }
            }
            done.pop();
            samples[gap] = done.into_iter().skip(1).map(|(_, sample)| sample).collect();
        }
        let by_section = |(samples, stack): (Vec<Sample>, &Vec<Section>)| {
            let along = |k: usize| samples.iter().filter(|_| stack[k].is_kept).map(|sample| sample[k]).collect();
            (0..stack.len()).map(along).collect()
        };
        Ok(Slice(samples.into_iter().zip(&like.stacks).map(by_section).collect()))
    }

    /// One or more slices of a strip, from left to right. `borders` are the critical columns beside it.
    pub fn slices(&self, strip: &Strip, borders: [(&Column, &Slice); 2]) -> Result<Vec<Slice>> {
        let (like, sides) = (&strip.column, clear_sides(&borders.map(|(column, _)| &column.line.x)));
        let cells = like.stacks.iter().enumerate();
        let places = cells.flat_map(|(cell, stack)| (0..stack.len()).map(move |k| [cell, k]));
        let kept: Vec<_> = places.filter(|&[cell, k]| like.stacks[cell][k].is_kept).collect();
        if kept.is_empty() {
            return Ok(Vec::new());
        }
        let (mut done, mut ahead) = (Vec::<(f64, Slice)>::new(), vec![(1.0, None, 0)]);
        while let Some((t, next, halvings)) = ahead.pop() {
            let center = f64::midpoint(done.last().map_or(0.0, |last| last.0), t);
            let between =
                self.slice(&self.projection.line(&inside([&sides[0], &sides[1]], center, halvings))?, like)?;
            let cuts =
                [(done.last().map(|last| &last.1), 0), (Some(&between), 0), (next.as_ref(), 1)].map(|cut| match cut {
                    (Some(slice), _) => Cut { slice, closures: &like.closures },
                    (None, side) => Cut { slice: borders[side].1, closures: &strip.borders[side] },
                });
            let is_coarse = |&place: &Place| {
                let [a, b, c] = cuts.map(|cut| checked_points(&cut.chain(place)));
                let is_crease = like.stacks[place[0]][place[1]].multiplicity() > 1;
                (0..CHECKED_SHARES.len()).any(|k| self.is_coarse([a[k], b[k], c[k]], halvings, is_crease))
            };
            if halvings == 0 || (halvings < MAX_HALVINGS && kept.iter().any(is_coarse)) {
                ahead.extend([(t, next, halvings + 1), (center, Some(between), halvings + 1)]);
            } else {
                done.extend(next.map(|slice| (t, slice)));
            }
        }
        Ok(done.into_iter().map(|(_, slice)| slice).collect())
    }
}
