//! `zeroset intersect` and `zeroset closest`, and the OBJ files that they read.

use std::fmt::Write;
use std::fs;

use serde_json::Value;
use zeroset::shape::FreeForm;

use super::distance;
use super::models::*;
use crate::binary::{Run, command, feed, run};

fn obj(model: &Model) -> String {
    let (mut text, counts) = (String::new(), [model.rows.len(), model.rows[0].len()]);
    for ([x, y, z], weight) in (0..counts[1]).flat_map(|j| model.rows.iter().map(move |row| row[j])) {
        writeln!(text, "v {x:?} {y:?} {z:?} {weight:?}").unwrap();
    }
    let list = |items: Vec<String>| items.join(" ");
    let degrees =
        list(model.knots.iter().zip(counts).map(|(knots, count)| (knots.len() - count - 1).to_string()).collect());
    let ranges = list(model.knots.iter().map(|knots| format!("{} {}", knots[0], knots[knots.len() - 1])).collect());
    let vertices = list((1..=counts[0] * counts[1]).rev().map(|back| format!("-{back}")).collect());
    writeln!(
        text,
        "cstype rat bspline\ndeg {degrees}\n{} {ranges} {vertices}",
        ["curv", "surf"][model.knots.len() - 1]
    )
    .unwrap();
    for (name, knots) in ["u", "v"].iter().zip(&model.knots) {
        writeln!(text, "parm {name} {}", list(knots.iter().map(f64::to_string).collect())).unwrap();
    }
    text + "end\n"
}

fn intersect(text: impl AsRef<[u8]>, flags: &[&str]) -> Run {
    feed(&mut command(&[&["intersect", "-"], flags].concat()), text)
}

fn points(text: &str, parameters: &[&[f64]]) -> Vec<[f64; 3]> {
    let shape = FreeForm::read_obj(text.as_bytes()).unwrap().remove(0);
    shape.points(&parameters.iter().map(|list| list.to_vec()).collect::<Vec<_>>()).unwrap()
}

#[test]
fn two_files_give_text_json_a_picture_and_splines() {
    let folder = tempfile::tempdir().unwrap();
    let path = |name: &str| folder.path().join(name).to_str().unwrap().to_owned();
    fs::write(path("pipe.obj"), obj(&cylinder(10.0, [0.0, 30.0]))).unwrap();
    fs::write(path("cap.obj"), obj(&table(30.0))).unwrap();
    let with = |flags: &[&str]| {
        run(&[&["intersect", &path("pipe.obj"), &path("cap.obj"), "--tolerance", "1e-6"], flags].concat())
    };
    let text = with(&["-o", &path("joint.svg")]).answer();
    assert!(text.starts_with("1 curve (numerical)") && text.contains("closed edge curve of length 62.8"), "{text}");
    assert!(fs::read_to_string(path("joint.svg")).unwrap().matches("<path").count() > 50);
    let json: Value = serde_json::from_str(&with(&["--format", "json"]).answer()).unwrap();
    assert!(
        json["overlap"] == false && json["curves"][0]["closed"] == true && json["curves"][0]["parameters"][0][1] == 1.0
    );

    with(&["-o", &path("joint.obj"), "--deviation", "1e-6"]).answer();
    let closest = run(&["closest", &path("joint.obj"), "--point", "-9,12,30", "--format", "json"]).answer();
    let closest: Value = serde_json::from_str(&closest).unwrap();
    assert!((closest["closest"][0]["distance"].as_f64().unwrap() - 5.0).abs() < 1e-6);
    with(&["-o", &path("cap.obj")]).fails(2, "it is the input");
    with(&["-o", &path("joint.stl")]).fails(2, "no faces");
    with(&["--let", "a=1"]).fails(2, "for equations");
    with(&["--deviation", "0"]).fails(2, "positive distance");
    with(&["--deviation", "1e-13"]).fails(3, "points");
}

