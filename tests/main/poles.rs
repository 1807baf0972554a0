//! Curves, surfaces and solids whose equations have denominators or even powers.

use zeroset::shape::{CurveGraph, CurveMethod, CurveSettings, Mesh, SurfaceSettings, VertexKind};
use zeroset::{Context, Guarantee, Reader, Side};

use crate::binary::{json, run};

fn sides(lower: i32, upper: i32) -> Vec<Side> {
    vec![Side { lower: lower.into(), upper: upper.into() }]
}

fn curve(settings: &CurveSettings, variables: &str, text: &str) -> CurveGraph {
    let problem = Reader::default().with_variables(variables.split(',')).read_problem(text).unwrap();
    settings.answer(&problem, &Context::default()).unwrap()
}

/// Components, loops, singular points and open ends.
fn counts(graph: &CurveGraph) -> [usize; 4] {
    assert!(graph.guarantee > Guarantee::Numerical);
    let open_ends = graph.vertices.iter().filter(|vertex| vertex.kind == VertexKind::Excluded).count();
    [graph.components(), graph.loops(), graph.singular_points().len(), open_ends]
}

fn surface(text: &str, [lower, upper]: [i32; 2], is_solid: bool) -> Mesh {
    let problem = Reader::default().with_variables(["x", "y", "z"]).read_problem(text).unwrap();
    let settings = SurfaceSettings { sides: sides(lower, upper), resolution: Some(8), is_solid, ..Default::default() };
    settings.answer(&problem, &Context::default()).unwrap()
}

/// The volume within a closed mesh. It is negative if the triangles face inwards.
fn volume(mesh: &Mesh) -> f64 {
    let product = |[a, b, c]: [[f64; 3]; 3]| -> f64 {
        (0..3).map(|i| a[i] * (b[(i + 1) % 3] * c[(i + 2) % 3] - b[(i + 2) % 3] * c[(i + 1) % 3])).sum()
    };
    mesh.triangles.iter().map(|corners| product(corners.map(|corner| mesh.vertices[corner]))).sum::<f64>() / 6.0
}

#[test]
fn a_plane_curve_lacks_the_points_where_its_equation_has_no_value() {
    let cases = [
        ("x^3/(x^2 + y^2) = 1", [1, 0, 0, 0]),
        ("y = 1/x", [2, 0, 0, 0]),
        ("y = x^2/x", [2, 0, 0, 2]),
        ("y = (x^2 - 2)/(x^2 - 2)", [3, 0, 0, 4]),
        ("y = 1/(1/x)", [2, 0, 0, 2]),
        ("y = x + 1/x - 1/x", [2, 0, 0, 2]),
        ("(x^2 + y^2 - 2)/(x - y) = 0", [2, 0, 0, 4]),
        ("(x^2 + y^2 - 1)/(y - 1) = 0", [1, 0, 0, 2]),
        ("(x^2 - y^2)/(x^2 + y^2) = 0", [4, 0, 0, 4]),
        ("(x^2 - 2)/(y^2 - 3) = 0", [6, 0, 0, 8]),
        ("(x^2 - 2)*(y - x)/(y^2 - 2) = 0", [9, 0, 0, 12]),
        ("x*y = 0, x != 0", [2, 0, 0, 2]),
        // A denominator belongs to its own curve.
        ("y = 1/x, x^2 + y^2 = 4", [1, 3, 4, 0]),
        ("y = x^2/x, x = 0", [1, 0, 1, 0]),
    ];
    let boxed = |method| CurveSettings { sides: sides(-3, 3), method: Some(method), ..Default::default() };
    let drawn = CurveSettings { is_drawn: true, ..Default::default() };
    for settings in [CurveSettings::default(), drawn, boxed(CurveMethod::Sweep), boxed(CurveMethod::Subdivision)] {
        for (text, expected) in cases {
            let graph = curve(&settings, "x,y", text);
            assert_eq!((counts(&graph), graph.guarantee), (expected, Guarantee::Proved), "{text}: {settings:?}");
        }
    }
    let corner = CurveSettings { sides: sides(0, 1), ..Default::default() };
    assert_eq!(counts(&curve(&corner, "x,y", "y = x^2/x")), [1, 0, 0, 1]);
    assert_eq!(counts(&curve(&corner, "x,y", "(x + y)/x = 0")), [0, 0, 0, 0]);
}

