//! Coordinates in which an equation has a constant leading coefficient in the third.
//!
//! Its roots then depend continuously on the first two, so no sheet escapes to infinity and none holds a vertical line.

use zeroset_impls::Rational;

use crate::algebra::roots::size;
use crate::data::region::{Region, Side};
use crate::shape::space::cell::across;
use crate::shape::space::frame::Frame;
use crate::shape::space::locus::Equation;

/// Such coordinates, and `equations` in them. That with the constant coefficient comes first.
///
/// An axis of the user's is best, since it keeps the equations sparse; then the least shear, and the lowest degree.
pub(super) fn framed(equations: &[Equation], region: &Region) -> (Frame, Vec<Equation>) {
    let upright = scaled(region);
    for shear in 0_i64.. {
        let slopes = (-shear..=shear).flat_map(|a| [[a, shear - a.abs()], [a, a.abs() - shear]]);
        let frames = slopes.flat_map(|slopes| [2, 1, 0].map(|axis| upright.around(&along(axis, slopes))));
        let choices = frames.flat_map(|frame| (0..equations.len()).map(move |first| (frame.clone(), first)));
        let degree = |(frame, first): (Frame, usize)| {
            let f = frame.pull_back(&equations[first]);
            let is_regular = f.in_variable(2).coefficient(f.degree_in(2)).as_constant().is_some();
            is_regular.then(|| ((f.degree_in(2), f.degree()), frame, first))
        };
        if let Some((_, frame, first)) = choices.filter_map(degree).min_by_key(|choice| choice.0) {
            let mut pulled: Vec<_> = equations.iter().map(|f| frame.pull_back(f)).collect();
            pulled.swap(0, first);
            return (frame, pulled);
        }
    }
    unreachable!("the terms of highest degree do not vanish in every direction")
}

/// Coordinates with short coefficients, in which each side of `region` is about 1 long and near the origin.
fn scaled(region: &Region) -> Frame {
    let side = |Side { lower, upper }: &Side| {
        let width = Rational::from(upper - lower);
        let unit = Rational::from(1) << (size(width.numer()) - size(width.denom())) as isize;
        let is_around_zero = !lower.is_positive() && !upper.is_negative();
        let origin = if is_around_zero { Rational::new() } else { (lower.clone() / &unit).round() * &unit };
        Side { upper: unit + &origin, lower: origin }
    };
    Frame::new(&region.sides().iter().map(side).collect::<Vec<_>>())
}

/// Right-handed axes, of which the third is `axis` with these `slopes` towards the other two.
fn along(axis: usize, slopes: [i64; 2]) -> Frame {
    let ([u, v], mut axes) = (across(axis), [[0.0; 3]; 3]);
    (axes[0][u], axes[1][v], axes[2][axis]) = (1.0, 1.0, 1.0);
    (axes[2][u], axes[2][v]) = (slopes[0] as f64, slopes[1] as f64);
    Frame::linear(axes)
}
