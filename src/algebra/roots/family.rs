//! The real roots of every polynomial whose coefficients lie in given intervals.

use zeroset_impls::{Bernstein, Enclosures, Integer, Rational, Univariate};
use zeroset_traits::{BernsteinPoly, Context, DensePoly, Error, Poly, Result, Sign, Solver};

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

    fn is_narrow(&self, Side { lower, upper }: &Side) -> bool {
        (upper.clone() - lower) << self.precision <= lower.clone().abs().max(upper.clone().abs()).max(1.into())
    }

    /// The increasing intervals in `range` that subdivision cannot clear of roots.
    fn suspects<R: Enclosures>(&self, f: &Univariate<R>, range: Side, context: &Context) -> Result<Vec<Side>> {
        let (ring, mut found) = (f.ring(), Vec::new());
        let mut pieces = vec![(control(f, &range)?, range)];
        while let Some((control, side)) = pieces.pop() {
            context.proceed()?;
            if constant_sign(ring, &control).is_some() {
                continue;
            }
            if self.is_narrow(&side) || !control.iter().any(|b| is_strict(ring.sign(b))) {
                found.push(side);
                continue;
            }
            let (left, right) = Bernstein::new(ring.clone(), control, [ring.zero(), ring.one()])?.bisect()?;
            let middle = (side.lower.clone() + &side.upper) >> 1u32;
            pieces.push((right.control().to_vec(), Side { lower: middle.clone(), upper: side.upper }));
            pieces.push((left.control().to_vec(), Side { lower: side.lower, upper: middle }));
        }
        Ok(found)
    }
}

impl<R: Enclosures> Solver<Univariate<R>> for FamilySolver {
    type Answer = Vec<FamilyRoot>;

    fn name(&self) -> &str {
        "family"
    }

    fn solve(&self, f: &Univariate<R>, context: &Context) -> Result<Vec<FamilyRoot>> {
        // On either side of zero the powers keep their signs, so the intervals overestimate nothing.
        let [lower, upper] = family_range(f)?;
        let mut intervals = self.suspects(f, Side { lower: lower.clone(), upper: Rational::new() }, context)?;
        intervals.extend(self.suspects(f, Side { lower: Rational::new(), upper: upper.clone() }, context)?);
        intervals.dedup_by(|next, kept| {
            let touches = next.lower == kept.upper;
            if touches {
                kept.upper.clone_from(&next.upper);
            }
            touches
        });
        let (ring, derivative) = (f.ring(), f.derivative());
        // No member changes sign between two intervals, and the sign is clearest in the middle.
        let middles = intervals.windows(2).map(|pair| (pair[0].upper.clone() + &pair[1].lower) >> 1u32);
        let gaps: Vec<_> = [lower << 1u32].into_iter().chain(middles).chain([upper << 1u32]).collect();
        let root = |(index, interval): (usize, Side)| {
            let [start, end] = [&gaps[index], &gaps[index + 1]].map(|x| ring.sign(&f.evaluate(&ring.enclose(x))));
            // An interval too narrow for the ring to see has no Bernstein form.
            let slopes = control(&derivative, &interval).ok().and_then(|slopes| constant_sign(ring, &slopes));
            FamilyRoot { is_isolating: start * end == Sign::Negative && slopes.is_some(), interval }
        };
        Ok(intervals.into_iter().enumerate().map(root).collect())
    }
}

fn is_strict(sign: Sign) -> bool {
    matches!(sign, Sign::Negative | Sign::Positive)
}

fn constant_sign<R: Enclosures>(ring: &R, control: &[R::Element]) -> Option<Sign> {
    Some(ring.sign(&control[0])).filter(|&first| is_strict(first) && control.iter().all(|b| ring.sign(b) == first))
}

fn control<R: Enclosures>(f: &Univariate<R>, side: &Side) -> Result<Vec<R::Element>> {
    Ok(Bernstein::from_dense(f, [&side.lower, &side.upper].map(|end| f.ring().enclose(end)))?.control().to_vec())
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
