//! The main engine: Descartes' rule on local models of low degree and low precision.
//!
//! Long integers serve only to move a Taylor [`expansion`] to a smaller disc. All tests run in `f64` ([`search`]),
//! which settles some twenty roots around each center. What it leaves undecided is expanded anew, and where that
//! keeps finding nothing, Newton's method jumps to the [`cluster`].
//!
//! Reference: Kobel, Rouillier and Sagraloff, *Computing real roots of real polynomials … and now for real!* (2016).

mod cluster;
mod expansion;
mod samples;
mod search;

use std::ops::Range;
use std::sync::Arc;

use zeroset_impls::{Integer, Integers, Univariate};
use zeroset_traits::{Context, DensePoly, OrderedRing, Result, Variations};

use self::expansion::{Disc, Expansion};
use self::samples::Samples;
use super::bracket::Bracket;
use super::dyadic::Dyadic;
use super::evaluation::Growth;
use super::{RootCount, RootCounter, RootInterval, root_bound};

/// The length from which a search, whose time is quadratic, costs more than refinement from a wide interval.
const LONG_SEARCH: usize = 256;

/// Growth by so many bits over one octave is more than a search in doubles can follow.
const STEEP: i64 = 900;

/// After so many expansions in a row that split nothing off, the roots are taken for a cluster.
const STALLED_EXPANSIONS: u32 = 2;

/// A fresh expansion keeps at least so many bits below the values, which spares the smaller discs a fresh start.
const FRESH_MARGIN_BITS: i64 = 128;

/// An expansion serves a smaller disc while its noise is so many bits below the values: more than a double has.
const REUSE_MARGIN_BITS: i64 = 64;

/// Descartes' rule on truncated Taylor expansions with error bounds, and Newton steps on clusters. This is the fastest
/// method, and the one behind the exact solver.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Descartes;

/// A region of that method.
#[derive(Debug)]
pub enum Region {
    Root(RootInterval),
    Open(Task),
}

/// The roots in `range` are still to be found. The disc covers the range.
#[derive(Debug)]
pub struct Task {
    range: Range<Dyadic>,
    disc: Disc,
    parent: Option<Arc<Expansion>>,
    /// How many ancestors in a row have had one child and no root.
    stalled: u32,
}

impl RootCounter for Descartes {
    type Region = Region;

    fn name(&self) -> &str {
        "descartes"
    }

    fn start(&self, f: &Univariate<Integers>, _: &Context) -> Result<Vec<Region>> {
        let f = f.coefficients();
        let disc = Disc { center: Dyadic::default(), scale: root_bound(f) };
        let mut regions = Vec::new();
        // The rule of signs alone may settle a half-line. With one root that pays only where a search is long.
        let mut searched_end = |end: f64| {
            let sign = |(power, c): (usize, &Integer)| {
                if end < 0.0 && power % 2 == 1 { -Integers.sign(c) } else { Integers.sign(c) }
            };
            match f.iter().enumerate().map(sign).collect::<Variations>().most {
                0 => {}
                1 if f.len() > LONG_SEARCH => {
                    let rising = f[0].is_negative() == (end > 0.0);
                    let bracket = Bracket::new(disc.point(end.min(0.0)), disc.point(end.max(0.0)), rising);
                    regions.push(Region::Root(RootInterval::bracketed(bracket)));
                }
                _ => return disc.point(end),
            }
            Dyadic::default()
        };
        let range = searched_end(-1.0)..searched_end(1.0);
        if !range.is_empty() {
            regions.push(Region::Open(Task { range, disc, parent: None, stalled: 0 }));
        }
        Ok(regions)
    }

    fn count(&self, region: &Region) -> RootCount {
        match region {
            Region::Root(interval) => RootCount::One(interval.clone()),
            Region::Open(_) => RootCount::Unknown,
        }
    }

    fn split(&self, f: &Univariate<Integers>, region: Region, context: &Context) -> Result<Vec<Region>> {
        let Region::Open(task) = region else { return Ok(vec![region]) };
        let (roots, tasks) = task.run(f.coefficients(), context)?;
        let roots = roots.into_iter().map(RootInterval::bracketed).map(Region::Root);
        Ok(roots.chain(tasks.into_iter().map(Region::Open)).collect())
    }
}

