//! The pairs of rectangles of parameters on which a surface may meet itself.
//!
//! Two rectangles that touch always share points in space. They share no others if the surface is one to one on a
//! rectangle around both. That holds if, after a projection to a plane, every matrix within the bounds on its derivatives
//! there is regular: the difference of two images is the mean derivative along a segment, times the segment.

use zeroset_impls::typenum::U2;
use zeroset_impls::{DoubleInterval, DoubleIntervals, Enclosures, Patch, Rational, Rationals};
use zeroset_traits::{Context, Inexact, Result, Ring, RingExt};

use super::RationalPatch;
use crate::data::region::{Side, meet};
use crate::shape::space::patches::{determinant, least};
use crate::shape::vector::{cross, normalized};

/// Beside a point at which the surface is singular, no rectangle passes the test. Those of this share of a patch's
/// sides are left undecided.
const MAX_DEPTH: u32 = 7;

/// A cut lies at this share of a side, which no symmetry of a model singles out.
const CUT: (u32, u32) = (31, 64);

type Bounds = [DoubleInterval; 3];

/// A rectangle of one patch.
#[derive(Clone)]
pub(super) struct Tile {
    pub patch: usize,
    pub sides: [Side; 2],
    /// The three numerators, the denominator, and for each parameter the numerators of the three derivatives.
    forms: Vec<Patch<DoubleIntervals, U2>>,
    depth: u32,
}

impl Tile {
    pub fn new(index: usize, patch: &RationalPatch, with_slopes: bool) -> Result<Self> {
        let RationalPatch { numerators, denominator: w, domain } = patch;
        let slope = |axis: usize| numerators.iter().map(move |f| f.derivative(axis) * w - f * w.derivative(axis));
        let slopes = (0..2).filter(|_| with_slopes).flat_map(slope);
        let all: Vec<_> = numerators.iter().chain([w]).cloned().chain(slopes).collect();
        let ends = domain.clone().map(|side| [side.lower, side.upper]);
        let form = |(place, f)| {
            let group = if place < 4 { &all[..4] } else { &all[4..] };
            let degrees = [0, 1].map(|axis| group.iter().map(|f| f.degree_in(axis) as usize).max().unwrap_or(0));
            Ok(Patch::<Rationals, U2>::with_degrees(f, &degrees, &ends)?
                .map(DoubleIntervals, |c| DoubleIntervals.enclose(c)))
        };
        Ok(Self {
            patch: index,
            sides: domain.clone(),
            forms: all.iter().enumerate().map(form).collect::<Result<_>>()?,
            depth: 0,
        })
    }

    /// A box around its points.
    pub fn bounds(&self) -> Bounds {
        let weights = self.forms[3].control();
        let is_signed = least(self.forms[3].range()) > 0.0;
        [0, 1, 2].map(|axis| {
            let quotient =
                |(x, w)| DoubleIntervals.div(x, w).ok().filter(|_| is_signed).unwrap_or(DoubleInterval::WHOLE);
            self.forms[axis]
                .control()
                .iter()
                .zip(weights)
                .map(quotient)
                .reduce(DoubleInterval::hull)
                .expect("a coefficient")
        })
    }

    pub fn may_meet(&self, other: &Bounds) -> bool {
        self.bounds().iter().zip(other).all(|(a, b)| a.lower() <= b.upper() && b.lower() <= a.upper())
    }

    fn halves(&self, axis: usize) -> [Self; 2] {
        let (share, Side { lower, upper }) = (Rational::from(CUT), &self.sides[axis]);
        let (at, t) = (Rational::from(upper - lower) * &share + lower, DoubleIntervals.enclose(&share));
        let (below, above) = self.forms.iter().map(|form| form.clone().split(axis, &t)).unzip();
        let half = |forms, lower: &Rational, upper: &Rational| {
            let mut sides = self.sides.clone();
            sides[axis] = Side { lower: lower.clone(), upper: upper.clone() };
            Self { patch: self.patch, sides, forms, depth: self.depth + axis as u32 }
        };
        [half(below, lower, &at), half(above, &at, upper)]
    }

    fn quarters(&self) -> Vec<Self> {
        self.halves(0).iter().flat_map(|half| half.halves(1)).collect()
    }

    /// The derivative by one parameter times the square of the denominator, at each control point.
    fn slopes(&self, parameter: usize) -> impl Iterator<Item = Bounds> {
        let forms = &self.forms[4 + 3 * parameter..][..3];
        (0..forms[0].control().len()).map(|k| [0, 1, 2].map(|axis| forms[axis].control()[k]))
    }
}

