//! Block Krylov compression: a change of basis after which few rows of an operator are dense.
//!
//! The basis falls into *chains* `g, t·g, t²·g, …`. Multiplying by `t` moves each element one place up its chain, so only
//! the last one, the *top*, has a dense row. One step of the compression:
//!
//! 1. picks some long chains, and as many elements of short ones, at which the rows of the long ones are independent;
//! 2. takes `t` times the top of each long chain into the basis, in exchange for one of those elements;
//! 3. rewrites the dense rows in the new basis, by one matrix product.
//!
//! Short chains die out, so later steps get cheaper. This is the shifted form of Pernet and Storjohann (*Faster
//! algorithms for the characteristic polynomial*, 2007) with pivoting. It needs no genericity: it only stops early.

use std::ops::Range;

use zeroset_impls::{Echelon, Matrix, Sorting, parallel};
use zeroset_traits::{Context, Field, MatrixView, MatrixViewMut, Result};

use super::Operator;
use super::operator::chain_from;

/// The number of dense rows at which Wiedemann's method takes over: they then stay in the cache.
const TARGET_ROWS: usize = 20;

/// Products with a vector run at a quarter of the speed of those of matrices. So compression still pays with so many
/// sparse rows for each dense one.
const SPARSE_PER_DENSE: usize = 5;

/// The most chains that grow in one step. Wider steps make faster products, but each also solves a system of that size.
const WIDEST_STEP: usize = 24;

/// A step that moves fewer chains shows that the powers of `t` span little more, and is not worth its product.
const SMALLEST_STEP: usize = 4;

/// The columns, beyond one for each row, among which dense rows nearly always find their pivots.
const SPARE_COLUMNS: usize = 16;

/// The multiplications from which the parts of a step run side by side.
const PARALLEL_WORK: usize = 1 << 20;

/// A strip has a multiple of so many columns, which fill whole tiles of the kernel and outweigh its set-up.
const STRIP_COLUMNS: usize = 128;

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

/// The choices of one step: the chain `growing[j]` gets the coordinate `freed[j]`.
struct Exchange<F: Field> {
    growing: Vec<usize>,
    freed: Vec<usize>,
    /// For each chain, how many elements from its top down are freed.
    losses: Vec<usize>,
    /// Minus the inverse of the growing rows at the freed coordinates.
    negated_inverse: Matrix<F>,
}

/// Some columns of what a step needs. It has a row for each growing chain.
struct Strip<F: Field> {
    columns: Range<usize>,
    /// The elements that enter the basis, without their leading zeros.
    entering: Matrix<F>,
    /// `t` times those.
    next: Matrix<F>,
}

