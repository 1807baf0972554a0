//! Zippel's sparse interpolation of a GCD from univariate images over a finite field.

use rand::Rng;
use zeroset_traits::{DensePoly, FiniteField, Poly, Ring, RingExt, generic};

use crate::Univariate;

/// How often unlucky points are replaced before the caller has to start again.
const ATTEMPTS: usize = 6;

/// One exponent for each variable, the main one first.
pub(super) type Exponents = Vec<u32>;

/// Terms by increasing exponents.
pub(super) type Terms<F> = Vec<(Exponents, <F as Ring>::Element)>;

/// Two polynomials and a multiple of their GCD's leading coefficient, in this order.
///
/// What is interpolated is the GCD scaled to have that multiple as its leading coefficient.
pub(super) type Inputs<F> = [Terms<F>; 3];

pub(super) struct Interpolator<'a, F, G> {
    pub(super) field: &'a F,
    pub(super) generator: &'a mut G,
}

impl<F: FiniteField, G: Rng> Interpolator<'_, F, G> {
    /// A bound for the degree of the GCD in the main variable, unless the point is bad.
    pub(super) fn degree_bound(&mut self, a: &Terms<F>, b: &Terms<F>) -> Option<usize> {
        let ratios = self.point(a[0].0.len() - 1);
        let [f, g] = [a, b].map(|terms| Progression::new(self.field, terms, &ratios).advance());
        (f.degree()? == a.last()?.0[0] as usize).then(|| f.gcd(&g).degree())?
    }

    /// The scaled GCD, or with small probability something else whose main degree is no less.
    pub(super) fn scaled_gcd(&mut self, inputs: &Inputs<F>) -> Option<Terms<F>> {
        let (field, variables) = (self.field, inputs[0][0].0.len());
        if variables == 1 {
            let image = univariate_image(inputs.each_ref().map(|terms| Progression::new(field, terms, &[]).advance()))?;
            return Some(image.terms().map(|(exponent, c)| (vec![exponent as u32], c)).collect());
        }
        let at = |value: &F::Element| inputs.each_ref().map(|terms| substitute_last(field, terms, value));
        let anchor = self.element();
        let (skeleton, first): (Vec<_>, Vec<_>) = self.scaled_gcd(&at(&anchor))?.into_iter().unzip();

        let [m, n, leading] =
            inputs.each_ref().map(|terms| terms.iter().map(|t| t.0[variables - 1]).max().unwrap_or(0));
        let mut newton = Newton::new(field, first, &anchor);
        let mut failures = 0;
        while newton.rows.len() <= (m.min(n) + leading) as usize {
            let value = self.element();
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
            let ratios = self.point(top.len() - 1);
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
                let nodes = monomial_values(field, group.iter(), &ratios);
                let sums: Vec<_> = images.iter().map(|image| image.coefficient(group[0][0] as usize)).collect();
                coefficients.extend(solve_power_sums(field, &nodes, &sums)?);
            }
            Some(coefficients)
        })
    }

    fn element(&mut self) -> F::Element {
        self.field.random(&mut || self.generator.next_u64())
    }

    fn point(&mut self, length: usize) -> Vec<F::Element> {
        (0..length).map(|_| self.element()).collect()
    }
}

fn univariate_image<F: FiniteField>([a, b, leading]: [Univariate<F>; 3]) -> Option<Univariate<F>> {
    let gcd = a.gcd(&b);
    let scale = a.ring().div(leading.leading_coefficient()?, gcd.leading_coefficient()?).ok()?;
    Some(gcd.scaled(&scale))
}

fn powers<F: Ring>(field: &F, base: &F::Element, top: Option<u32>) -> Vec<F::Element> {
    let powers = std::iter::successors(Some(field.one()), |power| Some(field.mul(power, base)));
    powers.take(top.unwrap_or(0) as usize + 1).collect()
}

/// The values at `point` of monomials without their main variable.
fn monomial_values<'a, F: Ring>(
    field: &F,
    monomials: impl Iterator<Item = &'a Exponents> + Clone,
    point: &[F::Element],
) -> Vec<F::Element> {
    let mut values: Vec<_> = monomials.clone().map(|_| field.one()).collect();
    for (coordinate, variable) in point.iter().zip(1..) {
        let exponents = monomials.clone().map(|exponents| exponents[variable]);
        let powers = powers(field, coordinate, exponents.clone().max());
        values.iter_mut().zip(exponents).for_each(|(value, e)| *value = field.mul(value, &powers[e as usize]));
    }
    values
}

/// Terms that become zero stay, so that the result is never empty.
fn substitute_last<F: Ring>(field: &F, terms: &Terms<F>, value: &F::Element) -> Terms<F> {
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
struct Progression<'a, F: Ring> {
    field: &'a F,
    /// For each term: its main exponent, its last value, and the ratio to the next.
    terms: Vec<(usize, F::Element, F::Element)>,
}

impl<'a, F: Ring> Progression<'a, F> {
    fn new(field: &'a F, terms: &Terms<F>, point: &[F::Element]) -> Self {
        let ratios = monomial_values(field, terms.iter().map(|term| &term.0), point);
        Self {
            field,
            terms: terms.iter().zip(ratios).map(|((e, c), ratio)| (e[0] as usize, c.clone(), ratio)).collect(),
        }
    }

    fn advance(&mut self) -> Univariate<F> {
        let mut image = vec![self.field.zero(); self.terms.last().map_or(0, |top| top.0 + 1)];
        for (exponent, value, ratio) in &mut self.terms {
            *value = self.field.mul(value, ratio);
            self.field.add_assign(&mut image[*exponent], value);
        }
        Univariate::new(self.field.clone(), image)
    }
}

/// The `c` with `Σ c[i] · nodes[i]^(j+1) = sums[j]`. `None` if nodes coincide or the first spare sum disagrees.
fn solve_power_sums<F: Ring>(field: &F, nodes: &[F::Element], sums: &[F::Element]) -> Option<Vec<F::Element>> {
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

fn times_linear<F: Ring>(field: &F, polynomial: &[F::Element], root: &F::Element) -> Vec<F::Element> {
    generic::polynomial_product(field, polynomial, &[field.neg(root), field.one()])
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
