//! A border basis and its normal forms.

use zeroset_impls::{Monomial, Polynomial, PolynomialRing, SparseMatrix};
use zeroset_traits::{Context, Error, Field, FloatField, Result};

use super::builder::Builder;
use super::elimination::Pivoting;

/// A basis of monomials for the quotient by an ideal with finitely many solutions, with the rules that rewrite their
/// multiples. No monomial order binds the choice, so it can follow the size of the coefficients.
///
/// ```
/// use zeroset::{BorderBasis, Context, System};
///
/// let system: System = "x^2 + y^2 = 4; x*y = 1".parse()?;
/// let basis = BorderBasis::exact(system.ring(), system.equations(), &Context::default())?;
/// assert_eq!(basis.monomials().len(), 4);
/// let product = system.ring().variable(0) * system.ring().variable(1);
/// assert_eq!(basis.normal_form(&product)?.to_string(), "1");
/// # Ok::<(), zeroset::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct BorderBasis<F: Field> {
    ring: PolynomialRing<F>,
    monomials: Vec<Monomial>,
    multiplications: Vec<SparseMatrix<F>>,
}

impl<F: Field> BorderBasis<F> {
    /// The basis of the ideal of `generators`, over an exact field. Fails if it has infinitely many solutions.
    pub fn exact(ring: &PolynomialRing<F>, generators: &[Polynomial<F>], context: &Context) -> Result<Self> {
        let size = |entry: &F::Element| if ring.base().is_zero(entry) { f64::NEG_INFINITY } else { 0.0 };
        Self::new(ring, generators, Pivoting { size: &size, threshold: f64::NEG_INFINITY }, context)
    }

    fn new(
        ring: &PolynomialRing<F>,
        generators: &[Polynomial<F>],
        pivoting: Pivoting<'_, F>,
        context: &Context,
    ) -> Result<Self> {
        generators.iter().try_for_each(|generator| check_member(ring, generator))?;
        let terms: Vec<_> = generators.iter().map(|generator| generator.terms().to_vec()).collect();
        let (monomials, multiplications) =
            Builder::new(ring.base(), ring.variables().len(), pivoting).run(&terms, context)?;
        Ok(Self { ring: ring.clone(), monomials, multiplications })
    }

    /// The basis of the quotient, by increasing degree. Each monomial but 1 is a variable times an earlier one.
    pub fn monomials(&self) -> &[Monomial] {
        &self.monomials
    }

    /// For each variable, the matrix whose row `k` is the normal form of that variable times monomial `k`.
    /// The values of the monomials at a solution are an eigenvector of each, with the coordinate as eigenvalue.
    pub fn multiplications(&self) -> &[SparseMatrix<F>] {
        &self.multiplications
    }

    /// The combination of the [`monomials`](Self::monomials) that equals `polynomial` modulo the ideal.
    pub fn normal_form(&self, polynomial: &Polynomial<F>) -> Result<Polynomial<F>> {
        check_member(&self.ring, polynomial)?;
        let (field, mut terms) = (self.ring.base(), Vec::new());
        for (monomial, coefficient) in polynomial.terms().iter().filter(|_| !self.monomials.is_empty()) {
            let mut shares = vec![field.zero(); self.monomials.len()];
            shares[0] = coefficient.clone();
            for variable in monomial.powers().flat_map(|(variable, exponent)| (0..exponent).map(move |_| variable)) {
                let factors = std::mem::replace(&mut shares, vec![field.zero(); self.monomials.len()]);
                for (factor, row) in factors.iter().zip(self.multiplications[variable].rows()) {
                    row.iter().for_each(|(column, entry)| field.add_product(&mut shares[*column], factor, entry));
                }
            }
            terms.extend(self.monomials.iter().cloned().zip(shares));
        }
        Ok(self.ring.polynomial(terms))
    }
}

impl<F: FloatField> BorderBasis<F> {
    /// The basis over floats, with the largest pivots. A coefficient counts as zero if it is below `tolerance` times
    /// the terms that it came from, so that is how inexact the generators may be. This compares the
    /// coefficients of different monomials, so the variables should have units in which the solutions are near one.
    pub fn numerical(
        ring: &PolynomialRing<F>,
        generators: &[Polynomial<F>],
        tolerance: f64,
        context: &Context,
    ) -> Result<Self> {
        if !(tolerance > 0.0 && tolerance < 1.0) {
            return Err(Error::invalid("the tolerance must lie between 0 and 1"));
        }
        let field = ring.base();
        generators.iter().flat_map(Polynomial::terms).try_for_each(|(_, c)| field.finite(c.clone()).map(drop))?;
        let size = |entry: &F::Element| field.log2_magnitude(entry);
        let basis = Self::new(ring, generators, Pivoting { size: &size, threshold: tolerance.log2() }, context)?;
        let mut entries = basis.multiplications.iter().flat_map(SparseMatrix::rows).flatten();
        entries.try_for_each(|(_, entry)| field.finite(entry.clone()).map(drop))?;
        Ok(basis)
    }
}

fn check_member<F: Field>(ring: &PolynomialRing<F>, polynomial: &Polynomial<F>) -> Result<()> {
    if polynomial.ring() == ring { Ok(()) } else { Err(Error::invalid(format!("{polynomial} is of another ring"))) }
}
