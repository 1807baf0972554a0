//! Where each section ends above the boundary of its cell.
//!
//! Horizontal planes separate the points above a base. In a small enough rectangle around the base, intervals show that
//! no carrier meets these planes. A section above that rectangle then stays between the same two planes as its end.

use zeroset_impls::{Enclosures, Rational, parallel};
use zeroset_traits::{Context, OrderedRing, PolyExt, Result};

use super::base::Base;
use super::plane::{Arrangement, Line};
use super::projection::{Projection, is_vertical};
use super::stack::Section;
use crate::algebra::algebraic::RealAlgebraic;
use crate::algebra::algebraic::filter::{FIRST_BITS, Neighbourhood, is_strict};
use crate::data::precision::doubling;
use crate::data::region::Side;
use crate::shape::plane::equation::{between, middle};

/// A cell of a column, and a section above it.
pub(super) type Place = [usize; 2];

/// By cell and section: the places of some column that lie in its closure, from below. Empty unless it is kept.
pub(super) type Closures = Vec<Vec<Vec<Place>>>;

/// The shape above a vertical line. Its cells are in turn the points of the line and the gaps between them.
pub(super) struct Column {
    pub line: Line,
    /// A point of each cell.
    pub bases: Vec<Base>,
    pub stacks: Vec<Vec<Section>>,
    /// Within this column.
    pub closures: Closures,
    /// For each point that needs one, the rectangle in which its sections keep apart, as the bits of its size and its
    /// range of heights.
    rectangles: Vec<Option<(u32, Side)>>,
}

/// What lies between two critical columns. Its cells are in turn arcs and regions.
pub(super) struct Strip {
    /// A column inside, like any other there.
    pub column: Column,
    /// In the critical column on the left, and in that on the right.
    pub borders: [Closures; 2],
}

pub(super) struct Decomposition {
    pub columns: Vec<Column>,
    pub strips: Vec<Strip>,
}

impl Decomposition {
    pub fn new(projection: &Projection, context: &Context) -> Result<Self> {
        context.report("projection", 0, None)?;
        let critical = Arrangement::new(projection).critical_lines()?;
        context.report("lifting", 0, Some(critical.len() as u64))?;
        let inner: Vec<_> = critical.windows(2).map(|pair| between(&pair[0].x, &pair[1].x)).collect();
        let columns: Result<Vec<_>> = parallel::try_map(critical, |line| Column::new(line, projection));
        let columns = columns?;
        let strip = |(k, x): (usize, &Rational)| {
            let column = Column::new(projection.line(x)?, projection)?;
            let [left, right] = [k, k + 1].map(|side| column.border(x, &columns[side], projection));
            Ok(Strip { borders: [left?, right?], column })
        };
        let strips: Result<Vec<_>> = parallel::try_map(inner.iter().enumerate(), strip);
        Ok(Self { strips: strips?, columns })
    }
}

/// The sizes of rectangles that are tried in turn, as bits below 1.
fn sizes(first: u32) -> impl Iterator<Item = u32> {
    doubling(first.max(4))
}

/// A little more than `side`, with ends that are multiples of `2^-bits`.
fn padded(side: Side, bits: u32) -> Side {
    Side { lower: ((side.lower << bits).floor() - 1u32) >> bits, upper: ((side.upper << bits).ceil() + 1u32) >> bits }
}

/// The heights of planes between the sections.
fn separators(stack: &[Section]) -> Vec<Rational> {
    stack.windows(2).map(|pair| middle(&pair[0].side.upper, &pair[1].side.lower)).collect()
}

/// Whether counting may fail to tell which sections end in those of `stack`.
fn is_ambiguous(stack: &[Section]) -> bool {
    let multiple: Vec<_> = stack.iter().flat_map(|s| &s.owners).filter(|owner| owner.multiplicity > 1).collect();
    stack.iter().any(|section| section.is_kept)
        && (0..multiple.len()).any(|k| multiple[..k].iter().any(|owner| owner.index == multiple[k].index))
}

/// Whether no carrier meets the separators of `stack` above the rectangle `near`.
fn stays_apart(stack: &[Section], near: &Neighbourhood, projection: &Projection) -> bool {
    let heights: Vec<_> = separators(stack).iter().map(|z| near.ring.enclose(z)).collect();
    let mut carriers = projection.carriers.iter().map(|carrier| near.in_z(&carrier.equation));
    carriers.all(|f| heights.iter().all(|z| is_strict(f.sign_at(z))))
}

