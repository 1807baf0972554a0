//! Univariate images of a polynomial at points, and the way back from a factor of an image to a factor of it.

use rand::Rng;
use rug::Integer;
use zeroset_traits::{FiniteField, Poly, Ring};

use super::lifting::Lifter;
use crate::integers::Image;
use crate::multivariate::images::{self, Enlargement, Generator, Layout, Progression, primes_from};
use crate::{GcdCoefficients, Integers, Polynomial, PrimeField, Univariate};

/// Lifts a factor of the image at a point to a candidate for a multiple of a factor; `None` if there seems to be none.
pub(super) type Lift<R> =
    fn(&Polynomial<R>, &Layout<R>, &[<R as Ring>::Element], &Univariate<R>, &mut Generator) -> Option<Polynomial<R>>;

/// `f` with the coordinates of `point` in the place of all variables but the main one.
fn image<R: Ring>(f: &Polynomial<R>, layout: &Layout<R>, point: &[R::Element]) -> Univariate<R> {
    Progression::new(f.ring().base(), &layout.flatten(f, &Clone::clone), point).advance()
}

/// The image at `point`, if it keeps the degree and is square-free.
pub(super) fn faithful_image<R: GcdCoefficients>(
    f: &Polynomial<R>,
    layout: &Layout<R>,
    point: &[R::Element],
) -> Option<Univariate<R>> {
    let image = image(f, layout, point);
    let keeps_degree = image.degree() == Some(f.degree_in(layout.main()) as usize);
    (keeps_degree && image.gcd(&image.derivative()).degree() == Some(0)).then_some(image)
}

/// The factor of `f` whose image at `point` is `part` up to a constant, and its cofactor, if lifting finds one.
pub(super) fn lifted_factor<R: GcdCoefficients>(
    f: &Polynomial<R>,
    layout: &Layout<R>,
    (point, part): (&[R::Element], &Univariate<R>),
    lift: Lift<R>,
    generator: &mut Generator,
) -> Option<[Polynomial<R>; 2]> {
    let main = layout.main();
    let factor = lift(f, layout, point, part, generator).filter(|g| g.degree_in(main) > 0)?.primitive_part_in(main);
    let cofactor = f.divide_exact(&factor)?;
    (image(&factor, layout, point).primitive_part() == part.primitive_part()).then_some([factor, cofactor])
}

/// A random integer, from a range that doubles with each attempt.
pub(super) fn random_integer(generator: &mut Generator, attempt: u64) -> Integer {
    let half = 8_u64 << attempt.min(59);
    Integer::from(generator.next_u64() % (2 * half)) - half
}

/// The [`Lift`] over a finite field. A small prime field borrows the points of an extension.
pub(super) fn lift_finite<F: FiniteField>(
    f: &Polynomial<F>,
    layout: &Layout<F>,
    point: &[F::Element],
    image: &Univariate<F>,
    generator: &mut Generator,
) -> Option<Polynomial<F>> {
    let field = f.ring().base();
    let Some(large) = &Enlargement::of(field) else {
        let terms =
            Lifter { field, generator }.lift(&layout.flatten(f, &Clone::clone), point.to_vec(), image.clone())?;
        return Some(layout.assemble(terms.iter().map(|(exponents, c)| (exponents, c.clone()))));
    };
    let (field, embed) = (large.field(), |c: &F::Element| large.embed(c));
    let (point, image) = (point.iter().map(embed).collect(), image.map(*field, embed));
    let terms = Lifter { field, generator }.lift(&layout.flatten(f, &embed), point, image)?;
    let coefficients: Vec<_> = terms.iter().map(|(_, c)| large.restrict(c)).collect::<Option<_>>()?;
    Some(layout.assemble(terms.iter().map(|term| &term.0).zip(coefficients)))
}

/// The [`Lift`] over the integers: modulo primes, until the coefficients stop changing.
pub(super) fn lift_integers(
    f: &Polynomial<Integers>,
    layout: &Layout<Integers>,
    point: &[Integer],
    image: &Univariate<Integers>,
    generator: &mut Generator,
) -> Option<Polynomial<Integers>> {
    // Gelfond's bound for a factor times a leading coefficient of the cofactor, with room to spare.
    let height = f.terms().iter().map(|(_, c)| c.significant_bits()).max()?;
    let bound = u64::from(height) + 3 * f.degrees().degree() + 64;
    let keeps_degree = |field: &PrimeField| image.leading_coefficient().is_some_and(|c| field.residue(c) != 0);
    let mut fields = primes_from(generator).filter(keeps_degree).take(bound as usize);
    let skeleton = std::cell::RefCell::new(Vec::new());
    let next = |images: &mut Vec<Image>| {
        // Each prime has over 30 bits, and a round may go a little beyond what an attempt needs.
        let field = &fields.next().filter(|_| 24 * images.len() as u64 <= bound)?;
        let embed = |c: &Integer| field.residue(c);
        let (point, image) = (point.iter().map(embed).collect(), image.map(*field, embed));
        let terms = Lifter { field, generator }.lift(&layout.flatten(f, &embed), point, image)?;
        let (monomials, residues): (Vec<_>, Vec<_>) = terms.into_iter().unzip();
        if skeleton.replace(monomials) != *skeleton.borrow() {
            images.clear();
        }
        Some(Image { field: *field, residues })
    };
    images::lift_integers(next, |values| Some(layout.assemble(skeleton.borrow().iter().zip(values))))
}
