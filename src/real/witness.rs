//! A proved solution from a numerical search.
//!
//! 1. Descend from a random point to an approximate solution.
//! 2. Choose one dependent variable for each equation, and round the others to short fractions, one after another.
//! 3. Solve the equations exactly for the dependent variables, and take the solution nearest to the approximate one.
//! 4. Check every constraint exactly.

use rand::RngExt;
use zeroset_impls::Rational;
use zeroset_traits::{Context, Result};

use super::constraint::{Conjunction, Signs};
use super::descent::{Descent, Style};
use super::finite::{Variety, variety};
use crate::algebra::algebraic::field::Coordinate;
use crate::algebra::algebraic::point::Point;
use crate::algebra::algebraic::resultant::Integral;
use crate::data::random::{Generator, generator};

/// The significant bits to which a variable is rounded, until the others can make up for it.
const ROUNDINGS: [i32; 6] = [0, 2, 5, 10, 20, 36];
/// The margins that are tried in turn. A wide one gives short fractions, and a narrow one finds thin sets.
const MARGINS: [f64; 5] = [1e-2, 1e-4, 1e-1, 1e-7, 1e-3];
/// A weak inequality whose scaled value is below this is taken for an equation.
const TIGHT: f64 = 1e-9;
/// The least pivot of the scaled Jacobian.
const LEAST_PIVOT: f64 = 1e-7;

/// The search, which can be continued.
pub(super) struct Search {
    conjunction: Conjunction,
    descent: Descent,
    runs: usize,
    random: Generator,
}

impl Search {
    pub fn new(conjunction: &Conjunction, seed: u64) -> Self {
        Self {
            conjunction: conjunction.clone(),
            descent: Descent::new(conjunction),
            runs: 0,
            random: generator(seed, 0),
        }
    }

    /// A solution. Where there is none, only the budget ends the search.
    pub fn find(&mut self, context: &Context) -> Result<Point> {
        let all: Vec<_> = (0..self.conjunction.dimension()).collect();
        loop {
            let run = self.runs;
            self.runs += 1;
            let style = Style {
                margin: MARGINS[run % MARGINS.len()],
                avoids_boundary: run % 4 < 2,
                is_logarithmic: run % 2 == 1,
            };
            let spread = if run < 4 { 1.0 } else { self.random.random_range(0.0..3.5_f64).exp2() };
            let mut x = self.descent.start(spread, &mut self.random);
            context.charge(2_000)?;
            if self.descent.descend(&mut x, &all, style, context)?
                && let Some(point) = self.make_exact(x, style, context)?
            {
                return Ok(point);
            }
        }
    }

    fn make_exact(&self, mut x: Vec<f64>, style: Style, context: &Context) -> Result<Option<Point>> {
        let (mut free, mut point): (Vec<_>, _) = ((0..x.len()).collect(), Point::origin(x.len()));
        let mut pivots = self.pivots(&x, &free, style);
        while let Some(&variable) = free.iter().find(|&&v| pivots.iter().all(|pivot| pivot.1 != v)) {
            free.retain(|&other| other != variable);
            let Some(rounded) = self.round(&x, variable, &free, style, context)? else { return Ok(None) };
            x = rounded;
            point.0[variable] = Coordinate::Rational(Rational::from_f64(x[variable]).expect("it is finite"));
            pivots = self.pivots(&x, &free, style);
        }
        let equation = |pivot: &(usize, usize)| {
            let f = self.conjunction.constraints[pivot.0].polynomial(&self.conjunction.ring);
            point.substitute_rationals(&f, &|variable| free.contains(&variable), context)
        };
        let equations = pivots.iter().map(equation).collect::<Result<_>>()?;
        let is_solution =
            solve_near(equations, free, &x, &mut point, context)? && point.satisfies(&self.conjunction, context)?;
        Ok(is_solution.then_some(point))
    }

    /// An approximate solution in which `variable` is a short fraction, reached by moving the `free` variables.
    fn round(
        &self,
        x: &[f64],
        variable: usize,
        free: &[usize],
        style: Style,
        context: &Context,
    ) -> Result<Option<Vec<f64>>> {
        if !x[variable].is_finite() {
            return Ok(None);
        }
        let size = x[variable].abs().max(1e-100).log2().floor() as i32;
        let mut tried = Vec::new();
        for bits in ROUNDINGS {
            let unit = 2_f64.powi(if bits == 0 { 0 } else { size - bits });
            let mut y = x.to_vec();
            y[variable] = (x[variable] / unit).round() * unit;
            // Zero is often ruled out by a condition that the descent does not see.
            if y[variable] == 0.0 && self.must_not_vanish(variable) || tried.contains(&y[variable]) {
                continue;
            }
            tried.push(y[variable]);
            if self.descent.descend(&mut y, free, style, context)? && self.avoids_zeros(&y) {
                return Ok(Some(y));
            }
        }
        Ok(None)
    }

