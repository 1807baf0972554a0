//! View dispatch, seen from generic code: the type, then its concept, then the parent concept.

use std::cell::RefCell;
use std::marker::PhantomData;

use zeroset::{AsDense, AsPoly, DensePoly, Numbers, Poly, PolyView};

type Log = RefCell<Vec<&'static str>>;

/// `1 + 2x` under the view `V`. It records how it is read, which tells the implementations apart.
struct Spy<V> {
    log: Log,
    view: PhantomData<V>,
}

impl<V> Spy<V> {
    fn new() -> Self {
        Self { log: Log::default(), view: PhantomData }
    }
}

macro_rules! spy_under {
    ($($view:ty),*) => {$(
        impl Poly for Spy<$view> {
            type Ring = Numbers<i64>;
            type View = $view;

            fn ring(&self) -> &Numbers<i64> {
                const { &Numbers::new() }
            }

            fn terms(&self) -> impl Iterator<Item = (usize, i64)> {
                self.log.borrow_mut().push("root view");
                [(0, 1), (1, 2)].into_iter()
            }
        }

        impl DensePoly for Spy<$view> {
            fn coefficients(&self) -> &[i64] {
                self.log.borrow_mut().push("dense view");
                &[1, 2]
            }
        }
    )*};
}

spy_under!(AsPoly, AsDense);

/// A concept below the dense one, which knows the degree and leaves evaluation to its parent.
struct AsLinear;

impl PolyView<Line> for AsLinear {
    type Parent = AsDense;

    fn degree(line: &Line) -> Option<usize> {
        line.log.borrow_mut().push("linear view");
        Some(1)
    }
}

/// `1 + 2x` again, with a method of its own for the point 0.
struct Line {
    log: Log,
}

impl Poly for Line {
    type Ring = Numbers<i64>;
    type View = AsLinear;

    fn ring(&self) -> &Numbers<i64> {
        const { &Numbers::new() }
    }

    fn terms(&self) -> impl Iterator<Item = (usize, i64)> {
        self.log.borrow_mut().push("root view");
        [(0, 1), (1, 2)].into_iter()
    }

    fn evaluate(&self, point: &i64) -> i64 {
        self.log.borrow_mut().push("type");
        if *point == 0 { 1 } else { AsLinear::evaluate(self, point) }
    }
}

impl DensePoly for Line {
    fn coefficients(&self) -> &[i64] {
        self.log.borrow_mut().push("dense view");
        &[1, 2]
    }
}

/// Knows nothing of its argument but that it is a polynomial.
fn degree_and_value(poly: &impl Poly<Ring = Numbers<i64>>, point: i64) {
    assert_eq!((poly.degree(), poly.evaluate(&point)), (Some(1), 1 + 2 * point));
}

#[test]
fn the_view_chooses_the_implementation() {
    let (sparse, dense) = (Spy::<AsPoly>::new(), Spy::<AsDense>::new());
    degree_and_value(&sparse, 3);
    degree_and_value(&dense, 3);
    assert_eq!(sparse.log.take(), ["root view", "root view"]);
    assert_eq!(dense.log.take(), ["dense view", "dense view"]);
}

#[test]
fn the_type_comes_before_its_view_and_the_view_before_its_parent() {
    let line = Line { log: Log::default() };
    degree_and_value(&line, 0);
    assert_eq!(line.log.take(), ["linear view", "type"]);
    degree_and_value(&line, 3);
    assert_eq!(line.log.take(), ["linear view", "type", "dense view"]);
}
