//! More equations than unknowns: a square system that keeps their solutions, and fits to measured data.

use rand::RngExt;
use zeroset_impls::{Complex64, Complexes, Doubles, Matrix, Monomial, Polynomial, Rational, Rationals, Sorting};

use super::parametric::Rounded;
use crate::data::random::Generator;
use crate::numeric::proof::greatest;

/// An equation without parameters holds no measured number. It weighs so many times more in a fit, and is thus met to
/// about twelve more digits than the others.
const EXACT_WEIGHT: f64 = 1e6;

/// Squaring up can turn an error `e` of the data into one of `√e`. Points within so many times that are fitted.
const REACH: f64 = 30.0;

/// The method of Gauss and Newton converges in three or four steps, except where two solutions meet.
const MAX_STEPS: usize = 20;

/// A step below this share of the point ends a fit, and two fits that end within its square root are the same.
const CONVERGED: f64 = 1e-12;

fn has_parameters(f: &Polynomial<Rationals>, unknowns: usize) -> bool {
    f.degrees().powers().any(|power| power.0 >= unknowns)
}

/// As many equations as `unknowns`: those of the highest degrees, each plus a random combination of the rest. If it
/// `keeps_exact` equations, those without parameters stay as they are, which leaves far fewer false solutions.
pub(super) fn squared(
    equations: &[Polynomial<Rationals>],
    unknowns: usize,
    keeps_exact: bool,
    random: &mut Generator,
) -> Option<Vec<Polynomial<Rationals>>> {
    let (mut square, mut mixed): (Vec<_>, Vec<_>) =
        equations.iter().cloned().partition(|f| keeps_exact && !has_parameters(f, unknowns));
    let degree = |f: &Polynomial<Rationals>| {
        let own = |m: &Monomial| m.powers().filter(|p| p.0 < unknowns).map(|p| u64::from(p.1)).sum::<u64>();
        f.terms().iter().map(|term| own(&term.0)).max()
    };
    mixed.order_by_key(|f| std::cmp::Reverse(degree(f)));
    let spare = mixed.split_off(unknowns.checked_sub(square.len()).filter(|&count| count > 0)?);
    let size = |f: &Polynomial<Rationals>| {
        let bits = |c: &Rational| c.numer().significant_bits() as isize - c.denom().significant_bits() as isize;
        f.terms().iter().map(|term| bits(&term.1)).max().unwrap_or(0)
    };
    for f in mixed {
        let mut weight =
            || Rational::from((random.random_range(1 << 10..1 << 12) * if random.random() { 1 } else { -1 }, 1 << 12));
        let own = size(&f);
        square.push(spare.iter().fold(f, |sum, g| sum + g.scaled(&(weight() << (own - size(g))))));
    }
    Some(square)
}

/// Equations whose data are measured, so that a point counts as a solution if it meets them within a tolerance.
#[derive(Debug)]
pub(super) struct Measured {
    weights: Vec<f64>,
    tolerance: f64,
}

/// A point that meets the equations best, and its residual.
struct Fit {
    point: Vec<Complex64>,
    residual: f64,
    is_converged: bool,
}

impl Measured {
    pub fn new(equations: &[Polynomial<Rationals>], unknowns: usize, tolerance: f64) -> Self {
        let weight = |f| if has_parameters(f, unknowns) { 1.0 } else { EXACT_WEIGHT };
        Self { weights: equations.iter().map(weight).collect(), tolerance }
    }

