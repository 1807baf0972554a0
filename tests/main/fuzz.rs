//! Seeded mutations of valid inputs, for each parser. `ZEROSET_FUZZ_SECONDS` makes each test run for so long.

use std::fs;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::Arc;
use std::sync::mpsc::{RecvTimeoutError, channel};
use std::time::{Duration, Instant};

use rand::rngs::Xoshiro256PlusPlus;
use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};
use sha2::{Digest, Sha256};
use zeroset::plugin::{Answer, Options, Portable, registry};
use zeroset::shape::{FreeForm, Intersector};
use zeroset::{Checkpoint, Context, ExactSolver, Reader, Solver, System};

use crate::checkpoints::{STORED, copy_of_version_one};

/// An input that takes longer is a hang.
const PATIENCE: Duration = Duration::from_secs(120);
const LONGEST: usize = 4000;

fn mutate(bytes: &mut Vec<u8>, pool: &[Vec<u8>], words: &[&str], random: &mut Xoshiro256PlusPlus) {
    let place = random.random_range(0..=bytes.len());
    let span = place..bytes.len().min(place + random.random_range(0..6));
    let other = pool.choose(random).unwrap();
    let start = random.random_range(0..=other.len());
    let inserted = match random.random_range(0..8) {
        0 => Vec::new(),
        1 => bytes[span.clone()].iter().map(|byte| byte ^ 1 << random.random_range(0..8)).collect(),
        2 => bytes[span.clone()].repeat(random.random_range(2..5)),
        3 => other[start..other.len().min(start + random.random_range(0..40))].to_vec(),
        4 if random.random_ratio(1, 4) => return bytes.truncate(place),
        4 => span.clone().map(|_| random.random()).collect(),
        _ => words.choose(random).unwrap().as_bytes().to_vec(),
    };
    bytes.splice(span, inserted);
    bytes.truncate(LONGEST);
}

/// Tries so many `quick` inputs. Those that `parse` accepts join the pool, so that mutations add up.
fn fuzz(name: &str, quick: u64, mut pool: Vec<Vec<u8>>, words: &[&str], parse: impl Fn(&[u8]) -> bool) {
    let seconds = std::env::var("ZEROSET_FUZZ_SECONDS").ok().map(|seconds| seconds.parse::<u64>().unwrap());
    let (mut random, start, seeds) = (Xoshiro256PlusPlus::seed_from_u64(1), Instant::now(), pool.len());
    let (begin, begun) = channel::<Vec<u8>>();
    std::thread::spawn(move || {
        let mut input = Vec::new();
        loop {
            match begun.recv_timeout(PATIENCE) {
                Ok(next) => input = next,
                Err(RecvTimeoutError::Disconnected) => return,
                Err(RecvTimeoutError::Timeout) => {
                    std::io::Write::write_all(
                        &mut std::io::stderr(),
                        format!("hang: {}\n", input.escape_ascii()).as_bytes(),
                    )
                    .unwrap();
                    std::process::exit(1);
                }
            }
        }
    });
    let (mut tried, mut accepted, mut slowest) = (0, 0, (Duration::ZERO, Vec::new()));
    while seconds.map_or(tried < quick, |seconds| start.elapsed().as_secs() < seconds) {
        let mut input = pool[..if random.random() { seeds } else { pool.len() }].choose(&mut random).unwrap().clone();
        (0..random.random_range(1..4)).for_each(|_| mutate(&mut input, &pool, words, &mut random));
        begin.send(input.clone()).unwrap();
        let began = Instant::now();
        let is_valid = catch_unwind(AssertUnwindSafe(|| parse(&input)));
        let is_valid = is_valid.unwrap_or_else(|_| panic!("{name} panicked on \"{}\"", input.escape_ascii()));
        slowest = slowest.max((began.elapsed(), input.clone()));
        (tried, accepted) = (tried + 1, accepted + u64::from(is_valid));
        if is_valid && pool.len() < seeds + 500 {
            pool.push(input);
        } else if is_valid {
            pool[random.random_range(seeds..seeds + 500)] = input;
        }
    }
    println!(
        "{name}: {tried} inputs, {accepted} accepted; {:.2?} for \"{:.200}\"",
        slowest.0,
        slowest.1.escape_ascii().to_string()
    );
    assert!(0 < accepted && accepted < tried);
}

