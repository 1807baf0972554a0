//! Surfaces and space curves.

use std::collections::HashSet;

use zeroset::Region;
use zeroset::prelude::*;
use zeroset::shape::{CurveGraph, Mesh, SpaceCurveSolver, SurfaceSolver};
use zeroset::{Guarantee, Reader};

use crate::binary::{json, run};

const TORUS: &str = "(x^2+y^2+z^2+3)^2-16(x^2+y^2)";
const CAYLEY: &str = "x^2+y^2+z^2+2x*y*z-1";
const VIVIANI: &str = "x^2+y^2+z^2-4, (x-1)^2+y^2-1";

fn system(text: &str) -> System {
    Reader::default().with_variables(["x", "y", "z"]).read_all([text]).unwrap()
}

fn surface(equation: &str, reach: i64, seed: u64) -> Mesh {
    let solver = SurfaceSolver::default().with_box(Region::cube(-reach, reach, 3).unwrap()).with_resolution(4);
    solver.solve(&system(equation), &Context::default().with_seed(seed)).unwrap()
}

fn curve(equations: &str) -> CurveGraph {
    SpaceCurveSolver::default().solve(&system(equations), &Context::default()).unwrap()
}

fn topology(mesh: &Mesh) -> (usize, i64, usize) {
    (mesh.components(), mesh.euler_characteristic(), mesh.singular_points.len())
}

/// Components, loops, and the half-branches at each singular point.
fn shape(graph: &CurveGraph) -> (usize, usize, Vec<usize>) {
    (graph.components(), graph.loops(), graph.singular_points().iter().map(|&(_, branches)| branches).collect())
}

/// `text` after a shear that has a small inverse.
fn sheared(text: &str) -> String {
    let image = |c: char| match c {
        'x' => "(x+y/4-1/7)".to_owned(),
        'y' => "(y-z/5)".to_owned(),
        'z' => "(x/6-z+1/9)".to_owned(),
        _ => c.to_string(),
    };
    text.chars().map(image).collect()
}

#[test]
fn closed_smooth_meshes_are_watertight_and_face_outwards() {
    let tangle = "x^4-5x^2+y^4-5y^2+z^4-5z^2+11.8";
    let tiny = "(x^2+y^2+z^2-1)((x-1.5)^2+(y-0.3)^2+z^2-1e-8)";
    for (seed, (equation, components, euler)) in (0..).zip([(TORUS, 1, 0), (tangle, 1, -8), (tiny, 2, 4)]) {
        for mesh in [surface(equation, 4, seed), surface(&sheared(equation), 5, seed)] {
            assert_eq!((topology(&mesh), mesh.guarantee), ((components, euler, 0), Guarantee::Proved), "{equation}");
            let sides: HashSet<_> = mesh.triangles.iter().flat_map(|&[a, b, c]| [(a, b), (b, c), (c, a)]).collect();
            assert!(mesh.is_watertight() && !mesh.is_widened && sides.len() == 3 * mesh.triangles.len());
            let volume = |triangle: &[usize; 3]| {
                let [a, b, c] = triangle.map(|vertex| mesh.vertices[vertex]);
                (0..3).map(|i| a[i] * (b[(i + 1) % 3] * c[(i + 2) % 3] - b[(i + 2) % 3] * c[(i + 1) % 3])).sum::<f64>()
            };
            assert!(mesh.triangles.iter().map(volume).sum::<f64>() > 0.0);
        }
    }
}

#[test]
fn isolated_singular_points_are_proved_cones() {
    let cases = [
        ("x^2+y^2-2z^2", (1, 1, 1)),
        ("x^2+y^2+z^2", (1, 1, 1)),
        ("x^2+y^2+z^4-z^3", (1, 2, 1)),
        ("x^2+y^2+z^2(z^2-1)", (1, 3, 1)),
        ("x^2+y^2+(z^2-2)^2(z^2-3)/4", (1, 4, 2)),
        ("((x-1/2)^2+y^2+z^2-1/4)((x+1/2)^2+y^2+z^2-1/4)", (1, 3, 1)),
    ];
    for (equation, expected) in cases {
        let mesh = surface(equation, 2, 0);
        assert_eq!((topology(&mesh), mesh.guarantee), (expected, Guarantee::Proved), "{equation}");
    }
}

