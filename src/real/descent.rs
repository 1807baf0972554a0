//! Approximate solutions in doubles, by damped Gauss–Newton steps from random points.
//!
//! Each violated constraint gives a residual. An inequality counts as violated until it holds with some margin, so
//! that it survives rounding. Nothing here is trusted: `witness` checks what it finds.

use rand::RngExt;
use zeroset_impls::{Doubles, Integer, Program};
use zeroset_traits::{Context, Result};

use super::constraint::{Conjunction, Signs};
use super::simplify::Facts;
use crate::data::random::Generator;

/// The most steps from one starting point.
const STEPS: usize = 60;
/// A residual below this counts as zero.
pub(super) const TOLERANCE: f64 = 1e-11;

/// What a constraint asks of its polynomial.
struct Row {
    /// The size of the largest coefficient, or one if that is less.
    least_scale: f64,
    is_monomial: bool,
    /// Zero, positive or nonnegative.
    signs: Signs,
    /// The place of the constraint in the conjunction.
    index: usize,
}

/// How one run measures residuals and takes steps.
#[derive(Clone, Copy)]
pub(super) struct Style {
    /// The room that an inequality needs, as a share of the size of its terms.
    pub margin: f64,
    /// Whether a weak inequality needs that room too.
    pub avoids_boundary: bool,
    /// Whether variables of known sign change by factors, which suits solutions whose sizes differ widely.
    pub is_logarithmic: bool,
}

/// The constraints of a conjunction in doubles, without those that only rule out zero.
pub(super) struct Descent {
    rows: Vec<Row>,
    /// The polynomials of the rows, and the same with the sizes of their coefficients.
    values: Program<Doubles>,
    sizes: Program<Doubles>,
    /// The sign of each variable that cannot be zero or change sign.
    signs: Vec<Option<f64>>,
    /// The work of one evaluation.
    cost: u64,
}

/// A constraint at a point.
pub(super) struct Linearization {
    pub index: usize,
    /// The value and the gradient, divided by the size of the terms.
    pub value: f64,
    pub gradient: Vec<f64>,
    scale: f64,
}

impl Row {
    /// How far a scaled value is from its aim. Only `share` of the margin is asked for.
    fn residual(&self, value: f64, style: Style, share: f64) -> f64 {
        match self.signs {
            Signs::ZERO => value,
            _ if value.is_nan() => value,
            Signs::NONNEGATIVE if !style.avoids_boundary => value.min(0.0),
            _ => (value - share * style.margin).min(0.0),
        }
    }
}

impl Descent {
    pub fn new(conjunction: &Conjunction) -> Self {
        let facts = Facts::new(conjunction);
        let sign =
            |v| [(Signs::POSITIVE, 1.0), (Signs::NEGATIVE, -1.0)].into_iter().find(|s| s.0 == facts.of_variable(v));
        let constraints = conjunction.constraints.iter().enumerate().filter(|(_, c)| c.signs != Signs::NONZERO);
        let rows = constraints.map(|(index, constraint)| {
            let f = constraint.polynomial(&conjunction.ring);
            let (f, signs) = match constraint.signs.includes(Signs::NEGATIVE) {
                true => (-f, constraint.signs.negated()),
                false => (f, constraint.signs),
            };
            let shift = f.terms().iter().map(|term| term.1.significant_bits()).max().unwrap_or(0).saturating_sub(500);
            let double = |c: &Integer| Integer::from(c >> shift).to_f64();
            let terms: Vec<_> = f.terms().iter().map(|(monomial, c)| (monomial.clone(), double(c))).collect();
            let least_scale = terms.iter().map(|term| term.1.abs()).fold(0.0, f64::max).min(1.0);
            (Row { least_scale, is_monomial: terms.len() <= 1, signs, index }, terms)
        });
        let (rows, terms): (Vec<_>, Vec<_>) = rows.unzip();
        let cost = terms.iter().flatten().map(|term| 5 + 6 * (term.0.powers().len() as u64).pow(2)).sum();
        let values = Program::<Doubles>::from_terms(conjunction.dimension(), &terms);
        Self {
            rows,
            sizes: values.map(|c| c.abs()),
            values,
            signs: (0..conjunction.dimension()).map(|v| sign(v).map(|s| s.1)).collect(),
            cost,
        }
    }

    /// A random point, whose coordinates differ in size by up to `2^spread` either way.
    pub fn start(&self, spread: f64, random: &mut Generator) -> Vec<f64> {
        let coordinate = |sign: &Option<f64>| {
            let size = random.random_range(-spread..=spread).exp2();
            size * sign.unwrap_or_else(|| random.random_range(-1.0..1.5))
        };
        self.signs.iter().map(coordinate).collect()
    }

