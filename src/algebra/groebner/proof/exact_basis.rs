//! Exact normal forms modulo reduced polynomials over the rationals, which need not be a Gröbner basis.
//!
//! Long division would make every intermediate coefficient a long fraction. Here the normal form of each monomial is
//! computed once, from smaller ones: if `m = x · m'` and `m' ≡ Σ c · b`, then `m ≡ Σ c · (x · b)`. A normal form is a vector
//! of integers over one denominator, in lowest terms, so no number is much longer than the result.
//!
//! Each step subtracts multiples of the polynomials with leading monomials at most `m`. That is all that Buchberger's
//! criterion asks of a reduction.

use std::rc::Rc;

use rug::Complete;
use rustc_hash::FxHashMap;
use zeroset_impls::{Integer, Monomial, MonomialOrder, Polynomial, PolynomialRing, Rational, Rationals};
use zeroset_traits::{Context, Result};

use super::{refuted, require};
use crate::algebra::groebner::MonomialIdeal;
use crate::algebra::groebner::f4::critical_pairs;

/// The counted work of a product of two integers, besides that of their words.
const PRODUCT_WORK: u64 = 20;

/// The counted work of a normal form, however short.
const FORM_WORK: u64 = 1000;

/// A combination of standard monomials, in lowest terms.
#[derive(PartialEq)]
struct Form {
    /// By increasing number of the monomial.
    numerators: Vec<(u32, Integer)>,
    /// Positive.
    denominator: Integer,
}

/// The normal form of a monomial.
#[derive(Clone)]
enum Value {
    /// The monomial itself, by its number.
    Standard(u32),
    Reduced(Rc<Form>),
}

/// Monic polynomials in grevlex, with the normal forms found so far.
pub(super) struct ExactBasis<'a> {
    ring: PolynomialRing<Rationals>,
    leading: MonomialIdeal,
    /// The standard monomials in the order in which they were met.
    standard: Vec<Monomial>,
    values: FxHashMap<Monomial, Value>,
    /// The values of standard monomials times variables, which are looked up far more often than others.
    products: FxHashMap<(u32, usize), Value>,
    /// A zero for each standard monomial, to add up combinations in.
    sums: Vec<Integer>,
    context: &'a Context,
}

impl<'a> ExactBasis<'a> {
    /// Fails unless the `polynomials` are monic, and no leading monomial divides any other of their monomials.
    pub(super) fn new(
        ring: &PolynomialRing<Rationals>,
        polynomials: &[Polynomial<Rationals>],
        context: &'a Context,
    ) -> Result<Self> {
        let leads = polynomials.iter().map(|f| f.leading_term(&MonomialOrder::Grevlex).filter(|lead| lead.1 == 1));
        let leads: Vec<_> = leads.map(|lead| Some(lead?.0.clone())).collect::<Option<_>>().ok_or_else(refuted)?;
        let leading = MonomialIdeal::generated_by(ring.variables().len(), leads.clone());
        require(leading.generators().len() == leads.len())?;
        let (values, products) = Default::default();
        let mut basis =
            Self { ring: ring.clone(), leading, standard: Vec::new(), values, products, sums: Vec::new(), context };
        for (lead, f) in leads.into_iter().zip(polynomials) {
            let tail = || f.terms().iter().filter(|term| term.0 != lead);
            require(tail().all(|term| !basis.leading.contains(&term.0)))?;
            let mut form = basis.form_of(&tail().collect::<Vec<_>>())?;
            form.numerators.iter_mut().for_each(|term| term.1 *= -1);
            basis.values.insert(lead, Value::Reduced(Rc::new(form)));
        }
        Ok(basis)
    }

    pub(super) fn leading(&self) -> &MonomialIdeal {
        &self.leading
    }

    pub(super) fn normal_form(&mut self, f: &Polynomial<Rationals>) -> Result<Polynomial<Rationals>> {
        let Form { numerators, denominator } = self.form_of(&f.terms().iter().collect::<Vec<_>>())?;
        let term = |(number, c): (u32, Integer)| (self.standard[number as usize].clone(), (c, &denominator).into());
        Ok(self.ring.polynomial(numerators.into_iter().map(term)))
    }

