//! Implicit equations of rational curves and surfaces.

use std::collections::HashMap;

use rand::RngExt;
use zeroset_impls::{
    Echelon, Integer, Integers, IntoRing, Matrix, Monomial, Polynomial, PolynomialRing, Rational, Rationals, parallel,
};
use zeroset_traits::{Context, Error, Poly, Result, Ring};

use super::Bezoutian;
use crate::algebra::groebner::{F4, Ideal};
use crate::algebra::modular::Primes;
use crate::data::random::{Generator, generator};

/// The most coefficients that a determinant is interpolated for.
const MAX_TERMS: usize = 1 << 18;

/// The irreducible equation of the plane curve or the surface with the coordinates `numerators[i] / denominator`.
///
/// These have one variable less than `space`, the ring of the result, whose coefficients are coprime integers. The
/// equation is a maximal minor of the Bezoutian. Where base points add factors to that, elimination finds it instead,
/// and its guarantee is that of a Gröbner basis over the rationals.
///
/// ```
/// use zeroset::resultant::implicit_equation;
/// use zeroset::{Context, PolynomialRing, Rationals, System};
///
/// let parts: System = "1 - t^2; 2*t; 1 + t^2".parse()?;
/// let (numerators, denominator) = parts.equations().split_at(2);
/// let plane = PolynomialRing::new(Rationals, ["x", "y"]);
/// let circle = implicit_equation(numerators, &denominator[0], &plane, &Context::default())?;
/// assert_eq!(circle.to_string(), "x^2+y^2-1");
/// # Ok::<(), zeroset::Error>(())
/// ```
pub fn implicit_equation(
    numerators: &[Polynomial<Rationals>],
    denominator: &Polynomial<Rationals>,
    space: &PolynomialRing<Rationals>,
    context: &Context,
) -> Result<Polynomial<Rationals>> {
    let (parameters, mut random) = (denominator.ring(), generator(context.seed(), 0));
    let count = parameters.variables().len();
    if numerators.len() != count + 1
        || space.variables().len() != count + 1
        || numerators.iter().any(|p| p.ring() != parameters)
    {
        return Err(Error::invalid(format!(
            "{count} parameters need {} numerators of one ring, and as many coordinates",
            count + 1
        )));
    }
    if count == 0 || denominator.is_zero() {
        return Err(Error::invalid("a parametrization needs a parameter and a denominator that is not zero"));
    }
    let common = numerators.iter().fold(denominator.clone(), |common, p| common.gcd(p));
    let parts: Vec<_> = numerators.iter().chain([denominator]).filter_map(|p| p.divide_exact(&common)).collect();
    let sample: Vec<Rational> = (0..count).map(|_| random.random::<i64>().into()).collect();
    let slope = |row: usize, k: usize| {
        if row == count { parts[k].evaluate(&sample) } else { parts[k].derivative(row).evaluate(&sample) }
    };
    let tangents = Matrix::from_fn(Rationals, count + 1, count + 2, slope);
    if tangents.echelon()?.pivots().len() <= count {
        return Err(Error::invalid(
            "the image has a lower dimension than the parameters, so one equation does not describe it",
        ));
    }

    let minor = maximal_minor(&parts, &space.over(Integers), &mut random, context)?.map(space, |c| c.into());
    let (image, weight) = (tangents.row(count), &tangents[(count, count + 1)]);
    let vanishes =
        *weight != 0 && minor.evaluate(&image[..=count].iter().map(|x| x.clone() / weight).collect::<Vec<_>>()) == 0;
    let mut equation = None;
    if vanishes && is_irreducible(&minor, &mut random, context)? {
        equation = Some(minor);
    } else if let Some(part) = vanishes.then(|| minor.square_free_part()) {
        equation = is_irreducible(&part, &mut random, context)?.then_some(part);
    }
    let equation = equation.map_or_else(|| by_elimination(&parts, space, context), Ok)?;
    Ok(equation.integer_multiple().map(space, |c| c.into()))
}

/// A maximal minor of the Bezoutian of the `w · x_i - p_i`, where `parts` lists the `p_i` and then `w`.
fn maximal_minor(
    parts: &[Polynomial<Rationals>],
    space: &PolynomialRing<Integers>,
    random: &mut Generator,
    context: &Context,
) -> Result<Polynomial<Integers>> {
    let scale = parts.iter().flat_map(Polynomial::terms).fold(Integer::from(1), |scale, (_, c)| scale.lcm(c.denom()));
    let ring = parts[0].ring().over(space.clone());
    let lifted =
        |p: &Polynomial<Rationals>| p.map(&ring, |c| space.constant((c.clone() * &scale).into_numer_denom().0));
    let (weight, numerators) = parts.split_last().expect("a denominator");
    let equations: Vec<_> =
        numerators.iter().enumerate().map(|(i, p)| lifted(weight).scaled(&space.variable(i)) - lifted(p)).collect();
    let matrix = Bezoutian::new(&equations, context)?.matrix;

    let field = Primes::new(context.seed(), parts).next();
    let point: Vec<_> = numerators.iter().map(|_| random.random_range(0..field.modulus())).collect();
    let mut echelon = Echelon::new(field, matrix.columns());
    let rows = echelon.insert(
        matrix.entries().iter().map(|entry| entry.evaluate_in(&field, |c| field.big_integer(c), &point)).collect(),
    )?;
    // The entries have degree one, since two rows with the denominator cancel.
    let determinant = |point: &[u32]| {
        let point: Vec<Integer> = point.iter().map(|&x| x.into()).collect();
        let entry = |i: usize, j: usize| matrix[(rows[i], echelon.pivots()[j])].evaluate(&point);
        context.proceed().map(|()| Matrix::from_fn(Integers, rows.len(), rows.len(), entry).fraction_free_determinant())
    };
    interpolate(space, rows.len() as u32, determinant)
}

