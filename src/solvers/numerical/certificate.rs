//! Proved boxes, apart from the precision that found them.

use zeroset_impls::{BigInterval, BigIntervals, Rational};
use zeroset_traits::{Context, Error, Inexact, Result, Ring};

use super::boxes::simplest;
use super::{Equations, Precision, Prover, sides_of};
use crate::data::points::{ComplexSolution, Disc};
use crate::data::region::{Side, holds, meet};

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
        for spare in (6..16).map(|exponent| 1 << exponent) {
            context.proceed()?;
            let ring = BigIntervals::new(bits + spare)?;
            let narrow = |side: &BigInterval| {
                ring.log2_magnitude(&ring.sub(side, side)) <= ring.log2_magnitude(side).max(0.0) - f64::from(bits + 1)
            };
            let start = self.enclosure.iter().map(|side| ring.between(&side.lower, &side.upper)).collect();
            let done = |sides: &[BigInterval]| sides.iter().all(narrow);
            let Some(sides) = Prover::new(equations, ring).narrow(start, done) else { return Ok(None) };
            for (old, new) in self.enclosure.iter_mut().zip(sides_of(&ring, &sides).into_iter().flatten()) {
                *old = Side { lower: new.lower.max(old.lower.clone()), upper: new.upper.min(old.upper.clone()) };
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
                let enclosure = point.into_iter().map(|x| Side { lower: x.clone(), upper: x }).collect();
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
            Some(_) if goal > bits.max(1 << 12) || !equations.is_exact() => doubtful.push(next.enclosure),
            Some(other) => waiting.extend([kept.swap_remove(other), next].map(|again| (again, 2 * goal + 32))),
        }
    }
    kept.sort_by(|a, b| a.enclosure.iter().map(|side| &side.lower).cmp(b.enclosure.iter().map(|side| &side.lower)));
    Ok((kept, doubtful))
}

/// Disjoint products of discs around distinct solutions, in lexicographic order and with the real ones first.
pub(super) fn discs(
    mut certificates: Vec<Certificate>,
    equations: &Equations,
    bits: u32,
    context: &Context,
) -> Result<Vec<ComplexSolution>> {
    let unknowns = equations.variables.len();
    let centre = |side: &Side| (side.lower.clone() + &side.upper) >> 1u32;
    let around = |Certificate { enclosure, .. }: &Certificate| {
        let disc = |k: usize| {
            let parts = || enclosure.iter().skip(k).step_by(unknowns);
            let radius = parts().map(|side| side.upper.clone() - &side.lower).sum::<Rational>() >> 1u32;
            Disc { real: centre(&enclosure[k]), imaginary: parts().nth(1).map(centre).unwrap_or_default(), radius }
        };
        ComplexSolution {
            discs: (0..unknowns).map(disc).collect(),
            is_real: enclosure.len() == unknowns,
            multiplicity: 1,
        }
    };
    let mut goal = bits.saturating_add(2);
    loop {
        let refined = certificates
            .into_iter()
            .filter_map(|certificate| certificate.refined(equations, goal, context).transpose());
        certificates = refined.collect::<Result<_>>()?;
        let mut solutions: Vec<_> = certificates.iter().map(around).collect();
        let sides = |solution: &ComplexSolution| {
            solution.discs.iter().flat_map(|disc| [disc.real_side(), disc.imaginary_side()]).collect()
        };
        let boxes: Vec<Vec<_>> = solutions.iter().map(sides).collect();
        if (0..boxes.len()).all(|j| (0..j).all(|i| !meet(&boxes[i], &boxes[j]))) {
            let key = |solution: &ComplexSolution| -> Vec<_> {
                solution.discs.iter().map(|disc| (disc.real.clone(), disc.imaginary.clone())).collect()
            };
            solutions.sort_by_cached_key(|solution| (!solution.is_real, key(solution)));
            return Ok(solutions);
        }
        goal *= 2;
    }
}
