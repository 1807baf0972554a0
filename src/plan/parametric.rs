//! A [`Problem`] for general values of its parameters.
//!
//! Roots, absolute values, sines and cosines become variables that are named as they are written. Those that hold no
//! unknown, such as `sqrt(3)` or `cos(a)`, are data like the parameters. The others are solved for with the unknowns.

use zeroset_impls::{Monomial, Polynomial, PolynomialRing, Rationals};
use zeroset_traits::{Context, Error, Result, Solver};

use crate::algebra::chains::{GeneralSolutions, ParametricSolver};
use crate::problem::lower::{Angle, Helper, Lowered};
use crate::problem::reduction::Coordinate;
use crate::problem::semialgebraic::{Condition, Relation};
use crate::problem::statement::Problem;
use crate::problem::system::{System, by_name};

impl Solver<Problem> for ParametricSolver {
    type Answer = GeneralSolutions;

    fn name(&self) -> &str {
        "parametric"
    }

    /// The parameters are those of the problem, but for the solver's imaginary unit.
    fn solve(&self, problem: &Problem, context: &Context) -> Result<GeneralSolutions> {
        let problem = &problem.lower()?;
        let (named, roots) = with_constants_as_parameters(&with_written_names(problem));
        let reduction = named.clone().reduce()?;
        let mut names = reduction.system().variables().to_vec();
        for (name, &origin) in names.iter_mut().zip(&reduction.origins) {
            *name = named.ring.variables().get(origin).unwrap_or(name).clone();
        }
        let mut shown: Vec<_> = (0..names.len()).map(|variable| variable >= reduction.helper_count()).collect();
        for (angle, coordinate) in reduction.variables().iter().zip(reduction.coordinates()) {
            if let Coordinate::Angle { cosine, sine } = *coordinate {
                (names[cosine], names[sine]) = (format!("cos({angle})"), format!("sin({angle})"));
                (shown[cosine], shown[sine]) = (true, true);
            }
        }
        let ring = PolynomialRing::new(Rationals, names.clone());
        let (mut equations, mut inequations, mut inequalities) = (Vec::new(), Vec::new(), Vec::new());
        for Condition { polynomial, relation } in reduction.system().conditions() {
            let polynomial = polynomial.map(&ring, Clone::clone);
            if *relation != Relation::Equal {
                polynomial.degrees().powers().for_each(|(variable, _)| shown[variable] = true);
            }
            match relation {
                Relation::Equal => equations.push(polynomial),
                Relation::NotEqual => inequations.push(polynomial),
                _ => inequalities.push(Condition::new(polynomial, *relation)),
            }
        }
        reduction.branches.iter().for_each(|&variable| shown[variable] = true);
        let solved = 0..names.len() - reduction.parameters().len();
        let (visible, hidden): (Vec<_>, Vec<_>) = solved.partition(|&variable| shown[variable]);
        if visible.iter().any(|&variable| names[variable].starts_with('@')) {
            return Err(Error::invalid(
                "with parameters, an angle cannot be shifted by a constant, nor a base have roots of two indices; \
                 expand the sum, or write the roots as powers of one",
            ));
        }
        let unknowns: Vec<_> = hidden.iter().chain(&visible).map(|&variable| names[variable].clone()).collect();
        let constants: Vec<_> = self.unit_relation(&ring).into_iter().chain(roots).collect();
        let system = System::from_checked_parts(ring, problem.characteristic().clone(), equations, inequations);
        let mut found = self.solve_for(&system, &unknowns, &constants, context)?.without_first(hidden.len());
        let is_parameter = |name: &&String| Some(*name) != self.imaginary_unit.as_ref();
        found.variables = problem.variables().to_vec();
        found.parameters = problem.parameters().iter().filter(is_parameter).cloned().collect();
        if !inequalities.is_empty() || reduction.helper_count() > 0 {
            (found.distinct, found.inequalities) = (None, inequalities);
        }
        Ok(found)
    }
}

