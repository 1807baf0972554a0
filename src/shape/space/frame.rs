//! A box of the user's, or a slanted one around a thin shape, as the unit cube in which all subdivision takes place.

use zeroset_impls::{Polynomial, Rational, Rationals};
use zeroset_traits::{Result, Ring};

use super::cell::{Cell, Cuboid, Point, across};
use super::patches::exact;
use crate::data::region::{Region, Side};

/// The affine map `x = origin + matrix · u` from the unit cube to the user's coordinates. It keeps the orientation.
#[derive(Clone, Debug)]
pub(crate) struct Frame {
    origin: Vec<Rational>,
    matrix: Vec<Vec<Rational>>,
}

impl Frame {
    pub fn new(sides: &[Side]) -> Self {
        let entry =
            |i: usize, j: usize| if i == j { sides[i].upper.clone() - &sides[i].lower } else { Rational::new() };
        let matrix = (0..sides.len()).map(|i| (0..sides.len()).map(|j| entry(i, j)).collect()).collect();
        Self { origin: sides.iter().map(|side| side.lower.clone()).collect(), matrix }
    }

    pub fn dimension(&self) -> usize {
        self.origin.len()
    }

    /// The frame whose unit cube is that of `inner`, whose coordinates are those of this unit cube.
    pub fn around(&self, inner: &Self) -> Self {
        let entry =
            |row: &[Rational], j: usize| row.iter().zip(&inner.matrix).map(|(a, other)| a.clone() * &other[j]).sum();
        let matrix = self.matrix.iter().map(|row| (0..row.len()).map(|j| entry(row, j)).collect()).collect();
        Self { origin: self.image(&inner.origin), matrix }
    }

    /// The frame in space that maps `u` to `Σ u[j] · axes[j]`.
    pub fn linear(axes: [Point; 3]) -> Self {
        Self {
            origin: vec![Rational::new(); 3],
            matrix: (0..3).map(|i| axes.map(|axis| exact(axis[i])).into()).collect(),
        }
    }

    /// The edges of the image of the unit cube in space, rounded.
    pub fn edges(&self) -> [Point; 3] {
        [0, 1, 2].map(|j| [0, 1, 2].map(|i| self.matrix[i][j].to_f64()))
    }

    /// `f` in the coordinates of the unit cube, scaled so that its largest coefficient is 1 in size.
    pub fn pull_back(&self, f: &Polynomial<Rationals>) -> Polynomial<Rationals> {
        let ring = f.ring();
        let line = |(origin, row): (&Rational, &Vec<Rational>)| {
            let terms = row.iter().enumerate().filter(|(_, c)| !c.is_zero());
            terms.fold(ring.constant(origin.clone()), |sum, (j, c)| sum + ring.variable(j).scaled(c))
        };
        let lines: Vec<_> = self.origin.iter().zip(&self.matrix).map(line).collect();
        normalized(&f.evaluate_in(ring, |c| ring.constant(c.clone()), &lines))
    }

    /// A box in the unit cube's coordinates around a box in space.
    pub fn to_unit(&self, sides: &[Side]) -> [Side; 3] {
        let m = &self.matrix;
        let cofactor = |i: usize, j: usize| {
            let ([a, b], [c, d]) = (across(i), across(j));
            m[a][c].clone() * &m[b][d] - m[a][d].clone() * &m[b][c]
        };
        let determinant: Rational = (0..3).map(|j| cofactor(0, j) * &m[0][j]).sum();
        let moved = |(side, origin): (&Side, &Rational)| Side {
            lower: side.lower.clone() - origin,
            upper: side.upper.clone() - origin,
        };
        let moved: Vec<_> = sides.iter().zip(&self.origin).map(moved).collect();
        [0, 1, 2].map(|j| range(&Rational::new(), &[0, 1, 2].map(|i| cofactor(i, j) / &determinant), &moved))
    }

    fn image(&self, unit: &[Rational]) -> Vec<Rational> {
        let coordinate = |(origin, row): (&Rational, &Vec<Rational>)| {
            row.iter().zip(unit).filter(|(c, _)| !c.is_zero()).fold(origin.clone(), |sum, (c, u)| sum + c.clone() * u)
        };
        self.origin.iter().zip(&self.matrix).map(coordinate).collect()
    }

    /// A point of the unit cube in the user's coordinates, rounded.
    pub fn coordinates(&self, unit: &[f64]) -> Vec<f64> {
        let unit: Vec<_> = unit.iter().map(|&u| Rational::from_f64(u).unwrap_or_default()).collect();
        self.image(&unit).iter().map(Rational::to_f64).collect()
    }

    /// The same in space.
    pub fn point(&self, unit: Point) -> Point {
        self.coordinates(&unit).try_into().expect("the frame is in space")
    }

    /// The least box in the user's coordinates that holds a cell.
    pub fn sides(&self, cell: &impl Cuboid) -> Vec<Side> {
        let sides: Vec<_> =
            cell.sides().iter().map(|&[lower, upper]| Side { lower: exact(lower), upper: exact(upper) }).collect();
        self.enclose(&sides)
    }

    /// The same for a box with any sides.
    pub fn enclose(&self, sides: &[Side]) -> Vec<Side> {
        self.origin.iter().zip(&self.matrix).map(|(origin, row)| range(origin, row, sides)).collect()
    }

    /// The least box that holds the whole unit cube.
    pub fn region(&self) -> Result<Region> {
        Region::new(self.sides(&vec![Cell::UNIT.0[0]; self.dimension()]))
    }
}

/// `f` scaled so that its largest coefficient is 1 in size.
pub(super) fn normalized(f: &Polynomial<Rationals>) -> Polynomial<Rationals> {
    let largest = f.terms().iter().map(|(_, c)| c.clone().abs()).max();
    f.scaled(&largest.unwrap_or_else(|| Rationals.one()).recip())
}

/// The values of `constant + Σ weights[k] · x[k]` on a box.
fn range(constant: &Rational, weights: &[Rational], sides: &[Side]) -> Side {
    let mut sum = Side { lower: constant.clone(), upper: constant.clone() };
    for (weight, Side { lower, upper }) in weights.iter().zip(sides).filter(|(weight, _)| !weight.is_zero()) {
        let [least, most] = if weight.is_positive() { [lower, upper] } else { [upper, lower] };
        sum.lower += weight.clone() * least;
        sum.upper += weight.clone() * most;
    }
    sum
}
