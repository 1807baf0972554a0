//! The linear-algebra hooks of a prime field, with delayed reduction.

pub(super) mod accumulator;
mod centered;
mod product;
mod rows;
mod sums;
mod team;
mod vectors;

pub(super) use product::add_matrix_product;
pub(super) use rows::{reduce_rows, rows_per_pass};
pub(super) use vectors::{add_scaled, dot, scale};

#[cfg(test)]
mod tests {
    use rand::rngs::Xoshiro256PlusPlus;
    use rand::{RngExt, SeedableRng};
    use zeroset_traits::{MatrixView, MatrixViewMut, Ring, Substitution, UpdateRow, generic, laws};

    use super::centered;
    use super::team::Levels;
    use crate::{InstructionSet, PrimeField};

    /// Each path for each size of prime, with random residues and with the greatest ones.
    fn for_each_path(check: impl Fn(PrimeField, &mut dyn FnMut(usize) -> Vec<u32>)) {
        let mut random = Xoshiro256PlusPlus::seed_from_u64(1);
        for modulus in [2, 3, 65521, 1073741789, 1073741827, 1431655751, 1431655777, 2147483647] {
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

    /// A plan for one block with so many `columns`. Its `updates` have each of the `heights` in turn, and reach later ones.
    fn staircase(heights: &[u32], updates: usize, columns: u32) -> Substitution {
        let heights: Vec<_> = heights.iter().cycle().take(updates).collect();
        let length = columns + heights.iter().copied().sum::<u32>();
        let targets = (columns..length).step_by(2).chain(0..columns).collect::<Vec<_>>();
        let (mut plan, mut source) = (Substitution::new(length as usize, columns as usize, targets.clone()), columns);
        for (number, &height) in heights.into_iter().enumerate() {
            // Gaps before the first target leave some updates independent of each other.
            let first = targets.iter().position(|&target| target < columns || target >= source + height + 100).unwrap();
            let rows = (0..height).map(|index| UpdateRow { source: source + index, index });
            plan.push(0, number as u32 % 3, rows, first..first + columns as usize - 3);
            source += height;
        }
        plan
    }

    #[test]
    fn passes_of_every_shape_equal_the_default() {
        let plan = staircase(&[1, 2, 3, 4, 5, 9, 31], 21, 40);
        for_each_path(|field, samples| {
            let block = samples(31 * 40);
            let blocks = [MatrixView::new(&block, 31, 40)];
            for count in [1, 2, 4, 5, 8, 9, 17, 37] {
                let inputs: Vec<_> = (0..count).map(|k| (k..).step_by(3).zip(samples(50)).collect()).collect();
                let expected = generic::reduce_rows(&field, &plan, &blocks, &inputs);
                assert_eq!(field.reduce_rows(&plan, &blocks, &inputs), expected, "{field:?}, {count} inputs");
            }
        });
    }

    #[test]
    fn a_team_finds_what_one_thread_finds() {
        let plan = staircase(&[40, 1, 60, 7], 36, 900);
        assert!(Levels::new(&plan, 3).is_some());
        for_each_path(|field, samples| {
            let block = samples(60 * 900);
            let blocks = [MatrixView::new(&block, 60, 900)];
            for (count, threads) in [(3, 3), (9, 2)] {
                let inputs: Vec<_> = (0..count).map(|k| (k..).step_by(3).zip(samples(600)).collect()).collect();
                let together = field.reduce_rows_together(&plan, &blocks, &inputs, threads);
                assert!(together == field.reduce_rows(&plan, &blocks, &inputs), "{field:?}, {threads} threads");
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

    #[test]
    fn sums_of_the_greatest_centered_residues_do_not_overflow() {
        for_each_path(|field, _| {
            let (half, unscale) = (field.modulus() / 2, field.invert(&field.reduce(1 << 32)).unwrap_or(1));
            let budget = centered::budget(field.modulus()).min(200);
            for (inner, b) in [(budget, half), (budget, field.neg(&half)), (2 * budget + 1, half)] {
                let a = field.mul(&half, &unscale);
                let (left, right) = (vec![a; 8 * inner], vec![b; inner * 33]);
                let (left, right) = (MatrixView::new(&left, 8, inner), MatrixView::new(&right, inner, 33));
                let mut product = vec![field.integer(-1); 8 * 33];
                field.add_matrix_product(MatrixViewMut::new(&mut product, 8, 33), left, right);
                let expected = field.sub(&field.mul(&field.mul(&a, &b), &field.integer(inner as i64)), &1);
                assert_eq!(product, [expected; 8 * 33], "{field:?}, {inner} terms");
            }
        });
    }
}
