//! The solver, and the fields that it runs over.

use zeroset_impls::{BigPrimeField, GaloisField, Limbs, MonomialOrder, MontgomeryField, PrimeField, WordField};
use zeroset_traits::{Context, Field, Result, Solver};

use super::change_order::{Conversion, Target, change_order};
use super::f4::{Basis, Input, Strategy};
use super::reduced::Reduced;
use super::{GroebnerBasis, Ideal, LeadingIdeal, MonomialIdeal};

/// Faugère's F4 algorithm: the [`Solver`] that gives an [`Ideal`] its reduced [`GroebnerBasis`].
///
/// By default it reduces random combinations of rows in positive characteristic, and works modulo primes over the
/// rationals. Small results are proved all the same.
///
/// ```
/// use zeroset::groebner::{F4, Ideal};
/// use zeroset::{Context, Rationals, Solver};
///
/// let (method, context) = (F4::default(), Context::default());
/// let ideal = Ideal::of_system(&"x*y = 1, x = y".parse()?, Rationals, &method, &context)?;
/// assert_eq!(format!("{:?}", method.solve(&ideal, &context)?.polynomials()), "[x-y, y^2-1]");
/// # Ok::<(), zeroset::Error>(())
/// ```
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct F4 {
    order: MonomialOrder,
    certification: bool,
    /// Only the elements without so many first variables are wanted. Those are a block of the order.
    eliminated: usize,
}

impl F4 {
    /// The solver for another order than grevlex.
    pub fn with_order(self, order: MonomialOrder) -> Self {
        Self { order, ..self }
    }

    /// Whether to prove the result, however long that takes. In positive characteristic every row is then reduced, and
    /// over the rationals the lifted basis is checked in exact arithmetic.
    pub fn with_certification(self, certification: bool) -> Self {
        Self { certification, ..self }
    }

    /// The monomial order.
    pub fn order(&self) -> &MonomialOrder {
        &self.order
    }

    /// The solver for the polynomials without the first `count` variables. A field's own hook may give the others too.
    pub(super) fn eliminating(&self, count: usize) -> Self {
        Self { order: MonomialOrder::Blocks(vec![count]), certification: self.certification, eliminated: count }
    }

