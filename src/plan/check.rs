//! The last look at an answer before it leaves.

use zeroset_impls::{
    Complex, Complexes, DoubleIntervals, Enclosures, IntegersModulo, IntoRing, Polynomial, PrimeField, Program,
    Rational, Rationals, parallel,
};
use zeroset_traits::{Error, OrderedRing, Result, Ring, Sign};

use super::Plan;
use crate::algebra::solutions::Solutions;
use crate::answer::{Answer, Content};
use crate::data::points::{ComplexSolution, Disc, Point};
use crate::data::region::Side;
use crate::problem::statement::Problem;
use crate::problem::system::System;

/// A whole number below this is taken for exact data, and any other number for data that may have been rounded.
const LEAST_ROUNDED: u32 = 100;

/// So many points take long enough to be worth a thread.
const POINTS_PER_TASK: usize = 128;

/// How the warning of [`spare_equations`] begins.
pub(super) const OVERDETERMINED: &str = "the system is overdetermined";

pub(super) fn false_point() -> Error {
    Error::external("internal error: a method gave a point that is no solution, so the answer is withheld")
}

/// Fails if interval arithmetic shows that a box of the answer holds no solution of the formula as it was typed.
pub(super) fn real_points(problem: &Problem, answer: &Answer) -> Result<()> {
    let boxes = answer.boxes();
    if boxes.is_empty() || !problem.parameters().is_empty() {
        return Ok(());
    }
    let test = problem.formula().prepare(problem.variables());
    match boxes.iter().any(|sides| test.truth_on(sides, f64::MANTISSA_DIGITS) == Some(false)) {
        true => Err(false_point()),
        false => Ok(()),
    }
}

/// Fails if a complex solution, or one modulo a prime, does not solve `system`.
pub(super) fn other_points(system: &System, solutions: &Solutions) -> Result<()> {
    let (points, p) = (&solutions.points, system.characteristic());
    let mut all_hold = match p.to_u32().and_then(PrimeField::if_prime) {
        _ if points.is_empty() => true,
        Some(field) => residues_hold(system, field, points)?,
        None => residues_hold(system, IntegersModulo::new(p.clone())?, points)?,
    };
    if let Some(all) = &solutions.complex {
        let (reals, ring) = (DoubleIntervals, Complexes::new(DoubleIntervals));
        let constant = |c: &Rational| Complex::new(reals.enclose(c), reals.zero());
        let terms: Vec<_> = system.equations().iter().map(Polynomial::terms).collect();
        let equations = Program::<Rationals>::from_terms(system.variables().len(), &terms).map(constant);
        let part = |side: Side| side.enclosed(&reals);
        let coordinate = |disc: &Disc| Complex::new(part(disc.real_side()), part(disc.imaginary_side()));
        let may_vanish = |x| matches!(reals.sign(&x), Sign::Zero | Sign::Unknown);
        let may_hold = |solution: &ComplexSolution| {
            let point: Vec<_> = solution.discs.iter().map(coordinate).collect();
            equations.evaluate(&ring, &point).into_iter().all(|value| may_vanish(value.re) && may_vanish(value.im))
        };
        all_hold &= !parallel::map(all.chunks(POINTS_PER_TASK), |chunk| chunk.iter().all(may_hold)).contains(&false);
    }
    if all_hold { Ok(()) } else { Err(false_point()) }
}

fn residues_hold<R: Ring>(system: &System, residues: R, points: &[Point]) -> Result<bool> {
    let ring = system.ring().over(residues.clone());
    let (equations, inequations) = (system.equations_in(&ring)?, system.inequations_in(&ring)?);
    Ok(points.iter().all(|point| {
        let point: Vec<_> = point.coordinates.iter().map(|c| residues.big_integer(c)).collect();
        let vanishes = |f: &Polynomial<R>| residues.is_zero(&f.evaluate(&point));
        equations.iter().all(vanishes) && !inequations.iter().any(vanishes)
    }))
}

/// The warning for a list that may lack solutions.
pub(super) fn partial(answer: &Answer) -> Option<String> {
    matches!(&answer.content, Content::Points(solutions) if solutions.is_partial).then(|| {
        "completeness is not shown: there may be further solutions, such as multiple ones or whole curves. \
         --explain tells how the paths ended"
            .to_owned()
    })
}

/// The warning for rounded data with more equations than unknowns, which as a rule has no solution.
pub(super) fn spare_equations(plan: &Plan, answer: &Answer) -> Option<String> {
    let is_empty = match &answer.content {
        Content::Points(solutions) => solutions.dimension.is_none(),
        Content::Real { listing, .. } => listing.isolated.is_empty() && listing.samples.is_empty(),
        _ => false,
    };
    let system = plan.system();
    let spare = system.equations().len().saturating_sub(system.variables().len());
    let may_be_rounded = |c: &Rational| !c.is_integer() || *c.as_abs() >= LEAST_ROUNDED;
    let has_data = || system.equations().iter().flat_map(|f| f.terms()).any(|(_, c)| may_be_rounded(c));
    let is_exact = system.characteristic().is_zero() && !plan.question.has_option("tolerance");
    (is_empty && spare > 0 && is_exact && plan.question.imaginary_unit.is_none() && has_data()).then(|| {
        format!(
            "{OVERDETERMINED}: it has {spare} more equation{} than unknowns, and its numbers are taken as \
             exact. If they are rounded, leave out what is spare, or minimize the sum of the squares, or use \
             --method border --tolerance 1e-6",
            if spare == 1 { "" } else { "s" }
        )
    })
}
