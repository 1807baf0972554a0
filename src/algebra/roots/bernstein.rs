//! Counts from the signs of Bernstein coefficients, exact or rounded outward.

use zeroset_impls::{
    Bernstein, DoubleInterval, DoubleIntervals, Enclosures, Integers, Rational, Rationals, Univariate,
};
use zeroset_traits::{BernsteinPoly, Context, DensePoly, OrderedRing, Result, Ring, Sign};

use super::dyadic::size;
use super::{RootCount, RootCounter, RootInterval, root_range};

/// Bisection by de Casteljau's algorithm on exact Bernstein coefficients.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct ExactBernstein;

/// A positive multiple of `f` on `domain` with integer control coefficients, so that halving brings only powers of 2.
fn exact_form(f: &Univariate<Integers>, domain: [Rational; 2]) -> Result<Bernstein<Rationals>> {
    let form = Bernstein::from_dense(&f.map(Rationals, |c| c.into()), domain.clone())?;
    let control = Rationals::clear_denominators(form.control()).1;
    Bernstein::new(Rationals, control.into_iter().map(Rational::from).collect(), domain)
}

impl RootCounter for ExactBernstein {
    type Region = Bernstein<Rationals>;

    fn name(&self) -> &str {
        "bernstein"
    }

    fn start(&self, f: &Univariate<Integers>, _: &Context) -> Result<Vec<Self::Region>> {
        Ok(vec![exact_form(f, root_range(f.coefficients()))?])
    }

    fn count(&self, region: &Self::Region) -> RootCount {
        let [lower, upper] = region.domain();
        RootCount::from_bound(region.sign_variations().most, || RootInterval::new(lower.clone(), upper.clone()))
    }

    fn split(&self, _: &Univariate<Integers>, region: Self::Region, _: &Context) -> Result<Vec<Self::Region>> {
        region.bisect().map(|(left, right)| vec![left, right])
    }
}

/// Bisection on Bernstein coefficients that are intervals of doubles. Where those cannot decide, the coefficients are
/// computed exactly and rounded anew.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Hybrid;

/// A region of the hybrid method.
#[derive(Debug)]
pub enum Region {
    Exact(Bernstein<Rationals>),
    /// The form has its own parameter for a domain, which doubles can halve whatever the true one is.
    Rounded {
        form: Bernstein<DoubleIntervals>,
        domain: [Rational; 2],
    },
}

impl Region {
    fn rounded(control: Vec<DoubleInterval>, domain: [Rational; 2]) -> Result<Self> {
        let ring = DoubleIntervals;
        Ok(Self::Rounded { form: Bernstein::new(ring, control, [ring.zero(), ring.one()])?, domain })
    }

    /// The rounded region, unless the range of doubles would lose the sign of an end.
    fn from_exact(form: Bernstein<Rationals>) -> Result<Self> {
        let nonzero = form.control().iter().filter(|b| !b.is_zero());
        let largest = nonzero.map(|b| size(b.numer()) - size(b.denom())).max().unwrap_or(0);
        let scaled = form.control().iter().map(|b| DoubleIntervals.enclose(&(b.clone() << (900 - largest) as isize)));
        let control: Vec<_> = scaled.collect();
        if has_signed_ends(&control) {
            Self::rounded(control, form.domain().map(Clone::clone))
        } else {
            Ok(Self::Exact(form))
        }
    }
}

fn has_signed_ends(control: &[DoubleInterval]) -> bool {
    [control.first(), control.last()].into_iter().flatten().all(|end| DoubleIntervals.sign(end) != Sign::Unknown)
}

impl RootCounter for Hybrid {
    type Region = Region;

    fn name(&self) -> &str {
        "hybrid"
    }

    fn start(&self, f: &Univariate<Integers>, context: &Context) -> Result<Vec<Region>> {
        ExactBernstein.start(f, context)?.into_iter().map(Region::from_exact).collect()
    }

    fn count(&self, region: &Region) -> RootCount {
        match region {
            Region::Exact(form) => ExactBernstein.count(form),
            Region::Rounded { form, domain: [lower, upper] } => match form.sign_variations().exact() {
                Some(bound) => RootCount::from_bound(bound, || RootInterval::new(lower.clone(), upper.clone())),
                None => RootCount::Unknown,
            },
        }
    }

    fn split(&self, f: &Univariate<Integers>, region: Region, context: &Context) -> Result<Vec<Region>> {
        let exact = match region {
            Region::Exact(form) => form,
            Region::Rounded { form, domain: [lower, upper] } => {
                let (left, right) = form.bisect()?;
                if has_signed_ends(left.control()) {
                    let middle = (lower.clone() + &upper) >> 1u32;
                    let halves = [(left, [lower, middle.clone()]), (right, [middle, upper])];
                    return halves
                        .into_iter()
                        .map(|(half, ends)| Region::rounded(half.control().to_vec(), ends))
                        .collect();
                }
                exact_form(f, [lower, upper])?
            }
        };
        ExactBernstein.split(f, exact, context)?.into_iter().map(Region::from_exact).collect()
    }
}
