//! Formulas in the signs of numbered polynomials, and the table of those polynomials.

use std::cell::RefCell;
use std::collections::BTreeSet;
use std::sync::Arc;

use rustc_hash::FxHashMap;
use zeroset_impls::{Integer, Integers, Monomial, PolynomialRing, Rational};
use zeroset_traits::{Context, Result};

use super::constraint::{Conjunction, Constraint, Signs};
use super::coverings::projection::Id;
use crate::algebra::algebraic::resultant::{Integral, words};

/// The condition that a product of numbered factors has one of some signs.
#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct Atom {
    /// Each with the exponent 1 or 2.
    pub factors: Vec<(Id, u32)>,
    pub signs: Signs,
}

impl Atom {
    pub fn negated(&self) -> Self {
        Self { factors: self.factors.clone(), signs: !self.signs }
    }

    pub fn ids(&self) -> impl Iterator<Item = Id> {
        self.factors.iter().map(|factor| factor.0)
    }

    /// The factor, if there is just one.
    pub fn only(&self) -> Option<Id> {
        (self.factors.len() == 1).then(|| self.factors[0].0)
    }
}

/// A formula over the real numbers without negations. In its atoms no factor is squared, and a product is compared
/// only by an order.
#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) enum Tarski {
    Atom(Atom),
    Junction { is_and: bool, parts: Vec<Tarski> },
    Quantified { is_universal: bool, bound: Vec<usize>, body: Box<Tarski> },
}

impl Tarski {
    pub fn constant(truth: bool) -> Self {
        Self::Junction { is_and: truth, parts: Vec::new() }
    }

    pub fn as_constant(&self) -> Option<bool> {
        match self {
            Self::Junction { is_and, parts } if parts.is_empty() => Some(*is_and),
            _ => None,
        }
    }

    /// The conjunction or the disjunction, without constants and nested junctions of the same kind.
    pub fn junction(is_and: bool, parts: impl IntoIterator<Item = Self>) -> Self {
        Self::flattened(is_and, parts.into_iter().collect())
    }

    fn flattened(is_and: bool, given: Vec<Self>) -> Self {
        let mut parts = Vec::new();
        for part in given {
            match part {
                Self::Junction { is_and: kind, parts: inner } if kind == is_and => parts.extend(inner),
                absorbing if absorbing.as_constant().is_some() => return absorbing,
                other => parts.push(other),
            }
        }
        if parts.len() == 1 { parts.remove(0) } else { Self::Junction { is_and, parts } }
    }

    pub fn and(parts: impl IntoIterator<Item = Self>) -> Self {
        Self::junction(true, parts)
    }

    pub fn or(parts: impl IntoIterator<Item = Self>) -> Self {
        Self::junction(false, parts)
    }

    pub fn quantified(is_universal: bool, bound: Vec<usize>, body: Self) -> Self {
        if bound.is_empty() || body.as_constant().is_some() {
            return body;
        }
        Self::Quantified { is_universal, bound, body: Box::new(body) }
    }

    /// The condition on a product of powers of factors, which may repeat.
    pub fn product(mut factors: Vec<(Id, u32)>, signs: Signs) -> Self {
        if factors.is_empty() || signs == Signs::NONE || signs == Signs::ANY {
            return Self::constant(signs.includes(Signs::POSITIVE));
        }
        factors.sort_unstable();
        let (mut odd, mut parts, is_symmetric) = (Vec::new(), Vec::new(), signs == signs.negated());
        let unsigned = if signs.is_strict() { Signs::NONZERO } else { Signs::ZERO };
        for powers in factors.chunk_by(|a, b| a.0 == b.0) {
            if is_symmetric || powers.iter().map(|power| power.1).sum::<u32>() % 2 == 0 {
                parts.push(Self::Atom(Atom { factors: vec![(powers[0].0, 1)], signs: unsigned }));
            } else {
                odd.push((powers[0].0, 1));
            }
        }
        parts.push(match odd.is_empty() {
            true => Self::constant(signs.includes(Signs::POSITIVE)),
            false => Self::Atom(Atom { factors: odd, signs }),
        });
        Self::junction(signs.is_strict(), parts)
    }

    pub fn negated(&self) -> Self {
        match self {
            Self::Atom(atom) => Self::Atom(atom.negated()),
            Self::Junction { is_and, parts } => {
                Self::Junction { is_and: !is_and, parts: parts.iter().map(Self::negated).collect() }
            }
            Self::Quantified { is_universal, bound, body } => {
                Self::Quantified { is_universal: !is_universal, bound: bound.clone(), body: Box::new(body.negated()) }
            }
        }
    }

    /// The formulas of which it is the conjunction, or else the disjunction.
    pub fn parts(&self, is_and: bool) -> &[Self] {
        match self {
            Self::Junction { is_and: kind, parts } if *kind == is_and => parts,
            _ => std::slice::from_ref(self),
        }
    }

