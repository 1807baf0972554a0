//! The linear-algebra hooks of a prime field, with delayed reduction.

pub(super) mod accumulator;
mod product;
mod rows;
mod vectors;

pub(super) use product::add_matrix_product;
pub(super) use rows::reduce_rows;
pub(super) use vectors::{add_scaled, dot, scale};

#[cfg(test)]
mod tests {
    use rand::rngs::Xoshiro256PlusPlus;
    use rand::{RngExt, SeedableRng};
    use zeroset_traits::{MatrixView, MatrixViewMut, Ring, generic, laws};

    use crate::{InstructionSet, PrimeField};

    /// Each path for each size of prime, with random residues and with the greatest ones.
    fn for_each_path(check: impl Fn(PrimeField, &mut dyn FnMut(usize) -> Vec<u32>)) {
        let mut random = Xoshiro256PlusPlus::seed_from_u64(1);
        for modulus in [2, 3, 65521, 1073741789, 1073741827, 1431655777, 2147483647] {
            for instructions in InstructionSet::available() {
                let field = PrimeField::new(modulus).unwrap().with_instructions(instructions);
                check(field, &mut |length| (0..length).map(|_| random.random_range(0..modulus)).collect());
                check(field, &mut |length| vec![modulus - 1; length]);
            }
        }
    }

    #[test]
    fn every_path_obeys_the_laws() {
        for_each_path(|field, samples| {
            laws::finite_field(&field, &samples(5)).unwrap();
            for length in [1, 17, 50, 170, 1300] {
                laws::hooks(&field, &samples(length)).unwrap();
            }
        });
    }

    #[test]
    fn matrix_products_of_every_shape_equal_the_default() {
        for_each_path(|field, samples| {
            for (rows, inner, columns) in [(0, 3, 3), (3, 0, 3), (7, 301, 1), (1, 40, 70), (9, 600, 13), (6, 9, 53)] {
                let (left, right) = (samples(rows * inner), samples(inner * columns));
                let (left, right) = (MatrixView::new(&left, rows, inner), MatrixView::new(&right, inner, columns));
                let mut tuned = samples(rows * columns);
                let mut default = tuned.clone();
                field.add_matrix_product(MatrixViewMut::new(&mut tuned, rows, columns), left, right);
                generic::add_matrix_product(&field, MatrixViewMut::new(&mut default, rows, columns), left, right);
                assert_eq!(tuned, default, "{field:?}, {rows} × {inner} × {columns}");
            }
        });
    }
}
