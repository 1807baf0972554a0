//! Block Krylov compression: a change of basis after which few rows of an operator are dense.
//!
//! The basis falls into *chains* `g, t·g, t²·g, …`. Multiplying by `t` moves each element one place up its chain, so only
//! the last one, the *top*, has a dense row. One step of the compression:
//!
//! 1. picks some long chains, and as many short ones on whose tops their rows are independent;
//! 2. takes `t` times the top of each long chain into the basis, in exchange for the top of a short one;
//! 3. rewrites the dense rows in the new basis, by one matrix product.
//!
//! Short chains die out, so later steps get cheaper. This is the shifted form of Pernet and Storjohann (*Faster
//! algorithms for the characteristic polynomial*, 2007) with pivoting. It needs no genericity: it only stops early.

use std::ops::Range;

use zeroset_impls::{Echelon, Matrix, Sorting, parallel};
use zeroset_traits::{Context, Field, MatrixView, MatrixViewMut, Result};

use super::Operator;
use super::operator::chain_from;
use super::product::add_product;

/// The number of dense rows at which Wiedemann's method takes over: they then stay in the cache.
const TARGET_ROWS: usize = 20;

/// Products with a vector run at a quarter of the speed of those of matrices. So compression still pays with so many
/// sparse rows for each dense one.
const SPARSE_PER_DENSE: usize = 5;

/// The chains that grow in one step. Wider steps make faster products, but each also solves a system of that size.
const WIDE_STEP: usize = 32;
/// The same once there are at most `FEW_CHAINS`, where that system would be a large share of the step.
const NARROW_STEP: usize = 16;
const FEW_CHAINS: usize = 5 * WIDE_STEP;

/// A step that moves fewer chains shows that the powers of `t` span little more, and is not worth its product.
const SMALLEST_STEP: usize = 4;

/// The columns, beyond one for each row, among which dense rows nearly always find their pivots.
const SPARE_COLUMNS: usize = 16;

/// The multiplications from which the parts of a step run side by side.
const PARALLEL_WORK: usize = 1 << 20;

/// Each thread rewrites a band of rows, which fills whole tiles of the kernel.
const BAND_ROWS: usize = 8;

/// A chain, by the coordinate of its top.
#[derive(Clone, Copy)]
struct Chain {
    top: usize,
    length: usize,
}

/// An operator, in the middle of its compression.
struct Chains<F: Field> {
    field: F,
    size: usize,
    chains: Vec<Chain>,
    /// For each chain, `t` times its top.
    rows: Vec<F::Element>,
    /// For each coordinate, the one below it in its chain.
    below: Vec<Option<u32>>,
    /// The coordinates of each variable, one row after another.
    variables: Vec<F::Element>,
}

/// The choices of one step: the chain `growing[j]` gets the coordinate of the top of `shrinking[j]`.
struct Exchange<F: Field> {
    growing: Vec<usize>,
    shrinking: Vec<usize>,
    /// The inverse of the growing rows at the shrinking tops.
    inverse: Matrix<F>,
}

/// What rewrites a row in the new basis: it gains its entry at `freed[j]` times row `j` of the `matrix`.
struct Correction<'a, F: Field> {
    freed: &'a [usize],
    /// It lacks the leading zeros of rows of this `size`.
    matrix: Matrix<F>,
    size: usize,
}

impl<'a, F: Field> Correction<'a, F> {
    /// For the elements that are `entering` the basis, whose entries at the `freed` coordinates have this `inverse`.
    fn new(inverse: &Matrix<F>, entering: &Matrix<F>, freed: &'a [usize], size: usize) -> Self {
        let (field, start) = (inverse.ring(), size - entering.columns());
        let mut matrix = Matrix::zero(field.clone(), entering.rows(), entering.columns());
        add_product(field, matrix.view_mut(), (-inverse).view(), entering.view());
        for j in 0..freed.len() {
            for (a, &column) in freed.iter().enumerate() {
                field.add_assign(&mut matrix[(j, column - start)], &inverse[(j, a)]);
            }
        }
        Self { freed, matrix, size }
    }

    fn apply(&self, rows: &mut [F::Element]) {
        let Self { freed, ref matrix, size } = *self;
        let (field, height, mut factors) = (matrix.ring(), rows.len() / size, Vec::new());
        rows.chunks(size).for_each(|row| factors.extend(freed.iter().map(|&column| row[column].clone())));
        if factors.iter().any(|factor| !field.is_zero(factor)) {
            let target = MatrixViewMut::new(rows, height, size).part(0..height, size - matrix.columns()..size);
            field.add_matrix_product(target, MatrixView::new(&factors, height, freed.len()), matrix.view());
        }
    }
}

