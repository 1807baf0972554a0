//! Every instruction set gives the bits that the portable code gives.

use std::array::from_fn;

use super::portable::Portable;
use super::{DoubleDoubles, LaneTask, Lanes, MOST_LANES, in_vectors};

/// Some of their products are inexact, so that a product which is not fused shows.
const SAMPLES: [f64; 11] = [0.1, -0.0, 1.0 / 3.0, f64::NAN, -7.3, 0.0, 1e-310, 0.01, f64::INFINITY, 1e200, -0.1];

/// The results of all operations on each triple of samples, with each triple in each of four lanes.
struct Table;

impl LaneTask for Table {
    type Output = Vec<Option<u64>>;

    fn run<L: Lanes>(self, l: L) -> Self::Output {
        let count = SAMPLES.len();
        let mut table = Vec::new();
        for triple in 0..count.pow(3) {
            let [a, b, c] = [0, 1, 2].map(|k| l.load(&from_fn(|lane| SAMPLES[(triple / count.pow(k) + lane) % count])));
            let (product, quotient) = (l.mul(&a, &b), l.div(&a, &b));
            let results = [
                l.add(&a, &b),
                l.sub(&a, &b),
                l.mul_add(&a, &b, &c),
                l.mul_sub(&a, &b, &product),
                l.mul_sub(&quotient, &b, &c),
                l.select(l.greater(&a, &b), &c, &l.splat(2.0)),
                l.select(triple as u8, &product, &quotient),
            ];
            for result in &results {
                let values: [f64; MOST_LANES] = l.store(result);
                table.extend(values[..4].iter().map(|value| (!value.is_nan()).then(|| value.to_bits())));
            }
        }
        table
    }
}

#[test]
fn doubles_in_vectors_equal_the_portable_ones() {
    let expected = Table.run(Portable);
    assert!(in_vectors(Table) == expected);
    #[cfg(any(target_arch = "x86_64", target_arch = "aarch64"))]
    if let Some(lanes) = super::vectors::FourLanes::detect(crate::InstructionSet::current()) {
        assert!(Table.run(lanes) == expected);
    }
}

#[test]
fn double_doubles_in_vectors_equal_the_portable_ones() {
    let portable = DoubleDoubles {
        #[cfg(any(target_arch = "x86_64", target_arch = "aarch64"))]
        vectors: None,
    };
    assert!(Table.run(DoubleDoubles::default()) == Table.run(portable));
}
