//! A question with parameters, prepared once for many values of them.

use std::sync::atomic::{AtomicU64, Ordering};

use zeroset_impls::{Complex64, parallel};
use zeroset_traits::{Context, Error, FloatEnvironment, Result, Solver};

use super::question::Goal;
use super::selection::Selection;
use super::{MANY_CONJUGATES, Question, constants, flags};
use crate::algebra::solutions::Solutions;
use crate::answer::{Answer, Content};
use crate::data::points::{ApproximateSolution, ComplexSolution};
use crate::numeric::branch::Pointwise;
use crate::numeric::continuation::{Branch, Curve};
use crate::numeric::family::{Prepared, Root, Values};
use crate::numeric::homotopy::HomotopySolver;
use crate::problem::expr::Expr;
use crate::problem::lower::Helper;
use crate::problem::statement::Problem;
use crate::problem::system::System;

/// The solutions of one system of a family, or why they cannot be listed.
type Listed = Result<Vec<ApproximateSolution>>;

/// Makes something of a row and its roots.
type Finish<'a, T> = dyn Fn(&Values, Option<Vec<Root>>) -> Option<T> + Sync + 'a;

/// A question that is [prepared](Question::prepare) for many values of its parameters.
///
/// Its solutions are doubles with nine right digits or more, in the order of the exact solver. None is lost or added by
/// rounding: where doubles cannot vouch for that, the system is solved as [`Question::answer`] does it.
///
/// ```
/// use zeroset::{Context, Question, Reader};
///
/// let (reader, context) = (Reader::default().with_parameters(["d"]), Context::default());
/// let circles = Question::solve(reader.read_problem("x^2 + y^2 = 0.01, (x - d)^2 + y^2 = 0.09")?).prepare(&context)?;
/// assert_eq!(circles.solve([0.3], &context)?.len(), 2);
/// assert_eq!(circles.solve([0.4], &context)?[0].multiplicity, 2);
/// # Ok::<(), zeroset::Error>(())
/// ```
#[derive(Debug)]
pub struct Family {
    question: Question,
    /// With the box among its conditions.
    problem: Problem,
    parameters: Vec<String>,
    tolerance: Option<f64>,
    /// `None` if each system must be solved by itself.
    pub(super) quick: Option<(Prepared, Selection)>,
}

impl Question {
    /// Solves the problem once for general values of its parameters, so that each further system takes microseconds or
    /// milliseconds. With the option `tolerance`, spare equations need hold only within that share of their terms.
    pub fn prepare(&self, context: &Context) -> Result<Family> {
        let _floats = FloatEnvironment::standard();
        let problem = self.posed()?;
        if !problem.characteristic().is_zero() {
            return Err(Error::invalid("a family needs characteristic 0"));
        }
        let is_data = |name: &&String| self.constants().all(|constant| constant != *name);
        let parameters: Vec<_> = problem.parameters().iter().filter(is_data).cloned().collect();
        let tolerance = self.options.iter().rfind(|option| option.0 == "tolerance");
        let tolerance = tolerance.map(|(_, text)| flags::tolerance(text.parse().unwrap_or(f64::NAN))).transpose()?;
        let mut family = Family { question: self.clone(), problem, parameters, tolerance, quick: None };
        family.quick = family.prepare(context)?;
        context.explain(|| match &family.quick {
            Some((prepared, _)) => format!("family: {}", prepared.describe()),
            None => "family: each system is solved by itself".to_owned(),
        });
        Ok(family)
    }
}

