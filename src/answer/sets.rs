//! Answers that describe a set: intervals, a formula, and regions of the parameters.

use std::fmt::{self, Display};

use zeroset_traits::Guarantee;

use super::forms::ExactValue;
use super::{Answer, Content};
use crate::data::decimal::counted;
use crate::data::region::Side;
use crate::problem::formula::Formula;
use crate::problem::logic::Logic;
use crate::real::Extent;
use crate::real::sets::regions::{Branch, Count, ParameterRegion};

/// A longer formula gets a line for each of its parts.
const LINE_LENGTH: usize = 80;
/// The text shows an exact end only if it is at most so long.
const LONGEST_END: usize = 200;

/// A maximal interval of solutions, which may be one point.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct RealInterval {
    /// `None` stands for minus infinity.
    pub lower: Option<IntervalEnd>,
    /// `None` stands for infinity.
    pub upper: Option<IntervalEnd>,
}

/// A finite end of a [`RealInterval`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct IntervalEnd {
    /// A narrow interval that holds it, and no other end.
    pub side: Side,
    /// Whether it is a solution.
    pub is_closed: bool,
    /// Its value, if it is an algebraic number or an angle with an algebraic cosine.
    pub exact: Option<ExactValue>,
}

impl RealInterval {
    /// Whether it is one point.
    pub(crate) fn is_point(&self) -> bool {
        self.lower.as_ref().zip(self.upper.as_ref()).is_some_and(|(lower, upper)| lower.side == upper.side)
    }
}

/// The real solutions at all values of the parameters.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Regions {
    /// The names of the unknowns.
    pub variables: Vec<String>,
    /// The names of the parameters.
    pub parameters: Vec<String>,
    /// At each value of the parameters, just one of these holds. Those with inner points come first.
    pub regions: Vec<ParameterRegion>,
    /// What the answer rests on.
    pub guarantee: Guarantee,
}

/// `a < x <= b`, `x > a` or `x = a`.
fn interval_text(name: &str, ends: [Option<(String, bool)>; 2], is_point: bool) -> String {
    let or_equal = |is_closed| if is_closed { "=" } else { "" };
    match ends {
        [Some((point, _)), _] if is_point => format!("{name} = {point}"),
        [None, None] => format!("every {name}"),
        [Some((lower, is_closed)), None] => format!("{name} >{} {lower}", or_equal(is_closed)),
        [lower, Some((upper, is_closed))] => {
            let lower = lower.map(|(lower, is_closed)| format!("{lower} <{} ", or_equal(is_closed)));
            format!("{}{name} <{} {upper}", lower.unwrap_or_default(), or_equal(is_closed))
        }
    }
}

/// The text of a formula, with parentheses around each `and` within an `or`. It reads back as the same.
fn formula_text(formula: &Formula, indent: Option<&str>) -> String {
    let Logic::Junction { is_and, parts } = formula.logic() else { return formula.to_string() };
    if parts.is_empty() {
        return formula.to_string();
    }
    let text = |part: &Formula| {
        if part.as_comparison().is_some() { part.to_string() } else { format!("({})", formula_text(part, None)) }
    };
    let (word, texts): (_, Vec<_>) = (if is_and { "and" } else { "or" }, parts.iter().map(text).collect());
    let indent = indent.filter(|_| texts.iter().map(String::len).sum::<usize>() > LINE_LENGTH);
    texts.join(&indent.map_or_else(|| format!(" {word} "), |indent| format!(" {word}\n{indent}")))
}

impl Display for Branch {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Formula(value) => write!(out, "{value}"),
            Self::Root(polynomial, place) => write!(out, "[root {} of {polynomial}]", place + 1),
        }
    }
}

impl Display for Count {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Unknown => write!(out, "not examined"),
            Self::Finite(0) => write!(out, "no real solution"),
            Self::Finite(count) => write!(out, "{}", counted(*count, "real solution")),
            Self::Infinite => write!(out, "infinitely many real solutions"),
        }
    }
}

