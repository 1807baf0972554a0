//! Linear relaxations of the rows, and the bounds that linear programs give.
//!
//! On a box, each product lies between McCormick's planes, and each function between tangents and secants. Going down
//! the graph, these turn a row into a linear inequality that every solution meets. The rounding errors on the way are
//! added to its constant. The error shrinks with the square of the box, where that of intervals shrinks linearly.

use zeroset_impls::DoubleInterval as Interval;
use zeroset_traits::Sign;

use super::graph::Node;
use super::model::{Model, below};
use super::propagation::{Ranges, work};
use super::simplex::{Cut, Simplex};
use super::unary::Unary;

/// The dense tableau grows with the square of the columns, and is too slow beyond so many.
const MOST_COLUMNS: usize = 250;
/// How often cuts are added at the optimum of the program. Later rounds gain less than a split.
const CUTTING_ROUNDS: usize = 5;
/// A cut that the point misses by less, after scaling, is not worth a row.
const LEAST_VIOLATION: f64 = 1e-5;
/// Above what underflow can lose, and far above the numbers on which processors are slow.
const UNDERFLOW: f64 = 1e-140;

/// A node that gets cuts.
struct Target {
    node: usize,
    /// The nodes that its cuts pass through, from the last on.
    path: Vec<usize>,
    /// Whether it needs bounds from below, and from above.
    sides: [bool; 2],
    is_linear: bool,
}

/// What the linear programs of one model have in common.
pub(super) struct Relaxation {
    /// The nodes that are columns: the variables, the simplest terms that several rows share, and the objective.
    columns: Vec<usize>,
    column_of: Vec<Option<usize>>,
    /// The rows of the model, and then the shared terms.
    targets: Vec<Target>,
}

/// What the program says of the objective.
pub(super) struct Estimate {
    /// The variables at its optimum.
    pub point: Vec<f64>,
    /// The size of the multiplier of each row.
    pub multipliers: Vec<f64>,
}

impl Relaxation {
    /// `None` if there are too many variables.
    pub fn new(model: &Model) -> Option<Self> {
        let (nodes, count) = (&model.graph.nodes, model.variables());
        let is_simple = |&k: &usize| nodes[k].operands().iter().all(|&a| a < count);
        let mut uses = vec![0; nodes.len()];
        model.rows.iter().flat_map(|row| &row.nodes).for_each(|&k| uses[k] += 1);
        let is_in_sums =
            |k: usize| model.users[k].iter().filter(|&&user| matches!(nodes[user], Node::Sum(..))).count() > 1;
        let is_shared = |&k: &usize| {
            uses[k] > 1 && is_in_sums(k) && Some(k) != model.objective && !matches!(nodes[k], Node::Sum(..))
        };
        let mut shared: Vec<_> = (count..nodes.len()).filter(is_shared).collect();
        // More columns than this cost more than they gain.
        let room = 2 * count + 8;
        if shared.len() > room {
            shared.retain(is_simple);
        }
        shared.truncate(room);
        let columns: Vec<_> =
            (0..count).chain(shared.iter().copied()).chain(model.objective.filter(|&k| k >= count)).collect();
        let mut column_of = vec![None; nodes.len()];
        columns.iter().enumerate().for_each(|(column, &node)| column_of[node] = Some(column));
        let target = |node: usize, sides| {
            let path = below(&model.graph, node, &|k| column_of[k].is_none() || k == node);
            let is_linear =
                path.iter().all(|&k| matches!(nodes[k], Node::Sum(..)) || k != node && column_of[k].is_some());
            Target { node, path, sides, is_linear }
        };
        let rows = model.rows.iter().map(|row| {
            let is_objective = Some(row.node) == model.objective;
            let sides = [row.outer().upper().is_finite() || is_objective, row.outer().lower().is_finite()];
            target(row.node, sides.map(|side| side && row.node >= count))
        });
        let targets = rows.chain(shared.iter().map(|&node| target(node, [true; 2]))).collect();
        (1..=MOST_COLUMNS).contains(&columns.len()).then_some(Self { columns, column_of, targets })
    }

