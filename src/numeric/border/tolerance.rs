//! Equations whose coefficients are measured: each may be off by a fraction of itself.
//!
//! 1. The border basis is built over [`Perturbed`] floats, in which a pivot counts as zero if such errors explain it.
//! 2. Eigenvalues are one multiple solution if such errors move them by as much as they lie apart.
//! 3. Each solution is polished, and must solve the equations for coefficients near the given ones.
//!
//! The first step is tried from a generous to a strict idea of zero, until the last one succeeds.

use zeroset_impls::{
    BigFloats, Complex, Complex64, Complexes, Decompositions, Doubles, PrimeField, RealFloats, Sorting, SparseMatrix,
};
use zeroset_traits::{Context, Error, Guarantee, Inexact, Result, Ring, RingExt};

use super::builder::Builder;
use super::eigen::Spectrum;
use super::elimination::Pivoting;
use super::perturbed::{DIRECTIONS, Perturbed, Sensitive};
use super::shadow::Shadowed;
use crate::algebra::solutions::Solutions;
use crate::data::points::ApproximateSolution;
use crate::data::random::generator;
use crate::numeric::eigenvalues::{SolutionCount, multiple_solutions, primes_for};
use crate::numeric::equations::Equations;
use crate::numeric::units::Units;
use crate::problem::system::System;

/// A pivot is zero if it is below so many times its estimated error. The first allows for errors that all pull one
/// way, and the last takes the coefficients as they are.
const SAFETY_FACTORS: [f64; 3] = [16.0, 2.0, 0.0];

/// Below this tolerance, the rounding errors of doubles would rival the errors of the input.
const LEAST_DOUBLE_TOLERANCE: f64 = 1e-11;

/// A solution may need coefficients so many tolerances away, since least squares does not minimise that distance.
const MAX_AMPLIFICATION: f64 = 100.0;

/// Solutions are first merged only if their center needs no more than this, since a random combination of the
/// matrices may by chance give distant solutions close eigenvalues.
const CLUSTER_AMPLIFICATION: f64 = 4.0;

/// The solutions of `system`, whose coefficients are inexact by about the fraction `tolerance`.
pub(super) fn solve(system: &System, tolerance: f64, context: &Context) -> Result<Solutions> {
    let original = Equations::of_system(system)?;
    if !(tolerance > 0.0 && tolerance < 1.0) {
        return Err(Error::invalid("the tolerance must lie between 0 and 1"));
    }
    let (units, residues) = (Units::of(&original), primes_for(system, context.seed()).next().expect("no end"));
    let (equations, count) = (units.balance(&original), SolutionCount::of(system, &residues, context)?);
    let problem = Measured { equations: &equations, count: &count, tolerance, residues, context };
    let mut found = if tolerance < LEAST_DOUBLE_TOLERANCE {
        problem.solve(BigFloats::new((64.0 - 2.0 * tolerance.log2()) as u32)?)?
    } else {
        problem.solve(Doubles)?
    };
    units.restore_approximations(&mut found, &original);
    found.order_by(ApproximateSolution::order);
    let mut solutions = Solutions::none(system, Guarantee::Numerical);
    solutions.degree = found.iter().map(|solution| solution.multiplicity).sum::<usize>().into();
    solutions.dimension = (!found.is_empty()).then_some(0);
    (solutions.distinct, solutions.approximate) = (solutions.dimension.map(|_| found.len()), found);
    Ok(solutions)
}

struct Measured<'a> {
    equations: &'a Equations,
    /// The solutions for the coefficients as they are given. None of those may be lost.
    count: &'a SolutionCount,
    tolerance: f64,
    residues: PrimeField,
    context: &'a Context,
}

