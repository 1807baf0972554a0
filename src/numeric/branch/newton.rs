//! The interval Newton method of Hansen and Sengupta, on a square part of the equations.
//!
//! Every solution in a box lies in its image. If that image lies in the interior of the box, there is exactly one.

use zeroset_impls::DoubleInterval as Interval;

use super::model::Model;
use super::unary::{inverse, quotient};

/// How often a box is widened in search of one that holds its image.
const INFLATIONS: usize = 5;

/// Some equations, and as many variables to solve them for. The other variables are data.
pub(super) struct Square<'a> {
    pub model: &'a Model,
    pub rows: Vec<usize>,
    pub columns: Vec<usize>,
}

/// The equations near the middle of a box, multiplied by an approximate inverse of their Jacobian matrix.
pub(super) struct Linearization {
    pub preconditioner: Vec<Vec<f64>>,
    pub matrix: Vec<Vec<Interval>>,
    residuals: Vec<Interval>,
    center: Vec<Interval>,
}

/// The proof that a box holds exactly one solution.
pub(super) struct Isolation {
    pub unique_in: Vec<Interval>,
    /// A narrow box around it.
    pub enclosure: Vec<Interval>,
}

impl<'a> Square<'a> {
    /// All the equations, if there are as many as variables.
    pub fn whole(model: &'a Model) -> Option<Self> {
        let all: Vec<_> = (0..model.variables()).collect();
        (model.equations == all.len()).then(|| Self { model, rows: all.clone(), columns: all })
    }

    /// About the nanoseconds of one step.
    pub fn work(&self) -> u64 {
        let entries: usize = self.rows.iter().map(|&row| self.model.rows[row].nodes.len()).sum();
        (self.rows.len().pow(3) + entries * (40 + 2 * self.rows.len())) as u64
    }

    /// `None` if the equations are not defined all over the box, or their matrix is unbounded or singular.
    pub fn linearize(&self, sides: &[Interval]) -> Option<Linearization> {
        let (model, size, zero) = (self.model, self.rows.len(), Interval::point(0.0));
        let (values, _) =
            model.graph.evaluate(sides).filter(|it| it.1 && sides.iter().all(|side| side.width().is_finite()))?;
        let (gradients, mut place) = (model.gradients(&values), vec![None; sides.len()]);
        self.columns.iter().enumerate().for_each(|(k, &variable)| place[variable] = Some(k));
        let entries =
            |row: usize| gradients[row].iter().filter_map(|&(variable, slope)| Some((place[variable]?, slope)));
        let mut middle = vec![vec![0.0; size]; size];
        for (line, &row) in middle.iter_mut().zip(&self.rows) {
            entries(row).try_for_each(|(k, slope)| slope.width().is_finite().then(|| line[k] = slope.midpoint()))?;
        }
        let preconditioner = inverted(middle)?;
        let mut center = sides.to_vec();
        self.columns.iter().for_each(|&k| center[k] = Interval::point(sides[k].midpoint()));
        let (at_center, _) = model.graph.evaluate(&center)?;
        let (mut matrix, mut residuals) = (vec![vec![zero; size]; size], vec![zero; size]);
        for ((line, residual), factors) in matrix.iter_mut().zip(&mut residuals).zip(&preconditioner) {
            for (&row, &factor) in self.rows.iter().zip(factors).filter(|(_, factor)| **factor != 0.0) {
                let (factor, equation) = (Interval::point(factor), &model.rows[row]);
                entries(row).for_each(|(k, slope)| line[k] = line[k] + factor * slope);
                *residual = *residual + factor * (at_center[equation.node] - equation.level);
            }
        }
        Some(Linearization { preconditioner, matrix, residuals, center })
    }

    /// What the other variables leave of equation `k`, for the term of its own.
    fn remainder(&self, linear: &Linearization, k: usize, sides: &[Interval]) -> Interval {
        let others = linear.matrix[k].iter().zip(&self.columns).enumerate().filter(|(j, _)| *j != k);
        -others.fold(linear.residuals[k], |sum, (_, (entry, &j))| sum + *entry * (sides[j] - linear.center[j]))
    }

