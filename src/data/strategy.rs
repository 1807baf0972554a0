//! The combinators with which methods are chosen: the first that applies, within a budget, in turns.
//!
//! A choice is a table of [`Method`]s given to [`first`]. Each row has a name and a reason, which observers hear with
//! the outcome. Where no rule foresees the best method, [`in_turns`] repeats a table with growing allowances. Its
//! rows mostly fail, so [`race`] lets them run side by side.

use std::time::Instant;

use zeroset_traits::{Context, Error, Result};

use super::ahead::{LEAST_SHARED_BUDGET, side_by_side};

/// The factor by which the allowance grows from round to round. A smaller one repeats more work, and a larger one
/// overshoots more.
const GROWTH: u64 = 3;

/// One way to an answer.
pub(crate) type Method<'a, T> = Row<'a, dyn FnOnce(&Context) -> Result<Option<T>> + 'a>;

/// A method that another thread can run.
pub(crate) type Rival<'a, T> = Row<'a, dyn FnOnce(&Context) -> Result<Option<T>> + Send + 'a>;

/// A [`Method`] or a [`Rival`].
pub(crate) struct Row<'a, Task: ?Sized> {
    name: &'a str,
    reason: &'a str,
    applies: bool,
    allowance: Option<u64>,
    task: Box<Task>,
}

impl<'a, T: 'a> Method<'a, T> {
    /// `reason` says why it is worth trying. `task` gives `None` to leave the question to the next method.
    pub fn new(name: &'a str, reason: &'a str, task: impl FnOnce(&Context) -> Result<Option<T>> + 'a) -> Self {
        Self { name, reason, applies: true, allowance: None, task: Box::new(task) }
    }
}

impl<'a, T: 'a> Rival<'a, T> {
    /// As for a [`Method`].
    pub fn new(name: &'a str, reason: &'a str, task: impl FnOnce(&Context) -> Result<Option<T>> + Send + 'a) -> Self {
        Self { name, reason, applies: true, allowance: None, task: Box::new(task) }
    }

    /// The method with `convert` applied to its answer.
    pub fn map<U>(self, convert: impl FnOnce(T) -> U + Send + 'a) -> Rival<'a, U> {
        let Self { name, reason, applies, allowance, task } = self;
        Row { name, reason, applies, allowance, task: Box::new(|context: &Context| Ok(task(context)?.map(convert))) }
    }
}

impl<T, Task: FnOnce(&Context) -> Result<Option<T>> + ?Sized> Row<'_, Task> {
    /// The method, passed over unless `condition` holds.
    pub fn when(self, condition: bool) -> Self {
        Self { applies: self.applies && condition, ..self }
    }

    /// The method, given up once it needs more than `allowance` of counted work.
    pub fn within(self, allowance: u64) -> Self {
        Self { allowance: Some(allowance), ..self }
    }

    fn run(self, context: &Context) -> Result<Option<T>> {
        let Self { name, reason, allowance, task, .. } = self;
        context.explain(|| format!("trying {name}: {reason}"));
        let start = Instant::now();
        let outcome = match allowance {
            Some(allowance) => context.within(allowance, task),
            None => task(context).map(Some),
        };
        context.explain(|| {
            let verdict = match &outcome {
                Ok(Some(Some(_))) => "answered".to_owned(),
                Ok(Some(None)) => "gave no answer".to_owned(),
                Ok(None) => format!("used up its {} units of work", allowance.unwrap_or_default()),
                Err(error) => format!("stopped ({error})"),
            };
            format!("{name}: {verdict} after {:.3} s", start.elapsed().as_secs_f64())
        });
        outcome.map(Option::flatten)
    }
}

/// The answer of the first of `methods` that applies and has one.
///
/// A method that fails with [`Error::Undecided`] leaves the question to the next. If no later one answers, the last
/// such error is the result. Any other error ends the choice.
pub(crate) fn first<'a, T: 'a>(
    context: &Context,
    methods: impl IntoIterator<Item = Method<'a, T>>,
) -> Result<Option<T>> {
    let mut failure = Ok(None);
    for method in methods.into_iter().filter(|method| method.applies) {
        match method.run(context) {
            Ok(None) => {}
            Err(error @ Error::Undecided(_)) => failure = Err(error),
            outcome => return outcome,
        }
    }
    failure
}

