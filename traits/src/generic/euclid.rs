//! Euclid's algorithm on dense polynomials without leading zeros.

use std::mem::{swap, take};

use super::{add_shifted, classical_div_rem, polynomial_div_rem, pseudo_div_rem, trim};
use crate::{Field, GcdDomain, NotInvertible, Ring, RingExt};

/// Two consecutive remainders of a pair `(a, b)`, with `remainders[i] = cofactors[2i] · a + cofactors[2i + 1] · b`.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Remainders<E> {
    /// The earlier remainder and the later one.
    pub remainders: [Vec<E>; 2],
    /// The matrix that takes the pair to the remainders, one row after another.
    pub cofactors: [Vec<E>; 4],
}

impl<E: Clone> Remainders<E> {
    /// The pair itself.
    pub fn new<R: Ring<Element = E>>(ring: &R, a: &[E], b: &[E]) -> Self {
        Self { remainders: [a.to_vec(), b.to_vec()], cofactors: [vec![ring.one()], vec![], vec![], vec![ring.one()]] }
    }

    /// Goes on by one division.
    pub fn step<R: Ring<Element = E>>(&mut self, ring: &R) -> Result<(), NotInvertible<E>> {
        let [a, b] = &mut self.remainders;
        let (mut quotient, remainder) = polynomial_div_rem(ring, a, b)?;
        *a = std::mem::replace(b, remainder);
        quotient.iter_mut().for_each(|c| *c = ring.neg(c));
        let (earlier, later) = self.cofactors.split_at_mut(2);
        for (earlier, later) in earlier.iter_mut().zip(later) {
            add_shifted(ring, earlier, &ring.polynomial_product(&quotient, later), 0);
            trim(ring, earlier);
            swap(earlier, later);
        }
        Ok(())
    }

    /// Goes on until the later remainder has at most `length` coefficients, by dividing the leading parts alone.
    fn advance<R: Ring<Element = E>>(&mut self, ring: &R, length: usize) -> Result<(), NotInvertible<E>> {
        let [a, b] = take(&mut self.remainders);
        // Quotients of total degree k depend on the leading 2k + 1 coefficients only.
        let cut = (2 * length + 1).saturating_sub(a.len()).min(b.len());
        let top = ring.polynomial_remainders(&a[cut..], &b[cut..], length - cut)?;
        let left = top.cofactors.each_ref().map(Vec::as_slice);
        let [s, t, u, v] = &self.cofactors;
        let product = ring.polynomial_matrix_product(&left, &[&a[..cut], s, t, &b[..cut], u, v], 2);
        let Ok([c, s, t, d, u, v]) = <[_; 6]>::try_from(product) else { unreachable!("a 2 × 3 matrix") };
        *self = Self { remainders: [c, d], cofactors: [s, t, u, v] };
        for (low, high) in self.remainders.iter_mut().zip(&top.remainders) {
            add_shifted(ring, low, high, cut);
            trim(ring, low);
        }
        Ok(())
    }
}

/// [`Ring::polynomial_remainders`] by one division after another.
pub fn classical_remainders<R: Ring>(
    ring: &R,
    a: &[R::Element],
    b: &[R::Element],
    length: usize,
) -> Result<Remainders<R::Element>, NotInvertible<R::Element>> {
    let mut state = Remainders::new(ring, a, b);
    while state.remainders[1].len() > length {
        state.step(ring)?;
    }
    Ok(state)
}

/// [`Ring::polynomial_remainders`] by the half-GCD recursion, which calls the hook on problems of half the size.
pub fn recursive_remainders<R: Ring>(
    ring: &R,
    a: &[R::Element],
    b: &[R::Element],
    length: usize,
) -> Result<Remainders<R::Element>, NotInvertible<R::Element>> {
    let mut state = Remainders::new(ring, a, b);
    let stride = a.len().max(b.len()).saturating_sub(length) / 2;
    while state.remainders[1].len() > length {
        let [earlier, later] = state.remainders.each_ref().map(Vec::len);
        let goal = length.max(earlier.saturating_sub(stride + 1));
        if earlier <= later || later <= goal + 1 || stride < 2 {
            state.step(ring)?
        } else {
            state.advance(ring, goal)?
        }
    }
    Ok(state)
}

/// The default of [`Ring::polynomial_remainders`].
pub fn polynomial_remainders<R: Ring>(
    ring: &R,
    a: &[R::Element],
    b: &[R::Element],
    length: usize,
) -> Result<Remainders<R::Element>, NotInvertible<R::Element>> {
    if b.len().saturating_sub(length) / 2 < ring.fast_product_length() {
        classical_remainders(ring, a, b, length)
    } else {
        recursive_remainders(ring, a, b, length)
    }
}