#[test]
fn a_rounded_barth_sextic_keeps_thirty_nodes() {
    // Twenty tetrahedra touch in the nodes, and twenty horns have come loose.
    let mesh = surface("4(1.618^2 x^2-y^2)(1.618^2 y^2-z^2)(1.618^2 z^2-x^2)-4.236(x^2+y^2+z^2-1)^2", 2, 0);
    assert_eq!((topology(&mesh), mesh.guarantee), ((21, 30, 30), Guarantee::Proved));
}

#[test]
fn subdivision_alone_meshes_singular_curves_and_lists_their_cells() {
    let spheres = "((x-1/2)^2+y^2+z^2-1)((x+1/2)^2+y^2+z^2-1)";
    let solver = SurfaceSolver::default().with_box(Region::cube(-2, 2, 3).unwrap()).with_resolution(4).with_depth(30);
    for (equation, euler) in [("x^2-y^2*z", 1), ("x*y*z", 1), (spheres, 4), ("(x^2+y^2-1)^2+z^2", 0)] {
        let mesh = solver.solve(&system(equation), &Context::default()).unwrap();
        assert_eq!((topology(&mesh), mesh.guarantee), ((1, euler, 0), Guarantee::Numerical), "{equation}");
        assert!(!mesh.undecided.is_empty() && !mesh.singular_edges.is_empty());
    }
}

#[test]
fn subdivision_alone_widens_a_box_that_the_surface_touches() {
    let solver = SurfaceSolver::default().with_box(Region::cube(-1, 1, 3).unwrap()).with_resolution(4).with_depth(39);
    for (equation, euler) in [("(x^2+y^2+z^2-1)^2", 2), ("z-1", 1), ("x+y+z-3", 1)] {
        let mesh = solver.solve(&system(equation), &Context::default()).unwrap();
        assert_eq!((topology(&mesh), mesh.is_widened), ((1, euler, 0), true), "{equation}");
    }
    assert!(surface("x^2+y^2+z^2+1", 1, 0).vertices.is_empty());
}

#[test]
fn the_size_limit_is_reported() {
    let solver = SurfaceSolver::default().with_box(Region::cube(-1, 1, 3).unwrap()).with_resolution(2).with_depth(5);
    let mesh = solver.solve(&system("x^2+y^2+z^2-1e-12"), &Context::default()).unwrap();
    assert_eq!(mesh.guarantee, Guarantee::Numerical);
    assert!(mesh.undecided.iter().any(|cell| cell.iter().all(|side| side.lower < 0 && side.upper > 0)));
}

#[test]
fn space_curves_have_their_topology_in_any_coordinates() {
    let linked = "z*y, z((x-1)^2+z^2-1), y(x^2+y^2-1), (x^2+y^2-1)((x-1)^2+z^2-1)";
    let cases = [
        (VIVIANI, (1, 2, vec![4])),
        (linked, (2, 2, vec![])),
        ("y-x^2, z-x*y, x*z-y^2", (1, 0, vec![])),
        ("x*y-1, z", (2, 0, vec![])),
        ("y^2-x^3, z", (1, 0, vec![2])),
        ("x*y, y*z, x*z", (1, 0, vec![6])),
        ("x^2+y^2+z^2-1, x^2+y^2-1", (1, 1, vec![])),
        ("x^2+y^2+z^2-1, z-1", (1, 0, vec![0])),
        ("x*z, y*z, z(z-1), z-z^2+x^2+y^2-1+z", (2, 1, vec![0])),
        ("x^2+y^2+z^2-1, z-2", (0, 0, vec![])),
    ];
    for (equations, expected) in cases {
        assert_eq!(shape(&curve(equations)), expected, "{equations}");
        assert_eq!(shape(&curve(&sheared(equations))), expected, "{equations}, sheared");
    }
}

