//! Shapes that are thin, close to each other or close to the box; solids; curves in four variables; and their files.

use std::collections::HashSet;

use zeroset::prelude::*;
use zeroset::shape::{Mesh, SpaceCurveSolver, SurfaceSolver};
use zeroset::{Guarantee, Reader, Region};

use crate::binary::{json, run};

fn surface(equation: &str, reach: i64, is_solid: bool) -> Mesh {
    let system = Reader::default().with_variables(["x", "y", "z"]).read_all([equation]).unwrap();
    let solver = SurfaceSolver::default().with_box(Region::cube(-reach, reach, 3).unwrap()).with_resolution(8);
    solver.with_solid(is_solid).solve(&system, &Context::default()).unwrap()
}

fn topology(mesh: &Mesh) -> (usize, i64, Guarantee) {
    (mesh.components(), mesh.euler_characteristic(), mesh.guarantee)
}

/// Positive if the triangles face outward.
fn volume(mesh: &Mesh) -> f64 {
    let volume = |triangle: &[usize; 3]| {
        let [a, b, c] = triangle.map(|vertex| mesh.vertices[vertex]);
        (0..3).map(|i| a[i] * (b[(i + 1) % 3] * c[(i + 2) % 3] - b[(i + 2) % 3] * c[(i + 1) % 3])).sum::<f64>() / 6.0
    };
    mesh.triangles.iter().map(volume).sum()
}

#[test]
fn a_thin_closed_surface_has_its_topology_at_any_slant() {
    let needle = "1e6 (x - 2y)^2 + 1e6 (y + z)^2 + z^2 = 1/2";
    let flat_ring = "(x^2 + y^2 + (300(z - x/2 + y/3))^2 + 3/4)^2 = 4(x^2 + y^2)";
    for (equation, euler) in
        [("x^2+y^2+z^2+1000(x+y+z)^2=1", 2), ("x^2+y^2+z^2+1e12(3x-y+2z)^2=1", 2), (needle, 2), (flat_ring, 0)]
    {
        let mesh = surface(equation, 2, false);
        assert_eq!(topology(&mesh), (1, euler, Guarantee::Proved), "{equation}");
        assert!(mesh.is_watertight() && volume(&mesh) > 0.0 && mesh.region == Region::cube(-2, 2, 3).unwrap());
    }
}

#[test]
fn close_factors_stay_apart_and_face_the_positive_side() {
    assert_eq!(topology(&surface("(x + y + z)^2 = 1e-12", 1, false)), (2, 2, Guarantee::Proved));
    let shell = surface("(x^2 + y^2 + z^2 - 1)(x^2 + y^2 + z^2 - 0.99^2)", 2, false);
    assert_eq!(topology(&shell), (2, 4, Guarantee::Proved));
    assert!((0.05..0.2).contains(&volume(&shell)), "{}", volume(&shell));
}

#[test]
fn a_box_that_is_touched_takes_in_nothing_from_outside() {
    let touching = "(x^2 + y^2 + (z + 0.5)^2 - 0.25)";
    for outside in ["(x^2 + y^2 + (z - 2.0000001)^2 - 1)", "(x - 1.0000002)", "(x + y + z - 3.0000001)"] {
        let mesh = surface(&format!("{touching} * {outside}"), 1, false);
        assert_eq!((topology(&mesh), mesh.is_widened), ((1, 2, Guarantee::Proved), false), "{outside}");
    }
}

