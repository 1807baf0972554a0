//! The heights of the sections at a sample, in doubles. They only place vertices, and the exact stack checks their pattern.

use zeroset_impls::{Integer, Rational};
use zeroset_traits::DensePoly;

use super::projection::Trivariate;
use super::stack::Section;

/// A value within this share of the sum of the sizes of its terms counts as zero.
const NOISE: f64 = 64.0 * f64::EPSILON;

/// A simple root is trusted if that noise moves it by less.
const MAX_ERROR: f64 = 1e-7;

/// More than bisection needs for a double.
const MAX_STEPS: usize = 200;

/// A coefficient, and the sum of the sizes of its terms.
type Term = [f64; 2];

fn horner(terms: &[Term], at: f64) -> Term {
    terms.iter().rev().fold([0.0; 2], |[value, size], [c, bound]| [value * at + c, size * at.abs() + bound])
}

/// A carrier in a vertical plane: by power of `z`, then of `y`.
pub(super) struct Rounded(Vec<Vec<Term>>);

impl Rounded {
    pub fn new(f: &Trivariate, x: f64) -> Self {
        let all = f.iter().flat_map(|plane| plane.coefficients()).flat_map(|row| row.coefficients());
        let bits = all.map(Integer::significant_bits).max().unwrap_or(0);
        let term = |c: &Integer| (Rational::from(c) >> bits).to_f64();
        let at_x = |row: &[Integer]| horner(&row.iter().map(term).map(|c| [c, c.abs()]).collect::<Vec<_>>(), x);
        Self(f.iter().map(|plane| plane.coefficients().iter().map(|row| at_x(row.coefficients())).collect()).collect())
    }
}

/// The height of each section of `pattern` at `y`; `None` unless doubles clearly show the same pattern.
pub(super) fn heights(carriers: &[Rounded], y: f64, pattern: &[Section]) -> Option<Vec<f64>> {
    let mut heights = vec![0.0; pattern.len()];
    for (index, carrier) in carriers.iter().enumerate() {
        let f: Vec<_> = carrier.0.iter().map(|row| horner(row, y)).collect();
        let (mut found, slope) = (roots(&f).into_iter(), derivative(&f));
        for (section, height) in pattern.iter().zip(&mut heights) {
            let Some(owner) = section.owners.iter().find(|owner| owner.index == index) else { continue };
            let (z, _) = found.next().filter(|&(_, multiplicity)| multiplicity == owner.multiplicity)?;
            (owner.multiplicity > 1 || NOISE * horner(&f, z)[1] <= MAX_ERROR * horner(&slope, z)[0].abs())
                .then_some(())?;
            *height = z;
        }
        found.next().is_none().then_some(())?;
    }
    heights.iter().all(|z| z.is_finite()).then_some(heights)
}

fn derivative(f: &[Term]) -> Vec<Term> {
    f.iter().enumerate().skip(1).map(|(power, term)| term.map(|x| x * power as f64)).collect()
}

/// The real roots with their multiplicities. Between two roots of the derivative, `f` is monotone.
fn roots(f: &[Term]) -> Vec<(f64, usize)> {
    let [lower @ .., [leading, _]] = f else { return Vec::new() };
    if lower.is_empty() {
        return Vec::new();
    }
    // Fujiwara's bound.
    let reach = lower.iter().rev().zip(1..).map(|(c, gap)| (c[1] / leading.abs()).powf(1.0 / f64::from(gap)));
    let (bound, slope) = (1.0 + 2.0 * reach.fold(0.0, f64::max), derivative(f));
    let (mut found, mut last) = (Vec::new(), (-bound, horner(f, -bound)[0]));
    for (z, multiplicity) in roots(&slope).into_iter().chain([(bound, 0)]) {
        let [value, size] = horner(f, z);
        let value = if value.abs() <= NOISE * size { 0.0 } else { value };
        if value == 0.0 {
            found.push((z, multiplicity + 1));
        } else if last.1 != 0.0 && (last.1 < 0.0) != (value < 0.0) {
            found.push((root_between(f, &slope, if value < 0.0 { [z, last.0] } else { [last.0, z] }), 1));
        }
        last = (z, value);
    }
    found
}

/// Newton's method, kept between a point where `f` is negative and one where it is positive.
fn root_between(f: &[Term], slope: &[Term], mut ends: [f64; 2]) -> f64 {
    let mut z = ends[0].midpoint(ends[1]);
    for _ in 0..MAX_STEPS {
        let [value, size] = horner(f, z);
        ends[usize::from(value > 0.0)] = z;
        let newton = z - value / horner(slope, z)[0];
        let next = if (newton - ends[0]) * (newton - ends[1]) < 0.0 { newton } else { ends[0].midpoint(ends[1]) };
        if value.abs() <= f64::EPSILON * size || next == z {
            break;
        }
        z = next;
    }
    z
}
