//! Maps from rings of polynomials.

use zeroset_traits::{Error, Result, Ring, RingExt, RingMap};

use super::coefficients::rings;
use crate::{Monomial, Polynomial, PolynomialRing};

fn check_member<R: Ring>(f: &Polynomial<R>, ring: &PolynomialRing<R>) -> Result<()> {
    (f.ring() == ring).then_some(()).ok_or_else(|| Error::invalid(format!("{f} is not of the ring of the map")))
}

fn check_count<R: Ring>(ring: &PolynomialRing<R>, count: usize) -> Result<()> {
    let variables = ring.variables().len();
    let fault = || Error::invalid(format!("{count} values cannot replace {variables} variables"));
    (count == variables).then_some(()).ok_or_else(fault)
}

/// The value of polynomials at a point.
#[derive(Clone, Debug, PartialEq)]
pub struct Evaluation<R: Ring> {
    source: PolynomialRing<R>,
    target: R,
    point: Vec<R::Element>,
}

impl<R: Ring> Evaluation<R> {
    /// Fails unless `point` has one coordinate for each variable of `ring`.
    pub fn new(ring: &PolynomialRing<R>, point: Vec<R::Element>) -> Result<Self> {
        check_count(ring, point.len())?;
        Ok(Self { source: ring.clone(), target: ring.base().clone(), point })
    }
}

impl<R: Ring> RingMap for Evaluation<R> {
    rings!(PolynomialRing<R> => R);

    fn apply(&self, f: &Polynomial<R>) -> Result<R::Element> {
        check_member(f, &self.source).map(|()| f.evaluate(&self.point))
    }
}

/// A map of coefficients, applied to each coefficient of a polynomial.
#[derive(Clone, Debug, PartialEq)]
pub struct Coefficientwise<M: RingMap> {
    source: PolynomialRing<M::Source>,
    target: PolynomialRing<M::Target>,
    map: M,
}

impl<M: RingMap> Coefficientwise<M> {
    /// The map on the polynomials in these variables.
    pub fn new(map: M, variables: impl IntoIterator<Item = impl Into<String>>) -> Self {
        let source = PolynomialRing::new(map.source().clone(), variables);
        Self { target: source.over(map.target().clone()), source, map }
    }
}

impl<T: Ring> Coefficientwise<super::Reduction<crate::Rationals, T>> {
    /// The [`Reduction`](super::Reduction) of polynomials with rational coefficients into `ring`.
    pub fn reduction(ring: &PolynomialRing<T>) -> Self {
        Self {
            source: ring.over(crate::Rationals),
            target: ring.clone(),
            map: super::Reduction::new(ring.base().clone()),
        }
    }
}

impl<M: RingMap> RingMap for Coefficientwise<M> {
    rings!(PolynomialRing<M::Source> => PolynomialRing<M::Target>);

    fn apply(&self, f: &Polynomial<M::Source>) -> Result<Polynomial<M::Target>> {
        check_member(f, &self.source)?;
        f.try_map(&self.target, |c| self.map.apply(c))
    }
}

/// The map that keeps the coefficients, and puts a polynomial in the place of each variable.
#[derive(Clone, Debug, PartialEq)]
pub struct ChangeOfVariables<R: Ring> {
    source: PolynomialRing<R>,
    target: PolynomialRing<R>,
    images: Vec<Image<R>>,
}

/// What replaces a variable. Variables and constants need no products of polynomials.
#[derive(Clone, Debug, PartialEq)]
enum Image<R: Ring> {
    /// It is the image of no other variable.
    Variable(usize),
    Constant(R::Element),
    Polynomial(Polynomial<R>),
    Missing,
}