    /// Narrows the `ranges`: the objective first, and then each of `variables`. `None` if there is no solution.
    pub fn contract(&self, model: &Model, ranges: &mut Ranges, variables: &[usize]) -> Option<Option<Estimate>> {
        let sides: Vec<_> = self.columns.iter().map(|&node| ranges.values[node]).collect();
        if sides.iter().any(|side| !side.width().is_finite()) {
            return Some(None);
        }
        let weights = vec![0.0; model.graph.nodes.len()];
        let mut program = Program { relaxation: self, model, ranges, simplex: Simplex::new(&sides), weights };
        let found = program.contract(&sides, variables);
        program.ranges.work += program.simplex.work;
        found
    }
}

/// The linear program on one box.
struct Program<'a, 'b> {
    relaxation: &'a Relaxation,
    model: &'a Model,
    ranges: &'a mut Ranges<'b>,
    simplex: Simplex,
    /// Zeros, between the cuts.
    weights: Vec<f64>,
}

impl Program<'_, '_> {
    fn contract(&mut self, sides: &[Interval], variables: &[usize]) -> Option<Option<Estimate>> {
        let (columns, count) = (&self.relaxation.columns, self.model.variables());
        let at = |share: f64| sides.iter().map(move |side| side.lower() + share * side.width()).collect::<Vec<_>>();
        self.add_cuts(&at(0.5), true)?;
        let mut estimate = None;
        if let Some(column) = self.model.objective.and_then(|node| self.relaxation.column_of[node]) {
            for round in 0..CUTTING_ROUNDS {
                self.minimize(column, 1.0)?;
                if round + 1 == CUTTING_ROUNDS || !self.add_cuts(&self.point(), false)? {
                    break;
                }
            }
            let mut multipliers = vec![0.0; self.relaxation.targets.len()];
            self.simplex
                .multipliers(column)
                .for_each(|(cut, factor)| multipliers[cut.source] += factor.abs() * sides[column].width() / 2.0);
            multipliers.truncate(self.model.rows.len());
            estimate = Some(Estimate { point: self.point()[..count].to_vec(), multipliers });
        }
        // An end that some point of the program reaches cannot move.
        let (mut is_reached, mut solved) = (vec![[false; 2]; count], 0_usize);
        for (variable, end) in variables.iter().flat_map(|&variable| [(variable, 0), (variable, 1)]) {
            if is_reached[variable][end] || sides[variable].width() == 0.0 {
                continue;
            }
            self.minimize(variable, if end == 0 { 1.0 } else { -1.0 })?;
            let point = self.point();
            for ((reached, x), node) in is_reached.iter_mut().zip(&point).zip(columns) {
                let side = self.ranges.values[*node];
                reached[0] |= x - side.lower() <= 0.01 * side.width();
                reached[1] |= side.upper() - x <= 0.01 * side.width();
            }
            solved += 1;
            if solved.is_power_of_two() && solved <= 4 {
                self.add_cuts(&point, false)?;
            }
        }
        Some(estimate)
    }

    fn point(&self) -> Vec<f64> {
        (0..self.relaxation.columns.len()).map(|column| self.simplex.value(column)).collect()
    }

    /// Solves one program, and narrows every column by the combination of cuts that it ends with.
    fn minimize(&mut self, column: usize, sign: f64) -> Option<()> {
        let quantity = self.simplex.minimize(column, sign).err().unwrap_or(column);
        let zero = Interval::point(0.0);
        let (mut terms, mut range): (Vec<_>, _) =
            (self.relaxation.columns.iter().map(|&node| (zero, node)).collect(), zero);
        for (cut, factor) in self.simplex.multipliers(quantity) {
            let factor = Interval::point(factor);
            cut.terms.iter().for_each(|&(k, c)| terms[k].0 = terms[k].0 + factor * Interval::point(c));
            range = range + factor * cut.range;
            self.ranges.work += 20 * cut.terms.len() as u64;
        }
        terms.retain(|term| term.0 != zero);
        self.ranges.restrict_sum(&terms, range)?;
        let columns = self.relaxation.columns.iter().enumerate();
        columns.for_each(|(column, &node)| self.simplex.narrow(column, self.ranges.values[node]));
        Some(())
    }