/// The end in `lower` of the root of `carrier` with this `rank` in `upper`, if the multiplicities tell it.
///
/// A root of multiplicity m is the limit of m complex roots, so of at most m real ones, and of one at least if m is odd.
fn counted(carrier: usize, rank: usize, upper: &[Section], lower: &[Section]) -> Option<usize> {
    let roots = |stack: &[Section]| -> Vec<(usize, usize)> {
        let own = |(k, s): (usize, &Section)| Some((k, s.owners.iter().find(|o| o.index == carrier)?.multiplicity));
        stack.iter().enumerate().filter_map(own).collect()
    };
    let (from, to) = (roots(upper), roots(lower));
    let sum = |roots: &[(usize, usize)]| roots.iter().map(|root| root.1).sum::<usize>();
    let (total, odd) = (sum(&from), to.iter().filter(|root| root.1 % 2 == 1).count());
    let share = |multiplicity: usize| match multiplicity {
        1 => Some(1),
        _ if to.iter().filter(|root| root.1 > 1).count() == 1 => Some(total + 1 - to.len()),
        _ if total == sum(&to) => Some(multiplicity),
        _ => (total == odd).then_some(multiplicity % 2),
    };
    let mut below = sum(&from[..rank]);
    for &(index, multiplicity) in &to {
        match below.checked_sub(share(multiplicity)?) {
            Some(rest) => below = rest,
            None => return Some(index),
        }
    }
    None
}

/// The end in `lower` of each kept section of `upper`. `near` gives a point of the upper cell, in a rectangle around
/// the lower base above which the sections stay apart.
fn ends(
    upper: &[Section],
    lower: &[Section],
    near: &dyn Fn() -> Base,
    projection: &Projection,
) -> Result<Vec<Option<usize>>> {
    let count = |section: &Section| section.owners.iter().find_map(|o| counted(o.index, o.rank, upper, lower));
    let mut found: Vec<_> = upper.iter().map(|section| section.is_kept.then(|| count(section))).collect();
    if found.contains(&Some(None)) {
        let separators = separators(lower);
        for (end, section) in found.iter_mut().zip(projection.bare_stack(&near(), &separators)?) {
            *end = end.map(|_| Some(separators.partition_point(|z| *z < section.side.lower)));
        }
    }
    Ok(found.into_iter().map(Option::flatten).collect())
}

impl Column {
    fn new(line: Line, projection: &Projection) -> Result<Self> {
        let mut bases = vec![line.points[0].clone()];
        for pair in line.points.windows(2) {
            let level = middle(&pair[0].point.interval.upper, &pair[1].point.interval.lower);
            bases.extend([Base::at_level(&line.x, &level, &line.curves), pair[1].clone()]);
        }
        let stacks = bases.iter().map(|base| projection.stack(base)).collect::<Result<_>>()?;
        let mut column = Self { line, bases, stacks, closures: Vec::new(), rectangles: Vec::new() };
        let points = (0..column.bases.len()).step_by(2);
        column.rectangles = points.map(|cell| column.rectangle(cell, projection)).collect::<Result<_>>()?;
        column.closures =
            (0..column.bases.len()).map(|cell| column.closure(cell, projection)).collect::<Result<_>>()?;
        Ok(column)
    }

    fn rectangle(&self, cell: usize, projection: &Projection) -> Result<Option<(u32, Side)>> {
        for bits in sizes(0).take_while(|_| is_ambiguous(&self.stacks[cell])) {
            projection.context.proceed()?;
            let up = padded(self.bases[cell].point.enclosure(bits, &projection.context)?, bits);
            let is_alone = cell.checked_sub(1).is_none_or(|gap| self.bases[gap].point.interval.upper < up.lower)
                && self.bases.get(cell + 1).is_none_or(|gap| up.upper < gap.point.interval.lower);
            let near = Neighbourhood::new([&padded(self.line.x.enclosure(bits), bits), &up], bits + FIRST_BITS)?;
            if is_alone && stays_apart(&self.stacks[cell], &near, projection) {
                return Ok(Some((bits, up)));
            }
        }
        Ok(None)
    }

