//! Law checks for implementers of the concepts. Each returns the first violation among the samples.
//!
//! They compare with `==`, so they suit exact domains, but for [`float_field`] and [`interval_ring`].
//!
//! ```
//! use zeroset_traits::{Numbers, laws};
//!
//! laws::ring(&Numbers::<i128>::new(), &[-1, 0, 1, 2]).unwrap();
//! assert!(laws::ring(&Numbers::<f64>::new(), &[0.1, 0.2, 0.3]).is_err());
//! ```

mod inexact;

use std::fmt::{self, Debug};

pub use inexact::{float_field, interval_ring};

use crate::{
    AsPoly, ColumnTerm, Field, FiniteField, GcdDomain, IntegralDomain, MatrixView, MatrixViewMut, NotInvertible,
    OrderedRing, Poly, PolyView, Ring, RingExt, Sign, Substitution, UpdateRow, generic,
};

/// A law that fails, and the values for which it does.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Violation {
    law: &'static str,
    witness: String,
}

impl fmt::Display for Violation {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "the law \"{}\" fails for {}", self.law, self.witness)
    }
}

impl std::error::Error for Violation {}

pub(crate) fn require(holds: bool, law: &'static str, witness: impl Debug) -> Result<(), Violation> {
    if holds { Ok(()) } else { Err(Violation { law, witness: format!("{witness:?}") }) }
}

fn pairs<E>(samples: &[E]) -> impl Iterator<Item = (&E, &E)> {
    samples.iter().flat_map(move |a| samples.iter().map(move |b| (a, b)))
}

/// The axioms of a commutative ring, and the agreement of every hook with its default.
pub fn ring<R: Ring>(ring: &R, samples: &[R::Element]) -> Result<(), Violation> {
    let r = ring;
    require(r.is_zero(&r.natural(&r.characteristic())), "the characteristic is zero in the ring", r)?;
    for (m, n) in pairs(&[-3, 0, 1, 5]) {
        require(r.add(&r.integer(*m), &r.integer(*n)) == r.integer(m + n), "integers add", (m, n))?;
    }
    for a in samples {
        require(r.to_canonical(&r.neg(a)).is_none(), "results are canonical", a)?;
        require(r.add(a, &r.zero()) == *a, "a + 0 = a", a)?;
        require(r.mul(a, &r.one()) == *a, "a · 1 = a", a)?;
        require(r.is_zero(&r.add(a, &r.neg(a))), "a + (-a) = 0", a)?;
        require(r.is_zero(a) == (*a == r.zero()), "is_zero(a) means a = 0", a)?;
        match r.invert(a) {
            Ok(inverse) => require(r.is_one(&r.mul(a, &inverse)), "a · (1/a) = 1", a)?,
            Err(cause) => require((cause == NotInvertible::Zero) == r.is_zero(a), "only 0 fails as Zero", a)?,
        }
    }
    for (a, b) in pairs(samples) {
        require(r.add(a, b) == r.add(b, a), "a + b = b + a", (a, b))?;
        require(r.mul(a, b) == r.mul(b, a), "a · b = b · a", (a, b))?;
        require(r.add(&r.sub(a, b), b) == *a, "(a - b) + b = a", (a, b))?;
        for c in samples {
            require(r.add(&r.add(a, b), c) == r.add(a, &r.add(b, c)), "(a + b) + c = a + (b + c)", (a, b, c))?;
            require(r.mul(&r.mul(a, b), c) == r.mul(a, &r.mul(b, c)), "(a · b) · c = a · (b · c)", (a, b, c))?;
            let mut step = a.clone();
            r.mul_add_assign(&mut step, b, c);
            require(step == r.add(&r.mul(a, b), c), "mul_add_assign", (a, b, c))?;
            let mut sum = r.mul(a, b);
            r.add_product(&mut sum, a, c);
            require(r.mul(a, &r.add(b, c)) == sum, "a · (b + c) = a · b + a · c", (a, b, c))?;
        }
    }
    hooks(ring, samples)
}

