//! Zippel's sparse interpolation of a GCD from univariate images over a finite field.

use zeroset_traits::{DensePoly, FiniteField, Poly, Ring, RingExt};

use crate::Univariate;
use crate::multivariate::images::*;

/// How often unlucky points are replaced before the caller has to start again.
const ATTEMPTS: usize = 6;

/// Two polynomials and a multiple of their GCD's leading coefficient, in this order.
///
/// What is interpolated is the GCD scaled to have that multiple as its leading coefficient.
pub(super) type Inputs<F> = [Terms<F>; 3];

pub(super) struct Interpolator<'a, F> {
    pub(super) field: &'a F,
    pub(super) generator: &'a mut Generator,
}

impl<F: FiniteField> Interpolator<'_, F> {
    /// A bound for the degree of the GCD in the main variable, unless the point is bad.
    pub(super) fn degree_bound(&mut self, a: &Terms<F>, b: &Terms<F>) -> Option<usize> {
        let ratios = random_point(self.field, self.generator, a[0].0.len() - 1);
        let [f, g] = [a, b].map(|terms| Progression::new(self.field, terms, &ratios).advance());
        (f.degree()? == a.last()?.0[0] as usize).then(|| f.gcd(&g).degree())?
    }

    /// The scaled GCD, or with small probability something else whose main degree is no less.
    #[inline(never)]
    pub(super) fn scaled_gcd(&mut self, inputs: &Inputs<F>) -> Option<Terms<F>> {
        let (field, variables) = (self.field, inputs[0][0].0.len());
        if variables == 1 {
            let image = univariate_image(inputs.each_ref().map(|terms| Progression::new(field, terms, &[]).advance()))?;
            return Some(image.terms().map(|(exponent, c)| (vec![exponent as u32], c)).collect());
        }
        let at = |value: &F::Element| inputs.each_ref().map(|terms| substitute_last(field, terms, value));
        let anchor = random_element(self.field, self.generator);
        let (skeleton, first): (Vec<_>, Vec<_>) = self.scaled_gcd(&at(&anchor))?.into_iter().unzip();

        let [m, n, leading] =
            inputs.each_ref().map(|terms| terms.iter().map(|t| t.0[variables - 1]).max().unwrap_or(0));
        let mut newton = Newton::new(field, first, &anchor);
        let mut failures = 0;
        while newton.rows.len() <= (m.min(n) + leading) as usize {
            crate::interruption::point();
            let value = random_element(self.field, self.generator);
            match self.on_skeleton(&at(&value), &skeleton, false).and_then(|image| newton.extend(image, &value)) {
                Some(true) => {}
                Some(false) => break,
                None if failures == ATTEMPTS => return None,
                None => failures += 1,
            }
        }
        let mut terms = Vec::new();
        for (index, exponents) in skeleton.iter().enumerate() {
            let column = newton.rows.iter().zip(0..).filter(|(row, _)| !field.is_zero(&row[index]));
            terms.extend(column.map(|(row, power)| ([&exponents[..], &[power]].concat(), row[index].clone())));
        }
        Some(terms)
    }

    /// The coefficients of the scaled GCD if its monomials are among `skeleton`; `checked` tests that they are.
    #[inline(never)]
    pub(super) fn on_skeleton(
        &mut self,
        inputs: &Inputs<F>,
        skeleton: &[Exponents],
        checked: bool,
    ) -> Option<Vec<F::Element>> {
        let (field, top) = (self.field, skeleton.last()?);
        let groups: Vec<_> = skeleton.chunk_by(|a, b| a[0] == b[0]).collect();
        let count = groups.iter().map(|group| group.len()).max()? + usize::from(checked && top.len() > 1);
        (0..ATTEMPTS).find_map(|_| {
            let ratios = random_point(self.field, self.generator, top.len() - 1);
            let mut progressions = inputs.each_ref().map(|terms| Progression::new(field, terms, &ratios));
            let fits = |image: &Univariate<F>| {
                let known = |exponent| groups.binary_search_by_key(&exponent, |group| group[0][0] as usize).is_ok();
                image.degree() == Some(top[0] as usize) && image.terms().all(|(exponent, _)| known(exponent))
            };
            let images =
                (0..count).map(|_| univariate_image(progressions.each_mut().map(|p| p.advance())).filter(fits));
            let images: Vec<_> = images.collect::<Option<_>>()?;
            let mut coefficients = Vec::with_capacity(skeleton.len());
            for group in &groups {
                let nodes = monomial_values(field, &Vec::from_iter(group.iter()), &ratios);
                let sums: Vec<_> = images.iter().map(|image| image.coefficient(group[0][0] as usize)).collect();
                coefficients.extend(solve_power_sums(field, &nodes, &sums)?);
            }
            Some(coefficients)
        })
    }
}

fn univariate_image<F: FiniteField>([a, b, leading]: [Univariate<F>; 3]) -> Option<Univariate<F>> {
    let gcd = a.gcd(&b);
    let scale = a.ring().div(leading.leading_coefficient()?, gcd.leading_coefficient()?).ok()?;
    Some(gcd.scaled(&scale))
}

/// Newton's interpolation of vectors: `Σ rows[k] · x^k` takes the given values at the roots of `master`.
struct Newton<F: Ring> {
    rows: Vec<Vec<F::Element>>,
    master: Univariate<F>,
}

impl<F: Ring> Newton<F> {
    fn new(field: &F, values: Vec<F::Element>, point: &F::Element) -> Self {
        Self { rows: vec![values], master: Univariate::new(field.clone(), vec![field.neg(point), field.one()]) }
    }

    /// Takes one more value, and tells whether it was news. `None` if the point repeats.
    fn extend(&mut self, mut values: Vec<F::Element>, point: &F::Element) -> Option<bool> {
        let field = self.master.ring();
        let weight = field.invert(&self.master.evaluate(point)).ok()?;
        let mut power = field.integer(-1);
        for row in &self.rows {
            field.add_scaled(&mut values, &power, row);
            power = field.mul(&power, point);
        }
        if values.iter().all(|value| field.is_zero(value)) {
            return Some(false);
        }
        field.scale(&mut values, &weight);
        for (row, factor) in self.rows.iter_mut().zip(self.master.coefficients()) {
            field.add_scaled(row, factor, &values);
        }
        self.rows.push(values);
        self.master = self.master.with(times_linear(field, self.master.coefficients(), point));
        Some(true)
    }
}
