//! The ideal that msolve's flags describe, and what they ask of it.

use zeroset::groebner::{F4, GroebnerField, Ideal};
use zeroset::{
    Context, Error, FieldVisitor, Guarantee, MonomialOrder, Polynomial, Rational, Rationals, ResidueField, Result,
    Solver, System,
};

use super::Arguments;
use super::basis::Listing;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Question {
    Solutions,
    Leading,
    Basis,
    NormalForms,
}

/// Each with what it rests on.
pub enum Reply {
    Text(String, Guarantee),
    /// The answer is the solutions of this system.
    Solve(System, Guarantee),
}

pub struct IdealInField<'a> {
    pub system: &'a System,
    pub context: &'a Context,
    pub arguments: &'a Arguments,
    pub question: Question,
}

impl FieldVisitor for IdealInField<'_> {
    type Output = Reply;

    fn rationals(self) -> Result<Reply> {
        self.over(Rationals, &Rational::clone)
    }

    fn residues<F: ResidueField>(self, field: F) -> Result<Reply> {
        self.over(field.clone(), &|element| field.representative(element).into())
    }
}

impl IdealInField<'_> {
    fn over<F: GroebnerField>(self, field: F, rational: &dyn Fn(&F::Element) -> Rational) -> Result<Reply> {
        let Self { system, context, arguments: &Arguments { saturate, colon, normal_form, elimination, .. }, question } =
            self;
        if question == Question::Solutions && !saturate && !colon {
            return Ok(Reply::Solve(system.clone(), Guarantee::Proved));
        }
        let (ring, mut method) = (system.ring().over(field.clone()), F4::default());
        let mut generators = system.equations_in(&ring)?;
        let too_few = || Error::invalid("the file has too few polynomials for -n, -S or -C");
        let reduced = generators.split_off(generators.len().checked_sub(normal_form).ok_or_else(too_few)?);
        let last = (saturate || colon).then(|| generators.pop().ok_or_else(too_few)).transpose()?;
        let mut ideal = Ideal::new(ring.clone(), generators)?;
        for g in system.inequations_in(&ring)?.iter().chain(last.iter().filter(|_| saturate)) {
            ideal = ideal.saturate(g, &method, context)?;
        }
        if let Some(g) = last.filter(|_| colon) {
            ideal = ideal.colon(&g, &method, context)?;
        }
        // Over the rationals msolve gives the elimination ideal, and modulo a prime the whole basis.
        if elimination > 0 && system.characteristic().is_zero() && question != Question::NormalForms {
            ideal = ideal.eliminate(elimination, &method, context)?;
        } else if elimination > 0 {
            method = method.with_order(MonomialOrder::Blocks(vec![elimination]));
        }

        let plain = ideal.ring().over(Rationals);
        let lifted = |all: &[Polynomial<F>]| all.iter().map(|f| f.map(&plain, rational)).collect::<Vec<_>>();
        let listing = Listing { ring: &plain, characteristic: system.characteristic(), order: method.order() };
        let truncation =
            Some(self.arguments.truncation).filter(|&count| count > 0 && system.characteristic().is_zero());
        let listed = |length: usize| length.min(truncation.unwrap_or(length));
        Ok(match question {
            Question::Solutions => {
                let system = System::new(plain.clone(), lifted(ideal.generators()))?;
                Reply::Solve(system.with_characteristic(listing.characteristic.clone())?, ideal.guarantee())
            }
            Question::Leading => {
                let leading = method.leading_ideal(&ideal, context)?;
                Reply::Text(
                    listing.leading(&leading.monomials()[..listed(leading.monomials().len())]),
                    leading.guarantee(),
                )
            }
            Question::Basis => {
                let basis = method.solve(&ideal, context)?;
                let polynomials = &basis.polynomials()[..listed(basis.polynomials().len())];
                Reply::Text(listing.basis(&lifted(polynomials)), basis.leading_ideal().guarantee())
            }
            Question::NormalForms => {
                let basis = method.solve(&ideal, context)?;
                let forms = reduced.iter().map(|f| basis.normal_form(f, context)).collect::<Result<Vec<_>>>()?;
                Reply::Text(listing.polynomials(&lifted(&forms)), basis.leading_ideal().guarantee())
            }
        })
    }
}
