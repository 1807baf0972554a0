//! Systems of equations as users state them.

use std::borrow::Cow;
use std::fmt;
use std::hash::{Hash, Hasher};

use zeroset_impls::{Integer, Integers, IntoRing, Polynomial, PolynomialRing, PrimeField, Rationals};
use zeroset_traits::{Error, Natural, Result, Ring};

/// Equations `f = 0` and inequations `g ≠ 0` with rational coefficients, read in some characteristic.
#[derive(Clone, Debug, PartialEq)]
pub struct System {
    ring: PolynomialRing<Rationals>,
    characteristic: Integer,
    equations: Vec<Polynomial<Rationals>>,
    inequations: Vec<Polynomial<Rationals>>,
}

impl System {
    /// The system `equations = 0` in characteristic zero. Fails if an equation is not of `ring`.
    pub fn new(ring: PolynomialRing<Rationals>, equations: Vec<Polynomial<Rationals>>) -> Result<Self> {
        Self { ring, characteristic: Integer::new(), equations, inequations: Vec::new() }.checked()
    }

    /// The system with the further conditions `inequations ≠ 0`.
    pub fn with_inequations(self, inequations: Vec<Polynomial<Rationals>>) -> Result<Self> {
        Self { inequations, ..self }.checked()
    }

    /// The system read in another characteristic: zero, or a prime that divides no denominator.
    pub fn with_characteristic(self, characteristic: Integer) -> Result<Self> {
        Self::check_characteristic(&characteristic)?;
        Self { characteristic, ..self }.checked()
    }

    /// A system whose characteristic is valid and divides no denominator, and whose polynomials are of `ring`.
    pub(crate) fn from_checked_parts(
        ring: PolynomialRing<Rationals>,
        characteristic: Integer,
        equations: Vec<Polynomial<Rationals>>,
        inequations: Vec<Polynomial<Rationals>>,
    ) -> Self {
        Self { ring, characteristic, equations, inequations }
    }

    pub(crate) fn check_characteristic(characteristic: &Integer) -> Result<()> {
        let is_prime = || match characteristic.to_i32() {
            Some(small) => PrimeField::if_prime(small.unsigned_abs()).is_some(),
            None => characteristic.is_probably_prime(40) != rug::integer::IsPrime::No,
        };
        if characteristic.is_zero() || (characteristic.is_positive() && is_prime()) {
            return Ok(());
        }
        Err(Error::invalid(format!("the characteristic {characteristic} is neither 0 nor a prime")))
    }

    fn checked(self) -> Result<Self> {
        for polynomial in self.equations.iter().chain(&self.inequations) {
            if *polynomial.ring() != self.ring {
                return Err(Error::invalid(format!("{polynomial} has other variables than the system")));
            }
            let p = &self.characteristic;
            if let Some((_, fraction)) = polynomial.terms().iter().find(|(_, c)| c.denom().is_divisible(p)) {
                return Err(Error::invalid(format!("the characteristic {p} divides the denominator of {fraction}")));
            }
        }
        Ok(self)
    }

    /// The ring of the polynomials.
    pub fn ring(&self) -> &PolynomialRing<Rationals> {
        &self.ring
    }

    /// The names of the unknowns, greatest first.
    pub fn variables(&self) -> &[String] {
        self.ring.variables()
    }

    /// Zero or a prime.
    pub fn characteristic(&self) -> &Integer {
        &self.characteristic
    }

    /// The polynomials that vanish at a solution.
    pub fn equations(&self) -> &[Polynomial<Rationals>] {
        &self.equations
    }

    /// The polynomials that do not vanish at a solution.
    pub fn inequations(&self) -> &[Polynomial<Rationals>] {
        &self.inequations
    }

    /// The equations as polynomials of `ring`.
    ///
    /// Variables are matched by name.
    /// Fails if a variable that occurs has no match, if a denominator has no inverse in `ring`, or if the system is
    /// modulo a prime that does not divide the characteristic of `ring`. In characteristic zero, the coefficients of
    /// such a system are taken as written.
    pub fn equations_in<R: Ring>(&self, ring: &PolynomialRing<R>) -> Result<Vec<Polynomial<R>>> {
        self.images(&self.equations, ring)
    }

