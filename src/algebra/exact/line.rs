//! Systems in one variable.

use zeroset_impls::{Integers, Polynomial, Rationals, Sorting, Univariate};
use zeroset_traits::{Context, Error, FloatEnvironment, GcdDomain, Guarantee, Poly, PolyExt, Result, Ring, Solver};

use crate::algebra::characteristic::{FieldVisitor, ResidueField};
use crate::algebra::roots::{RealRoot, RootCoordinate, RootCounter, RootSolver, complex_solutions};
use crate::algebra::solutions::Solutions;
use crate::data::points::{Point, RealSolution};
use crate::problem::system::System;

/// Solves a system in one variable: the common roots of its equations at which no inequation vanishes. Over a prime
/// field it lists the roots in that field.
impl<C: RootCounter> Solver<System> for RootSolver<C> {
    type Answer = Solutions;

    fn name(&self) -> &str {
        self.counter.name()
    }

    fn solve(&self, system: &System, context: &Context) -> Result<Solutions> {
        let _floats = FloatEnvironment::standard();
        if system.variables().len() != 1 {
            let (count, names) = (system.variables().len(), system.variables().join(", "));
            let listed = if count > 0 { format!(" ({names})") } else { String::new() };
            return Err(Error::invalid(format!("root finding needs one variable, and the system has {count}{listed}")));
        }
        let locate = |factors: &Factors<Integers>, solutions: &mut Solutions| {
            if self.complex && solutions.dimension <= Some(0) {
                solutions.set_complex(complex_solutions(
                    &self.counter,
                    factors,
                    &RootCoordinate,
                    self.precision.into(),
                    context,
                )?);
            } else {
                let solution = |root: RealRoot| RealSolution {
                    sides: vec![root.interval().clone()],
                    multiplicity: root.multiplicity(),
                };
                solutions.real = self.real_roots(factors, context)?.into_iter().map(solution).collect();
            }
            Ok(())
        };
        RootsInField { complex: self.complex, locate: &locate, system, context }.visit(system.characteristic())
    }
}

/// All that does not depend on the counter.
struct RootsInField<'a> {
    complex: bool,
    /// Fills in the roots of square-free factors.
    locate: &'a dyn Fn(&Factors<Integers>, &mut Solutions) -> Result<()>,
    system: &'a System,
    context: &'a Context,
}

type Factors<R> = Vec<(Univariate<R>, usize)>;

impl RootsInField<'_> {
    /// The answer without its list of roots, and the square-free factors that hold those.
    fn outline<R: GcdDomain>(
        &self,
        ring: R,
        [equations, inequations]: [Vec<Univariate<R>>; 2],
        square_free_factors: impl Fn(&Univariate<R>) -> Factors<R>,
    ) -> (Solutions, Factors<R>) {
        let mut solutions = Solutions::none(self.system, Guarantee::Proved);
        let common =
            equations.into_iter().reduce(|a, b| a.gcd(&b)).unwrap_or_else(|| Univariate::new(ring, Vec::new()));
        if common.is_zero() {
            if !inequations.iter().any(PolyExt::is_zero) {
                (solutions.dimension, solutions.degree) = (Some(1), 1.into());
            }
            return (solutions, Vec::new());
        }
        let without =
            |factor: Univariate<R>, g: &Univariate<R>| factor.divide_exact(&factor.gcd(g)).expect("a GCD divides");
        let factors = square_free_factors(&common).into_iter().map(|(f, m)| (inequations.iter().fold(f, without), m));
        let factors: Factors<R> = factors.filter(|(factor, _)| factor.degree() > Some(0)).collect();
        if !factors.is_empty() {
            let degrees = || factors.iter().map(|(factor, multiplicity)| (factor.degree().unwrap_or(0), *multiplicity));
            solutions.dimension = Some(0);
            solutions.degree = degrees().map(|(degree, multiplicity)| degree * multiplicity).sum::<usize>().into();
            solutions.distinct = Some(degrees().map(|(degree, _)| degree).sum());
        }
        (solutions, factors)
    }
}

fn dense<R: Ring>(f: &Polynomial<R>) -> Univariate<R> {
    f.to_univariate(0).expect("there is one variable")
}

impl FieldVisitor for RootsInField<'_> {
    type Output = Solutions;

    fn rationals(self) -> Result<Solutions> {
        let integral = |all: &[Polynomial<Rationals>]| all.iter().map(|f| dense(f).integer_multiple()).collect();
        let polynomials = [self.system.equations(), self.system.inequations()].map(integral);
        let (mut solutions, factors) = self.outline(Integers, polynomials, Univariate::<Integers>::square_free_factors);
        (self.locate)(&factors, &mut solutions).map(|()| solutions)
    }

    fn residues<F: ResidueField>(self, field: F) -> Result<Solutions> {
        if self.complex {
            return Err(Error::invalid("complex solutions need characteristic 0"));
        }
        let ring = self.system.ring().over(field.clone());
        let polynomials = [self.system.equations_in(&ring)?, self.system.inequations_in(&ring)?];
        let polynomials = polynomials.map(|all| all.iter().map(dense).collect());
        let (mut solutions, factors) = self.outline(field.clone(), polynomials, Univariate::<F>::square_free_factors);
        for (factor, multiplicity) in factors {
            self.context.proceed()?;
            let point = |root: &F::Element| Point { coordinates: vec![field.representative(root)], multiplicity };
            solutions.points.extend(factor.roots(self.context.seed()).iter().map(point));
        }
        solutions.points.order();
        Ok(solutions)
    }
}