#[test]
fn a_node_and_a_polar_curve_are_proved_in_a_box() {
    let (solver, context) = (SpaceCurveSolver::default().with_box(Region::cube(-4, 4, 3).unwrap()), Context::default());
    let viviani = solver.solve(&system(VIVIANI), &context).unwrap();
    assert_eq!(
        (viviani.guarantee, &viviani.singular_points()[0].0.point[..]),
        (Guarantee::Proved, &[2.0, 0.0, 0.0][..])
    );
    let outline = solver.polar(&system(TORUS), 2, &context).unwrap();
    assert_eq!((shape(&outline), outline.guarantee), ((2, 2, vec![]), Guarantee::Proved));
}

#[test]
fn the_command_writes_meshes_and_pictures() {
    let folder = tempfile::tempdir().unwrap();
    let written = |name: &str, arguments: &[&str]| {
        let path = folder.path().join(name);
        let answer = json(&[arguments, &["--box=-1.5:1.5", "--resolution=6", "-o", path.to_str().unwrap()]].concat());
        (answer, std::fs::read(path).unwrap())
    };
    let (answer, obj) = written("a.obj", &["surface", "-e", CAYLEY]);
    assert_eq!((answer["singular_points"].as_array().unwrap().len(), &answer["euler_characteristic"]), (4, &2.into()));
    let faces = String::from_utf8(obj).unwrap().lines().filter(|line| line.starts_with("f ")).count();
    assert_eq!(answer["triangles"], faces);
    assert_eq!(written("a.stl", &["surface", "-e", CAYLEY]).1.len(), 84 + 50 * faces);
    for arguments in [&["surface", "-e", CAYLEY][..], &["curve", "-e", CAYLEY, "-e", "z=0"]] {
        let picture = String::from_utf8(written("a.svg", arguments).1).unwrap();
        assert!(picture.starts_with("<svg") && picture.matches("<path").count() > 8);
    }
}

#[test]
fn bad_shapes_in_space_are_refused() {
    run(&["surface", "-e", "x+y+z"]).fails(2, "needs a box");
    run(&["surface", "-e", "0", "--variables=x,y,z", "--box=0:1"]).fails(2, "zero polynomial");
    run(&["surface", "-e", "x+y", "--box=0:1"]).fails(2, "3 variables");
    run(&["surface", "-e", "x+y+z", "--box=0:1,1:0,0:1"]).fails(2, "below HI");
    run(&["surface", "-e", "x+y+z", "--box=1:1"]).fails(2, "below HI");
    run(&["surface", "-e", "x+y", "-e", "z", "--box=0:1"]).fails(2, "one equation");
    run(&["surface", "-e", "x+y+z", "--box=0:1", "--resolution=0"]).fails(2, "resolution");
    run(&["curve", "-e", "x+y+z"]).fails(2, "two or more equations");
    run(&["curve", "-e", "x*z", "-e", "y*z"]).fails(2, "share the factor z");
}

#[test]
fn a_curve_in_four_variables_is_that_of_the_closed_box() {
    let solver = SpaceCurveSolver::default().with_box(Region::cube(-1, 1, 4).unwrap());
    let cases = [
        // It touches four faces from inside, touches the box from outside, misses it by a hair, and runs in a face.
        ("a^2 + b^2 = 1, 2c = a*b, 3d = a + b + c", 1, 1),
        ("a^2 + b^2 = 2, 2c = a*b, 4d = a + b + c", 4, 0),
        ("a^2 + b^2 = 2 + 1e-30, 2c = a*b, 4d = a + b + c", 0, 0),
        ("a^2 + b^2 = 1 + 1e-30, 2c = a*b, 3d = a + b + c", 4, 0),
        ("2a^2 + 2b^2 + d = 2, 2c - a*b + d = 1, 2c - a*b + 2d = 2", 1, 1),
    ];
    for (text, components, loops) in cases {
        let graph = solver.solve(&text.parse().unwrap(), &Context::default()).unwrap();
        assert_eq!(
            (graph.components(), graph.loops(), &graph.bounds[..]),
            (components, loops, &[[-1.0, 1.0]; 4][..]),
            "{text}"
        );
        assert!(graph.guarantee > Guarantee::Numerical, "{text}");
    }
}