/// The polynomial of total degree at most `degree` with these values, by Newton's differences along each axis.
fn interpolate(
    space: &PolynomialRing<Integers>,
    degree: u32,
    value: impl Fn(&[u32]) -> Result<Integer> + Sync,
) -> Result<Polynomial<Integers>> {
    let mut points = vec![Vec::new()];
    for _ in space.variables() {
        let extended =
            |point: Vec<u32>| (0..=degree - point.iter().sum::<u32>()).map(move |x| [&point[..], &[x]].concat());
        points = points.into_iter().flat_map(extended).take(MAX_TERMS + 1).collect();
    }
    if points.len() > MAX_TERMS {
        return Err(Error::limit(format!("the implicit equation may have more than {MAX_TERMS} terms")));
    }
    let mut table: HashMap<_, _> =
        parallel::try_map(points.iter(), |point| Ok((point.clone(), value(point)?)))?.into_iter().collect();
    let mut along_lines = |transform: fn(&mut [Integer])| {
        for (axis, start) in (0..space.variables().len()).flat_map(|axis| points.iter().map(move |point| (axis, point)))
        {
            let at = |x| start.iter().enumerate().map(|(k, &own)| if k == axis { x } else { own }).collect::<Vec<_>>();
            if start[axis] == 0 {
                let mut line: Vec<_> = (0..).map_while(|x| table.remove(&at(x))).collect();
                transform(&mut line);
                table.extend((0..).map(at).zip(line));
            }
        }
    };
    along_lines(|line| {
        for order in 1..line.len() {
            for k in (order..line.len()).rev() {
                line[k] = Integer::from(&line[k] - &line[k - 1]).div_exact_u(order as u32);
            }
        }
    });
    along_lines(|line| {
        for node in (1..line.len()).rev() {
            for k in node..line.len() - 1 {
                line[k] = Integer::from(&line[k] - &line[k + 1] * node as u32);
            }
        }
    });
    Ok(space.polynomial(table.into_iter().map(|(exponents, c)| (Monomial::from_exponents(&exponents), c))))
}

/// A `true` is a proof: the restriction to some line keeps the degree and is irreducible.
fn is_irreducible(f: &Polynomial<Rationals>, random: &mut Generator, context: &Context) -> Result<bool> {
    let (f, line) = (f.integer_multiple(), PolynomialRing::new(Integers, ["t"]));
    let mut number = || line.integer(random.random_range(-1000..1000));
    let point: Vec<_> = f.ring().variables().iter().map(|_| number() * line.variable(0) + number()).collect();
    let Some(restricted) = f.evaluate_in(&line, |c| line.constant(c.clone()), &point).to_univariate(0) else {
        return Ok(false);
    };
    let keeps_degree = restricted.degree().is_some_and(|degree| degree > 0 && Some(degree as u64) == f.degree());
    Ok(keeps_degree && matches!(restricted.factors(context)?[..], [(_, 1)]))
}

/// Eliminates the parameters and `v` from the `w · x_i - p_i` and `v · w - 1`.
fn by_elimination(
    parts: &[Polynomial<Rationals>],
    space: &PolynomialRing<Rationals>,
    context: &Context,
) -> Result<Polynomial<Rationals>> {
    let count = parts.len() - 2;
    let ring = PolynomialRing::new(Rationals, (0..2 * count + 2).map(|k| format!("z{k}")));
    let parts: Vec<_> = parts.iter().map(|p| ring.polynomial(p.terms().iter().cloned())).collect();
    let targets = [ring.one()].into_iter().chain(parts[..=count].iter().cloned());
    let generators =
        targets.zip(count..).map(|(target, variable)| &parts[count + 1] * &ring.variable(variable) - target).collect();
    match Ideal::new(ring.clone(), generators)?.eliminate(count + 1, &F4::default(), context)?.generators() {
        [equation] => Ok(space.polynomial(equation.terms().iter().cloned())),
        _ => Err(Error::undecided("elimination did not leave one equation; try another seed")),
    }
}
