//! Sparse Hensel lifting of one factor: bivariate lifts at the powers of a point, one variable after another.

use zeroset_traits::{DensePoly, FiniteField, Poly, Ring};

use crate::Univariate;
use crate::multivariate::images::*;
use crate::sorting::Sorting;

/// How often unlucky points are replaced.
const ATTEMPTS: usize = 4;

/// Lifts a factor `g` of `f` as `lc(f) / lc(g) · g`, whose leading coefficient in the main variable is known.
pub(super) struct Lifter<'a, F> {
    pub(super) field: &'a F,
    pub(super) generator: &'a mut Generator,
}

impl<F: FiniteField> Lifter<'_, F> {
    /// The scaled factor whose image at `point` is a multiple of `image`; `None` if there seems to be none.
    #[inline(never)]
    pub(super) fn lift(
        &mut self,
        f: &Terms<F>,
        mut point: Vec<F::Element>,
        mut image: Univariate<F>,
    ) -> Option<Terms<F>> {
        // A walk to a random point, where no coefficient of the factor vanishes by accident.
        for variable in (1..=point.len()).rev().filter(|_| f[0].0.len() > 2) {
            let mut others = point.clone();
            others[variable - 1] = self.field.one();
            let width = degree(f, variable) + 1;
            let slice = Progression::indexed(self.field, f, &others, &|e| e[0] as usize * width + e[variable] as usize)
                .advance();
            let columns = lift_bivariate(&slice, [degree(f, 0), width - 1], &point[variable - 1], &image)?;
            point[variable - 1] = random_element(self.field, self.generator);
            image = image.with(columns.iter().map(|column| column.evaluate(&point[variable - 1])).collect());
        }
        self.interpolate(f, &point, &image)
    }

    fn interpolate(&mut self, f: &Terms<F>, point: &[F::Element], image: &Univariate<F>) -> Option<Terms<F>> {
        let (field, last) = (self.field, point.len());
        let Some((anchor, others)) = point.split_last() else {
            let scaled = image.monic().ok()?.scaled(&f.last()?.1);
            return Some(scaled.terms().map(|(exponent, c)| (vec![exponent as u32], c)).collect());
        };
        let known = self.interpolate(&substitute_last(field, f, anchor), others, image)?;
        let (top, width) = (known.last()?.0[0] as usize, degree(f, last) + 1);
        // Without further variables, even a coefficient that vanishes at the anchor has its place.
        let skeleton: Vec<_> = match last {
            1 => (0..=top as u32).map(|exponent| vec![exponent]).collect(),
            _ => known.iter().map(|term| term.0.clone()).collect(),
        };
        let groups: Vec<_> = skeleton.chunk_by(|a, b| a[0] == b[0]).collect();
        let count = groups.iter().map(|group| group.len()).max()?;
        (0..if last == 1 { 1 } else { ATTEMPTS }).find_map(|_| {
            let ratios = random_point(field, self.generator, others.len());
            let mut slices = Progression::indexed(field, f, &ratios, &|e| e[0] as usize * width + e[last] as usize);
            let mut starts = Progression::new(field, &known, &ratios);
            let lift = |_| {
                let columns = lift_bivariate(&slices.advance(), [degree(f, 0), width - 1], anchor, &starts.advance());
                columns.filter(|columns| columns.len() == top + 1)
            };
            let lifts: Vec<_> = (0..count).map(lift).collect::<Option<_>>()?;
            let mut terms = Vec::new();
            for group in &groups {
                let nodes = monomial_values(field, &Vec::from_iter(group.iter()), &ratios);
                for power in 0..width {
                    let sums: Vec<_> = lifts.iter().map(|lift| lift[group[0][0] as usize].coefficient(power)).collect();
                    if sums.iter().any(|sum| !field.is_zero(sum)) {
                        let solved = group.iter().zip(solve_power_sums(field, &nodes, &sums)?);
                        let nonzero = solved.filter(|(_, c)| !field.is_zero(c));
                        terms.extend(nonzero.map(|(exponents, c)| ([&exponents[..], &[power as u32]].concat(), c)));
                    }
                }
            }
            terms.order_by(|a, b| a.0.cmp(&b.0));
            Some(terms)
        })
    }
}

fn degree<E>(terms: &[(Exponents, E)], variable: usize) -> usize {
    terms.iter().map(|term| term.0[variable] as usize).max().unwrap_or(0)
}

/// The coefficients in `x` of the scaled factor of `f(x, y)` that is a multiple of `start` at `y = anchor`.
///
/// `f` has these `degrees`, and comes with `y^(degrees[1] + 1)` in the place of `x`.
fn lift_bivariate<F: Ring>(
    f: &Univariate<F>,
    degrees: [usize; 2],
    anchor: &F::Element,
    start: &Univariate<F>,
) -> Option<Vec<Univariate<F>>> {
    let shift = |column: &[F::Element]| f.with(column.to_vec()).shifted(anchor);
    let columns: Vec<_> = f.coefficients().chunks(degrees[1] + 1).map(shift).collect();
    let across = |list: &[Univariate<F>], power| f.with(list.iter().map(|c| c.coefficient(power)).collect());
    let image = Some(across(&columns, 0)).filter(|image| image.degree() == Some(degrees[0]))?;

    // Two spare powers expose a false factor.
    let rows: Vec<_> = [image].into_iter().chain((1..=degrees[1]).map(|power| across(&columns, power))).collect();
    let [factor, _] = lift_series(&rows, start, degrees[1] + 3)?;
    let scaled = |exponent| {
        let series = across(&factor, exponent);
        let column = f.with(f.ring().polynomial_product_part(
            series.coefficients(),
            columns[degrees[0]].coefficients(),
            0..factor.len(),
        ));
        (column.degree() <= Some(degrees[1])).then(|| column.shifted(&f.ring().neg(anchor)))
    };
    (0..=factor[0].degree()?).map(scaled).collect()
}

/// Hensel's linear lifting: the first `length` terms of `Σ rows[k] · y^k = Σ factor[k] · y^k · Σ cofactor[k] · y^k`.
///
/// The factor is monic, and starts as a multiple of `start`. `None` unless that is coprime to its cofactor in `rows[0]`.
pub(super) fn lift_series<F: Ring>(
    rows: &[Univariate<F>],
    start: &Univariate<F>,
    length: usize,
) -> Option<[Vec<Univariate<F>>; 2]> {
    let start = start.monic().ok()?;
    let rest = rows[0].div_rem(&start).ok()?.0;
    let (inverse, zero) = (rest.inverse_modulo(&start).ok()?, start.with(Vec::new()));
    let (mut factor, mut cofactor) = (vec![start], vec![rest]);
    for power in 1..length {
        let row = rows.get(power).unwrap_or(&zero).clone();
        let error = (1..power).fold(row, |error, k| error - &factor[k] * &cofactor[power - k]);
        let correction = (&error * &inverse).rem(&factor[0]).ok()?;
        cofactor.push((error - &correction * &cofactor[0]).div_rem(&factor[0]).ok()?.0);
        factor.push(correction);
    }
    Some([factor, cofactor])
}