    pub(super) fn target(&self) -> Target<'_> {
        Target { order: &self.order, eliminated: self.eliminated }
    }

    /// Whether results are proved.
    pub(crate) fn certifies(&self) -> bool {
        self.certification
    }

    /// The leading monomials of the basis, which cost less than the basis.
    pub fn leading_ideal<F: GroebnerField>(&self, ideal: &Ideal<F>, context: &Context) -> Result<LeadingIdeal> {
        self.order.check(ideal.ring().variables().len())?;
        self.known_leading_ideal(ideal).map_or_else(|| F::leading_ideal(self, ideal, context), Ok)
    }

    /// The leading ideal, if the generators are known to be the basis that is asked for.
    fn known_leading_ideal<F: Field>(&self, ideal: &Ideal<F>) -> Option<LeadingIdeal> {
        let graded =
            (ideal.is_basis() && self.order == MonomialOrder::Grevlex).then(|| MonomialIdeal::of_basis(ideal))?;
        Some(LeadingIdeal::new(&self.order, graded.generators().to_vec(), graded, ideal.guarantee()))
    }

    pub(crate) fn strategy<F: Field>(&self, field: &F) -> Strategy {
        if self.certification || field.characteristic().is_zero() { Strategy::Exact } else { Strategy::Probabilistic }
    }

    fn is_graded(&self) -> bool {
        matches!(self.order, MonomialOrder::Grevlex | MonomialOrder::Deglex)
    }

    /// The input of the run from which every result starts: it is in an order by degree.
    pub(crate) fn input<'a, F: Field>(&'a self, ideal: &'a Ideal<F>) -> Input<'a, F> {
        let order = if self.is_graded() { &self.order } else { &MonomialOrder::Grevlex };
        let is_basis = ideal.is_basis() && *order == MonomialOrder::Grevlex;
        Input { is_basis, guarantee: ideal.guarantee(), ..Input::new(ideal.ring(), ideal.generators(), order) }
    }

    /// A basis of [`Self::input`].
    pub(crate) fn graded_basis<F: Field>(&self, ideal: &Ideal<F>, context: &Context) -> Result<Basis<F>> {
        self.input(ideal).basis(self.strategy(ideal.ring().base()), context)
    }

    /// The reduced basis in the solver's order, from a `graded` one.
    pub(super) fn finish<F: Field>(&self, graded: &Basis<F>, context: &Context) -> Result<Reduced<F::Element>> {
        Ok(self.convert(graded, &|| Reduced::of(graded, context), self.strategy(&graded.field), context)?.0)
    }

    /// The same, and how it was found. `reduce` gives the reduced form of `graded`.
    pub(super) fn convert<F: Field>(
        &self,
        graded: &Basis<F>,
        reduce: &dyn Fn() -> Result<Reduced<F::Element>>,
        strategy: Strategy,
        context: &Context,
    ) -> Result<(Reduced<F::Element>, Conversion)> {
        if self.is_graded() {
            return Ok((reduce()?, Conversion::None));
        }
        change_order(graded, reduce, self.target(), strategy, context)
    }

    pub(super) fn direct_basis<F: Field>(&self, ideal: &Ideal<F>, context: &Context) -> Result<GroebnerBasis<F>> {
        let graded = self.graded_basis(ideal, context)?;
        let reduced = self.finish(&graded, context)?;
        let polynomials = reduced.polynomials(ideal.ring());
        let leading =
            LeadingIdeal::new(&self.order, reduced.leads, MonomialIdeal::leading(&graded.skeleton), reduced.guarantee);
        Ok(GroebnerBasis::new(ideal.ring(), polynomials, leading))
    }

    pub(super) fn direct_leading_ideal<F: Field>(&self, ideal: &Ideal<F>, context: &Context) -> Result<LeadingIdeal> {
        if !self.is_graded() {
            let basis = self.graded_basis(ideal, context)?;
            let (reduced, graded) = (self.finish(&basis, context)?, MonomialIdeal::leading(&basis.skeleton));
            return Ok(LeadingIdeal::new(&self.order, reduced.leads, graded, reduced.guarantee));
        }
        let leading = |basis: Basis<F>| {
            let graded = MonomialIdeal::leading(&basis.skeleton);
            LeadingIdeal::new(&self.order, graded.generators().to_vec(), graded, basis.guarantee)
        };
        let dimension = ideal.ring().variables().len().checked_sub(ideal.generators().len());
        let from_top = self.input(ideal).basis_of_top_forms(self.strategy(ideal.ring().base()), context)?.map(leading);
        match from_top.filter(|leading| leading.dimension() == dimension) {
            Some(leading) => Ok(leading),
            None => self.graded_basis(ideal, context).map(leading),
        }
    }
}

impl<F: GroebnerField> Solver<Ideal<F>> for F4 {
    type Answer = GroebnerBasis<F>;

    fn name(&self) -> &str {
        "f4"
    }

    fn solve(&self, ideal: &Ideal<F>, context: &Context) -> Result<GroebnerBasis<F>> {
        self.order.check(ideal.ring().variables().len())?;
        match self.known_leading_ideal(ideal) {
            Some(leading) => Ok(GroebnerBasis::new(ideal.ring(), ideal.generators().to_vec(), leading)),
            None => F::groebner_basis(self, ideal, context),
        }
    }
}

/// An exact field, over which Gröbner bases make sense. An empty `impl` opts a field in.
///
/// The defaults run F4 in the field itself. The rationals, number fields and rational functions override them to run it
/// modulo primes.
///
/// ```
/// use zeroset::groebner::{F4, GroebnerField, Ideal};
/// use zeroset::{Context, Result};
///
/// fn dimension<F: GroebnerField>(ideal: &Ideal<F>) -> Result<Option<usize>> {
///     Ok(F4::default().leading_ideal(ideal, &Context::default())?.dimension())
/// }
/// ```
pub trait GroebnerField: Field {
    /// Hook: the reduced basis that `method` asks for.
    fn groebner_basis(method: &F4, ideal: &Ideal<Self>, context: &Context) -> Result<GroebnerBasis<Self>> {
        method.direct_basis(ideal, context)
    }

    /// Hook: its leading monomials.
    fn leading_ideal(method: &F4, ideal: &Ideal<Self>, context: &Context) -> Result<LeadingIdeal> {
        method.direct_leading_ideal(ideal, context)
    }
}

impl GroebnerField for PrimeField {}
impl GroebnerField for WordField {}
impl<N: Limbs> GroebnerField for MontgomeryField<N> {}
impl GroebnerField for BigPrimeField {}
impl GroebnerField for GaloisField {}