    /// Adds the cuts that are tightest at `point`: at first all, and later those that it misses. Tells if there was one.
    fn add_cuts(&mut self, point: &[f64], is_first: bool) -> Option<bool> {
        let (relaxation, mut is_added) = (self.relaxation, false);
        let mut references = vec![0.0; self.weights.len()];
        for (k, node) in self.model.graph.nodes.iter().enumerate() {
            let range = self.ranges.values[k];
            let value = match (relaxation.column_of[k], node) {
                (Some(column), _) => point[column],
                (_, Node::Sum(terms, constant)) => {
                    terms.iter().fold(constant.upper(), |sum, &(c, a)| sum + c.upper() * references[a])
                }
                (_, Node::Product(a, b)) => references[*a] * references[*b],
                (_, Node::Unary(function, a)) => function.at(references[*a], references[*a]).upper(),
                (_, Node::Variable) => unreachable!("each variable is a column"),
            };
            references[k] = value.max(range.lower()).min(range.upper());
            self.ranges.work += 4 * work(node);
        }
        for (source, target) in relaxation.targets.iter().enumerate().filter(|(_, it)| is_first || !it.is_linear) {
            let mut cuts = [(target.sides[0], 1.0), (target.sides[1], -1.0)]
                .map(|(is_wanted, sign)| is_wanted.then(|| self.cut(target, sign, &references, source)).flatten());
            // The two sides of a linear row are one cut.
            if let (true, [Some(first), Some(second)]) = (target.is_linear, &mut cuts)
                && first.terms.iter().copied().eq(second.terms.iter().map(|&(k, c)| (k, -c)))
            {
                first.range = first.range.meet(-second.range)?;
                cuts[1] = None;
            }
            for mut cut in cuts.into_iter().flatten() {
                let side = |k: usize| self.ranges.values[relaxation.columns[k]];
                let reach =
                    cut.terms.iter().fold(Interval::point(0.0), |sum, &(k, c)| sum + Interval::point(c) * side(k));
                cut.range = cut.range.meet(reach)?;
                if cut.range != reach && (is_first || self.simplex.violation(&cut) > LEAST_VIOLATION) {
                    self.simplex.add(cut);
                    is_added = true;
                }
            }
        }
        Some(is_added)
    }

    /// The cut that says that `sign` times the target is at least its linear bound from below. `None` if that overflows.
    fn cut(&mut self, target: &Target, sign: f64, references: &[f64], source: usize) -> Option<Cut> {
        let (values, weights, column_of) = (&self.ranges.values, &mut self.weights, &self.relaxation.column_of);
        let (mut terms, mut constant, mut error) = (Vec::new(), Interval::point(0.0), 0.0);
        weights[target.node] = sign;
        for &k in &target.path {
            let weight = std::mem::take(&mut weights[k]);
            let mut pass = |operand: usize, factor: Interval| {
                let term = weight * factor.upper();
                weights[operand] += term;
                let lost = weight.abs() * factor.width() + f64::EPSILON * (term.abs() + weights[operand].abs());
                error += (lost + UNDERFLOW) * values[operand].magnitude();
            };
            let is_lower = weight > 0.0;
            let offset = match (&self.model.graph.nodes[k], column_of[k].filter(|_| k != target.node)) {
                _ if weight == 0.0 => continue,
                (_, Some(column)) => {
                    terms.push((column, weight));
                    continue;
                }
                (Node::Sum(parts, own), _) => {
                    parts.iter().for_each(|&(c, operand)| pass(operand, c));
                    *own
                }
                (&Node::Product(a, b), _) => {
                    match corner([values[a], values[b]], [references[a], references[b]], is_lower) {
                        Some([x, y]) => {
                            pass(a, y);
                            pass(b, x);
                            -(x * y)
                        }
                        None => values[k],
                    }
                }
                (Node::Unary(function, a), _) => {
                    match line(function, values[*a], values[k], references[*a], is_lower) {
                        Some((slope, offset)) => {
                            pass(*a, Interval::point(slope));
                            Interval::point(offset)
                        }
                        None => values[k],
                    }
                }
                (Node::Variable, None) => unreachable!("each variable is a column"),
            };
            constant = constant + Interval::point(weight) * offset;
        }
        // The sum of the errors has a rounding error of its own, which is far below itself.
        let mut limit = Interval::point(2.0 * error + UNDERFLOW) - constant;
        match column_of[target.node] {
            Some(column) => terms.push((column, -sign)),
            None => limit = limit + Interval::point(sign) * values[target.node],
        }
        let is_finite = limit.upper().is_finite() && terms.iter().all(|term| term.1.is_finite());
        is_finite.then(|| Cut { terms, range: Interval::new(f64::NEG_INFINITY, limit.upper()), source })
    }
}

