//! A zero-dimensional quotient over a finite field, and smaller quotients of it.

use std::sync::Arc;

use zeroset_impls::{MonomialOrder, Univariate, UnivariateRing};
use zeroset_traits::{Context, DensePoly, FiniteField, Guarantee, Poly, Result, RingExt};

use crate::algebra::groebner::MonomialIdeal;
use crate::algebra::groebner::f4::{Basis, Input, Strategy};
use crate::algebra::groebner::quotient::{Multiplication, Operator, Quotient};
use crate::algebra::groebner::reduced::Reduced;
use crate::data::points::Point;

/// The integer coefficients of a linear form.
pub(super) type Form = Vec<i64>;

/// The form that is one variable.
pub(super) fn coordinate(variable: usize, variables: usize) -> Form {
    (0..variables).map(|k| (k == variable).into()).collect()
}

/// The product of square-free factors.
pub(super) fn square_free_part<F: FiniteField>(field: &F, factors: &[(Univariate<F>, usize)]) -> Univariate<F> {
    factors.iter().fold(Univariate::from_integers(field.clone(), &[1]), |product, (factor, _)| product * factor)
}

/// The polynomials modulo an ideal with finitely many solutions.
#[derive(Clone)]
pub(super) struct Algebra<F: FiniteField> {
    basis: Arc<Basis<F>>,
    quotient: Arc<Quotient>,
    /// For the bases of smaller quotients.
    strategy: Strategy,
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

    pub(super) fn variables(&self) -> usize {
        self.quotient.variables()
    }

    /// The number of solutions with multiplicity.
    pub(super) fn dimension(&self) -> usize {
        self.quotient.dimension()
    }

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

    /// The quotient by `f(t)`, where `operator` multiplies by `t` along `plan`.
    fn modulo(
        &self,
        f: &Univariate<F>,
        plan: &Multiplication,
        operator: &Operator<F>,
        context: &Context,
    ) -> Result<Self> {
        let field = self.field();
        let mut value = vec![field.zero(); self.dimension()];
        for coefficient in f.coefficients().iter().rev() {
            context.proceed()?;
            value = operator.multiply(&value);
            field.add_assign(&mut value[self.dimension() - 1], coefficient);
        }
        if value.iter().all(|entry| field.is_zero(entry)) {
            return Ok(self.clone());
        }
        let ring = self.basis.ring(self.variables());
        let mut generators = Reduced::of(&self.basis, context)?.polynomials(&ring);
        generators.push(ring.polynomial(plan.standard().iter().cloned().zip(value)));
        let input = Input { guarantee: self.guarantee(), ..Input::new(&ring, &generators, &MonomialOrder::Grevlex) };
        Self::new(input.basis(self.strategy, &context.muted())?, self.strategy)
    }

    /// The quotient with the same solutions in which `form` has a square-free minimal polynomial.
    ///
    /// Doing this for every variable gives the radical (Seidenberg), and so does one generic form.
    pub(super) fn flattened(&self, form: &Form, context: &Context) -> Result<Self> {
        let plan = self.plan(form, context)?;
        let operator = self.operator(&plan, form, context)?;
        let factors = operator.characteristic_polynomial()?.square_free_factors();
        self.modulo(&square_free_part(self.field(), &factors), &plan, &operator, context)
    }

    /// The solutions in the field that start with `prefix`, as all solutions here do. Needs no separating form.
    ///
    /// The generalised eigenspace of `x = a` is the quotient by `(x - a)^m`, and at the end its dimension is the
    /// multiplicity.
    pub(super) fn points(&self, prefix: Vec<F::Element>, context: &Context) -> Result<Vec<Point<F::Element>>> {
        if prefix.len() == self.variables() {
            return Ok(vec![Point { coordinates: prefix, multiplicity: self.dimension() }]);
        }
        let (field, form) = (self.field(), coordinate(prefix.len(), self.variables()));
        let plan = self.plan(&form, context)?;
        let operator = self.operator(&plan, &form, context)?;
        let mut points = Vec::new();
        for (factor, multiplicity) in operator.characteristic_polynomial()?.square_free_factors() {
            for root in factor.roots(context.seed()) {
                let linear = Univariate::new(field.clone(), vec![field.neg(&root), field.one()]);
                let power = UnivariateRing::new(linear.ring().clone()).pow(&linear, multiplicity as u64);
                let prefix = prefix.iter().cloned().chain([root]).collect();
                points.append(&mut self.modulo(&power, &plan, &operator, context)?.points(prefix, context)?);
            }
        }
        Ok(points)
    }
}
