//! Exact counts from a Sturm sequence.

use std::sync::Arc;

use zeroset_impls::{Integers, Rational, SturmSequence, Univariate};
use zeroset_traits::{Context, DensePoly, Result};

use super::{RootCount, RootCounter, RootInterval, root_range};

/// Bisection with Sturm's theorem. The sequence is costly at high degree; after it, close roots cost little.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Sturm;

/// Two ends, each with the sign variations there.
#[derive(Debug)]
pub struct Region {
    sequence: Arc<SturmSequence<Integers>>,
    ends: [(Rational, usize); 2],
}

fn counted(sequence: &SturmSequence<Integers>, point: Rational) -> (Rational, usize) {
    let variations = sequence.variations(point.numer(), point.denom());
    (point, variations)
}

impl RootCounter for Sturm {
    type Region = Region;

    fn name(&self) -> &str {
        "sturm"
    }

    fn start(&self, f: &Univariate<Integers>, context: &Context) -> Result<Vec<Region>> {
        let derivative = f.derivative();
        let chain = f.try_subresultants(&derivative, |_| context.proceed())?;
        let sequence = Arc::new(SturmSequence::from_subresultants(f.clone(), derivative, &chain));
        let ends = root_range(f.coefficients()).map(|end| counted(&sequence, end));
        Ok(vec![Region { sequence, ends }])
    }

    fn count(&self, Region { ends: [lower, upper], .. }: &Region) -> RootCount {
        RootCount::from_bound(lower.1 - upper.1, || RootInterval::new(lower.0.clone(), upper.0.clone()))
    }

    fn split(&self, _: &Univariate<Integers>, region: Region, _: &Context) -> Result<Vec<Region>> {
        let Region { sequence, ends: [lower, upper] } = region;
        let middle = counted(&sequence, (lower.0.clone() + &upper.0) >> 1u32);
        Ok([[lower, middle.clone()], [middle, upper]]
            .map(|ends| Region { sequence: Arc::clone(&sequence), ends })
            .into())
    }
}
