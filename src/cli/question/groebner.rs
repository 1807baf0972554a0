//! `groebner`.

use clap::Args;
use zeroset::groebner::{F4, GroebnerField, Ideal, LeadingIdeal};
use zeroset::{
    Context, Error, FieldVisitor, Monomial, MonomialOrder, Polynomial, PolynomialRing, Rationals, Reader, ResidueField,
    Result, Solver, System,
};

#[derive(Args, Clone)]
pub struct Groebner {
    /// grevlex, lex, deglex, weights:2,3,1 or blocks:2,1
    #[arg(long, default_value = "grevlex")]
    pub order: MonomialOrder,
    /// Eliminate the first K variables; the order is then on the others
    #[arg(long, value_name = "K", default_value_t = 0, hide_default_value = true)]
    pub eliminate: usize,
    /// Saturate the other polynomials by the last
    #[arg(long)]
    pub saturate: bool,
    /// Give only the leading monomials, which is faster
    #[arg(long)]
    pub leading: bool,
    /// Also give the Hilbert series
    #[arg(long)]
    pub hilbert: bool,
    /// Prove the result, however long that takes
    #[arg(long)]
    pub certify: bool,
}

/// The answer of [`Groebner`]. It is lent, so that a large basis is never held as text.
pub struct Basis<'a> {
    pub leading: &'a LeadingIdeal,
    pub polynomials: Vec<&'a dyn std::fmt::Display>,
}

impl Groebner {
    pub fn reader(&self, reader: Reader) -> Reader {
        reader.with_zeros(self.saturate)
    }

    /// Computes the basis of a `system` that the [`reader`](Self::reader) has read, and hands it to `take`.
    pub fn answer(&self, system: &System, context: &Context, take: &mut dyn FnMut(Basis)) -> Result<()> {
        let saturated = self.saturate.then(|| with_last_as_inequation(system)).transpose()?;
        let system = saturated.as_ref().unwrap_or(system);
        system.variables().len().checked_sub(self.eliminate).into_iter().try_for_each(|left| self.order.check(left))?;
        let method = F4::default().with_order(self.order.clone()).with_certification(self.certify);
        Run { flags: self, method, system, context, take }.visit(system.characteristic())
    }
}

fn with_last_as_inequation(system: &System) -> Result<System> {
    let missing = || Error::invalid("--saturate needs a last polynomial that is not zero");
    let (last, others) = system.equations().split_last().filter(|(last, _)| !last.is_zero()).ok_or_else(missing)?;
    let inequations = system.inequations().iter().chain([last]).cloned().collect();
    let others = System::new(system.ring().clone(), others.to_vec())?;
    others.with_inequations(inequations)?.with_characteristic(system.characteristic().clone())
}

struct Run<'a> {
    flags: &'a Groebner,
    method: F4,
    system: &'a System,
    context: &'a Context,
    take: &'a mut dyn FnMut(Basis),
}

impl FieldVisitor for Run<'_> {
    type Output = ();

    fn rationals(self) -> Result<()> {
        if !self.flags.leading {
            return self.over(Rationals);
        }
        let leading = self.method.leading_ideal_of(self.system, self.flags.eliminate, self.context)?;
        self.give_leading(&leading);
        Ok(())
    }

    fn residues<F: ResidueField>(self, field: F) -> Result<()> {
        self.over(field)
    }
}

impl Run<'_> {
    fn over<F: GroebnerField>(self, field: F) -> Result<()> {
        let mut ideal = Ideal::of_system(self.system, field, &self.method, self.context)?;
        if self.flags.eliminate > 0 {
            ideal = ideal.eliminate(self.flags.eliminate, &self.method, self.context)?;
        }
        if self.flags.leading {
            let leading = self.method.leading_ideal(&ideal, self.context)?;
            self.give_leading(&leading);
        } else {
            let basis = self.method.solve(&ideal, self.context)?;
            self.give(basis.leading_ideal(), basis.polynomials());
        }
        Ok(())
    }

    fn give_leading(self, leading: &LeadingIdeal) {
        let ring = PolynomialRing::new(Rationals, &self.system.variables()[self.flags.eliminate..]);
        let term = |monomial: &Monomial| ring.polynomial([(monomial.clone(), 1.into())]);
        self.give(leading, &leading.monomials().iter().map(term).collect::<Vec<_>>());
    }

    fn give<F: GroebnerField>(self, leading: &LeadingIdeal, polynomials: &[Polynomial<F>]) {
        let shown: Vec<_> = polynomials.iter().map(|polynomial| polynomial.display(leading.order())).collect();
        (self.take)(Basis { leading, polynomials: shown.iter().map(|polynomial| polynomial as _).collect() });
    }
}