impl<F: Field> Operator<F> {
    /// A similar operator in which 1 keeps its coordinate.
    pub(super) fn compressed(self, context: &Context) -> Result<Self> {
        // Sparse rows become dense here, so an operator that has mostly those is better left as it is.
        if self.dense_rows.len() < 2 * TARGET_ROWS || self.sparse.len() > SPARSE_PER_DENSE * self.dense_rows.len() {
            return Ok(self);
        }
        let levels = if self.shifts.is_empty() { self.levels.clone() } else { Vec::new() };
        let mut chains = Chains::new(self);
        // Multiplying by `t` raises the degree by one at most, so chains are cheapest to build from degree 0 upwards.
        for pair in levels.windows(2) {
            context.proceed()?;
            let exchange = chains.pair(&chains.with_tops_in(&pair[0]), &chains.with_tops_in(&pair[1]))?;
            chains.exchange(&exchange);
        }
        let initial = chains.chains.len();
        while chains.chains.len() > TARGET_ROWS {
            context.report("block Krylov", (initial - chains.chains.len()) as u64, Some(initial as u64))?;
            let exchange = chains.choose(if chains.chains.len() > FEW_CHAINS { WIDE_STEP } else { NARROW_STEP })?;
            if exchange.growing.len() < SMALLEST_STEP {
                break;
            }
            chains.exchange(&exchange);
        }
        Ok(chains.into_operator())
    }
}

impl<F: Field> Chains<F> {
    fn new(operator: Operator<F>) -> Self {
        let (field, size, below) = (operator.field().clone(), operator.size(), operator.below());
        let mut variables = vec![field.zero(); operator.variables.len() * size];
        for (row, (start, span)) in variables.chunks_mut(size).zip(&operator.variables) {
            row[*start..][..span.len()].clone_from_slice(span);
        }
        let (tops, rows) = operator.into_top_rows();
        let chains = tops.into_iter().map(|top| Chain { top, length: chain_from(top, &below).count() }).collect();
        Self { field, size, chains, rows, below, variables }
    }

    fn row(&self, chain: usize) -> &[F::Element] {
        &self.rows[chain * self.size..][..self.size]
    }

    /// The chains whose tops are among `coordinates`.
    fn with_tops_in(&self, coordinates: &Range<usize>) -> Vec<usize> {
        (0..self.chains.len()).filter(|&chain| coordinates.contains(&self.chains[chain].top)).collect()
    }

