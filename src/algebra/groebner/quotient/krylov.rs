//! Wiedemann's method: the minimal polynomial of `t`, and the variables as functions of `t`, from scalar sequences.
//!
//! 1. For a random linear functional `ℓ`, compute `ℓ(t^j)` and `ℓ(x_i · t^j)`: one matrix-vector product for each `j`.
//! 2. The shortest recurrence `w` of the first sequence divides the minimal polynomial of `t`, and mostly equals it.
//! 3. Each sequence sums to a fraction `N_a / w`, and at a root of `w` the variable `x_i` has the value `N_(x_i) / N_1`.
//!
//! Reference: Bostan, Salvy and Schost, *Fast algorithms for zero-dimensional polynomial systems using duality*, 2003.

use rand::Rng;
use zeroset_impls::{Modulus, Univariate, parallel};
use zeroset_traits::{Context, DensePoly, Field, Poly, Result};

use super::Operator;
use super::relay::{Member, Relay};
use crate::data::random::generator;

/// The multiplications of a step that are worth a further member of the team: a microsecond or two.
const MEMBER_WORK: usize = 1 << 14;

/// Each member reads the parts of all, and the log keeps them. That would outweigh the gain from more.
const MOST_MEMBERS: usize = 8;

/// A team's log has no more entries than this. An operator with many dense rows and steps goes without one.
const MOST_LOGGED: usize = 1 << 24;

/// From this degree on, the products for one variable are worth a task: some tens of microseconds.
const PARALLEL_DEGREE: usize = 512;

/// With so many dense entries, a term costs ten times its share of the search for a recurrence. The search is then also
/// made after a ninth and a third of the terms, since a form with few values has a short recurrence.
const COSTLY_STEP: usize = 1 << 15;

/// A recurrence is final when it has foretold twice so many terms. Even modulo 2, chance all but never does that.
const SPARE_DEGREE: usize = 16;

/// Progress is reported once in so many steps, which may each take a microsecond.
const REPORTED_STEPS: usize = 64;

/// The generating series `Σ ℓ(a · t^j) / T^(j+1) = N_a(T) / w(T)` for `a = 1` and for each variable.
pub(crate) struct Sequences<F: Field> {
    /// `w`, which divides the minimal polynomial of `t`.
    minimal: Univariate<F>,
    /// The dimension of the quotient.
    size: usize,
    /// `ℓ(t^j)`.
    powers: Vec<F::Element>,
    /// `ℓ(x_i · t^j)` for each variable.
    variables: Vec<Vec<F::Element>>,
}

impl<F: Field> Operator<F> {
    /// The sequences of the functional that `stream` picks.
    pub(crate) fn sequences(self, stream: u64, context: &Context) -> Result<Sequences<F>> {
        let size = self.size();
        self.compressed(context)?.sequences_to_degree(size, stream, context)
    }

    /// The same if the minimal polynomial has at most this `degree`. The operator is used as it is.
    pub(crate) fn sequences_to_degree(&self, degree: usize, stream: u64, context: &Context) -> Result<Sequences<F>> {
        let (field, size) = (self.field(), self.size());
        let (mut powers, mut variables) = (Vec::with_capacity(2 * degree), vec![Vec::new(); self.variables.len()]);
        let (mut values, is_costly) = (self.functional(stream, context), self.dense.entries().len() >= COSTLY_STEP);
        let mut part = if is_costly { 9 } else { 1 };
        loop {
            let steps = 2 * (degree / part) - powers.len();
            let mut record = |values: &[F::Element]| {
                if powers.len() < degree {
                    for (sequence, (start, span)) in variables.iter_mut().zip(&self.variables) {
                        sequence.push(field.dot(span, &values[*start..][..span.len()]));
                    }
                }
                powers.push(values[size - 1].clone());
            };
            values = self.iterate_functional(&values, steps, &mut record, context)?;
            let minimal = Univariate::minimal_polynomial(field.clone(), &powers);
            if part == 1 || minimal.coefficients().len() + SPARE_DEGREE <= degree / part {
                return Ok(Sequences { minimal, size, powers, variables });
            }
            part /= 3;
        }
    }

    /// The values on the basis of the random functional that `stream` picks.
    pub(super) fn functional(&self, stream: u64, context: &Context) -> Vec<F::Element> {
        let (field, mut random) = (self.field(), generator(context.seed(), stream));
        // Small values keep the numbers small in characteristic zero.
        let shift = if field.characteristic().is_zero() { 48 } else { 1 };
        (0..self.size()).map(|_| field.integer((random.next_u64() >> shift) as i64)).collect()
    }

