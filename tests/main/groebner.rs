//! `zeroset groebner`.

use serde_json::json;

use crate::binary::{command, feed, json, run};

#[test]
fn orders_and_leading_monomials() {
    let circle = ["groebner", "-e", "x^2 + y^2 = 1, x = y^2"];
    assert_eq!(json(&circle)["basis"], json!(["y^2-x", "x^2+x-1"]));
    let lex = json(&[&circle[..], &["--order", "lex", "--certify"]].concat());
    assert_eq!((&lex["basis"], &lex["guarantee"]), (&json!(["y^4+y^2-1", "x-y^2"]), &json!("proved")));
    let leading = json(&[&circle[..], &["--leading", "--characteristic", "2"]].concat());
    assert_eq!((&leading["basis"], &leading["degree"]), (&json!(["y^2", "x^2"]), &json!(4)));
    run(&[&circle[..], &["--order", "weights:1"]].concat()).fails(2, "one weight for each");
}

#[test]
fn elimination_and_saturation() {
    let cusp = json(&["groebner", "-e", "x = t^2, y = t^3", "--eliminate", "1"]);
    assert_eq!((&cusp["variables"], &cusp["basis"]), (&json!(["x", "y"]), &json!(["x^3-y^2"])));
    assert_eq!(json(&["groebner", "-e", "x^2*(y-1), x", "--saturate"])["basis"], json!(["y-1"]));
    assert_eq!(json(&["groebner", "-e", "x^2*(y-1), x != 0"])["basis"], json!(["y-1"]));
    run(&["groebner", "-e", "x", "--eliminate", "2"]).fails(2, "cannot eliminate");
}

#[test]
fn text_reads_back() {
    let basis = run(&["groebner", "-e", "x^2 + y^2 = 1, 3x*y = 1", "--hilbert"]).answer();
    assert_eq!(feed(&mut command(&["groebner", "-", "--hilbert"]), &basis).answer(), basis);
}