#[test]
fn equations() {
    let texts = [
        "x,y\n0\nx^2+y^2-4,\n3*x*y-1/2\n",
        "a, b_1\r\n65521\r\n(a+b_1)^3 - 14.25e-2,\r\na*b_1 != 0",
        "[2x(y+1)**2 = θ², x[1,2] − 3·y == 0] # note\n(x+1)(x-1); 1/10^20 +\n _t",
        "\u{feff}x\n2^61-1\n-(x/3)^2\u{a0}+.5",
    ];
    let mut pool: Vec<_> = texts.iter().map(|text| text.as_bytes().to_vec()).collect();
    pool.push(texts[3].encode_utf16().flat_map(u16::to_le_bytes).collect());
    let words =
        "( ) [ ] ^ ** * / + - = != , ; \n \r # . e 0 1 2 x y ² ⁻ × ≠ sin 1e999999999 ^99999999999 4294967296 \0";
    fuzz("equations", 20_000, pool, &words.split(' ').collect::<Vec<_>>(), |bytes| {
        let Ok(system) = Reader::default().read_problem(bytes).and_then(|problem| problem.into_system()) else {
            return false;
        };
        let polynomials = || system.equations().iter().chain(system.inequations());
        let bits = |c: &zeroset::Rational| u64::from(c.numer().significant_bits() + c.denom().significant_bits()) + 64;
        let is_short = polynomials().flat_map(|f| f.terms()).map(|term| bits(&term.1)).sum::<u64>() < 50_000;
        if is_short && !system.variables().is_empty() {
            assert_eq!(system.to_string().parse().as_ref(), Ok(&system));
        }
        is_short
    });
}

#[test]
fn problems() {
    let pool = crate::reading::pastes().into_iter().map(|(_, text)| text.into_bytes()).collect();
    let words = r#"( ) [ ] { } ^ / - = < >= , ; : := | \ \\ \frac \sqrt _ $ & % // /* ... " ° √ 𝑥 ½ é sqrt( abs( sin( root( pi Eq( solve( ideal ring and x 0 2 .5 ^(1/3) ^-1 or not exists in diff( sum( min( f(a):= deg e^ symbols( syms print( ,2) ,k,1,3) ^99999999999 (1) INPUT END"#;
    let words: Vec<_> = words.split(' ').chain(["\n", " ", "\t"]).collect();
    fuzz("problems", 20_000, pool, &words, |bytes| {
        let Ok(problem) = Reader::default().read_problem(bytes) else { return false };
        problem.reduce().is_ok_and(|reduction| reduction.system().to_string().len() < 20_000)
    });
}

#[test]
fn free_form_files() {
    let vertices = "v 0 0 0\nv 2 0 1 0.5\nv 0 2 -1\nv 2 2e0 0\nv 1 1 -3\nv 1 .5 3\n";
    let elements = [
        "cstype rat bspline\ndeg 1 1\nsurf 0 1 0 1 1 2/1 3//1 4\nparm u 0 0 1 1\nparm v 0 0 \\\n1 1\nend\n",
        "cstype bezier # note\ndeg 2 1\nsurf 0 1 0 2 1 5 2 3 6 4\r\nparm u 0 1\nparm v 0 2\nend\n",
        "cstype cardinal\ncurv 0 2 -1 -2 -3 -4 -5\nparm u 0 1 2\nend\n",
        "cstype rat bmatrix\ndeg 1\nstep 1\nbmat u 1 -1 0 1\ncurv 0 2 5 6 1\nparm u 0 1 2\nend\n",
        "cstype taylor\ndeg 1 1\nsurf 0 1 0 1 5 2 3 6\nparm u 0 1\nparm v 0 1\nend\n",
    ];
    let pool = (0..5).map(|k| [vertices, elements[k], elements[(k + 1) % 5]].concat().into_bytes()).collect();
    let words = "v,rat,deg,step,curv,surf,parm u,end,trim,bezier,\\,#,/,-,., ,\n,0,1,2,5, 1, 0,e-9,e99,e999,4294967296";
    fuzz("free-form files", 2000, pool, &words.split(',').collect::<Vec<_>>(), |bytes| {
        let Ok(shapes) = FreeForm::read_obj(bytes) else { return false };
        let (Some(first), Some(last), context) = (shapes.first(), shapes.last(), Context::default()) else {
            return false;
        };
        let closest = first.closest_points(&[[1.0; 3]], &context);
        assert!(closest.iter().flatten().all(|found| found.least_distance <= found.distance));
        // A mutated shape may be folded or a needle, and take seconds. Its first steps tell enough.
        let intersector = Intersector::default().with_tolerance(1e-6);
        let found = context.within(500, |context| intersector.intersect(first, last, &context.metered(1)));
        found.ok().flatten().is_some_and(|found| {
            assert!(found.curves.iter().flat_map(|curve| &curve.spline.points).flatten().all(|x| x.is_finite()));
            !found.to_string().is_empty()
        })
    });
}

