//! A plugin to start from: Newton's method in doubles, from each point of a grid in a box.

#![forbid(unsafe_code)]

use zeroset_plugin::answer::Approximate;
use zeroset_plugin::*;

export! { solvers: [Newton] }

struct Newton {
    region: Vec<[Number; 2]>,
    /// The starting points along each side.
    grid: u16,
}

impl Method<Equations> for Newton {
    fn description() -> Description {
        Description::new("newton", "Newton's method from a grid, which may miss solutions", Guarantee::Numerical)
            .with_variables(1..=4)
            .with_box_use(BoxUse::Required)
            .with_options(&["grid"])
    }

    fn configure(options: &Options) -> Result<Self> {
        Ok(Self { region: options.region.clone(), grid: options.value("grid")?.unwrap_or(8) })
    }
}

impl Solver<Equations> for Newton {
    type Answer = Answer;

    fn name(&self) -> &str {
        "newton"
    }

    fn solve(&self, system: &Equations, context: &Context) -> Result<Answer> {
        if system.equations.len() != system.variables.len() || !system.inequations.is_empty() {
            return Err(Error::invalid("Newton's method needs as many equations as unknowns, and no inequation"));
        }
        let sides: Vec<_> = self.region.iter().map(|ends| ends.each_ref().map(Number::to_f64)).collect();
        let (grid, mut found) = (u64::from(self.grid), Vec::<Vec<f64>>::new());
        let total = grid.pow(sides.len() as u32);
        for start in 0..total {
            context.report("starting points", start, Some(total))?;
            let share = |axis: u32| ((start / grid.pow(axis) % grid) as f64 + 0.5) / grid as f64;
            let mut x: Vec<_> = sides.iter().zip(0..).map(|([a, b], axis)| a + (b - a) * share(axis)).collect();
            let converged = (0..50).any(|_| step(&system.equations, &mut x) < 1e-13);
            let is_inside = x.iter().zip(&sides).all(|(x, [a, b])| a <= x && x <= b);
            let is_known = |y: &Vec<f64>| x.iter().zip(y).all(|(x, y)| (x - y).abs() < 1e-8 * x.abs().max(1.0));
            if converged && is_inside && !found.iter().any(is_known) {
                found.push(x);
            }
        }
        let solution = |x: &Vec<f64>| Approximate {
            coordinates: x.iter().map(|&x| [x, 0.0]).collect(),
            multiplicity: 1,
            residual: system.equations.iter().map(|f| residual(f, x)).fold(0.0, f64::max),
        };
        let mut answer = Answer::new(Guarantee::Numerical);
        (answer.approximate, answer.region) = (found.iter().map(solution).collect(), Some(self.region.clone()));
        Ok(answer)
    }
}

/// The value of a term, or of its derivative along one axis.
fn value(term: &Term, x: &[f64], axis: Option<usize>) -> f64 {
    let mut value = if axis.is_none_or(|axis| term.powers.iter().any(|p| p.0 as usize == axis)) { 1.0 } else { 0.0 };
    for &(variable, exponent) in &term.powers {
        let (base, n) = (x[variable as usize], f64::from(exponent));
        value *= if axis == Some(variable as usize) { n * base.powf(n - 1.0) } else { base.powf(n) };
    }
    value * term.coefficient.to_f64()
}

/// The value as a share of the largest term.
fn residual(f: &[Term], x: &[f64]) -> f64 {
    let values = f.iter().map(|term| value(term, x, None));
    values.clone().sum::<f64>().abs() / values.map(f64::abs).fold(1.0, f64::max)
}

/// Takes one step by Gauss-Jordan elimination, and returns its relative length: NaN if the Jacobian is singular.
fn step(equations: &[Vec<Term>], x: &mut [f64]) -> f64 {
    let n = x.len();
    let entry = |f: &[Term], column| f.iter().map(|term| value(term, x, (column < n).then_some(column))).sum();
    let mut rows: Vec<Vec<f64>> = equations.iter().map(|f| (0..=n).map(|column| entry(f, column)).collect()).collect();
    for k in 0..n {
        rows[k..].sort_by(|a, b| b[k].abs().total_cmp(&a[k].abs()));
        let pivot: Vec<_> = rows[k].iter().map(|entry| entry / rows[k][k]).collect();
        for row in &mut rows {
            let factor = row[k];
            row.iter_mut().zip(&pivot).for_each(|(entry, above)| *entry -= factor * above);
        }
        rows[k] = pivot;
    }
    x.iter_mut().zip(&rows).for_each(|(x, row)| *x -= row[n]);
    x.iter().zip(&rows).map(|(x, row)| row[n].abs() / x.abs().max(1.0)).sum()
}
