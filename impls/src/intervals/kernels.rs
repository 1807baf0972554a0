//! Branch-free loops on intervals of doubles, which the compiler vectorises for each instruction set.
//!
//! They round to nearest and add a bound on the error. Nothing is fused, so every set gives the same bits.

use super::DoubleInterval;
use crate::simd::{Kernel, Simd};

/// Far above the subnormal numbers, on which some processors are slow.
const UNDERFLOW: f64 = 1e-290;

/// The three roundings in a sum of two products err by at most `2u (|x| + |y|)`, and adding that by `u` times the same
/// size, where `u = 2^-53`.
const ROUNDING: f64 = 2.0 * f64::EPSILON;

/// A bound on `x + y`, where each term is exact or one rounded product.
#[inline(always)]
fn sum_bound(x: f64, y: f64) -> f64 {
    loose_sum(x, y, ROUNDING)
}

/// `x + y` and `slack` times their sizes. [`UNDERFLOW`] covers underflow. Overflow and NaN give +∞.
#[inline(always)]
fn loose_sum(x: f64, y: f64, slack: f64) -> f64 {
    let bound = (x + y) + ((x.abs() + y.abs()) * slack + UNDERFLOW);
    if bound < f64::INFINITY { bound } else { f64::INFINITY }
}

pub(super) struct AddScaled<'a> {
    pub target: &'a mut [DoubleInterval],
    pub factor: DoubleInterval,
    pub source: &'a [DoubleInterval],
}

impl Kernel for AddScaled<'_> {
    type Output = ();

    #[inline(always)]
    fn run<S: Simd>(self, _: S) {
        let (low, high) = (self.factor.lower(), self.factor.upper());
        let pairs = self.target.iter_mut().zip(self.source);
        if low == high && low > 0.0 {
            for (DoubleInterval(y), DoubleInterval(x)) in pairs {
                *y = [sum_bound(y[0], low * x[0]), sum_bound(y[1], low * x[1])];
            }
        } else if low == high {
            for (DoubleInterval(y), DoubleInterval(x)) in pairs {
                *y = [sum_bound(y[0], -low * x[1]), sum_bound(y[1], -low * x[0])];
            }
        } else {
            // `max` skips the NaN of 0 · ∞, which stands for 0.
            for (DoubleInterval(y), DoubleInterval(x)) in pairs {
                let products = [low * -x[0], low * x[1], high * -x[0], high * x[1]];
                let floor = if products[0].is_nan() | products[1].is_nan() | products[2].is_nan() | products[3].is_nan()
                {
                    0.0
                } else {
                    f64::NEG_INFINITY
                };
                let below = (-products[0]).max(-products[1]).max((-products[2]).max(-products[3])).max(floor);
                let above = products[0].max(products[1]).max(products[2].max(products[3])).max(floor);
                *y = [sum_bound(y[0], below), sum_bound(y[1], above)];
            }
        }
    }
}

/// Two positive weights that are exact or nearly so.
#[derive(Clone, Copy)]
pub(super) struct Weights {
    least: [f64; 2],
    /// Covers the rounding, and the share by which a weight may exceed its least value.
    slack: f64,
}

impl Weights {
    /// Weights that are wider than this share of themselves are better served by products of intervals.
    const MAX_SPREAD: f64 = 1e-12;

    pub fn new(weights: [DoubleInterval; 2]) -> Option<Self> {
        let [a, b] = weights.map(|w| if w.lower() > 0.0 { w.width() / w.lower() } else { f64::INFINITY });
        // The factor leaves room for the roundings in the spread itself.
        let slack = ROUNDING + 1.01 * a.max(b);
        (a <= Self::MAX_SPREAD && b <= Self::MAX_SPREAD).then_some(Self { least: weights.map(|w| w.lower()), slack })
    }
}

/// De Casteljau's algorithm.
pub(super) struct DeCasteljau<'a> {
    pub control: &'a mut [DoubleInterval],
    pub lower: &'a mut [DoubleInterval],
    pub shape: [usize; 2],
    pub weights: Weights,
}

/// The intervals that one vector of the widest set holds.
const LANES: usize = 4;

impl Kernel for DeCasteljau<'_> {
    type Output = ();

    #[inline(always)]
    fn run<S: Simd>(self, _: S) {
        match self.shape[0] {
            2 => self.in_registers::<2>(),
            3 => self.in_registers::<3>(),
            4 => self.in_registers::<4>(),
            _ => self.by_levels(),
        }
    }
}