#[test]
fn smt_lib() {
    let pool = crate::smt_lib::SCRIPTS.iter().map(|(body, _)| crate::smt_lib::script(body).into_bytes()).collect();
    let words = r#"( ) ) (let (forall (exists (ite (not (or (=> (xor (= (distinct (/ (- (* (! (as ((a (push (pop (reset) x y 0 2.5 99999999999999999999 Real Bool true :named | " ; #x1 é"#;
    fuzz("SMT-LIB", 20_000, pool, &words.split(' ').chain(["\n", " "]).collect::<Vec<_>>(), |bytes| {
        Reader::default().read_problem(bytes).is_ok_and(|problem| {
            let is_reduced = problem.reduce().is_ok();
            is_reduced || !problem.to_string().is_empty()
        })
    });
}

#[test]
fn checkpoints() {
    let (system, solver): (System, _) = (STORED.parse().unwrap(), ExactSolver::default().with_parametrization(true));
    let (folder, expected) = (copy_of_version_one(), solver.solve(&system, &Context::default()).unwrap());
    let list = || fs::read_dir(&folder).unwrap().map(|entry| entry.unwrap().path());
    let mut files: Vec<_> = list().map(|file| (file.clone(), fs::read(file).unwrap())).collect();
    files.sort();
    let pool = files.iter().map(|(_, bytes)| bytes[..bytes.len() - 32].to_vec()).collect();
    fuzz("checkpoints", 300, pool, &["\0\0\0\0", "\u{7f}\u{7f}\u{7f}\u{7f}", "\x01", "\x02\0\0\0"], |content| {
        // Most inputs get a right checksum, and the name of the file that they resemble, to reach what lies behind.
        let likeness = |(_, bytes): &&(_, Vec<u8>)| bytes.iter().zip(content).filter(|(a, b)| a == b).count();
        let (file, original) = files.iter().max_by_key(likeness).unwrap();
        let checksum = Sha256::digest(content);
        fs::write(file, [content, &checksum[..if checksum[0] < 32 { usize::from(checksum[0]) } else { 32 }]].concat())
            .unwrap();
        let opened = Checkpoint::open(&folder, &system, &Context::default()).map(|checkpoint| {
            assert_eq!(
                solver.solve(&system, &Context::default().with_service(Arc::new(checkpoint))).as_ref(),
                Ok(&expected)
            );
        });
        list()
            .filter(|file| files.iter().all(|known| known.0 != *file))
            .for_each(|file| fs::remove_file(file).unwrap());
        fs::write(file, original).unwrap();
        opened.is_ok()
    });
}

#[test]
fn plugin_results() {
    let systems = ["(x^2 - 2)^2, y^2 = x", "x,y\n7\nx^3 - 1, y^2 - x"].map(|text| text.parse::<System>().unwrap());
    let low = Options::default().with_precision(4);
    let calls = [
        (0, "groebner", low.clone().with("complex", true).with("parametrization", true)),
        (1, "groebner", low.clone().with("parametrization", true)),
        (0, "border", low.clone()),
        (0, "subdivision", low.with_box(vec![[0.into(), 2.into()]; 2])),
    ];
    let reply = |(system, method, options): &(usize, &str, Options)| {
        let solutions = registry().solver(method).unwrap().solve(&systems[*system], options, &Context::default());
        serde_json::to_vec(&System::to_answer(solutions.unwrap())).unwrap()
    };
    let words = r#"[ ] { } , : " "0" "-1" / . - 0 7 null true 1e308 1e999 4294967295 18446744073709551615 [] \u0000"#;
    fuzz("plugin results", 50_000, calls.iter().map(reply).collect(), &words.split(' ').collect::<Vec<_>>(), |bytes| {
        let Ok(answer) = Answer::from_json(bytes, Some(2)) else { return false };
        let accepted = systems.iter().filter_map(|system| system.accept(answer.clone()).ok());
        accepted.fold(false, |_, solutions| {
            let formulas =
                solutions.parametrization.iter().map(|found| found.display(&solutions.variables).to_string());
            !formulas.chain([solutions.to_string()]).collect::<String>().is_empty()
        })
    });
}
