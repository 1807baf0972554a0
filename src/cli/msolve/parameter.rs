//! Which variable is the parameter. msolve tries each as the last one before it adds a new one, and callers expect that.

use zeroset::{
    BigPrimeField, Integer, Integers, IntoRing, Modulus, Parametrization, Poly, Polynomial, PolynomialRing, PrimeField,
    Rationals, ResidueField, Result, Solutions, System, Univariate,
};

/// Over the rationals, variables are tested modulo this prime. If it misleads, a variable is added after all.
const TEST_PRIME: u32 = (1 << 31) - 1;

/// Whether the parameter is the last variable.
pub fn is_last_variable(found: &Parametrization) -> bool {
    found.form().split_last().is_some_and(|(last, others)| *last == 1 && others.iter().all(Integer::is_zero))
}

/// `system` with its last variable swapped for one that separates its `solutions`, if it does not and another does.
pub fn reordered(system: &System, solutions: &Solutions) -> Result<Option<System>> {
    let Some(found) = solutions.parametrization.as_ref().filter(|found| !is_last_variable(found)) else {
        return Ok(None);
    };
    let p = system.characteristic();
    let chosen = match p.to_i32() {
        Some(0) => separating_variable(PrimeField::new(TEST_PRIME)?, found),
        Some(small) => separating_variable(PrimeField::new(small.unsigned_abs())?, found),
        None => separating_variable(BigPrimeField::new(p.clone())?, found),
    };
    let mut names = system.variables().to_vec();
    let Some((chosen, last)) = chosen.map(|chosen| (chosen, names.len() - 1)).filter(|(chosen, last)| chosen != last)
    else {
        return Ok(None);
    };
    names.swap(chosen, last);
    let ring = PolynomialRing::new(Rationals, names);
    let place = |variable| match variable {
        _ if variable == chosen => last,
        _ if variable == last => chosen,
        _ => variable,
    };
    let swapped = |f: &Polynomial<Rationals>| f.renumbered(&ring, &place);
    let [equations, inequations] =
        [system.equations(), system.inequations()].map(|all| all.iter().map(swapped).collect());
    System::new(ring.clone(), equations)?.with_inequations(inequations)?.with_characteristic(p.clone()).map(Some)
}

/// The last variable that takes another value at each solution.
///
/// The sums of its powers over the solutions then obey no shorter recurrence than there are solutions.
fn separating_variable<F: ResidueField>(field: F, found: &Parametrization) -> Option<usize> {
    let image = |f: &Univariate<Integers>| f.map(field.clone(), |c| field.big_integer(c));
    let w = image(found.eliminant());
    let (degree, modulus, inverse) = (w.degree()?, Modulus::new(&w).ok()?, w.derivative().inverse_modulo(&w).ok()?);
    found.coordinates().iter().rposition(|(v, _)| {
        let x = modulus.mul(&image(v), &inverse);
        // The sum of u / w' over the roots of w is a fixed multiple of the highest coefficient of the remainder of u.
        let numerators = std::iter::successors(Some(w.derivative()), |u| Some(modulus.mul(u, &x)));
        let sums: Vec<_> = numerators.take(2 * degree).map(|u| u.coefficient(degree.saturating_sub(1))).collect();
        Univariate::minimal_polynomial(field.clone(), &sums).degree() == Some(degree)
    })
}