/// Whether the surface is one to one on `tiles`, which fill a rectangle.
///
/// A positive factor of a derivative does not matter, since the test asks for signs and ratios alone.
fn is_injective(tiles: &[&Tile]) -> bool {
    let slopes = |parameter: usize| tiles.iter().flat_map(move |tile| tile.slopes(parameter));
    let mean =
        |parameter| slopes(parameter).fold([0.0; 3], |sum: [f64; 3], x| [0, 1, 2].map(|i| sum[i] + x[i].midpoint()));
    let [a, b] = [0, 1].map(mean);
    let normal = cross(a, b);
    // These take the mean derivatives to the axes of the plane.
    let (ring, rows) = (DoubleIntervals, [cross(b, normal), cross(normal, a)].map(normalized));
    let along = |row: [f64; 3], x: &Bounds| {
        (0..3).fold(ring.zero(), |sum, i| ring.add(&sum, &ring.mul(&ring.double(row[i]), &x[i])))
    };
    let column = |parameter: usize| {
        let tilt = |x: Bounds| {
            let own = Some(along(rows[parameter], &x)).filter(|own| own.lower() > 0.0)?;
            ring.div(&along(rows[1 - parameter], &x), &own).ok()
        };
        slopes(parameter).map(tilt).reduce(|a, b| Some(a?.hull(b?)))?
    };
    let one = ring.one();
    column(0).zip(column(1)).is_some_and(|(first, second)| determinant([one, first], [second, one]).lower() > 0.0)
}

/// Pairs of tiles that do not touch, and pairs that touch but could not be shown to be one to one.
#[derive(Default)]
pub(super) struct Candidates {
    pub apart: Vec<[Tile; 2]>,
    pub undecided: Vec<[Tile; 2]>,
}

impl Candidates {
    /// Every two distinct parameters with one point lie in one of the pairs, in one order.
    pub fn of(patches: &[RationalPatch], context: &Context) -> Result<Self> {
        let tiles = patches.iter().enumerate().map(|(index, patch)| Tile::new(index, patch, true));
        let (mut level, mut found) = (tiles.collect::<Result<Vec<_>>>()?, Self::default());
        let mut pairs: Vec<_> = (0..level.len()).flat_map(|j| (0..=j).map(move |i| [i, j])).collect();
        // All tiles of a level belong to one grid, so two that touch share a side or a corner.
        while !pairs.is_empty() {
            let (bounds, mut open): (Vec<_>, _) = (level.iter().map(Tile::bounds).collect(), Vec::new());
            for [i, j] in pairs.into_iter().filter(|&[i, j]| level[i].may_meet(&bounds[j])) {
                context.proceed()?;
                let pair = || [level[i].clone(), level[j].clone()];
                if !meet(&level[i].sides, &level[j].sides) {
                    found.apart.push(pair());
                } else if block(&level, i, j).is_some_and(|tiles| is_injective(&tiles)) {
                    continue;
                } else if level[i].depth < MAX_DEPTH {
                    open.push([i, j]);
                } else {
                    found.undecided.push(pair());
                }
            }
            (level, pairs) = refined(&level, &open);
        }
        Ok(found)
    }
}

/// The tiles that fill the least rectangle around two that touch, if `level` has them all.
fn block(level: &[Tile], i: usize, j: usize) -> Option<Vec<&Tile>> {
    let corner = |[a, b]: [usize; 2]| {
        level.iter().find(|tile| tile.sides[0] == level[a].sides[0] && tile.sides[1] == level[b].sides[1])
    };
    let is_diagonal = (0..2).all(|axis| level[i].sides[axis] != level[j].sides[axis]);
    let others = [[i, j], [j, i]].into_iter().filter(|_| is_diagonal).map(corner);
    [Some(&level[i]), Some(&level[j])].into_iter().chain(others).collect()
}

/// The quarters of the tiles in the blocks of the `open` pairs, and the pairs of those that stand for them.
fn refined(level: &[Tile], open: &[[usize; 2]]) -> (Vec<Tile>, Vec<[usize; 2]>) {
    let (mut tiles, mut first) = (Vec::new(), vec![None; level.len()]);
    for tile in open.iter().flat_map(|&[i, j]| block(level, i, j).unwrap_or_else(|| vec![&level[i], &level[j]])) {
        let index = level.iter().position(|other| std::ptr::eq(other, tile)).expect("it is of this level");
        first[index].get_or_insert_with(|| {
            tiles.extend(tile.quarters());
            tiles.len() - 4
        });
    }
    let quarters = |&[i, j]: &[usize; 2]| {
        let [a, b] = [i, j].map(|index| first[index].expect("each open tile is cut"));
        (0..16).map(move |k| [a + k / 4, b + k % 4]).filter(move |pair| a != b || pair[0] <= pair[1])
    };
    (tiles, open.iter().flat_map(quarters).collect())
}
