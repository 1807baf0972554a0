//! The solutions for general values of the parameters, as text.

use std::fmt;

use zeroset_impls::{Integers, Polynomial};

use super::formula::{in_powers, positive, root, spaced};
use crate::algebra::chains::{GeneralSolutions, RegularChain};
use crate::data::decimal::counted;

/// A summary line, the conditions, and each chain from its least unknown up: every line needs only those above it.
impl fmt::Display for GeneralSolutions {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (unknowns, parameters) = (self.variables.join(", "), self.parameters.join(", "));
        let found = match (self.dimension, &self.distinct) {
            (None, _) => "no solution".to_owned(),
            (_, Some(count)) => counted(count, "solution"),
            (Some(0), None) if !self.characteristic.is_zero() => "the solutions".to_owned(),
            (Some(0), None) => "the real solutions".to_owned(),
            (Some(dimension), None) => format!("a set of solutions of dimension {dimension}"),
        };
        let modulo =
            if self.characteristic.is_zero() { String::new() } else { format!(" modulo {}", self.characteristic) };
        write!(out, "{found} in {unknowns}{modulo}, for general values of {parameters} ({})", self.guarantee)?;
        for (chain, number) in self.chains.iter().zip(1_usize..) {
            writeln!(out)?;
            if self.chains.len() > 1 {
                write!(out, "\ncase {number}")?;
            }
            self.write_chain(out, chain)?;
        }
        if !self.inequalities.is_empty() && !self.chains.is_empty() {
            write!(out, "\n\nwhere the values are real and")?;
            self.inequalities.iter().try_for_each(|inequality| write!(out, "\n  {}", spaced(inequality)))?;
        }
        if !self.provided.is_empty() {
            write!(out, "\n\nprovided that")?;
        }
        self.provided.iter().try_for_each(|f| write!(out, "\n  {} != 0", spaced(positive(&f.integer_multiple()))))
    }
}

impl GeneralSolutions {
    /// The formulas for the main variable of a `member` of a chain: one or two, or at a higher degree none.
    #[cfg(any(feature = "serde", feature = "cli"))]
    pub(crate) fn formulas(&self, member: &Polynomial<zeroset_impls::Rationals>) -> Vec<String> {
        let signs = ['+', '-'].into_iter().take(member.main_degree() as usize);
        signs.filter_map(|sign| self.root(&member.integer_multiple(), sign)).collect()
    }

    /// The formula for a quadratic divides by 2.
    fn root(&self, member: &Polynomial<Integers>, sign: char) -> Option<String> {
        (member.main_degree() == 1 || self.characteristic != 2).then(|| root(member, sign)).flatten()
    }

    fn write_chain(&self, out: &mut fmt::Formatter<'_>, chain: &RegularChain) -> fmt::Result {
        let names = chain.variables();
        let (conditions, members): (Vec<_>, Vec<_>) =
            chain.polynomials().iter().rev().partition(|f| self.is_condition(f));
        conditions.iter().try_for_each(|f| write!(out, "\n  if {} = 0:", in_powers(&f.integer_multiple())))?;
        let free: Vec<_> = chain.free_variables().into_iter().filter(|&free| free < self.solved_count).collect();
        free.iter().rev().try_for_each(|&variable| write!(out, "\n  {} is free", names[variable]))?;
        for member in members.into_iter().map(Polynomial::integer_multiple) {
            let name = &names[member.main_variable().expect("a member is not constant")];
            match self.root(&member, '±') {
                Some(formula) => write!(out, "\n  {name} = {formula}")?,
                None => write!(out, "\n  {name} is a root of {}", in_powers(&member))?,
            }
        }
        let has_unknown = |f: &Polynomial<Integers>| f.main_variable() < Some(self.solved_count);
        let conditions = chain.conditions().into_iter().filter(|_| !free.is_empty()).map(|f| f.integer_multiple());
        conditions.filter(has_unknown).try_for_each(|f| write!(out, "\n  {} != 0", spaced(positive(&f))))
    }
}