#[test]
fn a_space_curve_lacks_them_too() {
    let cases = [
        ("x^2 + y^2 = 1, z = 1/(x - 5)", [1, 1, 0, 0]),
        ("x^2 + y^2 = 1, z = x^2/x", [2, 0, 0, 4]),
        ("x^3/(x^2 + y^2) = 1, z = y/4", [1, 0, 0, 0]),
        // The cleared equations also hold on the axis of z.
        ("z = x/y, y = 2x", [2, 0, 0, 2]),
    ];
    for sides in [Vec::new(), sides(-3, 3)] {
        let settings = CurveSettings { sides, ..Default::default() };
        cases
            .iter()
            .for_each(|(text, expected)| assert_eq!(counts(&curve(&settings, "x,y,z", text)), *expected, "{text}"));
    }
    let beyond = |sides: &str| run(&["curve", "-e", "a - b, b - c, d - c^2/c", sides]);
    assert!(beyond("--box=1:2").answer().starts_with("1 component"));
    beyond("--box=-1:2").fails(3, "a denominator vanishes on the curve");
}

#[test]
fn a_surface_has_holes_there() {
    let cases = [
        ("z = 1/(x - 3)", 1, 1),
        ("z = 1/x", 2, 2),
        ("z = x^2/x", 2, 2),
        ("z = x/y", 2, 2),
        ("z = x*y/(x^2 + y^2)", 1, 0),
        ("(x^2 + y^2 + z^2 - 1)/(x^2 + y^2) = 0", 1, 0),
        ("(x^2 + y^2 - z^2)/(x^2 + y^2 + z^2) = 0", 2, 0),
        ("(x^2 + y^2 + z^2)/x = 0", 0, 0),
    ];
    for (text, components, euler) in cases {
        let mesh = surface(text, [-2, 2], false);
        assert_eq!(
            (mesh.components(), mesh.euler_characteristic(), mesh.guarantee),
            (components, euler, Guarantee::Proved),
            "{text}"
        );
        assert!(mesh.singular_points.is_empty() && mesh.singular_edges.is_empty(), "{text}");
    }
}

#[test]
fn a_solid_is_where_the_left_side_is_below_the_right() {
    let (ball, logarithm) = (4.0 / 3.0 * std::f64::consts::PI * 0.5f64.powf(1.5), 3f64.ln());
    let cases = [
        ("z = 1/(x - 2)", 4.0 - 2.0 * logarithm),
        ("1/(x - 2) = z", 4.0 + 2.0 * logarithm),
        ("z = 1/(2 - x)", 4.0 + 2.0 * logarithm),
        ("z = 1/(x - 2)^2", 4.0 + 4.0 / 3.0),
        ("1/(x^2 + y^2 + z^2 - 4) = -2/7", 8.0 - ball),
        // The sign also changes at a pole.
        ("1/(3x - 1) = 0", 16.0 / 3.0),
        ("z = 1/(4x)", 4.0),
        ("(x^2 + y^2 + z^2 - 1/2)^2 = 0", 0.0),
        ("0 = (x^2 + y^2 + z^2 - 1/2)^2", 8.0),
        ("(x^2 + y^2 + z^2 - 1/2)^3 = 0", ball),
        ("x^2*(2z - 1) = 0", 6.0),
        ("x^2 + y^2 + z^2 = 0", 0.0),
    ];
    for (text, expected) in cases {
        let mesh = surface(text, [-1, 1], true);
        assert!((volume(&mesh) - expected).abs() < 0.15, "{text}: {}", volume(&mesh));
        assert!(if expected == 0.0 { mesh.vertices.is_empty() } else { mesh.is_watertight() }, "{text}");
        assert_eq!(mesh.guarantee, Guarantee::Proved, "{text}");
    }
}

#[test]
fn triangles_face_where_the_left_side_is_above_the_right() {
    assert!(volume(&surface("1/(x^2 + y^2 + z^2 - 4) = -2/7", [-1, 1], false)) < 0.0);
    // The two spheres of a shell face opposite ways, even where doubles cannot tell them apart.
    let shell = "(x^2 + y^2 + z^2 - 1/2)*(x^2 + y^2 + z^2 - 1/2 - 1e-30) = 0";
    assert!(volume(&surface(shell, [-1, 1], false)).abs() < 0.1);
}

#[test]
fn a_margin_that_may_add_to_the_shape_is_undecided() {
    // The first plane is a face of the box, and the second lies just outside.
    let mesh = surface("(z - 1)*(z + 1 + 1e-30) = 0", [-1, 1], true);
    assert!(mesh.is_widened && mesh.guarantee == Guarantee::Numerical && !mesh.undecided.is_empty());
}

#[test]
fn the_command_shows_open_ends() {
    let answer = run(&["curve", "-e", "y = x^2/x"]);
    assert!(answer.answer().contains("2 open ends"));
    let graph = json(&["curve", "-e", "y = x^2/x"]);
    assert_eq!(graph["vertices"].as_array().unwrap().iter().filter(|vertex| vertex["kind"] == "excluded").count(), 2);
}
