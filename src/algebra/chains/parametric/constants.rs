//! Variables that are data, as the parameters are, but that are algebraic over them: `sqrt(2)`, `abs(a)`, `sin(a)`.

use rand::RngExt;
use zeroset_impls::{Polynomial, Rationals};
use zeroset_traits::{Context, Result};

use super::reduced::{main_variable, remainder};
use crate::algebra::chains::engine::{Domain, Members};
use crate::data::random::generator;

/// The constants of a system. Its polynomials are matched with the system's by the names of the variables.
#[derive(Clone, Debug, Default)]
pub(crate) struct Constants {
    /// Each constant, with a polynomial that it is a root of. Its other variables are parameters, or earlier constants.
    pub(crate) relations: Vec<(String, Polynomial<Rationals>)>,
    /// Polynomials that vanish at the true values, with which formulas may be shortened.
    pub(crate) identities: Vec<Polynomial<Rationals>>,
    /// The variables that stand for one fixed number each. One without a relation must be transcendental.
    pub(crate) numbers: Vec<String>,
}

impl Constants {
    /// Adds a number that is a root of `polynomial`, which has no other variable.
    pub(crate) fn add_number(&mut self, name: &str, polynomial: Polynomial<Rationals>) {
        self.relations.insert(0, (name.to_owned(), polynomial.clone()));
        self.identities.push(polynomial);
        self.numbers.push(name.to_owned());
    }
}

/// The [`Constants`] in the ring of a family.
pub(super) struct Tower<R: Domain> {
    /// Least first. It need not be irreducible: `abs(a)` is a root of `r² − a²`.
    pub(super) relations: Members<R>,
    pub(super) identities: Vec<Polynomial<R>>,
    pub(super) numbers: Vec<usize>,
}

impl<R: Domain> Tower<R> {
    pub(super) fn empty() -> Self {
        Self { relations: Vec::new(), identities: Vec::new(), numbers: Vec::new() }
    }

    /// A polynomial with the same values as `f` up to a factor. An identity is used if it is the equation of a number,
    /// or if it adds no term.
    pub(super) fn shortened(&self, f: &Polynomial<R>) -> Polynomial<R> {
        self.identities.iter().rev().fold(f.clone(), |f, identity| {
            let reduced = remainder(&f, std::slice::from_ref(identity));
            let is_univariate = identity.degrees().powers().len() == 1;
            if is_univariate || reduced.terms().len() <= f.terms().len() { reduced } else { f }
        })
    }

    /// Whether `f` holds no variable but numbers.
    pub(super) fn is_number(&self, f: &Polynomial<R>) -> bool {
        f.degrees().powers().all(|(variable, _)| self.numbers.contains(&variable))
    }

    /// Whether `f` is seen to vanish identically on no branch of the constants: at random values of the parameters,
    /// its iterated resultant with the relations is not zero.
    pub(super) fn is_regular(&self, f: &Polynomial<R>, context: &Context) -> Result<bool> {
        let constants: Vec<_> = self.relations.iter().map(main_variable).collect();
        if constants.iter().all(|&constant| f.degree_in(constant) == 0) {
            return Ok(!f.is_zero());
        }
        let (ring, mut random) = (f.ring(), generator(context.seed(), 0));
        let parameters = (0..ring.variables().len()).filter(|variable| !constants.contains(variable));
        let values: Vec<_> = parameters.map(|v| (v, ring.base().integer(random.random_range(2..1 << 20)))).collect();
        let specialized = |f: &Polynomial<R>| values.iter().fold(f.clone(), |f, (v, value)| f.substitute(*v, value));
        let mut norm = specialized(f);
        for (relation, &constant) in self.relations.iter().zip(&constants).rev() {
            context.proceed()?;
            if norm.degree_in(constant) > 0 {
                let image = specialized(relation);
                if image.degree_in(constant) < relation.main_degree() {
                    return Ok(false);
                }
                norm = norm.resultant(&image, constant);
            }
        }
        Ok(!norm.is_zero())
    }
}
