use rand::rngs::Xoshiro256PlusPlus;
use rand::{Rng, SeedableRng};
use typenum::{U1, U2, U4, U9};
use zeroset_traits::{
    FiniteField, MatrixView, MatrixViewMut, NotInvertible, Ring, RingExt, SparseVector, Substitution, UpdateRow,
    generic, laws,
};

use super::*;
use crate::{
    InstructionSet, Integer, Integers, IntoRing, PolynomialRing, PrimeField, Rationals, Univariate, UnivariateRing,
};

fn below_power(bits: u32, gap: i32) -> Integer {
    (Integer::from(1) << bits) - gap
}

fn random<F: FiniteField>(field: &F, count: usize) -> Vec<F::Element> {
    let mut generator = Xoshiro256PlusPlus::seed_from_u64(count as u64);
    (0..count).map(|_| field.random(&mut || generator.next_u64())).collect()
}

fn check_finite<F: FiniteField>(field: &F, longest: usize) {
    let mut samples = random(field, 3);
    samples.extend([0, 1, -1, i64::MIN].map(|value| field.integer(value)));
    laws::finite_field(field, &samples).unwrap();
    for length in [30, longest] {
        laws::hooks(field, &random(field, length)).unwrap();
        laws::hooks(field, &vec![field.integer(-1); length]).unwrap();
    }
}

/// The laws, and the agreement of sums, products and text with those of the integers.
fn check_prime_field<F: FiniteField>(field: &F, longest: usize) {
    check_finite(field, longest);
    let p = Integers.natural(&field.characteristic());
    let value = |element: &F::Element| field.scalar(element.clone()).to_string().parse::<Integer>().unwrap();
    for pair in random(field, 200).windows(2) {
        let (a, b) = (value(&pair[0]), value(&pair[1]));
        assert_eq!(field.big_integer(&(a.clone() - p.clone() * &b)), pair[0]);
        assert_eq!(value(&field.add(&pair[0], &pair[1])), (a.clone() + &b) % &p);
        assert_eq!(value(&field.mul(&pair[0], &pair[1])), a * b % &p);
    }
}

#[test]
fn word_fields() {
    for modulus in [2, 3, (1 << 31) + 11, (1 << 61) - 1, (1 << 63) + 29, u64::MAX - 58] {
        check_prime_field(&WordField::new(modulus).unwrap(), 610);
    }
}

#[test]
fn montgomery_fields() {
    check_prime_field(&MontgomeryField::<U1>::new(&below_power(64, 59)).unwrap(), 100);
    check_prime_field(&MontgomeryField::<U2>::new(&below_power(128, 159)).unwrap(), 100);
    check_prime_field(&MontgomeryField::<U9>::new(&below_power(521, 1)).unwrap(), 100);
    for modulus in [3.into(), below_power(89, 1), below_power(255, 19), below_power(256, 189)] {
        check_prime_field(&MontgomeryField::<U4>::new(&modulus).unwrap(), 100);
    }
}

type Rows<F> = Vec<SparseVector<<F as Ring>::Element>>;

