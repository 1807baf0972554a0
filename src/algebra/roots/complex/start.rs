//! First approximations of the roots above the real axis: the Newton polygon, then Aberth's method in doubles.

use std::f64::consts::PI;

use zeroset_impls::{Complex64, Integer};
use zeroset_traits::{Context, Result};

use super::point::Gaussian;
use crate::algebra::roots::dyadic::{scaled_float, size};

/// The bits of magnitude within which doubles are safe from overflow, also when squared.
pub(super) const DOUBLE_RANGE: i64 = 400;

const MOST_SWEEPS: usize = 100;

/// Points near the roots of `f` above the real axis, given the real ones. The constant of `f` is not zero.
pub(super) fn approximations(f: &[Integer], real: &[Gaussian], context: &Context) -> Result<Vec<Gaussian>> {
    let mut moduli = logarithmic_moduli(f);
    let scale = (moduli.iter().sum::<f64>() / moduli.len() as f64).round() as i64;
    let fits = moduli.iter().all(|modulus| (modulus - scale as f64).abs() < (DOUBLE_RANGE / 2) as f64);
    for root in real {
        let distance = |index: &usize| (moduli[*index] - logarithm(&root.real) - root.unit as f64).abs();
        let nearest = (0..moduli.len()).min_by(|a, b| distance(a).total_cmp(&distance(b)));
        moduli.remove(nearest.expect("there are no more real roots than roots"));
    }
    let points = on_half_circles(&moduli.into_iter().step_by(2).collect::<Vec<_>>());
    let Some(coefficients) = doubles(f, scale).filter(|_| fits) else { return Ok(points) };
    let floats = |points: &[Gaussian]| points.iter().map(|z| z.to_float(scale)).collect::<Vec<_>>();
    let improved = aberth(&coefficients, floats(&points), &floats(real), context)?;
    Ok(improved.into_iter().map(|z| Gaussian::from_float(z, scale)).collect())
}

fn logarithm(value: &Integer) -> f64 {
    let (fraction, exponent) = value.to_f64_exp();
    fraction.abs().log2() + f64::from(exponent)
}

/// About the binary logarithm of the modulus of each root, increasing: minus the slopes of the Newton polygon.
fn logarithmic_moduli(f: &[Integer]) -> Vec<f64> {
    let modulus = |a: (usize, f64), b: (usize, f64)| (a.1 - b.1) / (b.0 - a.0) as f64;
    let mut hull: Vec<(usize, f64)> = Vec::new();
    for next in f.iter().enumerate().filter(|(_, c)| !c.is_zero()).map(|(power, c)| (power, logarithm(c))) {
        while let [.., a, b] = hull[..]
            && modulus(a, b) >= modulus(b, next)
        {
            hull.pop();
        }
        hull.push(next);
    }
    hull.windows(2).flat_map(|edge| std::iter::repeat_n(modulus(edge[0], edge[1]), edge[1].0 - edge[0].0)).collect()
}

/// Points with these logarithmic moduli, spread over the upper half of each circle and without symmetry.
fn on_half_circles(moduli: &[f64]) -> Vec<Gaussian> {
    let circles = moduli.chunk_by(|a, b| a == b).zip(1..).flat_map(|(circle, index)| {
        let offset = 0.1 + 0.8 * (f64::from(index) * 0.618_033_988_75).fract();
        circle.iter().enumerate().map(move |(place, modulus)| {
            let angle = PI * (place as f64 + offset) / circle.len() as f64;
            Gaussian::from_float(Complex64::from_polar(modulus.fract().exp2(), angle), modulus.trunc() as i64)
        })
    });
    circles.collect()
}

/// A multiple of `f(2^scale · x)`, if doubles can hold its first, its last and its greatest coefficient.
fn doubles(f: &[Integer], scale: i64) -> Option<Vec<f64>> {
    let largest = f.iter().zip(0..).filter(|(c, _)| !c.is_zero()).map(|(c, power)| size(c) + power * scale).max()?;
    let scaled: Vec<_> =
        f.iter().zip(0..).map(|(c, power)| scaled_float(c, power * scale + DOUBLE_RANGE - largest)).collect();
    let least = 0.5f64.powi(DOUBLE_RANGE as i32);
    (scaled[0].abs() > least && scaled[scaled.len() - 1].abs() > least).then_some(scaled)
}

/// Iterates until every value is lost in its rounding error.
fn aberth(f: &[f64], mut points: Vec<Complex64>, real: &[Complex64], context: &Context) -> Result<Vec<Complex64>> {
    let mut active: Vec<_> = (0..points.len()).collect();
    for _ in 0..MOST_SWEEPS {
        context.proceed()?;
        active.retain(|&index| {
            let z = points[index];
            let Some(ratio) = logarithmic_derivative(f, z) else { return false };
            let others = points[..index].iter().chain(&points[index + 1..]).chain(real).copied();
            let pull: Complex64 = others.chain(points.iter().map(Complex64::conj)).map(|w| (z - w).inv()).sum();
            let next = z - (ratio - pull).inv();
            let is_sound = next.re.is_finite() && next.im.is_normal();
            if is_sound {
                points[index] = Complex64::new(next.re, next.im.abs());
            }
            is_sound
        });
    }
    Ok(points)
}

/// `f'(z) / f(z)`, unless the value is noise. The coefficients come `from_leading` on.
///
/// The even and the odd terms are summed apart, in `z²`, so that a step need not wait for the one before.
fn horner<'a>(mut from_leading: impl ExactSizeIterator<Item = &'a f64>, z: Complex64) -> Option<Complex64> {
    let (square, modulus, mut magnitude) = (z * z, z.norm(), 0.0);
    let ([mut odd, mut even], [mut odd_slope, mut even_slope]) = ([Complex64::ZERO; 2], [Complex64::ZERO; 2]);
    if from_leading.len() % 2 == 1 {
        even.re = *from_leading.next()?;
        magnitude = even.re.abs();
    }
    while let (Some(a), Some(b)) = (from_leading.next(), from_leading.next()) {
        (odd_slope, even_slope) = (odd_slope * square + odd, even_slope * square + even);
        (odd, even) = (odd * square + a, even * square + b);
        magnitude = magnitude * (modulus * modulus) + (a.abs() * modulus + b.abs());
    }
    let (value, slope) = (even + z * odd, odd + 2.0 * z * (even_slope + z * odd_slope));
    (value.norm() > 8.0 * f64::EPSILON * (magnitude + modulus * slope.norm())).then(|| slope.fdiv(value))
}

/// The same for any point. Outside the unit disc the reversed polynomial avoids overflow.
fn logarithmic_derivative(f: &[f64], z: Complex64) -> Option<Complex64> {
    if z.norm_sqr() <= 1.0 {
        return horner(f.iter().rev(), z);
    }
    let inverse = z.inv();
    Some(inverse * ((f.len() - 1) as f64 - inverse * horner(f.iter(), inverse)?))
}
