//! Branch-free loops on intervals of doubles, which the compiler vectorises for each instruction set.
//!
//! They round to nearest and add a bound on the error. Nothing is fused, so every set gives the same bits.

use super::DoubleInterval;
use crate::simd::{Kernel, Simd};

/// Far above the subnormal numbers, on which some processors are slow.
const UNDERFLOW: f64 = 1e-290;

/// A bound on `x + y`, where each term is exact or one rounded product.
///
/// The three roundings err by at most `2u (|x| + |y|)` and the last sum by `u` times that size, where `u = 2^-53`;
/// [`UNDERFLOW`] covers underflow. Overflow and NaN give +∞.
#[inline(always)]
fn sum_bound(x: f64, y: f64) -> f64 {
    let bound = (x + y) + ((x.abs() + y.abs()) * (2.0 * f64::EPSILON) + UNDERFLOW);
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

/// De Casteljau's algorithm for positive weights that are exact.
pub(super) struct DeCasteljau<'a> {
    pub control: &'a mut [DoubleInterval],
    pub lower: &'a mut [DoubleInterval],
    pub shape: [usize; 2],
    pub weights: [f64; 2],
}

/// The intervals that one vector of the widest set holds.
const LANES: usize = 4;

impl Kernel for DeCasteljau<'_> {
    type Output = ();

    #[inline(always)]
    fn run<S: Simd>(self, _: S) {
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

#[inline(always)]
fn blend<const N: usize>(values: &mut [DoubleInterval], stride: usize, [s, t]: [f64; 2]) {
    let (mut near, mut far) = ([DoubleInterval::WHOLE; N], [DoubleInterval::WHOLE; N]);
    near.copy_from_slice(&values[..N]);
    far.copy_from_slice(&values[stride..stride + N]);
    for (DoubleInterval(x), DoubleInterval(y)) in near.iter_mut().zip(&far) {
        *x = [sum_bound(s * x[0], t * y[0]), sum_bound(s * x[1], t * y[1])];
    }
    values[..N].copy_from_slice(&near);
}
