//! The arithmetic in which paths are tracked: several real numbers side by side, one for each path.
//!
//! No lane sees the others, and products are fused with sums on every instruction set. So the end of a path is the same
//! on every processor and in any company.

mod double_double;
mod one;
mod portable;
#[cfg(test)]
mod tests;
#[cfg(any(target_arch = "x86_64", target_arch = "aarch64"))]
mod vectors;

pub use self::double_double::DoubleDoubles;
pub use self::one::OneLane;
use crate::Rational;

/// No arithmetic has more lanes.
pub const MOST_LANES: usize = 8;

/// Real floats in [`COUNT`](Self::COUNT) lanes, on which each operation acts at once.
///
/// [`OneLane`] makes such an arithmetic of any floats.
pub trait Lanes: Clone {
    /// One number in each lane.
    type Real: Clone;

    /// The number of lanes, at most [`MOST_LANES`].
    const COUNT: usize;

    /// The number of significant bits.
    fn precision(&self) -> u32;

    /// Runs `work` with the vector instructions that the lanes need. To get them, `work` and all that it calls on
    /// lanes must be `#[inline(always)]`.
    #[inline(always)]
    fn run<T>(&self, work: impl FnOnce() -> T) -> T {
        work()
    }

    /// `value` in every lane.
    #[inline(always)]
    fn splat(&self, value: f64) -> Self::Real {
        self.load(&[value; MOST_LANES])
    }

    /// The float nearest to `value`, in every lane.
    fn rational(&self, value: &Rational) -> Self::Real;

    /// The exact value of one lane, if it is finite.
    fn to_rational(&self, a: &Self::Real, lane: usize) -> Option<Rational> {
        Rational::from_f64(self.store(a)[lane])
    }

    /// The first of `values`, one in each lane.
    fn load(&self, values: &[f64; MOST_LANES]) -> Self::Real;

    /// The lanes as doubles, followed by zeros.
    fn store(&self, a: &Self::Real) -> [f64; MOST_LANES];

    /// `a + b`.
    fn add(&self, a: &Self::Real, b: &Self::Real) -> Self::Real;

    /// `a - b`.
    fn sub(&self, a: &Self::Real, b: &Self::Real) -> Self::Real;

    /// `a · b`.
    fn mul(&self, a: &Self::Real, b: &Self::Real) -> Self::Real;

    /// `a / b`, which is not finite where `b` is zero.
    fn div(&self, a: &Self::Real, b: &Self::Real) -> Self::Real;

    /// `c + a · b`.
    fn mul_add(&self, a: &Self::Real, b: &Self::Real, c: &Self::Real) -> Self::Real;

    /// `c - a · b`.
    fn mul_sub(&self, a: &Self::Real, b: &Self::Real, c: &Self::Real) -> Self::Real;

    /// The mask whose bit `k` tells whether `a > b` in lane `k`.
    fn greater(&self, a: &Self::Real, b: &Self::Real) -> u8;

    /// `yes` in the lanes of `mask`, and `no` in the others.
    fn select(&self, mask: u8, yes: &Self::Real, no: &Self::Real) -> Self::Real;
}

/// Work that is compiled for the doubles of each instruction set.
pub trait LaneTask {
    /// Its result.
    type Output;

    /// Does the work.
    fn run<L: Lanes>(self, lanes: L) -> Self::Output;
}

/// Runs `task` on doubles in the widest vectors that the processor has.
pub fn in_vectors<T: LaneTask>(task: T) -> T::Output {
    #[cfg(target_arch = "x86_64")]
    if let Some(lanes) = crate::simd::x86::Avx512::detect(crate::InstructionSet::current()) {
        return task.run(lanes);
    }
    #[cfg(any(target_arch = "x86_64", target_arch = "aarch64"))]
    if let Some(lanes) = vectors::FourLanes::detect(crate::InstructionSet::current()) {
        return task.run(lanes);
    }
    task.run(portable::Portable)
}
