//! One function, run over twelve domains.

use zeroset::prelude::*;
use zeroset::typenum::U4;
use zeroset::{
    BigFloats, BigIntervals, BigPrimeField, Complexes, DoubleIntervals, Doubles, Extension, Fractions, MontgomeryField,
    Result, WordField,
};

/// Two steps of Newton's method for `x² = 2`.
fn newton<R: Ring>(name: &str, ring: R, mut x: R::Element) -> Result<()> {
    let f = Univariate::from_integers(ring.clone(), &[-2, 0, 1]);
    for _ in 0..2 {
        x = ring.sub(&x, &ring.div(&f.evaluate(&x), &f.derivative().evaluate(&x))?);
    }
    println!("{name:16}{}", ring.scalar(x));
    Ok(())
}

fn from_one<R: Ring>(name: &str, ring: R) -> Result<()> {
    newton(name, ring.clone(), ring.one())
}

fn main() -> Result<()> {
    from_one("Q", Rationals)?;
    from_one("f64", Doubles)?;
    from_one("100-bit floats", BigFloats::new(100)?)?;
    from_one("complex f64", Complexes::new(Doubles))?;
    from_one("f64 intervals", DoubleIntervals)?;
    from_one("MPFR intervals", BigIntervals::new(80)?)?;
    from_one("GF(2^61-1)", WordField::new((1 << 61) - 1)?)?;
    from_one("GF(2^255-19)", MontgomeryField::<U4>::new(&((Integer::from(1) << 255) - 19))?)?;
    from_one("GF(2^521-1)", BigPrimeField::new((Integer::from(1) << 521) - 1)?)?;

    let galois = Extension::of_degree(PrimeField::new(7)?, 3, "a")?;
    newton("GF(7^3)", galois.clone(), galois.generator())?;
    let cubic = Extension::number_field(&Univariate::from_integers(Rationals, &[-3, 0, 0, 1]), "a")?;
    newton("Q(a), a^3 = 3", cubic.clone(), cubic.generator())?;
    let functions = Fractions::new(PolynomialRing::new(Integers, ["t"]));
    newton("Q(t)", functions.clone(), functions.embed(functions.domain().variable(0)))
}
