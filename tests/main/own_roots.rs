//! Types that are defined outside the library get root isolation, and their own operations are used for it.

use std::cell::Cell;

use zeroset::algorithms::{BernsteinRootsExt, DenseRootsExt};
use zeroset::prelude::*;
use zeroset::{AsBernstein, AsDense, Bernstein, BernsteinPoly, PolyView, RootSolver, Sturm, generic};

/// A polynomial that is known to be square-free, so that its GCD with its derivative takes no work.
struct SquareFree {
    coefficients: Vec<Rational>,
    gcds: Cell<usize>,
}

impl Poly for SquareFree {
    type Ring = Rationals;
    type View = AsDense;

    fn ring(&self) -> &Rationals {
        &Rationals
    }

    fn terms(&self) -> impl Iterator<Item = (usize, Rational)> {
        generic::dense_terms(&Rationals, &self.coefficients)
    }

    fn gcd_slice(&self, other: &[Rational]) -> Vec<Rational> {
        self.gcds.set(self.gcds.get() + 1);
        let derivative = Univariate::new(Rationals, self.coefficients.clone()).derivative();
        if derivative.coefficients() == other { vec![1.into()] } else { AsDense::gcd_slice(self, other) }
    }
}

impl DensePoly for SquareFree {
    fn coefficients(&self) -> &[Rational] {
        &self.coefficients
    }
}

#[test]
fn a_dense_type_gets_its_real_and_complex_roots() {
    // (x - 1/2)(x^2 - 2)(x^2 + 1)
    let coefficients = [(1, 1), (-2, 1), (1, 2), (-1, 1), (-1, 2), (1, 1)].map(Rational::from).into();
    let (f, context) = (SquareFree { coefficients, gcds: Cell::new(0) }, Context::default());
    let roots = f.real_roots(&RootSolver::new(Sturm), &context).unwrap();
    let shown: Vec<_> = roots.iter().map(|root| format!("{:.6}", root.interval())).collect();
    assert_eq!((shown, f.gcds.get()), (["-1.41421", "1/2", "1.41421"].map(String::from).into(), 1));
    let all = f.complex_roots(&RootSolver::default(), &context).unwrap();
    assert_eq!(all.iter().map(|root| root.is_real).collect::<Vec<_>>(), [true, false, false, true, true]);
}

/// A cubic Bézier function on `[0, 1]`, which it evaluates by the closed formula.
struct Cubic {
    control: [Rational; 4],
    ends: [Rational; 2],
    values: Cell<usize>,
}

impl Cubic {
    fn new(control: [i32; 4]) -> Self {
        Self { control: control.map(Rational::from), ends: [0.into(), 1.into()], values: Cell::new(0) }
    }

    fn as_library_type(&self) -> Bernstein<Rationals> {
        Bernstein::new(Rationals, self.control.to_vec(), self.ends.clone()).unwrap()
    }
}

impl Poly for Cubic {
    type Ring = Rationals;
    type View = AsBernstein;

    fn ring(&self) -> &Rationals {
        &Rationals
    }

    fn terms(&self) -> impl Iterator<Item = (usize, Rational)> {
        self.as_library_type().terms().collect::<Vec<_>>().into_iter()
    }

    fn evaluate(&self, t: &Rational) -> Rational {
        self.values.set(self.values.get() + 1);
        let (s, [a, b, c, d]) = (1 - t.clone(), self.control.clone());
        (a * &s + b * t * 3) * &s * &s + (c * &s * 3 + d * t) * t * t
    }
}

impl BernsteinPoly for Cubic {
    fn control(&self) -> &[Rational] {
        &self.control
    }

    fn domain(&self) -> [&Rational; 2] {
        self.ends.each_ref()
    }

    fn inverse_width(&self) -> &Rational {
        &self.ends[1]
    }
}

#[test]
fn a_bernstein_type_gets_its_roots_by_subdivision() {
    let context = Context::default();
    // Three simple roots, one on a splitting point; roots at both ends; a double root; none.
    let cases: [(_, &[(f64, bool)]); 4] = [
        ([-1, 4, -4, 1], &[(0.083_974_852_831_078, true), (0.5, true), (0.916_025_147_168_922, true)]),
        ([0, 1, 2, 0], &[(0.0, true), (1.0, true)]),
        ([3, -1, -1, 3], &[(0.5, false)]),
        ([3, -1, 2, 3], &[]),
    ];
    for (control, expected) in cases {
        let f = Cubic::new(control);
        let roots = f.roots_in_domain(50, &context).unwrap();
        assert_eq!(roots, f.as_library_type().roots_in_domain(50, &context).unwrap());
        assert_eq!(roots.len(), expected.len(), "{control:?}");
        for (root, &(value, is_simple)) in roots.iter().zip(expected) {
            assert!(root.interval.to_f64().iter().all(|end| (end - value).abs() < 1e-12), "{root:?}");
            assert_eq!(root.is_isolating, is_simple, "{control:?}");
        }
        assert!(expected.len() < 3 || f.values.get() > 50);
    }
    assert!(Cubic::new([0; 4]).roots_in_domain(50, &context).is_err());
}
