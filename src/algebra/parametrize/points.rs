//! Solving over any finite field.

use zeroset_impls::Integer;
use zeroset_traits::{Context, FiniteField, Guarantee, Poly, Result, Solver};

use super::algebra::Algebra;
use super::search::{Found, Weights, search};
use super::{FiniteParametrization, bivariate};
use crate::algebra::groebner::{F4, Ideal, MonomialIdeal};
use crate::data::points::Point;

/// The [`Solver`] of an [`Ideal`] over any finite field: F4, then sparse FGLM.
///
/// ```
/// use zeroset::groebner::Ideal;
/// use zeroset::FiniteFieldSolver;
/// use zeroset::{Context, PolynomialRing, PrimeField, Solver};
///
/// let ring = PolynomialRing::new(PrimeField::new(7)?, ["x"]);
/// let x = ring.variable(0);
/// let solutions = FiniteFieldSolver::default().solve(&Ideal::new(ring, vec![&x * &x])?, &Context::default())?;
/// assert_eq!((solutions.points[0].coordinates[0], solutions.points[0].multiplicity), (0, 2));
/// # Ok::<(), zeroset::Error>(())
/// ```
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct FiniteFieldSolver {
    method: F4,
}

/// The solutions of an ideal over a finite field.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct FiniteFieldSolutions<F: FiniteField> {
    /// What the answer rests on.
    pub guarantee: Guarantee,
    /// The dimension of the solution set over the algebraic closure; `None` if it is empty.
    pub dimension: Option<usize>,
    /// The degree; in dimension zero, the number of solutions with multiplicity.
    pub degree: Integer,
    /// In dimension zero, the number of solutions over the algebraic closure, without multiplicity.
    pub distinct: Option<usize>,
    /// In dimension zero, the solutions in the field.
    pub points: Vec<Point<F::Element>>,
    /// In dimension zero, all solutions; a small field may have no linear form that separates them.
    pub parametrization: Option<FiniteParametrization<F>>,
}

impl FiniteFieldSolver {
    /// Whether to reduce every row in F4, which proves the result.
    pub fn with_certification(self, certification: bool) -> Self {
        Self { method: self.method.with_certification(certification) }
    }
}

impl<F: FiniteField> Solver<Ideal<F>> for FiniteFieldSolver {
    type Answer = FiniteFieldSolutions<F>;

    fn name(&self) -> &str {
        "groebner"
    }

    fn solve(&self, ideal: &Ideal<F>, context: &Context) -> Result<FiniteFieldSolutions<F>> {
        if let Some(found) = bivariate::finite(ideal.generators(), context)? {
            let degree: usize = found.factors.iter().map(|(factor, m)| factor.degree().unwrap_or(0) * m).sum();
            return Ok(FiniteFieldSolutions {
                guarantee: ideal.guarantee(),
                dimension: Some(0),
                degree: degree.into(),
                distinct: found.eliminant.degree(),
                points: found.points(context.seed()),
                parametrization: Some(found),
            });
        }
        let basis = self.method.graded_basis(ideal, context)?;
        let (leading, guarantee) = (MonomialIdeal::leading(&basis.skeleton), basis.guarantee);
        if !leading.is_zero_dimensional() {
            let (dimension, degree) = leading.dimension_and_degree();
            return Ok(FiniteFieldSolutions {
                guarantee,
                dimension,
                degree,
                distinct: None,
                points: Vec::new(),
                parametrization: None,
            });
        }
        let algebra = Algebra::new(basis, self.method.strategy(ideal.ring().base()))?;
        let (guarantee, distinct, points, parametrization) = match search(&algebra, Weights::Any, context)? {
            Found::Parametrization(found, _, guarantee) => {
                (guarantee, found.eliminant.degree(), found.points(context.seed()), Some(found))
            }
            Found::Radical(radical) => {
                let splitting = if self.method.certifies() { guarantee } else { Guarantee::Probable };
                (
                    splitting.min(radical.guarantee()),
                    Some(radical.dimension()),
                    algebra.points(Vec::new(), context)?,
                    None,
                )
            }
        };
        Ok(FiniteFieldSolutions {
            guarantee,
            dimension: Some(0),
            degree: algebra.dimension().into(),
            distinct,
            points,
            parametrization,
        })
    }
}