type RowKernel<F, E> = fn(&F, InstructionSet, &Substitution, &[MatrixView<'_, E>], &[SparseVector<E>]) -> Vec<E>;

type ProductKernel<F, E> = fn(&F, InstructionSet, MatrixViewMut<'_, E>, MatrixView<'_, E>, MatrixView<'_, E>);

/// Every path against the default, on random elements and on `greatest`, which is stored as `p - 1`.
fn check_kernels<F: FiniteField>(
    field: &F,
    greatest: F::Element,
    reduce_rows: RowKernel<F, F::Element>,
    add_product: ProductKernel<F, F::Element>,
) {
    for samples in [&(|count| random(field, count)) as &dyn Fn(usize) -> Vec<_>, &|count| vec![greatest.clone(); count]]
    {
        for (rows, inner, columns) in [(9, 70, 35), (33, 300, 1), (35, 67, 2), (3, 0, 40), (0, 3, 3)] {
            let (left, right, start) = (samples(rows * inner), samples(inner * columns), samples(rows * columns));
            let (left, right) = (MatrixView::new(&left, rows, inner), MatrixView::new(&right, inner, columns));
            let mut expected = start.clone();
            generic::add_matrix_product(field, MatrixViewMut::new(&mut expected, rows, columns), left, right);
            for instructions in InstructionSet::available() {
                let mut found = start.clone();
                add_product(field, instructions, MatrixViewMut::new(&mut found, rows, columns), left, right);
                assert!(found == expected, "{field:?}, {instructions:?}, {rows} × {inner} × {columns}");
            }
        }
        // The last third of the vector updates the middle third, and both update the first.
        let side = 37;
        let entries = samples(side * side);
        let (blocks, mut plan) =
            ([MatrixView::new(&entries, side, side)], Substitution::new(3 * side, side, (0..74).collect()));
        for (from, to) in [(2, 1), (2, 0), (1, 0)] {
            let rows = (0..side as u32).map(|index| UpdateRow { source: from * side as u32 + index, index });
            plan.push(0, 0, rows, to * side..(to + 1) * side);
        }
        let negated = |count| samples(count).into_iter().map(|value| field.neg(&value));
        let inputs: Rows<F> = (0..11).map(|k| (10 * k as u32..).zip(negated(3 * side - 10 * k)).collect()).collect();
        let expected = generic::reduce_rows(field, &plan, &blocks, &inputs);
        for instructions in InstructionSet::available() {
            assert!(
                reduce_rows(field, instructions, &plan, &blocks, &inputs) == expected,
                "{field:?}, {instructions:?}"
            );
        }
        let (a, b) = (samples(150), samples(260));
        assert!(field.polynomial_product(&a, &b) == generic::schoolbook_product(field, &a, &b), "{field:?}");
        assert!(field.polynomial_product(&a, &a) == generic::schoolbook_product(field, &a, &a), "{field:?}");
    }
}

#[test]
fn vector_kernels_and_transforms_equal_the_defaults() {
    use super::vector::{four_words, one_word};
    for modulus in [3, (1 << 31) + 11, 0xffff_ffff_0000_0001, u64::MAX - 58] {
        check_kernels(
            &WordField::new(modulus).unwrap(),
            modulus - 1,
            one_word::reduce_rows,
            one_word::add_matrix_product,
        );
    }
    for modulus in [below_power(89, 1), below_power(256, 189)] {
        let field = MontgomeryField::<U4>::new(&modulus).unwrap();
        let greatest = field.div(&field.integer(-1), &field.pow(&field.integer(2), 320)).unwrap();
        check_kernels(&field, greatest, four_words::reduce_rows, four_words::add_matrix_product);
    }
}

#[test]
fn big_prime_fields() {
    for modulus in [2.into(), below_power(607, 1)] {
        check_prime_field(&BigPrimeField::new(modulus).unwrap(), 100);
    }
}

#[test]
fn bad_moduli_are_refused() {
    assert!([0, 1, 3_825_123_056_546_413_051, u64::MAX].into_iter().all(|modulus| WordField::new(modulus).is_err()));
    for modulus in [0.into(), (-7).into(), below_power(67, 1)] {
        assert!(MontgomeryField::<U2>::new(&modulus).is_err() && BigPrimeField::new(modulus).is_err());
    }
    assert!(MontgomeryField::<U1>::new(&2.into()).is_err() && MontgomeryField::<U1>::new(&below_power(89, 1)).is_err());
    let refusal = |c: &[i64]| Extension::number_field(&Univariate::from_integers(Rationals, c), "a").unwrap_err();
    assert_eq!(refusal(&[1, 2, 1]).to_string(), "the modulus a^2+2*a+1 is reducible: a+1 divides it");
    assert!([refusal(&[]), refusal(&[3])].iter().all(|error| error.to_string().contains("constant")));
    let five = PrimeField::new(5).unwrap();
    assert!(Extension::finite(&Univariate::from_integers(five, &[1, 0, 1]), "i").is_err());
    assert!(Extension::of_degree(five, 0, "a").is_err());
}

#[test]
fn galois_fields() {
    for (p, degree) in [(2, 1), (2, 8), (3, 2), (65521, 3)] {
        check_finite(&Extension::of_degree(PrimeField::new(p).unwrap(), degree, "a").unwrap(), 90);
    }
    check_finite(&Extension::of_degree(WordField::new((1 << 61) - 1).unwrap(), 2, "a").unwrap(), 40);
    let four = Extension::of_degree(PrimeField::new(2).unwrap(), 2, "a").unwrap();
    let tower = Extension::of_degree(four, 3, "b").unwrap();
    assert_eq!(tower.cardinality().to_u64(), Some(64));
    check_finite(&tower, 40);
}

#[test]
fn number_fields() {
    let field = Extension::number_field(&Univariate::from_integers(Rationals, &[-4, 0, 0, 2]), "a").unwrap();
    let a = field.generator();
    assert_eq!(field.pow(&a, 3), field.integer(2));
    let inverse = field.invert(&field.sub(&a, &field.one())).unwrap();
    assert_eq!(field.scalar(inverse.clone()).to_string(), "a^2+a+1");
    let samples = [field.zero(), field.invert(&a).unwrap(), a, inverse, field.integer(-3), field.one(), field.zero()];
    laws::field(&field, &samples).unwrap();
}

fn check_fractions<R: zeroset_traits::GcdDomain>(domain: R, x: R::Element, y: R::Element) {
    let field = Fractions::new(domain.clone());
    let (sum, product) = (domain.add(&x, &y), domain.mul(&x, &domain.integer(-6)));
    let parts = [(&x, &y), (&y, &product), (&sum, &x), (&product, &sum), (&domain.zero(), &y), (&x, &x)];
    laws::field(&field, &parts.map(|(a, b)| field.fraction(a.clone(), b.clone()).unwrap())).unwrap();
    assert_eq!(field.fraction(x, domain.zero()), Err(NotInvertible::Zero));
}

#[test]
fn fraction_fields() {
    check_fractions(Integers, 10.into(), (-4).into());
    let line = UnivariateRing::new(PrimeField::new(7).unwrap());
    check_fractions(line, line.variable(), Univariate::from_integers(*line.base(), &[3, 0, 2]));
    let plane = PolynomialRing::new(Integers, ["s", "t"]);
    check_fractions(plane.clone(), plane.variable(0), plane.variable(1) - plane.one());
}

#[test]
#[should_panic(expected = "different rings")]
fn polynomials_over_different_fields_do_not_mix() {
    let root_of = |square: i64| {
        let field = Extension::number_field(&Univariate::from_integers(Rationals, &[-square, 0, 1]), "a").unwrap();
        Univariate::new(field.clone(), vec![field.generator()])
    };
    let _ = root_of(2) * root_of(3);
}
