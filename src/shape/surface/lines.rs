//! The points in which a surface meets the lines of a subdivision, found exactly and then rounded.

use std::sync::Arc;

use zeroset_impls::{Integer, Integers, Rationals, Univariate};
use zeroset_traits::{Context, Result, Solver};

use crate::algebra::roots::RootSolver;
use crate::data::memo::Memo;
use crate::shape::space::cell::{Point, ROUNDING, across};
use crate::shape::space::locus::Equation;
use crate::shape::space::patches::exact;

/// A zero of the equation on a line.
#[derive(Clone, Copy, Debug)]
pub(super) struct Root {
    pub at: f64,
    /// The sign of the equation before the root and after it: whether it is positive.
    pub signs: [bool; 2],
    pub is_simple: bool,
}

/// The roots near the unit cube in increasing order; `None` if the line lies on the surface.
pub(super) type Line = Option<Vec<Root>>;

pub(super) struct Lines<'a> {
    terms: Vec<([usize; 3], Integer)>,
    degrees: [usize; 3],
    known: Memo<(usize, [u64; 2]), Line>,
    context: &'a Context,
}

impl<'a> Lines<'a> {
    pub fn new(f: &Equation, context: &'a Context) -> Self {
        let coefficients: Vec<_> = f.terms().iter().map(|(_, c)| c.clone()).collect();
        let exponents = f.terms().iter().map(|(monomial, _)| [0, 1, 2].map(|axis| monomial.exponent(axis) as usize));
        let terms = exponents.zip(Rationals::clear_denominators(&coefficients).1).collect();
        Self { terms, degrees: [0, 1, 2].map(|axis| f.degree_in(axis) as usize), known: Memo::new(), context }
    }

    /// The line along `axis` through `point`.
    pub fn through(&self, point: Point, axis: usize) -> Result<Arc<Line>> {
        self.known.get((axis, across(axis).map(|i| point[i].to_bits())), || self.roots(&self.restricted(point, axis)))
    }

    /// A positive multiple of the equation on a line.
    fn restricted(&self, point: Point, axis: usize) -> Univariate<Integers> {
        // The powers of a coordinate over their common denominator, which is a power of two.
        let powers = |i: usize| {
            let (numerator, denominator) = exact(point[i]).into_numer_denom();
            let shift = denominator.significant_bits() as usize - 1;
            let plain = std::iter::successors(Some(Integer::from(1)), |power| Some((power * &numerator).into()));
            plain.zip((0..=self.degrees[i]).rev()).map(|(power, rest)| power << (shift * rest)).collect::<Vec<_>>()
        };
        let [u, v] = across(axis);
        let (first, second) = (powers(u), powers(v));
        let mut coefficients = vec![Integer::new(); self.degrees[axis] + 1];
        for (exponents, c) in &self.terms {
            coefficients[exponents[axis]] += Integer::from(c * &first[exponents[u]]) * &second[exponents[v]];
        }
        Univariate::new(Integers, coefficients)
    }

    fn roots(&self, f: &Univariate<Integers>) -> Result<Line> {
        let Some(mut is_positive) = f.leading_coefficient().map(|c| c.is_positive()) else { return Ok(None) };
        let mut roots = Vec::new();
        for root in RootSolver::default().with_precision(54).solve(f, self.context)?.iter().rev() {
            let (at, after) = (root.interval().lower.to_f64(), is_positive);
            is_positive ^= root.multiplicity() % 2 == 1;
            if (-ROUNDING..=1.0 + ROUNDING).contains(&at) {
                roots.push(Root { at, signs: [is_positive, after], is_simple: root.multiplicity() == 1 });
            }
        }
        roots.reverse();
        Ok(Some(roots))
    }
}