impl Family {
    fn prepare(&self, context: &Context) -> Result<Option<(Prepared, Selection)>> {
        let Self { question, problem, tolerance, .. } = self;
        let wants_more = question.exact || question.certification || question.parametrization;
        let is_prescribed = question.method.as_ref().is_some_and(|name| name != "homotopy")
            || question.real_solver.is_some()
            || question.options.len() > usize::from(tolerance.is_some());
        let is_plain = question.goal == Goal::All && question.constants().next().is_none();
        if wants_more || is_prescribed || !is_plain || self.variables().is_empty() || self.parameters.is_empty() {
            return Ok(None);
        }
        let Ok(lowered) = problem.lower() else { return Ok(None) };
        // The parameters that are angles get their cosines and sines as unknown angles do.
        let is_angle = |place: &usize| {
            let mut multiples = lowered.helpers.iter().filter_map(Helper::angle).flat_map(|angle| &angle.multiples);
            multiples.any(|multiple| multiple.0 == lowered.unknown_count + place)
        };
        let angles: Vec<_> = (0..self.parameters.len()).filter(is_angle).collect();
        let names = self.variables().iter().chain(angles.iter().map(|&place| &self.parameters[place]));
        let lowered = if angles.is_empty() { Ok(lowered) } else { problem.clone().with_unknowns(names).lower() };
        let Ok(reduction) = lowered.and_then(|lowered| lowered.reduce_with(true)) else { return Ok(None) };
        if question.complex && reduction.is_real() || constants::conjugates(&reduction) >= MANY_CONJUGATES {
            return Ok(None);
        }
        let Some((equations, selection)) = Selection::new(&reduction, &angles) else { return Ok(None) };
        let (unknowns, count) = (equations.variables().len() - self.parameters.len(), equations.equations().len());
        if count < unknowns || count == unknowns && tolerance.is_some() {
            return Ok(None);
        }
        let prepared = Prepared::new(&equations, unknowns, *tolerance, &simple_solutions, &context.muted())?;
        let prepared = prepared.filter(|prepared| prepared.is_count_enough || selection.can_count());
        if count > unknowns && prepared.as_ref().is_some_and(|prepared| prepared.count == 0) && tolerance.is_none() {
            context.warn(
                "the system is overdetermined, and has no solution for general values. Its values are taken as exact; if \
                 they are measured, say how closely they hold, as with --tolerance 1e-6",
            );
        }
        Ok(prepared.map(|prepared| (prepared, selection)))
    }

    /// The names of the unknowns, in the order of the coordinates.
    pub fn variables(&self) -> &[String] {
        self.problem.variables()
    }

    /// The names of the parameters, in the order of their values.
    pub fn parameters(&self) -> &[String] {
        &self.parameters
    }

    /// The number of complex solutions that are followed for each system. `None` if each is solved by itself.
    pub fn paths(&self) -> Option<usize> {
        self.quick.as_ref().map(|(prepared, _)| prepared.count)
    }

    /// The real solutions at these `values`, or all if the question asks for the complex ones.
    /// Fails if they are infinitely many.
    pub fn solve(&self, values: impl Into<Values>, context: &Context) -> Result<Vec<ApproximateSolution>> {
        self.solve_many(&[values.into()], &context.muted())?.remove(0)
    }

    /// What [`solve`](Self::solve) gives for each of the `rows`. They are solved in parallel, and along shorter paths.
    pub fn solve_many(&self, rows: &[Values], context: &Context) -> Result<Vec<Result<Vec<ApproximateSolution>>>> {
        let (found, quiet) = (self.solve_quickly(rows, context)?, context.muted());
        let done = AtomicU64::new(found.iter().flatten().count() as u64);
        let open = rows.iter().zip(&found).filter(|(_, found)| found.is_none());
        let rest = parallel::try_map(open, |(values, _)| {
            let named: Vec<_> = self.parameters.iter().zip(values.exact().iter().cloned().map(Expr::from)).collect();
            let listed =
                self.question.clone().about(self.question.problem.with_values(&named)).answer(&quiet).and_then(listed);
            context
                .report("systems", done.fetch_add(1, Ordering::Relaxed) + 1, Some(rows.len() as u64))
                .map(|()| listed)
        })?;
        let mut rest = rest.into_iter();
        Ok(found.into_iter().filter_map(|found| found.or_else(|| rest.next())).collect())
    }

    /// As [`solve_many`](Self::solve_many), with `None` for each row that is to be asked as a question of its own.
    #[doc(hidden)]
    pub fn solve_quickly(&self, rows: &[Values], context: &Context) -> Result<Vec<Option<Listed>>> {
        self.each_row(rows, &|values, roots| self.listed(values, roots, &context.muted()), context)
    }

    /// What `finish` makes of each row and of all its complex solutions, which are `None` if they stay in doubt.
    pub(super) fn each_row<T: Send>(
        &self,
        rows: &[Values],
        finish: &Finish<'_, T>,
        context: &Context,
    ) -> Result<Vec<Option<T>>> {
        let _floats = FloatEnvironment::standard();
        rows.iter().try_for_each(|values| self.check(&values.doubles))?;
        let Some((prepared, selection)) = &self.quick else { return Ok(rows.iter().map(|_| None).collect()) };
        let rows = &*selection.values(rows);
        let (batch, done) = (prepared.batch(rows, context.seed()), AtomicU64::new(0));
        let chunks = parallel::try_map(rows.chunks(prepared.chunk_size()), |chunk| {
            let solved = chunk.iter().zip(batch.solve(chunk, &context.muted())?);
            let finished: Vec<_> = solved.map(|(values, roots)| finish(values, roots)).collect();
            let count = finished.iter().flatten().count() as u64;
            context.report("systems", done.fetch_add(count, Ordering::Relaxed) + count, Some(rows.len() as u64))?;
            Ok(finished)
        })?;
        context.explain(|| format!("family: settled {} of {} systems", done.load(Ordering::Relaxed), rows.len()));
        Ok(chunks.into_iter().flatten().collect())
    }