impl Measured<'_> {
    fn solve<F: Decompositions>(&self, floats: F) -> Result<Vec<ApproximateSolution>> {
        let (field, mut empty) = (Perturbed(Shadowed { floats, residues: self.residues }), 0);
        for factor in SAFETY_FACTORS {
            let found = match self.multiplications(&field, factor) {
                Ok(matrices) if matrices[0].columns() < self.count.degree() => None,
                Ok(matrices) if matrices[0].columns() == 0 => {
                    empty += usize::from(factor > 0.0);
                    // No solution is the answer only where both ideas of zero agree on it.
                    (empty == 2).then(Vec::new)
                }
                Ok(matrices) => match self.points(&field.0.floats, &matrices, CLUSTER_AMPLIFICATION)? {
                    None => self.points(&field.0.floats, &matrices, MAX_AMPLIFICATION)?,
                    found => found,
                },
                Err(Error::Undecided(_) | Error::Limit(_)) => self.context.proceed().map(|()| None)?,
                Err(error) => return Err(error),
            };
            if let Some(found) = found {
                return Ok(found);
            }
        }
        Err(Error::undecided("the method cannot tell the solutions at this tolerance; try a smaller or a larger one"))
    }

    fn multiplications<F: RealFloats>(
        &self,
        field: &Perturbed<F>,
        factor: f64,
    ) -> Result<Vec<SparseMatrix<Perturbed<F>>>> {
        let (level, mut random) = ((factor * self.tolerance).log2(), generator(self.context.seed(), 1));
        let mut generators = Vec::new();
        for terms in &self.equations.terms {
            generators.push(terms.iter().map(|(m, c)| (m.clone(), field.measured(&c.lower, &mut random))).collect());
        }
        let pivoting = Pivoting { size: &|entry| field.significant_size(entry, level), threshold: f64::NEG_INFINITY };
        Ok(Builder::new(field, self.equations.variables.len(), pivoting).run(&generators, self.context)?.1)
    }

    /// The solutions that the multiplication matrices show; `None` unless each fits the equations. The center of a
    /// cluster must do so for coefficients within `amplification` tolerances.
    fn points<F: Decompositions>(
        &self,
        floats: &F,
        matrices: &[SparseMatrix<Perturbed<F>>],
        amplification: f64,
    ) -> Result<Option<Vec<ApproximateSolution>>> {
        let spectrum_of = |entry: &dyn Fn(&Sensitive<F::Element>) -> F::Element| {
            let matrices: Vec<_> = matrices.iter().map(|matrix| matrix.map(floats.clone(), entry)).collect();
            Spectrum::new(floats, &matrices, &mut generator(self.context.seed(), 0)).ok()
        };
        let Some(spectrum) = spectrum_of(&|entry| entry.value.0.clone()) else { return Ok(None) };
        let (values, step, mut moved) = (spectrum.schur.eigenvalues(), floats.double(self.tolerance), Vec::new());
        for k in 0..DIRECTIONS {
            self.context.proceed()?;
            let other = spectrum_of(&|entry| floats.add(&entry.value.0, &floats.mul(&step, &entry.derivatives[k])));
            moved.extend(other.map(|other| other.schur.eigenvalues()));
        }

        let equations = self.equations.rounded(floats.clone()).complex();
        let max_error = (MAX_AMPLIFICATION * self.tolerance).min(self.tolerance.sqrt());
        let is_cluster = |members: &[usize]| {
            self.count.multiple.contains(&members.len()) || is_blurred(equations.ring(), &values, members, &moved)
        };
        let locate =
            |basis: &[&[_]]| equations.cleaned(spectrum.point(basis)?, max_error.min(amplification * self.tolerance));
        let clusters = multiple_solutions(equations.ring(), &spectrum.schur, is_cluster, locate);
        let mut found: Vec<_> = clusters
            .iter()
            .map(|found| equations.approximation(&found.point, found.members.len(), f64::INFINITY))
            .collect();
        for index in (0..values.len()).filter(|index| clusters.iter().all(|found| !found.members.contains(index))) {
            self.context.proceed()?;
            let Some(guess) = spectrum.simple_point(index) else { return Ok(None) };
            let polished = equations.polish(guess.clone()).and_then(|point| equations.cleaned(point, max_error));
            let Some(point) = polished.or_else(|| equations.cleaned(guess, max_error)) else { return Ok(None) };
            let solution = equations.approximation(&point, 1, f64::INFINITY);
            let is_near = |(a, b): (&Complex64, &Complex64)| (a - b).norm() <= self.tolerance * a.norm();
            if found.iter().any(|other| other.coordinates.iter().zip(&solution.coordinates).all(is_near)) {
                return Ok(None);
            }
            found.push(solution);
        }
        Ok(Some(found))
    }
}

/// Whether the outermost of the eigenvalues at `members` is much farther from its place in one of the `moved` lists
/// than a simple one would be. An error that could merge `m` of them at radius `r` moves each by about `r · ln 2 / m`.
fn is_blurred<F: RealFloats>(
    c: &Complexes<F>,
    values: &[Complex<F::Element>],
    members: &[usize],
    moved: &[Vec<Complex<F::Element>>],
) -> bool {
    let sum = members.iter().fold(c.zero(), |sum, &member| c.add(&sum, &values[member]));
    let Ok(mean) = c.div(&sum, &c.integer(members.len() as i64)) else { return false };
    let distance = |a: &Complex<F::Element>, b: &Complex<F::Element>| c.log2_magnitude(&c.sub(a, b));
    let radii = members.iter().map(|&member| (distance(&values[member], &mean), &values[member]));
    let Some((radius, outermost)) = radii.max_by(|a, b| a.0.total_cmp(&b.0)) else { return false };
    let shift = |list: &Vec<_>| list.iter().map(|value| distance(value, outermost)).fold(f64::INFINITY, f64::min);
    moved.iter().any(|list| shift(list) >= radius - (2.0 * members.len() as f64).log2())
}
