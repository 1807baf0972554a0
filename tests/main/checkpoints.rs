//! `--checkpoint`, against kills, damage and full disks.

use std::collections::BTreeMap;
use std::fs;
use std::os::unix::fs::MetadataExt;
use std::os::unix::process::ExitStatusExt;
use std::path::{Path, PathBuf};
use std::process::{Child, Command};

use rand::rngs::Xoshiro256PlusPlus;
use rand::{RngExt, SeedableRng};

use crate::binary::{command, command_after, feed, run};

/// Its answers take some hundreds of primes.
pub const LONG: &str = "x^2 + 3^200*y*z - 5, y^2 - 7^150*x*z + y, z^2 + x*y - 11^90";
/// Its answers take millions.
pub const ENDLESS: &str = "x^9 + 3^300000*y^2 - 5, y^9 - 7^200000*x^2*y + x, x*y - z";

/// The inode of each stored prime. Storing a prime again would change it.
fn primes(folder: &Path) -> BTreeMap<PathBuf, u64> {
    let files = fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
    let is_prime = |file: &PathBuf| file.extension().unwrap() == "zsc" && !file.ends_with("system.zsc");
    files.filter(is_prime).map(|file| (file.clone(), fs::metadata(file).unwrap().ino())).collect()
}

/// Starts a run, and returns when it has stored so many primes or has ended.
fn start(arguments: &[&str], folder: &Path, stored: usize) -> Child {
    let mut child = command(arguments).stdout(std::process::Stdio::null()).spawn().unwrap();
    while primes(folder).len() < stored && child.try_wait().unwrap().is_none() {
        std::thread::yield_now();
    }
    child
}

pub fn copy_of_version_one() -> tempfile::TempDir {
    let copy = tempfile::tempdir().unwrap();
    for entry in fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/tests/fixtures/checkpoint-1")).unwrap() {
        let entry = entry.unwrap();
        fs::copy(entry.path(), copy.path().join(entry.file_name())).unwrap();
    }
    copy
}

/// The system of the stored checkpoint, which neither variable separates.
pub const STORED: &str = "(3x^2 - 1000003)^2, 7y^2 - 999983x^2 - 1";

#[test]
fn a_killed_and_damaged_run_goes_on_to_the_same_bytes() {
    let subcommands = [&["solve", "--parametrization"][..], &["groebner", "--order", "lex"]];
    let (mut random, mut kills) = (Xoshiro256PlusPlus::seed_from_u64(1), 0);
    for subcommand in subcommands {
        let (plain, whole) = ([subcommand, &["-e", LONG]].concat(), tempfile::tempdir().unwrap());
        let expected = run(&plain).answer();
        assert_eq!(run(&[&plain[..], &["--checkpoint", whole.path().to_str().unwrap()]].concat()).answer(), expected);
        let needed = primes(whole.path()).len();
        for point in 0..10 {
            let folder = tempfile::tempdir().unwrap();
            let (folder, threads) = (folder.path(), ["1", "2"][point % 2]);
            let arguments = [&plain[..], &["--threads", threads, "--checkpoint", folder.to_str().unwrap()]].concat();
            let mut child = start(&arguments, folder, random.random_range(2..needed));
            child.kill().unwrap();
            kills += usize::from(child.wait().unwrap().signal().is_some());

            let mut kept = primes(folder);
            for truncates in [true, false].into_iter().take(point % 3) {
                let file = kept.keys().nth(random.random_range(0..kept.len())).unwrap().clone();
                let mut bytes = fs::read(&file).unwrap();
                let place = random.random_range(0..bytes.len());
                if truncates {
                    bytes.truncate(place)
                } else {
                    bytes[place] ^= 1 << random.random_range(0..8)
                }
                fs::write(&file, bytes).unwrap();
                kept.remove(&file);
            }
            let resumed = run(&arguments);
            assert_eq!((resumed.status, &resumed.stdout), (Some(0), &expected));
            assert_eq!(resumed.stderr.matches("is damaged, and is computed again").count(), point % 3);
            let all = primes(folder);
            assert!(kept.iter().all(|(file, inode)| all.get(file) == Some(inode)));
            assert!(all.len() <= needed + needed / 8, "{} primes for {needed}", all.len());
        }
    }
    assert!(kills > 0);
}

#[test]
fn version_one_opens_whole() {
    let folder = copy_of_version_one();
    let before = primes(folder.path());
    for subcommand in [&["solve", "--parametrization"][..], &["groebner", "--order", "lex"], &["triangularize"]] {
        // A second thread may store primes to spare while the first reconstructs.
        let plain = [subcommand, &["-e", STORED, "--threads", "1"]].concat();
        let resumed = run(&[&plain[..], &["--checkpoint", folder.path().to_str().unwrap()]].concat());
        assert_eq!(resumed.answer(), run(&plain).answer());
    }
    assert_eq!(primes(folder.path()), before);
}

#[test]
fn another_system_and_a_prime_field_are_refused() {
    let folder = copy_of_version_one();
    let (before, name) = (primes(folder.path()), folder.path().to_str().unwrap());
    run(&["solve", "-e", LONG, "--checkpoint", name]).fails(2, "the checkpoint of another system");
    run(&["solve", "-e", STORED, "--checkpoint", name, "--characteristic", "7"]).fails(2, "characteristic 0");
    run(&["solve", "-e", STORED, "--checkpoint", &format!("{name}/system.zsc")]).fails(2, "cannot use");
    assert_eq!(primes(folder.path()), before);
}

#[test]
fn a_failed_write_is_an_error_that_loses_nothing() {
    let folder = copy_of_version_one();
    let before = primes(folder.path());
    let arguments = ["groebner", "-e", STORED, "--checkpoint", folder.path().to_str().unwrap()];
    let full = feed(&mut command_after("trap '' XFSZ; ulimit -f 0", &arguments), "");
    full.fails(1, &format!("the {} primes stored so far are kept", before.len()));
    assert_eq!((primes(folder.path()), fs::read_dir(&folder).unwrap().count()), (before.clone(), before.len() + 1));
    assert_eq!(run(&arguments).answer(), run(&arguments[..3]).answer());
}

#[test]
fn a_signal_or_a_limit_says_how_to_go_on() {
    let folder = tempfile::tempdir().unwrap();
    let arguments = ["solve", "-e", ENDLESS, "--threads", "1", "--checkpoint", folder.path().to_str().unwrap()];
    for signal in [2, 15] {
        let child = start(&arguments, folder.path(), primes(folder.path()).len() + 2);
        assert!(Command::new("sh").args(["-c", &format!("kill -{signal} {}", child.id())]).status().unwrap().success());
        let output = child.wait_with_output().unwrap();
        assert_eq!(output.status.signal(), Some(signal));
        assert!(String::from_utf8(output.stderr).unwrap().contains("run the same command again to go on"));
    }
    run(&[&arguments[..], &["--timeout", "0.5"]].concat()).fails(3, "the time limit of 0.5 s was reached after");
}