    /// The points of least squares within the tolerance, from all `solutions` of the squared system.
    pub fn fits(&self, equations: &Rounded, solutions: &[Vec<Complex64>], complex: bool) -> Vec<Vec<Complex64>> {
        // A coordinate near zero would leave an equation no terms, so none counts as less than is usual for it.
        let floor = |k: usize| {
            let mut sizes: Vec<_> = solutions.iter().map(|point| point[k].l1_norm()).collect();
            sizes.order_by(f64::total_cmp);
            Some(sizes[sizes.len() / 2].min(1.0)).filter(|&size| size > 0.0).unwrap_or(1.0)
        };
        let floors: Vec<_> = (0..solutions.first().map_or(0, Vec::len)).map(floor).collect();
        let scales =
            |point: &[Complex64]| Vec::from_iter(point.iter().zip(&floors).map(|(z, floor)| z.norm().max(*floor)));
        let residual = |point: &[Complex64]| equations.residual(point, |k| floors[k]);
        let (reach, mut found) = (REACH * self.tolerance.sqrt(), Vec::<Fit>::new());
        for solution in solutions {
            let sizes = scales(solution);
            // The errors of the other equations may swamp a small coordinate, so none counts as less than one here. They
            // may also have turned two close real solutions into conjugates, which are turned back.
            let is_nearly_real = solution.iter().all(|z| z.im.abs() <= reach * z.norm().max(1.0));
            let real = is_nearly_real.then(|| solution.iter().map(|z| (z.re + z.im).into()).collect());
            let is_near = |start: &Vec<_>| equations.residual(start, |_| 1.0) <= reach;
            let other = (complex && solution.iter().any(|z| z.im != 0.0)).then(|| solution.clone());
            for start in real.into_iter().chain(other).filter(is_near) {
                let fit = self.fit(equations, start, &scales);
                let is_same = |known: &Fit| {
                    let pairs = || known.point.iter().zip(&fit.point);
                    match known.is_converged && fit.is_converged {
                        true => pairs().zip(&sizes).all(|((a, b), size)| (a - b).norm() <= CONVERGED.sqrt() * size),
                        false => residual(&Vec::from_iter(pairs().map(|(a, b)| (a + b) / 2.0))) <= self.tolerance,
                    }
                };
                if residual(&fit.point) <= self.tolerance && !found.iter().any(is_same) {
                    found.push(fit);
                }
            }
        }
        found.into_iter().map(|fit| fit.point).collect()
    }

    /// The method of Gauss and Newton. If it does not converge, the best point on its way.
    fn fit(&self, equations: &Rounded, mut point: Vec<Complex64>, scales: &dyn Fn(&[Complex64]) -> Vec<f64>) -> Fit {
        let (field, n) = (Complexes::new(Doubles), point.len());
        let mut best = Fit { point: point.clone(), residual: f64::INFINITY, is_converged: false };
        for _ in 0..MAX_STEPS {
            // The weights follow the point, so that its end does not depend on its start.
            let scales = &scales(&point);
            let sizes = equations.sizes.evaluate(&Doubles, scales);
            let sizes: Vec<_> = sizes.iter().map(|size| size.max(f64::MIN_POSITIVE.sqrt())).collect();
            let rows = equations.program.linearize(&field, &point);
            let residual = greatest(rows.chunks_exact(n + 1).zip(&sizes).map(|(row, size)| row[n].l1_norm() / size));
            let entry = |i: usize, j: usize| rows[i * (n + 1) + j] * (self.weights[i] / sizes[i]);
            if residual < best.residual {
                best = Fit { point: point.clone(), residual, is_converged: false };
            }
            let right = Matrix::from_fn(field, sizes.len(), 1, |i, _| entry(i, n));
            let Ok(step) = Matrix::from_fn(field, sizes.len(), n, entry).least_squares(&right) else { break };
            point.iter_mut().zip(step.entries()).for_each(|(z, step)| *z -= step);
            if step.entries().iter().zip(scales).all(|(step, scale)| step.l1_norm() <= CONVERGED * scale) {
                let is_real = point.iter().zip(scales).all(|(z, scale)| z.im.abs() <= CONVERGED * scale);
                point.iter_mut().filter(|_| is_real).for_each(|z| z.im = 0.0);
                return if residual <= self.tolerance { Fit { point, residual, is_converged: true } } else { best };
            }
        }
        best
    }
}
