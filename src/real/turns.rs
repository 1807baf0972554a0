//! Which methods take turns at a system, and with what share of the work.
//!
//! No rule foresees which method or order of variables suits a problem, and they differ by orders of magnitude.

use zeroset_traits::{Context, Guarantee, Result};

use super::answer::Location;
use super::boxed::BoxedSolutions;
use super::boxes::Boxes;
use super::cone::apex;
use super::constraint::Conjunction;
use super::coverings::search::{Cell, Covering};
use super::critical::{Critical, Function, critical_points};
use super::linear::Reduction;
use super::methods::{Centers, FIRST_ALLOWANCE, Finiteness, Methods, Orders, conditions, descent, intervals};
use super::samples::{Sample, are_equal, is_isolated, rational_nearby};
use super::witness::Search;
use crate::algebra::algebraic::point::Point;
use crate::algebra::parametrize::independent_blocks;
use crate::data::ahead::side_by_side;
use crate::data::strategy::{Rival, Round, Turn, first_turn, in_turns, race};

/// Where one solution is enough, critical points get one part in so many of an allowance: the others mostly win.
const DECIDING_CRITICAL_PARTS: u64 = 2;
/// Where all components are wanted, they get so many allowances, about as much as the coverings in all their orders.
pub(super) const SAMPLING_CRITICAL_FACTOR: u64 = 2;
/// The apex of a cone gets so many allowances, since the methods take turns within it too.
const APEX_FACTOR: u64 = 8;
/// It joins in this round, because the samples of the others tell more than zeros do.
const FIRST_APEX_ROUND: u64 = 1;
/// The work of copying a coordinate, and of listing it later.
const COORDINATE_WORK: u64 = 1_000;
/// The split into cases gets so many allowances. It is made once.
const SPLITTING_FACTOR: u64 = 2;

/// A solution, or what it rests on that there is none.
pub(super) type Decision<P = Point> = std::result::Result<P, Guarantee>;

/// One system, of which it is asked whether it has a solution.
struct Case {
    reduction: Reduction,
    system: Conjunction,
    methods: Methods,
    boxes: Boxes,
    search: Search,
    orders: Orders,
    centers: Centers,
}

impl Case {
    fn new(reduction: Reduction, methods: Methods, seed: u64) -> Self {
        let system = reduction.system();
        let (boxes, search) = (Boxes::new(&system), Search::new(&system, seed));
        let (orders, centers) = (Orders::new(None, methods), Centers::new(methods));
        Self { reduction, system, methods, boxes, search, orders, centers }
    }

    fn turn(&mut self, round: Round, context: &Context) -> Result<Option<Decision>> {
        let Self { system, boxes, search, orders, centers, .. } = self;
        if system.constraints.is_empty() {
            return Ok(Some(Ok(Point::origin(system.dimension()))));
        }
        let nearest = |attempt, context: &Context| {
            let (mut found, guarantee) = critical_points(system, Function::Distance { attempt }, true, context)?;
            Ok(found.pop().map(|critical| critical.point).ok_or(guarantee))
        };
        let is_free = self.methods == Methods::All;
        race(
            context,
            round,
            [
                intervals(boxes, round).when(is_free).map(|()| Err(Guarantee::Proved)),
                descent(search, round).when(is_free).map(Ok),
                orders.coverings(system, round, &Covering::witness).map(|found| found.ok_or(Guarantee::Proved)),
                centers.critical_points(round.allowance / DECIDING_CRITICAL_PARTS, &nearest),
            ],
        )
    }
}

/// Cases whose solutions together are those of the problem.
struct Formulation {
    open: Vec<Case>,
    /// The round in which it joined.
    first_round: u64,
    /// What it rests on that the other cases have no solution.
    guarantee: Guarantee,
}

impl Formulation {
    fn turn(&mut self, round: Round, context: &Context) -> Result<Option<Decision>> {
        let allowance = round.allowance / self.open.len().max(1) as u64;
        let (own, mut cases) =
            (Round { number: round.number - self.first_round, allowance }, std::mem::take(&mut self.open));
        let turn = |case: &mut Case, context: &Context| case.turn(own, context);
        let outcomes = side_by_side(context, round.is_long(), &mut cases, turn, |found| matches!(found, Some(Ok(_))));
        for (case, outcome) in cases.into_iter().zip(outcomes) {
            match outcome? {
                Some(Ok(point)) => return case.reduction.restore(point, context).map(|point| Some(Ok(point))),
                Some(Err(guarantee)) => self.guarantee = self.guarantee.min(guarantee),
                None => self.open.push(case),
            }
        }
        Ok(self.open.is_empty().then_some(Err(self.guarantee)))
    }
}

