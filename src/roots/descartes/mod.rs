//! The main engine: Descartes' rule on local models of low degree and low precision.
//!
//! Long integers serve only to move a Taylor [`expansion`] to a smaller disc. All tests run in `f64` ([`search`]),
//! which settles some twenty roots around each center. What it leaves undecided is expanded anew, and where that
//! keeps finding nothing, Newton's method jumps to the [`cluster`].

mod cluster;
mod expansion;
mod search;

use std::ops::Range;
use std::sync::Arc;

use zeroset_impls::{Integer, Integers, Univariate};
use zeroset_traits::{Context, DensePoly, Result};

use self::expansion::{Disc, Expansion};
use super::bracket::Bracket;
use super::dyadic::Dyadic;
use super::evaluation::{first_noise, signed_value};
use super::{RootCount, RootCounter, RootInterval, root_bound};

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
        let disc = Disc { center: Dyadic::default(), scale: root_bound(f.coefficients()) };
        Ok(vec![Region::Open(Task { range: disc.point(-1.0)..disc.point(1.0), disc, parent: None, stalled: 0 })])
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
        let expansion = Arc::new(self.expansion(f));
        if self.stalled >= 2
            && let Some(disc) = cluster::contract(f, &expansion, context)?
        {
            let range = self.range.start.max(disc.point(-1.0))..self.range.end.min(disc.point(1.0));
            let task = (!range.is_empty()).then_some(Self { range, disc, parent: None, stalled: 0 });
            return Ok((Vec::new(), task.into_iter().collect()));
        }
        let range = self.disc.coordinate(&self.range.start)..self.disc.coordinate(&self.range.end);
        let findings = search::search(f, &expansion, range, context)?;
        let parts: Vec<_> = findings.undecided.into_iter().flat_map(|range| self.cover(range)).collect();
        let stalled = if parts.len() == 1 && findings.roots.is_empty() { self.stalled + 1 } else { 0 };
        let child = |(range, disc): (Range<f64>, Disc)| Self {
            range: self.disc.point(range.start)..self.disc.point(range.end),
            disc,
            parent: Some(Arc::clone(&expansion)),
            stalled,
        };
        Ok((findings.roots, parts.into_iter().map(child).collect()))
    }

    /// An expansion whose noise is far below the values of `f` in the range, judged by a few of them.
    fn expansion(&self, f: &[Integer]) -> Expansion {
        if self.disc.center.is_zero() {
            return Expansion::at_origin(f, self.disc.scale);
        }
        let (start, end) = (self.disc.coordinate(&self.range.start), self.disc.coordinate(&self.range.end));
        // The samples avoid round numbers, near which roots gather.
        let points = [0.0313, 0.3571, 0.6423, 0.9689].map(|fraction| self.disc.point(start + fraction * (end - start)));
        let first = signed_value(f, &points[0], first_noise(f, &points[0])).center.size();
        let least = points[1..].iter().fold(first, |least, x| least.min(signed_value(f, x, least - 32).center.size()));
        match self.parent.as_ref().filter(|parent| parent.noise <= least - 64) {
            Some(parent) => parent.restricted(self.disc.clone(), least - 96),
            None => Expansion::new(f, self.disc.clone(), least - 128),
        }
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
