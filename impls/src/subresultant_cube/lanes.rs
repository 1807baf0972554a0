//! The subresultants of many pairs of univariate polynomials at once, one pair in each column.
//!
//! Degrees are formal, so the results are the values of the subresultants even where a leading coefficient vanishes.
//! Euclid's algorithm runs without divisions and follows how each step changes Sylvester's minors. A column that
//! falls out of step with the others is done again, with its like.

use std::mem::swap;
use std::ops::Range;

use zeroset_traits::{ColumnTerm, Field, Ring, generic};

/// For each index of `window`, the coefficients of that subresultant as rows of `width` values.
///
/// `a` and `b` hold one row for each coefficient, and the window lies below both degrees.
pub(super) fn subresultants<F: Field>(
    field: &F,
    a: &[F::Element],
    b: &[F::Element],
    width: usize,
    window: Range<usize>,
) -> Vec<Vec<F::Element>> {
    let mut run = RemainderSequence::new(field, a, b, width);
    let mut found = Vec::new();
    while run.b.degree > window.start {
        if run.step() && run.b.degree < window.end {
            found.push(run.subresultant());
        }
    }
    found.reverse();
    let stray: Vec<_> = (0..width).filter(|&column| !run.in_step[column]).collect();
    if !stray.is_empty() {
        let gather = |rows: &[F::Element]| {
            rows.chunks(width).flat_map(|row| stray.iter().map(|&column| row[column].clone())).collect::<Vec<_>>()
        };
        for (rows, again) in found.iter_mut().zip(subresultants(field, &gather(a), &gather(b), stray.len(), window)) {
            for (row, again) in rows.chunks_mut(width).zip(again.chunks(stray.len())) {
                stray.iter().zip(again).for_each(|(&column, value)| row[column] = value.clone());
            }
        }
    }
    found
}

/// One polynomial in each column, after a row of zeros.
struct Rows<E> {
    values: Vec<E>,
    width: usize,
    degree: usize,
}

impl<E> Rows<E> {
    /// The coefficients `depth` below the formal degree.
    fn leading(&self, depth: usize) -> &[E] {
        &self.values[(self.degree + 1 - depth) * self.width..][..self.width]
    }
}

/// Invariant: `deg a ≥ deg b = n`, and the wanted `S_j` is `±numerator / (denominator · scale^(n - j)) · S_j(a, b)`.
struct RemainderSequence<'a, F: Ring> {
    field: &'a F,
    a: Rows<F::Element>,
    b: Rows<F::Element>,
    numerator: Vec<F::Element>,
    denominator: Vec<F::Element>,
    scale: Vec<F::Element>,
    /// The sign, for even and for odd `j`.
    negative: [bool; 2],
    in_step: Vec<bool>,
}

impl<'a, F: Field> RemainderSequence<'a, F> {
    fn new(field: &'a F, a: &[F::Element], b: &[F::Element], width: usize) -> Self {
        let [a, b] = [a, b].map(|rows| Rows {
            values: [&vec![field.zero(); width], rows].concat(),
            width,
            degree: rows.len() / width - 1,
        });
        let [numerator, denominator, scale] = [(); 3].map(|()| vec![field.one(); width]);
        let mut run =
            Self { field, a, b, numerator, denominator, scale, negative: [false; 2], in_step: vec![true; width] };
        if run.a.degree < run.b.degree {
            run.exchange();
        }
        run
    }

    /// Lowers the degree of `b` and returns true if its leading coefficient vanishes; else reduces `a`.
    fn step(&mut self) -> bool {
        let field = self.field;
        let leading = self.b.leading(0).iter();
        if leading.clone().zip(&self.in_step).fold(true, |all, (c, in_step)| all & (field.is_zero(c) | !in_step)) {
            field.combine_columns(&mut self.numerator, self.a.leading(0), &[]);
            field.combine_columns(&mut self.denominator, &self.scale, &[]);
            self.b.degree -= 1;
            return true;
        }
        self.in_step.iter_mut().zip(leading).for_each(|(in_step, c)| *in_step &= !field.is_zero(c));
        self.eliminate();
        for _ in 0..(self.a.degree - self.b.degree).min(2) {
            field.combine_columns(&mut self.numerator, self.b.leading(0), &[]);
            self.negative[1 - self.b.degree % 2] ^= true;
            self.a.degree -= 1;
        }
        if self.a.degree == self.b.degree && self.a.leading(0).iter().fold(true, |all, c| all & field.is_zero(c)) {
            self.exchange();
        }
        false
    }

    /// Cancels the two leading terms of `a` against `b`, or one if the degrees are equal.
    fn eliminate(&mut self) {
        let Self { field, a, b, .. } = self;
        let (width, top, shift) = (a.width, b.leading(0), a.degree - b.degree);
        let opposite = |depth| a.leading(depth).iter().map(|c| field.neg(c)).collect::<Vec<_>>();
        let (mut scales, mut high) = (top.to_vec(), opposite(0));
        let kept = if shift == 0 {
            let terms = [ColumnTerm { factors: &high, source: &b.values[width..] }];
            field.combine_columns(&mut a.values[width..(a.degree + 1) * width], &scales, &terms);
            a.degree + 1
        } else {
            let mut low = opposite(1);
            field.combine_columns(&mut low, top, &[ColumnTerm { factors: a.leading(0), source: b.leading(1) }]);
            field.combine_columns(&mut high, top, &[]);
            field.combine_columns(&mut scales, top, &[]);
            let (below, rows) = a.values[width..a.degree * width].split_at_mut((shift - 1) * width);
            let terms = [
                ColumnTerm { factors: &high, source: &b.values },
                ColumnTerm { factors: &low, source: &b.values[width..] },
            ];
            field.combine_columns(below, &scales, &[]);
            field.combine_columns(rows, &scales, &terms);
            a.degree
        };
        a.values[kept * width..(a.degree + 2) * width].fill(field.zero());
        field.combine_columns(&mut self.scale, &scales, &[]);
    }

    fn exchange(&mut self) {
        if self.a.degree % 2 == self.b.degree % 2 {
            self.negative[1 - self.b.degree % 2] ^= true;
        }
        swap(&mut self.a, &mut self.b);
    }

    /// `S_n`, from `S_n(a, b) = lc(b)^(deg a - n - 1) · b`.
    fn subresultant(&self) -> Vec<F::Element> {
        let (field, b) = (self.field, &self.b);
        let usable = |(value, &in_step): (&F::Element, _)| if in_step { value.clone() } else { field.one() };
        let denominators: Vec<_> = self.denominator.iter().zip(&self.in_step).map(usable).collect();
        let mut factors = generic::invert_all(field, &denominators).expect("products of nonzero leading coefficients");
        field.combine_columns(&mut factors, &self.numerator, &[]);
        (b.degree + 1..self.a.degree).for_each(|_| field.combine_columns(&mut factors, b.leading(0), &[]));
        if self.negative[b.degree % 2] {
            field.scale(&mut factors, &field.integer(-1));
        }
        let mut rows = b.values[b.width..(b.degree + 2) * b.width].to_vec();
        field.combine_columns(&mut rows, &factors, &[]);
        rows
    }
}
