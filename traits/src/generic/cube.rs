//! Dense polynomials in several variables as cubes: every coefficient within some positive extents, with the last
//! variable running fastest.

use crate::{Ring, TriangularSet};

/// The cube with other extents, cut or padded with zeros.
pub fn reshape<R: Ring>(ring: &R, cube: &[R::Element], from: &[usize], to: &[usize]) -> Vec<R::Element> {
    fn copy<E: Clone>(target: &mut [E], source: &[E], to: &[usize], from: &[usize]) {
        if to.len() <= 1 || to[1..] == from[1..] {
            let length = target.len().min(source.len());
            return target[..length].clone_from_slice(&source[..length]);
        }
        for (target, source) in target.chunks_mut(target.len() / to[0]).zip(source.chunks(source.len() / from[0])) {
            copy(target, source, &to[1..], &from[1..]);
        }
    }
    let mut target = vec![ring.zero(); to.iter().product()];
    copy(&mut target, cube, to, from);
    target
}

/// The product of two cubes and its extents, by Kronecker's substitution.
///
/// The one long product has exactly as many coefficients as the result, so a truncated transform visits as many points
/// as one in several dimensions would.
pub fn cube_product<R: Ring>(
    ring: &R,
    a: (&[R::Element], &[usize]),
    b: (&[R::Element], &[usize]),
) -> (Vec<R::Element>, Vec<usize>) {
    let extents: Vec<_> = a.1.iter().zip(b.1).map(|(m, n)| m + n - 1).collect();
    let spread = |(cube, own): (&[R::Element], &[usize])| {
        let wide: Vec<_> = own.iter().take(1).chain(extents.iter().skip(1)).copied().collect();
        let mut spread = reshape(ring, cube, own, &wide);
        super::trim(ring, &mut spread);
        spread
    };
    let mut product = ring.polynomial_product(&spread(a), &spread(b));
    product.resize(extents.iter().product(), ring.zero());
    (product, extents)
}

/// The default of [`TriangularSet::normal_form`]: long division in one variable after another.
pub fn normal_form<T: TriangularSet + ?Sized>(
    set: &T,
    cube: &[<T::Ring as Ring>::Element],
    extents: &[usize],
) -> Vec<<T::Ring as Ring>::Element> {
    let tails: Vec<_> = (0..set.degrees().len()).map(|variable| set.tail(variable)).collect();
    long_division(set.base(), &tails, set.degrees(), cube, extents)
}

fn long_division<R: Ring>(
    ring: &R,
    tails: &[Vec<R::Element>],
    degrees: &[usize],
    cube: &[R::Element],
    extents: &[usize],
) -> Vec<R::Element> {
    let Some((&degree, lower)) = degrees.split_first() else { return cube.to_vec() };
    let size = tails[0].len() / degree;
    let reduce = |cube: &[R::Element], extents: &[usize]| long_division(ring, &tails[1..], lower, cube, extents);
    let mut rows = if lower.is_empty() {
        cube.to_vec()
    } else {
        cube.chunks(cube.len() / extents[0]).flat_map(|row| reduce(row, &extents[1..])).collect()
    };
    while rows.len() > degree * size {
        let top = rows.split_off(rows.len() - size);
        let start = rows.len() - degree * size;
        if lower.is_empty() {
            ring.add_scaled(&mut rows[start..], &ring.neg(&top[0]), &tails[0]);
            continue;
        }
        for (target, coefficient) in rows[start..].chunks_mut(size).zip(tails[0].chunks(size)) {
            let (product, extents) = cube_product(ring, (&top, lower), (coefficient, lower));
            ring.add_scaled(target, &ring.integer(-1), &reduce(&product, &extents));
        }
    }
    rows.resize(degree * size, ring.zero());
    rows
}
