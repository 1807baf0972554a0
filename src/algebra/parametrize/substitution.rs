//! Systems that substitution brings down to one variable, such as `y = x^2000, x + y = 1`.
//!
//! 1. Take one variable as the parameter `t`.
//! 2. An equation `c · x + g = 0`, with a constant `c` and only known variables in `g`, gives `x` as a polynomial in `t`.
//!    So do several such equations together, by Gaussian elimination.
//! 3. Each equation that is left becomes a polynomial in `t`. Their GCD has the solutions as its roots.
//!
//! Each step is an isomorphism of algebras, so multiplicities are kept. All arithmetic is exact, so the result is proved.

use zeroset_impls::{Integer, Integers, Monomial, Polynomial, Rational, Rationals, Sorting, Univariate, grouped};
use zeroset_traits::{Context, DensePoly, Field, FiniteField, Poly, PolyExt, Result, Ring};

use super::finite::{Factors, FiniteParametrization, remove_roots, square_free_part};
use super::problem::{Problem, Variety};
use super::rational::RationalParametrization;

/// The variables that are tried as the parameter, where nothing singles one out.
const CANDIDATES: usize = 4;

/// The most equations in a Gaussian elimination. Beyond that its fractions grow, and F4 modulo primes does better.
const SIMULTANEOUS: usize = 32;

/// The highest degree in `t`: as many solutions as can be listed.
const MAX_DEGREE: u64 = 1 << 20;

/// The same over the rationals if there are spare equations. Coefficients grow with the degree, whereas those
/// equations may leave few solutions, which F4 then finds with a few primes.
const MAX_DEGREE_WITH_SPARE_EQUATIONS: u64 = 1 << 12;

enum Step<F: Field> {
    /// A variable equals this polynomial in known ones.
    Define(usize, Polynomial<F>),
    /// The equation at this place has only known variables.
    Require(usize),
}

/// The variables as polynomials in one of them.
struct Substitution<F: Field> {
    parameter: usize,
    /// Zero for a variable that is not known yet.
    values: Vec<Univariate<F>>,
    /// The GCD of the equations so far, modulo which all arithmetic is done unless it is zero.
    modulus: Univariate<F>,
    remainder: fn(&Univariate<F>, &Univariate<F>) -> Univariate<F>,
    max_degree: u64,
}

/// What finite fields and the rationals do differently.
pub(super) struct Arithmetic<F: Field> {
    square_free_factors: fn(&Univariate<F>) -> Factors<F>,
    /// By a divisor that is not zero.
    remainder: fn(&Univariate<F>, &Univariate<F>) -> Univariate<F>,
}

impl<F: FiniteField> Arithmetic<F> {
    pub(super) fn finite() -> Self {
        let remainder = |f: &Univariate<F>, divisor: &Univariate<F>| f.rem(divisor).expect("the divisor is not zero");
        Self { square_free_factors: Univariate::<F>::square_free_factors, remainder }
    }
}

/// A remainder over the rationals, computed in integers: one GCD for each step, where fractions take one for each term.
fn rational_remainder(f: &Univariate<Rationals>, divisor: &Univariate<Rationals>) -> Univariate<Rationals> {
    if f.degree() < divisor.degree() {
        return f.clone();
    }
    let ((mut denominator, mut rest), divisor) =
        (Rationals::clear_denominators(f.coefficients()), divisor.integer_multiple());
    let (leading, lower) = divisor.coefficients().split_last().expect("the divisor is not zero");
    while rest.len() > lower.len() {
        let top = rest.pop().expect("there is a term");
        let (factor, scale) = Rational::from((-top, leading)).into_numer_denom();
        if scale != 1 {
            Integers.scale(&mut rest, &scale);
            denominator *= scale;
        }
        if !factor.is_zero() {
            let start = rest.len() - lower.len();
            Integers.add_scaled(&mut rest[start..], &factor, lower);
        }
    }
    Univariate::new(Rationals, rest.into_iter().map(|c| Rational::from((c, &denominator))).collect())
}

