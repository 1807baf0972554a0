//! Subresultants over an integral domain, by the method of Ducos, "Optimizations of the subresultant algorithm" (2000).
//!
//! The subresultants come in blocks of proportional polynomials. Lazard's formula gives the last of a block from its
//! first, and Ducos's formula the first of the next block. Both divide after every product, so nothing swells.

use super::{pseudo_div_rem, trim};
use crate::{IntegralDomain, RingExt};

/// The resultant of polynomials without leading zeros; zero if either is.
pub fn resultant<R: IntegralDomain>(ring: &R, a: &[R::Element], b: &[R::Element]) -> R::Element {
    match (a, b) {
        ([], _) | (_, []) => ring.zero(),
        ([constant], other) | (other, [constant]) => ring.pow(constant, other.len() as u64 - 1),
        _ => subresultants(ring, a, b, &mut |_| Some(()))
            .and_then(|mut chain| chain[0].pop())
            .unwrap_or_else(|| ring.zero()),
    }
}

/// The subresultants of every index below both degrees. `proceed` sees each new coefficient and stops the work with
/// `None`.
pub fn subresultants<R: IntegralDomain>(
    ring: &R,
    a: &[R::Element],
    b: &[R::Element],
    proceed: &mut dyn FnMut(&R::Element) -> Option<()>,
) -> Option<Vec<Vec<R::Element>>> {
    if a.len() >= b.len() {
        return ducos(ring, a, b, proceed);
    }
    let mut chain = ducos(ring, b, a, proceed)?;
    for (index, subresultant) in chain.iter_mut().enumerate() {
        // Exchanging the polynomials exchanges two blocks of rows of Sylvester's matrix.
        if [a, b].iter().all(|f| (f.len() - 1 - index) % 2 == 1) {
            *subresultant = negated(ring, subresultant);
        }
    }
    Some(chain)
}

#[inline(never)]
fn ducos<R: IntegralDomain>(
    ring: &R,
    high: &[R::Element],
    low: &[R::Element],
    proceed: &mut dyn FnMut(&R::Element) -> Option<()>,
) -> Option<Vec<Vec<R::Element>>> {
    let [_, .., leading] = low else { return Some(Vec::new()) };
    let mut chain = vec![Vec::new(); low.len() - 1];
    // `regular` is proportional to S_d, whose principal coefficient is `principal`, and `next` is S_(d-1).
    let mut principal = ring.pow(leading, (high.len() - low.len()) as u64);
    let mut regular = low.to_vec();
    let mut next = pseudo_div_rem(ring, high, &negated(ring, low)).1;
    while let (Some(d), Some(e)) = (regular.len().checked_sub(1), next.len().checked_sub(1)) {
        next.iter().try_for_each(&mut *proceed)?;
        let mut bottom = bottom_of_block(ring, &next, &principal, d - e - 1);
        let mut following = match e {
            0 => Vec::new(),
            _ => top_of_next_block(ring, [&regular, &next, &bottom], &principal, proceed)?,
        };
        principal = bottom[e].clone();
        trim(ring, &mut following);
        trim(ring, &mut bottom);
        chain[d - 1] = std::mem::replace(&mut next, following);
        chain[e] = bottom.clone();
        // Only floats lose a leading coefficient here, by underflow, and then nothing later has a meaning.
        if bottom.len() <= e {
            break;
        }
        regular = bottom;
    }
    Some(chain)
}

fn negated<R: IntegralDomain>(ring: &R, f: &[R::Element]) -> Vec<R::Element> {
    f.iter().map(|c| ring.neg(c)).collect()
}

fn exact<R: IntegralDomain>(ring: &R, a: &R::Element, b: &R::Element) -> R::Element {
    match ring.divide_exact(a, b) {
        Some(quotient) => quotient,
        // A power of a leading coefficient is zero only where floats underflow, and its multiples are then zero too.
        None if ring.is_zero(b) => ring.zero(),
        None => unreachable!("subresultants divide exactly"),
    }
}

/// Lazard's `S_e = lc(top)^gap · top / principal^gap`, dividing after every product.
fn bottom_of_block<R: IntegralDomain>(
    ring: &R,
    top: &[R::Element],
    principal: &R::Element,
    gap: usize,
) -> Vec<R::Element> {
    let (Some(leading), Some(bits)) = (top.last(), gap.checked_ilog2()) else { return top.to_vec() };
    let reduced_product = |a: &R::Element, b: &R::Element| exact(ring, &ring.mul(a, b), principal);
    let factor = (0..bits).rev().fold(leading.clone(), |power, bit| {
        let square = reduced_product(&power, &power);
        if gap >> bit & 1 == 1 { reduced_product(&square, leading) } else { square }
    });
    top.iter().map(|c| reduced_product(c, &factor)).collect()
}

/// `S_(e-1)` from a multiple of `S_d`, `S_(d-1)` and `S_e`, without the swell of a pseudo-remainder.
fn top_of_next_block<R: IntegralDomain>(
    ring: &R,
    [regular, top, bottom]: [&[R::Element]; 3],
    principal: &R::Element,
    proceed: &mut dyn FnMut(&R::Element) -> Option<()>,
) -> Option<Vec<R::Element>> {
    let (d, e) = (regular.len() - 1, top.len() - 1);
    // `power` is lc(S_e) · x^j modulo S_e, and `sum` gathers the same of `regular` below its leading term.
    let mut power: Vec<_> = bottom[..e].iter().map(|c| ring.neg(c)).collect();
    let mut sum = regular[..e].to_vec();
    ring.scale(&mut sum, &bottom[e]);
    let shift = |power: &mut Vec<R::Element>| {
        power.insert(0, ring.zero());
        ring.neg(&power.pop().expect("just inserted"))
    };
    ring.add_scaled(&mut sum, &regular[e], &power);
    for coefficient in &regular[e + 1..d] {
        let carry = shift(&mut power);
        for (target, c) in power.iter_mut().zip(top) {
            ring.add_assign(target, &exact(ring, &ring.mul(&carry, c), &top[e]));
            proceed(target)?;
        }
        ring.add_scaled(&mut sum, coefficient, &power);
    }
    let carry = shift(&mut power);
    let divisor = if (d - e) % 2 == 0 { ring.neg(principal) } else { principal.clone() };
    let coefficient = |k: usize| {
        let mut value = ring.mul(&top[e], &ring.add(&power[k], &exact(ring, &sum[k], &regular[d])));
        ring.add_product(&mut value, &carry, &top[k]);
        let value = exact(ring, &value, &divisor);
        proceed(&value).map(|()| value)
    };
    (0..e).map(coefficient).collect()
}
