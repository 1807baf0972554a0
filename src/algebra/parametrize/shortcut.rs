//! When [monodromy](crate::algebra::monodromy) may take the place of the lifting, and how much work it gets.

use zeroset_impls::{Polynomial, PrimeField, Rationals};
use zeroset_traits::{Context, Poly, Result};

use super::finite::FiniteParametrization;
use super::image::residues;
use super::problem::Problem;
use crate::algebra::modular::has_watchers;
use crate::algebra::monodromy::{Counted, LEAST_SOLUTIONS, MAX_PRECISION, ProvedSolutions};
use crate::algebra::roots::size;

/// The work of a parametrization modulo one prime, for each solution and for each pair of them, in the units of a budget.
const SOLUTION_WORK: f64 = 4000.0;
const PAIR_WORK: f64 = 64.0;

/// The search gets this share of what the lifting is expected to take, which is all that its failure can waste.
const SHARE: f64 = 0.3;

/// The bits that one prime gives.
const PRIME_BITS: f64 = 30.0;

/// Whether the real solutions to this `precision` may be sought by monodromy, if there are `degree` solutions.
pub(super) fn applies(problem: &Problem<Rationals>, degree: usize, precision: u32, context: &Context) -> bool {
    problem.ideal.generators().len() == problem.variables()
        && (problem.deferred.len(), problem.hidden) == (0, 0)
        && degree >= LEAST_SOLUTIONS
        && precision <= MAX_PRECISION
        && !has_watchers(context)
}

/// The solutions, given their parametrizations modulo two primes, which have no multiple ones. A replay of F4 takes
/// `replay_work`.
pub(super) fn solve(
    problem: &Problem<Rationals>,
    images: [&FiniteParametrization<PrimeField>; 2],
    replay_work: u64,
    precision: u32,
    context: &Context,
) -> Result<Option<ProvedSolutions>> {
    let (equations, count) = (problem.ideal.generators(), images[0].eliminant.degree().unwrap_or(0));
    let zero_count = &|g: &Polynomial<Rationals>| {
        let [first, second] =
            images.map(|image| Some(image.zero_count(&residues(std::slice::from_ref(g), *image.eliminant.ring())?[0])));
        first.filter(|_| first == second)
    };
    let solutions = count as f64;
    let primes = solutions * equations.iter().map(height_share).sum::<f64>() / PRIME_BITS;
    let work = SHARE * primes * (replay_work as f64 + solutions * (SOLUTION_WORK + PAIR_WORK * solutions));
    Counted { equations, count, zero_count }.solve(&problem.inequations, precision, work as u64, context)
}

/// The bits that an equation adds to the parametrization for each solution, by the arithmetic theorem of Bézout.
fn height_share(f: &Polynomial<Rationals>) -> f64 {
    let f = f.integer_multiple();
    let bits = f.terms().iter().map(|(_, c)| size(c)).max().unwrap_or(0) as f64;
    (bits + (f.terms().len() as f64).log2() / 2.0) / f.degree().unwrap_or(0).max(1) as f64
}