impl DeCasteljau<'_> {
    /// Low degrees, as patches in many variables have them, take one pass over the coefficients.
    #[inline(always)]
    fn in_registers<const LENGTH: usize>(self) {
        let (stride, size) = (self.shape[1], LENGTH * self.shape[1]);
        for (block, lower) in self.control.chunks_exact_mut(size).zip(self.lower.chunks_exact_mut(size)) {
            let mut column = 0;
            while column + LANES <= stride {
                triangle::<LENGTH, LANES>(&mut block[column..], &mut lower[column..], stride, self.weights);
                column += LANES;
            }
            if column + 2 <= stride {
                triangle::<LENGTH, 2>(&mut block[column..], &mut lower[column..], stride, self.weights);
                column += 2;
            }
            if column < stride {
                triangle::<LENGTH, 1>(&mut block[column..], &mut lower[column..], stride, self.weights);
            }
        }
    }

    #[inline(always)]
    fn by_levels(self) {
        let ([length, stride], size) = (self.shape, self.shape[0] * self.shape[1]);
        for (block, lower) in self.control.chunks_exact_mut(size).zip(self.lower.chunks_exact_mut(size)) {
            for (level, row) in lower.chunks_exact_mut(stride).enumerate() {
                if let [only] = row {
                    *only = block[0];
                } else {
                    row.copy_from_slice(&block[..stride]);
                }
                // Each step reads ahead of all that it writes, so a whole level is one flat loop.
                let (count, mut index) = ((length - 1 - level) * stride, 0);
                while index + LANES <= count {
                    blend::<LANES>(&mut block[index..], stride, self.weights);
                    index += LANES;
                }
                while index < count {
                    blend::<1>(&mut block[index..], stride, self.weights);
                    index += 1;
                }
            }
        }
    }
}

/// The whole algorithm on `N` adjacent columns.
#[inline(always)]
fn triangle<const LENGTH: usize, const N: usize>(
    upper: &mut [DoubleInterval],
    lower: &mut [DoubleInterval],
    stride: usize,
    weights: Weights,
) {
    let mut rows = [[DoubleInterval::WHOLE; N]; LENGTH];
    for (index, row) in rows.iter_mut().enumerate() {
        *row = load(&upper[index * stride..]);
    }
    for level in 0..LENGTH {
        let last = LENGTH - 1 - level;
        lower[level * stride..][..N].copy_from_slice(&rows[0]);
        upper[last * stride..][..N].copy_from_slice(&rows[last]);
        for index in 0..last {
            rows[index] = blended(rows[index], rows[index + 1], weights);
        }
    }
}

#[inline(always)]
fn blend<const N: usize>(values: &mut [DoubleInterval], stride: usize, weights: Weights) {
    let mixed = blended::<N>(load(values), load(&values[stride..]), weights);
    values[..N].copy_from_slice(&mixed);
}

#[inline(always)]
fn blended<const N: usize>(
    mut near: [DoubleInterval; N],
    far: [DoubleInterval; N],
    Weights { least: [s, t], slack }: Weights,
) -> [DoubleInterval; N] {
    for (DoubleInterval(x), DoubleInterval(y)) in near.iter_mut().zip(&far) {
        *x = [loose_sum(s * x[0], t * y[0], slack), loose_sum(s * x[1], t * y[1], slack)];
    }
    near
}

#[inline(always)]
fn load<const N: usize>(values: &[DoubleInterval]) -> [DoubleInterval; N] {
    *values.first_chunk().expect("the row is in the block")
}

/// For each axis of a tensor, the hull of its entries at each index of that axis. The tensor is used up.
pub(crate) struct Projections<'a> {
    pub entries: &'a mut [DoubleInterval],
    pub degrees: &'a [usize],
}

impl Kernel for Projections<'_> {
    type Output = Vec<Vec<DoubleInterval>>;

    #[inline(always)]
    fn run<S: Simd>(self, _: S) -> Self::Output {
        let (mut entries, mut projections) = (self.entries, Vec::with_capacity(self.degrees.len()));
        for degree in self.degrees {
            // Each row gives one coefficient, and the hull of the rows is left for the later axes.
            let (first, rest) = entries.split_at_mut(entries.len() / (degree + 1));
            let mut projection = Vec::with_capacity(degree + 1);
            projection.push(hull_of(first));
            for row in rest.chunks_exact(first.len()) {
                projection.push(hull_of(row));
                for (hull, entry) in first.iter_mut().zip(row) {
                    *hull = hull.hull(*entry);
                }
            }
            projections.push(projection);
            entries = first;
        }
        projections
    }
}

/// The hull of one or more intervals.
#[inline(always)]
fn hull_of(intervals: &[DoubleInterval]) -> DoubleInterval {
    let ((groups, rest), mut hull) = (intervals.as_chunks::<LANES>(), intervals[0]);
    if let Some((&(mut hulls), groups)) = groups.split_first() {
        for group in groups {
            for lane in 0..LANES {
                hulls[lane] = hulls[lane].hull(group[lane]);
            }
        }
        hull = hulls[0].hull(hulls[2]).hull(hulls[1].hull(hulls[3]));
    }
    for entry in rest {
        hull = hull.hull(*entry);
    }
    hull
}
