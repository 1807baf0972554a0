//! Dense polynomials in several variables.

use std::ops::{Add, Mul, Neg, Sub};

use zeroset_traits::{Error, Result, Ring, generic};

use crate::operators::owned_operators;
use crate::{Monomial, PointTree, Polynomial, PolynomialRing, Univariate};

/// The most coefficients that a conversion to a dense form allocates.
pub(crate) const MOST_COEFFICIENTS: usize = 1 << 28;

/// Every coefficient of a polynomial within some extents, with the last variable running fastest.
///
/// A cube in fewer variables than a [`PolynomialRing`] has stands for a polynomial in the last ones.
///
/// # Panics
/// An operator panics if its operands differ in their ring or in their number of variables.
///
/// ```
/// use zeroset_impls::{Cube, Integers, PolynomialRing};
///
/// let ring = PolynomialRing::new(Integers, ["y", "x"]);
/// let cube = Cube::from_sparse(&(ring.variable(0) - ring.variable(1)))?;
/// assert_eq!((&cube * &cube).extents(), [3, 3]);
/// assert_eq!((&cube * &cube).to_sparse(&ring).to_string(), "y^2-2*y*x+x^2");
/// # Ok::<(), zeroset_traits::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Cube<R: Ring> {
    ring: R,
    extents: Vec<usize>,
    coefficients: Vec<R::Element>,
}

impl<R: Ring> Cube<R> {
    /// Fails unless the extents are positive and their product is the number of coefficients.
    pub fn new(ring: R, extents: Vec<usize>, mut coefficients: Vec<R::Element>) -> Result<Self> {
        generic::canonicalize(&ring, &mut coefficients);
        if coefficients.is_empty() || volume(&extents) != Some(coefficients.len()) {
            return Err(Error::invalid(format!(
                "{} coefficients do not fill the extents {extents:?}",
                coefficients.len()
            )));
        }
        Ok(Self { ring, extents, coefficients })
    }

    /// The least cube that holds `polynomial`. Fails if that has more than 2^28 coefficients.
    pub fn from_sparse(polynomial: &Polynomial<R>) -> Result<Self> {
        let (ring, count) = (polynomial.ring().base().clone(), polynomial.ring().variables().len());
        let extents: Vec<_> = (0..count).map(|variable| polynomial.degree_in(variable) as usize + 1).collect();
        let size = volume(&extents).filter(|&size| size <= MOST_COEFFICIENTS);
        let size =
            size.ok_or_else(|| Error::limit(format!("a dense polynomial of extents {extents:?} is too large")))?;
        let mut coefficients = vec![ring.zero(); size];
        for (monomial, c) in polynomial.terms() {
            coefficients[place(monomial, &extents)] = c.clone();
        }
        Ok(Self { ring, extents, coefficients })
    }

    /// The sparse form. Panics if `ring` has too few variables.
    pub fn to_sparse(&self, ring: &PolynomialRing<R>) -> Polynomial<R> {
        sparse(ring, &self.coefficients, &self.extents)
    }

    /// One more than the bound on the degree in each variable.
    pub fn extents(&self) -> &[usize] {
        &self.extents
    }

    /// The coefficients, with the last variable running fastest.
    pub fn coefficients(&self) -> &[R::Element] {
        &self.coefficients
    }

    /// The coefficient of a power of the first variable, as a cube in the others. Panics if there is no variable.
    pub fn coefficient(&self, exponent: usize) -> Self {
        let size = self.coefficients.len() / self.extents[0];
        let row = self.coefficients.chunks(size).nth(exponent);
        self.with((row.map_or_else(|| vec![self.ring.zero(); size], <[_]>::to_vec), self.extents[1..].to_vec()))
    }

    /// The value at `point`. Panics unless that has one coordinate for each variable.
    pub fn evaluate(&self, point: &[R::Element]) -> R::Element {
        assert_eq!(point.len(), self.extents.len(), "one coordinate for each variable");
        let eliminate = |values: Vec<_>, (x, &extent)| {
            let powers = generic::powers(&self.ring, &generic::canonical(&self.ring, x), extent);
            values.chunks(extent).map(|row| self.ring.dot(row, &powers)).collect()
        };
        point.iter().zip(&self.extents).rev().fold(self.coefficients.clone(), eliminate).remove(0)
    }

    /// The values on the product of `axes`, in the order of coefficients. Panics unless each variable has an axis.
    pub fn evaluate_grid(&self, axes: &[PointTree<R>]) -> Vec<R::Element> {
        assert_eq!(axes.len(), self.extents.len(), "one axis for each variable");
        let along = |values: Vec<_>, (axis, &extent): (&PointTree<R>, _)| {
            transposed(
                values
                    .chunks(extent)
                    .map(|row| axis.evaluate(&Univariate::new(self.ring.clone(), row.to_vec())))
                    .collect(),
            )
        };
        axes.iter().zip(&self.extents).rev().fold(self.coefficients.clone(), along)
    }