/// The same problem, in which each helper has the name that a person would write for it.
fn with_written_names(problem: &Lowered) -> Lowered {
    let mut names = problem.ring.variables().to_vec();
    for (helper, variable) in problem.helpers.iter().zip(problem.first_helper()..) {
        let ring = PolynomialRing::new(Rationals, names.clone());
        let text = |f: &Polynomial<Rationals>| f.map(&ring, Clone::clone);
        names[variable] = match helper {
            Helper::Inverse(f) if f.terms().len() == 1 && f.degree() == Some(1) && f.terms()[0].1 == 1 => {
                format!("(1/{})", text(f))
            }
            Helper::Inverse(f) => format!("(1/({}))", text(f)),
            Helper::Root { base, index: 2, .. } => format!("sqrt({})", text(base)),
            Helper::Root { base, index: 3, is_signed: true } => format!("cbrt({})", text(base)),
            Helper::Root { base, index, .. } => format!("(({})^(1/{index}))", text(base)),
            Helper::Pi => "pi".to_owned(),
            Helper::Absolute(f) => format!("abs({})", text(f)),
            Helper::Cosine(angle) => format!("cos({})", angle_text(angle, &names)),
            Helper::Sine(angle) => format!("sin({})", angle_text(angle, &names)),
        };
    }
    let ring = PolynomialRing::new(Rationals, names);
    moved(problem, &problem.helpers, &ring, &|f| f.map(&ring, Clone::clone))
}

fn angle_text(angle: &Angle, names: &[String]) -> Polynomial<Rationals> {
    let ring = PolynomialRing::new(Rationals, names.iter().map(String::as_str).chain(["pi"]));
    let multiples = angle.multiples.iter().map(|&(variable, k)| (Monomial::power(variable, 1), k.into()));
    ring.polynomial(multiples.chain([(Monomial::power(names.len(), 1), angle.half_turns.clone())]))
}

/// The problem in which the helpers without an unknown are parameters, and `r^n − f` for those that are roots.
fn with_constants_as_parameters(problem: &Lowered) -> (Lowered, Vec<Polynomial<Rationals>>) {
    let (names, first) = (problem.ring.variables(), problem.first_helper());
    let mut is_data: Vec<_> = (0..first).map(|variable| variable >= problem.unknown_count).collect();
    let (mut order, mut helpers, mut later, mut roots) = (names[..first].to_vec(), Vec::new(), Vec::new(), Vec::new());
    for (helper, name) in problem.helpers.iter().zip(&names[first..]) {
        let operands: Vec<_> = match helper.operand() {
            Some(f) => f.degrees().powers().map(|power| power.0).collect(),
            None => helper.angle().iter().flat_map(|angle| &angle.multiples).map(|multiple| multiple.0).collect(),
        };
        is_data.push(operands.iter().all(|&variable| is_data[variable]));
        // A denominator is cleared, which needs its helper.
        if is_data.last() == Some(&false) || matches!(helper, Helper::Inverse(_)) {
            helpers.push(helper.clone());
            later.push(name.clone());
            continue;
        }
        if let Helper::Root { base, index, .. } = helper
            && operands.iter().all(|&variable| variable < first)
        {
            let ring = PolynomialRing::new(Rationals, [name].into_iter().chain(&names[..first]));
            roots.push(ring.polynomial([(Monomial::power(0, *index), 1.into())]) - by_name(base, &ring));
        }
        order.push(name.clone());
    }
    let ring = PolynomialRing::new(Rationals, order.into_iter().chain(later));
    (moved(problem, &helpers, &ring, &|f| by_name(f, &ring)), roots)
}

/// `problem` with these `helpers`, in another ring whose unknowns and parameters have the same places.
fn moved(
    problem: &Lowered,
    helpers: &[Helper],
    ring: &PolynomialRing<Rationals>,
    image: &dyn Fn(&Polynomial<Rationals>) -> Polynomial<Rationals>,
) -> Lowered {
    let helper = |helper: &Helper| match helper {
        Helper::Inverse(f) => Helper::Inverse(image(f)),
        Helper::Root { base, index, is_signed } => {
            Helper::Root { base: image(base), index: *index, is_signed: *is_signed }
        }
        Helper::Absolute(f) => Helper::Absolute(image(f)),
        Helper::Cosine(_) | Helper::Sine(_) | Helper::Pi => helper.clone(),
    };
    Lowered {
        ring: ring.clone(),
        helpers: helpers.iter().map(helper).collect(),
        conditions: problem.conditions.iter().map(|c| Condition::new(image(&c.polynomial), c.relation)).collect(),
        objective: None,
        ..problem.clone()
    }
}
