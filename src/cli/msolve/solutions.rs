//! Solutions as msolve writes them.

use std::fmt::Display;

use zeroset::{
    BigPrimeField, Context, DensePoly, Error, Integer, Integers, IntoRing, Modulus, Parametrization, Poly, PrimeField,
    Rational, RationalParametrization, RealSolution, ResidueField, Result, Side, Solutions, Univariate,
};
use zeroset_impls::Sorting;

use super::parameter::is_last_variable;

/// `level` is the value of `-P`.
pub fn text(solutions: &Solutions, level: u8, bits: u32, context: &Context) -> Result<String> {
    let found = match (solutions.dimension, &solutions.parametrization) {
        (None, _) => return Ok("[-1]".to_owned()),
        (Some(1..), _) => return Ok(format!("[1, {}, -1, []]", solutions.variables.len())),
        (Some(0), Some(found)) => found,
        (Some(0), None) => {
            let p = &solutions.characteristic;
            return Err(Error::undecided(format!(
                "modulo {p} no linear form was found that separates the solutions, so msolve's format cannot hold \
                 them; `zeroset solve` lists them"
            )));
        }
    };
    let parts = match (found, level) {
        (Parametrization::Rational(rational), 0) => boxes(&solutions.real, rational, bits, context)?,
        (Parametrization::Rational(rational), 1) => {
            format!("{},{}", parametrization(solutions, found)?, boxes(&solutions.real, rational, bits, context)?)
        }
        _ => parametrization(solutions, found)?,
    };
    Ok(format!("[0, {parts}]"))
}

fn list(items: impl IntoIterator<Item = impl Display>) -> String {
    format!("[{}]", items.into_iter().map(|item| item.to_string()).collect::<Vec<_>>().join(", "))
}

/// The degree and the coefficients, from the constant up.
fn polynomial(coefficients: &[Integer], gap: char) -> String {
    let shown = if coefficients.is_empty() { "[0]".to_owned() } else { list(coefficients) };
    format!("[{},{gap}{shown}]", coefficients.len() as i64 - 1)
}

/// The parameter is the last variable, or else one more that the form ties to the others. Each other variable is
/// `-v / (c · w')` over the rationals, and `-v` modulo a prime.
fn parametrization(solutions: &Solutions, found: &Parametrization) -> Result<String> {
    let (p, mut names, mut coordinates) = (&solutions.characteristic, solutions.variables.clone(), found.coordinates());
    let mut form: Vec<_> = found.form().iter().map(|weight| Integer::from(-weight)).collect();
    if is_last_variable(found) {
        form.pop();
        coordinates.pop();
    } else {
        names.extend((1..).map(|length| "A".repeat(length)).find(|name| !solutions.variables.contains(name)));
    }
    if !p.is_zero() {
        form.iter_mut().for_each(|weight| weight.modulo_mut(p));
    }
    form.push(1.into());
    let (w, degree) = (found.eliminant(), found.eliminant().degree().unwrap_or(0));
    let (gap, denominator, numerators) = if p.is_zero() {
        let numerator = |&(v, scale): &(&Univariate<Integers>, &Integer)| {
            let padded: Vec<_> =
                (0..degree).map(|exponent| -v.coefficient(exponent) * scale.clone().signum()).collect();
            format!("[{},\n{}]", polynomial(&padded, ' '), *scale.as_abs())
        };
        (' ', w.derivative().into_coefficients(), coordinates.iter().map(numerator).collect::<Vec<_>>())
    } else {
        let values = match p.to_i32() {
            Some(small) => negated_values(PrimeField::new(small.unsigned_abs())?, w, &coordinates),
            None => negated_values(BigPrimeField::new(p.clone())?, w, &coordinates),
        };
        ('\n', vec![1.into()], values?.iter().map(|value| format!("[{}]", polynomial(value, '\n'))).collect())
    };
    Ok(format!(
        "[{p}, \n{}, \n{}, \n{},\n{},\n[1,\n[{},\n{},\n[\n{}\n]]]]",
        names.len(),
        solutions.degree,
        list(names.iter().map(|name| format!("'{name}'"))),
        list(&form),
        polynomial(w.coefficients(), gap),
        polynomial(&denominator, gap),
        numerators.join(",\n"),
    ))
}

/// The residues of each `-v / w'` modulo `w`.
fn negated_values<F: ResidueField>(
    field: F,
    w: &Univariate<Integers>,
    coordinates: &[(&Univariate<Integers>, &Integer)],
) -> Result<Vec<Vec<Integer>>> {
    let image = |f: &Univariate<Integers>| f.map(field.clone(), |c| field.big_integer(c));
    let w = image(w);
    let (modulus, factor) = (Modulus::new(&w)?, -w.derivative().inverse_modulo(&w)?);
    let residues = |f: Univariate<F>| f.coefficients().iter().map(|c| field.representative(c)).collect();
    Ok(coordinates.iter().map(|(v, _)| residues(modulus.mul(&image(v), &factor))).collect())
}

/// Disjoint boxes with dyadic ends and no side above `2^-bits`, by increasing parameter.
fn boxes(real: &[RealSolution], found: &RationalParametrization, bits: u32, context: &Context) -> Result<String> {
    // The precision of `real` is relative to each coordinate.
    let is_wide = |side: &&Side| Rational::from(&side.upper - &side.lower) << bits > 1;
    let size = |side: &Side| side.lower.clone().abs().ceil().numer().significant_bits();
    let mut real = match real.iter().flat_map(|solution| &solution.sides).filter(is_wide).map(size).max() {
        Some(extra) => found.real_solutions(bits + extra + 2, context)?,
        None => real.to_vec(),
    };
    let parameter = |sides: &[Side]| sides.iter().zip(found.form()).map(|(x, c)| x.lower.clone() * c).sum::<Rational>();
    real.order_by_key(|solution| parameter(&solution.sides));
    let mut places = bits + 2;
    loop {
        let rounded: Vec<Vec<_>> =
            real.iter().map(|s| s.sides.iter().map(|side| dyadic(side, places)).collect()).collect();
        let is_narrow = !rounded.iter().flatten().any(|side| is_wide(&side));
        let meet = |a: &[Side], b: &[Side]| a.iter().zip(b).all(|(a, b)| a.lower <= b.upper && b.lower <= a.upper);
        let is_alone = |k: usize| {
            rounded[k] == real[k].sides || (0..real.len()).all(|j| j == k || !meet(&rounded[j], &rounded[k]))
        };
        if (is_narrow || places > 4 * bits + 64) && (0..real.len()).all(is_alone) {
            let side = |side: &Side| list([&side.lower, &side.upper].map(number));
            return Ok(format!("[1,\n{}\n]", list(rounded.iter().map(|sides| list(sides.iter().map(side))))));
        }
        places *= 2;
    }
}

/// `side` with each end that is not dyadic rounded outward to so many binary `places`.
fn dyadic(side: &Side, places: u32) -> Side {
    let rounded = |end: &Rational, round: fn(Rational) -> Rational| {
        if end.denom().is_power_of_two() { end.clone() } else { round(end.clone() << places) >> places }
    };
    Side { lower: rounded(&side.lower, Rational::floor), upper: rounded(&side.upper, Rational::ceil) }
}

fn number(value: &Rational) -> String {
    match value.denom().significant_bits() - 1 {
        0 => value.to_string(),
        1 => format!("{} / 2", value.numer()),
        exponent => format!("{} / 2^{exponent}", value.numer()),
    }
}
