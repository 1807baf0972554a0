//! The core notation, its faults and its limits.

use proptest::prelude::*;
use zeroset::{Error, Integer, IntoRing, PrimeField, Reader, RingExt, System};

fn system(text: &str) -> System {
    text.parse().unwrap_or_else(|error| panic!("{text}: {error}"))
}

fn expanded(text: &str) -> String {
    system(text).equations().iter().map(ToString::to_string).collect::<Vec<_>>().join(" | ")
}

#[test]
fn texts_mean_what_they_denote() {
    let cases = [
        ("2*x+3*y-x", "x+3*y"),
        ("x*x; x-(3+1), x**2", "x^2 | x-4 | x^2"),
        ("(x+y)^3", "x^3+3*x^2*y+3*x*y^2+y^3"),
        ("x/2-y\nx*y/2", "1/2*x-y | 1/2*x*y"),
        ("b*14.25+.5-1e-8*b^2", "-1/100000000*b^2+57/4*b+1/2"),
        ("x-1/10^3+2^-2*x+10⁻¹x²", "1/10*x^2+5/4*x-1/1000"),
        ("x^2 + y^2 = 4 - (x - y)", "x^2+y^2+x-y-4"),
        ("x == -1", "x+1"),
        ("2x + 3(x+1) − (x+1)(x-1)", "-x^2+5*x+4"),
        ("θ·x_1×_t x[1, 2]²", "_t*x[1,2]^2*x_1*θ"),
        ("-x^2+-x--1", "-x^2-x+1"),
        ("x^(1+1)+x^{3}+x^0+(x-x)^0", "x^3+x^2+2"),
        ("x/(1+1)^2/-3", "-1/12*x"),
        ("a(x+1)", "a*x+a"),
        ("1e500*x/1e499+0e999999999999+(-1)^99999999999", "10*x-1"),
        ("[x, 0, # none\n\n y,\n]:", "x | y"),
        ("x +\n y\n(x\n-y)\n-y", "x+y | x-y | -y"),
        ("x^2,3*y", "x^2 | 3*y"),
        ("y,x\n0\nx\n+y,\nx-1,2*y\n^2", "y+x | x-1 | 2*y^2"),
        ("x\n7\n-x+100000000000000000000000000000000000000001+x^2/2+0.5x^8", "4*x^8+4*x^2+6*x+6"),
        ("x\n2\n(x+1)^(2^20)", "x^1048576+1"),
        ("x\n2^61-1\nx-3^2305843009213693950", "x+2305843009213693950"),
        ("x\n5\n2x+3x,x", "x"),
    ];
    for (text, expected) in cases {
        assert_eq!(expanded(text), expected, "{text}");
    }
    assert_eq!(system("x10+x2+y+x+x1_10+x1_9").variables(), ["x", "x1_9", "x1_10", "x2", "x10", "y"]);
    assert_eq!(system("x != 1, 0 ≠ 0").inequations().len(), 2);
}

#[test]
fn faults_name_their_place_and_cause() {
    let cases = [
        ("", 1, 1, "no equation"),
        ("x,y\n0\n", 2, 2, "no equation"),
        ("x,y\r\n0\r\nx+z", 3, 3, "not among the variables x, y"),
        ("x,y,x\n0\nx", 1, 5, "twice"),
        ("x,2y\n0\nx", 1, 3, "name of a variable"),
        ("x,y\n15\nx", 2, 1, "neither 0 nor a prime"),
        ("x,y\n-7\nx", 2, 1, "neither 0 nor a prime"),
        ("x,y\nx+y,\nx-y", 2, 1, "characteristic"),
        ("x,y\n0\nx+y\nx-y", 3, 4, "comma"),
        ("x\n7\nx/14", 3, 3, "divides"),
        ("x\n5\nx-0.2", 3, 3, "divides"),
        ("x\n7\nx/(3+4)", 3, 3, "divides"),
        ("*x", 1, 1, "found `*`"),
        ("x+\n", 1, 3, "expected"),
        ("x/y", 1, 3, "constant"),
        ("1/(x+1)", 1, 3, "constant"),
        ("θ+x^-1", 1, 3, "constant"),
        ("x/0", 1, 3, "by zero"),
        ("x^0.5", 1, 1, "integer"),
        ("x^y", 1, 1, "rational"),
        ("x^2^3", 1, 4, "ambiguous"),
        ("1+sin(x)", 1, 3, "function"),
        ("f(x)=x", 1, 1, "function"),
        ("x+y+xy", 1, 5, "x*y"),
        ("x,y\n0\nxy", 3, 1, "x*y"),
        ("0,5*x", 1, 2, "0.5"),
        ("e+2e-1", 1, 3, "2*e-1"),
        ("x-1 000", 1, 5, "operator"),
        ("(x+1", 1, 1, "never closed"),
        ("x+1)", 1, 4, "closes nothing"),
        ("x=y=1", 1, 4, "two sides"),
        ("x>1", 1, 2, "inequalities"),
    ];
    for (text, line, column, cause) in cases {
        let Err(Error::Syntax(error)) = text.parse::<System>() else { panic!("{text} is not refused") };
        assert!((error.line, error.column) == (line, column) && error.cause.contains(cause), "{text}: {error}");
    }
    let shown = "x +* 1".parse::<System>().unwrap_err().to_string();
    assert!(shown.starts_with("line 1, column 4: ") && shown.ends_with("\n  x +* 1\n     ^"), "{shown}");
}

