//! Doubles and complex numbers in lanes, as plain arrays that the compiler turns into vectors.

use std::ops::{Add, Mul, Sub};

use num_complex::Complex64;

/// The paths that are tracked at once: one vector of the widest instruction set.
pub(super) const LANES: usize = 8;

#[derive(Clone, Copy, Default)]
#[repr(align(64))]
pub(super) struct Reals(pub [f64; LANES]);

#[derive(Clone, Copy, Default)]
pub(super) struct Numbers {
    pub re: Reals,
    pub im: Reals,
}

impl Reals {
    #[inline(always)]
    pub fn splat(value: f64) -> Self {
        Self([value; LANES])
    }

    #[inline(always)]
    pub fn from_fn(value: impl Fn(usize) -> f64) -> Self {
        let mut lanes = [0.0; LANES];
        for (lane, entry) in lanes.iter_mut().enumerate() {
            *entry = value(lane);
        }
        Self(lanes)
    }

    /// `yes` in the lanes in which this is positive, and `no` in the others.
    #[inline(always)]
    pub fn select(self, yes: Self, no: Self) -> Self {
        Self::from_fn(|lane| if self.0[lane] > 0.0 { yes.0[lane] } else { no.0[lane] })
    }
}

macro_rules! lanewise {
    ($($trait:ident $method:ident),+) => {$(
        impl $trait for Reals {
            type Output = Self;

            #[inline(always)]
            fn $method(self, other: Self) -> Self {
                Self::from_fn(|lane| self.0[lane].$method(other.0[lane]))
            }
        }
    )+};
}

lanewise!(Add add, Sub sub, Mul mul);

impl Numbers {
    #[inline(always)]
    pub fn splat(z: Complex64) -> Self {
        Self { re: Reals::splat(z.re), im: Reals::splat(z.im) }
    }

    pub fn get(&self, lane: usize) -> Complex64 {
        Complex64::new(self.re.0[lane], self.im.0[lane])
    }

    pub fn set(&mut self, lane: usize, z: Complex64) {
        (self.re.0[lane], self.im.0[lane]) = (z.re, z.im);
    }

    #[inline(always)]
    pub fn scaled(self, factor: Reals) -> Self {
        Self { re: self.re * factor, im: self.im * factor }
    }

    #[inline(always)]
    pub fn norm_squared(self) -> Reals {
        self.re * self.re + self.im * self.im
    }

    #[inline(always)]
    pub fn inverse(self) -> Self {
        let norm = self.norm_squared();
        Self { re: self.re, im: Reals::default() - self.im }.scaled(Reals::from_fn(|lane| 1.0 / norm.0[lane]))
    }

    /// `self` in the lanes in which `mask` is positive, and `other` in the rest.
    #[inline(always)]
    pub fn or(self, mask: Reals, other: Self) -> Self {
        Self { re: mask.select(self.re, other.re), im: mask.select(self.im, other.im) }
    }
}

impl Add for Numbers {
    type Output = Self;

    #[inline(always)]
    fn add(self, other: Self) -> Self {
        Self { re: self.re + other.re, im: self.im + other.im }
    }
}

impl Sub for Numbers {
    type Output = Self;

    #[inline(always)]
    fn sub(self, other: Self) -> Self {
        Self { re: self.re - other.re, im: self.im - other.im }
    }
}

impl Mul for Numbers {
    type Output = Self;

    #[inline(always)]
    fn mul(self, other: Self) -> Self {
        Self { re: self.re * other.re - self.im * other.im, im: self.re * other.im + self.im * other.re }
    }
}

/// A row takes the place of the pivot's only if the square of its entry is so many times greater. Swaps are then few.
const PIVOT_ADVANTAGE: f64 = 16.0;

/// Gaussian elimination on `size` rows, each lane with pivots of its own. The columns beyond the square are right-hand
/// sides, and become the solutions.
#[inline(always)]
pub(super) fn solve(matrix: &mut [Numbers], size: usize) {
    let width = matrix.len() / size;
    for column in 0..size {
        let (pivot_row, below) = matrix[column * width..].split_at_mut(width);
        let pivot_row = &mut pivot_row[column..];
        for row in below.chunks_exact_mut(width) {
            let gain = row[column].norm_squared() - pivot_row[0].norm_squared() * Reals::splat(PIVOT_ADVANTAGE);
            if gain.0.iter().fold(false, |any, &gain| any | (gain > 0.0)) {
                for (a, b) in pivot_row.iter_mut().zip(&mut row[column..]) {
                    (*a, *b) = (b.or(gain, *a), a.or(gain, *b));
                }
            }
        }
        let inverse = pivot_row[0].inverse();
        for entry in &mut pivot_row[1..] {
            *entry = *entry * inverse;
        }
        for row in below.chunks_exact_mut(width) {
            let factor = row[column];
            for (entry, above) in row[column + 1..].iter_mut().zip(&pivot_row[1..]) {
                *entry = *entry - factor * *above;
            }
        }
    }
    for column in (1..size).rev() {
        let (above, solved) = matrix.split_at_mut(column * width);
        for row in above.chunks_exact_mut(width) {
            let factor = row[column];
            for (entry, known) in row[size..].iter_mut().zip(&solved[size..width]) {
                *entry = *entry - factor * *known;
            }
        }
    }
}
