//! Newton-Hensel lifting of a triangular set, after Schost.
//!
//! If the points of `T` solve `F` modulo `m`, then those of `T + Jac(T) · Jac(F)⁻¹ · F` solve it modulo `m²`.

use rand::RngExt;
use zeroset_impls::{
    Integer, Integers, IntegersModulo, Polynomial, PolynomialRing, PrimeField, Program, TriangularRing, Univariate,
    parallel,
};
use zeroset_traits::{Context, Poly, Result, Ring, TriangularSet};

use super::{assemble, members, raise, tails};
use crate::data::random::generator;

type Tower = TriangularRing<IntegersModulo>;
type Element = Vec<Integer>;

/// Equations, with the random combinations that make them as many as the variables and every pivot a unit.
pub(super) struct Equations {
    ring: PolynomialRing<Integers>,
    program: Program<Integers>,
    weights: Vec<Vec<i64>>,
}

/// A triangular set modulo a power of a prime.
pub(super) struct Approximation {
    pub(super) tower: Tower,
    /// The inverses of the Jacobian matrix's pivots to half the precision; none at first.
    inverses: Vec<Element>,
}

impl Approximation {
    pub(super) fn new(image: &TriangularRing<PrimeField>) -> Result<Self> {
        let tails: Vec<Vec<_>> = tails(image).iter().map(|tail| tail.iter().map(|&c| c.into()).collect()).collect();
        let tower = assemble(IntegersModulo::new(image.base().modulus().into())?, image.degrees(), &tails)?;
        Ok(Self { tower, inverses: Vec::new() })
    }
}

impl Equations {
    pub(super) fn new(ring: &PolynomialRing<Integers>, equations: &[Polynomial<Integers>], seed: u64) -> Self {
        let mut random = generator(seed, 0);
        let row = |_| equations.iter().map(|_| random.random_range(1..1 << 30)).collect();
        let weights = ring.variables().iter().map(row).collect();
        Self { ring: ring.clone(), program: Program::from_polynomials(ring, equations), weights }
    }

    /// Squares the modulus; `None` if the Jacobian matrix seems singular at a point, as at a multiple solution.
    pub(super) fn refine(&self, known: &Approximation, context: &Context) -> Result<Option<Approximation>> {
        let (coarse, modulus) = (&known.tower, known.tower.base().modulus());
        let mut tails = tails(coarse);
        let fine = assemble(IntegersModulo::new(modulus.clone().square())?, coarse.degrees(), &tails)?;
        let (values, (_, jacobian)) = parallel::join(
            || self.program.evaluate_in(&fine, |c| constant(&fine, c), &generic_point(&fine)),
            || self.program.jacobian_in(coarse, |c| constant(coarse, c), &generic_point(coarse)),
        );
        // With more equations than variables, a point modulo an unlucky prime need not come from a solution.
        if !values.iter().flatten().all(|c| c.is_divisible(modulus)) {
            return Ok(None);
        }
        let augmented = jacobian.into_iter().zip(values).map(|(mut row, value)| {
            row.push(value.into_iter().map(|c| c.div_exact(modulus)).collect());
            row
        });
        let rows = self.combine(coarse, &augmented.collect::<Vec<_>>());
        let Some((step, inverses)) = solve(coarse, rows, &known.inverses, context)? else { return Ok(None) };
        let polynomials = coarse.polynomials(&self.ring.over(coarse.base().clone()));
        parallel::try_map(tails.iter_mut().zip(polynomials), |(tail, member)| {
            let mut correction = coarse.zero();
            for (variable, _) in member.degrees().powers() {
                coarse.add_product(&mut correction, &coarse.element(&member.derivative(variable))?, &step[variable]);
            }
            tail.iter_mut().zip(correction).for_each(|(c, digit)| *c += digit * modulus);
            context.proceed()
        })?;
        Ok(Some(Approximation { tower: assemble(fine.base().clone(), fine.degrees(), &tails)?, inverses }))
    }

    fn combine(&self, tower: &Tower, rows: &[Vec<Element>]) -> Vec<Vec<Element>> {
        let entry = |weights: &[i64], column: usize| {
            let sum = |k: usize| rows.iter().zip(weights).map(|(row, &weight)| row[column][k].clone() * weight).sum();
            (0..tower.size()).map(|k| tower.base().reduce(sum(k))).collect()
        };
        self.weights
            .iter()
            .map(|weights| (0..=self.weights.len()).map(|column| entry(weights, column)).collect())
            .collect()
    }
}

fn constant(tower: &Tower, value: &Integer) -> Element {
    raise(tower, vec![tower.base().reduce(value.clone())])
}

/// The classes of the variables.
fn generic_point(tower: &Tower) -> Vec<Element> {
    let class = |member: &Univariate<Tower>| {
        let variable = Univariate::monomial(member.ring().clone(), member.ring().one(), 1);
        raise(tower, variable.rem(member).expect("members are monic").into_coefficients().concat())
    };
    members(tower).map(class).collect()
}

/// The solution of an augmented system and the inverses of its pivots, which Newton's method refines from `guesses`.
fn solve(
    tower: &Tower,
    mut rows: Vec<Vec<Element>>,
    guesses: &[Element],
    context: &Context,
) -> Result<Option<(Vec<Element>, Vec<Element>)>> {
    let (count, mut inverses) = (rows.len(), Vec::new());
    for place in 0..count {
        context.proceed()?;
        let (row, later) = rows[place..].split_first_mut().expect("a row for each place");
        let refined = |guess| tower.mul(guess, &tower.sub(&tower.integer(2), &tower.mul(guess, &row[place])));
        let Some(inverse) = guesses.get(place).map(refined).or_else(|| tower.invert(&row[place]).ok()) else {
            return Ok(None);
        };
        parallel::map(&mut row[place + 1..], |entry| *entry = tower.mul(entry, &inverse));
        parallel::map(later, |other| {
            let factor = tower.neg(&other[place]);
            (place + 1..=count).for_each(|column| tower.add_product(&mut other[column], &factor, &row[column]));
        });
        inverses.push(inverse);
    }
    let mut solution = vec![tower.zero(); count];
    for (place, row) in rows.iter().enumerate().rev() {
        solution[place] = tower.sub(&row[count], &tower.dot(&row[place + 1..count], &solution[place + 1..]));
    }
    Ok(Some((solution, inverses)))
}