/// The answer of the formulation that finished first, or that of the exact solver.
enum Decided {
    Case(Decision),
    Boxed(BoxedSolutions),
}

/// Decides whether a simplified conjunction has a solution.
///
/// A substitution may make a system easier or harder, so it is formulated in up to three ways: with the safe
/// substitutions, as it is, and split into cases.
pub(super) fn decide(conjunction: &Conjunction, methods: Methods, context: &Context) -> Result<Decision<Location>> {
    let formulation = |cases: Vec<Reduction>, first_round| {
        let open = cases.into_iter().map(|case| Case::new(case, methods, context.seed())).collect();
        Formulation { open, first_round, guarantee: Guarantee::Proved }
    };
    let whole = Reduction::new(conjunction.clone(), None);
    let Some(reduced) = whole.clone().eliminate(context)? else { return Ok(Err(Guarantee::Proved)) };
    let mut formulations = vec![formulation(vec![reduced.clone()], 0)];
    formulations.extend((reduced.system() != *conjunction).then(|| formulation(vec![whole], 0)));
    let (mut is_split, mut finiteness) = (false, Finiteness::new(conjunction, methods));
    in_turns(context, FIRST_ALLOWANCE, |round| {
        if !is_split
            && round.number > 0
            && let Some(cases) = context.within(SPLITTING_FACTOR * round.allowance, |it| reduced.clone().cases(it))?
        {
            is_split = true;
            if !matches!(&cases[..], [only] if only.system() == reduced.system()) {
                context.explain(|| format!("the linear equations split the system into {} cases", cases.len()));
                formulations.insert(1, formulation(cases, round.number));
            }
        }
        let mut turns: Vec<_> = formulations
            .iter_mut()
            .map(|it| move |context: &Context| Ok(it.turn(round, context)?.map(Decided::Case)))
            .collect();
        let mut by_exact_solver =
            |context: &Context| race(context, round, [finiteness.exact_solver(conjunction, round).map(Decided::Boxed)]);
        let turns = turns.iter_mut().map(|turn| turn as Turn<_>).chain([&mut by_exact_solver as Turn<_>]);
        let all = match first_turn(context, round.is_long(), turns)? {
            None => return Ok(None),
            Some(Decided::Case(decision)) => return Ok(Some(decision.map(Location::Algebraic))),
            Some(Decided::Boxed(all)) => all,
        };
        let BoxedSolutions { points, guarantee } = all.meeting(&conditions(conjunction), context)?;
        let Some(mut point) = points.into_iter().next() else { return Ok(Some(Err(guarantee))) };
        point.prove(context)?;
        Ok(Some(Ok(Location::Boxed(point))))
    })
}

/// Solutions in every connected component.
pub(super) enum Sampled {
    Points(Vec<Sample>, Guarantee),
    Boxed(BoxedSolutions),
}

/// The answer of the method that finished first.
enum Found {
    Cells(Vec<Cell>),
    Critical((Vec<Critical>, Guarantee)),
    Apex((Vec<Sample>, Guarantee)),
    Boxed(BoxedSolutions),
}

