//! Evaluation at the powers of a point, and the interpolation on known monomials that undoes it.

use zeroset_traits::{Ring, RingExt, generic};

use super::{Exponents, Terms};
use crate::Univariate;

fn powers<F: Ring>(field: &F, base: &F::Element, top: Option<u32>) -> Vec<F::Element> {
    let powers = std::iter::successors(Some(field.one()), |power| Some(field.mul(power, base)));
    powers.take(top.unwrap_or(0) as usize + 1).collect()
}

/// The values at `point` of monomials without their main variable.
pub(crate) fn monomial_values<F: Ring>(field: &F, monomials: &[&Exponents], point: &[F::Element]) -> Vec<F::Element> {
    let mut values = vec![field.one(); monomials.len()];
    for (coordinate, variable) in point.iter().zip(1..) {
        let powers = powers(field, coordinate, greatest_exponent(monomials, variable));
        for (value, exponents) in values.iter_mut().zip(monomials) {
            *value = field.mul(value, &powers[exponents[variable] as usize]);
        }
    }
    values
}

fn greatest_exponent(monomials: &[&Exponents], variable: usize) -> Option<u32> {
    monomials.iter().map(|exponents| exponents[variable]).max()
}

/// Terms that become zero stay, so that the result is never empty.
pub(crate) fn substitute_last<F: Ring>(field: &F, terms: &Terms<F>, value: &F::Element) -> Terms<F> {
    let last = terms[0].0.len() - 1;
    let powers = powers(field, value, terms.iter().map(|term| term.0[last]).max());
    let merged = terms.chunk_by(|a, b| a.0[..last] == b.0[..last]).map(|group| {
        let mut sum = field.zero();
        group.iter().for_each(|(exponents, c)| field.add_product(&mut sum, c, &powers[exponents[last] as usize]));
        (group[0].0[..last].to_vec(), sum)
    });
    merged.collect()
}

/// The univariate images at the powers of one point, for one product a term.
pub(crate) struct Progression<'a, F: Ring> {
    field: &'a F,
    length: usize,
    /// For each term: its exponent in the image, its last value, and the ratio to the next.
    terms: Vec<(usize, F::Element, F::Element)>,
}

impl<'a, F: Ring> Progression<'a, F> {
    /// Images in the main variable; `point` has a coordinate for each other one.
    pub(crate) fn new(field: &'a F, terms: &Terms<F>, point: &[F::Element]) -> Self {
        Self::indexed(field, terms, point, &|exponents| exponents[0] as usize)
    }

    /// Images whose exponents are given by `index`, which keeps the variables that `point` does not reach.
    pub(crate) fn indexed(
        field: &'a F,
        terms: &Terms<F>,
        point: &[F::Element],
        index: &dyn Fn(&Exponents) -> usize,
    ) -> Self {
        let ratios = monomial_values(field, &Vec::from_iter(terms.iter().map(|term| &term.0)), point);
        let terms: Vec<_> = terms.iter().zip(ratios).map(|((e, c), ratio)| (index(e), c.clone(), ratio)).collect();
        Self { field, length: terms.iter().map(|term| term.0 + 1).max().unwrap_or(0), terms }
    }

    pub(crate) fn advance(&mut self) -> Univariate<F> {
        let mut image = vec![self.field.zero(); self.length];
        for (exponent, value, ratio) in &mut self.terms {
            *value = self.field.mul(value, ratio);
            self.field.add_assign(&mut image[*exponent], value);
        }
        Univariate::new(self.field.clone(), image)
    }
}

/// The `c` with `Σ c[i] · nodes[i]^(j+1) = sums[j]`. `None` if nodes coincide or the first spare sum disagrees.
pub(crate) fn solve_power_sums<F: Ring>(
    field: &F,
    nodes: &[F::Element],
    sums: &[F::Element],
) -> Option<Vec<F::Element>> {
    let master = nodes.iter().fold(vec![field.one()], |product, node| times_linear(field, &product, node));
    if sums.len() > nodes.len() && !field.is_zero(&field.dot(&master, sums)) {
        return None;
    }
    let mut quotient = master[1..].to_vec();
    let solve = |node: &F::Element| {
        for k in (1..nodes.len()).rev() {
            quotient[k - 1] = field.add(&master[k], &field.mul(node, &quotient[k]));
        }
        field.div(&field.dot(&quotient, sums), &field.mul(node, &generic::horner(field, &quotient, node))).ok()
    };
    nodes.iter().map(solve).collect()
}

pub(crate) fn times_linear<F: Ring>(field: &F, polynomial: &[F::Element], root: &F::Element) -> Vec<F::Element> {
    generic::polynomial_product(field, polynomial, &[field.neg(root), field.one()])
}
