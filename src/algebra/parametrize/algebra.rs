//! The quotient by an ideal with finitely many solutions over a finite field, and smaller quotients of it.
//!
//! Such an algebra is a product of local ones, one at each solution, whose dimensions are the multiplicities. If the
//! minimal polynomial of a form `t` is a product of coprime `f` and `g`, the quotients by `f(t)` and by `g(t)` share out
//! the solutions and keep their multiplicities (the Chinese remainder theorem). That is how this module finds
//! multiplicities and points where no form generates the algebra.

use std::sync::Arc;

use zeroset_impls::{Modulus, Monomial, MonomialOrder, Polynomial, Univariate, UnivariateRing};
use zeroset_traits::{Context, FiniteField, Guarantee, Poly, Result, RingExt};

use super::finite::{Factors, merged, square_free_part};
use crate::algebra::groebner::MonomialIdeal;
use crate::algebra::groebner::f4::{Basis, Input, Strategy};
use crate::algebra::groebner::quotient::{Multiplication, Operator, Quotient};
use crate::algebra::groebner::reduced::Reduced;
use crate::data::points::Point;

/// Up to this dimension a cubic characteristic polynomial costs less than one more Gröbner basis.
pub(super) const CUBIC_DIMENSION: usize = 96;

/// The integer coefficients of a linear form.
pub(super) type Form = Vec<i64>;

/// The form that is one variable.
pub(super) fn coordinate(variable: usize, variables: usize) -> Form {
    (0..variables).map(|k| (k == variable).into()).collect()
}

/// The polynomials modulo an ideal with finitely many solutions, or with none.
#[derive(Clone)]
pub(super) struct Algebra<F: FiniteField> {
    basis: Arc<Basis<F>>,
    quotient: Arc<Quotient>,
    /// For the bases of smaller quotients.
    strategy: Strategy,
}

/// A linear form `t` in an algebra.
struct Element<F: FiniteField> {
    plan: Multiplication,
    operator: Operator<F>,
}

impl<F: FiniteField> Algebra<F> {
    pub(super) fn new(basis: Basis<F>, strategy: Strategy) -> Result<Self> {
        let quotient = Quotient::new(&MonomialIdeal::leading(&basis.skeleton))?;
        Ok(Self { basis: Arc::new(basis), quotient: Arc::new(quotient), strategy })
    }

    /// The algebra of another basis with the same leading monomials.
    pub(super) fn with_basis<G: FiniteField>(&self, basis: Basis<G>) -> Algebra<G> {
        Algebra { basis: Arc::new(basis), quotient: self.quotient.clone(), strategy: self.strategy }
    }

    pub(super) fn field(&self) -> &F {
        &self.basis.field
    }

    pub(super) fn guarantee(&self) -> Guarantee {
        self.basis.guarantee
    }

    pub(super) fn replay_work(&self) -> u64 {
        self.basis.replay_work
    }

    pub(super) fn quotient(&self) -> &Quotient {
        &self.quotient
    }

    pub(super) fn variables(&self) -> usize {
        self.quotient.variables()
    }

    /// The number of solutions with multiplicity.
    pub(super) fn dimension(&self) -> usize {
        self.quotient.dimension()
    }

    /// What the multiplication by `form` needs of the monomials alone.
    pub(super) fn plan(&self, form: &Form, context: &Context) -> Result<Multiplication> {
        let used: Vec<_> = (0..form.len()).filter(|&variable| form[variable] != 0).collect();
        Multiplication::new(&self.basis, &self.quotient, &used, context)
    }

    /// The multiplication by `form`, along its [`Self::plan`].
    pub(super) fn operator(&self, plan: &Multiplication, form: &Form, context: &Context) -> Result<Operator<F>> {
        let weights: Vec<_> =
            form.iter().filter(|&&weight| weight != 0).map(|&weight| self.field().integer(weight)).collect();
        plan.operator(&self.basis, &weights, context)
    }

    fn element(&self, form: &Form, context: &Context) -> Result<Element<F>> {
        let plan = self.plan(form, context)?;
        Ok(Element { operator: self.operator(&plan, form, context)?, plan })
    }

    /// The quotient by the element with these coordinates on the `standard` monomials.
    fn modulo(&self, standard: &[Monomial], value: Vec<F::Element>, context: &Context) -> Result<Self> {
        if value.iter().all(|entry| self.field().is_zero(entry)) {
            return Ok(self.clone());
        }
        let ring = self.basis.ring(self.variables());
        let mut generators = Reduced::of(&self.basis, context)?.polynomials(&ring);
        generators.push(ring.polynomial(standard.iter().cloned().zip(value)));
        let input = Input { guarantee: self.guarantee(), ..Input::new(&ring, &generators, &MonomialOrder::Grevlex) };
        Self::new(input.basis(self.strategy, &context.muted())?, self.strategy)
    }

    /// The quotient by `f(t)^exponent`.
    fn modulo_power(&self, t: &Element<F>, f: &Univariate<F>, exponent: usize, context: &Context) -> Result<Self> {
        let power = UnivariateRing::new(self.field().clone()).pow(f, exponent as u64);
        self.modulo(t.plan.standard(), t.operator.apply(&power, &t.operator.one(), context)?, context)
    }