impl<R: Ring> ChangeOfVariables<R> {
    /// Fails unless the rings have the same coefficients, and `images` has one polynomial of `target` for each variable.
    pub fn new(source: &PolynomialRing<R>, target: &PolynomialRing<R>, images: Vec<Polynomial<R>>) -> Result<Self> {
        check_count(source, images.len())?;
        images.iter().try_for_each(|f| check_member(f, target))?;
        let mut is_taken = vec![false; target.variables().len()];
        let image = |f: Polynomial<R>| match (f.as_constant(), f.main_variable()) {
            (Some(value), _) => Image::Constant(value),
            (_, Some(place)) if f == target.variable(place) && !std::mem::replace(&mut is_taken[place], true) => {
                Image::Variable(place)
            }
            _ => Image::Polynomial(f),
        };
        Self::checked(source, target, images.into_iter().map(image).collect())
    }

    /// The map that takes each variable to the variable of its name, or else to the [generator](Ring::generators) of the
    /// coefficients that has it. It fails on a polynomial with a variable that has neither.
    pub fn by_name(source: &PolynomialRing<R>, target: &PolynomialRing<R>) -> Result<Self> {
        let generators = target.base().generators();
        let image = |name: &String| {
            let constant = || Some(Image::Constant(generators.iter().find(|known| known.0 == *name)?.1.clone()));
            let place = target.variables().iter().position(|known| known == name);
            place.map(Image::Variable).or_else(constant).unwrap_or(Image::Missing)
        };
        Self::checked(source, target, source.variables().iter().map(image).collect())
    }

    fn checked(source: &PolynomialRing<R>, target: &PolynomialRing<R>, images: Vec<Image<R>>) -> Result<Self> {
        if source.base() != target.base() {
            return Err(Error::invalid("a change of variables keeps the coefficients, but the two rings have others"));
        }
        Ok(Self { source: source.clone(), target: target.clone(), images })
    }

    /// The image of a term, without the variables that polynomials replace.
    fn term(&self, monomial: &Monomial, coefficient: &R::Element) -> (Monomial, R::Element) {
        let (base, mut coefficient) = (self.target.base(), coefficient.clone());
        let powers = monomial.powers().filter_map(|(variable, exponent)| match &self.images[variable] {
            Image::Variable(place) => Some((*place, exponent)),
            Image::Constant(value) => {
                coefficient = base.mul(&coefficient, &base.pow(value, u64::from(exponent)));
                None
            }
            _ => None,
        });
        (Monomial::from_powers(powers), coefficient)
    }
}

impl<R: Ring> RingMap for ChangeOfVariables<R> {
    rings!(PolynomialRing<R> => PolynomialRing<R>);

    fn apply(&self, f: &Polynomial<R>) -> Result<Polynomial<R>> {
        check_member(f, &self.source)?;
        let mut replaced = Vec::new();
        for (variable, _) in f.degrees().powers() {
            match &self.images[variable] {
                Image::Polynomial(image) => replaced.push((variable, image)),
                Image::Missing => {
                    let (name, names) = (&self.source.variables()[variable], self.target.variables().join(", "));
                    return Err(Error::invalid(format!("{name} is not among the variables {names}")));
                }
                _ => {}
            }
        }
        Ok(self.horner(f.terms().iter().collect(), &replaced))
    }
}

impl<R: Ring> ChangeOfVariables<R> {
    /// The image of a sum of `terms`, by Horner's rule in each of the variables that polynomials replace.
    fn horner(&self, terms: Vec<&(Monomial, R::Element)>, replaced: &[(usize, &Polynomial<R>)]) -> Polynomial<R> {
        let Some(((variable, image), later)) = replaced.split_first() else {
            return self.target.polynomial(terms.into_iter().map(|(monomial, c)| self.term(monomial, c)));
        };
        let mut groups = crate::grouped(terms.into_iter().map(|term| (term.0.exponent(*variable), term)).collect());
        let mut sum = self.target.zero();
        while let Some((exponent, group)) = groups.pop() {
            let gap = exponent - groups.last().map_or(0, |next| next.0);
            sum = (sum + self.horner(group, later)) * image.pow(gap);
        }
        sum
    }
}
