use std::fs;
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Arc, Mutex};

use zeroset_impls::{Integer, IntoRing, Rational};
use zeroset_traits::Observer;

use super::record::{Identity, RecordError, decode, digest, encode};
use super::*;
use crate::problem::system::System;

#[derive(Default)]
struct Warnings(Mutex<Vec<String>>);

impl Observer for Warnings {
    fn warning(&self, message: &str) {
        self.0.lock().unwrap().push(message.to_owned());
    }
}

/// Lifts one long fraction, and stops after `most` replays. Returns the replays and the warnings.
fn lift(folder: &Path, most: usize) -> (usize, Vec<String>) {
    let value = Rational::from((Integer::from(Integer::u_pow_u(3, 500)), Integer::from(Integer::u_pow_u(7, 200))));
    let image = |field: PrimeField| Image { field, residues: vec![field.rational(&value).unwrap()] };
    let (replays, warnings) = (AtomicUsize::new(0), Arc::new(Warnings::default()));
    let replay = |field, _: &Context| {
        let allowed =
            replays.fetch_update(Ordering::SeqCst, Ordering::SeqCst, |done| (done < most).then_some(done + 1));
        allowed.map(|_| Some(image(field))).map_err(|_| Error::Cancelled)
    };
    let (context, mut primes) = (Context::default().with_observer(warnings.clone()), Primes::new(0, &0));
    let checkpoint = Checkpoint::open(folder, &"x".parse().unwrap(), &context).unwrap();
    let (first, witness) = (image(primes.next()), image(primes.next()));
    let context = context.with_service(Arc::new(checkpoint));
    let run = || {
        let task = Task { definition: &|| "one number".to_owned(), first, transform_size: 0, replay: &replay };
        task.lift(&witness, &mut primes, &context)
    };
    // On one thread no prime is computed to spare.
    match rayon::ThreadPoolBuilder::new().num_threads(1).build().unwrap().install(run) {
        Ok(found) => assert_eq!(found.unwrap().remove(0).into_rational(), value),
        Err(error) => assert_eq!((error, replays.load(Ordering::SeqCst)), (Error::Cancelled, most)),
    }
    (replays.into_inner(), warnings.0.lock().unwrap().clone())
}

fn files(folder: &Path) -> Vec<PathBuf> {
    let mut files: Vec<_> = fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()).collect();
    files.sort();
    files
}

#[test]
fn only_missing_and_damaged_primes_are_computed() {
    let [whole, broken] = [(); 2].map(|()| tempfile::tempdir().unwrap());
    let (needed, _) = lift(whole.path(), usize::MAX);
    assert!(needed > 40);
    assert_eq!(lift(whole.path(), 0), (0, Vec::new()));

    lift(broken.path(), 20);
    let stored = files(broken.path());
    fs::write(&stored[0], &fs::read(&stored[0]).unwrap()[..50]).unwrap();
    fs::write(&stored[1], "").unwrap();
    fs::copy(&stored[3], &stored[2]).unwrap();
    let (replays, warnings) = lift(broken.path(), usize::MAX);
    assert_eq!((replays, warnings.len()), (needed - 20 + 3, 3));
}

#[test]
fn a_folder_of_another_system_run_or_format_is_refused_untouched() {
    let folder = tempfile::tempdir().unwrap();
    let open = |text: &str| Checkpoint::open(folder.path(), &text.parse::<System>().unwrap(), &Context::default());
    let refusal = |text| open(text).unwrap_err().to_string();
    let first = open("x").unwrap();
    assert!(refusal("x").contains("another run"));
    drop(first);
    assert!(refusal("x - 1").contains("another system"));

    lift(folder.path(), 3);
    fs::write(folder.path().join("system.zsc"), "torn").unwrap();
    assert!(refusal("x != 0").contains("another system"));
    let later = [&b"ZEROSET\0"[..], &2_u32.to_le_bytes(), b"anything"].concat();
    fs::write(folder.path().join("later.zsc"), [&later[..], &digest(&later)].concat()).unwrap();
    assert!(refusal("x").contains("format 2"));
    assert_eq!(files(folder.path()).len(), 5);
}

#[test]
fn every_cut_and_every_flipped_bit_shows() {
    let image = Image { field: PrimeField::new(65521).unwrap(), residues: vec![0, 65520, 7] };
    let identity = Identity { system: digest("system"), task: digest("task") };
    let bytes = encode(&identity, &image);
    assert_eq!(decode(&bytes), Ok((identity, image)));
    for bit in 0..8 * bytes.len() {
        let mut altered = bytes.clone();
        altered[bit / 8] ^= 1 << (bit % 8);
        assert_eq!(
            (decode(&altered), decode(&bytes[..bit / 8])),
            (Err(RecordError::Damaged), Err(RecordError::Damaged))
        );
    }
}

#[test]
fn primes_depend_on_all_of_a_system_and_on_nothing_else() {
    let first = |text: &str, seed| Primes::new(seed, &text.parse::<System>().unwrap()).next().modulus();
    // Other exponents, signs, denominators, variables, ends of equations and relations.
    let texts =
        ["x^2 + y, z", "x^3 + y, z", "x^2 - y, z", "x^2 + y/2, z", "x^2 + z, y", "x^2, y + z", "x^2 + y, z != 0"];
    let primes: std::collections::HashSet<_> = texts.iter().flat_map(|text| [first(text, 0), first(text, 1)]).collect();
    assert_eq!(primes.len(), 2 * texts.len());
    assert_eq!(first("b + a*a, c", 0), first(texts[0], 0));
}

#[test]
fn a_task_survives_if_no_fourier_prime_fits() {
    let value = Rational::from((Integer::from(Integer::u_pow_u(3, 500)), 7));
    let image = |field: PrimeField| Image { field, residues: vec![field.rational(&value).unwrap()] };
    let replay = |field: PrimeField, _: &Context| Ok((field.modulus() % 4096 != 1).then(|| image(field)));
    let mut primes = Primes::new(0, &0);
    let (first, witness) = (image(primes.next()), image(primes.next()));
    let task = Task { definition: &String::new, first, transform_size: 4096, replay: &replay };
    let found = task.lift(&witness, &mut primes, &Context::default()).unwrap();
    assert_eq!(found.unwrap().remove(0).into_rational(), value);
}