#[test]
fn encodings_agree() {
    let clean = "θ,y\n7\nθ^2 - y, # né\ny - 1\n";
    let marked = format!("\u{feff}{}", clean.replace('\n', "\r\n").replace(' ', "\u{a0}"));
    for text in [clean, &marked, clean.replace('\n', "\r").trim_end()] {
        let wide = format!("\u{feff}{}", text.trim_start_matches('\u{feff}'));
        let files: [Vec<u8>; 3] = [
            text.into(),
            wide.encode_utf16().flat_map(u16::to_le_bytes).collect(),
            wide.encode_utf16().flat_map(u16::to_be_bytes).collect(),
        ];
        files.iter().for_each(|bytes| assert_eq!(Reader::default().read(bytes), Ok(system(clean))));
        let unread: [Vec<u8>; 4] = [
            clean.encode_utf16().flat_map(u16::to_le_bytes).collect(),
            clean.encode_utf16().flat_map(u16::to_be_bytes).collect(),
            wide.chars().flat_map(|c| u32::from(c).to_le_bytes()).collect(),
            wide.chars().flat_map(|c| u32::from(c).to_be_bytes()).collect(),
        ];
        for bytes in unread {
            let error = Reader::default().read(bytes).unwrap_err().to_string();
            assert!(error.contains("save it as UTF-8"), "{error}");
        }
    }
    assert_eq!(Reader::default().read(b"x # n\xe9"), Ok(system("x")));
    assert!(Reader::default().read(b"x\xb2").unwrap_err().to_string().contains("UTF-8"));
}

#[test]
fn options_replace_the_header() {
    let reader = Reader::default().with_variables(["y", "xy", "x"]).with_characteristic(5.into());
    assert_eq!(reader.read("x,y\n7\nxy-1"), Ok(system("y,xy,x\n5\nxy+4")));
    assert_eq!(Reader::default().read_all(["x", "1"]), Ok(system("x; 1")));
    assert!(Reader::default().read_all(["x+", "y"]).is_err());
    assert!(Reader::default().with_variables(["x", "x"]).read("x").is_err());
    assert!(Reader::default().with_variables(["x y"]).read("1").is_err());
    assert!(Reader::default().with_characteristic(1.into()).read("x").is_err());
    assert_eq!(Reader::characteristic("2^255-19"), Ok((Integer::from(1) << 255) - 19));
}

#[test]
fn limits_hold_at_their_edges() {
    let nested = |depth: usize| format!("{}x{}", "1+2*(".repeat(depth), ")".repeat(depth));
    let wide = |count: usize| (0..count).map(|index| format!("x{index}")).collect::<Vec<_>>().join("+");
    let small_stack = std::thread::Builder::new().stack_size(1 << 17);
    small_stack.spawn(move || system(&nested(1000))).unwrap().join().unwrap();
    assert_eq!(system(&wide(10_000)).variables().len(), 10_000);
    assert_eq!(system("x^16777216").equations()[0].degree(), Some(1 << 24));
    assert_eq!(expanded(&"+x".repeat(200_000)), "200000*x");
    let binomials: String = (0..30).map(|index| format!("(1+x{index})")).collect();
    let many = "(x+y+z)^1000,".repeat(100);
    let fixed = ["x^16777217", "x^16777216*y", "(x^4096)^4097", "(x+y+z)^100000", "(x+1)^1000000", "1e999999999"];
    let huge = ["x-1e-99999999999999999999", "x^99999999999999999999", "9^(9^(9^9))", "x\n2^99999\nx"];
    for text in [&*nested(1001), &wide(10_001), &binomials, &many].into_iter().chain(fixed).chain(huge) {
        assert!(matches!(text.parse::<System>(), Err(Error::Limit(_))), "{text:.50}");
    }
}

proptest! {
    #[test]
    fn powers_agree_with_repeated_products(terms in prop::collection::vec((-9..9, 0..3, 0..3), 1..7), n in 0..12_u64) {
        let base: String = terms.iter().map(|(c, i, j)| format!("+{c}/11*x^{i}*y^{j}")).collect();
        let read = |p: u32, text: &str| system(&format!("x,y\n{p}\n{text} != 0")).inequations()[0].clone();
        let power = format!("({base})^{n}");
        let expected = read(0, &base).ring().pow(&read(0, &base), n);
        prop_assert_eq!(&read(0, &power), &expected);
        prop_assert_eq!(&read(0, &expected.to_string()), &expected);
        for p in [2, 3, 65521] {
            let ring = expected.ring().over(PrimeField::new(p).unwrap());
            let image = |f: &zeroset::Polynomial<_>| f.try_map(&ring, |c| ring.base().rational(c));
            prop_assert_eq!(image(&read(p, &power)), image(&expected));
        }
    }

    #[test]
    fn no_text_panics(text in r"[xye0-3 ()\[\]+*/^=!,.\n²⁻θ#-]{0,12}", bytes in prop::collection::vec(any::<u8>(), 0..12)) {
        for bytes in [text.as_bytes(), format!("x,y\n3\n{text}").as_bytes(), &bytes] {
            let outcome = Reader::default().read_problem(bytes).and_then(|problem| problem.into_system());
            prop_assert!(matches!(outcome, Ok(_) | Err(Error::Syntax(_) | Error::Limit(_))));
        }
    }
}

#[test]
fn wide_and_high_polynomials_print_in_grevlex() {
    let names: Vec<_> = (0..18).map(|index| format!("x{index}")).collect();
    let text = "x1^300+x0^299*x2+x0*x15+x15^2+x0*x16+x1*x16+x0*x17-x0+1";
    assert_eq!(Reader::default().with_variables(names).read(text).unwrap().equations()[0].to_string(), text);
}
