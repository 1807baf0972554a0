//! One step on a task. The chain is built from the least variable up, and is reopened when an equation falls below it.

use std::sync::Arc;

use zeroset_impls::Polynomial;
use zeroset_traits::Result;

use super::domain::{Domain, rank, size};
use super::elimination::Origin;
use super::probe::Guess;
use super::regularity::{Judge, Verdict};
use super::task::{Equation, Level, Standing, Task};
use crate::algebra::chains::Sense;

/// The words from which a polynomial is spared work that is not needed for a right answer.
pub(super) const LONG: usize = 400;

pub(super) enum Step<R: Domain> {
    /// The task is its chain, on which each inequation is regular.
    Solved(Task<R>),
    Replaced(Vec<Task<R>>),
}

type Tasks<R> = Result<Vec<Task<R>>>;

impl Judge<'_> {
    pub(super) fn step<R: Domain>(&self, mut task: Task<R>) -> Result<Step<R>> {
        self.context.proceed()?;
        let equation = task.least_equation();
        let level = task.levels.last().and_then(Level::variable);
        // Of two variables, `max` is the lesser, and any is less than none.
        let next = level.max(equation.and_then(|place| task.equations[place].polynomial.main_variable()));
        for place in 0..task.inequations.len() {
            let inequation = &task.inequations[place];
            if inequation.standing == Standing::Untested && inequation.polynomial.main_variable() > next {
                match self.test(&task.chain, &inequation.polynomial)? {
                    Verdict::Regular => task.inequations[place].standing = Standing::Regular,
                    Verdict::Zero => return Ok(Step::Replaced(Vec::new())),
                    Verdict::Factor(factor) => return self.split(task, factor).map(Step::Replaced),
                }
            }
        }
        match equation {
            _ if next.is_none() => Ok(Step::Solved(task)),
            Some(place) if next != level => self.impose(task, place).map(Step::Replaced),
            _ => self.settle(task).map(Step::Replaced),
        }
    }

    /// Works on the equation at `place`.
    fn impose<R: Domain>(&self, mut task: Task<R>, place: usize) -> Tasks<R> {
        let polynomial = task.equations[place].polynomial.clone();
        let confined = task.chain.confines(&polynomial);
        let guess = task.chain.guess(&polynomial, self.context)?;
        if guess == Guess::Regular && (confined || task.codimension() == task.height()) {
            return Ok(if confined { Vec::new() } else { vec![task.sunk()] });
        }
        let Equation { factored, .. } = task.equations.remove(place);
        if self.vanishes(&task.chain, &polynomial, guess)? {
            return Ok(vec![task]);
        }
        if !factored && !confined {
            return Ok(branches(task, self.factors(&polynomial)?, |task, factor| task.with_equation(factor, true)));
        }
        let variable = polynomial.main_variable().expect("an equation is not constant");
        if let Some(consequence) = self.shortcut(&task, &polynomial)? {
            let task = task.with_equation((*polynomial).clone(), true);
            return Ok(task.and_then(|task| task.with_equation(consequence, false)).into_iter().collect());
        }
        let reduced = match task.chain.member(variable) {
            Some(member) if member.polynomial.main_degree() == 1 => {
                member.reduce((*polynomial).clone(), self.context)?
            }
            _ => task.chain.simplify(&polynomial, self.context)?,
        };
        if reduced != *polynomial {
            return Ok(task.with_equation(reduced, false).into_iter().collect());
        }
        let Some(member) = task.chain.member(variable) else { return self.extend(task, reduced) };
        let elimination = Arc::new(member.eliminate(reduced, self.context)?);
        let resultant = elimination.resultant().clone();
        task.reopen(variable);
        task.levels.pop();
        task.levels.push(Level::Gcd(Origin { elimination, index: 1 }));
        Ok(task.with_equation(resultant, false).into_iter().collect())
    }

    /// Imposes an equation without factors whose main variable is free.
    fn extend<R: Domain>(&self, task: Task<R>, polynomial: Polynomial<R>) -> Tasks<R> {
        let initial = polynomial.initial();
        match self.test(&task.chain, &initial)? {
            Verdict::Regular => {}
            Verdict::Zero => return Ok(task.with_equation(polynomial.tail(), false).into_iter().collect()),
            Verdict::Factor(factor) => {
                return task.with_equation(polynomial, true).map_or(Ok(Vec::new()), |task| self.split(task, factor));
            }
        }
        let (mut generic, special) = self.fork(task, initial)?;
        let special = special.into_iter().filter_map(|task| task.with_equation(polynomial.tail(), false));
        let special: Vec<_> = special.collect();
        generic.reopen(polynomial.main_variable().expect("an equation is not constant"));
        generic.push_level(polynomial, None, true);
        Ok([generic].into_iter().chain(special).collect())
    }

    /// Works on the least level.
    fn settle<R: Domain>(&self, mut task: Task<R>) -> Tasks<R> {
        let from = match task.levels.pop().expect("there is a level") {
            Level::Known { member, origin } => return self.install(task, member, origin),
            Level::Gcd(from) => from,
        };
        let Origin { elimination, index } = &from;
        if *index >= elimination.end() {
            task.push_level(elimination.member.clone(), elimination.origin.clone(), true);
            return Ok(vec![task]);
        }
        // Modulo a simple chain, starting again is cheaper than going on with the long subresultants.
        let pair = [&elimination.member, &elimination.other];
        let [member, other] =
            [task.chain.simplify(pair[0], self.context)?, task.chain.simplify(pair[1], self.context)?];
        if 2 * size(&member) * size(&other) < size(pair[0]) * size(pair[1]) && size(elimination.resultant()) > LONG {
            task.push_level(member, elimination.origin.clone(), false);
            return Ok(task.with_equation(other, false).into_iter().collect());
        }
        let candidate = elimination.candidate(*index, self.context)?;
        let verdict = candidate.map_or(Ok(Verdict::Zero), |candidate| self.test(&task.chain, &candidate.initial()))?;
        if let Verdict::Factor(factor) = verdict {
            task.levels.push(Level::Gcd(from));
            return self.split(task, factor);
        }
        task.levels.push(Level::Gcd(Origin { index: index + 1, ..from.clone() }));
        let (Verdict::Regular, Some(candidate)) = (verdict, candidate) else { return Ok(vec![task]) };
        let (mut generic, special) = self.fork(task, candidate.initial())?;
        generic.levels.pop();
        generic.push_level(candidate.clone(), Some(from.clone()), false);
        Ok([generic].into_iter().chain(special).collect())
    }

    /// Puts `candidate` on top of the chain, simplified and square-free.
    fn install<R: Domain>(&self, mut task: Task<R>, candidate: Equation<R>, origin: Option<Origin<R>>) -> Tasks<R> {
        let Equation { polynomial, factored } = candidate;
        let variable = polynomial.main_variable().expect("a member is not constant");
        let member = if factored { task.chain.simplify(&polynomial, self.context)? } else { (*polynomial).clone() };
        if !factored || member != *polynomial {
            return Ok(branches(task, self.factors(&member.primitive_part_in(variable))?, |mut task, factor| {
                task.push_level(factor, origin.clone(), true);
                Some(task)
            }));
        }
        let initial = member.initial();
        let initial_factors =
            if task.chain.confines(&initial) || size(&initial) > LONG { Vec::new() } else { self.factors(&initial)? };
        for inequation in &mut task.inequations {
            if inequation.standing == Standing::Regular && inequation.polynomial.main_variable() <= Some(variable) {
                inequation.standing = Standing::Untested;
            }
        }
        initial_factors.iter().for_each(|factor| task.exclude(factor.clone(), Standing::Implied));
        task.chain.push(member.clone(), origin, initial_factors, self.context)?;
        // Only points are promised to be square-free, and the discriminant of a long member costs more than it saves.
        if member.main_degree() == 1 || (size(&member) > LONG && !task.chain.confines(&member)) {
            return Ok(vec![task]);
        }
        match self.test(&task.chain, &member.derivative(variable))? {
            Verdict::Regular => Ok(vec![task]),
            Verdict::Factor(factor) => self.split(task, factor),
            // An inseparable member may still have a repeated root, which the square-free part of its norm has not.
            Verdict::Zero => {
                let radical = task.chain.norm(&member).square_free_part();
                Ok(task.with_equation(radical, false).into_iter().collect())
            }
        }
    }

    /// The parts of a solved task outside the quasi-component of `members`, if that holds a component of its chain.
    pub(super) fn subtract<R: Domain>(
        &self,
        task: &Task<R>,
        members: &[Polynomial<R>],
        sense: Sense,
    ) -> Result<Option<Vec<Task<R>>>> {
        let own: usize = task.chain.members().iter().map(|member| size(&member.polynomial)).sum();
        if own * members.iter().map(size).sum::<usize>() > LONG * LONG / 8 {
            return Ok(None);
        }
        for member in members {
            if matches!(task.chain.guess(member, self.context)?, Guess::Regular) {
                return Ok(None);
            }
        }
        for member in members {
            match self.test(&task.chain, member)? {
                Verdict::Zero => {}
                Verdict::Regular => return Ok(None),
                Verdict::Factor(factor) => return self.split(task.clone(), factor).map(Some),
            }
            match self.test(&task.chain, &member.initial())? {
                Verdict::Regular => {}
                Verdict::Zero => return Ok(None),
                Verdict::Factor(factor) => return self.split(task.clone(), factor).map(Some),
            }
        }
        let (mut covered, mut parts) = (task.clone(), Vec::new());
        // Where an initial vanishes, the points are still limits of points of the chain.
        for member in members.iter().filter(|_| sense == Sense::Lazard) {
            let special;
            (covered, special) = self.fork(covered, member.initial())?;
            parts.extend(special);
        }
        Ok(Some(parts))
    }

    /// Splits the chain along a proper `factor` of a member.
    fn split<R: Domain>(&self, task: Task<R>, factor: Polynomial<R>) -> Tasks<R> {
        let variable = factor.main_variable().expect("a proper factor");
        let factor = task.chain.simplify(&factor, self.context)?.primitive_part_in(variable);
        let (mut first, special) = self.fork(task, factor.initial())?;
        let member = first.chain.member(variable).expect("a factor of a member");
        let (cofactor, origin) =
            (member.polynomial.pseudo_div_rem(&factor, variable).expect("not zero").0, member.origin.clone());
        first.reopen(variable);
        first.levels.pop();
        let mut second = first.clone();
        second.push_level(cofactor, origin.clone(), false);
        second.exclude(factor.clone(), Standing::Untested);
        first.push_level(factor, origin, false);
        Ok([first, second].into_iter().chain(special).collect())
    }

    /// The part of `task` where the regular `polynomial` does not vanish, and the parts of lower dimension where it does.
    fn fork<R: Domain>(&self, mut task: Task<R>, polynomial: Polynomial<R>) -> Result<(Task<R>, Vec<Task<R>>)> {
        let mut special = Vec::new();
        if !task.chain.confines(&polynomial) {
            for factor in self.factors(&task.stripped(polynomial))? {
                special.extend(task.clone().sunk().with_equation(factor.clone(), true));
                task.exclude(factor, Standing::Regular);
            }
        }
        Ok((task, special))
    }

    /// The distinct factors, least first.
    pub(super) fn factors<R: Domain>(&self, polynomial: &Polynomial<R>) -> Result<Vec<Polynomial<R>>> {
        let mut factors: Vec<_> = polynomial.factors(self.context)?.into_iter().map(|(factor, _)| factor).collect();
        factors.sort_by_cached_key(rank);
        Ok(factors)
    }
}

/// One branch for each of `factors`, in which the earlier ones do not vanish.
fn branches<R: Domain>(
    mut task: Task<R>,
    factors: Vec<Polynomial<R>>,
    branch: impl Fn(Task<R>, Polynomial<R>) -> Option<Task<R>>,
) -> Vec<Task<R>> {
    let branches = factors.into_iter().filter_map(|factor| {
        let vanishing = branch(task.clone(), factor.clone());
        task.exclude(factor, Standing::Untested);
        vanishing
    });
    branches.collect()
}
