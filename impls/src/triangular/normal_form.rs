//! The normal form of Li, Moreno Maza and Schost: Newton division in each variable, over the quotient by the others.

use crate::parallel;
use zeroset_traits::{DensePoly, MatrixView, MatrixViewMut, Poly, Ring, TriangularSet, generic};

use super::TriangularRing;
use crate::{Modulus, Univariate};

/// The degree of the least member up to which a table of its powers beats division.
const TABLE_DEGREE: usize = 64;

/// The coefficients from which a share of the work is worth a task.
const TASK_SIZE: usize = 4096;

/// What is prepared for division by the greatest member.
pub(super) enum Reducer<R: Ring> {
    /// For the only member. The table may hold the remainders of `x^d … x^(2d - 2)`, one a row.
    Least {
        modulus: Modulus<R>,
        table: Vec<R::Element>,
    },
    Above {
        reciprocal: Vec<Vec<R::Element>>,
    },
}

impl<R: Ring> Reducer<R> {
    fn new(member: &Univariate<TriangularRing<R>>) -> Self {
        let (lower, degree) = (member.ring(), member.coefficients().len() - 1);
        let base = lower.base();
        if !lower.degrees().is_empty() {
            let length = if degree >= lower.fast_product_length() { degree - 1 } else { 0 };
            return Self::Above {
                reciprocal: generic::reciprocal(lower, member.coefficients(), length).expect("one is a unit"),
            };
        }
        let monic = member.coefficients().concat();
        let mut table = Vec::new();
        let mut power = Univariate::monomial(base.clone(), base.one(), degree - 1).into_coefficients();
        for _ in (1..degree).filter(|_| degree <= TABLE_DEGREE) {
            power.insert(0, base.zero());
            let top = base.neg(&power.remove(degree));
            base.add_scaled(&mut power, &top, &monic);
            table.extend_from_slice(&power);
        }
        Self::Least { modulus: Modulus::new(&Univariate::new(base.clone(), monic)).expect("one is a unit"), table }
    }
}

impl<R: Ring> TriangularRing<R> {
    /// It is made outside the lock, as its work may run other tasks of the pool that need it too.
    fn reducer(&self, member: &Univariate<Self>) -> &Reducer<R> {
        self.0.reducer.get().unwrap_or_else(|| {
            let reducer = Reducer::new(member);
            self.0.reducer.get_or_init(|| reducer)
        })
    }

    pub(super) fn reduce(&self, cube: &[R::Element], extents: &[usize]) -> Vec<R::Element> {
        let Some(member) = &self.0.top else { return cube.to_vec() };
        if extents.iter().zip(self.degrees()).all(|(extent, degree)| extent <= degree) {
            return generic::reshape(self.base(), cube, extents, self.degrees());
        }
        if let Some(normal_form) = &self.0.foreign {
            return normal_form.0(cube, extents);
        }
        let lower = member.ring();
        self.padded(match self.reducer(member) {
            Reducer::Least { modulus, .. } => {
                modulus.reduce(Univariate::new(self.base().clone(), cube.to_vec())).into_coefficients()
            }
            Reducer::Above { reciprocal } => {
                let mut rows = lower.normal_forms(cube, &extents[1..]);
                generic::trim(lower, &mut rows);
                let (_, remainder) = if reciprocal.is_empty() {
                    generic::classical_div_rem(lower, rows, member.coefficients(), &lower.one())
                } else {
                    generic::div_rem_by_reciprocal(lower, rows, member.coefficients(), reciprocal)
                };
                remainder.concat()
            }
        })
    }

    /// The normal forms of cubes that follow one another.
    pub(super) fn normal_forms(&self, cubes: &[R::Element], extents: &[usize]) -> Vec<Vec<R::Element>> {
        let size: usize = extents.iter().product();
        let count = cubes.len() / size;
        if let (&[degree], Some(member)) = (self.degrees(), &self.0.top)
            && (degree + 1..2 * degree).contains(&size)
            && count >= 4
            && self.0.foreign.is_none()
            && let Reducer::Least { table, .. } = self.reducer(member)
            && !table.is_empty()
        {
            let mut low = generic::reshape(self.base(), cubes, &[count, size], &[count, degree]);
            let high = MatrixView::new(cubes, count, size).part(0..count, degree..size);
            let table = MatrixView::new(&table[..(size - degree) * degree], size - degree, degree);
            self.base().add_matrix_product(MatrixViewMut::new(&mut low, count, degree), high, table);
            return low.chunks(degree).map(<[_]>::to_vec).collect();
        }
        if cubes.len() < 2 * TASK_SIZE {
            return cubes.chunks(size).map(|cube| self.reduce(cube, extents)).collect();
        }
        let reduce = |task: &[_]| task.chunks(size).map(|cube| self.reduce(cube, extents)).collect::<Vec<_>>();
        parallel::map(cubes.chunks(TASK_SIZE.next_multiple_of(size)), reduce).into_iter().flatten().collect()
    }
}