    /// The inequations as polynomials of `ring`, in the way of [`equations_in`](Self::equations_in).
    pub fn inequations_in<R: Ring>(&self, ring: &PolynomialRing<R>) -> Result<Vec<Polynomial<R>>> {
        self.images(&self.inequations, ring)
    }

    /// Fails if the system is modulo a prime other than `characteristic`. One over the rationals is read in any.
    pub(crate) fn check_field(&self, characteristic: &Natural) -> Result<()> {
        let (own, other) = (&self.characteristic, Integers.natural(characteristic));
        if own.is_zero() || *own == other {
            return Ok(());
        }
        Err(Error::invalid(format!("the system has characteristic {own}, but the coefficients have {other}")))
    }

    fn images<R: Ring>(
        &self,
        polynomials: &[Polynomial<Rationals>],
        ring: &PolynomialRing<R>,
    ) -> Result<Vec<Polynomial<R>>> {
        if !self.characteristic.is_zero()
            && !Integers.natural(&ring.characteristic()).is_divisible(&self.characteristic)
        {
            self.check_field(&ring.characteristic())?;
        }
        let mut images = Vec::with_capacity(polynomials.len());
        for polynomial in self.renamed(polynomials, ring.variables())?.iter() {
            images.push(polynomial.try_map(ring, |c| ring.base().rational(c))?);
        }
        Ok(images)
    }

    /// `polynomials` with each variable at its place among `names`.
    fn renamed<'a>(
        &self,
        polynomials: &'a [Polynomial<Rationals>],
        names: &[String],
    ) -> Result<Cow<'a, [Polynomial<Rationals>]>> {
        let own = self.variables();
        if names.starts_with(own) {
            return Ok(Cow::Borrowed(polynomials));
        }
        let places = places(own, names);
        let ring = PolynomialRing::new(Rationals, names);
        let missing = |name: &str| Error::invalid(format!("{name} is not among the variables {}", names.join(", ")));
        polynomials.iter().map(|f| renumbered(f, &ring, &places).map_err(|variable| missing(&own[variable]))).collect()
    }
}

impl Eq for System {}

impl Hash for System {
    fn hash<H: Hasher>(&self, state: &mut H) {
        (&self.ring, &self.characteristic, &self.equations, &self.inequations).hash(state);
    }
}

/// The system in msolve's form, expanded, which reads back as the same. Checkpoints identify a system by this text.
impl fmt::Display for System {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "{}\n{}", self.variables().join(","), self.characteristic)?;
        if self.equations.is_empty() && self.inequations.is_empty() {
            return write!(out, "\n0");
        }
        let relations = self.equations.iter().map(|f| (f, "")).chain(self.inequations.iter().map(|g| (g, "!=0")));
        let separators = std::iter::once("").chain(std::iter::repeat(","));
        relations.zip(separators).try_for_each(|((f, relation), separator)| write!(out, "{separator}\n{f}{relation}"))
    }
}

/// `polynomial` in a `ring` that has each variable which occurs in it, under the same name.
pub(crate) fn by_name(polynomial: &Polynomial<Rationals>, ring: &PolynomialRing<Rationals>) -> Polynomial<Rationals> {
    let places = places(polynomial.ring().variables(), ring.variables());
    renumbered(polynomial, ring, &places).expect("the ring has the variables")
}

/// The place of each of `names` among `others`.
fn places(names: &[String], others: &[String]) -> Vec<Option<usize>> {
    names.iter().map(|name| others.iter().position(|known| known == name)).collect()
}

/// `polynomial` with each variable at its place in `ring`. Fails with a variable that occurs and has no place.
fn renumbered(
    polynomial: &Polynomial<Rationals>,
    ring: &PolynomialRing<Rationals>,
    places: &[Option<usize>],
) -> Result<Polynomial<Rationals>, usize> {
    if let Some((missing, _)) = polynomial.degrees().powers().find(|&(variable, _)| places[variable].is_none()) {
        return Err(missing);
    }
    Ok(polynomial.renumbered(ring, &|variable| places[variable].expect("each that occurs has a place")))
}