#[test]
fn every_basis_gives_its_points() {
    let vertices = "v 0 0 0\nv 1 2 0\nv 3 2 1\nv 4 0 1\nv 6 1 3 2\n";
    let curve = |head: &str, rest: &str| format!("{vertices}{head}\ncurv {rest}\nend\n");
    let cases = [
        (curve("cstype bezier\ndeg 2", "0 3 1 2 3 4 5\nparm u 0 1 3"), 2.0, [4.25, 0.75, 1.5]),
        (curve("cstype rat bezier\ndeg 1", "0 1 4 5\nparm u 0 1"), 0.5, [16.0 / 3.0, 2.0 / 3.0, 7.0 / 3.0]),
        (curve("cstype bspline\ndeg 2", "2 3 1 2 3\nparm u 0 1 2 3 4 5"), 2.0, [0.5, 1.0, 0.0]),
        (curve("cstype cardinal", "0 2 1 2 3 4 5\nparm u 0 1 2"), 0.5, [2.0, 2.25, 0.5]),
        (curve("cstype taylor\ndeg 2", "0 2 2 3 4\nparm u 0 2"), 1.0, [3.5, 3.0, 0.75]),
        (curve("cstype bmatrix\ndeg 1\nstep 2\nbmat u 1 -1 0 1", "0 2 1 2 3 4\nparm u 0 1 2"), 1.5, [3.5, 1.0, 1.0]),
        // Only a part of the knots' range is wanted, so this parameter is clamped.
        (curve("cstype bspline\ndeg 1", "0.5 1 1 2\nparm u 0 0 1 1"), 0.0, [0.5, 1.0, 0.0]),
    ];
    for (text, t, expected) in cases {
        assert!(distance(points(&text, &[&[t]])[0], expected) < 1e-14, "{text}");
    }
    // The first parameter varies fastest, and each has its own matrix.
    for head in ["cstype bezier", "cstype bmatrix\nstep 1 1\nbmat u 1 -1 0 1\nbmat v 1 -1 0 1"] {
        let surface = format!("{vertices}{head}\ndeg 1 1\nsurf 0 1 0 2 1/1/1 2//2 3/3 4\nparm u 0 1\nparm v 0 2\nend");
        assert_eq!(points(&surface, &[&[1.0, 0.0], &[0.0, 2.0]]), [[1.0, 2.0, 0.0], [3.0, 2.0, 1.0]]);
    }
}

#[test]
fn files_are_read_as_people_save_them() {
    let clean = obj(&sphere(10.0)) + &obj(&table(4.0));
    let flags = ["--tolerance", "1e-6", "--format", "json"];
    let expected = intersect(&clean, &flags).answer();
    let noisy = clean
        .replace("parm u", "parm \\\n\tu")
        .replace("end", "sp 1\nend # done\n\nusemtl steel\nvp 0 0\ncurv2 1 1\nparm u 0 1\nend");
    let wide: Vec<_> = format!("\u{feff}{clean}").encode_utf16().flat_map(u16::to_le_bytes).collect();
    for text in [noisy.replace('\n', "\r\n").into_bytes(), noisy.replace('\n', "\r").into_bytes(), wide] {
        assert_eq!(intersect(text, &flags).answer(), expected);
    }
}

#[test]
fn bad_files_are_refused_with_their_cause() {
    let good = obj(&rectangle([0.0, 1.0], [0.0, 1.0]));
    let changes = [
        ("end", "trim 0 1 1\nend", 2, "`trim` trims a surface"),
        ("end", "hole 0 1 1\nend", 2, "`hole` trims a surface"),
        ("end", "", 2, "before the `end`"),
        ("end", "end\ncsh ls", 2, "no command is run"),
        ("v 1.0", "v 1,5", 2, "line 2, column 3: expected a number"),
        ("v 1.0", "v 1e999", 3, "exponent"),
        ("v 1.0", "v 1e200", 3, "beyond"),
        (" 1.0\ncstype", " 0\ncstype", 2, "positive weight"),
        ("-4", "-5", 2, "no such vertex"),
        ("-4 ", "", 2, "2 × 2 control points"),
        ("deg 1 1", "deg 1", 2, "no `deg` for v"),
        ("deg 1 1", "deg 1 26", 3, "degree 26"),
        ("surf 0 1", "surf 0 2", 2, "no part of"),
        ("parm v 0 0 1 1", "parm v 1 1 0 0", 2, "must not decrease"),
        ("bspline", "nurbs", 2, "expected bmatrix"),
    ];
    for (from, to, status, cause) in changes {
        intersect(good.replacen(from, to, 1) + &good, &["--tolerance", "1e-6"]).fails(status, cause);
    }
    intersect("v 0 0 0\nf 1 1 1", &[]).fails(2, "polygons do not");
    intersect(good.repeat(2), &[]).fails(2, "with --tolerance");
    intersect(good.repeat(2), &["--tolerance", "5"]).fails(2, "no wider than");
}