    pub fn linearize(&self, x: &[f64], style: Style) -> Vec<Linearization> {
        let sizes = self.sizes.evaluate(&Doubles, &x.iter().map(|x| x.abs()).collect::<Vec<_>>());
        let entries = self.values.linearize(&Doubles, x);
        let scaled = |((row, size), entries): ((&Row, f64), &[f64])| {
            // Without a least scale, a single term would always have the value one.
            let scale = size + if style.is_logarithmic && !row.is_monomial { 1e-200 } else { row.least_scale };
            let gradient = entries[..x.len()].iter().map(|slope| slope / scale).collect();
            Linearization { index: row.index, value: entries[x.len()] / scale, gradient, scale }
        };
        self.rows.iter().zip(sizes).zip(entries.chunks_exact(x.len() + 1)).map(scaled).collect()
    }

    /// Moves the `free` variables of `x`. Tells whether it then meets the constraints.
    pub fn descend(&self, x: &mut Vec<f64>, free: &[usize], style: Style, context: &Context) -> Result<bool> {
        let mut damping = 1e-2;
        for _ in 0..STEPS {
            context.charge(self.cost + (self.rows.len() * (free.len().pow(2) / 2 + 100)) as u64)?;
            let rows = self.linearize(x, style);
            let is_met = |(row, at): (&Row, &Linearization)| match row.residual(at.value, style, 0.25) {
                residual if row.signs == Signs::POSITIVE => residual == 0.0,
                residual => residual.abs() < TOLERANCE,
            };
            if self.rows.iter().zip(&rows).all(is_met) {
                return Ok(true);
            }
            // The step is taken in units of each variable, and each row is weighted to have a gradient of length one.
            let sign = |v: usize| self.signs[v].filter(|sign| style.is_logarithmic && sign * x[v] > 0.0);
            let unit = |v: usize| if sign(v).is_some() { x[v].abs() } else { x[v].abs().max(0.5) };
            let slopes = |at: &Linearization| free.iter().map(|&v| at.gradient[v] * unit(v)).collect::<Vec<_>>();
            let weight = |at: &Linearization| (slopes(at).iter().map(|s| s * s).sum::<f64>() + 1e-12).sqrt().recip();
            let weights: Vec<_> = rows.iter().map(weight).collect();
            let energy = |y: &[f64]| {
                let residual = |((row, at), (weight, value)): ((&Row, &Linearization), (&f64, f64))| {
                    weight * row.residual(value / at.scale, style, 1.0)
                };
                let values = self.values.evaluate(&Doubles, y);
                self.rows.iter().zip(&rows).zip(weights.iter().zip(values)).map(residual).map(|r| r * r).sum::<f64>()
            };
            let mut normal = vec![vec![0.0; free.len() + 1]; free.len()];
            for ((row, at), weight) in self.rows.iter().zip(&rows).zip(&weights) {
                let residual = row.residual(at.value, style, 1.0);
                if residual != 0.0 || row.signs == Signs::ZERO {
                    let entries: Vec<_> = slopes(at).into_iter().chain([-residual]).map(|s| s * weight).collect();
                    for (line, factor) in normal.iter_mut().zip(&entries).filter(|pair| *pair.1 != 0.0) {
                        line.iter_mut().zip(&entries).for_each(|(sum, entry)| *sum += factor * entry);
                    }
                }
            }
            let present = energy(x);
            *x = loop {
                context.charge(self.cost / 2 + free.len().pow(3) as u64 / 3 + 300)?;
                let mut moved = x.clone();
                for (&v, step) in free.iter().zip(solve_damped(normal.clone(), damping)) {
                    moved[v] =
                        sign(v).map_or(x[v] + step * unit(v), |sign| x[v] * (sign * step).clamp(-3.0, 3.0).exp());
                }
                if energy(&moved) < present {
                    damping = (damping / 8.0).max(1e-14);
                    break moved;
                }
                damping *= 10.0;
                if damping > 1e3 {
                    return Ok(false);
                }
            };
        }
        Ok(false)
    }
}

/// Solves `(A + damping · I) x = b`, given the rows of `[A | b]` for a positive semidefinite `A`.
fn solve_damped(mut rows: Vec<Vec<f64>>, damping: f64) -> Vec<f64> {
    let size = rows.len();
    for k in 0..size {
        rows[k][k] += damping;
        let (done, rest) = rows.split_at_mut(k + 1);
        for row in rest.iter_mut().filter(|row| row[k] != 0.0) {
            let factor = row[k] / done[k][k];
            row[k..].iter_mut().zip(&done[k][k..]).for_each(|(entry, pivot)| *entry -= factor * pivot);
        }
    }
    let mut x = vec![0.0; size];
    for k in (0..size).rev() {
        x[k] = (rows[k][size] - (k + 1..size).map(|j| rows[k][j] * x[j]).sum::<f64>()) / rows[k][k];
    }
    x
}
