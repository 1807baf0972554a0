//! An ideal over any finite field, solved in one piece.

use zeroset_traits::{Context, FiniteField, Result, Solver};

use super::strategy::solve_piece;
use crate::algebra::groebner::Ideal;
use crate::algebra::parametrize::{FiniteFieldSolutions, FiniteFieldSolver, Problem, Splitting, Variety};

impl<F: FiniteField> Solver<Ideal<F>> for FiniteFieldSolver {
    type Answer = FiniteFieldSolutions<F>;

    fn name(&self) -> &str {
        "groebner"
    }

    fn solve(&self, ideal: &Ideal<F>, context: &Context) -> Result<FiniteFieldSolutions<F>> {
        match solve_piece(self, &Problem::new(ideal.clone(), Vec::new(), Splitting::Never), None, context)? {
            (Variety::Finite(found), guarantee) => Ok(FiniteFieldSolutions { guarantee, ..found }),
            (Variety::Other(leading), guarantee) => {
                let ((dimension, degree), points) = (leading.dimension_and_degree(), Vec::new());
                Ok(FiniteFieldSolutions { guarantee, dimension, degree, distinct: None, points, parametrization: None })
            }
            (Variety::Splits, _) => unreachable!("no split was offered"),
        }
    }
}
