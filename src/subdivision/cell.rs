//! A box, with the equations in its Bernstein basis.

use zeroset_impls::{Patch, Polynomial};
use zeroset_traits::{Result, Sign};

use super::reduction::{Span, on_grid};
use crate::numerical::Precision;

pub(super) struct Cell<P: Precision> {
    /// Equation `k` divided by `2^exponents[k]`, which keeps its values within the range of doubles.
    pub patches: Vec<Patch<P>>,
    pub exponents: Vec<i32>,
    /// The size of the box when it was last put to the costly tests.
    pub inspected_at: f64,
}

/// Whether the control coefficients of some patch show that it has no zero.
pub(super) fn excluded<P: Precision>(patches: &[Patch<P>]) -> bool {
    patches.iter().any(|patch| matches!(patch.sign(), Sign::Positive | Sign::Negative))
}

impl<P: Precision> Cell<P> {
    /// The cell of bounded `sides`, from equations with the degrees of their bases.
    pub fn new(equations: &[(Polynomial<P>, Vec<usize>)], sides: &[P::Element], inspected_at: f64) -> Result<Self> {
        let ring = *equations[0].0.ring().base();
        let domain: Vec<_> = sides.iter().filter_map(|side| ring.ends(side)).collect();
        let mut cell = Self { patches: Vec::new(), exponents: Vec::new(), inspected_at };
        for (polynomial, degrees) in equations {
            let patch = Patch::<P>::with_degrees(polynomial, degrees, &domain)?;
            let largest = patch.control().iter().fold(ring.zero(), |hull, b| ring.hull(&hull, b));
            let exponent =
                Some(ring.log2_magnitude(&largest)).filter(|size| size.is_finite()).map_or(0, |size| size as i32);
            let control = patch.control().iter().map(|b| ring.times_power_of_two(b, -exponent)).collect();
            cell.patches.push(Patch::new(ring, degrees, &domain, control)?);
            cell.exponents.push(exponent);
        }
        Ok(cell)
    }

    fn ring(&self) -> &P {
        self.patches[0].ring()
    }

    /// Intervals that hold the sides.
    pub fn sides(&self) -> Vec<P::Element> {
        self.patches[0].domain().iter().map(|[start, end]| self.ring().hull(start, end)).collect()
    }

    /// A point inside, off the planes of symmetry on which Jacobian matrices tend to be singular.
    pub fn sample(&self, variant: usize) -> Vec<P::Element> {
        let ring = self.ring();
        let coordinate = |(axis, [start, end]): (usize, &[P::Element; 2])| {
            let t = 0.47 + 0.06 * (0.618_034 * (1 + axis + 7 * variant * (axis + 1)) as f64).fract();
            ring.midpoint(&ring.add(start, &ring.mul(&ring.double(t), &ring.sub(end, start))))
        };
        self.patches[0].domain().iter().enumerate().map(coordinate).collect()
    }

    /// Whether the errors inherited from larger boxes have taken half of the bits of some equation.
    pub fn is_worn(&self) -> bool {
        let ring = self.ring();
        let worn = |patch: &Patch<P>| {
            let (control, range) = (patch.control(), patch.range().width());
            let error = ring.width(&control[0]).max(ring.width(&control[control.len() - 1]));
            !(1e-100..1e100).contains(&range) || (error / range).log2() > -0.5 * f64::from(ring.precision())
        };
        self.patches.iter().any(worn)
    }

    pub fn restrict(&mut self, axis: usize, Span { start, end }: Span) {
        let ring = *self.ring();
        let end = 1.0 - on_grid(1.0 - end);
        let start = on_grid(start / end);
        let restrict = |mut patch: Patch<P>| {
            if end < 1.0 {
                patch = patch.split(axis, &ring.double(end)).0;
            }
            if start > 0.0 { patch.split(axis, &ring.double(start)).1 } else { patch }
        };
        self.patches = std::mem::take(&mut self.patches).into_iter().map(restrict).collect();
    }

    pub fn halves(self, axis: usize) -> [Self; 2] {
        let half = self.ring().double(0.5);
        let (lower, upper) = self.patches.into_iter().map(|patch| patch.split(axis, &half)).unzip();
        [lower, upper].map(|patches| Self {
            patches,
            exponents: self.exponents.clone(),
            inspected_at: self.inspected_at,
        })
    }
}
