//! Factors of polynomials in several variables: factor one univariate image, and lift what belongs together.

mod lifting;

use rand::Rng;
use rug::Integer;
use zeroset_traits::{Context, FiniteField, Poly, Result, Ring};

use self::lifting::Lifter;
use super::images::{Enlargement, Generator, Layout, Progression, generator, lift_integers, primes, random_element};
use super::{GcdCoefficients, Monomial, Polynomial};
use crate::integers::Image;
use crate::{Integers, PrimeField, Univariate};

/// The points that are tried, and the images that are compared for the fewest factors.
const POINTS: (u64, usize) = (30, 3);
/// The most combinations of univariate factors that are tried.
const COMBINATIONS: usize = 500;
/// Above this degree, a polynomial in powers of the variables is factored as one in those powers.
const INFLATED_DEGREE: u64 = 200;

impl<R: GcdCoefficients> Polynomial<R> {
    /// Primitive and pairwise coprime factors with their multiplicities, whose product is this polynomial up to a
    /// constant. Each is square-free and has no content in any variable.
    ///
    /// Over Z, Q and finite fields they are irreducible as a rule, but that is not proved: a factor stays whole where
    /// a very small field has no good point, where its univariate images have too many factors to combine, or where it
    /// is a polynomial of high degree in powers of the variables.
    ///
    /// ```
    /// use zeroset_impls::{Integers, PolynomialRing};
    ///
    /// let ring = PolynomialRing::new(Integers, ["x", "y"]);
    /// let (x, y) = (ring.variable(0), ring.variable(1));
    /// let factors = (&x * &x - &y * &y).factors(&Default::default())?;
    /// assert!(factors.contains(&(&x - &y, 1)) && factors.contains(&(&x + &y, 1)));
    /// # Ok::<(), zeroset_traits::Error>(())
    /// ```
    pub fn factors(&self, context: &Context) -> Result<Vec<(Self, u32)>> {
        let (monomial, rest) = self.split_monomial();
        let strides = rest.strides();
        if rest.degree() <= Some(INFLATED_DEGREE) || strides.powers().all(|(_, stride)| stride == 1) {
            return self.plain_factors(context);
        }
        let rescaled = |f: &Self, exponent: fn(u32, u32) -> u32| {
            let image = |m: &Monomial| {
                Monomial::from_sorted_powers(m.powers().map(|(v, e)| (v, exponent(e, strides.exponent(v)))))
            };
            f.with_sorted(f.terms().iter().map(|(m, c)| (image(m), c.clone())).collect())
        };
        let mut factors: Vec<_> = monomial.powers().map(|(v, exponent)| (self.ring().variable(v), exponent)).collect();
        for (factor, multiplicity) in rescaled(&rest, |e, stride| e / stride).plain_factors(context)? {
            let factor = rescaled(&factor, |e, stride| e * stride);
            let parts = if factor.degree() <= Some(INFLATED_DEGREE) {
                factor.plain_factors(context)?
            } else {
                vec![(factor, 1)]
            };
            factors.extend(parts.into_iter().map(|(part, _)| (part, multiplicity)));
        }
        Ok(factors)
    }

    /// For each variable, the greatest divisor of all its exponents that is not zero in the ring.
    fn strides(&self) -> Monomial {
        let p = Integers.natural(&self.ring().characteristic());
        Monomial::from_sorted_powers(self.degrees().powers().map(|(variable, degree)| {
            let mut stride =
                self.terms().iter().fold(Integer::from(degree), |gcd, (m, _)| gcd.gcd_u(m.exponent(variable)));
            while stride.is_divisible(&p) {
                stride /= &p;
            }
            (variable, stride.to_u32_wrapping())
        }))
    }

    fn plain_factors(&self, context: &Context) -> Result<Vec<(Self, u32)>> {
        let (mut open, mut factors) = (self.square_free_factors(), Vec::new());
        while let Some((f, multiplicity)) = open.pop() {
            context.proceed()?;
            let mut degrees: Vec<_> = f.degrees().powers().collect();
            degrees.sort_by_key(|&(_, degree)| degree);
            // A linear polynomial without content is irreducible.
            let linear = degrees[0].1 == 1;
            let mut contents = degrees.iter().take(if linear { 1 } else { usize::MAX }).map(|&(v, _)| f.content_in(v));
            if let Some(content) = contents.find(|content| content.main_variable().is_some()) {
                open.push((f.divide_exact(&content).expect("the content divides"), multiplicity));
                open.push((content, multiplicity));
                continue;
            }
            let parts = match degrees.iter().find(|&&(v, _)| !linear && !f.derivative(v).is_zero()) {
                Some(&(variable, _)) => R::split(&f, variable, context)?,
                None => vec![f],
            };
            factors.extend(parts.into_iter().map(|part| (part, multiplicity)));
        }
        Ok(factors)
    }
}

