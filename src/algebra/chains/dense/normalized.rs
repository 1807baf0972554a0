//! Normalized regular chains of dimension zero.

use zeroset_impls::{Polynomial, PolynomialRing, SubresultantCube, TriangularRing, Univariate};
use zeroset_traits::{Context, Error, Field, FiniteField, Poly, Result, Ring, RingExt, TriangularSet};

/// A monic triangular set in the last variables of a ring over a field, so with finitely many points in those.
///
/// A method that splits the chain returns each part with its answer there. The parts of a square-free chain share out
/// its points; otherwise, their multiplicities add up.
///
/// ```
/// use zeroset::chains::NormalizedChain;
/// use zeroset::{Context, PolynomialRing, PrimeField};
///
/// let ring = PolynomialRing::new(PrimeField::new(7)?, ["x"]);
/// let x = ring.variable(0);
/// let parts = NormalizedChain::new(ring, &[&x * &x + &x])?.regularize(&x, &Context::default())?;
/// let cases: Vec<_> = parts.iter().map(|(value, part)| format!("{value} where {} = 0", part.polynomials()[0])).collect();
/// assert_eq!(cases, ["0 where x = 0", "6 where x+1 = 0"]);
/// # Ok::<(), zeroset::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct NormalizedChain<F: Field> {
    ring: PolynomialRing<F>,
    quotient: TriangularRing<F>,
}

impl<F: Field> NormalizedChain<F> {
    /// Normalizes `members`, whose main variables are the last ones of `ring`, greatest first.
    /// Fails unless they are a regular chain.
    pub fn new(ring: PolynomialRing<F>, members: &[Polynomial<F>]) -> Result<Self> {
        let empty = Self { quotient: TriangularRing::new(ring.base().clone()), ring };
        members
            .iter()
            .rev()
            .try_fold(empty, |chain, member| Ok(chain.with(TriangularRing::extension(&chain.univariate(member)?)?)))
    }

    /// The members, greatest first.
    pub fn polynomials(&self) -> Vec<Polynomial<F>> {
        self.quotient.polynomials(&self.ring)
    }

    /// The ring modulo the chain.
    pub fn quotient(&self) -> &TriangularRing<F> {
        &self.quotient
    }

    /// The remainder of `f`, which may also hold variables above the chain.
    pub fn normal_form(&self, f: &Polynomial<F>) -> Result<Polynomial<F>> {
        match f.main_variable().filter(|&main| main < self.first_variable()) {
            None => Ok(self.quotient.polynomial(&self.ring, &self.element(f)?)),
            Some(main) => {
                let coefficients = self.own(f)?.in_variable(main).to_dense().into_coefficients();
                let coefficients = coefficients.iter().map(|c| self.normal_form(c)).collect::<Result<_>>()?;
                Ok(self.ring.from_recursive(&Univariate::new(self.ring.clone(), coefficients), main))
            }
        }
    }

    /// The normal form of `f` divided by its initial. Fails unless that is invertible modulo the chain.
    pub fn normalize(&self, f: &Polynomial<F>) -> Result<Polynomial<F>> {
        let inverse = self.quotient.invert(&self.element(&f.initial())?)?;
        self.normal_form(&(f * &self.quotient.polynomial(&self.ring, &inverse)))
    }

    /// Whether `f` vanishes at no point of the chain.
    pub fn is_invertible(&self, f: &Polynomial<F>, context: &Context) -> Result<bool> {
        Ok(self.regularize(f, context)?.iter().all(|(value, _)| !value.is_zero()))
    }

    /// Splits the chain so that `f` is zero or invertible on each part, and gives its normal form there.
    pub fn regularize(&self, f: &Polynomial<F>, context: &Context) -> Result<Vec<(Polynomial<F>, Self)>> {
        let parts = self.quotient.regularize(&self.element(f)?, context)?;
        Ok(parts.into_iter().map(|(part, image)| (part.polynomial(&self.ring, &image), self.with(part))).collect())
    }

    /// Splits the chain so that `f` and `g`, as polynomials in the variable just above it, have a GCD on each part.
    /// That is monic, or zero where both vanish identically.
    pub fn regular_gcd(
        &self,
        f: &Polynomial<F>,
        g: &Polynomial<F>,
        context: &Context,
    ) -> Result<Vec<(Polynomial<F>, Self)>> {
        let gcds = self.quotient.gcds([&self.univariate(f)?, &self.univariate(g)?], context)?;
        Ok(gcds
            .iter()
            .map(|gcd| (gcd.ring().recursive_polynomial(&self.ring, gcd), self.with(gcd.ring().clone())))
            .collect())
    }

    fn first_variable(&self) -> usize {
        self.ring.variables().len() - self.quotient.degrees().len()
    }

    fn with(&self, quotient: TriangularRing<F>) -> Self {
        Self { ring: self.ring.clone(), quotient }
    }

    fn own<'a>(&self, f: &'a Polynomial<F>) -> Result<&'a Polynomial<F>> {
        if *f.ring() == self.ring {
            Ok(f)
        } else {
            Err(Error::invalid("the polynomial is not of the ring of the chain"))
        }
    }

    fn element(&self, f: &Polynomial<F>) -> Result<Vec<F::Element>> {
        self.quotient.element(self.own(f)?)
    }

    pub(super) fn univariate(&self, f: &Polynomial<F>) -> Result<Univariate<TriangularRing<F>>> {
        self.quotient.univariate(self.own(f)?)
    }
}

impl<F: FiniteField> NormalizedChain<F> {
    /// The resultant of `f` with each member in turn: the product of `f` over the points, with multiplicity.
    /// For `f` in the variables of the chain it is a constant, and nonzero just if `f` is invertible.
    pub fn iterated_resultant(&self, f: &Polynomial<F>, context: &Context) -> Result<Polynomial<F>> {
        let members = self.polynomials();
        members.iter().zip(self.first_variable()..).try_fold(f.clone(), |f, (member, variable)| {
            let f = self.normal_form(&f)?;
            match f.degree_in(variable) {
                0 => Ok(self.ring.pow(&f, u64::from(member.main_degree()))),
                _ => SubresultantCube::new(member, &f, variable, context)?.subresultant(0),
            }
        })
    }
}
