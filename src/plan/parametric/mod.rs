//! A [`Problem`] for general values of its parameters.
//!
//! Roots, absolute values, sines and cosines become variables that are named as they are written (`written`). Those that
//! hold no unknown, such as `sqrt(3)` or `cos(a)`, are data like the parameters, with relations among them (`data`). The
//! others are solved for with the unknowns.

mod data;
mod written;

use zeroset_impls::{Polynomial, PolynomialRing, Rationals};
use zeroset_traits::{Context, Error, Result, Solver};

use self::data::Data;
use self::written::Written;
use crate::algebra::chains::{GeneralSolutions, ParametricSolver};
use crate::problem::Problem;
use crate::problem::lower::{AngleUnit, Helper, Lowered};
use crate::problem::reduction::{Coordinate, Reduction};
use crate::problem::semialgebraic::{Condition, Relation};
use crate::problem::system::{System, by_name};

impl Solver<Problem> for ParametricSolver {
    type Answer = GeneralSolutions;

    fn name(&self) -> &str {
        "parametric"
    }

    /// The parameters are those of the problem, but for the imaginary unit.
    fn solve(&self, problem: &Problem, context: &Context) -> Result<GeneralSolutions> {
        let solver = problem.imaginary_unit().into_iter().fold(self.clone(), Self::with_imaginary_unit);
        let mut written = Written::new(problem.lower()?);
        let mut inequalities = take_bounds_on_angles(&mut written.problem)?;
        let numbers = solver.numbers(&written.problem.ring);
        let parameters = problem.parameters().iter().filter(|name| !numbers.numbers.contains(name)).cloned().collect();
        let data = Data::new(&written, numbers);

        let posed = with_data_as_parameters(&written);
        let reduction = posed.clone().reduce()?;
        let (names, mut is_shown) = variables_of(&reduction, &posed, &written);
        let ring = PolynomialRing::new(Rationals, names.clone());
        let (mut equations, mut inequations) = (Vec::new(), Vec::new());
        for Condition { polynomial, relation } in reduction.system().conditions() {
            let polynomial = polynomial.map(&ring, Clone::clone);
            if *relation != Relation::Equal {
                polynomial.degrees().powers().for_each(|(variable, _)| is_shown[variable] = true);
            }
            match relation {
                Relation::Equal => equations.push(polynomial),
                Relation::NotEqual => inequations.push(polynomial),
                _ => inequalities.push(Condition::new(polynomial, *relation)),
            }
        }
        let solved = 0..names.len() - reduction.parameters().len();
        let (shown, hidden): (Vec<_>, Vec<_>) = solved.partition(|&variable| is_shown[variable]);
        let unknowns: Vec<_> = hidden.iter().chain(&shown).map(|&variable| names[variable].clone()).collect();
        let system = System::from_checked_parts(ring, problem.characteristic().clone(), equations, inequations);
        let mut found = solver.solve_for(&system, &unknowns, &data.constants, context)?.without_first(hidden.len());

        (found.variables, found.parameters) = (problem.variables().to_vec(), parameters);
        data.keep_true_branches(&mut found, context)?;
        if !found.chains.is_empty() {
            inequalities.extend(data.unstated_domains(&found));
            if !inequalities.is_empty() || reduction.helper_count() > 0 {
                (found.distinct, found.inequalities) = (None, inequalities);
            }
        }
        Ok(found)
    }
}

impl ParametricSolver {
    /// The polynomial equations behind a problem with parameters, by which a checkpoint knows it.
    pub(crate) fn equations(problem: &Problem) -> Result<System> {
        let mut written = Written::new(problem.lower()?);
        take_bounds_on_angles(&mut written.problem)?;
        Ok(with_data_as_parameters(&written).reduce()?.equations())
    }
}

/// Takes out the conditions that hold an unknown angle itself. The chains give its cosine and its sine, and these
/// conditions select among its values in all turns.
fn take_bounds_on_angles(problem: &mut Lowered) -> Result<Vec<Condition>> {
    let multiples = problem.helpers.iter().filter_map(Helper::angle).flat_map(|angle| &angle.multiples);
    let angles: Vec<_> = multiples.map(|multiple| multiple.0).filter(|&v| v < problem.unknown_count).collect();
    let angle_in = |f: &Polynomial<Rationals>| angles.iter().copied().find(|&angle| f.degree_in(angle) > 0);
    let is_bound = |c: &mut Condition| c.relation != Relation::Equal && angle_in(&c.polynomial).is_some();
    let bounds = problem.conditions.extract_if(.., is_bound).collect();
    let operands = problem.helpers.iter().filter_map(Helper::operand);
    match problem.conditions.iter().map(|c| &c.polynomial).chain(operands).find_map(angle_in) {
        Some(angle) => Err(Error::invalid(format!(
            "the angle `{}` may occur only inside sin, cos and tan, and in bounds: the problem is not algebraic",
            problem.variables()[angle]
        ))),
        None => Ok(bounds),
    }
}

/// The problem in which the helpers without an unknown are parameters. Inverses stay, for their denominators to be
/// cleared.
fn with_data_as_parameters(written: &Written) -> Lowered {
    let (problem, first) = (&written.problem, written.problem.first_helper());
    let is_parameter =
        |&(helper, variable): &(&Helper, usize)| written.is_data[variable] && !matches!(helper, Helper::Inverse(_));
    let (data, helpers): (Vec<_>, Vec<_>) = problem.helpers.iter().zip(first..).partition(is_parameter);
    let order = (0..first).chain(data.iter().chain(&helpers).map(|helper| helper.1));
    let ring = PolynomialRing::new(Rationals, order.map(|variable| &problem.ring.variables()[variable]));
    let moved = written::moved(problem, helpers.iter().map(|helper| helper.0), &ring, &|f| by_name(f, &ring));
    // The names of the cosines and sines hold the units, and no angle is computed from them.
    Lowered { angle_units: vec![AngleUnit::default(); moved.first_helper()], ..moved }
}

/// The written name of each variable of the `reduction` of `posed`, and whether the answer must give its value.
fn variables_of(reduction: &Reduction, posed: &Lowered, written: &Written) -> (Vec<String>, Vec<bool>) {
    let mut names = reduction.system().variables().to_vec();
    for (name, &origin) in names.iter_mut().zip(&reduction.origins) {
        *name = posed.ring.variables().get(origin).unwrap_or(name).clone();
    }
    let mut is_shown: Vec<_> = (0..names.len()).map(|variable| variable >= reduction.helper_count()).collect();
    for (unknown, coordinate) in reduction.coordinates().iter().enumerate() {
        if let Coordinate::Angle { cosine, sine, .. } = *coordinate {
            [names[cosine], names[sine]] = written.names_of_point(unknown);
            (is_shown[cosine], is_shown[sine]) = (true, true);
        }
    }
    reduction.branches.iter().for_each(|&variable| is_shown[variable] = true);
    (names, is_shown)
}
