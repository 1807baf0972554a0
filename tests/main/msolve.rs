//! `zeroset msolve`. White space aside, the expected texts are in the formats of msolve 0.10.1.

use std::process::Command;

use crate::binary::{Run, command, feed, piped, run};

fn msolve(system: &str, flags: &str) -> Run {
    feed(command(&["msolve", "-f", "-"]).args(flags.split_whitespace()), system)
}

/// The output without white space and comments.
fn data(system: &str, flags: &str) -> String {
    msolve(system, flags)
        .answer()
        .lines()
        .filter(|line| !line.starts_with('#'))
        .flat_map(str::split_whitespace)
        .collect()
}

const CIRCLE: &str = "x,y\n0\nx^2+y^2-4,\n3*x*y-1\n";
const MODULAR: &str = "x,y\n65521\nx^2+y^2-4,\n3*x*y-1\n";

#[test]
fn solutions_have_each_structure() {
    assert_eq!(data("x,y\n0\nx,x-1", ""), "[-1]:");
    assert_eq!(data("x,y\n7\nx*y", "-P 1"), "[1,2,-1,[]]:");
    assert_eq!(data("x,y\n0\nx^2+2,y-x", ""), "[0,[1,[]]]:");
    let parametrization = "[0,2,4,['x','y'],[0,1],[1,[[4,[1,0,-36,0,9]],[3,[0,-72,0,36]],[[[3,[24,0,-12,0]],1]]]]]";
    assert_eq!(data(CIRCLE, "-P 2"), format!("[0,{parametrization}]:"));
    assert!(data(CIRCLE, "--parametrization 1").starts_with(&format!("[0,{parametrization},[1,[[[-")));
    assert_eq!(
        data(MODULAR, ""),
        "[0,[65521,2,4,['x','y'],[0,1],[1,[[4,[58241,0,65517,0,1]],[0,[1]],[[[3,[0,65509,0,3]]]]]]]]:"
    );
}

#[test]
fn boxes_are_dyadic_narrow_and_disjoint() {
    assert_eq!(data("x,y,z\n0\nx-1,2*y-3,3*z+1", "-p 4"), "[0,[1,[[[1,1],[3/2,3/2],[-11/2^5,-21/2^6]]]]]:");
    assert_eq!(data("x\n0\n(3*x-1)*(101*x-34)", "-p 1"), "[0,[1,[[[1365/2^12,683/2^11]],[[689/2^11,1379/2^12]]]]]:");
    let large = data("x\n0\nx^2-2*10^40", "-p 8").replace("2^", "2**");
    let ends = large.split(['[', ']', ',', ':']).filter(|end| end.len() > 1).map(zeroset::Reader::number);
    let ends: Vec<_> = ends.collect::<Result<_, _>>().unwrap();
    assert!(ends.len() == 4 && ends.chunks(2).all(|side| (side[1].clone() - &side[0]) << 8u32 <= 1));
}

#[test]
fn each_variable_is_tried_as_the_parameter_first() {
    let expected = "[0,[0,2,2,['y','x'],[0,1],[1,[[2,[-1,0,1]],[1,[0,2]],[[[1,[0,-2]],1]]]]]]:";
    assert_eq!(data("x,y\n0\nx^2-1,y-1", "-P 2"), expected);
    assert!(data("x,y,z\n65521\nx^2-3,y-2,z-1", "").starts_with("[0,[65521,3,2,['z','y','x'],[0,0,1],"));
    // Boxes alone come without names, so they keep the order of the file.
    assert_eq!(data("x,y\n0\nx^2-1,y-2", ""), "[0,[1,[[[-1,-1],[2,2]],[[1,1],[2,2]]]]]:");
}

#[test]
fn a_variable_is_added_where_the_last_does_not_separate() {
    assert!(data("A,B\n0\nA^2-2,B^2-3", "-P 2").starts_with("[0,[0,3,4,['A','B','AA'],["));
    msolve("x,y\n2\nx^2+x,y^2+y", "").fails(1, "`zeroset solve` lists them");
}

