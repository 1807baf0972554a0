use std::f64::consts::PI;

use zeroset_impls::Univariate;
use zeroset_traits::{Context, Guarantee};

use super::*;
use crate::data::region::Region;
use crate::text::Reader;

fn polynomials(variables: &str, text: &str) -> Vec<Polynomial<Rationals>> {
    Reader::default().with_variables(variables.split(',')).read(text).unwrap().equations().to_vec()
}

fn numbers(list: &[i32]) -> Vec<Rational> {
    list.iter().copied().map(Rational::from).collect()
}

fn points(list: &[[i32; 2]]) -> Vec<[Rational; 2]> {
    list.iter().map(|point| point.map(Rational::from)).collect()
}

/// The upper half of the unit circle, in two pieces that meet at its top.
fn half_circle() -> Nurbs<2> {
    let control = points(&[[1, 0], [1, 1], [0, 1], [-1, 1], [-1, 0]]);
    Nurbs::new(numbers(&[0, 0, 0, 1, 1, 2, 2, 2]), control, numbers(&[1, 1, 2, 1, 1])).unwrap()
}

#[test]
fn each_view_gives_its_own_box_and_the_same_length() {
    let arch = Nurbs::bezier(points(&[[0, 0], [1, 3], [2, 0]])).unwrap();
    assert_eq!(arch.bounding_box(), [[0.0, 2.0], [0.0, 3.0]]);
    assert_eq!(arch.pieces()[0].bounding_box(), [[0.0, 2.0], [0.0, 1.5]]);
    let circle = half_circle();
    assert!((circle.length() - PI).abs() < 1e-10);
    assert!((<AsParametric as CurveView<_, 2>>::length(&circle) - PI).abs() < 1e-10);
    let [x, y, w] = [&[0, 0, 1][..], &[0, 0, 0, 1], &[1]].map(|f| Univariate::from_integers(Rationals, f));
    let cusp = RationalArc::new([x, y], w, Side { lower: (-1).into(), upper: 1.into() }).unwrap();
    assert!((cusp.length() - 2.0 * (13f64.powf(1.5) - 8.0) / 27.0).abs() < 1e-9);
}

#[test]
fn only_the_rational_view_finds_a_tangency() {
    let (circle, context) = (half_circle(), Context::default());
    let shapes = polynomials("x,y", "3x + 4y - 5; x; 2y - 1; x^2 + y^2 - 1");
    for (f, count) in shapes.iter().zip([1, 1, 2]) {
        let found = circle.intersect_implicit(f, &context).unwrap();
        assert_eq!((found.points.len(), found.guarantee), (count, Guarantee::Proved));
    }
    assert!(circle.intersect_implicit(&shapes[3], &context).is_err());
    let sampled = <AsParametric as CurveView<_, 2>>::intersect_implicit(&circle, &shapes[2], &context).unwrap();
    assert_eq!((sampled.points.len(), sampled.guarantee), (2, Guarantee::Numerical));
    assert!((sampled.points[0].point[0] - 0.75f64.sqrt()).abs() < 1e-12);
}

#[test]
fn plane_curves_cross_touch_and_overlap() {
    let bezier = |list: &[[i32; 2]]| Nurbs::bezier(points(list)).unwrap();
    let count = |a: &Nurbs<2>, b: &Nurbs<2>| a.intersect(b, &Context::default()).map(|found| found.points.len()).ok();
    let waves =
        [[[0, -1], [3, 50], [7, -40], [10, 11]], [[-1, 0], [50, 3], [-40, 7], [11, 10]]].map(|list| bezier(&list));
    assert_eq!(count(&waves[0], &waves[1]), Some(9));
    assert_eq!(count(&half_circle(), &bezier(&[[-2, 1], [1, 1]])), Some(1));
    assert_eq!(count(&bezier(&[[0, 0], [1, 1]]), &bezier(&[[1, 1], [3, 3]])), Some(1));
    assert_eq!(count(&bezier(&[[0, 0], [2, 2]]), &bezier(&[[1, 1], [3, 3]])), None);
}

#[test]
fn a_rational_sphere_is_bounded_and_cut() {
    let [x, y, z, w] = polynomials("u,v", "2u; 2v; 1 - u^2 - v^2; 1 + u^2 + v^2").try_into().unwrap();
    let square = Region::cube(-2, 2, 2).unwrap();
    assert!(RationalPatch::new([x.clone(), y.clone(), w.clone()], z.clone(), &square).is_err());
    let sphere = RationalPatch::new([x, y, z], w, &square).unwrap();
    let [lower, upper] = sphere.bounding_box()[0];
    assert!((-1.1..=-1.0).contains(&lower) && (1.0..1.1).contains(&upper));
    let equator = sphere.intersect_implicit(&polynomials("x,y,z", "z")[0], 8, &Context::default()).unwrap();
    assert_eq!((equator.components(), equator.loops()), (1, 1));
    assert!(equator.vertices.iter().all(|v| sphere.point([v.point[0], v.point[1]])[2].abs() < 1e-14));
}

#[test]
fn poles_jumps_and_bad_weights_are_refused() {
    let t = Univariate::from_integers(Rationals, &[0, 1]);
    assert!(RationalArc::new([t.clone()], t, Side { lower: 0.into(), upper: 1.into() }).is_err());
    assert!(Nurbs::polynomial(numbers(&[0, 0, 1, 1, 2, 2]), points(&[[0, 0], [1, 0], [1, 1], [2, 1]])).is_err());
    assert!(Nurbs::new(numbers(&[0, 0, 1, 1]), points(&[[0, 0], [1, 0]]), numbers(&[1, -1])).is_err());
    assert!(Nurbs::<2>::bezier(Vec::new()).is_err());
}