#[test]
fn a_solid_is_closed_at_the_box() {
    let pi = std::f64::consts::PI;
    let cases = [
        ("x + y/2 + z/3", 1, 2, 32.0),
        ("x^2 + y^2 - 1", 1, 2, 4.0 * pi),
        ("1 - x^2 - y^2", 1, 0, 64.0 - 4.0 * pi),
        ("1 - x^2 - y^2 - z^2", 2, 4, 64.0 - 4.0 * pi / 3.0),
        ("(x^2 + y^2 - 1)(x^2 + y^2 - 3)", 1, 0, 8.0 * pi),
        ("x^2 + y^2 + z^2 - 100", 1, 2, 64.0),
        ("x^2 + y^2 - z^2", 1, 3, 16.0 * pi / 3.0),
        ("x^2 + y^2 - 2z - 1/1000", 1, 2, 4.0 * pi),
    ];
    for (equation, components, euler, expected) in cases {
        let mesh = surface(equation, 2, true);
        assert_eq!(topology(&mesh), (components, euler, Guarantee::Proved), "{equation}");
        let sides: HashSet<_> = mesh.triangles.iter().flat_map(|&[a, b, c]| [(a, b), (b, c), (c, a)]).collect();
        assert!(mesh.is_watertight() && sides.len() == 3 * mesh.triangles.len(), "{equation}");
        assert!((volume(&mesh) / expected - 1.0).abs() < 0.06, "{equation}: {}", volume(&mesh));
    }
}

#[test]
fn thin_curves_and_curves_in_four_variables_are_proved() {
    let cases = [
        ("x^2 + y^2 + z^2 = 1 + 2e-10, x^2 + y^2 = 1", 2, 2),
        ("(x^2 + y^2 + z^2 + 3)^2 = 16(x^2 + y^2), z = 0.999999", 2, 2),
        ("s^2 + t^2 = 1, u^2 + v^2 = 1, s*u + t*v = 0", 2, 2),
        ("t = s^2, u = s^3, v = s*t - u^2", 1, 0),
    ];
    for (equations, components, loops) in cases {
        let system: System = equations.parse().unwrap();
        let solver = SpaceCurveSolver::default().with_box(Region::cube(-3, 3, system.variables().len()).unwrap());
        let graph = solver.solve(&system, &Context::default()).unwrap();
        assert_eq!(
            (graph.components(), graph.loops(), graph.guarantee),
            (components, loops, Guarantee::Proved),
            "{equations}"
        );
    }
}

#[test]
fn a_guess_is_called_one_and_marked() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("cross.svg");
    let draw = |view| {
        let found = run(&[
            "surface",
            "-e",
            "x*y*z",
            "--box=-1:1",
            "--resolution=4",
            "--depth=30",
            "--view",
            view,
            "-o",
            path.to_str().unwrap(),
        ]);
        assert!(found.stdout.starts_with("a guess: 1 component") && found.stderr.starts_with("warning"), "{found:?}");
        assert!(found.stderr.contains("--max-cells"));
        std::fs::read_to_string(&path).unwrap()
    };
    let picture = draw("33,24");
    assert!(picture.contains("#8e3fc9") && picture != draw("-120,-10"));
    run(&["surface", "-e", "x*y*z", "--box=-1:1", "--view", "0,100"]).fails(2, "elevation");
}

#[test]
fn a_file_has_the_format_of_its_name_or_is_refused() {
    let folder = tempfile::tempdir().unwrap();
    let path = |name: &str| folder.path().join(name).to_str().unwrap().to_owned();
    let far =
        ["surface", "-e", "(x - 1e8)^2 + y^2 + z^2 = 1", "--box=99999998:100000002,-2:2,-2:2", "--resolution=4", "-o"];
    run(&[&far[..], &[&path("s.stl")]].concat()).fails(3, "single precision");
    run(&[&far[..], &[&path("s.GLB")]].concat()).fails(2, "no glb output");
    run(&["curve", "-e", "x^2 + y^2 = 1", "-o", &path("c.png")]).fails(2, "no png output");
    run(&["curve", "-e", "x^2 + y^2 = 1", "-o", &path("c.ply")]).fails(2, "no faces");
    assert_eq!(std::fs::read_dir(&folder).unwrap().count(), 0);
    let triangles = json(&[&far[..], &[&path("s.ply")]].concat())["triangles"].as_u64().unwrap() as usize;
    let text = std::fs::read_to_string(path("s.ply")).unwrap();
    assert!(text.starts_with("ply\n") && text.contains(&format!("element face {triangles}\n")));
    assert_eq!(text.lines().filter(|line| line.starts_with("3 ")).count(), triangles);
}