#[test]
fn bases_and_leading_ideals() {
    let head = "#Reduced Groebner basis data\n#---\n#field characteristic: 0\n#variable order:       x, y\n\
                #monomial order:       graded reverse lexicographical\n\
                #length of basis:      3 elements sorted by increasing leading monomials\n#---\n";
    assert_eq!(msolve(CIRCLE, "-g 2").answer(), format!("{head}[3*x*y-1, \nx^2+y^2-4, \n3*y^3+x-12*y]:\n"));
    assert_eq!(data(CIRCLE, "-g 1"), "[x*y,x^2,y^3]:");
    assert_eq!(data(MODULAR, "-g1"), "[x^1*y^1,x^2,y^3]:");
    assert_eq!(data(MODULAR, "-g 2"), "[1*x^1*y^1+21840,1*x^2+1*y^2+65517,1*y^3+43681*x^1+65517*y^1]:");
    assert_eq!(data(CIRCLE, "-g 2 -e 1"), "[9*y^4-36*y^2+1]:");
    assert_eq!(data(MODULAR, "-g 2 -e 1"), "[1*y^4+65517*y^2+58241,1*x^1+3*y^3+65509*y^1]:");
    assert_eq!([data("x,y\n0\nx-y", "-g 2 -e 1"), data("x\n7\nx,x-1", "-g 2")], ["[0]:", "[1]:"]);
}

#[test]
fn the_last_polynomials_saturate_divide_or_are_reduced() {
    let system = "x,y\n0\nx^3-x^2,y-x,x";
    assert_eq!([data(system, "-S -g 2"), data(system, "-C -g 2")], ["[y-1,x-1]:", "[x-y,y^2-y]:"]);
    assert_eq!(
        [data(system, "-S"), data(system, "-C")],
        ["[0,[1,[[[1,1],[1,1]]]]]:", "[0,[1,[[[0,0],[0,0]],[[1,1],[1,1]]]]]:"]
    );
    assert_eq!(data("x,y\n7\nx^2-2,y^2-3,x^5*y+y^4+1/2,0,x^2-2", "-n 3"), "[4*x^1*y^1+6,0,0]:");
    assert_eq!(data("x\n7\nx^2-x,x,7*x", "-S -g 2"), "[1]:");
    run(&["groebner", "-e", "x^2-x, x, x-x", "--saturate"]).fails(2, "not zero");
    assert_eq!(data(system, "-S -n 1 -g 2"), data(system, "-S -g 2"));
    msolve(system, "-n 4").fails(2, "too few polynomials");
}

#[test]
fn tuning_is_accepted_and_other_flags_are_refused_by_name() {
    let tuning = "-l 44 -c 0 -d 1 -s 10 -m 5 -u 1 -L 1 -q 0 -r 1 -I 1 -t 2 -t 1 --random-seed -1 --linear-algebra 2";
    assert_eq!(data(CIRCLE, tuning), data(CIRCLE, ""));
    msolve(CIRCLE, "-F file").fails(2, "'-F'");
    msolve(CIRCLE, "-M 1").fails(2, "'-M'");
    assert_eq!(data(CIRCLE, "-i -O 1 -R 1 -N 1"), data(CIRCLE, ""));
    assert_eq!([data(CIRCLE, "-g 2 -N 1"), data(CIRCLE, "-g 1 -N 2")], ["[3*x*y-1]:", "[x*y,x^2]:"]);
    assert_eq!(data(MODULAR, "-g 2 -N 1"), data(MODULAR, "-g 2"));
    msolve(CIRCLE, "-g 2 -e 2").fails(2, "-e must leave");
    assert!(msolve(CIRCLE, "-v 1").stderr.contains("the answer is proved"));
}

#[test]
fn a_link_named_msolve_is_the_subcommand() {
    let folder = tempfile::tempdir().unwrap();
    std::os::unix::fs::symlink(env!("CARGO_BIN_EXE_zeroset"), folder.path().join("msolve")).unwrap();
    let linked = |flags: &str| {
        let mut link = piped(Command::new(folder.path().join("msolve")));
        feed(link.args(flags.split(' ')).current_dir(&folder), CIRCLE).answer()
    };
    assert_eq!((linked("-V"), run(&["msolve", "--version"]).answer()), ("0.10.1\n".into(), "0.10.1\n".into()));
    assert!(
        linked("-h").starts_with("\nmsolve library for polynomial system solving, version 0.10.1: this is zeroset")
    );
    assert_eq!(linked("-f - -o out -g 1"), "");
    assert_eq!(std::fs::read_to_string(folder.path().join("out")).unwrap(), msolve(CIRCLE, "-g 1").answer());
}