    /// The polynomial of least degrees with these values on the product of `axes`.
    /// Fails unless there is one value for each point, and the points of an axis differ by units.
    pub fn interpolate_grid(ring: R, axes: &[PointTree<R>], values: Vec<R::Element>) -> Result<Self> {
        let mut cube = Self::new(ring, axes.iter().map(|axis| axis.points()).collect(), values)?;
        for axis in axes.iter().rev() {
            let interpolate = |row| {
                let mut coefficients = axis.interpolate(row)?.into_coefficients();
                coefficients.resize(axis.points(), cube.ring.zero());
                Ok(coefficients)
            };
            cube.coefficients =
                transposed(cube.coefficients.chunks(axis.points()).map(interpolate).collect::<Result<_>>()?);
        }
        Ok(cube)
    }

    fn with(&self, (coefficients, extents): (Vec<R::Element>, Vec<usize>)) -> Self {
        Self { ring: self.ring.clone(), extents, coefficients }
    }

    fn is_compatible(&self, other: &Self) -> bool {
        self.ring == other.ring && self.extents.len() == other.extents.len()
    }

    fn add_multiple(&self, factor: i64, other: &Self) -> Self {
        assert!(self.is_compatible(other), "cubes of different rings");
        let extents: Vec<_> = self.extents.iter().zip(&other.extents).map(|(m, n)| *m.max(n)).collect();
        let [mut sum, term] =
            [self, other].map(|cube| generic::reshape(&self.ring, &cube.coefficients, &cube.extents, &extents));
        self.ring.add_scaled(&mut sum, &self.ring.integer(factor), &term);
        self.with((sum, extents))
    }
}

pub(crate) fn volume(extents: &[usize]) -> Option<usize> {
    extents.iter().try_fold(1usize, |size, &extent| size.checked_mul(extent))
}

/// The index of `monomial` in a cube over all variables. One of extent 1 counts as absent.
pub(crate) fn place(monomial: &Monomial, extents: &[usize]) -> usize {
    let present = monomial.powers().filter(|&(variable, _)| extents[variable] > 1);
    present.map(|(variable, exponent)| exponent as usize * extents[variable + 1..].iter().product::<usize>()).sum()
}

/// The sparse form of the leading coefficients of a cube over the last variables of `ring`.
pub(crate) fn sparse<R: Ring>(
    ring: &PolynomialRing<R>,
    coefficients: &[R::Element],
    extents: &[usize],
) -> Polynomial<R> {
    let first = ring.variables().len().checked_sub(extents.len()).expect("the ring has too few variables");
    let terms = coefficients.iter().enumerate().rev().filter(|(_, c)| !ring.base().is_zero(c));
    ring.polynomial(terms.map(|(mut index, c)| {
        if extents.last().is_some_and(|&extent| index < extent) {
            return (Monomial::power(first + extents.len() - 1, index as u32), c.clone());
        }
        let digits = extents.iter().enumerate().rev().map(|(variable, extent)| {
            let exponent = index % extent;
            index /= extent;
            (first + variable, exponent as u32)
        });
        (Monomial::from_powers(digits), c.clone())
    }))
}

/// The columns of `rows`, one after another. It makes the fastest variable the slowest.
fn transposed<E: Clone>(rows: Vec<Vec<E>>) -> Vec<E> {
    (0..rows.first().map_or(0, Vec::len)).flat_map(|column| rows.iter().map(move |row| row[column].clone())).collect()
}

/// Equality as polynomials, whatever the extents.
impl<R: Ring> PartialEq for Cube<R> {
    fn eq(&self, other: &Self) -> bool {
        self.is_compatible(other) && (self - other).coefficients.iter().all(|c| self.ring.is_zero(c))
    }
}

impl<R: Ring> Add for &Cube<R> {
    type Output = Cube<R>;

    fn add(self, other: Self) -> Cube<R> {
        self.add_multiple(1, other)
    }
}

impl<R: Ring> Sub for &Cube<R> {
    type Output = Cube<R>;

    fn sub(self, other: Self) -> Cube<R> {
        self.add_multiple(-1, other)
    }
}

impl<R: Ring> Mul for &Cube<R> {
    type Output = Cube<R>;

    fn mul(self, other: Self) -> Cube<R> {
        assert!(self.is_compatible(other), "cubes of different rings");
        self.with(generic::cube_product(
            &self.ring,
            (&self.coefficients, &self.extents),
            (&other.coefficients, &other.extents),
        ))
    }
}

impl<R: Ring> Neg for &Cube<R> {
    type Output = Cube<R>;

    fn neg(self) -> Cube<R> {
        self.with((self.coefficients.iter().map(|c| self.ring.neg(c)).collect(), self.extents.clone()))
    }
}

owned_operators!(Cube);