/// As [`first`], with the methods of a long `round` side by side.
///
/// What they keep between rounds must be dropped after an answer or an error.
pub(crate) fn race<'a, T: Send + 'a>(
    context: &Context,
    round: Round,
    methods: impl IntoIterator<Item = Rival<'a, T>>,
) -> Result<Option<T>> {
    let run = |method: Rival<'a, T>, context: &Context| match method.run(context) {
        undecided @ Err(Error::Undecided(_)) => Ok(undecided),
        outcome => outcome.map(Ok),
    };
    let (methods, mut last) = (methods.into_iter().filter(|method| method.applies), Ok(None));
    for outcome in side_by_side(context, round.is_long(), methods, run, |outcome| matches!(outcome, Ok(Some(_)))) {
        match outcome? {
            Ok(None) => {}
            outcome => last = outcome,
        }
    }
    last
}

/// A part of a round that keeps to its allowance and explains itself.
pub(crate) type Turn<'a, T> = &'a mut (dyn FnMut(&Context) -> Result<Option<T>> + Send + 'a);

/// The first answer or error of some `turns`, which run [side by side](side_by_side) if that `is_worthwhile`.
pub(crate) fn first_turn<'a, T: Send + 'a>(
    context: &Context,
    is_worthwhile: bool,
    turns: impl IntoIterator<Item = Turn<'a, T>>,
) -> Result<Option<T>> {
    side_by_side(context, is_worthwhile, turns, |turn, context| turn(context), Option::is_some)
        .pop()
        .unwrap_or(Ok(None))
}

/// One round of [`in_turns`].
#[derive(Clone, Copy)]
pub(crate) struct Round {
    /// From zero.
    pub number: u64,
    /// The work that one method should get.
    pub allowance: u64,
}

impl Round {
    /// Whether its methods are worth a thread each. Small problems end in an earlier round, and wake none.
    pub fn is_long(self) -> bool {
        self.allowance >= LEAST_SHARED_BUDGET
    }
}

/// Calls `play` with growing allowances until it has an answer.
///
/// That costs a constant factor over the best of its methods, and gives the same answer on every machine.
pub(crate) fn in_turns<T>(
    context: &Context,
    first_allowance: u64,
    mut play: impl FnMut(Round) -> Result<Option<T>>,
) -> Result<T> {
    let mut round = Round { number: 0, allowance: first_allowance };
    loop {
        context.report("rounds", round.number, None)?;
        if let Some(answer) = play(round)? {
            return Ok(answer);
        }
        round = Round { number: round.number + 1, allowance: round.allowance.saturating_mul(GROWTH) };
    }
}

#[cfg(test)]
mod tests {
    use std::sync::Arc;

    use super::*;
    use crate::data::log::Log;

    fn costing(name: &'static str, work: u64) -> Method<'static, &'static str> {
        Method::new(name, "a test", move |context| context.charge(work).map(|()| Some(name)))
    }

    #[test]
    fn the_first_method_that_applies_and_fits_answers_and_is_explained() {
        let log = Arc::new(Log::default());
        let context = Context::default().with_observer(log.clone());
        let methods = [costing("a", 1).when(false), costing("b", 9).within(5), costing("c", 9), costing("d", 1)];
        assert_eq!(first(&context, methods), Ok(Some("c")));
        let lines = log.0.lock().unwrap();
        let starts = ["trying b: a test", "b: used up its 5 units", "trying c: a test", "c: answered"];
        assert!(lines.len() == 4 && lines.iter().zip(starts).all(|(line, start)| line.starts_with(start)), "{lines:?}");
    }

    #[test]
    fn only_an_undecided_method_leaves_the_question_to_the_next() {
        let (context, failing) = (Context::default(), |error| Method::new("a", "a test", |_| Err(error)));
        assert_eq!(first(&context, [failing(Error::undecided("no")), costing("b", 1)]), Ok(Some("b")));
        assert_eq!(first(&context, [failing(Error::undecided("no"))]), Err(Error::undecided("no")));
        assert_eq!(first(&context, [failing(Error::Cancelled), costing("b", 1)]), Err(Error::Cancelled));
    }

    #[test]
    fn the_cheaper_method_wins_in_turns() {
        let context = Context::default();
        let methods = |round: Round| [costing("a", 10_000), costing("b", 100)].map(|it| it.within(round.allowance));
        assert_eq!(in_turns(&context, 1, |round| first(&context, methods(round))), Ok("b"));
    }
}