/// Two consecutive remainders, without cofactors, of which the later has at most `length` coefficients.
pub fn shorten_pair<R: Ring>(
    ring: &R,
    a: &[R::Element],
    b: &[R::Element],
    length: usize,
) -> Result<[Vec<R::Element>; 2], NotInvertible<R::Element>> {
    let (mut a, mut b) = (a.to_vec(), b.to_vec());
    while b.len() > length {
        let remainder = polynomial_div_rem(ring, &a, &b)?.1;
        (a, b) = (b, remainder);
        if b.len() / 8 >= ring.fast_product_length() {
            let mut state = Remainders { remainders: [a, b], cofactors: Default::default() };
            let goal = state.remainders[0].len() * 2 / 3;
            state.advance(ring, goal)?;
            [a, b] = state.remainders;
        }
    }
    Ok([a, b])
}

/// The default of [`Field::monic_gcd`](crate::Field::monic_gcd). Over other rings it may meet a non-unit.
pub fn monic_gcd<R: Ring>(
    ring: &R,
    a: &[R::Element],
    b: &[R::Element],
) -> Result<Vec<R::Element>, NotInvertible<R::Element>> {
    let [mut a, _] = shorten_pair(ring, a, b, 0)?;
    if let Some(leading) = a.last() {
        let inverse = ring.invert(leading)?;
        ring.scale(&mut a, &inverse);
    }
    Ok(a)
}

/// `f` divided by its leading coefficient, whose inverse is not needed: among floats it may overflow.
fn monic_without_inverse<F: Field>(field: &F, f: &[F::Element]) -> Vec<F::Element> {
    let Some((leading, lower)) = f.split_last() else { return Vec::new() };
    let divided = |c| field.divide_in_field(c, leading).expect("a field divides by its nonzero elements");
    // An infinite leading coefficient is still not zero. One that is not a number differs from itself, and stays.
    let one = if leading.eq(leading) { field.one() } else { leading.clone() };
    lower.iter().map(divided).chain([one]).collect()
}

/// The remainder by a nonzero `b`, also over floats where the inverse of its leading coefficient overflows.
#[doc(hidden)]
pub fn remainder_without_inverses<F: Field>(field: &F, a: &[F::Element], b: &[F::Element]) -> Vec<F::Element> {
    classical_div_rem(field, a.to_vec(), &monic_without_inverse(field, b), &field.one()).1
}

/// [`monic_gcd`] over floats where the inverse of a leading coefficient overflows.
pub(crate) fn gcd_without_inverses<F: Field>(field: &F, a: &[F::Element], b: &[F::Element]) -> Vec<F::Element> {
    let (mut a, mut b) = (monic_without_inverse(field, a), monic_without_inverse(field, b));
    while !b.is_empty() {
        let remainder = monic_without_inverse(field, &classical_div_rem(field, a, &b, &field.one()).1);
        (a, b) = (b, remainder);
    }
    a
}

/// The greatest common divisor of the coefficients, times the unit that leaves the leading one canonical.
pub fn content<R: GcdDomain>(ring: &R, coefficients: &[R::Element]) -> R::Element {
    let mut gcd = ring.zero();
    for c in coefficients.iter().rev() {
        gcd = ring.gcd(&gcd, c);
        if ring.is_one(&gcd) {
            break;
        }
    }
    coefficients.last().map_or_else(|| ring.zero(), |leading| ring.mul(&gcd, &ring.unit_part(leading)))
}

/// The [`content`], and the coefficients divided by it.
pub fn split_content<R: GcdDomain>(ring: &R, coefficients: &[R::Element]) -> (R::Element, Vec<R::Element>) {
    let content = content(ring, coefficients);
    let primitive = match ring.invert(&content) {
        Ok(inverse) => coefficients.iter().map(|c| ring.mul(c, &inverse)).collect(),
        Err(_) => coefficients.iter().map(|c| ring.divide_exact(c, &content).expect("the content divides")).collect(),
    };
    (content, primitive)
}

/// The default of [`GcdDomain::polynomial_gcd`]: the primitive remainder sequence.
pub fn polynomial_gcd<R: GcdDomain>(ring: &R, a: &[R::Element], b: &[R::Element]) -> Vec<R::Element> {
    let ((first, mut a), (second, mut b)) = (split_content(ring, a), split_content(ring, b));
    while !b.is_empty() {
        let remainder = split_content(ring, &pseudo_div_rem(ring, &a, &b).1).1;
        (a, b) = (b, remainder);
    }
    ring.scale(&mut a, &ring.gcd(&first, &second));
    a
}
