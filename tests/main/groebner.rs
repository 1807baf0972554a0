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

#[test]
fn an_elimination_is_the_free_part_of_a_block_basis() {
    let quadrics = "a^2 + 3b*c - 5d, b^2 - 7a*d + c, c^2 + a*b - 11, d^2 + 2a*c - b + 1";
    // Curves and surfaces, and points by each route: F4, FGLM, and a last variable that separates them or does not.
    let systems = [
        ("3a^5 - 7a^2 + 1 = b, 2a^4 + 5a^3 - a = c", 1),
        ("a^2*b + 3a = c, a*b - 5b^2 = d, a + 7b + a*b = e", 2),
        (quadrics, 1),
        (quadrics, 2),
        (quadrics, 3),
        (quadrics, 4),
        ("a^2 = 3b + c, b^2 = 5c, c^3 = 7", 2),
        ("a^2 = 2, b^2 = 3", 1),
    ];
    for (text, count) in systems {
        for characteristic in ["0", "65521"] {
            let common = ["groebner", "-e", text, "--characteristic", characteristic];
            let whole = json(&[&common[..], &["--order", &format!("blocks:{count}")]].concat());
            let is_free = |f: &&serde_json::Value| !f.as_str().unwrap().contains(&['a', 'b', 'c', 'd'][..count]);
            let free: Vec<_> = whole["basis"].as_array().unwrap().iter().filter(is_free).collect();
            let eliminate = [&common[..], &["--eliminate", ["0", "1", "2", "3", "4"][count]]].concat();
            let (found, leading) = (json(&eliminate), json(&[&eliminate[..], &["--leading"]].concat()));
            assert_eq!(found["basis"], json!(free), "{count} of {text}");
            assert_eq!([&leading["dimension"], &leading["degree"]], [&found["dimension"], &found["degree"]]);
        }
    }
}