/// The solutions, if substitution finds that they are finitely many or none. There are as many equations as variables,
/// or more.
pub(super) fn solve<F: Field>(
    problem: &Problem<F>,
    Arithmetic { square_free_factors, remainder }: Arithmetic<F>,
    context: &Context,
) -> Result<Option<Variety<FiniteParametrization<F>>>> {
    let (equations, variables, field) = (problem.ideal.generators(), problem.variables(), problem.ideal.ring().base());
    let occurrences: Vec<_> = equations.iter().map(occurrences).collect();
    let planned = |parameter| Some((parameter, plan(equations, &occurrences, variables, parameter)?));
    let Some((parameter, steps)) = candidates(&occurrences, variables).into_iter().find_map(planned) else {
        return Ok(None);
    };
    let max_degree = match variables {
        1 => u64::MAX,
        _ if equations.len() > variables && field.characteristic().is_zero() => MAX_DEGREE_WITH_SPARE_EQUATIONS,
        _ => MAX_DEGREE,
    };
    let zero = Univariate::new(field.clone(), Vec::new());
    let mut known =
        Substitution { parameter, values: vec![zero.clone(); variables], modulus: zero, remainder, max_degree };
    known.values[parameter] = Univariate::monomial(field.clone(), field.one(), 1);
    for step in &steps {
        let f = match step {
            Step::Define(_, f) => f,
            Step::Require(place) => &equations[*place],
        };
        let Some(value) = known.value(f, context)? else { return Ok(None) };
        match step {
            Step::Define(variable, _) => known.values[*variable] = value,
            Step::Require(_) if known.modulus.is_zero() => known.modulus = value,
            Step::Require(_) => known.modulus = known.modulus.gcd(&value),
        }
    }
    if known.modulus.is_zero() {
        return Ok(None);
    }
    let mut factors = square_free_factors(&known.modulus);
    known.modulus = square_free_part(field, &factors);
    for g in &problem.inequations {
        let Some(value) = known.value(g, context)? else { return Ok(None) };
        remove_roots(&mut factors, &value);
    }
    if factors.is_empty() {
        return Ok(Some(Variety::empty(variables)));
    }
    let eliminant = square_free_part(field, &factors);
    let (derivative, mut coordinates) = (eliminant.derivative(), Vec::new());
    for value in &known.values {
        context.proceed()?;
        coordinates.push(remainder(&(remainder(value, &eliminant) * &derivative), &eliminant));
    }
    let form = (0..variables).map(|variable| field.integer((variable == parameter).into())).collect();
    Ok(Some(Variety::Finite(FiniteParametrization { form, factors, eliminant, coordinates })))
}

/// The same over the rationals, with integer coefficients.
pub(super) fn solve_rational(
    problem: &Problem<Rationals>,
    context: &Context,
) -> Result<Option<Variety<RationalParametrization>>> {
    let square_free_factors = Univariate::<Rationals>::square_free_factors;
    let found = match solve(problem, Arithmetic { square_free_factors, remainder: rational_remainder }, context)? {
        Some(Variety::Finite(found)) => found,
        other => return Ok(other.map(|_| Variety::empty(problem.variables()))),
    };
    let factors: Factors<Integers> = found.factors.iter().map(|(f, m)| (f.integer_multiple(), *m)).collect();
    // The integer eliminant is this many times the monic one, and so are its numerators.
    let leading: Integer = factors.iter().filter_map(|(factor, _)| factor.leading_coefficient()).product();
    let coordinate = |v: Univariate<Rationals>| {
        let (denominator, numerator) = Rationals::clear_denominators(v.scaled(&(&leading).into()).coefficients());
        (Univariate::new(Integers, numerator), denominator)
    };
    let form = found.form.iter().map(|weight| weight.numer().clone()).collect();
    let coordinates = found.coordinates.into_iter().map(coordinate).collect();
    Ok(Some(Variety::Finite(RationalParametrization::new(form, factors, coordinates))))
}

/// How a variable occurs in an equation.
#[derive(Clone, Copy)]
struct Occurrence {
    variable: usize,
    degree: u32,
    /// Whether its only term is a constant times the variable.
    is_solvable: bool,
}

fn occurrences<F: Field>(f: &Polynomial<F>) -> Vec<Occurrence> {
    let mut all: Vec<_> =
        f.degrees().powers().map(|(variable, degree)| Occurrence { variable, degree, is_solvable: true }).collect();
    f.terms().iter().filter(|term| term.0.degree() > 1).for_each(|term| mark_unsolvable(&mut all, &term.0));
    all
}

fn mark_unsolvable(all: &mut [Occurrence], monomial: &Monomial) {
    for (variable, _) in monomial.powers() {
        let place = all.partition_point(|occurrence| occurrence.variable < variable);
        all[place].is_solvable = false;
    }
}

/// The variables worth trying as the parameter. One that no equation can be solved for has to be it. Otherwise a high
/// degree speaks for a variable, because its powers then need no expansion.
fn candidates(occurrences: &[Vec<Occurrence>], variables: usize) -> Vec<usize> {
    let (mut degrees, mut is_solvable) = (vec![0; variables], vec![false; variables]);
    for occurrence in occurrences.iter().flatten() {
        degrees[occurrence.variable] = degrees[occurrence.variable].max(occurrence.degree);
        is_solvable[occurrence.variable] |= occurrence.is_solvable;
    }
    let mut candidates: Vec<_> = (0..variables).rev().collect();
    candidates.order_by_key(|&variable| (is_solvable[variable], std::cmp::Reverse(degrees[variable])));
    candidates.truncate(match is_solvable.iter().filter(|is_solvable| !**is_solvable).count() {
        0 => CANDIDATES,
        1 => 1,
        _ => 0,
    });
    candidates
}

