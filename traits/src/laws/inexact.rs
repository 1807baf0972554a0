//! The laws that survive rounding.

use super::{Violation, pairs, require};
use crate::{FloatField, IntervalRing, NotInvertible, Sign};

/// The axioms of a field up to a few units in the last place, for finite samples of moderate size.
pub fn float_field<F: FloatField>(field: &F, samples: &[F::Element]) -> Result<(), Violation> {
    let f = field;
    let near = |a: &F::Element, b: &F::Element, size: f64| {
        f.log2_magnitude(&f.sub(a, b)) <= size.log2() + 4.0 - f64::from(f.precision())
    };
    for spoilt in [f64::NAN, f64::INFINITY].map(|value| f.double(value)) {
        require(f.invert(&spoilt).is_err(), "only a finite value has an inverse", &spoilt)?;
        require(!f.is_finite(&f.mul(&spoilt, &f.zero())), "overflow and NaN propagate", &spoilt)?;
    }
    for a in samples {
        require(f.add(a, &f.zero()) == *a && f.mul(a, &f.one()) == *a, "a + 0 = a · 1 = a", a)?;
        require(f.is_zero(&f.add(a, &f.neg(a))), "a + (-a) = 0", a)?;
        require(f.times_power_of_two(a, 3) == f.mul(a, &f.integer(8)), "a · 2³ = a · 8", a)?;
        let (square, size) = (f.mul(a, &f.conjugate(a)), f.magnitude(a));
        require(near(&f.sqrt(&square), &f.abs(a), size), "√(a · ā) ≈ |a|", a)?;
        match f.invert(a) {
            Ok(inverse) => require(near(&f.mul(a, &inverse), &f.one(), 1.0), "a · (1/a) ≈ 1", a)?,
            Err(cause) => require(cause == NotInvertible::Zero && f.is_zero(a), "only 0 has no inverse", a)?,
        }
    }
    for (a, b) in pairs(samples) {
        require(f.add(a, b) == f.add(b, a) && f.mul(a, b) == f.mul(b, a), "+ and · commute", (a, b))?;
        for c in samples {
            let [x, y, z] = [a, b, c].map(|value| f.magnitude(value));
            let sums = near(&f.add(&f.add(a, b), c), &f.add(a, &f.add(b, c)), x + y + z);
            require(sums, "(a + b) + c ≈ a + (b + c)", (a, b, c))?;
            let products = near(&f.mul(&f.mul(a, b), c), &f.mul(a, &f.mul(b, c)), x * y * z);
            require(products, "(a · b) · c ≈ a · (b · c)", (a, b, c))?;
            let dot = f.dot(&[a.clone(), a.clone()], &[b.clone(), c.clone()]);
            require(near(&f.mul(a, &f.add(b, c)), &dot, x * (y + z)), "a · (b + c) ≈ a · b + a · c", (a, b, c))?;
        }
    }
    Ok(())
}

/// That operations and hooks hold the results for the ends and the middle of their operands.
pub fn interval_ring<I: IntervalRing>(ring: &I, samples: &[I::Element]) -> Result<(), Violation> {
    let r = ring;
    let members = |a: &I::Element| r.ends(a).into_iter().flatten().chain([r.midpoint(a)]).collect::<Vec<_>>();
    require(r.contains(&r.double(f64::NAN), &r.integer(i64::MIN)), "NaN stands for any number", r)?;
    for a in samples {
        let holds_zero = r.contains(a, &r.zero());
        require(holds_zero == matches!(r.sign(a), Sign::Zero | Sign::Unknown), "a sign is certain", a)?;
        require(r.sqrt(&r.mul(a, a)).is_some_and(|root| r.contains(&root, &r.abs(a))), "√(a²) holds |a|", a)?;
        match r.invert(a) {
            Ok(inverse) => require(!holds_zero && r.contains(&r.mul(a, &inverse), &r.one()), "a · (1/a) holds 1", a)?,
            Err(_) => require(holds_zero, "an interval without 0 has an inverse", a)?,
        }
    }
    for (a, b) in pairs(samples).filter(|(a, b)| r.is_finite(a) && r.is_finite(b)) {
        require(r.contains(&r.add(&r.sub(a, b), b), a), "(a - b) + b holds a", (a, b))?;
        require(r.intersection(&r.hull(a, b), a).as_ref() == Some(a), "a hull holds its parts", (a, b))?;
        let (xs, ys) = (members(a), members(b));
        for (x, y) in xs.iter().flat_map(|x| ys.iter().map(move |y| (x, y))) {
            let meets = |whole: &I::Element, part: I::Element| r.intersection(whole, &part).is_some();
            require(meets(&r.add(a, b), r.add(x, y)), "a + b holds x + y", (a, b))?;
            require(meets(&r.mul(a, b), r.mul(x, y)), "a · b holds x · y", (a, b))?;
            let mut sum = [a.clone()];
            r.add_scaled(&mut sum, y, std::slice::from_ref(a));
            require(meets(&sum[0], r.add(x, &r.mul(x, y))), "add_scaled", (a, b))?;
        }
    }
    Ok(())
}
