//! The real solutions in a box, by subdivision and reduction in the Bernstein basis.

mod bound;
mod cell;
mod form;
mod preconditioner;
mod reduction;
mod search;
mod settings;
mod taylor;
#[cfg(test)]
mod tests;

pub use search::Statistics;
pub use settings::{Direction, Preconditioner, Reduction, SubdivisionSolver};
use zeroset_impls::{DoubleIntervals, Enclosures, Polynomial, PolynomialRing, Rationals};
use zeroset_traits::{Context, Error, Guarantee, Inexact, Result, Solver};

use self::search::Search;
use crate::data::points::RealSolution;
use crate::data::region::{Side, holds};
use crate::data::system::System;
use crate::solvers::numerical::{Equations, Precision, clusters, distinct, precisions};
use crate::solvers::solutions::Solutions;

impl Solver<System> for SubdivisionSolver {
    type Answer = Solutions;

    fn name(&self) -> &str {
        "subdivision"
    }

    fn solve(&self, system: &System, context: &Context) -> Result<Solutions> {
        Ok(self.solve_with_statistics(system, context)?.0)
    }
}

impl SubdivisionSolver {
    /// The solutions, and the work that they took.
    pub fn solve_with_statistics(&self, system: &System, context: &Context) -> Result<(Solutions, Statistics)> {
        self.run(Equations::of_system(system)?, context)
    }

    /// Solves equations whose coefficients are intervals. Each proved box holds exactly one solution of each member
    /// of that family, and no member has a solution outside the boxes.
    pub fn solve_family<R: Enclosures>(&self, equations: &[Polynomial<R>], context: &Context) -> Result<Solutions> {
        let variables = equations.first().map_or(&[][..], |first| first.ring().variables());
        Ok(self.run(Equations::new(variables, equations)?, context)?.0)
    }

    fn run(&self, equations: Equations, context: &Context) -> Result<(Solutions, Statistics)> {
        let equations = equations.widened(self.tolerance)?;
        if equations.terms.is_empty() {
            return Err(Error::invalid("there is no equation, so every point is a solution"));
        }
        let region = match &self.region {
            Some(region) => checked(region.sides(), &equations.variables)?,
            None => bound::enclosing_box(self, &equations, context)?,
        };
        let mut statistics = Statistics::default();
        let search = Search::new(self, &equations, DoubleIntervals, &region)?;
        let Some(mut found) = search.run(&region, self.max_boxes, &mut statistics, context)? else {
            return Err(Error::limit(format!(
                "the budget of {} boxes did not isolate the solutions: they may form a curve or a surface",
                self.max_boxes
            )));
        };
        statistics.boxes = (found.undecided.len() + found.proved.len()) as u64;
        let mut open = clusters(found.undecided);

        // More bits help neither against uncertain coefficients nor beyond the resolution that was asked for.
        let (mut hopeless, mut reached) = (Vec::new(), f64::MANTISSA_DIGITS);
        for ring in precisions(self.max_precision).filter(|_| self.proofs && equations.is_exact()) {
            if open.is_empty() || self.resolution_at(reached) == self.resolution_at(ring.precision()) {
                break;
            }
            let (search, mut unresolved) = (Search::new(self, &equations, ring, &region)?, Vec::new());
            let budget = self.max_boxes / 64 / open.len().max(4) as u64;
            for cluster in open {
                match search.run(&cluster, budget, &mut statistics, context)? {
                    Some(finer) => {
                        found.proved.extend(finer.proved);
                        unresolved.extend(finer.undecided);
                    }
                    None => hopeless.push(cluster),
                }
            }
            (open, reached) = (clusters(unresolved), ring.precision());
        }

        let (certificates, doubtful) = distinct(found.proved, &equations, self.precision, context)?;
        let unexplained = |sides: &Vec<Side>| !certificates.iter().any(|certificate| holds(&certificate.region, sides));
        let mut undecided: Vec<_> = open.into_iter().chain(hopeless).filter(unexplained).chain(doubtful).collect();
        let mut solutions = Solutions::none(
            &System::new(PolynomialRing::new(Rationals, &equations.variables), Vec::new())?,
            Guarantee::Proved,
        );
        for certificate in certificates {
            if certificate.exists {
                solutions.real.push(RealSolution { sides: certificate.enclosure, multiplicity: 1 });
            } else {
                undecided.push(certificate.enclosure);
            }
        }
        solutions.undecided = clusters(undecided);
        solutions.undecided.sort_by(|a, b| a.iter().map(|side| &side.lower).cmp(b.iter().map(|side| &side.lower)));
        Ok((solutions.within_sides(region), statistics))
    }
}

fn checked(region: &[Side], variables: &[String]) -> Result<Vec<Side>> {
    if region.len() != variables.len() {
        return Err(Error::invalid(format!("the box has {} sides for {} variables", region.len(), variables.len())));
    }
    for (Side { lower, upper }, name) in region.iter().zip(variables) {
        let width = DoubleIntervals.magnitude(&DoubleIntervals.enclose(&(upper.clone() - lower)));
        if width < 1e-200 || DoubleIntervals.magnitude(&DoubleIntervals.between(lower, upper)) > 1e200 {
            return Err(Error::limit(format!("the side of {name} is narrower than 1e-200 or reaches beyond 1e200")));
        }
    }
    Ok(region.to_vec())
}
