//! Subresultants by evaluation against those by division.

use zeroset_traits::{Context, Ring};

use super::SubresultantCube;
use crate::multivariate::dense_tests::{random, ring};

#[test]
fn subresultants_by_evaluation_equal_those_of_ducos() {
    let shapes: [(&[usize], &[usize]); 5] =
        [(&[6, 5], &[6, 4]), (&[4, 3], &[9, 3]), (&[8, 1], &[3, 1]), (&[5, 2, 3], &[4, 3, 2]), (&[2, 9], &[7, 30])];
    for modulus in [2, 101, 251, 1_073_741_827] {
        for (seed, (first, second)) in (0..40).zip(shapes.iter().cycle()) {
            let ring = ring(modulus, &["z", "y", "x"][..first.len()]);
            let density = [1.0, 0.6, 0.3, 0.15][seed as usize % 4];
            let common = if seed % 7 == 0 { ring.variable(0) + ring.variable(1) } else { ring.one() };
            let [f, g] =
                [(first, seed), (second, seed + 99)].map(|(shape, seed)| random(&ring, shape, density, seed) * &common);
            for variable in 0..2 {
                let expected = f.subresultants(&g, variable);
                let Ok(mut cube) = SubresultantCube::new(&f, &g, variable, &Context::default()) else {
                    assert!(expected.is_empty());
                    continue;
                };
                let found: Vec<_> = (0..cube.indices().end).map(|j| cube.subresultant(j).unwrap()).collect();
                assert_eq!(found, expected, "{f} and {g} modulo {modulus}");
            }
        }
    }
}
