//! Two equations, their resultant, and their GCD above each of its factors.

use zeroset_impls::{Polynomial, PolynomialRing, SubresultantCube, Univariate};
use zeroset_traits::{Context, Error, FiniteField, Poly, Result, Solver};

/// Solves two equations with the same main variable, over a finite field, wherever not both initials vanish.
///
/// Each chain is the GCD of the equations, then a square-free and primitive factor of their resultant. The solutions
/// are the closures of the chains and, perhaps, points where both initials vanish. The result is proved.
///
/// ```
/// use zeroset::chains::TwoEquationSolver;
/// use zeroset::{Context, PolynomialRing, PrimeField, Solver};
///
/// let ring = PolynomialRing::new(PrimeField::new(101)?, ["z", "y", "x"]);
/// let [z, y, x] = [0, 1, 2].map(|index| ring.variable(index));
/// let chains = TwoEquationSolver::default().solve(&[&z * &z + &x, &x * &z + &y], &Context::default())?;
/// assert_eq!([chains[0][0].to_string(), chains[0][1].to_string()], ["z*x+y", "x^3+y^2"]);
/// # Ok::<(), zeroset::Error>(())
/// ```
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct TwoEquationSolver {}

impl<F: FiniteField> Solver<[Polynomial<F>; 2]> for TwoEquationSolver {
    type Answer = Vec<[Polynomial<F>; 2]>;

    fn name(&self) -> &str {
        "two-equations"
    }

    fn solve(&self, [f, g]: &[Polynomial<F>; 2], context: &Context) -> Result<Self::Answer> {
        let mut elimination = Elimination::new(f, g, context)?;
        let sequence =
            elimination.gcd_sequence()?.ok_or_else(|| Error::invalid("the two equations have a common factor"))?;
        let mut chains = Vec::new();
        for [gcd, mut factor] in sequence {
            while let Some(main) = factor.main_variable() {
                chains.push([gcd.clone(), factor.primitive_part_in(main)]);
                factor = factor.content_in(main);
            }
        }
        Ok(chains)
    }
}

/// The candidates for the GCD of two polynomials: their subresultants from index 1, then the two by rising degree.
///
/// At a zero of the resultant where not both initials vanish, the GCD is the first whose initial does not vanish.
pub(crate) struct Elimination<'a, F: FiniteField> {
    pair: [&'a Polynomial<F>; 2],
    cube: SubresultantCube<F>,
    context: &'a Context,
}

impl<'a, F: FiniteField> Elimination<'a, F> {
    pub(crate) fn new(f: &'a Polynomial<F>, g: &'a Polynomial<F>, context: &'a Context) -> Result<Self> {
        let main = f.main_variable().filter(|&main| g.main_variable() == Some(main));
        let main = main.ok_or_else(|| Error::invalid("the two equations must have the same main variable"))?;
        let pair = if f.main_degree() <= g.main_degree() { [f, g] } else { [g, f] };
        Ok(Self { pair, cube: SubresultantCube::new(f, g, main, context)?, context })
    }

    pub(super) fn ring(&self) -> &PolynomialRing<F> {
        self.pair[0].ring()
    }

    /// In two variables, the resultant and the two coefficients of the first candidate, constant first.
    /// `None` if the initials have a common root or the resultant is constant.
    pub(crate) fn plane_chain(&mut self) -> Result<Option<[Univariate<F>; 3]>> {
        let resultant = self.cube.coefficient(0, 0)?;
        let dense = |f: Polynomial<F>| f.to_univariate(1).expect("the first variable is eliminated");
        let [a, b] = self.pair.map(|f| dense(f.initial()));
        if resultant.main_variable().is_none() || a.gcd(&b).degree() > Some(0) {
            return Ok(None);
        }
        let mut coefficient = |exponent| match self.cube.indices().contains(&1) {
            true => self.cube.coefficient(1, exponent),
            false => Ok(self.pair[0].in_variable(0).coefficient(exponent as u32)),
        };
        Ok(Some([dense(resultant), dense(coefficient(0)?), dense(coefficient(1)?)]))
    }

    /// The GCD of the two initials.
    pub(super) fn common_initial(&self) -> Polynomial<F> {
        self.pair[0].initial().gcd(&self.pair[1].initial())
    }

    /// The candidate at `index`, from 1.
    fn candidate(&mut self, index: usize) -> Result<Polynomial<F>> {
        match index.checked_sub(self.cube.indices().end) {
            None => self.cube.subresultant(index),
            Some(which) => Ok(self.pair[which].clone()),
        }
    }

    fn initial(&mut self, index: usize) -> Result<Polynomial<F>> {
        if self.cube.indices().contains(&index) {
            self.cube.coefficient(index, index)
        } else {
            Ok(self.candidate(index)?.initial())
        }
    }

    /// Each GCD with the square-free factor of the resultant above which it holds, without the factors of the common
    /// initial. `None` if the resultant is zero.
    pub(super) fn gcd_sequence(&mut self) -> Result<Option<Vec<[Polynomial<F>; 2]>>> {
        let resultant = self.cube.coefficient(0, 0)?;
        if resultant.is_zero() {
            return Ok(None);
        }
        let without = |f: &Polynomial<F>, factor: &Polynomial<F>| f.divide_exact(factor).expect("a GCD divides");
        let (mut rest, common) = (resultant.square_free_part(), self.common_initial());
        // A GCD of degree k makes a factor of multiplicity k or more.
        let is_simple = self.cube.indices().contains(&1) && rest.degree() == resultant.degree();
        if common.main_variable().is_some() {
            rest = without(&rest, &rest.gcd(&common));
        }
        let mut sequence = Vec::new();
        for index in 1.. {
            self.context.proceed()?;
            if rest.main_variable().is_none() {
                break;
            } else if is_simple {
                return Ok(Some(vec![[self.candidate(1)?, rest]]));
            }
            let later = rest.gcd(&self.initial(index)?);
            if later.degree() < rest.degree() {
                sequence.push([self.candidate(index)?, without(&rest, &later)]);
            }
            rest = later;
        }
        Ok(Some(sequence))
    }
}
