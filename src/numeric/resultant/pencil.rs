//! A resultant matrix `T(u)` in a hidden variable, as a pencil `A - u B` of constant matrices.
//!
//! Column `c` of `T` belongs to a monomial `m` in the other variables and has some degree `e` in `u`. The pencil has
//! the unknowns `m, m u, …, m u^(e-1)` for it, so an eigenvector holds the values of monomials at a solution.

use std::collections::HashMap;

use rand::RngExt;
use zeroset_impls::{Complex, Complexes, Decompositions, Doubles, Echelon, Matrix, Monomial, PrimeField, RealFloats};
use zeroset_traits::{Context, Error, FloatField, Result, Ring, RingExt};

use super::krylov::Pair;
use super::matrices::Shape;
use crate::data::random::generator;
use crate::numeric::map::PolynomialMap;
use crate::numeric::newton::Guess;

/// The most rows of a pencil, and the most entries of the matrix from which its rows are picked.
const MAX_SIZE: usize = 1600;
const MAX_ENTRIES: usize = 1 << 24;

/// Where each coefficient of a system goes. It serves every system with the same monomials.
#[derive(Clone, Debug)]
pub(super) struct Pencil {
    hidden: usize,
    size: usize,
    entries: Vec<Entry>,
    /// For each other variable, the pairs of unknowns `(m, m · variable)`, by increasing degree. None for the hidden one.
    shifts: Vec<Vec<(usize, usize)>>,
    /// The unknowns that the next one is `u` times.
    chained: Vec<usize>,
    /// The whole matrix, if the minor leaves out both rows and columns, so that other coefficients may raise its rank.
    whole: Option<Whole>,
}

/// A row of `T`: its equation, and for each term the column and the power of the hidden variable.
type Row = (usize, Vec<(usize, u32)>);

#[derive(Clone, Debug)]
struct Whole {
    picked: Vec<Row>,
    others: Vec<Row>,
    /// For each column, its place in the minor.
    places: Vec<Option<usize>>,
}

/// A value of the hidden variable that is no eigenvalue as a rule.
const GENERAL_VALUE: f64 = 0.731_830_988;

/// A row that depends on those of the minor leaves less than this share of its terms on a vector of their kernel.
const DEPENDENT_SHARE: f64 = 1e-8;

#[derive(Clone, Debug)]
struct Entry {
    place: (usize, usize),
    equation: usize,
    term: usize,
    /// Whether the coefficient goes to `-B`, and not to `A`.
    leading: bool,
}

impl Pencil {
    /// The pencil of a maximal minor of `shape`, picked with the equations modulo a prime.
    ///
    /// Where solutions at infinity make `T` singular for every `u`, the minor drops the columns of highest degree.
    pub fn new(sample: &PolynomialMap<PrimeField>, hidden: usize, shape: &Shape, context: &Context) -> Result<Self> {
        let (field, width) = (sample.ring(), shape.columns.len());
        let too_large = || Error::limit(format!("the resultant matrix gives more than {MAX_SIZE} eigenvalues"));
        if width > MAX_SIZE || width * shape.rows.len() > MAX_ENTRIES {
            return Err(too_large());
        }
        let places: HashMap<_, _> = shape.columns.iter().zip(0..).collect();
        let terms_of = |(multiplier, equation): &(Monomial, usize)| -> Vec<(usize, u32)> {
            let terms = sample.terms()[*equation].iter();
            terms.map(|(m, _)| (places[&(multiplier * &m.without(hidden))], m.exponent(hidden))).collect()
        };
        let rows: Vec<_> = shape.rows.iter().map(terms_of).collect();
        let u = generator(context.seed(), hidden as u64).random_range(1..field.modulus());
        let degree = sample.terms().iter().flatten().map(|term| term.0.exponent(hidden)).max().unwrap_or(0);
        let powers: Vec<_> = (0..=degree).map(|k| field.pow(&u, u64::from(k))).collect();
        let mut values = vec![0; rows.len() * width];
        for ((row, (_, equation)), values) in rows.iter().zip(&shape.rows).zip(values.chunks_mut(width)) {
            for (&(column, power), (_, c)) in row.iter().zip(&sample.terms()[*equation]) {
                field.add_product(&mut values[column], c, &powers[power as usize]);
            }
        }
        let mut echelon = Echelon::new(*field, width);
        let picked = echelon.insert(values)?;

        let mut lengths = vec![0; width];
        echelon.pivots().iter().for_each(|&column| lengths[column] = 1);
        for &(column, power) in picked.iter().flat_map(|&row| &rows[row]) {
            if lengths[column] > 0 {
                lengths[column] = lengths[column].max(power as usize);
            }
        }
        let starts: Vec<_> =
            lengths.iter().scan(0, |sum, length| Some(std::mem::replace(sum, *sum + length))).collect();
        let size = Some(lengths.iter().sum()).filter(|&size| size <= MAX_SIZE).ok_or_else(too_large)?;
        let mut entries = Vec::new();
        for (index, &row) in picked.iter().enumerate() {
            for (term, &(column, power)) in rows[row].iter().enumerate().filter(|(_, (column, _))| lengths[*column] > 0)
            {
                let leading = power as usize == lengths[column];
                let place = (index, starts[column] + power as usize - usize::from(leading));
                entries.push(Entry { place, equation: shape.rows[row].1, term, leading });
            }
        }
        let pairs = |variable: usize| {
            let shifted =
                |column: usize| places.get(&(&shape.columns[column] * &Monomial::power(variable, 1))).copied();
            let columns = (0..width).filter_map(|from| Some((from, shifted(from)?)));
            columns
                .flat_map(|(from, to): (usize, usize)| {
                    (starts[from]..).zip(starts[to]..).take(lengths[from].min(lengths[to]))
                })
                .collect()
        };
        let chained =
            starts.iter().zip(&lengths).flat_map(|(&start, &length)| start..start + length.saturating_sub(1)).collect();
        let whole = (picked.len() < rows.len().min(width)).then(|| {
            let row = |index: usize| (shape.rows[index].1, rows[index].clone());
            Whole {
                others: (0..rows.len()).filter(|index| !picked.contains(index)).map(row).collect(),
                picked: picked.iter().copied().map(row).collect(),
                places: (0..width).map(|column| echelon.pivots().iter().position(|&pivot| pivot == column)).collect(),
            }
        });
        Ok(Self { hidden, size, entries, whole, shifts: (0..sample.unknowns()).map(pairs).collect(), chained })
    }

