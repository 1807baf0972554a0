//! The exact answer for the boxes that subdivision leaves undecided.

use zeroset_traits::{Context, Error, FloatEnvironment, Result, Solver};

use crate::algebra::exact::ExactSolver;
use crate::algebra::solutions::Solutions;
use crate::problem::system::System;

impl ExactSolver {
    /// Settles the [`undecided`](Solutions::undecided) boxes in `found`, which is an answer to `system` in a box.
    ///
    /// They surround multiple solutions, as a rule, which no numerical test can prove. If there are any, the exact
    /// solutions in the box take the place of `found`. It stays as it is if the complex solutions are infinitely many,
    /// or too many for this solver.
    ///
    /// ```
    /// use zeroset::{Context, ExactSolver, Region, Solver, SubdivisionSolver, System};
    ///
    /// let (tangent, context): (System, _) = ("y = x^2; y = 2x - 1".parse()?, Context::default());
    /// let found = SubdivisionSolver::default().with_box(Region::cube(0, 3, 2)?).solve(&tangent, &context)?;
    /// assert_eq!(ExactSolver::default().settle(&tangent, found, &context)?.real[0].multiplicity, 2);
    /// # Ok::<(), zeroset::Error>(())
    /// ```
    pub fn settle(&self, system: &System, found: Solutions, context: &Context) -> Result<Solutions> {
        let _floats = FloatEnvironment::standard();
        let Some(region) = found.region.as_ref().filter(|_| !found.undecided.is_empty()) else { return Ok(found) };
        if found.variables != system.variables() || !system.characteristic().is_zero() {
            return Err(Error::invalid("the solutions to settle are of another system"));
        }
        match self.solve(system, context) {
            Ok(all) if all.dimension <= Some(0) => Ok(all.within_sides(region.clone())),
            Ok(_) | Err(Error::Limit(_) | Error::Undecided(_)) => context.proceed().map(|()| found),
            Err(error) => Err(error),
        }
    }
}
