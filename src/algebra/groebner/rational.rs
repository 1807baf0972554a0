//! Gröbner bases over the rationals, from their images modulo primes.

use std::collections::HashMap;

use rayon::prelude::*;
use zeroset_impls::{Integer, Monomial, Polynomial, PrimeField, Rationals};
use zeroset_traits::{Context, Guarantee, Result};

use super::f4::{Basis, Trace};
use super::reduced::{Interreduction, Reduced};
use super::{F4, GroebnerBasis, GroebnerField, Ideal, LeadingIdeal, MonomialIdeal};
use crate::algebra::modular::{Fraction, Image, Primes, Task, listed, until_lucky};

/// An ideal over the rationals, ready to be taken modulo primes.
pub(crate) struct ModularIdeal<'a> {
    ideal: &'a Ideal<Rationals>,
    /// The coefficients of each generator without their common denominator.
    coefficients: Vec<Vec<Integer>>,
}

impl<'a> ModularIdeal<'a> {
    pub(crate) fn new(ideal: &'a Ideal<Rationals>) -> Self {
        let cleared = |f: &Polynomial<Rationals>| {
            Rationals::clear_denominators(&f.terms().iter().map(|term| term.1.clone()).collect::<Vec<_>>()).1
        };
        Self { ideal, coefficients: ideal.generators().iter().map(cleared).collect() }
    }

    /// Primes that depend on the coefficients, so that no input can be made to suit them.
    pub(crate) fn primes(&self, context: &Context) -> Primes {
        Primes::new(context.seed(), &self.coefficients)
    }

    /// Whether Bézout's bound is so low that waking other threads would cost more than the work.
    pub(crate) fn is_tiny(&self) -> bool {
        self.ideal.generators().iter().filter_map(Polynomial::degree).fold(1, u64::saturating_mul) <= 64
    }

    /// The image modulo a fresh prime that divides no coefficient.
    pub(crate) fn fresh_image(&self, primes: &mut Primes) -> Result<Ideal<PrimeField>> {
        loop {
            let field = primes.next();
            let ring = self.ideal.ring().over(field);
            let image = |(f, coefficients): (&Polynomial<Rationals>, &Vec<Integer>)| {
                let image = ring
                    .polynomial(f.terms().iter().zip(coefficients).map(|(term, c)| (term.0.clone(), field.residue(c))));
                (image.terms().len() == f.terms().len()).then_some(image)
            };
            if let Some(generators) = self.ideal.generators().iter().zip(&self.coefficients).map(image).collect() {
                return Ideal::new(ring, generators);
            }
        }
    }

    /// The basis modulo another prime, along a trace learnt on a [`Self::fresh_image`].
    pub(crate) fn replay(
        &self,
        trace: &Trace,
        field: PrimeField,
        context: &Context,
    ) -> Result<Option<Basis<PrimeField>>> {
        trace.replay(&field, |generator, term| field.residue(&self.coefficients[generator][term]), context)
    }
}

impl GroebnerField for Rationals {
    fn groebner_basis(method: &F4, ideal: &Ideal<Self>, context: &Context) -> Result<GroebnerBasis<Self>> {
        if is_direct(method, ideal) {
            return method.direct_basis(ideal, context);
        }
        let modular = ModularIdeal::new(ideal);
        let mut primes = modular.primes(context);
        until_lucky(|| lift_basis(method, &modular, &mut primes, context))
    }

    fn leading_ideal(method: &F4, ideal: &Ideal<Self>, context: &Context) -> Result<LeadingIdeal> {
        if is_direct(method, ideal) {
            return method.direct_leading_ideal(ideal, context);
        }
        let modular = ModularIdeal::new(ideal);
        let mut primes = modular.primes(context);
        until_lucky(|| {
            let mut leading = || {
                let leading = method.direct_leading_ideal(&modular.fresh_image(&mut primes)?, context);
                leading.map(|leading| leading.with_guarantee(Guarantee::Probable))
            };
            let (first, second) = (leading()?, leading()?);
            Ok((first == second).then_some(first))
        })
    }
}

