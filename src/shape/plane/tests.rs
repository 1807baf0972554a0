use rand::RngExt;
use zeroset_traits::Ring;

use super::*;
use crate::algebra::roots::Sturm;
use crate::data::random::{Generator, generator};
use crate::data::region::Side;
use crate::shape::VertexKind;

/// Components, loops, and the half-branches at the singular points in increasing order.
type Topology = (usize, usize, Vec<usize>);

fn system(text: &str) -> System {
    crate::text::Reader::default().with_variables(["x", "y"]).read(text).unwrap()
}

fn topology(graph: &CurveGraph) -> Topology {
    let mut branches: Vec<_> = graph.singular_points().iter().map(|point| point.1).collect();
    branches.sort_unstable();
    let is_smooth =
        |(vertex, valence): (&crate::shape::Vertex, usize)| vertex.kind <= VertexKind::Boundary || valence == 2;
    assert!(graph.vertices.iter().zip(graph.valences()).all(is_smooth), "an arc is torn");
    (graph.components(), graph.loops(), branches)
}

fn whole(text: &str) -> CurveGraph {
    SweepSolver::default().solve(&system(text), &Context::default()).unwrap()
}

/// The topology in a box, on which both methods must agree.
fn boxed(text: &str, lower: i64, upper: i64) -> Topology {
    let (curve, region, context) = (system(text), Region::cube(lower, upper, 2).unwrap(), Context::default());
    let swept = SweepSolver::default().with_box(region.clone()).solve(&curve, &context).unwrap();
    let cut = PlaneSubdivisionSolver::default().with_box(region).solve(&curve, &context).unwrap();
    assert_eq!(topology(&swept), topology(&cut), "{text}");
    let is_near = |a: &[f64], b: &[f64]| (a[0] - b[0]).hypot(a[1] - b[1]) < 1e-12;
    for (vertex, _) in swept.singular_points() {
        assert!(cut.singular_points().iter().any(|(other, _)| is_near(&vertex.point, &other.point)), "{text}");
    }
    topology(&swept)
}

fn dense(random: &mut Generator, degree: u32, height: i64) -> String {
    let powers = (0..=degree).flat_map(|i| (0..=degree - i).map(move |j| (i, j)));
    let terms: Vec<_> =
        powers.map(|(i, j)| format!("({})*x^{i}*y^{j}", random.random_range(-height..=height))).collect();
    format!("({} + {}*x^{degree})", terms.join(" + "), height + 1)
}

/// Dense curves and products of conics, whose small coefficients make many coincidences.
fn random_curve(seed: u64) -> String {
    let random = &mut generator(seed, 0);
    match seed % 3 {
        0 => dense(random, 3 + seed as u32 % 4, 9),
        1 => format!("{} * {}", dense(random, 2, 1), dense(random, 2, 2)),
        _ => format!("{}; {}; {}", dense(random, 2, 3), dense(random, 2, 1), dense(random, 1, 1)),
    }
}

#[test]
fn whole_curves_in_any_position() {
    let cases: [(&str, usize, usize, &[usize]); 19] = [
        ("3", 0, 0, &[]),
        ("x^2 + y^2 + 1", 0, 0, &[]),
        ("x^2 - 2", 2, 0, &[]),
        ("y^2 - 2", 2, 0, &[]),
        ("(x^2 - 2) (y^2 - 3)", 1, 1, &[4; 4]),
        ("(x^2 + y^2 - 1)^3 x^2", 1, 2, &[4, 4]),
        ("(x^2 - 2) y - 1", 3, 0, &[]),
        ("(x^2 - 2)^2 y^2 - 1", 6, 0, &[]),
        ("(x^2 - 2) ((x^2 - 2) y - 1)", 5, 0, &[]),
        ("((x^2 - 2) y - 1) (y^2 - (x^2 - 2)^3)", 3, 0, &[2, 2, 4, 4]),
        ("(x^2 - 2)^2 + (y^2 - 3)^2", 4, 0, &[0; 4]),
        ("(x^2 - 2)^2 + (y^2 + 3)^2", 0, 0, &[]),
        ("(y^2 - 3)^2 - (x^2 - 2)^3", 2, 0, &[2; 4]),
        ("(y^2 - 3)^3 - (x^2 - 2)", 2, 0, &[]),
        ("y^3 - (x^2 - 2)^4", 1, 0, &[2, 2]),
        ("x^8 + y^8 - 2", 1, 1, &[]),
        ("(x^2 + y^2 - 2) (x^2 + y^2 - 2 - 1e-40)", 2, 2, &[]),
        ("x^2 + y^2 = 2; x^2 + 2y^2 = 2; x^2 + y^2 = 2", 1, 3, &[4, 4]),
        ("y; y - x; y + x; x", 1, 0, &[8]),
    ];
    for (text, components, loops, branches) in cases {
        assert_eq!(topology(&whole(text)), (components, loops, branches.to_vec()), "{text}");
    }
}

#[test]
fn the_example_of_synaps_is_a_parabola_that_touches_two_lobes() {
    let text = "5*x^4*y-2*x^6-4*x^2*y^2+y^3+y^5-2*y^4*x^2-y^4+2*x^2*y^3";
    let solver = SweepSolver::default().with_root_solver(RootSolver::new(Sturm)).with_resolution(32);
    let graph = solver.solve(&system(text), &Context::default()).unwrap();
    assert_eq!(topology(&graph), topology(&whole(text)));
    assert_eq!(topology(&graph), boxed(text, -4, 4));
    assert_eq!(topology(&graph), (1, 4, vec![4, 4, 6]));
    assert!(graph.singular_points().iter().map(|(vertex, _)| &vertex.point).eq(&[[-0.5, 0.5], [0.0, 0.0], [0.5, 0.5]]));
}

