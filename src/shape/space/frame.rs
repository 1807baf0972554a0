//! The user's box as the unit cube, in which all subdivision takes place.

use rand::RngExt;
use zeroset_impls::{Polynomial, Rational, Rationals};
use zeroset_traits::{Context, Result, Ring};

use super::cell::{Cell, Point};
use crate::data::random::generator;
use crate::data::region::{Region, Side};

/// The affine map between a box and the unit cube.
#[derive(Clone, Debug)]
pub(crate) struct Frame {
    origin: [Rational; 3],
    widths: [Rational; 3],
}

impl Frame {
    pub fn new(region: &Region) -> Result<Self> {
        let sides = region.sides_of::<3>()?.each_ref();
        Ok(Self { origin: sides.map(|s| s.lower.clone()), widths: sides.map(|s| s.upper.clone() - &s.lower) })
    }

    /// The box with each face moved out by a random margin of at most `2^-20` of its side, so that the boundary
    /// is in general position and the closed box keeps all its points.
    pub fn widened(&self, context: &Context) -> Self {
        let (mut wider, mut random) = (self.clone(), generator(context.seed(), 0x7769_6465));
        for (origin, width) in wider.origin.iter_mut().zip(&mut wider.widths) {
            let [below, above] = [(); 2].map(|()| (width.clone() * random.random_range(1u32 << 15..1 << 16)) >> 36u32);
            *origin -= &below;
            *width += below + above;
        }
        wider
    }

    /// `f` in the coordinates of the unit cube, scaled so that its largest coefficient is 1 in size.
    pub fn pull_back(&self, f: &Polynomial<Rationals>) -> Polynomial<Rationals> {
        let ring = f.ring();
        let line = |i: usize| ring.variable(i).scaled(&self.widths[i]) + ring.constant(self.origin[i].clone());
        let pulled = f.evaluate_in(ring, |c| ring.constant(c.clone()), &[0, 1, 2].map(line));
        let largest = pulled.terms().iter().map(|(_, c)| c.clone().abs()).max();
        pulled.scaled(&largest.unwrap_or_else(|| Rationals.one()).recip())
    }

    /// The side of the unit cube's coordinate `axis` for a side of the user's.
    pub fn to_unit(&self, axis: usize, side: &Side) -> Side {
        let unit = |x: &Rational| (x.clone() - &self.origin[axis]) / &self.widths[axis];
        Side { lower: unit(&side.lower), upper: unit(&side.upper) }
    }

    fn coordinate(&self, axis: usize, unit: f64) -> Rational {
        Rational::from_f64(unit).unwrap_or_default() * &self.widths[axis] + &self.origin[axis]
    }

    /// A point of the unit cube in the user's coordinates, rounded.
    pub fn point(&self, unit: Point) -> Point {
        [0, 1, 2].map(|axis| self.coordinate(axis, unit[axis]).to_f64())
    }

    /// A cell in the user's coordinates, exactly.
    pub fn sides(&self, cell: &Cell) -> Vec<Side> {
        let side = |axis: usize| {
            let [lower, upper] = cell.0[axis].map(|end| self.coordinate(axis, end));
            Side { lower, upper }
        };
        (0..3).map(side).collect()
    }

    /// The whole box.
    pub fn region(&self) -> Result<Region> {
        Region::new(self.sides(&Cell::UNIT))
    }
}
