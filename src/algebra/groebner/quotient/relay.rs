//! Threads that share steps of a few microseconds, far too short to be handed out one by one.
//!
//! Every member of a team runs the whole loop on its own copy of the state. At each step it computes one part of the result,
//! and reads the other parts from a log. It computes a part that is not there itself, so no member depends on another, and one
//! that starts late catches up from the log.

use std::sync::OnceLock;

/// How often a member looks for a part from a member that has kept up so far: some microseconds.
const PATIENCE: usize = 200;

/// The parts of each step.
pub(super) struct Relay<T> {
    members: usize,
    log: Vec<OnceLock<T>>,
}

/// One thread of a team.
pub(super) struct Member<'a, T> {
    relay: &'a Relay<T>,
    own: usize,
    /// For each other member, whether its last part came in time.
    keeps_up: Vec<bool>,
}

impl<T> Relay<T> {
    pub(super) fn new(members: usize, steps: usize) -> Self {
        Self { members, log: (0..members * steps).map(|_| OnceLock::new()).collect() }
    }

    pub(super) fn member(&self, own: usize) -> Member<'_, T> {
        Member { relay: self, own, keeps_up: vec![false; self.members] }
    }

    /// Whether some member has got to the end, so that there is nothing left to help with.
    pub(super) fn is_finished(&self) -> bool {
        self.log.last().is_none_or(|part| part.get().is_some())
    }
}

impl<T> Member<'_, T> {
    pub(super) fn team_size(&self) -> usize {
        self.relay.members
    }

    /// Shows `take` each part of this `step`, in any order. `compute` makes one.
    pub(super) fn step(&mut self, step: usize, compute: impl Fn(usize) -> T, mut take: impl FnMut(&T)) {
        let Relay { members, log } = self.relay;
        for part in (self.own..*members).chain(0..self.own) {
            let entry = &log[step * members + part];
            for _ in 0..if part != self.own && self.keeps_up[part] { PATIENCE } else { 0 } {
                if entry.get().is_some() {
                    break;
                }
                std::hint::spin_loop();
            }
            self.keeps_up[part] = entry.get().is_some() || entry.set(compute(part)).is_err();
            take(entry.get().expect("the part has been set"));
        }
    }
}

#[cfg(test)]
mod tests {
    use zeroset_impls::parallel;

    use super::*;

    #[test]
    fn every_member_follows_the_same_sequence() {
        let next = |state: u64, part: usize| state.rotate_left(part as u32 + 1) ^ 0x9e37;
        let expected = (0..500).fold(1, |state, _| (0..3).fold(0u64, |sum, part| sum.wrapping_add(next(state, part))));
        let relay = Relay::new(3, 500);
        let ends = parallel::map(0..3, |own| {
            let (mut member, mut state) = (relay.member(own), 1);
            for step in 0..500 {
                let mut sum = 0u64;
                member.step(step, |part| next(state, part), |part| sum = sum.wrapping_add(*part));
                state = sum;
            }
            state
        });
        assert!(ends == [expected; 3] && relay.is_finished());
    }
}