    /// The number of zeros that all of `rows` start with.
    fn leading_zeros<'a>(&self, rows: impl Iterator<Item = &'a [F::Element]>) -> usize
    where
        F::Element: 'a,
    {
        rows.fold(self.size, |zeros, row| {
            row[..zeros].iter().position(|entry| !self.field.is_zero(entry)).unwrap_or(zeros)
        })
    }

    /// Pairs as many of the `width` longest chains as possible with the shortest.
    fn choose(&self, width: usize) -> Result<Exchange<F>> {
        let chains = &self.chains;
        let mut others: Vec<_> = (0..chains.len()).collect();
        others.order_by_key(|&chain| (std::cmp::Reverse(chains[chain].length), chains[chain].top));
        let longest: Vec<_> = others.drain(..width).collect();
        // The last coordinate is that of 1, which must stay in the basis.
        others.retain(|&chain| chains[chain].top != self.size - 1);
        others.order_by_key(|&chain| chains[chain].length);
        self.pair(&longest, &others)
    }

    /// Pairs as many of the chains `longest` as possible with the first of the `others`.
    fn pair(&self, longest: &[usize], others: &[usize]) -> Result<Exchange<F>> {
        let (field, chains, width) = (&self.field, &self.chains, longest.len());
        // The rows at the first few tops, beside an identity matrix: the echelon form gives pivots and the inverse.
        let mut window = others.len().min(width + SPARE_COLUMNS);
        loop {
            let mut echelon = Echelon::new(field.clone(), window + width);
            let augmented = |(place, &chain): (usize, &usize)| {
                let entries = others[..window].iter().map(move |&other| self.row(chain)[chains[other].top].clone());
                entries.chain((0..width).map(move |column| field.integer((column == place).into())))
            };
            echelon.insert(longest.iter().enumerate().flat_map(augmented).collect())?;
            let found: Vec<_> = (0..width).filter(|&row| echelon.pivots()[row] < window).collect();
            if found.len() < width && window < others.len() {
                window = others.len();
                continue;
            }
            // A pivot in the identity marks a row that depends on the others.
            let used: Vec<_> = (0..width).filter(|place| !echelon.pivots().contains(&(window + place))).collect();
            return Ok(Exchange {
                growing: used.iter().map(|&place| longest[place]).collect(),
                shrinking: found.iter().map(|&row| others[echelon.pivots()[row]]).collect(),
                inverse: Matrix::from_fn(field.clone(), found.len(), used.len(), |j, a| {
                    echelon.row(found[j])[window + used[a]].clone()
                }),
            });
        }
    }

    /// Changes the basis as chosen, and rewrites every row in the new one.
    fn exchange(&mut self, Exchange { growing, shrinking, inverse }: &Exchange<F>) {
        let (field, size, count) = (self.field.clone(), self.size, growing.len());
        let freed: Vec<_> = shrinking.iter().map(|&chain| self.chains[chain].top).collect();
        let start = self.leading_zeros(growing.iter().map(|&chain| self.row(chain)));
        let entering = growing.iter().map(|&chain| &self.row(chain)[start..]).collect::<Vec<_>>().concat();
        let entering = Matrix::new(field.clone(), count, size - start, entering);
        let mut variables = std::mem::take(&mut self.variables);
        let correct = || {
            let correction = Correction::new(inverse, &entering, &freed, size);
            correction.apply(&mut variables);
            correction
        };
        let is_large = count * self.rows.len() >= PARALLEL_WORK;
        let (next, correction) = parallel::join_if(is_large, || self.times_t(&entering), correct);
        self.variables = variables;

        for (j, (&grows, &shrinks)) in growing.iter().zip(shrinking).enumerate() {
            let (Chain { top, length }, under) = (self.chains[grows], self.below[freed[j]]);
            self.below[freed[j]] = Some(top as u32);
            self.chains[grows] = Chain { top: freed[j], length: length + 1 };
            self.rows[grows * size..][..size].clone_from_slice(next.row(j));
            self.chains[shrinks] = Chain { top: under.unwrap_or(0) as usize, length: self.chains[shrinks].length - 1 };
            self.rows[shrinks * size..][..size].fill(field.zero());
            self.rows[shrinks * size + freed[j]] = field.one();
        }
        self.remove_empty_chains();

        let threads = if is_large { rayon::current_num_threads() } else { 1 };
        let band = self.chains.len().div_ceil(threads).next_multiple_of(BAND_ROWS).max(BAND_ROWS);
        parallel::map_if(threads > 1, self.rows.chunks_mut(band * size), |rows| correction.apply(rows));
    }

    /// `t` times each row of `elements`, which lacks the leading zeros.
    fn times_t(&self, elements: &Matrix<F>) -> Matrix<F> {
        let (field, size, count) = (&self.field, self.size, elements.rows());
        let start = size - elements.columns();
        let mut products = Matrix::zero(field.clone(), count, size);
        let shifts = self
            .below
            .iter()
            .enumerate()
            .filter_map(|(above, below)| Some((((*below)? as usize).checked_sub(start)?, above)));
        let shifts: Vec<_> = shifts.collect();
        for row in 0..count {
            let (element, product) = (elements.row(row), products.row_mut(row));
            shifts.iter().for_each(|&(below, above)| product[above] = element[below].clone());
        }
        let met = self.with_tops_in(&(start..size));
        let at_tops = Matrix::from_fn(field.clone(), count, met.len(), |row, k| {
            elements[(row, self.chains[met[k]].top - start)].clone()
        });
        if met.len() == self.chains.len() {
            add_product(field, products.view_mut(), at_tops.view(), MatrixView::new(&self.rows, met.len(), size));
        } else {
            let zeros = self.leading_zeros(met.iter().map(|&chain| self.row(chain)));
            let rows = met.iter().map(|&chain| &self.row(chain)[zeros..]).collect::<Vec<_>>().concat();
            let target = products.view_mut().part(0..count, zeros..size);
            add_product(field, target, at_tops.view(), MatrixView::new(&rows, met.len(), size - zeros));
        }
        products
    }

    fn remove_empty_chains(&mut self) {
        for chain in (0..self.chains.len()).rev() {
            if self.chains[chain].length == 0 {
                self.chains.swap_remove(chain);
                let (kept, last) = self.rows.split_at_mut(self.chains.len() * self.size);
                if let Some(row) = kept.chunks_mut(self.size).nth(chain) {
                    row.swap_with_slice(last);
                }
                self.rows.truncate(self.chains.len() * self.size);
            }
        }
    }

    /// The coordinates are sorted by chains, each from its top down, so that `t` moves whole runs of them.
    fn into_operator(self) -> Operator<F> {
        let Self { field, size, chains, rows, below, variables } = self;
        let mut members: Vec<(usize, Vec<_>)> =
            chains.iter().map(|chain| chain_from(chain.top, &below).collect()).enumerate().collect();
        // 1 is the bottom of its chain, and stays the last coordinate.
        members.order_by_key(|(_, members)| members[members.len() - 1]);
        let (mut order, mut shifts, mut dense_rows) = (Vec::with_capacity(size), Vec::new(), vec![0; chains.len()]);
        for (chain, members) in members {
            dense_rows[chain] = order.len() as u32;
            shifts.extend((order.len() as u32..).take(members.len() - 1).map(|above| (above + 1, above)));
            order.extend(members);
        }
        let sorted = |row: &[F::Element]| order.iter().map(|&old| row[old].clone()).collect::<Vec<_>>();
        let span = |row: Vec<F::Element>| {
            let end = row.iter().rposition(|entry| !field.is_zero(entry)).map_or(0, |last| last + 1);
            let start = row.iter().position(|entry| !field.is_zero(entry)).unwrap_or(0);
            (start, row[start..end].to_vec())
        };
        let variables = variables.chunks(size).map(sorted).map(span).collect();
        let rows = rows.chunks(size).map(sorted).collect::<Vec<_>>().concat();
        let dense = Matrix::new(field.clone(), chains.len(), size, rows);
        Operator { shifts, sparse: Vec::new(), levels: Vec::new(), dense_rows, variables, dense }
    }
}
