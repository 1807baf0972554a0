//! Lazard's projection, one polynomial or pair at a time. Every factor gets a number, and every result is kept.

use std::collections::HashMap;
use std::sync::Arc;

use zeroset_impls::{Integer, Monomial};
use zeroset_traits::{Context, Poly, Result};

use crate::algebra::algebraic::resultant::{DUCOS_COST, Integral, resultant, words};
use crate::data::ahead::side_by_side;
use crate::real::constraint::{Constraint, factors};
use crate::real::tarski::Atom;

/// The work that is worth waking a thread: a fifth of a millisecond.
const LEAST_SHARED_WORK: u64 = 200_000;

/// The number of a square-free, primitive polynomial.
pub(crate) type Id = usize;

/// A polynomial that is derived from one, or from two with the same main variable.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Derived {
    /// The coefficient of this power of the main variable.
    Coefficient(Id, u32),
    /// The derivative by this variable.
    Derivative(Id, usize),
    Discriminant(Id),
    Resultant(Id, Id),
}

impl Derived {
    /// The same polynomial in the one form under which it is kept. `None` if it is the resultant of one with itself.
    fn normal(self) -> Option<Self> {
        match self {
            Self::Resultant(a, b) => (a != b).then_some(Self::Resultant(a.min(b), a.max(b))),
            other => Some(other),
        }
    }
}

/// Whether other threads would have enough to do while one does the longest of some `tasks`.
pub(super) fn is_worth_sharing<T>(tasks: &[T], work: impl Fn(&T) -> u64) -> bool {
    let add = |(sum, most): (u64, u64), work| (sum.saturating_add(work), most.max(work));
    tasks.len() > 1 && {
        let (sum, most) = tasks.iter().map(work).fold((0, 0), add);
        sum - most >= LEAST_SHARED_WORK
    }
}

/// The polynomials met so far.
#[derive(Default)]
pub(crate) struct Projection {
    polynomials: Vec<Arc<Integral>>,
    numbers: HashMap<Vec<(Monomial, Integer)>, Id>,
    derived: HashMap<Derived, Vec<Id>>,
    coprime: HashMap<(Id, Id), bool>,
}

impl Projection {
    /// The number of `f`, which is square-free, primitive and not constant.
    pub fn intern(&mut self, f: &Integral) -> Id {
        *self.numbers.entry(f.terms().to_vec()).or_insert_with(|| {
            self.polynomials.push(Arc::new(f.clone()));
            self.polynomials.len() - 1
        })
    }

    pub fn atom(&mut self, constraint: &Constraint) -> Atom {
        let factors = constraint.factors.iter().map(|(f, exponent)| (self.intern(f), *exponent)).collect();
        Atom { factors, signs: constraint.signs }
    }

    /// The number of polynomials.
    pub fn count(&self) -> usize {
        self.polynomials.len()
    }

    /// A key by which simple conditions come first.
    pub fn size(&self, atom: &Atom) -> Option<(u32, usize)> {
        atom.ids().map(|id| (self.polynomials[id].main_degree(), self.polynomials[id].terms().len())).max()
    }

    pub fn polynomial(&self, id: Id) -> Arc<Integral> {
        Arc::clone(&self.polynomials[id])
    }

    /// The main variable.
    pub fn level(&self, id: Id) -> usize {
        self.polynomials[id].main_variable().expect("no factor is constant")
    }

    /// The powers of the main variable that occur, increasing.
    pub fn exponents(&self, id: Id) -> Vec<u32> {
        self.polynomials[id].in_variable(self.level(id)).terms().map(|(exponent, _)| exponent as u32).collect()
    }

    /// The factors of a derived polynomial.
    pub fn factors(&mut self, wanted: Derived, context: &Context) -> Result<Vec<Id>> {
        self.all_factors(&[wanted], context)
    }

    /// The factors of several, one after another. The new ones are computed side by side.
    pub fn all_factors(&mut self, wanted: &[Derived], context: &Context) -> Result<Vec<Id>> {
        let (wanted, mut new) = (wanted.iter().filter_map(|derived| derived.normal()), Vec::new());
        for derived in wanted.clone() {
            new.extend((!self.derived.contains_key(&derived) && !new.contains(&derived)).then_some(derived));
        }
        if !new.is_empty() {
            let factored = |&derived: &Derived, context: &Context| {
                self.compute(derived, context)?.map_or_else(|| Ok(Vec::new()), |f| factors(&f, context))
            };
            let is_worthwhile = is_worth_sharing(&new, |&derived| self.work(derived));
            for (&derived, found) in new.iter().zip(side_by_side(context, is_worthwhile, &new, factored, |_| false)) {
                let ids = found?.iter().map(|(factor, _)| self.intern(&factor.primitive_part())).collect();
                self.derived.insert(derived, ids);
            }
        }
        Ok(wanted.flat_map(|derived| &self.derived[&derived]).copied().collect())
    }

    /// A guess at the work of a derived polynomial and its factors. It is not what is charged.
    fn work(&self, wanted: Derived) -> u64 {
        let size = |id: Id| words(&self.polynomials[id]) * u64::from(self.polynomials[id].main_degree()).pow(2);
        match wanted {
            Derived::Coefficient(..) | Derived::Derivative(..) => 0,
            Derived::Discriminant(id) if self.polynomials[id].main_degree() == 1 => 0,
            Derived::Discriminant(id) => self.work(Derived::Resultant(id, id)),
            Derived::Resultant(a, b) => (DUCOS_COST * size(a)).saturating_mul(size(b)),
        }
    }

    /// Whether two polynomials have no common factor. Factoring all but ensures that.
    pub fn are_coprime(&mut self, a: Id, b: Id) -> bool {
        let [f, g] = [a, b].map(|id| &self.polynomials[id]);
        *self.coprime.entry((a.min(b), a.max(b))).or_insert_with(|| f.gcd(g).main_variable().is_none())
    }

    /// `None` stands for a constant that need not be known.
    fn compute(&self, wanted: Derived, context: &Context) -> Result<Option<Integral>> {
        let (Derived::Coefficient(id, _)
        | Derived::Derivative(id, _)
        | Derived::Discriminant(id)
        | Derived::Resultant(id, _)) = wanted;
        let (f, variable) = (&*self.polynomials[id], self.level(id));
        let is_univariate = |f: &Integral| f.degrees().powers().len() == 1;
        match wanted {
            Derived::Coefficient(_, exponent) => Ok(Some(f.in_variable(variable).coefficient(exponent))),
            Derived::Derivative(_, variable) => Ok(Some(f.derivative(variable))),
            Derived::Discriminant(_) if f.main_degree() == 1 || is_univariate(f) => Ok(None),
            Derived::Discriminant(_) => {
                Ok(resultant([f, &f.derivative(variable)], variable, context)?.divide_exact(&f.initial()))
            }
            Derived::Resultant(_, other) => {
                let g = &*self.polynomials[other];
                if is_univariate(f) && is_univariate(g) {
                    return Ok(None);
                }
                let plain = resultant([f, g], variable, context)?;
                if !plain.is_zero() {
                    return Ok(Some(plain));
                }
                // Factoring may leave a product whole. The discriminants then speak for the common factor.
                let common = f.gcd(g);
                let [f, g] = [f, g].map(|h| h.divide_exact(&common).expect("a GCD divides"));
                let has_roots = f.degree_in(variable) > 0 && g.degree_in(variable) > 0;
                has_roots.then(|| resultant([&f, &g], variable, context)).transpose()
            }
        }
    }
}
