//! Factors that are proved irreducible.
//!
//! At a point where the image keeps its degree and is square-free, the image is cut into *blocks*, such that the image
//! of every factor is a product of blocks. A factor whose image is a single block is then irreducible, since a factor
//! without the main variable would be a content. Each block is lifted; what does not come off waits for another point.
//!
//! Over Z the blocks are the irreducible factors of the image. By Hilbert's irreducibility theorem they are the images
//! of the true factors at nearly every large point. That theorem fails over a finite field, but Bertini's holds: on
//! nearly every line through the point, the true factors stay irreducible. So the blocks come from two variables there,
//! and a field with too few lines gives way to an extension.

use zeroset_traits::{Context, FiniteField, Poly, Result, Ring, RingExt};

use super::recombination::blocks_on_line;
use super::specialization::{Lift, faithful_image, lift_finite, lift_integers, lifted_factor, random_integer};
use crate::multivariate::images::{Generator, Layout, generator, random_point};
use crate::sorting::Sorting;
use crate::{Extension, GcdCoefficients, Integers, Polynomial, Univariate};

/// The points that are tried in one finite field, and the most among them whose blocks are lifted. In a field that is
/// large beside the degree, one nearly always does.
const POINTS: usize = 16;
const LIFTINGS: u32 = 4;
/// The bits of the size of the first extension, which is then large beside the degrees that are within reach.
const EXTENSION_BITS: usize = 20;

/// The factors of a polynomial, as far as they are known.
struct Search<R: Ring> {
    layout: Layout<R>,
    irreducible: Vec<Polynomial<R>>,
    /// The product of the other factors, if there are any.
    rest: Option<Polynomial<R>>,
    generator: Generator,
}

impl<R: GcdCoefficients> Search<R> {
    fn new(f: &Polynomial<R>, main: usize) -> Self {
        Self { layout: Layout::new(f, main), irreducible: Vec::new(), rest: Some(f.clone()), generator: generator() }
    }

    /// Takes off each factor whose image at `point` is one of `blocks`.
    fn lift(
        &mut self,
        point: &[R::Element],
        mut blocks: Vec<Univariate<R>>,
        lift: Lift<R>,
        context: &Context,
    ) -> Result<()> {
        let Some(mut rest) = self.rest.take() else { return Ok(()) };
        if point.is_empty() {
            self.irreducible.extend(blocks.iter().map(|block| rest.ring().from_univariate(block, self.layout.main())));
            return Ok(());
        }
        // The largest block comes last, as the last one needs no lifting.
        blocks.order_by_key(Poly::degree);
        let mut left = blocks.len();
        for block in &blocks {
            context.proceed()?;
            let generator = &mut self.generator;
            let found = (left > 1).then(|| lifted_factor(&rest, &self.layout, (point, block), lift, generator));
            if let Some([factor, cofactor]) = found.flatten() {
                self.irreducible.push(factor);
                (rest, left) = (cofactor, left - 1);
            }
        }
        if left == 1 {
            self.irreducible.push(rest);
        } else {
            self.rest = Some(rest);
        }
        Ok(())
    }
}

pub(in crate::multivariate) fn over_integers(
    f: &Polynomial<Integers>,
    main: usize,
    context: &Context,
) -> Result<Vec<Polynomial<Integers>>> {
    let (mut search, mut attempt) = (Search::new(f, main), 0);
    while let Some(rest) = &search.rest {
        context.proceed()?;
        attempt += 2;
        let point: Vec<_> =
            (1..search.layout.variables()).map(|_| random_integer(&mut search.generator, attempt)).collect();
        let Some(image) = faithful_image(rest, &search.layout, &point) else { continue };
        let blocks = image.factors(context)?.into_iter().map(|(block, _)| block).collect();
        search.lift(&point, blocks, lift_integers, context)?;
    }
    Ok(search.irreducible)
}

pub(in crate::multivariate) fn over_finite_field<F: FiniteField>(
    f: &Polynomial<F>,
    main: usize,
    context: &Context,
) -> Result<Vec<Polynomial<F>>> {
    let (field, mut liftings) = (f.ring().base(), 0);
    let Search { mut irreducible, rest, .. } = within_field(f, main, &mut liftings, context)?;
    let Some(rest) = rest else { return Ok(irreducible) };
    let mut degree = EXTENSION_BITS.div_ceil(field.cardinality().bits() - 1).max(2);
    loop {
        let large = Extension::of_degree(field.clone(), degree, "a")?;
        let embedded = rest.map(&rest.ring().over(large.clone()), |c| large.element(vec![c.clone()]));
        if let Search { irreducible: found, rest: None, .. } = within_field(&embedded, main, &mut liftings, context)? {
            irreducible.extend(products_of_conjugates(found).iter().map(|g| g.map(f.ring(), |c| c.coefficient(0))));
            return Ok(irreducible);
        }
        degree += degree / 2;
    }
}

/// The search at some points of the field of `f`. Each of the `liftings` so far doubles the precision of the next.
fn within_field<F: FiniteField>(
    f: &Polynomial<F>,
    main: usize,
    liftings: &mut u32,
    context: &Context,
) -> Result<Search<F>> {
    let (field, mut search, last) = (f.ring().base(), Search::new(f, main), *liftings + LIFTINGS);
    for _ in 0..POINTS {
        context.proceed()?;
        let Some(rest) = search.rest.as_ref().filter(|_| *liftings < last) else { break };
        let [point, direction] =
            [(); 2].map(|()| random_point(field, &mut search.generator, search.layout.variables() - 1));
        let Some(image) = faithful_image(rest, &search.layout, &point) else { continue };
        let mut blocks: Vec<_> = image.factors(context)?.into_iter().map(|(part, _)| part).collect();
        if blocks.len() > 1 && !point.is_empty() {
            let terms = search.layout.flatten(rest, &Clone::clone);
            blocks = blocks_on_line(&terms, [&point, &direction], &blocks, 2 << (*liftings).min(30), context)?;
        }
        *liftings += 1;
        search.lift(&point, blocks, lift_finite, context)?;
    }
    Ok(search)
}

/// The product over each orbit of Frobenius's map on `factors`. These are the irreducible factors over the base.
fn products_of_conjugates<F: FiniteField>(factors: Vec<Polynomial<Extension<F>>>) -> Vec<Polynomial<Extension<F>>> {
    let (mut factors, mut products): (Vec<_>, _) = (factors.iter().map(Polynomial::canonical).collect(), Vec::new());
    while let Some(mut member) = factors.pop() {
        let (ring, mut product) = (member.ring().clone(), member.clone());
        loop {
            member = member.map(&ring, |c| ring.base().pow(c, ring.base().base().cardinality()));
            let Some(place) = factors.iter().position(|factor| *factor == member) else { break };
            product *= factors.swap_remove(place);
        }
        products.push(product);
    }
    products
}
