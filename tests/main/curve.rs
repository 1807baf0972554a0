//! `zeroset curve` in the plane.

use crate::binary::{json, run};

#[test]
fn a_lemniscate_has_a_summary_and_a_graph() {
    let lemniscate = ["curve", "-e", "(x^2 + y^2)^2 = 2 (x^2 - y^2)"];
    let summary = "1 component, 2 loops, 1 singular point (proved)\n\n  x  y  half-branches\n  0  0              4\n";
    assert_eq!(run(&lemniscate).answer(), summary);
    for method in ["sweep", "subdivision"] {
        let graph = json(&[&lemniscate[..], &["--box=-1:2,-1:1", "--method", method]].concat());
        let count = |kind: &str| graph["vertices"].as_array().unwrap().iter().filter(|v| v["kind"] == kind).count();
        assert_eq!((count("singular"), count("boundary"), &graph["loops"]), (1, 2, &1.into()));
    }
}

#[test]
fn a_picture_marks_singular_points_and_specks() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("curves.svg");
    let arguments = ["curve", "-e", "y^2 = x^3 + x^2", "-e", "(x - 2)^2 + y^2 = 1e-20", "-o", path.to_str().unwrap()];
    assert!(run(&arguments).answer().starts_with("2 components, 2 loops, 1 singular point"));
    let picture = std::fs::read_to_string(path).unwrap();
    assert!(picture.starts_with("<svg") && picture.ends_with("</svg>\n") && !picture.contains("NaN"));
    assert_eq!([r#"r="4""#, r#"r="8""#].map(|mark| picture.matches(mark).count()), [1, 1]);
}

#[test]
fn bad_plane_curves_are_refused() {
    let refused = |arguments: &[&str], cause| run(&[&["curve", "-e"], arguments].concat()).fails(2, cause);
    refused(&["0"], "zero polynomial");
    refused(&["x*y - y*x"], "zero polynomial");
    refused(&["x^2 - 1"], "--variables");
    refused(&["a + b + c + d"], "needs 3 equations");
    refused(&["x - y", "--box=1:1,0:1"], "below HI");
    refused(&["x - y", "--box=0:1,2:1"], "below HI");
    refused(&["x - y", "--box=0:1,0:1,0:1"], "3 sides");
    refused(&["x - y", "--method", "subdivision"], "--box");
    refused(&["x - y", "--characteristic", "7"], "characteristic 0");
}
