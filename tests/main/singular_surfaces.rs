//! The exact method for surfaces and space curves, and the quality of triangles.

use std::collections::HashSet;

use rand::{RngExt, SeedableRng, rngs::Xoshiro256PlusPlus};
use zeroset::prelude::*;
use zeroset::shape::{Mesh, SpaceCurveSolver, SurfaceSolver};
use zeroset::{Guarantee, Reader, Region};

fn system(text: &str) -> System {
    Reader::default().with_variables(["x", "y", "z"]).read_all([text]).unwrap()
}

fn solver(reach: i64, resolution: u32) -> SurfaceSolver {
    SurfaceSolver::default().with_box(Region::cube(-reach, reach, 3).unwrap()).with_resolution(resolution)
}

fn mesh(equation: &str, solver: &SurfaceSolver) -> Mesh {
    let mesh = solver.solve(&system(equation), &Context::default()).unwrap();
    assert!(mesh.guarantee == Guarantee::Proved && !mesh.is_widened, "{equation}");
    let sorted = |&triangle: &[usize; 3]| Vec::from_iter(std::collections::BTreeSet::from(triangle));
    let distinct: HashSet<_> = mesh.triangles.iter().map(sorted).filter(|corners| corners.len() == 3).collect();
    assert_eq!(distinct.len(), mesh.triangles.len(), "{equation} is not simplicial");
    mesh
}

/// Components, Euler characteristic, isolated singular points, and whether there are singular curves.
fn topology(mesh: &Mesh) -> (usize, i64, usize, bool) {
    (mesh.components(), mesh.euler_characteristic(), mesh.singular_points.len(), !mesh.singular_edges.is_empty())
}

fn substituted(text: &str, images: [String; 3]) -> String {
    text.chars().map(|c| "xyz".find(c).map_or_else(|| c.to_string(), |axis| format!("({})", images[axis]))).collect()
}

/// `text` after the rotation by a random quaternion, and a scaling of each axis by up to three halves.
fn turned(text: &str, random: &mut Xoshiro256PlusPlus) -> String {
    let (a, [b, c, d]) = (random.random_range(1..=2), [0; 3].map(|_| random.random_range(-2..=2_i32)));
    let rows = [
        [a * a + b * b - c * c - d * d, 2 * (b * c - a * d), 2 * (b * d + a * c)],
        [2 * (b * c + a * d), a * a - b * b + c * c - d * d, 2 * (c * d - a * b)],
        [2 * (b * d - a * c), 2 * (c * d + a * b), a * a - b * b - c * c + d * d],
    ];
    let norm = a * a + b * b + c * c + d * d;
    substituted(text, rows.map(|[u, v, w]| format!("({u}x{v:+}y{w:+}z)*{}/{}", random.random_range(2..=3), 2 * norm)))
}

#[test]
fn singular_curves_and_degenerate_points_are_proved() {
    let cases = [
        ("x^2 - y^2*z", (1, 1, 0, true)),
        ("x*y*z", (1, 1, 0, true)),
        ("x^3 + x^2*z^2 - y^2", (1, 1, 0, true)),
        // Three crosses, and four sheets between each two.
        ("6x^2 - 2x^4 - y^2*z^2", (1, -5, 0, true)),
        ("(x^2 + y^2 - 1)(x^2 + z^2 - 1)", (1, 2, 0, true)),
        ("(x^2 + y^2 - 1)^2 + z^2", (1, 0, 0, true)),
        ("x^2 + y^2", (1, 1, 0, true)),
        ("x^2 + z^2 - y^3(1 - y)^3", (1, 2, 2, false)),
        ("(x^2 - 2)^2 + y^4 + z^6", (2, 2, 2, false)),
    ];
    for (equation, expected) in cases {
        // These keep the box, and change the direction of the projection or the order of the sweep.
        for images in [["x", "y", "z"], ["-y", "z", "x"], ["z", "y", "-x"]] {
            let equation = substituted(equation, images.map(str::to_owned));
            assert_eq!(topology(&mesh(&equation, &solver(2, 4))), expected, "{equation}");
        }
    }
}

#[test]
fn rotations_and_scalings_keep_the_topology() {
    let cases = [
        ("((x - 1/2)^2 + y^2 + z^2 - 1)((x + 1/2)^2 + y^2 + z^2 - 1)", (1, 4, 0, true)),
        ("(x^2 + y^2 + z^2)^2 - x^2 - y^2", (1, 1, 1, false)),
        ("x^2 + y^2 + z^4 - z^3", (1, 2, 1, false)),
        ("(x^2 + y^2 + z^2)^2 - 2(x^2 - y^2)", (1, 3, 1, false)),
        ("(x^2 + y^2 - 1)^2 + z^2", (1, 0, 0, true)),
        ("(x^2 + y^2 + z^2 + 3/4)^2 - 4(x^2 + y^2)", (1, 0, 0, false)),
    ];
    let random = &mut Xoshiro256PlusPlus::seed_from_u64(1);
    for (equation, expected) in cases.repeat(2) {
        let equation = turned(equation, random);
        assert_eq!(topology(&mesh(&equation, &solver(3, 4))), expected, "{equation}");
    }
}