    /// Shows `record` the values on the basis of `a ↦ ℓ(t^j · a)` for each `j` below `steps`, and returns the next ones.
    /// The `first` are those of `ℓ`.
    pub(super) fn iterate_functional(
        &self,
        first: &[F::Element],
        steps: usize,
        record: &mut (dyn FnMut(&[F::Element]) + Send),
        context: &Context,
    ) -> Result<Vec<F::Element>> {
        let members = self.team_size(steps);
        let (relay, runs) = (Relay::new(members, if members > 1 { steps } else { 0 }), self.runs());
        // The first member records the sequence, and the others help it.
        let records = [Some(record)].into_iter().chain((1..members).map(|_| None));
        let ends = parallel::map_if(members > 1, records.enumerate(), |(own, mut record)| {
            let (mut member, mut values, mut next) = (relay.member(own), first.to_vec(), first.to_vec());
            for step in 0..steps {
                let is_due = (step + 1).is_multiple_of(REPORTED_STEPS);
                match &mut record {
                    Some(record) => {
                        record(&values);
                        if is_due {
                            context.report("Krylov sequence", step as u64, Some(steps as u64))?;
                        }
                    }
                    None if relay.is_finished() => break,
                    None if is_due => context.proceed()?,
                    None => {}
                }
                self.pull_back(&values, self.shared_products(&values, &mut member, step), &runs, &mut next);
                std::mem::swap(&mut values, &mut next);
            }
            Ok(values)
        });
        ends.into_iter().next().expect("the team has a first member")
    }

    /// The threads that share a sequence of so many `steps`.
    fn team_size(&self, steps: usize) -> usize {
        let (busy, logged) = (self.dense.entries().len() / MEMBER_WORK, steps * self.dense_rows.len());
        busy.min(rayon::current_num_threads()).min(MOST_LOGGED / logged.max(1)).clamp(1, MOST_MEMBERS)
    }

    /// The products of the dense rows with `values`, of which each member of the team computes a part.
    fn shared_products(
        &self,
        values: &[F::Element],
        member: &mut Member<'_, Vec<F::Element>>,
        step: usize,
    ) -> Vec<F::Element> {
        let (field, members) = (self.field(), member.team_size());
        let part = |part| self.dense_products(values, part, members);
        if members == 1 {
            return part(0);
        }
        let mut sum = vec![field.zero(); self.dense_rows.len()];
        member.step(step, part, |part| sum.iter_mut().zip(part).for_each(|(sum, term)| field.add_assign(sum, term)));
        sum
    }
}

impl<F: Field> Sequences<F> {
    pub(crate) fn minimal(&self) -> &Univariate<F> {
        &self.minimal
    }

    /// Whether `w` has full degree. That proves that the quotient is `F[T] / w`.
    pub(crate) fn is_cyclic(&self) -> bool {
        self.minimal.degree() == Some(self.size)
    }

    /// In a cyclic quotient, each variable as a polynomial in `t`.
    pub(crate) fn coordinates(&self) -> Option<Vec<Univariate<F>>> {
        let one = Univariate::from_integers(self.minimal.ring().clone(), &[1]);
        self.is_cyclic().then(|| self.ratios(&one, &self.minimal))?
    }

    /// `factor · N_(x_i) / N_1` modulo a `divisor` of `w`, for each variable. In a cyclic quotient that is `factor(t) · x_i`.
    pub(crate) fn ratios(&self, factor: &Univariate<F>, divisor: &Univariate<F>) -> Option<Vec<Univariate<F>>> {
        let (modulus, degree) = (Modulus::new(divisor).ok()?, self.minimal.degree().filter(|&degree| degree > 0)?);
        // `N_a` is the polynomial part of `w` times the series.
        let numerator = |sequence: &[F::Element]| {
            let field = self.minimal.ring();
            let reversed: Vec<_> = sequence[..degree].iter().rev().cloned().collect();
            let polynomial_part =
                field.polynomial_product(&self.minimal.coefficients()[1..], &reversed).split_off(degree - 1);
            modulus.reduce(Univariate::new(field.clone(), polynomial_part))
        };
        let scale = modulus.mul(factor, &numerator(&self.powers).inverse_modulo(divisor).ok()?);
        Some(parallel::map_if(degree >= PARALLEL_DEGREE, &self.variables, |sequence| {
            modulus.mul(&scale, &numerator(sequence))
        }))
    }
}

#[cfg(test)]
mod tests {
    use rand::RngExt;
    use zeroset_impls::{Matrix, PrimeField};
    use zeroset_traits::Ring;

    use super::*;

    /// Copies of one random block along the diagonal.
    fn repeated(field: PrimeField, order: usize, size: usize) -> Operator<PrimeField> {
        let mut random = generator(1, order as u64);
        let block = Matrix::from_fn(field, order, order, |_, _| field.integer(random.random()));
        let entry = |i, j| if i / order == j / order { block[(i % order, j % order)] } else { 0 };
        let (dense_rows, dense) = ((0..size as u32).collect(), Matrix::from_fn(field, size, size, entry));
        Operator { levels: vec![], shifts: vec![], sparse: vec![], dense_rows, dense, variables: vec![(0, vec![1])] }
    }

    #[test]
    fn a_sequence_ends_early_only_if_its_recurrence_is_complete() {
        for p in [2, 3, 1_073_741_827] {
            for (order, terms) in [(10, 60), (54, 180), (135, 540), (270, 540)] {
                let (field, context) = (PrimeField::new(p).unwrap(), Context::default());
                let (operator, mut whole) = (repeated(field, order, 270), Vec::new());
                let record = &mut |values: &[u32]| whole.push(values[269]);
                operator.iterate_functional(&operator.functional(0, &context), 540, record, &context).unwrap();
                let found = operator.sequences_to_degree(270, 0, &context).unwrap();
                assert_eq!(found.powers, whole[..terms], "order {order} modulo {p}");
                assert_eq!(found.minimal, Univariate::minimal_polynomial(field, &whole));
            }
        }
    }
}