    pub fn as_atom(&self) -> Option<&Atom> {
        if let Self::Atom(atom) = self { Some(atom) } else { None }
    }

    /// The formula as one condition on a product, as which a disjunction of equations counts too.
    pub fn as_product(&self) -> Option<Atom> {
        self.as_atom().cloned().or_else(|| {
            let vanishing = |part: &Self| Some(part.as_atom().filter(|atom| atom.signs == Signs::ZERO)?.factors[0]);
            let mut factors = self.parts(false).iter().map(vanishing).collect::<Option<Vec<_>>>()?;
            factors.sort_unstable();
            factors.dedup();
            (!factors.is_empty()).then_some(Atom { factors, signs: Signs::ZERO })
        })
    }

    /// The formula and all formulas within it.
    pub fn subformulas(&self) -> impl Iterator<Item = &Self> {
        let mut pending = vec![self];
        std::iter::from_fn(move || {
            let next = pending.pop()?;
            match next {
                Self::Atom(_) => {}
                Self::Junction { parts, .. } => pending.extend(parts),
                Self::Quantified { body, .. } => pending.push(body),
            }
            Some(next)
        })
    }

    pub fn atoms(&self) -> impl Iterator<Item = &Atom> {
        self.subformulas().filter_map(Self::as_atom)
    }

    /// The number of atoms.
    pub fn size(&self) -> usize {
        self.atoms().count()
    }

    pub fn ids(&self) -> BTreeSet<Id> {
        self.atoms().flat_map(Atom::ids).collect()
    }

    pub fn has_quantifier(&self) -> bool {
        self.subformulas().any(|part| matches!(part, Self::Quantified { .. }))
    }

    /// The variables that a quantifier in it binds.
    pub fn bound_variables(&self) -> impl Iterator<Item = usize> {
        let bound =
            self.subformulas().map(|part| if let Self::Quantified { bound, .. } = part { &bound[..] } else { &[] });
        bound.flatten().copied()
    }

    /// The formula with each atom replaced.
    pub fn map_atoms(&self, image: &mut dyn FnMut(&Atom) -> Result<Self>) -> Result<Self> {
        Ok(match self {
            Self::Atom(atom) => image(atom)?,
            Self::Junction { is_and, parts } => {
                let mut images = Vec::with_capacity(parts.len());
                for part in parts {
                    images.push(part.map_atoms(image)?);
                    if images[images.len() - 1].as_constant() == Some(!is_and) {
                        break;
                    }
                }
                Self::flattened(*is_and, images)
            }
            Self::Quantified { is_universal, bound, body } => {
                Self::quantified(*is_universal, bound.clone(), body.map_atoms(image)?)
            }
        })
    }

    /// The truth of a formula without quantifiers, given the sign of each factor.
    pub fn holds(&self, sign: &mut dyn FnMut(Id) -> Result<Signs>) -> Result<bool> {
        let mut truth = |atom: &Atom| {
            let product = atom.ids().try_fold(Signs::POSITIVE, |product, id| sign(id).map(|own| product * own))?;
            Ok(Self::constant(atom.signs.includes(product)))
        };
        Ok(self.map_atoms(&mut truth)?.as_constant() == Some(true))
    }
}

/// A square-free, primitive polynomial whose first coefficient is positive.
pub(crate) struct Factor {
    pub polynomial: Integral,
    /// The degree in each variable.
    pub degrees: Monomial,
    /// Factors of one family are positive multiples of `g + offset`, with the same `g`.
    pub family: usize,
    pub offset: Rational,
}

impl Factor {
    /// The variable, if it is linear and has only one.
    pub fn bounded_variable(&self) -> Option<usize> {
        self.polynomial.main_variable().filter(|_| self.degrees.degree() == 1)
    }
}

type Terms = Vec<(Monomial, Integer)>;

/// The factors that the atoms of some formulas refer to. No polynomial is factored twice.
#[derive(Clone)]
pub(crate) struct Table {
    pub ring: PolynomialRing<Integers>,
    factors: RefCell<Vec<Arc<Factor>>>,
    numbers: RefCell<FxHashMap<Terms, Id>>,
    families: RefCell<FxHashMap<Terms, usize>>,
    /// For a primitive polynomial, its factors.
    products: RefCell<FxHashMap<Terms, Vec<(Id, u32)>>>,
}

impl Table {
    pub fn new(ring: PolynomialRing<Integers>) -> Self {
        let (factors, numbers, families, products) = Default::default();
        Self { ring, factors, numbers, families, products }
    }

    pub fn factor(&self, id: Id) -> Arc<Factor> {
        Arc::clone(&self.factors.borrow()[id])
    }