/// The corner of the box whose tangent plane bounds a product from below or from above, and is nearest to it at `point`.
fn corner([x, y]: [Interval; 2], point: [f64; 2], is_lower: bool) -> Option<[Interval; 2]> {
    let ends = if is_lower { [y.lower(), y.upper()] } else { [y.upper(), y.lower()] };
    let corners =
        [[x.lower(), ends[0]], [x.upper(), ends[1]]].into_iter().filter(|[a, b]| a.is_finite() && b.is_finite());
    let gap = |[a, b]: &[f64; 2]| ((point[0] - a) * (point[1] - b)).abs();
    corners.min_by(|p, q| gap(p).total_cmp(&gap(q))).map(|corner| corner.map(Interval::point))
}

/// The slope and the offset of a line below or above `function` on `x`, where its values lie in `y`. `None` if a
/// constant does as well at `point`.
fn line(function: &Unary, x: Interval, y: Interval, point: f64, is_lower: bool) -> Option<(f64, f64)> {
    let has_pole = matches!(function, Unary::Power(..0)) && x.lower() < 0.0 && x.upper() > 0.0;
    if has_pole || !x.width().is_normal() {
        return None;
    }
    let (sign, ends) = (if is_lower { 1.0 } else { -1.0 }, [x.lower(), x.upper()]);
    let end = |range: Interval| if is_lower { range.lower() } else { range.upper() };
    let value = |at: f64| function.at(at, x.midpoint());
    let offset = |at: f64, slope: f64| value(at) - Interval::point(slope) * Interval::point(at);
    // The line through the graph at one point, which allows for any of the `slopes`.
    let through = |at: f64, slope: f64, slopes: Interval| {
        (slope, end(offset(at, slope) + (slopes - Interval::point(slope)) * (x - Interval::point(at))))
    };
    let height = |line: &(f64, f64)| sign * (line.0 * point + line.1);
    let found = match (function.curvature(x), is_lower) {
        (Sign::Positive, true) | (Sign::Negative, false) => {
            // At the very end, a root has no tangent.
            let at = point.clamp(ends[0] + 1e-3 * x.width(), ends[1].max(ends[0] + 1e-3 * x.width())).min(ends[1]);
            let slopes = function.slope(Interval::point(at));
            through(at, slopes.midpoint(), slopes)
        }
        (Sign::Positive | Sign::Negative, _) => {
            let slope = (value(ends[1]).midpoint() - value(ends[0]).midpoint()) / x.width();
            (slope, end(offset(ends[0], slope).hull(offset(ends[1], slope))))
        }
        _ => {
            let slopes = function.slope(x);
            let (first, second) = (through(ends[0], end(slopes), slopes), through(ends[1], -end(-slopes), slopes));
            if height(&first) > height(&second) { first } else { second }
        }
    };
    let is_useful = found.0.is_finite() && found.1.is_finite() && height(&found) + 0.01 * y.width() >= sign * end(y);
    is_useful.then_some(found)
}
