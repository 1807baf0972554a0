//! How many solutions there are, counted modulo a random prime.

use zeroset_impls::{Integer, Integers, PrimeField, Univariate};
use zeroset_traits::{Context, Error, Poly, Result, Solver};

use crate::algebra::exact::ExactSolver;
use crate::algebra::modular::Primes;
use crate::algebra::solutions::Parametrization;
use crate::problem::system::System;

/// The most solutions that an eigenvalue method takes on.
const MAX_DEGREE: usize = 1500;

/// What a numerical answer has to account for. Rounding cannot tell a multiple solution from close ones, or a large
/// solution from one at infinity; arithmetic modulo a prime can, but for a small chance.
#[derive(Clone, Debug, Default)]
pub(crate) struct SolutionCount {
    pub simple: usize,
    /// The multiplicity of each multiple solution, in increasing order.
    pub multiple: Vec<usize>,
    /// For each variable, the number of multiple solutions at which it is zero.
    pub multiple_zeros: Vec<usize>,
}

/// Random primes that divide no denominator of `system`.
pub(crate) fn primes_for(system: &System, seed: u64) -> impl Iterator<Item = PrimeField> {
    let terms: Vec<_> = system.equations().iter().flat_map(|equation| equation.terms()).collect();
    let mut primes = Primes::new(seed, system);
    std::iter::repeat_with(move || primes.next())
        .filter(move |field| terms.iter().all(|(_, c)| field.residue(c.denom()) != 0))
}

impl SolutionCount {
    /// Fails unless the solutions are finitely many.
    pub fn of(system: &System, field: &PrimeField, context: &Context) -> Result<Self> {
        let image = system.clone().with_characteristic(Integer::from(field.modulus()))?;
        let found = ExactSolver::default().with_parametrization(true).solve(&image, &context.muted())?;
        if let Some(dimension @ 1..) = found.dimension {
            let cause =
                format!("the solutions form a set of dimension {dimension}, and this method needs finitely many");
            return Err(Error::invalid(cause));
        }
        if found.degree > MAX_DEGREE {
            let cause = format!("there are {} solutions, and this method takes at most {MAX_DEGREE}", found.degree);
            return Err(Error::limit(cause));
        }
        let mut count = Self { multiple_zeros: vec![0; system.variables().len()], ..Self::default() };
        if let Some(Parametrization::Modular(parametrization)) = &found.parametrization {
            for (factor, multiplicity) in parametrization.factors() {
                count.multiple.extend(std::iter::repeat_n(*multiplicity, factor.degree().unwrap_or(0)));
                let image = |f: &Univariate<Integers>| f.map(*field, |c| field.residue(c));
                let coordinates = count.multiple_zeros.iter_mut().zip(parametrization.coordinates());
                for (zeros, numerator) in coordinates.filter(|_| *multiplicity > 1) {
                    *zeros += image(factor).gcd(&image(numerator)).degree().unwrap_or(0);
                }
            }
        }
        count.simple = count.multiple.extract_if(.., |multiplicity| *multiplicity == 1).count();
        count.multiple.sort_unstable();
        if found.degree != count.degree() {
            return Err(Error::undecided("the solutions could not be counted; try another seed"));
        }
        Ok(count)
    }

    pub fn degree(&self) -> usize {
        self.simple + self.multiple.iter().sum::<usize>()
    }
}