    /// Whether the normal forms of all `polynomials` are zero, which proves that they lie in the ideal of the basis.
    pub(super) fn reduces_to_zero(&mut self, polynomials: &[Polynomial<Rationals>]) -> Result<bool> {
        for f in polynomials {
            if !self.normal_form(f)?.is_zero() {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// Buchberger's criterion for the pairs up to `degree`: both halves of each have the normal form of their lcm.
    pub(super) fn is_groebner_up_to(&mut self, degree: u64) -> Result<bool> {
        let (leads, mut halves) = (self.leading.generators().to_vec(), Vec::new());
        for pair in critical_pairs(self.leading.variables(), &leads)? {
            let [a, b] = pair.map(|element| &leads[element as usize]);
            let lcm = a * &b.divide(&a.gcd(b)).expect("a GCD divides");
            halves
                .extend(pair.map(|element| (lcm.degree(), lcm.clone(), element)).into_iter().filter(|h| h.0 <= degree));
        }
        halves.sort_unstable();
        halves.dedup();
        for (done, (_, lcm, element)) in halves.iter().enumerate() {
            self.context.report("exact check of pairs", done as u64, Some(halves.len() as u64))?;
            let lead = &leads[*element as usize];
            let mut form = self.reduced(lead)?;
            for (variable, exponent) in lcm.divide(lead).expect("an lcm is a multiple").powers() {
                for _ in 0..exponent {
                    for monomial in self.missing_products(&form, variable) {
                        self.value(&monomial)?;
                    }
                    form = Rc::new(self.times(&form, variable)?);
                }
            }
            if form != self.reduced(lcm)? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    fn form_of(&mut self, terms: &[&(Monomial, Rational)]) -> Result<Form> {
        let values = terms.iter().map(|term| self.value(&term.0)).collect::<Result<Vec<_>>>()?;
        let coefficients: Vec<_> = terms.iter().map(|term| term.1.clone()).collect();
        let (denominator, numerators) = Rationals::clear_denominators(&coefficients);
        self.combination(&values.into_iter().zip(&numerators).collect::<Vec<_>>(), &denominator)
    }

    /// The normal form of a monomial that is not standard.
    fn reduced(&mut self, monomial: &Monomial) -> Result<Rc<Form>> {
        let Value::Reduced(form) = self.value(monomial)? else { unreachable!("a leading monomial divides it") };
        Ok(form)
    }

    /// The normal form of `monomial`. A stack holds the monomials that wait for smaller ones.
    fn value(&mut self, monomial: &Monomial) -> Result<Value> {
        let mut waiting = vec![monomial.clone()];
        while let Some(top) = waiting.pop() {
            if self.values.contains_key(&top) {
                continue;
            }
            if !self.leading.contains(&top) {
                self.values.insert(top.clone(), Value::Standard(self.standard.len() as u32));
                self.standard.push(top);
                self.sums.push(Integer::new());
                continue;
            }
            self.context.charge(FORM_WORK)?;
            let (variable, parent) = self.parent(&top);
            let Some(Value::Reduced(form)) = self.values.get(&parent).cloned() else {
                waiting.extend([top, parent]);
                continue;
            };
            let missing = self.missing_products(&form, variable);
            if missing.is_empty() {
                let product = self.times(&form, variable)?;
                self.values.insert(top, Value::Reduced(Rc::new(product)));
            } else {
                waiting.push(top);
                waiting.extend(missing);
            }
        }
        Ok(self.values[monomial].clone())
    }

    /// A proper multiple of a leading monomial, as a variable times another monomial that is not standard.
    /// The last variable is preferred, because most of its products with standard monomials are standard.
    fn parent(&self, monomial: &Monomial) -> (usize, Monomial) {
        let mut divisors =
            monomial.powers().rev().filter_map(|(v, _)| Some((v, monomial.divide(&Monomial::power(v, 1))?)));
        divisors.find(|(_, divisor)| self.leading.contains(divisor)).expect("the leading monomials have their values")
    }

    /// The monomials of `form` times `variable` whose values are not yet known.
    fn missing_products(&self, form: &Form, variable: usize) -> Vec<Monomial> {
        let unseen = form.numerators.iter().filter(|term| !self.products.contains_key(&(term.0, variable)));
        let products = unseen.map(|term| &self.standard[term.0 as usize] * &Monomial::power(variable, 1));
        products.filter(|product| !self.values.contains_key(product)).collect()
    }

    /// The normal form of `form` times `variable`, of which no product is missing.
    fn times(&mut self, form: &Form, variable: usize) -> Result<Form> {
        let mut terms = Vec::with_capacity(form.numerators.len());
        for (number, c) in &form.numerators {
            let look_up = || self.values[&(&self.standard[*number as usize] * &Monomial::power(variable, 1))].clone();
            terms.push((self.products.entry((*number, variable)).or_insert_with(look_up).clone(), c));
        }
        self.combination(&terms, &form.denominator)
    }

    /// The sum of the values times their factors, divided by `denominator`.
    fn combination(&mut self, terms: &[(Value, &Integer)], denominator: &Integer) -> Result<Form> {
        let mut common = Integer::from(1);
        for (value, _) in terms {
            if let Value::Reduced(form) = value
                && !common.is_divisible(&form.denominator)
            {
                common.lcm_mut(&form.denominator);
            }
        }
        let (mut touched, mut work) = (Vec::new(), FORM_WORK);
        let mut add = |number: u32, a: &Integer, b: &Integer| {
            let sum = &mut self.sums[number as usize];
            touched.extend(sum.is_zero().then_some(number));
            *sum += a * b;
            work += PRODUCT_WORK + (a.significant_digits::<u64>() * b.significant_digits::<u64>()) as u64;
        };
        for (value, factor) in terms {
            match value {
                Value::Standard(number) => add(*number, factor, &common),
                Value::Reduced(form) => {
                    let factor = common.div_exact_ref(&form.denominator).complete() * *factor;
                    form.numerators.iter().for_each(|(number, c)| add(*number, &factor, c));
                }
            }
        }
        touched.sort_unstable();
        let sums = touched.into_iter().map(|number| (number, std::mem::take(&mut self.sums[number as usize])));
        let form = Form::in_lowest_terms(sums.filter(|term| !term.1.is_zero()).collect(), common * denominator);
        self.context.proceed()?;
        // Lowest terms cost about as much again.
        self.context.charge(2 * work).map(|()| form)
    }
}

impl Form {
    fn in_lowest_terms(mut numerators: Vec<(u32, Integer)>, denominator: Integer) -> Self {
        let mut content = denominator.clone();
        for (_, c) in &numerators {
            if content != 1 && !c.is_divisible(&content) {
                content.gcd_mut(c);
            }
        }
        if content != 1 {
            numerators.iter_mut().for_each(|(_, c)| c.div_exact_mut(&content));
        }
        Self { numerators, denominator: denominator.div_exact(&content) }
    }
}