    pub fn degree(&self, id: Id, variable: usize) -> u32 {
        self.factors.borrow()[id].degrees.exponent(variable)
    }

    /// The number of a polynomial that is a [`Factor`].
    pub fn intern(&self, f: Integral) -> Id {
        *self.numbers.borrow_mut().entry(f.terms().to_vec()).or_insert_with(|| {
            let (constant, rest): (Terms, Terms) = f.terms().iter().cloned().partition(|term| term.0.is_one());
            let (rest, mut families) = (self.ring.polynomial(rest), self.families.borrow_mut());
            let offset =
                constant.first().map_or_else(Rational::new, |term| (term.1.clone(), rest.content().abs()).into());
            let next = families.len();
            let family = *families.entry(rest.primitive_part().into_terms()).or_insert(next);
            let mut factors = self.factors.borrow_mut();
            factors.push(Arc::new(Factor { degrees: f.degrees(), polynomial: f, family, offset }));
            factors.len() - 1
        })
    }

    /// The condition that the product of `polynomials` has one of the `signs`.
    pub fn condition(&self, polynomials: &[&Integral], mut signs: Signs, context: &Context) -> Result<Tarski> {
        if polynomials.iter().any(|f| f.is_zero()) {
            return Ok(Tarski::constant(!signs.is_strict()));
        }
        let mut factors = Vec::new();
        for f in polynomials {
            context.charge(1_000 + 200 * words(f))?;
            signs = signs * Signs::of_integer(&f.terms()[0].1);
            let primitive = f.primitive_part();
            let known = self.products.borrow().get(primitive.terms()).cloned();
            factors.extend(match known {
                Some(known) => known,
                None => {
                    let found = Constraint::new(&primitive, Signs::POSITIVE, context)?.factors;
                    let found: Vec<_> = found.into_iter().map(|(g, exponent)| (self.intern(g), exponent)).collect();
                    self.products.borrow_mut().insert(primitive.into_terms(), found.clone());
                    found
                }
            });
        }
        Ok(Tarski::product(factors, signs))
    }

    /// The variables that occur outside the scope of their quantifier.
    pub fn free_variables(&self, formula: &Tarski) -> BTreeSet<usize> {
        let factors = self.factors.borrow();
        let mut all: BTreeSet<_> =
            formula.atoms().flat_map(Atom::ids).flat_map(|id| factors[id].degrees.powers()).map(|it| it.0).collect();
        // No variable is both free and bound in one formula.
        formula.bound_variables().for_each(|variable| _ = all.remove(&variable));
        all
    }

    /// Whether `mine` is the formula `theirs` of another table, but for the order of parts and factors.
    pub fn is_same(&self, mine: &Tarski, other: &Self, theirs: &Tarski) -> bool {
        fn match_up<T>(a: &[T], b: &[T], is_same: impl Fn(&T, &T) -> bool) -> bool {
            let mut unmatched: Vec<_> = b.iter().collect();
            let mut take = |x| unmatched.iter().position(|y| is_same(x, y)).map(|place| unmatched.remove(place));
            a.len() == b.len() && a.iter().all(|x| take(x).is_some())
        }
        match (mine, theirs) {
            (Tarski::Atom(a), Tarski::Atom(b)) => {
                let are_equal = |f: Id, g: Id| self.factor(f).polynomial == other.factor(g).polynomial;
                a.signs == b.signs && match_up(&a.factors, &b.factors, |f, g| f.1 == g.1 && are_equal(f.0, g.0))
            }
            (Tarski::Junction { is_and, parts: a }, Tarski::Junction { is_and: kind, parts: b }) => {
                is_and == kind && match_up(a, b, |x, y| self.is_same(x, other, y))
            }
            (
                Tarski::Quantified { is_universal, bound, body: a },
                Tarski::Quantified { is_universal: kind, bound: own, body: b },
            ) => is_universal == kind && bound == own && self.is_same(a, other, b),
            _ => false,
        }
    }

    pub fn formula_of(&self, conjunction: &Conjunction) -> Tarski {
        Tarski::and(conjunction.constraints.iter().map(|constraint| {
            let factors = constraint.factors.iter().map(|(f, exponent)| (self.intern(f.clone()), *exponent));
            Tarski::product(factors.collect(), constraint.signs)
        }))
    }

    /// The formula as a conjunction of conditions on products, if it is one.
    pub fn conjunction_of(&self, formula: &Tarski) -> Option<Conjunction> {
        let constraint = |part: &Tarski| {
            let atom = part.as_product()?;
            let factors = atom.ids().map(|id| (self.factor(id).polynomial.clone(), 1));
            Some(Constraint::of_product(factors, atom.signs))
        };
        let constraints = formula.parts(true).iter().map(constraint).collect::<Option<_>>()?;
        Some(Conjunction { ring: self.ring.clone(), constraints })
    }
}