    /// Narrows `sides` by one step. `None` if they hold no solution.
    pub fn contract(&self, linear: &Linearization, sides: &mut [Interval]) -> Option<()> {
        for (k, &variable) in self.columns.iter().enumerate() {
            let center = linear.center[variable];
            let step = quotient(self.remainder(linear, k, sides), linear.matrix[k][k], sides[variable] - center)?;
            sides[variable] = sides[variable].meet(center + step)?;
        }
        Some(())
    }

    /// The proof for a box that holds `sides`, if one is found.
    pub fn isolate(&self, sides: &[Interval]) -> Option<Isolation> {
        let mut wide = sides.to_vec();
        let largest = sides.iter().map(|side| side.magnitude()).fold(0.0, f64::max);
        for round in 0..INFLATIONS {
            for &k in &self.columns {
                // A coordinate that is zero has no size of its own, and takes up the rounding errors of the others.
                let size = if round > 0 && wide[k].holds(0.0) { largest } else { wide[k].magnitude() };
                let margin = 0.25 * wide[k].width() + 1e-13 * size + 1e-100;
                wide[k] = wide[k] + Interval::new(-margin, margin);
            }
            let (linear, mut image) = (self.linearize(&wide)?, wide.clone());
            for (k, &variable) in self.columns.iter().enumerate() {
                let diagonal = Some(linear.matrix[k][k]).filter(|entry| !entry.holds(0.0)).and_then(inverse)?;
                image[variable] = linear.center[variable] + self.remainder(&linear, k, &image) * diagonal;
            }
            if self.columns.iter().all(|&k| wide[k].lower() < image[k].lower() && image[k].upper() < wide[k].upper()) {
                return Some(Isolation { enclosure: self.tightened(image), unique_in: wide });
            }
            self.columns.iter().for_each(|&k| wide[k] = image[k].hull(sides[k]));
        }
        None
    }

    /// Narrows a box around a solution for as long as that pays.
    fn tightened(&self, mut sides: Vec<Interval>) -> Vec<Interval> {
        while let Some(linear) = self.linearize(&sides) {
            let before = sides.clone();
            self.contract(&linear, &mut sides);
            // A coordinate that is zero would shrink on until it underflows.
            if !before.iter().zip(&sides).any(|(old, new)| new.width() < 0.9 * old.width() && old.width() > 1e-60) {
                break;
            }
        }
        sides
    }
}

/// An approximate inverse, by Gauss and Jordan's elimination. `None` if the matrix is singular.
fn inverted(mut matrix: Vec<Vec<f64>>) -> Option<Vec<Vec<f64>>> {
    let size = matrix.len();
    for (k, line) in matrix.iter_mut().enumerate() {
        let scale = line.iter().fold(0.0, |largest: f64, entry| largest.max(entry.abs())).recip();
        line.iter_mut().for_each(|entry| *entry *= scale);
        line.extend((0..size).map(|j| if j == k { scale } else { 0.0 }));
    }
    for k in 0..size {
        let best = (k..size).max_by(|&a, &b| matrix[a][k].abs().total_cmp(&matrix[b][k].abs()))?;
        matrix.swap(k, best);
        let mut solved = std::mem::take(&mut matrix[k]);
        let scale = Some(solved[k].recip()).filter(|it| it.is_finite())?;
        solved.iter_mut().for_each(|entry| *entry *= scale);
        for line in matrix.iter_mut().filter(|line| line.get(k).is_some_and(|entry| *entry != 0.0)) {
            let factor = line[k];
            line[k..].iter_mut().zip(&solved[k..]).for_each(|(entry, other)| *entry -= factor * other);
        }
        matrix[k] = solved;
    }
    matrix.iter_mut().for_each(|line| drop(line.drain(..size)));
    matrix.iter().flatten().all(|entry| entry.is_finite()).then_some(matrix)
}