    fn closure(&self, cell: usize, projection: &Projection) -> Result<Vec<Vec<Place>>> {
        let stack = &self.stacks[cell];
        let own = |(k, section): (usize, &Section)| if section.is_kept { vec![[cell, k]] } else { Vec::new() };
        let mut closure: Vec<_> = stack.iter().enumerate().map(own).collect();
        for point in (cell % 2 == 1).then(|| [cell - 1, cell + 1]).into_iter().flatten() {
            let near = || {
                let (_, up) =
                    self.rectangles[point / 2].as_ref().expect("counting fails only at a point with a rectangle");
                Base::at_level(&self.line.x, if point < cell { &up.upper } else { &up.lower }, &self.line.curves)
            };
            for (places, end) in closure.iter_mut().zip(ends(stack, &self.stacks[point], &near, projection)?) {
                places.extend(end.map(|end| [point, end]));
            }
        }
        closure.iter_mut().for_each(|places| places.sort_unstable());
        Ok(closure)
    }

    /// An abscissa on the way to `inner`, up to which no curve crosses the level of a gap or leaves a rectangle, and the
    /// sections above each gap stay apart.
    fn beside(&self, inner: &Rational, projection: &Projection) -> Result<Rational> {
        let gaps = || (1..self.bases.len()).step_by(2);
        let rectangles = self.rectangles.iter().flatten();
        // A rectangle at an end of the line reaches beyond the shadow, where other curves may lie.
        let Side { lower, upper } = &projection.shadow[1];
        let levels = rectangles.clone().flat_map(|(_, up)| [&up.lower, &up.upper]).filter(|&y| lower < y && y < upper);
        let levels = levels.chain(gaps().map(|gap| &self.bases[gap].point.interval.lower));
        let curves = projection.curves.iter().filter(|curve| !is_vertical(curve));
        let mut crossings: Vec<_> = levels.flat_map(|y| curves.clone().map(|curve| curve.on_line(1, y))).collect();
        let is_left = RealAlgebraic::from(inner.clone()) < self.line.x;
        for bits in sizes(rectangles.map(|rectangle| rectangle.0).max().unwrap_or(0)) {
            projection.context.proceed()?;
            let across = padded(self.line.x.enclosure(bits), bits);
            let near = |up: &Side| Neighbourhood::new([&across, up], bits + FIRST_BITS);
            let line = near(&across)?;
            crossings.retain(|f| !is_strict(line.ring.sign(&line.at_x(f))));
            let mut is_near = crossings.is_empty() && (*inner < across.lower || across.upper < *inner);
            for gap in gaps().filter(|&gap| is_ambiguous(&self.stacks[gap])) {
                is_near =
                    is_near && stays_apart(&self.stacks[gap], &near(&self.bases[gap].point.interval)?, projection);
            }
            if is_near {
                return Ok(if is_left { across.lower } else { across.upper });
            }
        }
        unreachable!("the precision has a limit, at which intervals fail")
    }

    /// The closures in a `critical` column of the cells of the strip in which this one lies at `x`.
    fn border(&self, x: &Rational, critical: &Self, projection: &Projection) -> Result<Closures> {
        let mut closures: Closures = self.stacks.iter().map(|stack| vec![Vec::new(); stack.len()]).collect();
        if !self.stacks.iter().flatten().any(|section| section.is_kept) {
            return Ok(closures);
        }
        let near = projection.line(&critical.beside(x, projection)?)?;
        let end = |base: &Base| {
            let y = base.point.as_exact().expect("the abscissa is rational");
            let levels = critical.bases.iter().skip(1).step_by(2);
            2 * levels.take_while(|gap| RealAlgebraic::from(gap.point.interval.lower.clone()) < *y).count()
        };
        let points: Vec<_> = near.points.iter().map(end).collect();
        for (arc, (base, &point)) in near.points.iter().zip(&points).enumerate() {
            let found = ends(&self.stacks[2 * arc], &critical.stacks[point], &|| base.clone(), projection)?;
            closures[2 * arc] = found.into_iter().map(|end| Vec::from_iter(end.map(|end| [point, end]))).collect();
        }
        for (region, span) in (1..).step_by(2).zip(points.windows(2)) {
            for (section, own) in self.closures[region].iter().enumerate().filter(|(_, own)| !own.is_empty()) {
                closures[region][section] = closures[region - 1][own[0][1]].clone();
            }
            for gap in (span[0] + 1..span[1]).step_by(2) {
                let base = || Base::at_level(&near.x, &critical.bases[gap].point.interval.lower, &[]);
                let found = ends(&self.stacks[region], &critical.stacks[gap], &base, projection)?;
                for (places, end) in closures[region].iter_mut().zip(found) {
                    places.extend(end.iter().flat_map(|&end| &critical.closures[gap][end][1..]));
                }
            }
        }
        Ok(closures)
    }
}
