//! Polynomials as msolve lists them.

use std::fmt::Write;

use zeroset::{Integer, Monomial, MonomialOrder, Polynomial, PolynomialRing, Rational, Rationals};

/// Modulo a prime, coefficients are residues.
pub struct Listing<'a> {
    pub ring: &'a PolynomialRing<Rationals>,
    pub characteristic: &'a Integer,
    pub order: &'a MonomialOrder,
}

impl Listing<'_> {
    pub fn leading(&self, monomials: &[Monomial]) -> String {
        let text = |monomial: &Monomial| {
            if self.characteristic.is_zero() || monomial.is_one() {
                return self.ring.polynomial([(monomial.clone(), 1.into())]).to_string();
            }
            let mut text = String::new();
            self.write_powers(&mut text, monomial);
            text.split_off(1)
        };
        self.head("Leading ideal", monomials.len()) + &self.list(monomials.iter().map(text).collect())
    }

    /// Over the rationals, each of the monic `polynomials` is cleared of its denominators.
    pub fn basis(&self, polynomials: &[Polynomial<Rationals>]) -> String {
        let cleared = |f: &Polynomial<Rationals>| {
            let coefficients: Vec<_> = f.terms().iter().map(|term| term.1.clone()).collect();
            let integers = Rationals::clear_denominators(&coefficients).1.into_iter().map(Rational::from);
            self.text(&self.ring.polynomial(f.terms().iter().map(|term| term.0.clone()).zip(integers)))
        };
        let text = |f| if self.characteristic.is_zero() { cleared(f) } else { self.text(f) };
        self.head("Reduced Groebner basis", polynomials.len()) + &self.list(polynomials.iter().map(text).collect())
    }

    pub fn polynomials(&self, polynomials: &[Polynomial<Rationals>]) -> String {
        self.list(polynomials.iter().map(|f| self.text(f)).collect())
    }

    fn head(&self, title: &str, length: usize) -> String {
        let blocks = match self.order {
            MonomialOrder::Blocks(sizes) if sizes[0] == 1 => "eliminating first variable, blocks: ".to_owned(),
            MonomialOrder::Blocks(sizes) => format!("eliminating first {} variables, blocks: ", sizes[0]),
            _ => String::new(),
        };
        let noun = if length == 1 { "element" } else { "elements sorted by increasing leading monomials" };
        format!(
            "#{title} data\n#---\n#field characteristic: {}\n#variable order:       {}\n\
             #monomial order:       {blocks}graded reverse lexicographical\n#length of basis:      {length} {noun}\n#---\n",
            self.characteristic,
            self.ring.variables().join(", "),
        )
    }

    fn list(&self, items: Vec<String>) -> String {
        let separator = if self.characteristic.is_zero() { ", \n" } else { ",\n" };
        if items.is_empty() { "[0]".to_owned() } else { format!("[{}]", items.join(separator)) }
    }

    /// Modulo a prime, every coefficient and every exponent is written out.
    fn text(&self, f: &Polynomial<Rationals>) -> String {
        if self.characteristic.is_zero() || f.is_zero() {
            return f.display(self.order).to_string();
        }
        let (mut terms, mut text): (Vec<_>, _) = (f.terms().iter().collect(), String::new());
        terms.sort_unstable_by(|a, b| self.order.compare(&b.0, &a.0));
        for (monomial, coefficient) in terms {
            write!(text, "+{coefficient}").expect("a string takes all text");
            self.write_powers(&mut text, monomial);
        }
        text.split_off(1)
    }

    /// Each power with a `*` before it.
    fn write_powers(&self, text: &mut String, monomial: &Monomial) {
        for (variable, exponent) in monomial.powers() {
            write!(text, "*{}^{exponent}", self.ring.variables()[variable]).expect("a string takes all text");
        }
    }
}
