//! The Gröbner basis of a system, in whatever characteristic it has.

use std::fmt;

use zeroset_impls::{Monomial, MonomialOrder, Polynomial, PolynomialRing, Rationals};
use zeroset_traits::{Context, Error, Result, Ring, Solver};

use crate::algebra::characteristic::{FieldVisitor, ResidueField};
use crate::algebra::groebner::{F4, GroebnerField, Ideal, LeadingIdeal};
use crate::problem::system::System;

/// What `zeroset groebner` does: the reduced basis of a [`System`], saturated by its inequations.
///
/// The basis is for showing. To compute with its polynomials, give [`F4`] an [`Ideal`].
///
/// ```
/// use zeroset::groebner::BasisSolver;
/// use zeroset::{Context, Solver};
///
/// let basis = BasisSolver::default().with_elimination(1).solve(&"t^2 = x, t^3 = y".parse()?, &Context::default())?;
/// assert_eq!(basis.polynomials().next().unwrap().to_string(), "x^3-y^2");
/// # Ok::<(), zeroset::Error>(())
/// ```
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct BasisSolver {
    method: F4,
    eliminated: usize,
    saturation: bool,
    leading_only: bool,
}

/// The answer of [`BasisSolver`].
pub struct SystemBasis {
    leading: LeadingIdeal,
    polynomials: Vec<Box<dyn Ordered>>,
}

/// A polynomial over any field, which can be shown in any order.
trait Ordered: Send + Sync {
    fn write(&self, order: &MonomialOrder, out: &mut fmt::Formatter<'_>) -> fmt::Result;
}

impl<R: Ring> Ordered for Polynomial<R> {
    fn write(&self, order: &MonomialOrder, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(&self.display(order), out)
    }
}

struct Shown<'a>(&'a dyn Ordered, &'a MonomialOrder);

impl fmt::Display for Shown<'_> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.write(self.1, out)
    }
}

impl SystemBasis {
    fn new<R: Ring + 'static>(leading: LeadingIdeal, polynomials: Vec<Polynomial<R>>) -> Self {
        Self { leading, polynomials: polynomials.into_iter().map(|f| Box::new(f) as _).collect() }
    }

    /// The order, the leading monomials, the dimension, the degree and the guarantee.
    pub fn leading_ideal(&self) -> &LeadingIdeal {
        &self.leading
    }

    /// The polynomials, or their leading monomials, with their terms in the order of the basis. Each becomes text only
    /// as it is shown.
    pub fn polynomials(&self) -> impl Iterator<Item = impl fmt::Display> {
        self.polynomials.iter().map(|f| Shown(&**f, self.leading.order()))
    }
}

impl BasisSolver {
    /// The solver for another order than grevlex. The order is on the variables that are not eliminated.
    pub fn with_order(self, order: MonomialOrder) -> Self {
        Self { method: self.method.with_order(order), ..self }
    }

    /// As [`F4::with_certification`].
    pub fn with_certification(self, certification: bool) -> Self {
        Self { method: self.method.with_certification(certification), ..self }
    }

    /// The solver that eliminates the first `count` variables.
    pub fn with_elimination(self, count: usize) -> Self {
        Self { eliminated: count, ..self }
    }

    /// Whether to saturate the other equations by the last. Read the system `with_zeros`, so that the last is the one
    /// that was typed last.
    pub fn with_saturation(self, saturation: bool) -> Self {
        Self { saturation, ..self }
    }

    /// Whether to give only the leading monomials, which is faster.
    pub fn with_leading_only(self, leading_only: bool) -> Self {
        Self { leading_only, ..self }
    }
}

impl Solver<System> for BasisSolver {
    type Answer = SystemBasis;

    fn name(&self) -> &str {
        "f4"
    }

    fn solve(&self, system: &System, context: &Context) -> Result<SystemBasis> {
        let saturated = self.saturation.then(|| with_last_as_inequation(system)).transpose()?;
        let system = saturated.as_ref().unwrap_or(system);
        if let Some(left) = system.variables().len().checked_sub(self.eliminated) {
            self.method.order().check(left)?;
        }
        BasisInField { solver: self, system, context }.visit(system.characteristic())
    }
}

fn with_last_as_inequation(system: &System) -> Result<System> {
    let missing = || Error::invalid("a saturation needs a last polynomial that is not zero");
    let (last, others) = system.equations().split_last().filter(|(last, _)| !last.is_zero()).ok_or_else(missing)?;
    let inequations = system.inequations().iter().chain([last]).cloned().collect();
    let others = System::new(system.ring().clone(), others.to_vec())?;
    others.with_inequations(inequations)?.with_characteristic(system.characteristic().clone())
}

/// The work of a [`BasisSolver`] that depends on the field.
struct BasisInField<'a> {
    solver: &'a BasisSolver,
    system: &'a System,
    context: &'a Context,
}

impl FieldVisitor for BasisInField<'_> {
    type Output = SystemBasis;

    fn rationals(self) -> Result<SystemBasis> {
        let BasisSolver { method, eliminated, leading_only, .. } = self.solver;
        if *leading_only {
            return Ok(self.monomials(method.leading_ideal_of(self.system, *eliminated, self.context)?));
        }
        self.over(Rationals)
    }

    fn residues<F: ResidueField>(self, field: F) -> Result<SystemBasis> {
        self.over(field)
    }
}

impl BasisInField<'_> {
    fn over<F: GroebnerField + 'static>(self, field: F) -> Result<SystemBasis> {
        let BasisSolver { method, eliminated, leading_only, .. } = self.solver;
        let mut ideal = Ideal::of_system(self.system, field, method, self.context)?;
        if *eliminated > 0 {
            ideal = ideal.eliminate(*eliminated, method, self.context)?;
        }
        if *leading_only {
            return Ok(self.monomials(method.leading_ideal(&ideal, self.context)?));
        }
        let basis = method.solve(&ideal, self.context)?;
        Ok(SystemBasis::new(basis.leading_ideal().clone(), basis.into_polynomials()))
    }

    fn monomials(&self, leading: LeadingIdeal) -> SystemBasis {
        let ring = PolynomialRing::new(Rationals, &self.system.variables()[self.solver.eliminated..]);
        let term = |monomial: &Monomial| ring.polynomial([(monomial.clone(), 1.into())]);
        let monomials = leading.monomials().iter().map(term).collect();
        SystemBasis::new(leading, monomials)
    }
}
