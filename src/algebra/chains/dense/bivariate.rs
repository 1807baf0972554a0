//! Two equations in two variables.

use zeroset_impls::{Modulus, Polynomial, SubresultantCube, parallel};
use zeroset_traits::{Context, Error, FiniteField, Poly, Result, Ring, Solver};

use super::{Elimination, NormalizedChain};

/// A polynomial in both variables, then one in the second alone.
type Chain<F> = [Polynomial<F>; 2];

/// Solves two equations in two variables over any finite field, by subresultants.
///
/// The answer is proved: square-free regular chains, greater polynomial first, that share out the solutions.
/// Infinitely many solutions are an error.
///
/// ```
/// use zeroset::chains::BivariateSolver;
/// use zeroset::prelude::*;
///
/// let ring = PolynomialRing::new(PrimeField::new(101)?, ["y", "x"]);
/// let (y, x) = (ring.variable(0), ring.variable(1));
/// let equations = [&x * &x + &y + ring.one(), &y * &y + &x + ring.one()];
/// let chains = BivariateSolver::default().solve(&equations, &Context::default())?;
/// assert_eq!([chains[0][0].to_string(), chains[0][1].to_string()], ["x^2+y+1", "x^4+2*x^2+x+2"]);
/// # Ok::<(), zeroset::Error>(())
/// ```
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct BivariateSolver {}

impl<F: FiniteField> Solver<[Polynomial<F>; 2]> for BivariateSolver {
    type Answer = Vec<Chain<F>>;

    fn name(&self) -> &str {
        "bivariate"
    }

    fn solve(&self, [f, g]: &[Polynomial<F>; 2], context: &Context) -> Result<Self::Answer> {
        if f.ring() != g.ring() || f.ring().variables().len() != 2 {
            return Err(Error::invalid("the bivariate solver needs two polynomials in the same two variables"));
        }
        finite_chains(f, g, context)?.ok_or_else(|| Error::invalid("the two equations have infinitely many solutions"))
    }
}

/// The two equations of a system in two variables, if evaluation is likely the fastest way to solve it: it has room
/// for more than a few solutions, and either is dense or takes little work in any case.
pub(crate) fn suits_evaluation<R: Ring>(equations: &[Polynomial<R>]) -> Option<[&Polynomial<R>; 2]> {
    const FEWEST_POINTS: f64 = 32.0;
    const LITTLE_WORK: f64 = 2e8;
    let [f, g] = equations else { return None };
    let [[m, a], [n, b]] = [f, g].map(|f| [0, 1].map(|variable| f64::from(f.degree_in(variable))));
    let points = m * b + n * a;
    let is_dense = 8.0 * (f.terms().len() + g.terms().len()) as f64 >= (m + 1.0) * (a + 1.0) + (n + 1.0) * (b + 1.0);
    let is_fast = points >= FEWEST_POINTS && (is_dense || points * m.max(n).powi(2) <= LITTLE_WORK);
    (f.ring().variables().len() == 2 && m.min(n) > 0.0 && is_fast).then_some([f, g])
}

/// The chains of [`BivariateSolver`]; `None` if there are infinitely many solutions.
pub(crate) fn finite_chains<F: FiniteField>(
    f: &Polynomial<F>,
    g: &Polynomial<F>,
    context: &Context,
) -> Result<Option<Vec<Chain<F>>>> {
    // Above the roots of `special`, subresultants say nothing, and the GCD is taken directly.
    let (mut chains, special) = match [f, g].map(|f| f.degree_in(0)) {
        _ if f.is_zero() || g.is_zero() => return Ok(((f + g).degree() == Some(0)).then(Vec::new)),
        [0, _] => (Vec::new(), f.clone()),
        [_, 0] => (Vec::new(), g.clone()),
        _ => {
            let mut elimination = Elimination::new(f, g, context)?;
            if let Some(chain) = simple_chain(&mut elimination)? {
                return Ok(Some(vec![chain]));
            }
            let Some(chains) = elimination.gcd_sequence()? else { return Ok(None) };
            (chains, elimination.common_initial())
        }
    };
    if special.main_variable().is_some() {
        let below = NormalizedChain::new(f.ring().clone(), &[special.square_free_part()])?;
        for (gcd, part) in below.regular_gcd(f, g, context)? {
            match gcd.degree() {
                None => return Ok(None),
                Some(0) => {}
                Some(_) => chains.push([gcd, part.polynomials().remove(0)]),
            }
        }
    }
    if chains.iter().all(|[upper, _]| upper.main_degree() == 1) {
        return Ok(Some(chains));
    }
    let parts = parallel::try_map(chains, |chain| square_free(chain, context))?;
    Ok(Some(parts.into_iter().flatten().collect()))
}

/// The normalized chain of the generic case. One inversion, of `s₁ · R'` modulo the resultant `R`, shows that `R` is
/// square-free and that the first candidate `s₁ · y + s₀` is the GCD everywhere, and it also makes that monic.
fn simple_chain<F: FiniteField>(elimination: &mut Elimination<F>) -> Result<Option<Chain<F>>> {
    let Some([resultant, constant, slope]) = elimination.plane_chain()? else { return Ok(None) };
    let (modulus, derivative) = (Modulus::new(&resultant)?, resultant.derivative());
    let Ok(inverse) = modulus.mul(&slope, &derivative).inverse_modulo(&resultant) else { return Ok(None) };
    let tail = modulus.mul(&modulus.mul(&inverse, &derivative), &constant);
    let ring = elimination.ring();
    Ok(Some([ring.variable(0) + ring.from_univariate(&tail, 1), ring.from_univariate(modulus.polynomial(), 1)]))
}

/// Square-free chains with the points of one whose lower polynomial is square-free.
fn square_free<F: FiniteField>([upper, lower]: Chain<F>, context: &Context) -> Result<Vec<Chain<F>>> {
    if upper.main_degree() == 1 {
        return Ok(vec![[upper, lower]]);
    }
    let ring = upper.ring();
    let below = NormalizedChain::new(ring.clone(), std::slice::from_ref(&lower))?;
    let upper = below.normal_form(&upper)?;
    let chain = |upper, part: NormalizedChain<F>| [upper, part.polynomials().remove(0)];
    if ring.characteristic().to_u64().is_some_and(|p| p <= u64::from(upper.main_degree())) {
        // A derivative misses p-th powers. The square-free eliminant of the first variable has each root once.
        let eliminant = match upper.degree_in(1) {
            0 => upper.clone(),
            _ => SubresultantCube::new(&upper, &lower, 1, context)?.subresultant(0)?,
        };
        let parts = below.regular_gcd(&upper, &eliminant.square_free_part(), context)?;
        return Ok(parts.into_iter().map(|(gcd, part)| chain(gcd, part)).collect());
    }
    let divide = |(repeated, part): (_, NormalizedChain<F>)| {
        let quotient = part.univariate(&upper)?.monic()?.div_rem(&part.univariate(&repeated)?)?.0;
        Ok(chain(quotient.ring().recursive_polynomial(ring, &quotient), part))
    };
    below.regular_gcd(&upper, &upper.derivative(0), context)?.into_iter().map(divide).collect()
}