impl Regions {
    /// The solutions in one of the regions, in words.
    pub(crate) fn solutions_in(&self, region: &ParameterRegion) -> String {
        let Some(intervals) = region.intervals.as_ref().filter(|all| !all.is_empty()) else {
            return region.count.to_string();
        };
        let text = |ends: &[Option<(Branch, bool)>; 2]| {
            let texts =
                ends.each_ref().map(|end| end.as_ref().map(|(value, is_closed)| (value.to_string(), *is_closed)));
            interval_text(&self.variables[0], texts, ends[0] == ends[1])
        };
        intervals.iter().map(text).collect::<Vec<_>>().join(" or ")
    }
}

impl Display for Regions {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (variables, parameters) = (self.variables.join(", "), self.parameters.join(", "));
        write!(
            out,
            "the real solutions for {variables} in {} of {parameters} ({})",
            counted(self.regions.len(), "region"),
            self.guarantee
        )?;
        for region in &self.regions {
            write!(out, "\n\n{}", self.solutions_in(region))?;
            match region.formula.as_truth() {
                Some(_) => write!(out, "\n  always")?,
                None => write!(out, "\n  if {}", formula_text(&region.formula, Some("     ")))?,
            }
        }
        Ok(())
    }
}

impl Answer {
    /// For infinitely many solutions in one unknown: their maximal intervals in increasing order, lone points included.
    pub fn intervals(&self) -> Option<&[RealInterval]> {
        self.intervals.as_deref()
    }

    /// For a problem with quantifiers: a formula without any that says the same of the unknowns.
    pub fn formula(&self) -> Option<&Formula> {
        self.formula.as_ref()
    }

    /// The first line of an answer with intervals or a formula, without the guarantee.
    pub(super) fn summary_of_set(&self) -> Option<String> {
        let truth = self.formula.as_ref().and_then(Formula::as_truth);
        Some(match (truth, &self.intervals, &self.formula) {
            (Some(truth), ..) if self.variables().is_empty() => truth.to_string(),
            (Some(truth), ..) => format!("{truth} for all {}", self.variables().join(", ")),
            (_, Some(all), _) => {
                let points = all.iter().filter(|interval| interval.is_point()).count();
                let lone = if points == 0 { String::new() } else { format!(" and {}", counted(points, "point")) };
                format!("the real solutions form {}{lone}", counted(all.len() - points, "interval"))
            }
            (_, _, Some(_)) if self.extent() != Some(Extent::Finite) => {
                format!("a condition on {}", self.variables().join(", "))
            }
            _ => return None,
        })
    }

    /// The text of an answer whose first line is the `summary` of its set.
    pub(super) fn write_set(&self, summary: &str, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "{summary} ({})", self.guarantee())?;
        if self.formula.as_ref().is_some_and(|formula| formula.as_truth().is_some()) {
            return Ok(());
        }
        let Some(intervals) = &self.intervals else {
            self.formula.iter().try_for_each(|formula| write!(out, "\n\n{}", formula_text(formula, Some(""))))?;
            let Content::Real { listing, .. } = &self.content else { return Ok(()) };
            // Samples say less than the formula does.
            return if self.shows_samples {
                listing.write_points(out).and_then(|()| self.write_exact(out))
            } else {
                Ok(())
            };
        };
        let (is_whole, digits) = (out.alternate(), out.precision());
        let number = |side: &Side| match digits {
            _ if is_whole => format!("{side:#}"),
            Some(digits) => format!("{side:.digits$}"),
            None => side.to_string(),
        };
        writeln!(out)?;
        let mut exact = Vec::new();
        for interval in intervals {
            let ends = [&interval.lower, &interval.upper]
                .map(|end| end.as_ref().map(|end| (number(&end.side), end.is_closed)));
            write!(out, "\n{}", interval_text(&self.variables()[0], ends, interval.is_point()))?;
            for end in interval.lower.iter().chain(&interval.upper).filter(|end| end.side.lower != end.side.upper) {
                exact.extend(
                    end.exact
                        .iter()
                        .map(ToString::to_string)
                        .filter(|it| it.len() <= LONGEST_END)
                        .map(|it| (end.side.to_string(), it)),
                );
            }
        }
        exact.dedup();
        if !exact.is_empty() {
            writeln!(out)?;
        }
        for (decimal, value) in exact {
            match value.strip_suffix(&format!(" near {decimal}")) {
                Some(root) => write!(out, "\n{decimal} is a {root}")?,
                None => write!(out, "\n{decimal} is {value}")?,
            }
        }
        Ok(())
    }
}