#[test]
fn a_surface_that_touches_the_box_is_meshed_in_that_box() {
    let cases = [("x^2 + y^2 + z^2 - 1", 2), ("z - 1", 1), ("x + y + z - 3", 1), ("x + y - 2", 1), ("z - 1 - x^2", 1)];
    for (equation, euler) in cases {
        assert_eq!(topology(&mesh(equation, &solver(1, 4))), (1, euler, 0, false), "{equation}");
    }
    // The sphere touches each edge of the box, and leaves it through each face.
    assert_eq!(topology(&mesh("x^2 + y^2 + z^2 - 2", &solver(1, 4))), (1, -4, 0, false));
}

#[test]
fn degenerate_space_curves_are_proved_in_their_box() {
    let cases = [
        ("x^2 + y^2 + z^2 = 1, x + y = z", 1, (1, 1, 0)),
        ("x^2 + y^2 = 1, x^2 + z^2 = 1", 1, (1, 3, 2)),
        ("y^2 = x^4 - x^6, z = x*y + x^2", 3, (1, 2, 1)),
        ("(y - x^2)(y - x^2 - z^3) = 0, z = x + y", 1, (2, 1, 2)),
    ];
    for (equations, reach, expected) in cases {
        let region = Region::cube(-reach, reach, 3).unwrap();
        let solver = SpaceCurveSolver::default().with_box(region);
        let graph = solver.solve(&system(equations), &Context::default()).unwrap();
        assert_eq!((graph.components(), graph.loops(), graph.singular_points().len()), expected, "{equations}");
        assert!(graph.guarantee > Guarantee::Numerical && graph.bounds[0][1] == reach as f64, "{equations}");
    }
}

fn minus(a: [f64; 3], b: [f64; 3]) -> [f64; 3] {
    [0, 1, 2].map(|i| a[i] - b[i])
}

fn dot(a: [f64; 3], b: [f64; 3]) -> f64 {
    (0..3).map(|i| a[i] * b[i]).sum()
}

/// From the circle in the middle of the torus with radii 2 and 1, to `point`.
fn spoke([x, y, z]: [f64; 3]) -> [f64; 3] {
    minus([x, y, z], [2.0 * x / x.hypot(y), 2.0 * y / x.hypot(y), 0.0])
}

#[test]
fn triangles_are_plump_face_outwards_and_keep_the_deviation() {
    let torus = "(x^2 + y^2 + z^2 + 3)^2 - 16(x^2 + y^2)";
    for (solver, deviation) in [(solver(4, 24), 0.1), (solver(4, 2).with_deviation(0.004), 0.004)] {
        let (mesh, mut slender) = (mesh(torus, &solver), 0);
        for [a, b, c] in mesh.triangles.iter().map(|triangle| triangle.map(|vertex| mesh.vertices[vertex])) {
            let cosine = |[u, v]: [[f64; 3]; 2]| dot(u, v) / (dot(u, u) * dot(v, v)).sqrt();
            let corners = [[a, b, c], [b, c, a], [c, a, b]].map(|[p, q, r]| [minus(q, p), minus(r, p)]);
            slender += usize::from(corners.into_iter().any(|sides| cosine(sides) > 10f64.to_radians().cos()));
            let [u, v] = corners[0];
            assert!(
                dot([0, 1, 2].map(|i| u[(i + 1) % 3] * v[(i + 2) % 3] - u[(i + 2) % 3] * v[(i + 1) % 3]), spoke(a))
                    > 0.0
            );
            for (s, t) in (0..=6).flat_map(|s| (0..=6 - s).map(move |t| (f64::from(s) / 6.0, f64::from(t) / 6.0))) {
                let spoke = spoke([0, 1, 2].map(|i| a[i] + s * u[i] + t * v[i]));
                assert!((dot(spoke, spoke).sqrt() - 1.0).abs() <= deviation);
            }
        }
        assert!(100 * slender < mesh.triangles.len() && mesh.triangles.len() < 20_000 && mesh.is_watertight());
    }
    assert!(solver(4, 2).with_deviation(-1.0).solve(&system(torus), &Context::default()).is_err());
}

#[test]
fn a_high_degree_is_cut_coarsely_and_keeps_its_resolution() {
    let mesh = mesh("x^14 + y^14 + z^14 - 1", &solver(2, 16));
    assert_eq!(topology(&mesh), (1, 2, 0, false));
    let is_short = |&[a, b, _]: &[usize; 3]| minus(mesh.vertices[a], mesh.vertices[b]).iter().all(|d| d.abs() < 0.4);
    assert!(mesh.triangles.iter().all(is_short));
}
