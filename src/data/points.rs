//! Single solutions: in boxes, in discs, in floating point and in finite fields.

use std::cmp::Ordering;

use zeroset_impls::{Complex64, Doubles, Integer, Rational, RealFloats};

use crate::data::region::{Side, middle};

/// A closed box that holds exactly one solution, which is real.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct RealSolution {
    /// One side for each variable.
    pub sides: Vec<Side>,
    /// The multiplicity of the solution. It is zero where there is none to give, as where a root or an absolute value
    /// of a problem vanishes.
    pub multiplicity: usize,
}

impl RealSolution {
    /// The solution in the box with these sides. The caller vouches that the box holds exactly one.
    pub fn new(sides: Vec<Side>, multiplicity: usize) -> Self {
        Self { sides, multiplicity }
    }

    /// The middle of the box, as the nearest doubles.
    pub fn to_f64(&self) -> Vec<f64> {
        self.sides.iter().map(middle).collect()
    }

    /// The least discs that hold its sides.
    pub fn discs(&self) -> Vec<Disc> {
        self.sides.iter().map(Disc::around_side).collect()
    }
}

/// A solution in floating point, with no bound on its error.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct ApproximateSolution {
    /// One coordinate for each variable.
    pub coordinates: Vec<Complex64>,
    /// The multiplicity of the solution.
    pub multiplicity: usize,
    /// The largest value of an equation, as a share of its largest term. No coordinate counts as less than one there.
    pub residual: f64,
}

impl ApproximateSolution {
    /// The solution with these coordinates, at which the equations have the [`residual`](Self::residual).
    pub fn new(coordinates: Vec<Complex64>, multiplicity: usize, residual: f64) -> Self {
        Self { coordinates, multiplicity, residual }
    }

    /// Whether the method takes the solution to be real.
    pub fn is_real(&self) -> bool {
        self.coordinates.iter().all(|z| z.im == 0.0)
    }

    pub(crate) fn is_near(&self, other: &Self, tolerance: f64) -> bool {
        let near = |(a, b): (&Complex64, &Complex64)| (a - b).l1_norm() <= tolerance * a.l1_norm().max(1.0);
        self.coordinates.iter().zip(&other.coordinates).all(near)
    }

    /// The lexicographic order, with real before imaginary parts.
    pub(crate) fn order(&self, other: &Self) -> Ordering {
        let compare = |(a, b): (&Complex64, &Complex64)| a.re.total_cmp(&b.re).then(a.im.total_cmp(&b.im));
        self.coordinates.iter().zip(&other.coordinates).map(compare).fold(Ordering::Equal, Ordering::then)
    }
}

/// A product of closed discs that holds exactly one solution and meets that of no other.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct ComplexSolution {
    /// One disc for each variable.
    pub discs: Vec<Disc>,
    /// Whether the solution is real. Either answer is proved.
    pub is_real: bool,
    /// The multiplicity of the solution.
    pub multiplicity: usize,
}

impl ComplexSolution {
    /// The solution in these discs. The caller vouches that they hold exactly one, and for whether it is real.
    pub fn new(discs: Vec<Disc>, is_real: bool, multiplicity: usize) -> Self {
        Self { discs, is_real, multiplicity }
    }

    /// The centers of the discs, as the nearest doubles. Those of a real solution have no imaginary part.
    pub fn to_complex64(&self) -> Vec<Complex64> {
        let imaginary = |disc: &Disc| if self.is_real { 0.0 } else { Doubles.nearest(&disc.imaginary) };
        self.discs.iter().map(|disc| Complex64::new(Doubles.nearest(&disc.real), imaginary(disc))).collect()
    }
}

/// A closed disc in the complex plane. Radius zero gives the coordinate exactly.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Disc {
    /// The real part of the center.
    pub real: Rational,
    /// The imaginary part of the center.
    pub imaginary: Rational,
    /// The radius.
    pub radius: Rational,
}

impl Disc {
    /// The least disc that holds `side`.
    pub(crate) fn around_side(Side { lower, upper }: &Side) -> Self {
        let radius = Rational::from(upper - lower) >> 1_u32;
        Self { real: radius.clone() + lower, imaginary: Rational::new(), radius }
    }

    /// The real parts of its points.
    pub fn real_side(&self) -> Side {
        self.around(&self.real)
    }

    /// The imaginary parts of its points.
    pub fn imaginary_side(&self) -> Side {
        self.around(&self.imaginary)
    }

    fn around(&self, center: &Rational) -> Side {
        Side { lower: center.clone() - &self.radius, upper: center.clone() + &self.radius }
    }
}

/// A solution whose coordinates lie in a finite field; by default, residues modulo a prime.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub struct Point<E = Integer> {
    /// One coordinate for each variable.
    pub coordinates: Vec<E>,
    /// The multiplicity of the solution.
    pub multiplicity: usize,
}

impl<E> Point<E> {
    /// The solution with these coordinates.
    pub fn new(coordinates: Vec<E>, multiplicity: usize) -> Self {
        Self { coordinates, multiplicity }
    }
}