    fn inequations(&self) -> impl Iterator<Item = &Integral> {
        let inequations = self.conjunction.constraints.iter().filter(|c| c.signs == Signs::NONZERO);
        inequations.flat_map(|c| &c.factors).map(|factor| &factor.0)
    }

    fn must_not_vanish(&self, variable: usize) -> bool {
        self.inequations().any(|f| f.terms().len() == 1 && f.degree_in(variable) > 0)
    }

    fn avoids_zeros(&self, x: &[f64]) -> bool {
        self.inequations().all(|f| {
            let terms = f.terms().iter().map(|(m, c)| m.powers().fold(c.to_f64(), |p, (v, e)| p * x[v].powi(e as i32)));
            let (sum, size) = terms.fold((0.0, 0.0), |(sum, size), term| (sum + term, size + term.abs()));
            sum.abs() > TIGHT * size
        })
    }

    /// Pairs of a tight constraint and a free variable, whose Jacobian is regular. Low degrees are preferred.
    fn pivots(&self, x: &[f64], free: &[usize], style: Style) -> Vec<(usize, usize)> {
        let constraints = &self.conjunction.constraints;
        let mut rows = self.descent.linearize(x, Style { is_logarithmic: false, ..style });
        rows.retain(|row| {
            let constraint = &constraints[row.index];
            constraint.is_equation() || (!constraint.signs.is_strict() && row.value.abs() < TIGHT)
        });
        rows.iter_mut()
            .for_each(|row| row.gradient.iter_mut().zip(x).for_each(|(slope, x)| *slope *= x.abs().max(0.5)));
        let mut pivots: Vec<(usize, usize)> = Vec::new();
        while let Some(row) = rows.pop() {
            let degree = |v: usize| constraints[row.index].factors.iter().map(|f| f.0.degree_in(v)).sum::<u32>();
            let merit = |v: usize| row.gradient[v].abs() * if degree(v) == 1 { 100.0 } else { 1.0 };
            let usable =
                free.iter().filter(|&&v| row.gradient[v].abs() > LEAST_PIVOT && pivots.iter().all(|p| p.1 != v));
            let Some(&variable) = usable.max_by(|&&a, &&b| merit(a).total_cmp(&merit(b))) else { continue };
            for other in &mut rows {
                let factor = other.gradient[variable] / row.gradient[variable];
                other.gradient.iter_mut().zip(&row.gradient).for_each(|(entry, pivot)| *entry -= factor * pivot);
            }
            pivots.push((row.index, variable));
        }
        pivots
    }
}

/// Gives the `unknown` variables of `point` the values of a solution of `equations` near `x`. Tells whether it could.
fn solve_near(
    mut equations: Vec<Integral>,
    mut unknown: Vec<usize>,
    x: &[f64],
    point: &mut Point,
    context: &Context,
) -> Result<bool> {
    let all = (equations.clone(), unknown.clone());
    // An equation in one unknown is solved alone. That keeps independent roots in separate fields.
    let unknowns_in =
        |f: &Integral, unknown: &[usize]| unknown.iter().copied().filter(|&v| f.degree_in(v) > 0).collect::<Vec<_>>();
    while let Some(place) = equations.iter().position(|f| unknowns_in(f, &unknown).len() == 1) {
        let f = equations.swap_remove(place);
        let variable = unknowns_in(&f, &unknown)[0];
        let roots = point.roots(&f, variable, context)?;
        let distances = roots.values.iter().map(|root| ((root.to_f64() - x[variable]).abs(), root));
        let Some((_, nearest)) = distances.min_by(|a, b| a.0.total_cmp(&b.0)) else { return Ok(false) };
        point.set(variable, nearest, Some(&roots), context)?;
        unknown.retain(|&other| other != variable);
    }
    if unknown.is_empty() {
        return Ok(true);
    }
    let (equations, unknown) = all;
    let Variety::Finite(solutions) = variety(&equations, &unknown, context)?.0 else { return Ok(false) };
    let distance =
        |p: &Point| p.0.iter().zip(&unknown).map(|(c, &v)| (c.filter().midpoint() - x[v]).abs()).sum::<f64>();
    let Some(nearest) = solutions.into_iter().min_by(|a, b| distance(a).total_cmp(&distance(b))) else {
        return Ok(false);
    };
    nearest.0.into_iter().zip(unknown).for_each(|(coordinate, variable)| point.0[variable] = coordinate);
    Ok(true)
}
