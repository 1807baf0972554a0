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

use zeroset_impls::Integer;
use zeroset_traits::{Context, Result};

use self::expansion::{Disc, Expansion};
use super::bracket::Bracket;
use super::dyadic::Dyadic;
use super::evaluation::{first_noise, signed_value};
use super::{root_bound, try_map};

/// The roots in `range`, without its lower end, are still to be found. The disc covers the range.
struct Task {
    range: Range<Dyadic>,
    disc: Disc,
    parent: Option<Arc<Expansion>>,
    /// How many ancestors in a row have had one child and no root.
    stalled: u32,
}

/// The real roots of the square-free `f`, in increasing order. Neighbours may share an end.
pub(crate) fn isolate(f: &[Integer], context: &Context) -> Result<Vec<Bracket>> {
    if f.len() < 2 {
        return Ok(Vec::new());
    }
    let disc = Disc { center: Dyadic::default(), scale: root_bound(f) };
    let mut tasks = vec![Task { range: disc.point(-1.0)..disc.point(1.0), disc, parent: None, stalled: 0 }];
    let mut roots = Vec::new();
    while !tasks.is_empty() {
        context.report("real roots", roots.len() as u64, None)?;
        for (found, children) in try_map(std::mem::take(&mut tasks), f.len(), |task| task.run(f, context))? {
            roots.extend(found);
            tasks.extend(children);
        }
    }
    roots.sort_by(|a: &Bracket, b| a.lower().cmp(b.lower()));
    Ok(roots)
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
        let mut least = None;
        // The samples avoid round numbers, which are often roots.
        for fraction in [0.0313, 0.3571, 0.6423, 0.9689] {
            let point = self.disc.point(start + fraction * (end - start));
            let noise = least.map_or_else(|| first_noise(f, &point), |least| least - 32);
            let value = signed_value(f, &point, noise).center;
            if !value.is_zero() {
                least = Some(value.size().min(least.unwrap_or(i64::MAX)));
            }
        }
        let least = least.unwrap_or(0);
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
