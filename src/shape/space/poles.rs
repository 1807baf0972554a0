//! Curves in space whose equations have denominators.

use zeroset_traits::{Context, Error, Guarantee, Result};

use super::locus::{Equation, Locus};
use super::points::real_solutions;
use super::{SpaceCurveSolver, cube_around, curve_equations};
use crate::data::region::Region;
use crate::problem::system::System;
use crate::real::RealSolver;
use crate::shape::CurveGraph;
use crate::shape::lifting::{Effort, beyond_limits};

/// A point to so many bits tells how large a box must be to hold it.
const LANDMARK_BITS: u32 = 32;

impl SpaceCurveSolver {
    /// The curve of `system` without its points at which one of `denominators` vanishes.
    pub(crate) fn without_poles(
        &self,
        system: &System,
        denominators: &[Equation],
        context: &Context,
    ) -> Result<CurveGraph> {
        self.check(system)?;
        let (sides, mut poles) = (self.region.as_ref().map_or(&[][..], Region::sides), Vec::new());
        let mut guarantee = Guarantee::Proved;
        for g in denominators {
            let both = System::new(system.ring().clone(), system.equations().iter().chain([g]).cloned().collect())?;
            let found =
                real_solutions(&RealSolver::default().with_any(!sides.is_empty()), &both, sides, &context.muted())?;
            poles.extend(found.points.iter().map(|point| point.sides(LANDMARK_BITS)));
            guarantee = guarantee.min(found.guarantee);
        }
        if poles.is_empty() {
            let graph = self.closed_curve(system, context)?;
            return Ok(CurveGraph { guarantee: graph.guarantee.min(guarantee), ..graph });
        }
        if system.variables().len() > 3 {
            return Err(Error::limit(
                "a denominator vanishes on the curve, and only in two or three variables can such points be taken out; \
                 choose a box without them",
            ));
        }
        let equations = curve_equations(system)?;
        let locus = Locus::new(&equations, context)?;
        let (region, guarantee) = match &self.region {
            Some(region) => (region.clone(), locus.guarantee),
            None => (cube_around(&[locus.landmarks(context)?, poles].concat())?, Guarantee::Probable),
        };
        self.lifted([&equations, denominators], &locus, (&region, guarantee), Effort::Full, context)?
            .ok_or_else(beyond_limits)
    }
}