/// The agreement of every hook with its default, on vectors as long as `samples`.
pub fn hooks<R: Ring>(ring: &R, samples: &[R::Element]) -> Result<(), Violation> {
    let Some(factor) = samples.last() else { return Ok(()) };
    let (a, length) = (samples, samples.len());
    let b: Vec<_> = a.iter().rev().cloned().collect();
    let agree = |law, tuned: &dyn Fn(&mut [R::Element]), default: &dyn Fn(&mut [R::Element])| {
        let (mut one, mut other) = (b.clone(), b.clone());
        tuned(&mut one);
        default(&mut other);
        require(one == other, law, samples)
    };
    require(ring.dot(a, &b) == generic::dot(ring, a, &b), "dot", samples)?;
    require(ring.polynomial_product(a, &b) == generic::schoolbook_product(ring, a, &b), "polynomial_product", samples)?;
    let part = length / 2..2 * length;
    let expected = generic::polynomial_product_part(ring, a, &b, part.clone());
    require(ring.polynomial_product_part(a, &b, part) == expected, "polynomial_product_part", samples)?;
    let entries = [a, &b[1..], &a[length / 2..], &b];
    let expected = generic::polynomial_matrix_product(ring, &entries, &entries, 2);
    require(ring.polynomial_matrix_product(&entries, &entries, 2) == expected, "polynomial_matrix_product", samples)?;
    let terms = [ColumnTerm { factors: &b, source: a }, ColumnTerm { factors: a, source: &b }];
    for (count, width) in [(0, length), (1, length.div_ceil(3)), (2, length.div_ceil(3))] {
        let (whole, scales, terms) = (length / width * width, &a[..width], &terms[..count]);
        agree("combine_columns", &|x| ring.combine_columns(&mut x[..whole], scales, terms), &|x| {
            generic::combine_columns(ring, &mut x[..whole], scales, terms)
        })?;
    }
    agree("add_scaled", &|x| ring.add_scaled(x, factor, a), &|x| generic::add_scaled(ring, x, factor, a))?;
    agree("scale", &|x| ring.scale(x, factor), &|x| generic::scale(ring, x, factor))?;
    agree("taylor_shift", &|x| ring.taylor_shift(x, factor), &|x| generic::taylor_shift(ring, x, factor))?;

    let side = length.isqrt();
    let square = MatrixView::new(&a[..side * side], side, side);
    agree(
        "add_matrix_product",
        &|x| ring.add_matrix_product(MatrixViewMut::new(&mut x[..side * side], side, side), square, square),
        &|x| generic::add_matrix_product(ring, MatrixViewMut::new(&mut x[..side * side], side, side), square, square),
    )?;

    // The last third of x updates the middle third, which updates the first.
    let mut plan = Substitution::new(3 * side, side, (0..2 * side as u32).collect());
    for third in [2, 1] {
        let rows = (0..side).map(|index| UpdateRow { source: (third * side + index) as u32, index: index as u32 });
        plan.push(0, 0, rows, (third - 1) * side..third * side);
    }
    let input = |first| (first..3 * side as u32).zip(a.iter().cycle().cloned()).collect();
    let inputs: Vec<_> = (0..3 * side as u32).map(input).collect();
    let expected = generic::reduce_rows(ring, &plan, &[square], &inputs);
    require(ring.reduce_rows(&plan, &[square], &inputs) == expected, "reduce_rows", samples)?;
    require(ring.reduce_rows_together(&plan, &[square], &inputs, 3) == expected, "reduce_rows_together", samples)
}

/// The laws of [`ring`], and those of exact division.
pub fn integral_domain<R: IntegralDomain>(domain: &R, samples: &[R::Element]) -> Result<(), Violation> {
    ring(domain, samples)?;
    for (a, b) in pairs(samples) {
        let expected = (!domain.is_zero(b)).then(|| a.clone());
        require(domain.divide_exact(&domain.mul(a, b), b) == expected, "(a · b) / b = a unless b = 0", (a, b))?;
        require(domain.divide_exact(a, b).is_none_or(|q| domain.mul(&q, b) == *a), "(a / b) · b = a", (a, b))?;
    }
    Ok(())
}

/// The laws of [`integral_domain`], and those of greatest common divisors.
pub fn gcd_domain<R: GcdDomain>(domain: &R, samples: &[R::Element]) -> Result<(), Violation> {
    integral_domain(domain, samples)?;
    let divides = |d: &R::Element, a: &R::Element| domain.is_zero(a) || domain.divide_exact(a, d).is_some();
    for (a, b) in pairs(samples) {
        let gcd = domain.gcd(a, b);
        require(divides(&gcd, a) && divides(&gcd, b), "gcd(a, b) divides a and b", (a, b))?;
        require(domain.is_one(&domain.unit_part(&gcd)), "gcd(a, b) is canonical", (a, b))?;
        require(divides(a, &domain.gcd(&domain.mul(a, a), &domain.mul(a, b))), "a divides gcd(a², a · b)", (a, b))?;
    }
    Ok(())
}

/// The laws of [`ring`], and that every nonzero element has an inverse.
pub fn field<F: Field>(field: &F, samples: &[F::Element]) -> Result<(), Violation> {
    require(!field.is_zero(&field.one()), "1 ≠ 0", field)?;
    for a in samples {
        require(field.is_zero(a) || field.invert(a).is_ok(), "a ≠ 0 has an inverse", a)?;
    }
    ring(field, samples)
}

/// The laws of [`field`], and Fermat's little theorem.
pub fn finite_field<F: FiniteField>(finite: &F, samples: &[F::Element]) -> Result<(), Violation> {
    field(finite, samples)?;
    samples.iter().try_for_each(|a| require(finite.pow(a, finite.cardinality()) == *a, "a^q = a", a))
}

/// That signs are known and agree with the arithmetic.
pub fn ordered_ring<R: OrderedRing>(ring: &R, samples: &[R::Element]) -> Result<(), Violation> {
    require(ring.sign(&ring.one()) == Sign::Positive, "1 > 0", ring)?;
    for (a, b) in pairs(samples) {
        let (s, t) = (ring.sign(a), ring.sign(b));
        require(s != Sign::Unknown && ring.sign(&ring.neg(a)) == -s, "sign(-a) = -sign(a)", a)?;
        require(ring.sign(&ring.mul(a, b)) == s * t, "sign(a · b) = sign(a) · sign(b)", (a, b))?;
        require(s != t || ring.sign(&ring.add(a, b)) == s, "a sum keeps the sign of its terms", (a, b))?;
    }
    Ok(())
}

/// That a polynomial's own methods and those of its view agree with its terms.
pub fn poly<P: Poly>(poly: &P, points: &[<P::Ring as Ring>::Element]) -> Result<(), Violation> {
    let terms: Vec<_> = poly.terms().collect();
    require(terms.is_sorted_by(|a, b| a.0 < b.0), "exponents increase", &terms)?;
    require(terms.iter().all(|(_, c)| !poly.ring().is_zero(c)), "terms are nonzero", &terms)?;
    require(poly.degree() == AsPoly::degree(poly), "degree", &terms)?;
    points.iter().try_for_each(|x| require(poly.evaluate(x) == AsPoly::evaluate(poly, x), "evaluate", (&terms, x)))
}