impl Task {
    fn run(self, f: &[Integer], context: &Context) -> Result<(Vec<Bracket>, Vec<Self>)> {
        let range = self.disc.coordinate(&self.range.start)..self.disc.coordinate(&self.range.end);
        let Some(expansion) = self.expansion(f, &range).map(Arc::new) else {
            return Ok((Vec::new(), self.children(self.cover(range), self.parent.as_ref(), 0)));
        };
        if self.stalled >= STALLED_EXPANSIONS
            && let Some(disc) = cluster::contract(f, &expansion, context)?
        {
            let range = self.range.start.max(disc.point(-1.0))..self.range.end.min(disc.point(1.0));
            let task = (!range.is_empty()).then_some(Self { range, disc, parent: None, stalled: 0 });
            return Ok((Vec::new(), task.into_iter().collect()));
        }
        let findings = search::search(f, &expansion, range, context)?;
        let parts: Vec<_> = findings.undecided.into_iter().flat_map(|range| self.cover(range)).collect();
        let stalled = if parts.len() == 1 && findings.roots.is_empty() { self.stalled + 1 } else { 0 };
        Ok((findings.roots, self.children(parts, Some(&expansion), stalled)))
    }

    fn children(&self, parts: Vec<(Range<f64>, Disc)>, parent: Option<&Arc<Expansion>>, stalled: u32) -> Vec<Self> {
        let child = |(range, disc): (Range<f64>, Disc)| {
            let range = self.disc.point(range.start)..self.disc.point(range.end);
            Self { range, disc, parent: parent.cloned(), stalled }
        };
        parts.into_iter().map(child).collect()
    }

    /// An expansion whose noise is far below the values of `f` in the range; `None` if those differ so much in size that
    /// the halves of the range are cheaper.
    fn expansion(&self, f: &[Integer], range: &Range<f64>) -> Option<Expansion> {
        if self.disc.center.is_zero() {
            let [inner, outer] =
                [1, 0].map(|halvings| Growth::of(Integer::ONE, self.disc.scale - halvings).largest_term(f));
            return (outer - inner < STEEP).then(|| Expansion::at_origin(f, self.disc.scale));
        }
        let samples = Samples::new(f, &self.disc, range);
        let margin = FRESH_MARGIN_BITS + samples.cancellation.min(f.len() as i64) / 2;
        if let Some(parent) =
            self.parent.as_ref().filter(|parent| parent.noise <= samples.least(parent.power) - REUSE_MARGIN_BITS)
        {
            return Some(parent.restricted(self.disc.clone(), samples.least(parent.power) - margin));
        }
        let (power, neglected) = self.disc.negligible_terms(f, samples.cancellation + margin);
        (samples.spread(power) < STEEP / 2 + 2 * samples.cancellation).then(|| {
            Expansion::new(&f[power..], self.disc.clone(), samples.least(power) - margin).after(power, neglected)
        })
    }

    /// Parts of a local `range`, each with a disc of at most half the present radius.
    fn cover(&self, range: Range<f64>) -> Vec<(Range<f64>, Disc)> {
        let around_origin = self.disc.center.is_zero() && range.start <= 0.0 && range.end >= 0.0;
        let center_at = |depth: i32| {
            let radius = 0.5f64.powi(depth);
            let center = if around_origin { 0.0 } else { ((range.start / radius).floor() + 1.0) * radius };
            let center = center.min(1.0 - radius);
            (center - radius <= range.start && range.end <= center + radius).then_some((center, depth))
        };
        if let Some((center, depth)) = (1..).map_while(center_at).last() {
            return vec![(range, Disc { center: self.disc.point(center), scale: self.disc.scale - i64::from(depth) })];
        }
        let cuts: &[f64] = if around_origin { &[-1.0, -0.5, 0.5, 1.0] } else { &[-1.0, 0.0, 1.0] };
        let parts = cuts.windows(2).map(|cut| range.start.max(cut[0])..range.end.min(cut[1]));
        parts.filter(|part| !part.is_empty()).flat_map(|part| self.cover(part)).collect()
    }
}