    pub fn size(&self) -> usize {
        self.size
    }

    /// Whether the minor is still maximal with the coefficients of `equations`, up to rounding. It is if the other rows
    /// vanish on a general vector of the kernel of its own.
    pub fn is_maximal_for(&self, equations: &PolynomialMap<Doubles>) -> bool {
        let Some(Whole { picked, others, places }) = &self.whole else { return true };
        let entries = |(equation, terms): &Row| -> Vec<_> {
            let terms = terms.iter().zip(&equations.terms()[*equation]);
            terms.map(|(&(column, power), (_, c))| (column, c * GENERAL_VALUE.powi(power as i32))).collect()
        };
        let free = |column: usize| 1.0 + (GENERAL_VALUE * column as f64).fract();
        let [mut minor, mut right] = [picked.len(), 1].map(|columns| Matrix::zero(Doubles, picked.len(), columns));
        for (index, row) in picked.iter().enumerate() {
            for (column, entry) in entries(row) {
                match places[column] {
                    Some(place) => minor[(index, place)] += entry,
                    None => right[(index, 0)] -= entry * free(column),
                }
            }
        }
        let Ok(solved) = minor.solve_pivoted(&right) else { return false };
        let value = |column: usize| places[column].map_or_else(|| free(column), |place| solved[(place, 0)]);
        let largest = (0..places.len()).map(|column| value(column).abs()).fold(0.0, f64::max);
        others.iter().map(entries).all(|row| {
            let sum = row.iter().map(|&(column, entry)| entry * value(column)).sum::<f64>();
            sum.abs() <= DEPENDENT_SHARE * largest * row.iter().map(|term| term.1.abs()).sum::<f64>()
        })
    }

    /// `A` and `B`.
    pub fn matrices<F: RealFloats>(&self, equations: &PolynomialMap<F>) -> [Matrix<F>; 2] {
        let field = equations.ring();
        let [mut a, mut b] = [(); 2].map(|()| Matrix::zero(field.clone(), self.size, self.size));
        for Entry { place, equation, term, leading } in &self.entries {
            let coefficient = &equations.terms()[*equation][*term].1;
            if *leading { b[*place] = field.neg(coefficient) } else { a[*place] = coefficient.clone() }
        }
        for (row, &unknown) in (self.size - self.chained.len()..).zip(&self.chained) {
            (a[(row, unknown + 1)], b[(row, unknown)]) = (field.one(), field.one());
        }
        [a, b]
    }

    /// The point that an eigenpair stands for, read from the first `depth` pairs of unknowns of each variable.
    ///
    /// Many pairs are more accurate for a large solution; few keep clear of the solutions at infinity.
    pub fn point<F: Decompositions>(
        &self,
        c: &Complexes<F>,
        (value, vector): &Pair<F>,
        depth: usize,
    ) -> Option<Guess<F>> {
        let coordinate = |(variable, shifts): (usize, &Vec<(usize, usize)>)| {
            let (mut product, mut weight) = (c.zero(), c.zero());
            for &(from, to) in shifts.iter().take(depth) {
                let conjugate = c.conjugate(&vector[from]);
                c.add_product(&mut product, &conjugate, &vector[to]);
                c.add_product(&mut weight, &conjugate, &vector[from]);
            }
            if variable == self.hidden { Some(value.clone()) } else { c.div(&product, &weight).ok() }
        };
        self.shifts.iter().enumerate().map(coordinate).collect()
    }

    /// The point of an invariant subspace. On it a shift is a matrix, whose mean eigenvalue is the coordinate.
    pub fn centre<F: RealFloats>(
        &self,
        c: &Complexes<F>,
        basis: &[Vec<Complex<F::Element>>],
        u: Complex<F::Element>,
    ) -> Option<Guess<F>> {
        let coordinate = |(variable, shifts): (usize, &Vec<(usize, usize)>)| {
            if variable == self.hidden {
                return Some(u.clone());
            }
            let side = |pick: fn((usize, usize)) -> usize| {
                Matrix::from_fn(c.clone(), shifts.len(), basis.len(), |i, k| basis[k][pick(shifts[i])].clone())
            };
            let shift =
                (shifts.len() >= basis.len()).then(|| side(|pair| pair.0).least_squares(&side(|pair| pair.1)))?.ok()?;
            let trace = (0..basis.len()).fold(c.zero(), |sum, k| c.add(&sum, &shift[(k, k)]));
            c.div(&trace, &c.integer(basis.len() as i64)).ok()
        };
        self.shifts.iter().enumerate().map(coordinate).collect()
    }
}