/// The steps that give every variable from `parameter`, if there are such. Nothing is expanded yet.
fn plan<F: Field>(
    equations: &[Polynomial<F>],
    occurrences: &[Vec<Occurrence>],
    variables: usize,
    parameter: usize,
) -> Option<Vec<Step<F>>> {
    let (mut known, mut steps) = (vec![false; variables], Vec::new());
    let mut open: Vec<_> = (0..equations.len()).collect();
    known[parameter] = true;
    loop {
        let unknown = |place: usize| occurrences[place].iter().filter(|occurrence| !known[occurrence.variable]);
        steps.extend(open.extract_if(.., |&mut place| unknown(place).next().is_none()).map(Step::Require));
        if open.is_empty() {
            return known.iter().all(|&is_known| is_known).then_some(steps);
        }
        let linear: Vec<_> = open.iter().copied().filter(|&place| unknown(place).all(|x| x.is_solvable)).collect();
        // The shortest definition keeps the values short.
        let single = linear.iter().copied().filter(|&place| unknown(place).count() == 1);
        let (variable, equation) = match single.min_by_key(|&place| equations[place].degree()) {
            Some(place) => {
                let variable = unknown(place).next()?.variable;
                open.retain(|&other| other != place);
                (variable, equations[place].clone())
            }
            None if linear.len() > SIMULTANEOUS => return None,
            None => eliminated(linear.iter().map(|&place| equations[place].clone()).collect(), &known)?,
        };
        let (x, field) = (equation.ring().variable(variable), equation.ring().base());
        let inverse = field.invert(&slope(&equation, variable)?).ok()?;
        steps.push(Step::Define(variable, x - equation.scaled(&inverse)));
        known[variable] = true;
    }
}

/// The coefficient of the term that is just `variable`.
fn slope<F: Field>(f: &Polynomial<F>, variable: usize) -> Option<F::Element> {
    let monomial = Monomial::power(variable, 1);
    f.terms().iter().find(|term| term.0 == monomial).map(|term| term.1.clone())
}

/// A combination of `rows`, which are linear in the unknown variables, in which just one of those is left.
fn eliminated<F: Field>(mut rows: Vec<Polynomial<F>>, known: &[bool]) -> Option<(usize, Polynomial<F>)> {
    let unknown = |f: &Polynomial<F>| -> Vec<_> { f.degrees().powers().map(|x| x.0).filter(|&x| !known[x]).collect() };
    for place in 0..rows.len() {
        let Some(&variable) = unknown(&rows[place]).first() else { continue };
        let pivot = rows[place].scaled(&rows[place].ring().base().invert(&slope(&rows[place], variable)?).ok()?);
        for row in &mut rows {
            if let Some(factor) = slope(row, variable) {
                *row = &*row - &pivot.scaled(&factor);
            }
        }
        rows[place] = pivot;
    }
    rows.into_iter().find_map(|row| if let [variable] = unknown(&row)[..] { Some((variable, row)) } else { None })
}

impl<F: Field> Substitution<F> {
    /// `f` as a polynomial in the parameter; `None` if its degree would be too high.
    fn value(&self, f: &Polynomial<F>, context: &Context) -> Result<Option<Univariate<F>>> {
        let field = f.ring().base();
        let length = |(variable, e): (usize, u32)| self.values[variable].degree().unwrap_or(0) as u64 * u64::from(e);
        let degree = |monomial: &Monomial| monomial.powers().map(length).fold(0, u64::saturating_add);
        if self.modulus.is_zero() && f.terms().iter().any(|term| degree(&term.0) > self.max_degree) {
            return Ok(None);
        }
        if self.modulus.is_zero() {
            // Over the rationals the coefficients grow as the degree does, and each sum of two takes a GCD.
            let composed = f.terms().iter().map(|term| degree(&term.0.without(self.parameter))).max().unwrap_or(0);
            context.charge(composed.saturating_pow(3) / 2)?;
        }
        // A power of the parameter is only a shift, so the terms that agree in the other variables go together.
        let mut sum = Univariate::new(field.clone(), Vec::new());
        for (others, places) in
            grouped(f.terms().iter().map(|term| term.0.without(self.parameter)).zip(0_usize..).collect())
        {
            // The terms decrease, so the first has the highest power.
            let exponent = |place: usize| f.terms()[place].0.exponent(self.parameter) as usize;
            let mut coefficients = vec![field.zero(); exponent(places[0]) + 1];
            places.iter().for_each(|&place| coefficients[exponent(place)] = f.terms()[place].1.clone());
            let mut product = self.reduced(Univariate::new(field.clone(), coefficients));
            for (variable, exponent) in others.powers() {
                let mut power = self.values[variable].clone();
                for bit in (0..exponent.ilog2()).rev() {
                    context.proceed()?;
                    power = self.reduced(&power * &power);
                    if exponent >> bit & 1 == 1 {
                        power = self.reduced(power * &self.values[variable]);
                    }
                }
                product = self.reduced(product * power);
            }
            context.proceed()?;
            sum += product;
        }
        Ok(Some(sum))
    }

    fn reduced(&self, f: Univariate<F>) -> Univariate<F> {
        if self.modulus.is_zero() { f } else { (self.remainder)(&f, &self.modulus) }
    }
}
