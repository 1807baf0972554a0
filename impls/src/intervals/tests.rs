use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use zeroset_traits::{Inexact, IntervalRing, NotInvertible, Ring, Sign, laws};

use super::*;
use crate::InstructionSet;

/// Doubles of every size, short ones, and the extremes.
fn double() -> impl Strategy<Value = f64> {
    use prop::num::f64::{NEGATIVE, NORMAL, POSITIVE, SUBNORMAL, ZERO};
    let extremes = vec![f64::MAX, f64::MIN, f64::MIN_POSITIVE, 5e-324, 0.0, 1.0, -1.0];
    let short = (-40..40).prop_map(|k| f64::from(k) / 8.0);
    prop_oneof![POSITIVE | NEGATIVE | NORMAL | SUBNORMAL | ZERO, -4.0..4.0, short, prop::sample::select(extremes)]
}

fn ends() -> impl Strategy<Value = [f64; 2]> {
    prop_oneof![[double(), double()], double().prop_map(|x| [x, x])]
}

fn encloses_exact_results<I: IntervalRing + Enclosures>(ring: &I, ends: [[f64; 2]; 2], t: f64, shift: i32) {
    let holds = |a: &I::Element, exact: Rational| assert!(ring.contains(a, &ring.enclose(&exact)), "{a:?} {exact}");
    let [a, b] = ends.map(|[x, y]| ring.hull(&ring.double(x), &ring.double(y)));
    let [xs, ys] = ends.map(|pair| pair.map(|x| Rationals.enclose_double(x)));
    for (x, y) in xs.iter().flat_map(|x| ys.iter().map(move |y| (x.clone(), y.clone()))) {
        holds(&ring.add(&a, &b), x.clone() + &y);
        holds(&ring.sub(&a, &b), x.clone() - &y);
        holds(&ring.abs(&a), x.clone().abs());
        holds(&ring.times_power_of_two(&a, shift), x.clone() << shift);
        let (product, exact) = (ring.mul(&a, &b), x.clone() * &y);
        holds(&product, exact.clone());
        // The product may have overflowed, so these meet unbounded operands.
        holds(&ring.mul(&product, &b), exact.clone() * &y);
        holds(&ring.sub(&product, &product), Rational::new());
        if let Ok(inverse) = ring.invert(&product) {
            holds(&inverse, exact.clone().recip());
        }
        holds(&ring.sqrt(&ring.mul(&a, &a)).unwrap(), x.clone().abs());

        let mut sums = vec![a.clone(); 9];
        ring.add_scaled(&mut sums, &b, &vec![product.clone(); 9]);
        sums.iter().for_each(|sum| holds(sum, exact.clone() * &y + &x));

        let mut control: Vec<_> = [&a, &b, &product].into_iter().cycle().take(14).cloned().collect();
        let mut exact: Vec<_> = [&x, &y, &exact].into_iter().cycle().take(14).cloned().collect();
        let (mut lower, mut exact_lower) = (control.clone(), exact.clone());
        ring.de_casteljau(&mut control, &mut lower, [7, 2], &ring.double(t));
        Rationals.de_casteljau(&mut exact, &mut exact_lower, [7, 2], &Rationals.enclose_double(t));
        control.iter().chain(&lower).zip(exact.into_iter().chain(exact_lower)).for_each(|(a, exact)| holds(a, exact));
    }
    laws::interval_ring(ring, &[a, b]).unwrap();
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Default::default() })]

    #[test]
    fn each_operation_encloses_the_exact_result(a in ends(), b in ends(), t in 0..=16, shift in -2300..2300) {
        encloses_exact_results(&DoubleIntervals, [a, b], f64::from(t) / 16.0, shift);
        encloses_exact_results(&BigIntervals::new(70).unwrap(), [a, b], f64::from(t) / 16.0, shift);
    }

    #[test]
    fn fractions_are_enclosed(numerator: i64, denominator in 1..u64::MAX, shift in -1200..1200) {
        let exact = Rational::from((numerator, denominator)) << shift;
        let bounds = DoubleIntervals.enclose(&exact);
        assert!(bounds.lower() <= exact && exact <= bounds.upper());
        let ring = BigIntervals::new(20).unwrap();
        let [lower, upper] = ring.rational_bounds(&ring.enclose(&exact)).unwrap();
        assert!(lower <= exact && exact <= upper);
    }

    #[test]
    fn instruction_sets_agree(values in prop::collection::vec(ends(), 70), factor in ends(), length in 1..=5_usize) {
        let values: Vec<_> = values[..14 * length].iter().map(|&[a, b]| DoubleInterval::new(a, b)).collect();
        let run = |set: InstructionSet| {
            let (mut control, mut lower, shape) = (values.clone(), values.clone(), [length, 7]);
            let weights = kernels::Weights::new([0.25, 0.75].map(|w| DoubleIntervals.double(w))).unwrap();
            set.run(kernels::DeCasteljau { control: &mut control, lower: &mut lower, shape, weights });
            set.run(kernels::AddScaled { target: &mut lower, factor: DoubleInterval::new(factor[0], factor[1]), source: &values });
            let projections = set.run(kernels::Projections { entries: &mut values.clone(), degrees: &[1, length - 1, 6] });
            (control, lower, projections)
        };
        InstructionSet::available().for_each(|set| assert_eq!(run(set), run(InstructionSet::Portable)));
    }

    #[test]
    fn de_casteljau_encloses_the_parts_at_a_rounded_parameter(values in prop::collection::vec(-99..99, 2..40), k in 1..21) {
        let (ring, t, shape) = (DoubleIntervals, Rational::from((k, 21)), [values.len(), 1]);
        let mut exact = [0, 1].map(|_| values.iter().map(|&value| Rational::from(value)).collect::<Vec<_>>());
        let mut found = exact.each_ref().map(|part| part.iter().map(|value| ring.enclose(value)).collect::<Vec<_>>());
        let ([upper, lower], [exact_upper, exact_lower]) = (&mut found, &mut exact);
        ring.de_casteljau(upper, lower, shape, &ring.enclose(&t));
        Rationals.de_casteljau(exact_upper, exact_lower, shape, &t);
        for (found, exact) in found.iter().flatten().zip(exact.iter().flatten()) {
            prop_assert!(found.lower() <= *exact && *exact <= found.upper() && found.width() < 1e-9);
        }
    }

    #[test]
    fn de_casteljau_encloses_the_exact_parts_tightly(
        values in prop::collection::vec(-1000..1000_i64, 90), length in 1..=5_usize, stride in 1..=9_usize,
    ) {
        fn parts<R: Enclosures>(ring: R, values: &[i64], shape: [usize; 2]) -> Vec<R::Element> {
            let mut upper: Vec<_> = values[..2 * shape[0] * shape[1]].iter().map(|&b| ring.integer(b)).collect();
            let mut lower = upper.clone();
            ring.de_casteljau(&mut upper, &mut lower, shape, &ring.enclose_double(0.375));
            [lower, upper].concat()
        }
        let exact = parts(crate::Rationals, &values, [length, stride]);
        for (bounds, exact) in parts(DoubleIntervals, &values, [length, stride]).into_iter().zip(exact) {
            assert!(bounds.lower() <= exact && exact <= bounds.upper() && bounds.width() < 1e-10);
        }
    }
}

#[test]
fn division_by_zero_and_overflow_give_no_wrong_value() {
    let ring = DoubleIntervals;
    assert_eq!(ring.invert(&ring.zero()), Err(NotInvertible::Zero));
    assert_eq!(ring.invert(&DoubleInterval::new(0.0, 1.0)), Err(NotInvertible::Undecided));
    let huge = ring.mul(&ring.double(1e200), &ring.double(1e200));
    assert_eq!((huge.lower(), huge.upper(), ring.sign(&huge)), (f64::MAX, f64::INFINITY, Sign::Positive));
    assert!(ring.finite(huge).is_err() && ring.is_zero(&ring.mul(&huge, &ring.zero())));
    assert_eq!(ring.mul(&ring.integer(-6), &ring.integer(7)), ring.integer(-42));

    let big = BigIntervals::new(64).unwrap();
    for (exponent, finite) in [(i32::MAX, false), (i32::MIN, true)] {
        let extreme = big.times_power_of_two(&big.integer(3), exponent);
        assert!(*extreme.upper() > 0 && extreme.lower().is_finite() && big.is_finite(&extreme) == finite);
    }
}
