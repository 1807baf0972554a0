//! [Monodromy](crate::numeric::monodromy) in the place of the lifting: the counts that it needs, and the work it gets.

use std::cell::OnceCell;

use zeroset_impls::{Polynomial, PrimeField, Rationals, Univariate};
use zeroset_traits::{Context, Poly, Result};

use super::algebra::Algebra;
use super::finite::FiniteParametrization;
use super::image::residues;
use super::problem::Problem;
use super::search::{Search, Weights};
use crate::algebra::groebner::f4::Strategy;
use crate::algebra::groebner::{F4, Ideal, bezout_bound};
use crate::algebra::roots::size;
use crate::algebra::thresholds::SHARE_OF_PATHS;
use crate::numeric::monodromy::{Counted, LEAST_SOLUTIONS, ProvedSolutions};

/// The work of a parametrization modulo one prime, for each solution and for each pair of them, in the units of a budget.
const SOLUTION_WORK: f64 = 4000.0;
const PAIR_WORK: f64 = 64.0;

/// The bits that one prime gives.
const PRIME_BITS: f64 = 30.0;

/// A form in several variables adds about so many bits to the parametrization for each solution.
const FORM_BITS: f64 = 4.0;

/// A square system of which only the real solutions are wanted.
pub(super) struct Shortcut<'a> {
    problem: &'a Problem<Rationals>,
    /// The equations modulo the second prime.
    second: &'a Ideal<PrimeField>,
    precision: u32,
    /// The product of the degrees.
    bezout: u64,
    context: &'a Context,
}

impl<'a> Shortcut<'a> {
    pub fn new(
        problem: &'a Problem<Rationals>,
        second: &'a Ideal<PrimeField>,
        precision: u32,
        context: &'a Context,
    ) -> Self {
        Self { problem, second, precision, bezout: bezout_bound(problem.equations()), context }
    }

    /// The solutions, given their algebra modulo the `first` prime. `splits` is as for a [`Search`].
    pub fn solve(
        &self,
        first: &Algebra<PrimeField>,
        splits: &dyn Fn(&Univariate<PrimeField>) -> Result<bool>,
    ) -> Result<Option<ProvedSolutions>> {
        let (Self { problem, context, .. }, count) = (self, first.dimension());
        let search = Search { weights: Weights::Any, hidden: 0, splits };
        let image = (count >= LEAST_SOLUTIONS).then(|| search.simple(first, context)).transpose()?.flatten();
        let Some(image) = image else { return Ok(None) };

        let second_algebra = OnceCell::new();
        let second_algebra = || {
            let basis = || problem.input(&F4::default(), self.second).basis(Strategy::Probabilistic, context);
            let algebra = || Algebra::new(basis()?, Strategy::Probabilistic);
            once(&second_algebra, algebra).map(|algebra| Some(algebra).filter(|it| it.dimension() == count))
        };
        let second_image = OnceCell::new();
        let zero_count = &|g: &Polynomial<Rationals>| {
            let parametrize = || second_algebra()?.map_or(Ok(None), |algebra| search.simple(algebra, context));
            let Some(second) = once(&second_image, parametrize)? else { return Ok(None) };
            let [first, second] = [&image, second].map(|image| {
                residues(std::slice::from_ref(g), *image.eliminant.ring()).map(|g| image.zero_count(&g[0]))
            });
            Ok(first.filter(|_| first == second))
        };
        let counted = Counted { equations: problem.ideal.generators(), count, zero_count };
        let found = counted.solve(&problem.inequations, self.precision, self.work(first, &image), context)?;
        // A count that reaches Bézout's bound modulo one prime is that over the rationals. Any other needs a second prime.
        let is_confirmed = found.is_some() && (count as u64 == self.bezout || second_algebra()?.is_some());
        Ok(found.filter(|_| is_confirmed))
    }

    /// The share of the search in the expected work of the lifting.
    fn work(&self, algebra: &Algebra<PrimeField>, image: &FiniteParametrization<PrimeField>) -> u64 {
        let is_mixed = image.form.iter().filter(|&&weight| weight != 0).count() > 1;
        let shares = self.problem.ideal.generators().iter().map(height_share);
        let (bits, count) = (shares.sum::<f64>() + if is_mixed { FORM_BITS } else { 0.0 }, algebra.dimension() as f64);
        let each = algebra.replay_work() as f64 + count * (SOLUTION_WORK + PAIR_WORK * count);
        (SHARE_OF_PATHS * count * bits / PRIME_BITS * each) as u64
    }
}

/// The value in `cell`, which is computed on the first call.
fn once<T>(cell: &OnceCell<T>, value: impl FnOnce() -> Result<T>) -> Result<&T> {
    match cell.get() {
        Some(known) => Ok(known),
        None => value().map(|value| cell.get_or_init(|| value)),
    }
}

/// The bits that an equation adds to the parametrization for each solution, by the arithmetic theorem of Bézout.
fn height_share(f: &Polynomial<Rationals>) -> f64 {
    let f = f.integer_multiple();
    let bits = f.terms().iter().map(|(_, c)| size(c)).max().unwrap_or(0) as f64;
    (bits + (f.terms().len() as f64).log2() / 2.0) / f.degree().unwrap_or(0).max(1) as f64
}
