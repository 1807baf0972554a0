//! Reduced bases in the compact form that passes between primes.

use std::collections::HashMap;

use zeroset_impls::{Monomial, Polynomial, PolynomialRing, PrimeField};
use zeroset_traits::{Context, Field, Guarantee, Result, SparseVector};

use super::f4::{Basis, NormalForms, Skeleton};
use crate::algebra::modular::Image;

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

    /// The terms without their coefficients.
    pub(super) fn terms(&self) -> Reduced<()> {
        let columns = |form: &SparseVector<E>| form.iter().map(|term| (term.0, ())).collect();
        let normal_forms = self.normal_forms.iter().map(columns).collect();
        Reduced { leads: self.leads.clone(), standard: self.standard.clone(), normal_forms, guarantee: self.guarantee }
    }
}

impl Reduced<u32> {
    /// The coefficients at the terms of `shape`, one normal form after another; `None` if there are other terms.
    pub(super) fn residues_at<E>(&self, shape: &Reduced<E>) -> Option<Vec<u32>> {
        let columns: Vec<_> = if self.standard == shape.standard {
            (0..shape.standard.len() as u32).collect()
        } else {
            let known: HashMap<_, _> = shape.standard.iter().zip(0..).collect();
            self.standard.iter().map(|monomial| known.get(monomial).copied().unwrap_or(u32::MAX)).collect()
        };
        let mut residues = Vec::with_capacity(shape.normal_forms.iter().map(Vec::len).sum());
        for (expected, found) in shape.normal_forms.iter().zip(&self.normal_forms) {
            let mut found = found.iter().peekable();
            let value =
                |term: &(u32, E)| found.next_if(|next| columns[next.0 as usize] == term.0).map_or(0, |next| next.1);
            residues.extend(expected.iter().map(value));
            found.next().is_none().then_some(())?;
        }
        (self.leads == shape.leads).then_some(residues)
    }

    /// The same as an image in `field`.
    pub(super) fn image(&self, shape: &Self, field: PrimeField) -> Option<Image> {
        Some(Image { field, residues: self.residues_at(shape)? })
    }
}

/// The plan that reduces every basis with one skeleton.
pub(super) struct Interreduction {
    leads: Vec<Monomial>,
    plan: NormalForms,
}

impl Interreduction {
    pub(super) fn new(skeleton: &Skeleton, context: &Context) -> Result<Self> {
        Self::of(skeleton, skeleton.leading_monomials(), context)
    }

    /// The plan for only those elements that have these increasing `leads`.
    pub(super) fn of(skeleton: &Skeleton, leads: Vec<Monomial>, context: &Context) -> Result<Self> {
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
