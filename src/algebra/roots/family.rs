//! The real roots of every polynomial whose coefficients lie in given intervals.
//!
//! The polynomial lies between its least and its greatest control coefficient in the Bernstein basis. So a piece whose
//! coefficients all have one sign is free of roots, and the others are halved. What remains is merged into intervals.
//! One holds exactly one root if the sign changes across it and the derivative has no root in it.

use zeroset_impls::{Bernstein, Enclosures, Integer, Rational, Univariate};
use zeroset_traits::{
    BernsteinPoly, Context, DensePoly, Error, FloatEnvironment, OrderedRing, Poly, PolyExt, Result, Ring, Sign, Solver,
};

use super::root_range;
use crate::data::region::Side;

/// Bernstein subdivision for a polynomial with interval coefficients. No member of the family has a real root outside
/// the intervals of the answer, which are disjoint and increasing.
///
/// ```
/// use zeroset::{Context, DoubleInterval, DoubleIntervals, FamilySolver, Solver, Univariate};
///
/// let coefficients = [(-2.1, -1.9), (0.0, 0.0), (1.0, 1.0)].map(|(a, b)| DoubleInterval::new(a, b));
/// let roots = FamilySolver::default().solve(&Univariate::new(DoubleIntervals, coefficients.into()), &Context::default())?;
/// assert!(roots.len() == 2 && roots[1].is_isolating && roots[1].interval.lower > 1.37 && roots[1].interval.upper < 1.45);
/// # Ok::<(), zeroset::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct FamilySolver {
    precision: u32,
}

/// An interval in which members of a family may vanish.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct FamilyRoot {
    /// The closed interval.
    pub interval: Side,
    /// Whether every member is proved to have exactly one root in it, which is simple.
    pub is_isolating: bool,
}

impl Default for FamilySolver {
    fn default() -> Self {
        Self { precision: 32 }
    }
}

impl FamilySolver {
    /// The solver that splits no piece below `2^-bits · max(1, |x|)`. The default is 32.
    pub fn with_precision(self, bits: u32) -> Self {
        Self { precision: bits }
    }
}

impl<R: Enclosures> Solver<Univariate<R>> for FamilySolver {
    type Answer = Vec<FamilyRoot>;

    fn name(&self) -> &str {
        "family"
    }

    fn solve(&self, f: &Univariate<R>, context: &Context) -> Result<Vec<FamilyRoot>> {
        let _floats = FloatEnvironment::standard();
        // On either side of zero the powers keep their signs, so the intervals overestimate nothing.
        let [lower, upper] = family_range(f)?;
        let mut pieces = Vec::new();
        for side in [
            Side { lower: lower.clone(), upper: Rational::new() },
            Side { lower: Rational::new(), upper: upper.clone() },
        ] {
            pieces.extend(pieces_with_roots(&on_side(f, &side)?, side, self.precision, context)?);
        }
        let derivative = f.derivative();
        // An interval too narrow for the ring to see has no Bernstein form.
        let is_monotone =
            |side: &Side| on_side(&derivative, side).is_ok_and(|slope| has_one_sign(f.ring(), slope.control()));
        Ok(merged(f, pieces, [lower << 1u32, upper << 1u32], &is_monotone))
    }
}

/// See [`BernsteinRootsExt::roots_in_domain`](super::BernsteinRootsExt::roots_in_domain).
pub(super) fn isolated_in_domain<P: BernsteinPoly<Ring: Enclosures>>(
    f: &P,
    bits: u32,
    context: &Context,
) -> Result<Vec<FamilyRoot>> {
    let ring = f.ring();
    let exact = |end| ring.rational_bounds(end).filter(|[lower, upper]| lower == upper).map(|[end, _]| end);
    let (lower, upper) = match f.domain().map(exact) {
        [Some(lower), Some(upper)] if lower < upper => (lower, upper),
        _ => return Err(Error::invalid("the ends of the domain must be exact, and the lower one first")),
    };
    if f.control().iter().all(|b| ring.sign(b) == Sign::Zero) {
        return Err(Error::invalid("every number is a root of the zero polynomial"));
    }
    let pieces = pieces_with_roots(f, Side { lower: lower.clone(), upper: upper.clone() }, bits, context)?;
    let is_monotone = |side: &Side| {
        // De Casteljau's algorithm keeps the part below the upper end of the side, and of that the part above the lower.
        let shares = [(&side.upper, &upper), (&side.lower, &side.upper)]
            .map(|(cut, end)| (cut.clone() - &lower) / (end.clone() - &lower));
        let [below, _] = split(ring, differences(ring, f.control()), &ring.enclose(&shares[0]));
        has_one_sign(ring, &split(ring, below, &ring.enclose(&shares[1]))[1])
    };
    Ok(merged(f, pieces, [lower.clone(), upper.clone()], &is_monotone))
}

