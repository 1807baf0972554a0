//! Isolation by continued fractions (Vincent, Akritas, Strzeboński).

use rug::Complete;
use zeroset_impls::{Integer, Integers, Rational, Univariate};
use zeroset_traits::{Context, DensePoly, OrderedRing, Result, Ring, Variations};

use super::{RootCount, RootCounter, RootInterval, bound_from_terms};

/// Expands each root as a continued fraction, whose terms come from lower bounds on the positive roots.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct ContinuedFractions;

/// The positive roots `y` of `coefficients` give the roots `numerator(y) / denominator(y)` of the polynomial.
#[derive(Clone, Debug)]
pub struct Region {
    coefficients: Vec<Integer>,
    /// The linear numerator and denominator, constant first.
    map: [[Integer; 2]; 2],
}

/// An integer `k` such that every positive root is below `2^k`: only terms against the leading sign count.
fn positive_root_bound<'a>(mut from_leading: impl Iterator<Item = &'a Integer>) -> i64 {
    let leading = from_leading.next().expect("the polynomial is not zero");
    bound_from_terms(leading, from_leading.zip(1..).filter(|(c, _)| c.cmp0() == leading.cmp0().reverse()))
}

impl Region {
    /// Applies a substitution to the polynomial and to both halves of the map.
    fn substituted(mut self, substitute: impl Fn(&mut [Integer])) -> Self {
        substitute(&mut self.coefficients);
        self.map.iter_mut().for_each(|linear| substitute(linear));
        self
    }

    /// `y → y + 1`.
    fn shifted(self) -> Self {
        self.substituted(|f| Integers.taylor_shift(f, Integer::ONE))
    }

    fn variations(&self) -> usize {
        self.coefficients.iter().map(|c| Integers.sign(c)).collect::<Variations>().most
    }

    fn image(&self, y: &Integer) -> Rational {
        let [numerator, denominator] = self.map.each_ref().map(|[constant, slope]| (slope * y).complete() + constant);
        (numerator, denominator).into()
    }
}

impl RootCounter for ContinuedFractions {
    type Region = Region;

    fn name(&self) -> &str {
        "continued-fractions"
    }

    fn start(&self, f: &Univariate<Integers>, _: &Context) -> Result<Vec<Region>> {
        let identity = [[0, 1], [1, 0]].map(|linear| linear.map(Integer::from));
        let positive = Region { coefficients: f.coefficients().to_vec(), map: identity };
        let negative = positive.clone().substituted(|f| f.iter_mut().skip(1).step_by(2).for_each(|c| *c *= -1));
        Ok(vec![negative, positive])
    }

    fn count(&self, region: &Region) -> RootCount {
        RootCount::from_bound(region.variations(), || {
            let bound = positive_root_bound(region.coefficients.iter().rev()).max(0);
            let (a, b) = (region.image(&Integer::ZERO), region.image(&(Integer::from(1) << bound as usize)));
            if a < b { RootInterval::new(a, b) } else { RootInterval::new(b, a) }
        })
    }

    fn split(&self, _: &Univariate<Integers>, mut region: Region, _: &Context) -> Result<Vec<Region>> {
        // The reversed polynomial has the inverse roots.
        if let Ok(skip) = usize::try_from(-positive_root_bound(region.coefficients.iter())) {
            region =
                region.substituted(|f| f.iter_mut().enumerate().for_each(|(power, c)| *c <<= skip * power)).shifted();
        }
        let (before, above) = (region.variations(), region.clone().shifted());
        // By Budan's theorem, the variations that the shift loses bound the roots below 1.
        if above.variations() == before {
            return Ok(vec![above]);
        }
        Ok(vec![region.substituted(<[Integer]>::reverse).shifted(), above])
    }
}
