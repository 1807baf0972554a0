//! Equations that are powers, such as `(x + y - 2)^24`.
//!
//! Taking the root of an equation keeps the solutions. With as many equations as variables, and finitely many solutions,
//! it divides every multiplicity by the exponent, because intersection numbers are additive in each equation (Fulton,
//! *Intersection Theory*, chapter 7). With more equations that fails, and they are left as they are.

use zeroset_impls::{Integer, Polynomial, Rational, Rationals};
use zeroset_traits::{Ring, RingExt};

use crate::problem::system::System;

/// The system of the roots of the equations, and the product of their exponents; `None` if no root can be taken.
pub(super) fn without_powers(system: &System) -> Option<(System, Integer)> {
    if system.equations().len() != system.variables().len() {
        return None;
    }
    let roots: Vec<_> = system.equations().iter().map(|f| root(f, system.characteristic())).collect();
    let product: Integer = roots.iter().flatten().map(|root| Integer::from(root.1)).product();
    (product > 1).then(|| {
        let equations =
            roots.into_iter().zip(system.equations()).map(|(root, f)| root.map_or_else(|| f.clone(), |r| r.0));
        let (ring, p) = (system.ring().clone(), system.characteristic().clone());
        (System::from_checked_parts(ring, p, equations.collect(), system.inequations().to_vec()), product)
    })
}

/// `g` and the greatest `e > 1` for which `f` is `g^e` times a constant that is a unit in this characteristic.
fn root(f: &Polynomial<Rationals>, characteristic: &Integer) -> Option<(Polynomial<Rationals>, u32)> {
    let (first, last) = (f.terms().first()?, f.terms().last()?);
    let common = |exponents: &mut dyn Iterator<Item = u32>| exponents.fold(Integer::new(), Integer::gcd_u);
    // Cheap tests spare nearly all other polynomials the GCDs: the outer terms of a power, and its values, are powers.
    let is_power = |value: Rational| {
        let ratio = value / &first.1;
        ratio.numer().is_perfect_power() && ratio.denom().is_perfect_power()
    };
    let point = || (0..f.ring().variables().len()).map(|variable| Rational::from(2 + variable % 5)).collect::<Vec<_>>();
    let outer = common(&mut first.0.powers().chain(last.0.powers()).map(|power| power.1));
    if outer <= 1 || !is_power(last.1.clone()) || f.terms().len() > 1 && !is_power(f.evaluate(&point())) {
        return None;
    }
    let factors = f.square_free_factors();
    let exponent = common(&mut factors.iter().map(|factor| factor.1)).to_u32().filter(|&exponent| exponent > 1)?;
    let ring = f.ring();
    let root = factors.iter().fold(ring.one(), |root, (factor, m)| root * ring.pow(factor, u64::from(m / exponent)));
    let constant = &first.1 / Rationals.pow(&root.terms()[0].1, u64::from(exponent));
    let denominators = root.terms().iter().map(|term| term.1.denom());
    let is_defined = !denominators.chain([constant.numer(), constant.denom()]).any(|c| c.is_divisible(characteristic));
    is_defined.then_some((root, exponent))
}