    fn check(&self, values: &[f64]) -> Result<()> {
        if values.len() != self.parameters.len() {
            return Err(Error::invalid(format!(
                "there are {} values for {} parameters",
                values.len(),
                self.parameters.len()
            )));
        }
        values
            .iter()
            .find(|x| !x.is_finite())
            .map_or(Ok(()), |x| Err(Error::invalid(format!("{x} is no finite number"))))
    }

    /// The solutions of the problem among the `roots` of its equations.
    pub(super) fn listed(&self, values: &Values, roots: Option<Vec<Root>>, context: &Context) -> Option<Listed> {
        let (prepared, selection) = self.quick.as_ref()?;
        // No other method takes measured data in this way, so the exact solver gets the square system.
        let exactly = |square: Result<System>| {
            let answer = Question::solve(&square?).with_complex(true).answer(context)?;
            Ok(listed(answer)?.into_iter().map(|solution| Root::given(solution.coordinates)).collect())
        };
        let roots = match roots.map(Ok).or_else(|| prepared.is_measured().then(|| exactly(prepared.system(values))))? {
            Ok(roots) => prepared.fitted(values, roots, self.question.complex)?,
            Err(error) => return Some(Err(error)),
        };
        let wanted = roots.into_iter().filter(|root| self.question.complex || root.is_real());
        selection.solutions(values, wanted.collect(), self.tolerance.is_some(), &prepared.residuals(values)).map(Ok)
    }

    /// Follows a real `solution` as the parameters go along the line from `start` to `end`, and through the folds at
    /// which they turn back. The equations may hold any functions. Fails unless `solution` is near a simple one.
    pub fn follow(&self, solution: &[f64], start: &[f64], end: &[f64], context: &Context) -> Result<Branch> {
        let (_floats, unknowns) = (FloatEnvironment::standard(), self.variables().len());
        [start, end].into_iter().try_for_each(|values| self.check(values))?;
        if solution.len() != unknowns {
            return Err(Error::invalid(format!(
                "the solution has {} coordinates for {unknowns} unknowns",
                solution.len()
            )));
        }
        if self.question.constants().next().is_some() {
            return Err(Error::invalid("only real solutions of real equations can be followed"));
        }
        let equations = Pointwise::new(self.problem.ring.variables(), self.problem.formula())
            .map_err(|_| Error::invalid("a solution can be followed only where all conditions must hold"))?;
        if equations.equations() < unknowns {
            return Err(Error::invalid("a solution can be followed only with an equation for each unknown"));
        }
        Curve { equations: &equations, start, end, tolerance: self.tolerance.unwrap_or(0.0) }.follow(solution, context)
    }
}

fn infinitely_many() -> Error {
    Error::undecided("the solutions at these values are infinitely many, or cannot all be listed")
}

/// All complex solutions of `system`, if they are finitely many and simple, and the paths show that.
fn simple_solutions(system: &System, context: &Context) -> Result<Option<Vec<Vec<Complex64>>>> {
    let Ok(found) = HomotopySolver::default().with_complex(true).solve(system, context) else {
        return context.proceed().map(|()| None);
    };
    let all: Vec<_> = found.complex.iter().flatten().map(ComplexSolution::to_complex64).collect();
    Ok((found.is_counted && found.dimension <= Some(0) && found.degree == all.len()).then_some(all))
}

/// The points of `answer` in doubles, if they are all that it has to say.
fn listed(answer: Answer) -> Listed {
    let real = |point: Vec<f64>, multiplicity| {
        ApproximateSolution::new(point.iter().map(Complex64::from).collect(), multiplicity, 0.0)
    };
    match answer.content {
        _ if !answer.is_listed() => Err(infinitely_many()),
        Content::Points(Solutions { complex: Some(all), approximate, .. }) => {
            let all = all.iter().map(|it| ApproximateSolution::new(it.to_complex64(), it.multiplicity, 0.0));
            let (real, others): (Vec<_>, Vec<_>) = all.chain(approximate).partition(ApproximateSolution::is_real);
            Ok([real, others].concat())
        }
        Content::Points(found) => {
            let approximate = found.approximate.into_iter().filter(ApproximateSolution::is_real);
            Ok(found.real.iter().map(|it| real(it.to_f64(), it.multiplicity)).chain(approximate).collect())
        }
        _ => Ok(answer.real_points().into_iter().map(|point| real(point, 0)).collect()),
    }
}