pub(super) fn split_finite<F: FiniteField>(
    f: &Polynomial<F>,
    main: usize,
    context: &Context,
) -> Result<Vec<Polynomial<F>>> {
    let (field, layout) = (f.ring().base(), Layout::new(f, main));
    let large = Enlargement::of(field);
    let lift = |f: &Polynomial<F>, point: &[F::Element], image: &Univariate<F>, generator: &mut Generator| {
        let Some(large) = &large else {
            let terms =
                Lifter { field, generator }.lift(&layout.flatten(f, Clone::clone), point.to_vec(), image.clone())?;
            return Some(layout.assemble(terms.iter().map(|(exponents, c)| (exponents, c.clone()))));
        };
        let (field, embed) = (large.field(), |c: &F::Element| large.embed(c));
        let (point, image) = (point.iter().map(embed).collect(), image.map(*field, embed));
        let terms = Lifter { field, generator }.lift(&layout.flatten(f, embed), point, image)?;
        let coefficients: Vec<_> = terms.iter().map(|(_, c)| large.restrict(c)).collect::<Option<_>>()?;
        Some(layout.assemble(terms.iter().map(|term| &term.0).zip(coefficients)))
    };
    split(f, &layout, |generator, _| random_element(field, generator), |image| image.factors(context), lift, context)
}

pub(super) fn split_integers(
    f: &Polynomial<Integers>,
    main: usize,
    context: &Context,
) -> Result<Vec<Polynomial<Integers>>> {
    let layout = Layout::new(f, main);
    let coordinate = |generator: &mut Generator, attempt: u64| {
        Integer::from(generator.next_u64() % (16 << attempt)) - (8_u64 << attempt)
    };
    let lift =
        |f: &Polynomial<Integers>, point: &[Integer], image: &Univariate<Integers>, generator: &mut Generator| {
            // Gelfond's bound for a factor times a leading coefficient of the cofactor, with room to spare.
            let height = f.terms().iter().map(|(_, c)| c.significant_bits()).max()?;
            let bound = u64::from(height) + 3 * f.degrees().degree() + 64;
            let keeps_degree = |field: &PrimeField| image.leading_coefficient().is_some_and(|c| field.residue(c) != 0);
            let mut fields = primes().filter(keeps_degree).take(bound as usize);
            let skeleton = std::cell::RefCell::new(Vec::new());
            let next = |images: &mut Vec<Image>| {
                // Each prime has over 30 bits, and a round may go a little beyond what an attempt needs.
                let field = &fields.next().filter(|_| 24 * images.len() as u64 <= bound)?;
                let embed = |c: &Integer| field.residue(c);
                let (point, image) = (point.iter().map(embed).collect(), image.map(*field, embed));
                let terms = Lifter { field, generator }.lift(&layout.flatten(f, embed), point, image)?;
                let (monomials, residues): (Vec<_>, Vec<_>) = terms.into_iter().unzip();
                if skeleton.replace(monomials) != *skeleton.borrow() {
                    images.clear();
                }
                Some(Image { field: *field, residues })
            };
            lift_integers(next, |values| Some(layout.assemble(skeleton.borrow().iter().zip(values))))
        };
    split(f, &layout, coordinate, |image| image.factors(context), lift, context)
}