/// The increasing parts of `domain`, which is that of `f`, that subdivision cannot clear of roots.
fn pieces_with_roots<P: BernsteinPoly<Ring: Enclosures>>(
    f: &P,
    domain: Side,
    bits: u32,
    context: &Context,
) -> Result<Vec<Side>> {
    let (ring, mut found) = (f.ring(), Vec::new());
    let ends = |control: &[_]| [&control[0], &control[control.len() - 1]].map(|b| ring.sign(b));
    if f.sign_variations().most == 0 && ends(f.control()).into_iter().all(is_strict) {
        return Ok(found);
    }
    let (half, mut pieces) = (ring.enclose(&(1, 2).into()), vec![(f.control().to_vec(), domain)]);
    while let Some((control, side)) = pieces.pop() {
        context.proceed()?;
        if has_one_sign(ring, &control) {
            continue;
        }
        if is_narrow(&side, bits) || !control.iter().any(|b| is_strict(ring.sign(b))) {
            found.push(side);
            continue;
        }
        // Around a simple root, values are enough, and far cheaper than splitting.
        let [start, end] = ends(&control);
        let is_simple = start * end == Sign::Negative && has_one_sign(ring, &differences(ring, &control));
        if let Some(root) = is_simple.then(|| bisected(f, side.clone(), start, bits)).flatten() {
            found.push(root);
            continue;
        }
        let ([below, above], middle) = (split(ring, control, &half), middle(&side));
        pieces.push((above, Side { lower: middle.clone(), upper: side.upper }));
        pieces.push((below, Side { lower: side.lower, upper: middle }));
    }
    Ok(found)
}

/// Narrows `side` around its one root, below which `f` has the sign `start`; `None` if a value has no strict sign.
fn bisected<P: Poly<Ring: Enclosures>>(f: &P, mut side: Side, start: Sign, bits: u32) -> Option<Side> {
    while !is_narrow(&side, bits) {
        let middle = middle(&side);
        let sign = Some(f.sign_at(&f.ring().enclose(&middle))).filter(|&sign| is_strict(sign))?;
        *if sign == start { &mut side.lower } else { &mut side.upper } = middle;
    }
    Some(side)
}

/// The intervals that touching `pieces` form. `f` has no root between them, or from them to the `outer` points.
fn merged<P: Poly<Ring: Enclosures>>(
    f: &P,
    mut pieces: Vec<Side>,
    [first, last]: [Rational; 2],
    is_monotone: &dyn Fn(&Side) -> bool,
) -> Vec<FamilyRoot> {
    pieces.dedup_by(|next, kept| {
        let touches = next.lower == kept.upper;
        if touches {
            kept.upper.clone_from(&next.upper);
        }
        touches
    });
    // The sign between two intervals is clearest in the middle.
    let middles = pieces.windows(2).map(|pair| (pair[0].upper.clone() + &pair[1].lower) >> 1u32);
    let signs: Vec<_> =
        [first].into_iter().chain(middles).chain([last]).map(|x| f.sign_at(&f.ring().enclose(&x))).collect();
    let root = |(interval, signs): (Side, &[Sign])| {
        // A zero is a root at an outer point.
        let has_root = signs.contains(&Sign::Zero) || signs[0] * signs[1] == Sign::Negative;
        FamilyRoot { is_isolating: has_root && is_monotone(&interval), interval }
    };
    pieces.into_iter().zip(signs.windows(2)).map(root).collect()
}

fn is_narrow(Side { lower, upper }: &Side, bits: u32) -> bool {
    (upper.clone() - lower) << bits <= lower.clone().abs().max(upper.clone().abs()).max(1.into())
}

fn middle(side: &Side) -> Rational {
    (side.lower.clone() + &side.upper) >> 1u32
}

/// The control coefficients below and above the parameter `t`.
fn split<R: Ring>(ring: &R, mut above: Vec<R::Element>, t: &R::Element) -> [Vec<R::Element>; 2] {
    let (mut below, shape) = (above.clone(), [above.len(), 1]);
    ring.de_casteljau(&mut above, &mut below, shape, t);
    [below, above]
}

/// The control coefficients of the derivative, up to a positive factor.
fn differences<R: Ring>(ring: &R, control: &[R::Element]) -> Vec<R::Element> {
    if control.len() == 1 { vec![ring.zero()] } else { control.windows(2).map(|b| ring.sub(&b[1], &b[0])).collect() }
}

fn is_strict(sign: Sign) -> bool {
    matches!(sign, Sign::Negative | Sign::Positive)
}

fn has_one_sign<R: OrderedRing>(ring: &R, control: &[R::Element]) -> bool {
    let first = ring.sign(&control[0]);
    is_strict(first) && control.iter().all(|b| ring.sign(b) == first)
}

fn on_side<R: Enclosures>(f: &Univariate<R>, side: &Side) -> Result<Bernstein<R>> {
    Bernstein::from_dense(f, [&side.lower, &side.upper].map(|end| f.ring().enclose(end)))
}

/// An interval around the roots of every member.
fn family_range<R: Enclosures>(f: &Univariate<R>) -> Result<[Rational; 2]> {
    if !f.leading_coefficient().is_some_and(|leading| is_strict(f.ring().sign(leading))) {
        return Err(Error::undecided("the leading coefficient may be zero, so the roots have no bound"));
    }
    let sizes = f.coefficients().iter().map(|c| Some(f.ring().rational_bounds(c)?.map(Rational::abs)));
    let mut sizes: Vec<_> =
        sizes.collect::<Option<_>>().ok_or_else(|| Error::undecided("a coefficient has no bound"))?;
    let least = sizes.pop().into_iter().flatten().min().expect("there is a leading coefficient");
    let ratios = sizes.into_iter().map(|[a, b]| (a.max(b) / &least).ceil().into_numer_denom().0);
    Ok(root_range(&ratios.chain([Integer::from(1)]).collect::<Vec<_>>()))
}
