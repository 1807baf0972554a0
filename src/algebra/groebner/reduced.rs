//! Reduced bases in the compact form that passes between primes.

use zeroset_impls::{Monomial, Polynomial, PolynomialRing};
use zeroset_traits::{Context, Field, Guarantee, Result, SparseVector};

use super::f4::{Basis, NormalForms, Skeleton};

/// A reduced basis: each of `leads` minus its normal form.
#[derive(Debug)]
pub(crate) struct Reduced<E> {
    /// Increasing.
    pub(super) leads: Vec<Monomial>,
    /// The monomials of the normal forms, decreasing.
    pub(super) standard: Vec<Monomial>,
    pub(super) normal_forms: Vec<SparseVector<E>>,
    pub(super) guarantee: Guarantee,
}

impl<E: Clone> Reduced<E> {
    pub(crate) fn of<F: Field<Element = E>>(basis: &Basis<F>, context: &Context) -> Result<Self> {
        Interreduction::new(&basis.skeleton, context)?.run(basis, context)
    }

    pub(crate) fn polynomials<F: Field<Element = E>>(&self, ring: &PolynomialRing<F>) -> Vec<Polynomial<F>> {
        let field = ring.base();
        let polynomial = |(lead, form): (&Monomial, &SparseVector<E>)| {
            let tail = form.iter().map(|(column, c)| (self.standard[*column as usize].clone(), field.neg(c)));
            ring.polynomial(tail.chain([(lead.clone(), field.one())]))
        };
        self.leads.iter().zip(&self.normal_forms).map(polynomial).collect()
    }
}

/// The plan that reduces every basis with one skeleton.
pub(super) struct Interreduction {
    leads: Vec<Monomial>,
    plan: NormalForms,
}

impl Interreduction {
    pub(super) fn new(skeleton: &Skeleton, context: &Context) -> Result<Self> {
        let leads = skeleton.leading_monomials();
        Ok(Self { plan: NormalForms::new(skeleton, leads.iter(), context)?, leads })
    }

    pub(super) fn run<F: Field>(&self, basis: &Basis<F>, context: &Context) -> Result<Reduced<F::Element>> {
        let inputs: Vec<_> = self.plan.positions().iter().map(|&lead| vec![(lead, basis.field.one())]).collect();
        let normal_forms = self.plan.sparse(basis, &inputs, context)?;
        Ok(Reduced {
            leads: self.leads.clone(),
            standard: self.plan.standard().to_vec(),
            normal_forms,
            guarantee: basis.guarantee,
        })
    }
}