/// Splits `f`, given random coordinates, univariate factors and the lifting of one factor of an image.
fn split<R: GcdCoefficients>(
    f: &Polynomial<R>,
    layout: &Layout<R>,
    coordinate: impl Fn(&mut Generator, u64) -> R::Element,
    factor: impl Fn(&Univariate<R>) -> Result<Vec<(Univariate<R>, usize)>>,
    lift: impl Fn(&Polynomial<R>, &[R::Element], &Univariate<R>, &mut Generator) -> Option<Polynomial<R>>,
    context: &Context,
) -> Result<Vec<Polynomial<R>>> {
    let (base, main, generator) = (f.ring().base(), layout.main(), &mut generator());
    if let Some(dense) = f.to_univariate(main) {
        return Ok(factor(&dense)?.iter().map(|(part, _)| f.ring().from_univariate(part, main)).collect());
    }
    let (terms, degree) = (layout.flatten(f, Clone::clone), f.degree_in(main) as usize);
    let mut images = Vec::new();
    // The degrees that a factor of `f` may have.
    let mut possible = vec![true; degree + 1];
    for attempt in 0..POINTS.0 {
        let point: Vec<_> = (1..layout.variables()).map(|_| coordinate(generator, attempt)).collect();
        let image = Progression::new(base, &terms, &point).advance();
        if image.degree() != Some(degree) || image.gcd(&image.derivative()).degree() != Some(0) {
            continue;
        }
        let parts: Vec<_> = factor(&image)?.into_iter().map(|(part, _)| part).collect();
        possible.iter_mut().zip(subset_degrees(&parts, degree)).for_each(|(possible, here)| *possible &= here);
        if !possible[1..degree].contains(&true) {
            return Ok(vec![f.clone()]);
        }
        images.push((point, parts));
        if images.len() == POINTS.1 {
            break;
        }
    }
    let Some((point, mut parts)) = images.into_iter().min_by_key(|(_, parts)| parts.len()) else {
        return Ok(vec![f.clone()]);
    };
    let (mut rest, mut factors, mut chosen) = (f.clone(), Vec::new(), vec![0]);
    for _ in 0..COMBINATIONS {
        if 2 * chosen.len() > parts.len() {
            break;
        }
        context.proceed()?;
        let image = Univariate::product(base.clone(), &chosen.iter().map(|&k| parts[k].clone()).collect::<Vec<_>>());
        let lifted = possible[image.degree().unwrap_or(0)].then(|| lift(&rest, &point, &image, generator)).flatten();
        let candidate = lifted.filter(|g| g.degree_in(main) > 0).map(|g| g.primitive_part_in(main));
        match candidate.and_then(|g| Some((rest.divide_exact(&g)?, g))) {
            Some((quotient, factor)) => {
                chosen.iter().rev().for_each(|&k| drop(parts.remove(k)));
                chosen = (0..chosen.len()).collect();
                rest = quotient;
                factors.push(factor);
            }
            None => next_combination(&mut chosen, parts.len()),
        }
    }
    factors.push(rest);
    Ok(factors)
}

/// For each degree up to `total`, whether some of `parts` multiply to it.
fn subset_degrees<R: Ring>(parts: &[Univariate<R>], total: usize) -> Vec<bool> {
    let mut reached = vec![false; total + 1];
    reached[0] = true;
    for degree in parts.iter().filter_map(Poly::degree) {
        (degree..=total).rev().for_each(|sum| reached[sum] |= reached[sum - degree]);
    }
    reached
}

/// Steps through the subsets of `0..count` by size, then lexicographically.
fn next_combination(chosen: &mut Vec<usize>, count: usize) {
    let size = chosen.len();
    match (0..size).rev().find(|&place| chosen[place] + size - place < count) {
        Some(place) => {
            let first = chosen[place] + 1;
            chosen[place..].iter_mut().zip(first..).for_each(|(slot, value)| *slot = value);
        }
        None => *chosen = (0..=size).collect(),
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;
    use zeroset_traits::RingExt;

    use super::super::tests::{Shape, build, ring, shape};
    use super::*;
    use crate::PrimeField;

    /// The product of some polynomials, whose factors multiply back to it, and their number with multiplicity.
    fn count<R: GcdCoefficients>(base: R, shapes: &[Shape]) -> u32 {
        let ring = ring(base, 4);
        let product =
            shapes.iter().map(|shape| build(&ring, shape)).filter(|f| !f.is_zero()).fold(ring.one(), |p, f| p * f);
        let factors = product.factors(&Context::default()).unwrap();
        let rebuilt = factors.iter().fold(ring.one(), |p, (f, times)| p * ring.pow(f, u64::from(*times)));
        assert_eq!(rebuilt, product.primitive_part());
        factors.iter().map(|factor| factor.1).sum()
    }

    fn finds_every_factor<R: GcdCoefficients>(base: R, shapes: &[Shape]) {
        let apart: u32 = shapes.chunks(1).map(|shape| count(base.clone(), shape)).sum();
        assert_eq!(count(base, shapes), apart);
    }

    proptest! {
        #![proptest_config(ProptestConfig { cases: 40, rng_seed: proptest::test_runner::RngSeed::Fixed(1), ..Default::default() })]

        #[test]
        fn products_come_apart(shapes in prop::collection::vec(shape(4, 2, 5), 2..4)) {
            finds_every_factor(Integers, &shapes);
            finds_every_factor(PrimeField::new(1_000_003).unwrap(), &shapes);
            finds_every_factor(PrimeField::new(31).unwrap(), &shapes);
            count(PrimeField::new(2).unwrap(), &shapes);
        }
    }
}