impl<F: Field> Exchange<F> {
    /// Writes `rows` of this `size` in the new basis. If they are those of `chains`, the ones that have grown get their
    /// next row first.
    fn rewrite(&self, rows: &mut [F::Element], chains: &[Chain], size: usize, strips: &[Strip<F>]) {
        let (field, height, width) = (self.negated_inverse.ring(), rows.len() / size, self.freed.len());
        for (row, chain) in rows.chunks_mut(size).zip(chains) {
            if let Some(j) = self.freed.iter().position(|&coordinate| coordinate == chain.top) {
                strips.iter().for_each(|strip| row[strip.columns.clone()].clone_from_slice(strip.next.row(j)));
            }
        }
        let mut entries = Vec::with_capacity(height * width);
        rows.chunks(size).for_each(|row| entries.extend(self.freed.iter().map(|&column| row[column].clone())));
        if entries.iter().all(|entry| field.is_zero(entry)) {
            return;
        }
        // Adding these multiples of the entering elements clears the freed coordinates.
        let mut factors = Matrix::zero(field.clone(), height, width);
        field.add_matrix_product(
            factors.view_mut(),
            MatrixView::new(&entries, height, width),
            self.negated_inverse.view(),
        );
        for Strip { columns: Range { end, .. }, entering, .. } in strips {
            let target = MatrixViewMut::new(rows, height, size).part(0..height, end - entering.columns()..*end);
            field.add_matrix_product(target, factors.view(), entering.view());
        }
        for (place, row) in rows.chunks_mut(size).enumerate() {
            self.freed.iter().zip(factors.row(place)).for_each(|(&column, factor)| row[column] = field.neg(factor));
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
            let exchange = chains.pair(&chains.with_tops_in(&pair[0]), &chains.tops(&chains.with_tops_in(&pair[1])))?;
            chains.exchange(&exchange);
        }
        let initial = chains.chains.len();
        while chains.chains.len() > TARGET_ROWS {
            context.report("block Krylov", (initial - chains.chains.len()) as u64, Some(initial as u64))?;
            let exchange = chains.choose(WIDEST_STEP.min((chains.chains.len() / 2).next_multiple_of(4)))?;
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

    fn tops(&self, chains: &[usize]) -> Vec<usize> {
        chains.iter().map(|&chain| self.chains[chain].top).collect()
    }

    /// The rows of these `chains` in some `columns`, from the first of those that is not zero.
    fn part(&self, chains: &[usize], columns: &Range<usize>) -> Matrix<F> {
        let start = chains.iter().fold(columns.end, |start, &chain| {
            (columns.start..start).find(|&column| !self.field.is_zero(&self.row(chain)[column])).unwrap_or(start)
        });
        let mut part = Matrix::zero(self.field.clone(), chains.len(), columns.end - start);
        for (place, &chain) in chains.iter().enumerate() {
            part.row_mut(place).clone_from_slice(&self.row(chain)[start..columns.end]);
        }
        part
    }

    /// Pairs as many of the `width` longest chains as possible with elements of the shortest.
    fn choose(&self, width: usize) -> Result<Exchange<F>> {
        let chains = &self.chains;
        let mut others: Vec<_> = (0..chains.len()).collect();
        others.order_by_key(|&chain| (std::cmp::Reverse(chains[chain].length), chains[chain].top));
        let longest: Vec<_> = others.drain(..width).collect();
        others.order_by_key(|&chain| chains[chain].length);
        // The last coordinate is that of 1, which must stay in the basis.
        let (mut tops, may_leave) = (self.tops(&others), |&coordinate: &usize| coordinate != self.size - 1);
        tops.retain(may_leave);
        // Whole chains are best to give up, since their rows go with them. But none may lose an element from its middle.
        let elements = tops.iter().flat_map(|&top| chain_from(top, &self.below)).filter(may_leave);
        let whole = self.pair(&longest, &elements.take(width + SPARE_COLUMNS).collect::<Vec<_>>())?;
        if whole.losses.iter().sum::<usize>() == width { Ok(whole) } else { self.pair(&longest, &tops) }
    }

    fn losses(&self, freed: &[usize]) -> Vec<usize> {
        let mut is_freed = vec![false; self.size];
        freed.iter().for_each(|&coordinate| is_freed[coordinate] = true);
        self.chains
            .iter()
            .map(|chain| chain_from(chain.top, &self.below).take_while(|&k| is_freed[k]).count())
            .collect()
    }

    /// Pairs as many of the chains `longest` as possible with the first of the `coordinates`.
    fn pair(&self, longest: &[usize], coordinates: &[usize]) -> Result<Exchange<F>> {
        let (field, width) = (&self.field, longest.len());
        // The rows at the first few coordinates, beside an identity matrix: the echelon form gives pivots and the inverse.
        let mut window = coordinates.len().min(width + SPARE_COLUMNS);
        loop {
            let (mut echelon, mut augmented) = (Echelon::new(field.clone(), window + width), Vec::new());
            for (place, row) in longest.iter().map(|&chain| self.row(chain)).enumerate() {
                augmented.extend(coordinates[..window].iter().map(|&coordinate| row[coordinate].clone()));
                augmented.extend((0..width).map(|column| if column == place { field.one() } else { field.zero() }));
            }
            echelon.insert(augmented)?;
            let found: Vec<_> = (0..width).filter(|&row| echelon.pivots()[row] < window).collect();
            if found.len() < width && window < coordinates.len() {
                window = coordinates.len();
                continue;
            }
            // A pivot in the identity marks a row that depends on the others.
            let used: Vec<_> = (0..width).filter(|place| !echelon.pivots().contains(&(window + place))).collect();
            let freed: Vec<_> = found.iter().map(|&row| coordinates[echelon.pivots()[row]]).collect();
            return Ok(Exchange {
                growing: used.iter().map(|&place| longest[place]).collect(),
                losses: self.losses(&freed),
                freed,
                negated_inverse: Matrix::from_fn(field.clone(), found.len(), used.len(), |j, a| {
                    field.neg(&echelon.row(found[j])[window + used[a]])
                }),
            });
        }
    }

    /// Changes the basis as chosen, and rewrites every row in the new one.
    fn exchange(&mut self, exchange: &Exchange<F>) {
        let (Exchange { growing, freed, losses, .. }, size) = (exchange, self.size);
        let is_large = growing.len() * self.rows.len() >= PARALLEL_WORK;
        let threads = if is_large { rayon::current_num_threads() } else { 1 };
        let strips = self.strips(growing, threads);
        for (chain, &loss) in losses.iter().enumerate().filter(|&(_, &loss)| loss > 0) {
            self.shorten(chain, loss);
        }
        for (&chain, &coordinate) in growing.iter().zip(freed) {
            let Chain { top, length } = self.chains[chain];
            self.below[coordinate] = Some(top as u32);
            self.chains[chain] = Chain { top: coordinate, length: length + 1 };
        }
        self.remove_empty_chains();

        let band = self.chains.len().div_ceil(threads).next_multiple_of(BAND_ROWS).max(BAND_ROWS);
        let bands = self.rows.chunks_mut(band * size).zip(self.chains.chunks(band));
        let bands = bands.chain([(&mut self.variables[..], &[][..])]);
        parallel::map_if(threads > 1, bands, |(rows, chains)| exchange.rewrite(rows, chains, size, &strips));
    }

    /// Takes so many elements off the top of a `chain`. The last of them is `t` times the new top.
    fn shorten(&mut self, chain: usize, loss: usize) {
        let Chain { top, length } = self.chains[chain];
        let last = chain_from(top, &self.below).nth(loss - 1).expect("the chain has so many");
        self.chains[chain] = Chain { top: self.below[last].unwrap_or(0) as usize, length: length - loss };
        if loss < length {
            let row = &mut self.rows[chain * self.size..][..self.size];
            row.fill(self.field.zero());
            row[last] = self.field.one();
        }
    }

    /// The rows of the `growing` chains and `t` times those, in a strip for each of so many `threads`.
    fn strips(&self, growing: &[usize], threads: usize) -> Vec<Strip<F>> {
        let (field, size) = (&self.field, self.size);
        // `t` takes each top to its row, and shifts every other element.
        let is_met = |&other: &usize| growing.iter().any(|&own| !field.is_zero(&self.row(own)[self.chains[other].top]));
        let met: Vec<_> = (0..self.chains.len()).filter(is_met).collect();
        let at_tops = Matrix::from_fn(field.clone(), growing.len(), met.len(), |row, k| {
            self.row(growing[row])[self.chains[met[k]].top].clone()
        });
        let width = size.div_ceil(threads).next_multiple_of(STRIP_COLUMNS);
        parallel::map_if(threads > 1, (0..size).step_by(width), |start| {
            let columns = start..size.min(start + width);
            let mut next = Matrix::zero(field.clone(), growing.len(), columns.len());
            let below = self.below[columns.clone()].iter().zip(0u32..);
            let shifts: Vec<_> = below.filter_map(|(below, above)| Some(((*below)?, above))).collect();
            for (place, &chain) in growing.iter().enumerate() {
                let (element, product) = (self.row(chain), next.row_mut(place));
                shifts.iter().for_each(|&(below, above)| product[above as usize] = element[below as usize].clone());
            }
            let some = (met.len() < self.chains.len()).then(|| self.part(&met, &columns));
            let all = MatrixView::new(&self.rows, self.chains.len(), size).part(0..self.chains.len(), columns.clone());
            let rows = some.as_ref().map_or(all, Matrix::view);
            let target = next.view_mut().part(0..growing.len(), columns.len() - rows.columns()..columns.len());
            field.add_matrix_product(target, at_tops.view(), rows);
            Strip { entering: self.part(growing, &columns), columns, next }
        })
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

#[cfg(test)]
mod tests {
    use rand::RngExt;
    use zeroset_impls::PrimeField;
    use zeroset_traits::Ring;

    use super::*;
    use crate::data::random::generator;

    /// The coordinates of `t^40`.
    fn high_power(operator: &Operator<PrimeField>) -> Vec<u32> {
        (0..40).fold(operator.one(), |power, _| operator.multiply(&power))
    }

    /// In the small fields many pivots fall into the middle of a chain.
    #[test]
    fn a_compressed_operator_is_similar_and_keeps_its_variables() {
        for (stream, p) in (0..).zip([2, 3, 7, 101, 1_073_741_827]) {
            let (field, mut random, size) = (PrimeField::new(p).unwrap(), generator(1, stream), 240);
            let (dense_rows, moved): (Vec<u32>, Vec<_>) = (0..size).partition(|&k| k == 0 || random.random_ratio(1, 3));
            let entries = (0..dense_rows.len() * size as usize).map(|_| field.integer(random.random())).collect();
            let dense = Matrix::new(field, dense_rows.len(), size as usize, entries);
            let shifts = moved.into_iter().map(|row| (row, row - 1)).collect();
            let mut operator =
                Operator { levels: vec![], shifts, sparse: vec![], dense_rows, dense, variables: vec![] };
            operator.variables.push((0, high_power(&operator)));

            let compressed = operator.clone().compressed(&Context::default()).unwrap();
            assert!(compressed.dense_rows.len() <= TARGET_ROWS);
            assert_eq!(compressed.characteristic_polynomial(), operator.characteristic_polynomial());
            let (start, span) = &compressed.variables[0];
            let mut variable = [&vec![0; *start][..], span].concat();
            variable.resize(size as usize, 0);
            assert_eq!(variable, high_power(&compressed));
        }
    }
}