#[test]
fn boxes_are_closed() {
    assert_eq!(boxed("x^2 + y^2 - 1", -1, 1), (1, 1, vec![]));
    assert_eq!(boxed("x^2 + y^2 - 2", -1, 1), (4, 0, vec![]));
    assert_eq!(boxed("x^2 + (y - 2)^2 - 1", -1, 1), (1, 0, vec![]));
    assert_eq!(boxed("(x^2 - 1) (y^2 - 1)", -1, 1), (1, 1, vec![2; 4]));
    assert_eq!(boxed("x y (x - y)", 0, 1), (1, 0, vec![3]));
    assert_eq!(boxed("x; y; 2x - 1; x y - 1/8", -1, 1), (2, 0, vec![4; 3]));
    assert_eq!(boxed("(y - 1)^2 - (2x^2 - 1)^2", -1, 1), (1, 0, vec![2, 2]));
    assert_eq!(boxed("(x^2 + y^2 - 1) (x^2 + y^2 - 1 - 1e-20)", -2, 2), (2, 2, vec![]));
    assert_eq!(boxed("(3x - 1)^2 + (7y - 1)^2 - 1e-30", -2, 2), (1, 1, vec![]));
}

#[test]
fn a_tiny_oval_of_a_high_degree_is_found() {
    assert_eq!(boxed("(3x - 1)^2 + (7y - 1)^2 + (3x - 1)^14 + (7y - 1)^14 - 1e-24", -2, 2), (1, 1, vec![]));
}

#[test]
fn sweep_and_subdivision_agree() {
    let singular: usize = (0..45).map(|seed| boxed(&random_curve(seed), -2, 2 + seed as i64 % 2).2.len()).sum();
    assert!(singular > 25);
}

#[test]
fn an_affine_map_keeps_the_topology() {
    for seed in 100..145 {
        let (curve, random) = (system(&random_curve(seed)), &mut generator(seed, 1));
        let [a, b, c, d, e, f] = [(); 6].map(|()| random.random_range(-2..=2));
        let d = if a * d == b * c { d + 1 } else { d };
        let (a, b, c) = if a * d == b * c { (0, 1, 1) } else { (a, b, c) };
        let images = system(&format!("({a}) x + ({b}) y + ({e}); ({c}) x + ({d}) y + ({f})"));
        let ring = curve.ring();
        let moved =
            curve.equations().iter().map(|f| f.evaluate_in(ring, |c| ring.constant(c.clone()), images.equations()));
        let moved = System::new(ring.clone(), moved.collect()).unwrap();
        let [before, after] = [&curve, &moved].map(|f| SweepSolver::default().solve(f, &Context::default()).unwrap());
        let ends = |graph: &CurveGraph| graph.vertices.iter().filter(|v| v.kind == VertexKind::Boundary).count();
        assert_eq!((topology(&before), ends(&before)), (topology(&after), ends(&after)), "seed {seed}");
    }
}

#[test]
fn a_resolution_gives_short_edges_on_the_curve() {
    let (curve, region) = (system("y (1 + 10^6 x^2) = 1; 4x^2 + y^2 = 2"), Region::cube(-2, 2, 2).unwrap());
    let swept = SweepSolver::default().with_box(region.clone()).with_resolution(40).solve(&curve, &Context::default());
    let cut = PlaneSubdivisionSolver::default().with_box(region).with_resolution(40).solve(&curve, &Context::default());
    for graph in [swept.unwrap(), cut.unwrap()] {
        assert_eq!(topology(&graph), (1, 2, vec![4, 4]));
        let point = |vertex: usize| [0, 1].map(|axis| graph.vertices[vertex].point[axis]);
        assert!(graph.edges.iter().all(|&[a, b]| (point(a)[0] - point(b)[0]).hypot(point(a)[1] - point(b)[1]) <= 0.1));
        let residual = |[x, y]: [f64; 2]| (y * (1.0 + 1e6 * x * x) - 1.0).abs().min((4.0 * x * x + y * y - 2.0).abs());
        assert!((0..graph.vertices.len()).all(|vertex| residual(point(vertex)) < 1e-9));
        assert!((0..graph.vertices.len()).map(point).any(|[x, y]| x.abs() < 1e-4 && (y - 1.0).abs() < 0.01));
    }
}

#[test]
fn bad_problems_are_refused() {
    let refusal = |system: &System| SweepSolver::default().solve(system, &Context::default()).unwrap_err().to_string();
    let circle = system("x^2 + y^2 - 1");
    assert!(
        refusal(&System::new(circle.ring().clone(), vec![circle.ring().zero()]).unwrap()).contains("zero polynomial")
    );
    assert!(refusal(&"x + y + z".parse().unwrap()).contains("2 variables, not 3"));
    assert!(refusal(&system("x^100000 + y")).contains("limits"));
    assert!(refusal(&system("x^2 + y^2 - 1e900")).contains("range of doubles"));
    assert!(PlaneSubdivisionSolver::default().solve(&circle, &Context::default()).is_err());
    let cube = SweepSolver::default().with_box(Region::cube(0, 1, 3).unwrap());
    assert!(cube.solve(&circle, &Context::default()).is_err());
    assert!(Region::new(vec![Side { lower: 1.into(), upper: 1.into() }]).is_err());
}
