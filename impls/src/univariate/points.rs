//! Evaluation at many points, and interpolation, over a tree of products.

use std::sync::OnceLock;

use zeroset_traits::{DensePoly, NotInvertible, Poly, Ring, generic};

use super::{Modulus, Univariate};

/// Points prepared for evaluation and interpolation in quasi-linear time.
///
/// ```
/// use zeroset_impls::{PointTree, PrimeField};
///
/// let points = PointTree::new(PrimeField::new(101)?, &[0, 1, 2]);
/// let parabola = points.interpolate(&[1, 2, 5])?;
/// assert_eq!(parabola.to_string(), "x^2+1");
/// assert_eq!(points.evaluate(&parabola), [1, 2, 5]);
/// # Ok::<(), zeroset_traits::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct PointTree<R: Ring> {
    root: Node<R>,
    /// The product of all `x - point`.
    modulus: Modulus<R>,
    /// The quotient of `x^(2n - 1)` by that product.
    reciprocal: Vec<R::Element>,
    /// The inverse of its derivative at each point.
    weights: OnceLock<Inverses<R::Element>>,
}

type Inverses<E> = Result<Vec<E>, NotInvertible<E>>;

#[derive(Clone, Debug)]
struct Node<R: Ring> {
    product: Vec<R::Element>,
    halves: Option<Box<[Self; 2]>>,
}

impl<R: Ring> PointTree<R> {
    /// Prepares `points`.
    pub fn new(ring: R, points: &[R::Element]) -> Self {
        let root = Node::new(&ring, points);
        let reciprocal = generic::reciprocal(&ring, &root.product, points.len()).expect("one is a unit");
        let modulus = Modulus::new(&Univariate::new(ring, root.product.clone())).expect("one is a unit");
        Self { root, modulus, reciprocal, weights: Default::default() }
    }

    /// The number of points.
    pub fn points(&self) -> usize {
        self.root.count()
    }

    /// The monic polynomial whose roots are the points.
    pub fn vanishing_polynomial(&self) -> &Univariate<R> {
        self.modulus.polynomial()
    }

    /// The value of `f` at each point.
    pub fn evaluate(&self, f: &Univariate<R>) -> Vec<R::Element> {
        let (ring, count) = (f.ring(), self.root.count());
        let mut values = Vec::with_capacity(count);
        if count > 0 {
            let f = self.modulus.reduce(f.clone());
            self.root.descend(
                ring,
                ring.polynomial_product_part(f.coefficients(), &self.reciprocal, count - 1..2 * count - 1),
                &mut values,
            );
        }
        values
    }

    /// The polynomial of least degree with these values. Fails unless the points differ by units.
    ///
    /// # Panics
    /// Unless there is one value for each point.
    pub fn interpolate(&self, values: &[R::Element]) -> Result<Univariate<R>, NotInvertible<R::Element>> {
        assert_eq!(values.len(), self.root.count(), "one value for each point");
        let product = self.vanishing_polynomial();
        let weights =
            self.weights.get_or_init(|| generic::invert_all(product.ring(), &self.evaluate(&product.derivative())));
        let mut terms = weights.clone()?;
        let mut values = values.to_vec();
        generic::canonicalize(product.ring(), &mut values);
        product.ring().combine_columns(&mut terms, &values, &[]);
        Ok(product.with(self.root.ascend(product.ring(), &terms)))
    }
}

impl<R: Ring> Node<R> {
    fn new(ring: &R, points: &[R::Element]) -> Self {
        if points.len() <= 1 {
            return Self {
                product: points
                    .iter()
                    .map(|point| ring.neg(&generic::canonical(ring, point)))
                    .chain([ring.one()])
                    .collect(),
                halves: None,
            };
        }
        let (left, right) = points.split_at(points.len() / 2);
        let halves = [Self::new(ring, left), Self::new(ring, right)];
        Self {
            product: ring.polynomial_product(&halves[0].product, &halves[1].product),
            halves: Some(Box::new(halves)),
        }
    }

    fn count(&self) -> usize {
        self.product.len() - 1
    }

    /// Bernstein's scaled remainders: `fraction` holds the terms `x^-count … x^-1` of `f / product`.
    fn descend(&self, ring: &R, fraction: Vec<R::Element>, values: &mut Vec<R::Element>) {
        let Some([left, right]) = self.halves.as_deref() else { return values.extend(fraction) };
        for (half, other) in [(left, right), (right, left)] {
            half.descend(
                ring,
                ring.polynomial_product_part(&fraction, &other.product, other.count()..self.count()),
                values,
            );
        }
    }

    /// `Σ terms[i] · product / (x - points[i])`.
    fn ascend(&self, ring: &R, terms: &[R::Element]) -> Vec<R::Element> {
        let Some([left, right]) = self.halves.as_deref() else { return terms.to_vec() };
        let (first, second) = terms.split_at(left.count());
        let mut sum = ring.polynomial_product(&left.ascend(ring, first), &right.product);
        generic::add_shifted(ring, &mut sum, &ring.polynomial_product(&right.ascend(ring, second), &left.product), 0);
        sum
    }
}
