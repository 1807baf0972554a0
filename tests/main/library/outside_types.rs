//! Types from outside the library get its algorithms, and an operation that they override is the one that runs.

use std::cell::Cell;
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};

use num_rational::Ratio;
use zeroset::algorithms::{DensePolyExt, TriangularSetExt};
use zeroset::groebner::{F4, GroebnerBasis, GroebnerField, Ideal};
use zeroset::prelude::*;
use zeroset::{AsDense, Bernstein, Complex64, Error, FieldOf, Guarantee, PolyView, Result, TriangularSet, generic};

/// A polynomial of degree at most seven that lies on the stack, and counts its GCDs.
struct Short {
    field: PrimeField,
    coefficients: [u32; 8],
    gcds: Cell<usize>,
}

impl Short {
    fn new(f: &Univariate<PrimeField>) -> Self {
        Self { field: *f.ring(), coefficients: std::array::from_fn(|k| f.coefficient(k)), gcds: Cell::new(0) }
    }
}

impl Poly for Short {
    type Ring = PrimeField;
    type View = AsDense;

    fn ring(&self) -> &PrimeField {
        &self.field
    }

    fn terms(&self) -> impl Iterator<Item = (usize, u32)> {
        generic::dense_terms(&self.field, &self.coefficients)
    }

    fn gcd_slice(&self, other: &[u32]) -> Vec<u32> {
        self.gcds.set(self.gcds.get() + 1);
        AsDense::gcd_slice(self, other)
    }
}

impl DensePoly for Short {
    fn coefficients(&self) -> &[u32] {
        &self.coefficients[..self.coefficients.iter().rposition(|&c| c != 0).map_or(0, |last| last + 1)]
    }
}

#[test]
fn a_dense_polynomial_gets_division_gcds_resultants_and_square_free_factors() {
    let x = Univariate::from_integers(PrimeField::new(5).unwrap(), &[0, 1]);
    let (f, g) = (Short::new(&((&x + 1).pow(5) * (&x + 2).pow(2))), Short::new(&((&x + 2) * &x)));
    let (quotient, remainder) = f.div_rem(&g).unwrap();
    assert!(remainder.degree() < g.degree() && quotient * g.to_univariate() + remainder == f.to_univariate());
    assert_eq!((f.resultant(&g), f.resultant(&x), g.discriminant()), (0, 1, 4));
    assert_eq!(f.gcds.get(), 0);
    assert_eq!(f.gcd(&g), &x + 2);
    assert_eq!(f.square_free_factors(), [(&x + 2, 2), (&x + 1, 5)]);
    assert_eq!(f.square_free_part(), (&x + 1) * (&x + 2));
    assert_eq!(f.gcds.get(), 3);
}

#[test]
fn a_polynomial_in_another_basis_reaches_them_through_the_root_view() {
    let f = Univariate::from_integers(Rationals, &[-1, 0, 1]);
    let (curve, line) = (Bernstein::from_dense(&f, [0.into(), 2.into()]).unwrap(), [1, 1].map(Rational::from));
    assert_eq!(curve.gcd_slice(&line), line);
    assert_eq!(curve.resultant_slice(&line), 0);
    assert!(curve.div_rem_slice(&line).unwrap().1.is_empty());
}

/// The set `y^2 - 1, x^3 - 1`, whose normal form wraps the exponents around and counts its calls.
#[derive(Clone)]
struct Cyclic {
    field: PrimeField,
    normal_forms: Arc<AtomicUsize>,
}

impl TriangularSet for Cyclic {
    type Ring = PrimeField;

    fn base(&self) -> &PrimeField {
        &self.field
    }

    fn degrees(&self) -> &[usize] {
        &[2, 3]
    }

    fn tail(&self, variable: usize) -> Vec<u32> {
        let mut tail = vec![0; [6, 3][variable]];
        tail[0] = self.field.integer(-1);
        tail
    }

    fn normal_form(&self, cube: &[u32], extents: &[usize]) -> Vec<u32> {
        self.normal_forms.fetch_add(1, Ordering::Relaxed);
        let mut remainder = vec![0; 6];
        for (index, c) in cube.iter().enumerate() {
            self.field.add_assign(&mut remainder[index / extents[1] % 2 * 3 + index % extents[1] % 3], c);
        }
        remainder
    }
}

#[test]
fn a_triangular_set_gets_products_inverses_and_regular_gcds() {
    let (field, context) = (PrimeField::new(7).unwrap(), Context::default());
    let set = Cyclic { field, normal_forms: Arc::default() };
    let (ring, quotient) = (PolynomialRing::new(field, ["y", "x"]), set.quotient_ring().unwrap());
    let [y, x] = ring.unknowns();
    assert_eq!(quotient.polynomials(&ring), [y.pow(2) - 1, x.pow(3) - 1]);
    let element = |f: Polynomial<_>| quotient.element(&f).unwrap();
    let calls = || set.normal_forms.swap(0, Ordering::Relaxed);

    assert_eq!(set.product(&element(&y * &x), &element(&y * x.pow(2) + 1)), element(&y * &x + 1));
    assert_eq!(calls(), 1);

    // y - x vanishes at one of the six points.
    let cases = set.inverses(&element(&y - &x), &context).unwrap();
    assert_eq!(cases.iter().map(|(part, _)| part.size()).sum::<usize>(), 6);
    assert_eq!(cases.iter().filter(|case| case.1.is_none()).map(|(part, _)| part.size()).sum::<usize>(), 1);
    for (part, inverse) in &cases {
        let image = part.element(&(&y - &x)).unwrap();
        assert!(inverse.as_ref().map_or(part.is_zero(&image), |inverse| part.is_one(&part.mul(inverse, &image))));
    }

    // z^2 - x^2 and z - y have a common root where x^2 = 1, which is at two points.
    calls();
    let (f, g) = ([-x.pow(2), ring.zero(), ring.one()].map(element), [-&y, ring.one()].map(element));
    let gcds = set.regular_gcds([&f, &g], &context).unwrap();
    let points =
        |degree| gcds.iter().filter(|gcd| gcd.degree() == Some(degree)).map(|gcd| gcd.ring().size()).sum::<usize>();
    assert_eq!((points(0), points(1)), (4, 2));
    assert!(calls() > 0);
}

fn basis<F: GroebnerField>(text: &str, field: F) -> Result<GroebnerBasis<F>> {
    let (method, context) = (F4::default(), Context::default());
    method.solve(&Ideal::of_system(&text.parse()?, field, &method, &context)?, &context)
}

#[test]
fn one_line_makes_a_field_of_a_foreign_number_type() {
    let katsura = "a+2b+2c-1, a^2+2b^2+2c^2-a, 2a*b+2b*c-b";
    let foreign = basis(katsura, FieldOf::<Ratio<i128>>::exact()).unwrap();
    assert_eq!(
        format!("{:?}", foreign.polynomials()),
        format!("{:?}", basis(katsura, Rationals).unwrap().polynomials())
    );
    assert_eq!(foreign.leading_ideal().guarantee(), Guarantee::Proved);

    let complexes = FieldOf::<Complex64>::rounded();
    let rounded = basis("x^2 + y^2 = 1, 3x = 7y", complexes).unwrap();
    assert_eq!(
        (rounded.leading_ideal().degree(), rounded.leading_ideal().guarantee()),
        (&2.into(), Guarantee::Numerical)
    );
    assert!(matches!(basis("x*y = 1, x = 0", complexes), Err(Error::Undecided(_))));
}