/// Solutions of a simplified conjunction that meet every connected component.
pub(super) fn sample(conjunction: &Conjunction, methods: Methods, context: &Context) -> Result<Sampled> {
    let Some(reduction) = Reduction::new(conjunction.clone(), None).eliminate(context)? else {
        return Ok(Sampled::Points(Vec::new(), Guarantee::Proved));
    };
    let (system, is_free) = (reduction.system(), methods == Methods::All);
    let (mut boxes, mut orders, mut centers) = (Boxes::new(&system), Orders::new(None, methods), Centers::new(methods));
    let mut finiteness = Finiteness::new(conjunction, methods);
    let nearest = |attempt, context: &Context| critical_points(&system, Function::Distance { attempt }, false, context);
    let at_apex = |context: &Context| samples_at_apex(&system, context);
    let found = in_turns(context, FIRST_ALLOWANCE, |round| {
        if system.constraints.is_empty() {
            let whole = Cell { sample: Point::origin(system.dimension()), is_point: system.dimension() == 0 };
            return Ok(Some(Found::Cells(vec![whole])));
        }
        let critical_allowance = SAMPLING_CRITICAL_FACTOR * round.allowance;
        race(
            context,
            round,
            [
                intervals(&mut boxes, round).when(is_free).map(|()| Found::Cells(Vec::new())),
                orders.coverings(&system, round, &Covering::cells).map(Found::Cells),
                centers.critical_points(critical_allowance, &nearest).map(Found::Critical),
                finiteness.exact_solver(conjunction, round).map(Found::Boxed),
                Rival::new("the apex of a cone", "the system is homogeneous in some variables", at_apex)
                    .when(is_free && round.number >= FIRST_APEX_ROUND && apex(&system).is_some())
                    .within(APEX_FACTOR * round.allowance)
                    .map(Found::Apex),
            ],
        )
    })?;
    let (samples, guarantee) = match found {
        Found::Cells(cells) => (samples_of_cells(&system, cells, context)?, Guarantee::Proved),
        Found::Critical((points, guarantee)) => (samples_of_critical_points(&system, points, context)?, guarantee),
        Found::Apex(found) => found,
        Found::Boxed(all) => return all.meeting(&conditions(conjunction), context).map(Sampled::Boxed),
    };
    let restored = |sample: Sample| Ok(Sample { point: reduction.restore(sample.point, context)?, ..sample });
    Ok(Sampled::Points(samples.into_iter().map(restored).collect::<Result<_>>()?, guarantee))
}

/// Without the variables that shrink, a system often falls into independent blocks. Each choice of one sample from every
/// block is then a sample of the whole.
fn samples_at_apex(system: &Conjunction, context: &Context) -> Result<Option<(Vec<Sample>, Guarantee)>> {
    let Some(apex) = apex(system) else { return Ok(None) };
    let supports: Vec<_> = apex.constraints.iter().map(|c| c.polynomial(&apex.ring).degrees()).collect();
    let origin = Sample { point: Point::origin(apex.dimension()), is_isolated: true };
    let (mut samples, mut guarantee) = (vec![origin], Guarantee::Proved);
    for block in independent_blocks(apex.dimension(), &supports) {
        let own = apex.constraints.iter().zip(&supports).filter(|(_, all)| all.powers().any(|p| block.contains(&p.0)));
        let part = apex.with(own.map(|pair| pair.0.clone()).collect()).in_order(&block);
        let Sampled::Points(choices, sure) = sample(&part, Methods::All, &context.muted())? else { return Ok(None) };
        context.charge(COORDINATE_WORK * (samples.len() * choices.len() * apex.dimension()) as u64)?;
        let combine = |(known, choice): (&Sample, &Sample)| {
            let mut point = known.point.clone();
            block.iter().zip(&choice.point.0).for_each(|(&variable, x)| point.0[variable] = x.clone());
            Sample { point, is_isolated: known.is_isolated && choice.is_isolated }
        };
        samples =
            samples.iter().flat_map(|known| choices.iter().map(move |choice| (known, choice))).map(combine).collect();
        guarantee = guarantee.min(sure);
    }
    for sample in samples.iter_mut().filter(|sample| sample.is_isolated) {
        sample.is_isolated = is_isolated(system, &mut sample.point, context)?;
    }
    Ok(Some((samples, guarantee)))
}

/// The distinct ones of `points`, moved to rational points nearby where that is possible.
fn samples_of_critical_points(system: &Conjunction, points: Vec<Critical>, context: &Context) -> Result<Vec<Sample>> {
    let mut samples: Vec<Sample> = Vec::new();
    'next: for Critical { point, is_on_curve } in points {
        let mut point = rational_nearby(system, &point).unwrap_or(point);
        for known in &samples {
            if are_equal(&known.point, &point, context)? {
                continue 'next;
            }
        }
        let is_isolated = !is_on_curve && is_isolated(system, &mut point, context)?;
        samples.push(Sample { point, is_isolated });
    }
    Ok(samples)
}

/// The samples of the cells, without the points that lie on the boundary of another cell.
pub(super) fn samples_of_cells(system: &Conjunction, cells: Vec<Cell>, context: &Context) -> Result<Vec<Sample>> {
    let (is_finite, mut samples) = (cells.iter().all(|cell| cell.is_point), Vec::new());
    for Cell { sample: mut point, is_point } in cells {
        if !is_point || is_finite || is_isolated(system, &mut point, context)? {
            samples.push(Sample { point, is_isolated: is_point });
        }
    }
    Ok(samples)
}
