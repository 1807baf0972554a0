//! Single solutions: in boxes, in discs, in floating point and in finite fields.

use std::cmp::Ordering;

use zeroset_impls::{Complex64, Integer, Rational};

use crate::data::region::Side;

/// A closed box that holds exactly one solution, which is real.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct RealSolution {
    /// One side for each variable.
    pub sides: Vec<Side>,
    /// The multiplicity of the solution.
    pub multiplicity: usize,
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
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct ComplexSolution {
    /// One disc for each variable.
    pub discs: Vec<Disc>,
    /// Whether the solution is real. Either answer is proved.
    pub is_real: bool,
    /// The multiplicity of the solution.
    pub multiplicity: usize,
}

/// A closed disc in the complex plane. Radius zero gives the coordinate exactly.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Disc {
    /// The real part of the center.
    pub real: Rational,
    /// The imaginary part of the center.
    pub imaginary: Rational,
    /// The radius.
    pub radius: Rational,
}

impl Disc {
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
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub struct Point<E = Integer> {
    /// One coordinate for each variable.
    pub coordinates: Vec<E>,
    /// The multiplicity of the solution.
    pub multiplicity: usize,
}