/// Whether to work in the rationals themselves: a single generator is its own basis.
fn is_direct(method: &F4, ideal: &Ideal<Rationals>) -> bool {
    method.certifies() || ideal.generators().len() <= 1
}

fn lift_basis(
    method: &F4,
    modular: &ModularIdeal,
    primes: &mut Primes,
    context: &Context,
) -> Result<Option<GroebnerBasis<Rationals>>> {
    let (learnt, trace) = method.input(&modular.fresh_image(primes)?).learn(context)?;
    let plan = Interreduction::new(&learnt.skeleton, context)?;
    let shape = method.finish(&learnt, || plan.run(&learnt, context), context)?;
    let graded = MonomialIdeal::leading(&learnt.skeleton);

    let independent = method.graded_basis(&modular.fresh_image(primes)?, context)?;
    let witness = method.finish(&independent, || Reduced::of(&independent, context), context)?;
    let witness =
        image(&shape, &witness, independent.field).filter(|_| graded == MonomialIdeal::leading(&independent.skeleton));
    let (Some(first), Some(witness)) = (image(&shape, &shape, learnt.field), witness) else { return Ok(None) };
    drop((learnt, independent));

    let replay = |field, context: &Context| {
        let Some(basis) = modular.replay(&trace, field, context)? else { return Ok(None) };
        Ok(image(&shape, &method.finish(&basis, || plan.run(&basis, context), context)?, field))
    };
    let definition = &|| definition(method, modular.ideal, &shape);
    let task = Task { definition, first, transform_size: 0, replay: &replay };
    let Some(fractions) = task.lift(&witness, primes, context)? else { return Ok(None) };
    let mut values =
        fractions.into_par_iter().with_min_len(256).map(Fraction::into_rational).collect::<Vec<_>>().into_iter();
    let lifted = |form: &Vec<(u32, u32)>| form.iter().map(|term| term.0).zip(&mut values).collect();
    let normal_forms = shape.normal_forms.iter().map(lifted).collect();
    let reduced =
        Reduced { normal_forms, guarantee: Guarantee::Probable, leads: shape.leads, standard: shape.standard };
    let (ring, polynomials) = (modular.ideal.ring(), reduced.polynomials(modular.ideal.ring()));
    Ok(Some(GroebnerBasis::new(
        ring,
        polynomials,
        LeadingIdeal::new(method.order(), reduced.leads, graded, reduced.guarantee),
    )))
}

/// The [definition](Task::definition) of the numbers of an [`image`].
fn definition(method: &F4, ideal: &Ideal<Rationals>, shape: &Reduced<u32>) -> String {
    let exponents =
        |m: &Monomial| listed((0..ideal.ring().variables().len()).map(|variable| m.exponent(variable)), " ");
    let standard: Vec<_> = shape.standard.iter().map(exponents).collect();
    let elements = shape.leads.iter().zip(&shape.normal_forms).map(|(lead, form)| {
        format!("{}:{}", exponents(lead), listed(form.iter().map(|term| &standard[term.0 as usize]), ","))
    });
    format!("basis\n{}\n{}\n{}", listed(ideal.generators(), ","), method.order(), listed(elements, "\n"))
}

/// The coefficients of `basis` at the terms of `shape`; `None` if it has other terms.
fn image(shape: &Reduced<u32>, basis: &Reduced<u32>, field: PrimeField) -> Option<Image> {
    let columns: Vec<_> = if basis.standard == shape.standard {
        (0..shape.standard.len() as u32).collect()
    } else {
        let known: HashMap<_, _> = shape.standard.iter().zip(0..).collect();
        basis.standard.iter().map(|monomial| known.get(monomial).copied().unwrap_or(u32::MAX)).collect()
    };
    let mut residues = Vec::with_capacity(shape.normal_forms.iter().map(Vec::len).sum());
    for (expected, found) in shape.normal_forms.iter().zip(&basis.normal_forms) {
        let mut found = found.iter().peekable();
        let value =
            |term: &(u32, u32)| found.next_if(|next| columns[next.0 as usize] == term.0).map_or(0, |next| next.1);
        residues.extend(expected.iter().map(value));
        found.next().is_none().then_some(())?;
    }
    (basis.leads == shape.leads).then_some(Image { field, residues })
}
