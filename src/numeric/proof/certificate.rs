//! Proved boxes, apart from the precision that found them.

use zeroset_impls::{BigInterval, BigIntervals, Sorting};
use zeroset_traits::{Context, Error, Inexact, Result, Ring};

use super::Prover;
use crate::algebra::roots::exactly;
use crate::data::region::{Side, holds, meet};
use crate::numeric::boxes::{sides_of, simplest};
use crate::numeric::equations::Equations;
use crate::numeric::precision::Precision;

/// Refinement starts with 2^6 bits beyond those asked for, and doubles them for an ill-conditioned solution.
const SPARE_BITS_EXPONENTS: std::ops::Range<u32> = 6..16;

/// Enclosures that still meet with so many bits, and do not show that they repeat each other, stay in doubt.
const MAX_SEPARATION_BITS: u32 = 1 << 12;

/// `region` holds at most one solution, which is simple and lies in `enclosure`. For uncertain coefficients that is
/// true of each member of the family. The boxes may be complex, as for [`Prover`].
#[derive(Clone, Debug)]
pub(crate) struct Certificate {
    pub region: Vec<Side>,
    pub enclosure: Vec<Side>,
    /// Whether there is a solution. With more equations than unknowns, only an exact point shows that.
    pub exists: bool,
}

impl Certificate {
    /// The certificate with no side above `2^-bits · max(1, |x|)`, or as narrow as uncertain coefficients allow;
    /// `None` if there is no solution after all.
    pub fn refined(mut self, equations: &Equations, bits: u32, context: &Context) -> Result<Option<Self>> {
        if bits > 1 << 25 {
            return Err(Error::limit("a numerical method gives at most 2^25 bits"));
        }
        for spare in SPARE_BITS_EXPONENTS.map(|exponent| 1 << exponent) {
            context.proceed()?;
            let ring = BigIntervals::new(bits + spare)?;
            let narrow = |side: &BigInterval| {
                ring.log2_magnitude(&ring.sub(side, side)) <= ring.log2_magnitude(side).max(0.0) - f64::from(bits + 1)
            };
            let start = self.enclosure.iter().map(|side| ring.between(&side.lower, &side.upper)).collect();
            let done = |sides: &[BigInterval]| sides.iter().all(narrow);
            let Some(sides) = Prover::new(equations, ring).narrow(start, done) else { return Ok(None) };
            for (old, new) in self.enclosure.iter_mut().zip(sides_of(&ring, &sides).into_iter().flatten()) {
                *old = old.intersection(&new);
            }
            if done(&sides) || !equations.is_exact() {
                return Ok(Some(self.snapped(equations, bits)));
            }
        }
        Err(Error::undecided("a solution cannot be refined to the precision asked for"))
    }

    /// The certificate of the exact solution, if the simplest point of the enclosure is one.
    fn snapped(self, equations: &Equations, bits: u32) -> Self {
        let short = |side| simplest(side, 100).filter(|x| 2 * x.denom().significant_bits() < bits.max(32));
        match self.enclosure.iter().map(short).collect::<Option<Vec<_>>>() {
            Some(point) if point.len() == equations.variables.len() && equations.vanish_at(&point) => {
                let enclosure = point.into_iter().map(exactly).collect();
                Self { enclosure, exists: true, ..self }
            }
            _ => self,
        }
    }

    fn repeats(&self, other: &Self) -> bool {
        holds(&other.region, &self.enclosure) || holds(&self.region, &other.enclosure)
    }
}

/// One refined certificate for each solution among `certificates`, with disjoint enclosures, and the enclosures that
/// may or may not repeat one of them.
pub(crate) fn distinct(
    certificates: Vec<Certificate>,
    equations: &Equations,
    bits: u32,
    context: &Context,
) -> Result<(Vec<Certificate>, Vec<Vec<Side>>)> {
    let (mut kept, mut doubtful) = (Vec::<Certificate>::new(), Vec::new());
    let mut waiting: Vec<_> = certificates.into_iter().map(|certificate| (certificate, bits)).collect();
    while let Some((next, goal)) = waiting.pop() {
        if kept.iter().any(|other| holds(&other.region, &next.enclosure)) {
            continue;
        }
        let Some(next) = next.refined(equations, goal, context)? else { continue };
        match kept.iter().position(|other| meet(&other.enclosure, &next.enclosure)) {
            None => kept.push(next),
            Some(other) if kept[other].exists && next.repeats(&kept[other]) => {}
            Some(_) if goal > bits.max(MAX_SEPARATION_BITS) || !equations.is_exact() => doubtful.push(next.enclosure),
            Some(other) => waiting.extend([kept.swap_remove(other), next].map(|again| (again, 2 * goal + 32))),
        }
    }
    kept.order_by(|a, b| a.enclosure.iter().map(|side| &side.lower).cmp(b.enclosure.iter().map(|side| &side.lower)));
    Ok((kept, doubtful))
}
