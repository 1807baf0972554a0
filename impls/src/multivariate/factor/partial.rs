//! Factors within a fixed effort: take the image with the fewest factors, and lift some of their products.

use zeroset_traits::{Context, FiniteField, Poly, Result, Ring};

use super::specialization::{Lift, faithful_image, lift_finite, lift_integers, lifted_factor, random_integer};
use crate::multivariate::images::{Generator, Layout, generator, random_element};
use crate::{GcdCoefficients, Integers, Polynomial, Univariate};

/// The points that are tried. Only a very small field has no good one among so many.
const POINTS: u64 = 30;
/// The images that are compared. Their degrees mostly show at once that a polynomial is irreducible.
const IMAGES: usize = 3;
/// The most products of univariate factors that are lifted: enough for every product of nine factors.
const COMBINATIONS: usize = 500;

pub(in crate::multivariate) fn over_finite_field<F: FiniteField>(
    f: &Polynomial<F>,
    main: usize,
    context: &Context,
) -> Result<Vec<Polynomial<F>>> {
    let coordinate = |generator: &mut Generator, _| random_element(f.ring().base(), generator);
    split(f, main, coordinate, |image| image.factors(context), lift_finite, context)
}

pub(in crate::multivariate) fn over_integers(
    f: &Polynomial<Integers>,
    main: usize,
    context: &Context,
) -> Result<Vec<Polynomial<Integers>>> {
    split(f, main, random_integer, |image| image.factors(context), lift_integers, context)
}

/// Splits `f`, given random coordinates, univariate factors and the lifting of one factor of an image.
fn split<R: GcdCoefficients>(
    f: &Polynomial<R>,
    main: usize,
    coordinate: impl Fn(&mut Generator, u64) -> R::Element,
    factor: impl Fn(&Univariate<R>) -> Result<Vec<(Univariate<R>, usize)>>,
    lift: Lift<R>,
    context: &Context,
) -> Result<Vec<Polynomial<R>>> {
    let (base, layout, generator) = (f.ring().base(), &Layout::new(f, main), &mut generator());
    if let Some(dense) = f.to_univariate(main) {
        return Ok(factor(&dense)?.iter().map(|(part, _)| f.ring().from_univariate(part, main)).collect());
    }
    let degree = f.degree_in(main) as usize;
    let mut images = Vec::new();
    // The degrees that a factor of `f` may have.
    let mut possible = vec![true; degree + 1];
    for attempt in 0..POINTS {
        let point: Vec<_> = (1..layout.variables()).map(|_| coordinate(generator, attempt)).collect();
        let Some(image) = faithful_image(f, layout, &point) else { continue };
        let parts: Vec<_> = factor(&image)?.into_iter().map(|(part, _)| part).collect();
        possible.iter_mut().zip(subset_degrees(&parts, degree)).for_each(|(possible, here)| *possible &= here);
        if !possible[1..degree].contains(&true) {
            return Ok(vec![f.clone()]);
        }
        images.push((point, parts));
        if images.len() == IMAGES {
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
        let is_possible = possible[image.degree().unwrap_or(0)];
        match is_possible.then(|| lifted_factor(&rest, layout, (&point, &image), lift, generator)).flatten() {
            Some([factor, quotient]) => {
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