    /// The quotient by `equations` of any degree. The first often leaves so little that the others cost nothing.
    pub(super) fn modulo_all(mut self, equations: &[Polynomial<F>], context: &Context) -> Result<Self> {
        // The last variables have the sparsest matrices, and their equations tend to come last.
        for f in equations.iter().rev() {
            if self.dimension() == 0 {
                break;
            }
            let (standard, value) = self.normal_form(f, context)?;
            self = self.modulo(&standard, value, context)?;
        }
        Ok(self)
    }

    /// The standard monomials, and the coordinates on them of a polynomial that is not constant.
    ///
    /// A power `x^e` beyond the dimension is first reduced modulo the minimal polynomial of `x`, by repeated squaring.
    fn normal_form(&self, f: &Polynomial<F>, context: &Context) -> Result<(Vec<Monomial>, Vec<F::Element>)> {
        let (field, mut variables) = (self.field(), Vec::new());
        for (variable, degree) in f.degrees().powers() {
            let x = self.element(&coordinate(variable, self.variables()), context)?;
            let is_high = degree as usize > self.dimension();
            let modulus = if is_high { Some(Modulus::new(&x.operator.minimal_polynomial(context)?)?) } else { None };
            variables.push((variable, x, modulus));
        }
        let (first, t) = (&variables[0].1, Univariate::monomial(field.clone(), field.one(), 1));
        let mut sum = vec![field.zero(); self.dimension()];
        for (monomial, coefficient) in f.terms() {
            let mut value = first.operator.one();
            for (variable, x, modulus) in variables.iter().filter(|known| monomial.exponent(known.0) > 0) {
                let exponent = monomial.exponent(*variable);
                let power = match modulus {
                    Some(modulus) => modulus.pow(&t, u64::from(exponent)),
                    None => Univariate::monomial(field.clone(), field.one(), exponent as usize),
                };
                value = x.operator.apply(&power, &value, context)?;
            }
            field.add_scaled(&mut sum, coefficient, &value);
        }
        Ok((first.plan.standard().to_vec(), sum))
    }

    /// The quotient with the same solutions in which `form` has a square-free minimal polynomial.
    ///
    /// Doing this for every variable gives the radical (Seidenberg), and so does one generic form.
    pub(super) fn square_free_in(&self, form: &Form, context: &Context) -> Result<Self> {
        let t = self.element(form, context)?;
        let factors = t.operator.minimal_polynomial(context)?.square_free_factors();
        if factors.iter().all(|factor| factor.1 == 1) {
            return Ok(self.clone());
        }
        self.modulo_power(&t, &square_free_part(self.field(), &factors), 1, context)
    }

    /// The square-free factors of the characteristic polynomial of `form`. If the form separates the solutions, their
    /// exponents are the multiplicities.
    pub(super) fn characteristic_factors(&self, form: &Form, context: &Context) -> Result<Factors<F>> {
        let t = self.element(form, context)?;
        if self.dimension() <= CUBIC_DIMENSION {
            return Ok(t.operator.characteristic_polynomial()?.square_free_factors());
        }
        let minimal = match t.operator.minimal_and_characteristic(context)? {
            (_, Some(characteristic)) => return Ok(characteristic.square_free_factors()),
            (minimal, None) => minimal,
        };
        let mut parts = minimal.square_free_factors();
        if parts.len() == 1 {
            parts = minimal.factors(context)?;
        }
        let degree = |f: &Univariate<F>| f.degree().unwrap_or(0);
        if let [(irreducible, _)] = &parts[..] {
            // Conjugate solutions have the same multiplicity.
            return Ok(vec![(irreducible.clone(), self.dimension() / degree(irreducible))]);
        }
        // The dimension by which the local algebras at the remaining parts exceed the degrees of those parts. The
        // parts of the highest exponents come first, as they are the likeliest to use it up.
        let (mut excess, mut factors) = (self.dimension() - degree(&minimal), Vec::new());
        for (part, exponent) in parts.into_iter().rev() {
            if excess == 0 {
                factors.push((part, exponent));
                continue;
            }
            let local = self.modulo_power(&t, &part, exponent, context)?;
            excess = excess.saturating_sub(local.dimension().saturating_sub(degree(&part) * exponent));
            factors.append(&mut local.characteristic_factors(form, context)?);
        }
        Ok(merged(factors))
    }

    /// The solutions in the field that start with `prefix`, as all solutions here do. Needs no separating form.
    pub(super) fn points(&self, prefix: Vec<F::Element>, context: &Context) -> Result<Vec<Point<F::Element>>> {
        if prefix.len() == self.variables() {
            return Ok(vec![Point { coordinates: prefix, multiplicity: self.dimension() }]);
        }
        let (field, x) = (self.field(), self.element(&coordinate(prefix.len(), self.variables()), context)?);
        let mut points = Vec::new();
        for (factor, exponent) in x.operator.minimal_polynomial(context)?.square_free_factors() {
            for root in factor.roots(context.seed()) {
                let linear = Univariate::new(field.clone(), vec![field.neg(&root), field.one()]);
                let prefix = prefix.iter().cloned().chain([root]).collect();
                points.append(&mut self.modulo_power(&x, &linear, exponent, context)?.points(prefix, context)?);
            }
        }
        Ok(points)
    }
}
